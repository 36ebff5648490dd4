"""A design that is written as a plain study passes as a check, with the same mass."""

import tomllib
from pathlib import Path

import pytest

import shaftopt
from shaftopt.solving import design_of
from shaftopt.solving.plain import plain_study
from shaftopt.study.document import study_text

STUDIES = Path(__file__).parents[2] / "studies"
LOAD = {"load": {"torque": "900 N*m"}, "limits": {"twist": "2 deg"}}


def assert_checks(result, row=0):
    plain = plain_study(design_of(result._answer, row))
    assert tomllib.loads(study_text(plain)) == plain
    check = shaftopt.run(plain)
    assert check.status == "pass"
    assert check.table["mass"][0] == pytest.approx(result.table["mass"][row], rel=1e-9)
    return plain, check


@pytest.mark.parametrize(
    "name", ["bore-trade-study", "coil-spring", "diesel-pump", "gear-shaft-bearings", "torsion-bar"]
)
def test_an_example(name):
    result = shaftopt.run(STUDIES / f"{name}.toml")
    assert_checks(result, len(result) - 1)


@pytest.mark.parametrize("catalog", ["inch-tube", "box", "metric-bar"])
def test_a_section_from_a_catalog(catalog):
    assert_checks(shaftopt.run({"material": "?", "shaft": {"length": "1 m", "section": {"catalog": catalog}}, **LOAD}))


def test_rows_of_one_s_own_catalogs_are_named(folder):
    (folder / "grades.csv").write_text(
        "name,shear_modulus [GPa],density [kg/m3],yield_strength [MPa]\nsoft,26,7000,40\nhard,80,7850,900\n"
    )
    shaft = {"length": "1 m", "diameter": {"catalog": "metric-bar"}}
    plain, _ = assert_checks(shaftopt.run({"material": {"catalog": "grades.csv"}, "shaft": shaft, **LOAD}))
    assert plain["material"] == {"catalog": "grades.csv", "name": "hard"}

    (folder / "stock.csv").write_text("diameter [mm],material,price [EUR/m]\n30,C45,9\n45,C45,20\n45,42CrMo4,31\n")
    shaft["diameter"] = {"catalog": "stock.csv"}
    _, check = assert_checks(shaftopt.run({"shaft": shaft, **LOAD, "goal": {"minimise": "cost"}}))
    assert check.table["cost"][0] == pytest.approx(20)


def test_a_name_that_is_in_no_row():
    with pytest.raises(shaftopt.InputError, match="Did you mean"):
        shaftopt.run(
            {
                "material": {"catalog": "materials", "name": "42CrMo4-Q"},
                "shaft": {"length": "1 m", "diameter": "?"},
                **LOAD,
            }
        )
