"""The blank's diameter ties every step of a shaft together, and a search must still find what enumeration does."""

import pytest

import shaftopt
from tests.study.rotating.test_din743 import steel

SIZES = {"choices": [f"{size} mm" for size in (17, 25, 30, 30.5, 35, 42, 50, 64)]}
STRONG = steel(1900, 1500)  # where a spline's β grows faster than the strength
SPLINE = {"at": "C", "kind": "spline", "teeth": 11, "module": "2.5 mm", "length": "40 mm", "share": 1}


def stepped(**changes):
    return {
        "material": steel(),
        "fatigue": "din743",
        "bearings": ["A", "E"],
        "shaft": [{"length": f"{length} mm", "diameter": SIZES} for length in (30, 70, 90, 40)],
        "load": [{"at": "C", "force_y": "9 kN", "torque": "150 N*m"}, {"at": "D", "force_z": "4 kN"}],
        "notch": {"at": "C", "kind": "keyseat"},
    } | changes


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"material": "42CrMo4-QT"},
        {"material": "16MnCr5-CH", "limits": {"fatigue_factor": 3}},
        {"material": "1045-CD", "fatigue": {"criterion": "din743", "overload_case": 1}},
        {"material": {"choices": ["6061", "C45E-N", steel(700, 500, "structural")]}},
        {"material": steel(reference_diameter={"choices": ["16 mm", "40 mm"], "sweep": True})},
        {"material": STRONG, "notch": SPLINE, "load": {"at": "C", "force_y": "6 kN", "torque": "150 N*m"}},
        {"blank_diameter": {"choices": ["35 mm", "50 mm", "70 mm"]}},
        {"heat_treated": "after turning"},
        {"bearings": ["A", "D", "E"], "limits": {"slope": "0.002 rad"}},
        {"self_weight": True, "limits": {"diameter": "50 mm"}},
        {"limits": {"fatigue_factor": {"min": 2, "max": 2.6}}},
        {"goal": {"minimise": "mass", "maximise": "fatigue_factor"}},
    ],
)
def test_branch_and_bound_agrees_with_enumeration(changes):
    found, brute = (shaftopt.run(stepped(**changes), method=one).to_dict() for one in ("branch", "enumerate"))
    assert (found["status"], found["proof"]) == (brute["status"], "exact") == ("solved", "exact")
    masses = [[design["values"]["mass"] for design in answer["designs"]] for answer in (found, brute)]
    assert masses[0] == pytest.approx(masses[1], rel=1e-9)
