"""Solves a study."""

from dataclasses import replace

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.search.designs import evaluate, join, take
from shaftopt.search.problem import CASE, Options, Problem, SearchError, Solution, Unbounded
from shaftopt.search.solve import METHODS
from shaftopt.search.task import UNREACHED
from shaftopt.solving.answer import Answer
from shaftopt.solving.gap import add_gap, in_goal_terms, with_standing
from shaftopt.solving.judge import judge
from shaftopt.solving.orders import judge_orders, search_orders
from shaftopt.solving.problem import as_problem
from shaftopt.solving.refining import search_from_grid
from shaftopt.solving.ties import solve_with_lightest_bearings
from shaftopt.solving.unbounded import NothingBounds
from shaftopt.study.reading import Study

__all__ = ["METHODS", "NothingBounds", "Options", "answer_for", "flags_for", "search", "solve_study"]


def solve_study(study: Study, options: Options | None = None) -> Answer:
    options = options or Options()
    answer = answer_for(study, search(study, options))
    answer.search_flags = flags_for(options)
    return answer


def answer_for(study: Study, solution: Solution) -> Answer:
    answer = (judge_orders if study.orders else judge)(study, solution)
    answer.lost = {case: why for case, why in answer.lost.items() if why != UNREACHED}  # a time limit is no failure
    add_gap(answer, study, solution)
    return answer


def flags_for(options: Options) -> str:
    """The flags that would repeat a search."""
    # A storage selects Optuna, but its address may hold a password.
    method = "optuna" if options.storage else options.method
    steering = {"method": method != "auto" and method, "trials": options.trials, "seed": options.seed}
    limit = {"time-limit": options.time_limit and f"{options.time_limit:.15g}"}
    return " ".join(f"--{flag} {value}" for flag, value in (steering | limit).items() if value)


def search(study: Study, options: Options) -> Solution:
    return search_orders(study, options, _search) if study.orders else _search(study, options)


def _search(study: Study, options: Options) -> Solution:
    if study.draft.trial_sizes and options.method in ("auto", "enumerate") and not (options.storage or options.trials):
        return search_from_grid(study, options, _search)
    nodes = study.draft.model.nodes
    try:
        problem = as_problem(study, stored=options.storage is not None)
        solution = _solve(study, problem, options)
        if not study.draft.preferences or not problem.variables:
            return solution
        with np.errstate(all="ignore"):
            unmet = solution.points[CASE][evaluate(problem, solution.points).shortfall > 0]
        unmet = np.setdiff1d(unmet, list(solution.lost))
        if not len(unmet):
            return solution
        if solution.interrupted:  # a bound on trade items says nothing of the other pairs
            return replace(solution, bounds=solution.bounds | dict.fromkeys(unmet.tolist(), -np.inf))
        any_form = _solve(study, as_problem(study, preferred=False), replace(options, storage=None))
        return _with_cases(solution, any_form, unmet)
    except SearchError as error:
        raise InputError(nodes[error.place].place if error.place in nodes else error.place, error.problem) from None
    except Unbounded as error:
        raise NothingBounds.of(study, error) from None


def _solve(study: Study, problem: Problem, options: Options) -> Solution:
    problem = with_standing(study, problem) if options.progress else problem
    return in_goal_terms(study, problem, solve_with_lightest_bearings(study.draft.model, problem, options))


def _with_cases(trade: Solution, any_form: Solution, cases: np.ndarray) -> Solution:
    """The cases that no trade item meets take their designs from the search of every pair."""
    kept = take(trade.points, ~np.isin(trade.points[CASE], cases))
    points = join([kept, take(any_form.points, np.isin(any_form.points[CASE], cases))])
    unmet = set(cases.tolist())
    # Where every pair was searched to the end, not even a trade item that was missed can beat the design found.
    bounds = {case: np.inf if case in unmet else bound for case, bound in trade.bounds.items()}
    bounds |= {case: bound for case, bound in any_form.bounds.items() if case in unmet}
    if any_form.proof == "local":
        bounds = dict.fromkeys(bounds, -np.inf)
    none = "was found that meets" if unmet & trade.bounds.keys() else "meets"
    return replace(
        any_form,
        points=take(points, np.argsort(points[CASE], kind="stable")),
        proof=any_form.proof if trade.proof == "exact" or any_form.proof == "heuristic" else trade.proof,
        method=trade.method if trade.timed_out else any_form.method,
        notes=(*trade.notes, *any_form.notes, f"Where no trade item {none} the limits, every pair was searched."),
        unbounded=trade.unbounded | {case: why for case, why in any_form.unbounded.items() if case in cases},
        lost=trade.lost | {case: why for case, why in any_form.lost.items() if case in unmet},
        bounds=bounds,
        timed_out=trade.timed_out or any_form.timed_out,
    )
