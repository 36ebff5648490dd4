"""The ways in which long lines and large catalogs are merged, made to act on small ones and judged by brute force."""

from contextlib import contextmanager
from itertools import count

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.search.discrete import conditions, separable, shortlist
from shaftopt.search.discrete.merge import chain, deepening, slices
from shaftopt.search.discrete.merge.multipliers import Multipliers
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.to_go import CostToGo
from shaftopt.search.discrete.merge.walks import walking_rows
from shaftopt.search.problem import CASE, Discrete, Objective, Options
from shaftopt.search.solve import solve
from tests.benchmarks import cliffs
from tests.search.discrete.test_exact import worst_ratio
from tests.search.models import column, constant, fits, model, objectives

seeds = st.integers(0, 10**6)
quick = settings(derandomize=True, max_examples=20, deadline=None)
LIMITS = ["twist", "rotations", "window", "two lines", "twist and mass"]


def line(seed, goals, limited=None, steps=6, grades=1):
    """Steps of four sizes and torques of either sign. Some are fixed, and some grades differ in strength alone."""
    random = np.random.default_rng(seed)
    names = [f"x{index}" for index in range(steps)]
    density, modulus = np.round(random.uniform(1, 2, (2, grades)), 1)
    strength = random.uniform(0.8, 3, grades)
    formulas, opened = {}, [name for index, name in enumerate(names) if index < 3 or random.random() < 0.85]
    random.shuffle(names) if seed % 5 == 0 else None
    for name in names:
        sizes, length = np.sort(random.uniform(1, 1.6, 4)).round(2), random.uniform(0.5, 1.5)
        torque = random.choice([-1, 1]) * random.uniform(0.5, 1.5)
        formulas[f"{name}.size"] = ([name], sizes.__getitem__) if name in opened else constant(sizes[2])
        laws = {
            "mass": lambda d, grade, length=length: density[grade] * d**2 * length,
            "twist": lambda d, grade, both=length * torque: both / modulus[grade] / d**4,
            "stress": lambda d, grade, torque=torque: abs(torque) / d**3 / strength[grade],
        }
        formulas.update({f"{name}.{kind}": ([f"{name}.size", "grade"], law) for kind, law in laws.items()})

    def twists(own, starts=None):
        spans = [own[start:stop] for stop in range(len(own) + 1) for start in range(starts or stop) if start < stop]
        return tuple(tuple((sign, f"{name}.twist") for name in span) for span in spans for sign in (1.0, -1.0))

    rows = {"twist": twists(names), "rotations": twists(names, 1), "two lines": twists(names[:3]) + twists(names[3:])}
    rows |= {"mass": (tuple((1.0, f"{name}.mass") for name in names),), "window": rows["rotations"][-2:]}
    rows["size"] = tuple(((1.0, f"{name}.size"),) for name in names)
    for kind, own in rows.items():
        keys = sorted({key for row in own for _, key in row})

        def total(*terms, keys=keys, own=own):
            return np.max(np.broadcast_arrays(*(sum(w * terms[keys.index(key)] for w, key in row) for row in own)), 0)

        formulas[kind] = (keys, total)
    variables = [Discrete("grade", grades), *(Discrete(name, 4) for name in opened)]
    limits, free = [(f"{name}.stress", "max", 1.0) for name in names], model(variables, formulas, ["mass"])
    for kind in limited.split(" and ") if limited else ():
        values = column(free, all_designs(free), kind)
        cap = np.quantile(values, random.uniform(0, 0.5)) * (0.97 if seed % 7 else 0.3)
        limits.append((kind, "max", cap, False, rows[kind]))
    return model(variables, formulas, [Objective(goal, rows=rows[goal]) for goal in goals], limits)


def all_designs(problem):
    table = np.indices([variable.size for variable in problem.variables]).reshape(len(problem.variables), -1)
    return {CASE: 0 * table[0], **{one.name: own for one, own in zip(problem.variables, table, strict=True)}}


def fitting_goals(problem):
    designs = all_designs(problem)
    return objectives(problem, designs)[fits(problem, designs)]


def front_of(goals):
    kept, goals = [], np.unique(goals.round(10), axis=0)
    while len(goals):
        kept.append(goals[0])
        goals = goals[(goals < goals[0]).any(axis=1)]
    return np.array(kept)


@contextmanager
def little_room():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(deepening, "_FIRST_WIDTH", 1)
        patch.setattr(deepening, "_FIRST_CELLS", 16)
        patch.setattr(slices, "_FIRST_WIDTH", 16)
        patch.setattr(slices, "_BEAM_SHARE", 8)
        patch.setattr(slices, "_SLICE", 0.5)
        patch.setattr(conditions, "_CHUNK", 200)
        patch.setattr(conditions, "_SAMPLE", 5)
        patch.setattr(shortlist, "_IN_TURN", 0)
        patch.setattr(shortlist, "_MOST_COMPARED", 1)
        patch.setattr(shortlist, "_LEAST_CORNERS", 8)
        patch.setattr(chain, "_CHUNK", 64)
        yield


def agrees(problem, runners_up=0, method="merge"):
    with little_room():
        solution, goals = solve(problem, Options(method, runners_up=runners_up)), fitting_goals(problem)
    assert solution.proof == "exact"
    if not len(goals):
        closest = worst_ratio(problem, all_designs(problem)).min()
        assert worst_ratio(problem, solution.points) == pytest.approx([closest], rel=1e-4)
        return
    assert fits(problem, solution.points).all()
    found = objectives(problem, solution.points)
    assert len(found) == len(front_of(goals))
    assert front_of(found) == pytest.approx(front_of(goals), rel=1e-9)
    if runners_up:
        expected = np.sort(goals[:, 0])[1 : 1 + runners_up]
        assert objectives(problem, solution.runners_up)[:, 0] == pytest.approx(expected, rel=1e-9)
        assert fits(problem, solution.runners_up).all()
        assert len(set(zip(*solution.runners_up.values(), strict=True))) == len(expected)


@settings(quick, max_examples=30)
@given(seeds, st.sampled_from(["mass", "mass", "twist", "size"]), st.sampled_from(LIMITS), st.sampled_from([0, 3]))
@pytest.mark.slow
def test_the_best_designs_of_a_line_of_mixed_torque(seed, goal, limited, runners_up):
    agrees(line(seed, [goal], limited), runners_up)


FRONTS = [["mass", "twist"], ["twist", "mass"], ["mass", "two lines"], ["mass", "size"], ["size", "mass", "twist"]]


@settings(quick, max_examples=12)
@given(seeds, st.sampled_from(FRONTS), st.sampled_from([None, None, *LIMITS]))
@pytest.mark.slow
def test_the_fronts_of_a_line_of_mixed_torque(seed, goals, limited):
    agrees(line(seed, goals, limited, steps=5))


@quick
@given(seeds, st.sampled_from([["mass"], ["mass"], ["twist"], *FRONTS]), st.sampled_from([None, *LIMITS]))
@pytest.mark.slow
def test_many_shared_grades(seed, goals, limited):
    agrees(line(seed, goals, limited, steps=3, grades=40), 3 if len(goals) == 1 and seed % 2 else 0)


@pytest.mark.slow
@settings(quick, max_examples=4)
@given(seeds, st.sampled_from(["mass", "twist"]))
def test_milp_adds_rows_as_they_are_broken(seed, goal):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("shaftopt.search.discrete.milp._FEW_ROWS", 0)
        agrees(line(seed, [goal], "twist and mass", steps=5), 2, "milp")


@quick
@given(seeds, st.sampled_from(LIMITS))
def test_no_design_beats_the_floor_of_its_condition(seed, limited):
    problem = line(seed, ["mass"], limited, steps=3, grades=30)
    designs, split = all_designs(problem), separable.analyse(problem)
    masses = np.where(fits(problem, designs), objectives(problem, designs)[:, 0], np.inf)
    assert split.shared == ("grade",)
    assert np.all(conditions.Conditions(problem, split, 0).floors() <= masses.reshape(30, -1).min(axis=1) * (1 + 1e-12))


@quick
@given(seeds, st.sampled_from(LIMITS), st.sampled_from([2, 30, 3000]))
def test_no_design_beats_the_cost_to_go(seed, limited, cells):
    problem = line(seed, ["mass"], limited)
    knapsack = conditions.Conditions(problem, separable.analyse(problem), 0).table(0)
    if knapsack and (rows := walking_rows(knapsack, weights := Multipliers(knapsack).weights())).any():
        options = [np.arange(terms.shape[1]) for terms in knapsack.terms]
        lowest = CostToGo(knapsack, weights, rows, 0, options, cells, lambda: None).lowest
        assert lowest <= fitting_goals(problem).min(initial=np.inf)


@quick
@given(seeds, st.sampled_from([["mass"], ["size"], ["mass", "twist"]]), st.integers(0, 12))
def test_a_stopped_merge_gives_a_true_bound(seed, goals, reports):
    problem, calls = line(seed, goals, "twist", steps=4, grades=8), count()

    def interrupt(doing, fraction):
        if next(calls) == reports:
            raise KeyboardInterrupt

    with little_room():
        try:
            solution = solve(problem, Options("merge", progress=interrupt))
        except KeyboardInterrupt:
            return  # before any design
    assert solution.interrupted == (solution.proof == "heuristic")
    assert solution.bounds.get(0, -np.inf) <= fitting_goals(problem)[:, 0].min(initial=np.inf) * (1 + 1e-12)


def test_the_twist_of_a_line_needs_two_sums_beside_its_mass():
    problem = line(2, ["mass"], "twist", steps=7)
    assert Stages(conditions.Conditions(problem, separable.analyse(problem), 0).table(0)).breadth == 3


@pytest.mark.slow
def test_sixty_steps_of_mixed_torque_are_proved():
    """The mass is that of `milp`, to which the same rows are an integer programme."""
    study = cliffs.line(cliffs.mixed(60), twist=0.9)
    merged, programmed = (shaftopt.run(study, method=method) for method in ("auto", "milp"))
    assert merged.proof == programmed.proof == "exact"
    masses = [result.to_dict()["designs"][0]["values"]["mass"] for result in (merged, programmed)]
    assert masses[0] == pytest.approx(masses[1], rel=1e-9)


@pytest.mark.slow
@settings(quick, max_examples=6)
@given(seeds, st.sampled_from(["mass", "twist", cliffs.FRONT]))
def test_a_study_with_fixed_steps_and_spread_torques_agrees_with_enumeration(seed, goal):
    random = np.random.default_rng(seed)
    study = cliffs.line(cliffs.mixed(16, seed), goal, seed, limits={"mass": "260 kg", "twist": "0.9 deg"})
    sizes = {"choices": ["68 mm", "79 mm", "97 mm"]}
    for shaft, is_open in zip(study["shaft"], random.permutation(16) < 9, strict=True):
        shaft["diameter"] = sizes if is_open else "84 mm"
    for at in random.choice(16, seed % 3, replace=False):
        study["shaft"][at]["name"] = f"spread{at}"
        study["load"].append({"on": f"spread{at}", "per_length": "900 N*m/m"})
    with little_room():
        merged, enumerated = (shaftopt.run(study, method=method) for method in ("merge", "enumerate"))
    assert (merged.proof, merged.status) == ("exact", enumerated.status)
    if merged.status == "solved":
        names = [goal] if isinstance(goal, str) else goal
        assert merged.table[names].to_numpy() == pytest.approx(enumerated.table[names].to_numpy(), rel=1e-9)
