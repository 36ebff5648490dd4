"""Reactions, bearings and the factors of DIN 743, as the terminal and the report show them."""

import re
from html import unescape
from math import log10, pi
from pathlib import Path

import pytest
from pytest import approx

import shaftopt
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.din743 import factor_tables
from shaftopt.report.calculation.tables import part_tables
from shaftopt.report.calculation.writing.markup import joined
from shaftopt.solving import design_of

CASES = Path(__file__).parents[1] / "cases"
# The load stands a quarter of the way along the span, so the bearings take 3/4 and 1/4 of it.
SPAN = {
    "material": "C45E-QT",
    "shaft": {"length": "500 mm", "diameter": "30 mm"},
    "support": [{"name": "left", "at": "50 mm", "bearing": "6206"}, {"name": "right", "at": "450 mm"}],
    "load": {"at": "150 mm", "force_y": "1200 N", "force_z": "-1600 N", "torque": "50 N*m", "speed": "600 rpm"},
}


def rows(html):
    def cells(row):
        return [unescape(re.sub("<[^>]*>", "", cell)) for cell in re.findall("<t[dh][^>]*>(.*?)</t[dh]>", row)]

    return [cells(row) for row in re.findall("<tr>(.*?)</tr>", str(joined(html)))]


def design(study):
    return design_of(shaftopt.run(study)._answer, 0)


def test_the_terminal_gives_the_reactions_in_each_plane():
    text = repr(shaftopt.run(SPAN)).partition("Reactions on the shaft")[2]
    assert re.search(r"left +-900 +1200\n +right +-300 +400\n", text)


def test_bearings_that_are_only_named_keep_the_short_answer():
    study = {key: value for key, value in SPAN.items() if key != "support"} | {"bearings": ["A", "B"]}
    assert "Reactions" not in repr(shaftopt.run(study))


def test_the_report_lists_reactions_shear_force_and_bearings():
    found = rows(part_tables(design(SPAN)))
    assert ["left", "-900", "1200"] in found
    assert any(row[:3] == ["AB", "1500", "150"] for row in found)
    assert any(row[:3] == ["left", "6206", "30"] for row in found)


def test_a_place_keeps_the_symbol_of_its_distance():
    calculation = Calculation(design(SPAN))
    calculation.checks_and_results()
    places = [one.subscript for one in calculation.symbols.given.values() if one.letter == "x"]
    assert sorted(places) == ["left", "load", "right"]


def test_the_factors_of_the_published_keyseat_are_listed():
    table = {row[1]: row[2] for row in rows(factor_tables(design(CASES / "din743" / "keyseat.toml")))}
    assert float(table["K1,m"]) == approx(1 - 0.26 * log10(50 / 16), rel=1e-3)
    assert float(table["K2"]) == approx(1 - 0.2 * log10(50 / 7.5) / log10(20), rel=1e-3)
    assert (float(table["SD"]), float(table["σb"])) == approx((1.27, 32 * 1200e3 / (pi * 50**3)), rel=0.005)


@pytest.mark.parametrize("scale", [0.5, -2])
def test_the_factors_under_a_duty_are_those_of_its_worst_block(scale):
    duty = [{"time": "10 h"}, {"time": "1 h", "scale": scale}]
    study = SPAN | {"fatigue": "din743", "notch": {"at": "load", "kind": "keyseat"}, "duty": duty}
    table = {row[1]: row[2] for row in rows(factor_tables(design(study)))}
    assert float(table["σb"]) == approx(max(1, abs(scale)) * 32 * 150e3 / (pi * 30**3), rel=1e-3)


def test_other_criteria_have_no_such_table():
    assert not factor_tables(design(SPAN))


def test_the_forces_of_a_mesh_are_drawn():
    """100 N·m on a pitch diameter of 80 mm gives 2500 N, and tan 20° of that radially."""
    shafts = [{"from": start, "to": end, "length": "200 mm", "diameter": "40 mm"} for start, end in ("AB", "BC", "DE")]
    gear = {"between": ["B", "D"], "teeth": [20, 40], "module": "4 mm", "direction": "0 deg"}
    study = {"material": "C45", "shaft": shafts, "gear": gear, "fixed": "E", "load": {"at": "A", "torque": "100 N*m"}}
    figure = shaftopt.run(study | {"support": [{"at": "A"}, {"at": "C"}, {"at": "E", "clamped": True}]}).plot()
    texts = " ".join(text.get_text() for axes in figure.axes for text in axes.texts)
    assert re.findall(r"Fy (\S+) N", texts) == ["−909.9", "909.9"]
    assert sorted(re.findall(r"Fz (\S+) N", texts)) == ["2500", "−2500"]
