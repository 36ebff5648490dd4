"""HiGHS prints nothing into our output, and its refusal of a model proves nothing."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize

import shaftopt
from shaftopt.search import highs
from shaftopt.search.problem import Options
from shaftopt.search.solve import solve
from tests.search.models import stepped

# `disp` makes the real HiGHS print on every model, as it does unasked on a few.
PRINTING = """
import threading
import numpy as np
from scipy.optimize import LinearConstraint
from shaftopt.search import highs

def solve():
    for _ in range(20):
        limit = LinearConstraint([[2, 3]], 7, np.inf)
        assert highs.milp(np.ones(2), constraints=[limit], integrality=[1, 1], options={"disp": True}).fun == 3

print("before")
solve()
threads = [threading.Thread(target=solve) for _ in range(4)]
for step in ("start", "join"):
    for thread in threads:
        getattr(thread, step)()
print("after")
"""


@pytest.mark.slow
def test_nothing_of_it_reaches_standard_output():
    done = subprocess.run([sys.executable, "-c", PRINTING], capture_output=True, text=True, check=True)
    assert done.stdout == "before\nafter\n"
    assert "HiGHS" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("coefficient", "bound", "status"),
    [
        (1, 1, highs.OPTIMAL),
        (1, -1, highs.INFEASIBLE),
        *((*one, highs.FAILED) for one in [(1e16, 1), (np.nan, 1), (1, np.nan)]),
    ],
)
def test_only_a_proof_counts_as_infeasible(coefficient, bound, status):
    constraints = [optimize.LinearConstraint([[coefficient]], -np.inf, bound)]
    assert highs.milp(np.ones(1), constraints=constraints, integrality=[1]).status == status


@pytest.mark.parametrize(("coefficient", "least"), [(2, 1.5), (-1, None), (np.inf, None)])
def test_a_linear_programme_has_an_optimum_or_nothing(coefficient, least):
    programme = highs.Programme(np.array([3.0]), np.array([np.inf]))
    programme.add(np.ones(1), np.array([[coefficient]], float))
    assert (found := programme.solve()) is least is None or found.cost == least


def test_a_search_on_a_faulty_model_proves_nothing(monkeypatch):
    def spoilt(cost, constraints, real=optimize.milp, **settings):
        return real(cost, constraints=[*constraints, optimize.LinearConstraint(cost * 0 + 1e16)], **settings)

    monkeypatch.setattr(optimize, "milp", spoilt)
    solution = solve(stepped(3, ["mass"], twist=0.01), Options("milp"))
    assert solution.proof == "heuristic" and "none fits" not in solution.method


def test_no_module_goes_round_the_guard():
    direct = re.compile(r"from scipy\.optimize import .*\b(milp|linprog)\b|optimize\.(milp|linprog)\b")
    sources = Path(shaftopt.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if direct.search(path.read_text("utf-8"))] == ["highs.py"]
