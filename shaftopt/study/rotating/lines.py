"""Shaft lines: round shafts joined end to end, with their bearings and the forces on them."""

from collections.abc import Container, Sequence

from shaftopt.graph import Key, Owner, Quantity, Term
from shaftopt.inputs import InputError
from shaftopt.mechanics.torsion.network import Link, span
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Table
from shaftopt.study.parts import Member
from shaftopt.study.rotating.segments import need_outline

PLANES = ("y", "z")


class Line(Owner):
    """Shaft i joins stations i and i + 1, along +x."""

    def __init__(self, shafts: list[Member], supported: Container[str], self_weight: bool) -> None:
        self.shafts, self.draft, self.model = shafts, shafts[0].draft, shafts[0].model
        self.stations = [shafts[0].start, *(shaft.end for shaft in shafts)]
        self.name = f"{self.stations[0]}–{self.stations[-1]}"
        self.bearings = [station for station in self.stations if station in supported]
        self.weighed = self_weight and bool(self.bearings)  # it carries its own weight
        self.forces: dict[str, dict[str, list[Term]]] = {"x": {}, "y": {}, "z": {}}  # by axis and station
        self.couples: dict[str, dict[str, list[Term]]] = {"y": {}, "z": {}}  # by plane and station
        self.stated_moments: list[Term] = []  # that act all along it

    @property
    def planes(self) -> list[str]:
        """Those in which it is bent."""
        return [plane for plane in PLANES if self.forces[plane] or (plane == "y" and self.weighed)]

    def of_shafts(self, quantity: Quantity) -> list[Key]:
        return [quantity.of(shaft) for shaft in self.shafts]

    def indices(self, stations: Sequence[str]) -> list[int]:
        return [self.stations.index(station) for station in stations]

    def push(self, axis: str, station: str, force: Term) -> None:
        self.forces[axis].setdefault(station, []).append(force)

    def turn(self, plane: str, station: str, couple: Term) -> None:
        """The moment of that plane, with EI v″ = M, rises by this much on passing the station along +x."""
        self.couples[plane].setdefault(station, []).append(couple)


class Lines:
    """A line is laid out only when something acts on it, so the rest may be of any form."""

    def __init__(self, study: Table, driveline: Driveline) -> None:
        self.driveline = driveline
        self._shafts = [member for member in driveline.members if member.kind == "shaft"]
        self._roots = span(driveline.stations, [Link(shaft.start, shaft.end) for shaft in self._shafts], []).roots
        self._weighed = study.flag("self_weight", study.draft.assumes_weight)
        self._found: dict[str, Line] = {}
        if not driveline.bearings:
            if "bearings" in study:
                raise InputError("bearings", 'the list is empty. Name two or more stations, as ["A", "B"].')
            study.refuse(("self_weight", "thrust_bearing"), "has no effect without bearings. Add them, or remove it.")
        for station in driveline.bearings:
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
            self._found[root] = Line(_end_to_end(shafts), self.driveline.bearings, self._weighed)
        return self._found[root]


def _end_to_end(shafts: Sequence[Member]) -> list[Member]:
    starts: dict[str, Member] = {}
    ends: dict[str, Member] = {}
    for shaft in shafts:
        need_outline(shaft)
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
