"""Whole-process time and memory: start-up, sweeps, spec sheets and large grids."""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import tomli_w

from tests.benchmarks.problems import TubeGrid

SHAFTOPT = str(Path(sys.executable).with_name("shaftopt"))
BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024


def run_once(command):
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * BYTES_A_UNIT / 1e6


def measure(name, *command, repeats=5):
    runs = [run_once([str(word) for word in command]) for _ in range(repeats)]
    wall, cpu, memory = map(statistics.median, zip(*runs, strict=True))
    print(f"| {name} | {wall:.2f} s | {cpu:.2f} s | {memory:.0f} MB |", flush=True)


def sizing(torque):
    return {
        "shaft": {"length": "2 m", "diameter": "?", "material": {"shear_modulus": "80 GPa", "density": "7850 kg/m^3"}},
        "load": {"torque": torque},
        "limits": {"shear_stress": "60 MPa", "twist": "2 deg"},
    }


def sheet(rows):
    lines = (f"P-{row},{1 + row % 997 / 4},{500 + row % 2503},{40 + row % 41}" for row in range(rows))
    return "\n".join(["Tag,Power [kW],Speed [rpm],Allowable shear stress [MPa]", *lines])


def main():
    print("\n| Whole process | Wall time | CPU time | Peak memory |\n|---|---|---|---|")
    measure(
        "`import numpy, pint; pint.UnitRegistry()`", sys.executable, "-c", "import numpy, pint; pint.UnitRegistry()"
    )
    measure("`shaftopt size`, from flags", SHAFTOPT, "size", "--torque", "300 N*m", "--max-stress", "40 MPa")
    with tempfile.TemporaryDirectory() as folder:
        study, table, output = (Path(folder, name) for name in ("study.toml", "sheet.csv", "answer.csv"))
        swept = {"min": "1 N*m", "max": "10000 N*m", "step": "1 N*m", "sweep": True}
        for name, torque in (("One sizing", "300 N*m"), ("Sweep of 10,000 sizings", swept)):
            study.write_text(tomli_w.dumps(sizing(torque)))
            measure(f"{name}, to CSV", SHAFTOPT, "run", study, "--csv", output)
        for rows in (1, 10_000, 100_000):
            table.write_text(sheet(rows))
            measure(f"Spec sheet, rows: {rows:,}, to CSV", SHAFTOPT, "size", table, "--csv", output, repeats=3)
        for steps in ((0.25, 0.1), (0.025, 0.1), (0.025, 0.01), (0.0025, 0.01)):
            grid = TubeGrid(*steps)
            study.write_text(tomli_w.dumps(grid.study))
            measure(f"Exact front of {math.prod(grid.sizes):,} tubes", SHAFTOPT, "run", study, repeats=1)
