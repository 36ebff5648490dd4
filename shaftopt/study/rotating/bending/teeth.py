"""The tooth forces of spur, helical and straight bevel gears, on a load or in a mesh."""

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, NUMBER
from shaftopt.mechanics.elements import gear_forces
from shaftopt.study.driveline import Gear
from shaftopt.study.language import Item, Rule, Table
from shaftopt.study.rotating.bending.wheel import TANGENTIAL, Forces, Wheel

PRESSURE_ANGLE = Quantity("pressure_angle", ANGLE, "α", "Pressure angle")
RADIAL_FORCE = Quantity("radial_force", FORCE, "F_r", "Radial force", "max")
# Not axial_force, which is a field of a load.
THRUST_FORCE = Quantity("thrust_force", FORCE, "F_a", "Axial force of the teeth", "max")
_HELIX_ANGLE = Quantity("helix_angle", ANGLE, "β", "Helix angle")
_CONE_ANGLE = Quantity("cone_angle", ANGLE, "δ", "Pitch cone angle")
_SHAFT_ANGLE = Quantity("shaft_angle", ANGLE, "Σ", "Angle between the shafts")
_ALONG_X = Working("force x", FORCE, "F_x", "Force along x")
_TOOTH_ANGLES = Rule("from 0 to 45 deg", 0, np.radians(45.000001))
_HELIX_ANGLES = Rule("from 0 to 60 deg; thrust or hand gives its sense", 0, np.radians(60.000001))
_CONE_ANGLES = Rule("from 0 to 90 deg", 0, np.radians(90.000001))
_SHAFT_ANGLES = Rule("above 0 and below 180 deg", 1e-9, np.pi - 1e-9)
_SIGNS = {"+x": 1, "-x": -1, "−x": -1}


class Spur:
    """Reads the fields of its owner, a load or a mesh, and gives that its results."""

    def __init__(self, owner: Item) -> None:
        self.owner, self.table, self.model = owner, owner.table, owner.model
        self.pressure_angle = self.table.value(PRESSURE_ANGLE, _TOOTH_ANGLES, default=np.radians(20))
        self.tangential = TANGENTIAL.of(owner)
        self.read()

    def read(self) -> None:
        self.table.refuse(("hand", "thrust"), "goes with helix_angle or cone_angle. Give one of them, or remove it.")
        self.note("Gears are external spur gears with no friction")
        self.model.add(RADIAL_FORCE.of(self.owner), gear_forces.spur_radial_force, self.tangential, self.pressure_angle)

    def note(self, text: str) -> None:
        angle = "" if "pressure_angle" in self.table else ", with a pressure_angle of 20° where none is given"
        self.table.draft.note(f"{text}{angle}.")

    def add_diameter(self, key: Key, module: Key, teeth: Key) -> None:
        self.model.add(key, np.multiply, module, teeth)

    def forces(self, wheel: Wheel) -> Forces:
        return Forces(wheel.tangential, RADIAL_FORCE.of(self.owner))


class Helical(Spur):
    """In a mesh, `thrust` or `hand` is that of the first wheel."""

    def read(self) -> None:
        table, model, owner = self.table, self.model, self.owner
        self.helix_angle = table.value(_HELIX_ANGLE, _HELIX_ANGLES)
        if not (given := table.one_of("thrust", "hand")):
            problem = 'say which way the teeth push the shaft: thrust = "+x" or "-x". Or give hand = "right" or "left".'
            raise InputError(table.at("thrust"), problem)
        if given == "hand":
            self.sign = 1 if table.option("hand", ("right", "left"), "") == "left" else -1
            table.draft.note("A right-hand gear thrusts along −x where it puts a torque about +x on its shaft.")
        else:
            self.sign = _sign(table.raw["thrust"], table.at("thrust"))
            table.draft.note("A helical gear's thrust stays as stated, while a hand would follow the torque.")
        if isinstance(owner, Gear):
            table.draft.note(f"The {given} of a helical mesh is that of its first wheel; the second has the opposite.")
        self.note("Helical gears are external, on parallel shafts and free of friction")
        table.draft.note("A helical gear's pressure_angle and module are the normal ones.")
        angles = self.pressure_angle, self.helix_angle
        model.add(RADIAL_FORCE.of(owner), gear_forces.helical_radial_force, self.tangential, *angles)
        model.add(THRUST_FORCE.of(owner), _helical_thrust, self.tangential, self.helix_angle)

    def add_diameter(self, key: Key, module: Key, teeth: Key) -> None:
        self.model.add(key, gear_forces.helical_pitch_diameter, module, teeth, self.helix_angle)

    def forces(self, wheel: Wheel) -> Forces:
        model, thrust = self.model, THRUST_FORCE.of(self.owner)
        if "hand" in self.table:
            key = wheel.key(Working("left-hand thrust", FORCE))
            thrust = model.add(key, gear_forces.helical_thrust, wheel.tangential, self.helix_angle)
        axial = model.total(wheel.key(_ALONG_X), [Term(-self.sign if wheel.is_second else self.sign, thrust)])
        return Forces(wheel.tangential, RADIAL_FORCE.of(self.owner), axial)


class Bevel(Spur):
    """In a mesh each wheel has its own results, numbered, and its own `thrust` along its own shaft."""

    def read(self) -> None:
        table, model, owner = self.table, self.model, self.owner
        table.refuse(["hand"], "is for a helical gear. A straight bevel gear needs only thrust.")
        if "thrust" not in table:
            form = '["-x", "+x"], each along its own shaft' if isinstance(owner, Gear) else '"+x" or "-x"'
            problem = f"a bevel gear pushes its shaft away from the apex. Say which way that is, as thrust = {form}."
            raise InputError(table.at("thrust"), problem)
        if isinstance(owner, Gear):
            cones = _cone_angles(owner)
            self.signs = [_sign(raw, place) for raw, place in pair(table, "thrust", '["-x", "+x"]')]
            _check_sense(owner, self.signs[0] == self.signs[1])
        else:
            cones = [table.value(_CONE_ANGLE, _CONE_ANGLES)]
            self.signs = [_sign(table.raw["thrust"], table.at("thrust"))]
        self.note("Bevel gears have straight teeth and no friction")
        table.draft.note("A bevel gear's diameter and module are the mean ones, at the middle of its face.")
        for number, cone in enumerate(cones, 1):
            inputs = self.tangential, self.pressure_angle, cone
            suffix = str(number) if isinstance(owner, Gear) else ""
            model.add(RADIAL_FORCE.of(owner, suffix), gear_forces.bevel_radial_force, *inputs)
            model.add(THRUST_FORCE.of(owner, suffix), gear_forces.bevel_thrust, *inputs)

    def forces(self, wheel: Wheel) -> Forces:
        axial = self.model.total(wheel.key(_ALONG_X), [Term(self.signs[wheel.is_second], wheel.key(THRUST_FORCE))])
        return Forces(wheel.tangential, wheel.key(RADIAL_FORCE), axial)


def read_teeth(owner: Item) -> Spur:
    table = owner.table
    if not table.one_of("cone_angle", "shaft_angle"):
        return Helical(owner) if "helix_angle" in table else Spur(owner)
    reason = "would make a spiral bevel gear, whose forces are not found. Give them on a load, with their moment."
    table.refuse(["helix_angle"], reason)
    return Bevel(owner)


def pair(table: Table, key: str, example: str) -> list[tuple[object, str]]:
    """A field of a bevel mesh: each wheel's entry, and its place."""
    raw = table.raw[key]
    if not isinstance(raw, list | tuple) or len(raw) != 2:
        problem = f"the shafts of a bevel mesh have different axes. Give each wheel's own, as {key} = {example}."
        raise InputError(table.at(key), problem)
    return [(one, f"{table.at(key)}[{number}]") for number, one in enumerate(raw, 1)]


def _helical_thrust(tangential: Array, helix_angle: Array) -> Array:
    return gear_forces.helical_thrust(np.abs(tangential), helix_angle)


def _sign(raw: object, place: str) -> int:
    if (sign := _SIGNS.get(str(raw).strip().lower())) is None:
        raise InputError(place, f'{quoted(raw)} is not a way along the shaft. Write "+x" or "-x".')
    return sign


def _cone_angles(gear: Gear) -> list[Key]:
    table, model, draft = gear.table, gear.model, gear.draft
    first, second = _CONE_ANGLE.of(gear, 1), _CONE_ANGLE.of(gear, 2)
    if "shaft_angle" in table:
        between = table.value(_SHAFT_ANGLE, _SHAFT_ANGLES)
        model.add(first, gear_forces.first_cone_angle, between, gear.ratio)
        model.add(second, np.subtract, between, first)
        wider = model.largest(gear.working("wider cone", ANGLE), [first, second])
        problem = "at this ratio one wheel would be an internal bevel gear, whose forces are not found."
        draft.require(wider, "max", _CONE_ANGLES.high, table.at("shaft_angle"), problem, between)
        return [first, second]
    given = table.value(_CONE_ANGLE, _CONE_ANGLES)
    model.add(second, gear_forces.second_cone_angle, given, gear.ratio)
    sine = model.add(gear.working("second sine", NUMBER), lambda cone, i: i * np.sin(cone), given, gear.ratio)
    problem = "no wheel of this ratio meets that cone. Give the first wheel's cone_angle, or the shaft_angle."
    draft.require(sine, "max", 1 + 1e-6, table.at("cone_angle"), problem, given)
    draft.note("The cone_angle of a bevel mesh is that of its first wheel; the second's follows from the ratio.")
    return [given, second]


def _check_sense(gear: Gear, alike: bool) -> None:
    """Seen from the apex, two bevel gears turn opposite ways. So the thrusts settle the sense about each one's +x."""
    if alike != gear.reverses:
        sense, flag = ("opposite ways", "true") if alike else ("the same way", "false")
        raise InputError(
            gear.table.at("reverses"),
            f"with these thrusts the two shafts turn {sense}, each about its own +x. Write reverses = {flag}, and "
            "sign the torques to suit.",
        )
