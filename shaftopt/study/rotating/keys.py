"""The standard parallel key at a keyseat, and the length that it needs."""

from collections.abc import Callable, Sequence

import numpy as np

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.keys import standard_keys
from shaftopt.inputs.kinds import LENGTH, STRESS, TORQUE
from shaftopt.mechanics import keys
from shaftopt.search.problem import Array
from shaftopt.study.model import Term
from shaftopt.study.rotating.notches import Notch
from shaftopt.study.rotating.stresses import Side, or_zero

_STANDARDS = {"SI": "DIN 6885", "US": "ANSI B17.1"}
_KEY_STEEL = 300e6
_SAFETY_FACTOR = 2
_EDGE = 1e-9  # a diameter that rounding has carried past a row's end still takes that row
_USUAL_DEPTH = 1 / 8  # of the diameter


def add_key(notch: Notch, sides: Sequence[Side]) -> None:
    """`sides` are all the shafts that meet at its station."""
    table, draft, model, station = notch.table, notch.table.draft, notch.table.draft.model, notch.station
    if f"{station}.key_width" in model.nodes:
        raise InputError(table.at("at"), f"{station} has a keyseat already. Keep one.")
    standard = table.option("standard", tuple(_STANDARDS.values()), _STANDARDS[draft.units])
    diameter = model.smallest(f"{station}:keyed diameter", LENGTH, [side.dimension("diameter") for side in notch.sides])
    width, height, depth = (
        model.add(key, LENGTH, _from_table(standard, size), diameter)
        for key, size in (
            (f"{station}.key_width", "width"),
            (f"{station}.key_height", "height"),
            (f"{station}:seat depth", "shaft_depth"),
        )
    )
    for side in notch.sides:
        if side.shaft.section.bore:
            cut = model.add(f"{station}:cut in {side.shaft.name}", LENGTH, _depth_or_usual, depth, diameter)
            problem = f"the keyseat cuts through the wall of {side.shaft.name}."
            draft.require(cut, "max", side.dimension("wall"), table.place, problem, f"{side.shaft.name}.wall")
            text = f"Warning: the keyseat at {station} cuts over half way through the wall of {side.shaft.name}."
            draft.remark(lambda cut, wall: cut > wall / 2, cut, side.dimension("wall"), text=text)
    own = table.value("key_yield_strength", STRESS, default=_KEY_STEEL)
    shafts = [key for side in notch.sides if (key := f"{side.shaft.name}.yield_strength") in model.nodes]
    strength = model.smallest(f"{station}:key strength", STRESS, [own, *shafts])
    flanks = model.add(f"{station}:bearing height", LENGTH, _bearing_height, height, depth)
    inputs = _add_hub_torque(station, sides), diameter, width, flanks, strength, model.number(_SAFETY_FACTOR)
    length = model.add(f"{station}.key_length", LENGTH, keys.key_length, *inputs)
    material = "its key_yield_strength" if "key_yield_strength" in table else "300 MPa for key and hub"
    draft.note(
        f"Keys are to {standard}. key_length is the straight length that takes the torque entering there, with a "
        f"factor of 2 against shear and crushing, at {material} or the shaft's yield strength if that is lower."
    )
    draft.remark(lambda length: length == 0, length, text=f"No torque enters at {station}, so its key_length is zero.")
    draft.remark(np.isnan, width, text=f"Warning: {standard} has no key for the diameter at {station}.")
    text = f"Warning: the key at {station} is over 1.5 diameters long, so it loads unevenly. Use two keys or a spline."
    draft.remark(keys.key_too_long, length, diameter, text=text)


def _from_table(standard: str, size: str) -> Callable[[Array], Array]:
    rows = standard_keys(standard)
    edges = np.array([rows[0].over, *(row.up_to for row in rows)]) * (1 + _EDGE)
    sizes = np.array([np.nan, *(getattr(row, size) for row in rows), np.nan])

    def standard_size(diameter: Array) -> Array:
        """From the standard's table of parallel keys."""
        return sizes[np.searchsorted(edges, diameter)]

    return standard_size


def _add_hub_torque(station: str, sides: Sequence[Side]) -> str:
    """The peak of what enters the shaft here: the jump in its torque."""
    model = sides[0].shaft.table.draft.model
    signs = [1 if side.shaft.end == station else -1 for side in sides]
    steady = [side.torque for side in sides]
    alternating = [or_zero(model, f"{side.shaft.name}:alternating torque") for side in sides]
    jumps = [
        model.magnitude(model.total(f"{station}:{word} jump", TORQUE, map(Term, signs, torques)))
        for word, torques in (("steady", steady), ("alternating", alternating))
    ]
    return model.total(f"{station}:hub torque", TORQUE, jumps)


def _bearing_height(height: Array, seat_depth: Array) -> Array:
    """Twice the lower of the flanks in the shaft and in the hub."""
    return 2 * np.minimum(seat_depth, height - seat_depth)


def _depth_or_usual(seat_depth: Array, diameter: Array) -> Array:
    """The standard's depth, or beyond its table an eighth of the diameter."""
    return np.where(np.isnan(seat_depth), _USUAL_DEPTH * diameter, seat_depth)
