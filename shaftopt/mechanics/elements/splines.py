"""An involute spline of N teeth and module m, with the proportions of a 30° flat root, as in ANSI B92.1.

A share φ of the teeth bear, evenly along the length L. A tooth is π m / 2 thick at the pitch diameter N m, and its
flank is m high. These are the handbook formulas, with no factor for misalignment, shock or wear.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, note

FEWEST_TEETH = 6


@cited("ANSI B92.1, 30° flat root")
def tip_diameter(teeth: Real, module: Real) -> Real:
    """(N + 1) m.

    >>> tip_diameter(14, 2.0)
    30.0
    """
    return (teeth + 1) * module


@cited("ANSI B92.1, 30° flat root")
def root_diameter(teeth: Real, module: Real) -> Real:
    """(N − 1.35) m.

    >>> round(root_diameter(44, 0.05), 4)
    2.1325
    """
    return (teeth - 1.35) * module


@cited("Equilibrium of the teeth")
def flank_pressure(torque: Real, teeth: Real, module: Real, length: Real, share: Real) -> Real:
    """p = 2 T / (N² m² φ L).

    >>> round(flank_pressure(28.8, 44, 0.05, 1.5, 0.25), 2)  # kip·in, inches and ksi
    31.74
    """
    note("The teeth that bear do so evenly, at the pitch diameter.")
    return 2 * torque / (teeth**2 * module**2 * share * length)


@cited("Equilibrium of the teeth")
def tooth_shear(torque: Real, teeth: Real, module: Real, length: Real, share: Real) -> Real:
    """The mean shear stress at the pitch diameter: τ = 4 T / (π N² m² φ L).

    >>> round(tooth_shear(28.8, 44, 0.05, 1.5, 0.25), 2)
    20.2
    """
    return 2 * flank_pressure(torque, teeth, module, length, share) / np.pi
