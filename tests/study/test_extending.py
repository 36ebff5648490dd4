"""A new kind of part, load, support, notch or check is one new file and one entry in a table."""

import json
import math
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "contributing.md").read_text("utf-8")
PIN, PIN_STUDY = (re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1] for language in ("python", "toml"))

LOAD = """
from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import MASS
from shaftopt.study.loads.load import Load

class Hoist(Load):
    source = "hoisted"
    def add_torque(self, materials):
        self.model.add(self.torque, lambda mass: 10 * mass * 0.2, self.table.value(Quantity("hoisted", MASS)))
"""
SUPPORT = """
from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import STRESS
from shaftopt.study.driveline.bearings import Bearing

class Bush(Bearing):
    key = "bushes"
    def add_results(self, y, z):
        super().add_results(y, z)
        self.table.model.add(Quantity("pressure", STRESS).of(self), lambda force: force / 1e-3, self.force)
"""
NOTCH = """
from shaftopt.study.rotating.fatigue.notches.notch import Concentration, Notch

class Thread(Notch):
    kind = "thread"
    def concentration(self, side, radius):
        return Concentration(self.model.number(4), self.model.number(1), None)
"""
CHECK = """
from shaftopt.graph import Quantity
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.study.rotating.rotor import Analysis

SLENDERNESS = Quantity("slenderness", NUMBER, limit="max")

def add(rotor):
    rotor.study.model.add(SLENDERNESS.of(), lambda a, b: a / b, rotor.shafts[0].length, rotor.shafts[0].diameter)

Slender = Analysis(add, {"slenderness": SLENDERNESS}, {SLENDERNESS: "it needs a round shaft."})
"""
BEAM = """
bushes = ["A", "C"]
material = { youngs_modulus = "200 GPa", ultimate_strength = "600 MPa", endurance_limit = "200 MPa" }
shaft = [{ length = "0.5 m", diameter = "50 mm" }, { length = "0.5 m", diameter = "50 mm" }]
load = [{ at = "B", force_y = "1 kN" }]
notch = { at = "B", kind = "thread" }
limits = { slenderness = 20 }
"""
HOIST = 'shaft = { length = "1 m", diameter = "50 mm" }\nload = { hoisted = "30 kg" }'
KINDS = [
    ("parts/pin", PIN, "Pin", "reading", "(Spring, Fasteners"),
    ("loads/hoist", LOAD, "Hoist", "loads/sources", "Friction, Distributed"),
    ("driveline/bush", SUPPORT, "Bush", "driveline/stations", "= (Bearing"),
    ("rotating/fatigue/notches/thread", NOTCH, "Thread", "rotating/fatigue/notches/kinds", "Keyseat, Groove"),
    ("rotating/slender", CHECK, "Slender", "rotating/checks", "BENDING, FATIGUE"),
]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    copy = tmp_path_factory.mktemp("checkout")
    for folder in ("shaftopt", "catalogs"):
        shutil.copytree(ROOT / folder, copy / folder)
    for module, source, name, table, entry in KINDS:
        (copy / f"shaftopt/study/{module}.py").write_text(source, "utf-8")
        path = copy / f"shaftopt/study/{table}.py"
        imported = f"\nfrom shaftopt.study.{module.replace('/', '.')} import {name}\nfrom shaftopt"
        text = path.read_text("utf-8").replace(entry, f"{entry}, {name}").replace("\nfrom shaftopt", imported, 1)
        path.write_text(text, "utf-8")

    def values(study):
        (copy / "study.toml").write_text(study, "utf-8")
        command = [sys.executable, "-m", "shaftopt", "run", "study.toml", "--json"]
        return json.loads(subprocess.check_output(command, cwd=copy))["designs"][0]["values"]

    return values


def test_the_documented_part(run):
    values = run(PIN_STUDY)
    assert values["pin.diameter"] == pytest.approx(0.01)
    assert values["shear_stress"] == pytest.approx(4 * 300 / (math.pi * 0.01**2 * 0.04))


def test_a_load(run):
    assert run(HOIST)["torque"] == pytest.approx(60)


def test_a_support_a_notch_and_a_check(run):
    values = run(BEAM)
    assert values["A.pressure"] == pytest.approx(500 / 1e-3)
    assert values["fatigue_factor"] == pytest.approx(200e6 / (4 * 32 * 250 / (math.pi * 0.05**3)))
    assert values["slenderness"] == pytest.approx(10)
