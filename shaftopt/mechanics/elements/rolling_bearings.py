"""The rating life and the static load of a radial rolling bearing, with normal clearance and a rotating inner ring.

Loads are magnitudes. Sources: ISO 281 and ISO 76, as makers' catalogues give them.
The life has no factor for lubrication or dirt.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, interpolated, named, note

BALL_EXPONENT, ROLLER_EXPONENT = 3.0, 10 / 3
RADIAL_FACTOR = 0.56  # X of a deep groove ball bearing
USUAL_F0 = 12.3  # with this, the table of Y is the older one by Fa / C0 (Shigley, table 11-1)
HEAVIEST_LOAD = 0.5  # of C for the equivalent load, and of C0 for the thrust
MOST_RELIABILITY = 0.9995

_RELATIVE_THRUSTS = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_AXIAL_FACTORS = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
_RELIABILITIES = (0.9, 0.95, 0.96, 0.97, 0.98, 0.99, 0.992, 0.994, 0.996, 0.998, 0.999, 0.9992, 0.9994, 0.9995)
_LIFE_FACTORS = (1, 0.64, 0.55, 0.47, 0.37, 0.25, 0.22, 0.19, 0.16, 0.12, 0.093, 0.087, 0.080, 0.077)


@cited("ISO 281")
def rating_life(rating: Real, load: Real, exponent: Real, speed: Real, life_factor: Real = 1.0) -> Real:
    """Time that a bearing lasts, by ISO 281.

    L = a1 (C / P)^p million turns. Valid for P up to C / 2.

    >>> round(float(rating_life(22.4e3, 3.2e3, BALL_EXPONENT, 650 * np.pi / 30)) / 3600)
    8795
    """
    note("L_10 is in turns.")
    return life_factor * named(np.divide(rating, load) ** exponent * 1e6, "L_10") * 2 * np.pi / speed


@cited("ISO 281")
def life_factor(reliability: Real) -> Real:
    """Interpolated in the table of ISO 281, for the share of bearings that must reach the life.

    This is a1. Valid from 90 to 99.95 %.

    >>> float(life_factor(0.99))
    0.25
    """
    note("From the table of a_1 by reliability.")
    return interpolated(reliability, _RELIABILITIES, _LIFE_FACTORS)


@cited("ISO 281")
def relative_thrust(thrust: Real, static_rating: Real, f0: Real) -> Real:
    """The entry to the table of `axial_factor`: f0 Fa / C0.

    >>> round(float(relative_thrust(1.8e3, 17.8e3, 14)), 3)
    1.416
    """
    return f0 * thrust / static_rating


@cited("ISO 281")
def axial_factor(relative_thrust: Real) -> Real:
    """Interpolated in the table of ISO 281 for deep groove ball bearings with normal clearance.

    This is Y. Beyond the table's 0.172 to 6.89 it keeps the end values.

    >>> round(float(axial_factor(1.416)), 3)
    1.443
    """
    note("From the table for deep groove ball bearings with normal clearance.")
    return interpolated(relative_thrust, _RELATIVE_THRUSTS, _AXIAL_FACTORS)


@cited("ISO 281")
def equivalent_load(radial: Real, thrust: Real, axial_factor: Real) -> Real:
    """The radial load that gives a deep groove ball bearing the same life.

    P = max(Fr, X Fr + Y Fa). The standard changes from the first to the second at Fa = e Fr, with e rounded from
    (1 − X) / Y. The maximum has no jump there, is never less, and is at most 1 % more.

    >>> round(float(equivalent_load(3.2e3, 1.8e3, 1.4428)))
    4389
    """
    radial_factor = named(RADIAL_FACTOR, "X")
    note(lambda: f"Thrust counts from e = (1 − X) / Y = {(1 - radial_factor) / axial_factor:.3g} of the radial load.")
    return np.maximum(radial, radial_factor * radial + axial_factor * thrust)


@cited("ISO 76")
def static_load(radial: Real, thrust: Real) -> Real:
    """The radial load that presses a deep groove ball bearing's balls as hard.

    P0 = max(Fr, 0.6 Fr + 0.5 Fa).

    >>> float(static_load(1e3, 2e3))
    1600.0
    """
    return np.maximum(radial, named(0.6, "X_0") * radial + named(0.5, "Y_0") * thrust)
