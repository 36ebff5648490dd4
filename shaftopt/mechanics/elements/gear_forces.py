"""Forces that gears and pulleys put on their shaft.

The shaft lies along x, and x, y, z are right-handed. ``direction`` is the angle θ from +y towards +z of the line from
this shaft to where the wheel meets its mate. ``torque`` is what the wheel puts on this shaft, positive about +x: on a
shaft that turns about +x it is positive where power comes in. A tangential force is positive along (−sin θ, cos θ),
and a radial one towards the shaft's axis. Teeth are involute and have no friction. Source: Shigley, chapters 13 and 17.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, note


@cited("Shigley 11e, ch. 13")
def tangential_force(torque: Real, pitch_diameter: Real) -> Real:
    """Force at the pitch circle that carries a torque, with the torque's sign.

    F_t = 2 T / d.

    >>> tangential_force(100.0, 0.2)
    1000.0
    """
    return 2 * torque / pitch_diameter


@cited("Shigley 11e, ch. 13")
def spur_radial_force(tangential: Real, pressure_angle: Real) -> Real:
    """Force that pushes two spur gears apart.

    F_r = |F_t| tan φ.

    >>> round(float(spur_radial_force(1000.0, np.radians(20))), 2)
    363.97
    """
    return np.abs(tangential) * np.tan(pressure_angle)


@cited("Shigley 11e, ch. 13")
def helical_radial_force(tangential: Real, pressure_angle: Real, helix_angle: Real) -> Real:
    """Force that pushes two helical gears on parallel shafts apart.

    F_r = |F_t| tan φ / cos β, for the normal pressure angle φ.

    >>> round(float(helical_radial_force(800.0, np.radians(20), np.radians(30))))
    336
    """
    return spur_radial_force(tangential, pressure_angle) / np.cos(helix_angle)


@cited("Shigley 11e, ch. 13")
def helical_thrust(tangential: Real, helix_angle: Real) -> Real:
    """Force along +x on a left-hand helical gear. On a right-hand one it is the opposite.

    F_x = F_t tan β.

    >>> round(float(helical_thrust(800.0, np.radians(30))))
    462
    """
    return tangential * np.tan(helix_angle)


@cited("Shigley 11e, ch. 13")
def helical_pitch_diameter(normal_module: Real, teeth: Real, helix_angle: Real) -> Real:
    """d = m z / cos β."""
    return normal_module * teeth / np.cos(helix_angle)


@cited("Shigley 11e, ch. 13")
def bevel_radial_force(tangential: Real, pressure_angle: Real, cone_angle: Real) -> Real:
    """Force of a straight bevel gear towards its own axis, at its mean diameter.

    F_r = |F_t| tan φ cos δ.

    >>> round(float(bevel_radial_force(2000.0, np.radians(20), np.arctan(15 / 45))), 2)
    690.58
    """
    return spur_radial_force(tangential, pressure_angle) * np.cos(cone_angle)


@cited("Shigley 11e, ch. 13")
def bevel_thrust(tangential: Real, pressure_angle: Real, cone_angle: Real) -> Real:
    """Force of a straight bevel gear along its axis, away from the apex whichever way it turns.

    F_x = |F_t| tan φ sin δ.

    >>> round(float(bevel_thrust(2000.0, np.radians(20), np.arctan(15 / 45))), 2)
    230.19
    """
    return spur_radial_force(tangential, pressure_angle) * np.sin(cone_angle)


@cited("Shigley 11e, ch. 13")
def first_cone_angle(shaft_angle: Real, ratio: Real) -> Real:
    """From tan δ₁ = sin Σ / (i + cos Σ), for the angle Σ between the shafts and the ratio i.

    >>> round(float(np.degrees(first_cone_angle(np.pi / 2, 3.0))), 3)
    18.435
    """
    return np.arctan2(np.sin(shaft_angle), ratio + np.cos(shaft_angle))


def second_cone_angle(first: Real, ratio: Real) -> Real:
    """From sin δ₂ = i sin δ₁, since the two cones share their slant and the ratio i is that of their diameters.

    >>> round(float(np.degrees(second_cone_angle(np.arctan(1 / 3), 3.0))), 3)
    71.565
    """
    return np.arcsin(np.minimum(ratio * np.sin(first), 1))


@cited("Shigley 11e, ch. 17")
def strand_tensions(tangential: Real, tension_ratio: Real) -> Real:
    """Sum of the tight and slack tensions of a belt, which is its pull where the strands are parallel.

    F₁ + F₂ = |F_t| (1 + 2 / (R − 1)), with R = tight / slack > 1; a chain has R = ∞.

    >>> float(strand_tensions(1000.0, 5.0))  # 1250 + 250
    1500.0
    """
    note("A chain's slack strand carries nothing.", lambda: np.isinf(tension_ratio))
    return np.abs(tangential) * (1 + 2 / (tension_ratio - 1))


@cited("Shigley 11e, ch. 17")
def pull_towards_mate(tensions: Real, wrap_angle: Real) -> Real:
    """The part of a belt's pull along the line of centres: (F₁ + F₂) sin(α / 2)."""
    return tensions * np.sin(wrap_angle / 2)


@cited("Shigley 11e, ch. 17")
def pull_sideways(tangential: Real, wrap_angle: Real) -> Real:
    """The part of a belt's pull across the line of centres, where the tight strand outweighs the slack one.

    −F_t cos(α / 2). With the other part it makes √(F₁² + F₂² − 2 F₁ F₂ cos α).

    >>> wrap = np.radians(160)
    >>> round(float(np.hypot(pull_towards_mate(1500.0, wrap), pull_sideways(1000.0, wrap))), 1)
    1487.4
    """
    return -tangential * np.cos(wrap_angle / 2)


def force_y(tangential: Real, radial: Real, direction: Real) -> Real:
    """A wheel's force along y.

    >>> float(force_y(1000.0, 364.0, 0.0))
    -364.0
    """
    return -tangential * np.sin(direction) - radial * np.cos(direction)


def force_z(tangential: Real, radial: Real, direction: Real) -> Real:
    """A wheel's force along z."""
    return tangential * np.cos(direction) - radial * np.sin(direction)


def couple_y(thrust: Real, pitch_diameter: Real, direction: Real) -> Real:
    """Rise in the moment of the y plane on passing a gear along +x, since its thrust acts at the pitch circle.

    >>> round(float(couple_y(-535.9, 0.1, 0.0)), 3)
    -26.795
    """
    return thrust * pitch_diameter * np.cos(direction) / 2


def couple_z(thrust: Real, pitch_diameter: Real, direction: Real) -> Real:
    """Rise in the moment of the z plane on passing a gear along +x."""
    return thrust * pitch_diameter * np.sin(direction) / 2
