"""Bending of sections that are not round, and of tapers."""

from functools import cache
from math import hypot, pi

import numpy as np
import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre import Material, library

import shaftopt
from tests.study.rotating.shafts import DENSITY, TESTED, YIELD, E, G, beam, shafts
from tests.study.studies import notes, refusal, values

STEEL = Material("steel", 1, E / (2 * G) - 1, 1, 1, "grey")
BOXES = "width (mm),height (mm),wall (mm),corner radius (mm)\n100,50,5,10\n"
CELL = {
    "shape": "thin_walled",
    "enclosed_area": "1444 mm^2",
    "walls": [{"length": "152 mm", "thickness": "2 mm"}],
    "second_moment": "73000 mm^4",
    "section_modulus": "2600 mm^3",
}
SECTIONS = {
    "hexagon": {"shape": "hexagon", "across_flats": "30 mm"},
    "rectangle": {"shape": "rectangle", "width": "20 mm", "height": "50 mm"},
    "ellipse": {"shape": "ellipse", "width": "50 mm", "height": "30 mm"},
    "box": {"shape": "box", "width": "40 mm", "height": "60 mm", "wall": "3 mm"},
    "rounded": {"section": {"catalog": "boxes.csv"}},
}
OUTLINES = {  # with the short side along y
    "hexagon": lambda: library.circular_section(60 / 3**0.5, 6, STEEL),
    "rectangle": lambda: library.rectangular_section(20, 50, STEEL),
    "ellipse": lambda: library.elliptical_section(50, 30, 200, STEEL),
    "box": lambda: library.rectangular_hollow_section(40, 60, 3, 0, 1, material=STEEL),
    "rounded": lambda: library.rectangular_hollow_section(50, 100, 5, 10, 24, material=STEEL),
}


@pytest.fixture(autouse=True)
def catalog(tmp_path, monkeypatch):
    (tmp_path / "boxes.csv").write_text(BOXES)
    monkeypatch.chdir(tmp_path)


@cache
def meshed(name):
    geometry = OUTLINES[name]().align_center()
    section = Section(geometry.create_mesh(geometry.calculate_area() / 100))
    section.calculate_geometric_properties()
    return section


def figures(name):
    """By finite elements: the area, the least second moment, and the modulus at the worst of many orientations."""
    section = meshed(name)
    (about_x, about_y, _), (x, y) = section.get_eic(), np.transpose(section.geometry.points)
    angles = np.linspace(0, pi, 721)[:, None]
    stress = np.abs(np.cos(angles) * y / about_x + np.sin(angles) * x / about_y).max()
    return section.get_area() * 1e-6, min(about_x, about_y) * 1e-12, 1e-9 / stress


def bar(section, length=0.5, **changes):
    return beam(shaft=[{"length": f"{length} m"} | section] * 2, **changes)


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_bends_as_its_figures_say(name):
    area, second_moment, modulus = figures(name)
    load = {"at": "B", "force_y": "600 N", "force_z": "800 N", "axial_force": "-2 kN", "torque": "50 N*m"}
    found = values(bar(SECTIONS[name], load=load))
    close = {"rel": 5e-4}
    assert [found["AB.second_moment"], found["AB.section_modulus"]] == approx([second_moment, modulus], **close)
    assert found["B.lateral_deflection"] == approx(1000 / (48 * E * second_moment), **close)
    assert found["critical_speed"] == approx(pi**2 * (E * second_moment / (DENSITY * area)) ** 0.5, **close)
    normal, shear = 250 / modulus + 2000 / area, 50 / found["AB.torsion_modulus"]
    assert found["safety_factor"] == approx(YIELD / hypot(normal, 3**0.5 * shear), **close)
    euler = pi**2 * E * second_moment / area
    stress = euler if euler < YIELD / 2 else YIELD - YIELD**2 / (4 * euler)
    assert found["column_factor"] == approx(stress * area / 2000, **close)


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_under_its_own_weight(name):
    area, second_moment, modulus = figures(name)
    load = {"at": "B", "torque": "3 N*m", "alternating_torque": "1 N*m", "axial_force": "100 N"}
    found = values(beam(shaft={"length": "2 m"} | SECTIONS[name], bearings=["A", "B"], self_weight=True, load=load))
    weight = DENSITY * area * 9.80665
    assert found["lateral_deflection"] == approx(5 * weight * 16 / (384 * E * second_moment), rel=5e-4)
    normal, shear = weight / 2 / modulus + 100 / area, 4 / found["AB.torsion_modulus"]
    assert found["von_mises_stress"] == approx(hypot(normal, 3**0.5 * shear), rel=5e-4)


@pytest.mark.parametrize(
    ("name", "gap"), [("hexagon", 0.01), ("rectangle", 0.12), ("ellipse", 0.07), ("box", 0.02), ("rounded", 0.03)]
)
def test_shear_deformation_against_finite_elements(name, gap):
    """The elements give a shear area by strain energy, which differs from Cowper's on a wide solid section."""
    section = meshed(name)
    section.calculate_warping_properties()
    rigid, found = (values(bar(SECTIONS[name], 0.1, shear_deformation=flag)) for flag in (False, True))
    area = found["AB.shear_area"]
    assert found["B.lateral_deflection"] - rigid["B.lateral_deflection"] == approx(1000 * 0.2 / (4 * G * area))
    assert area == approx(min(section.get_eas()) * 1e-6, rel=gap)


@pytest.mark.parametrize("name", SECTIONS)
def test_the_caution_for_a_bare_shaft_takes_the_same_figures(name):
    area, second_moment, _ = figures(name)
    for count in (1, 2):
        shaft = [{"length": f"{3 / count} m"} | SECTIONS[name]] * count
        study = {"material": TESTED, "shaft": shaft, "load": {"torque": "1 N*m", "speed": "9000 rpm"}}
        found = values(study | {"cautions": "enforce"})["critical_speed"]
        assert found == approx(pi**2 / 9 * (E * second_moment / (DENSITY * area)) ** 0.5, rel=5e-4)


def test_a_thin_walled_section_states_its_figures():
    found = values(bar(CELL | {"shear_area": "130 mm^2"}, shear_deformation=True))
    assert found["B.lateral_deflection"] == approx(1000 / (48 * E * 7.3e-8) + 1000 / (4 * G * 130e-6))
    assert found["von_mises_stress"] == approx(250 / 2.6e-6)
    assert "Check its unit" not in notes(bar(CELL))
    assert "Check its unit" in notes(bar(CELL | {"second_moment": "73000 cm^4"}))
    walls = [{"length": "152 mm", "thickness": {"choices": ["2 mm", "3 mm"]}}]
    assert "does not follow" in notes(bar(CELL | {"walls": walls}))


@pytest.mark.parametrize(
    ("study", "place", "words"),
    [
        (bar({key: CELL[key] for key in list(CELL)[:3]}), "shaft[1].second_moment", "section_modulus"),
        (bar(CELL, shear_deformation=True), "shaft[1].shear_area", "shear_deformation"),
        (bar(CELL | {"shear_area": "1 cm^2"}), "shaft[1].shear_area", "no effect"),
        (bar(CELL, bearings=None, load={"torque": "1 N*m"}), "shaft[1].second_moment", "no effect"),
        (bar(SECTIONS["box"] | {"second_moment": "1 cm^4"}), "shaft[1].second_moment", "not a dimension"),
        (bar(SECTIONS["box"], fatigue="goodman"), "fatigue", "round shafts"),
    ],
)
def test_refusals(study, place, words):
    error = refusal(study)
    assert error.place == place
    assert words in error.problem


def test_what_is_not_checked_is_said():
    text = notes(beam(shaft=[*shafts(0.5), {"length": "0.5 m"} | SECTIONS["rectangle"]]))
    for words in (
        "weakest axis",
        "fatigue of BC is not checked",
        "at B a round shaft meets",
        "half its critical speed",
    ):
        assert words in text
    text = notes(bar(SECTIONS["rectangle"] | {"height": "20 mm"}))
    assert "fatigue is not checked" in text
    assert "half its critical speed" not in text


def test_a_tapered_axle_in_closed_form():
    """Two cones, from d at each bearing to 2 d under the force, where ∫ x² / (1 + x)⁴ dx from 0 to 1 is 1 / 24."""
    cones = [{"length": "0.5 m", "diameter": f"{a} mm", "end_diameter": f"{b} mm"} for a, b in ((20, 40), (40, 20))]
    found = values(beam(shaft=cones))
    assert found["B.lateral_deflection"] == approx(1000 * 0.5**3 / (2 * E * pi * 0.02**4 / 64) / 24, rel=1e-9)
    assert found["von_mises_stress"] == approx(500 * 0.25 / (pi * 0.03**3 / 32), rel=1e-7)  # where it is 1.5 d


@pytest.mark.parametrize("changes", [{}, {"bearings": ["A", "C", "E"], "self_weight": True}])
def test_a_search_over_mixed_sections_agrees_with_enumeration(changes):
    sizes = {"min": "16 mm", "max": "51 mm", "step": "5 mm"}
    steps = [
        {"diameter": sizes},
        {"shape": "hexagon", "width": sizes},
        {"shape": "rectangle", "width": sizes, "height": "30 mm"},
        {"shape": "box", "width": sizes, "height": "40 mm", "wall": "3 mm"},
    ]
    study = beam(
        shaft=[{"length": "0.25 m"} | step for step in steps],
        bearings=["A", "E"],
        load={"at": "B", "force_y": "2 kN", "torque": "100 N*m"},
        limits={"lateral_deflection": "1.5 mm", "critical_speed": "4500 rpm", "safety_factor": 3},
    )
    study |= changes
    assert shaftopt.run(study).to_dict()["proof"] == "exact"
    assert values(study)["mass"] == approx(values(study, method="enumerate")["mass"])
