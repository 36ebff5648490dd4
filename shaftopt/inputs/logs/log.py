"""A table of torque against time into two arrays."""

import os
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shaftopt.inputs import Files, InputError, quoted, suggestion
from shaftopt.inputs.curves.columns import curve_meaning, has_numbers
from shaftopt.inputs.limits import MAX_LOG_ROWS
from shaftopt.inputs.logs.columns import ROLES, find_columns, log_meaning, read_values
from shaftopt.inputs.logs.times import check_order, read_times
from shaftopt.inputs.quantities import unit_factor
from shaftopt.inputs.tables import Column, Table, read_table, starts_with_number
from shaftopt.inputs.tables.grids import collector_paused
from shaftopt.inputs.tables.stacks import second_table

LOG_HINTS = ("sheet", "time_column", "torque_column", "time_unit", "torque_unit")
_CODES = (-999, -9999, -99999, 9999, 99999, -32767, -32768, 32767, 65535)  # that loggers write for a lost reading
_SPIKE = 3  # times every other torque
_LEAST_ROWS_FOR_A_SPIKE = 100


class Log(NamedTuple):
    times: np.ndarray  # never falling
    torques: np.ndarray
    notes: tuple[str, ...]  # the first says what was read


@collector_paused()
def load_log(spec: object, files: Files, place: str) -> Log:
    """`spec` is a path, or a table with `file` and hints."""
    name, hints = _file_and_hints(spec, place)
    table = read_table(
        *(name, files, place, log_meaning),
        suits=_suits,
        sheet=hints.get("sheet"),
        sheet_fix="Choose one with sheet.",
        narrowest=2,
        join=_one,
        most_rows=MAX_LOG_ROWS,
    )
    columns = find_columns(table, hints)
    time, torque = columns["time"], columns["torque"]
    for row, fault in table.faults.items():
        raise InputError(f"{table.place}, {table.where(row)}", fault)
    (times, bad_times), (torques, bad_torques) = read_times(table, time), read_values(table, torque)
    timed = np.flatnonzero(~np.isnan(times))
    last = timed[-1] if len(timed) else len(times)
    for column, problems in ((time, bad_times), (torque, bad_torques)):
        # Below the last time, a row of words is a footer.
        for row in (row for row in problems if row <= last or starts_with_number(time.cells[row])):
            raise InputError(f"{table.place}, {table.where(row, column)}", problems[row])
    for row in np.flatnonzero(np.isnan(times) & ~np.isnan(torques)).tolist():
        if row <= last or row not in bad_times:
            problem = "this torque has no time. Give it one, or remove the row."
            raise InputError(f"{table.place}, {table.where(row, time)}", problem)
        table.note(f"{table.where(row)}, {quoted(time.cells[row])}, is below the last time and was not read.")
    lost = np.isnan(torques[timed])
    table.note_empty(torque, timed[lost].tolist(), "the log goes straight on there, and may miss a peak", True)
    rows = timed[~lost]
    if len(rows) < 2:
        raise InputError(table.place, "a log needs two or more rows with both a time and a torque. Check the columns.")
    times, torques = times[rows] - times[rows[0]], torques[rows]
    check_order(table, times, rows)
    _check_torques(table, torque, torques, rows)
    if any(curve_meaning(column.header).field == "speed" for column in table.columns if column not in (time, torque)):
        table.note("its speed is not read. Turns are counted at the speed that the study gives.")
    sheet = f" on sheet {quoted(table.grid.sheet)}" if table.grid.sheet else ""
    reading = f"Read {len(rows):,} rows over {times[-1]:,.6g} s{sheet}: {_source(time)} and {_source(torque)}."
    return Log(times, torques, (reading, *table.notes))


def _file_and_hints(spec: object, place: str) -> tuple[str, dict[str, str]]:
    spec = {"file": spec} if isinstance(spec, str | os.PathLike) else spec
    if not isinstance(spec, Mapping) or not isinstance(spec.get("file"), str | os.PathLike) or not spec["file"]:
        raise InputError(place, f"a log is a file name, or a table with file and any of: {', '.join(LOG_HINTS)}.")
    hints = {}
    for key, value in spec.items():
        if key == "file" or value is None:
            continue
        if key not in LOG_HINTS:
            beside = "time goes beside log, in the load." if key == "time" else suggestion(str(key), LOG_HINTS)
            raise InputError(place, f"unknown key {quoted(key)}. {beside}")
        if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
            raise InputError(f"{place}.{key}", f"expected a name, as text; got {quoted(value)}.")
        hints[key] = str(value).strip()[:500]
        if key.endswith("_unit"):
            unit_factor(hints[key], ROLES[key.removesuffix("_unit")], f"{place}.{key}")
    return os.fspath(spec["file"]), hints


def _suits(table: Table) -> bool:
    return {column.meaning.field for column in table.columns if has_numbers(column)} >= set(ROLES)


def _one(tables: list[Table]) -> Table:
    raise second_table(tables[1])


def _check_torques(table: Table, column: Column, torques: np.ndarray, rows: np.ndarray) -> None:
    if not torques.any():
        raise InputError(table.place, "the torque is zero throughout. Check the column and its values.")
    sizes = np.abs(torques)
    top = int(sizes.argmax())
    cell, where = column.cells[rows[top]], table.where(rows[top])
    others = sizes[sizes < sizes[top]]
    if cell.replace(",", ".").partition(".")[0] in map(str, _CODES) and sizes[top] > 1.2 * others.max(initial=0):
        table.note(f"the peak, {quoted(cell)} in {where}, looks like a code for a lost reading. It is used.", True)
    elif len(others) == len(sizes) - 1 >= _LEAST_ROWS_FOR_A_SPIKE and sizes[top] > _SPIKE * others.max():
        table.note(f"the peak, {quoted(cell)} in {where}, is over {_SPIKE} times any other torque. It is used.", True)


def _source(column: Column) -> str:
    header = quoted(column.header) if column.named else column.header
    return f"{column.meaning.field} from {header}" + (f" in {column.meaning.unit}" if column.meaning.unit else "")
