"""Whole-process times of layouts. Run from the repository's root: python -m tests.benchmarks.layouts"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]


def mount(name, kind, position, width=None, power=None, pitch=None, direction=None, **fields):
    figures = {"position": (position, "mm"), "width": (width, "mm"), "power": (power, "kW")}
    figures |= {"pitch_diameter": (pitch, "mm"), "direction": (direction, "deg")}
    typed = {key: f"{value} {unit}" for key, (value, unit) in figures.items() if value is not None}
    return {"name": name, "kind": kind, **typed, **fields}


def layout(*mounts):
    return {"material": "42CrMo4", "layout": {"speed": "720 rpm", "bearing_life": "20000 h"}, "mount": list(mounts)}


def layouts():
    paths = [*sorted((ROOT / "tests/cases/layout").glob("*.toml")), ROOT / "studies/gearbox-layout.toml"]
    given = {f"`{path.stem}`": tomllib.loads(path.read_text("utf-8")) for path in paths}
    example = given["`gearbox-layout`"]
    return {name: study for name, study in given.items() if "mount" in study} | {
        "The same, by DIN 743": example | {"fatigue": "din743"},
        "The same, under its own weight": example | {"self_weight": True},
        "The same, of any catalog grade": example | {"material": "?"},
        "The same, mass against bearing life": example | {"goal": {"minimise": "mass", "maximise": "bearing_life"}},
        "Five mounts on three bearings": layout(
            mount("A", "bearing", 0),
            mount("wheel", "gear", 120, 50, 15, 200, 0),
            mount("B", "bearing", 300),
            mount("pinion", "gear", 450, 50, -15, 120, 90),
            mount("C", "bearing", 600),
        ),
        "Seven mounts, two of them overhung": layout(
            mount("belt", "pulley", 0, 60, 22, 280, 90, tension_ratio=5),
            mount("A", "bearing", 80),
            mount("first", "gear", 170, 50, -8, 160, 0),
            mount("flywheel", "disk", 270, 40, mass="12 kg"),
            mount("second", "gear", 370, 50, -9, 120, 180),
            mount("B", "bearing", 460),
            mount("chain", "sprocket", 530, 40, -5, 150, 270),
        ),
    }


def run_once(path):
    began, before = time.perf_counter(), sum(os.times()[2:4])
    done = subprocess.run([sys.executable, "-m", "shaftopt", "run", path, "--json"], capture_output=True, check=True)
    return time.perf_counter() - began, sum(os.times()[2:4]) - before, json.loads(done.stdout)["proof"]


def main(repeats=3):
    print("\n| Layout | Wall time | CPU time | Proof |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, study in layouts().items():
            (path := Path(folder, "layout.json")).write_text(json.dumps(study))
            *times, proofs = zip(*(run_once(path) for _ in range(repeats)), strict=True)
            wall, cpu = map(statistics.median, times)
            print(f"| {name} | {wall:.1f} s | {cpu:.1f} s | `{proofs[0]}` |", flush=True)


if __name__ == "__main__":
    main()
