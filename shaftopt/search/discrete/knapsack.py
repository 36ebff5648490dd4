"""A separable problem as a multiple-choice knapsack with several rows, for one choice of its shared variables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points, combinations, take
from shaftopt.search.discrete.separable import Decomposition
from shaftopt.search.discrete.sums import LIMIT as LIMIT
from shaftopt.search.problem import CASE, TOLERANCE, Array, Limit, Problem, Values
from shaftopt.search.task import every_option

_SHORT = 512  # options, up to which a call costs more than the arithmetic in it


@dataclass(frozen=True)
class Knapsack:
    """A design takes one option from each group. A row is its offset, plus one kind of term from each of them.

    A goal is the largest of its rows. A limit's row has had its cap taken off, so it must not rise above zero.
    """

    options: list[Points]  # for each group, those that meet its own limits
    terms: list[np.ndarray]  # for each group, kinds × options; kind 0 is all zeros
    kinds: np.ndarray  # groups × rows
    offset: np.ndarray  # for each row
    owner: np.ndarray  # for each row, its goal or LIMIT
    source: np.ndarray  # for each row, its place among the goals and then the limits
    origin: np.ndarray  # for each row, its place in the split's `Sums`

    @cached_property
    def entries(self) -> list[np.ndarray]:
        """For each group, rows × options. The first has the offsets too."""
        entries = [terms[kinds] for terms, kinds in zip(self.terms, self.kinds, strict=True)]
        entries[0] += self.offset[:, None]
        return entries

    @cached_property
    def least(self) -> np.ndarray:
        """For each row."""
        return self.summed([terms.min(axis=1) for terms in self.terms])

    @cached_property
    def most(self) -> np.ndarray:
        return self.summed([terms.max(axis=1) for terms in self.terms])

    def summed(self, by_kind: Sequence[np.ndarray]) -> np.ndarray:
        """The rows, from each group's value of every kind. Further axes are kept."""
        total = reduce(np.add, (own[kinds] for own, kinds in zip(by_kind, self.kinds, strict=True)))
        return (total.T + self.offset).T

    def points(self, choices: np.ndarray) -> Points:
        """The designs for indices of options, groups × designs."""
        chosen = (take(options, choice) for options, choice in zip(self.options, choices, strict=True))
        return {name: column for part in chosen for name, column in part.items()}

    def totals(self, choices: np.ndarray) -> np.ndarray:
        return self.summed([terms.take(choice, axis=1) for terms, choice in zip(self.terms, choices, strict=True)])

    def objectives(self, choices: np.ndarray) -> np.ndarray:
        """Designs × goals."""
        parts, step = [], 2**22 // len(self.owner) + 1
        for first in range(0, max(choices.shape[1], 1), step):
            totals = self.totals(choices[:, first : first + step])
            parts.append([totals[self.owner == goal].max(axis=0) for goal in range(self.owner.max() + 1)])
        return np.hstack(parts).T

    def levels(self, goal: int) -> list[np.ndarray] | None:
        """If the goal is the largest of single terms, such as diameters: the least that it can be with each option."""
        own = self.only(self.owner == goal)
        if (own.kinds != 0).sum(axis=0).max() != 1:
            return None
        floor = own.least.max()
        return [
            (terms[kinds[kinds != 0]] + own.offset[kinds != 0, None]).max(axis=0, initial=floor)
            for terms, kinds in zip(own.terms, own.kinds, strict=True)
        ]

    def only(self, rows: np.ndarray) -> "Knapsack":
        by_row = (self.offset, self.owner, self.source, self.origin)
        return Knapsack(self.options, self.terms, self.kinds[:, rows], *(own[rows] for own in by_row))

    def capped(self, goal: int, cap: float) -> "Knapsack":
        """With a limit on a goal."""
        count = len(self.owner)
        capped = self.only(np.append(np.arange(count), np.flatnonzero(self.owner == goal)))
        capped.offset[count:] -= cap
        capped.owner[count:] = LIMIT
        return capped

    def narrowed(self, kept: Sequence[np.ndarray]) -> "Knapsack":
        """With these options of each group."""
        options = [take(own, index) for own, index in zip(self.options, kept, strict=True)]
        return replace(self, options=options, terms=[own[:, at] for own, at in zip(self.terms, kept, strict=True)])


@dataclass(frozen=True)
class Relaxation:
    """The excess by which soft limits may be broken, in the search for a closest design."""

    local: float = 0.0
    coupling: float = 0.0
    minimal: bool = False  # each group takes only as much of the excess as it must


class NotFinite(Exception):
    """A term is infinite, so sums of it cannot be compared."""


class Tables:
    """The terms of one condition, or of several on a first axis."""

    def __init__(self, problem: Problem, split: Decomposition, conditions: Points, relaxation: Relaxation) -> None:
        self.split, self.sums, self.relaxation = split, split.sums(problem), relaxation
        every, self.count = every_option(problem), np.size(conditions[CASE])
        self.options = [combinations({name: every[name] for name in group}) for group in split.groups]
        self.lengths = [len(next(iter(group.values()))) for group in self.options]
        point = {name: own[:, None] if np.ndim(own) else own for name, own in conditions.items()}
        self.values = _bind_groups(problem, point, self.options, self.lengths)
        values = self.values[0]
        self.constants = self._stacked([values(key) for key in self.sums.constants], 1)[..., 0].T
        caps = [_cap(values(limit.bound), limit, relaxation.coupling) for limit, _ in split.coupling]
        self.caps = self._stacked([0.0] * len(split.goals) + caps, 1)[..., 0].T
        self.possible = (self.caps > -np.inf).all(axis=1) & ~np.isnan(self.constants).any(axis=1)
        if np.isinf(self.constants[self.possible]).any():
            raise NotFinite

    def groups(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """For each: kinds × conditions × options, and which of those options meet its own limits."""
        for index, (values, length) in enumerate(zip(self.values, self.lengths, strict=True)):
            terms = self._stacked([values(key) for key in self.sums.keys[index]], length)
            held = self._admitted(values, self.split.local[index], length)
            if not np.isfinite(terms.sum()):
                held = self._admitted(values, self.split.local[index], length, ~np.isnan(terms).any(axis=0))
                if np.isinf(terms[:, held & self.possible[:, None]]).any():
                    raise NotFinite
                terms[~np.isfinite(terms)] = 0
            shares = self.sums.shares[index]
            yield (shares @ terms.reshape(len(terms), held.size)).reshape(len(shares), *held.shape), held

    def _stacked(self, arrays: Sequence[Array], length: int) -> np.ndarray:
        table = np.empty((len(arrays), self.count, length))
        for place, array in enumerate(arrays):
            table[place] = _own(array, length)
        return table

    def _admitted(self, values: Values, limits: tuple[Limit, ...], length: int, defined: Array = True) -> np.ndarray:
        local = self.relaxation.local
        strict = [limit for limit in limits if limit.hard or not local]
        held = np.full((self.count, length), defined) & _own(scoring.all_hold(values, strict), length)
        if not local:
            return held
        excess = np.where(held, _own(scoring.worst_excess(values, limits), length), np.inf)
        return excess <= (np.minimum(local, excess.min(axis=1, keepdims=True)) if self.relaxation.minimal else local)


def tabulate(problem: Problem, split: Decomposition, condition: Points, relaxation: Relaxation) -> Knapsack | None:
    """None if some group has no option that fits."""
    tables = Tables(problem, split, condition, relaxation)
    if not tables.possible[0]:
        return None
    sums, options, terms = tables.sums, [], []
    for group, (own, (held,)) in zip(tables.options, tables.groups(), strict=True):
        if not held.any():
            return None
        options.append(take(group, held))
        terms.append(own[:, 0, held])
    options[0].update({name: np.full(terms[0].shape[1], value) for name, value in condition.items()})
    rows = np.flatnonzero(tables.caps[0, sums.source] < np.inf)
    offset = sums.offsets(tables.constants, tables.caps, rows)[0]
    knapsack = Knapsack(options, terms, sums.kinds[:, rows], offset, sums.owner[rows], sums.source[rows], rows)
    # A limit that some design can break keeps its slack rows, since a merge follows a whole range in two sums.
    breakable = np.isin(knapsack.source, knapsack.source[knapsack.most > 0])
    return knapsack.only(_uncovered(knapsack, np.flatnonzero((knapsack.owner != LIMIT) | breakable)))


def _cap(bound: Array, limit: Limit, relaxation: float) -> Array:
    cap = np.multiply(bound, 1 if limit.sense == "max" else -1)
    relaxation = 0 if limit.hard else relaxation
    # A hair inside the tolerance of `meets`, since the caller adds the same terms in another order.
    return np.where(cap == 0, relaxation, cap * np.exp(np.sign(cap) * (relaxation + TOLERANCE * 0.999)))


def _bind_groups(problem: Problem, condition: Points, groups: list[Points], lengths: list[int]) -> list[Values]:
    """Short groups lie side by side on one axis, so that what they have in common is worked out once."""
    longest_short = max((length for length in lengths if length <= _SHORT), default=1)
    padded = [max(length, longest_short) for length in lengths]
    bound = {}
    for length in set(padded):
        point = dict(condition)
        for group, own in zip(groups, padded, strict=True):
            point.update({name: np.resize(column, length if own == length else 1) for name, column in group.items()})
        bound[length] = problem.bind(point)
    return [bound[length] for length in padded]


def _own(array: Array, length: int) -> Array:
    return array[..., :length] if np.ndim(array) else array


def _uncovered(knapsack: Knapsack, rows: np.ndarray) -> np.ndarray:
    """Those of the rows that no other of the same owner equals or exceeds in every term."""
    if len(np.unique(knapsack.owner[rows])) == len(rows):
        return rows
    rows = rows[np.argsort(-(knapsack.most + knapsack.least)[rows], kind="stable")]
    kinds, offset, owner = knapsack.kinds[:, rows], knapsack.offset[rows], knapsack.owner[rows]
    # For each kind of each group, a bit for every row whose term there is never larger.
    below = [np.all(terms[:, None] >= terms, 2)[:, own] for terms, own in zip(knapsack.terms, kinds, strict=True)]
    bits, starts = np.packbits(np.vstack(below), axis=1), np.cumsum([0, *map(len, below[:-1])])
    needed = np.ones(len(rows), dtype=bool)
    for row in range(len(rows)):
        if needed[row]:
            covered = np.bitwise_and.reduce(bits[starts + kinds[:, row]])
            later = row + 1 + np.flatnonzero(np.unpackbits(covered, count=len(rows))[row + 1 :].view(bool))
            needed[later[(owner[later] == owner[row]) & (offset[later] <= offset[row])]] = False
    return np.sort(rows[needed])
