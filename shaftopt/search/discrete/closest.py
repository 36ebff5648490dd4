"""Where no design fits: a pattern search for a close one, and the designs that might be closer still."""

from collections.abc import Iterator

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points, best, count, distinct, evaluate, join, take
from shaftopt.search.problem import Discrete, Problem
from shaftopt.search.task import discrete

ROUNDING = 1e-9  # of a shortfall, between one evaluation and another
_FEW = 256  # designs, which cost hardly more to evaluate than one
_ROUNDS = 40
_GAIN = 1e-4  # in the log of the worst ratio to a limit; a round that gains less is the last
_LEVELS = 9  # of the starts, from every first option to every last


def approach(problem: Problem, points: Points) -> Iterator[Points]:
    """Yields ever closer designs for one case. The points hold that case, and may hold designs to start from."""
    variables = discrete(problem)
    levels = take(points, np.zeros(_LEVELS, int))
    levels |= {one.name: np.linspace(0, one.size - 1, _LEVELS).astype(int) for one in variables}
    here = best(problem, evaluate(problem, join([levels, points]) if levels.keys() == points.keys() else levels))[:1]
    yield here.points
    for _ in range(_ROUNDS):
        moves = [evaluate(problem, join([_moved(here.points, one) for one in variables]))]
        moves.append(evaluate(problem, _together(here.points, moves[0].points, moves[0].shortfall, here.shortfall[0])))
        there = min((best(problem, one)[:1] for one in moves), key=lambda one: one.shortfall[0])
        if (gain := here.shortfall[0] - there.shortfall[0]) > 0:
            here = there
            yield here.points
        if not gain > _GAIN:
            return


def rivals(problem: Problem, points: Points, design: Points) -> Points:
    """Those that break no costly limit by more than this design falls short. Its worst limit drops the most of them."""
    values = problem.bind(design)
    most = np.max(scoring.shortfall(problem, values)) * (1 + ROUNDING)
    limits = [limit for limit in problem.limits if limit.key in problem.costly]
    values_of = problem.bind(points)
    for limit in sorted(limits, key=lambda limit: -np.max(np.fmin(scoring.excess(values, limit), scoring.UNKNOWN))):
        if count(points) > _FEW and not np.all(kept := scoring.breach(values_of, limit) <= most):
            points = take(points, np.broadcast_to(kept, count(points)))
            values_of = problem.bind(points)
    return points


def _moved(design: Points, variable: Discrete) -> Points:
    """Strides that double, both ways; or every option, where they have no order."""
    options = np.arange(variable.size)
    if variable.ordered:
        strides = 2 ** np.arange(variable.size.bit_length() + 1)
        options = np.unique(np.clip(design[variable.name] + np.append(-strides, strides), 0, variable.size - 1))
    return take(design, np.zeros(len(options), int)) | {variable.name: options}


def _together(design: Points, moves: Points, shortfalls: np.ndarray, own: float) -> Points:
    """The best move with each other move, and then the moves that gain, added one by one."""
    order = np.argsort(shortfalls, kind="stable")
    moves, gains, rows = take(moves, order), shortfalls[order] < own, np.arange(count(moves))
    pairs, sums = {}, {}
    for name, column in moves.items():
        changed = column != design[name]
        pairs[name] = np.where(changed, column, column[0])
        first = (changed & gains).argmax()
        sums[name] = np.where((rows >= first) & (changed & gains).any(), column[first], design[name])
    both = join([pairs, sums])
    return take(both, distinct(both))
