"""Local searches on a lattice. Each asks for designs and is sent their rows, so that many share one evaluation."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from shaftopt.search.pareto import nondominated
from shaftopt.search.sampled.approximation import Approximation, merit, rounded_optima
from shaftopt.search.sampled.lattice import FAR, LIMIT, Lattice

Steps: TypeAlias = Generator[np.ndarray, np.ndarray, int]  # ends with the row that it reached

_PENALTY, _STRICT = 4.0, 100.0  # on the excess of a limit, against a share of the goal
_MOST_STEPS = 40
_TRIED, _TRIED_LAST = 6, 150  # designs of each approximation, in a descent and in a polish
_UNORDERED = 12  # options tried in each step, of a variable that has no order
_LONG, _DRAWN = 128, 12  # options of a long list, and the further moves that are drawn in it
_WIDE = 48  # options near, and as many far, that a polish tries for each variable


@dataclass(frozen=True)
class Aim:
    """One goal, under a cap on each of the others."""

    goal: int
    caps: np.ndarray

    def pieces(self, lattice: Lattice, rows: np.ndarray, around: int) -> np.ndarray:
        table, owner = lattice.pieces[rows], lattice.owner
        unit = abs(lattice.objectives[around, self.goal])
        own = table[:, owner == self.goal] / (unit if 0 < unit < np.inf else 1)
        capped = (owner != LIMIT) & np.isfinite(caps := self.caps[owner])
        others = (table[:, capped] - caps[capped]) / np.where(caps[capped] == 0, 1, np.abs(caps[capped]))
        return np.clip(np.fmin(np.hstack([own, others, table[:, owner == LIMIT]]), FAR), -FAR, FAR)

    def count(self, lattice: Lattice) -> int:
        return int(np.sum(lattice.owner == self.goal))


def descend(
    lattice: Lattice, aim: Aim, start: np.ndarray, reach: float, strict: bool, random: np.random.Generator
) -> Steps:
    """Sequential approximation, in strides that shrink from `reach`, a share of each range, to one option.

    Unless it is `strict` it may cut through designs that do not fit, which is quicker but can leave it among them.
    """
    row, penalty = int((yield start[None])[0]), _STRICT if strict else _PENALTY
    seen, finest = {row}, 1.5 / lattice.sizes[lattice.ordered].max(initial=1)
    for _ in range(_MOST_STEPS):
        offsets = _offsets(lattice, reach if reach > finest else 0, random)
        model, singles = yield from _approximate(lattice, aim, row, offsets, _UNORDERED, random)
        if not len(singles):
            break
        designs, _ = rounded_optima(model, penalty)
        rows = np.concatenate([[row], singles, (yield designs[: _TRIED * (1 if reach > finest else 2)])])
        merits = merit(aim.pieces(lattice, rows, row), model.goals, penalty)
        winner = int(rows[merits.argmin()])
        gain = 0 if winner in seen else merits[0] - merits.min()
        seen.add(row := winner)
        if reach > finest:
            reach /= 1 if gain > reach else 2
        elif not gain:
            if penalty == _STRICT or not lattice.shortfall[row]:
                break
            penalty, seen = _STRICT, {row}
    return row


def polish(lattice: Lattice, aim: Aim, row: int, random: np.random.Generator) -> Steps:
    """Moves of one variable to near and far options, of two by one or two steps, and of many where that should pay."""
    near = np.arange(1, _WIDE // 2 + 1)
    for _ in range(_MOST_STEPS):
        far = random.integers(lattice.sizes[:, None], size=(len(lattice.sizes), _WIDE)) - lattice.designs[row, :, None]
        far *= lattice.sizes[:, None] > _WIDE
        offsets = np.hstack([np.tile(np.append(-near, near), (len(far), 1)), far])
        wide, singles = yield from _approximate(lattice, aim, row, offsets, 4 * _WIDE, random)
        if not len(singles):
            break
        close, _ = yield from _approximate(lattice, aim, row, offsets[:, [0, 1, len(near), len(near) + 1]], 4, random)
        moves, pieces = close.pairs()
        ceiling = np.inf if lattice.shortfall[row] else close.here[: close.goals].max()
        order = np.lexsort((merit(pieces, close.goals, _PENALTY), pieces[:, : close.goals].max(axis=1) >= ceiling))
        batches = [close.moved(moves[order[:_TRIED_LAST]])]
        for model, penalty in ((wide, _STRICT), (close, _STRICT), (close, _PENALTY)):
            batches += [rounded_optima(model, penalty)[0][: _TRIED_LAST // 2]] if len(model.variable) else []
        rows = np.concatenate([[row], singles, (yield np.vstack(batches))])
        winner = int(rows[np.lexsort((lattice.objectives[rows, aim.goal], lattice.shortfall[rows]))[0]])
        if winner == row:
            break
        row = winner
    return row


def widen(lattice: Lattice, row: int, random: np.random.Generator) -> Steps:
    """Around one design of a Pareto set: single moves, and the pairs of them that should join the set."""
    offsets = np.tile((-1, 1), (len(lattice.sizes), 1))
    variable, option, designs = _singles(lattice, row, offsets, 4, random)
    rows = yield designs
    here = lattice.pieces[row]
    model = Approximation(lattice.designs[row], here, 0, variable, option, lattice.pieces[rows] - here)
    moves, pieces = model.pairs()
    goals = np.column_stack([pieces[:, lattice.owner == at].max(axis=1) for at in range(len(lattice.problem.goals))])
    hopeful = np.flatnonzero((pieces[:, lattice.owner == LIMIT] <= 0).all(axis=1) & np.isfinite(goals).all(axis=1))
    if len(hopeful):
        joining = nondominated(np.vstack([goals[hopeful], lattice.objectives[lattice.leaders]]))
        yield model.moved(moves[hopeful[joining[joining < len(hopeful)]]])
    return row


def _offsets(lattice: Lattice, reach: float, random: np.random.Generator) -> np.ndarray:
    """One and two strides each way; and more in a long list, where neighbours may differ much, as tubes do."""
    strides, count = np.maximum(reach * lattice.sizes, 1)[:, None], len(lattice.sizes)
    even = strides * (-2, -1, 1, 2) * (random.uniform(0.75, 1.25, (count, 4)) if reach else 1)
    is_long = (lattice.sizes > _LONG) & [one.name not in lattice.axes for one in lattice.problem.variables]
    drawn = np.maximum(2 * strides, _DRAWN) * random.uniform(-1, 1, (count, _DRAWN)) * is_long[:, None]
    return np.rint(np.hstack([even, drawn])).astype(int)


def _singles(
    lattice: Lattice, row: int, offsets: np.ndarray, unordered: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each move's variable, option and design."""
    design, options = lattice.designs[row], []
    for at, size, ordered, own in zip(design, lattice.sizes, lattice.ordered, offsets, strict=True):
        drawn = np.clip(at + own, 0, size - 1) if ordered else random.choice(size, min(size, unordered), replace=False)
        options.append(sorted(set(drawn.tolist()) - {at}))
    variable = np.repeat(np.arange(len(design)), list(map(len, options)))
    option = np.concatenate(options).astype(np.int32)
    designs = np.tile(design, (len(option), 1))
    designs[np.arange(len(option)), variable] = option
    return variable, option, designs


def _approximate(
    lattice: Lattice, aim: Aim, row: int, offsets: np.ndarray, unordered: int, random: np.random.Generator
) -> Generator[np.ndarray, np.ndarray, tuple[Approximation, np.ndarray]]:
    variable, option, designs = _singles(lattice, row, offsets, unordered, random)
    rows = yield designs
    pieces = aim.pieces(lattice, np.append(row, rows), row)
    return Approximation(
        lattice.designs[row], pieces[0], aim.count(lattice), variable, option, pieces[1:] - pieces[0]
    ), rows
