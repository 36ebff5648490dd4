"""Slender uniform bars between pinned ends: how fast they may turn, and what thrust buckles them."""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, named, note


def round_gyration(diameter: Real, bore: Real) -> Real:
    """Radius of gyration of a bar or tube, k = √(I / A).

    >>> float(round_gyration(4.0, 3.0))
    1.25
    """
    return np.sqrt(diameter**2 + bore**2) / 4


def pinned_critical_speed(length: Real, gyration: Real, youngs_modulus: Real, density: Real) -> Real:
    """First critical speed of a bare shaft in rad/s, ω = (π / L)² k √(E / ρ), by Euler–Bernoulli beam theory.

    >>> round(float(pinned_critical_speed(1.0, 1.0, 1.0, 1.0)), 6)
    9.869604
    """
    return np.pi**2 * gyration * np.sqrt(youngs_modulus / density) / length**2


@cited("Shigley 11e, ch. 4")
def column_load(length: Real, gyration: Real, area: Real, youngs_modulus: Real, yield_strength: Real) -> Real:
    """Buckling load of a straight column: Euler's, or Johnson's parabola where Euler's stress is over half the yield.

    With λ = L / k for the effective length L, P = π² E A / λ², or P = A (Sy − (Sy λ / 2π)² / E).

    >>> [round(float(column_load(length, 0.0075, 7.0686e-4, 205e9, 400e6)) / 1e3, 2) for length in (0.5, 1.5)]
    [220.63, 35.75]
    """
    euler = named(np.pi**2 * youngs_modulus * named(gyration, "k", "m") ** 2 / length**2, "σ_E", "Pa")
    note("Johnson's parabola, since Euler's stress is over half of S_y.", lambda: euler > yield_strength / 2)
    note("Euler's load.", lambda: euler <= yield_strength / 2)
    return named(area, "A", "m^2") * np.where(
        euler > yield_strength / 2, yield_strength - yield_strength**2 / (4 * euler), euler
    )


@cited("Dunkerley's bound")
def overhang_length(overhang: Real, span: Real, force_ratio: Real) -> Real:
    """Effective length of an overhang as a column, on the safe side.

    It would be 2 a from a clamp. The span b behind the bearing lets it tilt, and carries `force_ratio` of its thrust.
    Adding the three flexibilities (Dunkerley's bound) gives L² = 4 a² + π² a b / 3 + ratio b².

    >>> round(float(overhang_length(1.0, 1.0, 0.0)), 3)  # exactly 2.635, from tan x = 3 / x
    2.7
    """
    return np.sqrt(4 * overhang**2 + np.pi**2 * overhang * span / 3 + force_ratio * span**2)
