"""The linear programme that suggests the weights of Lagrange's bound.

A group may mix its options, and take each at its own δ, so long as the mean δ is the same in every group. This is the
convex hull of each group (Sherali and Adams' first level). Its columns are generated as they are needed.

Any weights of the right sign give a true bound, so the solver is never trusted with a proof.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.search import highs
from shaftopt.search.coupled.relaxation.lagrange import highest, lowest
from shaftopt.search.coupled.relaxation.linearised import Linearised

_PENALTY = 100.0  # for a row broken by one unit, in ranges of the goal; it keeps the programme feasible
_PLAIN_OPTIONS, _FIRST_OPTIONS, _NEW_OPTIONS = (
    40,
    6,
    3,
)  # of each group: at first, with no unknowns and with some; later


class Weighed(NamedTuple):
    """Every design of the node has a goal of at least its sum of `base` + δ · `slopes`."""

    of_goal: np.ndarray  # for its rows; they add up to one
    of_rows: np.ndarray
    base: np.ndarray
    slopes: np.ndarray
    cost: np.ndarray  # with the least δ · slopes; infinite for an option that is out
    bound: float


class Mixture(NamedTuple):
    """The programme's answer: some options, each with its share and its δ."""

    groups: np.ndarray
    options: np.ndarray
    shares: np.ndarray
    shifts: np.ndarray  # × unknowns

    def table(self, shape: tuple[int, ...]) -> np.ndarray:
        return np.bincount(self.groups * shape[1] + self.options, self.shares, shape[0] * shape[1]).reshape(shape)


class Programme:
    """Its rows are the goal's, the node's, one for each unknown and group that it bears on, and one for each group."""

    def __init__(self, sums: Linearised, alive: np.ndarray, hint: np.ndarray) -> None:
        self.sums, self.alive, self.groups = sums, alive, np.arange(len(alive))
        self.table, self.goals = np.concatenate([sums.goals[0], sums.rows]), len(sums.goals[0])
        count, height = len(sums.centre), len(self.table)
        hint = np.where(alive, hint, np.inf)
        reference = hint.argmin(axis=1)
        # Rows count from a reference design, in units of its own terms, since HiGHS's tolerances are absolute.
        self.origin = self.table[:, self.groups, reference]
        spans = highest(self.table, alive) - lowest(self.table, alive)
        self.unit = np.minimum(spans.sum(axis=1), np.abs(self.origin).sum(axis=1))
        self.unit[height - len(sums.slopes) :] += np.abs(sums.slopes[..., self.groups, reference]).sum(axis=(1, 2))
        self.unit[: self.goals] = spans[: self.goals].sum(axis=1).max()
        self.unit[~(self.unit > 0)] = 1
        totals = self.origin.sum(axis=1)
        self.floor = totals[: self.goals].max()
        totals[: self.goals] -= self.floor
        bears = sums.slopes.any(axis=0) | (sums.ends[0] > -1) | (sums.ends[1] < 1)
        self.linked = np.asarray((bears & alive).any(axis=2))
        self.links = np.nonzero(self.linked)
        links = len(self.links[0])
        high = np.concatenate([-totals / self.unit, np.zeros(links), np.ones(len(alive))])
        low = np.where(np.arange(len(high)) < height, -np.inf, high)
        self.solver = highs.Programme(low, high)
        # The first columns: the goal and each mean δ, both ways, and the excess by which any other row may be broken.
        free, slack = np.zeros((1 + count, len(high))), np.eye(len(high))[height : height + links]
        free[0, : self.goals], free[1 + self.links[0], height + np.arange(links)] = -1, -1
        excess = np.zeros((1, len(high)))
        excess[0, self.goals : height] = -1
        self.extras = 2 * (1 + count + len(slack)) + 1
        cost = np.full(self.extras, _PENALTY)
        cost[: 2 * (1 + count)], cost[0], cost[1 + count] = 0, 1, -1
        self.solver.add(cost, np.vstack([free, -free, slack, -slack, excess]))
        self.columns: list[tuple[np.ndarray, ...]] = []
        self.seen: set[bytes] = set()
        groups, options = _cheapest(hint, _FIRST_OPTIONS if count else _PLAIN_OPTIONS)
        for side in range(2 if count else 1):
            self._add(groups, options, sums.ends[side][:, groups, options].T)

    def _add(self, groups: np.ndarray, options: np.ndarray, shifts: np.ndarray) -> bool:
        keys = [row.tobytes() for row in np.column_stack([groups, options, shifts])]
        if not (new := [index for index, key in enumerate(keys) if key not in self.seen]):
            return False
        self.seen.update(keys)
        groups, options, shifts, slopes = groups[new], options[new], shifts[new], self.sums.slopes
        entries = self.table[:, groups, options] - self.origin[:, groups]
        entries[len(entries) - len(slopes) :] += np.einsum("rkn,nk->rn", slopes[:, :, groups, options], shifts)
        linked = shifts[:, self.links[0]] * (groups[:, None] == self.links[1])
        columns = np.hstack([entries.T / self.unit, linked, groups[:, None] == self.groups])
        self.solver.add(np.zeros(len(new)), columns)
        self.columns.append((groups, options, shifts))
        return True

    def extend(self, weighed: Weighed) -> bool:
        """Adds each group's cheapest options. False if it has them all."""
        groups, options = _cheapest(weighed.cost, _NEW_OPTIONS)
        shifts = np.where(weighed.slopes > 0, self.sums.ends[0], self.sums.ends[1])
        return self._add(groups, options, shifts[:, groups, options].T)

    def solve(self) -> tuple[float, Weighed, Mixture] | None:
        """The least goal of the columns so far, the bound that its duals give, and its answer."""
        if not (found := self.solver.solve()):
            return None
        height, sums = len(self.table), self.sums
        weights = np.maximum(-found.duals[:height], 0) / self.unit
        if not (scale := weights[: self.goals].sum()) > 0:
            return None
        of_links = np.zeros(sums.ends.shape[1:3])
        of_links[self.links] = -found.duals[height : height + len(self.links[0])] / scale
        if len(of_links):
            of_links[:, 0] -= of_links.sum(axis=1)  # then they add nothing to a design, whose δ is one
        used = np.flatnonzero(found.values[self.extras :] > 1e-9)
        groups, options, shifts = (np.concatenate(part)[used] for part in zip(*self.columns, strict=True))
        # A group on which an unknown does not bear takes the mean δ.
        means = found.values[1 : 1 + len(of_links)] - found.values[2 + len(of_links) : 2 + 2 * len(of_links)]
        shifts = np.where(self.linked.T[groups], shifts, means)
        mixture = Mixture(groups, options, found.values[self.extras + used], shifts)
        weighed = self.priced(weights[: self.goals] / scale, weights[self.goals :] / scale, of_links[..., None])
        return self.floor + found.cost * self.unit[0], weighed, mixture

    def priced(self, of_goal: np.ndarray, of_rows: np.ndarray, of_links: np.ndarray | float) -> Weighed:
        sums, weights, shape = self.sums, np.concatenate([of_goal, of_rows]), self.sums.ends.shape[1:]
        base = (weights @ self.table.reshape(len(weights), -1)).reshape(shape[1:])
        if not len(sums.centre):
            cost = np.where(self.alive, base, np.inf)
            return Weighed(of_goal, of_rows, base, sums.ends[0], cost, float(cost.min(axis=1).sum()))
        slopes = (weights[-len(sums.slopes) :] @ sums.slopes.reshape(len(sums.slopes), -1)).reshape(shape) + of_links
        cost = np.where(self.alive, base + sums.least(slopes), np.inf)
        return Weighed(of_goal, of_rows, base, slopes, cost, float(cost.min(axis=1).sum()))


def _cheapest(costs: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The groups and options of each group's few cheapest."""
    options = np.argsort(costs, axis=1)[:, :count]
    groups, places = np.nonzero(costs[np.arange(len(costs))[:, None], options] < np.inf)
    return groups, options[groups, places]
