"""Finite life: the S–N line of a part, and Miner's sum of the damage that cycles do.

The line is Shigley's (Mechanical Engineering Design, chapter 6). The rules for stresses below the endurance limit are
those of Haibach, Betriebsfestigkeit, chapter 3.
"""

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.notation import cited, note

_BELOW = {
    "haibach": "Haibach's rule takes the exponent 2k − 1",
    "original": "Miner's original rule counts no damage",
    "elementary": "the elementary rule keeps the exponent k",
}
RULES = tuple(_BELOW)
KNEE_CYCLES = 1e6
SHARE_AT_1000 = 0.9  # of the ultimate strength, the amplitude that a part bears for 10³ cycles
_LOW_CYCLE_EXPONENT = -3 / np.log10(SHARE_AT_1000)


@cited("Shigley 11e, ch. 6")
@np.errstate(all="ignore")
def line_exponent(endurance_limit: Real, ultimate_strength: Real) -> Real:
    """Exponent of the S–N line from 0.9 Sut at 10³ cycles to Se at 10⁶.

    k = 3 / log10(0.9 Sut / Se), for Se < 0.9 Sut.

    >>> round(float(line_exponent(150.0, 480.0)), 3)
    6.53
    """
    note("The line runs from 0.9 S_ut at 10³ cycles to S_e at 10⁶.")
    return 3 / np.log10(SHARE_AT_1000 * ultimate_strength / endurance_limit)


@cited("Shigley 11e, ch. 6; Haibach, ch. 3")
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
    note(f"Below S_e, {_BELOW[rule]}.")
    ratio = endurance_limit / stress
    cycles = KNEE_CYCLES * ratio ** np.where(ratio > 1, below, exponent)
    beyond = stress > SHARE_AT_1000 * ultimate_strength
    if not np.any(beyond):
        return cycles
    note("Above 0.9 S_ut, the line runs on to S_ut at one cycle.")
    reserve = ultimate_strength / stress
    return np.where(beyond, np.where(reserve < 1, reserve, reserve**_LOW_CYCLE_EXPONENT), cycles)
