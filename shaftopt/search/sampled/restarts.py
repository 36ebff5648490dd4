"""Many local searches of one case, side by side: from screened starts, and then from changes to the best designs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, islice

import numpy as np

from shaftopt.search.designs import Points
from shaftopt.search.sampled import steps
from shaftopt.search.sampled.lattice import Lattice
from shaftopt.search.sampled.steps import Aim, Steps
from shaftopt.search.task import Task

_SIDE_BY_SIDE = 64
_LEVELS, _SCREENED = 48, 256
_FIRST = 8  # descents before Optuna
_A_ROUND, _PATIENCE, _MOST_ROUNDS = 16, 2, 6  # descents; rounds in a row that gain nothing; rounds
_FRONT_ROUNDS = 3  # each gains something, and costs more
_LONGER = 5  # with a time limit
_ELITE = 6
_WIDENED = 256  # designs of a Pareto set, in each round
_MOST_HELD = 30_000_000  # numbers in memory


class Restarts:
    def __init__(self, task: Task, case: int) -> None:
        self.task, self.lattice = task, Lattice(task.problem, case)
        self.random = np.random.default_rng(task.options.seed)
        self.goals = len(task.problem.goals)
        self.reached: list[int] = []  # the rows at which descents ended
        # Each goal gets both in turn, and so does each kind of restart, since the cycle's length is odd.
        self.strictness = cycle([True] * self.goals + [False] * self.goals + [True])
        self.visited: set[int] = set()  # those that were polished or widened

    def start(self, known: Sequence[Points], count: int = _FIRST) -> Iterator[float]:
        """Descends from the best designs among those known, some whose values rise together, and some drawn."""
        lattice = self.lattice
        levels = np.rint(np.linspace(0, 1, _LEVELS)[:, None] * (lattice.sizes - 1))
        given = [lattice.nearest(points) for points in known if points]
        rows = np.unique(lattice.rows(np.vstack([*given, levels, self._drawn(_SCREENED)])))
        yield 0
        searches = []
        for index in range(count if self.goals == 1 else max(count // 2, self.goals)):
            goal = index % self.goals
            order = rows[np.lexsort((lattice.objectives[rows, goal], lattice.shortfall[rows]))]
            start = lattice.designs[order[min((index // self.goals) ** 2, len(order) - 1)]]
            searches.append(self._descent(self._free(goal), start, 0.1))
        yield from (fraction / self.goals for fraction in self._together(searches))
        if self.goals > 1:
            between = [self._in_a_gap(self.goals) for _ in range(2 * count)]
            searches = [self._descent(aim, lattice.designs[row], 0.1) for aim, row in between]
            yield from (1 - (1 - fraction) / self.goals for fraction in self._together(searches))

    def polish(self) -> Iterator[float]:
        return self._together(self._polishes())

    def finish(self, known: Points) -> Iterator[float]:
        """Rounds of descents and a polish, until they gain nothing."""
        lattice, idle = self.lattice, 0
        lattice.rows(lattice.nearest(known))
        longer = _LONGER if self.task.options.time_limit else 1
        for done in range(rounds := (_MOST_ROUNDS if self.goals == 1 else _FRONT_ROUNDS) * longer):
            before = lattice.objectives[lattice.leaders]
            yield from ((done + fraction / 2) / rounds for fraction in self._together(self._descents()))
            yield from ((done + (1 + fraction) / 2) / rounds for fraction in self.polish())
            same = np.array_equal(before, lattice.objectives[lattice.leaders], equal_nan=True)
            idle = idle + 1 if same else 0
            if idle == _PATIENCE * longer or len(lattice) * len(lattice.owner) > _MOST_HELD:
                return

    def elite(self) -> np.ndarray:
        """The rows of the best designs that differ much."""
        lattice = self.lattice
        if self.goals > 1:
            return lattice.leaders[np.unique(np.linspace(0, len(lattice.leaders) - 1, _ELITE).astype(int))]
        rows, kept = np.unique([*lattice.leaders, *self.reached]), list[int]()
        for row in rows[np.lexsort((lattice.objectives[rows, 0], lattice.shortfall[rows]))]:
            if (np.abs(lattice.designs[kept] - lattice.designs[row]) > lattice.ordered).any(axis=1).all():
                kept.append(row)
        return np.array(kept[:_ELITE])

    def varied(self, count: int) -> np.ndarray:
        """The rows of the elite, and then of designs spread over the better half of all."""
        lattice = self.lattice
        order = np.lexsort((lattice.objectives[: len(lattice), 0], lattice.shortfall[: len(lattice)]))
        spread = order[np.linspace(0, len(order) // 2, count).astype(int)]
        return np.array(list(dict.fromkeys([*self.elite(), *spread]))[:count])

    def _free(self, goal: int) -> Aim:
        return Aim(goal, np.full(self.goals, np.inf))

    def _drawn(self, count: int) -> np.ndarray:
        """Each around a level of its own, since designs that are all large or all small would never be drawn."""
        sizes, random = self.lattice.sizes, self.random
        shares = random.random((count, 1)) + random.random((count, 1)) * random.uniform(-1, 1, (count, len(sizes)))
        shares = np.where(self.lattice.ordered, 1 - np.abs(1 - np.abs(shares)), random.random(shares.shape))
        return np.minimum(shares * sizes, sizes - 1).astype(np.int32)

    def _descent(self, aim: Aim, start: np.ndarray, reach: float) -> Steps:
        strict = next(self.strictness)
        self.reached.append((yield from steps.descend(self.lattice, aim, start, reach, strict, self.random)))
        return self.reached[-1]

    def _descents(self) -> list[Steps]:
        lattice, random, elite = self.lattice, self.random, self.elite()
        searches = []
        for index in range(_A_ROUND):
            aim, row = self._free(0), elite[int(len(elite) * random.random() ** 2)]
            if self.goals > 1:
                aim, row = self._in_a_gap(index)
            start, other = lattice.designs[row], self._drawn(1)[0]
            if index % 4 == 0:
                start, reach = other, 0.1
            elif index % 4 == 1 and self.goals == 1:
                start, reach = np.where(self._run(len(start)), lattice.designs[random.choice(elite)], start), 0.02
            elif index % 4 == 2 or self.goals == 1:
                start, reach = np.where(self._run(3), other, start), 0.05
            else:
                reach = 0.02
            searches.append(self._descent(aim, start, reach))
        return searches

    def _run(self, longest: int) -> np.ndarray:
        """Marks some variables in a row, which are often neighbours in the design too."""
        count = len(self.lattice.sizes)
        return np.roll(np.arange(count) <= self.random.integers(longest), self.random.integers(count))

    def _in_a_gap(self, index: int) -> tuple[Aim, int]:
        """An aim between two designs of the Pareto set, where they lie far apart, and the one that meets its caps."""
        lattice, random = self.lattice, self.random
        goal = int(random.integers(self.goals))
        front = lattice.objectives[lattice.leaders]
        if len(front) < 2 or index < self.goals:
            return self._free(index % self.goals), lattice.leaders[front[:, index % self.goals].argmin()]
        own = front[chosen := random.choice(len(front), p=self._spacing())]
        beyond = np.where(front > own, front, front.max(axis=0)).min(axis=0)
        caps = own + random.random() * (beyond - own)
        return Aim(goal, np.where(np.arange(self.goals) == goal, np.inf, caps)), lattice.leaders[chosen]

    def _spacing(self) -> np.ndarray:
        """For each design of the Pareto set, its share of the crowding distance."""
        front = np.nan_to_num(self.lattice.objectives[self.lattice.leaders], posinf=0, neginf=0)
        spacing = np.full(len(front), 1e-9)
        for column in front.T if len(front) > 1 else ():
            order = np.argsort(column)
            spacing[order] += np.gradient(column[order]) / (np.ptp(column) or 1)
        return np.asarray(spacing / spacing.sum())

    def _polishes(self) -> Iterable[Steps]:
        lattice = self.lattice
        if self.goals == 1 or lattice.shortfall[lattice.leaders[0]]:
            rows = [row for row in self.elite()[:2].tolist() if row not in self.visited]
            return [self._polish(row) for row in rows]
        return self._widenings()

    def _polish(self, row: int) -> Steps:
        self.reached.append((yield from steps.polish(self.lattice, self._free(0), row, self.random)))
        self.visited |= {row, self.reached[-1]}
        return self.reached[-1]

    def _widenings(self) -> Iterator[Steps]:
        for _ in range(_WIDENED // _SIDE_BY_SIDE):
            rows = self.lattice.leaders[np.argsort(-self._spacing(), kind="stable")].tolist()
            for row in list(islice((row for row in rows if row not in self.visited), _SIDE_BY_SIDE)):
                self.visited.add(row)
                yield steps.widen(self.lattice, row, self.random)

    def _together(self, searches: Iterable[Steps]) -> Iterator[float]:
        """Evaluates what they all ask for in one batch, and yields a guess at the fraction done."""
        waiting, asked, calls = iter(searches), dict[Steps, np.ndarray](), 0
        while asked := asked | {one: next(one) for one in islice(waiting, _SIDE_BY_SIDE - len(asked))}:
            rows = self.lattice.rows(np.vstack(list(asked.values())))
            shares = np.split(rows, np.cumsum([len(designs) for designs in asked.values()]))
            for search, own in zip(list(asked), shares, strict=False):
                try:
                    asked[search] = search.send(own)
                except StopIteration:
                    del asked[search]
            calls += 1
            yield calls / (calls + 10)
