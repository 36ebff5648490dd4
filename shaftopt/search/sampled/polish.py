"""Solves the continuous part of sampled designs properly, for the leading choices and for their neighbours."""

import itertools
from collections.abc import Iterator

import numpy as np

from shaftopt.search.continuous.epsilon_constraint import trace
from shaftopt.search.continuous.rows import RowSolver, refuse_unbounded
from shaftopt.search.designs import Designs, Points, best, count, distinct, evaluate, join, take
from shaftopt.search.problem import Discrete, Problem
from shaftopt.search.task import Task, discrete

_ROUNDS = 200
_CHOICES_SOLVED = 12  # in each round, where solving a continuous part is dear


def improve(task: Task, points: Points) -> Iterator[Points]:
    """Yields ever better answers for one case: the leading choices, then the winners' neighbours, until none is new."""
    designs = evaluate(task.problem, points)
    problem, solver = task.problem, RowSolver(task, starts=2)
    names = [variable.name for variable in discrete(problem)]
    solved: set[tuple[int, ...]] = set()
    kept, queue = best(problem, designs), _leading(problem, designs, len(designs))
    for _ in range(_ROUNDS if solver.vectorised else 10):
        queue = _distinct(queue, names)
        queue = take(queue, np.array([key not in solved for key in _keys(queue, names)]))
        queue = take(queue, slice(solver.batch if solver.vectorised else _CHOICES_SOLVED))
        if not count(queue):
            break
        solved.update(_keys(queue, names))
        stages = solver.stages(problem, queue) if len(problem.goals) == 1 else trace(problem, queue, solver)
        batches = []
        for batch, _ in stages:
            batches.append({name: batch[name] for name in queue})
            if task.options.is_late:
                break
        found = join([*batches, kept.points])
        if len(problem.goals) == 1:
            ranked = best(problem, evaluate(problem, found), count(found)).points
            found = _distinct(ranked, names)
        kept = best(problem, evaluate(problem, found), task.keep)
        yield kept.points
        winners = _distinct(kept.points, names)
        around = [_neighbours(problem, take(winners, [index]), solver.vectorised) for index in range(count(winners))]
        queue = join(around[:_CHOICES_SOLVED])
    if len(problem.goals) == 1:
        refuse_unbounded(problem, kept[:1])


def _leading(problem: Problem, designs: Designs, wanted: int) -> Points:
    """The best designs, then the rest by their shortfall and first goal."""
    order = np.lexsort((designs.objectives[:, 0], designs.shortfall))
    return take(join([best(problem, designs).points, take(designs.points, order)]), slice(wanted))


def _keys(points: Points, names: list[str]) -> list[tuple[int, ...]]:
    return list(zip(*(points[name].tolist() for name in names), strict=True)) if names else [()] * count(points)


def _distinct(points: Points, names: list[str]) -> Points:
    """The first design of each choice, in order."""
    if not names:
        return take(points, slice(1))
    return take(points, distinct({name: points[name] for name in names}))


def _nearby(variable: Discrete, index: int, reach: int) -> np.ndarray:
    """The nearest options first, then a spread of the rest."""
    near = np.arange(max(index - reach, 0), min(index + reach + 1, variable.size))
    options = np.union1d(near, np.linspace(0, variable.size - 1, reach).astype(np.intp))
    return options[np.argsort(np.abs(options - index), kind="stable")]


def _neighbours(problem: Problem, design: Points, pairs: bool) -> Points:
    """Changes in one variable, and in two together, which lets a design slide along a limit."""
    variables = discrete(problem)
    moves = [{variable.name: _nearby(variable, design[variable.name][0], 64)} for variable in variables]
    if pairs and len(variables) > 1:
        reach = max(int(np.sqrt(4000 / len(variables) ** 2)), 1)
        for pair in itertools.combinations(variables, 2):
            grids = np.meshgrid(*(_nearby(variable, design[variable.name][0], reach) for variable in pair))
            moves.append({variable.name: grid.ravel() for variable, grid in zip(pair, grids, strict=True)})
    lengths = [len(next(iter(move.values()))) for move in moves]
    result = {name: np.repeat(column, sum(lengths) + 1) for name, column in design.items()}
    for move, stop, length in zip(moves, np.cumsum(lengths), lengths, strict=True):
        for name, options in move.items():
            result[name][stop - length : stop] = options
    if pairs:
        return result
    distance = sum(np.abs(result[v.name] - design[v.name]) if v.ordered else 1 for v in variables)
    return take(result, np.argsort(distance + np.zeros(count(result)), kind="stable"))
