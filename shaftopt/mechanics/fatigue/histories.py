"""The damage at one point of a shaft whose torque follows a history.

Two things cycle. The torque swings as its rainflow cycles do. And each turn reverses the bending stress, at whichever
level the torque then has. A swing that lasts a turn or more has that turn's stress on top of its own.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.fatigue.counting import Cycles, Levels
from shaftopt.mechanics.sampling import along

Life = Callable[[Real, Real], Real]  # cycles to failure, from the alternating and the mean stress


@dataclass(frozen=True)
class Swing:
    """The stresses at a notch, at each of a few levels of the history that rise from its lowest to its highest.

    Shear follows the level linearly. Between two levels, a straight line overstates the convex bending stress.
    """

    levels: list[Real]
    bending: list[Real]
    axial: list[Real]  # signed
    shear: list[Real]  # signed
    ripple: Real  # the shear amplitude that comes with each turn


def swing_stresses(swing: Swing, amplitude: Real, means: Sequence[Real], turning: bool) -> tuple[Real, Real]:
    """The alternating and the mean von Mises stress of a cycle about the worst of a range of means.

    >>> swing = Swing([-1.0, 1.0], [0.0, 0.0], [0.0, 0.0], [-10.0, 10.0], 0.0)
    >>> [round(float(stress) / 3**0.5, 9) for stress in swing_stresses(swing, 0.5, [0.25], False)]
    [5.0, 2.5]
    """
    levels, rates = swing.levels, [_steepest(swing.levels, stresses) for stresses in (swing.axial, swing.shear)]
    if turning:
        normal, shear = rates[0] * amplitude + _highest(swing.bending), rates[1] * amplitude + swing.ripple
        alternating = np.sqrt(normal**2 + 3 * shear**2)
    else:
        alternating = np.sqrt(rates[0] ** 2 + 3 * rates[1] ** 2) * amplitude
    rate = np.copysign(rates[1], swing.shear[-1] - swing.shear[0])
    at_zero = swing.shear[0] - rate * levels[0]
    middle, spread = np.abs(at_zero + rate * ((means[-1] + means[0]) / 2)), rates[1] * ((means[-1] - means[0]) / 2)
    return alternating, np.sqrt(_highest(swing.axial) ** 2 + 3 * (middle + spread) ** 2)


def swing_damages(swing: Swing, cycles: Cycles, periods: Real, turns: Real, life: Life) -> Real:
    """The damage of each class of rainflow cycles, in so many periods. The largest cycles meet the turns, one each.

    A class counts at its worst.
    """
    counts = along(periods) * cycles.counts
    amplitudes, means = cycles.amplitudes[1], list(cycles.means)

    def damage(turning: bool) -> Real:
        return 1 / life(*swing_stresses(swing, amplitudes, means, turning))

    if not np.any(_highest(swing.bending) + swing.ripple):
        return counts * damage(False)
    met = np.clip(along(turns) - (np.cumsum(counts, axis=-1) - counts), 0, counts)
    alone = (counts - met) * damage(False) if np.any(met < counts) else 0
    return met * damage(True) + alone


def turn_damage(swing: Swing, levels: Levels, turns: Real, life: Life) -> Real:
    """Miner's sum over the turns, which the levels share by their time. A class counts at its worst."""
    bending, axial, shear = (
        np.maximum(*(np.abs(interpolated(swing.levels, stresses, bound)) for bound in levels.bounds))
        for stresses in (swing.bending, swing.axial, swing.shear)
    )
    lives = life(np.sqrt(bending**2 + 3 * swing.ripple**2), np.sqrt(axial**2 + 3 * shear**2))
    return turns * np.sum(levels.shares / lives, axis=-1)


def mean_load(levels: Sequence[float], loads: Sequence[Real], times: Levels, exponent: Real) -> Real:
    """The steady load that wears a bearing as these loads do, which it has at these levels of the history.

    P = (Σ q P^p)^(1/p) at one speed, for time shares q (ISO 281).

    >>> round(float(mean_load([0.0, 1.0], [0.0, 2.0], Levels(np.array([0.875, 0.125]), np.eye(2)[[1, 1]]), 3.0)), 9)
    1.0
    """
    worst = np.maximum(*(interpolated(levels, [along(one) for one in loads], bound) for bound in times.bounds))
    return np.sum(times.shares * worst ** along(exponent), axis=-1) ** (1 / exponent)


def interpolated(levels: Sequence[Real], values: Sequence[Real], at: Real) -> Real:
    """On straight lines between the values at these levels.

    >>> interpolated([-1.0, 0.0, 1.0], [2.0, 0.0, 2.0], np.array([-0.5, 0.25])).tolist()
    [1.0, 0.5]
    """
    result = values[0] + 0 * at
    for low, high, start, end in zip(levels, levels[1:], values, values[1:], strict=False):
        result = result + (end - start) * np.clip((at - low) / (high - low), 0, 1)
    return result


def _highest(values: Sequence[Real]) -> Real:
    return reduce(np.maximum, map(np.abs, values))


def _steepest(levels: Sequence[Real], values: Sequence[Real]) -> Real:
    steps = zip(levels, levels[1:], values, values[1:], strict=False)
    return reduce(np.maximum, (np.abs(end - start) / (high - low) for low, high, start, end in steps), 0 * values[0])
