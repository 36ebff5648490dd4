"""The loads, supports, disks and notches that stand at a distance, and the position of each along its line."""

import re
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs import InputError, listed, quoted, suggestion
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.mechanics.torsion.network import Link, span
from shaftopt.study.language import ANY, Table
from shaftopt.study.language.draft import ShortForm
from shaftopt.study.language.tables import tables_in
from shaftopt.study.language.values import is_formula, is_question
from shaftopt.study.parts import Member
from shaftopt.study.parts.member import end_to_end

KINDS = ("support", "load", "disk", "notch")  # a place that several share is named after the first
DISTANCE = Quantity("at", LENGTH, "x", "Distance")
POSITION = Working("position", LENGTH, "x", "Position along the line")
_FIELDS = ("name", "at", "from")
_NUMBER = re.compile(r"\s*[-+−]?[.,]?\d")


class Place(NamedTuple):
    name: str
    tables: list[Table]  # of one name, as a wheel's load, disk and keyseat may be
    kind: str

    @property
    def field(self) -> str:
        return self.tables[0].at("at")


class MeasuredLine(NamedTuple):
    """Shafts end to end, with the places on them. Each station and each place has a `POSITION`."""

    shafts: list[Member]
    places: dict[str, Place]

    @property
    def stations(self) -> list[str]:
        return [self.shafts[0].start, *(shaft.end for shaft in self.shafts)]

    @property
    def name(self) -> str:
        return f"{self.shafts[0].start}–{self.shafts[-1].end}"


def with_bearings_placed(study: Mapping[str, Any]) -> Mapping[str, Any]:
    """Each distance in the short form `bearings` becomes a support, named after its number there."""
    short, given = study.get("bearings"), study.get("support", [])
    if not isinstance(short, list | tuple) or not isinstance(given, list | tuple | Mapping):
        return study
    stations = {str(one.get(end)).strip() for one in tables_in(study, "shaft") for end in ("from", "to")}
    placed = {
        number: _support(number, at)
        for number, at in enumerate(short, 1)
        if reads_as_distance(at) and not str(at).strip().isdigit() and str(at).strip() not in stations
    }
    if not placed:
        return study
    named = [at for number, at in enumerate(short, 1) if number not in placed]
    supports = [*([given] if isinstance(given, Mapping) else given), *placed.values()]
    rest = {key: raw for key, raw in study.items() if key != "bearings"}
    return {**rest, "support": supports, **({"bearings": named} if named else {})}


def _support(number: int, at: object) -> ShortForm:
    support = ShortForm(name=f"bearing{number}", at=at)
    support.place = f"bearings[{number}]"
    return support


def may_have_distances(study: Mapping[str, Any]) -> bool:
    return any(reads_as_distance(one.get("at")) for kind in KINDS for one in tables_in(study, kind))


def reads_as_distance(raw: object) -> bool:
    if isinstance(raw, str):
        return is_formula(raw) or is_question(raw) or bool(_NUMBER.match(raw))
    return (isinstance(raw, Mapping | Real) and not isinstance(raw, bool)) or hasattr(raw, "units")


def placed_tables(study: Table) -> list[tuple[str, Table]]:
    """Each kind's tables, with only the fields that name and place them. The rest are checked by their own readers."""
    found = []
    for kind in KINDS:
        raw, tables = study.raw.get(kind), tables_in(study.raw, kind)
        brief: Any = [one if isinstance(one, ShortForm) else {k: one[k] for k in _FIELDS if k in one} for one in tables]
        holder = Table(study.draft, {kind: brief[0] if isinstance(raw, Mapping) else brief}, "", (kind,))
        found += [(kind, table) for table in holder.named(kind, _FIELDS)]
    return found


def read_distances(study: Table, members: Sequence[Member]) -> list[MeasuredLine]:
    """The lines that have places. A station's own name, though it be a number, is never a distance."""
    stations = {station for member in members for station in (member.start, member.end)}
    for gear in tables_in(study.raw, "gear"):
        stations.update(map(str, gear["between"]) if isinstance(gear.get("between"), list | tuple) else ())
    places: dict[str, Place] = {}
    for kind, table in placed_tables(study):
        raw = table.raw.get("at")
        if not reads_as_distance(raw) or (isinstance(raw, str | int) and str(raw).strip() in stations):
            continue
        if table.name in places:
            _share(places[table.name], table)
        else:
            places[table.name] = Place(table.name, [table], kind)
    ends = {station for member in members if member.kind == "shaft" for station in (member.start, member.end)}
    for name, place in places.items():
        if any(name == member.name for member in members) or name in ends:
            problem = f"{name} is the name of a station or a part. A place by distance needs a name of its own."
            raise InputError(place.tables[0].at("name"), problem)
    return _on_lines(list(places.values()), [member for member in members if member.kind == "shaft"])


def _share(place: Place, table: Table) -> None:
    first, raw = place.tables[0], table.raw["at"]
    is_open = isinstance(raw, Mapping) or is_question(raw)
    if is_open or any(str(first.raw.get(key)) != str(table.raw.get(key)) for key in ("at", "from")):
        problem = f"{first.place} is called {place.name} too, and has a distance of its own."
        raise InputError(table.at("at"), f'{problem} Rename one; or, for the same place, write at = "{place.name}".')
    place.tables.append(table)


def _on_lines(places: Sequence[Place], shafts: Sequence[Member]) -> list[MeasuredLine]:
    stations = list(dict.fromkeys(station for shaft in shafts for station in (shaft.start, shaft.end)))
    roots = span(stations, [Link(shaft.start, shaft.end) for shaft in shafts], []).roots
    lines: dict[str, MeasuredLine] = {}
    for place in places:
        table, origin = place.tables[0], _origin(place, roots)
        root = roots[origin or stations[0]]
        if root not in lines:
            lines[root] = _measured(place, [shaft for shaft in shafts if roots[shaft.start] == root])
        line, distance = lines[root], table.value(DISTANCE, ANY)
        line.places[place.name] = place
        table.model.total(POSITION.of(place.name), [*([POSITION.of(origin)] if origin else []), distance])
        if not origin:
            table.draft.note(f"Distances are measured from station {line.stations[0]}.")
    return list(lines.values())


def _origin(place: Place, roots: Mapping[str, str]) -> str:
    """The station that it is measured from; "" for the first of the only line."""
    table, firsts = place.tables[0], list(dict.fromkeys(roots.values()))
    if not firsts:
        raise InputError(place.field, "a distance is measured along a shaft, and the study has none. Name a station.")
    if "from" not in table and len(firsts) > 1:
        problem = f"the study has {len(firsts)} shaft lines, through {listed(firsts)}."
        raise InputError(place.field, f'{problem} Say where the distance starts, as from = "{firsts[-1]}".')
    if "from" in table and (origin := table.label("from")) not in roots:
        raise InputError(table.at("from"), f"no shaft starts or ends at {quoted(origin)}. {suggestion(origin, roots)}")
    return table.label("from", "")


def _measured(place: Place, shafts: Sequence[Member]) -> MeasuredLine:
    if not (chain := end_to_end(shafts)):
        problem = "a distance is measured along shafts that are written end to end, with no sleeve, branch or ring."
        raise InputError(place.field, f"{problem} Name a station.")
    model = chain[0].model
    before: Key = model.alias(POSITION.of(chain[0].start), model.number(0))
    for shaft in chain:
        before = model.total(POSITION.of(shaft.end), [before, shaft.length])
    return MeasuredLine(chain, {})
