"""The forces that loads put on shaft lines, and the thrust that each shaft carries."""

from collections.abc import Sequence

from shaftopt.graph import Quantity, Term
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FORCE, TORQUE
from shaftopt.mechanics.bending.beam import axial_forces
from shaftopt.study.language import ANY, Table
from shaftopt.study.loads.load import AS_GIVEN, ROTATING_LOAD_KEYS, Load
from shaftopt.study.rotating.lines import PLANES, Line, Lines

LATERAL_FORCE = {plane: Quantity(f"force_{plane}", FORCE, f"F_{plane}", f"Force along {plane}") for plane in PLANES}
AXIAL_FORCE = Quantity("axial_force", FORCE, "F_x", "Axial force")  # of a load; and of a shaft, positive in tension
BENDING_MOMENT = Quantity("bending_moment", TORQUE, "M", "Bending moment", "max")
_FORCES = (*LATERAL_FORCE.values(), AXIAL_FORCE, BENDING_MOMENT)


def refuse_idle_fields(load: Load) -> None:
    table = load.table
    if load.member is not None:
        table.refuse(ROTATING_LOAD_KEYS, "acts at one station, and this load is distributed. Give it its own [[load]].")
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
    named = study.labels("thrust_bearing") if "thrust_bearing" in study else []
    for station in named:
        line = lines.on_bearings(lines.driveline.station(station, "thrust_bearing"))
        if line is None or station not in line.bearings:
            raise InputError("thrust_bearing", f"{station} is not one of the bearings. Name one that is.")
        if not line.forces["x"]:
            raise InputError("thrust_bearing", f"no load on {line.name} has an axial_force. Give one, or remove it.")
        if len(set(named) & set(line.bearings)) > 1:
            raise InputError("thrust_bearing", f"one bearing takes all the thrust of {line.name}. Name only that one.")
    for line in lines.all:
        if line.forces["x"]:
            held = [station for station in (*named, *line.bearings, *lines.driveline.fixed) if station in line.stations]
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
    other = "; thrust_bearing names another" if line.bearings and not chosen else ""
    draft.note(f"Axial forces are positive from {line.name.replace('–', ' to ')}, and {station} takes them all{other}.")
    if list(line.forces["x"]) == [station]:
        draft.note(f"Warning: the axial_force acts at {station}, which takes the thrust, so no part carries it.")
