"""The forms that a value can take: fixed, open, a range, a grid, choices, a catalog, a sweep or a formula."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Key, Node, Role, UserValue
from shaftopt.graph.formulas import parse_formula
from shaftopt.graph.model import ROW
from shaftopt.inputs import InputError, quoted, suggestion, true_or_false
from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.limits import MAX_GRID_VALUES
from shaftopt.inputs.quantities import Amount, Kind, as_text, kinds, parse_quantity
from shaftopt.search.problem import Continuous, Discrete
from shaftopt.study.language.draft import Draft, Offers, Sweep
from shaftopt.study.language.former import former_sizes
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.language.stock import CATALOG_KEYS, are_items, by_size, stock_bars
from shaftopt.study.language.sweeps import SweptTable

FORM_KEYS = ("min", "max", "step", "choices", "sweep", "catalog", "family")
_LARGEST = 1e30  # beyond this, or below its inverse, fourth powers and their products leave the floats
_MOST_COUNT = 500  # of teeth or bolts, where no max is given
_TYPICAL = {  # where the search for a value with no range starts, in SI
    kinds.LENGTH: 0.05,
    kinds.AREA: 1e-3,
    kinds.TORQUE: 300,
    kinds.FORCE: 1e3,
    kinds.POWER: 3e4,
    kinds.SPEED: 100,
    kinds.STRESS: 2e8,
    kinds.MODULUS: 8e10,
    kinds.DENSITY: 5e3,
    kinds.ANGLE: 0.05,
    kinds.TORQUE_PER_LENGTH: 100,
}


class Rule(NamedTuple):
    """The values that make sense for a field."""

    words: str
    low: float = -np.inf
    high: float = np.inf
    whole: bool = False


ANY = Rule("a number")
POSITIVE = Rule("above zero", 1e-300)
NOT_NEGATIVE = Rule("zero or more", 0)
COUNT = Rule("a whole number, 1 or more", 1, whole=True)
FRACTION = Rule("above 0 and at most 1", 1e-300, 1)


@dataclass(frozen=True)
class PerCase:
    """Amounts that have been checked already, one for each row of a spec sheet."""

    amounts: Sequence[Amount]


@dataclass(frozen=True)
class Computed:
    """A value that a task gives as a function of others, where a formula cannot say it, as from a table of sizes."""

    function: Callable[..., Any]
    inputs: tuple[Key, ...]


class AnglelessSpeed(Amount):
    """A speed that was read from a pint value with no angle in its unit."""


def is_angleless(raw: Any) -> bool:
    """pint counts a radian as 1, so its Hz may be radians a second where we read revolutions."""
    if isinstance(raw, PerCase):
        return is_angleless(raw.amounts[0])
    if hasattr(raw, "to_root_units"):
        return dict((1.0 * raw.units).to_root_units().unit_items()) == {"second": -1}
    if isinstance(raw, Mapping) or type(raw) in (list, tuple):
        return any(map(is_angleless, raw.values() if isinstance(raw, Mapping) else raw))
    return isinstance(raw, AnglelessSpeed)


def is_formula(raw: object) -> bool:
    return isinstance(raw, str) and raw.lstrip().startswith("=")


def is_question(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip() == "?"


def is_list(raw: object) -> bool:
    """From Python, an array of numbers or of quantities serves as a list."""
    return not isinstance(raw, Amount) and (isinstance(raw, list | tuple | range) or getattr(raw, "ndim", 0) > 0)


def check_keys(raw: Mapping[str, Any], known: Sequence[str], place: str) -> None:
    for key in raw:
        if key not in known:
            where = f"{place}.{key}" if place else str(key)
            raise InputError(quoted(where, 100).strip('"'), f"unknown key {quoted(key)}. {suggestion(str(key), known)}")


def typed_text(raw: Any) -> str:
    """A value as it would be written in a study, for showing."""
    if isinstance(raw, Mapping):
        return "{ " + ", ".join(f"{key} = {typed_text(value)}" for key, value in raw.items()) + " }"
    if is_list(raw):
        return "[" + ", ".join([*map(typed_text, raw[:12]), *(["…"] if len(raw) > 12 else [])]) + "]"
    return str(raw).lower() if isinstance(raw, bool) else as_text(raw)


def declare(draft: Draft, key: Key, raw: object, place: str, rule: Rule = POSITIVE) -> Key:
    """Gives the model this value, in whichever form it was written. After a slip it is left open, to read on."""
    try:
        _declare(draft, key, raw, place, rule)
    except InputError as slip:
        if key in draft.model:
            raise
        draft.slips.append(slip)
        draft.model.put(open_range(draft, key, None, None))
    if key.quantity.kind == kinds.SPEED and is_angleless(raw):
        draft.angleless_speeds.append(key)
    return key


def _declare(draft: Draft, key: Key, raw: object, place: str, rule: Rule) -> Key:
    if isinstance(raw, PerCase):
        draft.cases = len(raw.amounts)
        values = np.array([amount.value for amount in raw.amounts])
        return draft.model.put(Node(key, values.__getitem__, (ROW,), "swept", place))
    if isinstance(raw, Computed):
        return draft.model.put(Node(key, raw.function, raw.inputs, "input", place))
    if is_formula(raw):
        return declare_formula(draft, key, str(raw), place, rule)
    if is_question(raw):
        node = _continuous(draft, key, {}, place, rule)
    elif isinstance(raw, Mapping):
        check_keys(raw, FORM_KEYS, place)
        if set(raw) <= {"sweep"} and not raw.get("sweep"):
            raise InputError(place, 'the table gives no value. Give one, or min and max, or leave it open with "?".')
        read = _discrete if raw.keys() & {"step", "choices", "catalog"} else _continuous
        node = read(draft, key, raw, place, rule)
    elif is_list(raw):
        raise InputError(place, "a list is not a value. Write { choices = [...] }, with sweep = true to see each one.")
    else:
        value = np.float64(read_fixed(raw, key.quantity.kind, place, rule))
        node = Node(key, lambda: value, role="input")
    node.place, node.typed = place, typed_text(raw)
    return draft.model.put(node)


def declare_formula(draft: Draft, key: Key, text: str, place: str, rule: Rule = ANY) -> Key:
    """Its inputs are only names until `check_formulas` finds their keys."""
    expression = parse_formula(text, place)
    names = expression.names()

    def formula(*values: Any) -> Any:
        return expression.evaluate(dict(zip(names, values, strict=True)))

    inputs = tuple(UserValue(name, kinds.NUMBER).of() for name in names)
    draft.model.put(Node(key, formula, inputs, "input", place, text.strip()))
    draft.formulas[key] = expression
    problem = f"the formula must give a value that is {rule.words}."
    if np.isfinite(rule.low):
        draft.require(key, "min", rule.low, place, problem)
    if np.isfinite(rule.high):
        draft.require(key, "max", rule.high, place, problem)
    return key


def read_fixed(raw: object, kind: Kind, place: str, rule: Rule) -> float:
    if is_formula(raw) or is_question(raw):
        raise InputError(place, f"{quoted(raw)} cannot stand here. Give a fixed {kind.name}, or use [limits].")
    value = parse_quantity(raw, kind, place)
    if not rule.low <= value <= rule.high or (rule.whole and value != round(value)):
        raise InputError(place, f"{quoted(as_text(raw))} must be {rule.words}.")
    if value and not 1 / _LARGEST < abs(value) < _LARGEST:
        raise InputError(place, f"{quoted(as_text(raw))} is beyond any real {kind.name}. Check its exponent and unit.")
    return value


def choose(draft: Draft, key: Key, size: int, raw: Mapping[str, Any], place: str, ordered: bool) -> tuple[Key, Role]:
    """The key of an index below `size`, which is either optimised or swept; and which of the two it is."""
    index = key.derived("choice", kinds.NUMBER)
    if true_or_false(raw.get("sweep", False), f"{place}.sweep"):
        assert isinstance(raw, SweptTable)
        sweep = Sweep(size, raw.order, place)
        draft.sweeps.append(sweep)
        return draft.model.put(Node(index, lambda row: row // sweep.stride % size, (ROW,), place=place)), "swept"
    if "name" in raw and size == 1:
        return draft.model.put(Node(index, int, place=place)), "input"
    draft.variables[index] = Discrete(index, size, ordered)
    return draft.model.put(Node(index, None, place=place)), "open"


def choose_stock(
    draft: Draft, key: Key, rows: list[tuple[Stock, ...]], raw: Mapping[str, Any], place: str
) -> tuple[Key, Role]:
    """As `choose`, among sizes of a catalog."""
    index, role = choose(draft, key, len(rows), raw, place, ordered=True)
    draft.offers[key], draft.former_options[index] = Offers(index, role, place, rows), former_sizes(rows)
    return index, role


def open_range(draft: Draft, key: Key, low: float | None, high: float | None) -> Node:
    if low is not None and low == high:
        return Node(key, lambda: np.float64(low), role="open")
    draft.variables[key] = Continuous(key, low, high, _TYPICAL.get(key.quantity.kind, 1.0))
    return Node(key, None, role="open")


def _ends(raw: Mapping[str, Any], kind: Kind, place: str, rule: Rule) -> tuple[float | None, float | None]:
    low, high = (read_fixed(raw[end], kind, f"{place}.{end}", rule) if end in raw else None for end in ("min", "max"))
    if low is not None and high is not None and low > high:
        raise InputError(place, f"min {quoted(as_text(raw['min']))} is above max {quoted(as_text(raw['max']))}.")
    return low, high


def _continuous(draft: Draft, key: Key, raw: Mapping[str, Any], place: str, rule: Rule) -> Node:
    if raw.get("sweep") or "family" in raw:
        needs = "a sweep needs a step, choices or a catalog." if raw.get("sweep") else "family filters a catalog."
        raise InputError(place, needs)
    if rule.whole:
        if "max" not in raw:
            text = f"Warning: {key} is at {_MOST_COUNT}, the most that an open count takes. Give it a max."
            draft.remark(lambda count: count == _MOST_COUNT, key, text=text)
        return _discrete(draft, key, {"min": int(rule.low), "max": _MOST_COUNT, **raw, "step": 1}, place, rule)
    low, high = _ends(raw, key.quantity.kind, place, rule._replace(low=0) if 0 < rule.low < 1e-200 else rule)
    if low == 0 and rule.low > 0:
        low = None
    if low is None and high is not None and high <= 0:
        raise InputError(place, "a range with no min, or from zero, is positive. Give both min and max.")
    return open_range(draft, key, low, rule.high if high is None and np.isfinite(rule.high) else high)


def _discrete(draft: Draft, key: Key, raw: Mapping[str, Any], place: str, rule: Rule) -> Node:
    kind = key.quantity.kind
    if "choices" in raw:
        listed = enumerate(choices_of(raw, place), 1)
        values = np.array([read_fixed(one, kind, f"{place}.choices[{number}]", rule) for number, one in listed])
    elif "catalog" in raw:
        check_keys(raw, CATALOG_KEYS, place)
        if kind != kinds.LENGTH:
            raise InputError(place, f"a catalog holds sizes or materials, not a {kind.name}. Use choices.")
        return _from_catalog(draft, key, raw, place)
    else:
        values = _grid(draft, raw, kind, place, rule)
    if draft.relaxed and kind == kinds.LENGTH and not raw.get("sweep"):
        return open_range(draft, key, float(values.min()), float(values.max()))
    index, role = choose(draft, key, len(values), raw, place, ordered=bool(np.all(np.diff(values) > 0)))
    return Node(key, values.__getitem__, (index,), role)


def _from_catalog(draft: Draft, key: Key, raw: Mapping[str, Any], place: str) -> Node:
    stock = stock_bars(draft, raw, place)
    as_items = key.quantity == DIAMETER and are_items(stock)
    rows = by_size(stock, as_items)
    values = np.array([one[0].diameter for one in rows])
    if draft.relaxed and not raw.get("sweep") and not as_items:
        return open_range(draft, key, float(values.min()), float(values.max()))
    index, role = choose_stock(draft, key, rows, raw, place)
    return Node(key, values.__getitem__, (index,), role)


def choices_of(raw: Mapping[str, Any], place: str) -> list[Any]:
    for key in raw:
        if key not in ("choices", "sweep"):
            raise InputError(f"{place}.{key}", f"{key} does not go with choices. Remove one of them.")
    if not is_list(raw["choices"]) or not len(raw["choices"]):
        raise InputError(f"{place}.choices", "give a list of at least one value, in square brackets.")
    return list(raw["choices"])


def _grid(draft: Draft, raw: Mapping[str, Any], kind: Kind, place: str, rule: Rule) -> np.ndarray:
    check_keys(raw, ("min", "max", "step", "sweep"), place)
    # A search passes over a size of zero, as it does any impossible design.
    skips_zero = rule == POSITIVE and not raw.get("sweep")
    low, high = _ends(raw, kind, place, NOT_NEGATIVE if skips_zero else rule)
    if low is None or high is None:
        raise InputError(place, "a grid needs min and max as well as step.")
    read_fixed(raw["max"], kind, f"{place}.max", rule)
    step = read_fixed(raw["step"], kind, f"{place}.step", COUNT if rule.whole else POSITIVE)
    steps = (high - low) / step
    if steps >= MAX_GRID_VALUES:
        problem = f"the grid is too large: {steps:.3g} values, and the limit is {MAX_GRID_VALUES:,}. Widen the step."
        raise InputError(place, problem)
    whole_steps = int(steps + 1e-6)
    values = low + step * np.arange(whole_steps + 1)
    if steps - whole_steps > 1e-6:
        draft.note(f"{place}: the step does not divide the range, so the last step, to max, is shorter.")
        values = np.append(values, high)
    # Without rounding, 0.02 + 5 × 0.002 would not be the 0.03 that the user means.
    values = np.round(values, 13 - int(np.floor(np.log10(max(abs(low), abs(high), step)))))
    values[0], values[-1] = low, high
    return values[values > 0] if skips_zero else values
