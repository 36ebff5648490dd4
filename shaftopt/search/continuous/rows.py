"""Optimises the continuous variables for each row of fixed choices, by the method that suits their number."""

from collections.abc import Iterator

import numpy as np

from shaftopt.search.continuous import line
from shaftopt.search.continuous.axis import Axis
from shaftopt.search.designs import Designs, Points, count, evaluate, join, take
from shaftopt.search.problem import CASE, Problem, Unbounded
from shaftopt.search.task import Task, continuous

CONVERGED = ":converged"  # a column of the points: whether the design passed the test of a local optimum


class RowSolver:
    def __init__(self, task: Task, starts: int) -> None:
        self.options, self.starts = task.options, starts
        self.hurried = False  # the time limit cut a row's descents short
        self.axes = [Axis.of(variable) for variable in continuous(task.problem)]
        self.vectorised = len(self.axes) == 1 and task.options.method != "scipy"
        self.batch = line.ROWS_AT_ONCE if self.vectorised else 1

    def __call__(self, problem: Problem, rows: Points) -> Points:
        """The rows with their variables added. Values that they already hold for those are taken as hints."""
        return join([points for points, _ in self.stages(problem, rows)])

    def stages(self, problem: Problem, rows: Points) -> Iterator[tuple[Points, float]]:
        """The same, a batch at a time, with the fraction done."""
        for start in range(0, count(rows), self.batch):
            stop = min(start + self.batch, count(rows))
            yield self._solve(problem, take(rows, slice(start, stop))), stop / count(rows)

    def _solve(self, problem: Problem, rows: Points) -> Points:
        names = [axis.name for axis in self.axes]
        fixed = {name: column for name, column in rows.items() if name not in (*names, CONVERGED)}
        if self.vectorised:
            value = line.optimise(problem, self.axes[0], fixed)
            return {**fixed, names[0]: value, CONVERGED: np.ones(len(value), dtype=bool)}
        from shaftopt.search.continuous import multistart  # keeps SciPy off the path of a plain sizing

        hint = np.array([axis.coordinate(rows[axis.name][0]) for axis in self.axes]) if names[0] in rows else None
        starts = self.starts if hint is None else min(self.starts // 2, 2)
        found = multistart.optimise(problem, self.axes, take(fixed, 0), self.options, starts, hint)
        self.hurried = self.options.is_late
        values = {axis.name: axis.value(found.at[index : index + 1]) for index, axis in enumerate(self.axes)}
        return {**fixed, **values, CONVERGED: np.array([found.converged])}


def refuse_unbounded(problem: Problem, designs: Designs) -> None:
    """Raises if a design that fits lies at an end that only the search set, or would gain by moving there."""
    designs = designs[designs.fits]
    moves_goal = problem.depends(problem.goals[0].key)
    axes = [Axis.of(variable) for variable in continuous(problem) if variable.name in moves_goal]
    ends = [(axis, value, grows) for axis in axes for value, grows in axis.open_ends]
    if not ends or not len(designs):
        return
    moved = [{**designs.points, axis.name: np.full(len(designs), value)} for axis, value, _ in ends]
    there = evaluate(problem, join(moved))
    goal = np.tile(designs.objectives[:, 0], len(ends))
    gains = (there.fits & (there.objectives[:, 0] < goal - 1e-13 * np.abs(goal))).reshape(len(ends), -1)
    for (axis, value, grows), gained in zip(ends, gains, strict=True):
        runs_off = gained | (np.abs(axis.coordinate(designs.points[axis.name]) - axis.coordinate(value)) < 1)
        if runs_off.any():
            raise Unbounded(axis.name, grows, tuple(designs.points[CASE][runs_off].tolist()))
