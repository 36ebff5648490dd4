"""Writes and reads the study of a layout, for given lengths of its seats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.forms import is_bar
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.solving.plain import value_text
from shaftopt.study.build import build_study
from shaftopt.study.language import POSITIVE
from shaftopt.study.language.draft import Requirement
from shaftopt.study.language.values import Computed, read_fixed
from shaftopt.study.reading import Study
from shaftopt.tasks.layout import assembly, keyseats
from shaftopt.tasks.layout.estimate import keep_within
from shaftopt.tasks.layout.limits import own_limits
from shaftopt.tasks.layout.loads import Carried, Fitted, is_inch
from shaftopt.tasks.layout.mounts import PASSED_ON, Layout
from shaftopt.tasks.layout.seats import Stretch, stretches
from shaftopt.tasks.layout.sizes import as_choices, is_range, joined

_TABLES = ("materials", "duty", "variables", "outputs", "goal")  # that follow the parts


class Space(NamedTuple):
    """The shafts that one search covers."""

    widths: tuple[float, ...]  # of the seats
    rooms: tuple[float, ...]  # the widest bearing that each may take
    largest: float = np.inf  # of the diameters that are not pinned
    short_hubs: frozenset[str] = frozenset()  # too short for a standard key with round ends
    is_snug: bool = False  # each bearing is just as wide as a seat that has no width of its own


@dataclass
class Writer:
    layout: Layout
    carried: Carried
    limits: dict[str, Any]
    places: dict[str, str]  # those of the layout, by those of the study
    cautions: str | None

    @property
    def enforces(self) -> bool:
        return "enforce" in repr(self.cautions or self.layout.top.raw.get("cautions")).lower()

    def study(self, space: Space, is_trial: bool = False, **changes: Any) -> Study:
        """A trial leaves out cautions that only warn."""
        draft, along = self.layout.draft, stretches(self.layout, space.widths)
        raw = self._raw(space, along) | changes
        cautions = "off" if is_trial and not self.enforces else self.cautions
        study = build_study(raw, draft.files, draft.units, cautions=cautions)
        keyed = {one.mount.name: is_inch(one) for one in self.carried.of_kind("notch")}
        assembly.require_assembly(study.draft, self.layout, along, {name: keyed[name] for name in space.short_hubs})
        assembly.require_room(study.draft, self.layout.mounts, space.rooms, space.is_snug)
        assembly.require_locating(study.draft, self.layout.mounts)
        keep_within(study, along, space.largest)
        _prefer_bars(study)
        return self.with_guards(study)

    def with_guards(self, study: Study) -> Study:
        """Marks the limits that were written for the layout, and not by its author."""
        typed = {*own_limits(self.layout), *(place.removeprefix("limits.") for place in self.places)}
        written = {*self.limits, *(f"{one.mount.name}.key_length" for one in self.carried.of_kind("notch"))} - typed
        study.draft.checks[:] = [
            replace(one, origin="guard") if one.name in written and one.origin == "study" else one
            for one in study.draft.checks
        ]
        return study

    def restricted(self, study: Study, space: Space) -> Space:
        """To the bearings that are no wider than their seats."""
        assembly.require_room(study.draft, self.layout.mounts, space.widths)
        return space._replace(rooms=space.widths)

    def _raw(self, space: Space, along: Sequence[Stretch]) -> dict[str, Any]:
        layout, top, bore = self.layout, self.layout.top.raw, self._bore()
        raw = {key: top[key] for key in top if key in PASSED_ON and key not in (*_TABLES, "limits")} | self.carried.top
        raw["shaft"] = [
            {"name": one.name, "from": one.stations[0], "to": one.stations[1], "length": self._text(one.length)}
            | {"diameter": self._diameter(one)}
            | bore
            for one in along
        ]
        for number, one in enumerate(along, 1):
            self.places[f"shaft[{number}]"] = one.mount.table.place if one.mount else "layout"
            self.places[f"shaft[{number}].bore"] = "layout.bore"
        for kind in ("support", "load", "disk", "notch"):
            if tables := self.carried.of_kind(kind):
                raw[kind] = [self._placed(one, number, along[0].start) for number, one in enumerate(tables, 1)]
        raw["notch"] = raw.get("notch", []) + [
            {"name": f"{one.stations[1]}_fillet", "at": one.stations[1], "kind": "shoulder"}
            | {"radius": assembly.fillet(layout, one, other)}
            for one, other in pairwise(along)
        ]
        raw |= {key: top[key] for key in top if key in _TABLES} | {"limits": self.limits | self._keys(space, along)}
        if self.carried.variables and isinstance(own := raw.get("variables", {}), Mapping):
            for name in self.carried.variables:
                if name in own:
                    raise InputError(f"variables.{name}", f"{name} is the name of a value of [layout]. Choose another.")
                self.places[f"variables.{name}"] = f"layout.{name}"
            raw["variables"] = {**own, **self.carried.variables}
        return raw

    def _text(self, length: float) -> str:
        return value_text(round(length, 10), LENGTH, "US" if self.layout.sizes.inch else "SI")

    def _placed(self, one: Fitted, number: int, start: float) -> dict[str, Any]:
        place, mount = f"{one.kind}[{number}]", one.mount
        self.places[place] = mount.table.place
        self.places |= {f"{place}.{key}": f"layout.{key}" for key in self.layout.table.raw if key not in mount.table}
        if one.kind == "disk":
            self.places[f"{place}.diameter"] = mount.table.at("outside_diameter")
        return {"name": mount.name, "at": self._text(mount.position - start)} | one.fields

    def _bore(self) -> dict[str, Any]:
        bore = self.carried.shared(self.layout, "bore")
        if bore and is_range(self.layout.table.raw["bore"]):
            self.carried.variables["bore"] = as_choices(self.layout.bores)
        return bore

    def _diameter(self, stretch: Stretch) -> Any:
        if mount := stretch.mount:
            if mount.is_pinned:
                return mount.table.raw["diameter"]
            is_set_by_bearing = mount.bearings.has("bore") and not mount.bearings.is_open
            return "?" if is_set_by_bearing else as_choices(mount.sizes)
        seats = [one.sizes for one in self.layout.mounts[stretch.number : stretch.number + 2]]
        # A step is a shoulder of one neighbour at least, and may go on from the seat of the other.
        sizes, least = joined(self.layout.sizes.steps.sizes, *seats), min(own[0] if len(own) else 0 for own in seats)
        return as_choices(sizes[sizes > least] if sizes[-1] > least else sizes[-1:])

    def _keys(self, space: Space, along: Sequence[Stretch]) -> dict[str, Computed]:
        limits = {}
        for one in self.carried.of_kind("notch"):
            seat, name = next(seat for seat in along if seat.mount is one.mount), f"{one.mount.name}.key_length"
            most = keyseats.longest_key(self.layout, seat, is_inch(one), one.mount.name in space.short_hubs)
            if name in self.limits:
                own = self.limits[name]
                own = own["max"] if isinstance(own, Mapping) and own.keys() == {"max"} else own
                most = _capped(most, read_fixed(own, LENGTH, f"limits.{name}", POSITIVE))
            limits[name] = most
        return limits


def _capped(value: Computed, most: float) -> Computed:
    return Computed(lambda *inputs: np.minimum(value.function(*inputs), most), value.inputs)


def _prefer_bars(study: Study) -> None:
    """A shaft is turned from a bar, so a catalog's grades that are sold only as tube or wire come last."""
    draft, material = study.draft, study.materials.default
    if material is None or not material.from_catalog or material.any_form or material.role != "open":
        return
    sold = np.array([1.0 * is_bar(option.name) for option in material.options])
    if not sold.all():
        key = draft.model.add(Working("sold as bar", NUMBER).of(), sold.__getitem__, material.index)
        draft.preferences.append(Requirement(key, "min", draft.model.number(1), "material", "material", ""))
        draft.note("Only grades that are sold as bar take part, unless none of those fits. any_form = true offers all.")
