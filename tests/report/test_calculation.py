"""The report's equations are those of the checks, and its numbers bear a calculator."""

import hashlib
import math
import re
import tomllib
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.cli import main
from shaftopt.graph.tracing import Untraceable, symbol
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.maths import typeset
from shaftopt.report.calculation.substitution import substitute
from shaftopt.solving.design import design_of
from shaftopt.solving.explain.equations import Workings
from tests.report.calculator import Calculator

STUDIES = Path(__file__).parents[2] / "studies"
BAR = {"length": "1 m", "diameter": "40 mm"}
STEEL = {"shear_modulus": "80 GPa", "yield_strength": "300 MPa", "density": "7850 kg/m^3"}
CHECK = {"material": STEEL, "shaft": BAR, "load": {"torque": "500 N*m"}, "limits": {"twist": "2 deg"}}
OTHERS = {
    "taper": {**CHECK, "shaft": {**BAR, "end_diameter": "50 mm", "bore": "10 mm"}},
    "ramp": {**CHECK, "load": {"per_length": "100 N*m/m", "per_length_end": "-300 N*m/m"}},
    "rectangle": {**CHECK, "shaft": {"length": "1 m", "shape": "rectangle", "width": "20 mm", "height": "50 mm"}},
    "box": {**CHECK, "shaft": {"length": "1 m", "section": {"catalog": "box"}}},
    "both ends": {**CHECK, "fixed": ["A", "C"], "shaft": [BAR, BAR], "load": {"at": "B", "torque": "1 kN*m"}},
    "plate": {**CHECK, "plate": {"bore": "40 mm", "diameter": "200 mm", "thickness": "5 mm"}},
    "bolts": {
        "material": STEEL,
        "fasteners": {"diameter": "8 mm", "torque": "1 kN*m", "bolt_circle": "90 mm", "count": 6},
    },
    "pulley": {
        "material": "C45",
        "shaft": {"length": "500 mm", "diameter": "40 mm"},
        "support": [{"at": "20 mm"}, {"at": "400 mm"}],
        "load": {"at": "B", "torque": "500 N*m", "pitch_diameter": "0.2 m", "direction": "90 deg", "tension_ratio": 3},
    },
    "moduli": {"materials": {"alloy": {"youngs_modulus": "200 GPa", "poisson_ratio": 0.25}}},
}
EVERY = [*(path.stem for path in sorted(STUDIES.glob("*.toml"))), *OTHERS]
MARKUP = '<script>alert(1)</script> $\\frac{$ "&amp;"'


@cache
def solved(name):
    return shaftopt.run(OTHERS.get(name) or STUDIES / f"{name}.toml")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text, self.listings = [], [], "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data
        self.listings += [data] * (self.tags[-1:] == ["pre"] and bool(data.strip()))


def all_steps(design):
    workings, nodes = Workings(design), design.model.nodes
    keys = [key for key in design.answer.columns if nodes[key].kind != TEXT]
    return workings, workings.steps_to(keys, 300)[0]


@pytest.mark.parametrize("name", EVERY)
def test_every_traced_equation_gives_the_value_of_its_node(name):
    design = design_of(solved(name)._answer, 0)
    workings, steps = all_steps(design)
    traced = [step for step in steps if step.equation is not None]
    assert len(traced) > len(steps) / 2
    for step in traced:
        values = {key: design.value(key) for key in step.inputs}
        found = step.equation.evaluate(values | {key: one.value for key, one in workings.locals.items()})
        assert found == pytest.approx(design.value(step.key), rel=1e-9, abs=1e-12), step.key


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("name", EVERY)
def test_the_printed_numbers_give_the_printed_result(name, units):
    design = design_of(solved(name)._answer, 0)
    workings, steps = all_steps(design)
    for step in (step for step in steps if step.equation is not None):
        inputs, result, _ = substitute(step.key, step.equation, workings.symbols, units)
        printed = Calculator(typeset(step.equation, workings.symbols, inputs))
        assert printed.result() == pytest.approx(result.number, rel=5.1e-4, abs=1e-9 * (not result.number)), step.key
        exact = workings.symbols[step.key].value
        assert result.number * result.unit.factor == pytest.approx(exact, rel=5.1e-4, abs=0), step.key


@pytest.mark.parametrize("name", EVERY)
def test_a_step_with_no_equation_says_how_it_is_found(name):
    _, steps = all_steps(design_of(solved(name)._answer, 0))
    assert [step.key for step in steps if step.equation is None and step.inputs and not step.about] == []


@pytest.mark.parametrize("name", EVERY)
def test_no_two_values_share_a_symbol(name):
    calculation = Calculation(design_of(solved(name)._answer, 0))
    assert "step" in calculation.checks_and_results()
    written = [one[:2] for one in calculation.symbols.given.values()]
    assert len(set(written)) == len(written)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.tuples(st.sampled_from("+-*/|^"), st.integers(0, 5), st.booleans()), min_size=1, max_size=7))
def test_tidying_an_equation_keeps_its_value(operations):
    def compute(a, b, c):
        total = a
        for sign, index, swapped in operations:
            one, other = (total, (a, b, c, 2.0, 12.0, -np.pi)[index])[:: -1 if swapped else 1]
            total = {
                "+": lambda x, y: x + y,
                "-": lambda x, y: x - y,
                "*": lambda x, y: x * y,
                "/": lambda x, y: np.divide(x, y),
                "|": lambda x, y: np.maximum(np.abs(x), y),
                "^": lambda x, y: np.hypot(x, y),
            }[sign](one, other)
        return total

    values = {"a": 1.7, "b": -0.31, "c": 4.9}
    with np.errstate(all="ignore"):
        expected = compute(*values.values())
        traced = compute(*(symbol(*pair) for pair in values.items()))
    if abs(expected) < 1e9:
        assert traced.evaluate(values) == pytest.approx(expected, abs=1e-9)


def test_a_table_look_up_is_not_taken_for_arithmetic():
    with pytest.raises(Untraceable):
        np.interp(symbol("x", 1.0), [0, 2], [0, 4])


def test_a_bar_is_worked_as_in_a_textbook():
    text = Page(shaftopt.run(CHECK).report()).text
    constant = math.pi * 40**4 / 32
    stress, twist = 500e3 * 20 / constant, math.degrees(500e3 * 1000 / (80e3 * constant))
    assert f"J = π\u2009D432 = π × (40 mm)432 = {constant:.0f} mm⁴" in text
    assert f"= {stress:.4g} MPa" in text
    assert f"θ = {twist:.4g} degLimit ≤ 2 degMargin {2 - twist:.4g} deg, 71 % used" in text
    assert "PASS" in text
    assert "Checker" in text


def test_a_change_to_the_physics_changes_the_report(monkeypatch):
    monkeypatch.setattr(
        "shaftopt.mechanics.torsion.sections.round_modulus", lambda constant, diameter: 7 * constant / diameter
    )
    assert "Z = 7\u2009JD" in Page(shaftopt.run(CHECK).report()).text


def test_a_broken_limit_is_marked():
    text = Page(shaftopt.run({**CHECK, "limits": {"twist": "1 deg"}}).report()).text
    assert "FAIL" in text
    assert re.search(r"Margin −0\.42\d+ deg, 142 % usedNOT MET", text)


def test_the_report_stands_alone_and_can_be_run_again(tmp_path):
    result = solved("propeller-shaft")
    html = result.report(design=2)
    page, curve = Page(html), (STUDIES / "engine.csv").read_bytes()
    assert "script" not in page.tags
    assert page.links
    assert all(link.startswith("data:image/svg+xml") for link in page.links)
    assert "url(" not in html
    assert hashlib.sha256(curve).hexdigest() in page.text
    assert "Design 2 of" in page.text
    assert "How well checked" in page.text
    (tmp_path / "study.toml").write_text(page.listings[0], encoding="utf-8")
    (tmp_path / "engine.csv").write_text(page.listings[1], encoding="utf-8")
    assert shaftopt.run(tmp_path / "study.toml").to_dict()["designs"] == result.to_dict()["designs"]


def test_a_sheet_calculates_its_first_rows_each_as_its_own_study(tmp_path):
    sheet = tmp_path / "duties.csv"
    sheet.write_text("name,torque [N*m]\nbad,abc\n" + "".join(f"pump {n},{n}00\n" for n in range(1, 8)))
    page = Page(shaftopt.size(sheet, max_stress="40 MPa").report())
    assert "written out for 4 of 8: rows 2, 3, 4, 5" in page.text
    assert hashlib.sha256(sheet.read_bytes()).hexdigest() in page.text
    assert "With no length given" in page.text
    again = shaftopt.run(tomllib.loads(page.listings[2])).to_dict()["designs"][0]["values"]
    assert again["load.torque"] == 300


def test_a_long_assembly_stays_short():
    html = shaftopt.run({**CHECK, "shaft": [{**BAR, "length": "10 mm"}] * 120}).report()
    assert html.count('class="step"') < 150
    assert "not written out" in html


def test_markup_stays_text(tmp_path):
    name = "<img src=x onerror=a>.csv"
    (tmp_path / name).write_text("# </pre><script>\nspeed [rpm],torque [N*m]\n1000,50\n2000,60\n3000,40\n")
    (tmp_path / "own.csv").write_text("name,yield_strength [MPa],source\n<b>steel,300,<iframe>\n")
    study = {"title": MARKUP, "shaft": BAR, "load": {"curve": str(tmp_path / name)}}
    result = shaftopt.run({**study, "material": {"catalog": str(tmp_path / "own.csv")}})
    report, notebook = Page(result.report()), Page(result._repr_html_())
    for page in (report, notebook):
        assert MARKUP in page.text
        assert "<b>steel" in page.text
        assert not {"script", "iframe"} & set(page.tags)
        assert "x" not in page.links
    assert name in report.text


def test_a_swap_shows_both_sections():
    text = Page(shaftopt.compare(diameter="50 mm", bore_ratio=0.6).report()).text
    assert text.count(f"= {math.pi * 5**3 / 16:.4g} cm³") == 2


def test_a_notebook_gets_a_table():
    page = Page(solved("propeller-shaft")._repr_html_())
    assert page.tags.count("tr") == len(solved("propeller-shaft")) + 1


@pytest.mark.parametrize("design", [0, 2, "1", 1.0])
def test_a_design_that_is_not_there_is_refused(design):
    with pytest.raises(InputError, match="design"):
        shaftopt.run(CHECK).report(design=design)


def test_the_command_writes_a_report_and_refuses_another_format(tmp_path, capsys):
    study = str(STUDIES / "pump-shaft-check.toml")
    assert main(["run", study, "--report", str(tmp_path / "a.pdf")]) == 2
    assert "--report" in capsys.readouterr().err
    main(["run", study, "--report", str(tmp_path / "a.html")])
    assert [path.name for path in tmp_path.iterdir()] == ["a.html"]
    assert (tmp_path / "a.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
