"""Couplings as springs, their ratings, and the choice of a type."""

from math import pi, sqrt

import pytest
from pytest import approx

import shaftopt
from tests.study.studies import G, designs, refusal, values

STEEL = {"youngs_modulus": "207 GPa", "shear_modulus": "80 GPa", "density": "7850 kg/m^3", "yield_strength": "400 MPa"}
SHAFT = {"length": "500 mm", "diameter": "40 mm"}
COMPLIANCE = 0.5 / (G * pi * 0.04**4 / 32)
TYPES = [
    {"name": name, "stiffness": f"{stiffness} kN*m/rad", "rated_torque": f"{rating} N*m"}
    for name, stiffness, rating in (("small", 1, 100), ("large", 9, 900), ("middle", 3, 300))
]
SOFTEST = {"goal": {"minimise": "flex.stiffness"}}


def coupled(coupling=None, **tables):
    coupling = {"name": "flex", "from": "A", "to": "B", "stiffness": "2 kN*m/rad"} | (coupling or {})
    study = {"material": STEEL, "shaft": SHAFT | {"from": "B", "to": "C"}, "load": {"torque": "200 N*m"}}
    return study | {"coupling": {key: value for key, value in coupling.items() if value is not None}} | tables


def listed(folder, text):
    (folder / "couplings.csv").write_text(text, "utf-8")
    return coupled({"stiffness": None, "type": {"catalog": str(folder / "couplings.csv")}}, **SOFTEST)


def test_it_winds_up_and_weighs_nothing():
    result = shaftopt.run(coupled())
    (design,) = result.to_dict()["designs"]
    found = design["values"]
    assert (found["flex.twist"], found["twist"]) == approx((0.1, 0.1 + 200 * COMPLIANCE))
    assert (found["stiffness"], found["mass"]) == approx((1 / (1 / 2000 + COMPLIANCE), 7850 * pi * 0.02**2 * 0.5))
    assert design["cautions"] == []
    assert not [note for note in result.notes if note.startswith("Warning")]


def test_the_twist_caution_sees_the_shafts_alone():
    shafts = [{"from": "B", "length": "1 m", "diameter": "?"}, {"length": "1 m", "diameter": "=BC.diameter"}]
    found = values(coupled(shaft=shafts, cautions="enforce"))
    assert found["BC.twist"] + found["CD.twist"] == approx(5 * pi / 180)


@pytest.mark.parametrize(
    ("coupling", "shafts", "gears"),
    [("AB", ["BC"], []), ("BC", ["AB"], []), ("BC", ["AB", "CD"], []), ("AB", ["CD"], ["BC"]), ("CD", ["AB"], ["BC"])],
)
def test_the_first_station_is_held_and_the_last_loaded(coupling, shafts, gears):
    study = coupled({"from": coupling[0], "to": coupling[1]}, shaft=[SHAFT | {"from": a, "to": b} for a, b in shafts])
    found = values(study | {"gear": [{"between": list(pair), "teeth": [20, 20]} for pair in gears]})
    assert [abs(found[f"{name}.torque"]) for name in ("flex", *shafts)] == approx([200] * (1 + len(shafts)))
    assert "A.reaction" in found


def test_it_ends_a_shaft_line():
    shafts = [SHAFT | {"from": a, "to": b} for a, b in ("AB", "CD")]
    study = coupled({"from": "B", "to": "C"}, shaft=shafts, bearings=list("ABCD"), self_weight=True)
    assert values(study)["bending_moment"] == approx(7850 * 9.80665 * pi * 0.02**2 * 0.5**2 / 8)
    assert "only one bearing" in refusal(study | {"bearings": ["A", "D"]}).problem


@pytest.mark.parametrize(
    ("ratings", "status"),
    [
        ({"rated_torque": "250 N*m"}, "pass"),
        ({"rated_torque": "249 N*m"}, "fail"),
        ({"rated_torque": "200 N*m", "max_torque": "250 N*m"}, "pass"),
        ({"rated_torque": "199 N*m", "max_torque": "250 N*m"}, "fail"),
        ({"max_torque": "249 N*m"}, "fail"),
        ({"rated_torque": "200 N*m", "allowable_vibratory_torque": "50 N*m"}, "pass"),
        ({"allowable_vibratory_torque": "49 N*m"}, "fail"),
        ({"max_speed": "900 rpm"}, "pass"),
        ({"max_speed": "899 rpm"}, "fail"),
    ],
)
def test_ratings_are_guards(ratings, status):
    load = {"torque": "-200 N*m", "alternating_torque": "50 N*m", "speed": "900 rpm"}
    assert shaftopt.run(coupled(ratings, load=load)).status == status


@pytest.mark.parametrize(("hertz", "derating"), [(5, 1), (40, 2)])
def test_the_vibratory_rating_falls_above_10_hz(hertz, derating):
    study = {
        "damping_ratio": 0.05,
        "fixed": ["A"],
        "coupling": {"from": "A", "to": "B", "stiffness": "1e4 N*m/rad", "allowable_vibratory_torque": "100 N*m"},
        "disk": {"at": "B", "inertia": "1 kg*m^2"},
        "load": {"speed": f"{60 * hertz} rpm", "orders": [{"order": 1, "amplitude": "?"}]},
    }
    ratio = 2 * pi * hertz / 100
    assert values(study)["load.amplitude1"] == approx(100 / derating * sqrt((1 - ratio**2) ** 2 + (0.1 * ratio) ** 2))


def test_a_type_brings_its_stiffness_and_rating_together():
    study = coupled({"stiffness": None, "type": {"choices": TYPES}}, **SOFTEST)
    assert (values(study)["flex.type"], values(study)["flex.stiffness"]) == ("middle", 3000)
    swept = coupled({"stiffness": None, "type": {"choices": TYPES, "sweep": True}})
    assert [one["flex.twist"] for one in designs(swept)] == approx([0.2, 0.2 / 9, 0.2 / 3])


def test_the_stiffness_may_be_open():
    assert values(coupled({"stiffness": "?"}, limits={"flex.twist": "0.05 rad"}, **SOFTEST))[
        "flex.stiffness"
    ] == approx(4000)


def test_a_list_of_types(tmp_path):
    text = "Size;CTdyn [kNm/rad];TKN [Nm];Bore\n10;1,5;100;20\n20;3,5;300;30\n30;9;900;40\n"
    study = listed(tmp_path, text)
    assert (values(study)["flex.type"], values(study)["flex.stiffness"]) == ("20", 3500)
    assert 'nothing is read from "Bore"' in " ".join(shaftopt.run(study).notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,stiffness\na,3000\n", "no unit"),
        ("name,rated torque [Nm]\na,300\n", "needs rows under"),
        ("name,stiffness [Nm/rad],TKN [Nm]\na,3000,300\nb,4000,\n", "b has no rated_torque"),
        ("name,stiffness [Nm/rad]\na,-3000\n", "above zero"),
    ],
)
def test_a_bad_list_is_refused(tmp_path, text, words):
    assert words in refusal(listed(tmp_path, text)).problem


@pytest.mark.parametrize(
    ("study", "place", "words"),
    [
        (coupled({"stiffness": None}), "coupling.stiffness", "missing"),
        (coupled({"to": None}), "coupling", "both of its stations"),
        (coupled(shaft=SHAFT), "shaft", "beside the coupling"),
        (coupled({"name": "BC"}), "coupling", "another part"),
        (coupled({"type": {"choices": TYPES}}), "coupling.stiffness", "by each type too"),
        (coupled({"stiffness": None, "type": {"choices": TYPES[:1] * 2}}), "coupling.type.choices[2]", "another type"),
        (coupled({"stiffness": None, "type": "small"}), "coupling.type", "expected a table"),
    ],
)
def test_refusals(study, place, words):
    error = refusal(study)
    assert (error.place, words in error.problem) == (place, True)
