"""A search that spares its costly limits gives what trying them on every design gives."""

from dataclasses import replace
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from shaftopt.inputs.files import Folder
from shaftopt.search.discrete import grid
from shaftopt.search.problem import Options
from shaftopt.search.solve import solve
from shaftopt.solving.problem import as_problem
from shaftopt.study.build import build_study
from tests.study.rotating.shafts import DENSITY, G, beam, shafts
from tests.study.studies import bar, notes, values

SIZES = {"min": "20 mm", "max": "62 mm", "step": "3 mm"}
WHIRL = {"critical_speed": "5000 rpm"}
SWEPT = {"at": "B", "force_y": {"choices": ["1 kN", "9 kN"], "sweep": True}}


@pytest.mark.parametrize("block", [1500, grid.BLOCK])
@pytest.mark.parametrize(
    ("changes", "runners_up"),
    [
        ({"limits": WHIRL}, 0),
        ({"limits": WHIRL}, 3),
        ({"limits": WHIRL, "load": SWEPT}, 0),
        ({"limits": WHIRL, "goal": {"minimise": ["mass", "diameter", "B.lateral_deflection"]}}, 0),
        ({"limits": WHIRL, "goal": {"minimise": "mass", "maximise": "critical_speed"}}, 0),
        ({"limits": {"critical_speed": "500000 rpm"}}, 0),
        ({"limits": {"lateral_deflection": "0.05 mm"}, "bearings": ["A", "C", "D"], "self_weight": True}, 0),
    ],
)
def test_sparing_changes_no_answer(changes, runners_up, block, monkeypatch):
    monkeypatch.setattr(grid, "BLOCK", block)
    monkeypatch.setattr(grid, "_LONG", block)
    study = beam(shaft=shafts(0.25, 0.3, 0.42, diameters=[SIZES] * 3), bearings=["A", "D"]) | changes
    problem = as_problem(build_study(study, Folder(Path())))
    assert problem.costly
    options = Options(method="enumerate", runners_up=runners_up)
    spared, plain = solve(problem, options), solve(replace(problem, costly=frozenset()), options)
    np.testing.assert_equal((spared.points, spared.runners_up), (plain.points, plain.runners_up))


def test_von_mises_stress_can_be_limited_in_pure_torsion():
    found = values(bar({"diameter": "?"}, limits={"von_mises_stress": "150 MPa"}))
    assert found["AB.diameter"] == approx((16 * sqrt(3) * 300 / (pi * 150e6)) ** (1 / 3))


@pytest.mark.parametrize(("held", "lengths_a_wave"), [({"fixed": ["A"]}, 4), ({}, 2)])
def test_a_bare_shaft_has_its_own_torsional_frequency(held, lengths_a_wave):
    study = bar(limits={"torsional_frequency": "10 Hz"}, **held)
    assert values(study)["torsional_frequency"] == approx(sqrt(G / DENSITY) / lengths_a_wave)
    assert "bare shafts" in notes(study)
