"""The plain support: a rigid bearing that takes no moment. Other kinds of support build on it."""

from collections.abc import Callable
from typing import ClassVar, Self, TypeAlias

from shaftopt.graph import Key, Owner, Quantity
from shaftopt.inputs.quantities.kinds import FORCE
from shaftopt.mechanics.arrays import resultant
from shaftopt.study.language import Table

Locate: TypeAlias = Callable[[Table], str]  # the station at which a table stands


class Bearing(Owner):
    """Its name is that of its station."""

    key: ClassVar[str] = "bearings"  # at the top of a study
    force = Quantity("bearing_force", FORCE, "R", "Bearing force", "max")

    def __init__(self, table: Table, station: str) -> None:
        self.table, self.name = table, station

    @classmethod
    def read(cls, study: Table, locate: Locate) -> list[Self]:
        return [cls(study, station) for station in study.labels(cls.key)]

    def add_results(self, reaction_y: Key, reaction_z: Key) -> None:
        self.table.model.add(self.force, resultant, reaction_y, reaction_z)
