"""The least safeties along a plain shaft whose worst point may lie between its ends."""

from functools import partial

import numpy as np

from shaftopt.graph import Array
from shaftopt.mechanics.fatigue.din743 import safeties, strengths
from shaftopt.mechanics.notation import cited
from shaftopt.mechanics.sampling import FRACTIONS
from shaftopt.study.rotating.bending.stresses import Stresses, Surface


@cited("DIN 743-1")
def least_at_fixed_mean(surface: Surface, *values: Array) -> Array:
    """The safety against fatigue in overload case 1, with β = 1, at the worst point of the plain shaft."""
    return 1 / surface.worst(partial(_fatigue_use, True), *values)


@cited("DIN 743-1")
def least_at_fixed_ratio(surface: Surface, *values: Array) -> Array:
    """The safety against fatigue in overload case 2, with β = 1, at the worst point of the plain shaft."""
    return 1 / surface.worst(partial(_fatigue_use, False), *values)


@cited("DIN 743-1")
def least_yield_safety(surface: Surface, *limits: Array) -> Array:
    """The safety against yield, with γF = 1, at the worst point of the plain shaft."""
    return 1 / surface.worst(_yield_use, *limits)


def _limits(yield_strength: Array, bending_support: Array, torsion_support: Array) -> tuple[Array, Array]:
    bending = strengths.normal_yield_limit(yield_strength, bending_support, 1)
    return bending, strengths.shear_yield_limit(yield_strength, torsion_support)


def _yield_use(nominal: Stresses, *limits: Array) -> Array:
    (bending, torsion), shear = _limits(*limits), nominal.steady_shear + nominal.alternating_shear
    return 1 / safeties.yield_safety(nominal.axial, limits[0], nominal.bending, bending, shear, torsion)


def _fatigue_use(
    fixed_mean: bool, nominal: Stresses, start: Array, end: Array, tensile: Array, rough: Array, *limits: Array
) -> Array:
    size = strengths.geometric_size_factor(start + (end - start) * FRACTIONS)
    mean = safeties.equivalent_mean_stress(nominal.axial, nominal.steady_shear)
    totals = [strengths.total_factor(1, size, one) for one in (rough, strengths.torsion_roughness_factor(rough))]
    fatigue_strengths = (
        strengths.bending_fatigue_strength(tensile, totals[0]),
        strengths.torsion_fatigue_strength(tensile, totals[1]),
    )
    amplitudes, means = (nominal.bending, nominal.alternating_shear), (mean, safeties.equivalent_mean_shear(mean))
    pairs = []
    for amplitude, own_mean, strength, limit in zip(
        amplitudes, means, fatigue_strengths, _limits(*limits), strict=True
    ):
        # Where the moment passes through zero the safety jumps, so take its value just beside that point.
        least = safeties.LEAST_AMPLITUDE
        amplitude = np.maximum(amplitude, np.where(amplitude.max(axis=-1, keepdims=True) < least, 0, least))
        inputs = strength, strengths.mean_stress_sensitivity(strength, tensile), limit, own_mean
        fixed, growing = safeties.amplitude_at_fixed_mean, safeties.amplitude_at_fixed_ratio
        pairs += [amplitude, fixed(*inputs) if fixed_mean else growing(*inputs, amplitude)]
    return 1 / safeties.fatigue_safety(*pairs)
