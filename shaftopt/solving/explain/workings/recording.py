"""Hears what a formula says of itself while it is traced: its source, its notes and its named parts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph.tracing import Expr, as_expr, symbol
from shaftopt.inputs.quantities import Kind, kinds
from shaftopt.mechanics.notation import LISTENER, UNITS

OPAQUE = object()  # what a function gives that does more than arithmetic
_KINDS = {kind.si_unit: kind for kind in (kinds.NUMBER, kinds.LENGTH, kinds.AREA, kinds.STRESS, kinds.ANGLE)}


class Local(NamedTuple):
    """A symbol of one step that is no value of the model: a named part, a constant, or a value in a set unit."""

    written: str
    kind: Kind
    value: float
    equation: Expr | None = None  # of a part; or the value that is taken in `unit`
    unit: str = ""

    @property
    def is_part(self) -> bool:
        return self.equation is not None and not self.unit


class Recording:
    """One call of a function. `locals` is shared among all, so that like parts are one."""

    def __init__(self, locals_: dict[str, Local]) -> None:
        self.locals = locals_
        self.result: Any = OPAQUE
        self.sources: dict[str, None] = {}
        self.notes: dict[str, None] = {}
        self._depth = 0

    def run(self, function: Callable[..., Any], operands: Sequence[Any]) -> None:
        token = LISTENER.set(self)
        try:
            with np.errstate(all="ignore"):
                self.result = function(*operands)
        except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError):
            self.notes.clear()
        finally:
            LISTENER.reset(token)
        while isinstance(self.result, Expr) and (only := self.locals.get(self.result.key)) and only.is_part:
            self.result = only.equation

    @contextmanager
    def citing(self, source: str) -> Iterator[None]:
        if not self._depth:
            self.sources[source] = None
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def note(self, text: str) -> None:
        if text:
            self.notes[text] = None

    def named(self, value: Any, symbol: str, si_unit: str) -> Expr:
        equation = as_expr(value)
        if equation.key or not equation.value:
            return equation if equation.key else as_expr(0)
        return self._local(Local(symbol, _KINDS[si_unit], float(equation.value), equation))

    def in_unit(self, value: Any, unit: str) -> Any:
        if not isinstance(value, Expr) or not value.key:
            return value / UNITS[unit][0]
        return self._local(Local("", kinds.NUMBER, float(value.value) / UNITS[unit][0], value, unit))

    def constant(self, number: float, unit: str) -> Expr:
        size, si_unit = UNITS[unit]
        return self._local(Local(f"{number:.10g} {unit}".strip(), _KINDS[si_unit], number * size))

    def _local(self, local: Local) -> Expr:
        key = f":local {local.written} {local.unit} {local.equation!r}"
        self.locals[key] = local
        return symbol(key, local.value)


def spread(equation: Expr, locals_: dict[str, Local]) -> list[str]:
    """Its keys, each after those of its own equation if it has one."""
    found: list[str] = []
    for key in equation.keys():  # noqa: SIM118
        inner = locals_[key].equation if key in locals_ else None
        found += [*(spread(inner, locals_) if inner is not None else ()), key]
    return list(dict.fromkeys(found))
