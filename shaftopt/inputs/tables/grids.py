"""A file's cells before any meaning is given to them."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from shaftopt.inputs import InputError
from shaftopt.inputs.limits import MAX_CELLS, MAX_COLUMNS, MAX_LOG_ROWS, MAX_ROWS

ROWS_AROUND_A_TABLE = 1_000


class StoredNumber(str):
    """The text of a cell that a workbook holds as a number, so that its decimal mark is beyond doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]  # trimmed cells; no blank rows
    lines: list[int]  # where each row stands in the file, from 1
    separator: str = ""  # of a text file; " " for any run of spaces
    sheet: str = ""  # of a workbook
    notes: tuple[str, ...] = ()


def check_size(rows: int, columns: int, place: str, cells: int = 0, most_rows: int = MAX_LOG_ROWS) -> None:
    for what, count, most, limit in (
        ("rows", rows, most_rows + ROWS_AROUND_A_TABLE, f"{MAX_ROWS:,}, or {MAX_LOG_ROWS:,} in a torque log"),
        ("columns", columns, MAX_COLUMNS, f"{MAX_COLUMNS:,}"),
        ("cells", cells or rows * columns, MAX_CELLS, f"{MAX_CELLS:,}"),
    ):
        if count > most:
            raise InputError(place, f"the table has too many {what}: the limit is {limit}. Split it or trim it.")


@contextmanager
def collector_paused() -> Iterator[None]:
    """The cycle collector would walk the growing rows again and again, and they hold no cycles."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
