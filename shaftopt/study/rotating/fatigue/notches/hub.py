"""The torque that a key or a spline passes between a shaft and its hub."""

from collections.abc import Sequence

from shaftopt.graph import Key, Term, Working
from shaftopt.inputs.quantities.kinds import TORQUE
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.torsion.alternating import AMPLITUDE, HUB_VIBRATION

_HUB_TORQUE = Working("hub torque", TORQUE, "T_h", "Torque through the hub")


def add_hub_torque(sides: Sequence[Side]) -> Key:
    """The peak of what enters the shaft here: the jump in its torque."""
    model, station = sides[0].shaft.model, sides[0].station
    if _HUB_TORQUE.of(station) in model:
        return _HUB_TORQUE.of(station)
    signs = [1 if side.shaft.end == station else -1 for side in sides]
    steady = [side.torque for side in sides]
    alternating = [model.or_number(AMPLITUDE.of(side.shaft)) for side in sides]
    jumps = [
        model.magnitude(model.total(Working(f"{word} jump", TORQUE).of(station), map(Term, signs, torques)))
        for word, torques in (("steady", steady), ("alternating", alternating))
    ]
    return model.total(_HUB_TORQUE.of(station), [*jumps, *model.defined([HUB_VIBRATION.of(station)])])
