"""How members and gears join the stations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.kinds import ANGLE, LENGTH, NUMBER
from shaftopt.inputs.limits import MAX_STATIONS
from shaftopt.mechanics.network import Branch, Link, span
from shaftopt.study.members import Member
from shaftopt.study.tables import Table
from shaftopt.study.values import ANY, COUNT, POSITIVE, declare

WHEEL_KEYS = ("direction", "wheel", "pressure_angle", "tension_ratio")
MESH_KEYS = (*WHEEL_KEYS, "module")  # those that bend the shafts
GEAR_KEYS = ("name", "between", "diameters", "teeth", "offset", "reverses", *MESH_KEYS)


@dataclass
class Gear:
    """NAME:ratio is the second wheel's turn for one of the first; NAME:inverse is the reverse."""

    table: Table
    start: str
    end: str
    reverses: bool
    offset: str  # the key of the second wheel's rotation that the wind-up takes up, or ""

    @property
    def name(self) -> str:
        return self.table.name


class Layout:
    """Link i is `joints[i]`: the members, then the gears."""

    def __init__(self, study: Table, members: Sequence[Member], loaded: set[str]) -> None:
        self.draft, self.members = study.draft, list(members)
        self.gears = [_gear(table) for table in study.named("gear", GEAR_KEYS)]
        self.joints: list[Member | Gear] = [*members, *self.gears]
        self.links = [Link(joint.start, joint.end, isinstance(joint, Gear)) for joint in self.joints]
        self.stations = list(dict.fromkeys(station for link in self.links for station in link[:2]))
        if len(self.stations) > MAX_STATIONS:
            raise InputError("shaft", f"{len(self.stations)} stations are too many: the limit is {MAX_STATIONS}.")
        named = study.labels("fixed") if "fixed" in study else []
        self.fixed = list(dict.fromkeys(self.station(name, "fixed") for name in named))  # by the study itself
        named = study.labels("bearings") if "bearings" in study else []
        self.bearings = list(dict.fromkeys(self.station(name, "bearings") for name in named))
        self._check_gears(loaded)

    def station(self, name: str, place: str) -> str:
        if name not in self.stations:
            hint = suggestion(name, self.stations) or "Add a [shaft]."
            raise InputError(place, f"station {quoted(name)} joins nothing: no part starts or ends there. {hint}")
        return name

    @property
    def last_station(self) -> str:
        return self.members[-1].end

    def gain(self, branch: Branch) -> tuple[str, ...]:
        """The factors that give a branch's outer turn from its inner one."""
        joint = self.joints[branch.link]
        return (f"{joint.name}:{'ratio' if branch.forward else 'inverse'}",) if isinstance(joint, Gear) else ()

    def _check_gears(self, loaded: set[str]) -> None:
        ends = [station for link in self.links for station in link[:2]]
        for gear in self.gears:
            for station in (gear.start, gear.end):
                if ends.count(station) == 1 and station not in loaded and station not in self.fixed:
                    raise InputError(
                        gear.table.at("between"),
                        f"station {quoted(station)} joins nothing: it has no shaft, load or support. "
                        + suggestion(station, [other for other in self.stations if other != station]),
                    )
        rigid = span(self.stations, self.links[len(self.members) :], self.fixed)
        if rigid.chords:
            raise InputError(
                self.gears[rigid.chords[0]].table.place,
                "this gear closes a rigid loop of gears and fixed stations, so its load cannot be found. "
                "Put a shaft in the loop, or remove the gear.",
            )


def _gear(table: Table) -> Gear:
    draft, model, name = table.draft, table.draft.model, table.name
    stations = table.labels("between")
    if len(stations) != 2 or stations[0] == stations[1]:
        raise InputError(table.at("between"), 'give two different stations, such as ["B", "C"].')
    measure = table.one_of("diameters", "teeth")
    sizes = table.raw.get(measure)
    if not isinstance(sizes, list | tuple) or len(sizes) != 2:
        raise InputError(table.at(measure or "diameters"), "give two diameters, or two teeth counts, as a list.")
    word, kind, rule = ("teeth", NUMBER, COUNT) if measure == "teeth" else ("diameter", LENGTH, POSITIVE)
    first, second = (
        declare(draft, f"{name}.{word}{number}", size, kind, f"{table.at(measure)}[{number}]", rule)
        for number, size in enumerate(sizes, 1)
    )
    reverses = table.flag("reverses", True)
    reduction = model.add(f"{name}.ratio", NUMBER, lambda first, second: second / first, first, second)
    inverse = model.add(f"{name}:inverse", NUMBER, np.negative if reverses else np.positive, reduction)
    ratio = model.add(f"{name}:ratio", NUMBER, lambda inverse: 1 / inverse, inverse)
    offset = ""
    if "offset" in table:
        wound = table.value("offset", ANGLE, ANY)
        offset = model.add(f"{name}:offset", ANGLE, lambda ratio, wound: -ratio * wound, ratio, wound)
    draft.note("Gears, belts and levers are rigid, with no backlash or loss.")
    return Gear(table, stations[0], stations[1], reverses, offset)
