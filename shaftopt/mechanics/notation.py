"""Marks in a formula that say how it is written for a reader: its source, its named parts and its units.

On numbers and arrays each mark is plain arithmetic. Only while a calculation traces the formula is a `Listener` told.

>>> @cited("Euclid, I.47")
... def diagonal(side):
...     return np.sqrt(2 * named(in_unit(side, "mm") ** 2, "A"))
>>> round(float(diagonal(0.003)), 3), source_of(diagonal)
(4.243, 'Euclid, I.47')
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, Protocol

import numpy as np

from shaftopt.mechanics.arrays import Real

_Arguments = ParamSpec("_Arguments")
# Each unit's size, and the SI unit that the size is in.
UNITS = {
    "": (1.0, ""),
    "mm": (1e-3, "m"),
    "µm": (1e-6, "m"),
    "in": (0.0254, "m"),
    "MPa": (1e6, "Pa"),
    "ksi": (6.894757293168e6, "Pa"),
    "deg": (np.pi / 180, "rad"),
}


class Listener(Protocol):
    def citing(self, source: str) -> AbstractContextManager[None]: ...
    def note(self, text: str) -> None: ...
    def named(self, value: Real, symbol: str, si_unit: str) -> Real: ...
    def in_unit(self, value: Real, unit: str) -> Real: ...
    def constant(self, number: float, unit: str) -> Real: ...


LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


def _listener() -> Listener | None:
    """A pickle copies a local function with its globals, and can hold this by its name but not the variable."""
    return LISTENER.get()


def cited(source: str) -> Callable[[Callable[_Arguments, Real]], Callable[_Arguments, Real]]:
    """Gives a function the source that is printed with its equation. Those that it calls are then not cited."""

    def decorate(function: Callable[_Arguments, Real]) -> Callable[_Arguments, Real]:
        @wraps(function)
        def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> Real:
            if (listener := _listener()) is None:
                return function(*arguments, **options)
            with listener.citing(source):
                return function(*arguments, **options)

        vars(call)["source"] = source
        return call

    return decorate


def source_of(function: object) -> str:
    return str(getattr(function, "source", ""))


def note(text: str | Callable[[], str], where: Callable[[], Real] = lambda: True) -> None:
    """Words to print with the equation, such as the row of a table or the reason for a branch.

    What is given as a function is only worked out for a listener.
    """
    if (listener := LISTENER.get()) and where():
        listener.note(text if isinstance(text, str) else text())


def named(value: Real, symbol: str, si_unit: str = "") -> Real:
    """A part of a formula that is worked out on its own. Any subscript follows "_"."""
    return listener.named(value, symbol, si_unit) if (listener := LISTENER.get()) else value


def in_unit(value: Real, unit: str) -> Real:
    """The plain number that an empirical formula takes."""
    return listener.in_unit(value, unit) if (listener := LISTENER.get()) else value / UNITS[unit][0]


def constant(number: float, unit: str = "") -> Real:
    """In SI. It is printed as it is written here, and is never merged with another number."""
    return listener.constant(number, unit) if (listener := LISTENER.get()) else number * UNITS[unit][0]


def lesser(usual: Real, other: Real, why: str = "") -> Real:
    """The minimum, of which only the branch that holds is printed. `why` is noted where that is the other."""
    if LISTENER.get() is None:
        return np.minimum(usual, other)
    note(why, lambda: other < usual)
    return other if other < usual else usual


def greater(usual: Real, other: Real, why: str = "") -> Real:
    """As `lesser`, for the maximum."""
    if LISTENER.get() is None:
        return np.maximum(usual, other)
    note(why, lambda: other > usual)
    return other if other > usual else usual


def row_of(entry: Real, edges: Real, rows: Sequence[str]) -> Real:
    """The number of the row, from 1, that runs over one edge and up to the next. `rows` words each of them.

    >>> int(row_of(2.0, [1, 2, 3], ["over 1 up to 2", "over 2 up to 3"]))
    1
    """
    if LISTENER.get() is None:
        return np.searchsorted(edges, entry)
    number = sum(bool(entry > edge) for edge in edges)
    note(f"The row {rows[number - 1]}." if 0 < number <= len(rows) else "The table has no such row.")
    return number


def interpolated(entry: Real, entries: Sequence[float], values: Sequence[float], unit: str = "") -> Real:
    """On a straight line between two rows of a table. Beyond its ends it keeps the end values.

    >>> float(interpolated(1.5, (1, 2), (10, 20)))
    15.0
    """
    if LISTENER.get() is None:
        return np.interp(entry, entries, values)
    row, unit = max(sum(bool(entry > one - 1e-9) for one in entries) - 1, 0), f" {unit}".rstrip()
    if row == len(entries) - 1 or entry < entries[row] + 1e-9:
        beyond = ", where the table ends" if abs(entry - entries[row]) > 1e-9 else ""
        note(f"The row for {entries[row]:g}{unit}{beyond}.")
        return float(values[row])
    note(f"Between the rows for {entries[row]:g} and {entries[row + 1]:g}{unit}.")
    low, high, start, end = map(constant, (*entries[row : row + 2], *values[row : row + 2]))
    return start + (end - start) * (entry - low) / (high - low)
