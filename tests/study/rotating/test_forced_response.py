"""Orders, speed ranges and damping in a study. Check values are those of a direct solution and of openTorsion."""

import tomllib
from itertools import product
from math import log10, pi, sqrt

import pytest
from pytest import approx

import shaftopt
from shaftopt.inputs.examples import example_files
from tests.study.studies import designs, notes, refusal, values

RPM = pi / 30
STEEL = {"youngs_modulus": "207 GPa", "shear_modulus": "80 GPa", "yield_strength": "400 MPa"}  # with no inertia
STEEL |= {"ultimate_strength": "600 MPa", "endurance_limit": "150 MPa"}
SECOND = [{"order": 2, "amplitude": "100 N*m"}]
RANGE = ["600 rpm", "1800 rpm"]
PEAK = 250 / sqrt(1 - 0.05**2)
MODULUS = pi * 0.04**3 / 16


def disks(**inertias):
    return [{"at": at, "inertia": f"{inertia} kg*m^2"} for at, inertia in inertias.items()]


def spring(start, end, stiffness):
    return {"from": start, "to": end, "stiffness": f"{stiffness} N*m/rad"}


def without_none(table):
    return {key: value for key, value in table.items() if value is not None}


def two_inertias(engine=None, **tables):
    """Its mode is at 200 rad/s, which the second order meets at 954.93 rpm."""
    load = without_none({"name": "engine", "at": "A", "orders": SECOND, "speed_range": RANGE} | (engine or {}))
    study = {"damping_ratio": 0.05, "coupling": spring("A", "B", 12000), "disk": disks(A=1.2, B=0.4), "load": load}
    return without_none(study | tables)


def on_a_shaft(engine=None, **tables):
    """The same, with a 40 mm shaft of that stiffness and a steady 300 N·m."""
    study = two_inertias({"torque": "300 N*m"} | (engine or {}), coupling=None, material=STEEL)
    study["shaft"] = {"length": f"{80e9 * pi * 0.04**4 / 32 / 12000} m", "diameter": "40 mm"}
    return study | {"load": [study["load"], {"at": "B", "torque": "-300 N*m"}]} | tables


def geared(*loads):
    return {
        "damping_ratio": 0.02,
        "coupling": [spring("A", "B", 12000), spring("C", "D", 30000)],
        "gear": {"between": ["B", "C"], "teeth": [20, 50]},
        "disk": disks(A=1.2, B=0.02, C=0.15, D=0.9),
        "load": list(loads),
    }


@pytest.mark.parametrize(("rpm", "torque"), [(600, 41.0868), (954.9297, 250.0), (1800, 9.7656)])
def test_two_inertias_at_one_speed(rpm, torque):
    found = values(two_inertias({"speed_range": None, "speed": f"{rpm} rpm"}))
    assert found["AB.vibratory_torque"] == approx(torque, rel=1e-5)
    assert found["torsional_frequency"] == approx(31.83099)


def test_the_true_peak_lies_just_below_the_crossing():
    found = values(two_inertias())
    assert (found["vibratory_torque"], found["resonant_speed"]) == approx((PEAK, 100))
    assert found["AB.worst_speed"] == approx(100 * sqrt(1 - 2 * 0.05**2), rel=1e-4)


def test_the_geared_train_at_its_first_mode():
    found = values(geared({"at": "A", "speed": f"{30 * 25.84398} rpm", "orders": SECOND}))
    assert (found["AB.vibratory_torque"], found["CD.vibratory_torque"]) == approx((295.489, 694.306), rel=1e-5)
    assert found["torsional_frequency"] == approx(25.84398)


@pytest.mark.parametrize(
    ("at", "order", "low", "rpm"),
    [("A", 2, 500, 775.32), ("A", 2, 900, 3015.16), ("D", 3, 500, 1292.20), ("D", 3, 1500, 5025.26)],
)
def test_crossings_are_in_the_speed_of_the_range(at, order, low, rpm):
    orders = [{"order": order, "amplitude": "1 N*m"}]
    found = values(geared({"at": "A", "speed_range": [f"{low} rpm", "6000 rpm"]}, {"at": at, "orders": orders}))
    assert found["resonant_speed"] / RPM == approx(rpm, rel=1e-5)


def test_a_loads_factors_refer_its_orders_to_the_shaft():
    engine = {"gear_ratio": 2, "service_factor": 1.5, "speed_range": ["1200 rpm", "3600 rpm"]}
    found = values(two_inertias(engine | {"orders": [{"order": 1, "amplitude": "100 N*m"}]}))
    assert (found["vibratory_torque"], found["resonant_speed"]) == approx((3 * PEAK, 200))


def test_the_orders_of_two_loads_add_in_magnitude():
    study = two_inertias()
    study["load"] = [study["load"], {"at": "B", "orders": SECOND}]
    assert values(study)["vibratory_torque"] == approx(PEAK + 3 * PEAK)


def test_a_curve_gives_the_range():
    curve = {"points": [["600 rpm", "250 N*m"], ["1200 rpm", "300 N*m"], ["1800 rpm", "280 N*m"]]}
    study = on_a_shaft({"speed_range": None, "torque": None, "curve": curve})
    assert values(study)["vibratory_torque"] == approx(PEAK)


def test_with_no_crossing_the_resonant_speed_is_infinite_and_the_margin_says_how_near():
    limits = {"resonant_speed": "5000 rpm", "resonance_margin": 0.1}
    clear = shaftopt.run(two_inertias({"speed_range": ["125 rad/s", "300 rad/s"]}, limits=limits))
    assert clear.status == "pass"
    assert clear.to_dict()["designs"][0]["values"]["resonance_margin"] == approx(0.2)
    assert shaftopt.run(two_inertias({"speed_range": ["50 rad/s", "95 rad/s"]}, limits=limits)).status == "fail"
    assert shaftopt.run(two_inertias(limits={"resonance_margin": 0})).status == "fail"


def test_it_counts_in_stress_fatigue_and_the_key():
    plain = values(on_a_shaft({"alternating_torque": "-40 N*m"}, fatigue="goodman"))
    assert plain["AB.alternating_torque"] == approx(PEAK + 40)
    assert plain["shear_stress"] == approx((300 + PEAK + 40) / MODULUS)
    assert plain["fatigue_factor"] == approx(MODULUS / sqrt(3) / ((PEAK + 40) / 150e6 + 300 / 600e6))
    keyed = {"notch": {"at": "B", "kind": "keyseat"}}
    stated = on_a_shaft({"orders": None, "alternating_torque": f"{PEAK} N*m"}, **keyed)
    del stated["damping_ratio"]
    assert values(on_a_shaft(**keyed))["B.key_length"] == approx(values(stated)["B.key_length"])


def test_a_key_between_two_shafts_takes_the_torque_of_its_own_hub():
    """The shafts on either side carry equal amplitudes in opposite senses, which a difference of sizes would cancel."""
    shaft = {"length": "1 m", "diameter": "40 mm"}
    study = {"material": STEEL, "shaft": [shaft, shaft], "fixed": ["A", "C"], "notch": {"at": "B", "kind": "keyseat"}}
    load = {"at": "B", "orders": SECOND, "speed_range": ["0 rpm", "3000 rpm"]}
    shaken = values(study | {"damping_ratio": 0.05, "disk": disks(B=1), "load": load})
    stated = values(study | {"load": {"at": "B", "alternating_torque": f"{4 * PEAK} N*m"}})
    assert shaken["B.key_length"] == approx(stated["B.key_length"])


def test_it_counts_in_the_force_of_a_mesh():
    """The pinion has no inertia, so the mesh passes on the shaft's torque."""
    study = on_a_shaft(bearings=["A", "B"], disk=disks(A=1.2, C=1.6))
    study["gear"] = {"between": ["B", "C"], "diameters": ["100 mm", "200 mm"], "direction": "0 deg"}
    study["gear"]["pressure_angle"] = "0 deg"
    study["load"][1] = {"at": "C", "torque": "600 N*m"}
    found = values(study)
    assert (found["gear.vibratory_torque"], found["B.bearing_force"]) == approx((2 * PEAK, (300 + PEAK) / 0.05))


def test_a_power_with_no_speed_is_taken_at_the_lowest():
    study = geared(
        {"at": "A", "power": "10 kW", "speed_range": RANGE, "orders": SECOND}, {"at": "D", "power": "-10 kW"}
    )
    assert abs(values(study)["CD.torque"]) == approx(2.5 * 10e3 / (600 * RPM))
    assert "lowest of the speed_range" in notes(study)


def test_the_top_of_the_range_is_a_running_speed():
    study = on_a_shaft(bearings=["A", "B"], material=STEEL | {"density": "7850 kg/m^3"})
    assert values(study)["AB.running_speed"] == approx(1800 * RPM)


def test_every_figure_may_be_swept():
    orders = [{"order": 2, "amplitude": {"choices": ["100 N*m", "200 N*m"], "sweep": True}}]
    found = designs(two_inertias({"orders": orders}, damping_ratio={"choices": [0.05, 0.1], "sweep": True}))
    peaks = [amplitude / 8 / z / sqrt(1 - z**2) for z, amplitude in product((0.05, 0.1), (100, 200))]
    assert [one["vibratory_torque"] for one in found] == approx(peaks)


def test_a_search_finds_the_light_shaft_below_a_resonance():
    """Sizes fail, pass, fail and pass again as the mode crosses the range."""
    sizes = range(16, 80)

    def passes(millimetres):
        d = millimetres / 1e3
        mode, z = sqrt(80e9 * pi * d**4 / 32 / 0.3), 0.01
        ratios = [w / mode for w in (180, 300)] + [sqrt(1 - 2 * z**2)] * (180 < mode < 300)
        swing = max(25 / sqrt((1 - r**2) ** 2 + (2 * z * r) ** 2) for r in ratios)
        return (300 + swing) / (pi * d**3 / 16) <= 80e6

    passing = [size for size in sizes if passes(size)]
    assert passing != list(range(passing[0], 80))
    study = on_a_shaft(
        {"speed_range": ["90 rad/s", "150 rad/s"]}, damping_ratio=0.01, limits={"shear_stress": "80 MPa"}
    )
    study["shaft"] = {"length": "1 m", "diameter": {"choices": [f"{size} mm" for size in sizes]}}
    assert values(study)["AB.diameter"] == approx(passing[0] / 1e3)
    study["shaft"]["diameter"] = {"min": "16 mm", "max": "80 mm"}
    assert passing[0] - 1 < 1e3 * values(study)["AB.diameter"] <= passing[0]
    assert "a continuous search may miss" in notes(study)


@pytest.mark.parametrize(("criterion", "torque"), [("goodman", 300), ("gerber", 0)])
def test_a_search_of_bent_steps_equals_a_sweep_of_every_design(criterion, torque):
    def stepped(**sweep):
        shaft = {"length": "200 mm", "diameter": {"min": "20 mm", "max": "60 mm", "step": "8 mm"} | sweep}
        study = on_a_shaft({"torque": f"{torque} N*m"}, shaft=[shaft] * 3, disk=disks(A=1.2, D=0.4))
        study["load"][1:] = [{"at": "D", "torque": f"-{torque} N*m"}, {"at": "B", "force_y": "3 kN"}]
        return study | {"bearings": ["A", "D"], "fatigue": criterion, "limits": {"slope": "0.002 rad"}}

    every = shaftopt.run(stepped(sweep=True)).to_dict()["designs"]
    least = min(design["values"]["volume"] for design in every if design["status"] == "pass")
    volumes = [values(stepped(), method=method)["volume"] for method in ("enumerate", "auto", "branch")]
    assert volumes == approx([least] * 3)


@pytest.mark.parametrize(
    ("study", "place", "words"),
    [
        (two_inertias(damping_ratio=None), "damping_ratio", "damping_ratio = 0.02"),
        (two_inertias(damping_ratio=4), "damping_ratio", "below 1"),
        (two_inertias({"orders": None}), "damping_ratio", "no effect"),
        (two_inertias({"speed_range": None}), "load.orders", "need a speed"),
        (two_inertias({"orders": []}), "load.orders", "give 1 to"),
        (two_inertias({"orders": [2]}), "load.orders[1]", "expected a table"),
        (two_inertias({"orders": [{"order": 2}]}), "load.orders[1].amplitude", "missing"),
        (two_inertias({"speed_range": RANGE[::-1]}), "load.speed_range", "Swap"),
        (two_inertias({"speed_range": "900 rpm"}), "load.speed_range", "lowest and the highest"),
        (two_inertias({"speed_range": [600, "900 rpm"]}), "load.speed_range[1]", "unit"),
        (two_inertias({"speed": "3000 rpm"}), "load.speed", "outside"),
        (two_inertias({"speed_range": ["0 rpm", "9 rpm"], "power": "1 kW"}, fixed=["B"]), "load.power", "at rest"),
        (two_inertias(disk=None), "load.orders", "inertias"),
        (on_a_shaft(material={"yield_strength": "300 MPa"}), "load[1].orders", "shear_modulus"),
        (
            geared({"at": "A", "speed_range": RANGE, "orders": SECOND}, {"speed_range": RANGE}),
            "load[2].speed_range",
            "disagrees",
        ),
    ],
)
def test_refusals(study, place, words):
    error = refusal(study)
    assert (error.place, words in error.problem) == (place, True)


@pytest.mark.parametrize(
    ("study", "words"),
    [
        (on_a_shaft(disk=disks(A=1.2)), "leaves at B, which has no inertia"),
        (two_inertias(fixed=["B"]), "its inertia has no effect"),
        (two_inertias(limits={"resonant_speed": {"max": "500 rpm"}}), "demands a resonance"),
        (two_inertias({"orders": None}, damping_ratio=None), "Give its orders"),
        (geared({"at": "A", "speed_range": RANGE, "orders": SECOND}), "Backlash"),
    ],
)
def test_warnings(study, words):
    assert words in notes(study)


def test_the_diagrams_are_drawn():
    figure = shaftopt.run(two_inertias()).plot()
    titles = [axes.get_title("left") for axes in figure.axes]
    assert {"Campbell diagram", "Largest 250.3 N·m at 952.5 rpm"} <= set(titles)


def example(name):
    return tomllib.loads(example_files(name, "")[f"{name}.toml"].decode())


def test_the_published_checks_of_abyc_p6():
    study = example("boat-shaft-abyc")
    assert values(study)["rule_diameter"] / 0.0254 == approx(1.74, abs=0.005)
    study["shaft"]["material"] |= {
        "youngs_modulus": "16000 ksi",
        "shear_modulus": "6000 ksi",
        "density": "0.304 lb/in^3",
    }
    study["shaft"]["diameter"], study["load"]["speed"] = "1 in", "2000 rpm"
    assert values(study)["rule_span"] / 0.3048 == approx(3.41, abs=0.005)


def test_the_published_check_of_iacs_m68():
    study = example("ship-shaft-iacs")
    study["shaft"]["diameter"] = "245.1 mm"
    found = values(study)
    assert (found["rule_diameter"], found["rule_stress"]) == approx((0.2451, 21.13e6), rel=3e-4)


def test_with_a_duty_each_cycle_of_the_order_counts_and_the_crossing_is_of_no_block():
    duty = [{"cycles": 1000}, {"cycles": 10, "scale": 2}]
    study = on_a_shaft(duty=duty, fatigue={"miner": "elementary"})
    exponent, per_torque = 3 / log10(0.9 * 600 / 150), sqrt(3) / MODULUS

    def damage(turns, scale):
        stress = scale * PEAK * per_torque / (1 - scale * 300 * per_torque / 600e6)
        return 2 * turns / 1e6 * (stress / 150e6) ** exponent

    assert values(study)["damage"] == approx(damage(1000, 1) + damage(10, 2), rel=1e-3)
    assert "That is in block" not in next(note for note in shaftopt.run(study).notes if "meets a torsional" in note)
