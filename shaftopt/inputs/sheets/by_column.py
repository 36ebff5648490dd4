"""Rows that are stored by column, since a list for each row of a long sheet takes three times the memory."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from math import isnan, nan
from typing import Any, TypeVar

T = TypeVar("T")


class Numbers(Sequence[float | None]):
    """A column of numbers and gaps, in a fifth of a list's memory."""

    def __init__(self, numbers: Iterable[float | None]) -> None:
        self.packed = array("d", (nan if number is None else number for number in numbers))

    def __len__(self) -> int:
        return len(self.packed)

    def __getitem__(self, rows: Any) -> Any:
        if isinstance(rows, slice):
            return [None if isnan(number) else number for number in self.packed[rows]]
        return None if isnan(self.packed[rows]) else self.packed[rows]


class ByColumn(Sequence[list[T]]):
    def __init__(self, columns: Sequence[Sequence[T]]) -> None:
        self.columns = columns

    def __len__(self) -> int:
        return len(self.columns[0])

    def __iter__(self) -> Iterator[list[T]]:
        return map(list, zip(*self.columns, strict=True))

    def __getitem__(self, rows: Any) -> Any:
        cells = [column[rows] for column in self.columns]
        return list(map(list, zip(*cells, strict=True))) if isinstance(rows, slice) else cells


def column_of(table: Sequence[list[T]], index: int, rows: slice) -> Sequence[T]:
    """Of rows that are stored either way."""
    return table.columns[index][rows] if isinstance(table, ByColumn) else [row[index] for row in table[rows]]
