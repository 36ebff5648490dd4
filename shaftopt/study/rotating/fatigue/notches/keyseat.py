"""A keyseat, its standard parallel key, and the length that the key needs."""

from collections.abc import Callable, Sequence
from functools import cache, partial, reduce

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.keys import standard_keys
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS
from shaftopt.mechanics.elements import keys
from shaftopt.mechanics.fatigue import notches as fits
from shaftopt.mechanics.notation import UNITS, cited, row_of
from shaftopt.study.language import Check, Table
from shaftopt.study.language.cautions import add_limit_caution
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.hub import add_hub_torque
from shaftopt.study.rotating.fatigue.notches.notch import Concentration, Notch

KEY_WIDTH = Quantity("key_width", LENGTH, "b", "Key width")  # these three go by the station's name
KEY_HEIGHT = Quantity("key_height", LENGTH, "h", "Key height")
KEY_LENGTH = Quantity("key_length", LENGTH, "L_k", "Key length", "max")
_YIELD_STRENGTH = Quantity("key_yield_strength", STRESS, "S_y", "Yield strength of the key")
SEAT_DEPTH = Working("seat depth", LENGTH, "t", "Depth of the keyseat")
_STRENGTH = Working("key strength", STRESS, "S_k", "Least yield strength at the key")
_BEARING_HEIGHT = Working("bearing height", LENGTH, "h_k", "Effective height of the key")
_FACTOR = Working("key factor", NUMBER, "n_k", "Safety factor of a key", source="Assumed")
_STANDARDS = {"SI": "DIN 6885", "US": "ANSI B17.1"}
_KEY_STEEL = 300e6
_SAFETY_FACTOR = 2
_EDGE = 1e-9  # a diameter that rounding has carried past a row's end still takes that row
_USUAL_DEPTH = 1 / 8  # of the diameter


class Keyseat(Notch):
    kind, fields, only_for_fatigue = "keyseat", ("standard", "key_yield_strength", "full_length"), False

    def __init__(self, table: Table, meeting: Sequence[Side]) -> None:
        super().__init__(table, meeting)
        if table.flag("full_length", False):
            if any(side.shaft.section.tapered for side in self.sides):
                raise InputError(table.at("full_length"), f"{self.station} is on a taper. Check its ends as notches.")
            self.sides = [side._replace(along=True) for side in self.sides]
            self.draft.note(
                "A keyseat of full_length takes the largest moment along its step, on each side of its place."
            )

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        note = self.draft.note
        if not radius:
            note("A keyseat with no radius is end-milled, with stress concentrations of 2.14 and, in torsion, 3.0.")
            return self.estimated(side, fits.END_MILLED_KEYSEAT, self.default_radius(side))
        note("A keyseat's factors are those of its floor fillet; a fitted key and the seat's ends may raise them.")
        text = f"Warning: the radius of {self.name} is outside its fit's range, 0.005 to 0.04 of the diameter, so its"
        geometry = side.ring.diameter, radius
        self.remark(side, fits.keyseat_outside_range, *geometry, text=f"{text} factors are a cautious extension.")
        return self.fitted(side, (fits.keyseat_bending_factor, fits.keyseat_torsion_factor), *geometry)

    def add_results(self) -> None:
        table, draft, model, at = self.table, self.draft, self.model, self.station
        if KEY_WIDTH.of(at) in model:
            raise InputError(table.at("at"), f"{at} has a keyseat already. Keep one.")
        standard = table.option("standard", tuple(_STANDARDS.values()), _STANDARDS[draft.units])
        diameter = model.smallest(Working("keyed diameter", LENGTH).of(at), [side.ring.diameter for side in self.sides])
        width, height, depth = (
            model.add(quantity.of(at), _from_table(standard, size), diameter)
            for quantity, size in ((KEY_WIDTH, "width"), (KEY_HEIGHT, "height"), (SEAT_DEPTH, "shaft_depth"))
        )
        for side in {side.shaft.whole: side for side in self.sides}.values():
            if side.shaft.section.bore:
                name, wall = side.shaft.whole.name, side.ring.wall
                cut = model.add(Working(f"cut in {side.shaft.name}", LENGTH).of(at), _depth_or_usual, depth, diameter)
                problem = f"the keyseat cuts through the wall of {name}."
                draft.require_below(cut, wall, table.place, problem, name=side.shaft.whole.wall)
                half = model.add(cut.derived("most"), lambda wall: wall / 2, wall)
                limit = Check("keyseat_depth", cut, "max", half, part=name)
                add_limit_caution(draft, "keyseat", limit, text=partial(self._about_wall, name))
        own = table.value(_YIELD_STRENGTH, default=_KEY_STEEL)
        strength = model.smallest(_STRENGTH.of(at), [own, *model.defined(s.shaft.yield_strength for s in self.sides)])
        flanks = model.add(_BEARING_HEIGHT.of(at), _bearing_height, height, depth)
        factor = _FACTOR.of() if _FACTOR.of() in model else model.constant(_FACTOR.of(), _SAFETY_FACTOR)
        inputs = add_hub_torque(self.meeting), diameter, width, flanks, strength, factor
        length = model.add(KEY_LENGTH.of(at), keys.key_length, *inputs)
        material = "its key_yield_strength" if "key_yield_strength" in table else "300 MPa for key and hub"
        draft.note(
            f"Keys are to {standard}. key_length is the straight length that takes the torque entering there, with a "
            f"factor of 2 against shear and crushing, at {material} or the shaft's yield strength if that is lower."
        )
        draft.remark(lambda length: length == 0, length, text=f"No torque enters at {at}, so its key_length is zero.")
        draft.remark(np.isnan, width, text=f"Warning: {standard} has no key for the diameter at {at}.")
        text = f"Warning: the key at {at} is over 1.5 diameters long, so it loads unevenly. Use two keys or a spline."
        draft.remark(keys.key_too_long, length, diameter, text=text)
        seats = {side.shaft.whole: side.ring.diameter for side in self.sides}
        sizes = [key for shaft, across in seats.items() for key in (shaft.length, across)]
        seat = model.add(Working("seat length", LENGTH, "L_s", "Length of the seat").of(at), _seat_length, *sizes)
        needed = model.add(length.derived("known"), lambda length: np.where(np.isnan(length), 0.0, length), length)
        add_limit_caution(draft, "key", Check(str(length), needed, "max", seat), text=self._about_seat)

    def _about_wall(self, name: str, depth: float, half: float) -> str:
        cut, wall, least = (self.draft.shown(size, LENGTH, 1) for size in (depth, 2 * half, 2 * depth))
        return (
            f"The keyseat at {self.station} cuts {cut} into the {wall} wall of {name}, which is over half of it. It "
            f"needs a wall of {least}, or a solid end."
        )

    def _about_seat(self, key: float, seat: float) -> str:
        return (
            f"The key at {self.station} needs a straight length of {self.draft.shown(key, LENGTH, 1)}, and its seat is "
            f"{self.draft.shown(seat, LENGTH)} long. Lengthen the seat to that, or take a larger diameter or a spline."
        )


def _seat_length(*lengths_and_diameters: Array) -> Array:
    """The length of the thinnest of the steps that meet there, or of both where they are alike."""
    lengths, diameters = lengths_and_diameters[::2], lengths_and_diameters[1::2]
    least = reduce(np.minimum, diameters) * (1 + _EDGE)
    return sum(np.where(diameter <= least, length, 0.0) for length, diameter in zip(lengths, diameters, strict=True))


@cache
def _from_table(standard: str, size: str) -> Callable[[Array], Array]:
    rows = standard_keys(standard)
    edges = np.array([rows[0].over, *(row.up_to for row in rows)]) * (1 + _EDGE)
    sizes = np.array([np.nan, *(getattr(row, size) for row in rows), np.nan])
    unit = "mm" if standard == _STANDARDS["SI"] else "in"
    spans = [f"over {row.over / UNITS[unit][0]:g} up to {row.up_to / UNITS[unit][0]:g} {unit}" for row in rows]

    @cited(standard)
    def standard_size(diameter: Array) -> Array:
        return sizes[row_of(diameter, edges, spans)]

    return standard_size


def _bearing_height(height: Array, seat_depth: Array) -> Array:
    """Twice the lower of the flanks in the shaft and in the hub."""
    return 2 * np.minimum(seat_depth, height - seat_depth)


def _depth_or_usual(seat_depth: Array, diameter: Array) -> Array:
    """The standard's depth, or beyond its table an eighth of the diameter."""
    return np.where(np.isnan(seat_depth), _USUAL_DEPTH * diameter, seat_depth)
