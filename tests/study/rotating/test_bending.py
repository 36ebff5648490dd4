from math import cos, hypot, pi, radians, sqrt, tan
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import shaftopt
from shaftopt.inputs.files import Folder
from shaftopt.mechanics.bending.beam import STANDARD_GRAVITY, bend
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.solving.design import Design
from shaftopt.solving.explain.bending_diagrams import bending_diagrams
from shaftopt.solving.solve import solve_study
from shaftopt.study.build import build_study
from tests.study.rotating.shafts import AREA, DENSITY, MODULUS, SECOND_MOMENT, YIELD, E, beam, shafts
from tests.study.studies import notes, values

EI = E * SECOND_MOMENT
WEIGHT = DENSITY * AREA * STANDARD_GRAVITY


def test_central_force_with_torque_and_service_factor():
    load = {"at": "B", "force_y": "300 N", "force_z": "-400 N", "torque": "100 N*m", "service_factor": 2}
    found = values(beam(load=load))
    normal, shear = 250 / MODULUS, 200 / (2 * MODULUS)
    assert found["bending_moment"] == found["B.bending_moment"] == approx(250)
    assert found["A.bearing_force"] == approx(500)
    assert found["shear_stress"] == approx(shear)
    assert found["AB.von_mises_stress"] == approx(sqrt(normal**2 + 3 * shear**2))
    assert found["AB.combined_shear_stress"] == approx(hypot(normal / 2, shear))
    assert found["BC.safety_factor"] == approx(YIELD / normal)
    assert found["lateral_deflection"] == approx(1000 / (48 * EI))
    assert found["slope"] == approx(1000 / (16 * EI))
    assert found["B.slope"] == 0


def test_overhang():
    found = values(beam(shaft=shafts(0.6, 0.2), bearings=["A", "B"], load={"force_z": "1 kN"}))
    assert found["B.bearing_force"] == approx(1000 * 0.8 / 0.6)
    assert found["C.lateral_deflection"] == approx(1000 * 0.2**2 * 0.8 / (3 * EI))
    assert found["AB.lateral_deflection"] == approx(200 * 0.6**2 / (9 * sqrt(3) * EI))


def test_own_weight_peaks_between_stations():
    found = values(beam(shaft=shafts(0.3, 1.7), load=None, self_weight=True))
    assert found["bending_moment"] == approx(WEIGHT * 2**2 / 8)
    assert found["von_mises_stress"] == approx(WEIGHT / 2 / MODULUS)
    assert found["lateral_deflection"] == approx(5 * WEIGHT * 2**4 / (384 * EI))


def test_three_bearings_under_own_weight():
    found = values(beam(shaft=shafts(1, 1), bearings=["A", "B", "C"], load=None, self_weight=True))
    assert found["B.bearing_force"] == approx(1.25 * WEIGHT)
    assert found["bending_moment"] == approx(WEIGHT / 8)


def test_a_disk_weighs_only_with_self_weight():
    disk = {"at": "B", "mass": "20 kg"}
    assert values(beam(load=None, disk=disk))["bending_moment"] == 0
    weighed = values(beam(load=None, disk=disk, self_weight=True))
    assert weighed["bending_moment"] == approx(20 * STANDARD_GRAVITY / 4 + WEIGHT / 8)


def test_a_cone_is_worst_at_one_and_a_half_times_its_tip():
    cone = {"length": "0.3 m", "diameter": "60 mm", "end_diameter": "20 mm"}
    found = values(beam(shaft=[*shafts(0.3, diameters=[60]), cone], bearings=["A", "B"], load={"force_y": "1 kN"}))
    assert found["BC.von_mises_stress"] == approx(32 * 1000 * 0.075 / (pi * 0.03**3), rel=1e-3)


@pytest.mark.parametrize(("extra", "forces"), [({}, (5000, 0)), ({"thrust_bearing": "C"}, (0, -5000))])
def test_one_bearing_takes_the_thrust(extra, forces):
    study = beam(load={"at": "B", "force_y": "1 kN", "axial_force": "5 kN"}, **extra)
    found = values(study)
    assert (found["AB.axial_force"], found["BC.axial_force"]) == forces
    assert found["von_mises_stress"] == approx(250 / MODULUS + 5000 / AREA)
    assert ("Guard: column_factor" in notes(study)) == bool(extra)


def test_thrust_needs_no_bearings():
    found = values(beam(bearings=None, load={"axial_force": "50 kN", "torque": "300 N*m"}))
    assert found["von_mises_stress"] == approx(sqrt((5e4 / AREA) ** 2 + 3 * (150 / MODULUS) ** 2))


@pytest.mark.parametrize(
    ("wheel", "force"),
    [
        ({}, 2000 / cos(radians(20))),
        ({"pressure_angle": "25 deg"}, 2000 / cos(radians(25))),
        ({"tension_ratio": 3}, 3000 + 1000),
        ({"wheel": "sprocket"}, 2000),
    ],
)
def test_a_load_through_a_wheel(wheel, force):
    load = {"at": "B", "torque": "200 N*m", "pitch_diameter": "200 mm", "direction": "35 deg", **wheel}
    assert values(beam(load=load))["bending_moment"] == approx(force / 4)


def test_a_lever_pushes_along_its_direction():
    lever = {"at": "B", "force": "500 N", "arm": "0.2 m"}
    other = {"at": "B", "force_z": "-200 N"}
    assert values(beam(load=[lever | {"direction": "90 deg"}, other]))["bending_moment"] == approx(300 / 4)
    assert "no direction is given for load" in notes(beam(load=lever))


def two_lines(**mesh):
    second = [{**one, "from": start, "to": end} for one, start, end in zip(shafts(0.5, 0.5), "DE", "EF", strict=True)]
    return beam(
        shaft=[*shafts(0.5, 0.5), *second],
        bearings=["A", "C", "D", "F"],
        fixed=["F"],
        gear={"between": ["B", "E"], **mesh},
        load={"at": "A", "torque": "100 N*m"},
    )


def diagrams(study):
    return bending_diagrams(Design(solve_study(build_study(study, Folder(Path()))), 0))


@pytest.mark.parametrize("size", [{"diameters": ["100 mm", "300 mm"]}, {"teeth": [20, 60], "module": "5 mm"}])
def test_a_mesh_pushes_both_shafts_apart_and_resists_the_driver(size):
    driver, driven = diagrams(two_lines(direction="0 deg", **size))
    middle = len(driver.x) // 2
    # The driver turns about +x, so its teeth at +y move along +z and are pushed back along −z.
    assert driver.moment_z[middle] == approx(2000 / 4)
    assert driver.moment_y[middle] == approx(2000 * tan(radians(20)) / 4)
    assert driver.deflection_y[middle] < 0 < driven.deflection_y[middle]
    assert driven.moment_z == approx(-driver.moment_z)


def test_a_belt_draws_both_shafts_together():
    study = two_lines(diameters=["100 mm", "300 mm"], direction="0 deg", reverses=False, tension_ratio=5)
    driver, driven = diagrams(study)
    assert driver.deflection_y.max() == approx(3000 / (48 * EI)) == -driven.deflection_y.min()


def test_a_mesh_with_no_direction_bends_nothing_and_says_so():
    study = two_lines(teeth=[20, 60])
    assert values(study)["bending_moment"] == 0
    assert "no direction is given for gear" in notes(study)


def test_lines_need_no_torque_between_them():
    study = two_lines() | {"load": [{"at": "B", "force_y": "1 kN"}, {"at": "E", "force_y": "2 kN"}]}
    found = values({key: value for key, value in study.items() if key not in ("gear", "fixed")})
    assert (found["B.bending_moment"], found["E.bending_moment"]) == approx((250, 500))


def test_diagrams_without_a_modulus_or_bearings():
    (diagram,) = diagrams(beam(material={"yield_strength": "400 MPa"}))
    assert diagram.stations == approx({"A": 0, "B": 0.5, "C": 1})
    assert diagram.deflection_y is diagram.deflection_z is None
    assert diagram.von_mises_stress == approx(500 * np.minimum(diagram.x, 1 - diagram.x) / MODULUS)
    assert diagrams(beam(bearings=None, load={"torque": "1 N*m"})) == []


def test_the_von_mises_limit_holds_for_parts_that_do_not_bend():
    spring = {"wire_diameter": "5 mm", "coil_diameter": "40 mm", "active_coils": 8, "force": "500 N"}
    found = values(beam(spring=spring))
    assert found["von_mises_stress"] == approx(sqrt(3) * found["spring.shear_stress"])


def test_a_shear_limit_is_said_to_leave_bending_out():
    assert "holds for torsion alone" in notes(beam(limits={"shear_stress": "50 MPa"}))


def test_the_largest_force_is_a_capacity():
    result = shaftopt.run(beam(load={"at": "B", "force_y": "?"}))
    assert result.table["load.force_y"][0] == approx(4 * MODULUS * YIELD / 2)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.integers(0, 10**6))
def test_a_study_agrees_with_the_beam_solver(seed):
    random = np.random.default_rng(seed)
    lengths, starts, ends = random.uniform(0.1, 0.5, 5), random.uniform(0.03, 0.06, 5), random.uniform(0.03, 0.06, 5)
    bearings, weighed = sorted(random.choice(6, random.integers(2, 5), replace=False)), bool(random.integers(2))
    forces = dict(enumerate(random.uniform(-2000, 2000, 6)))
    tapers = [end if index % 2 else None for index, end in enumerate(ends)]
    parts = [
        {"length": f"{length} m", "diameter": f"{start} m", "bore": "10 mm"}
        | ({"end_diameter": f"{end} m"} if end else {})
        for length, start, end in zip(lengths, starts, tapers, strict=True)
    ]
    loads = [{"at": "ABCDEF"[at], "force_y": f"{force} N"} for at, force in forces.items()]
    found = values(beam(shaft=parts, bearings=["ABCDEF"[at] for at in bearings], load=loads, self_weight=weighed))
    segments = [Segment(*one[:2], E, 0.01, DENSITY, one[2]) for one in zip(lengths, starts, tapers, strict=True)]
    solved = bend(segments, bearings, forces, -STANDARD_GRAVITY if weighed else None)
    for result, expected in (("lateral_deflection", solved.deflections), ("slope", solved.slopes)):
        assert [found[f"{station}.{result}"] for station in "ABCDEF"] == approx(np.abs(expected), abs=1e-12)
