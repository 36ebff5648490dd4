"""Stress concentration at shoulders, grooves, keyseats and cross holes of solid round shafts, and notch sensitivity.

No fit is evaluated outside its range. Past the sharp end, Kt − 1 grows from its last value as 1 / √r, which is the
rate of a crack, and a shoulder takes DIN 743's factor where that is higher. Each ``*_outside_range`` function says
where a fit has ended.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import UNITS, cited, constant, greater, in_unit, lesser, named, note

_KSI = UNITS["ksi"][0]


@dataclass(frozen=True)
class NotchEstimate:
    """Stress concentration factors for a notch of unknown radius."""

    bending: float
    torsion: float
    row: str

    @cited("Shigley 11e, table 7-1")
    def factor(self, in_torsion: bool) -> Real:
        note(f"The row for {self.row}.")
        return np.float64(self.torsion if in_torsion else self.bending)


END_MILLED_KEYSEAT = NotchEstimate(2.14, 3.0, "an end-milled keyseat")
RING_GROOVE = NotchEstimate(5.0, 3.0, "a retaining-ring groove; with no radius, q is 1")

# Four rows (a, b, c), one for each power of 2h/D, whose coefficient is a + b √(h/r) + c h/r.
_Rows: TypeAlias = tuple[tuple[float, float, float], ...]


@dataclass(frozen=True)
class _Fit:
    """A Peterson–Pilkey fit over a range of h/r. ``sharp_rows`` take over above h/r = 2."""

    lowest: float
    highest: float
    rows: _Rows
    sharp_rows: _Rows | None = None

    def factor(self, large: Real, small: Real, radius: Real) -> Real:
        sharpness = _sharpness(large, small, radius)
        fitted = _clipped(sharpness, constant(self.lowest), constant(self.highest))
        depth = named(np.abs(large - small) / greater(large, small), "y")
        note("There is no step on this side.", lambda: sharpness == 0)
        note(f"The fit ends at x = {self.highest:g}, and is extended.", lambda: sharpness > self.highest)
        note(f"The fit starts at x = {self.lowest:g}, and is extended to less.", lambda: 0 < sharpness < self.lowest)
        factor = _cubic(self.rows, fitted, depth, "B")
        if self.sharp_rows is not None:
            # The two fits do not quite meet, and a jump would stall an optimiser.
            share = _clipped((fitted - 2) / 0.1, 0, 1)
            note("The fits for x up to 2 and over 2 are blended, up to 2.1.", lambda: 0 < share < 1)
            factor = (1 - share) * factor + share * _cubic(self.sharp_rows, fitted, depth, "C")
        # Past the blunt end the fourth root fades more slowly than a real notch, yet leaves 1 where there is no step.
        beyond = sharpness / fitted
        return 1 + greater(factor - 1, 0, "The fit gives under 1.") * greater(np.sqrt(beyond), beyond**0.25)

    def outside(self, large: Real, small: Real, radius: Real) -> Real:
        sharpness = _sharpness(large, small, radius)
        return (sharpness > 0) & _outside(sharpness, self.lowest, self.highest)


_SHOULDER_BENDING = _Fit(
    0.1,
    20,
    ((0.947, 1.206, -0.131), (0.022, -3.405, 0.915), (0.869, 1.777, -0.555), (-0.810, 0.422, -0.260)),
    ((1.232, 0.832, -0.008), (-3.813, 0.968, -0.260), (7.423, -4.868, 0.869), (-3.839, 3.070, -0.600)),
)
_SHOULDER_TORSION = _Fit(
    0.25, 4, ((0.905, 0.783, -0.075), (-0.437, -1.969, 0.553), (1.557, 1.073, -0.578), (-1.061, 0.171, 0.086))
)
_GROOVE_BENDING = _Fit(
    0.25,
    50,
    ((0.594, 2.958, -0.520), (0.422, -10.545, 2.692), (0.501, 14.375, -4.486), (-0.613, -6.573, 2.177)),
    ((0.965, 1.926, 0.0), (-2.773, -4.414, -0.017), (4.785, 4.681, 0.096), (-1.995, -2.241, -0.074)),
)
_GROOVE_TORSION = _Fit(
    0.25,
    50,
    ((0.966, 1.056, -0.022), (-0.192, -4.037, 0.674), (0.808, 5.321, -1.231), (-0.567, -2.364, 0.566)),
    ((1.089, 0.924, 0.018), (-1.504, -2.141, -0.047), (2.486, 2.289, 0.091), (-1.056, -1.104, -0.059)),
)
_KEYSEAT_RADIUS_RATIOS = (0.005, 0.04)
_LARGEST_FITTED_HOLE = 0.3
_WEAKEST_KSI, _STRONGEST_BENDING_KSI, _STRONGEST_TORSION_KSI = 50, 250, 220


def _clipped(value: Real, lowest: Real, highest: Real) -> Real:
    return lesser(greater(value, lowest), highest)


def _outside(value: Real, lowest: float, highest: float) -> Real:
    # Round-off must not put a notch drawn at the very end of the range outside it.
    return (value < lowest * (1 - 1e-9)) | (value > highest * (1 + 1e-9))


def _sharpness(large: Real, small: Real, radius: Real) -> Real:
    return named(np.abs(large - small) / (2 * radius), "x")


def _cubic(rows: _Rows, sharpness: Real, depth: Real, letter: str) -> Real:
    root = np.sqrt(sharpness)
    c1, c2, c3, c4 = (named(a + b * root + c * sharpness, f"{letter}_{at}") for at, (a, b, c) in enumerate(rows, 1))
    return named(c1 + c2 * depth + c3 * depth**2 + c4 * depth**3, f"K_{letter}")


def _shoulder_factor(fit: _Fit, din: tuple[float, ...], large: Real, small: Real, radius: Real) -> Real:
    """Evaluate a fit, rising to the DIN 743-2 form factor (A, B, C, z) over the first 10 % past its sharp end."""
    a, b, c, z = din
    sharpness = greater(_sharpness(large, small, radius), fit.highest)
    thin, thick = lesser(small, large), greater(large, small)
    ratio = radius / thin
    form = 1 + 1 / np.sqrt(a / sharpness + 2 * b * ratio * (1 + 2 * ratio) ** 2 + c * thin / (thick * sharpness**z))
    factor = named(fit.factor(large, small, radius), "K_x")
    note("α, of DIN 743-2, counts if it is higher.", lambda: sharpness > fit.highest)
    return factor + lesser(10 * (sharpness / fit.highest - 1), 1) * np.maximum(named(form, "α") - factor, 0)


@cited("Peterson, shoulder fillet")
def shoulder_bending_factor(large_diameter: Real, small_diameter: Real, radius: Real) -> Real:
    """Stress concentration of a shoulder fillet in bending, on the small diameter's nominal stress.

    Kt = C1 + C2 y + C3 y² + C4 y³, with y = 2h/D and step height h, for 0.1 ≤ h/r ≤ 20. The diameters may come in
    either order. Source: Pilkey, Peterson's Stress Concentration Factors.

    >>> round(float(shoulder_bending_factor(0.045, 0.030, 0.003)), 1)  # Shigley's rounded shoulder
    1.7
    """
    return _shoulder_factor(_SHOULDER_BENDING, (0.62, 5.8, 0.2, 3), large_diameter, small_diameter, radius)


@cited("Peterson, shoulder fillet")
def shoulder_torsion_factor(large_diameter: Real, small_diameter: Real, radius: Real) -> Real:
    """Stress concentration of a shoulder fillet in torsion, on the small diameter's nominal stress.

    The same form and source as in bending, for 0.25 ≤ h/r ≤ 4.

    >>> round(float(shoulder_torsion_factor(0.036, 0.030, 0.003)), 3)
    1.357
    """
    return _shoulder_factor(_SHOULDER_TORSION, (3.4, 19, 1, 2), large_diameter, small_diameter, radius)


def shoulder_bending_outside_range(large_diameter: Real, small_diameter: Real, radius: Real) -> Real:
    """Say where a step has h/r outside 0.1 to 20."""
    return _SHOULDER_BENDING.outside(large_diameter, small_diameter, radius)


def shoulder_torsion_outside_range(large_diameter: Real, small_diameter: Real, radius: Real) -> Real:
    """Say where a step has h/r outside 0.25 to 4."""
    return _SHOULDER_TORSION.outside(large_diameter, small_diameter, radius)


@cited("Peterson, U-groove")
def groove_bending_factor(diameter: Real, root_diameter: Real, radius: Real) -> Real:
    """Stress concentration of a groove in bending, on the root diameter's nominal stress.

    The shoulder's form with the coefficients of a U-groove of depth h, for 0.25 ≤ h/r ≤ 50. A flat-bottomed ring
    groove is taken as the U-groove of its corner radius. Source: Pilkey, Peterson's Stress Concentration Factors.

    >>> round(float(groove_bending_factor(1.0, 1 - 2e-6, 1e-6)), 1)  # a semicircular notch in a half-plane: 3.07
    3.0
    """
    return _GROOVE_BENDING.factor(diameter, root_diameter, radius)


@cited("Peterson, U-groove")
def groove_torsion_factor(diameter: Real, root_diameter: Real, radius: Real) -> Real:
    """Stress concentration of a groove in torsion, on the root diameter's nominal stress.

    The same form, range and source as in bending.

    >>> round(float(groove_torsion_factor(1.0, 1 - 2e-6, 1e-6)), 3)  # 1 + √(h/r) for a shallow notch
    2.0
    """
    return _GROOVE_TORSION.factor(diameter, root_diameter, radius)


def groove_outside_range(diameter: Real, root_diameter: Real, radius: Real) -> Real:
    """Say where a groove has h/r outside 0.25 to 50, the range of both of its fits."""
    return _GROOVE_BENDING.outside(diameter, root_diameter, radius)


def _keyseat_factor(diameter: Real, radius: Real, first: float, linear: float, square: float) -> Real:
    fitted = _clipped(radius / diameter, *_KEYSEAT_RADIUS_RATIOS)
    note("u = 0.1 D / r is held within the fit, from 2.5 to 20.", lambda: keyseat_outside_range(diameter, radius))
    u = named(0.1 / fitted, "u")
    factor = named(first + linear * u - square * u**2, "K_u")
    return 1 + (factor - 1) * np.sqrt(greater(fitted * diameter / radius, 1))


@cited("Peterson, keyseat")
def keyseat_bending_factor(diameter: Real, radius: Real) -> Real:
    """Stress concentration at the floor fillet of an end-milled keyseat in bending, on the full diameter.

    Kt = 1.426 + 0.1643 u − 0.0019 u², with u = 0.1 d / r, for 0.005 ≤ r/d ≤ 0.04; a blunter fillet earns no more.
    Width d/4, depth d/8, no key fitted. Source: Pilkey, Peterson's Stress Concentration Factors.

    >>> round(float(keyseat_bending_factor(1.0, 0.0209)), 2)
    2.17
    """
    return _keyseat_factor(diameter, radius, 1.426, 0.1643, 0.0019)


@cited("Peterson, keyseat")
def keyseat_torsion_factor(diameter: Real, radius: Real) -> Real:
    """Stress concentration at the floor fillet of an end-milled keyseat in torsion, on the full diameter.

    Kts = 1.953 + 0.1434 u − 0.0021 u², with the range and source of the bending fit. A fitted key and the seat's
    rounded end raise it: ``END_MILLED_KEYSEAT`` has 3.0.

    >>> round(float(keyseat_torsion_factor(1.0, 0.0209)), 2)
    2.59
    """
    return _keyseat_factor(diameter, radius, 1.953, 0.1434, 0.0021)


def keyseat_outside_range(diameter: Real, radius: Real) -> Real:
    """Say where a keyseat has r/d outside 0.005 to 0.04."""
    return _outside(radius / diameter, *_KEYSEAT_RADIUS_RATIOS)


def _hole_factor(diameter: Real, hole: Real, cubic: tuple[float, ...], full_modulus: float) -> Real:
    share = named(hole / diameter, "x")
    note("The fit ends at x = 0.3; beyond, the factor grows as the net section shrinks.", lambda: share > 0.3)
    x = np.where(share < _LARGEST_FITTED_HOLE, share, _LARGEST_FITTED_HOLE)
    fitted = cubic[0] - cubic[1] * x + cubic[2] * x**2 - cubic[3] * x**3
    # Past the fit, the factor on the net section's stress keeps its last value.
    growth = (full_modulus - _LARGEST_FITTED_HOLE / 6) / greater(full_modulus - share / 6, 1e-9)
    return fitted * np.where(share < _LARGEST_FITTED_HOLE, 1, growth)


@cited("Peterson, transverse hole")
def cross_hole_bending_factor(diameter: Real, hole: Real) -> Real:
    """Stress concentration of a cross hole in bending, on the full section's nominal stress.

    Kt = 3 − 6.25 x + 41 x² − 45 x³, for x = a/d ≤ 0.3. Source: Pilkey, Peterson's Stress Concentration Factors.

    >>> round(float(cross_hole_bending_factor(1.0, 0.2)), 3)
    3.03
    """
    return _hole_factor(diameter, hole, (3, 6.25, 41, 45), np.pi / 32)


@cited("Peterson, transverse hole")
def cross_hole_torsion_factor(diameter: Real, hole: Real) -> Real:
    """Stress concentration of a cross hole in torsion, on the full section's nominal stress.

    Kts = (4 − 6.055 x + 32.764 x² − 38.33 x³) / √3, with the range and source of the bending fit. The cubic gives a
    normal stress at the hole's edge, and von Mises multiplies a shear stress by √3 again.

    >>> round(float(cross_hole_torsion_factor(1.0, 0.2) * np.sqrt(3)), 3)
    3.793
    """
    return _hole_factor(diameter, hole, (4, 6.055, 32.764, 38.33), np.pi / 16) / np.sqrt(3)


def cross_hole_outside_range(diameter: Real, hole: Real) -> Real:
    """Say where a cross hole is over 0.3 of the diameter."""
    return _outside(hole / diameter, 0, _LARGEST_FITTED_HOLE)


def _sensitivity(ultimate_strength: Real, radius: Real, cubic: tuple[float, ...], strongest: float) -> Real:
    own = in_unit(ultimate_strength, "ksi")
    ksi = greater(own, constant(_WEAKEST_KSI), "Neuber's √a is that at 50 ksi, where its fit starts.")
    ksi = lesser(
        ksi, constant(strongest), f"The fit ends at {strongest:g} ksi, and a stronger steel is fully sensitive."
    )
    neuber_root = named(cubic[0] - cubic[1] * ksi + cubic[2] * ksi**2 - cubic[3] * ksi**3, "√a")
    # Full sensitivity is reached within 1 ksi past the fit's end, with no jump.
    fade = _clipped(strongest + 1 - own, 0, 1)
    return 1 / (1 + fade * neuber_root / np.sqrt(in_unit(radius, "in")))


@cited("Shigley 11e, eqs. 6-33, 6-35")
def bending_sensitivity(ultimate_strength: Real, radius: Real) -> Real:
    """Notch sensitivity of a steel in bending or tension. Other metals should take 1.

    q = 1 / (1 + √a / √r), with Neuber's √a a cubic in the strength, for 50 to 250 ksi (345 to 1724 MPa). A weaker
    steel takes the value at 50 ksi, and a stronger one q = 1. Source: Shigley, chapter 6.

    >>> round(float(bending_sensitivity(690e6, 0.002)), 4)
    0.8185
    """
    return _sensitivity(ultimate_strength, radius, (0.246, 3.08e-3, 1.51e-5, 2.67e-8), _STRONGEST_BENDING_KSI)


@cited("Shigley 11e, eqs. 6-33, 6-36")
def torsion_sensitivity(ultimate_strength: Real, radius: Real) -> Real:
    """Notch sensitivity of a steel in torsion. Other metals should take 1.

    As in bending, with its own cubic, for 50 to 220 ksi (345 to 1517 MPa); that cubic turns negative at 234 ksi.

    >>> round(float(torsion_sensitivity(690e6, 0.002)), 4)
    0.8559
    """
    return _sensitivity(ultimate_strength, radius, (0.190, 2.51e-3, 1.35e-5, 2.67e-8), _STRONGEST_TORSION_KSI)


def sensitivity_outside_range(ultimate_strength: Real) -> Real:
    """Say where a strength is outside 50 to 220 ksi, the range in which both sensitivity fits hold."""
    return _outside(ultimate_strength / _KSI, _WEAKEST_KSI, _STRONGEST_TORSION_KSI)


@cited("Shigley 11e, eq. 6-32")
def fatigue_notch_factor(stress_concentration: Real, sensitivity: Real) -> Real:
    """The factor by which a notch raises a stress in fatigue.

    Kf = 1 + q (Kt − 1). Source: Shigley, chapter 6.

    >>> round(fatigue_notch_factor(1.68, 0.85), 2)  # Shigley, example 7-1
    1.58
    """
    return 1 + sensitivity * (stress_concentration - 1)
