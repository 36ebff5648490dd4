"""Plain disks of even thickness."""

import numpy as np

from shaftopt.mechanics.arrays import Real


def disk_mass(density: Real, diameter: Real, bore: Real, thickness: Real) -> Real:
    """m = π ρ t (D² − d²) / 4.

    >>> round(disk_mass(7850.0, 0.4, 0.04, 0.03), 2)
    29.3
    """
    return np.pi * density * thickness * (diameter**2 - bore**2) / 4


def disk_inertia(mass: Real, diameter: Real, bore: Real) -> Real:
    """Polar moment of inertia, I = m (D² + d²) / 8.

    >>> disk_inertia(2.0, 2.0, 0.0)  # m r² / 2
    1.0
    """
    return mass * (diameter**2 + bore**2) / 8
