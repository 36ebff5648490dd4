"""The diameters that seats and the steps between them may take, and the bearings that a seat is offered."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.bearings import BEARINGS, RollingBearing
from shaftopt.inputs.quantities import Amount
from shaftopt.inputs.quantities.kinds import INCH, LENGTH
from shaftopt.search.problem import Continuous
from shaftopt.study.driveline.rolling import read_offer
from shaftopt.study.language import NOT_NEGATIVE, POSITIVE, Draft, Rule, Table, declare
from shaftopt.study.language.values import is_formula, is_list, is_question, read_fixed

MM = 1e-3
SAME = 1e-7  # m; lengths as near as this are one
FIT = 5e-6  # m; it admits a metric bore that is typed in inches
_SIZES = ("bore", "outside_diameter", "width", "least_shoulder", "largest_fillet")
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


class Bearings(NamedTuple):
    """A seat with no rated bearing has no rows, and one given by its figures has one."""

    raw: Any  # the field of its support; None where it is not rated
    rows: list[RollingBearing]  # those that fit its seat, where that is pinned
    is_open: bool
    is_swept: bool = False
    offered: tuple[RollingBearing, ...] = ()

    def each(self, figure: str) -> np.ndarray:
        return np.array([row.figures.get(figure, np.nan) for row in self.rows])

    def has(self, figure: str) -> bool:
        return not np.isnan(self.each(figure)).all()

    def bores(self, room: float = np.inf) -> np.ndarray:
        """Of those that are no wider than this."""
        return joined(self.each("bore")[~(self.each("width") > room + FIT)])


UNRATED = Bearings(None, [], False)


def read_bearings(table: Table, layout: Table) -> Bearings:
    """A mount's own `bearing` stands over that of the layout."""
    source = table if "bearing" in table else layout
    raw = source.raw.get("bearing", {"catalog": BEARINGS})
    if isinstance(raw, str) and raw.strip().lower() == "none":
        return UNRATED
    offer = read_offer(Table(table.draft, {"bearing": raw}, source.place, ("bearing",)))
    if offer.rows:
        is_swept = isinstance(raw, Mapping) and raw.get("sweep") is True
        return Bearings(raw, offer.rows, offer.is_choice and not is_swept, is_swept, tuple(offer.rows))
    place = source.at("bearing")
    figures = {size: read_fixed(raw[size], LENGTH, f"{place}.{size}", POSITIVE) for size in _SIZES if size in raw}
    return Bearings(raw, [RollingBearing(str(raw.get("name", offer.family)), offer.family, figures, "")], False)


def seat_sizes(table: Table, bearings: Bearings) -> np.ndarray:
    """The diameters that its seat can take, before any `diameter` of its own."""
    return bearings.bores() if bearings.has("bore") else offered(table.draft, {"catalog": "bearing-bores"}, "")


def with_bore_among(table: Table, bearings: Bearings, sizes: np.ndarray, must_rate: bool) -> Bearings:
    """Those that fit a pinned seat. Where none was asked for and none fits, the seat is not rated."""
    if not bearings.has("bore") or not len(sizes):
        return bearings
    fits = np.abs(bearings.each("bore")[:, None] - sizes).min(axis=1) <= FIT
    if fits.any():
        return bearings._replace(rows=[row for row, kept in zip(bearings.rows, fits, strict=True) if kept])
    bores, shown = bearings.bores(), table.draft.shown
    nearest = " or ".join(shown(one, LENGTH) for one in np.sort(bores[np.argsort(np.abs(bores - sizes[0]))[:2]]))
    if must_rate:
        problem = f"no bearing on offer has the bore of this seat. Give it a diameter of {nearest}, or none; or name a "
        raise InputError(table.at("diameter"), f'{problem}bearing that fits; or write bearing = "none" to rate none.')
    table.draft.note(
        f"Warning: no catalog bearing has the bore of {table.name}, so none is chosen or rated there. The nearest "
        f"bores are {nearest}."
    )
    return UNRATED
