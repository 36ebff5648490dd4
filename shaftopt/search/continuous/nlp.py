"""A problem as the nonlinear programme that SLSQP needs: smooth, with variables, goal and limits all of order one."""

from collections.abc import Callable, Mapping

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.continuous.axis import Axis
from shaftopt.search.problem import Array, Limit, Objective, Options, Problem, Rows, Values

_STEP = 1e-6  # of the central differences; near the cube root of the machine's precision, where their error is least
_VOID = 1e3  # stands for NaN, so that a line search backs away from it
_MOST_PIECES = 64


def row_sums(values: Values, rows: Rows) -> list[Array]:
    return [sum(coefficient * values(key) for coefficient, key in row) for row in rows]


def pieces_of(values: Values, item: Objective | Limit, negative: bool) -> list[Array]:
    """The smooth values whose largest is the item's, or its negative's."""
    if item.rows and 1 < len(item.rows) <= _MOST_PIECES:
        return row_sums(values, item.rows)
    value = values(item.key)
    return [-value if negative else value]


class Programme:
    """The goal's pieces, then the limits' pieces, as functions of the coordinates, for one row of fixed choices.

    A limit's piece is met at or below zero. Each is a log ratio if the sample given on construction never changes
    sign, and otherwise a difference over a typical size.
    """

    def __init__(
        self, problem: Problem, axes: list[Axis], row: Mapping[str, Array], sample: np.ndarray, options: Options
    ) -> None:
        self.problem, self.axes, self.row, self.options = problem, axes, row, options
        names = {axis.name for axis in axes}
        self.limits = [limit for limit in problem.limits if scoring.limit_depends(problem, limit) & names]
        self.pins: Mapping[str, Array] = {}
        self.settled: set[tuple[int, ...]] = set()  # the regimes whose optimum has been sought
        self.start = np.array([axis.start for axis in axes])
        self.end = np.array([axis.end for axis in axes])
        self.centre = np.array([axis.centre for axis in axes])
        self._remembered: tuple[bytes, np.ndarray, np.ndarray] | None = None

        value, bound, owners = self._raw(sample)
        self.is_goal = np.array([owner is None for owner in owners])
        self.is_equality = np.array([owner is not None and owner.sense == "equal" for owner in owners])
        self.is_hard = np.array([owner is not None and owner.hard for owner in owners])
        self._choose_scales(value, bound, sample)
        self.sampled = self._scale(value, bound)

    def pin(self, regimes: Mapping[str, Array]) -> None:
        self.pins, self._remembered = regimes, None

    def pin_at(self, at: np.ndarray) -> np.ndarray:
        """Pins the regimes that hold at a point, so that no difference spans a jump, and gives their indices."""
        values = self.problem.bind(self.point(at[None]))
        natural = {regime.name: np.intp(np.ravel(values(regime.name))[0]) for regime in self.problem.regimes}
        self.pin(natural)
        return np.array(list(natural.values()))

    def point(self, coordinates: np.ndarray) -> dict[str, Array]:
        """Of one set of coordinates, or of one in each row."""
        return {**self.row, **{axis.name: axis.value(coordinates[..., i]) for i, axis in enumerate(self.axes)}}

    def _raw(self, coordinates: np.ndarray) -> tuple[np.ndarray, np.ndarray, list[Limit | None]]:
        moving = {axis.name: axis.unclipped(coordinates[:, i]) for i, axis in enumerate(self.axes)}
        values = self.problem.bind({**self.row, **self.pins, **moving})
        goal = self.problem.goals[0]
        pairs: list[tuple[Array, Array, Limit | None]] = [
            (p, 0.0, None) for p in pieces_of(values, goal, goal.maximise)
        ]
        for limit in self.limits:
            negative, bound = limit.sense == "min", values(limit.bound)
            pieces = [values(limit.key)] if limit.sense == "equal" else pieces_of(values, limit, negative)
            pairs += [(piece, -bound if negative else bound, limit) for piece in pieces]
        table = np.empty((2, len(pairs), len(coordinates)))
        for index, (value, bound, _) in enumerate(pairs):
            table[0, index], table[1, index] = value, bound
        return table[0], table[1], [owner for _, _, owner in pairs]

    def _choose_scales(self, value: np.ndarray, bound: np.ndarray, sample: np.ndarray) -> None:
        goal = self.is_goal
        positive = ~((value <= 0) | (bound < 0) | (bound == 0) & ~goal[:, None]).any(axis=1)
        negative = ~((value >= 0) | (bound > 0) | (bound == 0) & ~goal[:, None]).any(axis=1)
        positive[goal], negative[goal] = positive[goal].all(), negative[goal].all()
        self._sign = np.where(positive, 1.0, np.where(negative, -1.0, 0.0))[:, None]
        near = np.argsort(np.abs(sample - self.centre).sum(axis=1))[: max(len(sample) // 8, 1)]
        self._unit = np.ones((len(value), 1))
        for index in np.flatnonzero(self._sign == 0):
            own = value[goal] if goal[index] else value[index]
            self._unit[index] = _typical(bound[index, near]) or _typical(own[..., near]) / 10 or 1.0

    def _scale(self, value: np.ndarray, bound: np.ndarray) -> np.ndarray:
        ratio = value / np.where(self.is_goal[:, None], self._sign, bound)
        scaled = np.where(self._sign == 0, np.arcsinh((value - bound) / self._unit), self._sign * np.log(ratio))
        unlimited = ((bound == np.inf) & ~np.isnan(value)) | (value == -np.inf)
        return np.clip(np.where(unlimited, -1.0, scaled), -_VOID, _VOID)

    def evaluate(self, coordinates: np.ndarray) -> np.ndarray:
        """Pieces × points, with NaN where a design cannot exist."""
        return self._scale(*self._raw(coordinates)[:2])

    def linearise(self, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The pieces and their gradients, from one evaluation."""
        if self._remembered is None or self._remembered[0] != at.tobytes():
            self._remembered = at.tobytes(), *differentiate(self.evaluate, at)
        return self._remembered[1:]

    def violation(self, pieces: np.ndarray) -> Array:
        """The worst limit's excess, or zero."""
        limits = np.concatenate([pieces[~self.is_goal], -pieces[self.is_equality]])
        return np.fmin(limits, _VOID).max(axis=0, initial=0)


def differentiate(evaluate: Callable[[np.ndarray], np.ndarray], at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Values and central differences; one-sided where the other side is NaN."""
    size, steps = len(at), _STEP * np.eye(len(at))
    table = evaluate(np.concatenate([at[None], at + steps, at - steps]))
    here = table[:, :1]
    ahead, behind = (table[:, 1 : size + 1] - here) / _STEP, (here - table[:, size + 1 :]) / _STEP
    slope = np.where(np.isnan(ahead), behind, np.where(np.isnan(behind), ahead, (ahead + behind) / 2))
    slope[np.isnan(slope)] = 0
    return np.fmin(here[:, 0], _VOID), slope


def _typical(values: np.ndarray) -> float:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.median(sizes)) if sizes.size else 0.0
