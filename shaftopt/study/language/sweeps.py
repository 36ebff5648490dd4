"""Sweeps: every combination of the swept values is a row, and the value written last turns fastest."""

from collections.abc import Iterator, Mapping
from copy import copy
from itertools import count
from math import prod
from typing import Any

from shaftopt.inputs import InputError
from shaftopt.inputs.limits import MAX_STUDY_DEPTH, MAX_SWEEP_ROWS
from shaftopt.study.language.draft import Draft, ShortForm


class SweptTable(dict[str, Any]):
    """A table with sweep = true, which knows its place among those of the study."""

    def __init__(self, order: int) -> None:
        self.order = order


def with_sweeps_numbered(raw: Any, orders: Iterator[int] | None = None, depth: int = 0) -> Any:
    """A copy of a study in which each swept table is a `SweptTable`, since parts are not read as they are written."""
    if not isinstance(raw, Mapping) and type(raw) not in (list, tuple):
        return raw
    if depth > MAX_STUDY_DEPTH:
        raise InputError("study", f"it is nested too deeply: the limit is {MAX_STUDY_DEPTH} levels.")
    orders = orders or count()
    if not isinstance(raw, Mapping):
        return type(raw)(with_sweeps_numbered(one, orders, depth + 1) for one in raw)
    table = SweptTable(next(orders)) if raw.get("sweep") is True else copy(raw) if isinstance(raw, ShortForm) else {}
    table.update({key: with_sweeps_numbered(value, orders, depth + 1) for key, value in raw.items()})
    return table


def lay_out_sweeps(draft: Draft) -> None:
    rows = prod(sweep.size for sweep in draft.sweeps)
    if rows > MAX_SWEEP_ROWS:
        problem = f"the sweep is too large: {rows:,} rows, and the limit is {MAX_SWEEP_ROWS:,}. Take fewer values."
        raise InputError(draft.sweeps[0].place, problem)
    for sweep in sorted(draft.sweeps, key=lambda sweep: -sweep.order):
        sweep.stride = draft.cases
        draft.cases *= sweep.size
