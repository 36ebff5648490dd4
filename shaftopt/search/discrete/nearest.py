"""The design of a separable problem that is closest to limits which none meets.

It bisects on the excess that every soft limit is allowed, for each condition that can beat the last.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points, count, take
from shaftopt.search.discrete import merge
from shaftopt.search.discrete.conditions import Conditions
from shaftopt.search.discrete.knapsack import LIMIT, Knapsack, Relaxation
from shaftopt.search.problem import CASE
from shaftopt.search.task import every_option

_LEAST_EXCESS, _PRECISION = 1e-10, 1 + 1e-6
_ENOUGH = 1e-6  # a difference in excess that is not worth another merge
_FEW = 4  # conditions, which are quicker tried than bounded


class Nearest:
    def __init__(self, conditions: Conditions) -> None:
        self.conditions, self.status = conditions, merge.MergeStatus(lambda _: conditions.tick())
        self.excess, self.winner = scoring.UNKNOWN / 2, -1
        first = {name: options[:1] for name, options in every_option(conditions.problem).items()}
        self.points: Points = {**first, CASE: conditions.points[CASE][:1]}  # the closest so far

    def run(self) -> Points:
        # In a random order, only about the logarithm of their number beat all before them.
        waiting, idle = np.random.default_rng(0).permutation(len(self.conditions)), 0
        tried: list[int] = []
        while len(waiting) and self.excess > _LEAST_EXCESS * _PRECISION:
            index, waiting, tried = int(waiting[0]), waiting[1:], [*tried[-7:], int(waiting[0])]
            improves = self._fits(index, self.excess / _PRECISION**2)
            if improves:
                self._lower(index)
            if len(waiting) > _FEW and (improves or (idle := idle + 1) % 8 == 1):
                waiting = self._hopeful(waiting, tried)
        if self.winner >= 0:
            self._lightest()
        return self.points

    def _lower(self, index: int) -> None:
        """Mostly one row decides, and that is far quicker to test than all of them together."""
        self.winner, self.excess = index, self.excess / _PRECISION**2
        low, high = _bisected(partial(self._may_fit, index), _LEAST_EXCESS, self.excess)
        if not self._fits(index, high):
            high = _bisected(partial(self._fits, index), low, self.excess, _ENOUGH)[1]
        self.excess = high

    def _hopeful(self, waiting: np.ndarray, tried: list[int]) -> np.ndarray:
        conditions, excess = self.conditions, self.excess / _PRECISION**2
        relaxation, lines = Relaxation(excess, excess), np.zeros((0, len(conditions.sums.owner)))
        if knapsack := conditions.table(tried[-1], relaxation):
            lines = conditions.lines(knapsack) * (conditions.sums.owner == LIMIT)
        bounds = conditions.bounds(waiting, lines, tried[-1:] if knapsack else (), relaxation)
        return waiting[(bounds.floors[:, 0] < np.inf) & (bounds.weighed <= 0).all(axis=1) & ~bounds.covered]

    def _may_fit(self, index: int, excess: float) -> bool:
        self.conditions.tick()
        lines = np.zeros((0, len(self.conditions.sums.owner)))
        return self.conditions.bounds(np.array([index]), lines, (), Relaxation(excess, excess)).floors[0, 0] < np.inf

    def _fits(self, index: int, excess: float) -> bool:
        if not (knapsack := self._table(index, Relaxation(excess, excess))):
            return False
        if (knapsack.least[knapsack.owner == LIMIT] > 0).any():
            return False
        if np.sum(knapsack.owner == LIMIT) < 2:
            kinds = knapsack.kinds[:, knapsack.owner.argmin()]
            choices = np.array([[terms[kind].argmin()] for terms, kind in zip(knapsack.terms, kinds, strict=True)])
        else:
            choices = merge.any_design(knapsack, self.status)
        if choices.size:
            self.points = take(knapsack.points(choices), slice(1))
        return bool(choices.size)

    def _lightest(self) -> None:
        """Of the closest designs, the best in the first goal."""
        excess = self.excess
        for relaxation in (Relaxation(excess, 0, True), Relaxation(excess, excess, True), Relaxation(excess, excess)):
            if knapsack := self._table(self.winner, relaxation):
                status = replace(self.status, hasty=True)
                if count(points := knapsack.points(merge.k_best(knapsack, status, 1, np.inf))):
                    self.points = points
                self.status.interrupted = status.interrupted
                if count(points):
                    return

    def _table(self, index: int, relaxation: Relaxation) -> Knapsack | None:
        if self.status.interrupted:
            raise KeyboardInterrupt
        self.conditions.tick()
        knapsack = self.conditions.table(index, relaxation)
        return knapsack and knapsack.only(knapsack.owner <= 0)


def _bisected(admits: Callable[[float], bool], low: float, high: float, enough: float = 0) -> tuple[float, float]:
    while high > low * _PRECISION + enough:
        middle = float(np.sqrt(low * high))
        low, high = (low, middle) if admits(middle) else (middle, high)
    return low, high
