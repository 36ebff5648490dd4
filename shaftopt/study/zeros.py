"""Limits of zero. Nothing can be judged as a share of zero, so they are judged against the terms that cancel."""

from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.search.problem import CASE, Array
from shaftopt.study.draft import Check, Draft
from shaftopt.study.formulas import Expression

_WHOLE = {kinds.TORQUE: "torque", kinds.ANGLE: "twist"}  # the size of a signed result is that of the study's largest
_ROUNDING = 1e-13
_SIGNED = ("torque", "reaction", "twist", "rotation")


def add_datums(draft: Draft) -> None:
    draft.checks = [replace(one, datum=_datum_for(draft, one.name, one.bound)) for one in draft.checks]


def _datum_for(draft: Draft, name: str, bound: str) -> str:
    """The key of what to add to a value and to its bound where that is zero; "" if it never is."""
    model = draft.model
    if name not in draft.formulas and not _whole(draft, name):
        return ""
    if not model.depends(bound) <= {CASE} or np.all(model.bind({CASE: np.arange(draft.cases)})(bound) != 0):
        return ""
    return model.add(f"{bound}:datum", model.nodes[name].kind, _datum, bound, _add_size(draft, name))


def shifted(draft: Draft, check: Check) -> tuple[str, str]:
    """The keys of a limit's value and bound, each with its datum added."""
    if not check.datum:
        return check.key, check.bound
    model, kind = draft.model, draft.model.nodes[check.key].kind
    value, bound = f"{check.bound}:shifted value", f"{check.bound}:shifted"
    if value not in model.nodes:
        if check.sense == "equal" and check.key != check.name:
            # A magnitude only touches zero, where its signed value crosses it.
            model.add(value, kind, _signed_at_zero, check.name, check.datum, check.bound)
        else:
            model.add(value, kind, np.add, check.key, check.datum)
        model.add(bound, kind, np.add, check.bound, check.datum)
    return value, bound


def eased(draft: Draft, check: Check) -> str:
    """The key of a bound of zero with room for rounding, for a discrete search that takes the value apart."""
    datum = float(draft.model.bind(dict.fromkeys((CASE, *draft.variables), np.intp(0)))(check.datum))
    return draft.model.number(_ROUNDING * datum * (1 if check.sense == "max" else -1))


def _whole(draft: Draft, name: str) -> str:
    node = draft.model.nodes[name]
    whole = _WHOLE.get(node.kind, "") if node.role == "result" and name.rpartition(".")[2] in _SIGNED else ""
    return whole if draft.model.has(whole) else ""


def _add_size(draft: Draft, name: str) -> str:
    model = draft.model

    def size_of(key: str) -> str:
        return f"{key}:uncancelled" if key in draft.formulas else _whole(draft, key) or model.magnitude(key)

    for key in model.in_order([name], lambda key: key not in draft.formulas or size_of(key) in model.nodes):
        node = model.nodes[key]
        model.add(
            size_of(key), node.kind, partial(_size, draft.formulas[key]), *node.inputs, *map(size_of, node.inputs)
        )
    return size_of(name)


def _size(expression: Expression, *values_then_sizes: Array) -> Array:
    names = expression.names()
    values = dict(zip(names, values_then_sizes, strict=False))
    return expression.size(values, dict(zip(names, values_then_sizes[len(names) :], strict=True)))


def _datum(bound: Array, size: Array) -> Array:
    """Twice the size keeps the sum above zero."""
    return np.where((bound == 0) & np.isfinite(size), 2 * size, 0.0)


def _signed_at_zero(value: Array, datum: Array, bound: Array) -> Array:
    return np.where(bound == 0, value + datum, np.abs(value))
