"""The forces and couples that loads put on shaft lines, and the thrust that each shaft carries."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Node, Quantity, Term
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FOOT, FORCE, POUND_FORCE, SPRING_RATE, TORQUE, Kind, Unit
from shaftopt.mechanics.bending.beam import axial_forces
from shaftopt.study.driveline.rolling import may_locate
from shaftopt.study.language import ANY, Table
from shaftopt.study.loads.load import AS_GIVEN, ROTATING_LOAD_KEYS, SPREAD_KEYS, Load
from shaftopt.study.rotating.lines import PLANES, Line, Lines

FORCE_PER_LENGTH = Kind(
    "force per length", SPRING_RATE.dimension, "N/m", Unit("N/m", 1), Unit("lbf/ft", POUND_FORCE / FOOT)
)
LATERAL_FORCE = {plane: Quantity(f"force_{plane}", FORCE, f"F_{plane}", f"Force along {plane}") for plane in PLANES}
AXIAL_FORCE = Quantity("axial_force", FORCE, "F_x", "Axial force")  # of a load; and of a shaft, positive in tension
BENDING_MOMENT = Quantity("bending_moment", TORQUE, "M", "Bending moment", "max")
COUPLE = {axis: Quantity(f"moment_{axis}", TORQUE, f"Q_{axis}", f"Couple about {axis}") for axis in PLANES}
SPREAD_FORCE = {
    y: Quantity(f"force_{y}_per_length", FORCE_PER_LENGTH, f"w_{y}", f"Force per length along {y}") for y in PLANES
}
_FORCES = (*LATERAL_FORCE.values(), *COUPLE.values(), *SPREAD_FORCE.values(), AXIAL_FORCE, BENDING_MOMENT)
_AT_ONE_STATION = [key for key in ROTATING_LOAD_KEYS if key not in SPREAD_KEYS]


def refuse_idle_fields(load: Load) -> None:
    table = load.table
    if load.member is not None:
        table.refuse(_AT_ONE_STATION, "acts at one station, and this load is distributed. Give it its own [[load]].")
    elif any(key in table for key in SPREAD_KEYS) and not load.source and table.raw.keys().isdisjoint(_AT_ONE_STATION):
        table.refuse(["at"], "does not go with a distributed force, which acts all along the shaft named by on.")
    if load.source or "alternating_torque" in table or "orders" in table:
        return
    if "speed" not in table and "speed_range" not in table:
        table.refuse(["gear_ratio"], "acts on a torque or a speed, and this load has neither. Remove it.")
    if not any(one.word in table for one in _FORCES):
        table.refuse(["service_factor"], "acts on a torque or a force, and this load has neither. Remove it.")


def add_forces(load: Load, lines: Lines) -> None:
    table, draft = load.table, load.table.draft

    def design_value(quantity: Quantity) -> Term:
        value = table.value(quantity, ANY)
        size = draft.model.magnitude(value)
        draft.demands.append(size)
        if "service_factor" in table:
            draft.note(
                "A service_factor multiplies the forces and moments of its own load as well as its torque; gear_ratio "
                "and efficiency act on torques alone."
            )
        else:
            draft.note(AS_GIVEN)
        return Term(1, size if quantity == BENDING_MOMENT else value, (load.service_factor,))

    for plane, force in LATERAL_FORCE.items():
        if force.word in table:
            line = lines.carrying(load.station, table.at(force.word), "a force across the shaft")
            line.push(plane, load.station, design_value(force))
    # By the right-hand rule, a couple about z lowers the moment of the y plane, and one about y raises that of z.
    for axis, plane, sign in (("y", "z", 1), ("z", "y", -1)):
        if COUPLE[axis].word in table:
            line = lines.carrying(load.station, table.at(COUPLE[axis].word), "a couple")
            line.turn(plane, load.station, design_value(COUPLE[axis])._replace(coefficient=sign))
    for plane, force in SPREAD_FORCE.items():
        if force.word in table:
            shafts, term = lines.driveline.pieces_on(table), design_value(force)
            line = lines.carrying(shafts[0].start, table.at(force.word), "a force across the shaft")
            for shaft in shafts:
                line.spread[plane].setdefault(shaft, []).append(term)
            if "per_length_end" in table:
                draft.note(f"The distributed force of {load.name} is even; per_length_end shapes its torque alone.")
    if "axial_force" in table:
        lines.through(load.station, table.at("axial_force")).push("x", load.station, design_value(AXIAL_FORCE))
    if "bending_moment" in table:
        line = lines.through(load.station, table.at("bending_moment"))
        line.stated_moments.append(design_value(BENDING_MOMENT))
        line.weighed &= not draft.assumes_weight  # a stated moment stands for every force, weight among them


def refuse_mixed_moments(loads: Sequence[Load], lines: Lines) -> None:
    for load in loads:
        if "bending_moment" in load.table and lines.through(load.station, "").planes:
            load.table.refuse(["bending_moment"], "stands in for the forces on a line, and this one has forces too.")


def add_thrust(study: Table, lines: Lines) -> None:
    """Defines the axial force of the shafts of each line that is pushed along its axis."""
    labels = study.labels("thrust_bearing") if "thrust_bearing" in study else []
    named = [lines.driveline.station(label, "thrust_bearing") for label in labels]
    for station in named:
        line = lines.on_bearings(station)
        if line is None or station not in line.bearings:
            raise InputError("thrust_bearing", f"{station} is not one of the bearings. Name one that is.")
        if not line.forces["x"]:
            raise InputError("thrust_bearing", f"no load on {line.name} has an axial_force. Give one, or remove it.")
        if len(set(named) & set(line.bearings)) > 1:
            raise InputError("thrust_bearing", f"one bearing takes all the thrust of {line.name}. Name only that one.")
    for line in lines.all:
        if line.forces["x"]:
            able = [station for station in line.bearings if may_locate(line.supports[station].table)] or line.bearings
            held = [station for station in (*named, *able, *lines.driveline.fixed) if station in line.stations]
            _carry_thrust(line, held[0] if held else line.stations[0], chosen=bool(set(named) & set(held)))


def _carry_thrust(line: Line, station: str, chosen: bool) -> None:
    draft = line.draft
    terms: list[list[Term]] = [[] for _ in line.shafts]
    for loaded, forces in line.forces["x"].items():
        shares = axial_forces(len(line.shafts), {line.stations.index(loaded): 1.0}, line.stations.index(station))
        for carried, share in zip(terms, shares, strict=True):
            carried += [force._replace(coefficient=share * force.coefficient) for force in forces if share]
    for shaft, carried in zip(line.shafts, terms, strict=True):
        draft.model.total(AXIAL_FORCE.of(shaft), carried)
    if station in line.supports:
        pushes = [force for forces in line.forces["x"].values() for force in forces]
        net = draft.model.total(line.working("net axial force", FORCE, "ΣF_x", "Sum of the axial forces"), pushes)
        draft.model.put(Node(line.supports[station].thrust, np.abs, (net,), form="magnitude"))
    other = "; thrust_bearing names another" if line.bearings and not chosen else ""
    draft.note(f"Axial forces are positive from {line.name.replace('–', ' to ')}, and {station} takes them all{other}.")
    if list(line.forces["x"]) == [station]:
        draft.note(f"Warning: the axial_force acts at {station}, which takes the thrust, so no part carries it.")
