"""A long torque log against many catalog designs, beside the cost of only reading that log."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import tomli_w

from tests.benchmarks.scaling import SHAFTOPT, run_once

ROWS = 500_000
READ = (
    "import sys; from shaftopt.inputs import Folder; from shaftopt.inputs.logs import load_log; "
    "load_log(sys.argv[1], Folder('.'), 'log')"
)


def write_log(path, rows=ROWS):
    """Slow changes of load with noise on top, so that nearly every third row starts a cycle."""
    random, seconds = np.random.default_rng(14), np.arange(rows) / 100
    slow = np.convolve(random.normal(size=rows), np.hanning(200), "same")
    torques = 400 + 250 * slow / slow.std() + 40 * random.normal(size=rows)
    np.savetxt(path, np.column_stack([seconds, torques]), "%.2f", ",", header="time [s],torque [N*m]", comments="")


def study(sweep):
    """100 diameters by 100 bores. A sweep finds the damage of every one, where a search may pass some over."""
    return {
        "shaft": {
            "length": "0.5 m",
            "diameter": {"min": "30.5 mm", "max": "80 mm", "step": "0.5 mm", "sweep": sweep},
            "bore": {"min": "0.25 mm", "max": "25 mm", "step": "0.25 mm", "sweep": sweep},
            "material": "42CrMo4",
        },
        "load": {"log": "log.csv", "time": "20000 h"},
    }


def main():
    print(f"\n| A log of {ROWS:,} rows | CPU time | Over the reading | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        log, path, output = (Path(folder, name) for name in ("log.csv", "study.toml", "answer.csv"))
        write_log(log)
        _, reading, memory = run_once([sys.executable, "-c", READ, log])
        print(f"| Reading it | {reading:.2f} s | 1 | {memory:.0f} MB |", flush=True)
        for name, sweep in (("The lightest of 10,000 tubes", False), ("The damage of each of 10,000 tubes", True)):
            path.write_text(tomli_w.dumps(study(sweep)))
            _, cpu, memory = run_once([SHAFTOPT, "run", path, "--workers", "1", "--csv", output])
            print(f"| {name} | {cpu:.2f} s | {cpu / reading:.2f} | {memory:.0f} MB |", flush=True)
