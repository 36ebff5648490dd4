"""A [[support]]: a bearing with fields of its own."""

from math import inf
from typing import Self

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import SPRING_RATE, STIFFNESS
from shaftopt.study.driveline.bearings import Bearing, Locate, one_at_each
from shaftopt.study.driveline.rolling import ROLLING_KEYS
from shaftopt.study.language import Table

_RADIAL = Quantity("stiffness", SPRING_RATE, "k_r", "Radial stiffness")
_TILT = Quantity("tilt_stiffness", STIFFNESS, "k_θ", "Tilt stiffness")


class Support(Bearing):
    """Its inputs go by its table's name, and its results by its station."""

    key = "support"
    fields = ("name", "at", "from", "stiffness", "clamped", "tilt_stiffness", *ROLLING_KEYS)

    def __init__(self, table: Table, station: str) -> None:
        super().__init__(table, station)
        self.clamped = table.flag("clamped", False)
        if "stiffness" in table:
            self.stiffness = table.value(_RADIAL)
        if self.clamped:
            table.refuse(["tilt_stiffness"], "has no effect on a clamped support, which cannot tilt. Keep one of them.")
            self.tilt_stiffness = table.model.number(inf)
        elif "tilt_stiffness" in table:
            self.tilt_stiffness = table.value(_TILT)

    @classmethod
    def read(cls, study: Table, locate: Locate) -> list[Self]:
        listed = Bearing.read(study, locate) if Bearing.key in study else []
        return one_at_each([cls(table, locate(table)) for table in study.named(cls.key, cls.fields)], listed)
