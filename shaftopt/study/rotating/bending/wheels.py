"""The forces of gears, pulleys, sprockets and levers on their shafts."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, LENGTH, NUMBER, TORQUE
from shaftopt.mechanics.elements import gear_forces
from shaftopt.mechanics.notation import constant
from shaftopt.study.driveline import MESH_KEYS, WHEEL_KEYS, Gear
from shaftopt.study.driveline.gears import BELT_KEYS, TEETH, TOOTH_KEYS
from shaftopt.study.language import ANY, declare
from shaftopt.study.loads.lever import Lever
from shaftopt.study.loads.load import Load
from shaftopt.study.rotating.bending.belts import Belt
from shaftopt.study.rotating.bending.teeth import Bevel, Helical, Spur, pair, read_teeth
from shaftopt.study.rotating.bending.wheel import TANGENTIAL, Wheel
from shaftopt.study.rotating.lines import PLANES, Line, Lines
from shaftopt.study.torsion.alternating import AMPLITUDE

WHEEL_FORCE = {plane: Working(f"force {plane}", FORCE, f"F_{plane}", f"Force along {plane}") for plane in PLANES}
_COUPLE = {y: Working(f"couple {y}", TORQUE, f"C_{y}", f"Couple of the thrust, in the x–{y} plane") for y in PLANES}
TANGENTIAL_FORCE = Quantity("tangential_force", FORCE, "F_t,abs", "Size of the tangential force", "max")
_DIRECTION = Quantity("direction", ANGLE, "γ", "Direction")
_PITCH_DIAMETER = Quantity("pitch_diameter", LENGTH, "D_p", "Pitch diameter")
_MODULE = Quantity("module", LENGTH, "m_n", "Module")
_IN_PLANE = {"y": (gear_forces.force_y, gear_forces.couple_y), "z": (gear_forces.force_z, gear_forces.couple_z)}
_NEEDS_DIRECTION = "has no effect without the direction of the mating wheel. Give direction, or remove it."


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
    kind, direction, diameter = _read_kind(load, "gear"), table.value(_DIRECTION, ANY), table.value(_PITCH_DIAMETER)
    torque = _at_peak(load, kind, model.or_number(load.design_torque), [line])
    _push(line, load.station, kind, _wheel(load, 0, torque, diameter), direction)


def _add_mesh(gear: Gear, lines: Lines) -> None:
    table, model = gear.table, gear.model
    if not lines.on_bearings(gear.end):
        lines.carrying(gear.start, table.at("direction"), "the force of a mesh")
    kind = _read_kind(gear, "gear" if gear.reverses else "pulley")
    if not isinstance(kind, Belt | Bevel) and not gear.reverses:
        problem = "tooth forces are found for external gears, which reverse. Give force_y and force_z on a load."
        raise InputError(table.at("reverses"), problem)
    if "teeth" in table:
        if "module" not in table:
            raise InputError(table.at("module"), "the force needs the wheels' size. Give module, or diameters.")
        module = table.value(_MODULE)
        for number in (1, 2):
            kind.add_diameter(gear.diameter(number), module, TEETH.of(gear, number))
    else:
        table.refuse(["module"], "goes with teeth, and the diameters are given. Remove it.")
    bent = [line for station in (gear.start, gear.end) if (line := lines.on_bearings(station))]
    carried, directions = _at_peak(gear, kind, gear.mesh_torque, bent), _directions(gear, isinstance(kind, Bevel))
    for number, station, term in ((1, gear.start, Term(1, carried, (gear.gain,))), (2, gear.end, Term(-1, carried))):
        torque = model.total(gear.working(f"wheel {number} torque", TORQUE), [term])
        wheel = _wheel(gear, number, torque, gear.diameter(number))
        if line := lines.on_bearings(station):
            _push(line, station, kind, wheel, directions[number - 1])


def _read_kind(owner: Load | Gear, default: str) -> Spur | Belt:
    table, tooth_keys = owner.table, (*TOOTH_KEYS, "shaft_angle")
    toothed, belted = (any(key in table for key in keys) for keys in (tooth_keys, BELT_KEYS))
    implied = "gear" if toothed else "pulley" if belted else default
    wheel = table.option("wheel", ("gear", "pulley", "sprocket"), implied)
    if wheel != "gear":
        table.refuse(tooth_keys, f"is for a gear, not a {wheel}. Remove one of them.")
    if wheel != "pulley":
        belt_keys = BELT_KEYS if wheel == "gear" else ["tension_ratio"]
        table.refuse(belt_keys, f"is for a pulley, not a {wheel}. Remove one of them.")
    text = "A wheel's direction is the angle from +y towards +z of the line from its shaft to the mating wheel."
    table.draft.note(text)
    return read_teeth(owner) if wheel == "gear" else Belt(owner, wheel == "sprocket")


def _directions(gear: Gear, is_bevel: bool) -> list[Key]:
    if not is_bevel:
        first = gear.table.value(_DIRECTION, ANY)
        back = gear.working("back", ANGLE, "γ′", "Direction from the second wheel")
        return [first, gear.model.add(back, lambda angle: angle + constant(180, "deg"), first)]
    gear.draft.note("Each direction of a bevel mesh is the side of its own shaft on which the teeth meet.")
    given = enumerate(pair(gear.table, "direction", '["0 deg", "180 deg"]'), 1)
    return [declare(gear.draft, _DIRECTION.of(gear, number), raw, place, ANY) for number, (raw, place) in given]


def _at_peak(owner: Load | Gear, kind: Spur | Belt, steady: Key, lines: Sequence[Line]) -> Key:
    if (amplitude := AMPLITUDE.of(owner)) not in owner.model:
        return steady

    def warn() -> None:
        """The forces of a lone spur gear are as large either way, and a belt pulls the same way."""
        if isinstance(kind, Belt) or not (isinstance(kind, Helical | Bevel) or any(map(_has_several_loads, lines))):
            return
        turned = "tangential force and thrust" if isinstance(kind, Helical) else "tangential force"
        text = (
            f"Warning: the alternating torque reverses the drive through {owner.name}, and with it the {turned}. Only "
            "the larger peak is checked: check the other as a steady torque."
        )
        owner.draft.remark(lambda mean, swing: np.abs(swing) > np.abs(mean), steady, amplitude, text=text)

    owner.draft.later.append(warn)
    return owner.model.add(owner.working("peak torque", TORQUE), _peak_torque, steady, amplitude)


def _has_several_loads(line: Line) -> bool:
    forces = [sum(map(len, line.forces[plane].values())) for plane in PLANES]
    return max(forces) > 1 or line.weighed or any(line.couples[plane] or line.spread[plane] for plane in PLANES)


def _wheel(owner: Load | Gear, number: int, torque: Key, diameter: Key) -> Wheel:
    key = TANGENTIAL.of(owner, number if number == 2 else "")
    tangential = owner.model.add(key, gear_forces.tangential_force, torque, diameter)
    owner.model.shared(TANGENTIAL_FORCE.of(owner), np.abs, tangential)
    return Wheel(owner, number, tangential, diameter)


def _push(line: Line, station: str, kind: Spur | Belt, wheel: Wheel, direction: Key) -> None:
    add, (tangential, radial, axial) = line.model.add, kind.forces(wheel)
    for plane, (force, couple) in _IN_PLANE.items():
        line.push(plane, station, Term(1, add(wheel.key(WHEEL_FORCE[plane]), force, tangential, radial, direction)))
        if axial:
            line.turn(plane, station, Term(1, add(wheel.key(_COUPLE[plane]), couple, axial, wheel.diameter, direction)))
    if axial:
        line.push("x", station, Term(1, axial))


def _peak_torque(steady: Array, amplitude: Array) -> Array:
    """The steady torque, with the alternating one added in the same sense."""
    return np.where(steady == 0, amplitude, steady + np.copysign(amplitude, steady))
