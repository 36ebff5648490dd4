"""The limits of a layout: its own, and those that hold where it is silent."""

from collections.abc import Mapping
from typing import Any

from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import LIFE
from shaftopt.study.language import POSITIVE
from shaftopt.study.language.limits import flattened
from shaftopt.study.language.tables import tables_in
from shaftopt.study.language.values import read_fixed
from shaftopt.tasks.layout.loads import Carried, has_speed
from shaftopt.tasks.layout.mounts import Layout

_SLOPES = {"bearing": "0.001 rad", "gear": "0.0005 rad"}  # Shigley, table 7-2
_USUAL_LIFE = "20000 h"


def own_limits(layout: Layout) -> dict[str, Any]:
    raw = layout.top.raw.get("limits", {})
    if not isinstance(raw, Mapping):
        raise InputError("limits", "write [limits], and under it one name = limit on each line.")
    return dict(flattened(raw, ""))


def read_limits(layout: Layout, carried: Carried) -> tuple[dict[str, Any], dict[str, str]]:
    """By name; and for those that come from a field, the place of that field."""
    limits = own_limits(layout)
    places = _add_lives(layout, carried, limits)
    for kind, slope in _SLOPES.items():
        names = [one.name for one in layout.mounts if one.kind == kind and f"{one.name}.slope" not in limits]
        if names and not (kind == "bearing" and "slope" in limits):
            limits |= {f"{name}.slope": slope for name in names}
            own = f'"{names[0]}.slope"' + (", or on slope for every bearing," if kind == "bearing" else "")
            layout.draft.note(f"Slope is limited to {slope} at {listed(names)}. A limit on {own} replaces that.")
    return limits, places


def _add_lives(layout: Layout, carried: Carried, limits: dict[str, Any]) -> dict[str, str]:
    rated, places = [one for one in layout.mounts if one.bearings.rows], {}
    tables = [table for table in (layout.table, *(one.table for one in rated)) if "bearing_life" in table]
    if not rated:
        layout.table.refuse(["bearing_life", "reliability"], "needs a rated bearing. Name one, or remove it.")
    if not has_speed(layout, carried):
        for table in tables:
            table.refuse(["bearing_life"], 'needs the speed of the shaft. Add speed = "… rpm" under [layout].')
        layout.draft.note("Warning: the shaft has no speed, so no bearing's life and no whirl is checked.")
        return {}
    if tables == [layout.table]:
        given = {"bearing_life": layout.table}
    else:
        given = {f"{one.name}.bearing_life": one.table if one.table in tables else layout.table for one in rated}
    for name, table in given.items():
        if table in tables and name in limits:
            raise InputError(table.at("bearing_life"), "bearing_life is under [limits] too. Keep one.")
        if table in tables:
            limits[name], places[f"limits.{name}"] = table.raw["bearing_life"], table.at("bearing_life")
    sought = repr(layout.top.raw.get("goal"))
    names = [one.name for one in rated if one.bearings.is_open and f"{one.name}.bearing_life" not in limits]
    names = [name for name in names if f"'{name}.bearing_life'" not in sought]
    if names and "bearing_life" not in limits and "'bearing_life'" not in sought:
        life, why = _default_life(layout)
        limits |= {f"{name}.bearing_life": life for name in names}
        layout.draft.note(f"No bearing_life is given, so {listed(names)} must last {life}, {why}.")
    return places


def _default_life(layout: Layout) -> tuple[str, str]:
    try:
        times = [read_fixed(block.get("time"), LIFE, "", POSITIVE) for block in tables_in(layout.top.raw, "duty")]
    except InputError:  # the blocks are counted in cycles, or vary
        times = []
    return (
        (f"{sum(times) / 3600:.12g} h", "the time of the duty")
        if times
        else (_USUAL_LIFE, "as in a daily shift for ten years")
    )
