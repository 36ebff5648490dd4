"""The closest design of a shaft on soft bearings, where nothing fits."""

import numpy as np
import pytest

from shaftopt.search.designs import combinations, evaluate
from shaftopt.search.discrete import closest, grid
from shaftopt.search.problem import CASE, Options
from shaftopt.search.solve import solve
from shaftopt.search.task import every_option
from tests.solving.random_shafts import problem_of


@pytest.mark.parametrize("seed", range(3))
def test_the_closest_design_is_that_of_brute_force(seed, monkeypatch):
    monkeypatch.setattr(grid, "_WORTH_A_GUESS", 1)
    random, sizes = np.random.default_rng(seed), {"min": "20 mm", "max": "65 mm", "step": "5 mm"}
    problem = problem_of(
        {
            "material": "C45",
            "shaft": [{"length": f"{random.integers(150, 400)} mm", "diameter": sizes} for _ in range(3)],
            "support": [{"at": at, "stiffness": "2 MN/m"} for at in "AC"],
            "load": {"at": "D", "torque": "100 N*m", "force_y": f"{random.integers(500, 2000)} N"},
            "limits": {"critical_speed": "9000 rpm", "lateral_deflection": "1.5 mm", "mass": "9 kg"},
        }
    )
    case = {CASE: np.zeros(1, int)}
    with np.errstate(all="ignore"):
        least = evaluate(problem, combinations(case | every_option(problem))).shortfall.min()
        steps = [evaluate(problem, points).shortfall[0] for points in closest.approach(problem, case)]
    assert least > 0
    assert evaluate(problem, solve(problem, Options("enumerate")).points).shortfall == pytest.approx([least])
    assert steps == sorted(steps, reverse=True)
    assert steps[-1] < least + 0.15
