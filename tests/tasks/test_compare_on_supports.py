"""Solid against hollow, for a shaft whose supports and loads stand at distances."""

from math import pi

import pytest
from pytest import approx

import shaftopt
from shaftopt.solving import design_of

STEEL = {"youngs_modulus": "200 GPa", "poisson_ratio": 0.3, "density": "7800 kg/m^3", "yield_strength": "400 MPa"}
SPAN = {
    "material": STEEL,
    "shaft": {"length": "1 m", "diameter": "?"},
    "support": [{"at": "100 mm"}, {"at": "900 mm"}],
    "load": {"at": "500 mm", "force_y": "5 kN"},
}


def test_places_do_not_multiply_the_shaft():
    """The moment is F L / 4 = 1000 N·m, and the guard allows 200 MPa."""
    table = shaftopt.compare(SPAN).table
    diameter = (32 * 1000 / (pi * 200e6)) ** (1 / 3)
    assert table["mass"][0] == approx(7800 * pi * diameter**2 / 4, rel=1e-4)
    assert table["mass_ratio"][1] == approx((1 - 0.9**2) / (1 - 0.9**4) ** (2 / 3), rel=1e-3)
    assert list(table["strength_ratio"]) == approx([1] * 6, rel=1e-3)


def test_each_row_is_drawn_in_the_order_of_its_own_places():
    """Past the step, the load is on the thicker shaft, which only the thinnest tubes need."""
    shafts = [{"length": "400 mm", "diameter": "=d"}, {"length": "600 mm", "diameter": "=1.25 * d"}]
    load = {"name": "gear", "at": {"choices": ["350 mm", "650 mm"]}, "force_y": "2 kN"}
    study = SPAN | {"variables": {"d": "36 mm"}, "shaft": shafts, "load": load, "goal": {"minimise": "gear.at"}}
    result = shaftopt.compare(study)
    places = [round(at, 6) for at in result.table["gear.at"]]
    assert set(places) == {0.35, 0.65}
    for row, at in enumerate(places):
        stations = design_of(result._answer, row).study.lines[0].stations
        assert (stations.index("gear") < stations.index("B")) == (at < 0.4)


@pytest.mark.slow
def test_a_comparison_that_stops_short_has_a_bound_on_both_forms():
    sizes = {"diameter": {"min": "10 mm", "max": "60 mm", "step": "1 mm"}, "bore": {"choices": ["10 mm", "30 mm"]}}
    study = {"material": "42CrMo4", "shaft": [{"length": "100 mm", **sizes}] * 4, "bearings": ["A", "E"]}
    study |= {"load": {"at": "C", "force_y": "3 kN"}, "limits": {"slope": "0.001 rad"}}
    stopped, whole = shaftopt.compare(study, time_limit=1e-6), shaftopt.compare(study)
    assert (stopped.proof, whole.proof, whole.bound) == ("heuristic", "exact", None)
    assert 0 < stopped.bound <= whole.table["mass"].min()
