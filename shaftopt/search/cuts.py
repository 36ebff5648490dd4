"""Necessary conditions that a problem offers for limits which tie its groups of variables together.

Each rests on sums with one term for each group, tabulated for every option. A term may be linear in a few unknowns,
which equations of the same form fix for each design. Tables end in the axes groups × options, and a design is the index
of one option in each group.
"""

from collections.abc import Callable, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

SLACK = 1e-7  # of a limit, for the rounding of a sum and the tolerance of `meets`


def touched(groups: tuple[tuple[str, ...], ...], names: Set[str]) -> list[int]:
    """The groups of these variables."""
    return [index for index, group in enumerate(groups) if not names.isdisjoint(group)]


@dataclass(frozen=True)
class Groups:
    """The options of every group, for one choice of the shared variables."""

    names: tuple[tuple[str, ...], ...]
    point: dict[str, np.ndarray]  # the groups lie side by side on one axis, and a short one repeats itself
    width: int

    def touched(self, names: Set[str]) -> list[int]:
        return touched(self.names, names)

    def crossed(self, first: int) -> dict[str, np.ndarray]:
        """The point with every other group on an axis of its own, so that this group and the next span a table."""
        down = {name for group in self.names[first % 2 :: 2] for name in group}
        return {name: column[:, None] if name in down else column for name, column in self.point.items()}

    def table(self, *leading: int) -> np.ndarray:
        return np.zeros((*leading, len(self.names), self.width))


class Sums:
    """A table, laid out for adding up the terms of many designs."""

    def __init__(self, table: np.ndarray) -> None:
        self.shape = table.shape[:-2]
        self.by_option = np.ascontiguousarray(table.reshape(-1, *table.shape[-2:]).transpose(1, 2, 0))

    def __call__(self, designs: np.ndarray) -> np.ndarray:
        """Designs × the table's leading axes."""
        sums = self.by_option[0].take(designs[:, 0], axis=0)
        for group in range(1, designs.shape[1]):
            sums += self.by_option[group].take(designs[:, group], axis=0)
        return sums.reshape(len(designs), *self.shape)


@dataclass(frozen=True, eq=False)
class Unknowns:
    """For each design, the p that makes every equation's sum of (terms[0] + p · terms[1:]) zero."""

    equations: np.ndarray  # unknowns × (1 + unknowns) × groups × options
    low: np.ndarray  # no design's lie outside these
    high: np.ndarray
    # They serve one cut, whose sum is the least over p of a convex quadratic. The equations are half its gradient.
    private: bool = False

    @cached_property
    def _sums(self) -> Sums:
        return Sums(self.equations)

    def solve(self, designs: np.ndarray) -> np.ndarray:
        """Designs × (1 + unknowns): a one, and then p."""
        sums, solved = self._sums(designs), np.ones((len(designs), 1 + len(self.low)))
        if len(self.low) == 1:
            solved[:, 1] = -sums[:, 0, 0] / sums[:, 0, 1]
        else:
            solved[:, 1:] = np.linalg.solve(sums[..., 1:], -sums[..., :1])[..., 0]
        return solved

    def typical(self, design: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A design's p, and how far each would have to move to outweigh all the terms of its own equation."""
        terms, solved = self.equations[..., np.arange(len(design)), design], self.solve(design[None])[0]
        sizes = np.abs(solved @ terms).sum(axis=1) / np.abs(np.diagonal(terms[:, 1:].sum(axis=2)))
        return solved[1:], np.maximum(np.maximum(sizes, np.abs(solved[1:]) / 2), 1e-6 * (self.high - self.low))


def solve(unknowns: Unknowns | None, designs: np.ndarray) -> np.ndarray:
    return unknowns.solve(designs) if unknowns else np.ones((len(designs), 1))


class Origin(NamedTuple):
    """Marks a condition that holds a goal under this bound, and so tells how low that goal can be in any design."""

    goal: int
    bound: float


@dataclass(frozen=True, eq=False)
class Cut:
    """The sum of (terms[0] + p · terms[1:]) is at most zero. It is about the share by which the limit is broken."""

    terms: np.ndarray  # (1 + unknowns) × groups × options
    unknowns: Unknowns | None = None
    # Where the limit is tighter by some share, the sum rises by at least that share × this, or × this table's sum.
    rate: np.ndarray | float = 0.0
    origin: Origin | None = None

    @property
    def is_private(self) -> bool:
        return bool(self.unknowns and self.unknowns.private)

    @cached_property
    def _sums(self) -> Sums:
        return Sums(self.terms)

    def excess(self, designs: np.ndarray, solved: np.ndarray) -> np.ndarray:
        return np.einsum("dk,dk->d", self._sums(designs), solved)

    def rates(self, designs: np.ndarray, solved: np.ndarray) -> np.ndarray | float:
        rate = self.rate
        return np.einsum("dk,dk->d", Sums(rate)(designs), solved) if isinstance(rate, np.ndarray) else rate


@dataclass(frozen=True, eq=False)
class Cones:
    """At each place, a vector of such sums is no longer than `most`. Its projection on any direction is a cut."""

    terms: Sums  # places × components × (1 + unknowns)
    most: np.ndarray  # by place
    unknowns: Unknowns | None = None
    origin: Origin | None = None

    def rates(self, designs: np.ndarray, solved: np.ndarray) -> float:
        return 1.0

    def excess(self, designs: np.ndarray, solved: np.ndarray) -> np.ndarray:
        vectors = np.einsum("dpck,dk->dpc", self.terms(designs), solved)
        return (np.sqrt(np.einsum("dpc,dpc->dp", vectors, vectors)) / self.most).max(axis=1) - 1 - SLACK

    def deepest(self, groups: np.ndarray, options: np.ndarray, weights: np.ndarray, depth: float) -> list[Cut]:
        """The cuts that a mixture breaks by more than this. `weights` is each option's share × (1, p)."""
        terms = self.terms.by_option
        vectors = np.einsum("npk,nk->p", terms[groups, options].reshape(len(groups), -1, weights.shape[1]), weights)
        vectors = vectors.reshape(self.terms.shape[:2])
        sizes = np.sqrt(np.einsum("pc,pc->p", vectors, vectors))
        used = np.concatenate([[0], sizes / self.most, [0]])
        # Neighbouring places are alike, so each hump gives one cut.
        humps = (used[1:-1] > 1 + SLACK + depth) & (used[1:-1] >= used[:-2]) & (used[1:-1] > used[2:])
        cuts = []
        for place in np.flatnonzero(humps):
            own = terms.reshape(*terms.shape[:2], *self.terms.shape)[:, :, place]
            table = np.einsum("gock,c->kgo", own, vectors[place] / sizes[place] / self.most[place])
            table[0, 0] -= 1 + SLACK
            cuts.append(Cut(table, self.unknowns, 1.0, self.origin))
        return cuts


@dataclass(frozen=True, eq=False)
class Capacities:
    """At each place, the vector own + load · (1, p) is no longer than `most`. Both follow one group's option."""

    groups: np.ndarray  # by place
    load: np.ndarray  # components × places × (1 + unknowns)
    own: np.ndarray  # components × places × options
    most: np.ndarray  # places × options; negative where nothing will do
    unknowns: Unknowns | None
    # By place, where the most follows the next group's option too. `most` then holds the largest of each row.
    pairs: dict[int, np.ndarray] = field(default_factory=dict)

    def excess(self, designs: np.ndarray, solved: np.ndarray) -> np.ndarray:
        places, options = np.arange(len(self.groups))[:, None], designs.T[self.groups]
        vectors, most = self.own[:, places, options] + self.load @ solved.T, self.most[places, options]
        for place, table in self.pairs.items():
            most[place] = table[options[place], designs[:, self.groups[place] + 1]]
        sizes = np.sqrt(np.einsum("cpd,cpd->pd", vectors, vectors))
        return np.where(most > 0, sizes / most - 1, sizes - most).max(axis=0)


class Demand(NamedTuple):
    """A limit, or the end of a goal's range."""

    key: str
    sense: Literal["max", "min"]
    bound: float


Condition: TypeAlias = Cut | Cones | Capacities
Tailor: TypeAlias = Callable[[np.ndarray], list[Cut]]  # makes the cuts that are tightest at one design


@dataclass
class Conditions:
    """Every design that meets some demands keeps these."""

    cones: list[Cones] = field(default_factory=list)
    capacities: list[Capacities] = field(default_factory=list)
    tailors: list[Tailor] = field(default_factory=list)
    unheld: set[str] = field(default_factory=set)  # the keys of the demands that gave none

    @property
    def tabulated(self) -> list[Cones | Capacities]:
        return [*self.capacities, *self.cones]

    def tailored(self, design: np.ndarray) -> list[Cut]:
        return [cut for tailor in self.tailors for cut in tailor(design)]

    def of_goal(self, goal: int, bound: float) -> "Conditions":
        def marked(tailor: Tailor) -> Tailor:
            return lambda design: [replace(cut, origin=origin) if np.any(cut.rate) else cut for cut in tailor(design)]

        origin = Origin(goal, bound)
        cones = [replace(one, origin=origin) for one in self.cones]
        return Conditions(cones, self.capacities, list(map(marked, self.tailors)))

    def __add__(self, other: "Conditions") -> "Conditions":
        lists = self.cones + other.cones, self.capacities + other.capacities, self.tailors + other.tailors
        return Conditions(*lists, self.unheld | other.unheld)


Cutter: TypeAlias = Callable[[Sequence[Demand]], Conditions]
