"""Shaft lines: shafts joined end to end, with their supports and the loads on them."""

from collections.abc import Mapping, Sequence

from shaftopt.graph import Array, Key, Owner, Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.bending.equilibrium import PIN, Restraint
from shaftopt.mechanics.torsion.network import Link, span
from shaftopt.study.driveline import Bearing, Driveline
from shaftopt.study.language import Table
from shaftopt.study.parts import Member
from shaftopt.study.parts.member import end_to_end
from shaftopt.study.rotating.segments import need_outline

PLANES = ("y", "z")
NAME_SUPPORTS = 'Name their stations at the top of the study, as bearings = ["A", "B"], or give each a [[support]].'
_RESTRAINT = Working("restraint", NUMBER)


class Line(Owner):
    """Shaft i joins stations i and i + 1, along +x."""

    def __init__(self, shafts: list[Member], supported: Mapping[str, Bearing], self_weight: bool, shears: bool) -> None:
        self.shafts, self.draft, self.model = shafts, shafts[0].draft, shafts[0].model
        self.stations = [shafts[0].start, *(shaft.end for shaft in shafts)]
        self.name = f"{self.stations[0]}–{self.stations[-1]}"
        self.bearings = [station for station in self.stations if station in supported]
        self.supports = {station: supported[station] for station in self.bearings}
        self.soft = [station for station, one in self.supports.items() if one.stiffness]  # they yield radially
        self.tilt_held = [station for station, one in self.supports.items() if one.tilt_stiffness]  # they take moments
        self.restraints = {  # by index, those that are no rigid pins
            self.stations.index(at): _add_restraint(one)
            for at, one in self.supports.items()
            if one.stiffness or one.tilt_stiffness
        }
        self.weighed = self_weight and bool(self.bearings)  # it carries its own weight
        self.shears = shears and bool(self.bearings)  # its shear deformation counts
        self.forces: dict[str, dict[str, list[Term]]] = {"x": {}, "y": {}, "z": {}}  # by axis and station
        self.couples: dict[str, dict[str, list[Term]]] = {"y": {}, "z": {}}  # by plane and station
        self.spread: dict[str, dict[Member, list[Term]]] = {"y": {}, "z": {}}  # forces per length, by plane and shaft
        self.stated_moments: list[Term] = []  # that act all along it

    @property
    def planes(self) -> list[str]:
        """Those in which it is bent."""
        return [y for y in PLANES if self.forces[y] or self.couples[y] or self.spread[y] or (y == "y" and self.weighed)]

    @property
    def is_determinate(self) -> bool:
        """Whether equilibrium alone gives its reactions."""
        return len(self.bearings) + len(self.tilt_held) <= 2

    def is_still(self, station: str) -> bool:
        """Whether a rigid support keeps this station from deflecting."""
        return station in self.bearings and station not in self.soft

    def is_loaded_along(self, shaft: Member) -> bool:
        """Whether weight or a distributed force acts between its ends, so that its moment may peak there."""
        return self.weighed or any(shaft in spread for spread in self.spread.values())

    def held_by(self, restraints: Sequence[Restraint]) -> dict[int, Restraint]:
        """Every support by its index, given the values of `restraints`."""
        return dict.fromkeys(self.indices(self.bearings), PIN) | dict(zip(self.restraints, restraints, strict=True))

    def of_shafts(self, quantity: Quantity) -> list[Key]:
        return [quantity.of(shaft) for shaft in self.shafts]

    def indices(self, stations: Sequence[str]) -> list[int]:
        return [self.stations.index(station) for station in stations]

    def push(self, axis: str, station: str, force: Term) -> None:
        self.forces[axis].setdefault(station, []).append(force)

    def turn(self, plane: str, station: str, couple: Term) -> None:
        """The moment of that plane, with EI v″ = M, rises by this much on passing the station along +x."""
        self.couples[plane].setdefault(station, []).append(couple)


def _add_restraint(support: Bearing) -> Key:
    given = {"stiffness": support.stiffness, "tilt_stiffness": support.tilt_stiffness}
    keys = {word: key for word, key in given.items() if key}

    def restraint(*values: Array) -> Restraint:
        return Restraint(**dict(zip(keys, values, strict=True)))

    return support.table.model.add(_RESTRAINT.of(support), restraint, *keys.values())


class Lines:
    """A line is laid out only when something acts on it, so the rest may be of any form."""

    def __init__(self, study: Table, driveline: Driveline) -> None:
        self.driveline = driveline
        self._shafts = [member for member in driveline.members if member.kind == "shaft"]
        self._roots = span(driveline.stations, [Link(shaft.start, shaft.end) for shaft in self._shafts], []).roots
        self._weighed = study.flag("self_weight", study.draft.assumes_weight)
        self._shears = study.flag("shear_deformation", False)
        self._found: dict[str, Line] = {}
        if not driveline.bearings:
            if "bearings" in study:
                raise InputError("bearings", 'the list is empty. Name two or more stations, as ["A", "B"].')
            if "support" in study:
                raise InputError("support", "the list is empty. Give each [[support]] its station, or remove it.")
            idle = ("self_weight", "thrust_bearing", "shear_deformation")
            study.refuse(idle, "has no effect without bearings or a [[support]]. Add them, or remove it.")
        for station, support in driveline.bearings.items():
            line = self.through(station, support.place)
            if len(line.bearings) < 2 and not line.tilt_held:
                raise InputError(
                    support.place,
                    f"the shaft line {line.name} has only one bearing, at {station}, so it is unstable: it can tip "
                    "about it. Add a second, or make it a cantilever by a [[support]] with clamped = true.",
                )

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
        raise InputError(place, f"{what} needs bearings, and no shaft through {station} has any. {NAME_SUPPORTS}")

    def through(self, station: str, place: str) -> Line:
        root = self._roots[station]
        if root not in self._found:
            shafts = [shaft for shaft in self._shafts if self._roots[shaft.start] == root]
            if not shafts:
                raise InputError(place, f"no shaft starts or ends at station {station}. Choose a station on a shaft.")
            self._found[root] = Line(_one_line(shafts), self.driveline.bearings, self._weighed, self._shears)
        return self._found[root]


def _one_line(shafts: Sequence[Member]) -> list[Member]:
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
    if not (chain := end_to_end(shafts)):
        raise InputError(shafts[-1].table.place, "these shafts close a ring, so they form no line. Check from and to.")
    return chain
