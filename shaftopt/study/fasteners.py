"""Rivet and bolt groups under torque."""

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import LENGTH, NUMBER
from shaftopt.inputs.limits import MAX_STATIONS
from shaftopt.mechanics import fasteners
from shaftopt.study.materials import Materials
from shaftopt.study.parts import Part
from shaftopt.study.properties import give_properties
from shaftopt.study.tables import Table
from shaftopt.study.values import ANY, Rule, declare

KEYS = ("name", "diameter", "torque", "positions", "bolt_circle", "count", "material")
_SEVERAL = Rule("a whole number, 2 or more", 2, whole=True)


def read_fasteners(table: Table, materials: Materials) -> Part:
    draft, model, name = table.draft, table.draft.model, table.name
    diameter, torque = table.value("diameter", LENGTH), table.value("torque", kinds.TORQUE, ANY)
    draft.demands.append(model.magnitude(torque))
    pattern = table.one_of("positions", "bolt_circle")
    if pattern == "bolt_circle":
        layout = [table.value("bolt_circle", LENGTH), table.value("count", NUMBER, _SEVERAL)]
        lever = model.add(f"{name}:lever", LENGTH, fasteners.circle_lever, *layout)
        spacing = model.add(f"{name}.spacing", LENGTH, fasteners.circle_spacing, *layout)
    elif pattern:
        table.refuse(["count"], "goes only with bolt_circle; positions counts itself.")
        layout = _coordinates(table)
        model.constant(f"{name}.count", NUMBER, len(layout) // 2, "input")
        lever = model.add(f"{name}:lever", LENGTH, fasteners.group_lever, *layout)
        spacing = model.add(f"{name}.spacing", LENGTH, fasteners.closest_spacing, *layout)
    else:
        raise InputError(table.place, "give positions, or bolt_circle with count.")
    problem = "the fasteners overlap: their diameter is more than the distance between two centres."
    draft.require(diameter, "max", spacing, table.at(pattern), problem, spacing)
    force = model.add(f"{name}.force", kinds.FORCE, lambda torque, lever: np.abs(torque) / lever, torque, lever)
    model.add(f"{name}.shear_stress", kinds.STRESS, fasteners.shear_stress, force, diameter)
    model.add(f"{name}.area", kinds.AREA, lambda count, d: count * np.pi * d**2 / 4, f"{name}.count", diameter)
    part = Part(table, "fasteners", materials.of(table), diameter)
    give_properties(draft, name, part.material, diameter)
    draft.note(
        "Fasteners are in single shear on the full shank, between rigid plates that turn about the group's centroid. "
        "Friction, bearing and tear-out are not counted."
    )
    return part


def _coordinates(table: Table) -> list[str]:
    positions, place = table.raw["positions"], table.at("positions")
    if not isinstance(positions, list | tuple) or not 2 <= len(positions) <= MAX_STATIONS:
        raise InputError(place, f'give 2 to {MAX_STATIONS} positions, as [["0 mm", "0 mm"], ["60 mm", "0 mm"]].')
    keys = []
    for number, pair in enumerate(positions, 1):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"{place}[{number}]", 'a position is two lengths, as ["60 mm", "0 mm"].')
        for axis, raw in zip("xy", pair, strict=True):
            keys.append(declare(table.draft, f"{table.name}.{axis}{number}", raw, LENGTH, f"{place}[{number}]", ANY))
    return keys
