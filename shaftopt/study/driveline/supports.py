"""A [[support]]: a bearing with fields of its own."""

from typing import Self

from shaftopt.study.driveline.bearings import Bearing, Locate
from shaftopt.study.driveline.rolling import ROLLING_KEYS
from shaftopt.study.language import Table


class Support(Bearing):
    """Its inputs go by its table's name, and its results by its station."""

    key = "support"
    fields = ("name", "at", "from", *ROLLING_KEYS)

    @classmethod
    def read(cls, study: Table, locate: Locate) -> list[Self]:
        return [cls(table, locate(table)) for table in study.named(cls.key, cls.fields)]
