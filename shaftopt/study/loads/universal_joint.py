"""A universal joint between a load and its shaft, behind which the torque peaks twice a turn."""

import numpy as np

from shaftopt.graph import Quantity, Working
from shaftopt.inputs.quantities.kinds import ANGLE, NUMBER
from shaftopt.mechanics.elements.drives import joint_peak
from shaftopt.study.language import Rule
from shaftopt.study.loads.load import Load, Train

JOINT_ANGLE = Quantity("joint_angle", ANGLE, "β", "Angle of the universal joint")
_PEAK = Working("joint peak", NUMBER, "K_j", "Peak factor of the universal joint")
_ANGLES = Rule("from 0 to 80 deg, measured from the straight line", 0, np.radians(80.000001))
_STEEP = np.radians(45.000001)


def add_joint(load: Load) -> None:
    if JOINT_ANGLE.word not in load.table:
        return
    angle = load.table.value(JOINT_ANGLE, _ANGLES)
    load.peaks = (load.model.add(_PEAK.of(load), joint_peak, angle),)
    load.draft.note(
        "Behind a universal joint the design torque is the peak, T / cos β, taken as steady; a wheel's force follows "
        "it. Not checked: the joint itself, its bending couple of up to T tan β, and the fatigue and vibration from "
        "its ripple twice a turn. Give those as bending_moment and alternating_torque."
    )
    text = f"Warning: the joint_angle of {load.name} is over 45°, more than a single joint usually allows."
    load.draft.remark(lambda angle: angle > _STEEP, angle, text=text)


def share_peaks(train: Train) -> None:
    """Where nothing holds a train, its other loads must take a joint's peak."""
    jointed = [load for load in train.loads if load.peaks]
    if not jointed or len(train.loads) == 1:
        return
    first, model = jointed[0], jointed[0].model
    if train.floats:
        shared = model.largest(first.working("shared peak", NUMBER), [load.peaks[0] for load in jointed])
        for load in train.loads:
            load.peaks = (shared,)
            load.set_factor()
        first.draft.note("The torques of a balanced train peak together, so all take its largest 1 / cos β.")
        return
    for load in jointed:
        for other in (other for other in train.loads if other is not load):
            sense = train.sense(load, other)
            load.draft.remark(
                lambda one, two, own, its, sense=sense: (sense * one * two < 0) & (own > its),
                *(load.torque, other.torque, *load.peaks, *(other.peaks or [model.number(1)])),
                text=f"Warning: the joint's peak raises {load.name} and not {other.name}, which opposes it, so "
                f"{train.held[0]} takes the difference. If the one drives the other, give both the joint_angle.",
            )
