"""Settles a tie between bearings: a heavier one stands only where a limit or a goal needs it."""

from dataclasses import replace

import numpy as np

from shaftopt.graph import Model
from shaftopt.search.designs import evaluate
from shaftopt.search.problem import Discrete, Problem, Solution
from shaftopt.study.driveline.rolling import RANK


@np.errstate(all="ignore")
def with_lightest_bearings(model: Model, problem: Problem, solution: Solution) -> Solution:
    """Each design keeps its goals and its limits, so whatever was proved of it still holds."""
    ranks = [one for one in problem.variables if isinstance(one, Discrete) and model.nodes[one.name].quantity == RANK]
    if not ranks:
        return solution
    points, found = dict(solution.points), evaluate(problem, solution.points)
    for name in (one.name for one in ranks):
        for rank in range(int(points[name].max(initial=0))):
            trial = evaluate(problem, points | {name: np.minimum(points[name], rank)})
            serves = (trial.shortfall <= found.shortfall) & (trial.objectives <= found.objectives).all(axis=1)
            points[name] = np.where(serves, trial.points[name], points[name])
    return replace(solution, points=points)
