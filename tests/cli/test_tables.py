"""Tables to work with: picked columns, a short first sheet, display units, and a result that travels."""

import csv
import inspect
import math
import pickle
import subprocess
import sys
from pathlib import Path

import openpyxl
import pandas
import pytest

import shaftopt
from shaftopt import result as result_module
from shaftopt.inputs.datasheets.request import CHOICES
from shaftopt.inputs.files import data_folder
from shaftopt.inputs.sheets.fields import SIZE_FIELDS

SIZE = ("size", "--torque", "300 N*m", "--max-stress", "40 MPa")
STEEL = {"youngs_modulus": "200 GPa", "shear_modulus": "80 GPa", "density": "8000 kg/m^3", "yield_strength": "400 MPa"}
FRONT = {
    "cautions": "enforce",
    "shaft": {"length": "1 m", "diameter": {"choices": ["30 mm", "40 mm"]}, "material": STEEL},
    "load": {"torque": "100 N*m", "speed": "100 rpm"},
    "goal": {"minimise": ["mass", "twist"]},
}


def whirl(diameter):
    """In rpm, of a bar 1 m long between pins: π² (d / 4) √(E / ρ)."""
    return math.pi**2 * diameter / 4 * 5000 * 30 / math.pi


def rows(path):
    return list(csv.reader(Path(path).read_text("utf-8-sig").splitlines()))


def test_columns_come_as_they_were_asked_for(command, folder):
    assert command(*SIZE, "--columns", "status, diameter,use.*", "--csv", "a.csv", "--xlsx", "a.xlsx").status == 0
    header, row = rows("a.csv")
    assert header == ["status", "diameter [mm]", "use.shear_stress"] and row[:2] == ["solved", "35"]
    assert float(row[2]) == pytest.approx(16 * 300 / (math.pi * 0.035**3) / 40e6)
    book = openpyxl.load_workbook("a.xlsx")
    assert book.sheetnames == ["Designs", "Notes"] and list(next(book.active.values)) == header


def test_a_sheets_own_columns_are_picked_by_their_headers(folder):
    Path("s.csv").write_text('tag,"torque, peak [Nm]"\na,300\n')
    shaftopt.size("s.csv", max_stress="40 MPa").to_csv("a.csv", columns=["torque, peak [Nm]", "diameter"])
    assert rows("a.csv") == [["torque, peak [Nm]", "diameter [mm]"], ["300", "35"]]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (
            ("--columns", "diamter", "--csv", "a.csv"),
            '--columns: there is no column "diamter". Did you mean "diameter"',
        ),
        (("--columns", "", "--csv", "a.csv"), "--columns: there is no column"),
        (("--columns", "diameter"), "--columns: it picks the columns of --csv"),
    ],
)
def test_columns_that_cannot_be_picked(command, folder, flags, words):
    outcome = command(*SIZE, *flags)
    assert outcome.status == 2 and words in outcome.err and not list(folder.iterdir())


def test_a_wide_workbook_opens_short_and_still_reads_whole(folder):
    result = shaftopt.run(FRONT)
    result.to_csv("a.xlsx")
    result.to_csv("a.csv")
    book = openpyxl.load_workbook("a.xlsx")
    assert book.sheetnames == ["Summary", "Designs", "Notes"] and book.active.title == "Summary"
    short, whole = (pandas.read_excel("a.xlsx", sheet, engine="openpyxl").iloc[0] for sheet in (0, "Designs"))
    assert list(whole.index) == rows("a.csv")[0] and len(short) < 20 < len(whole)
    assert short.equals(whole[short.index]) and {"critical_speed [rpm]", "governing"} <= set(short.index)
    assert short["mass [kg]"] == pytest.approx(8000 * math.pi * 0.03**2 / 4)


def test_a_frame_in_the_units_of_display():
    result = shaftopt.run(FRONT)
    assert result.to_frame()["diameter [mm]"].tolist() == pytest.approx([30, 40])
    inches = result.to_frame(units="US", columns=["diameter"])
    assert inches.to_dict("list") == {"diameter [in]": pytest.approx([30 / 25.4, 40 / 25.4])}
    assert result.table["diameter"].tolist() == pytest.approx([0.03, 0.04])


@pytest.mark.parametrize("task", [shaftopt.run, shaftopt.compare])
def test_a_limited_value_has_its_column(task):
    result = task(FRONT)
    assert result.to_frame()["critical_speed [rpm]"][0] == pytest.approx(whirl(0.03), rel=2e-3)
    assert "critical_speed" in repr(result).partition("Notes and")[0].partition("Limits at")[0]
    assert '<th class="number">critical speed' in result.report()


@pytest.mark.slow
def test_a_pickled_result_is_whole_in_another_process(tmp_path):
    results = [shaftopt.run(FRONT), shaftopt.size(data_folder("studies") / "pumps.csv"), shaftopt.compare(FRONT)]
    results.append(shaftopt.run(data_folder("studies") / "gearbox-layout.toml"))
    script = "import pickle, sys; [print(one.to_json(), len(one.table)) for one in pickle.load(sys.stdin.buffer)]"
    printed = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(results))
    assert printed.decode().splitlines() == [f"{one.to_json()} {len(one)}" for one in results]


def test_a_pickle_of_another_release_is_refused(monkeypatch):
    stored = pickle.dumps(shaftopt.run(FRONT))
    monkeypatch.setattr(result_module, "_MADE_BY", "another")
    with pytest.raises(pickle.UnpicklingError, match="Solve the study again"):
        pickle.loads(stored)


def test_size_shows_each_of_its_keywords():
    named = inspect.signature(shaftopt.size).parameters.keys()
    assert named - {"spec_sheet", "units", "advice", "duty"} == {*SIZE_FIELDS, *CHOICES}
    with pytest.raises(shaftopt.InputError, match='Did you mean "torque"'):
        shaftopt.size(torqe="300 N*m")
