"""Tooth forces and belt pull against published figures, and against vectors built from the geometry."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shaftopt.mechanics.elements import gear_forces as forces

ANGLE, X = np.radians(20), np.array([1.0, 0, 0])
QUICK = settings(derandomize=True, max_examples=40, deadline=None)
TORQUES, DIRECTIONS = st.floats(-1e4, 1e4), st.floats(-7, 7)


def frame(direction):
    """Outwards to the mesh, and along the pitch circle."""
    outwards = np.array([0, np.cos(direction), np.sin(direction)])
    return outwards, np.cross(X, outwards)


def across(tangential, radial, direction):
    return [forces.force_y(tangential, radial, direction), forces.force_z(tangential, radial, direction)]


@QUICK
@given(TORQUES, DIRECTIONS)
def test_tooth_force_gives_back_the_torque_and_pushes_the_wheels_apart(torque, direction):
    tangential = forces.tangential_force(torque, 0.2)
    force, arm = [0, *across(tangential, forces.spur_radial_force(tangential, ANGLE), direction)], frame(direction)[0]
    assert np.cross(0.1 * arm, force)[0] == approx(torque)
    assert 0.1 * arm @ force == approx(-abs(torque) * np.tan(ANGLE))


def test_published_helical_gear():
    """Shigley: 800 lbf at 20° and a helix of 30°."""
    assert forces.helical_radial_force(800, ANGLE, np.radians(30)) == approx(336, abs=0.5)
    assert forces.helical_thrust(800, np.radians(30)) == approx(462, abs=0.5)


@QUICK
@given(st.floats(1, 1e4), st.sampled_from([-1, 1]), DIRECTIONS, st.floats(0, 1))
def test_a_helical_force_is_normal_to_the_tooth_and_its_couple_is_its_moment(size, sign, direction, helix):
    tangential, (outwards, round_it) = size * sign, frame(direction)
    radial, thrust = forces.helical_radial_force(tangential, ANGLE, helix), forces.helical_thrust(tangential, helix)
    force = np.array([thrust, *across(tangential, radial, direction)])
    left_hand_tooth = np.cos(helix) * X - np.sin(helix) * round_it
    assert force @ left_hand_tooth == approx(0, abs=1e-8)
    assert -force @ outwards == approx(np.linalg.norm(force) * np.sin(ANGLE))
    _, about_y, about_z = np.cross(0.1 * outwards, force)
    couples = [couple(thrust, 0.2, direction) for couple in (forces.couple_y, forces.couple_z)]
    assert couples == approx([-about_z, about_y], abs=1e-8)


@QUICK
@given(st.floats(0.3, 1.57), st.floats(0.2, 5))
def test_two_bevel_gears_take_one_force(shaft_angle, ratio):
    first = forces.first_cone_angle(shaft_angle, ratio)
    second = forces.second_cone_angle(first, ratio)
    assert first + second == approx(shaft_angle)

    def in_plane(cone, axis, towards_mesh):
        """As a complex number, with the apex at the origin."""
        thrust, radial = forces.bevel_thrust(1, ANGLE, cone), forces.bevel_radial_force(1, ANGLE, cone)
        return np.exp(1j * axis) * (thrust - radial * towards_mesh)

    assert in_plane(first, 0, 1j) == approx(-in_plane(second, shaft_angle, -1j))


@QUICK
@given(TORQUES, DIRECTIONS, st.floats(1.1, 10), st.floats(0.5, 5.8))
def test_a_belt_pulls_as_its_two_strands_do(torque, direction, ratio, wrap):
    tangential, total, turning = torque / 0.1, np.zeros(3), 0.0
    slack = abs(tangential) / (ratio - 1)
    for side in (1, -1):
        outwards, round_it = frame(direction + side * (np.pi - wrap / 2))  # where the strand leaves the wheel
        pull = -side * round_it * slack * (ratio if side * torque < 0 else 1)
        total, turning = total + pull, turning + np.cross(0.1 * outwards, pull)[0]
    assert turning == approx(torque, abs=1e-7)
    towards = forces.pull_towards_mate(forces.strand_tensions(tangential, ratio), wrap)
    assert across(forces.pull_sideways(tangential, wrap), -towards, direction) == approx(total[1:], abs=1e-7)
