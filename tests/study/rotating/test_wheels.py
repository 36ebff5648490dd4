"""Helical and bevel gears, belts and chains, on a load and in a mesh."""

import re
import tomllib
from math import atan, cos, degrees, hypot, pi, radians, sin, tan
from pathlib import Path

import pytest
from pytest import approx

import shaftopt
from tests.study.rotating.shafts import AREA, MODULUS, TESTED, beam, shafts
from tests.study.studies import designs, notes, refusal, values

WHEEL = {"at": "B", "torque": "100 N*m", "pitch_diameter": "100 mm", "direction": "0 deg"}
HELIX = {"helix_angle": "15 deg", "hand": "right"}
BEVEL = {"shaft_angle": "90 deg", "thrust": ["-x", "-x"], "direction": ["0 deg", "90 deg"]}


def wheel(**fields):
    """2 kN at the pitch circle, 80 mm along a span of 200 mm."""
    load = {key: value for key, value in (WHEEL | fields).items() if value is not None}
    return beam(shaft=shafts(0.08, 0.12), load=load)


def mesh(**fields):
    """100 N·m through 15 teeth at B and 45 at E, each 80 mm along a span of 200 mm."""
    second = [one | {"from": start, "to": end} for one, start, end in zip(shafts(0.08, 0.12), "DE", "EF", strict=True)]
    gear = {"between": ["B", "E"], "teeth": [15, 45], "module": "5 mm", "direction": "0 deg"} | fields
    return {
        "material": TESTED,
        "bearings": ["A", "C", "D", "F"],
        "fixed": ["F"],
        "shaft": [*shafts(0.08, 0.12), *second],
        "gear": {key: value for key, value in gear.items() if value is not None},
        "load": {"at": "A", "torque": "100 N*m"},
    }


def taken(found, *bearings):
    """The force that a line's wheel puts on it, from the reactions."""
    return [-sum(found[f"{station}.bearing_force_{axis}"] for station in bearings) for axis in "yz"]


@pytest.mark.parametrize("sense", [{"hand": "right"}, {"thrust": "-x"}])
def test_a_helical_gear_by_statics(sense):
    found = values(wheel(helix_angle="15 deg", **sense))
    forces = [found[f"load.{word}_force"] for word in ("tangential", "radial", "thrust")]
    assert forces == approx([2000, 753.62, 535.90], abs=0.005)
    reactions = [found[f"{station}.bearing_force_{axis}"] for station in "AC" for axis in "yz"]
    assert reactions == approx([586.15, -1200, 167.47, -800], abs=0.005)
    assert [found["AB.axial_force"], found["BC.axial_force"]] == approx([-535.90, 0], abs=0.005)
    assert found["AB.bending_moment"] == approx(hypot(46.892, 96), abs=1e-3)
    assert found["BC.bending_moment"] == approx(hypot(20.097, 96), abs=1e-3)
    normal = hypot(46.892, 96) / MODULUS + 535.90 / AREA
    assert found["AB.von_mises_stress"] == approx(hypot(normal, 3**0.5 * 100 / (2 * MODULUS)), rel=1e-5)


def test_each_side_of_a_helical_gear_has_its_own_moment_in_fatigue():
    found = values(wheel(**HELIX))
    assert found["BC.fatigue_factor"] == approx(200e6 * MODULUS / hypot(20.097, 96), rel=1e-5)


@pytest.mark.parametrize(
    ("sense", "torque", "tension"),
    [
        ({"hand": "left"}, 100, 1),
        ({"hand": "right"}, -100, 1),
        ({"hand": "left"}, -100, -1),
        ({"thrust": "+x"}, -100, 1),
    ],
)
def test_a_hand_thrusts_with_the_torque_and_a_stated_thrust_does_not(sense, torque, tension):
    found = values(wheel(helix_angle="15 deg", torque=f"{torque} N*m", **sense))
    assert found["AB.axial_force"] == approx(tension * 2000 * tan(radians(15)))


def test_a_helix_of_nothing_is_a_spur_gear():
    spur, helical = (
        values(wheel(direction="50 deg")),
        values(wheel(direction="50 deg", helix_angle="0 deg", hand="left")),
    )
    assert {name: helical[name] for name in spur} == approx(spur, abs=1e-12)


def test_a_load_may_have_its_own_axial_force_too():
    assert values(wheel(axial_force="1 kN", **HELIX))["AB.axial_force"] == approx(1000 - 535.90, abs=0.005)


def test_a_bevel_gear_by_statics():
    found = values(wheel(cone_angle=f"{degrees(atan(15 / 45))} deg", thrust="+x", direction="90 deg"))
    assert [found["load.radial_force"], found["load.thrust_force"]] == approx([690.58, 230.19], abs=0.005)
    assert found["AB.axial_force"] == approx(230.19, abs=0.005)
    assert found["C.bearing_force_z"] == approx((690.58 * 0.08 + 230.19 * 0.05) / 0.2, abs=0.005)


@pytest.mark.parametrize("sense", [{"hand": "right"}, {"thrust": "+x"}])
def test_a_helical_mesh_puts_opposite_forces_on_its_shafts(sense):
    found = values(mesh(helix_angle="25 deg", direction="30 deg", **sense))
    diameter = 0.075 / cos(radians(25))
    tangential = 200 / diameter
    thrust, radial = tangential * tan(radians(25)), tangential * tan(radians(20)) / cos(radians(25))
    assert [found["gear.diameter1"], found["gear.diameter2"]] == approx([diameter, 3 * diameter])
    assert [found[f"gear.{word}_force"] for word in ("tangential", "radial", "thrust")] == approx(
        [tangential, radial, thrust]
    )
    # The mesh holds the first shaft back, so a right hand thrusts along +x.
    assert [found["AB.axial_force"], found["DE.axial_force"]] == approx([thrust, -thrust])
    assert taken(found, "A", "C") == approx([-one for one in taken(found, "D", "F")])
    towards_mate = found["F.bearing_force_y"] * cos(pi / 6) + found["F.bearing_force_z"] * sin(pi / 6)
    assert towards_mate == approx((-radial * 0.08 + thrust * 1.5 * diameter) / 0.2)


@pytest.mark.parametrize("cone", [{}, {"shaft_angle": None, "cone_angle": f"{degrees(atan(1 / 3))} deg"}])
def test_at_right_angles_the_thrust_of_one_bevel_gear_is_the_radial_force_of_the_other(cone):
    found = values(mesh(**BEVEL | cone | {"teeth": None, "module": None, "diameters": ["100 mm", "300 mm"]}))
    forces = [found[f"gear.{word}_force{number}"] for number in (1, 2) for word in ("radial", "thrust")]
    assert forces == approx([690.58, 230.19, 230.19, 690.58], abs=0.005)
    assert [found["AB.axial_force"], found["DE.axial_force"]] == approx([-230.19, -690.58], abs=0.005)
    assert taken(found, "A", "C") == approx([-690.58, -2000], abs=0.005)
    assert taken(found, "D", "F") == approx([2000, -230.19], abs=0.005)


def test_bevel_gears_that_thrust_opposite_ways_turn_alike():
    found = values(mesh(**BEVEL | {"thrust": ["-x", "+x"], "reverses": False}))
    assert found["F.reaction"] == approx(-300)
    assert taken(found, "D", "F")[0] == approx(-200 / 0.075)


@pytest.mark.parametrize(
    ("fields", "pull"),
    [
        ({"tension_ratio": 5}, 1500),
        ({"tension_ratio": 5, "wrap_angle": "180 deg"}, 1500),
        ({"tension_ratio": 5, "wrap_angle": "160 deg"}, 1487.4),
        ({"pull_factor": 1.75}, 1750),
        ({"wheel": "sprocket"}, 1000),
        ({"wheel": "sprocket", "wrap_angle": "130 deg"}, 1000),
        ({"wheel": "sprocket", "pull_factor": 1.3}, 1300),
    ],
)
def test_the_pull_of_a_belt_or_a_chain(fields, pull):
    found = values(wheel(torque="50 N*m", **fields))
    assert [found["load.tangential_force"], found["load.pull"]] == approx([1000, pull], abs=0.05)
    assert found["A.bearing_force"] == approx(0.6 * pull, abs=0.05)
    assert taken(found, "A", "C")[0] > 0


@pytest.mark.parametrize("crossed", [False, True])
def test_a_belt_pulls_its_two_wheels_together(crossed):
    found = values(mesh(tension_ratio=3, wrap_angle=f"{220 if crossed else 140} deg", reverses=crossed))
    assert taken(found, "A", "C") == approx([-one for one in taken(found, "D", "F")])
    assert hypot(*taken(found, "A", "C")) == approx(found["gear.pull"])


def test_a_drive_that_reverses_is_warned_of():
    assert "reverses the drive" in notes(wheel(alternating_torque="150 N*m", **HELIX))
    assert "reverses the drive" not in notes(study := wheel(alternating_torque="50 N*m", **HELIX))
    assert values(study)["load.thrust_force"] == approx(3000 * tan(radians(15)))


def test_a_spur_gear_that_reverses_is_warned_of_beside_another_force():
    assert "reverses the drive" not in notes(wheel(alternating_torque="150 N*m"))
    assert "reverses the drive" in notes(wheel(alternating_torque="150 N*m", force_z="-1 kN"))


def test_a_helix_angle_can_be_swept_or_left_open():
    rows = designs(wheel(hand="left", helix_angle={"choices": ["10 deg", "30 deg"], "sweep": True}))
    assert [row["load.thrust_force"] for row in rows] == approx([2000 * tan(radians(one)) for one in (10, 30)])
    study = wheel(hand="left", helix_angle={"min": "5 deg", "max": "40 deg"})
    study |= {"limits": {"load.thrust_force": "800 N"}, "goal": {"maximise": "load.helix_angle"}}
    assert values(study)["load.helix_angle"] == approx(atan(0.4), rel=1e-5)


@pytest.mark.parametrize("bearings", [["A", "E"], ["A", "C", "E"]])
def test_a_search_with_two_helical_gears_agrees_with_enumeration(bearings):
    sizes = {"min": "20 mm", "max": "41 mm", "step": "3 mm"}
    second = WHEEL | {"at": "D", "torque": "-100 N*m", "direction": "70 deg", "pitch_diameter": "300 mm"}
    study = beam(
        bearings=bearings,
        shaft=shafts(0.1, 0.15, 0.15, 0.1, diameters=[sizes] * 4),
        load=[WHEEL | HELIX, second | {"helix_angle": "35 deg", "hand": "right"}],
        fatigue="goodman",
        limits={"slope": "0.0006 rad"},
    )
    assert shaftopt.run(study).to_dict()["proof"] == "exact"
    assert values(study)["mass"] == approx(values(study, method="enumerate")["mass"])


def test_the_documented_studies_pass():
    page = (Path(__file__).parents[3] / "docs" / "wheels.md").read_text("utf-8")
    studies = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    assert [shaftopt.run(tomllib.loads(text)).status for text in studies] == ["pass", "pass"]


@pytest.mark.parametrize(
    ("study", "place", "words"),
    [
        (wheel(helix_angle="15 deg"), "load.thrust", "which way"),
        (wheel(helix_angle="-15 deg", hand="left"), "load.helix_angle", "from 0 to 60"),
        (wheel(thrust="+x", **HELIX), "load", "cannot both"),
        (wheel(helix_angle="15 deg", thrust="x"), "load.thrust", '"+x" or "-x"'),
        (wheel(helix_angle="15 deg", hand="up"), "load.hand", "not a choice"),
        (wheel(thrust="+x"), "load.thrust", "helix_angle or cone_angle"),
        (wheel(direction=None, pitch_diameter=None, **HELIX), "load.helix_angle", "direction"),
        (wheel(cone_angle="30 deg"), "load.thrust", "apex"),
        (wheel(cone_angle="30 deg", hand="left"), "load.hand", "helical"),
        (wheel(cone_angle="30 deg", **HELIX), "load.helix_angle", "spiral"),
        (wheel(wheel="pulley", **HELIX), "load.helix_angle", "not a pulley"),
        (wheel(pull_factor=2, **HELIX), "load.pull_factor", "not a gear"),
        (wheel(pull_factor=2, tension_ratio=3), "load.tension_ratio", "beside pull_factor"),
        (wheel(pull_factor=0.5), "load.pull_factor", "1 or more"),
        (wheel(wrap_angle="160 deg"), "load.tension_ratio", "needs its tension_ratio"),
        (mesh(reverses=False, **HELIX), "gear.reverses", "external"),
        (mesh(**BEVEL | {"thrust": "+x"}), "gear.thrust", "each wheel's own"),
        (mesh(**BEVEL | {"direction": "0 deg"}), "gear.direction", "each wheel's own"),
        (mesh(**BEVEL | {"thrust": ["-x", "+x"]}), "gear.reverses", "reverses = false"),
        (mesh(**BEVEL | {"shaft_angle": "150 deg"}), "gear.shaft_angle", "internal"),
        (mesh(**BEVEL | {"shaft_angle": None, "cone_angle": "70 deg"}), "gear.cone_angle", "first wheel"),
    ],
)
def test_refusals(study, place, words):
    error = refusal(study)
    assert error.place == place
    assert words in error.problem
