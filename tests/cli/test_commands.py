import csv
import json
import os
import subprocess
import sys
from math import pi
from pathlib import Path

import openpyxl
import pandas
import pytest
from pytest import approx

import shaftopt
from shaftopt.inputs.examples import example_titles
from shaftopt.report.figures import figure, percent

SIZE = ("size", "--torque", "300 N*m", "--max-stress", "40 MPa")


@pytest.mark.parametrize("name", example_titles())
def test_every_example_solves_within_its_limits(name, command, folder):
    assert command("example", name).status == 0
    outcome = command("run", f"{name}.toml", "--csv", "out.csv")
    assert outcome.status == 0
    assert example_titles()[name] in outcome.out
    table = pandas.read_csv("out.csv")
    assert set(table["status"]) <= {"solved", "pass"}
    assert 0.5 < table.filter(like="use.").max().max() <= 1 + 1e-6


@pytest.mark.parametrize("name", ["bore-trade-study.toml", "propeller-shaft.toml", "pumps.csv"])
def test_the_json_text_is_the_dict(name):
    path = Path(__file__).parents[2] / "studies" / name
    result = shaftopt.size(path) if path.suffix == ".csv" else shaftopt.run(path, advice=True)
    assert json.loads(result.to_json()) == result.to_dict()


def test_the_example_sheet_is_sized(command):
    answer = command("size", Path(__file__).parents[2] / "studies" / "pumps.csv", "--json").json
    assert answer["designs"][0]["values"]["design_torque"] == approx(1.25 * 18500 / (2900 * pi / 30))


def test_an_example_never_replaces_a_users_file(command, folder):
    Path("engine.csv").write_text("mine")
    assert command("example", "propeller-shaft").status == 2
    assert [path.read_text() for path in folder.iterdir()] == ["mine"]


def test_a_required_size_is_rounded_to_the_safe_side(command, folder):
    assert (
        "required diameter 29.43 mm" in command("size", "--torque", "200 N*m", "--max-stress", "40 MPa").out
    )  # 29.4203
    Path("s.toml").write_text(
        '[shaft]\nlength = "1 m"\ndiameter = "120 mm"\nbore = "?"\n[load]\ntorque = "14.4 kN*m"\n'
        '[limits]\nshear_stress = "60 MPa"\n'
    )
    exact = 1000 * (0.12**4 - 16 * 14400 * 0.12 / (pi * 60e6)) ** 0.25
    assert f"AB.bore  {int(exact * 100) / 100} mm" in command("run", "s.toml").out


@pytest.mark.parametrize(
    ("value", "side", "text"),
    [
        (33.67123, 1, "33.68"),
        (33.67891, -1, "33.67"),
        (30.00000001, 1, "30"),
        (1.9375, 0, "1.9375"),
        (123456.78, 0, "123457"),
    ],
)
def test_figures(value, side, text):
    assert figure(value, side) == text


def test_a_broken_limit_never_shows_as_exactly_used():
    assert percent(1.000432) == "100.1 %"


def test_a_long_front_is_thinned_on_screen_and_whole_in_the_file(command, folder):
    Path("s.toml").write_text(
        'material = "S355"\n[shaft]\nlength = "1 m"\ndiameter = { min = "30 mm", max = "129 mm", step = "1 mm" }\n'
        '[load]\ntorque = "10 N*m"\n[goal]\nminimise = ["mass", "twist"]\n'
    )
    shown = command("run", "s.toml", "--csv", "front.csv", "--units", "US").out
    assert all(words in shown for words in ("of 100 rows", "least mass", "least twist", "knee"))
    assert list(pandas.read_csv("front.csv")["AB.diameter [in]"]) == approx([d / 25.4 for d in range(30, 130)])


def test_text_stays_text(command, folder):
    Path("s.csv").write_text('name,torque [Nm],=note\n=1+1,10,@x\n007,20,-5\n"\x1b[31m[b]",30,+cmd\n')
    outcome = command("size", "s.csv", "--max-stress", "40 MPa", "--csv", "o.csv", "--xlsx", "o.xlsx")
    assert "\x1b" not in outcome.out
    rows = list(csv.reader(Path("o.csv").read_text("utf-8-sig").splitlines()))
    assert [row[:3:2] for row in rows[:3]] == [["name", "'=note"], ["'=1+1", "'@x"], ["007", "-5"]]
    cells = [row[0] for row in openpyxl.load_workbook("o.xlsx").active.iter_rows(min_row=2, max_row=3)]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("007", "s")]


def test_an_output_never_overwrites_an_input(command, folder):
    command("example", "propeller-shaft")
    os.link("engine.csv", "same.csv")
    before = Path("engine.csv").read_bytes()
    for target in ("engine.csv", "same.csv", "propeller-shaft.toml"):
        outcome = command("run", "propeller-shaft.toml", "--csv", target)
        assert (outcome.status, "is an input" in outcome.err) == (2, True)
    assert Path("engine.csv").read_bytes() == before


def test_an_output_never_overwrites_a_stored_search(command, folder):
    command("example", "geared-drive")
    assert command("run", "geared-drive.toml", "--trials", "3", "--storage", "s.db", "--csv", "s.db").status == 2
    assert Path("s.db").read_bytes().startswith(b"SQLite")


def test_a_report_records_the_flags_of_its_search(command, folder):
    command("example", "geared-drive")
    command("run", "geared-drive.toml", "--method", "optuna", "--trials", "3", "--seed", "7", "--report", "r.html")
    assert "--method optuna --trials 3 --seed 7" in Path("r.html").read_text("utf-8")


def test_a_failed_write_leaves_the_old_file(command, folder, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    Path("out.csv").write_text("old")
    monkeypatch.setattr(os, "replace", refuse)
    assert command(*SIZE, "--csv", "out.csv").status == 2
    assert [path.read_text() for path in folder.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("size", "--torqe", "1 Nm"), '"--torque"'),
        (("size", "--torque", "300", "Nm", "--max-stress", "40", "MPa"), "in quotes"),
        ((*SIZE, "--torque", "5 N*m"), "twice"),
        (("size", "--torque", "1 Nm"), "--max-stress"),
        ((*SIZE, "--csv", "no/such/folder.csv"), "does not exist"),
        (("run", "missing.toml"), "not found"),
        (("run", "pumps.csv"), "`shaftopt size`"),
        (("size", "study.toml"), "`shaftopt run`"),
        (("catalog", "metric-bra"), '"metric-bar"'),
        (("compare", "--diameter", "50 mm"), "--bore-ratio"),
    ],
)
def test_bad_input_is_one_line_on_standard_error(arguments, words, command, folder):
    outcome = command(*arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err


def test_a_negative_torque_is_a_value_not_a_flag(command):
    assert command("size", "--torque", "-300Nm", *SIZE[3:], "--json").json["designs"][0]["values"]["diameter"] == 0.035


def test_curve_says_what_it_read(command, folder):
    Path("c.csv").write_text("rpm,torque\n1000,10\n2000,30\n3000,20\n")
    assert "--torque-unit" in command("curve", "c.csv").err
    assert "Peak torque 40.67 N·m at 2000 rpm" in command("curve", "c.csv", "--torque-unit", "lb-ft").out


def test_catalog_lists_and_shows(command):
    assert "bearing-bores" in command("catalog").out
    assert "42CrMo4" in command("catalog", "materials").out
    assert all(row["source"] for row in command("catalog", "pipe", "--json").json["rows"])


def test_sizing_loads_no_heavy_library():
    script = f"import sys, shaftopt.cli; shaftopt.cli.main({list(SIZE)}); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()
    heavy = {"pandas", "scipy.optimize", "optuna", "matplotlib", "openpyxl", "joblib", "fastapi", "pint", "ezdxf"}
    assert not heavy & set(loaded)


def test_a_terminal_without_unicode_still_reads_every_sign():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    shown = subprocess.check_output([sys.executable, "-m", "shaftopt", *SIZE], env=environment, text=True)
    assert "<= 40 MPa" in shown and "?" not in shown


def test_the_public_names():
    assert sorted(shaftopt.__all__) == ["InputError", "Result", "__version__", "compare", "run", "size"]
    assert all(hasattr(shaftopt, name) for name in shaftopt.__all__)
