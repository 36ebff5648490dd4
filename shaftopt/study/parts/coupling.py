"""A flexible coupling: a torsional spring with no mass, and the figures of its data sheet."""

from collections.abc import Mapping, Sequence

import numpy as np

from shaftopt.graph import Node, Quantity, Working
from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.quantities.kinds import SPEED, TEXT, TORQUE
from shaftopt.study.language import POSITIVE, Table
from shaftopt.study.language.tables import tables_in
from shaftopt.study.language.values import choices_of, choose, read_fixed, typed_text
from shaftopt.study.parts.materials import Materials
from shaftopt.study.parts.member import Member, Section


class Coupling(Member):
    kind = "coupling"
    type_name = Quantity("type", TEXT)
    rated_torque = Quantity("rated_torque", TORQUE, "T_KN", "Rated torque")
    max_torque = Quantity("max_torque", TORQUE, "T_Kmax", "Maximum torque")
    allowable_vibratory_torque = Quantity("allowable_vibratory_torque", TORQUE, "T_KW", "Allowable vibratory torque")
    max_speed = Quantity("max_speed", SPEED, "ω_max", "Maximum speed")
    derated_torque = Working("derated torque", TORQUE, "T_W", "Vibratory torque, referred to 10 Hz")
    figures = (Member.stiffness, rated_torque, max_torque, allowable_vibratory_torque, max_speed)
    fields = ("name", "from", "to", "type", *(figure.word for figure in figures))

    def read(self, materials: Materials) -> None:
        table = self.table
        self.material, self.section = None, Section("coupling", self.stiffness)
        if "type" in table:
            self._choose_type(table.inner("type", ("choices", "catalog", "sweep")))
        for figure in self.figures:
            if figure.of(self) in self.model:
                table.refuse([figure.word], "is given by each type too. Remove one of them.")
            elif figure.word in table or figure == Member.stiffness:
                table.value(figure)
        self.model.inverse(self.compliance, self.stiffness)
        self.draft.note(
            "A coupling is a linear spring with no mass, and carries no bending or thrust. Its wind-up counts in "
            "twist, rotation and stiffness. The inertia of its halves counts only where it is given as a [disk]."
        )

    def add_safety_factor(self) -> None:
        """It has ratings, and no stress."""

    def _choose_type(self, table: Table) -> None:
        """One index picks a name, a stiffness and the ratings together."""
        types = self._types(table)
        names = [one.label("name") for one in types]
        for number, one in enumerate(types):
            if names[number] in names[:number]:
                raise InputError(one.place, f"another type is called {quoted(names[number])} too. Rename one.")
        index, role = choose(self.draft, self.type_name, len(types), table.raw, table.place, ordered=False)
        shown = np.array(names, dtype=object).__getitem__
        self.model.put(Node(self.type_name, shown, (index,), role, table.place, typed_text(table.raw)))
        for figure in self.figures:
            word = figure.word
            if not any(word in one for one in types):
                continue
            for one in (one for one in types if word not in one):
                raise InputError(one.place, f"{one.label('name')} has no {word}. Give it for every type, or for none.")
            values = np.array([read_fixed(one.raw[word], figure.kind, one.at(word), POSITIVE) for one in types])
            self.model.put(Node(figure.of(self), values.__getitem__, (index,), "input", table.place))

    def _types(self, table: Table) -> list[Table]:
        rows: Mapping[str, object]
        if not (source := table.one_of("choices", "catalog")):
            raise InputError(table.place, 'give choices = [{ name = …, stiffness = … }, …], or catalog = "FILE.csv".')
        if source == "choices":
            rows = {f"{table.at(source)}[{n}]": one for n, one in enumerate(choices_of(table.raw, table.place), 1)}
        else:
            from shaftopt.inputs.catalogs.couplings import read_couplings

            if not isinstance(file := table.raw[source], str):
                raise InputError(table.at(source), 'give the name of a file in quotes, such as "couplings.csv".')
            rows, notes = read_couplings(file, self.draft.files, table.at(source))
            for note in notes:
                self.draft.note(note)
        keys = ("name", *(figure.word for figure in self.figures))
        return [Table(self.draft, raw, place, keys) for place, raw in rows.items()]


def with_couplings(study: Table, members: Sequence[Member], materials: Materials) -> list[Member]:
    """Each coupling stands before the member that it leads to, since the first and last stations are defaults."""
    found, tables = list(members), study.each(Coupling.kind, Coupling.fields)
    ends = [_stations(table, members) for table in tables]
    meshes = [gear.get("between") for gear in tables_in(study.raw, "gear")]
    steps = [
        *ends,
        *(tuple(map(str, one))[::way] for one in meshes if isinstance(one, list | tuple) for way in (1, -1)),
    ]
    for table, (start, end) in zip(tables, ends, strict=True):
        table.name = table.label("name", start + end)
        if any(other.name == table.name for other in found):
            raise InputError(table.place, f'another part is called "{table.name}" too. Give each its own name.')
        coupling = Coupling(table, materials)
        coupling.start, coupling.end = start, end
        reached = [end]
        for station in reached:
            reached += [step[-1] for step in steps if step[:1] == (station,) and step[-1] not in reached]
        found.insert(next((i for i, one in enumerate(found) if one.start in reached), len(found)), coupling)
    return found


def _stations(table: Table, members: Sequence[Member]) -> tuple[str, str]:
    if "from" not in table or "to" not in table:
        raise InputError(table.place, 'a coupling needs both of its stations. Give them, as from = "A" and to = "B".')
    start, end = table.label("from"), table.label("to")
    if start == end:
        raise InputError(table.place, f"it starts and ends at station {start}. Give two different stations.")
    for member in members:
        # A shaft goes on from the shaft before it, and knows nothing of a coupling between them.
        beside = {member.start, member.end} == {start, end} and "to" not in member.table
        if beside or (member.start == start and "from" not in member.table):
            problem = f"it would run from {member.start} to {member.end}, beside the coupling from {start} to {end}."
            raise InputError(member.table.place, f"{problem} Give its own from and to.")
    return start, end
