"""A sizing's report lists what was typed, and derives the diameter that the engine found."""

import html
import math
import re
from pathlib import Path

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.report.calculation import sizing
from shaftopt.report.calculation.checks import Calculation
from shaftopt.solving import design_of
from shaftopt.tasks.size.derivation import DIAMETER, derivation_of

ALWAYS_CLOSED = {"shear_stress", "combined_shear_stress", "safety_factor", "twist", "twist_rate", "critical_speed"}


def rows_of(markup):
    cells = [re.findall(r"<td.*?>(.*?)</td>", row) for row in re.findall(r"<tr>(.*?)</tr>", markup)]
    return {row[0]: [html.unescape(re.sub("<.*?>", "", one)) for one in row[1:]] for row in cells if row}


def sections(result, row=0):
    design = design_of(result._answer, row)
    answer = result._answer
    return rows_of(sizing.typed_inputs(answer, row, design)), sizing.required_diameter(answer, row, Calculation(design))


def test_a_keyway_is_a_factor_of_its_own():
    result = shaftopt.size(torque="0.3 kN*m", yield_strength="400 MPa", keyway=True)
    typed, derived = sections(result)
    assert {name: row[0] for name, row in typed.items() if row[0]} == {
        "torque": "0.3 kN*m",
        "yield_strength": "400 MPa",
    }
    assert typed["safety_factor"] == ["", "2", "default"] and typed["keyway_factor"][1] == "0.75"
    required = (16 * 300 * math.sqrt(3) * 2 / (math.pi * 0.75 * 400e6)) ** (1 / 3)  # 26.034 mm
    assert result.table["required_diameter"][0] == pytest.approx(required)
    assert rows_of(derived)["safety_factor"] == ["≥ 2 / 0.75 (keyway)", "26.04 mm", "in closed form"]
    assert "ASME B17c" in derived and "The next size of metric-bar is <b>27 mm" in derived
    assert "≥ 2 / 0.75 (keyway)" in repr(result) and "2.66" not in repr(result)


def test_a_sheet_gives_its_cells_and_the_flags_that_fill_it(folder):
    Path("a.csv").write_text("name,Torque [Nm],Max stress [MPa],keyway\none,300,40,yes\ntwo,600,50,yes\n")
    typed, derived = sections(shaftopt.size("a.csv", service_factor="2"), 1)
    assert typed["torque"] == ["600", "600 N·m", "the column “Torque [Nm]”"]
    assert typed["service_factor"] == ["2", "2", "given for every row"]
    assert rows_of(derived)["shear_stress"][:2] == ["≤ 50 MPa × 0.75 (keyway)", "54.63 mm"]  # ∛(16 T / π τ)


def amounts(low, high, unit=""):
    return st.integers(low, high).map(lambda number: f"{number} {unit}".strip())


SECTIONS = [{}, {}, {"bore_ratio": 0.6}, {"cross_hole": "4 mm"}, {"catalog": "metric-tube"}]
SECTIONS += [{"diameter": "70 mm", "bore": "20 mm"}, {"diameter": "70 mm", "wall": "12 mm"}]
FLAGS = st.fixed_dictionaries(
    {"torque": amounts(40, 2500, "N*m"), "material": st.sampled_from(["1045", "42CrMo4", "E355", "6061-T6"])},
    optional={
        "length": amounts(300, 1500, "mm"),
        "max_stress": amounts(30, 200, "MPa"),
        "max_twist": st.sampled_from(["1 deg", "0.5 deg/m", "3 deg/m"]),
        "safety_factor": amounts(1, 4),
        "service_factor": amounts(1, 2),
        "keyway": st.just(True),
        "bending_moment": amounts(20, 800, "N*m"),
        "top_speed": amounts(500, 6000, "rpm"),
        "speed": amounts(500, 3000, "rpm"),
        "shear_yield_strength": st.just("150 MPa"),
        "cautions": st.just("enforce"),
        "units": st.just("US"),
    },
)


@settings(max_examples=25, phases=[Phase.generate])
@given(FLAGS, st.sampled_from(SECTIONS))
def test_every_printed_diameter_is_where_its_limit_is_just_met(flags, section):
    assume("length" in flags or ("top_speed" not in flags and flags.get("max_twist") != "1 deg"))
    result = shaftopt.size(**flags, **section)
    required = result.table["required_diameter"][0]
    assume(required > 0)
    typed, derived = sections(result)
    given = {name: str(value) for name, value in (flags | section).items() if name not in ("units", "keyway")}
    assert {name: row[0] for name, row in typed.items() if row[0]} == given
    needs = derivation_of(result._answer, 0, design_of(result._answer, 0)).needs
    printed = [float(one) for one in re.findall(r'<td class="number">(?:<b>)?([\d.]+) ', derived)]
    sizes = [need.design.value(DIAMETER) for need in needs if need.design]
    unit = 0.0254 if "units" in flags else 0.001
    assert all(-1e-7 < shown * unit / size - 1 < 1.1e-3 for shown, size in zip(printed, sizes, strict=True))
    assert max(sizes) == pytest.approx(required, rel=1e-5) or "changes with the size" in derived
    for need in (need for need in needs if need.is_root):
        if (
            section.keys() <= {"bore_ratio", "catalog"}
            and not {"shear_yield_strength", "bending_moment"} <= flags.keys()
        ):
            assert bool(need.formula) == (need.check.name in ALWAYS_CLOSED)
        if [one.check.name for one in needs].count(need.check.name) == 1:
            bar = {name: value for name, value in section.items() if name != "catalog"}
            checked = shaftopt.size(**flags, **bar | {"diameter": f"{need.design.value(DIAMETER)} m"})
            assert checked.to_dict()["designs"][0]["use"][need.check.name] == pytest.approx(1, rel=2e-5)
