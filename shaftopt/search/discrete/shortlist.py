"""The conditions that may still win, most promising first.

One leaves the list where its bounds show that it cannot improve on the designs so far, or where a solved one is as
good in every option, as a stronger steel of the same stiffness and density is.
"""

import numpy as np

from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import Knapsack
from shaftopt.search.discrete.merge.slices import corners_of

_ROUNDING = 1e-9
_CHUNK = 2**17
_FINE_CORNERS, _MOST_PASSED = 2048, 64  # for the one condition that is chosen; and how many may fail that in a row
_FEW = 4  # conditions, which are quicker solved than bounded again
_IN_TURN = 64  # conditions, up to which a front takes them in order, so that the first keeps a tie
_SOLVING = 10**6  # options that can be bounded in the time that it takes to merge a group
_MOST_RIVALS, _LEAST_LINES, _MOST_LINES, _LEAST_CORNERS = 8, 16, 96, 128
_MOST_PRICED, _MOST_COMPARED = 5 * 10**7, 3 * 10**6  # options × lines, and conditions × lines × corners


class Shortlist:
    def __init__(self, conditions: Conditions) -> None:
        self.conditions, self.goals = conditions, len(conditions.split.goals)
        self.waiting = np.arange(len(conditions))
        self.floors, self.options = np.full((len(conditions), self.goals), -np.inf), np.zeros(len(conditions), int)
        self.shares, self.weighed = np.zeros((0, self.goals)), np.zeros((len(conditions), 0))  # of each line
        self.covered: list[np.ndarray] = []  # those that left for a solved one, and might have tied with it
        self.solved: list[tuple[int, Knapsack]] = []  # since the last bounding
        self.ends: list[Knapsack] = []
        self.rounds = 0  # of bounding again; each must wait longer, since it gains less
        self.in_turn = self.goals > 1 and len(conditions) <= _IN_TURN
        if len(conditions) > 1:
            self._bound(conditions.first_lines())

    @property
    def floor(self) -> float:
        """On the first goal of those that are left."""
        return float(self.floors[:, 0].min(initial=np.inf))

    def next(self, found: np.ndarray, keep: int) -> tuple[int, float, float] | None:
        """A condition, its floor on the first goal, and a value of the second above which it gains nothing.

        `found` has the goals of the best designs so far. None where all that were tried have left the list.
        """
        promise = self._sift(found, keep)
        cost = len(self.waiting) * self.conditions.options
        spent = len(self.solved) * len(self.conditions.split.groups) * _SOLVING
        lines = int(np.clip(_MOST_PRICED // (cost or 1), _LEAST_LINES, _MOST_LINES)) if self.goals == 2 else 1
        if len(self.waiting) > _FEW and len(self.solved) >= min(self.goals, 2) and spent >= cost * lines * self.rounds:
            self._bound(self._lines(lines))
            self.rounds += 1
            promise = self._sift(found, keep)
        order = np.arange(len(promise)) if self.in_turn else np.lexsort((-self.options, self.floors[:, 0], -promise))
        corners = _corners(found, _FINE_CORNERS) if self.goals == 2 and len(found) and len(order) else None
        chosen, kept = None, np.ones(len(order), dtype=bool)
        for place in order[:_MOST_PASSED] if corners is not None else order[:1]:
            kept[place], cap = False, np.inf
            if corners is not None:
                cap = corners[~(self._gains(corners, slice(place, place + 1))[0] < -_ROUNDING), 1].max(initial=-np.inf)
            if cap > -np.inf:
                chosen = int(self.waiting[place]), float(self.floors[place, 0]), cap + _ROUNDING * abs(cap)
                break
        self._keep(kept)
        return chosen

    def _lines(self, count: int) -> np.ndarray:
        if self.goals != 2:
            return self.conditions.lines(self.solved[-1][1])
        # The conditions at the two ends of the front span the slopes that it can have.
        known = [*self.ends, *(knapsack for _, knapsack in self.solved)]
        self.ends = [min(known, key=lambda own: own.least[own.owner == goal].max()) for goal in range(2)]
        places, lines = np.linspace(0.003, 1, count // 2, False), []
        for knapsack in self.ends:
            low, high = (own[knapsack.owner == 1].max() for own in (knapsack.least, knapsack.most))
            caps = low * (high / low) ** places**1.5 if low > 0 else low + (high - low) * places**2
            lines.append(self.conditions.lines(knapsack, caps))
        return np.unique(np.vstack(lines), axis=0)

    def _bound(self, lines: np.ndarray) -> None:
        rivals = [index for index, _ in self.solved[-_MOST_RIVALS:]]
        bounds = self.conditions.bounds(self.waiting, lines, rivals)
        shares = lines @ (self.conditions.sums.owner[:, None] == np.arange(self.goals))
        is_first = ~shares[:, 1:].any(axis=1)
        self.floors, self.options, self.solved = np.maximum(self.floors, bounds.floors), bounds.options, []
        self.floors[:, 0] = np.maximum(self.floors[:, 0], bounds.weighed[:, is_first].max(axis=1, initial=-np.inf))
        self.shares, self.weighed = shares[~is_first], bounds.weighed[:, ~is_first]
        self.covered.append(self.waiting[bounds.covered])
        self._keep(~bounds.covered & (self.floors[:, 0] < np.inf))

    def _sift(self, found: np.ndarray, keep: int) -> np.ndarray:
        """Drops those that cannot gain. For the rest of a front of two goals, gives the share that they might."""
        promise = np.zeros(len(self.waiting))
        if self.goals == 1 and len(found) == keep:
            promise[self.floors[:, 0] > found.max() + _ROUNDING * abs(found.max())] = -1
        elif self.goals == 2 and len(found) and len(self.waiting):
            lines = 2 + len(self.shares)
            corners = _corners(found, max(_MOST_COMPARED // (len(promise) * lines), _LEAST_CORNERS))
            step = _CHUNK // (len(corners) * lines) + 1
            for first in range(0, len(promise), step):
                promise[first : first + step] = self._gains(corners, slice(first, first + step)).max(axis=1)
                if first // step % 256 == 0:
                    self.conditions.tick()
        self._keep(hopeful := ~(promise < -_ROUNDING))
        return promise[hopeful]

    def _gains(self, corners: np.ndarray, which: slice) -> np.ndarray:
        """Conditions × corners: the share by which the tightest bound is below the corner."""
        tops = (np.vstack([np.eye(2), self.shares]) @ corners.T)[:, None]
        floors = np.hstack([self.floors[which], self.weighed[which]]).T[:, :, None]
        return ((tops - floors) / (np.abs(tops) + 1e-280)).min(axis=0)

    def _keep(self, kept: np.ndarray) -> None:
        self.waiting, self.options = self.waiting[kept], self.options[kept]
        self.floors, self.weighed = self.floors[kept], self.weighed[kept]


def _corners(front: np.ndarray, most: int) -> np.ndarray:
    """Where a design would improve the front. Neighbouring corners are taken as one, which is above them all."""
    corners = corners_of(front[np.argsort(front[:, 1])], -np.inf, 1e200, 1e200)
    steps = np.abs(np.diff(corners, axis=0)) / (np.abs(corners[1:]) + np.abs(corners[:-1]) + 1e-280)
    along = np.append(0, np.cumsum(steps.sum(axis=1)))
    starts = np.flatnonzero(np.diff(np.floor(along * most / (along[-1] or 1)), prepend=-1))
    return np.maximum.reduceat(corners, starts)
