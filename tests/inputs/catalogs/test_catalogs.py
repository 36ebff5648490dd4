from dataclasses import replace
from itertools import pairwise
from math import inf

import pytest

from shaftopt.inputs.catalogs.catalog import BUILT_IN, catalog_table, find_grade, load_catalog
from shaftopt.inputs.catalogs.keys import standard_keys
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.files import data_folder
from tests.inputs.samples import INCH, attached, catalog_of, warnings_of, workbook


def built_in(name):
    return load_catalog(name, attached(""), "catalog")


@pytest.mark.parametrize("name", [name for name in BUILT_IN if name not in ("materials", "bearings")])
def test_built_in_sections_are_distinct_and_sourced(name):
    catalog = built_in(name)
    headers, rows = catalog_table(name, attached(""), "")
    assert len({(one.diameter, one.wall, one.width, one.height) for one in catalog.sections}) == len(rows)
    assert all(one.source and one.checked in ("two sources", "one source", "recalled") for one in catalog.sections)
    assert headers[-2:] == ["source", "checked"]
    assert "not a promise" in catalog.notes[0]


@pytest.mark.parametrize("steps", [10, 20, 40])
def test_preferred_numbers_follow_their_series(steps):
    expected = [1e-3 * 10 ** (index / steps) for index in range(3 * steps + 1)]
    assert [one.diameter for one in built_in(f"R{steps}").sections] == pytest.approx(expected, rel=0.013)


def test_two_inch_schedule_40_pipe():
    pipe = next(one for one in built_in("pipe").sections if one.name.startswith("NPS 2 schedule 40"))
    assert (pipe.diameter, pipe.wall) == pytest.approx((2.375 * INCH, 0.154 * INCH), rel=1e-3)


def test_built_in_materials_are_consistent():
    catalog = built_in("materials")
    assert catalog.notes == ()
    for grade in catalog.grades:
        known = grade.properties
        isotropic = known["youngs_modulus"] / (2 + 2 * known["poisson_ratio"])
        assert known["shear_modulus"] == pytest.approx(isotropic, rel=0.035)
        assert grade.bands[0].over == 0
        assert all(lower.up_to == upper.over for lower, upper in pairwise(grade.bands))
        assert grade.is_steel == grade.family.endswith("steel")
        assert find_grade(grade.name, "") == (grade, ())


def test_42crmo4_weakens_with_size_as_en_10083_says():
    bands = [(band.up_to, band.yield_strength) for band in find_grade("42CrMo4", "")[0].bands]
    assert bands == [(0.016, 900e6), (0.04, 750e6), (0.1, 650e6), (0.16, 550e6), (0.25, 500e6)]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1045", "1045-HR"),
        ("1045 steel, cold drawn", "1045-CD"),
        ("aisi 4140", "4140-A"),
        ("4130", "4130-A"),
        ("C45", "C45E-N"),
        ("C45+QT", "C45E-QT"),
        ("1.7225", "42CrMo4-QT"),
        ("SS304", "304-A"),
        ("17-4 PH", "17-4PH-H1150"),
        ("6061", "6061-T6"),
        ("Al 6061 T6", "6061-T6"),
    ],
)
def test_a_grade_is_found_in_the_condition_of_lowest_yield(text, name):
    grade, notes = find_grade(text, "")
    assert grade.name == name
    assert name in notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("steel", "Name one: .*1045-HR"), ("42CrMo", "Did you mean"), ("904L", "not a known"), ("", "not a known")],
)
def test_an_unknown_grade_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        find_grade(text, "material")


@pytest.mark.parametrize(
    "content",
    [
        "diameter [mm],wall [mm]\n31.75,3.175\n",
        "diameter [mm],wall [mm]\nmm,mm\n31.75,3.175\n",
        "Außendurchmesser (mm);Wanddicke (mm)\n31,75;3,175\n",
        'OD,ID\n1 1/4 in,"1"""\n',
        "ID,OD [in],t [in]\n7,1.25,1/8\n",
        workbook(About=[["Stock list"]], Tubes=[["OD", "Wall"], ["in", "in"], [1.25, 0.125]]),
    ],
)
def test_a_users_tube(content):
    assert [(one.shape, one.diameter, one.wall) for one in catalog_of(content).sections] == [
        ("round", 0.03175, 0.003175)
    ]


def test_a_users_materials_with_bands():
    header = "Material,G (GPa),Yield (MPa),Price (€/kg),diameter_max [mm]\n"
    steel, other = catalog_of(f"{header}My steel,80,400,1.2,\nMy steel,80,500,1.2,16\nOther,26,240,4,\n").grades
    assert [(band.over, band.up_to, band.yield_strength) for band in steel.bands] == [
        (0, 0.016, 5e8),
        (0.016, inf, 4e8),
    ]
    assert steel.properties == {"shear_modulus": 80e9, "price": 1.2}
    assert (steel.is_steel, other.is_steel, steel.typical) == (True, False, False)


def test_a_tube_never_becomes_a_bar_unnoticed():
    assert "wall" in warnings_of(catalog_of("d [mm],wall [mm]\n30,2\n40,\n"))
    with pytest.raises(InputError, match="Gauge"):
        catalog_of("diameter [mm],Gauge\n30,16\n")


@pytest.mark.parametrize("header", ["O.D. (mm),I.D. (mm)", "D [mm],d [mm]", "Außen-Ø [mm],Innen-Ø [mm]"])
def test_a_bore_by_its_symbol(header):
    (tube,) = catalog_of(f"{header}\n40,36\n").sections
    assert (tube.diameter, tube.wall) == pytest.approx((0.040, 0.002))


@pytest.mark.parametrize("content", ["Size (in)\n1-1/4\n1 3/8\n", "31.75 mm\n34.925 mm\n"])
def test_a_list_of_sizes_holds_diameters(content):
    assert [bar.diameter for bar in catalog_of(content).sections] == pytest.approx([0.03175, 0.034925])


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("AISI 4140 HT", "4140-QT-B7"),
        ("C1045", "1045-HR"),
        ("1045.0", "1045-HR"),
        ("1018 CRS", "1018-CD"),
        ("1045 cold rolled", "1045-CD"),
        ("EN 8", "080M40-N"),
        ("EN 1.4301", "304-A"),
        ("304SS", "304-A"),
        ("SUS304", "304-A"),
        ("1.0503", "C45E-N"),
        ("AA6061-T651", "6061-T6"),
        ("17-4 H900", "17-4PH-H900"),
    ],
)
def test_trade_names(written, name):
    assert find_grade(written, "material")[0].name == name


@pytest.mark.parametrize("written", ["414", "ASTM A35", "1.4306", "Alloy 22", "A106", "8", "6061-O"])
def test_a_grade_that_we_lack_is_not_pointed_at_another_metal(written):
    with pytest.raises(InputError) as refusal:
        find_grade(written, "material")
    assert "Did you mean" not in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("diameter\n20\n", "no unit"),
        ("diameter [mm]\n20\n-5\n", "row 3.*more than zero"),
        ("diameter [mm]\n20\n#REF!\n", "row 3.*not a number"),
        ("diameter [mm],wall [mm]\n20,11\n", "wall"),
        ("diameter [mm],wall [mm],bore [mm]\n20,2,10\n", "do not agree"),
        ("width [mm],height [mm]\n20,30\n", "for a box"),
        ("name,yield [MPa]\nA,300\nA,400\n", "overlaps"),
        ("name,yield [MPa],UTS [MPa]\nA,500,400\n", "swapped"),
        ("name,G [GPa],price\nA,80,2 EUR/kg\nB,80,£2/kg\n", "one currency"),
        ("x,y\n1,2\n", "needs a column"),
    ],
)
def test_a_faulty_catalog_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        catalog_of(content)


def test_a_misspelt_catalog_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "metric-bar"'):
        built_in("metric-bars")


@pytest.mark.parametrize(
    ("standard", "diameter", "sizes"),
    [("DIN 6885", 0.04, (0.012, 0.008, 0.005)), ("ANSI B17.1", INCH, (INCH / 4, INCH / 4, INCH / 8))],
)
def test_keys(standard, diameter, sizes):
    keys = standard_keys(standard)
    key = next(key for key in keys if key.over < diameter <= key.up_to)
    assert (key.width, key.height, key.shaft_depth) == pytest.approx(sizes)
    assert all(lower.up_to == upper.over for lower, upper in pairwise(keys))


@pytest.mark.parametrize(
    "header", ["shear_yield_strength", "Torsional yield", "Shear yield", "Yield strength in shear", "Yield (torsion)"]
)
def test_a_shear_yield_is_neither_the_yield_nor_the_allowable_shear(header):
    (grade,) = catalog_of(f"name,{header} [MPa],Yield [MPa],Allowable shear [MPa]\nA,240,400,100\n").grades
    assert grade.properties == {"shear_yield_strength": 240e6, "allowable_shear": 100e6}
    assert grade.bands[0].yield_strength == 400e6


def test_the_lowest_shear_yield_holds_for_every_band():
    (grade,) = catalog_of("name,shear yield [MPa],diameter_max [mm]\nA,300,16\nA,240,40\n").grades
    assert grade.properties == {"shear_yield_strength": 240e6}


def test_a_shear_yield_above_the_yield_is_refused():
    with pytest.raises(InputError, match=r"row 2.*swapped"):
        catalog_of("name,shear yield [MPa],yield [MPa]\nA,400,240\n")


def test_the_built_in_materials_read_the_same_as_a_users_copy():
    copy = catalog_of((data_folder("catalogs") / "materials.csv").read_bytes())
    assert copy.notes == ()
    assert tuple(replace(grade, built_in=True) for grade in copy.grades) == built_in("materials").grades
