"""One case's Optuna trials, by NSGA-II, of which no two are of the same design."""

import hashlib
import math
from collections.abc import Iterator

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState

from shaftopt.search.continuous.axis import Axis
from shaftopt.search.designs import Points, best, evaluate, least_objective
from shaftopt.search.problem import CASE, Continuous, Discrete, Problem
from shaftopt.search.sampled.lattice import sampled_range
from shaftopt.search.task import Task, choice_count, continuous, discrete

_LARGEST = 1e300


def _distribution(variable: Discrete | Continuous) -> BaseDistribution:
    if isinstance(variable, Discrete):
        if variable.ordered or variable.size > 256:
            return IntDistribution(0, variable.size - 1)
        return CategoricalDistribution(range(variable.size))
    ends = Axis.of(sampled_range(variable))
    return FloatDistribution(ends.low, ends.high, log=ends.low > 0)


def _finite(objectives: np.ndarray) -> list[float]:
    return list(np.clip(np.nan_to_num(objectives, nan=_LARGEST), -_LARGEST, _LARGEST).tolist())


class Trials:
    """`trials` counts the finished ones in the storage, whichever process ran them."""

    def __init__(self, task: Task, study: optuna.Study, trials: int, case: int) -> None:
        self.problem: Problem = task.problem
        self.case, self.study, self.shared = case, study, task.options.storage is not None
        self.space = {variable.name: _distribution(variable) for variable in self.problem.variables}
        self.trials = trials if continuous(self.problem) else min(trials, choice_count(self.problem))
        self.seen: dict[tuple[float, ...], None] = {}
        self.finished = self._refresh()
        # A resumed or second process must not replay the first one's draws. An empty trial gives it a unique number.
        ticket = study.tell(study.ask(), state=TrialState.FAIL).number if self.shared else 0
        seed = int.from_bytes(hashlib.sha256(repr((task.options.seed, ticket)).encode()).digest()[:4])
        self.random = np.random.default_rng(seed)
        self.is_first = not ticket
        self.population = min(max(trials // 15, 8), 50)
        self.sampler = optuna.samplers.NSGAIISampler(seed=seed, population_size=self.population)
        self.least = np.inf  # first objective, among the trials of this process that fit

    def _refresh(self) -> int:
        finished: list[FrozenTrial] = self.study.get_trials(deepcopy=False, states=[TrialState.COMPLETE])
        self.seen.update(dict.fromkeys(tuple(trial.params[name] for name in self.space) for trial in finished))
        return len(finished)

    def adopt(self, designs: list[tuple[float, ...]]) -> int:
        """Judges and stores those that are new, and counts them. A copy that was cut short is thus completed."""
        fresh = [design for design in dict.fromkeys(map(self._within_space, designs)) if design not in self.seen]
        if not fresh:
            return 0
        judged = evaluate(self.problem, self._as_points(fresh))
        for design, objectives, shortfall in zip(fresh, judged.objectives, judged.shortfall, strict=True):
            trial = optuna.trial.create_trial(
                params=dict(zip(self.space, design, strict=True)),
                distributions=self.space,
                values=_finite(objectives),
                constraints={"shortfall": float(shortfall)},
            )
            self.study.add_trial(trial)
        self.finished = self._refresh()
        return len(fresh)

    def _within_space(self, design: tuple[float, ...]) -> tuple[float, ...]:
        """A range with no stated end follows a typical size, which may have moved."""
        return tuple(
            min(max(value, one.low), one.high) if isinstance(one, FloatDistribution) else value
            for value, one in zip(design, self.space.values(), strict=True)
        )

    def points(self) -> Points:
        return self._as_points(list(self.seen))

    def _as_points(self, designs: list[tuple[float, ...]]) -> Points:
        table = np.reshape(designs, (len(designs), len(self.space)))
        whole = {variable.name for variable in discrete(self.problem)}
        columns = {name: table[:, i].astype(np.intp if name in whole else float) for i, name in enumerate(self.space)}
        return {CASE: np.full(len(designs), self.case), **columns}

    def leading(self) -> Points:
        return best(self.problem, evaluate(self.problem, self.points())).points if self.seen else {}

    def sample(self, starts: Points) -> Iterator[float]:
        """A generation is evaluated at once, unless other processes may be waiting for each trial."""
        queued = [*map(self._within_space, zip(*(starts[name].tolist() for name in self.space), strict=True))][::-1]
        queued = queued if self.is_first else []
        while self.finished < self.trials:
            size = 1 if self.shared else min(self.population, self.trials - self.finished)
            trials, designs = zip(*(self._ask_new(queued) for _ in range(size)), strict=True)
            judged = evaluate(self.problem, self._as_points(list(designs)))
            for trial, objectives, shortfall in zip(trials, judged.objectives, judged.shortfall, strict=True):
                trial.set_constraint("shortfall", float(shortfall))
                self.study.tell(trial, _finite(objectives))
            self.least = min(self.least, least_objective(judged))
            self.finished = self._refresh() if self.shared else self.finished + size
            yield min(self.finished / self.trials, 1)

    def _ask_new(self, queued: list[tuple[float, ...]]) -> tuple[optuna.Trial, tuple[float, ...]]:
        while True:
            trial = self._ask(queued.pop() if queued else None)
            params = trial.params  # each read makes a deep copy
            if (design := tuple(params[name] for name in self.space)) not in self.seen:
                self.seen[design] = None
                return trial, design
            self.study.tell(trial, state=TrialState.FAIL)
            queued.append(self._unseen_near(design))

    def _ask(self, design: tuple[float, ...] | None) -> optuna.Trial:
        """Optuna's own queue is not used for a set design, since on SQLite two processes can take the same trial."""
        self.study.sampler = self.sampler
        if design is not None:
            fixed = dict(zip(self.space, design, strict=True))
            self.study.sampler = optuna.samplers.PartialFixedSampler(fixed, self.sampler)
        return self.study.ask(self.space)

    def _draw(self, name: str, size: int) -> np.ndarray:
        distribution = self.space[name]
        if isinstance(distribution, FloatDistribution):
            axis = Axis.of(Continuous(name, distribution.low, distribution.high))
            return axis.value(self.random.uniform(axis.start, axis.end, size))
        return self.random.integers(next(v.size for v in discrete(self.problem) if v.name == name), size=size)

    def _unseen_near(self, design: tuple[float, ...]) -> tuple[float, ...]:
        """A repeat would teach nothing, so a random walk from it stops at the first new design."""
        moved = list(design)
        while tuple(moved) in self.seen:
            index = self.random.integers(len(moved))
            variable = self.problem.variables[index]
            if isinstance(variable, Discrete) and variable.ordered:
                reach = math.ceil(variable.size / 50)
                moved[index] = int(
                    np.clip(moved[index] + self.random.integers(-reach, reach + 1), 0, variable.size - 1)
                )
            else:
                moved[index] = self._draw(variable.name, 1).item()
        return tuple(moved)
