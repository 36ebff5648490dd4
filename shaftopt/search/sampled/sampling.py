"""Optuna, for spaces too large to prove anything about. Its best designs are then polished."""

import hashlib
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution
from optuna.trial import FrozenTrial, TrialState

from shaftopt.search.continuous.axis import Axis
from shaftopt.search.designs import Points, best, count, evaluate, join, take
from shaftopt.search.problem import CASE, Continuous, Discrete, Problem
from shaftopt.search.sampled import polish, storage
from shaftopt.search.task import Outcome, Task, choice_count, continuous, discrete, spell, stopped

DEFAULT_TRIALS = 500
_TPE_TRIALS = 1000  # its cost for each trial grows with their number, so longer searches use NSGA-II
_SCREENED, _SEEDED = 4096, 8
_SAMPLED_REACH = 1e6
_LARGEST = 1e300


def search(task: Task) -> Outcome:
    trials = task.options.trials or DEFAULT_TRIALS
    found: list[Points] = []
    notes: list[str] = []
    tried = adopted = 0
    with _quiet(), storage.opened(task.options.storage) as store:
        for done, case in enumerate(task.cases):
            run = _Run(task, int(case), storage.study_for(task.problem, int(case), store), trials)
            adopted += run.adopt(storage.former_designs(task.problem, int(case), store))
            if run.seen and not notes:
                notes.append(f"Resumed from {spell(len(run.seen))} finished trials in the storage.")
                if len(run.seen) >= trials:
                    notes.append(f"The {spell(trials)} trials asked for were already done; ask for more to go on.")
            polished: list[Points] = []
            try:
                for fraction in run.sample():
                    task.report("Sampling with Optuna", (done + fraction) / len(task.cases))
                for points in polish.improve(task, run.points()):
                    polished = [points]
                    task.check_time()
            except KeyboardInterrupt:
                so_far = join([*found, *(polished or [run.points()])])
                if not count(so_far):
                    raise
                return stopped(best(task.problem, evaluate(task.problem, so_far), task.keep).points, "Optuna's search")
            found += polished
            tried += len(run.seen)
    if adopted:
        notes.append(f"{spell(adopted)} trials of an earlier release were judged afresh, by today's data and limits.")
    method = f"Optuna tried {spell(tried)} designs and the best were polished."
    return Outcome(join(found), "heuristic", method, tuple(notes))


@contextmanager
def _quiet() -> Iterator[None]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)


def _distribution(variable: Discrete | Continuous) -> BaseDistribution:
    if isinstance(variable, Discrete):
        if variable.ordered or variable.size > 256:
            return IntDistribution(0, variable.size - 1)
        return CategoricalDistribution(range(variable.size))
    axis = Axis.of(variable)
    low, high, centre = axis.low, axis.high, float(axis.value(axis.centre))
    if variable.low is None:
        low = max(low, centre / _SAMPLED_REACH)
    if variable.high is None:
        high = min(high, centre * _SAMPLED_REACH)
    return FloatDistribution(low, high, log=low > 0)


def _finite(objectives: np.ndarray) -> list[float]:
    return list(np.clip(np.nan_to_num(objectives, nan=_LARGEST), -_LARGEST, _LARGEST).tolist())


class _Run:
    """One case's trials. `trials` counts the finished ones in the storage, whichever process ran them."""

    def __init__(self, task: Task, case: int, study: optuna.Study, trials: int) -> None:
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
        if len(self.problem.goals) == 1 and trials <= _TPE_TRIALS:
            self.sampler: optuna.samplers.BaseSampler = optuna.samplers.TPESampler(
                seed=seed, multivariate=True, constant_liar=False
            )
        else:
            self.sampler = optuna.samplers.NSGAIISampler(seed=seed, population_size=min(max(trials // 15, 8), 50))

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

    def sample(self) -> Iterator[float]:
        queued = [] if self.finished else self._screen()
        while self.finished < self.trials:
            trial = self._ask(queued.pop() if queued else None)
            design = tuple(trial.params[name] for name in self.space)
            if design in self.seen:
                self.study.tell(trial, state=TrialState.FAIL)
                queued.append(self._unseen_near(design))
                continue
            self._evaluate(trial, design)
            self.finished = self._refresh() if self.shared else self.finished + 1
            yield min(self.finished / self.trials, 1)

    def _ask(self, design: tuple[float, ...] | None) -> optuna.Trial:
        """Optuna's own queue is not used for a set design, since on SQLite two processes can take the same trial."""
        self.study.sampler = self.sampler
        if design is not None:
            fixed = dict(zip(self.space, design, strict=True))
            self.study.sampler = optuna.samplers.PartialFixedSampler(fixed, self.sampler)
        return self.study.ask(self.space)

    def _evaluate(self, trial: optuna.Trial, design: tuple[float, ...]) -> None:
        judged = evaluate(self.problem, self._as_points([design]))
        trial.set_constraint("shortfall", float(judged.shortfall[0]))
        self.study.tell(trial, _finite(judged.objectives[0]))
        self.seen[design] = None

    def _draw(self, name: str, size: int) -> np.ndarray:
        distribution = self.space[name]
        if isinstance(distribution, FloatDistribution):
            axis = Axis.of(Continuous(name, distribution.low, distribution.high))
            return axis.value(self.random.uniform(axis.start, axis.end, size))
        return self.random.integers(next(v.size for v in discrete(self.problem) if v.name == name), size=size)

    def _screen(self) -> list[tuple[float, ...]]:
        """One vectorised draw costs less than a trial, and starts the sampler among designs that fit."""
        drawn = {CASE: np.full(_SCREENED, self.case), **{name: self._draw(name, _SCREENED) for name in self.space}}
        designs = evaluate(self.problem, drawn)
        orders = [np.lexsort((column, designs.shortfall))[:_SEEDED] for column in designs.objectives.T]
        chosen = take(drawn, np.column_stack(orders).ravel())
        distinct = dict.fromkeys(zip(*(chosen[name].tolist() for name in self.space), strict=True))
        return list(distinct)[:_SEEDED][::-1]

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
