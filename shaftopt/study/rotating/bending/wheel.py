"""One wheel on its shaft: what every kind is given, and the forces that it hands back."""

from typing import NamedTuple

from shaftopt.graph import Key, Quantity
from shaftopt.inputs.quantities.kinds import FORCE

TANGENTIAL_FORCE = Quantity("tangential_force", FORCE, "F_t", "Tangential force", "max")  # of a load or a mesh


class Wheel(NamedTuple):
    name: str  # the owner of its working values
    number: int  # 2 for the second wheel of a mesh, and otherwise 1
    tangential: Key  # with the sign of the torque that it puts on its shaft


class Forces(NamedTuple):
    """On the shaft, with the signs of `gear_forces`."""

    tangential: Key
    radial: Key
    axial: Key | None = None
