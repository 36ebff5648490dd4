"""A column's cells into numbers and amounts, with one decimal mark for the whole column."""

import re
from collections.abc import Iterable
from math import isfinite

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.grids import StoredNumber
from shaftopt.inputs.headers import unbracketed
from shaftopt.inputs.kinds import Amount, Kind
from shaftopt.inputs.numerals import Numeral
from shaftopt.inputs.quantities import ambiguous_number, kind_for, scaled, si_value, split_quantity
from shaftopt.inputs.tables import Column, Table
from shaftopt.inputs.units import a_kind, example_units, fits, unit_factor

Figure = tuple[float, str]  # a cell's number, and the unit written after it
Problem = str

BLANKS = frozenset({"", "-", "--", "---", "–", "—", "n/a", "N/A", "n.a.", "na", "NA", "null", "NULL"})

# Most cells: ASCII digits that cannot be read in two ways.
_SIMPLE = re.compile(
    r"(-?(?![1-9]\d{0,2}[.,]\d{3}(?!\d))\d{1,15}(?:[.,]\d{1,20})?)(?: ([a-zA-Z][a-zA-Z*/-]{0,9}))?", re.A
)
_MARK_OF_SEPARATOR = {",": ".", ";": ","}


def read_figures(table: Table, column: Column) -> list[Figure | Problem | None]:
    """Each cell's number and unit, or what is wrong with it; None where it is blank."""
    known = _figures_by_text(table, column)
    return [_stored(cell) if type(cell) is StoredNumber else known[cell] for cell in column.cells]


def _stored(cell: str) -> Figure | Problem:
    number, _, unit = cell.replace("%", " %").partition(" ")
    return (float(number), unit.strip()) if isfinite(float(number)) else f"{quoted(cell)} is not a finite number."


def _typed(cells: Iterable[str]) -> dict[str, None]:
    return dict.fromkeys(cell for cell in cells if type(cell) is not StoredNumber)


def _figures_by_text(table: Table, column: Column) -> dict[str, Figure | Problem | None]:
    known: dict[str, Figure | Problem | None] = {}
    doubtful: dict[str, Numeral] = {}
    for cell in _typed(column.cells):
        if simple := _SIMPLE.fullmatch(cell):
            known[cell] = float(simple[1].replace(",", ".")), simple[2] or ""
        elif cell in BLANKS:
            known[cell] = None
        elif (numeral := split_quantity(cell)) is None:
            known[cell] = _not_a_number(cell)
        elif numeral.ambiguous:
            doubtful[cell] = numeral
        else:
            known[cell] = numeral.value("."), numeral.rest
    if doubtful:
        example = next(iter(doubtful.values()))
        mark = _decimal_mark(table, column, example)
        for cell, numeral in doubtful.items():
            known[cell] = (numeral.value(mark), numeral.rest) if mark else ambiguous_number(numeral)
        odd = next((one for one in doubtful.values() if mark == "," or "," in one.digits), None)
        if mark and odd:
            note = f"{table.place}: in {quoted(column.header)}, {odd.digits} is read as {abs(odd.value(mark)):g}."
            table.notes += [note] * (note not in table.notes)
    return known


def _not_a_number(cell: str) -> Problem:
    if cell.startswith("="):
        return f"the formula {quoted(cell)} has no stored result. Save the file from a spreadsheet, or type the value."
    return f"{quoted(cell)} is not a number."


def _marks_proved(cells: list[str]) -> set[str]:
    marks = set()
    for cell in _typed(cells):
        if "." in cell or "," in cell:
            if simple := _SIMPLE.fullmatch(cell):
                marks.add("." if "." in simple[1] else ",")
            elif numeral := split_quantity(cell):
                marks.add(numeral.proves)
    return marks - {""}


def _decimal_mark(table: Table, column: Column, example: Numeral) -> str:
    """The mark that settles "1,500" and "1.500" in this column, or "" if nothing does."""
    marks = _marks_proved(column.cells)
    written = "," if "," in example.digits else "."
    if not marks and column.meaning.kinds == (kinds.NUMBER,) and column.meaning.field != "gear_ratio":
        return written  # no factor runs into the thousands
    if not marks:
        numeric = [one for one in table.columns if one.meaning.kinds or not one.named]
        marks = set().union(*(_marks_proved(one.cells) for one in numeric))
    if marks:
        return marks.pop() if len(marks) == 1 else ""
    mark = _MARK_OF_SEPARATOR.get(table.grid.separator, "")
    if written == ",":
        return mark
    whole = [int(cell) for cell in column.cells if cell.isascii() and cell.isdigit() and len(cell) < 10]
    looks_grouped = any(100 <= number < 1000 for number in whole) or (
        column.meaning.kinds == (kinds.SPEED,) and not re.search("k|1000|hz|/s", column.meaning.unit.lower())
    )
    if mark == ",":
        return mark if looks_grouped and max(whole, default=0) < 1000 else ""
    return mark or ("" if looks_grouped else ".")


def read_amounts(
    column: Column, figures: list[Figure | Problem | None], row_units: list[str] | None = None
) -> list[Amount | Problem | None]:
    """Each cell in SI. Its own unit comes first, then that of its row, then that of the header."""
    units = [unbracketed(unit) or column.meaning.unit for unit in row_units] if row_units else None
    factors: dict[str, tuple[float, Kind]] = {}
    amounts: list[Amount | Problem | None] = []
    for index, (cell, figure) in enumerate(zip(column.cells, figures, strict=True)):
        if not isinstance(figure, tuple):
            amounts.append(figure)
            continue
        number, unit = figure
        text = cell
        if not unit:
            unit = units[index] if units else column.meaning.unit
            text = f"{cell} {unit}" if unit else cell
        if unit not in factors:
            factors[unit] = _factor(unit, column.meaning.kinds)
        factor, kind = factors[unit]
        value = scaled(number, factor)
        amounts.append(
            Amount(value, kind, text) if factor and isfinite(value) else _by_itself(number, unit, kind, text)
        )
    return amounts


def _factor(unit: str, allowed: tuple[Kind, ...]) -> tuple[float, Kind]:
    """The factor is 0 where each cell needs a closer look, as in "3:1" or 5' 6"."""
    kind = kind_for(unit, allowed)
    return unit_factor(unit, kind, "") if len(fits(unit, kind)) == 1 else 0.0, kind


def _by_itself(number: float, unit: str, kind: Kind, text: str) -> Amount | Problem:
    if not unit and kind != kinds.NUMBER:
        return f"{quoted(text)} has no unit. Give {a_kind(kind)} in {example_units(kind)}, in the header or the cell."
    try:
        return Amount(si_value(number, unit, kind, text, ""), kind, text)
    except InputError as error:
        return error.problem


def read_flag(value: object, place: str) -> bool:
    text = str(value).strip().casefold()
    if text in ("true", "yes", "y", "x", "1", "1.0", "ja", "j", "wahr", "oui", "vrai", "✓"):
        return True
    if text in ("false", "no", "n", "none", "0", "0.0", "nein", "falsch", "non", "faux"):
        return False
    raise InputError(place, f"{quoted(value)} is neither yes nor no. Write yes or no.")
