"""Sections that are not round, bent elastically while they turn.

Such a section passes through every orientation to the moment. So its second moment is the least, and its section
modulus is that of the worst orientation: at a point (u, v) on the principal axes, the stress per unit of moment reaches
√((u / I_u)² + (v / I_v)²), with I_u = ∫ u² dA. Shear coefficients are Cowper's, J. Appl. Mech. 33 (1966), for shear
along the short side.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, named


def radius_of_gyration(second_moment: Real, area: Real) -> Real:
    """k = √(I / A)."""
    return np.sqrt(second_moment / area)


def hexagon_second_moment(across_flats: Real) -> Real:
    """Second moment of a regular hexagon, the same about every axis.

    >>> round(float(hexagon_second_moment(1.0)), 4)
    0.0601
    """
    return 5 * across_flats**4 * np.sqrt(3) / 144


def hexagon_section_modulus(across_flats: Real) -> Real:
    """Moment per unit of stress at a corner of a regular hexagon.

    >>> round(hexagon_section_modulus(1.0), 4)
    0.1042
    """
    return 5 * across_flats**3 / 48


def ellipse_second_moment(depth: Real, breadth: Real) -> Real:
    """Second moment of a solid ellipse that bends along its depth, from its full axes."""
    return np.pi * breadth * depth**3 / 64


def ellipse_section_modulus(short: Real, long: Real) -> Real:
    """Moment per unit of stress at the ends of an ellipse's short axis, which is its worst.

    >>> round(ellipse_section_modulus(2.0, 2.0), 5)  # π / 4
    0.7854
    """
    return np.pi * long * short**2 / 32


def rectangle_second_moment(depth: Real, breadth: Real) -> Real:
    """Second moment of a rectangle that bends along its depth."""
    return breadth * depth**3 / 12


def rectangle_section_modulus(short: Real, long: Real) -> Real:
    """Moment per unit of stress at a corner of a rectangle, in its worst orientation.

    >>> round(float(rectangle_section_modulus(1.0, 1.0)), 5)  # a square on its corner: 1 / (6 √2)
    0.11785
    """
    return (short * long) ** 2 / (6 * np.hypot(short, long))


def box_second_moment(depth: Real, breadth: Real, wall: Real) -> Real:
    """Second moment of a square-cornered box that bends along its depth, exact at any wall."""
    return (breadth * depth**3 - (breadth - 2 * wall) * (depth - 2 * wall) ** 3) / 12


def box_section_modulus(short: Real, long: Real, least: Real, greatest: Real) -> Real:
    """Moment per unit of stress at a square corner, in the worst orientation, from the two second moments."""
    return 2 / np.hypot(short / least, long / greatest)


def rounded_box_second_moment(depth: Real, breadth: Real, wall: Real, corner_radius: Real) -> Real:
    """Second moment of a box with concentric rounded corners: that of its outline less that of its hole.

    >>> round(float(rounded_box_second_moment(5.0, 10.0, 0.5, 1.0)), 1)  # EN 10219-2 lists 52.5 cm⁴
    52.5
    """
    hole = depth - 2 * wall, breadth - 2 * wall, np.maximum(corner_radius - wall, 0)
    return _rounded_rectangle(depth, breadth, corner_radius) - _rounded_rectangle(*hole)


def _rounded_rectangle(depth: Real, breadth: Real, radius: Real) -> Real:
    centre = depth / 2 - radius  # of a corner's arc
    corner = (1 - np.pi / 4) * (radius * centre) ** 2 + radius**3 * centre / 3 + (1 / 3 - np.pi / 16) * radius**4
    return rectangle_second_moment(depth, breadth) - 4 * corner


def rounded_box_section_modulus(short: Real, long: Real, least: Real, greatest: Real, corner_radius: Real) -> Real:
    """Moment per unit of stress at the worst point of a rounded corner, in the worst orientation.

    >>> round(float(rounded_box_section_modulus(2.0, 2.0, 1.0, 1.0, 1.0)), 9)  # a circle: I / r
    1.0
    """
    from shaftopt.mechanics.sampling import FRACTIONS, along, peak  # a plain sizing samples nothing

    angles, radius = np.pi / 2 * FRACTIONS, along(corner_radius)
    u = along(short / 2) - radius * (1 - np.cos(angles))
    v = along(long / 2) - radius * (1 - np.sin(angles))
    return 1 / peak(np.hypot(u / along(least), v / along(greatest)))


@cited("Cowper")
def rectangle_shear_coefficient(poisson_ratio: Real) -> Real:
    """Timoshenko's κ of a rectangle. A hexagon's lies between this and a circle's.

    >>> round(rectangle_shear_coefficient(0.3), 3)
    0.85
    """
    return 10 * (1 + poisson_ratio) / (12 + 11 * poisson_ratio)


@cited("Cowper")
def ellipse_shear_coefficient(poisson_ratio: Real, aspect: Real) -> Real:
    """Timoshenko's κ of an ellipse whose long axis is `aspect` times its short one.

    >>> round(ellipse_shear_coefficient(0.3, 1.0), 3)
    0.886
    """
    nu, square = poisson_ratio, aspect**2
    return 12 * (1 + nu) * (3 + square) / (40 + 37 * nu + (16 + 10 * nu) * square + nu * square**2)


@cited("Cowper")
def box_shear_coefficient(poisson_ratio: Real, aspect: Real) -> Real:
    """Timoshenko's κ of a thin box whose mid-line has this ratio of sides. It is low, and so safe, for a thick one.

    >>> round(box_shear_coefficient(0.3, 1.0), 3)  # 20 (1 + ν) / (48 + 39 ν)
    0.436
    """
    nu, m = poisson_ratio, named(aspect, "m")
    below = named(12 + 72 * m + 150 * m**2 + 90 * m**3 + nu * (11 + 66 * m + 135 * m**2 + 90 * m**3), "p")
    return 10 * (1 + nu) * (1 + 3 * m) ** 2 / (below + 10 * m**3 * (3 + nu + 3 * m))
