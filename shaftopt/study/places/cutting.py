"""Makes each place a station, for one order of the places."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from shaftopt.graph import Array, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH, TEXT
from shaftopt.study.language import Table
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.language.tables import tables_in
from shaftopt.study.parts import Member
from shaftopt.study.places import pieces
from shaftopt.study.places.distances import DISTANCE, POSITION, MeasuredLine, placed_tables, read_distances
from shaftopt.study.places.orders import Gap, Groups, Order
from shaftopt.study.places.survey import SAME

_DATUM = 1.0  # m; added to both sides of a requirement, since a search cannot scale a bound of zero
# How the results of a station begin, to tell them from the values of whatever it is named after.
_OF_STATIONS = (
    *("rotation", "reaction", "bending_moment", "shear_force", "slope", "lateral_deflection"),
    *("fatigue_factor", "first_cycle_factor", "damage", "life", "bearing", "static_factor", "equivalent_load"),
    *("key_", "tooth_", "flank_"),
)


class Places:
    """`stations` has that of each place by its name, and `of_tables` by the place of its table in the study."""

    def __init__(self, study: Table, members: Sequence[Member], order: Order) -> None:
        self.study, self.draft, self.model, self.order = study, study.draft, study.model, order
        self.stations: dict[str, str] = {}
        self.of_tables: dict[str, str] = {}
        lines = read_distances(study, members) if order.lines else []
        for line, groups in zip(lines, order.lines, strict=True):
            self._cut(line, groups)
        for gap in order.gaps:
            self._require(gap, next(line for line in lines if gap.first in (*line.stations, *line.places)))
        for kind, table in placed_tables(study):
            # A support that is named at a station can be named in its stead, as one at a distance can.
            if kind == "support" and "name" in table and table.place not in self.of_tables and "at" in table:
                self._also_called(table.name, table.label("at"), members)
        self.members = [piece for member in members for piece in member.pieces]

    def _also_called(self, name: str, at: str, members: Sequence[Member]) -> None:
        station, ends = self.stations.get(at, at), {end for member in members for end in (member.start, member.end)}
        if name in ends and name != station:
            raise InputError("support", f"the support {name} stands at {at}, and {name} is another station. Rename it.")
        if name != station:
            self.stations.setdefault(name, station)

    def _cut(self, line: MeasuredLine, groups: Groups) -> None:
        stations = [self._station_name(line, group) for group in groups]
        for station, group in zip(stations, groups, strict=True):
            for place in (line.places[name] for name in group if name in line.places):
                self.stations[place.name] = station
                self.of_tables |= {table.place: station for table in place.tables}
        ends = pairwise(map(stations.index, line.stations))
        for shaft, (start, end) in zip(line.shafts, ends, strict=True):
            if end > start + 1:
                pieces.cut(shaft, stations[start : end + 1], [POSITION.of(one[0]) for one in groups[start : end + 1]])

    def _station_name(self, line: MeasuredLine, group: Sequence[str]) -> str:
        """A stated bending_moment would clash with that of a station named after its load."""
        name, stated = group[0], any("bending_moment" in load for load in tables_in(self.study.raw, "load"))
        return f"at_{name}" if stated and name in line.places and line.places[name].kind == "load" else name

    def _require(self, gap: Gap, line: MeasuredLine) -> None:
        model, (first, second, rule) = self.model, gap
        # The one that is free to move is at fault.
        names = [name for name in (second, first) if name in line.places]
        name = next((one for one in names if model.nodes[DISTANCE.of(one)].role != "input"), names[0])
        place, key = line.places[name].field, Working(f"{rule} {first}", LENGTH).of(second)
        model.add(key, _beyond if rule != "same" else _near, POSITION.of(second), POSITION.of(first))
        problem = "the places cannot lie in this order. See the notes."
        bound = model.number(_DATUM + {"after": SAME, "not before": 0}.get(rule, -SAME))
        if rule == "on the shaft":
            problem = f"{name} is off the end of the shaft line {line.name}."
        elif rule == "a diameter apart":
            problem = f"the supports {first} and {second} are less than a diameter apart."
            size = self._shaft_at(line, name).section
            bound = model.total(key.derived("least"), [model.number(_DATUM), size.envelope or size.size])
            self.draft.note("A support whose distance is open or swept keeps at least a diameter from every other.")
        self.draft.require(key, "min", bound, place, problem, DISTANCE.of(name))

    def _shaft_at(self, line: MeasuredLine, name: str) -> Member:
        station = self.stations[name]
        return next(shaft for shaft in line.shafts for one in shaft.pieces if station in (one.start, one.end))

    def add_results(self, members: Sequence[Member]) -> None:
        """Each shaft takes the worst of its pieces, and whatever has a name takes the results of its station."""
        for member in members:
            if len(member.pieces) > 1:
                pieces.gather(member)
        for kind, table in placed_tables(self.study):
            by_distance, is_named = table.place in self.of_tables, "name" in table
            at = str(table.raw.get("at", "")).strip()
            station = self.of_tables.get(table.place) or self.stations.get(at, at)
            shown = kind == "support" or (by_distance and (is_named or not self.order.is_only))
            if station and station != table.name and (by_distance or is_named):
                self._repeat(station, table.name, shown)
            if by_distance and is_named:
                self._add_diameter(station, table.name)

    def _add_diameter(self, station: str, name: str) -> None:
        """Within a round step, a place has that step's diameter, unless its own table has one."""
        shafts = {piece.whole for piece in self.members if station in (piece.start, piece.end)}
        shaft, key = next(iter(shafts)), DIAMETER.of(name)
        if len(shafts) == 1 and shaft.section.shape == "round" and not shaft.section.tapered and key not in self.model:
            self.model.alias(key, shaft.diameter, "property")

    def _repeat(self, station: str, name: str, shown: bool) -> None:
        if not shown and not self.study.names(name) and name not in repr(self.study.raw.get("variables")):
            return
        keys = [node.key for node in self.model.nodes.values() if node.key.owner == station and node.key.is_public]
        for key in (key for key in keys if station not in self.stations or key.quantity.word.startswith(_OF_STATIONS)):
            if (own := key.quantity.of(name, key.number)) not in self.model:
                self.model.alias(
                    own, key, ("input" if key.quantity.kind == TEXT else "result") if shown else "property"
                )


def _beyond(second: Array, first: Array) -> Array:
    return _DATUM + second - first


def _near(second: Array, first: Array) -> Array:
    return _DATUM - np.abs(second - first)
