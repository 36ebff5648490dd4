"""The report of a shaft on supports can be recomputed from its pages alone."""

import math
import re
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.report.calculation.writing import pictures
from tests.report.printed import Printed

ROOT = Path(__file__).parents[2]
STEEL = {"youngs_modulus": "207 GPa", "shear_modulus": "80 GPa", "density": "7850 kg/m3", "yield_strength": "900 MPa"}
EXAMPLES = ("countershaft", "gearbox-layout", "helical-pinion", "mixer-duty", "din743-pinion-shaft")


@pytest.fixture(autouse=True)
def without_pictures(monkeypatch):
    monkeypatch.setattr(pictures, "stacked", lambda rows: type("Blank", (), {"as_bytes": lambda *_: b""})())


@cache
def printed(name):
    return Printed(shaftopt.run(ROOT / "studies" / f"{name}.toml").report())


def near(value, scale):
    """Four printed digits, added up over a few lengths."""
    return pytest.approx(value, abs=3e-3 * scale + 1e-12)


def assert_statics_follow(report):
    *forces, _ = report.rows("Loads and reactions", "At")
    stations = report.rows("Moments", "Station")
    for plane in (y for y in "yz" if f"M{y}" in stations[0]):
        acting = [(row["x"], row.get(f"F{plane}", 0), row.get(f"C{plane}", 0), row["labels"][0]) for row in forces]
        force = max(abs(one[1]) for one in acting)
        moment = force * stations[-1]["x"] + max(abs(one[2]) for one in acting)
        assert sum(one[1] for one in acting) == near(0, force)
        assert sum(x * force - couple for x, force, couple, _ in acting) == near(0, moment)
        for row in stations:
            name, _, side = row["labels"][0].partition(", ")
            is_past = side != "left" and row is not stations[-1]
            left = [one for one in acting if (one[3] == name and is_past) or (one[3] != name and one[0] < row["x"])]
            assert row[f"M{plane}"] == near(sum(f * (row["x"] - x) + couple for x, f, couple, _ in left), moment)


def assert_deflections_follow(report):
    """Stepping from the first station by the printed rule gives every slope and deflection."""
    moments, stations = report.rows("Moments", "Station"), report.rows("Deflections", "Station")
    ends = [(start, end) for start, end in pairwise(moments) if not start["labels"][0].endswith(", left")]
    for y in (y for y in "yz" if f"M{y}" in moments[0]):
        slope, deflection = stations[0][f"v′{y}"], stations[0][f"v{y}"]
        turn = max(abs(row[f"M{y}"]) for row in moments) * sum(row["L"] / row["EI"] for row in stations[:-1])
        turn += max(abs(row[f"v′{y}"]) for row in stations)
        for (here, there), (start, end) in zip(pairwise(stations), ends, strict=True):
            length, rigidity, w, m1, m2 = here["L"], here["EI"], start.get(f"w{y}", 0), start[f"M{y}"], end[f"M{y}"]
            deflection += slope * length + ((2 * m1 + m2) * length**2 / 6 - w * length**4 / 24) / rigidity
            deflection -= (m2 - m1) / here.get("κGA", math.inf)
            slope += ((m1 + m2) * length / 2 - w * length**3 / 12) / rigidity
            assert there[f"v′{y}"] == near(slope, turn)
            assert there[f"v{y}"] == near(deflection, turn * moments[-1]["x"])


def test_the_chapters_are_in_an_engineer_s_order():
    chapters = ["Verdict", "Inputs", "Loads and reactions", "Moments", "Sections", "Deflections", "Keys", "Bearings"]
    assert printed("gearbox-layout").headings[:8] == chapters


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_can_be_followed_from_its_loads_to_its_deflections(name):
    assert_statics_follow(printed(name))
    assert_deflections_follow(printed(name))


@st.composite
def lines(draw):
    count = draw(st.integers(2, 5))
    names = "ABCDEF"[: count + 1]
    shafts = [
        {"length": f"{draw(st.integers(40, 300))} mm", "diameter": f"{draw(st.integers(25, 50))} mm"} for _ in names[1:]
    ]
    held = draw(st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=True))
    kinds = [{}, {}, {"clamped": True}, {"stiffness": "50 MN/m"}, {"tilt_stiffness": "20 kN*m/rad"}]
    supports = [{"at": at, **draw(st.sampled_from(kinds if len(held) > 1 else kinds[2:3]))} for at in held]
    fields = {"force_y": "N", "force_z": "N", "moment_y": "N*m", "moment_z": "N*m"}
    loads = [
        {"at": draw(st.sampled_from(names)), word: f"{draw(st.sampled_from([-700, -130, 90, 410]))} {fields[word]}"}
        for word in draw(st.lists(st.sampled_from(sorted(fields)), min_size=1, max_size=3))
    ]
    loads += [{"on": "AB", "force_z_per_length": "3 kN/m"}] * draw(st.booleans())
    flags = {"self_weight": draw(st.booleans()), "shear_deformation": draw(st.booleans())}
    units = draw(st.sampled_from(["SI", "US"]))
    return {"material": STEEL, "shaft": shafts, "support": supports, "load": loads, "units": units, **flags}


@settings(max_examples=40)
@given(lines())
def test_any_line_can_be_followed_from_its_loads_to_its_deflections(study):
    report = Printed(shaftopt.run(study).report())
    assert_statics_follow(report)
    assert_deflections_follow(report)


def test_the_countershaft_s_reactions_are_those_of_its_gears():
    torque, slant = 1.25 * 15e3 / (390 * math.pi / 30), math.tan(math.radians(20))
    wheel, pinion = torque / 0.150, torque / 0.045
    left, *_, right, _ = printed("countershaft").rows("Loads and reactions", "At")
    assert right["Fz"] == pytest.approx(-(wheel * 55 + pinion * 200) / 260, rel=5e-4)
    assert left["Fy"] == pytest.approx(slant * (wheel * 205 - pinion * 60) / 260, rel=5e-4)
    assert "Reaction along z" in printed("countershaft").text


@pytest.mark.parametrize("name", ["countershaft", "gearbox-layout"])
def test_each_section_s_safety_follows_from_its_own_row(name):
    rows = printed(name).rows("Sections", "At")
    assert {row["labels"][1] for row in rows} >= {"shoulder", "keyseat"}
    for row in rows:
        bending, shear = 32 * row["M"] / (math.pi * row["D"] ** 3), 16 * abs(row["T"]) / (math.pi * row["D"] ** 3)
        assert row["Kf"] == pytest.approx(1 + row["q"] * (row["Kt"] - 1), rel=1e-3)
        goodman = row["Kf"] * bending / row["Se"] + math.sqrt(3) * row["Kfs"] * shear / 900e6
        assert row["nf"] == pytest.approx(1 / goodman, rel=2e-3)


@pytest.mark.parametrize("name", ["countershaft", "gearbox-layout"])
def test_each_length_s_stress_and_twist_follow_from_its_own_row(name):
    for row in printed(name).rows("Sections", "Length"):
        modulus = math.pi * row["D"] ** 3 / 32
        assert row["σ′"] == pytest.approx(math.hypot(row["M"], math.sqrt(0.75) * row["T"]) / modulus, rel=2e-3)
        assert row["θ"] == pytest.approx(row["T"] * row["L"] / (81e9 * modulus * row["D"]), rel=2e-3)


def test_each_key_and_bearing_follows_from_its_own_row():
    for row in printed("gearbox-layout").rows("Keys", "Key at"):
        sheared, crushed = 4 * math.sqrt(3) / row["b"], 8 / row["hk"]
        assert row["Lk"] == pytest.approx(max(sheared, crushed) * row["Th"] / (row["D"] * row["Sk"]), rel=2e-3)
    for row in printed("gearbox-layout").rows("Bearings", "At"):
        exponent = 10 / 3 if row["labels"][1].startswith("N") else 3
        assert row["Lh"] == pytest.approx((row["C"] / row["R"]) ** exponent * 1e6 / (390 / 60), rel=3e-3)


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_limit_points_to_where_it_is_worked_and_no_list_is_cut(name):
    report = printed(name)
    _, *limits = next(one for one in report.tables["Verdict"] if one[0][0] == "Check")
    assert all(re.fullmatch(r"§\d+", row[-1]) for row in limits)
    assert not re.search(r"and [\d,]+ more|not written out", report.text)


def test_a_layout_claims_nothing_as_typed_that_it_wrote_itself():
    assert "What was typed" in printed("countershaft").text
    assert "What was typed" not in printed("gearbox-layout").text


def test_rayleigh_s_check_of_a_bare_tube_is_near_the_closed_form():
    shaft = {"length": "1.5 m", "diameter": "60 mm", "bore": "54 mm"}
    load, limits = {"torque": "100 N*m", "speed": "3000 rpm"}, {"critical_speed_ratio": 1.3}
    study = {"material": STEEL, "bearings": ["A", "B"], "shaft": shaft, "load": load, "limits": limits}
    report = Printed(shaftopt.run(study).report())
    lumps = report.rows("Deflections", "Mass of")
    speed = math.sqrt(
        9.80665 * sum(one["m"] * one["δ"] for one in lumps) / sum(one["m"] * one["δ"] ** 2 for one in lumps)
    )
    exact = (math.pi / 1.5) ** 2 * math.hypot(0.060, 0.054) / 4 * math.sqrt(207e9 / 7850)
    assert speed == pytest.approx(exact, rel=3e-3)
    assert float(re.search(r"²\) = ([\d.]+) rad/s", report.text)[1]) == pytest.approx(speed, rel=1e-3)
