"""The diameter of a round shaft at which one limit is just met: the elastic formulas, solved for it.

Each is for a plain bar, or a tube whose bore is the share `ratio` of its diameter. `keyed` is the share of its strength
that a keyway leaves.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real


def for_shear_stress(torque: Real, stress: Real, keyed: Real = 1, ratio: Real = 0) -> Real:
    """From τ = 16 T / (π D³ (1 − c⁴)).

    >>> round(for_shear_stress(300.0, 40e6), 5)
    0.03368
    """
    return (16 * torque / (np.pi * keyed * stress * (1 - ratio**4))) ** (1 / 3)


def for_combined_shear(torque: Real, moment: Real, stress: Real, keyed: Real = 1, ratio: Real = 0) -> Real:
    """From τ = 16 √(M² + T²) / (π D³ (1 − c⁴)), the largest shear under bending and torsion.

    >>> round(float(for_combined_shear(240.0, 180.0, 40e6)), 5)
    0.03368
    """
    return for_shear_stress(np.sqrt(moment**2 + torque**2), stress, keyed, ratio)


def for_yield_in_shear(torque: Real, factor: Real, shear_strength: Real, keyed: Real = 1, ratio: Real = 0) -> Real:
    """From n = Ssy / τ.

    >>> round(for_yield_in_shear(300.0, 2.0, 80e6), 5)
    0.03368
    """
    return for_shear_stress(factor * torque, shear_strength, keyed, ratio)


def for_yield(torque: Real, factor: Real, strength: Real, keyed: Real = 1, ratio: Real = 0) -> Real:
    """From n = Sy / (√3 τ), by von Mises.

    >>> round(float(for_yield(300.0, 2.0, 138.56e6)), 5)
    0.03368
    """
    return for_shear_stress(factor * torque * np.sqrt(3), strength, keyed, ratio)


def for_yield_bent(torque: Real, moment: Real, factor: Real, strength: Real, keyed: Real = 1, ratio: Real = 0) -> Real:
    """From n = Sy / √(σ² + 3 τ²), by von Mises.

    >>> round(float(for_yield_bent(0.0, 150.0, 2.0, 80e6)), 5)
    0.03368
    """
    return for_shear_stress(factor * np.sqrt(4 * moment**2 + 3 * torque**2), strength, keyed, ratio)


def for_twist_rate(torque: Real, modulus: Real, rate: Real, ratio: Real = 0, bore: Real = 0) -> Real:
    """From θ′ = 32 T / (π G (D⁴ − d⁴)). The bore d is given by its `ratio` or in itself.

    >>> round(for_twist_rate(300.0, 80e9, 0.01492), 5)
    0.04
    """
    return (32 * torque / (np.pi * modulus * rate * (1 - ratio**4)) + bore**4) ** 0.25


def for_twist(torque: Real, length: Real, modulus: Real, twist: Real, ratio: Real = 0, bore: Real = 0) -> Real:
    """From θ = θ′ L.

    >>> round(for_twist(300.0, 2.0, 80e9, 0.02984), 5)
    0.04
    """
    return for_twist_rate(torque * length, modulus, twist, ratio, bore)


def for_critical_speed(speed: Real, length: Real, modulus: Real, density: Real, ratio: Real = 0) -> Real:
    """From ω = (π / L)² √(E / ρ) D √(1 + c²) / 4, of a bare shaft between pinned ends.

    >>> round(float(for_critical_speed(493.48, 1.0, 200e9, 8000.0)), 5)
    0.04
    """
    return 4 * speed * (length / np.pi) ** 2 * np.sqrt(density / (modulus * (1 + ratio**2)))
