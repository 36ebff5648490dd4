"""A layout, its drawing and its plain study, from the command line and from Python."""

import math
import pickle
import tomllib
from functools import cache
from pathlib import Path

import pytest

import shaftopt
from shaftopt.cli import commands
from tests.cli.layouts import LAYOUT

pytestmark = pytest.mark.slow
SIZE = ("size", "--torque", "300 N*m", "--max-stress", "40 MPa")
STARTS = {"dxf": b"  0\nSECTION", "step": b"ISO-10303-21;", "svg": b"<?xml", "pdf": b"%PDF"}


@cache
def solved():
    return shaftopt.run(tomllib.loads(LAYOUT))


@pytest.fixture
def layout(folder):
    Path("layout.toml").write_text(LAYOUT)
    return "layout.toml"


def test_the_steps_add_up_to_the_mass():
    [design] = solved().to_dict()["designs"]
    steps, values = design["steps"], design["values"]
    assert [steps] == solved().steps
    assert sum(7850 * math.pi / 4 * one["diameter"] ** 2 * one["length"] for one in steps) == pytest.approx(
        values["mass"]
    )
    assert (values["left.bearing_force"], values["right.bearing_force"]) == pytest.approx((1500, 500))
    assert "steps" not in shaftopt.size(torque="1 N*m", max_stress="40 MPa").to_dict()["designs"][0]


def test_people_read_mounts_and_steps():
    result = solved()
    text = repr(result).partition("Notes and assumptions")[0]
    assert len(text.splitlines()) < 60 and "_start " not in text.replace("fillet_at_start", "")
    [left] = [line.split() for line in text.splitlines() if line.startswith("  left ")]
    assert left[:3] == ["left", "bearing", "0"] and "1500" in left
    assert len(text.partition("Steps\n")[2].partition("\n\n")[0].splitlines()) == 2 + len(result.steps[0])
    assert "fillet at start" in result._repr_html_()
    report = result.report()
    assert "_fillet" in report and "[[shaft]]" in report and "[[mount]]" in report


def test_a_layout_can_be_pickled():
    again = pickle.loads(pickle.dumps(solved()))
    assert again.to_json() == solved().to_json() and again._repr_html_() == solved()._repr_html_()


def test_one_run_writes_every_file(command, layout):
    drawings = [word for ending in STARTS for word in ("--drawing", f"shaft.{ending}")]
    outcome = command("run", layout, *drawings, "--study", "plain.toml", "--json")
    assert outcome.status == 0
    for ending, start in STARTS.items():
        assert Path(f"shaft.{ending}").read_bytes().replace(b"\r", b"").startswith(start)
    again = shaftopt.run("plain.toml")
    assert again.status == "pass"
    assert again.table["mass"][0] == pytest.approx(outcome.json["designs"][0]["values"]["mass"])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--drawing", "a.dwg"), '--drawing: "a.dwg" names no format'),
        (("--drawing", "a.svg", "--plot", "a.svg"), "two outputs have the same file"),
        (("--drawing", "nowhere/a.dxf"), "--drawing: the folder"),
        (("--study", "layout.toml"), '--study: "layout.toml" is an input'),
        (("--study", "a.json"), "--study: a study is written as TOML"),
    ],
)
def test_a_wrong_name_is_refused_before_the_search(command, layout, monkeypatch, flags, words):
    monkeypatch.delattr(commands.api, "run")
    outcome = command("run", layout, *flags)
    assert outcome.status == 2 and words in outcome.err and Path(layout).read_text() == LAYOUT


def test_a_sizing_is_drawn_only_with_its_length(command, folder):
    outcome = command(*SIZE, "--drawing", "a.step", "--csv", "a.csv")
    assert outcome.status == 2 and "--drawing: " in outcome.err and "length" in outcome.err
    assert outcome.out.startswith("Use 35 mm bar") and [path.name for path in folder.iterdir()] == ["a.csv"]
    shaftopt.size(torque="300 N*m", max_stress="40 MPa", length="1 m").drawing("a.step")
    assert Path("a.step").read_bytes().startswith(STARTS["step"])


def test_a_study_written_elsewhere_finds_its_files(folder):
    for name in ("given", "written"):
        (folder / name).mkdir()
    Path("given/e.csv").write_text("speed [rpm],torque [N*m]\n1000,180\n2000,300\n3000,200\n")
    Path("given/s.toml").write_text(
        '[shaft]\nlength = "1 m"\ndiameter = { catalog = "metric-bar" }\n'
        '[load]\ncurve = "e.csv"\n[limits]\nshear_stress = "40 MPa"\n'
    )
    result = shaftopt.run("given/s.toml")
    result.study("written/s.toml")
    assert tomllib.loads(Path("written/s.toml").read_text())["shaft"]["diameter"] == "35 mm"
    assert shaftopt.run("written/s.toml").status == "pass"
    with pytest.raises(shaftopt.InputError, match="is an input"):
        result.study("given/s.toml")


def test_a_slip_in_a_layout_is_at_its_line(command, layout):
    Path(layout).write_text(LAYOUT.replace('"50 mm"', '"50"'))
    line = 1 + LAYOUT.splitlines().index('position = "50 mm"')
    outcome = command("run", layout)
    assert outcome.status == 2 and f"line {line}: " in outcome.err and "no unit" in outcome.err


def test_compare_says_what_to_do_with_a_layout(command, layout):
    outcome = command("compare", layout)
    assert outcome.status == 2 and outcome.err.count("\n") == 1 and "--study" in outcome.err
