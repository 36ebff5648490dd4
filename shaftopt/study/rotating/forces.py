"""The forces that loads put on shaft lines, and the thrust that each shaft carries."""

from collections.abc import Sequence

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import FORCE, TORQUE
from shaftopt.mechanics.bending import axial_forces
from shaftopt.study.loads import ROTATING_LOAD_KEYS, Load
from shaftopt.study.model import Term
from shaftopt.study.rotating.lines import PLANES, Line, Lines
from shaftopt.study.tables import Table
from shaftopt.study.values import ANY

_FORCES = ("force_y", "force_z", "axial_force", "bending_moment")


def refuse_idle_fields(load: Load) -> None:
    table = load.table
    if load.member is not None:
        table.refuse(ROTATING_LOAD_KEYS, "acts at one station, and this load is distributed. Give it its own [[load]].")
    if load.source or "alternating_torque" in table:
        return
    if "speed" not in table:
        table.refuse(["gear_ratio"], "acts on a torque or a speed, and this load has neither. Remove it.")
    if not any(key in table for key in _FORCES):
        table.refuse(["service_factor"], "acts on a torque or a force, and this load has neither. Remove it.")


def add_forces(load: Load, lines: Lines) -> None:
    table, draft = load.table, load.table.draft

    def design_value(key: str) -> Term:
        value = table.value(key, TORQUE if key == "bending_moment" else FORCE, ANY)
        size = draft.model.magnitude(value)
        draft.demands.append(size)
        if "service_factor" in table:
            draft.note(
                "A service_factor multiplies the forces and moments of its own load as well as its torque; gear_ratio "
                "and efficiency act on torques alone."
            )
        else:
            draft.note("A load with no service_factor is taken as given, with no allowance for shock or starting.")
        return Term(1, size if key == "bending_moment" else value, (f"{load.name}.service_factor",))

    for plane in PLANES:
        if (key := f"force_{plane}") in table:
            line = lines.carrying(load.station, table.at(key), "a force across the shaft")
            line.push(plane, load.station, design_value(key))
    if "axial_force" in table:
        lines.through(load.station, table.at("axial_force")).push("x", load.station, design_value("axial_force"))
    if "bending_moment" in table:
        lines.through(load.station, table.at("bending_moment")).stated_moments.append(design_value("bending_moment"))


def refuse_mixed_moments(loads: Sequence[Load], lines: Lines) -> None:
    for load in loads:
        if "bending_moment" in load.table and lines.through(load.station, "").planes:
            load.table.refuse(["bending_moment"], "stands in for the forces on a line, and this one has forces too.")


def add_thrust(study: Table, lines: Lines) -> None:
    """Defines NAME.axial_force, positive in tension, for the shafts of each line that is pushed along its axis."""
    named = study.labels("thrust_bearing") if "thrust_bearing" in study else []
    for station in named:
        line = lines.on_bearings(lines.layout.station(station, "thrust_bearing"))
        if line is None or station not in line.bearings:
            raise InputError("thrust_bearing", f"{station} is not one of the bearings. Name one that is.")
        if not line.forces["x"]:
            raise InputError("thrust_bearing", f"no load on {line.name} has an axial_force. Give one, or remove it.")
        if len(set(named) & set(line.bearings)) > 1:
            raise InputError("thrust_bearing", f"one bearing takes all the thrust of {line.name}. Name only that one.")
    for line in lines.all:
        if line.forces["x"]:
            held = [station for station in (*named, *line.bearings, *lines.layout.fixed) if station in line.stations]
            _carry_thrust(line, held[0] if held else line.stations[0], chosen=bool(set(named) & set(held)))


def _carry_thrust(line: Line, station: str, chosen: bool) -> None:
    draft = line.shafts[0].table.draft
    terms: list[list[Term]] = [[] for _ in line.shafts]
    for loaded, forces in line.forces["x"].items():
        shares = axial_forces(len(line.shafts), {line.stations.index(loaded): 1.0}, line.stations.index(station))
        for carried, share in zip(terms, shares, strict=True):
            carried += [force._replace(coefficient=share * force.coefficient) for force in forces if share]
    for shaft, carried in zip(line.shafts, terms, strict=True):
        draft.remark(
            lambda force: force < 0,
            draft.model.total(f"{shaft.name}.axial_force", FORCE, carried),
            text=f"Warning: {line.name} is in compression, and is not checked for buckling as a column.",
        )
    other = "; thrust_bearing names another" if line.bearings and not chosen else ""
    draft.note(f"Axial forces are positive from {line.name.replace('–', ' to ')}, and {station} takes them all{other}.")
    if list(line.forces["x"]) == [station]:
        draft.note(f"Warning: the axial_force acts at {station}, which takes the thrust, so no part carries it.")
