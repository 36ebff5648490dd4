"""Every factor of a report has its formula or its table, and its source; and what is printed bears a calculator."""

import re
from functools import cache
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pytest

import shaftopt
from shaftopt.graph.twins import origin_of
from shaftopt.inputs.quantities.kinds import NUMBER, TEXT
from shaftopt.report.calculation.steps import Steps
from shaftopt.solving.design import design_of
from tests.report.calculator import Calculator

ROOT = Path(__file__).parents[2]
CASES = (
    *("assemblies/flat-bar", "assemblies/helical-spring", "din743/keyseat"),
    *("duty/duty-original", "duty/torque-log", "field/universal-joint"),
    *("running/column", "supports/hexagon-bent"),
)
NOTCHES = [
    {"at": "B", "kind": "shoulder", "radius": "1.5 mm"},
    {"at": "C", "kind": "groove", "depth": "1.5 mm"},
    {"at": "C", "kind": "groove", "depth": "1.5 mm", "radius": "1 mm"},
    {"at": "C", "kind": "cross_hole", "diameter": "8 mm"},
    {"at": "D", "kind": "keyseat"},
    {"at": "D", "kind": "press_fit"},
    {"at": "D", "bending_factor": 1.8, "torsion_factor": 1.4},
]
HARD = {"yield_strength": "1500 MPa", "ultimate_strength": "1800 MPa", "youngs_modulus": "200 GPa", "steel": True}
# Plain ratios and counts are defined by their equations.
NO_FACTORS = {"ratio", "bore_ratio", "poisson_ratio", "index", "aspect", "cost", "speed ratio", "critical_speed_ratio"}
NO_FACTORS |= {"turns", "cycles", "periods", "resonance margin", "resonance_margin"}
# What stands in place of an equation: a table's row, the reason for a fixed value, or a search along the shaft.
REASONS = r"row |Full sensitivity|fully sensitive|no step|is within|the least|plain shaft|rainflow|It is 0|depths wide"


def notched(material, fatigue, diameter, notches=NOTCHES):
    belt = {"pitch_diameter": "200 mm", "direction": "90 deg", "tension_ratio": 3, "wrap_angle": "180 deg"}
    return {
        **{"material": material, "fatigue": fatigue, "bearings": ["A", "E"], "fixed": [], "notch": notches},
        "shaft": [{"length": "50 mm", "diameter": f"{size} mm"} for size in (40, *[diameter] * 3)],
        "load": [{"at": "A", "torque": "300 N*m", "speed": "500 rpm"}, {"at": "D", "torque": "-300 N*m", **belt}],
    }


MESH = {
    "material": "C45",
    "bearings": ["A", "B", "C", "D"],
    "fixed": ["D"],
    "shaft": [{"from": a, "to": b, "length": "80 mm", "diameter": "30 mm"} for a, b in ("AP", "PB", "CQ", "QD")],
    "gear": {"between": ["P", "Q"], "diameters": ["60 mm", "120 mm"], "direction": "90 deg"},
    "load": {"at": "A", "torque": "100 N*m"},
}
STUDIES = {
    **{path.stem: path for path in sorted((ROOT / "studies").glob("*.toml"))},
    **{name: ROOT / "tests" / "cases" / f"{name}.toml" for name in CASES},
    "between two fits": notched("42CrMo4-QT", {"criterion": "gerber", "temperature": "250 degC"}, 46.15),
    "stainless": notched("316", "elliptic", 60, [*NOTCHES[:4], {"at": "D", "kind": "keyseat", "radius": "0.2 mm"}]),
    "past the fits": notched({**HARD, "poisson_ratio": 0.3}, "soderberg", 40.2),
    "din743": notched("42CrMo4-QT", "din743", 46),
    "mesh": MESH,
}
EVERY = [pytest.param(name, marks=pytest.mark.slow) for name in STUDIES]


@cache
def solved(name):
    return shaftopt.run(STUDIES[name])


@cache
def report(name):
    return re.sub(r"<img[^>]*>", "", solved(name).report())


@cache
def traced(name):
    """With the step of every value behind any result or check, whether or not the report would write it."""
    design = design_of(solved(name)._answer, 0)
    steps, nodes = Steps(design), design.model.nodes
    for key in [*design.answer.columns, *(verdict.check.key for verdict in design.verdicts())]:
        if nodes[key].kind != TEXT:
            steps.workings.expression(key)
    return steps


def words(html):
    return unescape(re.sub(r"<[^>]*>", "", re.sub(r"<sup>", "^", html))).replace("\u2009", " ")


def written(name, key, at=()):
    return words(Steps(design_of(solved(name)._answer, 0)).steps([key], at))


@pytest.mark.parametrize("name", EVERY)
def test_every_factor_has_a_source_and_an_equation_or_a_table(name):
    workings = traced(name).workings
    for key, step in workings.steps.items():
        node, value = workings.nodes[key], workings.symbols[key].value
        is_choice = step.equation is not None and step.equation.op in ("min", "max") and node.form
        is_factor = node.kind == NUMBER and origin_of(node.quantity).word not in NO_FACTORS and 0 < value < 1e300
        if is_factor and not is_choice and not node.typed.startswith("="):
            assert step.source, key
            assert step.equation is not None or not step.inputs or re.search(REASONS, step.about), key


def markup(element):
    inner = "".join(ElementTree.tostring(one, encoding="unicode") for one in element)
    return (element.text or "") + inner


def lines_of(html):
    """Each line of each step, as its sides."""
    for step in re.findall(r'<div class="step">.*?<div class="count">.*?</div></div>', html):
        for line in ElementTree.fromstring(step).iter():
            if sides := [markup(one).removeprefix("= ") for one in line if one.get("class") == "side"]:
                yield sides


def is_arithmetic(side):
    return not re.search(r'<i>|class="word"|<b>|not defined', side)


def figure(side):
    return Calculator(re.sub(r"</?b>", "", side)).result()


@pytest.mark.parametrize("name", EVERY)
def test_each_printed_line_bears_a_calculator(name):
    steps = Steps(traced(name).design)
    found = traced(name).workings.steps.values()
    unlike = {(step.source, step.about, step.equation is None or step.equation.size): step.key for step in found}
    html = report(name) + "".join(steps.steps([key]) for key in unlike.values())
    checked = 0
    for sides in lines_of(html):
        if (
            len(sides) > 2
            and is_arithmetic(sides[1])
            and not re.fullmatch(r'<span class="whole">[^<]*</span>', sides[1])
        ):
            assert figure(sides[1]) == pytest.approx(figure(sides[2]), rel=6e-4, abs=1e-9), words(" = ".join(sides))
            checked += 1
    assert checked


@pytest.mark.parametrize("name", EVERY)
def test_no_list_is_cut_short_and_no_fit_is_in_base_units(name):
    text = words(report(name))
    assert not re.findall(r".{40}and [\d,]+ more", text)
    assert "SI base units" not in text


def test_a_marin_factor_is_written_as_in_the_book():
    text = written("countershaft", "journal2.fatigue_strength", at=["journal2"])
    assert "Shigley 11e, eq. 6-18ka = 3.04 Sut^−0.217 = 3.04 × 900^−0.217 = 0.6947 With Sut in MPa" in text
    assert "kb = 1.24 D^−0.107 = 1.24 × 30^−0.107 = 0.8617 With D in mm" in text
    assert "1.51" not in text
    assert "journal2" not in text


def test_a_look_up_names_its_table_and_row():
    assert "table 7-1Kt,C = 2.14 The row for an end-milled keyseat." in written("countershaft", "C.fatigue_factor")
    key = written("countershaft", "C.key_length", at=["C"])
    assert "DIN 6885b = 12 mm The row over 38 up to 44 mm." in key
    assert "Lτ = 2 √3 nk Th" in key
    assert "Between the rows for 200 and 300 °C." in written("between two fits", "fatigue_factor")


def test_a_stress_of_zero_has_no_step_but_stands_in_the_criterion():
    text = written("countershaft", "journal2.fatigue_factor")
    assert "Mean stress" not in text
    assert "in torsion" not in text
    assert "+ 0 MPa / 900 MPa" in text


def test_a_formula_of_the_study_is_worked_out_though_it_is_zero():
    assert "37 mm − 37 mm = 0 mm" in written("gear-shaft-bearings", "left_shoulder")


def test_an_angle_is_printed_in_degrees():
    text = written("mesh", "C.bearing_force")
    assert "(270 deg)" in text
    assert " rad" not in text


def test_din_743_has_a_formula_and_a_source_for_each_row():
    text = words(report("din743/keyseat"))
    assert "βbK = 3 (Rm / 1000 MPa)^0.38DIN 743-2, keyseat" in text
    assert "ψb = σbWK / (2 Rm − σbWK)DIN 743-1" in text
    assert "SD = σbADK / σb" in text
