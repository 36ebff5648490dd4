"""A log's times: numbers with a unit, readings of a clock, or ISO dates; and whether they run as they should."""

import re
from datetime import UTC, datetime

import numpy as np

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.logs.columns import CLOCK, DATE, MISSING, read_values
from shaftopt.inputs.tables import BLANKS, Column, Table

_GAP = 20  # times the usual step
_EVEN = 0.9  # the share of steps that are near the usual one, in a log that was sampled evenly


def read_times(table: Table, column: Column) -> tuple[np.ndarray, dict[int, str]]:
    """As `read_values`."""
    first = next((cell for cell in column.cells if cell[:1].isdigit()), "")
    if not CLOCK.fullmatch(first) and not DATE.match(first):
        if ":" in first or re.match(r"\d+[./]\d+[./]\d{2,4}\b", first):
            problem = (
                f"the time {quoted(first)} can be read in two ways. Write seconds, hh:mm:ss, or an ISO date and time."
            )
            raise InputError(f"{table.place}, column {quoted(column.header)}", problem)
        return read_values(table, column)
    read = _clock if CLOCK.fullmatch(first) else _date
    times, problems = np.full(len(column.cells), np.nan), {}
    for row, cell in enumerate(column.cells):
        try:
            times[row] = read(cell)
        except ValueError:
            if cell not in BLANKS and cell.casefold() not in MISSING:
                problems[row] = f"{quoted(cell)} is not a time like {quoted(first)}."
    return times, problems


def _clock(cell: str) -> float:
    if not (found := CLOCK.fullmatch(cell)):
        raise ValueError(cell)
    days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups("0"))
    return ((days * 24 + hours) * 60 + minutes) * 60 + seconds


def _date(cell: str) -> float:
    moment = datetime.fromisoformat(cell)
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def check_order(table: Table, times: np.ndarray, rows: np.ndarray) -> None:
    """`rows` are those of the table that the times are from."""
    steps = np.diff(times)
    if len(back := np.flatnonzero(steps < 0)):
        problem = "the time runs backwards here, and the order of the torques decides their cycles."
        fix = "Sort the rows by time; for several runs, or a clock that passes midnight, let the time run on."
        raise InputError(f"{table.place}, {table.where(rows[back[0] + 1])}", f"{problem} {fix}")
    if not steps.any():
        raise InputError(table.place, "every row has the same time, so the log has no length. Check the time column.")
    if len(same := np.flatnonzero(steps == 0)):
        more = f" and in {len(same) - 1:,} more" if len(same) > 1 else ""
        table.note(f"the time repeats in {table.where(rows[same[0] + 1])}{more}. The rows count in their order.", True)
    usual = np.median(steps[steps > 0])
    gaps = np.flatnonzero(steps > _GAP * usual)
    if len(gaps) and np.mean(steps < 2 * usual) >= _EVEN:
        table.note(
            f"the time jumps by {steps[gaps[0]]:.4g} s at {table.where(rows[gaps[0] + 1])}, where the usual step is "
            f"{usual:.4g} s. Such gaps are {100 * steps[gaps].sum() / steps.sum():.0f} % of the log, and count as "
            "service with no cycles. If the machine ran on, close them.",
            True,
        )
