"""What every method is handed, and what it hands back."""

import math
from dataclasses import dataclass, field

import numpy as np

from shaftopt.search.designs import Points
from shaftopt.search.problem import Continuous, Discrete, Options, Problem, Proof, Unbounded


@dataclass(frozen=True)
class Task:
    problem: Problem
    options: Options
    cases: np.ndarray  # the share of the sweep to solve, in order

    @property
    def keep(self) -> int:
        """How many designs to return for one goal: the best and its runners-up."""
        wanted = len(self.problem.goals) == 1 and self.problem.cases == 1
        return 1 + (self.options.runners_up if wanted else 0)

    def report(self, doing: str, fraction: float, best: float | None = None, bound: float | None = None) -> None:
        """`best` is the first goal of the best design so far and `bound` what none can beat, both as minimised."""
        if self.options.progress:
            self.options.progress(doing, fraction)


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


def stopped(points: Points, doing: str) -> Outcome:
    method = f"{doing} was stopped early, so this is the best found so far and nothing is proved."
    return Outcome(points, "heuristic", method, interrupted=True)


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
