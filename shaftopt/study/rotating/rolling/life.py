"""A rolling bearing's equivalent loads, its rating life and its static factor."""

import numpy as np

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import FORCE, LIFE, NUMBER
from shaftopt.mechanics.elements import rolling_bearings as iso
from shaftopt.study.driveline import Bearing
from shaftopt.study.duty.service import Service
from shaftopt.study.language import Rule
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.service_life import add_service_life

BEARING_LIFE = Quantity("bearing_life", LIFE, "L_h", "Rating life of the bearing", "min")
STATIC_FACTOR = Quantity("static_factor", NUMBER, "s_0", "Static safety factor of the bearing", "min", source="ISO 76")
EQUIVALENT_LOAD = Quantity("equivalent_load", FORCE, "P", "Equivalent dynamic load", "max")
NEEDS_SPEED = "it needs the shaft's speed. Give a load a speed."

_RELIABILITY = Quantity("reliability", NUMBER, "R_b", "Reliability of the bearing")
_LIFE_FACTOR = Working("life factor", NUMBER, "a_1", "Life factor for reliability")
_RELATIVE_THRUST = Working("relative thrust", NUMBER, "κ", "Relative thrust")
_AXIAL_FACTOR = Working("axial factor", NUMBER, "Y", "Axial load factor")
_STATIC_LOAD = Working("static load", FORCE, "P_0", "Equivalent static load")
_RELIABLE = Rule(f"from 0.9 to {iso.MOST_RELIABILITY}", 0.9, iso.MOST_RELIABILITY)


def add_life(bearing: Rolling, thrust: Key | None, speed: Key | None, service: Service | None) -> None:
    model, table, radial = bearing.model, bearing.table, Bearing.force.of(bearing)
    load, static = EQUIVALENT_LOAD.of(bearing), radial
    if thrust:
        entry = model.add(_RELATIVE_THRUST.of(bearing), iso.relative_thrust, thrust, bearing.static_rating, bearing.f0)
        factor = model.add(_AXIAL_FACTOR.of(bearing), iso.axial_factor, entry)
        model.add(load, iso.equivalent_load, radial, thrust, factor)
        static = model.add(_STATIC_LOAD.of(bearing), iso.static_load, radial, thrust)
    else:
        model.alias(load, radial)
    model.add(STATIC_FACTOR.of(bearing), np.divide, bearing.static_rating, static)
    if speed is None:
        table.refuse(["reliability"], "acts on the bearing's life, and the shaft has no speed. Give a load a speed.")
        model.absent[BEARING_LIFE.of(bearing)] = NEEDS_SPEED
        return
    inputs = [bearing.dynamic_rating, load, bearing.exponent, speed]
    if "reliability" in table:
        inputs.append(model.add(_LIFE_FACTOR.of(bearing), iso.life_factor, table.value(_RELIABILITY, _RELIABLE)))
    if service:
        add_service_life(service, bearing, BEARING_LIFE.of(bearing), load, inputs[4:])
    else:
        model.add(BEARING_LIFE.of(bearing), iso.rating_life, *inputs)
