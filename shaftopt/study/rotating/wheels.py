"""The forces of gears, pulleys, sprockets and levers across their shafts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import ANGLE, FORCE, LENGTH, NUMBER, TORQUE
from shaftopt.mechanics import gear_forces
from shaftopt.search.problem import Array
from shaftopt.study.layout import MESH_KEYS, WHEEL_KEYS, Gear
from shaftopt.study.loads import Load
from shaftopt.study.model import Model, Term
from shaftopt.study.rotating.lines import Line, Lines
from shaftopt.study.tables import Table
from shaftopt.study.totals import listed
from shaftopt.study.values import ANY, Rule

_PRESSURE_ANGLE = Rule("from 0 to 45 deg", 0, np.radians(45.000001))
_TENSION_RATIO = Rule("above 1: the tight side's tension over the slack side's", 1 + 1e-9)
_NEEDS_DIRECTION = "has no effect without the direction of the mating wheel. Give direction, or remove it."


class _Wheel(NamedTuple):
    """The keys of what two mating wheels share."""

    direction: str
    pressure_angle: str = ""  # of a gear
    tension_ratio: str = ""  # of a pulley or a sprocket


def add_wheel_forces(loads: Sequence[Load], lines: Lines) -> None:
    undirected = []
    for load in loads:
        if load.source == "force":
            load.table.refuse(("pitch_diameter", *WHEEL_KEYS[1:]), "is for a wheel, and this load is on a lever.")
        if "direction" in load.table:
            add = _add_lever if load.source == "force" else _add_load_wheel
            add(load, lines.carrying(load.station, load.table.at("direction"), "the force of a wheel or a lever"))
            continue
        load.table.refuse(("pitch_diameter", *WHEEL_KEYS), _NEEDS_DIRECTION)
        if load.source == "force" and lines.on_bearings(load.station):
            undirected.append(load.name)
    for gear in lines.layout.gears:
        if "direction" in gear.table:
            _add_mesh(gear, lines)
            continue
        gear.table.refuse(MESH_KEYS, _NEEDS_DIRECTION)
        if lines.on_bearings(gear.start) or lines.on_bearings(gear.end):
            undirected.append(gear.name)
    if undirected:
        lines.layout.draft.note(
            f"Warning: no direction is given for {listed(undirected)}, so that force does not bend the shaft here. "
            "Give direction, or the force itself as force_y and force_z."
        )


def _add_lever(load: Load, line: Line) -> None:
    table, model, name = load.table, load.table.draft.model, load.name
    table.refuse(["gear_ratio"], "puts the lever on another shaft, so its force cannot bend this one. Remove one.")
    direction = table.value("direction", ANGLE, ANY)
    for plane, share in (("y", _cosine), ("z", _sine)):
        part = model.add(f"{name}:share {plane}", NUMBER, share, direction)
        line.push(plane, load.station, Term(1, f"{name}.force", (f"{name}.service_factor", part)))
    table.draft.note("A lever's direction is that of its force, from +y towards +z, and the force acts at its station.")


def _add_load_wheel(load: Load, line: Line) -> None:
    table, model, name = load.table, load.table.draft.model, load.name
    if not load.source and "alternating_torque" not in table:
        raise InputError(table.at("direction"), "a wheel's force follows from a torque, and this load has none.")
    wheel, diameter = _read_wheel(table, "gear"), table.value("pitch_diameter", LENGTH)
    torque = _at_peak(model, name, f"{name}.design_torque" if load.source else model.number(0))
    _push(line, load.station, name, wheel, torque, diameter)


def _add_mesh(gear: Gear, lines: Lines) -> None:
    table, model, name = gear.table, gear.table.draft.model, gear.name
    if not lines.on_bearings(gear.end):
        lines.carrying(gear.start, table.at("direction"), "the force of a mesh")
    wheel = _read_wheel(table, "gear" if gear.reverses else "pulley")
    if wheel.pressure_angle and not gear.reverses:
        problem = "tooth forces are found for external gears, which reverse. Give force_y and force_z on a load."
        raise InputError(table.at("reverses"), problem)
    if "teeth" in table:
        if "module" not in table:
            raise InputError(table.at("module"), "the force needs the wheels' size. Give module, or diameters.")
        module = table.value("module", LENGTH)
        for number in (1, 2):
            model.add(f"{name}.diameter{number}", LENGTH, _pitch_diameter, module, f"{name}.teeth{number}")
    else:
        table.refuse(["module"], "goes with teeth, and the diameters are given. Remove it.")
    carried = _at_peak(model, name, f"{name}:mesh torque")
    back = wheel._replace(direction=model.add(f"{name}:back", ANGLE, _opposite, wheel.direction))
    for number, station, seen, torque in (
        (1, gear.start, wheel, Term(1, carried, (f"{name}:ratio",))),
        (2, gear.end, back, Term(-1, carried)),
    ):
        if line := lines.on_bearings(station):
            own = f"{name}:wheel {number}"
            _push(line, station, own, seen, model.total(f"{own} torque", TORQUE, [torque]), f"{name}.diameter{number}")


def _read_wheel(table: Table, default: str) -> _Wheel:
    draft = table.draft
    implied = {"pressure_angle": "gear", "tension_ratio": "pulley"}.get(table.one_of("pressure_angle", "tension_ratio"))
    wheel = table.option("wheel", ("gear", "pulley", "sprocket"), implied or default)
    if implied and implied != wheel:
        table.refuse(("pressure_angle", "tension_ratio"), f"is for a {implied}, not a {wheel}. Remove one of them.")
    direction = table.value("direction", ANGLE, ANY)
    draft.note("A wheel's direction is the angle from +y towards +z of the line from its shaft to the mating wheel.")
    if wheel == "gear":
        angle = "" if implied else ", with a pressure_angle of 20° where none is given"
        draft.note(f"Gears are external spur gears with no friction{angle}.")
        return _Wheel(direction, table.value("pressure_angle", ANGLE, _PRESSURE_ANGLE, default=np.radians(20)))
    draft.note("The strands of a belt or chain are taken as parallel, and a chain's slack strand carries nothing.")
    if wheel == "sprocket":
        return _Wheel(direction, tension_ratio=draft.model.number(np.inf))
    if not implied:
        problem = 'a belt needs its tension_ratio, tight side over slack. For a chain write wheel = "sprocket".'
        raise InputError(table.at("tension_ratio"), problem)
    return _Wheel(direction, tension_ratio=table.value("tension_ratio", NUMBER, _TENSION_RATIO))


def _at_peak(model: Model, owner: str, steady: str) -> str:
    amplitude = f"{owner}:alternating torque"
    if amplitude not in model.nodes:
        return steady
    return model.add(f"{owner}:peak torque", TORQUE, _peak_torque, steady, amplitude)


def _push(line: Line, station: str, owner: str, wheel: _Wheel, torque: str, diameter: str) -> None:
    model = line.shafts[0].table.draft.model
    function = gear_forces.gear_force if wheel.pressure_angle else gear_forces.pulley_force
    inputs = torque, diameter, wheel.pressure_angle or wheel.tension_ratio, wheel.direction
    force = model.add(f"{owner}:lateral force", NUMBER, function, *inputs)
    for plane, component in (("y", _along_y), ("z", _along_z)):
        line.push(plane, station, Term(1, model.add(f"{owner}:force {plane}", FORCE, component, force)))


def _peak_torque(steady: Array, amplitude: Array) -> Array:
    """The steady torque, with the alternating one added in the same sense."""
    return np.where(steady == 0, amplitude, steady + np.copysign(amplitude, steady))


def _along_y(force: gear_forces.LateralForce) -> Array:
    """The wheel's force along y."""
    return force.y


def _along_z(force: gear_forces.LateralForce) -> Array:
    """The wheel's force along z."""
    return force.z


def _pitch_diameter(module: Array, teeth: Array) -> Array:
    return module * teeth


def _opposite(direction: Array) -> Array:
    return direction + np.pi


def _cosine(direction: Array) -> Array:
    return np.cos(direction)


def _sine(direction: Array) -> Array:
    return np.sin(direction)
