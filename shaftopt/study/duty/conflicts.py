"""What a load states that cannot hold through a whole service."""

from collections.abc import Sequence

from shaftopt.graph import Array, Key, Model, Working
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED
from shaftopt.study.driveline import Driveline, Gear
from shaftopt.study.driveline.speeds import spread_speed
from shaftopt.study.duty.blocks import Block
from shaftopt.study.duty.cases import LoadCases
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.speed_range import LOWEST_SPEED, SAME_SPEED, TOP_SPEED
from shaftopt.study.parts.coupling import Coupling


def need_one_sense(owner: Load | Gear, torque: Key, stages: Sequence[LoadCases]) -> None:
    """A helical gear's stated thrust would not turn round with its torque."""
    ends = []
    for word, gather in (("lowest", Model.smallest), ("highest", Model.largest)):
        end = torque
        for cases in stages:
            end = cases.joined(torque.derived(f"{word} {cases.noun}"), gather, end)
        ends.append(end)
    reverses = owner.model.add(owner.working("reverses", NUMBER), lambda low, high: 1.0 * (low * high < 0), *ends)
    problem = 'the torque reverses in service, and the thrust with it. Give hand = "right" or "left" instead.'
    owner.draft.require(reverses, "max", 0.5, owner.table.at("thrust"), problem)


def warn_of_resonance(loads: Sequence[Load], blocks: Sequence[Block], origin: str, driveline: Driveline) -> None:
    """The forced response of a train is found over the speeds that its `loads` give, and at no others."""
    model, ranged = driveline.model, [load for load in loads if "speed_range" in load.table]
    stated = [load for load in loads if "speed" in load.table or load.curve]
    for load in (ranged or stated)[:1]:
        ends = [LOWEST_SPEED.of(load), TOP_SPEED.of(load)] if ranged else [load.speed] * 2
        if load.curve and not ranged:
            ends = [model.number(min(map(abs, load.curve.speeds))), model.number(load.curve.top_speed)]
        for block in (block for block in blocks if "speed" in block.table):
            speed = Working(f"speed in {block.name} for {load.name}", SPEED)
            there = spread_speed(driveline, speed, [(origin, block.speed), (load.station, block.speed)])
            driveline.draft.remark(
                _is_outside,
                *(there[load.station][0], load.gear_ratio, *ends),
                text=f"Warning: block {block.name} runs outside the speeds of {load.name}, so its vibration is not "
                "found there. Give a speed_range that holds every block's speed.",
            )


def _is_outside(shaft_speed: Array, gear_ratio: Array, low: Array, high: Array) -> Array:
    speed = shaft_speed * gear_ratio
    return (speed > 0) & ((speed * SAME_SPEED < low) | (speed > SAME_SPEED * high))


def warn_of_couplings(log: Load, driveline: Driveline) -> None:
    """A coupling's vibratory rating is for a lasting amplitude at a known frequency, which a log does not have."""
    trains = driveline.trains()
    for part in driveline.members:
        if isinstance(part, Coupling) and trains[part.start] == trains[log.station]:
            rated = part.allowable_vibratory_torque in part.model
            part.draft.note(
                f"{'Warning: the' if rated else 'The'} swings of the log are not checked against the fatigue of "
                f"{part.name}{', or its allowable_vibratory_torque' * rated}. Its peak counts as a steady torque."
            )
