"""The diameters that seats and the steps between them may take."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities import Amount
from shaftopt.inputs.quantities.kinds import INCH, LENGTH
from shaftopt.search.problem import Continuous
from shaftopt.study.language import NOT_NEGATIVE, POSITIVE, Draft, Rule, Table, declare
from shaftopt.study.language.values import is_formula, is_list, is_question

MM = 1e-3
SAME = 1e-7  # m; lengths as near as this are one
_SERIES = {"metric": "shaft-ends", "inch": "inch-bar"}
_THINNEST = 6 * MM  # of a catalog, some of which go down to a wire
_METRIC_STEPS = MM * np.r_[4:100:1, 100:200:2, 200:400:5, 400:801:10]
_INCH_STEPS = INCH * np.r_[0.25:4:0.0625, 4:8:0.125, 8:16.1:0.25]


class Series(NamedTuple):
    sizes: np.ndarray
    words: str  # for the notes


class Sizes(NamedTuple):
    seats: Series
    steps: Series
    inch: bool  # fillets, keys and lengths follow the seats


def read_sizes(layout: Table, units: str) -> Sizes:
    """`units` are the study's own, since the flag is for display alone."""
    seats = _series(layout, "seats", "inch" if units == "US" else "metric")
    inch = bool(np.all(np.abs(64 * seats.sizes / INCH - np.round(64 * seats.sizes / INCH)) < 1e-6))
    if "steps" in layout:
        return Sizes(seats, _series(layout, "steps", ""), inch)
    words = "sixteenths of an inch (coarser above 4 in)" if inch else "whole millimetres (coarser above 100 mm)"
    return Sizes(seats, Series(_INCH_STEPS if inch else _METRIC_STEPS, words), inch)


def _series(layout: Table, field: str, default: str) -> Series:
    raw, place = layout.raw.get(field, default), layout.at(field)
    if isinstance(raw, str):
        raw = {"catalog": _SERIES.get(raw.strip().lower(), raw)}
    raw = {"choices": raw} if is_list(raw) else raw
    if not isinstance(raw, Mapping) or "sweep" in raw or raw.keys().isdisjoint(("catalog", "choices", "step")):
        raise InputError(place, 'give "metric", "inch", a catalog of sizes, a list, or min, max and step.')
    named, sizes = raw.get("catalog"), offered(layout.draft, raw, place)
    sizes = sizes[sizes >= min(_THINNEST, sizes[-1]) - SAME] if named and "min" not in raw else sizes
    return Series(sizes, f"sizes of {named}" if isinstance(named, str) else "sizes given")


def offered(draft: Draft, raw: Any, place: str, within: Any = (), rule: Rule = POSITIVE) -> np.ndarray:
    """Every length that a value can take, in order. A range takes those `within` it, and a formula has none."""
    if is_formula(raw):
        return np.empty(0)
    own = Draft(draft.files, draft.units)
    once = {key: raw[key] for key in raw if key != "sweep" or is_range(raw)} if isinstance(raw, Mapping) else raw
    key = declare(own, Working("size", LENGTH).of(), once, place, rule)
    if own.slips:
        raise own.slips[0]
    draft.notes += own.notes
    point = {}
    for name, variable in own.variables.items():
        if isinstance(variable, Continuous):
            sizes = within[(within >= (variable.low or 0) - SAME) & (within <= (variable.high or np.inf) + SAME)]
            if not len(sizes):
                raise InputError(place, "no standard size lies between min and max. Widen them, or give a step.")
            return sizes
        point[name] = np.arange(variable.size)
    return joined(own.model.bind(point)(key))


def bores_offered(layout: Table, sizes: Sizes) -> np.ndarray:
    raw = layout.raw.get("bore", Amount(0, LENGTH, "0 mm"))
    return offered(layout.draft, raw, layout.at("bore"), np.append(0, sizes.seats.sizes), NOT_NEGATIVE)


def is_range(raw: Any) -> bool:
    """Whether it is left to a standard series."""
    return is_question(raw) or (isinstance(raw, Mapping) and raw.keys().isdisjoint(("catalog", "choices", "step")))


def joined(*sizes: Any) -> np.ndarray:
    return np.unique(np.round(np.concatenate([np.ravel(own) for own in sizes]), 10))


def as_choices(sizes: np.ndarray) -> dict[str, Any]:
    return {"choices": [Amount(size, LENGTH, f"{size / MM:g} mm") for size in sizes.tolist()]}
