"""The rating of named bearings."""

import pytest

import shaftopt
from tests.study.rotating.shafts import beam, shafts
from tests.study.studies import designs, notes, refusal, values

HOUR = 3600
NTN = {"family": "ball", "dynamic_rating": "29.1 kN", "static_rating": "17.8 kN", "f0": 14}


def mounted(left, right=None, load=None, size=40, support=None, **changes):
    """3.2 kN on each bearing, at 650 rpm."""
    supports = [{"at": "A", "bearing": left, **(support or {})}, {"at": "C", **({"bearing": right} if right else {})}]
    forces = {"at": "B", "force_y": "6.4 kN", "speed": "650 rpm"} | (load or {})
    return beam(
        **{"bearings": None, "support": supports, "shaft": shafts(0.05, 0.05, diameters=[size] * 2)}
        | {"load": {key: value for key, value in forces.items() if value}}
        | changes
    )


def hours(rating, load=3.2, exponent=3):
    return (rating / load) ** exponent * 1e6 / (60 * 650)


def test_ntn_example():
    found = values(mounted(NTN, load={"axial_force": "1.8 kN"}))
    assert (found["A.equivalent_load"], found["A.bearing_life"] / HOUR) == pytest.approx((4389, 7474), rel=2e-4)


@pytest.mark.parametrize("thrust", ["1.8 kN", "-1.8 kN"])
def test_6208_under_thrust(thrust):
    found = values(mounted(6208, "6208", {"axial_force": thrust}))
    assert (found["A.equivalent_load"], found["bearing_life"] / HOUR) == pytest.approx((4430, 10127), rel=2e-4)
    assert found["A.static_factor"] == pytest.approx(5.94, rel=1e-3)
    assert found["C.bearing_life"] / HOUR == pytest.approx(hours(32.5))


def test_thrust_raises_the_static_load():
    found = values(mounted("6208", load={"axial_force": "6 kN"}))
    assert found["static_factor"] == pytest.approx(19 / (0.6 * 3.2 + 0.5 * 6))


def test_shigley_countershaft_needs_the_published_ratings():
    ends = (0.75, 2.75, 8.5, 10.75)
    study = beam(
        bearings=None,
        shaft=[{"length": f"{ends[at + 1] - ends[at]} in", "diameter": "2 in"} for at in range(3)],
        load=[
            {"at": "B", "force_y": "-197 lbf", "force_z": "540 lbf", "speed": "388.9 rpm"},
            {"at": "C", "force_y": "-885 lbf", "force_z": "-2431 lbf"},
        ],
        support=[
            {"at": at, "reliability": "99 %", "bearing": {"family": family, "dynamic_rating": "?"}}
            for at, family in (("A", "ball"), ("D", "roller"))
        ],
        limits={"bearing_life": "12000 h"},
    )
    found = values(study)
    assert (found["A.dynamic_rating"], found["D.dynamic_rating"]) == pytest.approx((17.3e3, 70.1e3), rel=3e-3)


def test_a_roller_bearing_leaves_the_thrust_to_the_other():
    found = values(mounted("NU 208", "6208", {"axial_force": "1.8 kN"}))
    assert found["A.bearing_life"] / HOUR == pytest.approx(hours(62, exponent=10 / 3))
    assert found["C.equivalent_load"] == pytest.approx(4430, rel=2e-4)


def test_reliability_can_be_swept():
    study = mounted("6208", support={"reliability": {"choices": [0.9, 0.95, 0.99], "sweep": True}})
    lives = [one["bearing_life"] / HOUR / hours(32.5) for one in designs(study)]
    assert lives == pytest.approx([1, 0.64, 0.25])


def test_an_unloaded_bearing_passes():
    result = shaftopt.run(mounted("6208", load={"at": "C"}, limits={"bearing_life": "1e6 h"}))
    assert result.status == "pass"
    assert "skid" in " ".join(result.notes)


@pytest.mark.parametrize(("family", "status"), [("ball", "pass"), ("cylindrical roller", "fail")])
def test_the_static_guard_is_stricter_for_rollers(family, status):
    bearing = {"family": family, "dynamic_rating": "9 kN", "static_rating": "4 kN"}
    assert shaftopt.run(mounted(bearing)).status == status
    assert shaftopt.run(mounted(bearing, limits={"static_factor": 1.2})).status == "pass"


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (mounted("6208", load={"force_y": "34 kN"}), "half its dynamic rating"),
        (mounted("6208", load={"axial_force": "10 kN"}), "half its static rating"),
        (mounted("6208", load={"speed": "12000 rpm"}), "limiting speed"),
        (mounted("NU 208", shaft=shafts(0.2, 0.2)), "allows 0.0012 rad"),
        (mounted("6206"), "does not fit: its bore is 30 mm, and its seat is 40 mm"),
        (mounted("6208", load={"speed": None}), "bearing life is not checked: it needs the shaft's speed"),
        (mounted({"catalog": "bearings"}), "no regard to its life"),
    ],
)
def test_warnings(study, words):
    assert words in notes(study)


def test_a_sound_bearing_draws_no_warning():
    text = notes(mounted("6208", "NU 208"))
    assert "Warning" not in text
    assert "bearing life" not in text.partition("Not checked:")[2]


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (mounted("6299"), "no bearing is called"),
        (mounted(["6208", "6308"]), "choices"),
        (mounted({"catalog": "metric-bar"}), "no catalog of bearings"),
        (mounted({"catalog": "bearings", "family": "tapered"}), "no family"),
        (mounted({"catalog": "bearings"}, size=42), "40 mm or 45 mm"),
        (mounted({"dynamic_rating": "20 kN"}), "family"),
        (mounted({"family": "tapered roller", "dynamic_rating": "20 kN"}), "not rated"),
        (mounted({"family": "ball", "dynamic_rating": "9 kN"}, load={"axial_force": "1 kN"}), "static_rating"),
        (mounted("NU 208", "NU 208", {"axial_force": "1 kN"}), "rated for thrust"),
        (mounted("NU 208", "6208", {"axial_force": "1 kN"}, thrust_bearing="A"), "rated for thrust"),
        (mounted("6208", load={"speed": None}, limits={"bearing_life": "1 h"}), "speed"),
        (mounted("6208", load={"speed": None}, limits={"A.bearing_life": "1 h"}), "speed"),
        (mounted("6208", limits={"C.bearing_life": "1 h"}), "rolling bearing"),
        (mounted("6208", support={"reliability": 0.5}), "from 0.9"),
        (mounted("6208", support={"on": "BC"}), "does not reach"),
        (mounted("6208", load={"force_y": None, "bending_moment": "9 N*m"}), "no bearing force"),
        (beam(limits={"bearing_life": "1 h"}), "rolling bearing"),
        (beam(bearings=None, support=[{"at": "A", "reliability": 0.99}, {"at": "C"}]), "names none"),
    ],
)
def test_refusals(study, words):
    assert words in str(refusal(study))


def test_the_report_works_the_life_out():
    report = shaftopt.run(mounted("6208", load={"axial_force": "1.8 kN"}, support={"reliability": 0.95})).report()
    for meaning in ("Rating life", "Equivalent dynamic load", "Axial load factor", "Life factor", "Static safety"):
        assert meaning in report
