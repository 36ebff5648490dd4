"""What a checker looks for beyond the usual shaft: each figure is of its own section, load case and symbol."""

import math
import re

import pytest

import shaftopt
from shaftopt.report.calculation import record
from tests.report.printed import Printed
from tests.report.test_supported import printed, without_pictures  # noqa: F401

STEPS = [{"length": "100 mm", "diameter": "35 mm"}, {"length": "200 mm", "diameter": "40 mm"}]
SHAFT = {"material": "42CrMo4", "bearings": ["A", "C"], "shaft": STEPS, "fatigue": "goodman"}


def report_of(**study):
    return Printed(shaftopt.run(SHAFT | study).report())


def test_a_typed_couple_has_another_symbol_than_that_of_the_free_body():
    report = report_of(load={"at": "B", "moment_z": "50 N*m"})
    assert "moment z Qz" in report.text and "is −moment_z" in report.text
    assert report.rows("Loads and reactions", "At")[1]["Cy"] == -50


def test_the_inputs_have_all_that_a_duty_s_tables_use_and_no_result():
    (loads,) = (one for one in printed("mixer-duty").tables["Inputs"] if one[0][0] == "Load")
    assert dict(zip(*loads, strict=True))["pressure angle α"] == "20 deg"
    assert "self_weight = true" in printed("mixer-duty").text
    assert "axial force" not in " ".join(printed("helical-pinion").tables["Inputs"][0][0])


def test_a_place_given_as_a_distance_is_among_the_inputs():
    report = report_of(load={"name": "push", "at": "170 mm", "force_y": "1 kN"})
    assert any("170 mm" in cell for table in report.tables["Inputs"] for row in table for cell in row)


def test_a_layout_works_its_safety_and_mass_and_lists_its_mounts():
    text = printed("gearbox-layout").text
    assert not re.search(r"_seat:\d", text)
    assert "density times its volume" in text and "position = 55 mm" in text


def test_every_block_has_its_moment():
    (blocks,) = (one for one in printed("mixer-duty").tables["Sections"] if one[0][:2] == ["Block", "M|N·m"])
    torques = [float(row[2].replace("−", "-")) for row in blocks[1:]]
    assert torques == [400 * scale for scale in (0.2, 1)] + [880, -600]


def test_a_bearing_s_life_follows_from_its_blocks():
    supports = [{"at": "A", "bearing": "6307"}, {"at": "C", "bearing": "6308"}]
    duty = [{"time": "900 h", "speed": "300 rpm"}, {"time": "100 h", "speed": "100 rpm", "scale": 2}]
    study = {key: one for key, one in SHAFT.items() if key != "bearings"}
    load = {"at": "B", "force_y": "3 kN"}
    report = Printed(shaftopt.run(study | {"support": supports, "duty": duty, "load": load}).report())
    rows = report.rows("Bearings", "At")
    assert [row["R"] for row in rows] == [2000, 4000, 1000, 2000]  # by the lever rule, and with no weight
    assert [row["n"] for row in rows[:2]] == [900 * 60 * 300, 100 * 60 * 100]
    assert rows[1]["L"] == pytest.approx(rows[0]["L"] / 8, rel=1e-3)


def test_fatigue_between_two_stations_follows_from_the_row_of_its_length():
    shafts = [{"length": "60 mm", "diameter": "45 mm"}, {"name": "roll", "length": "900 mm", "diameter": "45 mm"}]
    report = report_of(shaft=shafts, load={"on": "roll", "force_y_per_length": "6 kN/m"})
    row = report.rows("Sections", "Length")[1]
    reaction = 6000 * 0.9 * 0.51 / 0.96
    assert row["M"] == pytest.approx(reaction**2 / (2 * 6000), rel=1e-3)
    assert row["nf,plain"] == pytest.approx(row["Se"] * math.pi * 0.045**3 / (32 * row["M"]), rel=2e-3)
    assert report.text.index("From B to C") < report.text.index("fatigue_factornf")


def test_a_limit_that_the_weight_decides_has_a_free_body_with_weight():
    report = printed("helical-pinion")
    plain, weighed = (report.rows(heading, "At") for heading in ("Loads and reactions", "With weight"))
    sheave = 7850 * math.pi / 4 * (0.25**2 - 0.032**2) * 0.04
    assert weighed[0]["Fy"] == pytest.approx(plain[0]["Fy"] - 9.80665 * sheave, abs=1)
    assert "Moment from the forces" not in report.text


def test_a_station_with_no_change_of_diameter_is_no_step():
    assert ["B", "plain"] in [row["labels"] for row in printed("helical-pinion").rows("Sections", "At")]


def test_a_line_s_critical_speed_is_not_put_down_to_its_first_step():
    assert "Critical speed (" not in printed("countershaft").text


def test_din_743_keeps_its_symbols():
    assert "ny" not in re.findall(r"\b\w+(?=,?\w* = )", printed("din743-pinion-shaft").text)
    assert "first_cycle_factorSF" in printed("din743-pinion-shaft").text


def test_a_note_is_parted_into_what_it_assumes_and_what_it_leaves_out():
    assert record._parted("It is at 20 °C. Fretting is left out.") == ("It is at 20 °C.", "Fretting is left out.")
    whole = "A is a disk. Its stress is not checked. Give a limit."
    assert record._parted(whole) == ("", whole)


def test_a_sizing_works_its_key_and_its_allowable_torque():
    given = {"torque": "300 N*m", "yield_strength": "400 MPa", "diameter": "30 mm"}
    assert "Key length" in Printed(shaftopt.size(**given, keyway=True).report()).text
    most = 400e6 / math.sqrt(3) / 2 * math.pi * 0.03**3 / 16
    said = re.search(r"300 N·m / ([\d.]+) = ", Printed(shaftopt.size(**given).report()).text.partition("Allowable")[2])
    assert float(said[1]) == pytest.approx(300 / most, rel=1e-4)


def test_a_given_strength_in_shear_is_not_put_down_to_von_mises():
    assert "Von Mises" not in Printed(shaftopt.size(torque="300 N*m", shear_yield_strength="200 MPa").report()).text
