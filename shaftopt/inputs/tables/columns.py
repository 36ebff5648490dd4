"""A column's cells into numbers and amounts, with one decimal mark for the whole column."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from math import isfinite

import numpy as np

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.limits import MAX_QUANTITY_LENGTH
from shaftopt.inputs.quantities import Amount, Kind, kinds, unit_factor
from shaftopt.inputs.quantities.numerals import Numeral
from shaftopt.inputs.quantities.parsing import ambiguous_number, kind_for, scaled, si_value, split_quantity, two_values
from shaftopt.inputs.quantities.units import a_kind, example_units, fits
from shaftopt.inputs.tables.grids import StoredNumber
from shaftopt.inputs.tables.headers import (
    BLANKS,
    CORRECTED_OR_CENTI,
    LONGEST_HEADER,
    Meaning,
    partings,
    unbracketed,
    unit_of_kind,
)
from shaftopt.inputs.tables.table import Column, Table, is_formula

Figure = tuple[float, str]  # a cell's number, and the unit written after it
Problem = str

# Most cells: ASCII digits that cannot be read in two ways.
_SIMPLE = re.compile(
    r"(-?(?![1-9]\d{0,2}[.,]\d{3}(?!\d))\d{1,15}(?:[.,]\d{1,20})?)(?: ([a-zA-Z][a-zA-Z*/-]{0,9}))?", re.A
)
_PLAIN = re.compile(r"[-+]?(?:0|[1-9]\d{0,14})(?:\.\d{1,20})?(?:[eE][-+]?\d{1,2})?", re.A)
_MAY_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")
_OFTEN_IN_THOUSANDS = ((kinds.TORQUE,), (kinds.POWER,), (kinds.DENSITY,))
_MARK_OF_SEPARATOR = {",": ".", ";": ","}


def read_figures(table: Table, column: Column) -> list[Figure | Problem | None]:
    """Each cell's number and unit, or what is wrong with it; None where it is blank."""
    known = _figures_by_text(table, column)
    return [_stored(cell) if type(cell) is StoredNumber else known[cell] for cell in column.cells]


def plain_numbers(column: Column) -> np.ndarray | None:
    """The cells at once, where all are bare numbers that `read_figures` would take as they stand, with no note."""
    if not all(map(_PLAIN.fullmatch, column.cells)):
        return None
    pointed = (cell for cell in column.cells if "." in cell and type(cell) is not StoredNumber)
    first = next(pointed, None)
    if first and all(map(_MAY_BE_THOUSANDS.fullmatch, chain([first], pointed))):
        return None
    return np.fromiter(map(float, column.cells), float, len(column.cells))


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
        elif problem := two_values(numeral, next(iter(column.meaning.kinds), kinds.NUMBER)):
            known[cell] = problem
        elif numeral.ambiguous:
            doubtful[cell] = numeral
        else:
            known[cell] = numeral.value("."), numeral.rest
    if doubtful:
        mark, proved = _decimal_mark(table, column, list(doubtful.values()))
        for cell, numeral in doubtful.items():
            known[cell] = (numeral.value(mark), numeral.rest) if mark else ambiguous_number(numeral)
        example = next((one for one in doubtful.values() if "," in one.digits), next(iter(doubtful.values())))
        expected = proved or mark == _MARK_OF_SEPARATOR.get(table.grid.separator)
        plain_decimal = mark == "." and "," not in example.digits
        if mark and not (plain_decimal and (expected or column.meaning.kinds == (kinds.LENGTH,))):
            taken, other = abs(example.value(mark)), abs(example.value("." if mark == "," else ","))
            note = f'in {quoted(column.header)}, "{example.digits}" is read as {taken:g}, not as {other:g}.'
            note = f"{'' if expected else 'Warning: '}{table.place}: {note}"
            table.notes += [note] * (note not in table.notes)
    return known


def _not_a_number(cell: str) -> Problem:
    if is_formula(cell):
        fix = "Recalculate the file in a spreadsheet and save it, or type the value."
        return f"the formula {quoted(cell)} has no stored result: it was never calculated. {fix}"
    if len(cell) > MAX_QUANTITY_LENGTH:
        return f"{quoted(cell)} is too long: the limit is {MAX_QUANTITY_LENGTH} characters."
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


def _decimal_mark(table: Table, column: Column, doubtful: list[Numeral]) -> tuple[str, bool]:
    """The mark that settles "1,500" and "1.500" here, or "" if nothing does; and whether other cells prove it."""
    written = {"," if "," in numeral.digits else "." for numeral in doubtful}
    marks = _marks_proved(column.cells)
    if not marks and column.meaning.kinds == (kinds.NUMBER,) and len(written) == 1:
        return written.pop(), True  # no factor runs into the thousands
    if not marks and written == {","} and all((one.rest or column.meaning.unit).lower() == "psi" for one in doubtful):
        return ".", True  # nobody gives a stress to a thousandth of a psi
    if not marks:
        if table.marks_proved is None:
            table.marks_proved = set().union(*(_marks_proved(one.cells) for one in _numeric_columns(table)))
        marks = table.marks_proved
    if marks:
        return (min(marks), True) if len(marks) == 1 else ("", False)
    return _by_custom(table, column, doubtful, written.pop()) if len(written) == 1 else "", False


def _numeric_columns(table: Table) -> list[Column]:
    """Item numbers such as 1.1 and 1.2 say nothing of the decimal mark."""
    return [column for column in table.columns if column.meaning.kinds or not column.named]


def _by_custom(table: Table, column: Column, doubtful: list[Numeral], written: str) -> str:
    """The mark that goes with the file's separator, unless the column speaks against it."""
    usual = _MARK_OF_SEPARATOR.get(table.grid.separator, "")
    whole = _whole_numbers(column)
    in_rpm = column.meaning.kinds == (kinds.SPEED,) and not re.search("k|1000|hz|/s", column.meaning.unit.lower())
    beside_hundreds = 100 <= max(whole, default=0) < 1000
    if not usual and beside_hundreds:
        return "," if written == "." else "."
    if written == usual or (written == "." and not usual):
        return "" if in_rpm or beside_hundreds else written
    if usual != "," or in_rpm or beside_hundreds:
        return usual if usual == "." or max(whole, default=0) < 1000 else ""
    # "1.250" between semicolons: German thousands, or a program's three decimals.
    if any(number >= 1000 for other in _numeric_columns(table)[:20] for number in _whole_numbers(other)):
        rounded = all(numeral.digits.endswith("0") for numeral in doubtful)
        return "" if rounded or max(abs(numeral.value(".")) for numeral in doubtful) < 10 else "."
    return "," if column.meaning.kinds in _OFTEN_IN_THOUSANDS else ""


def _whole_numbers(column: Column) -> list[int]:
    return [int(cell) for cell in column.cells if cell.isascii() and cell.isdigit() and len(cell) < 10]


def read_amounts(
    column: Column, figures: list[Figure | Problem | None], row_units: list[str] | None = None
) -> list[Amount | Problem | None]:
    """Each cell in SI. Its own unit comes first, then that of its row, then that of the header."""
    units = [unbracketed(unit) or column.meaning.unit for unit in row_units] if row_units else None
    factors: dict[str, tuple[float, Kind]] = {}
    amounts: list[Amount | Problem | None] = []
    shared = lru_cache(10_000)(Amount)  # equal cells share an amount, to spare a long sheet's memory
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
            shared(value, kind, text) if factor and isfinite(value) else _by_itself(number, unit, kind, text)
        )
    return amounts


def _factor(unit: str, allowed: tuple[Kind, ...]) -> tuple[float, Kind]:
    """The factor is 0 where each cell needs a closer look, as in "3:1" or 5' 6"."""
    kind = kind_for(unit, allowed)
    is_clear = len(fits(unit, kind)) == 1 and not CORRECTED_OR_CENTI.match(unit)
    return unit_factor(unit, kind, "") if is_clear else 0.0, kind


def _by_itself(number: float, unit: str, kind: Kind, text: str) -> Amount | Problem:
    if not unit and kind != kinds.NUMBER:
        return f"{quoted(text)} has no unit. Give {a_kind(kind)} in {example_units(kind)}, in the header or the cell."
    if CORRECTED_OR_CENTI.match(unit):
        return f"{quoted(unit)} may be corrected N·m or centinewton-metres. Write N·m or cN·m."
    try:
        return Amount(si_value(number, unit, kind, text, ""), kind, text)
    except InputError as error:
        return error.problem


def unit_in(column: Column, kind: Kind) -> str:
    """The unit of this kind in the header of a column that is not recognised, or ""."""
    units = [unit for _, unit, _ in partings(column.header[:LONGEST_HEADER])]
    return next(filter(None, (unit_of_kind(unit, (kind,)) for unit in units)), "")


def taken_as(column: Column, field: str, kind: Kind, rank: int = 0) -> Column:
    """A column that was not recognised by its name, with the unit that its header has for this kind."""
    return replace(column, meaning=Meaning(field, unit_in(column, kind), (kind,), rank))


def holds(column: Column, kind: Kind) -> bool:
    """Whether the header or the first cells have a unit of this kind."""
    numerals = map(split_quantity, islice(filter(None, column.cells), 5))
    return bool(unit_in(column, kind)) or any(one and unit_of_kind(one.rest, (kind,)) for one in numerals)


def rounding_of(amount: Amount) -> float:
    """Half of the last digit written, in SI."""
    numeral = split_quantity(amount.text)
    if not numeral or not (number := abs(numeral.value("."))):
        return 0.0
    decimals = re.search(r"[.,](\d+)$", numeral.digits)
    return 0.5 * 10.0 ** -len(decimals[1] if decimals else "") * abs(amount.value) / number


def read_flag(value: object, place: str) -> bool:
    text = str(value).strip().casefold()
    if text in ("true", "yes", "y", "x", "1", "1.0", "ja", "j", "wahr", "oui", "vrai", "✓"):
        return True
    if text in ("false", "no", "n", "none", "0", "0.0", "nein", "falsch", "non", "faux"):
        return False
    raise InputError(place, f"{quoted(value)} is neither yes nor no. Write yes or no.")
