"""Every choice of a split's shared variables, bounded on arrays so that few of them need a table of their own."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from shaftopt.search.designs import Points, combinations, count, take
from shaftopt.search.discrete.knapsack import LIMIT, Knapsack, Relaxation, Tables, tabulate
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.separable import Decomposition
from shaftopt.search.problem import CASE, Problem
from shaftopt.search.task import every_option

_CHUNK = 2**19  # options, of all the groups and conditions, that are evaluated at once
_FEW, _SAMPLE = 4, 256
_MOST_SUMMED = 2**27  # terms of rows, beyond which only those that have weights are summed


class Conditions:
    def __init__(
        self, problem: Problem, split: Decomposition, case: int, tick: Callable[[], None] = lambda: None
    ) -> None:
        """`tick` is called every few hundredths of a second."""
        self.problem, self.split, self.sums, self.tick = problem, split, split.sums(problem), tick
        every = every_option(problem)
        self.points = combinations({CASE: np.array([case]), **{name: every[name] for name in split.shared}})
        self.options = sum(int(np.prod([len(every[name]) for name in group])) for group in split.groups)

    def __len__(self) -> int:
        return count(self.points)

    def __getitem__(self, index: int) -> Points:
        return take(self.points, index)

    def table(self, index: int, relaxation: Relaxation | None = None) -> Knapsack | None:
        return tabulate(self.problem, self.split, self[index], relaxation or Relaxation())

    def floors(self) -> np.ndarray:
        """For each, a value of the first goal that no design beats; inf where none can fit."""
        return self.bounds(np.arange(len(self)), self.first_lines()).first

    def first_lines(self) -> np.ndarray:
        """The multipliers of the most promising of a sample, for the first goal alone. They serve for all."""
        sample = np.unique(np.linspace(0, len(self) - 1, _SAMPLE).astype(np.intp))
        lines, tried = np.zeros((0, len(self.sums.owner))), -1
        for _ in range(2 if len(self) > _FEW and LIMIT in self.sums.owner else 0):
            floors = self.bounds(sample, lines).first
            if floors.min() == np.inf or tried == (tried := sample[floors.argmin()]):
                break
            if knapsack := self.table(tried):
                lines = np.vstack([lines, self.lines(knapsack)])
        return lines

    def lines(self, knapsack: Knapsack, caps: Iterable[float | None] = (None,)) -> np.ndarray:
        """One condition's multipliers for each cap on the second goal, as weights of the rows that they all share."""
        found = map(Multipliers(knapsack).weights, caps)
        return np.unique([np.bincount(knapsack.origin, weights, len(self.sums.owner)) for weights in found], axis=0)

    def bounds(
        self, which: np.ndarray, lines: np.ndarray, solved: Sequence[int] = (), relaxation: Relaxation | None = None
    ) -> "Bounds":
        """Of these conditions, for lines × rows of weights. They are also compared with some that are `solved`."""
        sums, relaxation = self.sums, relaxation or Relaxation()
        rows = np.arange(len(sums.owner))
        if len(which) * sums.kinds.size > _MOST_SUMMED:
            rows = np.union1d(np.flatnonzero(lines.any(axis=0)), np.unique(sums.source, return_index=True)[1])
        groups = zip(sums.kinds, sums.shares, strict=True)
        weights = [lines @ (kinds[:, None] == np.arange(len(shares))) for kinds, shares in groups]
        bounds = Bounds(len(which), len(self.split.goals), len(lines))
        for part, tables in self._chunks(which, solved, relaxation):
            own = slice(len(solved), None)
            offsets = sums.offsets(tables.constants, tables.caps, np.arange(len(sums.owner)) if solved else rows)
            covered = np.all(offsets[: len(solved), None] <= offsets[own], axis=2)
            least, possible = offsets[own][:, rows] if solved else offsets[own], tables.possible[own]
            weighed = np.maximum(least, -1e200) @ lines[:, rows].T  # a limit may be infinite in some conditions
            size = np.abs(weighed)
            for kinds, by_kind, (terms, held) in zip(sums.kinds, weights, tables.groups(), strict=True):
                barred = np.where(held[own], 0, np.inf)
                lowest = np.array([barred.min(axis=1), *((one + barred).min(axis=1) for one in terms[1:, own])])
                least, possible = least + lowest[kinds[rows]].T, possible & (lowest[0] == 0)
                for line, shares in enumerate(by_kind):
                    cheapest = (np.tensordot(shares[1:], terms[1:, own], 1) + barred).min(axis=1)
                    weighed[:, line] += cheapest
                    size[:, line] += np.abs(cheapest)
                bounds.options[part] += held[own].sum(axis=1)
                for rival in range(len(solved)):
                    at = len(solved) + np.flatnonzero(covered[rival])
                    as_good = held[rival] & (terms[1:, rival, None] <= terms[1:, at]).all(axis=0)
                    covered[rival, at - len(solved)] = (as_good | ~held[at]).all(axis=1)
            slack = 1e-13 * np.abs(tables.caps[own][:, sums.source[rows]])
            possible &= ~(least > slack)[:, sums.owner[rows] == LIMIT].any(axis=1)
            floors = [least[:, sums.owner[rows] == goal].max(axis=1, initial=-np.inf) for goal in range(bounds.goals)]
            bounds.floors[part] = np.where(possible, floors, np.inf).T
            bounds.weighed[part] = np.where(possible[:, None], weighed - 1e-13 * size, np.inf)
            bounds.covered[part] = covered.any(axis=0)
        return bounds

    def _chunks(
        self, which: np.ndarray, solved: Sequence[int], relaxation: Relaxation
    ) -> Iterator[tuple[slice, Tables]]:
        """The tables of each have the solved conditions first."""
        step = max(_CHUNK // max(self.options, len(self.sums.owner)), len(solved), 1)
        for first in range(0, len(which), step):
            if first:
                self.tick()
            part = slice(first, first + step)
            conditions = take(self.points, np.append(np.array(solved, dtype=np.intp), which[part]))
            yield part, Tables(self.problem, self.split, conditions, relaxation)


class Bounds:
    """For each of some conditions. Where nothing can fit, the floors and weighted sums are inf."""

    def __init__(self, conditions: int, goals: int, lines: int) -> None:
        self.goals = goals
        self.floors = np.empty((conditions, goals))  # on each goal by itself
        self.weighed = np.empty((conditions, lines))  # on each line's weighted sum of the goals
        self.options = np.zeros(conditions, dtype=np.intp)  # that meet their groups' own limits
        self.covered = np.zeros(conditions, dtype=bool)  # each design is as good in a solved condition

    @property
    def first(self) -> np.ndarray:
        """On the first goal, where the lines weigh no other."""
        return np.maximum(self.floors[:, 0], self.weighed.max(axis=1, initial=-np.inf))
