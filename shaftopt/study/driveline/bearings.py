"""The plain support: a rigid bearing that takes no moment. Other kinds of support build on it."""

from collections.abc import Callable, Sequence
from typing import ClassVar, Self, TypeAlias, TypeVar

from shaftopt.graph import Key, Owner, Quantity
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FORCE, TORQUE
from shaftopt.mechanics.arrays import resultant
from shaftopt.study.language import Table

Locate: TypeAlias = Callable[[Table], str]  # the station at which a table stands


class Bearing(Owner):
    """Its name is that of its station."""

    key: ClassVar[str] = "bearings"  # at the top of a study
    force = Quantity("bearing_force", FORCE, "R", "Bearing force", "max")
    force_y = Quantity("bearing_force_y", FORCE, "R_y", "Reaction along y", "max", signed=True)  # on the shaft
    force_z = Quantity("bearing_force_z", FORCE, "R_z", "Reaction along z", "max", signed=True)
    thrust = Quantity("bearing_thrust", FORCE, "R_x", "Bearing thrust", "max")  # a magnitude, at the one that takes it
    moment = Quantity("bearing_moment", TORQUE, "M_R", "Moment on the support", "max")  # of one that resists tilt
    moment_y = Quantity("bearing_moment_y", TORQUE, "M_Ry", "Reaction about y", "max", signed=True)
    moment_z = Quantity("bearing_moment_z", TORQUE, "M_Rz", "Reaction about z", "max", signed=True)

    stiffness: Key | None = None  # radial; None where it is rigid
    tilt_stiffness: Key | None = None  # None where it takes no moment
    clamped = False  # its tilt stiffness is infinite

    def __init__(self, table: Table, station: str) -> None:
        self.table, self.name = table, station

    @classmethod
    def read(cls, study: Table, locate: Locate) -> list[Self]:
        return one_at_each([cls(study, station) for station in study.labels(cls.key)])

    @property
    def place(self) -> str:
        return self.table.place or self.key

    def add_results(self, reaction_y: Key, reaction_z: Key) -> None:
        model = self.table.model
        model.add(self.force, resultant, reaction_y, reaction_z)
        model.alias(self.force_y, reaction_y)
        model.alias(self.force_z, reaction_z)


Held = TypeVar("Held", bound=Bearing)


def one_at_each(supports: list[Held], earlier: Sequence[Bearing] = ()) -> list[Held]:
    seen = {one.name: one for one in earlier}
    for one in supports:
        if (other := seen.setdefault(one.name, one)) is not one:
            where = "is named twice" if other.place == one.place else f"has a support already, in {other.place}"
            raise InputError(one.place, f"station {one.name} {where}. Keep one of the two.")
    return supports
