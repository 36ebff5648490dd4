"""Fatigue for infinite life, after Shigley's Mechanical Engineering Design, chapters 6 and 7.

The endurance limit and its Marin factors hold for steels only. The criteria hold for any ductile metal whose
corrected fatigue strength is known. A point with no stress has an infinite factor.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.bending.beam import von_mises_stress
from shaftopt.mechanics.notation import cited, constant, greater, in_unit, interpolated, lesser, named, note

DEFAULT_EDITION = 11
# (a, b) of ka = a Sut^b with Sut in MPa, by edition of Shigley. "machined" covers cold drawn.
SURFACE_FITS = {
    10: {"ground": (1.58, -0.085), "machined": (4.51, -0.265), "hot_rolled": (57.7, -0.718), "forged": (272, -0.995)},
    11: {"ground": (1.38, -0.067), "machined": (3.04, -0.217), "hot_rolled": (38.6, -0.650), "forged": (54.9, -0.758)},
}
ROOM_TEMPERATURE = 293.15
_FREEZING, _CELSIUS = 273.15, (20, 100, 200, 300, 400, 500, 600)
_TEMPERATURE_FACTORS = (1.0, 1.02, 1.02, 0.975, 0.9, 0.768, 0.549)
_SMALLEST_DIAMETER, _LARGEST_DIAMETER = 2.79e-3, 0.254
_LEAST_RESERVE = 1e-12  # keeps a stress finite where the mean alone uses up the strength


@cited("Shigley 11e, eq. 6-10")
def specimen_endurance_limit(ultimate_strength: Real) -> Real:
    """Endurance limit of a polished steel specimen in rotating bending.

    Se' = min(Sut / 2, 700 MPa).

    >>> float(specimen_endurance_limit(690e6))
    345000000.0
    """
    return lesser(ultimate_strength / 2, constant(700, "MPa"), "The most, which holds from S_ut = 1400 MPa.")


@cited("Shigley 11e, eq. 6-18")
def surface_factor(ultimate_strength: Real, finish: str = "machined", edition: int = DEFAULT_EDITION) -> Real:
    """Marin factor for the surface finish.

    ka = a Sut^b, and never above the polished specimen's 1. The editions differ; see ``SURFACE_FITS``.

    >>> round(float(surface_factor(690e6)), 4), round(float(surface_factor(690e6, edition=10)), 4)
    (0.7359, 0.7978)
    """
    coefficient, exponent = SURFACE_FITS[edition][finish]
    note(f"Table 6-2, {finish.replace('_', ' ')}.")
    return lesser(coefficient * in_unit(ultimate_strength, "MPa") ** exponent, 1, "The fit gives over 1, the most.")


@cited("Shigley 11e, eq. 6-19")
def size_factor(diameter: Real) -> Real:
    """Marin factor for the size of a rotating round shaft.

    kb = min(1.24 d^−0.107, 1.51 d^−0.157) with d in mm, for 2.79 to 254 mm; the two cross at 51 mm. A thinner shaft
    earns no more, and a thicker one goes on losing.

    >>> round(float(size_factor(0.030)), 4)
    0.8617
    """
    millimetres = in_unit(greater(diameter, _SMALLEST_DIAMETER, "The value at 2.79 mm, where the fit ends."), "mm")
    return lesser(1.24 * millimetres**-0.107, 1.51 * millimetres**-0.157, "The fit for over 51 mm.")


def size_outside_range(diameter: Real) -> Real:
    """Say where a diameter is outside 2.79 to 254 mm."""
    return (diameter < _SMALLEST_DIAMETER) | (diameter > _LARGEST_DIAMETER)


@cited("Shigley 11e, table 6-4; A&S 26.2.23")
def reliability_factor(reliability: Real) -> Real:
    """Marin factor for the share of parts that must survive.

    ke = 1 − 0.08 z, for 0.5 ≤ reliability < 1; less earns no more. The normal quantile z is that of Abramowitz and
    Stegun, 26.2.23, good to 0.00045.

    >>> round(float(reliability_factor(0.99)), 3)
    0.814
    """
    t = named(np.sqrt(-2 * np.log(lesser(1 - reliability, 0.5))), "t")
    z = t - (2.515517 + 0.802853 * t + 0.010328 * t**2) / (1 + 1.432788 * t + 0.189269 * t**2 + 0.001308 * t**3)
    return 1 - 0.08 * greater(named(z, "z"), 0, "No credit is taken for a reliability of 50 % or less.")


@cited("Shigley 10e, table 6-4")
def temperature_factor(temperature: Real) -> Real:
    """Marin factor for the temperature in kelvin.

    Interpolated in Shigley's table for 20 to 600 °C. Colder takes 1; hotter is NaN, since creep governs there.

    >>> round(float(temperature_factor(673.15)), 3)
    0.9
    """
    factor = interpolated(temperature - _FREEZING, _CELSIUS, _TEMPERATURE_FACTORS, "°C")
    return np.where(temperature > _FREEZING + _CELSIUS[-1], np.nan, factor)


@cited("Shigley 11e, eq. 6-17")
def marin_endurance_limit(specimen_limit: Real, surface: Real, size: Real, thermal: Real, survival: Real) -> Real:
    """Endurance limit of a part, from the specimen's and the Marin factors.

    Se = ka kb kd ke Se'. The load factor kc is 1, since the von Mises stress already allows for torsion.

    >>> round(marin_endurance_limit(52.5, 0.787, 0.870, 1.0, 0.814), 1)  # ksi; Shigley, example 7-1
    29.3
    """
    note("The load factor k_c is 1, with von Mises stresses.")
    return surface * size * thermal * survival * specimen_limit


@cited("Shigley 11e, eqs. 7-4, 7-5")
def notched_stress(normal_stress: Real, shear_stress: Real, bending_factor: Real, torsion_factor: Real) -> Real:
    """Von Mises stress at a notch, from nominal stresses that are both alternating, both mean or both at their peak.

    σ' = √((Kf σ)² + 3 (Kfs τ)²). On a rotating shaft a steady bending stress alternates and an axial one is mean.

    >>> float(notched_stress(1.0, 2.0, 2.0, 1.0))
    4.0
    """
    return von_mises_stress(bending_factor * normal_stress, torsion_factor * shear_stress)


@cited("Goodman; Shigley 11e, ch. 6")
@np.errstate(divide="ignore")
def goodman_factor(alternating: Real, mean: Real, endurance_limit: Real, ultimate_strength: Real) -> Real:
    """Fatigue safety factor on the Goodman line.

    1 / n = σa / Se + σm / Sut, for von Mises stresses that grow together. It does not guard against yield.

    >>> float(goodman_factor(50.0, 150.0, 200.0, 600.0))
    2.0
    """
    return 1 / (np.abs(alternating) / endurance_limit + np.abs(mean) / ultimate_strength)


@cited("Soderberg; Shigley 11e, ch. 6")
def soderberg_factor(alternating: Real, mean: Real, endurance_limit: Real, yield_strength: Real) -> Real:
    """Fatigue safety factor on the Soderberg line.

    1 / n = σa / Se + σm / Sy, for von Mises stresses that grow together.

    >>> float(soderberg_factor(50.0, 100.0, 200.0, 400.0))
    2.0
    """
    return goodman_factor(alternating, mean, endurance_limit, yield_strength)


@cited("Gerber; Shigley 11e, ch. 6")
@np.errstate(divide="ignore")
def gerber_factor(alternating: Real, mean: Real, endurance_limit: Real, ultimate_strength: Real) -> Real:
    """Fatigue safety factor on the Gerber parabola.

    n σa / Se + (n σm / Sut)² = 1, solved in a form that stays finite for σa = 0. It does not guard against yield.

    >>> float(gerber_factor(75.0, 150.0, 200.0, 600.0))
    2.0
    """
    return 2 / (
        np.abs(alternating) / endurance_limit + np.hypot(alternating / endurance_limit, 2 * mean / ultimate_strength)
    )


@cited("ASME ellipse; Shigley 11e, ch. 6")
@np.errstate(divide="ignore")
def elliptic_factor(alternating: Real, mean: Real, endurance_limit: Real, yield_strength: Real) -> Real:
    """Fatigue safety factor on the ASME ellipse.

    1 / n² = (σa / Se)² + (σm / Sy)², for von Mises stresses that grow together.

    >>> float(elliptic_factor(60.0, 160.0, 200.0, 400.0))
    2.0
    """
    return 1 / np.hypot(alternating / endurance_limit, mean / yield_strength)


@cited("Shigley 11e, eq. 7-16")
@np.errstate(divide="ignore")
def first_cycle_yield_factor(peak_stress: Real, yield_strength: Real) -> Real:
    """Safety factor against yield at the first peak of the load.

    n = Sy / σ'max, with σ'max the ``notched_stress`` of |σa| + |σm| and |τa| + |τm|.

    >>> float(first_cycle_yield_factor(200.0, 400.0))
    2.0
    """
    return yield_strength / np.abs(peak_stress)


@cited("Goodman or Soderberg line; Shigley 11e, ch. 6")
def reversed_on_line(alternating: Real, mean: Real, strength: Real) -> Real:
    """The fully reversed stress that does the same damage, on the Goodman or the Soderberg line.

    σar = σa / (1 − σm / S), for σm < S. Beyond, it is so large that the part breaks at once.

    >>> float(reversed_on_line(50.0, 300.0, 600.0))
    100.0
    """
    return alternating / _reserve(mean / strength)


@cited("Gerber; Shigley 11e, ch. 6")
def reversed_on_parabola(alternating: Real, mean: Real, ultimate_strength: Real) -> Real:
    """The fully reversed stress that does the same damage, on the Gerber parabola.

    σar = σa / (1 − (σm / Sut)²), for σm < Sut.

    >>> float(reversed_on_parabola(75.0, 300.0, 600.0))
    100.0
    """
    return alternating / _reserve((mean / ultimate_strength) ** 2)


@cited("ASME ellipse; Shigley 11e, ch. 6")
def reversed_on_ellipse(alternating: Real, mean: Real, yield_strength: Real) -> Real:
    """The fully reversed stress that does the same damage, on the ASME ellipse.

    σar = σa / √(1 − (σm / Sy)²), for σm < Sy.

    >>> round(float(reversed_on_ellipse(80.0, 240.0, 400.0)), 9)
    100.0
    """
    return alternating / np.sqrt(_reserve((mean / yield_strength) ** 2))


def _reserve(use: Real) -> Real:
    return np.clip(1 - use, _LEAST_RESERVE, np.inf)


@dataclass(frozen=True)
class Criterion:
    """A factor of (alternating, mean, endurance limit, strength), and the material field that is that strength."""

    factor: Callable[[Real, Real, Real, Real], Real]
    strength: str
    reversed_stress: Callable[[Real, Real, Real], Real]  # of (alternating, mean, strength)


CRITERIA = {
    "goodman": Criterion(goodman_factor, "ultimate_strength", reversed_on_line),
    "gerber": Criterion(gerber_factor, "ultimate_strength", reversed_on_parabola),
    "soderberg": Criterion(soderberg_factor, "yield_strength", reversed_on_line),
    "elliptic": Criterion(elliptic_factor, "yield_strength", reversed_on_ellipse),
}
