"""The shoulder that a hub or a bearing stops at, and the fillet in its corner.

These are rules of practice, for parts whose makers give no figure. A hub's shoulder is 0.07 to 0.1 diameters high,
and a bearing's is 1.2 to 1.5 diameters across with a fillet of 0.02 to 0.06 diameters (Shigley, section 7-4).
"""

import numpy as np

from shaftopt.mechanics.arrays import Real

HUB_SHOULDER, HUB_FILLET = 1.14, 0.04  # of the seat's diameter
BEARING_SHOULDER, BEARING_FILLET = 1.2, 0.02

_METRIC_RADII = 1e-3 * np.array([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.6, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20])
_INCH_RADII = 0.0254 * np.array([5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 125, 160, 200, 250, 375, 500, 750]) / 1000
_EDGE = 1e-9


def standard_radius(most: Real, inch: bool = False) -> Real:
    """The largest usual radius within this one, or else the smallest of all. The metric ones are those of DIN 250.

    >>> float(standard_radius(0.04 * 0.045))
    0.0016
    """
    radii = _INCH_RADII if inch else _METRIC_RADII
    return radii[np.maximum(np.searchsorted(radii, most * (1 + _EDGE)) - 1, 0)]
