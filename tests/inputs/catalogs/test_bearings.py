import pytest

from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.bearings import find_bearing, load_bearings
from shaftopt.inputs.catalogs.catalog import catalog_table, load_catalog
from shaftopt.inputs.quantities import kinds, parse_quantity
from tests.inputs.samples import LBF, attached, warnings_of, workbook

BUILT_IN = list(load_bearings("bearings", attached(""), "").bearings)
OF_6206 = {"bore": 0.03, "outside_diameter": 0.062, "width": 0.016, "dynamic_rating": 19500, "static_rating": 11300}
HEADER = "name,d [mm],D [mm],B [mm],C [kN],C0 [kN]\n"


def own(content):
    return load_bearings("data.csv", attached(content), "catalog")


def test_built_in_names_give_their_bores():
    assert len({one.name for one in BUILT_IN}) == len(BUILT_IN) == 115
    for one in BUILT_IN:
        code, figures = int(one.name[-2:]), one.figures
        assert figures["bore"] == pytest.approx(1e-3 * {0: 10, 1: 12, 2: 15, 3: 17}.get(code, 5 * code))
        assert figures["bore"] < figures["least_shoulder"] < figures["outside_diameter"]
        assert figures["largest_fillet"] <= figures["corner_radius"]
        assert one.family == ("cylindrical roller" if one.name.startswith("NU") else "deep groove ball")


@pytest.mark.parametrize(
    ("typed", "name", "said"),
    [
        ("6206", "6206", ""),
        ("nu206", "NU 206", ""),
        ("NU-206", "NU 206", ""),
        ("6206-2RS", "6206", "seals (2RS)"),
        ("62062RS1", "6206", "seals (2RS1)"),
        ("6206 ZZ", "6206", "shields (ZZ)"),
        ("6206-2Z/C3", "6206", "shields (2Z), a clearance (C3)"),
        ("SKF NU 206 ECP", "NU 206", "a maker, a cage"),
    ],
)
def test_names_as_typed(typed, name, said):
    bearing, note = find_bearing(typed, BUILT_IN, "")
    assert bearing.name == name
    assert said in note if said else not note


@pytest.mark.parametrize(
    "typed", ["62206", "62/22", "6203-2RS-5/8", "6204-12", "620-2RS", "NU 2206", "NJ 206", "W 6206"]
)
def test_a_like_name_of_another_bearing_is_not_found(typed):
    with pytest.raises(InputError, match="no bearing is called"):
        find_bearing(typed, BUILT_IN, "")


@pytest.mark.parametrize(
    "content",
    [
        HEADER + "6206,30,62,16,19.5,11.3",
        "Bearing,D (mm),d (mm),B (mm),Cor (N),Cr (N)\n6206,62,30,16,11300,19500",
        "Designation,d,D,B,C,C0\n,mm,mm,mm,kN,kN\n6206,30,62,16,19.5,11.3",
        "name,d_mm,D_mm,B_mm,C_kN,C0_kN\n6206,30,62,16,19.5,11.3",
        "name,d,D,B,C,C0\n6206,30 mm,62 mm,16 mm,19.5 kN,11.3 kN",
        "Kurzzeichen;d in mm;D in mm;B in mm;Cr in kN;C0r in kN\n6206;30;62;16;19,5;11,3",
        "Model,Bore d [mm],Outer diameter D [mm],Width B [mm],Basic dynamic load rating C [kN],"
        "Basic static load rating C0 [kN]\n6206,30,62,16,19.5,11.3",
        "NAME,ID [mm],OD [mm],WIDTH [mm],DYNAMIC LOAD [kN],STATIC LOAD [kN]\n6206,30,62,16,19.5,11.3",
        "Designation,Principal dimensions,,,Basic load ratings,\n,d [mm],D [mm],B [mm],C [kN],C0 [kN]\n"
        "6206,30,62,16,19.5,11.3",
        workbook(Stock=[HEADER.strip().split(","), [6206, 30, 62, 16, 19.5, 11.3]]),
    ],
    ids=range(10),
)
def test_header_spellings(content):
    (bearing,) = own(content).bearings
    assert (bearing.name, bearing.family) == ("6206", "deep groove ball")
    assert bearing.figures == pytest.approx(OF_6206)


def test_inch_list_with_families():
    catalog = own(
        "Part number,Type,Bore [in],C [lbf],C0 [lbf]\nR16,Ball,1,2400,1350\nL44643,Tapered roller,1,6000,6700\n"
    )
    assert [one.figures["dynamic_rating"] for one in catalog.bearings] == [pytest.approx(2400 * LBF)]
    assert "L44643" in warnings_of(catalog)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEADER + "6206,62,30,16,19.5,11.3", "not larger than the bore"),
        (HEADER + "6206,30,62,16,19500,11300", "Check both units"),
        (HEADER + "6206,30,62,16,,11.3", "no dynamic_rating"),
        (HEADER + "X1,30,62,16,19.5,11.3", "Give its family"),
        (HEADER + "7206,30,62,16,19.5,11.3", "not rated"),
        (HEADER.upper().replace("MM", "mm") + "6206,30,62,16,19.5,11.3", "small d"),
        (HEADER.lower() + "6206,30,62,16,19.5,11.3", "another column gives this bore"),
        ("name,d,D,B,C,C0\n6206,30,62,16,19.5,11.3", "no unit"),
    ],
)
def test_refused_lists(content, words):
    with pytest.raises(InputError, match=words):
        own(content)


def test_listing_and_misuse():
    assert catalog_table("data.csv", attached(HEADER + "6206,30,62,16,19.5,11.3"), "")[1][0][0] == "6206"
    assert catalog_table("bearings", attached(""), "")[0][-2:] == ["source", "checked"]
    with pytest.raises(InputError, match="bearing-bores"):
        load_catalog("bearings", attached(""), "")


@pytest.mark.parametrize(
    ("text", "hours"), [("20,000 h", 2e4), ("12 500 hrs", 12500), ("90 min", 1.5), ("3 days", 72), ("2 years", 17532)]
)
def test_lives_as_typed(text, hours):
    assert parse_quantity(text, kinds.LIFE, "") == pytest.approx(3600 * hours)


@pytest.mark.parametrize("text", ["20.000 h", "1,500 h", "20000"])
def test_doubtful_lives(text):
    with pytest.raises(InputError):
        parse_quantity(text, kinds.LIFE, "")
