"""Notch factors β0 from tests on specimens of one diameter, and their change with size. Source: DIN 743-2.

Those of keys, press fits and splines include the surface, and hold for steels with an Rm of 400 to 1200 MPa.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.fatigue.din743.strengths import size_share
from shaftopt.mechanics.notation import cited, constant, in_unit, note

HUB_SPECIMEN, RING_SPECIMEN, SPLINE_SPECIMEN = 0.040, 0.030, 0.029  # their diameters
RING_ROUGHNESS = 20e-6  # the Rz of the ring groove's specimen
WEAKEST, STRONGEST = 400e6, 1200e6


def strength_outside_range(tensile_strength: Real) -> Real:
    """Say where Rm is outside 400 to 1200 MPa."""
    return (tensile_strength < WEAKEST * (1 - 1e-9)) | (tensile_strength > STRONGEST * (1 + 1e-9))


@cited("DIN 743-2, keyseat")
def keyseat_bending_factor(tensile_strength: Real) -> Real:
    """β0 = 3 (Rm / 1000 MPa)^0.38, for one key, on the full diameter.

    >>> round(keyseat_bending_factor(958e6), 2)
    2.95
    """
    return 3 * (tensile_strength / constant(1000, "MPa")) ** 0.38


@cited("DIN 743-2, keyseat")
def keyseat_torsion_factor(tensile_strength: Real) -> Real:
    """β0 = 0.56 times that in bending, plus 0.1.

    >>> round(keyseat_torsion_factor(1000e6), 2)
    1.78
    """
    return 0.56 * keyseat_bending_factor(tensile_strength) + 0.1


@cited("DIN 743-2, press fit")
def press_fit_bending_factor(tensile_strength: Real) -> Real:
    """β0 = 2.7 (Rm / 1000 MPa)^0.43, at the edge of the hub.

    >>> round(press_fit_bending_factor(700e6), 3)
    2.316
    """
    return 2.7 * (tensile_strength / constant(1000, "MPa")) ** 0.43


@cited("DIN 743-2, press fit")
def press_fit_torsion_factor(tensile_strength: Real) -> Real:
    """β0 = 0.65 times that in bending.

    >>> round(press_fit_torsion_factor(700e6), 3)
    1.505
    """
    return 0.65 * press_fit_bending_factor(tensile_strength)


def _straight_spline_factor(tensile_strength: Real) -> Real:
    return np.exp(0.42 * (tensile_strength / constant(1000, "MPa")) ** 2)


@cited("DIN 743-2, spline")
def spline_bending_factor(tensile_strength: Real) -> Real:
    """β0 = 1 + 0.49 (exp(0.42 (Rm / 1000 MPa)²) − 1), for involute teeth with no hub, on the root diameter.

    >>> round(float(spline_bending_factor(1000e6)), 3)
    1.256
    """
    return 1 + 0.49 * (_straight_spline_factor(tensile_strength) - 1)


@cited("DIN 743-2, spline")
def spline_torsion_factor(tensile_strength: Real) -> Real:
    """As in bending, with 0.75 in place of 0.49.

    >>> round(float(spline_torsion_factor(1000e6)), 3)
    1.391
    """
    return 1 + 0.75 * (_straight_spline_factor(tensile_strength) - 1)


@cited("DIN 743-2, ring groove")
def structural_radius(yield_strength: Real) -> Real:
    """Neuber's length for a ring groove: ρ = 10^−(0.514 + 0.00152 Re / MPa) mm.

    >>> round(1000 * structural_radius(300e6), 3)
    0.107
    """
    return 10 ** -(0.514 + 0.00152 * in_unit(yield_strength, "MPa")) * constant(1, "mm")


@cited("DIN 743-2, ring groove")
def narrow_groove_factor(depth: Real, width: Real) -> Real:
    """It is 1 for a groove at least 1.4 depths wide, and otherwise 1.08 (m / t)^−0.2.

    >>> float(narrow_groove_factor(1.0, 1.0))
    1.08
    """
    note("The groove is at least 1.4 depths wide.", lambda: width >= 1.4 * depth)
    return np.where(width < 1.4 * depth, 1.08 * (width / depth) ** -0.2, 1.0)


@cited("DIN 743-2, ring groove")
def ring_axial_factor(depth: Real, radius: Real, structural: Real, narrowness: Real = 1) -> Real:
    """β0 = 0.9 (1.27 + 1.17 √(t / (r + 2.9 ρ))), and at most 4 in a wide groove.

    >>> round(float(ring_axial_factor(1.0, 1.0, 0.0)), 3)
    2.196
    """
    return narrowness * np.minimum(0.9 * (1.27 + 1.17 * np.sqrt(depth / (radius + 2.9 * structural))), 4)


@cited("DIN 743-2, ring groove")
def ring_bending_factor(depth: Real, radius: Real, structural: Real, narrowness: Real = 1) -> Real:
    """β0 = 0.9 (1.14 + 1.08 √(t / (r + 2.9 ρ))), and at most 4 in a wide groove.

    >>> round(float(ring_bending_factor(1.75, 0.25, 0.107)), 3)
    2.744
    """
    return narrowness * np.minimum(0.9 * (1.14 + 1.08 * np.sqrt(depth / (radius + 2.9 * structural))), 4)


@cited("DIN 743-2, ring groove")
def ring_torsion_factor(depth: Real, radius: Real, structural: Real, narrowness: Real = 1) -> Real:
    """β0 = 1.48 + 0.45 √(t / (r + ρ)), and at most 2.5 in a wide groove.

    >>> round(float(ring_torsion_factor(1.0, 1.0, 0.0)), 2)
    1.93
    """
    return narrowness * np.minimum(1.48 + 0.45 * np.sqrt(depth / (radius + structural)), 2.5)


@cited("DIN 743-2")
def notch_size_factor(tested: Real, diameter: Real) -> Real:
    """K3 = 1 − 0.2 lg β0 × lg(d / 7.5 mm) / lg 20, which stays as it is from 150 mm.

    >>> round(float(notch_size_factor(2.95, 0.05)), 2)
    0.94
    """
    return 1 - 0.2 * np.log10(tested) * size_share(diameter)


@cited("DIN 743-2")
def sized_factor(tested: Real, at_specimen: Real, at_part: Real) -> Real:
    """β = β0 K3(dK) / K3(d).

    >>> round(sized_factor(2.744, 0.959, 0.932), 3)
    2.823
    """
    return tested * at_specimen / at_part
