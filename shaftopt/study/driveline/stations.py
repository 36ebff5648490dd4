"""How members and gears join the stations, and which stations are held."""

from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.limits import MAX_STATIONS
from shaftopt.mechanics.torsion.network import Branch, Forest, Link, span
from shaftopt.study.driveline.bearings import Bearing
from shaftopt.study.driveline.gears import Gear
from shaftopt.study.driveline.supports import Support
from shaftopt.study.language import Table
from shaftopt.study.parts import Member, names_of
from shaftopt.study.places.cutting import Places
from shaftopt.study.places.distances import reads_as_distance

SUPPORTS: tuple[type[Bearing], ...] = (Bearing, Support)


class Driveline:
    """Link i is `joints[i]`: the members, then the gears."""

    def __init__(self, study: Table, places: Places, loads: Sequence[Table]) -> None:
        self.draft, self.model, self.members, self._places = study.draft, study.model, places.members, places
        self.located: list[tuple[Table, str]] = []  # each load, support, disk and notch, with its station
        self.gears = [Gear(table) for table in study.named("gear", Gear.fields)]
        for gear in self.gears:
            gear.start, gear.end = (places.stations.get(name, name) for name in (gear.start, gear.end))
        self.joints: list[Member | Gear] = [*self.members, *self.gears]
        self.links = [Link(joint.start, joint.end, isinstance(joint, Gear)) for joint in self.joints]
        self.stations = list(dict.fromkeys(station for link in self.links for station in link[:2]))
        if len(self.stations) > MAX_STATIONS:
            raise InputError("shaft", f"{len(self.stations)} stations are too many: the limit is {MAX_STATIONS}.")
        named = study.labels("fixed") if "fixed" in study else []
        self.fixed = list(dict.fromkeys(self.station(name, "fixed") for name in named))  # by the study itself
        supports = [one for kind in SUPPORTS if kind.key in study for one in kind.read(study, self.locate)]
        self.bearings = {self.station(one.name, one.key): one for one in supports}
        self._check_gears({str(table.raw.get("at")).strip() for table in loads})

    def station(self, name: str, place: str) -> str:
        name = self._places.stations.get(name, name)
        if name not in self.stations and reads_as_distance(name) and not name.isdigit():
            problem = f"{quoted(name)} is a distance, and only a station or a name can stand here."
            raise InputError(place, f"{problem} Give a load or a support there a name, and write that.")
        if name not in self.stations:
            hint = suggestion(name, self.stations) or "Add a [shaft]."
            raise InputError(place, f"station {quoted(name)} joins nothing: no part starts or ends there. {hint}")
        return name

    def locate(self, table: Table, default: str | None = None) -> str:
        """The station at which a load, support, disk or notch stands."""
        if not (station := self._places.of_tables.get(table.place)):
            table.refuse(["from"], 'says where a distance starts. Give one, as at = "50 mm", or remove it.')
            station = self.station(table.label("at", default), table.at("at"))
        self.located.append((table, station))
        return station

    def pieces_on(self, table: Table) -> list[Member]:
        """The pieces of the shaft that a table is `on`, in order."""
        shafts = [member for member in self.members if member.kind == "shaft"]
        names = names_of(shafts)
        name = table.label("on", names[0] if len(names) == 1 else None)
        if name not in names:
            raise InputError(table.at("on"), f"no shaft is called {quoted(name)}. {suggestion(name, names)}")
        return [shaft for shaft in shafts if shaft.whole.name == name]

    @property
    def wholes(self) -> list[Member]:
        """The members as the study has them, before any place cuts them."""
        return list(dict.fromkeys(member.whole for member in self.members))

    @property
    def last_station(self) -> str:
        return self.members[-1].end

    def trains(self) -> dict[str, str]:
        """For each station, the first of those that turn with it."""
        return span(self.stations, self.links, []).roots

    def lines(self) -> Forest:
        """A tree for each set of members that are joined with no gear between them."""
        return span(self.stations, self.links[: len(self.members)], [])

    def gain(self, branch: Branch) -> tuple[Key, ...]:
        """The factors that give a branch's outer turn from its inner one."""
        joint = self.joints[branch.link]
        return (joint.gain if branch.forward else joint.inverse_gain,) if isinstance(joint, Gear) else ()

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
