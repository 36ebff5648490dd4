"""A bound on the cost to go, by dynamic programming backwards over cells of a walk's running sum.

A Lagrangian bound misses the cost of rounding to stock sizes at every place where a limit binds, and on a long line
those add up. This one counts them. It errs on the safe side, by less than a cell at each group.
"""

from collections.abc import Callable

import numpy as np

from shaftopt.search.discrete.knapsack import Knapsack
from shaftopt.search.discrete.merge.bound import allowance
from shaftopt.search.discrete.merge.multipliers import priced
from shaftopt.search.discrete.merge.walks import SIDES, Step, walks, width_of

_HAIR = 1e-4  # of a cell, for rounding
_MOST_CELLS, _MOST_WORK = 2**24, 2**30  # for all the groups, and for all their options


class _Cells:
    """For the values of x after one group. The first and last cells stand for all beyond them."""

    def __init__(self, costs: np.ndarray, low: float = 0, size: float = 1, width: float = 0) -> None:
        self.costs, self.low, self.size, self.width = costs, low, size, width

    def place(self, x: np.ndarray, hair: float) -> np.ndarray:
        return np.clip((x - self.low) / self.size + hair, 0, len(self.costs) - 1).astype(np.intp)

    def least(self, columns: np.ndarray) -> np.ndarray:
        """For sides × designs: the least cost from u to K − d."""
        ends = columns[0], self.width - columns[1]
        return self.between(np.minimum(*ends), np.maximum(*ends))

    def between(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """The least cost in each range of x, from a table of spans that double."""
        first, last = self.place(low, -_HAIR), self.place(high, _HAIR)
        if not len(first):
            return np.zeros(0)
        levels, start = np.frexp(last - first + 1)[1] - 1, first.min()
        found, spans, first, last = (
            np.empty(len(first)),
            self.costs[start : last.max() + 1],
            first - start,
            last - start,
        )
        for level in range(levels.max() + 1):
            own = np.flatnonzero(levels == level)
            found[own] = np.minimum(spans[first[own]], spans[last[own] + 1 - 2**level])
            spans = np.minimum(spans[: -(2**level)], spans[2**level :])
        return found


class CostToGo:
    """The walk's rows are held, and the others are weighed. A partial design is its two columns and its cost."""

    def __init__(
        self,
        knapsack: Knapsack,
        weights: np.ndarray,
        rows: np.ndarray,
        cap: float,
        options: list[np.ndarray],
        cells: int,
        tick: Callable[[], None],
    ) -> None:
        """The rows are `walking_rows`, and `cap` is on them. Only designs of these options are bounded."""
        weights, found = weights * ~rows, walks(knapsack, rows, cap) or []
        self.steps = [step for walk in found for step in walk]
        self.is_last = [step is walk[-1] for walk in found for step in walk]
        self.prices = [
            np.where(step.barred, np.inf, own) for step, own in zip(self.steps, priced(knapsack, weights), strict=True)
        ]
        self.shares = weights @ (knapsack.owner[:, None] == np.arange(2))
        self.first = np.array([[-np.inf], [-np.inf], [knapsack.offset @ weights]])
        self.cells: list[_Cells] = []
        cells, rest = min(cells, _MOST_CELLS // len(options), _MOST_WORK // sum(map(len, options)) + 16), 0.0
        for walk in reversed(found):
            own = slice(len(options) - len(self.cells) - len(walk), len(options) - len(self.cells))
            self.cells[:0] = _backwards(walk, self.prices[own], options[own], cells, rest, tick)
            entered = self.cells[0].least(walk[0].starts[:, options[own][0]])
            rest = float((self.prices[own][0][options[own][0]] + entered).min())
        self.rounding = 2e-14 * (np.abs(knapsack.offset) @ weights + (abs(rest) if np.isfinite(rest) else 0))
        self.lowest = rest + self.first[2, 0] - self.rounding

    def advanced(self, index: int, before: np.ndarray, option: np.ndarray) -> np.ndarray:
        step, after = self.steps[index], np.full(before.shape, -np.inf)
        if not self.is_last[index]:
            after[:2] = np.maximum(before[:2] + SIDES * step.move[option], step.starts.take(option, axis=1))
        after[2] = before[2] + self.prices[index][option]
        return after

    def slack(self, index: int, state: np.ndarray, floors: list[np.ndarray], corners: np.ndarray) -> np.ndarray:
        return allowance(corners, self.shares, floors) + self.rounding - state[2] - self.cells[index].least(state)


def _backwards(
    walk: list[Step],
    prices: list[np.ndarray],
    options: list[np.ndarray],
    cells: int,
    rest: float,
    tick: Callable[[], None],
) -> list[_Cells]:
    """After each group of a walk, given the cost of all that follows it."""
    width, highest = width_of(walk, options), [np.full((2, 1), np.inf)]  # of each column, if the design is to fit
    for step, own in zip(walk[:0:-1], options[:0:-1], strict=True):
        highest.insert(0, np.minimum(highest[0] - SIDES * step.move[own], -step.ends[:, own]).max(1, keepdims=True))
    lowest = [np.full((2, 1), -np.inf)]
    for step, own in zip(walk, options, strict=True):
        lowest.append(np.maximum(lowest[-1] + SIDES * step.move[own], step.starts[:, own]).min(1, keepdims=True))
    # The cells cover the x that can be reached and can fit.
    tops, floors = np.hstack(highest)[:, :-1], np.hstack(lowest)[:, 1:-1]
    lows, highs = np.sort([np.maximum(width - tops[1], floors[0]), np.minimum(tops[0], width - floors[1])], axis=0)
    lows, spans = np.where(np.isfinite(highs - lows), [lows, highs - lows], 0)
    size = max(spans.sum() / max(len(spans), 1), 1e-4 * np.abs(lows).max(initial=abs(width)), 1e-200) / cells
    found, spare = [_Cells(np.array([rest]))], len(walk) + 2  # so that the errors never add up to an outer cell
    for index in reversed(range(len(walk) - 1)):
        here = _Cells(
            np.full(int(spans[index] / size) + 2 * spare + 1, np.inf), lows[index] - spare * size, size, width
        )
        step, own = walk[index + 1], options[index + 1]
        _fill(here, found[0], step.move[own], prices[index + 1][own], width + step.ends[1, own], -step.ends[0, own])
        found.insert(0, here)
        tick()
    return found


def _fill(
    here: _Cells, after: _Cells, moves: np.ndarray, prices: np.ndarray, lows: np.ndarray, highs: np.ndarray
) -> None:
    """Each option may be taken where x is between its low and its high."""
    costs, count, hair = here.costs, len(here.costs), _HAIR * here.size
    # A cell that is moved lies across two, or by rounding three.
    padded, shifts = np.pad(after.costs, count + 1, "edge"), (here.low + moves - after.low) / here.size
    across = np.minimum(padded[:-1], padded[1:])
    starts = np.clip(np.floor([shifts - _HAIR, shifts + _HAIR]) + count + 1, 0, len(across) - count).astype(np.intp)
    firsts, stops = here.place(lows, -_HAIR).tolist(), (here.place(highs, _HAIR) + 1).tolist()
    for own, price, first, stop in zip(starts.T.tolist(), prices, firsts, stops, strict=True):
        for start in set(own):
            np.minimum(costs[first:stop], across[start + first : start + stop] + price, out=costs[first:stop])
    below = lows - hair, np.minimum(highs, here.low + here.size) + hair
    above = np.maximum(lows, here.low + (count - 1) * here.size) - hair, highs + hair
    for cell, (low, high) in ((0, below), (-1, above)):
        own = low <= high
        costs[cell] = (prices[own] + after.between((low + moves)[own], (high + moves)[own])).min(initial=np.inf)
