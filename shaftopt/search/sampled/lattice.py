"""One case's designs as rows of whole numbers, each evaluated once. A continuous variable becomes a fine grid."""

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.continuous.axis import Axis
from shaftopt.search.continuous.nlp import pieces_of
from shaftopt.search.designs import Points, best, evaluate
from shaftopt.search.pareto import TIE, nondominated
from shaftopt.search.problem import CASE, Array, Continuous, Discrete, Limit, Problem, Values
from shaftopt.search.task import continuous

LIMIT = -1  # the owner of a piece that belongs to no goal
FAR = 100.0  # the most excess that is told apart, and that of a limit with no value
_GRID = 2**13
_SAMPLED_REACH = 1e6


def sampled_range(variable: Continuous) -> Continuous:
    """With both ends, where the study leaves one out."""
    axis = Axis.of(variable)
    centre = float(axis.value(axis.centre))
    low = max(axis.low, centre / _SAMPLED_REACH) if variable.low is None else axis.low
    high = min(axis.high, centre * _SAMPLED_REACH) if variable.high is None else axis.high
    return Continuous(variable.name, low, high)


class Lattice:
    """A goal is the largest of its `pieces`. A limit's pieces are shares of its bound, and are met at or below zero."""

    def __init__(self, problem: Problem, case: int) -> None:
        self.problem, self.case = problem, case
        self.axes = {one.name: Axis.of(sampled_range(one)) for one in continuous(problem)}
        self.sizes = np.array([one.size if isinstance(one, Discrete) else _GRID for one in problem.variables])
        self.ordered = np.array([not isinstance(one, Discrete) or one.ordered for one in problem.variables])
        self.known: dict[bytes, int] = {}
        self.designs = np.empty((0, len(self.sizes)), np.int32)
        self.objectives, self.shortfall = np.empty((0, len(problem.goals))), np.empty(0)
        self.pieces, self.owner = np.empty((0, 0)), np.empty(0, int)
        self.leaders = np.empty(0, np.intp)  # the rows of the Pareto set, or of the best or closest design

    def __len__(self) -> int:
        return len(self.known)

    @property
    def least(self) -> float:
        """The first objective of the best design that fits."""
        return float(self.objectives[self.leaders[self.shortfall[self.leaders] == 0], 0].min(initial=np.inf))

    def points(self, designs: np.ndarray) -> Points:
        points = {CASE: np.full(len(designs), self.case)}
        for variable, column in zip(self.problem.variables, designs.T.astype(np.intp), strict=True):
            points[variable.name] = column
        for name, axis in self.axes.items():
            points[name] = axis.value(np.interp(points[name], (0, _GRID - 1), (axis.start, axis.end)))
        return points

    def nearest(self, points: Points) -> np.ndarray:
        columns = []
        for variable in self.problem.variables:
            column = points[variable.name]
            if axis := self.axes.get(variable.name):
                column = np.rint(
                    (_GRID - 1) * np.clip((axis.coordinate(column) - axis.start) / (axis.end - axis.start), 0, 1)
                )
            columns.append(column)
        return np.column_stack(columns).astype(np.int32)

    def rows(self, designs: np.ndarray) -> np.ndarray:
        """Where each design is kept. Those that are new are evaluated together."""
        keys = self._keys(designs)
        if fresh := {key: index for index, key in enumerate(keys) if key not in self.known}:
            first = len(self)
            self._store(designs[list(fresh.values())])
            self.known.update(zip(fresh, range(first, first + len(fresh)), strict=True))
            self.leaders = self._leading(np.append(self.leaders, np.arange(first, len(self))))
        return np.array([self.known[key] for key in keys], np.intp)

    def best(self, keep: int) -> Points:
        if not len(rows := self.leaders):
            return {}
        if len(self.problem.goals) == 1 and not self.shortfall[rows[0]]:
            rows = np.flatnonzero(self.shortfall[: len(self)] == 0)
            last = np.sort(self.objectives[rows, 0])[:keep][-1]
            rows = rows[self.objectives[rows, 0] <= last * (1 + TIE * np.sign(last))][: keep + 1000]
        if len(rows) == 1 or len(self.problem.goals) > 1:
            return self.points(self.designs[rows])
        rows = np.union1d(rows, self.leaders)
        return best(self.problem, evaluate(self.problem, self.points(self.designs[rows])), keep).points

    def _keys(self, designs: np.ndarray) -> list[bytes]:
        keys: list[bytes] = np.ascontiguousarray(designs, np.int32).view(f"V{4 * len(self.sizes)}").ravel().tolist()
        return keys

    def _leading(self, rows: np.ndarray) -> np.ndarray:
        if len(fitting := rows[self.shortfall[rows] == 0]):
            return fitting[nondominated(self.objectives[fitting])]
        return rows[np.lexsort((self.objectives[rows, 0], self.shortfall[rows]))[:1]]

    def _store(self, designs: np.ndarray) -> None:
        problem, points = self.problem, self.points(designs)
        judged = evaluate(problem, points, values := problem.bind(points))
        owned = [(at, one) for at, goal in enumerate(problem.goals) for one in pieces_of(values, goal, goal.maximise)]
        owned += [(LIMIT, one) for limit in problem.limits for one in _excesses(values, limit)]
        pieces = np.empty((len(designs), len(owned)))
        for column, (_, piece) in enumerate(owned):
            pieces[:, column] = piece
        self.owner = np.array([owner for owner, _ in owned])
        first, last = len(self), len(self) + len(designs)
        fresh = {"designs": designs, "objectives": judged.objectives, "shortfall": judged.shortfall, "pieces": pieces}
        for name, added in fresh.items():
            if len(held := getattr(self, name)) < last:
                grown = np.empty((2 * last, *added.shape[1:]), held.dtype)
                grown[:first] = held[:first] if first else 0
                setattr(self, name, held := grown)
            held[first:last] = added


def _excesses(values: Values, limit: Limit) -> list[Array]:
    """In the form that is nearest to a sum over the variables: a minimum is held through its reciprocal."""
    bound, is_min = np.asarray(values(limit.bound), float), limit.sense == "min"
    if limit.sense == "equal":
        sides = [(values(limit.key), bound), (-1.0 * values(limit.key), -bound)]
    else:
        sides = [(piece, -bound if is_min else bound) for piece in pieces_of(values, limit, is_min)]
    shares = [(piece - cap) / np.where(cap == 0, 1, np.abs(cap)) for piece, cap in sides]
    if is_min and not limit.rows:
        shares = [np.where(bound > 0, bound / np.maximum(values(limit.key), 0) - 1, shares[0])]
    held = scoring.holds(values, limit)
    return [np.clip(np.where(np.isfinite(share), share, np.where(held, -1, FAR)), -FAR, FAR) for share in shares]
