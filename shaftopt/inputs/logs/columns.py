"""Which columns of a log hold its time and its torque, and their cells as numbers."""

import re
from dataclasses import replace
from functools import lru_cache
from math import isclose

import numpy as np

from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.curves.columns import columns_named, curve_meaning, has_numbers
from shaftopt.inputs.quantities import Amount, kinds, unit_factor
from shaftopt.inputs.quantities.units import example_units
from shaftopt.inputs.tables import Column, Table, read_amounts, unit_of_kind, words_of
from shaftopt.inputs.tables.columns import plain_numbers, read_figures, taken_as
from shaftopt.inputs.tables.headers import CORRECTED_OR_CENTI, LONGEST_HEADER, Meaning, partings, without_remarks
from shaftopt.inputs.tables.table import listed

ROLES = {"time": kinds.TIME, "torque": kinds.TORQUE}
MISSING = frozenset({"nan", "nat", "#n/a", "#nv", "none"})
CLOCK = re.compile(r"(?=\d)(?:(\d+) days?,? ?)?(?:(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?))?$")
DATE = re.compile(r"\d{4}-\d\d-\d\d")
_MICROSECONDS = re.compile("^[uµμ]s(?:ec)?$")
_LARGEST = 1e30
_TIME = re.compile(r"time|zeit|\b(?:elapsed|temps|tiempo|tempo|tijd|secs?|seconds?)\b|^t$")


@lru_cache(maxsize=4096)
def log_meaning(header: str) -> Meaning:
    """A small t is a time, and a capital T a torque, unless the unit says otherwise."""
    if len(header) > LONGEST_HEADER:
        return Meaning()
    if " ".join(words_of(header)) in ("sec", "secs", "seconds", "elapsed seconds"):
        return Meaning("time", "s", (kinds.TIME,))
    torque = curve_meaning(header)
    if torque.field == "torque" and torque.unit:
        return torque
    for name, unit, bracketed in (*partings(header), *partings(without_remarks(header))):
        words, unit = " ".join(words_of(name)), _MICROSECONDS.sub("microsecond", unit)
        if (spelling := unit_of_kind(unit, (kinds.TIME,))) and (_TIME.search(words) or (bracketed and not words)):
            scaled = re.search(r"\d", header)  # as in "time x 10 [s]"
            return Meaning("time", "" if scaled else spelling, (kinds.TIME,))
    if _TIME.search(" ".join(words_of(header))) and header.strip() != "T":
        return Meaning("time", "", (kinds.TIME,))
    return torque if torque.field == "torque" else Meaning()


def find_columns(table: Table, hints: dict[str, str]) -> dict[str, Column]:
    """By role, each with its unit if the header or a hint gives one."""
    numeric = [column for column in table.columns if has_numbers(column)]
    if not numeric:
        raise InputError(table.place, "there are no numbers here. A log has a time and a torque a row.")
    found = {role: _hinted(table, role, hints[f"{role}_column"]) for role in ROLES if f"{role}_column" in hints}
    for role in (role for role in ROLES if role not in found):
        free = [column for column in numeric if all(column.position != one.position for one in found.values())]
        own = [column for column in free if column.meaning.field == role]
        own = own if role == "torque" else [column for column in own if column.meaning.unit] or own
        if not own and role == "time":  # such as a DataFrame's index
            own = [
                taken_as(one, role, kinds.TIME) for one in free if CLOCK.match(one.cells[0]) or DATE.match(one.cells[0])
            ]
        if not own and len(numeric) == 2 and f"{role}_unit" in hints:  # two bare columns are time and then torque
            own = [taken_as(column, role, ROLES[role]) for column in free if not column.meaning.field][:1]
        if len(own) > 1:
            headers = listed([column.header for column in own])
            raise InputError(table.place, f"several columns hold {role}: {headers}. Choose one with {role}_column.")
        if not own:
            problem = (
                f"none of {listed([column.header for column in numeric or table.columns])} is known to hold {role}."
            )
            fix = f'log = {{ file = "…", {role}_column = "…", {role}_unit = "{"s" if role == "time" else "N*m"}" }}'
            raise InputError(table.place, f"{problem} Name the column, and if need be its unit: {fix}.")
        found[role] = own[0]
    if found["time"].position == found["torque"].position:
        raise InputError(table.place, "two hints name the same column. Time and torque each need their own.")
    return {role: _with_unit(table, column, hints.get(f"{role}_unit", "")) for role, column in found.items()}


def _hinted(table: Table, role: str, wanted: str) -> Column:
    found = columns_named(table, wanted)
    if len(found) > 1:
        numbers = " or ".join(str(column.position + 1) for column in found[:20])
        raise InputError(
            table.place, f"{role}_column {quoted(wanted)} names several columns. Give its number: {numbers}."
        )
    if not found:
        hint = suggestion(wanted, [column.header for column in table.columns])
        raise InputError(table.place, f"there is no column {quoted(wanted)} for {role}_column. {hint}")
    return found[0] if found[0].meaning.field == role else taken_as(found[0], role, ROLES[role])


def _with_unit(table: Table, column: Column, given: str) -> Column:
    role, stated = column.meaning.field, column.meaning.unit
    if given and stated and not CORRECTED_OR_CENTI.match(stated):
        try:
            differs = not isclose(unit_factor(given, ROLES[role], ""), unit_factor(stated, ROLES[role], ""))
        except InputError:
            differs = False  # the hint settles a unit that can be read in two ways
        if differs:
            table.note(f"{quoted(column.header)} is read in {given}, as {role}_unit says, not in {stated}.", True)
    return replace(column, meaning=column.meaning._replace(unit=given or stated))


def read_values(table: Table, column: Column) -> tuple[np.ndarray, dict[int, str]]:
    """In SI, with NaN where a cell has no value; and by row, what is wrong with those that are not just empty."""
    role, values, figures = column.meaning.field, plain_numbers(column), []
    if values is None:
        figures = read_figures(table, column)
        values = np.array([one[0] if isinstance(one, tuple) and not one[1] else np.nan for one in figures])
    rows = np.flatnonzero(np.isnan(values)).tolist()
    if not column.meaning.unit and len(rows) < len(values):
        raise InputError(
            table.place,
            f"the {role} in {quoted(column.header)} has no unit that is beyond doubt. Give it in the header or with "
            f"{role}_unit, such as {example_units(ROLES[role])}.",
        )
    # Bare numbers share the header's unit, so one of them tells its factor. That spares a long log most of its time.
    unit = read_amounts(replace(column, cells=["1"]), [(1.0, "")])[0]
    if len(rows) < len(values) and not isinstance(unit, Amount):
        raise InputError(f"{table.place}, column {quoted(column.header)}", str(unit))
    values *= unit.value if isinstance(unit, Amount) else 1
    others = replace(column, cells=[column.cells[row] for row in rows])
    problems = {}
    for row, cell, one in zip(rows, others.cells, read_amounts(others, [figures[row] for row in rows]), strict=True):
        if isinstance(one, Amount):
            values[row] = one.value
        elif one and cell.casefold() not in MISSING:
            problems[row] = one
    for row in np.flatnonzero(np.abs(values) > _LARGEST).tolist():
        problems[row] = f"{quoted(column.cells[row])} is beyond any real {role}. Check its exponent and unit."
    return values, problems
