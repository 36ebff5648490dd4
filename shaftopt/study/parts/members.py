"""Shafts, plates and couplings: the parts that carry torque from one station to another."""

from collections.abc import Sequence
from itertools import combinations
from string import ascii_uppercase

import numpy as np

from shaftopt.graph import Array
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.torsion import members, sections
from shaftopt.study.language import Table
from shaftopt.study.language.tables import tables_in
from shaftopt.study.parts.coupling import Coupling, with_couplings
from shaftopt.study.parts.materials import Materials
from shaftopt.study.parts.member import Member, Section
from shaftopt.study.parts.properties import give_properties
from shaftopt.study.parts.shapes import DIMENSIONS, read_section
from shaftopt.study.parts.supplier import add_listed_cost, listed_material


class Shaft(Member):
    kind = "shaft"
    fields = ("name", "from", "to", "length", "material", "section", "shape", *DIMENSIONS)

    def read(self, materials: Materials) -> None:
        model, length = self.model, self.table.value(self.length)
        self.section = read_section(self)
        if not self.section.tapered:
            model.add(self.profile, members.Prism, self.torsion_constant, self.torsion_modulus)
            model.add(self.volume, lambda area, length: area * length, self.area, length)
        add_stiffness(self)
        material = listed_material(self, materials) or materials.of(self.table)
        give_properties(self, material, self.section.size, self.section.bore)
        add_listed_cost(self)


def add_stiffness(shaft: Member) -> None:
    """Of a whole shaft or a piece of one."""
    model, length = shaft.model, shaft.length
    if shaft.section.tapered:
        model.add(shaft.compliance, members.compliance, shaft.profile, length, shaft.shear_modulus)
    else:
        rigidity = shaft.shear_modulus, shaft.torsion_constant
        model.add(shaft.compliance, lambda length, g, j: length / (g * j), length, *rigidity)
    model.inverse(shaft.stiffness, shaft.compliance)


class Plate(Member):
    kind = "plate"
    fields = ("name", "from", "to", "bore", "diameter", "thickness", "material")

    def read(self, materials: Materials) -> None:
        draft, model = self.draft, self.model
        bore, diameter, thickness = map(self.table.value, (self.bore, self.diameter, self.thickness))
        draft.require_below(bore, diameter, self.table.at("bore"), "the bore must be smaller than the diameter.")
        model.add(self.compliance, sections.plate_compliance, bore, diameter, thickness, self.shear_modulus)
        model.inverse(self.stiffness, self.compliance)
        model.add(self.torsion_modulus, sections.plate_modulus, bore, thickness)
        model.add(self.area, sections.round_area, diameter, bore)
        model.add(self.volume, lambda area, thickness: area * thickness, self.area, thickness)
        draft.note("A plate takes its torque evenly round its bore and its rim, and is not checked for buckling.")
        self.section = Section("plate", model.add(self.size, lambda t: 2 * t, thickness), diameter)
        give_properties(self, materials.of(self.table), self.size)


MEMBERS = (Shaft, Plate, Coupling)
# With these fields of a study or of a load, a station has results that a shaft has too.
_STATIONS_HAVE_STRESSES = ("bearings", "support", "fatigue", "notch", "axial_force", "bending_moment")


def read_members(study: Table, materials: Materials) -> list[Member]:
    tables = [(kind, table) for kind in (Shaft, Plate) for table in study.each(kind.kind, kind.fields)]
    ends = _ends([table for _, table in tables])
    fields = {*study.raw, *(field for load in tables_in(study.raw, "load") for field in load)}
    may_clash = not fields.isdisjoint(_STATIONS_HAVE_STRESSES)
    reserved = {station for pair in ends for station in pair if may_clash}
    found: list[Member] = []
    for (kind, table), (start, end) in zip(tables, ends, strict=True):
        table.name = table.label("name", start + end)
        is_round = kind is Shaft and str(table.raw.get("shape", "round")).strip().lower() == "round"
        if is_round and "name" not in table and table.name in reserved:
            table.name = f"{start}_{end}"
            study.draft.note(f"{start}{end} is a station, so the shaft from {start} to {end} is called {table.name}.")
        if any(other.name == table.name for other in found):
            raise InputError(table.place, f'another part is called "{table.name}" too. Give each its own name.')
        member = kind(table, materials)
        member.start, member.end, member.envelope = start, end, member.section.envelope
        member.add_mass()
        found.append(member)
    _nest_sleeves(found)
    return with_couplings(study, found, materials)


def _ends(tables: Sequence[Table]) -> list[tuple[str, str]]:
    """The stations of each member. Where it names none, it goes on from the one before."""
    ends: list[tuple[str, str]] = []
    stations: set[str] = set()
    for table in tables:
        start = table.label("from", ends[-1][1] if ends else "A")
        stations.add(start)
        end = table.label("to") if "to" in table else _next_station(start, stations)
        stations.add(end)
        if start == end:
            raise InputError(table.place, f"it starts and ends at station {start}. Give two different stations.")
        ends.append((start, end))
    return ends


def _next_station(start: str, taken: set[str]) -> str:
    """The first free name of A … Z, AA, AB, … after the station that a shaft starts from."""
    names = [first + second for first in ("", *ascii_uppercase * 2) for second in ascii_uppercase]
    after = names.index(start) if start in names else 0
    return next((name for name in names[after:] if name not in taken), f"S{len(taken)}")


def _nest_sleeves(found: Sequence[Member]) -> None:
    """Of two round shafts between the same stations, one must fit inside the other."""
    by_stations: dict[frozenset[str], list[Member]] = {}
    for member in found:
        if member.section.shape == "round":
            by_stations.setdefault(frozenset((member.start, member.end)), []).append(member)
    for one, other in (pair for group in by_stations.values() for pair in combinations(group, 2)):
        draft = one.draft
        draft.note(f"{one.name} and {other.name} turn together at their ends, and are free of each other between.")
        if not one.section.bore and not other.section.bore:
            draft.note(f"Warning: {one.name} and {other.name} are both solid, so neither can lie inside the other.")
        elif not one.section.tapered and not other.section.tapered:
            sizes = one.diameter, one.bore, other.diameter, other.bore
            fit = draft.model.add(other.working(f"fit on {one.name}", NUMBER), _fit, *sizes)
            problem = f"{one.name} and {other.name} overlap: the sleeve's bore must be at least the core's diameter."
            # The slack admits a press fit's rounding, and keeps a shared dimension off the bound.
            draft.require(fit, "min", 1 - 1e-6, other.table.place, problem, other.bore)


def _fit(diameter: Array, bore: Array, other_diameter: Array, other_bore: Array) -> Array:
    return np.maximum(bore / other_diameter, other_bore / diameter)
