"""Cross-sections in elastic Saint-Venant torsion: twist rate = T / (G J), and peak shear stress = T / Z."""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, lesser, named, note

_ODD_TERMS = (1, 3, 5, 7, 9, 11)
_SUM_OF_ODD_FIFTH_POWERS = 1.0045237627951396  # Σ 1/n⁵ over odd n


def round_area(diameter: Real, bore: Real) -> Real:
    """Area of a bar or tube.

    >>> round(round_area(2.0, 0.0), 5)
    3.14159
    """
    return np.pi * (diameter**2 - bore**2) / 4


def round_torsion_constant(diameter: Real, bore: Real) -> Real:
    """Polar second moment of a bar or tube, exact at any wall.

    >>> round(round_torsion_constant(2.0, 0.0), 5)
    1.5708
    """
    return np.pi * (diameter**4 - bore**4) / 32


def round_modulus(torsion_constant: Real, diameter: Real) -> Real:
    """Torque per unit of stress at the surface of a bar or tube."""
    return 2 * torsion_constant / diameter


@cited("Timoshenko and Gere")
def tube_buckling_torque(diameter: Real, wall: Real, youngs_modulus: Real, poisson_ratio: Real) -> Real:
    """Elastic buckling torque of a long tube on its mean radius, with no knock-down (Timoshenko).

    T = 2π r² t τ, with τ = E (t/r)^1.5 / (3 √2 (1 − ν²)^0.75). A short tube is stronger.

    >>> round(float(tube_buckling_torque(0.0762, 0.002108, 205e9, 0.29)))
    12734
    """
    note("A long, perfect tube that stays elastic.")
    return np.pi * youngs_modulus / (3 * (1 - poisson_ratio**2) ** 0.75) * (wall**2.5 * np.sqrt(diameter - wall))


def ellipse_area(width: Real, height: Real) -> Real:
    """Area of an ellipse, from its full axes."""
    return np.pi * (width * height) / 4


@cited("Timoshenko and Goodier")
def ellipse_torsion_constant(width: Real, height: Real) -> Real:
    """Torsion constant of a solid ellipse, exact.

    >>> round(ellipse_torsion_constant(2.0, 2.0), 5)
    1.5708
    """
    return np.pi * (width * height) ** 3 / (16 * (width**2 + height**2))


@cited("Timoshenko and Goodier")
def ellipse_modulus(width: Real, height: Real) -> Real:
    """Torque per unit of stress at the ends of an ellipse's short axis, exact."""
    return np.pi * (width * height) * np.minimum(width, height) / 16


@cited("Timoshenko and Goodier")
def rectangle_beta(aspect: Real) -> Real:
    """Saint-Venant's series for β in J = β a b³, for a long side a over a short side b.

    >>> round(float(rectangle_beta(2.0)), 4)
    0.2287
    """
    # Summing 1 − tanh, which dies away at once, gives full precision in a few terms.
    x = named(np.pi * aspect / 2, "x")
    shortfall = named(sum((1 - np.tanh(n * x)) / n**5 for n in _ODD_TERMS), "s_β")
    return (1 - 192 / aspect / np.pi**5 * (_SUM_OF_ODD_FIFTH_POWERS - shortfall)) / 3


@cited("Timoshenko and Goodier")
def rectangle_alpha(aspect: Real) -> Real:
    """Saint-Venant's series for α in Z = α a b², for a long side a over a short side b.

    >>> round(float(rectangle_alpha(2.0)), 4)
    0.2459
    """
    x = named(np.pi * aspect / 2, "x")
    series = named(sum(1 / (n**2 * np.cosh(lesser(n * x, 300))) for n in _ODD_TERMS), "s_α")
    return named(rectangle_beta(aspect), "β") / (1 - 8 * series / np.pi**2)


def hexagon_area(across_flats: Real) -> Real:
    """Area of a regular hexagon."""
    return np.sqrt(3) / 2 * across_flats**2


@cited("Saint-Venant torsion, solved numerically")
def hexagon_torsion_constant(across_flats: Real) -> Real:
    """Torsion constant of a regular hexagon; the coefficient is 1.0355 on the side length."""
    return 0.11505 * across_flats**4


@cited("Saint-Venant torsion, solved numerically")
def hexagon_modulus(across_flats: Real) -> Real:
    """Torque per unit of stress at the middle of a regular hexagon's flats."""
    return 0.1877 * across_flats**3


def box_midline(width: Real, height: Real, wall: Real) -> Real:
    """Length of the mid-line of a square-cornered box."""
    return 2 * (width + height - 2 * wall)


def box_enclosed_area(width: Real, height: Real, wall: Real) -> Real:
    """Area within the mid-line of a square-cornered box."""
    return (width - wall) * (height - wall)


@cited("Bredt's formula")
def bredt_torsion_constant(enclosed_area: Real, slenderness: Real) -> Real:
    """Bredt's torsion constant of one closed thin-walled cell; `slenderness` is Σ length / thickness.

    >>> bredt_torsion_constant(10.0, 100.0)
    4.0
    """
    return 4 * enclosed_area**2 / slenderness


@cited("Bredt's formula")
def bredt_modulus(enclosed_area: Real, wall: Real) -> Real:
    """Torque per unit of mean stress in a wall of a closed thin-walled cell."""
    return 2 * enclosed_area * wall


@cited("EN 10219-2")
def rounded_box_midline(width: Real, height: Real, wall: Real, corner_radius: Real) -> Real:
    """Length of the mid-line of a box with this outer corner radius (EN 10219-2)."""
    return box_midline(width, height, wall) - 2 * (corner_radius - wall / 2) * (4 - np.pi)


@cited("EN 10219-2")
def rounded_box_enclosed_area(width: Real, height: Real, wall: Real, corner_radius: Real) -> Real:
    """Area within the mid-line of a box with this outer corner radius (EN 10219-2)."""
    return box_enclosed_area(width, height, wall) - (corner_radius - wall / 2) ** 2 * (4 - np.pi)


@cited("EN 10219-2")
def rounded_box_torsion_constant(enclosed_area: Real, midline: Real, wall: Real) -> Real:
    """Torsion constant of a hollow section: Bredt's, and that of the wall as an open strip (EN 10219-2)."""
    return wall**3 * midline / 3 + 4 * enclosed_area**2 * wall / midline


@cited("EN 10219-2")
def rounded_box_modulus(torsion_constant: Real, enclosed_area: Real, midline: Real, wall: Real) -> Real:
    """Torque per unit of stress at the outer face of a hollow section (EN 10219-2)."""
    return torsion_constant / (wall + 2 * enclosed_area / midline)


def plate_compliance(bore: Real, diameter: Real, thickness: Real, shear_modulus: Real) -> Real:
    """Rotation per torque between the bore and the rim of a flat annular plate, exact in plane stress."""
    return (1 / bore**2 - 1 / diameter**2) / (np.pi * (shear_modulus * thickness))


def plate_modulus(bore: Real, thickness: Real) -> Real:
    """Torque per unit of stress at the bore of an annular plate."""
    return np.pi * (bore**2 * thickness) / 2


@cited("Von Mises; Shigley 11e, ch. 5")
def von_mises_factor(yield_strength: Real, shear_stress: Real) -> Real:
    """Safety factor against yield in pure shear, by von Mises."""
    return yield_strength / np.sqrt(3) / shear_stress
