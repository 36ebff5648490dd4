"""A search that is stopped keeps a design and a true bound, wherever it is stopped."""

import itertools
from math import pi
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from shaftopt.inputs import InputError
from shaftopt.inputs.files import Folder
from shaftopt.search import problem as problems
from shaftopt.search.designs import evaluate
from shaftopt.search.discrete import grid
from shaftopt.search.discrete.lower_bound import lower_bound
from shaftopt.search.problem import Options
from shaftopt.search.task import choice_count
from shaftopt.solving import solve_study
from shaftopt.solving.problem import as_problem
from shaftopt.study.build import build_study
from tests.search import models
from tests.solving.random_shafts import random_shaft
from tests.study.parts.test_trade_items import tube
from tests.study.rotating import test_rolling_choice as rolling

SIZES = {"min": "20 mm", "max": "65 mm", "step": "5 mm"}
STEEL = {"shear_modulus": "80 GPa", "youngs_modulus": "207 GPa", "density": "7850 kg/m^3"}
AT_THE_END = {"at": "E", "torque": "300 N*m"}
ONE_GOAL = [{"minimise": "mass"}] * 3 + [{"minimise": "twist"}, {"minimise": "diameter"}, {"maximise": "mass"}]


@pytest.fixture(scope="module", autouse=True)
def clock():
    """Each look at it takes a second, and small blocks give an enumeration many places to stop."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(problems, "now", itertools.count().__next__)
        patch.setattr(grid, "BLOCK", 256)
        yield


def built(study):
    return build_study(study, Folder(Path()))


def goal_of(answer):
    return answer.columns[answer.goals[0].name].values


@np.errstate(all="ignore")
def brute_force(study, case=0):
    """The best value of the goal over every design, in every order of the places; None if none fits."""
    goal, values = study.goals[0], []
    for one in study.orders or [study]:
        problem = as_problem(one)
        value = problem.bind(designs := models.every_design(problem, case))
        fits = evaluate(problem, designs, value).fits
        values += np.broadcast_to(value(goal.key), len(fits))[fits].tolist()
    return (max if goal.maximise else min)(values, default=None)


def is_honest(answer, optimum):
    sign = -1 if answer.goals[0].maximise else 1
    assert not answer.interrupted
    if answer.proof == "exact":
        assert (answer.bound, answer.gap) == (None, None)
        assert goal_of(answer)[0] == approx(optimum, rel=1e-9) if optimum is not None else answer.status == "infeasible"
    elif optimum is not None and answer.bound is not None:
        assert sign * answer.bound <= sign * optimum + 1e-9 * abs(optimum)
    if answer.gap is not None:
        assert answer.gap == approx(abs(answer.bound / goal_of(answer)[0] - 1), abs=2e-9)
    elif answer.proof != "exact" and optimum is not None:
        assert "No bound is known" in answer.method or "one may exist" in answer.method
    return True


def line(steps=4, **changes):
    shafts = [{"length": f"{200 + 70 * index} mm", "diameter": SIZES} for index in range(steps)]
    loads = [{"at": at, "torque": "150 N*m"} for at in "BCDE"[:steps]]
    limits = {"shear_stress": "60 MPa", "twist": "0.6 deg"}
    return {"material": STEEL, "shaft": shafts, "load": loads, "fixed": ["A"], "limits": limits} | changes


@pytest.mark.slow
@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from(ONE_GOAL), st.lists(st.integers(1, 14), min_size=2, max_size=2))
def test_no_bound_passes_the_optimum_of_a_random_shaft(seed, goal, limits):
    study = built(random_shaft(seed, real_supports=seed % 3 == 0) | {"goal": goal})
    assume(choice_count(as_problem(study)) < 5000)
    optimum = brute_force(study)
    if optimum is not None:
        with np.errstate(all="ignore"):
            assert lower_bound(as_problem(study), 0) <= (-optimum if "maximise" in goal else optimum)
    for method, limit in zip(("auto", ("branch", "enumerate")[seed % 2]), limits, strict=True):
        try:
            assert is_honest(solve_study(study, Options(method, time_limit=limit)), optimum)
        except InputError as error:
            assert error.place == "method"


@pytest.mark.parametrize("method", ["enumerate", "merge", pytest.param("optuna", marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"goal": {"maximise": "stiffness"}, "load": AT_THE_END, "limits": {"mass": "12 kg"}},
        {"goal": {"minimise": "stiffness"}, "load": AT_THE_END},
        {"goal": {"maximise": "mass"}, "limits": {"twist": {"min": "0.5 deg"}, "AB.diameter": "50 mm"}},
    ],
)
def test_the_bound_is_in_the_terms_of_the_goal(changes, method):
    study = built(line(**changes))
    optimum = brute_force(study)
    for limit in (1, 6):
        try:
            answer = solve_study(study, Options(method, time_limit=limit))
        except InputError as error:
            assert (method, error.place) == ("merge", "method")
            continue
        assert is_honest(answer, optimum)
        assert answer.proof == "exact" or answer.bound == approx(optimum, rel=0.9)


def test_a_limit_is_no_interruption_and_is_among_the_flags():
    answer = solve_study(built(line()), Options("enumerate", time_limit=2.5))
    assert (answer.status, answer.proof, answer.timed_out, answer.succeeded) == ("solved", "heuristic", True, True)
    assert "reached the time limit" in answer.method
    assert answer.search_flags == "--method enumerate --time-limit 2.5"


def test_a_limit_that_is_not_reached_changes_nothing():
    free, limited = (solve_study(built(line()), Options(time_limit=limit)) for limit in (None, 1e9))
    assert (limited.proof, limited.method, limited.gap, goal_of(limited)) == ("exact", free.method, None, goal_of(free))


def test_a_plain_sizing_is_finished_however_short_the_limit():
    study = line(1, shaft={"length": "1 m", "diameter": "?"}, limits={"shear_stress": "60 MPa"})
    answer = solve_study(built(study), Options(time_limit=1e-9))
    assert answer.proof == "local"
    assert answer.columns["diameter"].values == approx((16 * 150 / pi / 60e6) ** (1 / 3))


def test_continuous_values_have_a_design_and_no_bound():
    study = line(shaft=[{"length": "300 mm", "diameter": "?"}] * 4)
    answer = solve_study(built(study), Options(time_limit=1))
    assert (answer.status, answer.proof, answer.bound, answer.gap) == ("solved", "heuristic", None, None)
    assert "No bound is known" in answer.method


def test_ctrl_c_gives_a_bound_too_and_progress_shows_the_gap():
    shown = []

    def progress(doing, fraction):
        shown.append(doing)
        if "gap" in doing:
            raise KeyboardInterrupt

    answer = solve_study(study := built(line(limits={"twist": "3 deg"})), Options("enumerate", progress=progress))
    assert (answer.interrupted, answer.timed_out) == (True, False)
    assert answer.bound <= brute_force(study) <= goal_of(answer)[0]
    assert shown[-1].startswith(f"Trying every design, best {goal_of(answer)[0]:.3g} kg, gap ")


def test_no_design_yet_is_not_a_proof_that_none_fits():
    limits = {"mass": {"min": "17.000 kg", "max": "17.001 kg"}, "twist": {"min": "0.6 deg", "max": "0.6001 deg"}}
    answer = solve_study(built(line(limits=limits)), Options("enumerate", time_limit=1))
    assert (answer.status, answer.proof, answer.gap) == ("infeasible", "heuristic", None)
    assert answer.method.endswith("No design that fits was found, but one may exist.")


def test_a_front_has_no_bound():
    answer = solve_study(built(line(goal={"minimise": ["mass", "twist"]})), Options("enumerate", time_limit=3))
    assert (answer.status, answer.proof, answer.bound, answer.gap) == ("solved", "heuristic", None, None)


@pytest.mark.parametrize("limit", [1, 8, 25, 60, 150])
@pytest.mark.parametrize("method", ["enumerate", "merge"])
def test_a_sweep_keeps_every_row_and_has_the_largest_gap(method, limit):
    twists = {"max": {"choices": ["0.5 deg", "0.8 deg", "1.2 deg", "2 deg"], "sweep": True}}
    study = built(line(limits={"twist": twists}))
    answer = solve_study(study, Options(method, time_limit=limit, workers=1))
    assert (len(answer), answer.bound, answer.interrupted) == (4, None, False)
    for case, (status, mass) in enumerate(zip(answer.statuses, goal_of(answer), strict=True)):
        if status == "error":
            assert "time limit" in answer.reasons[case]
        elif status == "solved" and (answer.proof == "exact" or answer.gap is not None):
            assert mass * (1 - (answer.gap or 0)) <= brute_force(study, case) * (1 + 1e-9)
        assert status == "solved" or answer.proof == "heuristic"


@pytest.mark.parametrize("limit", [1, 12, 40, 1000])
def test_the_bound_covers_every_order_of_the_places(limit):
    load = {"at": {"choices": ["150 mm", "400 mm", "700 mm"]}, "torque": "500 N*m"}
    study = built(line(3, load=[load, {"at": "D", "torque": "90 N*m"}]))
    assert len(study.orders) > 1
    assert is_honest(solve_study(study, Options("enumerate", time_limit=limit)), brute_force(study))


@pytest.mark.slow
@pytest.mark.parametrize("least", ["200 MPa", "1400 MPa"])
def test_the_bound_holds_whether_or_not_a_trade_item_fits(least):
    study = built(tube({"catalog": "materials"}, limits={"AB.yield_strength": {"min": least}}))
    optimum = goal_of(solve_study(study, Options()))[0]
    for limit in (1, 20):
        answer = solve_study(study, Options(time_limit=limit))
        assert answer.timed_out and is_honest(answer, optimum)


@pytest.mark.slow
def test_a_bound_on_a_grid_is_not_given_for_sizes_between():
    study = rolling.line(rolling.ANY, shaft=rolling.shafts(0.01, 0.03, 0.07, 0.01, diameters=["?"] * 4))
    study["load"]["at"], study["support"][1]["at"] = "C", "E"
    answer = solve_study(built(study), Options(time_limit=1))
    assert (answer.status, answer.proof, answer.timed_out, answer.bound) == ("solved", "heuristic", True, None)


@pytest.mark.parametrize("limit", [0, -1, float("nan"), float("inf"), "10 s", True])
def test_a_limit_is_a_positive_number(limit):
    with pytest.raises(InputError, match="number of seconds above zero"):
        solve_study(built(line()), Options(time_limit=limit))
