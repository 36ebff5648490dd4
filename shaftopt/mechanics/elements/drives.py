"""The torque of a hydraulic machine, of an inertia that is started or stopped, and behind a universal joint."""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited


def hydraulic_torque(pressure: Real, displacement: Real) -> Real:
    """Torque of a motor or pump with no losses, from its pressure drop and its volume per turn.

    T = p V / 2π, since one turn does the work p V. For positive-displacement machines.

    >>> round(hydraulic_torque(250e5, 100e-6), 1)
    397.9
    """
    return pressure * displacement / (2 * np.pi)


def run_up_torque(inertia: Real, speed: Real, time: Real) -> Real:
    """Torque that takes an inertia from rest to a speed at an even rate.

    T = J ω / t, by Newton's second law. The time must be long against the shaft's period of torsional vibration.

    >>> run_up_torque(2.0, 150.0, 3.0)
    100.0
    """
    return inertia * speed / time


def stopping_torque(inertia: Real, speed: Real, stiffness: Real) -> Real:
    """Peak torque in a spring whose far end stops dead while an inertia turns on it.

    T = ω √(J k), from J ω² / 2 = T² / (2 k). The spring is elastic, undamped and light beside the inertia.

    >>> float(stopping_torque(4.0, 10.0, 900.0))
    600.0
    """
    return speed * np.sqrt(inertia * stiffness)


@cited("Kinematics of a Cardan joint")
def joint_peak(angle: Real) -> Real:
    """Peak torque behind one Cardan joint over the steady torque before it.

    1 / cos β, for β below 90°: the speed ratio falls to cos β twice a turn, and the joint loses no power.

    >>> round(float(joint_peak(np.pi / 3)), 12)
    2.0
    """
    return 1 / np.cos(angle)
