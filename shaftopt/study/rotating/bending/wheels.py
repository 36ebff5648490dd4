"""The forces of gears, pulleys, sprockets and levers across their shafts."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, LENGTH, NUMBER, TORQUE
from shaftopt.mechanics.elements import gear_forces
from shaftopt.study.driveline import MESH_KEYS, WHEEL_KEYS, Gear
from shaftopt.study.driveline.gears import TEETH
from shaftopt.study.language import ANY, Rule, Table
from shaftopt.study.loads.lever import Lever
from shaftopt.study.loads.load import Load
from shaftopt.study.rotating.lines import PLANES, Line, Lines
from shaftopt.study.torsion.alternating import AMPLITUDE

WHEEL_FORCE = {plane: Working(f"force {plane}", FORCE, f"F_{plane}", f"Force along {plane}") for plane in PLANES}
PRESSURE_ANGLE = Quantity("pressure_angle", ANGLE, "α", "Pressure angle")
_DIRECTION = Quantity("direction", ANGLE, "γ", "Direction")
_PITCH_DIAMETER = Quantity("pitch_diameter", LENGTH, "D_p", "Pitch diameter")
_TENSION_RATIO = Quantity("tension_ratio", NUMBER, "r_T", "Tension ratio")
_MODULE = Quantity("module", LENGTH, "m_n", "Module")
_TOOTH_ANGLES = Rule("from 0 to 45 deg", 0, np.radians(45.000001))
_TIGHT_OVER_SLACK = Rule("above 1: the tight side's tension over the slack side's", 1 + 1e-9)
_NEEDS_DIRECTION = "has no effect without the direction of the mating wheel. Give direction, or remove it."


class _Wheel(NamedTuple):
    """What two mating wheels share."""

    direction: Key
    is_gear: bool
    angle_or_ratio: Key  # a gear's pressure angle, or the tension ratio of a pulley or a sprocket


def add_wheel_forces(loads: Sequence[Load], lines: Lines) -> None:
    undirected = []
    for load in loads:
        if isinstance(load, Lever):
            load.table.refuse(("pitch_diameter", *WHEEL_KEYS[1:]), "is for a wheel, and this load is on a lever.")
        if "direction" in load.table:
            line = lines.carrying(load.station, load.table.at("direction"), "the force of a wheel or a lever")
            if isinstance(load, Lever):
                _add_lever(load, line)
            else:
                _add_load_wheel(load, line)
            continue
        load.table.refuse(("pitch_diameter", *WHEEL_KEYS), _NEEDS_DIRECTION)
        if isinstance(load, Lever) and lines.on_bearings(load.station):
            undirected.append(load.name)
    for gear in lines.driveline.gears:
        if "direction" in gear.table:
            _add_mesh(gear, lines)
            continue
        gear.table.refuse(MESH_KEYS, _NEEDS_DIRECTION)
        if lines.on_bearings(gear.start) or lines.on_bearings(gear.end):
            undirected.append(gear.name)
    if undirected:
        lines.driveline.draft.note(
            f"Warning: no direction is given for {listed(undirected)}, so that force does not bend the shaft here. "
            "Give direction, or the force itself as force_y and force_z."
        )


def _add_lever(load: Lever, line: Line) -> None:
    table, model = load.table, load.model
    table.refuse(["gear_ratio"], "puts the lever on another shaft, so its force cannot bend this one. Remove one.")
    direction = table.value(_DIRECTION, ANY)
    for plane, share in (("y", np.cos), ("z", np.sin)):
        part = model.add(load.working(f"share {plane}", NUMBER), share, direction)
        line.push(plane, load.station, Term(1, load.force, (load.service_factor, part)))
    table.draft.note("A lever's direction is that of its force, from +y towards +z, and the force acts at its station.")


def _add_load_wheel(load: Load, line: Line) -> None:
    table, model = load.table, load.model
    if not load.source and AMPLITUDE.of(load) not in model:
        raise InputError(table.at("direction"), "a wheel's force follows from a torque, and this load has none.")
    wheel, diameter = _read_wheel(table, "gear"), table.value(_PITCH_DIAMETER)
    torque = _at_peak(load, model.or_number(load.design_torque))
    _push(line, load.station, load.name, wheel, torque, diameter)


def _add_mesh(gear: Gear, lines: Lines) -> None:
    table, model = gear.table, gear.model
    if not lines.on_bearings(gear.end):
        lines.carrying(gear.start, table.at("direction"), "the force of a mesh")
    wheel = _read_wheel(table, "gear" if gear.reverses else "pulley")
    if wheel.is_gear and not gear.reverses:
        problem = "tooth forces are found for external gears, which reverse. Give force_y and force_z on a load."
        raise InputError(table.at("reverses"), problem)
    if "teeth" in table:
        if "module" not in table:
            raise InputError(table.at("module"), "the force needs the wheels' size. Give module, or diameters.")
        module = table.value(_MODULE)
        for number in (1, 2):
            model.add(gear.diameter(number), np.multiply, module, TEETH.of(gear, number))
    else:
        table.refuse(["module"], "goes with teeth, and the diameters are given. Remove it.")
    carried = _at_peak(gear, gear.mesh_torque)
    back = wheel._replace(direction=model.add(gear.working("back", ANGLE), lambda a: a + np.pi, wheel.direction))
    for number, station, seen, torque in (
        (1, gear.start, wheel, Term(1, carried, (gear.gain,))),
        (2, gear.end, back, Term(-1, carried)),
    ):
        if line := lines.on_bearings(station):
            on_wheel = model.total(gear.working(f"wheel {number} torque", TORQUE), [torque])
            _push(line, station, gear.working(f"wheel {number}", NUMBER), seen, on_wheel, gear.diameter(number))


def _read_wheel(table: Table, default: str) -> _Wheel:
    draft = table.draft
    implied = {"pressure_angle": "gear", "tension_ratio": "pulley"}.get(table.one_of("pressure_angle", "tension_ratio"))
    wheel = table.option("wheel", ("gear", "pulley", "sprocket"), implied or default)
    if implied and implied != wheel:
        table.refuse(("pressure_angle", "tension_ratio"), f"is for a {implied}, not a {wheel}. Remove one of them.")
    direction = table.value(_DIRECTION, ANY)
    draft.note("A wheel's direction is the angle from +y towards +z of the line from its shaft to the mating wheel.")
    if wheel == "gear":
        angle = "" if implied else ", with a pressure_angle of 20° where none is given"
        draft.note(f"Gears are external spur gears with no friction{angle}.")
        return _Wheel(direction, True, table.value(PRESSURE_ANGLE, _TOOTH_ANGLES, default=np.radians(20)))
    draft.note("The strands of a belt or chain are taken as parallel, and a chain's slack strand carries nothing.")
    if wheel == "sprocket":
        return _Wheel(direction, False, draft.model.number(np.inf))
    if not implied:
        problem = 'a belt needs its tension_ratio, tight side over slack. For a chain write wheel = "sprocket".'
        raise InputError(table.at("tension_ratio"), problem)
    return _Wheel(direction, False, table.value(_TENSION_RATIO, _TIGHT_OVER_SLACK))


def _at_peak(owner: Load | Gear, steady: Key) -> Key:
    if AMPLITUDE.of(owner) not in owner.model:
        return steady
    return owner.model.add(owner.working("peak torque", TORQUE), _peak_torque, steady, AMPLITUDE.of(owner))


def _push(line: Line, station: str, owner: str, wheel: _Wheel, torque: Key, diameter: Key) -> None:
    function = gear_forces.gear_force if wheel.is_gear else gear_forces.pulley_force
    force = Working("lateral force", NUMBER).of(owner)
    line.model.add(force, function, torque, diameter, wheel.angle_or_ratio, wheel.direction)
    for plane, component in (("y", _along_y), ("z", _along_z)):
        line.push(plane, station, Term(1, line.model.add(WHEEL_FORCE[plane].of(owner), component, force)))


def _peak_torque(steady: Array, amplitude: Array) -> Array:
    """The steady torque, with the alternating one added in the same sense."""
    return np.where(steady == 0, amplitude, steady + np.copysign(amplitude, steady))


def _along_y(force: gear_forces.LateralForce) -> Array:
    """The wheel's force along y."""
    return force.y


def _along_z(force: gear_forces.LateralForce) -> Array:
    """The wheel's force along z."""
    return force.z
