"""Near a design, each goal and limit is taken as a sum of the changes that single moves make.

Mixing a variable's options makes that a continuous problem, a linear programme, which needs no design between two
sizes. Its multipliers price every option, and a beam search then rounds its optimum in many ways.
"""

from dataclasses import dataclass

import numpy as np

from shaftopt.search import highs

_BEAM = 256
_MOST_PAIRED = 2**21  # pieces of pairs


@dataclass(frozen=True)
class Approximation:
    design: np.ndarray
    here: np.ndarray  # its pieces: the goal's, as shares of its value, and then the limits'
    goals: int  # how many are the goal's
    variable: np.ndarray  # of each move
    option: np.ndarray
    change: np.ndarray  # moves × pieces

    def moved(self, moves: np.ndarray) -> np.ndarray:
        """The designs for rows of moves, in which -1 is none."""
        designs = np.tile(self.design, (len(moves), 1))
        rows, columns = np.nonzero(moves >= 0)
        designs[rows, self.variable[moves[rows, columns]]] = self.option[moves[rows, columns]]
        return designs

    def pairs(self) -> tuple[np.ndarray, np.ndarray]:
        """Two moves in different variables, and the pieces that they should give. Where many, the nearest first."""
        first, second = np.nonzero(self.variable[:, None] < self.variable)
        kept = np.argsort(self.variable[second] - self.variable[first], kind="stable")[: _MOST_PAIRED // len(self.here)]
        first, second = first[kept], second[kept]
        return np.column_stack([first, second]), self.here + self.change[first] + self.change[second]


def merit(pieces: np.ndarray, goals: int, penalty: float) -> np.ndarray:
    """An exact penalty function."""
    total: np.ndarray = pieces[..., :goals].max(axis=-1) + penalty * np.maximum(pieces[..., goals:], 0).sum(axis=-1)
    return total


def rounded_optima(model: Approximation, penalty: float) -> tuple[np.ndarray, np.ndarray]:
    """Designs near the optimum and the merit that each should have, the best first."""
    variables = np.unique(model.variable)
    # Staying is an option too, and comes first in each group.
    groups = [np.append(-1, np.flatnonzero(model.variable == one)) for one in variables]
    change = np.vstack([model.change, 0 * model.here])
    highest = model.here + sum(change[group].max(axis=0) for group in groups)
    matters = (np.arange(len(highest)) < model.goals) | (highest > 0)
    here, change = model.here[matters], change[:, matters]
    groups = _within_reach(groups, here, change, model.goals)
    weights = _multipliers(groups, here, change, model.goals, penalty)
    least = np.array([change[group].min(axis=0) for group in groups])
    to_come = least.sum(axis=0) - np.cumsum(least, axis=0)
    sums, moves = here[None], np.empty((1, 0), np.intp)
    for index, group in enumerate(groups):
        sums = (sums[:, None] + change[group]).reshape(-1, len(here))
        kept = np.arange(len(sums))
        if len(sums) > _BEAM:
            beyond = np.maximum(sums[:, model.goals :] + to_come[index, model.goals :], 0).sum(axis=1)
            cost = merit(sums, model.goals, penalty) if index == len(groups) - 1 else sums @ weights + penalty * beyond
            kept = np.argpartition(cost, _BEAM)[:_BEAM]
        sums, moves = sums[kept], np.column_stack([moves[kept // len(group)], group[kept % len(group)]])
    expected = merit(sums, model.goals, penalty)
    order = np.argsort(expected, kind="stable")
    return model.moved(moves[order]), expected[order]


def _within_reach(groups: list[np.ndarray], here: np.ndarray, change: np.ndarray, goals: int) -> list[np.ndarray]:
    """Without the options that break a limit whatever else moves, as a step too thin for its stress does."""
    least = [change[group, goals:].min(axis=0) for group in groups]
    lowest = here[goals:] + sum(least)
    kept = []
    for group, own in zip(groups, least, strict=True):
        held = (lowest - own + change[group, goals:] <= 1e-9)[:, lowest <= 0].all(axis=1)
        kept.append(group[held] if held.any() else group)
    return kept


def _multipliers(
    groups: list[np.ndarray], here: np.ndarray, change: np.ndarray, goals: int, penalty: float
) -> np.ndarray:
    """The unknowns are each option's share, a ceiling over the goal's pieces, and the excess of each limit."""
    is_goal, ones = 1.0 * (np.arange(len(here)) < goals), np.ones(len(groups))
    programme = highs.Programme(np.append(np.full(len(here), -np.inf), ones), np.append(-here, ones))
    shares = np.hstack([change[np.concatenate(groups)], np.repeat(np.diag(ones), list(map(len, groups)), axis=0)])
    programme.add(np.zeros(len(shares)), shares)
    # The ceiling may have either sign, so it is the difference of two unknowns.
    others = np.vstack([-is_goal, is_goal, -np.eye(len(here))[goals:]])
    programme.add(np.append([1, -1], np.full(len(here) - goals, penalty)), np.pad(others, [(0, 0), (0, len(groups))]))
    optimum = programme.solve()
    return -optimum.duals[: len(here)] if optimum else is_goal / goals
