"""Bearings as open choices that set their seats, against brute force on the catalog's own file."""

import csv
from itertools import product
from math import pi

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.inputs.files import data_folder
from tests.study.rotating.shafts import YIELD, beam, shafts
from tests.study.studies import designs, refusal, values

ANY = {"catalog": "bearings"}
GRID = {"min": "10 mm", "max": "70 mm", "step": "1 mm"}
ROWS = list(csv.DictReader((data_folder("catalogs") / "bearings.csv").read_text("utf-8").splitlines()))


def life(row, load):
    """In hours at 1000 rpm, for a load in kN."""
    return (float(row["dynamic_rating [kN]"]) / load) ** (3 if "ball" in row["family"] else 10 / 3) * 1e6 / 60e3


def lightest(bore, load, hours=2e4, family=""):
    rows = [row for row in ROWS if float(row["bore [mm]"]) == bore and family in row["family"]]
    rows = [row for row in rows if float(row["static_rating [kN]"]) / load >= (1 if "ball" in row["family"] else 1.5)]
    rows = [row for row in rows if life(row, load) >= hours]
    return min(rows, key=lambda row: float(row["mass [kg]"]))["name"] if rows else None


def thinnest(load, moment, hours=2e4, family=""):
    """The bore and the name, for a safety factor of 2 under this moment."""
    strong = [bore for bore in range(10, 121) if 32 * moment / (pi * (bore / 1e3) ** 3) <= YIELD / 2]
    return next((bore, name) for bore in strong if (name := lightest(bore, load, hours, family)))


def line(left, right=ANY, sizes=("?", "?"), force=6, hours=2e4, **changes):
    """The bearings take two thirds and one third of the force."""
    study = {
        "bearings": None,
        "shaft": shafts(0.04, 0.08, diameters=sizes),
        "support": [{"name": "left", "at": "A", "bearing": left}, {"at": "C", "bearing": right}],
        "load": {"at": "B", "force_y": f"{force} kN", "speed": "1000 rpm"},
        "limits": {"bearing_life": f"{hours} h"},
        "fatigue": "none",
    }
    return beam(**study | changes)


@pytest.mark.parametrize(
    "size", ["?", {"min": "12 mm", "max": "90 mm"}, GRID, {"catalog": "bearing-bores"}, "=left.bore", "=A.bore"]
)
def test_every_form_of_open_seat(size):
    result = shaftopt.run(line(ANY | {"family": "ball"}, sizes=(size, "?")))
    found, (bore, name) = result.to_dict()["designs"][0]["values"], thinnest(4, 160, family="ball")
    assert (found["A.bearing"], found["AB.diameter"], result.proof) == (name, pytest.approx(bore / 1e3), "exact")
    assert found["C.bearing"] == thinnest(2, 160)[1]


@settings(derandomize=True, max_examples=8, deadline=None)
@given(force=st.integers(1, 30), hours=st.sampled_from([500, 8000, 30000]), size=st.sampled_from(["?", "=d"]))
def test_random_shafts_against_brute_force(force, hours, size):
    variables = {"d": "?"} if size == "=d" else None
    found = values(line(ANY, sizes=(size, size), force=force, hours=hours, variables=variables))
    loads = 2 * force / 3, force / 3
    bores = [thinnest(load, 80 * force / 3, hours)[0] for load in loads]
    bores = [max(bores)] * 2 if variables else bores
    assert [found["AB.diameter"], found["BC.diameter"]] == pytest.approx([bore / 1e3 for bore in bores])
    assert [found["A.bearing"], found["C.bearing"]] == list(map(lightest, bores, loads, [hours] * 2))


def test_a_fixed_seat_takes_the_lightest_of_its_bore():
    result = shaftopt.run(line("?", sizes=(40, 40)))
    found = result.to_dict()["designs"][0]["values"]
    assert (found["A.bearing"], found["C.bearing"]) == (lightest(40, 4), lightest(40, 2))
    assert not [note for note in result.notes if "goal does not depend" in note]


@pytest.mark.parametrize("size", ["?", GRID, "=left.bore"])
def test_a_named_bearing_fixes_an_open_seat(size):
    assert values(line("6310", sizes=(size, "?")))["AB.diameter"] == pytest.approx(0.05)


@pytest.mark.parametrize("size", ["?", GRID, "=left.bore"])
def test_a_sweep_of_bearings_keeps_its_order_and_sets_the_seat(size):
    rows = designs(line({"choices": ["6310", 6208, "NU 206"], "sweep": True}, sizes=(size, "?")))
    assert [(row["A.bearing"], round(row["AB.diameter"] * 1e3)) for row in rows] == [
        ("6310", 50),
        ("6208", 40),
        ("NU 206", 30),
    ]


def test_a_sweep_of_the_catalog_on_a_fixed_seat():
    rows = designs(line(ANY | {"sweep": True}, "6208", (40, 40)))
    assert {row["A.bearing"] for row in rows} == {"6008", "6208", "6308", "NU 208", "NU 308"}


def test_a_sweep_of_the_seat():
    rows = designs(line(ANY, sizes=({"choices": ["30 mm", "42 mm", "60 mm"], "sweep": True}, 40)))
    assert [row["A.bearing"] for row in rows[::2]] == [lightest(30, 4), lightest(60, 4)]
    assert rows[1]["A.bearing_life"] is None


def test_a_tube_keeps_its_bore():
    study = line(ANY)
    study["shaft"][0]["bore"] = "33 mm"
    found = values(study)
    assert 160 * 32 * 0.035 / (pi * (0.035**4 - 0.033**4)) < YIELD / 2
    assert (found["AB.diameter"], found["A.bearing"]) == (pytest.approx(0.035), lightest(35, 4))


def test_thrust_leaves_rollers_out_of_the_locating_bearing():
    study = line(ANY)
    study["load"]["axial_force"] = "0.1 kN"
    found = values(study)
    assert (found["A.bearing"], found["C.bearing"]) == (thinnest(4, 160, family="ball")[1], thinnest(2, 160)[1])


def test_a_shoulder_follows_the_bearing():
    study = line(
        ANY | {"family": "ball"}, "6208", shaft=shafts(0.01, 0.03, 0.08, diameters=["?", "=A.least_shoulder", 40])
    )
    study["load"]["at"], study["support"][1]["at"] = "C", "D"
    found = values(study)
    row = next(row for row in ROWS if row["name"] == thinnest(4, 40, family="ball")[1])
    assert (found["A.bearing"], found["BC.diameter"]) == (row["name"], float(row["least_shoulder [mm]"]) / 1e3)


@pytest.mark.parametrize(("on", "bore"), [({}, 40), ({"on": "BC"}, 50)])
def test_at_a_step_the_seat_is_the_thinner_shaft(on, bore):
    study = line(ANY, shaft=shafts(0.04, 0.08, diameters=[40, 50]))
    study["load"]["at"], study["support"][0] = "A", {"at": "B", "bearing": ANY, **on}
    assert values(study)["B.bearing"] == lightest(bore, 9)


def test_the_front_of_mass_against_life():
    study = line(ANY | {"max": "50 mm"}, "6310", ("?", 50), goal={"minimise": "mass", "maximise": "A.bearing_life"})
    fit = [row for row in ROWS if 25 <= float(row["bore [mm]"]) <= 50 and life(row, 4) >= 2e4]
    points = [(float(row["bore [mm]"]), -life(row, 4), row["name"]) for row in fit]
    beaten = {
        one[2] for one, other in product(points, points) if other != one and other[0] <= one[0] and other[1] <= one[1]
    }
    assert {row["A.bearing"] for row in designs(study)} == {one[2] for one in points} - beaten


@pytest.mark.parametrize("stations", ["AE", "ACE"])
def test_branch_and_bound_agrees_with_enumeration(stations):
    sizes = [{"min": "25 mm", "max": "50 mm", "step": "5 mm"}] * 4
    study = line(
        ANY,
        shaft=shafts(0.06, 0.1, 0.1, 0.08, diameters=sizes),
        support=[{"at": at, "bearing": ANY} for at in stations],
        load=[{"at": "B", "force_y": "6 kN", "speed": "1000 rpm"}, {"at": "D", "force_z": "3 kN"}],
        limits={"bearing_life": "20000 h", "slope": "0.001 rad"},
        fatigue="goodman",
    )
    assert values(study, method="branch") == pytest.approx(values(study, method="enumerate"))


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (line("6310", sizes=({"max": "45 mm"}, "?")), "diameter of 50 mm"),
        (line("6310", "6208", ("=d", "=d"), variables={"d": "?"}), "no bearing here fits"),
        (line(ANY, sizes=({"choices": ["41 mm", "42 mm"]}, "?")), "offers other sizes"),
        (line(ANY, sizes=("=0.8 * d", "=d"), variables={"d": "?"}), "=A.bore"),
    ],
)
def test_refusals(study, words):
    assert words in str(refusal(study))


@pytest.mark.parametrize("at", ["100 mm", {"choices": ["30 mm", "100 mm"]}])
def test_a_bearing_at_a_distance_sits_on_a_step_of_its_bore(at):
    study = line(ANY, shaft=shafts(0.05, 0.15, diameters=[42, 40]))
    study["support"][0]["at"], study["load"]["at"] = at, "150 mm"
    found = values(study)
    assert (found["left.at"], found["left.bearing"]) == (pytest.approx(0.1), lightest(40, 3))


def test_other_open_diameters_are_refined_and_not_called_exact():
    study = line(ANY, shaft=shafts(0.01, 0.03, 0.07, 0.01, diameters=["?"] * 4))
    study["load"]["at"], study["support"][1]["at"] = "C", "E"
    result = shaftopt.run(study)
    needed = (32 * 160 * 2 / (pi * YIELD)) ** (1 / 3)
    assert result.to_dict()["designs"][0]["values"]["BC.diameter"] == pytest.approx(needed, rel=1e-5)
    assert result.proof == "local"


def test_each_row_of_a_sweep_is_refined_for_its_own_bearings():
    study = line(ANY, shaft=shafts(0.01, 0.03, 0.07, 0.01, diameters=["?"] * 4))
    study["load"] |= {"at": "C", "force_y": {"choices": ["3 kN", "6 kN"], "sweep": True}}
    study["support"][1]["at"] = "E"
    for row, force in zip(designs(study), (3, 6), strict=True):
        moment = force * 1e3 * 2 / 3 * 0.04
        assert row["BC.diameter"] == pytest.approx((32 * moment * 2 / (pi * YIELD)) ** (1 / 3), rel=1e-5)
        assert row["A.bearing"] == thinnest(force * 2 / 3, moment / 4)[1]


def test_runners_up_are_other_shafts():
    answer = shaftopt.run(line(ANY), advice=True).to_dict()
    rows = [one["values"] for one in (*answer["designs"], *answer["advice"]["runners_up"])]
    assert len({(row["AB.diameter"], row["BC.diameter"]) for row in rows}) == len(rows) == 6
    assert all(row["A.bearing"] == lightest(round(row["AB.diameter"] * 1e3), 4) for row in rows)


def on_hexagon(left, steps=(0,)):
    study = line(left, "6206", sizes=("?", "30 mm"))
    for step in steps:
        study["shaft"][step] = {"length": study["shaft"][step]["length"], "shape": "hexagon", "width": "30 mm"}
    return study


def test_a_bearing_on_a_hexagon_is_rated_as_named():
    result = shaftopt.run(on_hexagon({"choices": ["6206", "6306"], "sweep": True}))
    for design, name in zip(result.to_dict()["designs"], ("6206", "6306"), strict=True):
        row = next(row for row in ROWS if row["name"] == name)
        assert design["values"]["A.bearing_life"] == pytest.approx(3600 * life(row, 4))
    assert "the shaft at A is not round" in " ".join(result.notes)


def test_a_file_in_place_of_a_name():
    assert '{ catalog = "mine.csv" }' in refusal(line("mine.csv")).problem


def test_an_open_bearing_needs_a_round_seat():
    assert "round step" in refusal(on_hexagon(ANY)).problem


def test_beside_a_hexagon_the_round_step_is_the_seat():
    study = on_hexagon("6206", steps=(1,))
    study["support"][0]["at"], study["load"]["at"] = "B", "A"
    assert values(study)["AB.diameter"] == pytest.approx(0.03)
