"""The working length of one parallel key. Round ends carry nothing, so they add the key's width to it.

Strengths are tensile yield strengths. Source: Shigley, section 7-7.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, named, note

# A longer key loads unevenly as the shaft twists; two keys or a spline suit better.
LONGEST_KEY_IN_DIAMETERS = 1.5

_METRIC_LENGTHS = 1e-3 * np.array(
    [
        *(0, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 70, 80, 90, 100, 110, 125, 140),
        *(160, 180, 200, 220, 250, 280, 320, 360, 400, 450, 500),
    ]
)
_INCH_LENGTHS = 0.0254 / 8 * np.arange(161)
_SHORTEST_UP_TO, _SHORTEST_IN_WIDTHS = np.array([5e-3, 12e-3, 14e-3]), np.array([2, 2.2, 2.5, 2.75])  # by width
_EDGE = 1e-9


def key_shear_length(torque: Real, diameter: Real, width: Real, yield_strength: Real, safety_factor: Real) -> Real:
    """Length at which a key does not shear.

    L = 2 √3 n |T| / (d w Sy), with the distortion-energy shear strength Sy / √3 and an even load.

    >>> round(float(key_shear_length(300.0, 0.04, 0.012, 300e6, 2.0)), 5)
    0.01443
    """
    return 2 * safety_factor * np.abs(torque) * np.sqrt(3) / (diameter * width * yield_strength)


def key_crushing_length(torque: Real, diameter: Real, height: Real, yield_strength: Real, safety_factor: Real) -> Real:
    """Length at which a key's flanks are not crushed.

    L = 4 n |T| / (d h Sy), with half of the height h bearing. Sy is the lowest of key, shaft and hub. For a seat of
    depth t off the middle, pass 2 min(t, h − t) as the height.

    >>> round(float(key_crushing_length(300.0, 0.04, 0.008, 300e6, 2.0)), 5)
    0.025
    """
    return 4 * safety_factor * np.abs(torque) / (diameter * height * yield_strength)


@cited("Shigley 11e, sec. 7-7")
def key_length(
    torque: Real, diameter: Real, width: Real, height: Real, yield_strength: Real, safety_factor: Real
) -> Real:
    """Length at which a key neither shears nor is crushed.

    The larger of the two lengths. Valid up to ``LONGEST_KEY_IN_DIAMETERS``.

    >>> round(float(key_length(300.0, 0.04, 0.012, 0.008, 300e6, 2.0)), 5)
    0.025
    """
    note("Against shear, and against crushing.")
    return np.maximum(
        named(key_shear_length(torque, diameter, width, yield_strength, safety_factor), "L_τ", "m"),
        named(key_crushing_length(torque, diameter, height, yield_strength, safety_factor), "L_σ", "m"),
    )


def key_too_long(length: Real, diameter: Real) -> Real:
    """Say where a key is too long to be loaded evenly.

    >>> key_too_long(0.07, 0.04)
    True
    """
    return length > LONGEST_KEY_IN_DIAMETERS * diameter


def standard_key_length(least: Real, inch: bool = False) -> Real:
    """The shortest standard key of at least this length, with its round ends; NaN beyond the longest.

    The lengths are those of DIN 6885-1, or eighths of an inch.

    >>> float(standard_key_length(0.0429))
    0.045
    """
    lengths = _INCH_LENGTHS if inch else _METRIC_LENGTHS
    return np.append(lengths, np.nan)[np.searchsorted(lengths, least * (1 - _EDGE))]


def longest_standard_key(most: Real, inch: bool = False) -> Real:
    """The longest standard key within this length; zero where there is none.

    >>> float(longest_standard_key(0.0468))
    0.045
    """
    lengths = _INCH_LENGTHS if inch else _METRIC_LENGTHS
    return lengths[np.maximum(np.searchsorted(lengths, most * (1 + _EDGE)) - 1, 0)]


def round_ended_length(straight: Real, width: Real, room: Real, inch: bool = False) -> Real:
    """The whole length of a key with two round ends and this straight length; NaN where the room is too short.

    It is a standard one, and no shorter than DIN 6885-1 lists for its width if there is room. Failing that it is cut to
    whole millimetres.

    >>> round_ended_length(np.array([0.002, 0.030, 0.0311, 0.033]), 0.014, 0.0468).round(4).tolist()
    [0.036, 0.045, 0.046, nan]
    """
    least = straight + width
    usual = width * _SHORTEST_IN_WIDTHS[np.searchsorted(_SHORTEST_UP_TO * (1 + _EDGE), width)]
    listed = np.fmin(standard_key_length(np.maximum(least, usual), inch), longest_standard_key(room, inch))
    cut = np.nan if inch else np.ceil(1e3 * least * (1 - _EDGE)) / 1e3
    return np.where(listed >= least * (1 - _EDGE), listed, np.where(cut <= room * (1 + _EDGE), cut, np.nan))
