"""Shafts and plates: the parts that carry torque from one station to another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from string import ascii_uppercase

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import ANGLE, LENGTH, NUMBER, STRESS, TORQUE
from shaftopt.mechanics import members, sections
from shaftopt.search.problem import Array
from shaftopt.study.materials import Materials
from shaftopt.study.model import Node
from shaftopt.study.parts import Part, add_mass
from shaftopt.study.properties import give_properties
from shaftopt.study.round_section import Section
from shaftopt.study.shapes import DIMENSIONS, read_section
from shaftopt.study.tables import Table

SHAFT_KEYS = ("name", "from", "to", "length", "material", "section", "shape", *DIMENSIONS)
PLATE_KEYS = ("name", "from", "to", "bore", "diameter", "thickness", "material")


@dataclass
class Member(Part):
    """NAME:compliance is its rotation per torque. A positive torque turns its end forward of its start."""

    start: str
    end: str
    section: Section
    rates: tuple[str, str] | None = None  # the keys of the torque per length at its start and its end


def read_members(study: Table, materials: Materials) -> list[Member]:
    found: list[Member] = []
    stations: set[str] = set()
    for kind, keys, build in (("shaft", SHAFT_KEYS, _shaft), ("plate", PLATE_KEYS, _plate)):
        for table in study.each(kind, keys):
            start = table.label("from", found[-1].end if found else "A")
            stations.add(start)
            end = table.label("to") if "to" in table else _next_station(start, stations)
            stations.add(end)
            if start == end:
                raise InputError(table.place, f"it starts and ends at station {start}. Give two different stations.")
            table.name = table.label("name", start + end)
            if any(other.name == table.name for other in found):
                raise InputError(table.place, f'another part is called "{table.name}" too. Give each its own name.')
            section, material = build(table), materials.of(table)
            found.append(Member(table, kind, material, section.envelope, start, end, section))
            give_properties(table.draft, table.name, material, section.size, section.bore)
            add_mass(found[-1])
    _nest_sleeves(found)
    return found


def _next_station(start: str, taken: set[str]) -> str:
    """The first free name of A … Z, AA, AB, … after the station that a shaft starts from."""
    names = [first + second for first in ("", *ascii_uppercase * 2) for second in ascii_uppercase]
    after = names.index(start) if start in names else 0
    return next((name for name in names[after:] if name not in taken), f"S{len(taken)}")


def _shaft(table: Table) -> Section:
    model, name = table.draft.model, table.name
    length = table.value("length", LENGTH)
    section = read_section(table)
    modulus, constant = f"{name}.shear_modulus", f"{name}.torsion_constant"
    if section.tapered:
        compliance = model.add(f"{name}:compliance", NUMBER, members.compliance, f"{name}:profile", length, modulus)
    else:
        model.add(f"{name}:profile", NUMBER, members.Prism, constant, f"{name}.torsion_modulus")
        model.add(f"{name}.volume", kinds.VOLUME, lambda area, length: area * length, f"{name}.area", length)
        compliance = model.add(f"{name}:compliance", NUMBER, _prism_compliance, length, modulus, constant)
    model.inverse(f"{name}.stiffness", kinds.STIFFNESS, compliance)
    return section


def _prism_compliance(length: Array, shear_modulus: Array, torsion_constant: Array) -> Array:
    return length / (shear_modulus * torsion_constant)


def _plate(table: Table) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    bore, diameter, thickness = (table.value(key, LENGTH) for key in ("bore", "diameter", "thickness"))
    draft.require_below(bore, diameter, table.at("bore"), "the bore must be smaller than the diameter.")
    compliance = model.add(
        f"{name}:compliance", NUMBER, sections.plate_compliance, bore, diameter, thickness, f"{name}.shear_modulus"
    )
    model.inverse(f"{name}.stiffness", kinds.STIFFNESS, compliance)
    model.add(f"{name}.torsion_modulus", kinds.VOLUME, sections.plate_modulus, bore, thickness)
    area = model.add(f"{name}.area", kinds.AREA, sections.round_area, diameter, bore)
    model.add(f"{name}.volume", kinds.VOLUME, lambda area, thickness: area * thickness, area, thickness)
    draft.note("A plate takes its torque evenly round its bore and its rim, and is not checked for buckling.")
    return Section("plate", model.add(f"{name}:size", LENGTH, lambda t: 2 * t, thickness), diameter)


def _nest_sleeves(found: Sequence[Member]) -> None:
    """Of two round shafts between the same stations, one must fit inside the other."""
    by_stations: dict[frozenset[str], list[Member]] = {}
    for member in found:
        if member.section.shape == "round":
            by_stations.setdefault(frozenset((member.start, member.end)), []).append(member)
    for one, other in (pair for group in by_stations.values() for pair in combinations(group, 2)):
        draft = one.table.draft
        draft.note(f"{one.name} and {other.name} turn together at their ends, and are free of each other between.")
        if not one.section.bore and not other.section.bore:
            draft.note(f"Warning: {one.name} and {other.name} are both solid, so neither can lie inside the other.")
        elif not one.section.tapered and not other.section.tapered:
            keys = [f"{part.name}.{key}" for part in (one, other) for key in ("diameter", "bore")]
            fit = draft.model.add(f"{other.name}:fit on {one.name}", NUMBER, _fit, *keys)
            problem = f"{one.name} and {other.name} overlap: the sleeve's bore must be at least the core's diameter."
            # The slack admits a press fit's rounding, and keeps a shared dimension off the bound.
            draft.require(fit, "min", 1 - 1e-6, other.table.place, problem, f"{other.name}.bore")


def _fit(diameter: Array, bore: Array, other_diameter: Array, other_bore: Array) -> Array:
    return np.maximum(bore / other_diameter, other_bore / diameter)


def add_response(member: Member, end_torque: str, twist: str) -> None:
    """The member's results, from the keys of the torque at its end and of its twist from end to end."""
    model, name = member.table.draft.model, member.name
    if member.rates is not None:
        _add_varying_response(member, end_torque, member.rates)
    else:
        torque = model.alias(f"{name}.torque", TORQUE, end_torque)
        model.add(f"{name}.shear_stress", STRESS, _stress, torque, f"{name}.torsion_modulus")
        model.alias(f"{name}.twist", ANGLE, twist)
        if member.kind == "shaft":
            rigidity = f"{name}.shear_modulus", f"{name}.torsion_constant"
            model.add(f"{name}.twist_rate", kinds.TWIST_RATE, _twist_rate, torque, *rigidity)
    if member.section.shape == "round" and member.section.bore:
        _add_buckling(member)


def _stress(torque: Array, torsion_modulus: Array) -> Array:
    return np.abs(torque) / torsion_modulus


def _twist_rate(torque: Array, shear_modulus: Array, torsion_constant: Array) -> Array:
    return np.abs(torque) / (shear_modulus * torsion_constant)


def _add_varying_response(member: Member, end_torque: str, rates: tuple[str, str]) -> None:
    model, name = member.table.draft.model, member.name
    loading = model.add(f"{name}:loading", NUMBER, members.Loading, f"{name}.length", end_torque, *rates)
    along = f"{name}:profile", loading, f"{name}.shear_modulus"
    torque = model.add(f"{name}.torque", TORQUE, members.Loading.worst_torque, loading)
    if member.section.tapered:
        model.add(f"{name}.shear_stress", STRESS, members.worst_stress, *along[:2])
        model.add(f"{name}.twist_rate", kinds.TWIST_RATE, members.worst_twist_rate, *along)
    else:
        model.add(f"{name}.shear_stress", STRESS, _stress, torque, f"{name}.torsion_modulus")
        model.add(f"{name}.twist_rate", kinds.TWIST_RATE, _twist_rate, torque, along[2], f"{name}.torsion_constant")
    extremes = model.add(f"{name}:extremes", ANGLE, members.rotation_extremes, *along)
    lowest = model.add(f"{name}:lowest", ANGLE, lambda extremes: extremes[0], extremes)
    highest = model.add(f"{name}:highest", ANGLE, lambda extremes: extremes[1], extremes)

    def widest_twist(lowest: Array, highest: Array) -> Array:
        """The largest rotation between two points, from ∫ T dx / (G J)."""
        return np.where(highest >= -lowest, 1, -1) * (highest - lowest)

    model.put(f"{name}.twist", Node(ANGLE, widest_twist, (lowest, highest)))


def _add_buckling(member: Member) -> None:
    draft, model, name = member.table.draft, member.table.draft.model, member.name
    elastic = f"{name}.youngs_modulus", f"{name}.poisson_ratio"
    ends = []
    for end in ("", "end_") if member.section.tapered else ("",):
        section = [f"{name}.{end}{key}" for key in ("diameter", "wall", "bore")]
        as_tube = model.add(f"{name}:{end}tube buckling", TORQUE, sections.tube_buckling_torque, *section[:2], *elastic)
        ends.append(model.add(f"{name}:{end}buckling", TORQUE, _if_hollow, as_tube, section[2]))
    critical = model.smallest(f"{name}.buckling_torque", TORQUE, ends)
    factor = model.add(
        f"{name}.buckling_factor",
        NUMBER,
        lambda critical, torque: critical / np.abs(torque),
        critical,
        f"{name}.torque",
    )
    draft.note("Buckling torque is the classical long-tube value, with no knock-down for imperfections.", factor)


def _if_hollow(buckling_torque: Array, bore: Array) -> Array:
    """A solid bar does not buckle."""
    return buckling_torque if np.all(bore > 0) else np.where(bore > 0, buckling_torque, np.inf)
