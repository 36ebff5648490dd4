"""Joins a design's round shafts into the parts that are each turned in one piece."""

from collections.abc import Callable, Iterator
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from shaftopt.graph import Key
from shaftopt.inputs import InputError
from shaftopt.solving.design import Design
from shaftopt.solving.shop.workpiece import SAME, Step, Workpiece
from shaftopt.study.language import Table
from shaftopt.study.parts import Member


class Link(NamedTuple):
    """A shaft, as it lies in its part."""

    shaft: Member
    stations: list[str]  # from left to right
    lengths: list[float]  # between them
    diameters: list[float]  # at its left and right ends
    bores: list[float]

    def turned(self) -> "Link":
        return Link(self.shaft, self.stations[::-1], self.lengths[::-1], self.diameters[::-1], self.bores[::-1])


class Chain:
    """A workpiece while it is being read, with the study's names for its places."""

    def __init__(self, design: Design, links: list[Link]) -> None:
        self.design, self.shafts = design, [link.shaft for link in links]
        stations = [links[0].stations[0], *(station for link in links for station in link.stations[1:])]
        places = accumulate((length for link in links for length in link.lengths), initial=0.0)
        self.x = {station: round(x, 6) for station, x in zip(stations, places, strict=True)}
        self.spans = {link.shaft.name: (self.x[link.stations[0]], self.x[link.stations[-1]]) for link in links}
        outside = [Step(*self.spans[link.shaft.name], link.diameters[0], link.diameters[1]) for link in links]
        inside = [Step(*self.spans[link.shaft.name], link.bores[0], link.bores[1]) for link in links]
        name = links[0].shaft.name + (f" to {links[-1].shaft.name}" if len(links) > 1 else "")
        self.part = Workpiece(name, design.answer.units, _merged(outside), _merged(inside))

    def size(self, key: Key) -> float:
        return _size(self.design, key)

    def tables(self, kind: str) -> Iterator[tuple[Table, str]]:
        """Each load, support, disk or notch on this part, with its station."""
        for table, station in dict.fromkeys(self.design.study.driveline.located):
            is_elsewhere = kind == "notch" and "on" in table and table.label("on") not in self.spans
            if table.place.startswith(kind) and station in self.x and not is_elsewhere:
                yield table, station

    def notches(self, kind: str) -> Iterator[tuple[Table, str]]:
        """The kind "" is that of a notch which only has factors."""
        for table, station in self.tables("notch"):
            if str(table.raw.get("kind", "")).strip().lower().replace("-", "_").replace(" ", "_") == kind:
                yield table, station

    def step_under(self, station: str, table: Table | None = None, bore: float = 0) -> Step:
        """At a shoulder: the step that the table is `on`, or else that which has this bore, or else the thinner."""
        x = self.x[station]
        steps = [step for step in self.part.steps if step.start <= x <= step.end]
        if table and "on" in table and table.label("on") in self.spans:
            start, end = self.spans[table.label("on")]
            steps = [step for step in steps if step.start < end and step.end > start] or steps
        return min(steps, key=lambda step: (abs(2 * step.radius_at(x) - bore), step.is_tapered, -step.length))

    def seat_at(self, station: str) -> tuple[float, float] | None:
        """A shaft called NAME_seat, as a layout has for each mount, is the seat of NAME from end to end."""
        span = self.spans.get(f"{self.name_at(station)}_seat")
        return span if span and span[0] < self.x[station] < span[1] else None

    def name_at(self, station: str) -> str:
        """That of what sits there, where the study names it."""
        named = [one for kind in ("support", "load", "disk") for one in self.tables(kind) if "name" in one[0]]
        return next((table.name for table, at in named if at == station), station)


def chains_of(design: Design) -> list[Chain]:
    shafts = [member for member in design.study.driveline.wholes if member.kind == "shaft"]
    if not shafts:
        raise InputError("drawing", "only round shafts are drawn, and the study has none. Ask for a plot instead.")
    for shaft in shafts:
        if shaft.section.shape != "round":
            raise InputError(
                "drawing", f"only round shafts are drawn, and {shaft.name} is not. Ask for a plot instead."
            )
    links = [_link(design, shaft) for shaft in shafts]
    rows = [row for line in _lines(links) for row in _split(line, lambda *pair: _are_one_piece(design, *pair))]
    return [Chain(design, piece) for row in rows for piece in _without_voids(row)]


def _size(design: Design, key: Key) -> float:
    return round(design.value(key) * 1e3, 6)


def _link(design: Design, shaft: Member) -> Link:
    rings = shaft.ring(), shaft.ring(shaft.section.tapered)
    diameters, bores = ([_size(design, ring[index]) for ring in rings] for index in (0, 1))
    lengths = [_size(design, piece.length) for piece in shaft.pieces]
    lengths[-1] += _size(design, shaft.length) - sum(lengths)
    if not all(size > 10 * SAME for size in (sum(lengths), *(a - b for a, b in zip(diameters, bores, strict=True)))):
        raise InputError("drawing", f"{shaft.name} is too short or too thin to be made. Give it a least size.")
    bores = [bore if max(bores) > SAME else 0.0 for bore in bores]
    return Link(shaft, [shaft.start, *(piece.end for piece in shaft.pieces)], lengths, diameters, bores)


def _lines(links: list[Link]) -> Iterator[list[Link]]:
    """A line goes on through each station at which just two shafts meet end to end."""
    stations = [station for link in links for station in (link.stations[0], link.stations[-1])]
    left = list(links)
    while left:
        line = [left.pop(0)]
        for _ in ("rightwards", "leftwards"):
            while stations.count(end := line[-1].stations[-1]) == 2:
                ways = [(link, way) for link in left for way in (link, link.turned()) if way.stations[0] == end]
                if not ways or ways[0][1].stations[-1] == line[0].stations[0]:
                    break
                left.remove(ways[0][0])
                line.append(ways[0][1])
            line = [link.turned() for link in reversed(line)]
        yield line


def _split(line: list[Link], are_joined: Callable[[Link, Link], bool]) -> list[list[Link]]:
    rows = [[line[0]]]
    for before, link in pairwise(line):
        if not are_joined(before, link):
            rows.append([])
        rows[-1].append(link)
    return rows


def _are_one_piece(design: Design, left: Link, right: Link) -> bool:
    def material(shaft: Member) -> list[object]:
        keys = shaft.material_name, shaft.density, shaft.shear_modulus
        return [str(design.item(key)) if design.model.has(key) else None for key in keys]

    shared_wall = min(left.diameters[1], right.diameters[0]) - max(left.bores[1], right.bores[0])
    return shared_wall > 10 * SAME and material(left.shaft) == material(right.shaft)


def _without_voids(row: list[Link]) -> list[list[Link]]:
    """No tool reaches a bore between two solid steps, so that is a tube with stubs."""
    runs = [is_hollow for is_hollow, _ in groupby(any(link.bores) for link in row)]
    return _split(row, lambda left, right: any(left.bores) == any(right.bores)) if any(runs[1:-1]) else [row]


def _merged(steps: list[Step]) -> list[Step]:
    """Equal cylinders in a row are one step, and a solver's last digits make no shoulder."""
    merged: list[Step] = []
    for step in steps:
        is_level = abs(step.end_diameter - step.diameter) < SAME
        is_flush = bool(merged) and abs(merged[-1].end_diameter - step.diameter) < SAME
        diameter = merged[-1].end_diameter if is_flush else step.diameter
        if is_flush and is_level and not merged[-1].is_tapered:
            merged[-1] = merged[-1]._replace(end=step.end)
        else:
            merged.append(Step(step.start, step.end, diameter, diameter if is_level else step.end_diameter))
    return merged
