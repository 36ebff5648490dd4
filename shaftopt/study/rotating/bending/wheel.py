"""One wheel on its shaft: what every kind is given, and the forces that it hands back."""

from typing import NamedTuple

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import FORCE
from shaftopt.study.language import Item

TANGENTIAL = Working("tangential force", FORCE, "F_t", "Tangential force")  # signed; a mesh has that of its first wheel


class Wheel(NamedTuple):
    owner: Item  # a load or a mesh
    number: int  # 1 or 2 in a mesh, and 0 on a load
    tangential: Key  # with the sign of the torque that it puts on its shaft
    diameter: Key

    @property
    def is_second(self) -> bool:
        return self.number == 2

    def key(self, quantity: Quantity) -> Key:
        return quantity.of(self.owner, self.number or "")


class Forces(NamedTuple):
    """On the shaft, with the signs of `gear_forces`."""

    tangential: Key
    radial: Key
    axial: Key | None = None
