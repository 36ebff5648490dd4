"""Optuna, for spaces too large to prove anything about. Local searches start it and polish its best."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import optuna

from shaftopt.search.designs import Points, best_of, join
from shaftopt.search.sampled import polish, storage
from shaftopt.search.sampled.restarts import Restarts
from shaftopt.search.sampled.trials import Trials
from shaftopt.search.task import Outcome, Task, continuous, spell, stopped

DEFAULT_TRIALS = 500


def search(task: Task, known: Points) -> Outcome:
    """`known` are the designs that earlier methods found."""
    trials = task.options.trials or DEFAULT_TRIALS
    found: list[Points] = []
    notes: list[str] = []
    tried = adopted = 0
    with _quiet(), storage.opened(task.options.storage) as store:
        for case in task.cases.tolist():
            local = Restarts(task, case)
            run = Trials(task, storage.study_for(task.problem, case, store), trials, case)
            adopted += run.adopt(storage.former_designs(task.problem, case, store))
            if run.seen and not notes:
                notes.append(f"Resumed from {spell(len(run.seen))} finished trials in the storage.")
                if len(run.seen) >= trials:
                    notes.append(f"The {spell(trials)} trials asked for were already done; ask for more to go on.")
            polished: Points = {}
            try:
                for points in _stages(task, run, local, known):
                    polished = points
                    task.check_time()
            except KeyboardInterrupt:
                so_far = [*found, polished, local.lattice.best(task.keep), run.leading()]
                if not any(so_far):
                    raise
                return replace(stopped(best_of(task.problem, so_far, task.keep), "Optuna's search"), notes=tuple(notes))
            found.append(polished)
            tried += len(run.seen)
    if adopted:
        notes.append(f"{spell(adopted)} trials of an earlier release were judged afresh, by today's data and limits.")
    method = f"Optuna tried {spell(tried)} designs, starting from local optima, and the best were polished."
    return Outcome(join(found), "heuristic", method, tuple(notes))


def _stages(task: Task, run: Trials, local: Restarts, known: Points) -> Iterator[Points]:
    """Yields ever better answers for one case, once the search of its lattice is over."""
    problem, lattice = task.problem, local.lattice

    def follow(doing: str, fractions: Iterator[float]) -> None:
        for fraction in fractions:
            task.report(doing, fraction, min(lattice.least, run.least))

    follow("Descending from many starts", local.start([run.leading(), known]))
    if not continuous(problem):
        follow("Polishing", local.polish())
    follow("Sampling with Optuna", run.sample(lattice.points(lattice.designs[local.varied(run.population)])))
    if not continuous(problem) or len(problem.goals) == 1:
        follow("Descending from the best designs", local.finish(run.leading()))
    if continuous(problem):
        yield from polish.improve(task, join([run.points(), lattice.points(lattice.designs[local.elite()])]))
    else:
        yield lattice.best(task.keep)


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
