"""Reads a layout: its mounts in order along the shaft, and what holds for them all."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from shaftopt.inputs import InputError, listed, quoted, suggestion
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.study.language import ANY, POSITIVE, Draft, Rule, Table
from shaftopt.study.language.values import is_formula, is_question, read_fixed
from shaftopt.study.loads.sources import LOAD_KEYS
from shaftopt.study.reading import KEYS, unit_system
from shaftopt.tasks.layout.sizes import (
    UNRATED,
    Bearings,
    Sizes,
    bores_offered,
    is_range,
    offered,
    read_bearings,
    read_sizes,
    seat_sizes,
    with_bore_among,
)

KINDS = ("bearing", "gear", "pulley", "sprocket", "coupling", "disk")
LOAD_FIELDS = tuple(key for key in LOAD_KEYS if key not in ("name", "at", "from", "on"))
DISK_FIELDS = ("mass", "inertia", "outside_diameter", "thickness", "bore", "material")
SUPPORT_FIELDS = ("stiffness", "clamped", "tilt_stiffness", "reliability")
KEY_FIELDS = ("key_yield_strength", "standard")
_OF_BEARINGS = ("bearing", "bearing_life", *SUPPORT_FIELDS)
_OWN = ("name", "kind", "position", "width", "diameter")
MOUNT_FIELDS = tuple(dict.fromkeys((*_OWN, *LOAD_FIELDS, *DISK_FIELDS, *_OF_BEARINGS, *KEY_FIELDS, "at")))
LAYOUT_FIELDS = (
    *("speed", "bearing_life", "reliability", "bearing", "seats", "steps", "bore"),
    *("service_factor", "key_yield_strength", "self_weight"),
)
_PARTS = ("shaft", "plate", "coupling", "gear", "load", "spring", "fasteners", "bearings", "support", "disk", "notch")
PASSED_ON = tuple(key for key in KEYS if key not in _PARTS)
_MOST_MOUNTS = 20


@dataclass
class Mount:
    table: Table
    kind: str
    position: float
    width: float | None  # None where it is left to the design
    bearings: Bearings
    sizes: np.ndarray  # that its seat can take; none where that is a formula

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def seat(self) -> str:
        return f"{self.name}_seat"

    @property
    def is_bearing(self) -> bool:
        return self.kind == "bearing"

    @property
    def is_pinned(self) -> bool:
        """Its `diameter` goes into the study as it was typed."""
        return not is_range(self.table.raw.get("diameter", "?"))


@dataclass
class Layout:
    top: Table
    table: Table
    mounts: list[Mount]
    sizes: Sizes
    bores: np.ndarray

    @property
    def draft(self) -> Draft:
        return self.top.draft

    def shown(self, length: float) -> str:
        unit = LENGTH.shown_in(self.draft.units)
        return f"{round(length / unit.factor, 4) + 0:g} {unit.label}"


def read_layout(draft: Draft, raw: Mapping[str, Any], units: str | None) -> Layout:
    for key in (key for key in _PARTS if key in raw):
        cure = "Give it as a [[mount]]; or solve the layout with --study FILE, and add it to that study."
        raise InputError(key, f"a layout has only mounts, and finds its own shaft. {cure}")
    for key in (key for key in LAYOUT_FIELDS if key in raw and key not in KEYS):
        raise InputError(key, "in a layout this goes under [layout]. Move it there.")
    top = Table(draft, raw, "", (*PASSED_ON, "layout", "mount"))
    own_units = unit_system(top.raw.get("units", "SI"))
    draft.units = unit_system(units or own_units)
    table = Table(draft, top.raw.get("layout", {}), "layout", LAYOUT_FIELDS)
    tables, sizes, mounts = top.each("mount", MOUNT_FIELDS), read_sizes(table, own_units), []
    if len(tables) > _MOST_MOUNTS:
        raise InputError("mount", f"{len(tables)} mounts are too many: the limit is {_MOST_MOUNTS}.")
    _name(tables)
    for one in tables:
        try:
            mounts.append(_read_mount(one, table, sizes))
        except InputError as slip:
            draft.slips.append(slip)
    if "material" not in top:
        problem = (
            'the shaft has no material. Write material = "42CrMo4" above every [table], or "?" to have one chosen.'
        )
        draft.slips.append(InputError("material", problem))
    mounts.sort(key=lambda mount: mount.position)
    layout = Layout(top, table, mounts, sizes, bores_offered(table, sizes))
    if not draft.slips:
        _need_bearings(layout)
    return layout


def _name(tables: list[Table]) -> None:
    """By default after its kind. Steps and stations are named after the mounts, so those names are taken too."""
    kinds = [_kind(table) for table in tables]
    for index, (table, kind) in enumerate(zip(tables, kinds, strict=True)):
        table.name = table.label("name", kind if kinds.count(kind) == 1 else f"{kind}{kinds[: index + 1].count(kind)}")
    names = [table.name for table in tables]
    stems = "|".join(map(re.escape, names))
    for index, table in enumerate(tables):
        if table.name in names[:index]:
            raise InputError(table.at("name"), f"two mounts are called {quoted(table.name)}. Give each its own name.")
        if re.fullmatch(rf"({stems})_(seat|start|end|disk|(start|end)_fillet|to_({stems}))", table.name):
            raise InputError(table.at("name"), f"{quoted(table.name)} will name a part of the shaft. Choose another.")


def _kind(table: Table) -> str:
    if "kind" not in table:
        raise InputError(table.at("kind"), f"say what the mount is. {suggestion('', KINDS)}")
    return "disk" if str(table.raw["kind"]).strip().lower() == "disc" else table.option("kind", KINDS, "")


def _read_mount(table: Table, layout: Table, sizes: Sizes) -> Mount:
    kind = _kind(table)
    table.refuse(["at"], "is called position in a mount: the middle of its seat. Rename it.")
    position = _fixed(table, "position", ANY)
    if kind == "disk":
        _read_disk_size(table)
    width = _fixed(table, "width", POSITIVE) if "width" in table else None
    series, bearings = sizes.seats.sizes, UNRATED
    if kind == "bearing":
        table.refuse(KEY_FIELDS, "is for a keyed hub, and a bearing has no key. Remove it.")
        bearings = read_bearings(table, layout)
        series = seat_sizes(table, bearings)
    else:
        table.refuse(_OF_BEARINGS, f"is for a bearing, and {table.name} is a {kind}. Remove it.")
    if "diameter" in table:
        series = offered(table.draft, table.raw["diameter"], table.at("diameter"), series)
        asked = any(key in one for key in ("bearing", "bearing_life", "reliability") for one in (table, layout))
        bearings = with_bore_among(table, bearings, series, asked)
    if bearings is UNRATED:
        table.refuse(("bearing_life", "reliability"), "needs a rated bearing. Name one, or remove it.")
    return Mount(table, kind, position, width, bearings, series)


def _read_disk_size(table: Table) -> None:
    """A disk's `diameter` pins its seat, unless nothing else gives the disk's size."""
    raw = dict(table.raw)
    if {"diameter", "thickness"} <= raw.keys() and raw.keys().isdisjoint(("outside_diameter", "mass", "inertia")):
        raw["outside_diameter"] = raw.pop("diameter")
        table.draft.note(
            f"{table.name} has a thickness and no outside_diameter, so its diameter is taken as that of the disk, and "
            "does not pin its seat."
        )
    if "width" not in raw and "thickness" in raw and not _varies(raw["thickness"]):
        _fixed(table, "thickness", POSITIVE)
        raw["width"] = raw["thickness"]
    table.raw = raw


def _varies(raw: object) -> bool:
    return isinstance(raw, Mapping) or is_question(raw) or is_formula(raw)


def _fixed(table: Table, field: str, rule: Rule) -> float:
    if _varies(table.need(field)):
        problem = f"the {field} of a mount must be a fixed length. To move or sweep it, write the design as a plain "
        raise InputError(table.at(field), f"{problem}study with --study FILE, where any value may be open.")
    return read_fixed(table.raw[field], LENGTH, table.at(field), rule)


def _need_bearings(layout: Layout) -> None:
    bearings = [mount for mount in layout.mounts if mount.is_bearing]
    holds_alone = any(mount.table.raw.get("clamped") or "tilt_stiffness" in mount.table for mount in bearings)
    if not bearings:
        raise InputError("mount", 'the layout has no bearing. Add two mounts with kind = "bearing".')
    if len(bearings) == 1 and not holds_alone:
        problem = f"{bearings[0].name} is the only bearing, and a shaft needs two bearings. Add another mount with "
        raise InputError(bearings[0].table.place, f'{problem}kind = "bearing"; or, for a cantilever, clamped = true.')
    if len(bearings) == len(layout.mounts) and not any(key in one.table for one in bearings for key in LOAD_FIELDS):
        names = listed([mount.name for mount in bearings])
        raise InputError(
            "mount", f"nothing but {names} sits on the shaft. Add the gears, pulleys or disks that load it."
        )
    for one, other in pairwise(layout.mounts):
        if other.position - one.position < 1e-6:
            problem = f"{one.name} and {other.name} overlap: both are at {layout.shown(one.position)}. Move one."
            raise InputError(other.table.at("position"), problem)
