"""The two safeties at both sides of each notch and station, and at the worst point of a plain shaft."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.graph import Array, Key, Model, Working
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, STRESS
from shaftopt.mechanics.fatigue.din743 import safeties, strengths
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.stresses import SURFACE, Side, Stresses, add_local_stresses
from shaftopt.study.rotating.fatigue.din743 import plain, symbols
from shaftopt.study.rotating.fatigue.din743.effects import effects_of
from shaftopt.study.rotating.fatigue.din743.ranges import keep_in_range
from shaftopt.study.rotating.fatigue.din743.spot import LOADS, Effect, Spot
from shaftopt.study.rotating.fatigue.din743.steels import HARD_LAYER, TENSILE, YIELD
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR
from shaftopt.study.rotating.fatigue.notches.groove import Groove
from shaftopt.study.rotating.fatigue.notches.net_section import NetFigures
from shaftopt.study.rotating.fatigue.notches.notch import Notch
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR

_FATIGUE_STRENGTHS = {"bending": strengths.bending_fatigue_strength, "torsion": strengths.torsion_fatigue_strength}


class Points:
    """Gathers each point's safeties, by station and by shaft. `fixed_mean` is overload case 1."""

    def __init__(self, model: Model, roughness: Key, fixed_mean: bool) -> None:
        self.model, self.roughness, self.fixed_mean = model, roughness, fixed_mean
        self.by_owner: dict[str, list[tuple[Key, Key]]] = defaultdict(list)
        self.at_grooves: dict[Side, Key] = {}  # the safety against yield

    def add_all(self, notches: Sequence[Notch], needed: Sequence[str], sides: Mapping[str, Sequence[Side]]) -> None:
        for notch in notches:
            spots = [Spot(side, notch.point(side), notch.net_diameter(side)) for side in notch.sides]
            for spot, effect in zip(spots, effects_of(notch, spots, needed), strict=True):
                first = self._add(spot, effect)
                if isinstance(notch, Groove):
                    self.at_grooves[spot.side] = first
        none, notched = Effect([self.model.number(1)] * 2), {side[:2] for notch in notches for side in notch.sides}
        for side in (side for here in sides.values() for side in here if side[:2] not in notched):
            self._add(Spot(side, f"end of {side.shaft.name}", side.ring.diameter), none)

    def add_inside(self, shaft: Member) -> None:
        model, ends = self.model, [shaft.ring(far and shaft.section.tapered) for far in (False, True)]
        limits = [YIELD.of(shaft), *(_add_support(shaft, load) for load in LOADS)]
        inputs = (*(end.diameter for end in ends), TENSILE.of(shaft), self._add_roughness(shaft, "bending"), *limits)
        safety = plain.least_at_fixed_mean if self.fixed_mean else plain.least_at_fixed_ratio
        life = shaft.working("plain fatigue", NUMBER, "S_D", "Safety against fatigue along the plain shaft")
        first = shaft.working("plain yield", NUMBER, "S_F", "Safety against yield along the plain shaft")
        model.add(life, safety, SURFACE.of(shaft), *inputs)
        model.add(first, plain.least_yield_safety, SURFACE.of(shaft), *limits)
        self.by_owner[shaft.name].append((life, first))

    def add_results(self, shafts: Sequence[Member]) -> None:
        owners = sorted(self.by_owner, key=lambda owner: all(owner != shaft.name for shaft in shafts))
        for index, result in enumerate((FATIGUE_FACTOR, FIRST_CYCLE_FACTOR)):
            for owner in owners:
                self.model.smallest(result.of(owner), [point[index] for point in self.by_owner[owner]])
            self.model.smallest(result.of(), [result.of(shaft) for shaft in shafts])

    def _add(self, spot: Spot, effect: Effect) -> Key:
        """Gives its safety against yield."""
        shaft, model, zero = spot.shaft, self.model, self.model.number(0)
        problem = f"DIN 743 holds from a diameter of 7.5 mm, and {shaft.whole.name} is thinner. Take another criterion."
        edge = f"{shaft.whole.name} is close to 7.5 mm, the least diameter in DIN 743"
        keep_in_range(shaft.draft, spot.diameter, "min", strengths.SMALLEST_DIAMETER, shaft.table.place, problem, edge)
        nominal = add_local_stresses(spot.side, spot.point, spot.diameter)
        nominal = _on_net_section(spot, nominal, *effect.net) if effect.net else nominal
        limits = _add_yield_limits(spot, effect)
        shear = model.total(spot.key(symbols.PEAK_SHEAR), [nominal.steady_shear, nominal.alternating_shear])
        peaks = nominal.axial, limits["axial"], nominal.bending, limits["bending"], shear, limits["torsion"]
        first = spot.add(symbols.YIELD_SAFETY, safeties.yield_safety, *peaks)
        if effect.step and (grooved := self.at_grooves.get(spot.side)):
            first = spot.add(replace(symbols.YIELD_SAFETY, word="joint yield"), _at_joint, effect.step, first, grooved)

        mean = spot.add(symbols.MEAN, safeties.equivalent_mean_stress, nominal.axial, nominal.steady_shear)
        means = mean, spot.add(symbols.MEAN_SHEAR, safeties.equivalent_mean_shear, mean)
        size, pairs = spot.add(symbols.K2, strengths.geometric_size_factor, spot.diameter), []
        amplitudes = nominal.bending, nominal.alternating_shear
        for load, factor, own_mean, amplitude in zip(LOADS, effect.factors, means, amplitudes, strict=True):
            if amplitude == zero:
                pairs += [zero, model.number(1)]
                continue
            surface = self._surface(spot, effect, load)
            total = spot.add_for(load, symbols.TOTAL, strengths.total_factor, factor, size, surface)
            pairs += [amplitude, self._add_endurable(spot, load, total, limits[load], own_mean, amplitude)]
        life = spot.add(symbols.FATIGUE_SAFETY, safeties.fatigue_safety, *pairs)
        for owner in (spot.side.station, shaft.name):
            self.by_owner[owner].append((life, first))
        return first

    def _add_endurable(self, spot: Spot, load: str, total: Key, limit: Key, mean: Key, amplitude: Key) -> Key:
        add, tensile = partial(spot.add_for, load), TENSILE.of(spot.shaft)
        strength = add(symbols.FATIGUE_STRENGTH, _FATIGUE_STRENGTHS[load], tensile, total)
        slope = add(symbols.PSI, strengths.mean_stress_sensitivity, strength, tensile)
        if self.fixed_mean:
            return add(symbols.ENDURABLE, safeties.amplitude_at_fixed_mean, strength, slope, limit, mean)
        return add(symbols.ENDURABLE, safeties.amplitude_at_fixed_ratio, strength, slope, limit, mean, amplitude)

    def _surface(self, spot: Spot, effect: Effect, load: str) -> Key:
        if not effect.rough:
            return self.model.number(1)
        own = self._add_roughness(spot.shaft, load)
        if effect.specimen_roughness is None:
            return own
        specimen = self._add_roughness(spot.shaft, load, effect.specimen_roughness)
        return spot.add_for(load, symbols.RELATIVE_KF, np.divide, own, specimen)

    def _add_roughness(self, shaft: Member, load: str, specimen: float | None = None) -> Key:
        """KF of the shaft, or of a specimen with this roughness."""
        model, (mark, whose) = self.model, ("K", " of the specimen") if specimen else ("", "")
        roughness = model.number(specimen) if specimen else self.roughness
        key = shaft.working(f"bending KF{mark}", NUMBER, f"K_Fb{mark}", f"Roughness factor{whose} in bending")
        bending = model.shared(key, strengths.roughness_factor, roughness, TENSILE.of(shaft))
        key = shaft.working(f"torsion KF{mark}", NUMBER, f"K_Ft{mark}", f"Roughness factor{whose} in torsion")
        return bending if load == "bending" else model.shared(key, strengths.torsion_roughness_factor, bending)


def _at_joint(step: Array, own: Array, at_groove: Array) -> Array:
    """Where this side has no fillet, its groove stands in for the plain section."""
    return np.where(step > 0, own, at_groove)


def _add_support(shaft: Member, load: str) -> Key:
    model, bore = shaft.model, shaft.bore
    if shaft.section.tapered:  # it counts as hollow where either end is
        bore = model.shared(shaft.working("widest bore", LENGTH), np.maximum, bore, shaft.end_bore)
    factor = strengths.bending_support_factor if load == "bending" else strengths.torsion_support_factor
    key = shaft.working(f"{load} K2F", NUMBER, f"K_2F{load[0]}", f"Static support factor in {load}")
    return model.shared(key, factor, bore, HARD_LAYER.of(shaft))


def _add_yield_limits(spot: Spot, effect: Effect) -> dict[str, Key]:
    shaft, one = spot.shaft, spot.model.number(1)
    raising = effect.raising or [one, one]

    def add(load: str, function: Callable[..., Array], *factors: Key) -> Key:
        return spot.add_for(load, symbols.YIELD_LIMIT, function, YIELD.of(shaft), *factors)

    return {
        "axial": add("axial", strengths.normal_yield_limit, one, raising[0]),
        "bending": add("bending", strengths.normal_yield_limit, _add_support(shaft, "bending"), raising[1]),
        "torsion": add("torsion", strengths.shear_yield_limit, _add_support(shaft, "torsion")),
    }


def _on_net_section(spot: Spot, full: Stresses, figures: NetFigures, hole: Key) -> Stresses:
    model, section = spot.model, (*spot.side.ring[:2], hole)

    def net(stress: Key, figure: Callable[..., Array]) -> Key:
        if stress == model.number(0):
            return stress
        word, symbol, meaning = stress.quantity.word, stress.quantity.symbol, stress.quantity.meaning
        share = Working(
            f"{word} share", NUMBER, "k_net", f"Share of the section that takes the {word}", source="DIN 743-2"
        )
        left = spot.add(share, partial(_share_left, figure), *section)
        return spot.add(Working(f"net {word}", STRESS, f"{symbol},net", f"{meaning}, net"), np.divide, stress, left)

    own = figures.bending_modulus, figures.area, figures.torsion_modulus, figures.torsion_modulus
    return Stresses(*map(net, full, own))


def _share_left(figure: Callable[..., Array], diameter: Array, bore: Array, hole: Array) -> Array:
    return figure(diameter, bore, hole) / figure(diameter, bore, 0)
