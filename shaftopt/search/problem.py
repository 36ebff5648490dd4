"""What an optimiser is given, and what it gives back."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from shaftopt.search.cuts import Cutter, Groups

CASE = ":case"  # the index of a sweep's row; part of every point
TOLERANCE = 1e-9  # relative slack on an inequality, for rounding alone
EQUALITY_TOLERANCE = 1e-6

Array: TypeAlias = Any  # a scalar or an ndarray
Point: TypeAlias = Mapping[str, Array]
Values: TypeAlias = Callable[[str], Array]
Proof: TypeAlias = Literal["exact", "local", "heuristic"]
Sense: TypeAlias = Literal["max", "min", "equal"]

# A value's structure: it equals the largest, over the rows, of the sum of coefficient × value of key.
Rows: TypeAlias = tuple[tuple[tuple[float, str], ...], ...]


@dataclass(frozen=True)
class Discrete:
    """One of `size` options; a point holds its integer index."""

    name: str
    size: int
    ordered: bool = False  # neighbouring indices are similar designs


@dataclass(frozen=True)
class Continuous:
    """A real number. With no `low` it is positive; a missing bound is for the optimiser to find."""

    name: str
    low: float | None = None
    high: float | None = None
    scale: float = 1.0  # a typical size, which the answer may miss by six orders of magnitude


@dataclass(frozen=True)
class Objective:
    key: str
    maximise: bool = False
    rows: Rows | None = None  # of the value, or of its negative when it is maximised


@dataclass(frozen=True)
class Limit:
    """Holds the value of `key` against that of `bound`. Either may be infinite; NaN in either breaks the limit."""

    key: str
    sense: Sense
    bound: str
    hard: bool = False  # a design that breaks it cannot exist, so it is never offered as the closest
    rows: Rows | None = None  # of the value, or of its negative for a minimum


@dataclass(frozen=True)
class Former:
    """The same problem as an earlier release stored it."""

    fingerprint: str
    options: Mapping[str, Sequence[int]]  # for a variable whose options changed, today's index of each former one
    cases: Sequence[int]  # today's index of each former case


@dataclass(frozen=True)
class Problem:
    """Variables, goals and limits over a lazy function.

    `bind(point)` gives a function from a key to its value, which computes only what that key needs and remembers
    it. The point's arrays broadcast against each other, and a value has only the axes of the variables in
    `depends(key)`, which alone need be in the point (with `CASE`, where it is among them). Impossible designs give NaN.

    Results jump where a regime changes. Left out of a point, a regime takes its natural index, which is the value
    of its name. Put into a point, it is pinned: results are then smooth in the continuous variables, and hard limits
    keep the design within that regime.
    """

    variables: tuple[Discrete | Continuous, ...]
    goals: tuple[Objective, ...]
    limits: tuple[Limit, ...]
    bind: Callable[[Point], Values]
    depends: Callable[[str], frozenset[str]]  # names of variables, and CASE; never of regimes
    cases: int = 1  # solved once for each CASE in range(cases)
    regimes: tuple[Discrete, ...] = ()
    fingerprint: str = ""  # tells one study's stored search from another's
    stored_as: str = ""  # tells apart the searches of one study
    costly: frozenset[str] = frozenset()  # keys of goals and limits that are far slower to evaluate than the rest
    isolates_unbounded: bool = False  # an unbounded case is reported, and raises only if every case is so
    former: Former | None = None
    loosen: "Callable[[], Looser] | None" = None  # for a discrete problem that may not separate as it stands
    standing: Callable[[float, float], str] | None = None  # words the best objective so far and its bound


@dataclass(frozen=True)
class Looser:
    """A relaxation: every design that fits the true problem fits this one too, with the same goals.

    It may have further variables, of which some choice makes that so.
    """

    problem: Problem
    optional: frozenset[str]  # keys of the limits that may be left out, to be checked afterwards
    parts: tuple[frozenset[str], ...]  # the variables of each term of its cuts, which a group must keep together
    shared: frozenset[str]  # those that must be chosen before any cut can be made
    cutters: Callable[[], Callable[[Groups], Cutter]]  # called once for a search
    ties: tuple[Limit, ...] = ()  # sums that hold the further variables to the values which they stand for


@dataclass(frozen=True)
class Options:
    method: str = "auto"
    trials: int | None = None
    seed: int = 0
    storage: str | None = None
    scheduler: str | None = None
    workers: int | None = None  # processes for a large sweep; None for every core
    runners_up: int = 0  # next-best designs to keep, for one goal in one case
    progress: Callable[[str, float], None] | None = None  # what is being done, and the fraction finished
    time_limit: float | None = None  # seconds of wall time, counted from when these options are first made
    deadline: float = math.inf  # follows from it; by the calendar's clock, which other machines share

    def __post_init__(self) -> None:
        if isinstance(self.time_limit, int | float) and self.deadline == math.inf:
            object.__setattr__(self, "deadline", now() + self.time_limit)

    @property
    def time_left(self) -> float:
        """In seconds, and infinite with no limit."""
        return math.inf if self.deadline == math.inf else self.deadline - now()

    @property
    def is_late(self) -> bool:
        return self.time_left <= 0

    def within(self, seconds: float) -> "Options":
        """For a part of the search that may take only some of the time that is left."""
        return self if self.deadline == math.inf else replace(self, deadline=min(self.deadline, now() + seconds))


def now() -> float:
    return time.time()


@dataclass(frozen=True)
class Solution:
    """Designs in order of case, then of the first goal. A case where nothing fits has its closest design."""

    points: dict[str, np.ndarray]  # every variable, and CASE: one entry for each design
    proof: Proof
    method: str  # a sentence: what was done, and what that proves
    notes: tuple[str, ...] = ()
    runners_up: dict[str, np.ndarray] = field(default_factory=dict)
    interrupted: bool = False
    unbounded: "dict[int, Unbounded]" = field(default_factory=dict)  # by case; their points mean nothing
    lost: dict[int, str] = field(default_factory=dict)  # by case, why it was not solved; their points mean nothing
    bounds: dict[int, float] = field(default_factory=dict)  # by unproved case: no design's first objective is lower
    timed_out: bool = False


class SearchError(Exception):
    """The search cannot be made as asked. `place` is the option or variable at fault."""

    def __init__(self, place: str, problem: str) -> None:
        super().__init__(place, problem)
        self.place = place
        self.problem = problem


class Unbounded(Exception):
    """The goal keeps improving as `variable` grows (or shrinks) without end, in these cases if they are known."""

    def __init__(self, variable: str, grows: bool, cases: tuple[int, ...] = ()) -> None:
        super().__init__(variable, grows)
        self.cases = cases
        self.variable = variable
        self.grows = grows


def meets(value: Array, sense: Sense, bound: Array) -> Array:
    """The one test of a limit, for every optimiser and for the final check of what they return."""
    if sense == "equal":
        return np.abs(value - bound) <= EQUALITY_TOLERANCE * np.where(bound == 0, 1e-3, np.abs(bound))
    slack = TOLERANCE * np.where(np.isfinite(bound), np.abs(bound), 0)
    return value <= bound + slack if sense == "max" else value >= bound - slack
