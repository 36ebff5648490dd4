"""Helical springs."""

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.kinds import LENGTH, NUMBER
from shaftopt.mechanics import springs
from shaftopt.study.materials import Materials
from shaftopt.study.parts import Part, add_mass
from shaftopt.study.properties import give_properties
from shaftopt.study.tables import Table
from shaftopt.study.values import ANY, NOT_NEGATIVE

KEYS = (
    "name",
    "wire_diameter",
    "coil_diameter",
    "active_coils",
    "inactive_coils",
    "force",
    "material",
    "stress_correction",
)


def read_spring(table: Table, materials: Materials) -> Part:
    draft, model, name = table.draft, table.draft.model, table.name
    wire, coil = table.value("wire_diameter", LENGTH), table.value("coil_diameter", LENGTH)
    active = table.value("active_coils", NUMBER)
    inactive = table.value("inactive_coils", NUMBER, NOT_NEGATIVE, default=2)
    force = table.value("force", kinds.FORCE, ANY)
    draft.demands.append(model.magnitude(force))
    draft.require_below(wire, coil, table.at("wire_diameter"), "the wire must be thinner than the mean coil_diameter.")
    part = Part(table, "spring", materials.of(table), f"{name}.outer_diameter")
    give_properties(draft, name, part.material, wire)

    index = model.add(f"{name}.index", NUMBER, lambda coil, wire: coil / wire, coil, wire)
    model.total(part.envelope, LENGTH, [coil, wire])
    coils = model.total(f"{name}:coils", NUMBER, [active, inactive])
    model.add(f"{name}.solid_length", LENGTH, lambda coils, wire: coils * wire, coils, wire)
    if table.option("stress_correction", ("wahl", "none"), "wahl") == "wahl":
        correction = model.add(f"{name}.wahl_factor", NUMBER, springs.wahl_factor, index)
        draft.note("Spring stress includes Wahl's factor for curvature and direct shear.")
    else:
        correction = model.number(1)
        draft.note("Spring stress is that of torsion alone; the inside of the coil carries more.")
    model.add(f"{name}.shear_stress", kinds.STRESS, springs.shear_stress, force, coil, wire, correction)
    model.add(f"{name}.torque", kinds.TORQUE, lambda force, coil: force * coil / 2, force, coil)
    modulus = f"{name}.shear_modulus"
    rate = model.add(f"{name}.spring_rate", kinds.SPRING_RATE, springs.rate, modulus, wire, coil, active)
    model.add(f"{name}.deflection", LENGTH, lambda force, rate: force / rate, force, rate)
    model.add(f"{name}.volume", kinds.VOLUME, springs.volume, wire, coil, coils)
    surge = wire, coil, active, modulus, f"{name}.density"
    model.add(f"{name}.surge_frequency", kinds.FREQUENCY, springs.surge_frequency, *surge)
    add_mass(part)

    if "inactive_coils" not in table:
        draft.note("A spring has 2 inactive coils, which count in its volume and solid length.")
    draft.note("A spring is close-coiled. Its free length, buckling and fatigue are not checked.")
    draft.remark(
        lambda index: np.abs(index - 10) > 6 * (1 + 1e-6),
        index,
        text=f"Warning: the index of {name} is outside 4 to 16, where springs can be coiled and the formulas hold.",
    )
    draft.remark(
        lambda active: active < 3 * (1 - 1e-6),
        active,
        text=f"Warning: {name} has under 3 active coils, so its ends will change its rate.",
    )
    return part
