"""The strengths of a steel part, from its size, its surface and its notch. Source: DIN 743, parts 1 to 3.

Rm and Re are the tensile and yield strengths of the part, with K1 in them. No surface is strengthened, so KV = 1.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, constant, greater, in_unit, lesser, note

SMALLEST_DIAMETER, LARGEST_BLANK, GREATEST_STRENGTH = 7.5e-3, 0.5, 2000e6
REFERENCE_DIAMETER = 0.016  # of the standard's tables of strength
_RAISING_ROWS = ("up to 1.5", "of 1.5 to 2", "of 2 to 3", "over 3")


class SizeLaw(NamedTuple):
    """K1 is 1 up to `start`, falls by `slope` for each decade up to `end`, and is `floor` from there."""

    start: float
    slope: float
    end: float
    floor: float


class SteelGroup(NamedTuple):
    tensile: SizeLaw
    yielding: SizeLaw
    hard_layer: bool


_MILD, _HARDENED = SizeLaw(0.1, 0.23, 0.3, 0.89), SizeLaw(0.016, 0.26, 0.3, 0.67)
_LEAN = SizeLaw(0.016, 0.41, 0.15, 0.60)
STEEL_GROUPS = {
    "structural": SteelGroup(_MILD, SizeLaw(0.032, 0.26, 0.3, 0.75), False),
    "quenched_tempered": SteelGroup(_HARDENED, SizeLaw(0.016, 0.34, 0.3, 0.57), False),
    "nitriding": SteelGroup(_MILD, _MILD, True),
    "case_hardening": SteelGroup(_LEAN, _LEAN, True),
    "case_hardening_crnimo": SteelGroup(_HARDENED, _HARDENED, True),
}


def technological_size_factor(diameter: Real, start: Real, slope: Real, end: Real, floor: Real) -> Real:
    """K1, by the diameter at heat treatment and a ``SizeLaw``.

    K1 = 1 − a lg(deff / d0) between d0 and d1, for deff up to 500 mm.

    >>> round(float(technological_size_factor(0.05, *STEEL_GROUPS["quenched_tempered"].tensile)), 3)
    0.871
    """
    return np.where(
        diameter >= end,
        floor,
        1 - slope * np.log10(np.clip(in_unit(diameter, "mm"), 1e3 * start, np.inf) / (1e3 * start)),
    )


@cited("DIN 743-2")
def relative_size_factor(diameter: Real, reference: Real, *law: Real) -> Real:
    """K1 over its value at the size for which the strength holds, and 1 up to that size.

    >>> round(float(relative_size_factor(0.05, 0.04, *STEEL_GROUPS["quenched_tempered"].tensile)), 3)
    0.972
    """
    ratio = technological_size_factor(diameter, *law) / technological_size_factor(reference, *law)
    note("The blank is within the size for which the strength holds.", lambda: diameter <= reference)
    return np.where((diameter <= reference) | (ratio > 1), 1.0, ratio)


def size_share(diameter: Real) -> Real:
    """How far the effect of size has grown: lg(d / 7.5 mm) / lg 20, from 0 at 7.5 mm to 1 at 150 mm.

    >>> round(float(size_share(0.3)), 12)
    1.0
    """
    least = constant(7.5, "mm")
    return np.log10(lesser(greater(diameter, least), constant(150, "mm")) / least) / np.log10(constant(20))


@cited("DIN 743-2")
def geometric_size_factor(diameter: Real) -> Real:
    """K2 in bending and torsion: 1 − 0.2 lg(d / 7.5 mm) / lg 20, and 0.8 from 150 mm.

    >>> round(float(geometric_size_factor(0.042)), 3)
    0.885
    """
    return 1 - 0.2 * size_share(diameter)


@cited("DIN 743-2")
def roughness_factor(roughness: Real, tensile_strength: Real) -> Real:
    """KF in bending, which is 1 for an Rz of 1 µm or less.

    KF = 1 − 0.22 lg(Rz / µm) (lg(Rm / 20 MPa) − 1), and at most 1.

    >>> round(float(roughness_factor(5e-6, 871e6)), 3)
    0.902
    """
    microns = greater(in_unit(roughness, "µm"), 1, "A surface of 1 µm or finer loses nothing.")
    factor = 1 - 0.22 * np.log10(microns) * (np.log10(tensile_strength / constant(20, "MPa")) - 1)
    return lesser(factor, 1.0, "The formula gives over 1, the most.")


@cited("DIN 743-2")
def torsion_roughness_factor(bending_factor: Real) -> Real:
    """KF in torsion: 0.575 KF + 0.425.

    >>> round(torsion_roughness_factor(0.902), 3)
    0.944
    """
    return 0.575 * bending_factor + 0.425


@cited("DIN 743-1")
def total_factor(notch: Real, size: Real, roughness: Real) -> Real:
    """K = β / K2 + 1 / KF − 1.

    >>> round(total_factor(1.497, 0.885, 0.902), 2)
    1.8
    """
    return notch / size + 1 / roughness - 1


@cited("DIN 743-1")
def bending_fatigue_strength(tensile_strength: Real, total: Real) -> Real:
    """The part's strength under reversed bending: 0.5 Rm / K.

    >>> round(bending_fatigue_strength(871.0, 1.8), 1)
    241.9
    """
    return 0.5 * tensile_strength / total


@cited("DIN 743-1")
def torsion_fatigue_strength(tensile_strength: Real, total: Real) -> Real:
    """The part's strength under reversed torsion: 0.3 Rm / K.

    >>> round(torsion_fatigue_strength(871.0, 1.472), 1)
    177.5
    """
    return 0.3 * tensile_strength / total


@cited("DIN 743-1")
def mean_stress_sensitivity(fatigue_strength: Real, tensile_strength: Real) -> Real:
    """ψ = WK / (2 Rm − WK).

    >>> round(mean_stress_sensitivity(241.9, 871.0), 4)
    0.1613
    """
    return fatigue_strength / (2 * tensile_strength - fatigue_strength)


def _note_support(bore: Real, hard_layer: Real) -> None:
    note("The table's row for a hard layer.", lambda: hard_layer)
    note(lambda: f"The table's row for a {'hollow' if bore > 0 else 'solid'} shaft.", lambda: not hard_layer)


@cited("DIN 743-1")
def bending_support_factor(bore: Real, hard_layer: Real) -> Real:
    """It is 1.2 for a solid shaft, 1.1 for a hollow one, and 1 under a hard layer.

    >>> float(bending_support_factor(0.01, False))
    1.1
    """
    _note_support(bore, hard_layer)
    return np.where(hard_layer, 1.0, np.where(bore > 0, 1.1, 1.2))


@cited("DIN 743-1")
def torsion_support_factor(bore: Real, hard_layer: Real) -> Real:
    """It is 1.2 for a solid shaft, and 1 for a hollow one or under a hard layer.

    >>> float(torsion_support_factor(0.0, False))
    1.2
    """
    _note_support(bore, hard_layer)
    return np.where(hard_layer | (bore > 0), 1.0, 1.2)


@cited("DIN 743-1")
def yield_raising_factor(concentration: Real, hard_layer: Real) -> Real:
    """It is 1 for α or β0 up to 1.5, 1.05 to 2, 1.1 to 3 and then 1.15; but 1 under a hard layer.

    It holds at a shoulder or a groove, in bending and tension.

    >>> float(yield_raising_factor(1.557, False))
    1.05
    """
    steps = sum(1 * (concentration > edge) for edge in (1.5, 2, 3))
    note(lambda: f"The table's row for {'a hard layer' if hard_layer else 'α or β ' + _RAISING_ROWS[steps]}.")
    return np.where(hard_layer, 1.0, 1 + 0.05 * steps)


@cited("DIN 743-1")
def normal_yield_limit(yield_strength: Real, support: Real, raising: Real) -> Real:
    """The nominal stress at which the part yields in bending or tension: K2F γF Re.

    >>> round(normal_yield_limit(665.6, 1.2, 1.05), 1)
    838.7
    """
    return support * raising * yield_strength


@cited("DIN 743-1")
def shear_yield_limit(yield_strength: Real, support: Real) -> Real:
    """The nominal stress at which the part yields in torsion: K2F Re / √3.

    >>> round(float(shear_yield_limit(665.6, 1.2)), 1)
    461.1
    """
    return support * yield_strength / np.sqrt(3)
