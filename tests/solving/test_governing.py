"""A limit is said to govern only where relaxing it gains: held against closed forms and brute force."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.inputs.files import data_folder

STEEL = {"shear_modulus": "80 GPa", "density": "8000 kg/m^3"}
BARS = {"choices": ["30 mm", "40 mm", "50 mm"]}


def bar(limits, diameter=BARS, **rest):
    """At 30 mm it has 56.59 MPa and twists 2.702°; at 40 mm, 23.87 MPa and 0.855°."""
    shaft = {"length": "1 m", "diameter": diameter, "material": STEEL}
    return {"shaft": shaft, "load": {"torque": "300 N*m"}, "limits": limits, **rest}


def governing(study):
    return [design["governing"] for design in shaftopt.run(study).to_dict()["designs"]]


def test_the_nearest_limit_need_not_govern():
    study = bar({"shear_stress": "55 MPa", "diameter": {"max": "40 mm"}})
    assert governing(study) == [["shear_stress"]]
    result = shaftopt.run(study)
    assert [line.split()[0] for line in repr(result).splitlines() if "governs" in line] == ["shear_stress"]
    assert result.to_frame()["governing"][0] == "shear_stress"


def test_nothing_governs_the_smallest_size():
    assert governing(bar({"shear_stress": "57 MPa"})) == [[]]
    assert "No limit governs" in repr(shaftopt.run(bar({"shear_stress": "57 MPa"})))


def test_limits_that_gain_only_together_govern_jointly_and_advice_says_what_it_takes():
    result = shaftopt.run(bar({"shear_stress": "50 MPa", "twist": "2 deg"}), advice=True)
    assert repr(result).count("governs jointly") == 2
    advice = result.to_dict()["advice"]
    assert [one["gain"] for one in advice["relaxed"]] == [0, 0]
    assert advice["next_better"]["relaxed"] == pytest.approx({"shear_stress": 0.1318, "twist": 0.351}, abs=1e-3)
    assert advice["next_better"]["gain"] == pytest.approx(1 - 9 / 16)
    assert "Relaxing shear_stress by 13.2 % and twist by 35.1 %: mass 5.655 kg" in repr(result)


def test_a_bound_that_holds_back_no_open_value_does_not_govern():
    limits = {"shear_stress": "50 MPa", "AB.length": {"max": "1 m"}}
    assert governing(bar(limits, "?")) == [["shear_stress"]]


def test_a_limit_governs_through_another():
    """The goal follows the diameter alone, and the limit on the bore holds that up through the stress."""
    study = bar({"shear_stress": "50 MPa", "AB.bore": {"min": "20 mm"}}, "?", goal={"minimise": "diameter"})
    study["shaft"]["bore"] = "?"
    assert governing(study) == [["shear_stress", "AB.bore"]]


def test_a_front_is_governed_only_where_it_would_grow():
    study = bar({"shear_stress": "50 MPa"}, goal={"minimise": ["mass", "twist"]})
    assert governing(study) == [["shear_stress"], []]


def test_the_lightest_tube_of_a_long_catalog_has_a_limit_that_governs():
    assert all(governing(data_folder("studies") / "propeller-shaft.toml"))


def test_each_row_of_a_long_sweep_has_its_own():
    torques = np.linspace(20, 2000, 1500)
    study = bar({"shear_stress": "50 MPa", "twist": "2 deg"}, {"min": "20 mm", "max": "70 mm", "step": "1 mm"})
    study["load"] = {"torque": {"choices": [f"{one} N*m" for one in torques], "sweep": True}}
    table = shaftopt.run(study, workers=1).table
    for torque, diameter, names in zip(torques, table["diameter"] - 0.001, table["governing"], strict=True):
        stress, twist = 16 * torque / math.pi / diameter**3, 32 * torque / math.pi / diameter**4 / 80e9
        broken = ["shear_stress"] * int(stress > 50e6) + ["twist"] * int(twist > math.radians(2))
        assert names == "; ".join(broken if diameter > 0.0199 else [])


def test_a_check_has_its_nearest_limit_and_no_advice():
    assert governing(bar({"shear_stress": "60 MPa", "twist": "5 deg"}, "30 mm")) == [["shear_stress"]]
    assert "advice" not in shaftopt.size(diameter="30 mm", torque="9 N*m", material="1045", advice=True).to_dict()


@settings(max_examples=40)
@given(
    st.lists(st.integers(100, 900), min_size=2, max_size=4), st.integers(30, 90), st.integers(5, 40), st.integers(0, 9)
)
def test_a_line_of_steps_against_brute_force(torques, stress, twist, step):
    sizes, count = np.arange(20, 80, 5), len(torques)
    study = {
        "material": STEEL,
        "fixed": "A",
        "shaft": [{"length": "0.5 m", "diameter": {"choices": [f"{one} mm" for one in sizes]}} for _ in torques],
        "load": [{"at": at, "torque": f"{torque} N*m"} for at, torque in zip("BCDE", torques, strict=False)],
        "outputs": {"step": "=AB.diameter - BC.diameter"},
        "limits": {"shear_stress": f"{stress} MPa", "twist": f"{twist / 10} deg", "step": {"min": f"{step + 1} mm"}},
    }
    design = shaftopt.run(study).to_dict()["designs"][0]
    if design["status"] != "solved":
        return
    d, carried = np.array(list(itertools.product(sizes / 1000, repeat=count))), np.cumsum(torques[::-1])[::-1]
    needs = {
        "shear_stress": (16 * carried / math.pi / d**3).max(axis=1) / (stress * 1e6) - 1,
        "twist": np.degrees(16 * carried / math.pi / d**4 / 80e9).sum(axis=1) / (twist / 10) - 1,
        "step": 1 - (d[:, 0] - d[:, 1]) * 1000 / (step + 1),
    }
    lighter = (1000 * math.pi * d**2).sum(axis=1) < design["values"]["mass"] * (1 - 1e-9)

    def gains(*relaxed, by=np.inf):
        return np.all(
            [lighter, *(need <= (by if name in relaxed else 0) + 1e-9 for name, need in needs.items())], 0
        ).any()

    named = design["governing"]
    assert gains(*named) if lighter.any() else not named
    if "jointly" not in repr(shaftopt.run(study)):
        assert all(map(gains, named))
    if len(named) > 1 and all(map(gains, named)) and count == 2:  # a space that is searched whole
        assert named == [name for name in needs if gains(name, by=0.1)] or not any(
            gains(name, by=0.1) for name in needs
        )
