"""Every exact method against brute force, on small random problems full of ties."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shaftopt.search.discrete import grid
from shaftopt.search.discrete.merge import chain, deepening
from shaftopt.search.problem import CASE, Discrete, Limit, Objective, Options
from shaftopt.search.solve import solve
from tests.search.models import (
    column,
    constant,
    every_design,
    fits,
    found_front,
    model,
    objectives,
    stepped,
    true_front,
)

seeds = st.integers(0, 10**6)
quick = settings(derandomize=True, max_examples=40, deadline=None)
GOALS = [["mass"], ["size"], ["twist"], ["mass", "twist"], ["size", "value"], ["mass", "twist", "size"]]
GOALS += [["mass", "twist", "size", "value"]]


def random_problem(seed, goals, cases=1):
    """Parts with tables of small numbers, a shared grade, signed twists, a limit on each part, and two on the whole."""
    random = np.random.default_rng(seed)
    parts = [f"x{index}" for index in range(random.integers(2, 5))]
    variables = [Discrete("grade", 2), *(Discrete(name, int(random.integers(2, 6))) for name in parts)]
    formulas = {"twist_cap": lambda case: (14 + 3 * case - seed % 12) / 10, "least_value": constant(seed % 9 / 10)}
    for name in parts:
        for kind in ("mass", "twist", "size", "value", "stress"):
            table = random.integers(1, 9, (2, 5)) / 10 * (random.choice([1, 1, -1]) if kind == "twist" else 1)
            if kind == "mass":
                table[random.random(table.shape) < 0.05] = np.nan
            formulas[f"{name}.{kind}"] = (["grade", name], lambda grade, option, table=table: table[grade, option])
    spans = [parts[start:stop] for stop in range(len(parts) + 1) for start in range(stop)]
    rows = {
        "mass": (tuple((1.0, f"{name}.mass") for name in parts),),
        "value": (tuple((-1.0, f"{name}.value") for name in parts),),
        "size": tuple(((1.0, f"{name}.size"),) for name in parts),
        "twist": tuple(tuple((sign, f"{name}.twist") for name in span) for span in spans for sign in (1.0, -1.0)),
    }
    for kind, own in rows.items():
        keys = [f"{name}.{kind}" for name in parts]

        def total(*terms, keys=keys, own=own, sign=-1 if kind == "value" else 1):
            sums = [sum(weight * terms[keys.index(key)] for weight, key in row) for row in own]
            return sign * np.max(np.broadcast_arrays(*sums), axis=0)

        formulas[kind] = (keys, total)
    limits = [(f"{name}.stress", "max", 0.7) for name in parts]
    limits += [Limit("twist", "max", "twist_cap", rows=rows["twist"])]
    limits += [Limit("value", "min", "least_value", rows=rows["value"])]
    return model(variables, formulas, [Objective(g, g == "value", rows[g]) for g in goals], limits, cases=cases)


def worst_ratio(problem, points):
    ratios = [column(problem, points, limit.key) / column(problem, points, limit.bound) for limit in problem.limits]
    worst = np.max([r if limit.sense == "max" else 1 / r for r, limit in zip(ratios, problem.limits, strict=True)], 0)
    return np.where(np.isnan(objectives(problem, points)).any(axis=1), np.inf, worst)


def agrees_with_brute_force(problem, method):
    solution = solve(problem, Options(method))
    assert solution.proof == "exact"
    assert np.all(np.diff(solution.points[CASE]) >= 0)
    for case in range(problem.cases):
        expected = true_front(problem, case)
        assert found_front(problem, solution, case) == expected
        assert np.sum(solution.points[CASE] == case) == max(len(expected), 1)
        if not expected:
            with np.errstate(all="ignore"):
                closest = worst_ratio(problem, solution.points)[solution.points[CASE] == case]
                assert closest == pytest.approx([worst_ratio(problem, every_design(problem, case)).min()], rel=1e-4)


@pytest.mark.parametrize("goals", GOALS, ids="-".join)
@pytest.mark.parametrize("method", ["enumerate", "merge"])
@quick
@given(seeds)
def test_optima_fronts_and_closest_designs(method, goals, seed):
    agrees_with_brute_force(random_problem(seed, goals, cases=2), method)


@pytest.mark.parametrize("goal", ["mass", "size", "twist", "value"])
@settings(quick, max_examples=15)
@given(seeds)
def test_milp(goal, seed):
    agrees_with_brute_force(random_problem(seed, [goal]), "milp")


@pytest.mark.parametrize("method", ["enumerate", "merge"])
@quick
@given(seeds, st.sampled_from(GOALS))
def test_small_blocks_change_nothing(method, seed, goals):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grid, "BLOCK", 24)
        patch.setattr(grid, "_ARCHIVE_SIZE", 5)
        patch.setattr(chain, "_CHUNK", 6)
        agrees_with_brute_force(random_problem(seed, goals, cases=2), method)


@pytest.mark.parametrize("method", ["enumerate", "merge", "milp"])
@settings(quick, max_examples=20)
@given(seeds, st.sampled_from(["mass", "size"]))
def test_runners_up_are_the_next_best(method, seed, goal):
    problem = random_problem(seed, [goal])
    designs = every_design(problem)
    ranked = np.sort(objectives(problem, designs)[fits(problem, designs), 0])
    runners_up = solve(problem, Options(method, runners_up=3)).runners_up
    assert objectives(problem, runners_up)[:, 0] == pytest.approx(ranked[1:4])
    assert fits(problem, runners_up).all()
    assert len(set(zip(*runners_up.values(), strict=True))) == len(ranked[1:4])


def test_a_tie_goes_to_the_most_margin():
    formulas = {"mass": lambda size: size + 0.0, "stress": lambda size, grade: np.array([8, 5, 7])[grade] / (1 + size)}
    problem = model([Discrete("size", 5), Discrete("grade", 3)], formulas, ["mass"], [("stress", "max", 4.0)])
    points = solve(problem).points
    assert (points["size"], points["grade"]) == (1, 1)


def test_the_closest_design_keeps_the_hard_limits():
    problem = model([Discrete("x", 9)], {}, ["x"], [("x", "min", 100.0), ("x", "max", 4.0, True)])
    assert solve(problem).points["x"] == 4


def test_three_methods_agree_on_a_long_shaft():
    problem = stepped(8, ["mass"], twist=0.02)
    front = objectives(whole := stepped(8, ["mass", "twist"]), solve(whole).points)
    for method in ("auto", "milp"):
        solution = solve(problem, Options(method))
        assert solution.proof == "exact"
        assert objectives(problem, solution.points)[0] == pytest.approx(front[front[:, 1] <= 0.02, 0].min(), rel=1e-12)


@pytest.mark.parametrize("goals", [["mass", "twist"], ["mass", "twist", "size"]])
def test_merging_and_enumerating_agree_on_thousands_of_designs(goals):
    problem = stepped(3, goals)
    merged, enumerated = (objectives(problem, solve(problem, Options(m)).points) for m in ("merge", "enumerate"))
    assert merged == pytest.approx(enumerated, rel=1e-11)


def two_sided(steps):
    """The twist is that of the side of the driver that twists more."""
    problem = stepped(steps, ["mass", "twist"])
    (terms,) = problem.goals[1].rows
    sides = terms[: steps // 2], terms[steps // 2 :]

    def bind(point):
        values = problem.bind(point)
        return lambda key: np.maximum(*(sum(values(k) for _, k in s) for s in sides)) if key == "twist" else values(key)

    return replace(problem, bind=bind, goals=(problem.goals[0], Objective("twist", rows=sides)))


def test_a_driver_in_the_middle_keeps_the_front_exact():
    problem = two_sided(4)
    merged, enumerated = (objectives(problem, solve(problem, Options(m)).points) for m in ("merge", "enumerate"))
    assert merged == pytest.approx(enumerated, rel=1e-11)
    assert solve(two_sided(12)).proof == "exact"


def test_a_problem_that_does_not_separate_is_enumerated():
    problem = stepped(3, ["mass"], twist=0.005)
    opaque = replace(
        problem, goals=(Objective("mass"),), limits=tuple(replace(each, rows=None) for each in problem.limits)
    )
    solution = solve(opaque)
    assert solution.method.startswith("Checked all 216,000 designs")
    assert found_front(opaque, solution) == found_front(problem, solve(problem, Options("merge")))


def test_a_merge_that_runs_out_of_room_claims_no_proof(monkeypatch):
    monkeypatch.setitem(chain._WIDTHS, 2, 300)
    problem = stepped(8, ["mass", "twist"])
    solution = solve(problem)
    assert solution.proof == "heuristic"
    assert fits(problem, solution.points).all()


def test_milp_takes_over_from_a_merge_that_runs_out_of_room(monkeypatch):
    problem = stepped(12, ["mass"], twist=0.04)
    merged = solve(problem, Options("merge"))
    for name in ("_FIRST_WIDTH", "_WIDEST", "_FIRST_CELLS"):
        monkeypatch.setattr(deepening, name, 1)
    solution = solve(problem)
    assert (solution.proof, "integer programme" in solution.method) == ("exact", True)
    assert found_front(problem, solution) == found_front(problem, merged)


def test_a_coarse_search_for_the_closest_design_says_so(monkeypatch):
    monkeypatch.setattr(grid, "_MOST_FOR_CLOSEST", 100)
    solution = solve(stepped(2, ["mass"], twist=1e-9))
    assert (solution.points["x0"], solution.points["x1"]) == (59, 59)
    assert "coarser steps" in solution.notes[0]


def test_an_infinite_term_falls_back_to_enumeration():
    formulas = {"a": lambda x: 1 / x, "b": lambda y: 1.0 * y, "f": lambda a, b: a + b}
    goal = Objective("f", rows=(((1.0, "a"), (1.0, "b")),))
    solution = solve(model([Discrete("x", 1000), Discrete("y", 1000)], formulas, [goal]))
    assert (solution.proof, solution.points["x"], solution.points["y"]) == ("exact", 999, 0)
