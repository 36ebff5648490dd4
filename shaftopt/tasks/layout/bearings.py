"""What a mount of the kind "bearing" offers."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.bearings import BEARINGS, RollingBearing
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.study.driveline.rolling import read_offer
from shaftopt.study.language import POSITIVE, Table
from shaftopt.study.language.values import read_fixed
from shaftopt.tasks.layout.sizes import joined, offered

FIT = 5e-6  # m; it admits a metric bore that is typed in inches
_SIZES = ("bore", "outside_diameter", "width", "least_shoulder", "largest_fillet")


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
