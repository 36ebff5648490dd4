"""The range of speeds over which a train runs."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED
from shaftopt.study.driveline import Driveline
from shaftopt.study.driveline.speeds import spread_speed
from shaftopt.study.language import NOT_NEGATIVE, declare
from shaftopt.study.loads.load import Load

LOWEST_SPEED = Quantity("lowest_speed", SPEED, "ω_low", "Lowest speed")
TOP_SPEED = Quantity("top_speed", SPEED, "ω_top", "Top speed")
SAME_SPEED = 1.02  # nameplate speeds are rounded, and a motor slips
_TURNS = Working("turns", NUMBER, "s", "Turns for one of the load that gives the speeds")


def share_speed_ranges(loads: Sequence[Load], driveline: Driveline) -> None:
    """One load's range holds for its whole train. Comes after the speeds, and before the torques."""
    ranged = [load for load in loads if "speed_range" in load.table]
    for load in ranged:
        _read_range(load)
    trains = driveline.trains() if ranged else {}
    for root in dict.fromkeys(trains[load.station] for load in ranged):
        train = [load for load in loads if trains[load.station] == root]
        first = next(load for load in ranged if load in train)
        for load, (turns, sense) in turns_for(first, train, driveline).items():
            _agree(load, first, turns)
            if load.speed in load.model or load.source == "curve":
                continue
            load.sense = sense
            if load.source == "power":
                _take_lowest_speed(load, first, turns)


def turns_for(first: Load, loads: Sequence[Load], driveline: Driveline) -> dict[Load, tuple[Key, int]]:
    """How often each load of a train turns for one turn of `first`, and in which sense."""
    model, turns = driveline.model, Working(f"turns for {first.name}", NUMBER)
    own = model.add(turns.of(first.station, point="own"), lambda ratio: 1 / ratio, first.gear_ratio)
    stations = spread_speed(driveline, turns, [(first.station, own)])
    found = {first: (model.number(1), 1)}
    for load in (load for load in loads if load is not first):
        at_station, sense = stations[load.station]
        found[load] = model.add(_TURNS.of(load), np.multiply, at_station, load.gear_ratio), sense
    return found


def speeds_of(loads: Sequence[Load], driveline: Driveline) -> tuple[Load, Key, Key, dict[Load, Key]] | None:
    """Of one train: the load whose speeds these are, the lowest, the highest, and each load's turns for one of it."""
    model = driveline.model
    if first := next((load for load in loads if "speed_range" in load.table), None):
        turns = {load: model.or_number(_TURNS.of(load), 1) for load in loads}
        return first, LOWEST_SPEED.of(first), TOP_SPEED.of(first), turns
    given = [load for load in loads if load.curve] + [load for load in loads if "speed" in load.table]
    if not given:
        return None
    first, ends = given[0], []
    turns = {load: key for load, (key, _) in turns_for(first, loads, driveline).items()}
    for load in given:
        own = [load.speed]
        if load.curve:
            speeds = {"lowest": min(map(abs, load.curve.speeds)), "highest": load.curve.top_speed}
            keys = {end: load.working(f"{end} speed", SPEED, "ω", f"The curve's {end} speed") for end in speeds}
            own = [model.constant(keys[end], speed, "input") for end, speed in speeds.items()]
        ends += [
            key if load is first else model.add(key.derived("referred"), np.divide, key, turns[load]) for key in own
        ]
    low, high = (
        Working(f"{one.word} of the train", SPEED, one.symbol, one.meaning) for one in (LOWEST_SPEED, TOP_SPEED)
    )
    return first, model.smallest(low.of(first), ends), model.largest(high.of(first), ends), turns


def _read_range(load: Load) -> None:
    raw, place = load.table.raw["speed_range"], load.table.at("speed_range")
    if not isinstance(raw, list | tuple) or len(raw) != 2:
        raise InputError(place, 'give the lowest and the highest speed, as ["600 rpm", "2400 rpm"].')
    low = declare(load.draft, LOWEST_SPEED.of(load), raw[0], f"{place}[1]", NOT_NEGATIVE)
    high = declare(load.draft, TOP_SPEED.of(load), raw[1], f"{place}[2]")
    load.draft.require(low, "max", high, place, "the first speed is above the second. Swap them.")


def _agree(load: Load, first: Load, turns: Key) -> None:
    """Whatever speeds a load states must fit the range of its train."""
    draft, model, table = load.draft, load.model, load.table
    ends = turns, LOWEST_SPEED.of(first), TOP_SPEED.of(first)
    if "speed" in table:
        key = load.working("beyond the range", NUMBER)
        model.add(key, lambda w, s, low, high: np.maximum(s * low / w, w / (s * high)), load.speed, *ends)
        problem = f"this speed lies outside the speed_range of {first.name}. Widen the range, or correct the speed."
        draft.require(key, "max", SAME_SPEED, table.at("speed"), problem)
    if "speed_range" in table and load is not first:
        key, own = load.working("gap of the range", NUMBER), (LOWEST_SPEED.of(load), TOP_SPEED.of(load))
        model.add(key, lambda a, b, s, low, high: np.maximum(abs(a - s * low), abs(b - s * high)) / b, *own, *ends)
        problem = f"this range disagrees with that of {first.name}, on the same train. Give the range once."
        draft.require(key, "max", SAME_SPEED - 1, table.at("speed_range"), problem)


def _take_lowest_speed(load: Load, first: Load, turns: Key) -> None:
    """With no speed stated, a power is read so as to give the most torque."""
    load.model.add(load.speed, np.multiply, LOWEST_SPEED.of(first), turns)
    fix = "Give the speed at which that power is reached."
    problem = f"a power gives no torque from a speed_range that starts at rest. {fix}"
    load.draft.require(load.speed, "min", 1e-9, load.table.at("power"), problem)
    load.draft.note(
        f"Warning: the power of {load.name} has no speed, so it is taken at the lowest of the speed_range, which gives "
        f"the most torque. {fix}"
    )
