"""Local improvement of sampled designs: steps to better neighbours, and the continuous part solved properly."""

import itertools
from collections.abc import Iterator

import numpy as np

from shaftopt.search.continuous.axis import Axis
from shaftopt.search.continuous.epsilon_constraint import trace
from shaftopt.search.continuous.rows import RowSolver, refuse_unbounded
from shaftopt.search.designs import Designs, Points, best, count, distinct, evaluate, join, take
from shaftopt.search.problem import CASE, Discrete, Problem
from shaftopt.search.task import Task, continuous, discrete

_ROUNDS = 200
_EVALUATIONS = 4_000_000  # of neighbours, in all
_EVALUATIONS_A_ROUND = 200_000
_CHOICES_SOLVED = 12  # in each round, where solving a continuous part is dear


def improve(task: Task, points: Points) -> Iterator[Points]:
    """Yields ever better answers for one case, the first of them from the points as given."""
    problem = task.problem
    designs = evaluate(problem, points)
    yield best(problem, designs, task.keep).points
    if continuous(problem):
        yield from _solve_continuous(task, designs)
    else:
        yield from _step_discrete(task, designs)


def in_haste(task: Task, points: Points) -> Points:
    """The best of some designs whose values all rise together."""
    shares = np.linspace(0, 1, 64)
    levels = {one.name: np.rint(shares * (one.size - 1)).astype(np.intp) for one in discrete(task.problem)}
    for axis in map(Axis.of, continuous(task.problem)):
        levels[axis.name] = axis.value(np.clip(axis.centre + 6 * (shares - 0.5), axis.start, axis.end))
    return {CASE: np.full(len(shares), task.cases[0]), **levels}


def _step_discrete(task: Task, designs: Designs) -> Iterator[Points]:
    problem, spent = task.problem, 0
    names = [variable.name for variable in problem.variables]
    visited: set[tuple[int, ...]] = set()
    leading = _leading(problem, designs, _CHOICES_SOLVED) if len(problem.goals) == 1 else best(problem, designs).points
    pairs = len(problem.goals) == 1 or len(names) <= 4  # a long front spends its evaluations better on single moves
    for _ in range(_ROUNDS):
        batches, size = [], 0
        for index, design in enumerate(_keys(leading, names)):
            if design not in visited and size < _EVALUATIONS_A_ROUND:
                visited.add(design)
                batches.append(_neighbours(problem, take(leading, [index]), pairs))
                size += count(batches[-1])
        spent += size
        if not batches or spent > _EVALUATIONS:
            return
        designs = best(problem, evaluate(problem, _distinct(join([leading, *batches]), names)), task.keep)
        leading = designs.points
        yield leading


def _solve_continuous(task: Task, designs: Designs) -> Iterator[Points]:
    """Solves the leading choices, then the neighbours of the winners, until none is new."""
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
        found = join([*({name: points[name] for name in queue} for points, _ in stages), kept.points])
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
