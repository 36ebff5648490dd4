"""Cuts a sweep's cases into `shares`, and joins what comes back.

The shares are the same whoever solves them, so the rows are too, to the last bit.
"""

from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.search.continuous.axis import Axis
from shaftopt.search.designs import Points, join, take, variables_of
from shaftopt.search.problem import CASE, Proof, Unbounded
from shaftopt.search.shares import Lost, Method, on_cluster, on_this_machine
from shaftopt.search.task import IN_TIME, UNREACHED, Outcome, Task, TimeUp, continuous, discrete, spell, stopped, turns

_STRONGEST_FIRST: tuple[Proof, ...] = ("exact", "local", "heuristic")
_LEAST_SECONDS = 1.0  # of a time limit, for a share: a few rows solved are worth more than many guessed


def run(method: Method, task: Task, cases_a_share: int) -> Outcome:
    if not task.problem.isolates_unbounded:
        return _in_shares(method, task, cases_a_share)
    outcome = _in_shares(partial(_isolating, method), task, cases_a_share)
    if len(outcome.unbounded) == len(task.cases):
        raise outcome.unbounded[task.cases[0]]
    return outcome


def _isolating(method: Method, task: Task) -> Outcome:
    """Solves the cases that are bounded."""
    unbounded: dict[int, Unbounded] = {}
    outcome, left = Outcome({}, "exact", ""), task.cases
    while len(left):
        try:
            outcome = method(replace(task, cases=left))
            break
        except Unbounded as error:
            unbounded |= dict.fromkeys(error.cases or left.tolist(), Unbounded(error.variable, error.grows))
            left = np.setdiff1d(left, list(unbounded))
    if not unbounded:
        return outcome
    return replace(outcome, points=_with_places(outcome.points, task, list(unbounded)), unbounded=unbounded)


def _with_places(points: Points, task: Task, cases: list[int]) -> Points:
    """With a point for each of these cases that means nothing, and only holds its row."""
    places = {CASE: np.array(cases)}
    places |= {variable.name: np.zeros(len(cases), np.intp) for variable in discrete(task.problem)}
    for axis in map(Axis.of, continuous(task.problem)):
        places[axis.name] = np.full(len(cases), axis.value(axis.centre))
    points = join([places, points]) if points else places
    return take(points, np.argsort(points[CASE], kind="stable"))


def _in_shares(method: Method, task: Task, cases_a_share: int) -> Outcome:
    if len(task.cases) <= cases_a_share and not task.options.scheduler:
        return _with_unreached_rows(method(task), task)
    silent = replace(task.options, progress=None)
    starts = range(0, len(task.cases), cases_a_share)
    shares = [Task(task.problem, silent, task.cases[start : start + cases_a_share]) for start in starts]
    outcomes: dict[int, Outcome] = {}
    solve = on_cluster if task.options.scheduler else on_this_machine

    def unfinished() -> list[int]:
        return [index for index in range(len(shares)) if index not in outcomes or outcomes[index].timed_out]

    try:
        for waiting, seconds in turns(task.options, unfinished, _LEAST_SECONDS):
            with closing(solve(partial(_within, seconds, method), [shares[index] for index in waiting])) as finished:
                for index, outcome in finished:
                    outcomes[waiting[index]] = outcome
                    if outcome.interrupted:
                        raise KeyboardInterrupt
                    task.report("Solving the sweep", len(outcomes) / len(shares))
    except TimeUp:
        pass
    except (KeyboardInterrupt, Lost) as cause:
        if not outcomes:
            raise
        whole = _joined(outcomes, task)
        so_far = replace(stopped(whole.points, "The sweep", whole.bounds), unbounded=whole.unbounded)
        return _with_lost_rows(so_far, task, f"not solved: {cause.problem}") if isinstance(cause, Lost) else so_far
    whole = _joined(outcomes, task)
    return _with_unreached_rows(replace(whole, timed_out=whole.timed_out or len(outcomes) < len(shares)), task)


def _within(seconds: float, method: Method, share: Task) -> Outcome:
    return method(replace(share, options=share.options.within(seconds)))


def _with_unreached_rows(outcome: Outcome, task: Task) -> Outcome:
    if outcome.interrupted or not outcome.timed_out or np.isin(task.cases, outcome.points[CASE]).all():
        return outcome
    method = f"The sweep {IN_TIME}, so this is the best found so far."
    return _with_lost_rows(replace(outcome, proof="heuristic", method=method), task, UNREACHED)


def _with_lost_rows(so_far: Outcome, task: Task, why: str) -> Outcome:
    """They keep their places, so that no table looks complete."""
    cases = np.setdiff1d(task.cases, so_far.points[CASE]).tolist()
    notes = (f"Warning: {spell(len(cases))} of the sweep's {spell(len(task.cases))} rows are {why}", *so_far.notes)
    return replace(so_far, points=_with_places(so_far.points, task, cases), notes=notes, lost=dict.fromkeys(cases, why))


def _joined(by_share: dict[int, Outcome], task: Task) -> Outcome:
    outcomes = [by_share[index] for index in sorted(by_share)]
    return replace(
        max(outcomes, key=lambda outcome: (_STRONGEST_FIRST.index(outcome.proof), bool(outcome.method))),
        points=join([variables_of(task.problem, outcome.points) for outcome in outcomes]),
        notes=tuple(dict.fromkeys(note for outcome in outcomes for note in outcome.notes)),
        unbounded={case: error for outcome in outcomes for case, error in outcome.unbounded.items()},
        bounds={case: bound for outcome in outcomes for case, bound in outcome.bounds.items()},
        timed_out=any(outcome.timed_out for outcome in outcomes),
    )
