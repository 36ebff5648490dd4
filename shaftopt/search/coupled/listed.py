"""Lists the designs that keep every row and whose weighted goal is under a threshold, a group at a time."""

import numpy as np

from shaftopt.search.coupled.bounding import Bounded
from shaftopt.search.coupled.relaxation.lagrange import cheapest_chains, highest, lowest
from shaftopt.search.coupled.surrogate import Completions

_SUMS_A_PLACE = 4  # extensions tried against the rows, for each place in the beam
_BINS = 128  # of the cost, in a count
_CHUNK = 2**21  # costs formed at once


def designs_under(found: Bounded, threshold: float, beam: int) -> tuple[np.ndarray, float, int]:
    """The designs; the threshold below which they are complete; and how many sums that took.

    Where the beam overflows, the threshold comes down.
    """
    cost, load, pairs, alive = found.cost, found.load, found.sums.pairs, np.isfinite(found.cost)
    second_order = [found.sums.sides(found.shares), found.sums.adjoints(found.shares)] if found.sums.blocks else []
    rows = np.concatenate([found.ceiling, *second_order, found.sums.intervals])
    rows = rows[highest(rows, alive).sum(axis=1) > 0]
    least, after = lowest(rows, alive), cheapest_chains(cost, pairs)[1]
    rows, completions = rows - least[..., None], Completions(cost, load, threshold)
    spent, loaded, sums = np.zeros(1), np.zeros(1), least.sum(axis=1)[None]
    choices, work = np.zeros((1, 0), np.int16), 0
    for group in range(len(cost)):
        options = np.flatnonzero(alive[group])
        parts, step = [], _CHUNK // len(options) + 1
        for start in range(0, len(spent), step):
            floors = spent[start : start + step, None] + (cost[group] + after[group])[options]
            within = floors <= threshold
            if group - 1 in pairs:
                within &= pairs[group - 1][:, options][choices[start : start + step, -1]]
            parent, option = np.nonzero(within)
            parent, option = start + parent, options[option]
            floor = completions.least(group, spent[parent] + cost[group, option], loaded[parent] + load[group, option])
            floor = np.maximum(floor, floors[within])
            kept, threshold = _cheapest(floor, threshold, _SUMS_A_PLACE * beam)
            kept = kept[(sums[parent[kept]] + rows[:, group].T[option[kept]] <= 0).all(axis=1)]
            parts.append((parent[kept], option[kept], floor[kept]))
            work += len(parent)
        if not parts:
            return np.zeros((0, len(cost)), np.intp), threshold, work
        parent, option, floor = map(np.concatenate, zip(*parts, strict=True))
        kept, threshold = _cheapest(floor, threshold, beam)
        parent, option = parent[kept], option[kept]
        spent, loaded = spent[parent] + cost[group, option], loaded[parent] + load[group, option]
        sums = sums[parent] + rows[:, group].T[option]
        choices = np.column_stack([choices[parent], option.astype(np.int16)])
    return found.sums.design(choices), threshold, work


def count_under(found: Bounded) -> int:
    """At least as many as there are designs whose cost is under the threshold, whatever the rows say."""
    least = found.cost.min(axis=1, keepdims=True)
    slack = max(found.with_ties - least.sum(), np.finfo(float).tiny)
    bins = np.minimum((found.cost - least) / slack * _BINS, _BINS + 1).astype(np.intp)
    counts = np.ones(1)
    for own in bins:
        counts = np.convolve(counts, np.bincount(own))[: _BINS + 1]
    return int(min(counts.sum(), 1e18))


def _cheapest(floors: np.ndarray, threshold: float, most: int) -> tuple[np.ndarray, float]:
    kept = np.flatnonzero((floors <= threshold) & (floors < np.inf))
    if len(kept) <= most:
        return kept, threshold
    kept = kept[np.argpartition(floors[kept], most)]
    return kept[:most], float(floors[kept[most]])
