"""Finite life: the S–N line of a part, and Miner's sum of the damage that cycles do.

The line is Shigley's (Mechanical Engineering Design, chapter 6). The rules for stresses below the endurance limit are
those of Haibach, Betriebsfestigkeit, chapter 3.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real

RULES = ("haibach", "original", "elementary")
KNEE_CYCLES = 1e6
SHARE_AT_1000 = 0.9  # of the ultimate strength, the amplitude that a part bears for 10³ cycles
_LOW_CYCLE_EXPONENT = -3 / np.log10(SHARE_AT_1000)


@np.errstate(all="ignore")
def line_exponent(endurance_limit: Real, ultimate_strength: Real) -> Real:
    """Exponent of the S–N line from 0.9 Sut at 10³ cycles to Se at 10⁶.

    k = 3 / log10(0.9 Sut / Se), for Se < 0.9 Sut.

    >>> round(float(line_exponent(150.0, 480.0)), 3)
    6.53
    """
    return 3 / np.log10(SHARE_AT_1000 * ultimate_strength / endurance_limit)


@np.errstate(all="ignore")
def cycles_to_failure(stress: Real, endurance_limit: Real, ultimate_strength: Real, exponent: Real, rule: str) -> Real:
    """Cycles that a part bears at a fully reversed stress.

    N = 10⁶ (Se / σ)^k down to 10³ cycles. Below Se, the "elementary" rule keeps k, "haibach" takes 2k − 1, and
    "original" gives an infinite life. Above 0.9 Sut, the line runs on to Sut at one cycle. Beyond Sut, where a part
    breaks at once, N = Sut / σ only ranks the designs.

    >>> [round(float(cycles_to_failure(s, 150.0, 480.0, 6.5303, "haibach"))) for s in (150.0, 432.0, 480.0)]
    [1000000, 1000, 1]
    """
    below = {"haibach": 2 * exponent - 1, "elementary": exponent, "original": np.inf}[rule]
    ratio = endurance_limit / stress
    cycles = KNEE_CYCLES * ratio ** np.where(ratio > 1, below, exponent)
    beyond = stress > SHARE_AT_1000 * ultimate_strength
    if not np.any(beyond):
        return cycles
    reserve = ultimate_strength / stress
    return np.where(beyond, np.where(reserve < 1, reserve, reserve**_LOW_CYCLE_EXPONENT), cycles)
