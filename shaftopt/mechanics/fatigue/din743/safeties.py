"""The safeties against fatigue and against yield, from nominal stresses in phase. Source: DIN 743-1.

A point with no stress has an infinite safety.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited

LEAST_SAFETY = 1.2
LEAST_AMPLITUDE = 1e-3  # Pa; below it lies round-off, which in overload case 2 would bring in the whole mean stress


@cited("DIN 743-1")
def equivalent_mean_stress(normal: Real, shear: Real) -> Real:
    """σmv = √(σm² + 3 τm²). The standard credits compression, which here counts as tension.

    >>> round(float(equivalent_mean_stress(500.0, 100.0)), 1)
    529.2
    """
    return np.sqrt(normal**2 + 3 * shear**2)


@cited("DIN 743-1")
def equivalent_mean_shear(mean_stress: Real) -> Real:
    """τmv = σmv / √3.

    >>> round(float(equivalent_mean_shear(529.2)), 1)
    305.5
    """
    return mean_stress / np.sqrt(3)


@cited("DIN 743-1, overload case 1")
def amplitude_at_fixed_mean(fatigue_strength: Real, sensitivity: Real, yield_limit: Real, mean: Real) -> Real:
    """The endurable amplitude in overload case 1, which is zero once the mean stress alone yields.

    ADK = min(WK − ψ σmv, FK − σmv).

    >>> round(float(amplitude_at_fixed_mean(241.9, 0.1613, 838.7, 529.1)), 1)
    156.6
    """
    return np.clip(np.minimum(fatigue_strength - sensitivity * mean, yield_limit - mean), 0.0, np.inf)


@cited("DIN 743-1, overload case 2")
@np.errstate(divide="ignore", invalid="ignore")
def amplitude_at_fixed_ratio(
    fatigue_strength: Real, sensitivity: Real, yield_limit: Real, mean: Real, amplitude: Real
) -> Real:
    """The endurable amplitude in overload case 2, where the mean stress grows with the amplitude.

    ADK = min(WK / (1 + ψ σmv / σa), FK / (1 + σmv / σa)).

    >>> round(float(amplitude_at_fixed_ratio(85.0, 0.0806, 396.7, 182.0, 56.9)), 1)
    67.6
    """
    ratio = np.divide(mean, amplitude)
    return np.minimum(fatigue_strength / (1 + sensitivity * ratio), yield_limit / (1 + ratio))


@cited("DIN 743-1")
@np.errstate(divide="ignore", invalid="ignore")
def fatigue_safety(bending: Real, endurable_bending: Real, shear: Real, endurable_shear: Real) -> Real:
    """The safety against fatigue. A load with no amplitude adds nothing.

    1 / S = √((σba / σbADK)² + (τa / τADK)²).

    >>> round(float(fatigue_safety(50.0, 156.6, 30.0, 142.8)), 2)
    2.62
    """
    pairs = (bending, endurable_bending), (shear, endurable_shear)
    uses = [np.where(amplitude < LEAST_AMPLITUDE, 0.0, np.divide(amplitude, most)) for amplitude, most in pairs]
    return 1 / np.hypot(*uses)


@cited("DIN 743-1")
@np.errstate(divide="ignore")
def yield_safety(
    axial: Real, axial_limit: Real, bending: Real, bending_limit: Real, shear: Real, shear_limit: Real
) -> Real:
    """The safety against yield, at the peak stresses. No notch factor enters it.

    1 / S = √((σzd / σzdFK + σb / σbFK)² + (τ / τFK)²).

    >>> round(float(yield_safety(0.0, 698.9, 550.0, 838.7, 130.0, 461.1)), 2)
    1.4
    """
    return 1 / np.hypot(axial / axial_limit + bending / bending_limit, shear / shear_limit)
