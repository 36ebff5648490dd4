"""Batches of evaluated designs, and the choice of the best among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.pareto import TIE, nondominated, rank
from shaftopt.search.problem import CASE, Array, Problem, Values

Points: TypeAlias = dict[str, np.ndarray]  # one entry for each design, under every name


def count(points: Points) -> int:
    return len(points[CASE])


def take(points: Points, index: Array) -> Points:
    return {name: column[index] for name, column in points.items()}


def join(batches: Sequence[Points]) -> Points:
    return {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}


def variables_of(problem: Problem, points: Points) -> Points:
    """Without any further names, such as a looser problem's."""
    return {name: points[name] for name in (CASE, *(variable.name for variable in problem.variables))}


def distinct(points: Points) -> np.ndarray:
    """The index of each design's first appearance."""
    table = np.column_stack(list(points.values()))
    return np.sort(np.unique(table.view(f"V{table.itemsize * len(points)}"), return_index=True)[1])


def combinations(options: Points) -> Points:
    """Every combination of the options, the last name turning fastest."""
    grids = np.meshgrid(*options.values(), indexing="ij")
    return {name: grid.ravel() for name, grid in zip(options, grids, strict=True)}


@dataclass(frozen=True)
class Designs:
    points: Points
    objectives: np.ndarray  # designs × goals, each to be minimised
    shortfall: np.ndarray  # zero where the design meets every limit

    def __len__(self) -> int:
        return len(self.shortfall)

    def __getitem__(self, index: Array) -> "Designs":
        return Designs(take(self.points, index), self.objectives[index], self.shortfall[index])

    @property
    def fits(self) -> np.ndarray:
        return self.shortfall == 0


def evaluate(problem: Problem, points: Points, values: Values | None = None) -> Designs:
    """Evaluates the designs in their natural regimes, as the caller's final check will."""
    values = values or problem.bind(points)
    objectives = np.empty((count(points), len(problem.goals)))
    for column, goal in enumerate(problem.goals):
        objectives[:, column] = scoring.objective(values, goal)
    return Designs(points, objectives, np.broadcast_to(scoring.shortfall(problem, values), count(points)))


def least_objective(designs: Designs) -> float:
    """The first, among the designs that fit; infinite if none does."""
    return float(designs.objectives[designs.fits, 0].min(initial=np.inf))


def best(problem: Problem, designs: Designs, keep: int = 1, tie: float = TIE) -> Designs:
    """For each case in order: its Pareto set, or its `keep` best for one goal, or its closest design if none fits."""
    case = designs.points[CASE]
    if np.all(case[1:] > case[:-1]):
        return designs
    solved = np.isin(case, case[designs.fits])
    closest = np.flatnonzero(~solved)
    closest = closest[np.lexsort((designs.objectives[closest, 0], designs.shortfall[closest], case[closest]))]
    closest = closest[place_in_run(case[closest]) == 0]
    fitting = np.flatnonzero(designs.fits)
    if len(problem.goals) == 1:
        winners = fitting[_leaders(problem, designs[fitting], keep, tie)]
    else:
        winners = fitting[fronts(case[fitting], designs.objectives[fitting], tie)]
    chosen = np.concatenate([winners, closest])
    return designs[chosen[np.argsort(case[chosen], kind="stable")]]


def best_of(problem: Problem, batches: Sequence[Points], keep: int = 1) -> Points:
    """The same among several batches, which may be empty, repeat designs or hold further names."""
    points = join([variables_of(problem, batch) for batch in batches if batch])
    return best(problem, evaluate(problem, take(points, distinct(points))), keep).points


def _leaders(problem: Problem, designs: Designs, keep: int, tie: float) -> np.ndarray:
    case, places = designs.points[CASE], rank(designs.objectives[:, 0], tie)
    order = np.lexsort((places, case))
    if np.any((np.diff(places[order]) == 0) & (np.diff(case[order]) == 0)):
        tightness = np.broadcast_to(scoring.tightness(problem, problem.bind(designs.points)), len(designs))
        choices = [designs.points[variable.name] for variable in reversed(problem.variables)]
        order = np.lexsort((*choices, tightness, places, case))
    return order[place_in_run(case[order]) < keep]


def fronts(case: np.ndarray, objectives: np.ndarray, tie: float = TIE) -> np.ndarray:
    """Indices of each case's Pareto set, in order of case."""
    order = np.argsort(case, kind="stable")
    groups = np.split(order, 1 + np.flatnonzero(np.diff(case[order])))
    return np.concatenate([group[nondominated(objectives[group], tie)] for group in groups])


def place_in_run(labels: np.ndarray) -> np.ndarray:
    """Each entry's position among its equals, in sorted labels."""
    return np.arange(len(labels)) - np.searchsorted(labels, labels)
