"""The time limit in each of its forms, and the gap as people and programs read it."""

import math
import re
from dataclasses import replace
from datetime import timedelta

import pint
import pytest
import tomli_w

import shaftopt
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.time_limit import read_time_limit

STEP = {"length": "1 m", "diameter": {"min": "10 mm", "max": "60 mm", "step": "1 mm"}}
STUDY = {
    "material": {"shear_modulus": "80 GPa", "density": "8000 kg/m^3"},
    "shaft": [STEP, STEP],
    "load": {"torque": "300 N*m"},
    "limits": {"shear_stress": "40 MPa"},
}
LIGHTEST = 2 * 8000 * math.pi * 0.034**2 / 4  # 33.68 mm would just do


@pytest.mark.parametrize("value", [120, 120.0, "120", "120 s", "2 min", "2min", "120000 ms", timedelta(minutes=2)])
def test_a_limit_is_seconds_or_has_its_unit(value):
    assert read_time_limit(value) == 120


@pytest.mark.slow
def test_a_limit_may_be_a_pint_quantity():
    assert read_time_limit(pint.Quantity(2, "minute")) == 120


@pytest.mark.parametrize("value", [0, "-1", "", "soon", "2 m", "1,500", math.nan, math.inf, True, [1], "1:30"])
def test_what_is_no_limit_is_refused(value):
    with pytest.raises(InputError) as refusal:
        read_time_limit(value)
    assert refusal.value.place == "time_limit"


def test_a_limit_that_is_not_reached_leaves_no_gap():
    result = shaftopt.run(STUDY, time_limit="1 h")
    assert (result.proof, result.bound, result.gap, result.to_dict()["gap"]) == ("exact", None, None, None)
    assert "within" not in repr(result).splitlines()[0]


@pytest.mark.slow
def test_a_search_that_is_stopped_says_how_far_off_it_may_be(command, folder):
    (folder / "s.toml").write_text(tomli_w.dumps(STUDY))
    flags = ("run", "s.toml", "--method", "optuna", "--trials", "1000000", "--time-limit", "0.2 s")
    answer = command(*flags, "--json").json
    mass = answer["designs"][0]["values"]["mass"]
    assert answer["proof"] == "heuristic" and answer["bound"] <= LIGHTEST * (1 + 1e-9) <= mass * (1 + 2e-9)
    assert answer["gap"] == pytest.approx(1 - answer["bound"] / mass, abs=1e-8)
    outcome = command(*flags)
    assert outcome.status == 0 and re.search("within (?!0 %).* of the best|none is better", outcome.out.splitlines()[0])


@pytest.mark.slow
def test_the_gap_is_rounded_up_and_the_bound_down():
    answer = replace(shaftopt.run(STUDY)._answer, proof="heuristic", bound=14.4899, gap=0.002501)
    result = shaftopt.Result(answer)
    for text in (" ".join(repr(result).split()), result._repr_html_(), result.report()):
        assert "within 0.26 % of the best" in text and "mass below 14.48 kg" in text


def test_an_unproved_search_never_says_that_nothing_fits():
    answer = shaftopt.run(STUDY | {"limits": {"shear_stress": "1 MPa"}})._answer
    assert repr(shaftopt.Result(answer)).startswith("INFEASIBLE")
    assert repr(shaftopt.Result(replace(answer, proof="heuristic"))).startswith("NOT FOUND")
    assert "time limit" in repr(shaftopt.Result(replace(answer, proof="heuristic", timed_out=True))).splitlines()[0]


@pytest.mark.parametrize(
    "arguments", [("run", "s.toml", "--time-limit", "2 kg"), ("compare", "--diameter", "5 mm", "--time-limit", "1")]
)
def test_a_slip_is_named_by_its_flag(command, folder, arguments):
    (folder / "s.toml").write_text(tomli_w.dumps(STUDY))
    outcome = command(*arguments)
    assert outcome.status == 2 and outcome.err.startswith("shaftopt: --time-limit: ")
