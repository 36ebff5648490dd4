"""Disks that are given by their size."""

from math import pi

import pytest
from pytest import approx

from tests.study.rotating.shafts import DENSITY, beam, shafts
from tests.study.studies import designs, notes, refusal, values

SIZE = {"name": "wheel", "at": "B", "diameter": "400 mm", "thickness": "30 mm"}
MASS = DENSITY * pi * 0.2**2 * 0.03


def test_a_disk_is_its_outline_less_its_bore():
    found = values(beam(disk=SIZE | {"bore": "=AB.diameter"}))
    hole = DENSITY * pi * 0.02**2 * 0.03
    assert found["wheel.mass"] == approx(MASS - hole)
    assert found["wheel.inertia"] == approx((MASS * 0.2**2 - hole * 0.02**2) / 2)


def test_it_acts_as_its_mass_and_inertia_do():
    stated = {"name": "wheel", "at": "B", "mass": f"{MASS} kg", "inertia": f"{MASS * 0.02} kg*m^2"}
    wanted, found = (values(beam(disk=disk, self_weight=True)) for disk in (stated, SIZE))
    assert {name: found[name] for name in wanted} == approx(wanted, abs=1e-12)
    assert "with no bore, of the study's material" in notes(beam(disk=SIZE))


def test_it_may_have_its_own_material_and_be_swept():
    materials = {"choices": [{"density": "2700 kg/m^3"}, {"density": "1200 kg/m^3"}], "sweep": True}
    rows = designs(beam(disk=SIZE | {"material": materials}))
    assert [row["wheel.mass"] for row in rows] == approx([MASS * one / DENSITY for one in (2700, 1200)])


def test_the_lightest_flywheel_for_an_inertia():
    disk = SIZE | {"thickness": {"min": "5 mm", "max": "90 mm"}}
    study = beam(disk=disk, limits={"wheel.inertia": {"min": "1 kg*m^2"}}, goal={"minimise": "wheel.mass"})
    assert values(study)["wheel.mass"] == approx(1 / 0.02, rel=1e-5)


def test_a_search_whose_disk_follows_its_seat_agrees_with_enumeration():
    study = beam(
        shaft=shafts(0.2, 0.3, 0.3, 0.2, diameters=[{"min": "25 mm", "max": "60 mm", "step": "5 mm"}] * 4),
        bearings=["A", "E"],
        disk=SIZE | {"diameter": "150 mm", "thickness": "200 mm", "bore": "=2 * BC.diameter"},
        limits={"critical_speed": "3000 rpm"},
    )
    assert values(study)["mass"] == approx(values(study, method="enumerate")["mass"])


@pytest.mark.parametrize(
    ("disk", "place", "words"),
    [
        (SIZE | {"mass": "1 kg"}, "disk.diameter", "Keep one"),
        ({"at": "B", "diameter": "1 m"}, "disk.thickness", "missing"),
        (SIZE | {"bore": "400 mm"}, "disk.bore", "smaller"),
        (SIZE | {"material": {"shear_modulus": "80 GPa"}}, "disk.material", "density"),
    ],
)
def test_refusals(disk, place, words):
    error = refusal(beam(disk=disk))
    assert error.place == place
    assert words in error.problem
