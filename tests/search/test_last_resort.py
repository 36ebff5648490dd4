"""The local searches around Optuna, and the reasons why a forced method does not apply."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shaftopt.search.discrete import separable
from shaftopt.search.problem import CASE, Discrete, Objective, Options, SearchError
from shaftopt.search.sampled import sampling
from shaftopt.search.sampled.approximation import Approximation, rounded_optima
from shaftopt.search.solve import solve
from shaftopt.search.task import Task
from tests.search.models import found_front, model, stepped, true_front

FEW = Options("optuna", trials=8)


@settings(max_examples=20)
@given(st.integers(0, 10**6))
def test_a_small_approximation_is_solved_as_by_brute_force(seed):
    random = np.random.default_rng(seed)
    tables = random.normal(size=(4, 4, 3)) / 10  # variables × options × a goal and two limits
    tables[:, 0], here = 0, np.array([1, -0.05, -0.1])
    variable, option = np.nonzero(np.tile([0, 1, 1, 1], (4, 1)))
    designs, _ = rounded_optima(
        Approximation(np.zeros(4, int), here, 1, variable, option, tables[variable, option]), 1e9
    )
    every = np.array(list(np.ndindex(4, 4, 4, 4)))
    totals = here + tables[np.arange(4), every].sum(axis=1)
    assert (
        designs[0].tolist() == every[np.where((totals[:, 1:] <= 0).all(axis=1), totals[:, 0], np.inf).argmin()].tolist()
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_it_finds_what_a_merge_proves_without_knowing_the_sums(seed):
    problem = stepped(8, ["mass"], twist=0.02)
    blind = replace(
        problem, goals=(Objective("mass"),), limits=tuple(replace(one, rows=None) for one in problem.limits)
    )
    assert found_front(problem, solve(blind, replace(FEW, seed=seed))) == found_front(problem, solve(problem))


def test_it_finds_a_front_of_three_goals():
    formulas = {
        "f": lambda x, y: x + 0.7 * y,
        "g": lambda x, y: 9 / (1.0 + x) + 0 * y,
        "h": lambda x, y: (y - 9.0) ** 2 + x / 8,
    }
    problem = model([Discrete("x", 25, True), Discrete("y", 25, True)], formulas, ["f", "g", "h"])
    assert sorted(found_front(problem, solve(problem, FEW))) == true_front(problem)


def test_it_keeps_a_design_that_an_earlier_method_found():
    formulas = {"f": lambda x, y: np.where((x == 71_234) & (y == 5_678), 0.0, 1.0 + x + y)}
    problem = model([Discrete("x", 10**5, True), Discrete("y", 10**5, True)], formulas, ["f"])
    known = {CASE: np.array([0]), "x": np.array([71_234]), "y": np.array([5_678])}
    with np.errstate(all="ignore"):
        assert sampling.search(Task(problem, FEW, np.arange(1)), known).points["x"] == [71_234]


def test_a_forced_merge_names_the_limit_or_goal_that_ties_the_parts():
    problem = stepped(3, ["mass"], twist=0.01)
    tied = replace(problem, limits=(*problem.limits[:-1], replace(problem.limits[-1], rows=None)))
    with pytest.raises(SearchError, match="the limit on twist ties them"):
        solve(tied, Options("merge"))
    with pytest.raises(SearchError, match="the goal mass ties them"):
        solve(replace(problem, goals=(Objective("mass"),)), Options("milp"))


def test_a_forced_merge_says_where_only_the_size_is_at_fault():
    formulas = {"a": lambda x, m: x + m, "b": lambda y, m: y + m, "f": lambda a, b: a + b}
    goal = Objective("f", rows=(((1.0, "a"), (1.0, "b")),))
    variables = [Discrete("x", 9), Discrete("y", 9), Discrete("m", 2 * separable.MOST_CONDITIONS)]
    with pytest.raises(SearchError, match=r"once m is chosen, and [\d,]+ choices are too many"):
        solve(model(variables, formulas, [goal]), Options("merge"))
