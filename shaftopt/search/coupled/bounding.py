"""Bounds a node, and shrinks it to what may still beat the archive."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shaftopt.search.coupled.archive import CLEARLY, ROUNDING, Archive, nudged
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.relaxation.lagrange import cheapest_chains, highest, least_sums, lowest, sliced
from shaftopt.search.coupled.relaxation.linearised import Linearised, linearise
from shaftopt.search.coupled.relaxation.programme import Mixture, Weighed
from shaftopt.search.coupled.relaxation.weighing import weigh
from shaftopt.search.coupled.separation import add_broken_cones

_MOST_PASSES, _MOST_SEPARATIONS = 8, 3
_SHRINKING = 0.6  # a pass that leaves less than this share of a box is worth another
_LEAST_BOX = 1e-9  # of an unknown's first range, so that rounding never empties it
_GUESSES = 2  # programmes for one guess, if the first breaks a cone
_DEAR = 1e300  # the cost that is remembered for an option that was out
_SEED = 1e-6  # the share of the cheapest option in the reference, whose own options may all be out
_DAMPING = 0.4  # the programme flees the reference, which would swing from side to side if it followed all the way
_MOST_IDLE = 6  # cuts that are kept though they have no weight


@dataclass
class Bounded:
    sums: Linearised  # with the ranges of the further goals as its first rows
    ceiling: np.ndarray  # rows that hold the first goal under the archive's
    weighed: Weighed
    mixture: Mixture
    cost: np.ndarray  # groups × options; infinite for an option that is out
    bound: float  # no design of the node costs less
    corners: np.ndarray  # of the archive, as it stood
    costs: np.ndarray  # of those corners; a design that costs more than the dearest is beaten
    ranges: list[int]  # the rows that hold the further goals
    slices: np.ndarray = field(default_factory=lambda: np.zeros((0, 1)))  # bounds, along the range of each unknown

    @property
    def threshold(self) -> float:
        return float(self.costs.max())

    @property
    def with_ties(self) -> float:
        return nudged(self.threshold, 2 * CLEARLY)

    @cached_property
    def shares(self) -> np.ndarray:
        """Groups × options: the programme's answer."""
        return self.mixture.table(self.cost.shape)

    @cached_property
    def guess(self) -> np.ndarray:
        """That answer, rounded to a design."""
        return self.sums.design(self.shares.argmax(axis=1))

    @cached_property
    def shift(self) -> np.ndarray:
        """That answer's δ."""
        return self.mixture.shares @ self.mixture.shifts / len(self.cost)

    @cached_property
    def load(self) -> np.ndarray:
        """The part of the cost that is weighted limits, and so at most zero in sum."""
        sums, weighed = self.sums, self.weighed
        goals = np.concatenate([sums.goals[0], sums.rows[self.ranges]])
        weights = np.append(weighed.of_goal, weighed.of_rows[self.ranges])
        return weighed.base + sums.least(weighed.slopes) - np.tensordot(weights, goals, 1)


def bounded(node: Node, archive: Archive) -> Bounded | None:
    """None if nothing in the node is worth finding."""
    passes, separations = _MOST_PASSES, 0
    while True:
        boxes = dict(node.boxes)
        if not (found := _relaxed(node, archive, linearise(node))) or not _shrink(node, found):
            return None
        if separations < _MOST_SEPARATIONS and add_broken_cones(node, found.sums, found.mixture):
            separations += 1
            continue
        passes -= 1
        narrower = any(np.any(np.ptp(node.boxes[one], 0) < _SHRINKING * np.ptp(box, 0)) for one, box in boxes.items())
        if not passes or not narrower:
            break
    idle = {cut for row, cut in found.sums.cut_rows.items() if not found.weighed.of_rows[row] and not cut.is_private}
    stale = [cut for cut in node.cuts if cut in idle][:-_MOST_IDLE]
    node.hold(tuple(cut for cut in node.cuts if cut not in stale))
    return found


def guessed(node: Node, archive: Archive) -> Bounded | None:
    """The programme's answer, or its least breach of the rows. It is no bound."""
    for _ in range(_GUESSES):
        if not (found := _relaxed(node, archive, linearise(node), nominal=True)):
            return None
        _remember(node, found)
        if not add_broken_cones(node, found.sums, found.mixture):
            break
    return found


def _remember(node: Node, found: Bounded) -> None:
    """Where the next programme is to start."""
    groups, options = np.nonzero(found.sums.alive)
    node.costs = np.full(node.alive.shape, _DEAR)
    node.costs[groups, found.sums.index[groups, options]] = np.minimum(found.weighed.cost[groups, options], _DEAR)
    node.reference = (1 - _DAMPING) * node.reference
    node.reference[np.arange(len(node.alive)), found.guess] += _DAMPING


def _relaxed(node: Node, archive: Archive, sums: Linearised, nominal: bool = False) -> Bounded | None:
    """Weighs the rows. It narrows the node's goals to what its options allow."""
    if not sums.alive.any(axis=1).all():
        return None
    _narrow_goals(node, sums.goals, sums.alive)
    if np.any(node.low > node.high):
        return None
    corners = archive.corners(node.low, node.high)
    most = nudged(corners[:, 0].max(), 2 * CLEARLY * node.space.seeks_ties)
    caps = [_less(rows, high) for rows, high in zip(sums.goals[1:], node.high[1:], strict=True)]
    floors = [_less(-rows, -low) for rows, low in zip(sums.goals[1:], node.low[1:], strict=True) if len(rows) == 1]
    sums, ceiling = sums.with_rows([*caps, *floors]), _less(sums.goals[0], most)
    if (alive := _consistent(np.concatenate([sums.intervals, ceiling]), sums)) is None and not nominal:
        return None
    alive = sums.alive if alive is None or nominal else alive
    hint = sums.goals[0].sum(axis=0) if node.costs is None else sums.own(node.costs)
    reference = (sums.own(node.reference) + _SEED * (hint == lowest(hint, alive)[:, None])) * alive
    reference /= reference.sum(axis=1, keepdims=True)
    weighed, mixture = weigh(sums, alive, hint, reference, np.inf if nominal else most, nominal)
    costs, cost, ranges = corners[:, 0], weighed.cost, list(range(sum(map(len, [*caps, *floors]))))
    if caps and len(caps[0]):
        costs = costs + weighed.of_rows[: len(caps[0])].sum() * (corners[:, 1] - node.high[1])
    # A design that keeps the second goal lower must keep that goal's cuts with more room, which costs their weight.
    for row, cut in sums.cut_rows.items():
        if cut.origin and cut.origin.goal == 1 and not cut.unknowns and weighed.of_rows[row]:
            rate = (
                least_sums(sums.own(cut.rate[0])[None], cost, most, alive)[0]
                if isinstance(cut.rate, np.ndarray)
                else cut.rate
            )
            costs = costs + weighed.of_rows[row] * rate * (corners[:, 1] - cut.origin.bound) / abs(cut.origin.bound)
            ranges.append(row)
    bound = float((cost[0] + cheapest_chains(cost, sums.pairs)[1][0]).min()) if sums.pairs else weighed.bound
    return Bounded(sums, ceiling, weighed, mixture, cost, bound, corners, costs, ranges)


def _less(rows: np.ndarray, cap: float) -> np.ndarray:
    """Rows that are at most zero where these keep under the cap, with room for rounding."""
    rows = rows.copy()
    rows[:, 0] -= nudged(cap, ROUNDING)
    return rows


def _narrow_goals(node: Node, goals: list[np.ndarray], alive: np.ndarray) -> None:
    for goal, rows in enumerate(goals):
        if not len(rows):
            continue
        least, most = lowest(rows, alive), highest(rows, alive)
        low, high = least.sum(axis=1).max(), most.sum(axis=1).max()
        low, high = max(node.low[goal], nudged(low, -ROUNDING)), min(node.high[goal], nudged(high, ROUNDING))
        if goal and np.all(np.sum(most > least, axis=1) <= 1):
            # Such a goal, as the largest diameter, takes few values, and a range is cut down to those within it.
            values = (rows - least[..., None] + least.sum(axis=1)[:, None, None])[:, alive]
            values = values[(values >= nudged(low, -ROUNDING)) & (values <= nudged(high, ROUNDING))]
            low, high = values.min(initial=np.inf), values.max(initial=-np.inf)
        node.low[goal], node.high[goal] = low, high


def _consistent(rows: np.ndarray, sums: Linearised) -> np.ndarray | None:
    """The options that break no row even beside the best of every other group, and that have a neighbour."""
    alive = sums.alive
    while alive.any(axis=1).all():
        least = lowest(rows, alive)
        left = alive & (rows <= (least - least.sum(axis=1, keepdims=True))[..., None]).all(axis=0)
        for group, held in sums.pairs.items():
            left[group] &= held[:, left[group + 1]].any(axis=1)
            left[group + 1] &= held[left[group]].any(axis=0)
        if left.sum() == alive.sum():
            return alive
        alive = left
    return None


def _shrink(node: Node, found: Bounded) -> bool:
    """Reduced-cost fixing of the options, the unknowns and the second goal. False if nothing is left."""
    sums, most = found.sums, nudged(found.with_ties if node.space.seeks_ties else found.threshold, ROUNDING)
    if found.bound > most:
        return False
    before, after = cheapest_chains(found.cost, sums.pairs)
    alive = before + found.cost + after <= most
    if sums.blocks:
        edges, found.slices, with_option = sliced(found.cost, found.weighed.slopes, sums.ends)
        alive &= with_option <= most
        found.bound = max(found.bound, float(found.slices.min(axis=1).max()))
    node.low[0] = max(node.low[0], found.bound)
    if not alive.any(axis=1).all():
        return False
    if len(node.low) > 1:
        if not len(steps := np.flatnonzero((found.costs >= found.bound) & (found.corners[:, 0] >= node.low[0]))):
            return False
        node.low[1], node.high[1] = np.append(node.low[1], found.corners[:, 1])[[steps[0], steps[-1] + 1]]
    found.cost[~alive] = np.inf
    _remember(node, found)
    node.alive = np.zeros_like(node.alive)
    node.alive[np.nonzero(alive)[0], sums.index[alive]] = True
    if not sums.blocks:
        return True
    rises, falls = np.split(least_sums(sums.sides(found.shares), found.cost, most, alive), 2)
    open_slices = found.slices <= most
    first, last = edges[open_slices.argmax(axis=1)], edges[-1 - open_slices[:, ::-1].argmax(axis=1)]
    first = np.max([first, 1 + rises, lowest(sums.ends[0], alive).max(axis=1)], axis=0)
    last = np.min([last, -1 - falls, highest(sums.ends[1], alive).min(axis=1)], axis=0)
    for unknowns, block in sums.blocks.items():
        (low, high), margin = node.boxes[unknowns], _LEAST_BOX * (unknowns.high - unknowns.low)
        centre, radius = sums.centre[block], sums.radius[block]
        low, high = (
            np.fmax(low, centre + radius * first[block] - margin),
            np.fmin(high, centre + radius * last[block] + margin),
        )
        if np.any(low >= high):
            return False
        node.boxes[unknowns] = low, high
    return True
