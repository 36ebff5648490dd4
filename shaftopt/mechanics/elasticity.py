"""The constants of an isotropic elastic material, from each other and from tests on a solid round specimen."""

import numpy as np

from shaftopt.mechanics.arrays import Real


def youngs_modulus(shear_modulus: Real, poisson_ratio: Real) -> Real:
    """E from G and ν."""
    return 2 * shear_modulus * (1 + poisson_ratio)


def shear_modulus(youngs_modulus: Real, poisson_ratio: Real) -> Real:
    """G from E and ν.

    >>> shear_modulus(200.0, 0.25)
    80.0
    """
    return youngs_modulus / (2 * (1 + poisson_ratio))


def poisson_ratio(youngs_modulus: Real, shear_modulus: Real) -> Real:
    """ν from E and G."""
    return youngs_modulus / (2 * shear_modulus) - 1


def bulk_modulus(youngs_modulus: Real, poisson_ratio: Real) -> Real:
    """K from E and ν."""
    return youngs_modulus / (3 * (1 - 2 * poisson_ratio))


def modulus_from_tension(diameter: Real, length: Real, force: Real, extension: Real) -> Real:
    """E from the elastic extension of a gauge length."""
    return 4 * force * length / (np.pi * (diameter**2 * extension))


def modulus_from_torsion(diameter: Real, length: Real, torque: Real, twist: Real) -> Real:
    """G from the elastic twist of a gauge length."""
    return 32 * torque * length / (np.pi * (diameter**4 * twist))
