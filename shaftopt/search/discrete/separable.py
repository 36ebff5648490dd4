"""Finds out whether a discrete problem falls into independent groups once its shared variables are chosen.

This is cutset conditioning: the groups are the connected components of the graph in which limits link variables.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.cuts import touched
from shaftopt.search.designs import Points, combinations, count, take
from shaftopt.search.discrete.sums import Sums
from shaftopt.search.problem import CASE, Limit, Objective, Problem, Rows
from shaftopt.search.task import discrete, every_option

MOST_OPTIONS = 2**21  # in one group
FEW_CONDITIONS = 4096  # combinations of the shared variables that can each be tabulated
MOST_CONDITIONS = 2**22  # where they are bounded on arrays first
_MOST_BOUNDED = 10**9  # options of all the groups, in all those conditions


@dataclass(frozen=True)
class Decomposition:
    shared: tuple[str, ...]
    groups: tuple[tuple[str, ...], ...]
    goals: tuple[Rows, ...]
    local: tuple[tuple[Limit, ...], ...]  # the limits on each group alone
    coupling: tuple[tuple[Limit, Rows], ...]
    conditions: int
    cost: int  # designs to evaluate, for each case
    _sums: list[Sums] = field(default_factory=list, init=False, repr=False, compare=False)

    def sums(self, problem: Problem) -> Sums:
        if not self._sums:
            self._sums.append(Sums.of(problem, self.groups, self.goals, [rows for _, rows in self.coupling]))
        return self._sums[0]

    def choices(self, problem: Problem, case: int) -> list[Points]:
        """Every condition: one choice of the shared variables, in this case."""
        every = every_option(problem)
        table = combinations({CASE: np.array([case]), **{name: every[name] for name in self.shared}})
        return [take(table, index) for index in range(count(table))]


def analyse(problem: Problem) -> Decomposition | None:
    """The cheapest split; None if there is none."""
    if not (found := cutset(problem, *_links(problem), MOST_OPTIONS, MOST_CONDITIONS)):
        return None
    goals = tuple(map(rows_of, problem.goals))
    cost, conditions, chosen, groups = found
    local: list[list[Limit]] = [[] for _ in groups]
    coupling = []
    for limit in problem.limits:
        own = touched(groups, scoring.limit_depends(problem, limit))
        if len(own) > 1 and limit.rows:
            coupling.append((limit, limit.rows))
        else:
            local[own[0] if own else 0].append(limit)
    return Decomposition(chosen, groups, goals, tuple(map(tuple, local)), tuple(coupling), conditions, cost)


def cutset(
    problem: Problem,
    links: set[frozenset[str]],
    forced: frozenset[str],
    most_options: int,
    most_conditions: int = FEW_CONDITIONS,
) -> tuple[int, int, tuple[str, ...], tuple[tuple[str, ...], ...]] | None:
    """The least cost, with its conditions, shared variables and groups."""
    splits = []
    for conditions, shared, groups, options in _splits(problem, links, forced):
        if conditions > most_conditions:
            break
        affordable = conditions <= FEW_CONDITIONS or conditions * sum(options) <= _MOST_BOUNDED
        if len(groups) > 1 and max(options) <= most_options and affordable:
            # A table costs about as much in calls as some thousands of designs do in arithmetic.
            cost = conditions * sum(options) + min(conditions, FEW_CONDITIONS) * 2000 * len(groups)
            splits.append((cost, conditions, shared, groups))
    return min(splits, default=None)


def _splits(
    problem: Problem, links: set[frozenset[str]], forced: frozenset[str]
) -> Iterator[tuple[int, tuple[str, ...], tuple[tuple[str, ...], ...], list[int]]]:
    """Shares the most widely used variables in turn. Gives the conditions, the shared, the groups and their options."""
    sizes = {variable.name: variable.size for variable in discrete(problem)}
    shared = [name for name in sizes if name in forced or sizes[name] == 1]
    while True:
        groups = _components([name for name in sizes if name not in shared], links)
        options = [math.prod(sizes[name] for name in group) for group in groups]
        yield math.prod(sizes[name] for name in shared), tuple(shared), groups, options
        if not (joined := [name for group in groups if len(group) > 1 for name in group]):
            return
        shared.append(max(joined, key=lambda name: (len(_neighbours(name, links)), -sizes[name])))


def _links(problem: Problem) -> tuple[set[frozenset[str]], frozenset[str]]:
    """The variables that must be grouped or shared, and those that must be shared."""
    keys = {key for goal in problem.goals for key in _keys(rows_of(goal))}
    links: set[frozenset[str]] = set()
    forced: frozenset[str] = frozenset()
    for limit in problem.limits:
        if limit.rows and limit.sense != "equal":
            keys.update(_keys(limit.rows))
            forced |= problem.depends(limit.bound) - {CASE}
        else:
            links.add(scoring.limit_depends(problem, limit) - {CASE})
    return links | {problem.depends(key) - {CASE} for key in keys}, forced


def rows_of(goal: Objective) -> Rows:
    return goal.rows or (((-1.0 if goal.maximise else 1.0, goal.key),),)


def _keys(rows: Rows) -> Iterable[str]:
    return (key for row in rows for _, key in row)


def _neighbours(name: str, links: set[frozenset[str]]) -> frozenset[str]:
    return frozenset([name]).union(*(link for link in links if name in link))


def _components(names: list[str], links: set[frozenset[str]]) -> tuple[tuple[str, ...], ...]:
    group = {name: frozenset([name]) for name in names}
    for link in links:
        merged = frozenset().union(*(group[name] for name in link if name in group))
        group.update(dict.fromkeys(merged, merged))
    return tuple(dict.fromkeys(tuple(name for name in names if name in group[first]) for first in names))
