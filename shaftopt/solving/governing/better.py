"""The designs near a chosen one that beat it on the goal, and the limits that keep them out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.search.designs import Points, count, place_in_run, take
from shaftopt.search.problem import CASE, Discrete, meets
from shaftopt.solving.governing.moves import moves_among
from shaftopt.solving.verdicts import verdict_of
from shaftopt.study.language import Check
from shaftopt.study.reading import Study

RELAXATION = 0.1  # of a bound, as advice tries it
_FAR = 1.0  # by which a design may overuse one limit, and still count before those that break several
_GAIN = 1e-7  # the least share of a goal that is not rounding
_BUDGET = 20_000  # neighbours in one batch
_PASSES = 3
_SAMPLED = 40
_MOST_COSTLY = 16  # neighbours of each design on which slow limits are worked out


class Rivals(NamedTuple):
    """Better designs that break a limit. The tables have a column for each limit's name."""

    rows: np.ndarray  # of the design that each one beats
    goals: np.ndarray  # the first goal's value
    overuse: np.ndarray  # the use beyond 1; zero where the limit is met
    needs: np.ndarray  # the share by which the bound would have to be relaxed

    def at(self, index: np.ndarray) -> "Rivals":
        return Rivals(*(own[index] for own in self))

    @property
    def are_close(self) -> np.ndarray:
        """Those that relaxing one limit, by no more than advice does, would let in."""
        return (np.count_nonzero(self.overuse, axis=1) <= 1) & (self.needs.max(axis=1) <= RELAXATION * (1 + _GAIN))

    def in_order(self) -> "Rivals":
        """Of each design, the one that comes nearest to passing is first. One broken limit counts before several."""
        total = self.overuse.sum(axis=1)
        is_alone = (np.count_nonzero(self.overuse, axis=1) <= 1) & (total <= _FAR)
        return self.at(np.lexsort((total, ~is_alone, ~self.are_close, self.rows)))


def limit_names(study: Study) -> list[str]:
    return list(dict.fromkeys(check.name for check in study.draft.checks))


@np.errstate(all="ignore")
def rivals_of(study: Study, points: Points, rows: np.ndarray) -> Rivals:
    """For these rows of `points`, in order: all the rivals that are close, or else the one nearest to passing."""
    search = _Search(study, points)
    found, start = [search.none], 0
    moves = moves_among(search.variables) if search.variables and len(rows) else np.empty((0, 0))
    if len(rows) * len(moves) > _BUDGET:
        ends = np.unique(rows[search.objectives[rows].argmin(axis=0)])
        found.append(search.near(ends, moves))
        rows, moves = np.setdiff1d(rows, ends), search.gainful(rows, moves)
    for _ in range(_PASSES):  # many designs share the budget, and those with no rival yet look further
        width = max(_BUDGET // max(len(rows), 1), 0 if start else 2 * len(search.variables))
        if not len(near := moves[start : start + width]) or not len(rows):
            break
        found += [search.near(own, near) for own in np.array_split(rows, -(-len(rows) * len(near) // _BUDGET))]
        rows, start = np.setdiff1d(rows, np.concatenate([one.rows for one in found])), start + width
    rivals = Rivals(*map(np.concatenate, zip(*found, strict=True))).in_order()
    return rivals.at(rivals.are_close | (place_in_run(rivals.rows) == 0))


class _Search:
    def __init__(self, study: Study, points: Points) -> None:
        draft = self.draft = study.draft
        self.study, self.names = study, limit_names(study)
        self.points = {name: own for name, own in points.items() if name == CASE or name in draft.variables}
        self.variables = [one for one in draft.variables.values() if isinstance(one, Discrete) and one.size > 1]
        self.none = Rivals(np.empty(0, int), np.empty(0), *np.empty((2, 0, len(self.names))))
        each = self._reader(self.points)
        self.objectives = self._objectives(each)
        # A front is also gained on by a design beyond one of its ends. That of one order of places is not the whole.
        is_front = len(study.goals) > 1 and draft.cases == 1 and not study.orders
        self.ends = self.objectives.min(axis=0) if is_front else np.full(len(study.goals), -np.inf)
        self.rules = [(one, np.ones(count(self.points), bool)) for one in draft.requirements if not one.regime]
        self.rules += [(one, meets(each(one.key), one.sense, each(one.bound))) for one in draft.preferences]
        costly = draft.model.costly_among(check.key for check in draft.checks)
        self.quick, self.slow = ([one for one in draft.checks if (one.key in costly) == kind] for kind in (False, True))

    def _reader(self, points: Points) -> Callable[[str], np.ndarray]:
        value, size = self.draft.model.bind(points), count(points)
        return lambda key: np.broadcast_to(np.asarray(value(key), float), size)

    def _objectives(self, each: Callable[[str], np.ndarray]) -> np.ndarray:
        return np.column_stack([each(goal.key) * (-1 if goal.maximise else 1) for goal in self.study.goals])

    def gainful(self, rows: np.ndarray, moves: np.ndarray) -> np.ndarray:
        """For many designs: the moves that dominate some of a sample."""
        sample = rows[np.unique(np.linspace(0, len(rows) - 1, _SAMPLED).astype(int))]
        # A long front costs little for each design, where a sweep has searched for each.
        among = len(sample) if self.draft.cases > 1 else max(len(sample), len(rows) // 10)
        moves = moves[: max(_BUDGET // among, 2 * len(self.variables))]
        points, owners, tried = self._moved(sample, moves)
        return moves[np.unique(tried[self._gains(self._reader(points), owners, at_ends=False)])]

    def near(self, rows: np.ndarray, moves: np.ndarray) -> Rivals:
        """What is cheap to work out comes first, and thins the rest."""
        points, rows, _ = self._moved(rows, moves)
        for keeps in (self._gains, self._exists):
            kept = keeps(self._reader(points), rows) if len(rows) else slice(0)
            points, rows = take(points, kept), rows[kept]
        if not len(rows):
            return self.none
        # Until the end, `goals` holds each one's place among the points.
        rivals = Rivals(rows, np.arange(len(rows)), *np.zeros((2, len(rows), len(self.names))))
        each = self._reader(points)
        rivals = self._judged(rivals, self.quick, each).in_order()
        if self.slow:
            rivals = rivals.at(place_in_run(rivals.rows) < _MOST_COSTLY)
            self._judged(rivals, self.slow, self._reader(take(points, rivals.goals)))
        rivals = rivals._replace(goals=each(self.study.goals[0].key)[rivals.goals])
        return rivals.at(rivals.overuse.any(axis=1) & ~np.isnan(rivals.overuse).any(axis=1))

    def _moved(self, rows: np.ndarray, moves: np.ndarray) -> tuple[Points, np.ndarray, np.ndarray]:
        """The neighbours that are on offer, each with its row and its move."""
        moved, inside = {}, np.ones((len(rows), len(moves)), bool)
        for one, steps in zip(self.variables, moves.T, strict=True):
            index = self.points[one.name][rows, None] + steps
            moved[one.name] = index = index if one.ordered else index % one.size
            inside &= (index >= 0) & (index < one.size)
        rows, tried = rows[inside.nonzero()[0]], inside.nonzero()[1]
        points = {name: moved[name][inside] if name in moved else own[rows] for name, own in self.points.items()}
        return points, rows, tried

    def _gains(self, each: Callable[[str], np.ndarray], rows: np.ndarray, at_ends: bool = True) -> np.ndarray:
        theirs, own = self._objectives(each), self.objectives[rows]
        slack = _GAIN * np.abs(own)
        dominates = (theirs <= own + slack).all(axis=1) & (theirs < own - slack).any(axis=1)
        return dominates | ((theirs < self.ends - slack) & (own <= self.ends + slack) & at_ends).any(axis=1)

    def _exists(self, each: Callable[[str], np.ndarray], rows: np.ndarray) -> np.ndarray:
        """It must also be a trade item, where the chosen design is one."""
        exists = np.ones(len(rows), bool)
        for rule, applies in self.rules:
            exists &= meets(each(rule.key), rule.sense, each(rule.bound)) | ~applies[rows]
        return exists

    def _judged(self, rivals: Rivals, checks: Sequence[Check], each: Callable[[str], np.ndarray]) -> Rivals:
        """A limit that has no value leaves NaN, since no relaxing would meet it."""
        for check in checks:
            one, column = verdict_of(self.draft, check, each), self.names.index(check.name)
            overuse, needs = np.abs(one.use - 1), np.abs((one.values - one.bounds) / one.bounds)
            for table, own in ((rivals.overuse, np.maximum(overuse, _GAIN)), (rivals.needs, needs)):
                table[:, column] = np.maximum(table[:, column], np.where(one.met, 0, own))
        return rivals
