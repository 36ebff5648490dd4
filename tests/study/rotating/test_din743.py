"""DIN 743 against the examples of its Beiblatt 1, and against the same equations written out by hand."""

import tomllib
from math import pi
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from tests.study.rotating.din743_by_hand import GROUPS, at_size, notch_factors, safeties
from tests.study.rotating.shafts import shafts
from tests.study.studies import designs, notes, refusal, values


def steel(rm=1000, re=800, group="quenched_tempered", **more):
    elastic = {"youngs_modulus": "210 GPa", "shear_modulus": "81 GPa", "density": "7850 kg/m3"}
    return elastic | {"ultimate_strength": f"{rm} MPa", "yield_strength": f"{re} MPa", "steel_group": group} | more


def study(diameters=(40,), notch=None, loads=(0, 200, 300, 0), material=None, case=2, rz=25, bore=0, **more):
    """Steps of 100 mm under the same loads all along, with a notch at B."""
    units = {"axial_force": "N", "bending_moment": "N*m", "torque": "N*m", "alternating_torque": "N*m"}
    hollow = {"bore": f"{bore} mm"} if bore else {}
    sizes = [f"{size} mm" if isinstance(size, int | float) else size for size in diameters]
    return {
        "material": material or steel(),
        "fatigue": {"criterion": "din743", "roughness": f"{rz} um", "overload_case": case},
        "shaft": [{"length": "100 mm", "diameter": size} | hollow for size in sizes],
        "load": {key: f"{load} {unit}" for (key, unit), load in zip(units.items(), loads, strict=True) if load},
        **({"notch": {"at": "B"} | notch} if notch else {}),
        **more,
    }


def both(found, owner="B"):
    return found[f"{owner}.fatigue_factor"] or np.inf, found[f"{owner}.first_cycle_factor"]


def loads_for(d, axial=0, bending=0, steady=0, ripple=0):
    modulus = pi * d**3 / 32000
    return axial * pi * d**2 / 4, bending * modulus, 2 * steady * modulus, 2 * ripple * modulus


# A turning shaft has no mean bending stress. A thrust gives the same σmv, and a larger moment the same peak.
def test_published_shoulder():
    fillet = {"kind": "shoulder", "radius": "5 mm"}
    tired = values(study((42, 50), fillet, loads_for(42, 500, 50, 100, 30), case=1, rz=5))
    peak = values(study((42, 50), fillet, loads_for(42, 0, 550, 100, 30), case=1, rz=5))
    assert (both(tired)[0], both(peak)[1]) == pytest.approx((2.62, 1.40), rel=3e-3)


def test_published_keyseat():
    def found(scale):
        loads = 0, 1200 * scale, 3000 * scale, 0
        return both(values(study((50,), {"kind": "keyseat"}, loads, steel(1100, 900), case=1, rz=12.5)))

    assert (found(1)[0], found(1.5)[1]) == pytest.approx((1.27, 2.57), rel=3e-3)


def test_published_ring_groove():
    def found(*loads):
        groove = {"kind": "groove", "depth": "1.75 mm", "radius": "0.25 mm", "width": "2.65 mm"}
        return both(values(study((80,), groove, loads, steel(570, 335, "structural"))))

    thrust = 8000e3 * 8 / 76.5
    assert (found(thrust, 2500, 0, 0)[0], found(0, 10500, 0, 0)[1]) == pytest.approx((1.19, 1.66), rel=5e-3)


def test_cross_hole_of_another_program():
    def found(scale):
        hole, loads = {"kind": "cross_hole", "diameter": "4 mm"}, (0, 1088.8 * scale, 596.8 * scale, 0)
        return both(values(study((50,), hole, loads, steel(570, 335, "structural"), blank_diameter="80 mm")))

    assert (found(1)[0], found(2)[1]) == pytest.approx((1.105, 1.607), rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "d", "shape", "expected"),
    [("press_fit", 60, {}, (2.340, 1.513)), ("round", 40, {"t": 3, "r": 1.5}, (2.441, 1.763))],
)
def test_the_hand_calculation_has_the_check_values(kind, d, shape, expected):
    assert notch_factors(kind, d, 700, 500, **shape)[0] == pytest.approx(expected, abs=6e-4)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(
    kind=st.sampled_from(
        ["plain", "shoulder", "step", "round", "ring", "cross_hole", "keyseat", "press_fit", "spline", "stated"]
    ),
    group=st.sampled_from(list(GROUPS)),
    d=st.sampled_from([12, 25, 60, 140, 310]),
    rm=st.integers(450, 1400),
    stresses=st.tuples(*(st.sampled_from([0, 15, 90]),) * 4).filter(any),
    case=st.sampled_from([1, 2]),
    rz=st.sampled_from([0.5, 6.3, 100]),
    hollow=st.booleans(),
    share=st.sampled_from([0.015, 0.05, 0.12]),
)
def test_every_notch_agrees_with_the_hand_calculation(kind, group, d, rm, stresses, case, rz, hollow, share):
    t, r, bore, loads = share * d, 0.03 * d, 0.4 * d * hollow, loads_for(d, *stresses)
    groove = {"kind": "groove", "depth": f"{t} mm", "radius": f"{r / 4} mm"}
    teeth = {"kind": "spline", "teeth": 19, "module": f"{d / 20} mm", "length": "30 mm"}
    sizes, notch, own, root, shape = {
        "shoulder": ((d, d + 4 * t), {"kind": kind, "radius": f"{r} mm"}, kind, d, {"t": 2 * t, "r": r}),
        "step": ((d + 4 * t, d), None, "shoulder", d, {"t": 2 * t, "r": 0.02 * d}),
        "round": ((d,), groove, kind, d - 2 * t, {"t": t, "r": r / 4}),
        "ring": ((d,), groove | {"width": f"{r} mm"}, kind, d - 2 * t, {"t": t, "r": r / 4, "width": r}),
        "cross_hole": ((d,), {"kind": kind, "diameter": f"{2 * t} mm"}, kind, d, {"r": t}),
        "spline": ((d,), teeth, kind, 17.65 * d / 20, {}),
        "stated": ((d,), {"bending_factor": 2.2, "torsion_factor": 1.4}, "plain", d, {"betas": (2.2, 1.4)}),
        "plain": ((d,), None, kind, d, {}),
    }.get(kind, ((d,), {"kind": kind}, kind, d, {}))
    found = values(study(sizes, notch, loads, steel(rm, 0.7 * rm, group), case, rz, bore))
    strengths, hard = at_size(group, rm, 0.7 * rm, max(sizes)), group not in ("structural", "quenched_tempered")
    expected = safeties(own, root, *strengths, loads, case, rz, bore, hard, **shape)
    if len(sizes) > 1:
        expected = np.minimum(expected, safeties("plain", max(sizes), *strengths, loads, case, rz, bore, hard))
    if expected[0]:
        assert both(found) == pytest.approx(tuple(expected), rel=1e-9)
    else:
        assert found["B.fatigue_factor"] == 0


LOADS = (0, 200, 300, 0)


@pytest.mark.parametrize(
    ("changes", "strengths"),
    [
        ({}, at_size("quenched_tempered", 1000, 800, 60)),
        ({"heat_treated": "after turning"}, at_size("quenched_tempered", 1000, 800, 30)),
        ({"blank_diameter": "90 mm"}, at_size("quenched_tempered", 1000, 800, 90)),
        ({"material": steel(reference_diameter="40 mm")}, at_size("quenched_tempered", 1000, 800, 60, 40)),
        ({"material": steel(reference_diameter="100 mm")}, (1000, 800)),
        ({"material": "42CrMo4-QT"}, (900, 650)),  # the band from 40 to 100 mm, with no K1
        ({"material": "42CrMo4-QT", "heat_treated": "after turning"}, (1000, 750)),
        ({"material": "42CrMo4-QT", "blank_diameter": "120 mm"}, (800, 550)),
        ({"material": "42CrMo4-QT", "blank_diameter": "280 mm"}, at_size("quenched_tempered", 750, 500, 280, 250)),
        ({"material": "1045-CD"}, at_size("quenched_tempered", 630, 530, 60, 32)),
        ({"material": {"grade": "1045-CD", "steel_group": "structural"}}, at_size("structural", 630, 530, 60, 32)),
        (
            {"material": {"grade": "42CrMo4-QT", "yield_strength": "800 MPa"}},
            (900, at_size("quenched_tempered", 1, 800, 60)[1]),
        ),
    ],
)
def test_size_acts_once(changes, strengths):
    found = values(study((30, 60), **changes))
    assert both(found, "A") == pytest.approx(safeties("plain", 30, *strengths, LOADS), rel=1e-7)


def test_blank_diameter_picks_the_band_under_any_criterion():
    found = values(study(material="42CrMo4-QT", blank_diameter="120 mm") | {"fatigue": "goodman"})
    assert found["AB.yield_strength"] == pytest.approx(550e6)


def test_new_values_can_be_swept_and_open():
    swept = study() | {"blank_diameter": {"choices": ["40 mm", "80 mm"], "sweep": True}}
    expected = [safeties("plain", 40, *at_size("quenched_tempered", 1000, 800, size), LOADS)[0] for size in (40, 80)]
    assert [row["fatigue_factor"] for row in designs(swept)] == pytest.approx(expected)
    rough = study(limits={"fatigue_factor": expected[0]}, goal={"maximise": "fatigue.roughness"})
    rough["fatigue"]["roughness"] = "?"
    assert values(rough)["fatigue.roughness"] == pytest.approx(25e-6, rel=1e-4)


@pytest.mark.parametrize("case", [1, 2])
def test_the_worst_point_inside_a_taper(case):
    tapered = study(case=case, bearings=["A", "C"])
    tapered["shaft"] = [
        {"length": "400 mm", "diameter": "20 mm", "end_diameter": "60 mm"},
        *shafts(0.4, diameters=[60]),
    ]
    tapered["load"] = {"at": "B", "force_y": "4 kN", "torque": "40 N*m"}
    strengths = at_size("quenched_tempered", 1000, 800, 60)
    along = [safeties("plain", 20 + 100 * x, *strengths, (0, 2000 * x, 40, 0), case) for x in np.linspace(0, 0.4, 2001)]
    assert both(values(tapered), "AB") == pytest.approx(np.min(along, axis=0), rel=1e-3)


def test_the_worst_point_under_weight():
    heavy = study(bearings=["A", "B"], self_weight=True, loads=(0, 0, 900, 0)) | {"shaft": shafts(2)}
    moment = 7850 * 9.80665 * pi * 0.04**2 / 4 * 2**2 / 8
    expected = safeties("plain", 40, *at_size("quenched_tempered", 1000, 800, 40), (0, moment, 900, 0))
    assert both(values(heavy), "AB") == pytest.approx(expected, rel=1e-6)


def test_a_shallow_step_lies_between_the_formula_and_the_last_step_in_range():
    def factor(large):
        return values(study((49, large), heat_treated="after turning"))["B.fatigue_factor"]

    strengths = at_size("quenched_tempered", 1000, 800, 49)
    by_formula = safeties("shoulder", 49, *strengths, LOADS, t=0.1, r=0.98)[0]
    assert factor(50) < factor(49.2) < by_formula < factor(49)
    assert factor(49) == pytest.approx(safeties("plain", 49, *strengths, LOADS)[0]) == factor(49 + 1e-11)
    assert "under 2 %" in notes(study((49, 49.2)))
    assert "under 2 %" not in notes(study((49, 50))) + notes(study((49, 49)))


def without(table, key):
    return {name: value for name, value in table.items() if name != key}


@pytest.mark.parametrize(
    ("bad", "place", "words"),
    [
        (study(material="6061"), "material", "holds for steel"),
        (study(material={"grade": "6061", "steel_group": "structural"}), "material", "holds for steel"),
        (study(material=steel(youngs_modulus="70 GPa", shear_modulus="27 GPa")), "material", "holds for steel"),
        (study(material="304"), "material", "no steel group"),
        (study(material=without(steel(), "steel_group")), "material.steel_group", "quenched_tempered"),
        (study(material=steel(group="mild")), "material.steel_group", "not a choice"),
        (study(material=without(steel(), "yield_strength")), "material", "yield_strength"),
        (study(material=steel(endurance_limit="200 MPa")), "material.endurance_limit", "no effect"),
        (study(material={"grade": "C45E-QT", "reference_diameter": "16 mm"}), "material.reference_diameter", "bands"),
        (study(material=steel(2100, 1800)), "material", "2000 MPa"),
        (without(study(), "material"), "shaft[1]", "needs a steel"),
        (study((7,)), "shaft[1]", "7.5 mm"),
        (study((520,)), "shaft[1]", "500 mm"),
        (study((20, 60), {"kind": "shoulder", "radius": "0.4 mm"}), "notch", "r/t"),
        (study((40, 50), {"kind": "shoulder", "radius": "0.1 mm"}), "notch", "larger radius"),
        (study(notch={"kind": "cross_hole", "diameter": "14 mm"}), "notch.diameter", "0.3"),
        (study(notch={"kind": "keyseat", "radius": "1 mm"}), "notch.radius", "no effect"),
        (study(case=3), "fatigue.overload_case", "grow together"),
        (study(rz=25000), "fatigue.roughness", "400 um"),
        (study(blank_diameter="35 mm"), "blank_diameter", "thicker"),
        (study(blank_diameter="50 mm", heat_treated="after turning"), "blank_diameter", "Keep one"),
        (study(fatigue={"criterion": "din743", "finish": "ground"}), "fatigue.finish", "no effect"),
        (study(fatigue="goodman"), "material.steel_group", "din743"),
        (study(material="1045", fatigue={"roughness": "5 um"}), "fatigue.roughness", "din743"),
        (
            study(material=without(steel(), "steel_group"), fatigue="goodman", blank_diameter="50 mm"),
            "blank_diameter",
            "catalog grade",
        ),
        (
            study(notch={"kind": "groove", "depth": "1 mm", "width": "2 mm"}, material="1045", fatigue="goodman"),
            "notch.width",
            "din743",
        ),
    ],
)
def test_refusals(bad, place, words):
    error = refusal(bad)
    assert (error.place, words in error.problem) == (place, True), error


def test_a_row_out_of_range_has_no_number():
    swept = study(({"choices": ["6 mm", "40 mm"], "sweep": True},))
    swept["material"] = {"choices": ["6061", "C45E-QT"], "sweep": True}
    rows = shaftopt.run(swept).to_dict()["designs"]
    assert sorted(row["status"] for row in rows) == ["fail", "fail", "fail", "pass"]
    assert all(
        row["values"]["fatigue_factor"] is None and "DIN 743" in row["reason"]
        for row in rows
        if row["status"] == "fail"
    )


def test_a_search_keeps_to_the_range():
    found = values(study(("?",), loads=(0, 0.5, 0.5, 0), material={"choices": ["7075", "304", "C45E-QT"]}))
    assert (found["material"], found["diameter"]) == ("C45E-QT", pytest.approx(7.5e-3))


@pytest.mark.parametrize(
    ("held", "words"),
    [
        (study(("?",), loads=(0, 0.5, 0.5, 0)), "close to 7.5 mm"),
        (study(("?", 100), {"kind": "shoulder", "radius": "0.5 mm"}), "nearly as sharp"),
        (study(("?",), {"kind": "cross_hole", "diameter": "20 mm"}), "close to 0.3"),
    ],
)
def test_a_search_says_where_the_range_holds_it_back(held, words):
    assert words in notes(held)
    assert "cannot pass" not in notes(study((8,), loads=(0, 0.5, 0.5, 0)))


def test_the_default_fillet_does_not_size_a_high_step():
    result = shaftopt.run(study(("?", 120)))
    found = result.to_dict()["designs"][0]["values"]
    assert found["fatigue_factor"] == pytest.approx(1.2, rel=1e-4)
    assert "holds only for a fillet of" in " ".join(result.notes)
    # The least fillet that the standard covers there does no worse.
    size = found["AB.diameter"] * 1e3
    covered = study((size, 120), {"kind": "shoulder", "radius": f"{0.0301 * (120 - size) / 2} mm"})
    assert values(covered)["fatigue_factor"] > 1.2


def test_a_hole_with_stated_factors_yields_on_its_net_section():
    hole = {"kind": "cross_hole", "diameter": "14 mm", "bending_factor": 2, "torsion_factor": 1.8}
    found = values(study(notch=hole, loads=(0, 200, 0, 0), material=steel(reference_diameter="40 mm")))
    assert both(found)[1] == pytest.approx(1.2 * 800 * (pi * 40**3 / 32 - 14 * 40**2 / 6) / 200e3)


def test_a_groove_stands_in_for_the_plain_section_between_equal_steps():
    groove, material = {"kind": "groove", "depth": "1.75 mm"}, steel(reference_diameter="100 mm")
    found = values(study((100, 100), groove, (0, 2000, 0, 0), material))
    assert both(found)[1] == pytest.approx(1.2 * 1.15 * 800 * pi * 96.5**3 / 32 / 2000e3)


def test_roughness_in_microinches():
    typed = study(fatigue={"criterion": "din743", "roughness": "250 uin"})
    assert both(values(typed)) == pytest.approx(both(values(study(rz=6.35))))


def test_the_documented_study_solves():
    page = (Path(__file__).parents[3] / "docs/din743.md").read_text("utf-8")
    assert shaftopt.run(tomllib.loads(page.split("```toml")[1].split("```")[0])).status == "solved"


def test_the_report_works_every_factor(command, tmp_path):
    path = tmp_path / "report.html"
    command("run", str(Path(__file__).parents[2] / "cases/din743/shoulder.toml"), "--report", str(path))
    text = path.read_text("utf-8")
    for meaning in (
        *("Size factor of the tensile strength", "Geometric size factor", "Roughness factor", "Stress concentration"),
        *("Relative stress gradient", "Support number", "Notch factor in bending", "Total factor", "Static support"),
        *("Mean stress sensitivity", "Rise of the yield limit", "Endurable amplitude", "secondary sources"),
    ):
        assert meaning in text
