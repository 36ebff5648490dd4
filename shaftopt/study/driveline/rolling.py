"""The fields of a support that name its rolling bearing, and the bearings that they offer."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Quantity, Working
from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.catalogs.bearing_names import DEEP_GROOVE, NOT_RATED, family_of
from shaftopt.inputs.catalogs.bearings import BEARINGS, RollingBearing, find_bearing, load_bearings
from shaftopt.inputs.quantities import parse_quantity
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, MASS, NUMBER
from shaftopt.study.language import Table
from shaftopt.study.language.stock import CATALOG_KEYS, names_in, of_family
from shaftopt.study.language.tables import label
from shaftopt.study.language.values import check_keys, choices_of, is_list, is_question

ROLLING_KEYS = ("bearing", "reliability", "on")
BEARING_MASS = Quantity("bearing_mass", MASS, "m_b", "Mass of bearings", "max")
TOTAL_RATING = Quantity("total_rating", FORCE, "C_sum", "Sum of the dynamic load ratings", "max")
RANK = Working("bearing rank", NUMBER)  # an open bearing's place among those of its bore, the lightest first

_LISTED_KEYS = (*CATALOG_KEYS, "name", "choices")
_INLINE_KEYS = ("dynamic_rating", "static_rating", "bore", "f0")


class Offer(NamedTuple):
    """A bearing that is given by its own figures has no rows."""

    rows: list[RollingBearing]
    named: bool  # each was written out, and none came from a whole catalog
    is_choice: bool
    family: str = ""  # where it has no rows

    @property
    def families(self) -> set[str]:
        return {one.family for one in self.rows} or {self.family}


def may_locate(table: Table) -> bool:
    """Whether a support can take thrust."""
    return "bearing" not in table or DEEP_GROOVE in read_offer(table).families


def read_offer(table: Table) -> Offer:
    raw, place = table.raw["bearing"], table.at("bearing")
    if is_list(raw):
        raise InputError(
            place, "a list is not a bearing. Write { choices = [...] }, with sweep = true to see each one."
        )
    if isinstance(raw, str) and raw.lower().endswith((".csv", ".xlsx")):
        raise InputError(place, f'a file is a list of bearings. Write {{ catalog = "{raw}" }}.')
    raw = raw if isinstance(raw, Mapping) else {"catalog": BEARINGS} if is_question(raw) else {"name": raw}
    if not raw.keys().isdisjoint(_INLINE_KEYS):
        return Offer([], named=True, is_choice=False, family=_inline_family(raw, place))
    check_keys(raw, (*_LISTED_KEYS, *_INLINE_KEYS), place)
    rows: list[RollingBearing] = []
    for name in dict.fromkeys(names_in(raw.get("catalog", BEARINGS), f"{place}.catalog")):
        catalog = load_bearings(name, table.draft.files, f"{place}.catalog")
        rows += catalog.bearings
        for note in catalog.notes:
            table.draft.note(note)
    if "name" in raw:
        check_keys(raw, ("name", "catalog"), place)
        return Offer([_named(table, raw["name"], rows, place)], named=True, is_choice=False)
    if "choices" in raw:
        typed = enumerate(choices_of({key: raw[key] for key in raw if key != "catalog"}, place), 1)
        found = [_named(table, one, rows, f"{place}.choices[{number}]") for number, one in typed]
        return Offer(list(dict.fromkeys(found)), named=True, is_choice=True)
    return Offer(_filtered(rows, raw, place), named=False, is_choice=True)


def _named(table: Table, raw: object, rows: list[RollingBearing], place: str) -> RollingBearing:
    bearing, note = find_bearing(label(int(raw) if isinstance(raw, np.integer) else raw, place), rows, place)
    if note:
        table.draft.note(note)
    return bearing


def _filtered(rows: list[RollingBearing], raw: Mapping[str, Any], place: str) -> list[RollingBearing]:
    low = parse_quantity(raw["min"], LENGTH, f"{place}.min") if "min" in raw else 0
    high = parse_quantity(raw["max"], LENGTH, f"{place}.max") if "max" in raw else np.inf
    rows = [one for one in of_family(rows, raw, place) if low * (1 - 1e-9) <= one.figures["bore"] <= high * (1 + 1e-9)]
    if not rows:
        raise InputError(place, "no bearing has a bore between min and max. Widen them.")
    return rows


def _inline_family(raw: Mapping[str, Any], place: str) -> str:
    stated, name = (label(raw[key], f"{place}.{key}") if key in raw else "" for key in ("family", "name"))
    family = family_of(stated, name, f"{place}.family")
    if family == NOT_RATED:
        problem = f"{quoted(stated or name)} is not rated: its contact angle turns radial load into thrust."
        raise InputError(place, f"{problem} Leave out bearing, and take bearing_force to its maker's method.")
    return family
