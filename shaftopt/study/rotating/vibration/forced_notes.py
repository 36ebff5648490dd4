"""What a forced torsional response assumes, and where it may mislead."""

from functools import partial

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import SPEED
from shaftopt.search.problem import Continuous
from shaftopt.study.language import Draft
from shaftopt.study.language.glossary import REACTION
from shaftopt.study.loads.load import Load
from shaftopt.study.rotating.vibration.train import TorsionalTrain, has_inertia
from shaftopt.study.torsion.alternating import VIBRATORY_TORQUE

_HIGH_DAMPING = 0.2


def on_train(draft: Draft, train: TorsionalTrain, first: Load, speeds: tuple[Key, Key], resonant: Key) -> None:
    """`speeds` are the ends of the range, as `first` turns."""
    exciting = [load for load in train.loads if "orders" in load.table]
    place = exciting[0].table.at("orders")
    if not train.carried and not any(map(has_inertia, train.members)):
        raise InputError(place, "orders need the inertias of the train. Give each machine's in a [disk].")
    for key in (key for key in draft.model.lacks(train.key) if key in draft.model.absent):
        raise InputError(place, f"the response to orders rests on stiffness, and {draft.model.absent[key]}")
    for load in exciting:
        if load.station in train.fixed:
            draft.note(f"Warning: the orders of {load.name} act on a fixed station, and so excite nothing.")
    _warn_of_missing_inertia(draft, train)
    if train.weightless:
        draft.note(f"The inertia of {listed(train.weightless)} is left out of the response to orders too.")
    if held := [station for station in train.fixed if station in train.carried]:
        draft.note(
            f"Warning: {listed(held)} is fixed, so it is held still in vibration and its inertia has no effect. For a "
            "machine that turns, give its torque as a load with a minus sign, and remove fixed."
        )
    if train.gears or any("gear_ratio" in load.table for load in train.loads):
        draft.note(f"Speeds in the torsional response are those of {first.name}; each order is per turn of its load.")
    if len(exciting) > 1:
        draft.note("The phases between the loads' orders are unknown, so their torques add in full.")
    if "speed_range" not in first.table and not first.curve:
        draft.note(
            f"Warning: the response to orders is that at the one speed of {first.name}. Give a speed_range to cover "
            "the speeds around it, and any resonance on the way up."
        )

    def crossing(speed: float, low: float, high: float) -> str:
        reach = f"{draft.shown(low, SPEED)} to {draft.shown(high, SPEED)}"
        return f"An order meets a torsional mode at {draft.shown(speed, SPEED)}, within {reach}."

    draft.remark(lambda speed, *_: np.isfinite(speed), resonant, *speeds, text=crossing)
    text = "No order meets a torsional mode within the speeds given, so resonant_speed is infinite."
    draft.remark(np.isinf, resonant, text=text)
    text = "Warning: the response to orders is not found. A shaft holds over eight half waves, or data are missing."
    draft.remark(np.isnan, resonant, text=text)
    for gear in train.gears:
        text = f"Warning: the torque in {gear.name} reverses in each cycle. Backlash would hammer, which is left out."
        draft.remark(lambda swing, t: swing > np.abs(t), VIBRATORY_TORQUE.of(gear), gear.mesh_torque, text=text)


def _warn_of_missing_inertia(draft: Draft, train: TorsionalTrain) -> None:
    """A machine with no inertia follows the shaft freely, and so takes no vibratory torque from it."""
    meshed = [{gear.start, gear.end} for gear in train.gears]
    given = {*train.carried, *train.fixed}
    given |= {station for pair in meshed if pair & given for station in pair}
    machines = [load.station for load in train.loads if "orders" in load.table or (load.source and not load.member)]
    machines += [station for station in train.stations if REACTION.of(station) in draft.model]
    if bare := [station for station in dict.fromkeys(machines) if station not in given]:
        draft.note(
            f"Warning: torque enters or leaves at {listed(bare)}, which has no inertia and is not fixed, so the "
            "vibratory_torque may be far too low. Give the machine's inertia in a [disk] there."
        )


def on_study(draft: Draft, torque: Key, resonant_speed: Key, damping: Key) -> None:
    """Once the variables and the limits are read."""
    draft.note(
        "vibratory_torque is the largest steady elastic amplitude over the speeds, with the orders' magnitudes added "
        "and one damping_ratio in every mode. Amplitudes take their load's factors, and are the same at every speed. "
        "It adds in full to the steady torque in stresses, fatigue and wheel forces."
    )
    draft.note("A resonance below the lowest speed, passed in starting and stopping, is not checked.")
    text = f"Warning: a damping_ratio above {_HIGH_DAMPING} is rare. A data sheet's relative damping ψ gives ψ / 4π."
    draft.remark(partial(np.less, _HIGH_DAMPING), damping, text=text)
    if any(isinstance(draft.variables.get(name), Continuous) for name in draft.model.depends(torque)):
        draft.note(
            "Warning: the response rises and falls as a resonance moves, so a continuous search may miss a better "
            "design beyond one. Give each open value a step or a catalog, and the best of those is proved."
        )
    if any(check.name == resonant_speed and check.sense == "max" for check in draft.checks):
        draft.note(
            "Warning: a max on resonant_speed demands a resonance within the range. To keep resonances out of it, "
            "limit resonance_margin."
        )
