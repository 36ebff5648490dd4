"""Steps that a blank, bending or an enforced caution ties together are still searched exactly."""

import tomllib
from functools import partial
from math import pi
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from shaftopt.search import cuts, scoring
from shaftopt.search.coupled import plan, tree
from shaftopt.search.coupled.space import Common, Space
from shaftopt.search.designs import evaluate
from shaftopt.search.discrete.knapsack import Relaxation, tabulate
from shaftopt.search.problem import Options
from shaftopt.search.solve import solve
from tests.solving.random_shafts import problem_of, random_fixed_shaft, random_shaft

SIZES = {"min": "14 mm", "max": "59 mm", "step": "5 mm"}
LIGHTEST, FRONT = {"minimise": "mass"}, {"minimise": ["mass", "twist"]}
CASES = Path(__file__).parents[1] / "cases"


def four_steps(random, **changes):
    shafts = [{"length": f"{random.integers(150, 400)} mm", "diameter": SIZES} for _ in range(4)]
    loads = [{"at": at, "torque": f"{random.integers(50, 700)} N*m"} for at in "BCDE"]
    return {"material": "42CrMo4", "shaft": shafts, "load": loads, "fixed": ["A"]} | changes


def twelve_steps(**changes):
    text = (CASES / "search/twelve-steps-lightest.toml").read_text("utf-8")
    return tomllib.loads(text) | {"material": "42CrMo4"} | changes


def agrees_with_enumeration(problem, method="branch", runners_up=0):
    found, true = (solve(problem, Options(one, runners_up=runners_up)) for one in (method, "enumerate"))
    assert found.proof == "exact"
    assert "as a whole" in found.method or "branch and bound" in found.method
    for ours, theirs in ((found.points, true.points), (found.runners_up, true.runners_up))[: 1 + bool(true.runners_up)]:
        ours, theirs = evaluate(problem, ours), evaluate(problem, theirs)
        assert ours.fits.tolist() == theirs.fits.tolist()
        assert ours.objectives[ours.fits] == approx(theirs.objectives[theirs.fits], rel=1e-9)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("changes", "method", "runners_up"),
    [
        ({}, "merge", 3),
        ({}, "milp", 0),
        ({}, "branch", 2),
        ({"goal": FRONT}, "merge", 0),
        ({"material": {"choices": ["42CrMo4", "C45E-QT", "S355"]}}, "merge", 0),
        ({"limits": {"safety_factor": 50}}, "merge", 0),
        ({"limits": {"safety_factor": {"min": {"choices": [1.5, 3], "sweep": True}}}}, "merge", 0),
    ],
)
def test_the_band_of_a_blank(seed, changes, method, runners_up):
    study = four_steps(np.random.default_rng(seed), limits={"safety_factor": 2, "twist": "9 deg"}) | changes
    agrees_with_enumeration(problem_of(study), method, runners_up)


@pytest.mark.parametrize("goal", [{"minimise": "mass"}, FRONT])
def test_a_grade_that_is_stronger_in_a_larger_size(goal, tmp_path):
    rows = ["name,over [mm],up to [mm],yield strength [MPa],shear modulus [GPa],density [kg/m3]"]
    (tmp_path / "odd.csv").write_text("\n".join([*rows, "odd,0,52,300,80,7850", "odd,52,100,900,80,7850"]))
    study = four_steps(np.random.default_rng(1), material={"catalog": "odd.csv"}, goal=goal)
    agrees_with_enumeration(problem_of(study, tmp_path), "merge")


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"bearings": ["A", "D"], "disk": [{"at": "C", "mass": "8 kg"}, {"at": "E", "mass": "2 kg"}]},
        {"bearings": ["A", "E"], "limits": {"critical_speed_ratio": 1.5}},
    ],
)
def test_a_critical_speed_that_binds(seed, changes):
    random = np.random.default_rng(seed)
    study = four_steps(random, cautions={"whirl": "enforce"}, **changes)
    study["load"][0]["speed"] = f"{random.integers(2000, 4500)} rpm"
    agrees_with_enumeration(problem_of(study), runners_up=seed % 3)


@pytest.mark.parametrize("seed", range(5))
def test_limits_with_weight(seed):
    random = np.random.default_rng(seed)
    study = four_steps(random, cautions="enforce", bearings=["A", "E"], disk={"at": "C", "mass": "30 kg"})
    study["load"].append({"at": "C", "force_y": f"-{random.integers(1000, 4000)} N"})
    agrees_with_enumeration(problem_of(study))


def test_twelve_steps_of_one_blank_are_each_the_thinnest_that_holds():
    study = twelve_steps(limits={"safety_factor": 4})
    torques = np.cumsum([float(load["torque"].split()[0]) for load in study["load"]][::-1])[::-1]
    # EN 10083-3 gives 650 MPa from 40 to 100 mm, where the largest step lies.
    needed = (16 * torques * 4 * 3**0.5 / (pi * 650e6)) ** (1 / 3)
    solution = solve(problem_of(study))
    assert solution.proof == "exact"
    assert "2.2e21 designs" in solution.method
    found = [int(points[0]) for name, points in solution.points.items() if "diameter" in name]
    assert found == np.maximum(np.ceil((needed - 0.02) / 0.002), 0).tolist()


@pytest.mark.parametrize("speed", ["100 rpm", pytest.param("400 rpm", marks=pytest.mark.slow)])
def test_twelve_steps_stay_exact_with_cautions_enforced(speed):
    study = twelve_steps(cautions="enforce")
    study["load"][0]["speed"] = speed
    problem = problem_of(study)
    solution = solve(problem)
    assert solution.proof == "exact"
    assert evaluate(problem, solution.points).fits.all()


@pytest.mark.parametrize("seed", range(100, 130))
def test_random_coupled_shafts(seed):
    agrees_with_enumeration(problem_of(random_shaft(seed)), runners_up=seed % 3 * (seed % 2))


@pytest.mark.parametrize("seed", [200, 201, 202, 204, 205, 207, 210, 211])
def test_random_coupled_shafts_on_real_supports(seed):
    agrees_with_enumeration(problem_of(random_shaft(seed, real_supports=True)))


@pytest.mark.parametrize("seed", range(24))
def test_random_shafts_with_redundant_torques(seed):
    agrees_with_enumeration(problem_of(random_fixed_shaft(seed)))


@pytest.mark.parametrize("seed", [seed for seed in range(130, 160) if random_shaft(seed)["goal"] in (LIGHTEST, FRONT)])
def test_random_coupled_shafts_in_nodes_too_large_to_list(seed, monkeypatch):
    monkeypatch.setattr(tree, "_LISTABLE", 30)
    monkeypatch.setattr(tree, "_FIRST_BEAM", 30)
    agrees_with_enumeration(problem_of(random_shaft(seed)))


def conditions_and_designs(study, seed):
    """Each limit's conditions and its cuts at one design, with many designs and which of those meet the limit."""
    sorted_out = plan.plan(problem_of(study | {"goal": LIGHTEST}).loosen())
    problem, split = sorted_out.problem, sorted_out.split
    tables = [(one, tabulate(problem, split, one, Relaxation())) for one in split.choices(problem, 0)]
    if not (first := next((pair for pair in tables if pair[1]), None)):
        return
    space = Space(sorted_out, *first, Common(sorted_out))
    designs = np.random.default_rng(seed).integers(space.exists.sum(axis=1), size=(100, len(space.exists)))
    values = problem.bind(space.points(designs))
    for limit, demand in space.demands.items():
        held, found = np.broadcast_to(scoring.holds(values, limit), len(designs)), space.cutter([demand])
        cuts = [cut for tailor in found.tailors for cut in tailor(designs[held.argmin()])]
        yield from ((one, designs, held) for one in (*found.cones, *found.capacities, *cuts))


@pytest.mark.parametrize("shaft", [random_shaft, partial(random_shaft, real_supports=True), random_fixed_shaft])
def test_no_condition_refuses_a_design_that_meets_its_limit(shaft):
    refused = 0
    for one, designs, held in (one for seed in range(130, 150) for one in conditions_and_designs(shaft(seed), seed)):
        solved = cuts.solve(one.unknowns, designs)
        assert (one.excess(designs, solved)[held] <= 0).all()
        refused += np.sum(one.excess(designs, solved) > 0)
        if one.unknowns:
            assert np.all((one.unknowns.low <= solved[:, 1:]) & (solved[:, 1:] <= one.unknowns.high))
    assert refused


def three_bearings():
    return problem_of(tomllib.loads((CASES / "coupled/three-bearings.toml").read_text("utf-8")))


def test_a_search_that_runs_out_says_how_far_it_may_be_from_the_best(monkeypatch):
    monkeypatch.setattr(tree, "MOST_WORK", 12)
    solution = solve(problem := three_bearings())
    mass = evaluate(problem, solution.points).objectives[0, 0]
    assert solution.proof == "heuristic"
    assert 0.7 * mass < solution.bounds[0] <= 86.1657478 <= mass * (1 + 1e-8)


def test_an_interrupted_search_keeps_its_best_design():
    def interrupt(doing, fraction):
        raise KeyboardInterrupt

    solution = solve(problem := three_bearings(), Options(progress=interrupt))
    assert (solution.interrupted, solution.proof) == (True, "heuristic")
    assert evaluate(problem, solution.points).fits.all()


def test_a_front_on_which_whirl_binds_is_exact_beyond_enumeration():
    study = twelve_steps(cautions="enforce", goal=FRONT)
    study["shaft"], study["load"] = study["shaft"][:7], study["load"][:7]
    study["load"][0]["speed"] = "1200 rpm"
    solution = solve(problem := problem_of(study))
    front = evaluate(problem, solution.points)
    assert (solution.proof, "branch and bound" in solution.method) == ("exact", True)
    assert front.fits.all()
    # Each point must be the lightest design of its twist, which is another search.
    for mass, twist in front.objectives[:: len(front) // 3]:
        limits = study["limits"] | {"twist": f"{twist * (1 + 1e-10):.17g} rad"}
        alone = problem_of(study | {"goal": {"minimise": "mass"}, "limits": limits})
        assert evaluate(alone, solve(alone).points).objectives[0, 0] == approx(mass, rel=1e-9)
