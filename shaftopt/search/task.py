"""What every method is handed, and what it hands back."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from shaftopt.search.designs import Points
from shaftopt.search.problem import Continuous, Discrete, Options, Problem, Proof, Unbounded

EARLY, IN_TIME = "was stopped early", "reached the time limit"
UNREACHED = "not solved: the time limit was reached. Give a longer one."


class TimeUp(KeyboardInterrupt):
    """The time limit stops a method as Ctrl-C does, so that each has one way to keep its best designs."""


@dataclass(frozen=True)
class Task:
    problem: Problem
    options: Options
    cases: np.ndarray  # the share of the sweep to solve, in order
    floor: Callable[[], float] | None = None  # for one case, a quick bound on its first objective

    @property
    def keep(self) -> int:
        """How many designs to return for one goal: the best and its runners-up."""
        wanted = len(self.problem.goals) == 1 and self.problem.cases == 1
        return 1 + (self.options.runners_up if wanted else 0)

    def report(self, doing: str, fraction: float, best: float | None = None, bound: float | None = None) -> None:
        """`best` is the first goal of the best design so far and `bound` what none can beat, both as minimised.

        Like `check_time`, it raises `TimeUp` at every call once the time limit has passed.
        """
        options, standing = self.options, self.problem.standing
        if options.progress:
            if standing and best is not None and math.isfinite(best):
                bound = bound if bound is not None else self.floor() if self.floor else -math.inf
                doing = f"{doing}, {standing(best, bound)}"
            if options.time_limit:
                fraction = min(max(fraction, 1 - options.time_left / options.time_limit), 1)
            options.progress(doing, fraction)
        self.check_time()

    def check_time(self) -> None:
        if self.options.is_late:
            raise TimeUp


@dataclass(frozen=True)
class Outcome:
    points: Points  # in order of case; for one goal, each winner comes before its runners-up
    proof: Proof
    method: str
    notes: tuple[str, ...] = ()
    interrupted: bool = False
    unbounded: dict[int, Unbounded] = field(default_factory=dict)  # by case; their points mean nothing
    lost: dict[int, str] = field(default_factory=dict)  # by case, why it was not solved; their points mean nothing
    bounds: dict[int, float] = field(default_factory=dict)  # by unproved case: no design's first objective is lower
    timed_out: bool = False  # `stopping` sets it in place of `interrupted`, so a method need not tell the two apart


def stopped(points: Points, doing: str, bounds: dict[int, float] | None = None) -> Outcome:
    method = f"{doing} {EARLY}, so this is the best found so far."
    return Outcome(points, "heuristic", method, interrupted=True, bounds=bounds or {})


def turns(options: Options, unfinished: Callable[[], list[int]], least: float = 0) -> Iterator[tuple[list[int], float]]:
    """Shares the time among searches: which to make, and the seconds for each.

    Those that were cut short start again with the time that the others left, if that is much more than they had.
    """
    had = -math.inf
    while (waiting := unfinished()) and (each := max(options.time_left / len(waiting), least)) > 1.5 * had:
        yield waiting, each
        had = each


def claim(problem: Problem, none_fits: bool) -> str:
    """What a finished exact search proves."""
    return "none fits" if none_fits else "the Pareto set is complete" if len(problem.goals) > 1 else "none is better"


def discrete(problem: Problem) -> list[Discrete]:
    return [variable for variable in problem.variables if isinstance(variable, Discrete)]


def continuous(problem: Problem) -> list[Continuous]:
    return [variable for variable in problem.variables if isinstance(variable, Continuous)]


def choice_count(problem: Problem) -> int:
    return math.prod(variable.size for variable in discrete(problem))


def every_option(problem: Problem) -> Points:
    return {variable.name: np.arange(variable.size) for variable in discrete(problem)}


def spell(number: int) -> str:
    """A count, for a sentence."""
    if number < 10**12:
        return f"{number:,}"
    exponent = int(math.log10(number))
    return f"{number / 10**exponent:.1f}e{exponent}"
