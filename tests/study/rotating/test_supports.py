"""Soft and clamped supports, couples, distributed forces and shear deformation, through whole studies."""

import re
from math import hypot, inf, pi, sqrt

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import shaftopt
from tests.mechanics.bending.elements import Elements, Step
from tests.study.rotating.shafts import AREA, DENSITY, ENDURANCE, MODULUS, SECOND_MOMENT, YIELD, E, G, beam, shafts
from tests.study.rotating.test_bending import diagrams
from tests.study.studies import designs, notes, refusal, values

EI = E * SECOND_MOMENT
KAPPA_GA = 7.5 / 8.5 * G * AREA
STATIONS = "ABCDEF"
CLAMP = {"clamped": True}


def on(supports, **changes):
    return beam(bearings=None, support=[{"at": at, **fields} for at, fields in supports.items()], **changes)


def random_line(seed):
    """A study; the same line in finite elements; and its loads in each plane, and its disks."""
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 6))
    sizes = random.uniform(0.03, 0.06, count)
    steps = [Step(random.uniform(0.1, 0.5), size, size * random.choice([1, 1, 0.7, 1.4])) for size in sizes]
    held = random.choice(count + 1, random.integers(1, min(count + 1, 4) + 1), replace=False).tolist()
    springs, supports = {}, {}
    for at in held:
        radial = random.choice([inf, 10 ** random.uniform(5, 9), 10 ** random.uniform(5, 9)])
        tilt = random.choice([inf, 10 ** random.uniform(3, 7), *[0] * 3 * (len(held) > 1)])
        springs[at], supports[STATIONS[at]] = (radial, tilt), {} if radial == inf else {"stiffness": f"{radial} N/m"}
        supports[STATIONS[at]] |= CLAMP if tilt == inf else {"tilt_stiffness": f"{tilt} N*m/rad"} if tilt else {}

    def some(places, most):
        return {at: random.uniform(-most, most) for at in range(places) if random.random() < 0.4}

    weighed, shears = (bool(one) for one in random.integers(2, size=2))
    loads, planes = [], {}
    for plane, axis, sign in (("y", "z", 1), ("z", "y", -1)):
        forces, turns, spread = some(count + 1, 2000) | {count: 500}, some(count + 1, 300), some(count, 5000)
        planes[plane] = forces, turns, spread, -9.80665 * (weighed and plane == "y")
        loads += [{"at": STATIONS[at], f"force_{plane}": f"{force} N"} for at, force in forces.items()]
        loads += [{"at": STATIONS[at], f"moment_{axis}": f"{sign * turn} N*m"} for at, turn in turns.items()]
        loads += [{"on": STATIONS[at : at + 2], f"force_{plane}_per_length": f"{w} N/m"} for at, w in spread.items()]
    disks = {} if weighed else {at: abs(mass) for at, mass in some(count + 1, 30).items()}
    parts = [
        {"length": f"{length} m", "diameter": f"{start} m"} | ({"end_diameter": f"{end} m"} if end != start else {})
        for length, start, end in steps
    ]
    carried = [{"at": STATIONS[at], "mass": f"{mass} kg"} for at, mass in disks.items()] or None
    study = on(supports, shaft=parts, load=loads, disk=carried, self_weight=weighed, shear_deformation=shears)
    return study, Elements(steps, springs, shears), planes, disks


def differences_from_elements(seed):
    """The largest in the statics, over the largest value of its kind; and that in the critical speed."""
    study, elements, planes, disks = random_line(seed)
    found, stations = values(study), STATIONS[: len(elements.steps) + 1]
    y, z = (elements.solve(*planes[plane]) for plane in "yz")
    deflections, slopes, _, _, moments = np.hypot(y[0], z[0]), np.hypot(y[1], z[1]), *map(np.hypot, y[2:], z[2:])
    at_stations = np.maximum(np.append(moments[:, 0], 0), np.append(0, moments[:, 1]))
    expected = {"lateral_deflection": (deflections, 1e-5), "slope": (slopes, 1e-5), "bending_moment": (at_stations, 99)}
    expected |= {"bearing_force_y": (y[2], 500), "bearing_force_z": (z[2], 500)}
    expected |= {"bearing_moment_z": (y[3], 99), "bearing_moment_y": (-z[3], 99)}
    statics = max(
        abs(found.get(f"{station}.{result}", 0) - value) / max(np.abs(all_of).max(), least)
        for result, (all_of, least) in expected.items()
        for station, value in zip(stations, all_of, strict=True)
    )
    return statics, abs(found["critical_speed"] / elements.critical_speed(disks) - 1)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 10**6))
def test_random_lines_agree_with_finite_elements(seed):
    statics, whirl = differences_from_elements(seed)
    assert statics < 1e-5
    assert whirl < 2e-3  # the elements' masses are lumped


@settings(derandomize=True, max_examples=8, deadline=None)
@given(st.integers(0, 10**6))
def test_a_very_stiff_support_is_a_rigid_one(seed):
    study = random_line(seed)[0]
    stiff = [
        {"stiffness": "1e18 N/m"}
        | one
        | ({"clamped": False, "tilt_stiffness": "1e16 N*m/rad"} if "clamped" in one else {})
        for one in study["support"]
    ]
    rigid, found = values(study), values(study | {"support": stiff})
    names = [name for name in rigid if re.search("bearing|bending|shear_force|deflection|slope|critical", name)]
    assert [found[name] for name in names] == approx([rigid[name] for name in names], rel=1e-6, abs=1e-7)


def test_a_cantilever_that_tilts_and_yields():
    support = {"stiffness": "2 kN/mm", "tilt_stiffness": "50 kN*m/rad"}
    found = values(on({"A": support}, shaft=shafts(0.4)))
    assert found["B.lateral_deflection"] == approx(1000 * (0.4**3 / (3 * EI) + 1 / 2e6 + 0.4**2 / 5e4))
    assert (found["A.bearing_force_y"], found["A.bearing_moment_z"]) == approx((-1000, -400))
    assert (found["bearing_moment"], found["shear_force"], found["slope"]) == approx((400, 1000, 400 / 5e4))


def test_a_propped_cantilever_under_a_distributed_force():
    load = {"force_z_per_length": "1 N/mm", "service_factor": 2}
    study = beam(shaft=shafts(1), bearings=["B"], support={"at": "A", **CLAMP}, load=load)
    found, (diagram,) = values(study), diagrams(study)
    assert (found["A.bearing_force_z"], found["B.bearing_force_z"]) == approx((-1250, -750))
    assert (found["bending_moment"], found["AB.shear_force"]) == approx((250, 1250))
    assert diagram.shear_z == approx(2000 * diagram.x - 1250)
    assert diagram.deflection_z == approx(2000 * diagram.x**2 * (3 - 5 * diagram.x + 2 * diagram.x**2) / (48 * EI))


def test_a_distributed_force_is_worst_between_stations_in_fatigue_too():
    load = {"on": "AB", "force_y_per_length": "2 kN/m", "per_length": "0 N*m/m"}
    found = values(beam(shaft=shafts(1), bearings=["A", "B"], load=load))
    assert found["fatigue_factor"] == approx(ENDURANCE * MODULUS / 250)


def test_each_side_of_a_couple_takes_its_own_moment():
    study = beam(shaft=shafts(0.25, 0.75), load={"at": "B", "moment_z": "400 N*m"})
    found, (diagram,) = values(study), diagrams(study)
    assert [found[f"{owner}.bending_moment"] for owner in ("AB", "B", "BC")] == approx([100, 300, 300])
    assert found["AB.fatigue_factor"] == approx(ENDURANCE * MODULUS / 100)
    assert found["BC.safety_factor"] == approx(YIELD * MODULUS / 300)
    assert (found["A.bearing_force_y"], found["C.bearing_force_y"]) == approx((400, -400))
    assert diagram.moment_y[16:18] == approx([100, -300])


def test_the_bearing_that_takes_the_thrust():
    found = values(beam(load=[{"at": "B", "axial_force": "-5 kN"}, {"axial_force": "2 kN"}], thrust_bearing="C"))
    assert found["C.bearing_thrust"] == found["bearing_thrust"] == 3000
    assert "A.bearing_thrust" not in found


def test_a_study_may_keep_its_own_shear_force():
    assert values(beam(outputs={"shear_force": "= 3 * A.bearing_force"}))["shear_force"] == approx(1500)


def test_shear_deformation_of_a_stocky_span():
    stocky = {"shaft": shafts(0.06, 0.06), "limits": {"lateral_deflection": "1 mm"}}
    bending, shear = 1000 * 0.12**3 / (48 * EI), 1000 * 0.12 / (4 * KAPPA_GA)
    found = values(study := beam(**stocky, shear_deformation=True))
    assert found["lateral_deflection"] == approx(bending + shear)
    assert found["slope"] == approx(1000 * 0.12**2 / (16 * EI))
    wave = pi / 0.12
    assert found["critical_speed"] ** -2 == approx(DENSITY * AREA * (1 / (EI * wave**4) + 1 / (KAPPA_GA * wave**2)))
    said = re.search(r"Warning: a span of A–C is stocky, so shear adds roughly (\d+) %", notes(beam(**stocky)))
    assert float(said[1]) == approx(100 * shear / bending, rel=0.1)
    assert "stocky" not in notes(study) + notes(beam())


@pytest.mark.parametrize("taper", [{}, {"end_diameter": "30 mm"}])
def test_a_stocky_span_is_remarked_on_where_its_load_stands_at_a_distance(taper):
    shaft = {"to": "C", "length": "120 mm", "diameter": "40 mm", **taper}
    study = beam(shaft=shaft, load={"at": "60 mm", "force_y": "1 kN"})
    mean = 0.035 if taper else 0.04
    share = 12 * E * mean**2 / 16 / (7.5 / 8.5 * G * 0.12**2)  # 12 EI / (κGA L²)
    said = re.search(r"span of A–C is stocky, so shear adds roughly (\d+) %", notes(study))
    assert float(said[1]) == approx(100 * share, rel=0.1)


@pytest.mark.parametrize(
    ("supports", "root"),
    [({"A": CLAMP}, 1.87510407), ({"A": CLAMP, "C": {}}, 3.92660231), ({"A": CLAMP, "C": CLAMP}, 4.73004074)],
)
def test_critical_speeds_with_clamps(supports, root):
    assert values(on(supports))["critical_speed"] == approx(root**2 * sqrt(EI / (DENSITY * AREA)), rel=1e-7)


@pytest.mark.parametrize("stations", ["AC", "ABC"])
def test_a_stiff_rotor_bounces_on_soft_bearings_with_the_disks_on_them(stations):
    disks = [{"at": at, "mass": "20 kg"} for at in "AC"]
    study = on({at: {"stiffness": "1 N/m"} for at in stations}, shaft=shafts(0.5, 0.5), disk=disks)
    bounce, rock = len(stations) / (40 + DENSITY * AREA), 2 / (40 + DENSITY * AREA / 3)
    assert values(study)["critical_speed"] == approx(sqrt(min(bounce, rock)), rel=1e-4)


# By ROSS 2.3.0: run_modal(speed=0), 16 elements a step, no rotary inertia, gyroscopic effect or damping, Cowper's κ.
# A step is metres and millimetres; the figures are rad/s without and with shear_effects.
ROSS = [
    ([(0.3, 50), (0.3, 50)], {"A": 2, "C": 2}, {"B": 80}, 187.675682, 187.385821),
    (
        [(0.1, 40), (0.35, 60), (0.25, 50), (0.15, 35)],
        {"A": 20, "D": 50},
        {"A": 5, "C": 30, "E": 12},
        515.269178,
        512.826106,
    ),
    (
        [(0.4, 40), (0.3, 50), (0.5, 45), (0.2, 40)],
        {"A": 10, "C": 3, "E": 10},
        {"B": 25, "D": 40},
        288.108049,
        287.533573,
    ),
]


@pytest.mark.parametrize("rotor", ROSS)
@pytest.mark.parametrize("shears", [False, True])
def test_critical_speeds_on_soft_bearings_agree_with_ross(rotor, shears):
    steps, stiffnesses, masses, *speeds = rotor
    lengths, diameters = zip(*steps, strict=True)
    supports = {at: {"stiffness": f"{stiffness} MN/m"} for at, stiffness in stiffnesses.items()}
    disks = [{"at": at, "mass": f"{mass} kg"} for at, mass in masses.items()]
    study = on(supports, shaft=shafts(*lengths, diameters=diameters), disk=disks, shear_deformation=shears)
    assert values(study)["critical_speed"] == approx(speeds[shears], rel=1e-7)


def test_a_cantilever_is_a_column_of_twice_its_length():
    thrust = {"shaft": shafts(1), "load": {"axial_force": "-1 kN"}}
    assert values(on({"A": CLAMP}, **thrust))["column_factor"] == approx(pi**2 * EI / 4 / 1000)
    exact = brentq(lambda x: x * np.tan(x) - 3e4 / EI, 0, 1.57) ** 2 * EI / 1000
    assert 0.9 * exact < values(on({"A": {"tilt_stiffness": "30 kN*m/rad"}}, **thrust))["column_factor"] < exact


def test_a_column_on_soft_bearings_may_tip_over():
    soft = {"stiffness": "20 N/mm"}
    found = values(on({"A": soft, "B": soft}, shaft=shafts(1), load={"axial_force": "-1 kN"}))
    assert 9 < found["column_factor"] < 10  # k L / 2 is 10 kN, and Euler's load 248 kN


@pytest.mark.parametrize("supports", [{"A": CLAMP}, {"A": {"stiffness": "1 MN/m"}, "C": {"stiffness": "1 MN/m"}}])
def test_a_determinate_line_needs_no_modulus_and_its_steps_separate(supports):
    sizes = {"min": "10 mm", "max": "90 mm", "step": "0.01 mm"}
    loads = [{"at": "B", "moment_y": "90 N*m"}, {"on": "BC", "force_y_per_length": "1 kN/m"}]
    material = {"yield_strength": "400 MPa", "density": "7850 kg/m^3"}
    study = on(supports, shaft=shafts(0.5, 0.5, diameters=[sizes] * 2), load=loads, material=material)
    result = shaftopt.run(study | {"self_weight": False})
    assert result.proof == "exact"
    assert "branch" not in result.method
    if len(supports) == 1:
        assert result.table["AB.diameter"][0] == approx((64 * hypot(375, 90) / (pi * YIELD)) ** (1 / 3), abs=1e-5)


def test_a_stiffness_may_be_open_or_swept():
    bending = 1000 / (48 * EI)
    study = on({"A": {"stiffness": "?"}, "C": {}}, limits={"B.lateral_deflection": "1 mm"})
    found = values(study | {"goal": {"minimise": "support1.stiffness"}})
    assert found["support1.stiffness"] == approx(250 / (1e-3 - bending), rel=1e-5)
    swept = on({"A": {"stiffness": {"choices": ["1 MN/m", "5 MN/m"], "sweep": True}}, "C": {}})
    assert [one["A.lateral_deflection"] for one in designs(swept)] == approx([5e-4, 1e-4])


def test_the_whirl_caution_promises_no_size_on_soft_bearings():
    study = on({at: {"stiffness": "0.1 MN/m"} for at in "AC"}, load={"speed": "3000 rpm"})
    (caution,) = shaftopt.run(study).to_dict()["designs"][0]["cautions"]
    assert "stiffer supports" in caution["text"]


SPREAD = {"force_y_per_length": "1 N/m"}


@pytest.mark.parametrize(
    ("study", "place", "words"),
    [
        (on({"B": {"stiffness": "1 MN/m"}}), "support[1]", "A–C has only one bearing, at B, so it is unstable"),
        (beam(support={"at": "C"}), "support", "station C has a support already, in bearings"),
        (beam(bearings=["A", "C", "A"]), "bearings", "named twice"),
        (on({"A": CLAMP | {"tilt_stiffness": "1 N*m/rad"}}), "support[1].tilt_stiffness", "no effect"),
        (on({"A": CLAMP | {"stiffness": "0 N/m"}}), "support[1].stiffness", "zero"),
        (on({}), "support", "empty"),
        (on({"A": CLAMP, "C": {}}, material={"yield_strength": "1 GPa"}), "shaft[1]", "youngs_modulus"),
        (beam(shear_deformation=True, material={"yield_strength": "1 GPa"}), "shaft[1]", "shear_modulus"),
        (beam(shear_deformation=True, bearings=None, load={"torque": "1 N*m"}), "shear_deformation", "no effect"),
        (beam(bearings=None, load={"moment_y": "1 N*m"}), "load.moment_y", "[[support]]"),
        (beam(load=SPREAD), "load.on", "missing"),
        (beam(load=SPREAD | {"on": "AB", "at": "B"}), "load.at", "distributed"),
        (beam(load=SPREAD | {"on": "AB", "torque": "1 N*m"}), "load.torque", "one station"),
        (beam(load={"on": "AB", "force_y": "1 N"}), "load.on", "force_y_per_length"),
        (beam(load=[{"moment_z": "1 N*m"}, {"bending_moment": "1 N*m"}]), "load[2].bending_moment", "forces"),
    ],
)
def test_refusals(study, place, words):
    error = refusal(study)
    assert (error.place, words in error.problem) == (place, True), error.problem
