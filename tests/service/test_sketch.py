"""The sketch of a design: its data, and the page's drawing of it."""

import json
import tomllib
from itertools import combinations
from math import pi

import pytest
import tomli_w

import shaftopt
from shaftopt.service.jobs import sketch
from tests.service.running import MARKUP, STUDIES
from tests.service.test_page import current, expect

E, SECOND_MOMENT = 200e9, pi * 0.04**4 / 64
BEAM = {
    "material": {"youngs_modulus": "200 GPa", "shear_modulus": "80 GPa", "yield_strength": "300 MPa"},
    "fatigue": "none",
    "bearings": ["A", "B"],
    "shaft": {"length": "400 mm", "diameter": "40 mm"},
    "load": {"name": "roll", "at": "200 mm", "force_y": "-2 kN"},
}
# Every kind of support, load and notch, close together.
CROWDED = tomllib.loads("""
material = "C45E-QT"
fixed = ["A"]
support = [{ at = "A", clamped = true }, { at = "E", stiffness = "200 kN/mm" }]
shaft = [
  { length = "100 mm", diameter = "40 mm" },
  { name = "mid", length = "150 mm", diameter = "50 mm" },
  { length = "90 mm", diameter = "45 mm" },
  { length = "60 mm", diameter = "40 mm" },
  { length = "80 mm", diameter = "40 mm", end_diameter = "30 mm" },
]
load = [
  { on = "mid", force_y_per_length = "-2 kN/m" },
  { at = "D", moment_z = "50 N*m", moment_y = "30 N*m" },
  { at = "F", torque = "200 N*m", axial_force = "-1 kN", force_z = "-500 N" },
]
disk = [{ at = "F", mass = "3 kg" }]
notch = [
  { at = "B", kind = "shoulder", radius = "2 mm" },
  { at = "50 mm", kind = "groove", depth = "1.5 mm", radius = "0.5 mm" },
  { at = "175 mm", kind = "cross_hole", diameter = "8 mm" },
  { at = "295 mm", kind = "spline", teeth = 20, module = "2 mm", length = "30 mm" },
  { at = "370 mm", kind = "press_fit" },
]
""")


def sketch_of(study, row=0, **options):
    return json.loads(json.dumps(sketch.of_design(shaftopt.run(study, **options)._answer, row), allow_nan=False))


def test_the_diagrams_of_a_beam_follow_its_closed_forms():
    drawn = sketch_of(BEAM)
    by_title = {one["title"]: one for one in drawn["diagrams"]}
    peaks = {title: one["peak"]["value"] for title, one in by_title.items()}
    assert peaks["Bending moment"] == pytest.approx(2000 * 0.4 / 4)
    assert peaks["Lateral deflection"] == pytest.approx(1e3 * 2000 * 0.4**3 / (48 * E * SECOND_MOMENT))
    assert peaks["Slope"] == pytest.approx(2000 * 0.4**2 / (16 * E * SECOND_MOMENT) * 180 / pi)
    assert "Torque" not in peaks
    # The load cuts the shaft in two, and its limit holds on both pieces.
    assert [line[0][1] for line in by_title["von Mises stress, without notches"]["limits"]] == [150, 150]
    assert [one["notes"] for one in drawn["stations"]] == [["1000 N"], [], ["1000 N"]]
    assert drawn["loads"] == [{"x": [0.2, 0.2], "parts": [{"symbol": "Fy", "sign": -1, "text": "Fy −2000 N"}]}]


def test_a_weight_and_the_apex_of_a_bevel_gear_are_drawn():
    bevel = {"at": "300 mm", "torque": "9 N*m", "pitch_diameter": "90 mm", "direction": "0 deg", "cone_angle": "30 deg"}
    level = BEAM | {"material": "1045", "self_weight": True, "disk": {"at": "100 mm", "mass": "10 kg"}}
    drawn = sketch_of(level | {"load": bevel | {"thrust": "-x"}})
    assert "Fy −98.07 N, weight" in [part["text"] for load in drawn["loads"] for part in load["parts"]]
    assert drawn["is_weighed"] and {one["kind"]: one["apex"] for one in drawn["wheels"]} == {"disk": 0, "gear": 1}


def test_notches_are_where_the_study_puts_them_and_as_large():
    notches = {one["kind"]: one for one in sketch_of(CROWDED)["notches"]}
    assert notches["shoulder"]["radius"] == pytest.approx(0.002)
    assert notches["groove"]["floor"] == pytest.approx(0.02 - 0.0015)
    assert notches["cross_hole"]["ends"] == pytest.approx([0.171, 0.179])
    assert notches["spline"]["ends"] == pytest.approx([0.28, 0.31])


def test_inch_stock_reads_as_a_fraction():
    study = BEAM | {"shaft": {"length": "16 in", "diameter": "1.875 in"}}
    assert sketch_of(study, units="US")["steps"][0]["size"] == "Ø1 7/8"


@pytest.mark.parametrize("name", ["geared-drive", "mixer-duty", "torsion-bar", "coil-spring"])
def test_every_study_with_a_shaft_has_one(name):
    assert (sketch_of(STUDIES / f"{name}.toml") is None) == (name == "coil-spring")


def run_in_the_editor(page, study):
    page.get_by_role("link", name="Study editor").click()
    expect(current(page, "study")).to_be_visible()
    page.fill("#study-text", tomli_w.dumps(study))
    page.get_by_role("button", name="Run").click()
    return current(page, "study")


@pytest.mark.slow
def test_no_label_lies_over_another(page):
    card = run_in_the_editor(
        page, CROWDED | {"load": [*CROWDED["load"], {"name": MARKUP, "at": "180 mm", "force_y": "1 N"}]}
    )
    for width in (1440, 390):
        page.set_viewport_size({"width": width, "height": 900})
        view = card.locator(".side-view")
        page.wait_for_function(
            "() => { const box = document.querySelector('#study-answer .sketch');"
            " return box?.firstChild?.getAttribute('width') == box.clientWidth }"
        )
        expect(view).to_contain_text("cross hole")
        frame = view.bounding_box()
        boxes = view.locator("text").evaluate_all("all => all.map(one => one.getBoundingClientRect().toJSON())")
        assert all(frame["x"] <= box["left"] and box["right"] <= frame["x"] + frame["width"] for box in boxes)
        for a, b in combinations(boxes, 2):
            is_beside = a["right"] <= b["left"] or b["right"] <= a["left"]
            assert is_beside or abs(a["top"] - b["top"]) >= 12


@pytest.mark.slow
def test_the_pointer_reads_the_diagrams_and_a_row_is_fetched_when_picked(page):
    asked = []
    page.on("request", lambda sent: "output=sketch" in sent.url and asked.append(sent.url))
    card = run_in_the_editor(
        page, BEAM | {"load": BEAM["load"] | {"force_y": {"choices": ["-1 kN", "-2 kN", "-3 kN"], "sweep": True}}}
    )
    expect(card.locator(".side-view .load")).to_have_text("Fy −1000 N")
    assert not asked
    card.locator("tbody tr").nth(2).click()
    expect(card.locator(".side-view .load")).to_have_text("Fy −3000 N")
    moment = card.locator("figure", has_text="Bending moment")
    moment.hover()
    curve = moment.locator("path.area").bounding_box()
    page.mouse.move(curve["x"] + curve["width"] / 4, curve["y"])
    assert float(moment.locator("b").inner_text().split()[0]) == pytest.approx(1500 * 0.1, rel=0.02)
    card.locator(".diagrams").press("ArrowRight")
    card.locator(".diagrams").press("ArrowRight")
    expect(card.locator(".where")).to_have_text("roll, at 200 mm")
    expect(moment.locator("b")).to_have_text("300 N·m")
    assert len(asked) == 1
