"""A spec sheet into the values that size each of its shafts."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePath

from shaftopt.inputs import kinds
from shaftopt.inputs.columns import read_amounts, read_figures
from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.field_names import SHEET_VOCABULARY
from shaftopt.inputs.files import Files
from shaftopt.inputs.grids import StoredNumber
from shaftopt.inputs.headers import BLANKS, LONGEST_HEADER, Meaning, partings, unbracketed, unit_of_kind, words_of
from shaftopt.inputs.kinds import Amount
from shaftopt.inputs.quantities import split_quantity
from shaftopt.inputs.size_fields import SIZE_FIELDS, SizeValue, range_of, read_size_value
from shaftopt.inputs.table_files import read_table
from shaftopt.inputs.tables import Column, Table, listed, starts_with_number

__all__ = ["SIZE_FIELDS", "Sheet", "read_sheet", "read_size_value"]

_LOADS = ("torque", "power", "curve")
_MAY_MATTER = re.compile(
    r"\b(?:max|min|allow|permis|limit|zul|adm|grenz|safe|sicherheit|securite|shear|schub|cisail|twist|verdreh|tors|"
    r"yield|strength|bend|biege|flex|load|last|charge|shock|margin|ratio|key|deflect|stiff|bore|hollow|materi|effic)"
    r"|stress|spannung|contrainte|torq|moment|couple|power|leistung|puissance|speed|drehzahl|vitesse|fa[ck]t[eo]u?r"
)
_KINDS_THAT_MATTER = (kinds.TORQUE, kinds.POWER, kinds.SPEED, kinds.STRESS, kinds.ANGLE, kinds.TWIST_RATE, kinds.FORCE)
_AFTER_THE_GEAR = re.compile(r"output|abtrieb|sortie|shaft|welle|arbre|pump")
_UNIT_HEADER = re.compile(r"(?:units?|uom|einheit|unite)(?: \d+)?")
_AGREEMENT = 0.02


@dataclass(frozen=True)
class Sheet:
    headers: list[str]  # each different; a unit row is added in brackets
    cells: list[list[str]]  # as written
    numbers: list[list[float | None]]  # a cell's number where it is one, in the unit of its column
    names: list[str]
    rows: list[dict[str, SizeValue]]  # blank cells are left out
    errors: list[str | None]
    used: dict[str, str]  # header to field, or to "name"
    unused: list[str]
    notes: tuple[str, ...]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The cycle collector would walk the growing rows again and again, and they hold no cycles."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def read_sheet(name: str, files: Files, sheet: str | None = None) -> Sheet:
    table = read_table(name, files, "", SHEET_VOCABULARY.meaning, suits=_has_a_load, sheet=sheet)
    table.columns = _with_distinct_headers(table.columns)
    columns = [column for column in table.columns if column.meaning.field in SIZE_FIELDS]
    if not columns:
        raise InputError(
            table.place,
            'no column is recognised. Head them with a name and a unit, such as "Power [kW]", "Speed [rpm]" or '
            f'"Torque [N*m]". The columns are {listed([column.header for column in table.columns])}.',
        )
    if not table.lines:
        raise InputError(table.place, "the sheet has a header but no rows. Add a row for each shaft.")
    reader = _Reader(table)
    for column in _without_spent_gearing(table, columns):
        reader.read(column)
    reader.drop_idle_hints()
    name_column = _name_column(table, reader.used)
    if name_column:
        reader.used[name_column.header] = "name"
    headers = [column.header for column in table.columns]
    unused = [column for column in table.columns if column.header not in reader.used]
    numbers = [reader.numbers.get(column.header) or _stored_numbers(column, name_column) for column in table.columns]
    return Sheet(
        headers=headers,
        cells=list(map(list, zip(*(map(str, column.cells) for column in table.columns), strict=True))),
        numbers=list(map(list, zip(*numbers, strict=True))),
        names=_names(table, name_column, name),
        rows=reader.rows,
        errors=reader.errors,
        used={header: reader.used[header] for header in headers if header in reader.used},
        unused=[column.header for column in unused],
        notes=(*table.notes, *_cautions(table, unused)),
    )


def _has_a_load(table: Table) -> bool:
    return bool(table.lines) and any(column.meaning.field in _LOADS for column in table.columns)


def _with_distinct_headers(columns: list[Column]) -> list[Column]:
    distinct: dict[str, Column] = {}
    for column in columns:
        header = column.header
        while header in distinct:
            header += f" ({column.position + 1})"
        distinct[header] = replace(column, header=header)
    return list(distinct.values())


def _without_spent_gearing(table: Table, columns: list[Column]) -> list[Column]:
    """A gearmotor's output speed or torque is past its gear already, so its ratio must not count again."""
    drivers = [column for column in columns if column.meaning.field in ("speed", "torque")]
    past = [column for column in drivers if _AFTER_THE_GEAR.search(column.header.casefold())]
    if not past or not table.columns_of("gear_ratio"):
        return columns
    said_output = all(re.search("output|abtrieb|sortie", column.header.casefold()) for column in past)
    if not said_output:
        table.notes.append(
            f"Warning: {table.place}: {listed([column.header for column in past])} is taken as the source's, before "
            'the gear ratio. If it is measured after the gear, call it "output".'
        )
        return columns
    table.notes.append(f"{table.place}: {quoted(past[0].header)} is after the gear, so the ratio is not applied again.")
    spent = [column for column in drivers if column not in past] + table.columns_of("gear_ratio")
    if any(column.meaning.field == "torque" for column in past):
        spent += table.columns_of("efficiency") + table.columns_of("power")
    return [column for column in columns if column not in spent]


class _Reader:
    """Fills the rows column by column, so that each unit is worked out once."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.rows: list[dict[str, SizeValue]] = [{} for _ in table.lines]
        self.errors: list[str | None] = [None] * len(table.lines)
        self.used: dict[str, str] = {}
        self.numbers: dict[str, list[float | None]] = {}
        headers = [(column, " ".join(words_of(column.header[:LONGEST_HEADER]))) for column in table.columns]
        self.unit_columns = [(column, words) for column, words in headers if _UNIT_HEADER.search(words)]
        for index, fault in table.faults.items():
            self.errors[index] = f"{table.where(index)}: {fault}"

    def read(self, column: Column) -> None:
        field = column.meaning.field
        rival = next((header for header, other in self.used.items() if other == field), "")
        self.used[column.header] = field
        values = self._amounts(column) if column.meaning.kinds else self._texts(column)
        for index, (row, value) in enumerate(zip(self.rows, values, strict=True)):
            if value is None:
                continue
            if rival and field in row and not _agree(row[field], value):
                problem = f"{quoted(rival)} gives another {field}. Rename or remove the column that does not apply."
                self._refuse(index, column, problem)
            row.setdefault(field, value)

    def _refuse(self, index: int, column: Column, problem: str) -> None:
        self.errors[index] = self.errors[index] or f"{self.table.where(index, column)}: {problem}"

    def _amounts(self, column: Column) -> list[SizeValue | None]:
        holds, demand = range_of(column.meaning.field)
        figures = read_figures(self.table, column)
        self.numbers[column.header] = [one[0] if isinstance(one, tuple) and not one[1] else None for one in figures]
        amounts = read_amounts(column, figures, self._row_units(column))
        values: list[SizeValue | None] = list(amounts)
        for index, amount in enumerate(amounts):
            if amount is not None and (isinstance(amount, str) or not holds(amount.value)):
                self._refuse(index, column, amount if isinstance(amount, str) else f"{quoted(amount.text)} {demand}.")
                values[index] = None
        return values

    def _row_units(self, column: Column) -> list[str] | None:
        """The cells of a column such as "Unit" just after this one, or "Torque unit" anywhere."""
        for other, words in self.unit_columns:
            beside = other.position == column.position + 1 and _UNIT_HEADER.fullmatch(words)
            named = words.endswith(" unit") and SHEET_VOCABULARY.meaning(words[:-5]).field == column.meaning.field
            if beside or named:
                units = ["" if cell in BLANKS else cell for cell in other.cells]
                if any(unit_of_kind(unbracketed(unit), column.meaning.kinds) for unit in set(units[:1000])):
                    self.used.setdefault(other.header, f"{column.meaning.field}_unit")
                    return units
        return None

    def _texts(self, column: Column) -> list[SizeValue | None]:
        values: dict[str, SizeValue | None] = dict.fromkeys(BLANKS)
        problems = {}
        for cell in set(column.cells) - BLANKS:
            try:
                values[cell] = read_size_value(column.meaning.field, cell, "")
            except InputError as error:
                values[cell], problems[cell] = None, error.problem
        for index, cell in enumerate(column.cells if problems else ()):
            if cell in problems:
                self._refuse(index, column, problems[cell])
        return [values[cell] for cell in column.cells]

    def drop_idle_hints(self) -> None:
        """A unit that has served a row's own number is no hint for a curve."""
        for role in ("speed", "torque", "power"):
            for row in self.rows if self.table.columns_of(f"{role}_unit") else ():
                if role in row and "curve" not in row:
                    row.pop(f"{role}_unit", None)


def _agree(one: SizeValue, other: SizeValue) -> bool:
    if isinstance(one, Amount) and isinstance(other, Amount):
        return one.kind == other.kind and abs(one.value - other.value) <= _AGREEMENT * abs(one.value)
    return one == other


def _stored_numbers(column: Column, name_column: Column | None) -> list[float | None]:
    if not column.cells or column is name_column or StoredNumber not in map(type, column.cells):
        return [None] * len(column.cells)
    return [
        float(cell) if type(cell) is StoredNumber and cell[-1].isdigit() and " " not in cell else None
        for cell in column.cells
    ]


def _name_column(table: Table, used: dict[str, str]) -> Column | None:
    named = [column for column in table.columns_of("name") if any(column.cells)]
    if named:
        return min(named, key=lambda column: column.meaning.rank)
    first = table.columns[0]
    if first.header in used or first.meaning.field or not any(first.cells):
        return None
    if table.turned and len(table.lines) == 1:
        return None
    return None if any(map(starts_with_number, first.cells[:20])) and _may_matter(first) else first


def _names(table: Table, column: Column | None, file: str) -> list[str]:
    if column is None and table.turned and len(table.lines) == 1:
        return [PurePath(file).stem]
    cells = column.cells if column else [""] * len(table.lines)
    return [str(cell) or table.where(index) for index, cell in enumerate(cells)]


def _may_matter(column: Column) -> bool:
    header = column.header[:LONGEST_HEADER]
    units = [unit for _, unit, _ in partings(header)]
    units += [numeral.rest for cell in column.cells[:5] if (numeral := split_quantity(cell))]
    units = [unit for unit in units if unit.lower() not in ("hz", "t", "r", "u", "kg", "g", "lb", "lbs", "'")]
    return bool(_MAY_MATTER.search(" ".join(words_of(header)))) or any(
        unit_of_kind(unit, _KINDS_THAT_MATTER) for unit in units
    )


def _cautions(table: Table, unused: list[Column]) -> list[str]:
    cautions = []
    for column in unused:
        if column.meaning == Meaning() and any(column.cells) and _may_matter(column):
            cautions.append(
                f"Warning: {table.place}: {quoted(column.header)} looks like a limit or a load, but is not recognised "
                'and was NOT used. If it should count, name it after a flag of `shaftopt size`, such as "max_stress".'
            )
    for line, row in table.outside[:100]:
        text = " ".join(filter(None, row))
        if re.search(r"\d", text) and _MAY_MATTER.search(" ".join(words_of(text[:500]))):
            cautions.append(
                f"Warning: {table.place}: row {line}, {quoted(text)}, is outside the table and was not used."
            )
    left_out = [line for line, _ in table.outside if not table.turned and line > table.lines[0]]
    if left_out:
        lines = ", ".join(map(str, left_out[:10])) + (", …" if len(left_out) > 10 else "")
        cautions.append(f"{table.place}: comments and totals were left out, in row {lines}.")
    return cautions
