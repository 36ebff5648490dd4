"""Close-coiled helical springs of round wire, for an index of about 4 to 16 and a helix angle under about 12°."""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited


@cited("Wahl; Shigley 11e, ch. 10")
def wahl_factor(index: Real) -> Real:
    """Wahl's correction for curvature and direct shear.

    >>> round(wahl_factor(6.0), 4)
    1.2525
    """
    return (4 * index - 1) / (4 * index - 4) + 0.615 / index


@cited("Shigley 11e, ch. 10")
def shear_stress(force: Real, coil_diameter: Real, wire_diameter: Real, correction: Real) -> Real:
    """Stress at the inside of the coil."""
    return correction * 8 * np.abs(force) * coil_diameter / (np.pi * wire_diameter**3)


@cited("Shigley 11e, ch. 10")
def rate(shear_modulus: Real, wire_diameter: Real, coil_diameter: Real, active_coils: Real) -> Real:
    """Force per travel, from the twist of the wire alone."""
    return shear_modulus * wire_diameter**4 / (8 * coil_diameter**3 * active_coils)


def volume(wire_diameter: Real, coil_diameter: Real, coils: Real) -> Real:
    """Volume of the wire."""
    return np.pi * wire_diameter**2 / 4 * (np.pi * coil_diameter) * coils


@cited("Shigley 11e, ch. 10")
def surge_frequency(
    wire_diameter: Real, coil_diameter: Real, active_coils: Real, shear_modulus: Real, density: Real
) -> Real:
    """The lowest axial mode with both ends held, in Hz: ½ √(k / m) of the active coils."""
    return wire_diameter / (np.pi * (2 * coil_diameter**2 * active_coils)) * np.sqrt(shear_modulus / (2 * density))
