"""Places by distance, against the same shaft split by hand, and against trying every place."""

import math
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shaftopt
from shaftopt.solving import solve
from tests.study.studies import designs, notes, refusal, values

STEEL = {
    "youngs_modulus": "207 GPa",
    "shear_modulus": "80 GPa",
    "density": "7850 kg/m3",
    "yield_strength": "400 MPa",
    "ultimate_strength": "600 MPa",
}
WHOLE = ("mass", "twist", "shear_stress", "von_mises_stress", "safety_factor", "bending_moment", "lateral_deflection")
WHOLE += ("slope", "bearing_force", "critical_speed", "torsional_frequency", "fatigue_factor", "first_cycle_factor")
AT_PLACES = ("rotation", "bending_moment", "slope", "lateral_deflection", "fatigue_factor")


def mm(number):
    return f"{number} mm"


def two_steps(load="200 mm", right="550 mm", thin="35 mm", **tables):
    return {
        "material": STEEL,
        "shaft": [{"length": "300 mm", "diameter": "40 mm"}, {"length": "300 mm", "diameter": thin}],
        "support": [{"name": "left", "at": "50 mm"}, {"name": "right", "at": right}],
        "load": {"name": "wheel", "at": load, "torque": "100 N*m", "force_y": "3000 N"},
        **tables,
    }


def random_pair(random):
    """A shaft with places by distance, and the same with a station at each."""
    ends = [0, *np.cumsum(random.integers(2, 7, random.integers(1, 4)) * 50).tolist()]
    sizes = [(int(d), int(d + random.choice([0, 0, 6]))) for d in random.integers(30, 50, len(ends) - 1)]
    bore = {"bore": "12 mm"} if random.random() < 0.3 else {}
    spots = np.arange(0, ends[-1] + 1, 25)
    supports = random.choice(spots, random.integers(2, 4), replace=False).tolist()
    loads, (disk, notch) = random.choice(spots[1:], 2).tolist(), random.choice(spots[1:], 2).tolist()
    forces = [{key: f"{random.integers(-3000, 3000)} N" for key in ("force_y", "force_z")} for _ in loads]
    torques = [{"torque": f"{random.integers(-300, 300)} N*m"} for _ in loads]
    ramp, weighed = random.random() < 0.4, bool(random.random() < 0.4)
    fixed = ["A"] if random.random() < 0.7 else ["A", "end"]

    def study(cuts, at):
        shafts, spread = [], []
        for start, end in pairwise(cuts):
            step = np.searchsorted(ends, start, "right") - 1
            near, far = (float(np.interp(x, ends[step : step + 2], sizes[step])) for x in (start, end))
            taper = {"end_diameter": mm(far)} if far != near else {}
            names = {"name": f"s{start}", "to": station(end)}
            shafts.append({"length": mm(end - start), "diameter": mm(near), **names, **taper, **bore})
            if ramp and not step:
                rates = [f"{np.interp(x, ends[:2], (400, -900))} N*m/m" for x in (start, end)]
                spread.append({"on": f"s{start}", "per_length": rates[0], "per_length_end": rates[1]})
        placed = [{"name": f"load{i}", "at": at(x), **forces[i], **torques[i]} for i, x in enumerate(loads)]
        return {
            "material": STEEL,
            "fixed": fixed,
            "self_weight": weighed,
            "shaft": shafts,
            "support": [{"name": f"support{i}", "at": at(x)} for i, x in enumerate(supports)],
            "load": placed + [one | {"name": f"ramp{i}"} for i, one in enumerate(spread)],
            "disk": {"at": at(disk), "mass": "9 kg", "inertia": "0.1 kg*m^2"},
            "notch": {"at": at(notch), "kind": "keyseat"},
        }

    def station(x):
        return "A" if not x else "end" if x == ends[-1] else f"x{x}"

    cuts = sorted({*ends, *supports, *loads, disk, notch})
    named = {f"support{i}": x for i, x in enumerate(supports)} | {f"load{i}": x for i, x in enumerate(loads)}
    pieces = {f"s{a}": [f"s{x}" for x in cuts if a <= x < b] for a, b in pairwise(ends)}
    return study(ends, mm), study(cuts, station), {name: station(x) for name, x in named.items()}, pieces


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 2**31))
def test_a_place_by_distance_equals_the_step_split_by_hand(seed):
    by_distance, by_hand, stations, pieces = random_pair(np.random.default_rng(seed))
    found, expected = values(by_distance), values(by_hand)
    pairs = [(word, word) for word in WHOLE]
    pairs += [(f"{name}.{word}", f"{station}.{word}") for name, station in stations.items() for word in AT_PLACES]
    for name, by_hand_name in pairs:
        wanted = expected[by_hand_name]  # None where a factor is infinite
        assert found[name] == (None if wanted is None else pytest.approx(wanted, rel=1e-7, abs=1e-12)), name
    for shaft, own in pieces.items():
        for word, worst in (("mass", sum), ("von_mises_stress", max), ("lateral_deflection", max)):
            assert found[f"{shaft}.{word}"] == pytest.approx(worst(expected[f"{one}.{word}"] for one in own))
        torque = max((expected[f"{one}.torque"] for one in own), key=abs)
        assert found[f"{shaft}.torque"] == pytest.approx(torque, abs=1e-9)


def test_a_shaft_twists_by_the_widest_rotation_within_it():
    loads = [{"at": "400 mm", "torque": "500 N*m"}, {"torque": "-300 N*m"}]
    found = values({"shaft": {"length": "1 m", "diameter": "30 mm", "material": STEEL}, "load": loads})
    rigidity = 80e9 * math.pi * 0.03**4 / 32
    assert found["AB.twist"] == pytest.approx(-300 * 0.6 / rigidity)
    assert found["AB.torque"] == pytest.approx(-300)
    assert found["load1.rotation"] == pytest.approx(200 * 0.4 / rigidity)


def test_a_swept_load_passes_steps_and_supports():
    rows = designs(two_steps(load={"min": "25 mm", "max": "600 mm", "step": "25 mm", "sweep": True}))
    assert len(rows) == 24
    for row in rows:
        x = row["wheel.at"]
        moment = 3000 * max((x - 0.05) * (0.55 - x) / 0.5, 0.05 - x, x - 0.55)
        assert row["bending_moment"] == pytest.approx(moment, abs=1e-9)
        assert row["right.bearing_force"] == pytest.approx(3000 * abs(x - 0.05) / 0.5, abs=1e-9)
        assert row["BC.torque"] == pytest.approx(100 * (x > 0.3001))


def test_rows_that_cannot_exist_say_why():
    sweep = {"choices": ["50 mm", "60 mm", "400 mm", "700 mm"], "sweep": True}
    rows = shaftopt.run(two_steps(right=sweep)).to_dict()["designs"]
    assert [row["status"] for row in rows] == ["fail", "fail", "pass", "fail"]
    assert all("less than a diameter apart" in row["reason"] for row in rows[:2])
    assert "right is off the end" in rows[3]["reason"]


@pytest.mark.parametrize("goal", [{"minimise": "mass"}, {"minimise": ["mass", "lateral_deflection"]}])
def test_an_open_support_equals_trying_every_place(goal):
    places, sizes, limits = range(200, 601, 100), range(20, 36, 5), {"slope": "0.002 rad", "safety_factor": 4}
    tables = {"limits": limits, "disk": {"at": "C", "mass": "40 kg"}, "self_weight": True}
    tried = [shaftopt.run(two_steps("400 mm", mm(x), mm(d), **tables)) for x, d in product(places, sizes)]
    fitting = [one.to_dict()["designs"][0]["values"] for one in tried if one.status == "pass"]
    points = sorted((round(one["mass"], 9), one["lateral_deflection"]) for one in fitting)
    front = [point for i, point in enumerate(points) if all(point[1] < other[1] for other in points[:i])]

    choices = [{"choices": list(map(mm, one))} for one in (places, sizes)]
    result = shaftopt.run(two_steps("400 mm", *choices, goal=goal, **tables))
    found = [(one["values"]["mass"], one["values"]["lateral_deflection"]) for one in result.to_dict()["designs"]]
    assert result.proof == "exact"
    if isinstance(goal["minimise"], list):
        assert np.array(found) == pytest.approx(np.array(front))
    else:
        assert found[0][0] == pytest.approx(front[0][0])


def test_the_best_supports_for_a_bar_under_its_own_weight():
    """The moments over the supports and at the middle are equal with overhangs of (√2 − 1) / 2."""
    study = {
        "material": STEEL,
        "self_weight": True,
        "variables": {"overhang": {"min": "0 m", "max": "0.9 m"}},
        "shaft": [{"length": "0.3 m", "diameter": "30 mm"}, {"length": "1.7 m", "diameter": "30 mm"}],
        "support": [{"at": "=overhang"}, {"at": "=-overhang", "from": "C"}],
        "goal": {"minimise": "bending_moment"},
    }
    assert values(study)["overhang"] == pytest.approx(math.sqrt(2) - 1, rel=1e-4)


def test_a_distance_that_is_a_question_mark():
    loads = [{"at": "250 mm", "force_y": "3000 N"}, {"force_y": "1000 N"}]
    found = values(two_steps(right="?", goal={"minimise": "bending_moment"}) | {"load": loads})
    x = np.linspace(0.1, 0.6, 500_001)
    left = (3000 * (x - 0.25) - 1000 * (0.6 - x)) / (x - 0.05)
    worst = np.where(x > 0.25, np.maximum(np.abs(left) * 0.2, 1000 * (0.6 - x)), np.inf)
    assert found["right.at"] == pytest.approx(x[worst.argmin()], rel=1e-4)


def test_an_open_length_carries_a_step_past_a_place():
    study = two_steps(load="280 mm", right="C", thin="25 mm", limits={"safety_factor": 3})
    study["shaft"][0]["length"] = {"min": "100 mm", "max": "500 mm", "step": "20 mm"}
    study["shaft"][1]["length"] = "=total - AB.length"
    study["variables"] = {"total": "600 mm"}
    reaction = 3000 * 0.23 / 0.55  # past the load, the thin step carries only its moment
    shortest = 0.6 - 400e6 / 3 * math.pi * 0.025**3 / 32 / reaction
    assert values(study)["AB.length"] == pytest.approx(math.ceil(shortest / 0.02) * 0.02)


def test_others_stand_at_a_place_by_its_name():
    study = two_steps(notch={"at": "wheel", "kind": "keyseat"}, disk={"at": "wheel", "mass": "5 kg"}, fixed=["left"])
    found = values(study | {"limits": {"wheel": {"slope": "0.01 rad"}}})
    assert found["wheel.key_width"] == pytest.approx(0.012)
    assert found["left.reaction"] == pytest.approx(-100)


def test_gears_mesh_at_places_on_two_lines():
    study = {
        "material": STEEL,
        "shaft": [{"length": "200 mm", "diameter": "30 mm"}, {"from": "C", "length": "300 mm", "diameter": "40 mm"}],
        "bearings": ["A", "B", "C", "D"],
        "disk": [
            {"name": "pinion", "at": "50 mm", "from": "A", "mass": "1 kg"},
            {"name": "wheel", "at": "-200 mm", "from": "D", "mass": "4 kg"},
        ],
        "gear": {"between": ["pinion", "wheel"], "diameters": ["50 mm", "150 mm"], "direction": "0 deg"},
        "load": {"torque": "300 N*m"},
    }
    assert values(study)["C.bearing_force"] == pytest.approx(4000 / math.cos(math.radians(20)) * 2 / 3)
    del study["disk"][0]["from"]
    assert 'as from = "' in refusal(study).problem


def test_a_limit_on_a_shaft_replaces_its_guard():
    study = two_steps(fatigue="goodman", limits={"AB.fatigue_factor": 1.1})
    assert "Guard for BC: fatigue_factor" in notes(study)


def test_a_station_may_still_be_called_by_a_number():
    shafts = [
        {"from": 1, "to": 2, "length": "1 m", "diameter": "30 mm"},
        {"to": 3, "length": "1 m", "diameter": "30 mm"},
    ]
    found = values({"material": STEEL, "shaft": shafts, "load": {"at": "2", "torque": "10 N*m"}})
    assert (found["12.torque"], found["23.torque"]) == (10, 0)


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"right": "650 mm"}, "support[2].at", "right is 650 mm from A, past the end of the shaft line A–C"),
        ({"load": "-1 in"}, "load.at", "before the start"),
        ({"right": {"min": "0.7 m", "max": "0.9 m"}}, "support[2].at", "past the end"),
        ({"load": 200}, "load.at", "unit"),
        ({"load": "200 N"}, "load.at", "length"),
        ({"load": "=wheel.torque"}, "load.at", "may follow only"),
        ({"disk": {"name": "B", "at": "10 mm", "mass": "1 kg"}}, "disk.name", "a name of its own"),
        ({"disk": {"name": "wheel", "at": "10 mm", "mass": "1 kg"}}, "disk.at", 'write at = "wheel"'),
        ({"disk": {"at": "B", "from": "A", "mass": "1 kg"}}, "disk.from", "where a distance starts"),
        ({"disk": {"at": "1 mm", "from": "Z", "mass": "1 kg"}}, "disk.from", "no shaft starts or ends"),
        ({"disk": [{"at": "?", "mass": "1 kg"}] * 4}, "disk[4].at", "orders along the shaft"),
    ],
)
def test_refusals(changes, place, words):
    error = refusal(two_steps(**changes))
    assert error.place == place
    assert words in error.problem


def test_the_short_form_of_bearings_takes_distances():
    study = two_steps()
    del study["support"]
    found = values(study | {"bearings": ["50 mm", "550 mm"]})
    assert (found["bearing1.bearing_force"], found["bearing2.bearing_force"]) == pytest.approx((2100, 900))
    assert values(study | {"bearings": ["A", "500 mm"]})["bearing2.bearing_force"] == pytest.approx(1200)
    assert "is a distance" in refusal(two_steps(fixed=["50 mm"])).problem


def test_ctrl_c_between_two_orders_keeps_the_best_so_far(monkeypatch):
    search, calls = solve._search, []

    def interrupted(study, options):
        calls.append(study)
        if len(calls) == 2:
            raise KeyboardInterrupt
        return search(study, options)

    monkeypatch.setattr(solve, "_search", interrupted)
    right = {"min": "250 mm", "max": "550 mm", "step": "50 mm"}
    result = shaftopt.run(two_steps(right=right, goal={"minimise": "bending_moment"}))
    assert result.proof == "heuristic"
    assert "1 of the 3 orders" in result.method


def test_a_moment_that_peaks_within_a_span_beats_one_nearly_as_large_at_its_end():
    study = {
        "material": STEEL,
        "shaft": {"length": "1000 mm", "diameter": "40 mm"},
        "bearings": ["A", "707.15 mm"],
        "load": {"force_y_per_length": "2 kN/m"},
    }
    reaction = 2000 * (1 - 0.5 / 0.70715)
    assert values(study)["bending_moment"] == pytest.approx(reaction**2 / 4000, rel=1e-7)


@pytest.mark.parametrize("entry", ["900 mm", "5 kg", "0 mm"])
def test_an_error_in_the_short_form_of_bearings_names_its_entry(entry):
    study = {"material": "C45", "shaft": {"length": "500 mm", "diameter": "40 mm"}, "bearings": ["A", entry]}
    assert refusal({**study, "load": {"at": "200 mm", "force_y": "1 kN"}}).place == "bearings[2]"
