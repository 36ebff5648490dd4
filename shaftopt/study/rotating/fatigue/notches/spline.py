"""An involute spline cut into a shaft: its teeth, and its root section, which counts in the static stresses too."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from shaftopt.graph import Array, Key, Owner, Quantity
from shaftopt.inputs import InputError, listed
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS, VOLUME
from shaftopt.mechanics.elements import splines
from shaftopt.mechanics.fatigue.din743 import tested_factors
from shaftopt.mechanics.torsion import sections
from shaftopt.mechanics.torsion.plastic import round_plastic_modulus
from shaftopt.study.language import FRACTION, Draft, Rule
from shaftopt.study.language.glossary import VON_MISES
from shaftopt.study.language.limits import add_guard
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.hub import add_hub_torque
from shaftopt.study.rotating.fatigue.notches.net_section import NetFigures, add_net_stresses
from shaftopt.study.rotating.fatigue.notches.notch import Notch
from shaftopt.study.rotating.fatigue.notches.tested import TestedNotch

# These three go by the station's name.
TOOTH_SHEAR = Quantity("tooth_shear", STRESS, "τ_z", "Shear stress in the teeth", "max")
FLANK_PRESSURE = Quantity("flank_pressure", STRESS, "p", "Pressure on the flanks", "max")
TOOTH_FACTOR = Quantity(
    "tooth_factor", NUMBER, "n_z", "Safety factor of the teeth against yield", "min", source=VON_MISES
)
TOOTH_RESULTS = (TOOTH_SHEAR, FLANK_PRESSURE, TOOTH_FACTOR)
_TEETH = Rule(f"a whole number, {splines.FEWEST_TEETH} or more", splines.FEWEST_TEETH, whole=True)
_SHARE = 0.25
_ROOT = NetFigures(
    sections.round_area,
    lambda root, bore: np.pi * (root**4 - bore**4) / (32 * root),
    lambda root, bore: np.pi * (root**4 - bore**4) / (16 * root),
)


class _Station(Owner):
    def __init__(self, name: str) -> None:
        self.name = name


class Spline(TestedNotch):
    kind, fields, only_for_fatigue = "spline", ("teeth", "module", "length", "share"), False
    fits = (tested_factors.spline_bending_factor, tested_factors.spline_torsion_factor)
    least_strength = tested_factors.STRONGEST
    source = (
        "A spline's notch factors are those of DIN 743-2 for involute teeth, on the root diameter. They were measured "
        "with no hub, and the edge of a stiff one can raise them much."
    )
    teeth = Quantity("teeth", NUMBER, "N", "Number of teeth")
    module = Quantity("module", LENGTH, "m", "Module")
    length = Quantity("length", LENGTH, "L_z", "Engaged length")
    share = Quantity("share", NUMBER, "φ", "Share of the teeth that bear")
    root_diameter = Quantity("root_diameter", LENGTH, "D_r", "Root diameter")
    tip_diameter = Quantity("tip_diameter", LENGTH, "D_a", "Tip diameter")

    def net_diameter(self, side: Side) -> Key:
        return self.root_diameter

    def plastic_modulus(self, side: Side) -> Key:
        key = self.local(side, "plastic modulus", VOLUME, "Z_p", "Plastic modulus at the root")
        return self.model.add(key, round_plastic_modulus, self.root_diameter, side.ring.bore)

    def add_results(self) -> None:
        table, draft, model, at = self.table, self.draft, self.model, self.station
        if TOOTH_SHEAR.of(at) in model:
            raise InputError(table.at("at"), f"{at} has a spline already. Keep one.")
        form = table.value(self.teeth, _TEETH), table.value(self.module)
        contact = table.value(self.length), table.value(self.share, FRACTION, _SHARE)
        model.add(self.root_diameter, splines.root_diameter, *form)
        model.add(self.tip_diameter, splines.tip_diameter, *form)
        self._require_fit()
        for side in self.sides:
            add_net_stresses(side, f"spline on {side.shaft.name}", _ROOT, (self.root_diameter, side.ring.bore))
        torque = add_hub_torque(self.meeting)
        shear = model.add(TOOTH_SHEAR.of(at), splines.tooth_shear, torque, *form, *contact)
        model.add(FLANK_PRESSURE.of(at), splines.flank_pressure, torque, *form, *contact)
        strength = self.working("yield in shear", STRESS, "S_sy", "Yield strength of the teeth in shear")
        model.smallest(strength, [self._yield_in_shear(side) for side in self.sides])
        model.add(TOOTH_FACTOR.of(at), np.divide, strength, shear)
        draft.remark(lambda torque: torque == 0, torque, text=f"No torque enters at {at}, so its teeth bear no load.")
        if "share" not in table:
            draft.note("With no share given, a quarter of a spline's teeth bear, as in a loose or a coarse fit.")

    def _yield_in_shear(self, side: Side) -> Key:
        if side.shaft.shear_yield_strength in self.model:
            return side.shaft.yield_in_shear()
        key = self.working(f"yield in shear of {side.shaft.name}", STRESS)
        return self.model.add(key, lambda strength: strength / np.sqrt(3), side.shaft.yield_strength)

    def _require_fit(self) -> None:
        draft, place, tip = self.draft, self.table.place, self.tip_diameter
        for side in self.sides:
            name, (diameter, bore, _) = side.shaft.whole.name, side.ring
            draft.later.append(partial(self._require_room, name, diameter))
            if side.shaft.section.bore:
                problem = f"the spline cuts through the wall of {name}."
                draft.require_below(bore, self.root_diameter, place, problem, name=side.shaft.whole.bore)
            text = f"Warning: {name} is over a module thicker than its spline's tips, and the step down to them is not "
            text += "checked. Give the splined length as a shaft of its own, and name it with on."
            draft.remark(_stands_above, diameter, tip, self.module, text=text)
        shafts = list(dict.fromkeys(side.shaft.whole for side in self.sides))
        room = self.model.total(self.working("room", LENGTH), [shaft.length for shaft in shafts])
        problem = f"the spline is longer than {listed([shaft.name for shaft in shafts])}. Shorten it."
        draft.require(self.length, "max", room, self.table.at("length"), problem)

    def _require_room(self, name: str, diameter: Key) -> None:
        """A search cuts the teeth into the shaft. A drawing may have them rolled, and so standing above it."""
        draft, place, tip = self.draft, self.table.place, self.tip_diameter
        fix = "a thicker shaft" if len(self.sides) == 1 else "name the shaft that it is cut into with on"
        tips = f"the spline's tips, (teeth + 1) × module across, stand above {name}."
        is_drawn = all(self.model.depends(key).isdisjoint(draft.variables) for key in (tip, diameter))
        lowest = self.root_diameter if is_drawn else tip
        draft.require(lowest, "max", diameter, place, f"{tips} Take a smaller spline, or {fix}.")
        text = f"Warning: {tips} It must be rolled, or cut from a larger bar, and its teeth are left out of the mass."
        draft.remark(lambda tip, diameter: tip > diameter * (1 + 1e-6), tip, diameter, text=text)

    @classmethod
    def add_totals(cls, notches: Sequence[Notch]) -> None:
        draft, model = notches[0].draft, notches[0].model
        stations = [_Station(notch.station) for notch in notches]
        for result in TOOTH_RESULTS:
            gather = model.smallest if result.limit == "min" else model.largest
            gather(draft.whole(result), [result.of(station) for station in stations])
        draft.note(
            "A spline has 30° involute teeth and a root diameter of (teeth − 1.35) × module. Its shaft's stresses and "
            "safety_factor are the worse of that root and the full section; twist, deflection and mass are those of "
            "the full section. tooth_shear and flank_pressure take the peak torque that enters at its station."
        )
        draft.later.append(lambda: _guard(draft, stations))


def _stands_above(diameter: Array, tip: Array, module: Array) -> Array:
    return diameter > (tip + module) * (1 + 1e-9)


def _guard(draft: Draft, stations: Sequence[Owner]) -> None:
    """Teeth that do not yield in shear are not crushed either, since p = π τ / 2 is below √3 τ."""
    model, capped = draft.model, {check.key for check in draft.checks if check.sense != "min"}

    def is_limited(result: Quantity, station: Owner) -> bool:
        return not capped.isdisjoint((draft.whole(result), result.of(station)))

    by_stress = [one for one in stations if is_limited(TOOTH_SHEAR, one) or is_limited(FLANK_PRESSURE, one)]
    others = [one for one in stations if one not in by_stress]
    add_guard(draft, by_stress, TOOTH_FACTOR, model.number(1), "≥ 1, beside the limit on a spline's stress")
    add_guard(draft, others, TOOTH_FACTOR, model.number(2), "≥ 2 against the yield of a spline's teeth")
    if unchecked := [one.name for one in others if not model.has(TOOTH_FACTOR.of(one))]:
        draft.note(f"Warning: the teeth at {listed(unchecked)} are not checked. Give a yield_strength or limit them.")
    if not all(is_limited(FLANK_PRESSURE, one) for one in stations):
        draft.note("A spline's hub, wear and fretting are not checked. Limit flank_pressure to allow for them.")
