"""On random shafts with every feature, an exact answer equals brute force, and no bound passes the true optimum."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shaftopt.search.coupled import tree
from shaftopt.search.designs import best, combinations, evaluate
from shaftopt.search.problem import CASE, Options
from shaftopt.search.solve import solve
from shaftopt.search.task import every_option
from tests.solving.random_shafts import problem_of, random_fixed_shaft, random_shaft

SHAFTS = {
    "on bearings": random_shaft,
    "on real supports": lambda seed: random_shaft(seed, real_supports=True),
    "with fixed ends": random_fixed_shaft,
}


@np.errstate(all="ignore")
def by_brute_force(problem):
    """The goals of the best designs that fit. Every design is evaluated whole, and nothing is pruned."""
    found = best(problem, evaluate(problem, combinations({CASE: np.zeros(1, int), **every_option(problem)})))
    return found.objectives[found.fits]


def holds_against_brute_force(study, work):
    """Small beams make the search divide its nodes, as it must on a large shaft."""
    problem = problem_of(study)
    with mock.patch.multiple(tree, _LISTABLE=100, _FIRST_BEAM=50, MOST_WORK=work):
        solution = solve(problem, Options("branch"))
    with np.errstate(all="ignore"):
        ours, truth = evaluate(problem, solution.points), by_brute_force(problem)
    if solution.proof == "exact":
        assert ours.objectives[ours.fits] == approx(truth, rel=1e-9)
    assert solution.bounds.get(0, -np.inf) <= truth[:, 0].min(initial=np.inf) + 1e-9 * abs(truth[:, 0]).sum()
    return solution.proof


@pytest.mark.slow
@pytest.mark.parametrize("kind", SHAFTS)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6), work=st.sampled_from([300, 300, 3, 10]))
def test_proofs_and_bounds(kind, seed, work):
    holds_against_brute_force(SHAFTS[kind](seed), work)
