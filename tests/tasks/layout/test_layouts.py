"""What a layout takes, and what it gives."""

import math
import tomllib
from itertools import pairwise

import pytest

import shaftopt
from shaftopt.report.drawing.parts import titled_parts
from shaftopt.solving import design_of
from shaftopt.solving.plain import plain_study
from tests.tasks.layout.layouts import ROOT, STEEL, assert_assembles, example, figure, key_for

pytestmark = pytest.mark.slow

# With these, one short search is enough.
NAMED = {"left": {"bearing": "6305"}, "right": {"bearing": "6307"}}
FEW = {"steps": {"min": "24 mm", "max": "64 mm", "step": "4 mm"}}


def solved(study, **options):
    result = shaftopt.run(study, **options)
    assert (result.status, result.proof) == ("solved", "exact")
    return result, result.to_dict()["designs"][0]


def says(result, words):
    return any(words in note for note in result.notes)


def test_the_manual_s_layout():
    text = (ROOT / "docs/layouts.md").read_text("utf-8").split("```toml\n")[1].split("```")[0]
    result, design = solved(study := tomllib.loads(text))
    assert_assembles(study, design)
    values = design["values"]
    pull = 7500 / (720 * math.pi / 30) / 0.1 * (5 + 1) / (5 - 1)
    assert values["front.bearing_force"] == pytest.approx(pull * 320 / 250)
    assert values["out.key_length"] > 0
    for name in ("front", "back"):
        assert 1e3 * values[f"{name}_seat.length"] == pytest.approx(figure(values[f"{name}.bearing"], "width"))
        assert values[f"{name}.slope"] <= 0.001
    assert not (values["front.bearing"].startswith("NU") and values["back.bearing"].startswith("NU"))
    assert "3 gaps" in result.method


def test_limits_go_by_the_mounts_names():
    limits = {"wheel": {"diameter": {"min": "44 mm"}}, "pinion.slope": "0.0001 rad", "slope": "0.002 rad"}
    result, design = solved(example(FEW, {"limits": limits}, **NAMED))
    assert design["values"]["wheel.diameter"] >= 0.044
    assert design["values"]["pinion.slope"] <= 0.0001
    assert "left.slope" not in design["use"]
    origins = {one.check.name: one.check.origin for one in result._answer.verdicts}
    assert [origins[name] for name in ("pinion.slope", "bearing_life", "wheel.slope")] == ["study", "study", "guard"]
    assert says(result, "0.0005 rad at wheel.")


def test_inch_seats_with_a_bore_and_no_rated_bearing():
    layout = {"seats": "inch", "bore": "0.5 in", "bearing_life": None}
    result, design = solved(example(layout, left={"diameter": "1.125 in"}, right={"bearing": "none"}))
    values = design["values"]
    assert values["left.diameter"] == pytest.approx(1.125 * 0.0254)
    for name in ("wheel.diameter", "wheel.key_width", "wheel.keyseat_length"):
        assert values[name] / 0.0254 * 16 == pytest.approx(round(values[name] / 0.0254 * 16))
    assert {step["bore"] for step in design["steps"]} == {0.0127}
    assert says(result, "no catalog bearing has the bore of left")
    assert design["cautions"] == []


def test_the_flag_for_units_changes_no_size():
    study = example(FEW, **NAMED)
    assert solved(study, units="US")[1]["steps"] == solved(study)[1]["steps"]


def test_what_is_left_out_is_stated():
    pulley = {"kind": "pulley", "width": None, "direction": None}
    disk = {"kind": "disk", "position": "125 mm", "outside_diameter": "200 mm", "width": "20 mm"}
    result, design = solved(example(FEW | {"bearing_life": None}, wheel=pulley, fly=disk, right=NAMED["right"]))
    for words in ("wheel has no direction", "V-belts", "No width is given for wheel", "left must last 20000 h"):
        assert says(result, words)
    assert design["values"]["left.bearing_life"] >= 20000 * 3600
    assert design["values"]["fly_disk.mass"] == pytest.approx(7850 * math.pi * 0.1**2 * 0.02, rel=0.01)


def test_a_duty_and_a_hub_that_is_too_short_for_a_round_ended_key():
    duty = [{"time": "900 h"}, {"time": "10 h", "scale": 2.45}]
    bearings = {"left": {"bearing": "6309"}, "right": {"bearing": "6309"}}
    result, design = solved(example({"bearing_life": None}, {"duty": duty}, **bearings))
    values = design["values"]
    assert values["damage"] <= 0.3
    assert values["wheel.key_length"] + values["wheel.key_width"] / 2 < 0.05
    assert says(result, "the hub of wheel is too short")


@pytest.mark.parametrize(("seat", "length", "words"), [(45, 46, "cut to length. A"), (40, 47, "runs out")])
def test_a_short_hub_has_a_keyseat_that_can_be_cut(seat, length, words):
    wheel, pinion = {"diameter": f"{seat} mm", "power": "15 kW"}, {"power": "-15 kW"}
    result, design = solved(example(wheel=wheel, pinion=pinion, left={"bearing": "6305"}, right={"bearing": "NU 305"}))
    values = design["values"]
    assert 1e3 * values["wheel.keyseat_length"] == pytest.approx(length)
    assert says(result, words)
    free_side = 1e3 * values["left_to_wheel.diameter"]
    assert length == 46 or free_side == pytest.approx(seat) or free_side < seat - 2 * key_for(seat)[2]
    assert titled_parts(result._answer, 0)[0].warnings == []


def test_a_hollow_shaft_states_its_heat_treatment_and_reliability_is_shared():
    result, design = solved(example(FEW | {"bore": "10 mm", "reliability": 0.95, "bearing_life": "5000 h"}, **NAMED))
    assert says(result, "must be heat treated after it is turned and bored")
    turns = 0.64e6 * (1e3 * figure("6305", "dynamic_rating") / design["values"]["left.bearing_force"]) ** 3
    assert design["values"]["left.bearing_life"] == pytest.approx(turns / 6.5, rel=0.01)


@pytest.mark.parametrize(("layout", "options"), [({"bore": "?"}, {}), ({}, {"time_limit": 1e-6})])
def test_an_impossible_mass_is_blamed_on_the_mass(layout, options):
    result = shaftopt.run(example(FEW | layout, {"limits": {"mass": "0.1 kg"}}, **NAMED), **options)
    assert (result.status, result.to_dict()["designs"][0]["governing"]) == ("infeasible", ["mass"])


def test_an_open_material_under_din_743():
    top = {"material": {"choices": ["S235", "42CrMo4"]}, "fatigue": "din743", "limits": {"fatigue_factor": 3}}
    study = example(FEW, top, **NAMED)
    result, design = solved(study)
    assert design["values"]["material"] == "42CrMo4-QT"
    assert shaftopt.run(plain_study(design_of(result._answer, 0))).status == "pass"


def test_three_bearings_carry_the_whole_load():
    third = {"kind": "bearing", "position": "125 mm", "bearing": "6309"}
    study = example(FEW, {"material": STEEL}, middle=third, **NAMED)
    _, design = solved(study)
    assert_assembles(study, design)
    values = design["values"]
    carried = sum(values[f"{name}.bearing_force_z"] for name in ("left", "middle", "right"))
    assert abs(carried) == pytest.approx(11e3 / (390 * math.pi / 30) * (2 / 0.3 + 2 / 0.12))


def test_a_front_has_each_seat_as_long_as_its_bearing():
    goal = {"minimise": "mass", "maximise": "bearing_life"}
    study = example(
        FEW, {"goal": goal}, left={"bearing": {"choices": ["6305", "6306", "6307"]}}, right={"bearing": "NU 306"}
    )
    result, _ = solved(study)
    designs = result.to_dict()["designs"]
    assert len(designs) > 1
    for design in designs:
        assert_assembles(study, design)
        assert 1e3 * design["values"]["left_seat.length"] == pytest.approx(
            figure(design["values"]["left.bearing"], "width")
        )
    for one, other in pairwise(design["values"] for design in designs):
        assert one["mass"] < other["mass"]
        assert one["bearing_life"] < other["bearing_life"]
    last = shaftopt.run(plain_study(design_of(result._answer, len(designs) - 1)))
    assert (last.status, last.table["mass"][0]) == ("pass", pytest.approx(designs[-1]["values"]["mass"]))


def test_of_the_designs_that_tie_on_a_goal_the_lightest_is_taken():
    offered = {"left": {"bearing": {"choices": ["6305", "6307"]}, "width": "21 mm"}, "right": {"bearing": "NU 306"}}
    _, longest = solved(example(FEW, {"goal": {"maximise": "left.bearing_life"}}, **offered))
    _, named = solved(example(FEW, **offered | {"left": {"bearing": "6307"}}))
    assert longest["steps"] == named["steps"]


def test_a_sweep_has_the_design_of_each_value():
    factors = {"choices": [0.8, 1], "sweep": True}
    rows = solved(example(FEW | {"service_factor": factors}, **NAMED))[0].to_dict()["designs"]
    assert rows[1]["steps"] == solved(example(FEW, **NAMED))[1]["steps"]
    assert rows[0]["values"]["left.bearing_force"] == pytest.approx(0.8 * rows[1]["values"]["left.bearing_force"])


def test_where_nothing_fits_the_notes_name_the_mount_and_the_cure():
    mounts = NAMED | {"pinion": {"diameter": "40 mm"}, "right": {"bearing": "NU 205"}}
    result = shaftopt.run(example(FEW, {"limits": {"pinion.fatigue_factor": 6}}, **mounts))
    assert (result.status, result.proof) == ("infeasible", "exact")
    assert says(result, "breaks fatigue_factor at pinion. Leave out the diameter")
    assert result.to_dict()["designs"][0]["governing"] == ["pinion.fatigue_factor"]


def test_advice_relaxes_the_limits_of_a_layout():
    advice = shaftopt.run(example(FEW, **NAMED), advice=True).to_dict()["advice"]
    assert advice["relaxed"]
    assert all(one["gain"] >= 0 for one in advice["relaxed"])
    assert "wheel.diameter" in advice["runners_up"][0]["values"]


def test_a_search_with_no_time_gives_a_design_and_claims_no_proof():
    result = shaftopt.run(example(), time_limit=1e-6)
    assert (result.status, result.proof) == ("solved", "heuristic")
    assert_assembles(example(), result.to_dict()["designs"][0])
