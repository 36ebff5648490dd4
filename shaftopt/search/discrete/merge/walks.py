"""Finds the rows that hold one running sum from above and below, as twist and limits on rotation do along a line.

A partial design then has two columns, which each option moves by equal and opposite amounts. The later groups accept
the first up to some α and the second up to some β. If α + β is never below a width K, those that accept (u, d) also
accept (x, K − x) for some x from u to K − d. So one number, x, is enough to bound what is to come.
"""

from dataclasses import dataclass, replace

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge.stages import Stages

SIDES = np.array([[1.0], [-1.0]])  # how a move changes the two columns
_MOST_LIMITS = 64


@dataclass(frozen=True)
class Step:
    """What each option of a group does. Tables are sides × options, with -inf where a side has no such row."""

    move: np.ndarray
    starts: np.ndarray  # rows start here, so each column is at least this afterwards
    ends: np.ndarray  # rows end here, so this and the column before must not pass zero
    barred: np.ndarray  # the options that break a row by themselves


def walks(knapsack: Knapsack, rows: np.ndarray, cap: float = 0) -> list[list[Step]] | None:
    """Stretches of groups that no row joins. None unless these rows, held below the cap, have this form."""
    knapsack = replace(knapsack.only(rows), owner=np.full(rows.sum(), LIMIT))
    found: list[list[Step]] = [[]]
    side: dict[int, int] = {}  # of each column that is carried
    used, shift = 0, 0.0  # the second side is shifted, so that the moves have no constant between them
    for stage, terms in zip(Stages(knapsack), knapsack.terms, strict=True):
        starts, ends = np.full((2, 2, terms.shape[1]), -np.inf)
        barred, moves, after = np.zeros(terms.shape[1], dtype=bool), {}, {}
        for column, _, end in stage.ends:
            for source, kind, constant in stage.edges[column]:
                added = terms[kind] + (constant + end - cap)
                if source in side:
                    ends[side[source]] = np.maximum(ends[side[source]], added + shift * side[source])
                else:
                    barred |= added > 1e-12 * (abs(constant + end) + abs(cap))
        for column in stage.carried:
            fed = [edge for edge in stage.edges[column] if edge[0] in side]
            after[column], used = (side[fed[0][0]], used) if fed else (used, used + 1)
            if len(fed) > 1 or used > 2 or after[column] in moves:
                return None
            if fed:
                moves[after[column]] = terms[fed[0][1]], fed[0][2]
            for source, kind, constant in stage.edges[column]:
                if source not in side:
                    starts[after[column]] = np.maximum(starts[after[column]], terms[kind] + constant)
        move = np.zeros(terms.shape[1])
        for own, (term, constant) in sorted(moves.items(), reverse=True):
            move = SIDES[own] * (term + constant)
        if len(moves) == 2:
            if (moves[0][0] + moves[1][0]).any():
                return None
            shift += moves[0][1] + moves[1][1]
        starts[1] -= shift
        for own in set(after.values()) - set(side.values()) if side else ():
            found[-1][-1].starts[own] = (starts[own] - SIDES[own] * move).min()  # as if it had started a group earlier
        found[-1].append(Step(move, starts, ends, barred))
        if not (side := after):
            found, used, shift = [*found, []], 0, 0.0
    return found[:-1]


def width_of(walk: list[Step], options: list[np.ndarray]) -> float:
    """The largest K that is known to serve, with these options."""
    width, least = np.inf, np.full((2, 1), np.inf)  # of α + β, and of each, over the futures that fit
    for step, own in zip(walk[:0:-1], options[:0:-1], strict=True):
        passed, ended = np.maximum(least, step.starts[:, own]) - SIDES * step.move[own], -step.ends[:, own]
        width = min(width, (np.minimum(passed, ended) + ended[::-1]).min())
        least = np.minimum(passed, ended).min(axis=1, keepdims=True)
    # Or else u + d is never below K, and then any x from K − d to u will do.
    width = max(width, walk[0].starts[:, options[0]].sum(axis=0).min())
    return float(width) if np.isfinite(width) else 0.0


def walking_rows(knapsack: Knapsack, weights: np.ndarray) -> np.ndarray:
    """The rows of the last goal, or of as many limits as go together, weightiest first. There may be none."""
    rows = knapsack.owner == knapsack.owner.max()
    if (knapsack.kinds[:, rows] != 0).sum(axis=0).max() > 1 and rows.sum() > 1 and walks(knapsack, rows):
        return rows
    is_limit, rows = knapsack.owner == LIMIT, np.zeros(len(rows), dtype=bool)
    if is_limit.any() and walks(knapsack, is_limit):
        return is_limit
    worth = np.bincount(knapsack.source[is_limit], (weights * np.abs(knapsack.offset))[is_limit])
    several = np.bincount(knapsack.source[is_limit]) > 1
    for source in np.lexsort((-worth, ~several))[:_MOST_LIMITS]:
        if (more := rows | (is_limit & (knapsack.source == source))).sum() > rows.sum() and walks(knapsack, more):
            rows = more
    return rows
