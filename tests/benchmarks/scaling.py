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


def sheet(rows, distinct=False):
    """With `distinct`, no number is in two cells, which takes the most memory."""
    lines = (f"P-{row},{1 + row % 997 / 4},{500 + row % 2503},{40 + row % 41}" for row in range(rows))
    if distinct:
        lines = (f"P-{row},{1 + row / 1e3:.4f},{500 + row / 100:.2f},{40 + row / 1e4:.4f}" for row in range(rows))
    return "\n".join(["Tag,Power [kW],Speed [rpm],Allowable shear stress [MPa]", *lines])


def main():
    print("\n| Whole process | Wall time | CPU time | Peak memory |\n|---|---|---|---|")
    measure("`import numpy`", sys.executable, "-c", "import numpy")
    measure("`shaftopt size`, from flags", SHAFTOPT, "size", "--torque", "300 N*m", "--max-stress", "40 MPa")
    with tempfile.TemporaryDirectory() as folder:
        study, table, output = (Path(folder, name) for name in ("study.toml", "sheet.csv", "answer.csv"))
        study.write_text(tomli_w.dumps(sizing("300 N*m")))
        measure("One sizing, to CSV", SHAFTOPT, "run", study, "--csv", output)
        for rows, repeats in ((10_000, 5), (200_000, 1), (1_000_000, 1)):
            study.write_text(
                tomli_w.dumps(sizing({"min": "1 N*m", "max": f"{rows} N*m", "step": "1 N*m", "sweep": True}))
            )
            # One process, so that the peak is that of all the work.
            command = SHAFTOPT, "run", study, "--workers", 1, "--csv", output
            measure(f"Sweep of {rows:,} sizings, to CSV", *command, repeats=repeats)
        for rows, distinct in ((1, False), (10_000, False), (200_000, False), (200_000, True), (500_000, False)):
            table.write_text(sheet(rows, distinct))
            name = f"Spec sheet, rows: {rows:,}{', no number twice' * distinct}, to CSV"
            measure(name, SHAFTOPT, "size", table, "--csv", output, repeats=3 if rows <= 10_000 else 1)
        for steps in ((0.25, 0.1), (0.025, 0.1), (0.025, 0.01), (0.0025, 0.01)):
            grid = TubeGrid(*steps)
            study.write_text(tomli_w.dumps(grid.study))
            measure(f"Exact front of {math.prod(grid.sizes):,} tubes", SHAFTOPT, "run", study, repeats=1)
