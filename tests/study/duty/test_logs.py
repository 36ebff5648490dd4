from math import hypot, sqrt

import numpy as np
import pandas
import pytest
import rainflow
from pytest import approx

import shaftopt
from shaftopt.mechanics.fatigue import counting
from tests.study.duty.lines import block, borne
from tests.study.rotating.shafts import ENDURANCE, MODULUS, TESTED, ULTIMATE, YIELD, beam, shafts
from tests.study.studies import notes, refusal, values

PER_TORQUE = sqrt(3) / (2 * MODULUS)  # von Mises stress
TORQUES = [2000, -600, 1200, 200, 2000]
CYCLES = [(1300, 700), (500, 700)]


def logged(torques=TORQUES, **fields):
    """Ten seconds of log, for one hour: 360 repeats."""
    frame = pandas.DataFrame({"time [s]": np.linspace(0, 10, len(torques)), "torque [N*m]": torques})
    return {
        key: one for key, one in {"name": "drive", "log": frame, "time": "1 h", **fields}.items() if one is not None
    }


def twisted(load, **tables):
    return {"material": TESTED, "shaft": shafts(0.5, 0.5), "load": load, **tables}


def by_hand(cycles=CYCLES, factor=1.0, steady=0.0):
    return sum(360 / borne(PER_TORQUE * factor * a, PER_TORQUE * (factor * m + steady)) for a, m in cycles)


def test_damage_static_limits_and_the_fatigue_factor():
    found = values(twisted(logged(service_factor=1.1)))
    assert found["damage"] == approx(by_hand(factor=1.1))
    assert found["life"] == approx(3600 / found["damage"])
    assert found["safety_factor"] == approx(YIELD / (2200 * PER_TORQUE))
    assert found["fatigue_factor"] == approx(1 / (1.1 * PER_TORQUE * (1300 / ENDURANCE + 700 / ULTIMATE)))


def test_a_negative_peak():
    found = values(twisted(logged([-one for one in TORQUES])))
    assert (found["drive.torque"], found["AB.torque"], found["damage"]) == approx((2000, -2000, by_hand()))


def test_a_steady_torque_beside_it_moves_the_mean_and_the_worst_end():
    found = values(twisted([logged(), {"at": "B", "torque": "-1900 N*m"}]))
    assert (found["AB.torque"], found["BC.torque"]) == approx((-2500, 2000))
    assert (found["AB.damage"], found["BC.damage"]) == approx((by_hand(steady=-1900), by_hand()))


@pytest.mark.parametrize("sign", [1, -1])
def test_take_offs_on_a_free_train_follow_the_log(sign):
    takers = [{"at": "B", "torque": f"{-500 * sign} N*m"}, {"at": "C", "torque": f"{-1500 * sign} N*m"}]
    found = values(twisted([logged([sign * one for one in TORQUES], at="A"), *takers]))
    assert (found["AB.damage"], found["BC.damage"]) == approx((by_hand(), by_hand(factor=0.75)))


def test_through_gears():
    parts = [one | {"from": a, "to": b} for one, (a, b) in zip(shafts(1, 1), ["AB", "CD"], strict=True)]
    found = values(twisted(logged(), shaft=parts, gear={"between": ["B", "C"], "teeth": [30, 40]}))
    assert (found["AB.damage"], found["CD.damage"]) == approx((by_hand(factor=0.75), by_hand()))


def test_within_the_blocks_of_a_duty():
    found = values(twisted(logged(time=None), duty=[{"time": "1 h"}, {"time": "3 h", "scale": -0.8}]))
    assert found["damage"] == approx(by_hand() + 3 * by_hand(factor=0.8))
    assert found["life"] == approx(4 * 3600 / found["damage"])


@pytest.mark.parametrize("weighs", [False, True])
def test_a_wheels_force_follows_the_log(weighs):
    wheel = logged(at="B", pitch_diameter="0.8 m", direction="0 deg", wheel="sprocket", speed="600 rpm")
    supports = [{"at": at, "bearing": "6208"} for at in "AC"]
    light = TESTED | {"density": "0.001 kg/m^3"}
    found = values(beam(load=wheel, bearings=None, support=supports, self_weight=weighs, material=light))
    per_torque, shares = 2.5 * 0.25 / MODULUS, dict.fromkeys(TORQUES, 0.25)
    turns = sum(36000 * q / borne(abs(t) * per_torque, t * PER_TORQUE) for t, q in shares.items())
    swings = sum(360 / borne(hypot(2000 * per_torque, a * PER_TORQUE), m * PER_TORQUE) for a, m in CYCLES)
    assert found["damage"] == approx(turns + swings, rel=1e-5)
    cubed = sum(q * (1.25 * abs(t)) ** 3 for t, q in shares.items())
    assert found["A.bearing_life"] == approx(1e5 * found["A.dynamic_rating"] ** 3 / cubed, rel=1e-5)


def test_cycles_that_outnumber_the_turns_meet_no_bending():
    found = values(beam(load=logged(at="B", force_y="4 kN", speed="6 rpm")))
    bending = 1000 / MODULUS
    turns = sum(90 / borne(bending, t * PER_TORQUE) for t in TORQUES[:4])
    largest = 360 / borne(hypot(bending, 1300 * PER_TORQUE), 700 * PER_TORQUE)
    assert found["damage"] == approx(turns + largest + by_hand(CYCLES[1:]))


@pytest.mark.parametrize("swept", [False, True])
def test_a_long_log_is_counted_once_and_taken_in_classes_only_for_several_designs(monkeypatch, swept):
    torques = np.random.default_rng(3).uniform(-500, 2000, 20_000).round(3)
    torques[[0, -1]] = 2000
    exact = sum(n * by_hand([(span / 2, mean)]) for span, mean, n, *_ in rainflow.extract_cycles(torques))
    counted, count = [], counting.rainflow_cycles
    monkeypatch.setattr(counting, "rainflow_cycles", lambda history: counted.append(1) or count(history))
    load = logged(torques, speed="1 rpm", service_factor={"choices": [1, 2], "sweep": True} if swept else 1)
    result = shaftopt.run(twisted(load, bearings=["A", "C"], fatigue="goodman"))
    excess = result.table["damage"][0] / exact - 1
    assert 0 < excess < 0.03 if swept else abs(excess) < 1e-9
    assert (len(counted), any("taken in classes" in note for note in result.notes)) == (1, swept)


def test_a_log_at_a_distance_between_two_fixed_ends():
    study = twisted(logged(at="250 mm"), shaft={"length": "1 m", "diameter": "40 mm"}, fixed=["A", "B"])
    assert shaftopt.run(study).table["damage"][0] == approx(by_hand(factor=0.75))


def test_the_lightest_size_and_its_report():
    result = shaftopt.run(
        twisted(logged(time="1000 h"), shaft={"length": "1 m", "diameter": "?"}, limits={"safety_factor": 1})
    )
    assert 1000 * by_hand(factor=(0.04 / result.table["AB.diameter"][0]) ** 3) == approx(0.3, rel=1e-4)
    assert "rainflow cycles, with its torques" in result.report()


def test_a_log_that_never_changes():
    assert "Warning: the torque of the log never changes" in notes(twisted(logged([5, 5])))


@pytest.mark.parametrize(
    ("study", "place"),
    [
        (twisted(logged(time=None)), "load.time"),
        (twisted(logged(), duty=block(1, 1)), "load.time"),
        (twisted(logged(time=None), duty={"cycles": 5}), "duty.speed"),
        (twisted([logged(), logged(name="other", at="B")]), "load[2].log"),
        (twisted({"torque": "1 N*m", "time": "1 h"}), "load.time"),
        (beam(load=logged(at="B", force_y="1 kN")), "load.speed"),
    ],
)
def test_refusals(study, place):
    assert refusal(study).place == place


def test_a_couplings_vibratory_rating_is_said_to_leave_out_the_log():
    coupling = {"from": "A", "to": "B", "stiffness": "9 kN*m/rad", "allowable_vibratory_torque": "10 N*m"}
    study = twisted(logged(), coupling=coupling, shaft={"from": "B", "to": "C", "length": "1 m", "diameter": "40 mm"})
    assert "Warning: the swings of the log are not checked" in notes(study)


def test_each_end_of_a_taper_has_its_own_damage():
    found = values(twisted(logged(), shaft={"length": "1 m", "diameter": "80 mm", "end_diameter": "40 mm"}))
    assert (found["A.damage"], found["B.damage"]) == approx((by_hand(factor=1 / 8), by_hand()), abs=0, rel=1e-6)
