"""Notch factors from the shape of a shoulder, a round groove or a cross hole: β = α / n. Source: DIN 743-2.

d is the diameter at the root, D that beside it, r the radius and t = (D − d) / 2. A stress gradient is per millimetre.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, constant, greater, in_unit, named, note

LARGEST_HOLE = 0.3  # of the diameter
_SHALLOWEST, LEAST_RADIUS, _GREATEST_FACTOR = 0.98, 0.03, 6  # d/D, r/t and α


class Form(NamedTuple):
    """The constants of one shape under one load. G is `gradient` / r, times 1 + φ in bending."""

    a: float
    b: float
    c: float
    z: float
    gradient: float


SHOULDER = {
    "axial": Form(0.62, 3.5, 0, 0, 2.3),
    "bending": Form(0.62, 5.8, 0.2, 3, 2.3),
    "torsion": Form(3.4, 19, 1, 2, 1.15),
}
ROUND_GROOVE = {
    "axial": Form(0.22, 1.37, 0, 0, 2),
    "bending": Form(0.2, 2.75, 0, 0, 2),
    "torsion": Form(0.7, 10.3, 0, 0, 1),
}


def is_shallow(root: Real, depth: Real) -> Real:
    """Say where d/D is over 0.98, which is past the end of the formula."""
    return root > _SHALLOWEST * (1 + 1e-9) * (root + 2 * depth)


@cited("DIN 743-2")
def form_factor(form: Form, root: Real, depth: Real, radius: Real) -> Real:
    """The stress concentration, on the root's nominal stress.

    α = 1 + 1 / √(A r/t + 2 B (r/d) (1 + 2 r/d)² + C (r/t)^z d/D), for r/t ≥ 0.03, d/D ≤ 0.98 and α ≤ 6. In a shallower
    notch α − 1 falls from its value at 0.98 as the fourth root of t: more slowly than the formula or a real notch
    would, and yet to nothing where there is no step.

    >>> round(float(form_factor(SHOULDER["bending"], 42.0, 4.0, 5.0)), 3)
    1.557
    """
    shallow = is_shallow(root, depth)
    note("There is no step on this side.", lambda: depth == 0)
    note("The formula ends at d / D = 0.98, and is extended.", lambda: shallow and depth > 0)
    t = np.where(shallow, named((1 / _SHALLOWEST - 1) / 2 * root, "t_e", "m"), depth)
    terms = form.a * radius / t + 2 * form.b * radius / root * (1 + 2 * radius / root) ** 2
    if form.c:
        terms = terms + form.c * (radius / t) ** form.z * root / (root + 2 * t)
    return 1 + np.where(shallow, (depth / t) ** 0.25, 1) / np.sqrt(terms)


def sharpness(concentration: Real, depth: Real, radius: Real) -> Real:
    """Over 1 where a notch is too sharp for the formula: r/t < 0.03 or α > 6.

    >>> float(sharpness(3.0, 4.0, 1.0))
    0.5
    """
    return np.maximum(concentration / _GREATEST_FACTOR, LEAST_RADIUS * depth / radius)


@cited("DIN 743-2")
def gradient_term(root: Real, depth: Real, radius: Real) -> Real:
    """φ = 1 / (4 √(t/r) + 2) where d/D > 0.67, and otherwise 0.

    >>> round(float(gradient_term(42.0, 4.0, 5.0)), 3)
    0.179
    """
    note("It is 0 where the diameters stand as 0.67 or less.", lambda: root <= 0.67 * (root + 2 * depth))
    note("There is no step on this side, so it has no effect.", lambda: depth == 0)
    return np.where(root > 0.67 * (root + 2 * depth), 1 / (4 * np.sqrt(depth / radius) + 2), 0.0)


@cited("DIN 743-2")
def stress_gradient(form: Form, radius: Real, term: Real = 0) -> Real:
    """The relative stress gradient G at a shoulder or a round groove. Torsion takes no φ.

    >>> round(stress_gradient(SHOULDER["bending"], 0.005, 0.179), 3)
    0.542
    """
    return form.gradient * (1 + term) / in_unit(radius, "mm")


@cited("DIN 743-2")
def hole_bending_factor(diameter: Real, hole: Real) -> Real:
    """α = 3 + 1.4 x − 2.8 √x on the net section, for a hole of x ≤ 0.3 diameters.

    >>> round(float(hole_bending_factor(1.0, 0.25)), 2)
    1.95
    """
    return 3 + 1.4 * hole / diameter - 2.8 * np.sqrt(hole / diameter)


@cited("DIN 743-2")
def hole_torsion_factor(diameter: Real, hole: Real) -> Real:
    """α = 2.023 − 1.125 √x on the net section, for a hole of x ≤ 0.3 diameters.

    >>> round(float(hole_torsion_factor(1.0, 0.16)), 3)
    1.573
    """
    return 2.023 - 1.125 * np.sqrt(hole / diameter)


@cited("DIN 743-2")
def hole_bending_gradient(diameter: Real, hole: Real) -> Real:
    """G = 2.3 / r + 2 / d, with r the hole's radius.

    >>> round(hole_bending_gradient(0.05, 0.004), 2)
    1.19
    """
    return 2.3 / (in_unit(hole, "mm") / 2) + 2 / in_unit(diameter, "mm")


@cited("DIN 743-2")
def hole_torsion_gradient(diameter: Real, hole: Real) -> Real:
    """G = 1.15 / r + 2 / d, with r the hole's radius.

    >>> round(hole_torsion_gradient(0.05, 0.004), 3)
    0.615
    """
    return 1.15 / (in_unit(hole, "mm") / 2) + 2 / in_unit(diameter, "mm")


@cited("DIN 743-2")
def support_number(gradient: Real, yield_strength: Real) -> Real:
    """n = 1 + √G × 10^−(0.33 + Re / 712 MPa). A hard layer would give more, and earns no credit.

    >>> round(float(support_number(0.542, 665.6e6)), 2)
    1.04
    """
    return 1 + np.sqrt(gradient) * 10 ** -(0.33 + yield_strength / constant(712, "MPa"))


@cited("DIN 743-2")
def notch_factor(concentration: Real, support: Real) -> Real:
    """β = α / n, and at least 1.

    >>> round(float(notch_factor(1.557, 1.04)), 3)
    1.497
    """
    return greater(concentration / support, 1.0, "α / n is below 1, the least.")
