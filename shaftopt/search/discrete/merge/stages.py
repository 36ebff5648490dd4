"""The sums that a partial design must carry from one group to the next.

Rows that the later groups treat alike need only their largest sum so far. Where two sets of rows have had the same
terms so far, one column serves both. So the n² rows of a twist need two columns: the rotation above the lowest so far,
and that below the highest. This is the minimising of a max-plus automaton, first backwards and then forwards.
"""

from dataclasses import dataclass

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.sums import distinct_rows


@dataclass(frozen=True)
class Stage:
    """Each column is the largest, over its edges, of a column of the stage before, a kind of term and a constant."""

    edges: list[list[tuple[int, int, float]]]
    ends: list[tuple[int, int, float]]  # a column, an owner and a shift, for the rows that are complete here
    carried: list[int]  # the columns that vary, and that a goal or a later stage needs
    # For each set of rows with the same future: its first place in `Stages.place`, its column, and what to add to that.
    firsts: np.ndarray
    column: np.ndarray
    shift: np.ndarray


class Stages(list[Stage]):
    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack, groups = knapsack, len(knapsack.terms)
        order = np.lexsort((*knapsack.kinds, knapsack.owner))
        self.place = np.argsort(order)  # rows with the same future are neighbours in this order
        self.last = _last(knapsack.kinds != 0)  # for each row, the last group that adds to it
        table = np.vstack([knapsack.kinds, knapsack.owner])[:, order]
        differs = np.append(groups, _last(table[:, 1:] != table[:, :-1]))
        limit_until = np.where(table[-1] == LIMIT, np.maximum(self.last[order], 0), groups)

        firsts = np.flatnonzero(differs >= 0)
        column, shift = np.zeros(len(firsts), np.intp), np.maximum.reduceat(knapsack.offset[order], firsts)
        varies = [False]
        for index, terms in enumerate(knapsack.terms):
            is_new = np.diff(np.cumsum(differs > index)[firsts], prepend=0) > 0
            future, starts, kind = np.cumsum(is_new) - 1, np.flatnonzero(is_new), table[index, firsts]
            top = np.maximum.reduceat(shift, starts)
            feeds = np.zeros((len(starts), len(terms), 2))
            feeds[future, kind, 0], feeds[future, kind, 1] = column + 1, shift - top[future]
            distinct, column = distinct_rows(feeds.reshape(len(starts), 2 * len(terms)))
            edges = [
                [(int(source) - 1, own, constant) for own, (source, constant) in enumerate(each) if source]
                for each in distinct.reshape(len(distinct), len(terms), 2).tolist()
            ]
            varies = [any(varies[source] or own > 0 for source, own, _ in each) for each in edges]
            firsts, shift = firsts[starts], top
            going = limit_until[firsts] > index
            ending = np.flatnonzero(~going | (index == groups - 1))
            ends = [(int(column[at]), int(table[-1, firsts[at]]), float(shift[at])) for at in ending]
            firsts, column, shift = firsts[going], column[going], shift[going]
            carried = [at for at in np.flatnonzero(np.bincount(column)).tolist() if varies[at]]
            self.append(Stage(edges, ends, carried, firsts, column, shift))

    @property
    def breadth(self) -> int:
        """The most sums that are carried at once."""
        return max(len(stage.carried) for stage in self)

    def to_come(self, by_kind: list[np.ndarray]) -> list[np.ndarray]:
        """For each stage, columns × owners: the most that the rest of a row adds, if each kind has this value.

        It is -inf where the column feeds no row of that owner. The limits come last.
        """
        owners, found = self.knapsack.owner.max() + 2, list[np.ndarray]()
        for index in reversed(range(len(self))):
            table = np.full((len(self[index].edges), owners), -np.inf)
            for column, owner, shift in self[index].ends:
                table[column, owner] = shift
            for after, edges in zip(found[-1], self[index + 1].edges, strict=True) if found else ():
                for source, kind, constant in edges:
                    np.maximum(table[source], after + (constant + by_kind[index + 1][kind]), out=table[source])
            found.append(table)
        return found[::-1]


def _last(flags: np.ndarray) -> np.ndarray:
    """For each column, the last row that is true; -1 if none is."""
    return np.where(flags.any(axis=0), len(flags) - 1 - flags[::-1].argmax(axis=0), -1)
