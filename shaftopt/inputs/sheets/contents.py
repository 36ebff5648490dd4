"""A spec sheet once it is read. Every answer may hold one, so this loads none of the code that reads it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shaftopt.inputs import InputError
from shaftopt.inputs.sheets.fields import LOADS, SizeValue
from shaftopt.inputs.tables import BLANKS, Table
from shaftopt.inputs.tables.table import listed

# A field that is missed, and the others that would have served.
_STAND_INS = {
    "torque": LOADS,
    "max_stress": ("max_stress", "material", "yield_strength", "shear_yield_strength", "max_twist"),
    "safety_factor": ("material", "yield_strength", "shear_yield_strength"),
    "shear_modulus": ("shear_modulus", "material"),
}


@dataclass(frozen=True)
class Sheet:
    headers: list[str]  # each different; a unit row is added in brackets
    cells: Sequence[list[str]]  # as written
    numbers: Sequence[list[float | None]]  # a cell's number where it is one, in the unit of its column
    names: list[str]
    rows: list[dict[str, SizeValue]]  # blank cells are left out
    errors: list[str | None]
    used: dict[str, str]  # header to field, or to "name"
    unused: list[str]
    notes: tuple[str, ...]
    table: Table | None = field(default=None, repr=False, compare=False, kw_only=True)  # where its cells stand

    def reason(self, index: int, fault: InputError) -> str:
        """Why a row is not sized. A value that it lacks is named by its empty cell."""
        wanted = _STAND_INS.get(fault.place, (fault.place,))
        if not self.table or not self.rows[index].keys().isdisjoint(wanted):
            return str(fault)
        columns = [column for column in self.table.columns if self.used.get(column.header) in wanted]
        if not columns or any(column.cells[index] not in BLANKS for column in columns):
            return str(fault)
        others = f", as is {listed([column.header for column in columns[1:]])}" if columns[1:] else ""
        return f"{self.table.where(index, columns[0])}: the cell is empty{others}, and {fault.problem}"
