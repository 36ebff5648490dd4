"""Press fits and splines, under the criteria of Shigley and with fatigue unchecked."""

from math import exp, hypot, pi, sqrt

import pytest

import shaftopt
from tests.study.rotating.shafts import ENDURANCE, MODULUS, TESTED, YIELD, beam, shafts
from tests.study.studies import notes, refusal, values

KSI = 6.894757e6
TEETH = {"at": "B", "kind": "spline", "teeth": 19, "module": "2 mm", "length": "30 mm"}
ROOT = (19 - 1.35) * 0.002


def splined(notch=None, **changes):
    """A 40 mm bar with a spline at its loaded end."""
    study = {"material": TESTED, "fatigue": "none", "shaft": shafts(0.2), "load": {"torque": "200 N*m"}}
    return study | {"notch": TEETH | (notch or {})} | changes


def test_press_fit():
    load = {"at": "B", "force_y": "1 kN", "torque": "200 N*m"}
    found = values(
        beam(material=TESTED | {"ultimate_strength": "700 MPa"}, load=load, notch={"at": "B", "kind": "press_fit"})
    )
    use = 2.316 * 250 / MODULUS / ENDURANCE + sqrt(3) * 1.505 * 100 / MODULUS / 700e6
    assert found["B.fatigue_factor"] == pytest.approx(1 / use, rel=3e-4)


def test_a_press_fit_on_a_weak_alloy_takes_a_factor_of_two():
    alloy = beam(material={"grade": "6061", "endurance_limit": "80 MPa"}, notch={"at": "B", "kind": "press_fit"})
    assert values(alloy)["B.fatigue_factor"] == pytest.approx(80e6 / (2 * 250 / MODULUS), rel=3e-3)
    assert "measured on plain and alloy steels" in notes(alloy)


def test_spline_teeth_and_root():
    notch = {"teeth": 44, "module": "0.05 in", "length": "1.5 in", "share": 0.25}
    found = values(splined(notch, shaft=shafts(0.2, diameters=["2.25 in"]), load={"torque": "28800 lbf*in"}))
    stresses = [found[name] / KSI for name in ("B.tooth_shear", "flank_pressure", "shear_stress")]
    assert stresses == pytest.approx([20.20, 31.74, 15.13], rel=5e-4)
    assert found["tooth_factor"] == pytest.approx(YIELD / sqrt(3) / (20.20 * KSI), rel=5e-4)


def test_rolled_teeth_may_stand_above_a_drawn_shaft():
    rolled = splined({"teeth": 20})
    assert values(rolled)["shear_stress"] == pytest.approx(16 * 200 / (pi * ((20 - 1.35) * 0.002) ** 3))
    assert "must be rolled" in notes(rolled)
    assert "must be rolled" not in notes(splined())


def test_the_root_counts_in_bending_and_in_fatigue():
    found = values(beam(load={"at": "B", "force_y": "1 kN", "torque": "200 N*m"}, notch=TEETH))
    bending, shear, growth = 250 * 32 / (pi * ROOT**3), 200 * 16 / (pi * ROOT**3), exp(4.2e-7 * 600**2) - 1
    use = (1 + 0.49 * growth) * bending / ENDURANCE + sqrt(3) * (1 + 0.75 * growth) * shear / 600e6
    assert found["B.fatigue_factor"] == pytest.approx(1 / use)
    assert found["safety_factor"] == pytest.approx(YIELD / hypot(bending, sqrt(3) * shear))


def test_the_teeth_take_the_peak_of_the_torque_that_enters():
    loads = [{"at": "B", "torque": "120 N*m", "alternating_torque": "30 N*m"}, {"at": "C", "torque": "500 N*m"}]
    found = values(splined({"share": 0.5}, shaft=shafts(0.2, 0.2), load=loads))
    assert found["flank_pressure"] == pytest.approx(2 * 150 / (0.038 * 19 * 0.5 * 0.03 * 0.002))


@pytest.mark.parametrize(
    ("limits", "pressure"),
    [
        ({}, YIELD / sqrt(3) / 2 * pi / 2),
        ({"flank_pressure": "60 MPa"}, 60e6),
        ({"B.tooth_shear": "1 GPa"}, YIELD / sqrt(3) * pi / 2),
    ],
)
def test_the_shortest_spline(limits, pressure):
    found = values(splined({"length": "?"}, limits=limits, goal={"minimise": "notch.length"}))
    assert found["notch.length"] == pytest.approx(2 * 200 / (0.038 * 19 * 0.25 * 0.002 * pressure), rel=1e-5)


def test_a_search_fits_the_shaft_to_its_spline():
    study = splined({"teeth": {"min": 6, "max": 40}}, shaft=shafts(0.2, diameters=[{"catalog": "metric-bar"}]))
    found = values(study)
    fewest = next(n for n in range(6, 41) if 16 * 200 / (pi * ((n - 1.35) * 0.002) ** 3) <= YIELD / sqrt(3) / 2)
    assert (found["notch.teeth"], found["diameter"]) == (fewest, pytest.approx((fewest + 1) * 0.002))


def test_teeth_with_no_strength_draw_a_warning():
    bare = {key: value for key, value in splined(limits={"shear_stress": "90 MPa"}).items() if key != "material"}
    assert "the teeth at B are not checked" in " ".join(shaftopt.run(bare).notes)


@pytest.mark.parametrize(
    ("bad", "place", "words"),
    [
        (splined({"teeth": 22}), "notch", "stand above AB"),
        (splined({"teeth": 4}), "notch.teeth", "6 or more"),
        (splined({"length": "300 mm"}), "notch.length", "longer than AB"),
        (splined({"share": 25}), "notch.share", "at most 1"),
        (splined({"radius": "1 mm"}), "notch.radius", "no effect"),
        (splined(shaft=[shafts(0.2)[0] | {"bore": "36 mm"}]), "notch", "through the wall"),
        (splined() | {"notch": [TEETH, TEETH]}, "notch[2].at", "already"),
        (splined() | {"notch": {"at": "B", "kind": "press_fit"}}, "notch", "no effect"),
        (splined({"kind": "keyseat"}), "notch.teeth", "spline"),
        (beam(limits={"flank_pressure": "50 MPa"}), "limits.flank_pressure", "spline"),
        (
            beam(material={"endurance_limit": "90 MPa", "yield_strength": "200 MPa"}, fatigue="soderberg")
            | {"notch": {"at": "B", "kind": "press_fit"}},
            "notch",
            "ultimate_strength",
        ),
    ],
)
def test_refusals(bad, place, words):
    error = refusal(bad)
    assert (error.place, words in error.problem) == (place, True), error


@pytest.mark.parametrize("criterion", ["goodman", "din743"])
def test_a_keyseat_of_full_length_takes_the_largest_moment_in_its_hub(criterion):
    """Under an overhung force, the moment at the hub's inner end is 100 / 70 of that at its middle."""

    def factor(**keyseat):
        lengths = "200 mm", "60 mm", "30 mm", "70 mm"
        study = {
            "material": "42CrMo4",
            "fatigue": criterion,
            "bearings": ["A", "B"],
            "shaft": [{"length": length, "diameter": "40 mm"} for length in lengths],
            "load": {"at": "E", "force_y": "3 kN"},
            "notch": {"at": "D", "kind": "keyseat", **keyseat},
        }
        return values(study)["D.fatigue_factor"]

    assert factor(full_length=True) == pytest.approx(0.7 * factor())
