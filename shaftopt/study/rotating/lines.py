"""Shaft lines: round shafts joined end to end, with their bearings and the forces on them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shaftopt.inputs.errors import InputError
from shaftopt.mechanics.network import Link, span
from shaftopt.study.layout import Layout
from shaftopt.study.members import Member
from shaftopt.study.model import Term
from shaftopt.study.tables import Table

PLANES = ("y", "z")


@dataclass
class Line:
    """Shaft i joins stations i and i + 1, along +x."""

    shafts: list[Member]
    bearings: list[str]
    weighed: bool  # it carries its own weight
    forces: dict[str, dict[str, list[Term]]] = field(default_factory=lambda: {"x": {}, "y": {}, "z": {}})
    stated_moments: list[Term] = field(default_factory=list)  # that act all along it

    @property
    def stations(self) -> list[str]:
        return [self.shafts[0].start, *(shaft.end for shaft in self.shafts)]

    @property
    def name(self) -> str:
        return f"{self.shafts[0].start}–{self.shafts[-1].end}"

    @property
    def planes(self) -> list[str]:
        """Those in which it is bent."""
        return [plane for plane in PLANES if self.forces[plane] or (plane == "y" and self.weighed)]

    def key(self, what: str) -> str:
        return f"{self.name}:{what}"

    def of_shafts(self, what: str) -> list[str]:
        return [shaft.name + what for shaft in self.shafts]

    def indices(self, stations: Sequence[str]) -> list[int]:
        return [self.stations.index(station) for station in stations]

    def push(self, axis: str, station: str, force: Term) -> None:
        self.forces[axis].setdefault(station, []).append(force)


class Lines:
    """A line is laid out only when something acts on it, so the rest may be of any form."""

    def __init__(self, study: Table, layout: Layout) -> None:
        self.layout = layout
        self._shafts = [member for member in layout.members if member.kind == "shaft"]
        self._roots = span(layout.stations, [Link(shaft.start, shaft.end) for shaft in self._shafts], []).roots
        self._weighed = study.flag("self_weight", False)
        self._found: dict[str, Line] = {}
        if not layout.bearings:
            if "bearings" in study:
                raise InputError("bearings", 'the list is empty. Name two or more stations, as ["A", "B"].')
            study.refuse(("self_weight", "thrust_bearing"), "has no effect without bearings. Add them, or remove it.")
        for station in layout.bearings:
            line = self.through(station, "bearings")
            if len(line.bearings) < 2:
                problem = f"the shaft line {line.name} has only one bearing, at {station}. It needs two or more."
                raise InputError("bearings", problem)

    @property
    def all(self) -> list[Line]:
        return list(self._found.values())

    def on_bearings(self, station: str) -> Line | None:
        line = self._found.get(self._roots[station])
        return line if line and line.bearings else None

    def carrying(self, station: str, place: str, what: str) -> Line:
        """The line whose bearings take a force across the shaft here."""
        if line := self.on_bearings(station):
            return line
        raise InputError(
            place,
            f"{what} needs bearings, and no shaft through {station} has any. Name their stations at the top of the "
            'study, as bearings = ["A", "B"].',
        )

    def through(self, station: str, place: str) -> Line:
        root = self._roots[station]
        if root not in self._found:
            shafts = [shaft for shaft in self._shafts if self._roots[shaft.start] == root]
            if not shafts:
                raise InputError(place, f"no shaft starts or ends at station {station}. Choose a station on a shaft.")
            line = self._found[root] = Line(_end_to_end(shafts), [], False)
            line.bearings = [one for one in line.stations if one in self.layout.bearings]
            line.weighed = self._weighed and bool(line.bearings)
        return self._found[root]


def _end_to_end(shafts: Sequence[Member]) -> list[Member]:
    starts: dict[str, Member] = {}
    ends: dict[str, Member] = {}
    for shaft in shafts:
        if shaft.section.shape != "round":
            problem = f"bending and thrust are found for round shafts only, and {shaft.name} is not round."
            raise InputError(shaft.table.place, problem)
        for verb, station, seen in (("start", shaft.start, starts), ("end", shaft.end, ends)):
            if (other := seen.setdefault(station, shaft)) is not shaft:
                raise InputError(
                    shaft.table.place,
                    f"{other.name} and {shaft.name} both {verb} at {station}. A line that bends or carries thrust has "
                    "no sleeve or branch: write each shaft from the station where the last one ends.",
                )
    chain = [shaft for shaft in shafts if shaft.start not in ends]
    if not chain:
        raise InputError(shafts[-1].table.place, "these shafts close a ring, so they form no line. Check from and to.")
    while chain[-1].end in starts:
        chain.append(starts[chain[-1].end])
    return chain
