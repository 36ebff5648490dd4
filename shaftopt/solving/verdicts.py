"""One limit against a batch of designs."""

from collections.abc import Callable

import numpy as np

from shaftopt.search.problem import Array, Sense, meets
from shaftopt.solving.answer import Verdict
from shaftopt.study.language import Check, Draft
from shaftopt.study.language.zeros import shifted

_ROUNDING = 1e-6


def verdict_of(draft: Draft, check: Check, each: Callable[[str], np.ndarray], impossible: Array = False) -> Verdict:
    """`each` gives a key's value in every design. Those that are `impossible` have none."""
    values, bounds = np.where(impossible, np.nan, each(check.key)), each(check.bound)
    use, met = use_of(values, check.sense, bounds), meets(values, check.sense, bounds)
    if check.shift:
        moved, shift = (np.where(impossible, np.nan, each(key)) for key in shifted(draft, check))
        met = meets(moved, check.sense, shift)
        share = 2 * (moved / shift - 1) * (-1 if check.sense == "min" else 1)
        use = np.where((bounds == 0) & (shift > 0), 1 + share, use)
        values = np.where(met & (bounds == 0) & (np.abs(share) < _ROUNDING), 0.0, values)
    return Verdict(check, draft.model.nodes[check.key].kind, values, bounds, use, met)


def use_of(values: Array, sense: Sense, bounds: Array) -> Array:
    plain = bounds / values if sense == "min" else values / bounds
    # A ratio means nothing across zero, so there the shortfall is measured against the bound's size.
    excess = (bounds - values if sense == "min" else values - bounds) / np.abs(np.where(bounds == 0, values, bounds))
    across_zero = np.where(values == bounds, 1.0, np.maximum(1 + excess, 0))
    return np.where((bounds > 0) & (values >= 0 if sense != "min" else values > 0), plain, across_zero)
