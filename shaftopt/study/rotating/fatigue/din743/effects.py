"""What each kind of notch does in DIN 743: its factors β, the roughness that counts, and the ranges that must hold."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.mechanics.fatigue.din743 import form_factors as forms
from shaftopt.mechanics.fatigue.din743 import tested_factors as tests
from shaftopt.mechanics.fatigue.din743.strengths import yield_raising_factor
from shaftopt.mechanics.notation import note
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT
from shaftopt.study.rotating.fatigue.din743 import symbols
from shaftopt.study.rotating.fatigue.din743.ranges import keep_in_range
from shaftopt.study.rotating.fatigue.din743.spot import LOADS, Effect, Spot
from shaftopt.study.rotating.fatigue.din743.steels import HARD_LAYER, TENSILE, YIELD
from shaftopt.study.rotating.fatigue.notches.cross_hole import NET_FIGURES, CrossHole
from shaftopt.study.rotating.fatigue.notches.groove import Groove
from shaftopt.study.rotating.fatigue.notches.keyseat import Keyseat
from shaftopt.study.rotating.fatigue.notches.notch import Notch
from shaftopt.study.rotating.fatigue.notches.press_fit import PressFit
from shaftopt.study.rotating.fatigue.notches.shoulder import Shoulder
from shaftopt.study.rotating.fatigue.notches.spline import Spline
from shaftopt.study.rotating.fatigue.notches.tested import warn_of_strength

_OWN_FACTORS = "give the notch's bending_factor and torsion_factor"
_SHARPNESS = Working("sharpness", NUMBER)
_LARGEST_HOLE = Working("largest hole", LENGTH)


def effects_of(notch: Notch, spots: Sequence[Spot], needed: Sequence[str]) -> list[Effect]:
    """One for each of its sides. `needed` names the factors whose stresses the study has."""
    if notch.has_factors:
        notch.draft.note("A stated notch factor is DIN 743's β. Size and roughness still act beside it.")
        effect = Effect(notch.read_factors(needed))
        if isinstance(notch, CrossHole):  # no β enters the safety against yield, so the section must show the hole
            notch.draft.note("In DIN 743 a cross hole's stated factors go with the stresses of its net section.")
            effect = effect._replace(net=(NET_FIGURES, notch.diameter))
        return [effect] * len(spots)
    if type(notch) not in _KINDS:
        raise InputError(notch.table.place, f"DIN 743 has no factors for a {notch.kind}: {_OWN_FACTORS}.")
    radius = notch.read_radius()
    effects = [_KINDS[type(notch)](notch, spot, radius) for spot in spots]
    for spot, effect in zip(spots, effects, strict=True):
        notch.warn_if_hollow(spot.side, *effect.factors)
    return effects


def _shoulder(notch: Shoulder, spot: Spot, radius: Key | None) -> Effect:
    large, fillet = notch.step(spot.side, radius)
    depth = spot.add(symbols.STEP, lambda large, own: (large - own) / 2, large, spot.diameter)
    if not radius:
        _warn_if_high(notch, spot, depth, fillet)
    return _rounded(notch, spot, forms.SHOULDER, depth, fillet, is_stated=bool(radius))._replace(step=depth)


def _warn_if_high(notch: Shoulder, spot: Spot, depth: Key, fillet: Key) -> None:
    """The default fillet is our assumption, so it must neither refuse a study nor hold back a search."""

    def warning(depth: float, _: float) -> str:
        least = notch.draft.shown(forms.LEAST_RADIUS * depth, LENGTH, 1)
        return (
            f"Warning: the step at {notch.station} is so high that DIN 743 holds only for a fillet of {least} or more. "
            'It is checked with the sharper default: give it a [notch] with kind = "shoulder" and its radius.'
        )

    notch.draft.remark(lambda depth, fillet: fillet < forms.LEAST_RADIUS * depth, depth, fillet, text=warning)


def _groove(notch: Groove, spot: Spot, radius: Key | None) -> Effect:
    if radius and "width" not in notch.table:
        notch.draft.note("A groove with a radius and no width is a round one. With a width it is a ring groove.")
        return _rounded(notch, spot, forms.ROUND_GROOVE, notch.depth, radius)
    return _ring_groove(notch, spot, radius)


def _rounded(
    notch: Notch, spot: Spot, shape: Mapping[str, forms.Form], depth: Key, radius: Key, is_stated: bool = True
) -> Effect:
    table, geometry = notch.table, (spot.diameter, depth, radius)
    alphas = {
        load: spot.add_for(load, symbols.ALPHA, partial(forms.form_factor, form), *geometry)
        for load, form in shape.items()
    }
    phi = spot.add(symbols.PHI, forms.gradient_term, *geometry)
    factors = [
        _supported(spot, load, alphas[load], partial(forms.stress_gradient, shape[load]), *inputs)
        for load, inputs in (("bending", [radius, phi]), ("torsion", [radius]))
    ]
    what = f"the {notch.kind if table.raw else 'step'} at {notch.station}"
    if is_stated:
        fix = "Give it a larger radius" + (", or a width if it is for a ring" if isinstance(notch, Groove) else "")
        problem = f"{what} is too sharp for DIN 743, which needs r/t ≥ 0.03 and α ≤ 6. {fix}; or {_OWN_FACTORS}."
        highest = alphas["axial" if AXIAL_FORCE.of(spot.shaft) in spot.model else "bending"]
        sharpness = spot.add(_SHARPNESS, forms.sharpness, highest, depth, radius)
        edge = f"{what} is nearly as sharp as DIN 743 allows, with r/t ≥ 0.03 and α ≤ 6"
        keep_in_range(notch.draft, sharpness, "max", 1, table.place, problem, edge)
    text = f"Warning: {what} changes the diameter by under 2 %, where the formula of DIN 743 ends. Its factors are"
    text += " a cautious extension, and not the standard's."
    notch.remark(spot.side, lambda d, t: forms.is_shallow(d, t) & (t > 1e-9 * d), *geometry[:2], text=text)
    raising = [
        spot.add_for(load, symbols.GAMMA, _raising, alphas[load], HARD_LAYER.of(spot.shaft), *geometry[:2])
        for load in ("axial", "bending")
    ]
    return Effect(factors, raising)


def _raising(concentration: Array, hard_layer: Array, root: Array, depth: Array) -> Array:
    factor, shallow = yield_raising_factor(concentration, hard_layer), forms.is_shallow(root, depth)
    note("No rise is taken at a step of under 2 %.", lambda: shallow)
    return np.where(shallow, 1.0, factor)


def _supported(spot: Spot, load: str, concentration: Key, gradient: Callable[..., Array], *geometry: Key) -> Key:
    slope = spot.add_for(load, symbols.GRADIENT, gradient, *geometry)
    support = spot.add_for(load, symbols.SUPPORT, forms.support_number, slope, YIELD.of(spot.shaft))
    return spot.add_for(load, symbols.BETA, forms.notch_factor, concentration, support)


def _cross_hole(notch: CrossHole, spot: Spot, _: Key | None) -> Effect:
    geometry = spot.diameter, notch.diameter
    problem = f"DIN 743 holds for a hole of up to 0.3 of the diameter. Make it smaller, or {_OWN_FACTORS}."
    most = spot.add(_LARGEST_HOLE, lambda diameter: forms.LARGEST_HOLE * diameter, spot.diameter)
    edge = f"the hole at {notch.station} is close to 0.3 of the diameter, the most in DIN 743"
    keep_in_range(notch.draft, notch.diameter, "max", most, notch.table.at("diameter"), problem, edge)
    factors = [
        _supported(spot, load, spot.add_for(load, symbols.ALPHA, factor, *geometry), gradient, *geometry)
        for load, factor, gradient in (
            ("bending", forms.hole_bending_factor, forms.hole_bending_gradient),
            ("torsion", forms.hole_torsion_factor, forms.hole_torsion_gradient),
        )
    ]
    return Effect(factors, net=(NET_FIGURES, notch.diameter))


def _ring_groove(notch: Groove, spot: Spot, radius: Key | None) -> Effect:
    draft, model, table = notch.draft, notch.model, notch.table
    rho = spot.add(symbols.RHO, tests.structural_radius, YIELD.of(spot.shaft))
    geometry = [notch.depth, radius or model.number(0), rho]
    if not radius:
        draft.note("A groove with no radius is a ring groove with sharp corners.")
    if "width" not in table:
        draft.note("A ring groove with no width is at least 1.4 times as wide as it is deep.")
    elif notch.width not in model:
        table.value(notch.width)
        if radius:
            draft.require_below(radius, notch.width, table.at("radius"), "it cannot be over half the width.", 0.5)
    if "width" in table:
        geometry.append(spot.add(symbols.NARROWNESS, tests.narrow_groove_factor, notch.depth, notch.width))
    bending, factors = _sized(
        spot, (tests.ring_bending_factor, tests.ring_torsion_factor), tests.RING_SPECIMEN, *geometry
    )
    axial = spot.add_for("axial", symbols.TESTED_BETA, tests.ring_axial_factor, *geometry)
    raising = [
        spot.add_for(load, symbols.GAMMA, yield_raising_factor, beta, HARD_LAYER.of(spot.shaft))
        for load, beta in (("axial", axial), ("bending", bending))
    ]
    return Effect(factors, raising, specimen_roughness=tests.RING_ROUGHNESS)


def _sized(spot: Spot, fits: Sequence[Callable[..., Array]], specimen: float, *inputs: Key) -> tuple[Key, list[Key]]:
    """β0 in bending, and both factors at the part's own diameter."""
    size = spot.model.constant(spot.key(symbols.SPECIMEN), specimen)
    tested = [spot.add_for(load, symbols.TESTED_BETA, fit, *inputs) for load, fit in zip(LOADS, fits, strict=True)]
    factors = []
    for load, beta in zip(LOADS, tested, strict=True):
        there = spot.add_for(load, symbols.TESTED_K3, tests.notch_size_factor, beta, size)
        here = spot.add_for(load, symbols.K3, tests.notch_size_factor, beta, spot.diameter)
        factors.append(spot.add_for(load, symbols.BETA, tests.sized_factor, beta, there, here))
    return tested[0], factors


def _hub_seat(notch: Notch, spot: Spot, fits: Sequence[Callable[..., Array]], specimen: float) -> Effect:
    warn_of_strength(notch, spot.side, TENSILE.of(spot.shaft))
    return Effect(_sized(spot, fits, specimen, TENSILE.of(spot.shaft))[1], rough=False)


def _keyseat(notch: Keyseat, spot: Spot, _: Key | None) -> Effect:
    notch.table.refuse(["radius"], "has no effect in DIN 743, whose factors for a keyseat come from tests. Remove it.")
    notch.draft.note("A keyseat's factors are those of one key. Two keys raise them by 15 %.")
    text = f"Warning: the keyseat at {notch.station} is bent with no torque, so it may be up to 1.3 times weaker."
    loads = BENDING_MOMENT.of(notch.station), *(side.torque for side in notch.meeting)
    notch.draft.remark(lambda moment, *torques: (moment > 0) & (sum(map(np.abs, torques)) == 0), *loads, text=text)
    return _hub_seat(notch, spot, (tests.keyseat_bending_factor, tests.keyseat_torsion_factor), tests.HUB_SPECIMEN)


def _press_fit(notch: PressFit, spot: Spot, _: Key | None) -> Effect:
    return _hub_seat(notch, spot, notch.fits, tests.HUB_SPECIMEN)


def _spline(notch: Spline, spot: Spot, _: Key | None) -> Effect:
    notch.draft.note(notch.source)
    return _hub_seat(notch, spot, notch.fits, tests.SPLINE_SPECIMEN)


_KINDS: dict[type[Notch], Callable[[Any, Spot, Key | None], Effect]] = {
    Shoulder: _shoulder,
    Groove: _groove,
    CrossHole: _cross_hole,
    Keyseat: _keyseat,
    PressFit: _press_fit,
    Spline: _spline,
}
