"""Bad input, and fields that would have no effect."""

import subprocess
import sys

import pytest

from tests.study.rotating.shafts import STEEL, beam, shafts
from tests.study.studies import bar, refusal

TORQUE = {"at": "B", "torque": "100 N*m"}
WHEEL = TORQUE | {"pitch_diameter": "0.1 m", "direction": "0 deg"}
TUBE = {"length": "0.5 m", "diameter": "40 mm", "wall": "3 mm"}
SHAKEN = [{"at": "A", "alternating_torque": "5 N*m"}, {"at": "C", "alternating_torque": "5 N*m"}]


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"bearings": None}, "load.force_y", "needs bearings"),
        ({"bearings": ["A"]}, "bearings", "only one bearing"),
        ({"bearings": []}, "bearings", "empty"),
        ({"bearings": ["A", "Z"]}, "bearings", "joins nothing"),
        ({"bearings": ["A", "B", "C"], "material": {"yield_strength": "1 GPa"}}, "shaft[1]", "youngs_modulus"),
        ({"self_weight": True, "material": {"yield_strength": "1 GPa"}}, "shaft[1]", "density"),
        ({"bearings": None, "load": TORQUE, "self_weight": True}, "self_weight", "no effect"),
        ({"shaft": [*shafts(1, 1), {**shafts(1)[0], "from": "B", "to": "D"}]}, "shaft[3]", "both start at B"),
        ({"shaft": [{**shafts(1)[0], "name": "C"}, *shafts(1)]}, "shaft[1]", "name of a station"),
        ({"thrust_bearing": "A"}, "thrust_bearing", "axial_force"),
        ({"thrust_bearing": "B"}, "thrust_bearing", "not one of the bearings"),
        ({"load": {"force_y": 100}}, "load.force_y", "no unit"),
        ({"load": {"force_y": "1 N", "gear_ratio": 2}}, "load.gear_ratio", "neither"),
        ({"load": {"force_y": "1 N", "bending_moment": "1 N*m"}}, "load.bending_moment", "forces too"),
        ({"load": {"on": "AB", "per_length": "1 N*m/m", "force_y": "1 N"}}, "load.force_y", "distributed"),
        ({"load": {"speed": "100 rpm"}, "bearings": None}, "load", "only a speed"),
        ({"load": {"speed": "100 rpm", "service_factor": 2}}, "load.service_factor", "neither"),
        ({"load": SHAKEN}, "load[1].alternating_torque", "do not balance"),
        ({"load": SHAKEN[0]}, "load.alternating_torque", "nothing reacts"),
        ({"load": TORQUE | {"pitch_diameter": "0.1 m"}}, "load.pitch_diameter", "direction"),
        ({"load": TORQUE | {"direction": "0 deg"}}, "load.pitch_diameter", "missing"),
        ({"load": WHEEL, "bearings": None}, "load.direction", "needs bearings"),
        ({"load": WHEEL | {"wheel": "pulley"}}, "load.tension_ratio", "needs its tension_ratio"),
        ({"load": WHEEL | {"tension_ratio": 1}}, "load.tension_ratio", "above 1"),
        ({"load": WHEEL | {"wheel": "sprocket", "tension_ratio": 2}}, "load.tension_ratio", "not a sprocket"),
        ({"disk": {"at": "B"}}, "disk", "mass"),
        ({"disk": {"at": "B", "mass": "1 kg"}, "bearings": None, "load": TORQUE}, "disk.mass", "bearings"),
        ({"fatigue": "godman"}, "fatigue", "goodman"),
        ({"fatigue": {"finish": "ground"}}, "fatigue.finish", "fully corrected"),
        ({"fatigue": {"reliability": 99}, "material": STEEL}, "fatigue.reliability", "50 %"),
        ({"fatigue": {"temperature": 80}, "material": STEEL}, "fatigue.temperature", "unit"),
        ({"fatigue": {"temperature": "700 degC"}, "material": STEEL}, "fatigue.temperature", "creep"),
        ({"fatigue": "goodman", "material": {"endurance_limit": "1 GPa"}}, "material", "ultimate_strength"),
        ({"fatigue": "goodman", "material": None}, "shaft[1]", "no material"),
        ({"fatigue": "none", "notch": {"at": "B", "kind": "shoulder"}}, "notch", "no effect"),
        ({"notch": {"at": "B"}}, "notch", "kind"),
        ({"notch": {"at": "A", "kind": "shoulder"}}, "notch.at", "does not join two"),
        ({"notch": {"at": "B", "kind": "keyseat", "depth": "1 mm"}}, "notch.depth", "groove"),
        ({"notch": {"at": "B", "kind": "keyseat", "on": "CD"}}, "notch.on", "meets B"),
        ({"notch": {"at": "B", "kind": "keyseat"}, "shaft": [TUBE, TUBE]}, "notch", "cuts through"),
        ({"notch": {"at": "B", "kind": "groove", "depth": "20 mm"}}, "notch.depth", "cuts through"),
        ({"notch": {"at": "B", "torsion_factor": 2}}, "notch.bending_factor", "missing"),
        ({"notch": {"at": "B", "bending_factor": 0.5}}, "notch.bending_factor", "1 or more"),
        ({"notch": {"at": "B", "bending_factor": 2, "radius": "1 mm"}}, "notch.radius", "no effect"),
        ({"limits": {"critical_speed_ratio": 1.3}}, "limits.critical_speed_ratio", "running speed"),
        ({"limits": {"slope": "1 deg"}, "material": {"yield_strength": "1 GPa"}}, "limits.slope", "youngs_modulus"),
    ],
)
def test_refused(changes, place, words):
    error = refusal(beam(**changes))
    assert error.place == place
    assert words in error.problem


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("lateral_deflection", "bearings"),
        ("B.slope", "bearings"),
        ("critical_speed", "bearings"),
        ("AB.fatigue_factor", "goodman"),
        ("torsional_frequency", "disk"),
        ("B.key_length", "keyseat"),
    ],
)
def test_a_limit_says_what_its_result_needs(name, words):
    assert words in refusal(bar({"material": {"shear_modulus": "80 GPa"}}, limits={name: {"min": 1}})).problem


def test_torsion_alone_loads_nothing_of_this():
    script = (
        "import sys, shaftopt; shaftopt.size(torque='300 N*m', material='1045');"
        "print([name for name in sys.modules if 'study.rotating' in name])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"
