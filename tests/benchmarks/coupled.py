"""Shafts whose steps are tied together, from those that are proved at once to those that are not proved."""

import time
import tomllib
from dataclasses import replace
from pathlib import Path
from statistics import median

import shaftopt
from tests.solving.random_shafts import problem_of

CASES = Path(__file__).parents[1] / "cases"
REPEATS = 7
FRONT = {"minimise": ["mass", "twist"]}


def case(name, speed=None, **changes):
    study = tomllib.loads((CASES / f"{name}.toml").read_text("utf-8")) | changes
    study["load"][0] |= {"speed": speed} if speed else {}
    return study


def soft(name):
    study = case(f"coupled/{name}")
    study["support"] = [{"at": at, "stiffness": "300 MN/m"} for at in study.pop("bearings")]
    return study


def eight(speed, bearings, **changes):
    enforced = {"cautions": "enforce", "material": "C45", "limits": {}, "bearings": list(bearings)}
    return case("coupled/three-bearings", speed, **enforced, **changes)


def twelve(speed=None, **changes):
    return case("search/twelve-steps-lightest", speed, **{"cautions": "enforce", "material": "42CrMo4"} | changes)


def sagging(bearings, most, **changes):
    return twelve(bearings=list(bearings), limits={"lateral_deflection": most}, **changes)


def varied(name, limits=None, shafts=None, **changes):
    study = case(f"coupled/{name}", **changes)
    study["shaft"] = [shaft | (shafts or {}) for shaft in study["shaft"]]
    return study | {"limits": study["limits"] | (limits or {})}


def in_two_planes():
    study = case("coupled/three-bearings")
    study["load"][0]["force_z"], study["load"][1]["force_z"] = "5000 N", "-4000 N"
    return study


SHOULDERS = [{"at": at, "kind": "shoulder", "radius": "1.5 mm"} for at in "BCDEFGH"]
TUBES = {"diameter": {"min": "35 mm", "max": "250 mm", "step": "5 mm"}, "wall": {"choices": ["4 mm", "8 mm", "15 mm"]}}
NAMED = {"countershaft": "48⁸", "rotor": "45⁹", "three-bearings": "46⁸", "fixed-ends": "45¹²"}
QUICK = {
    **{f"`{name}` on bearings of 300 MN/m": soft(name) for name in ("countershaft", "rotor", "three-bearings")},
    "`three-bearings`, with 0.4 of its deflection": varied("three-bearings", {"lateral_deflection": "0.104 mm"}),
    "`three-bearings`, loaded in two planes": in_two_planes(),
    "`three-bearings`, with its own weight": varied("three-bearings", self_weight=True),
    "`three-bearings`, of tubes": varied("three-bearings", shafts=TUBES),
    "`three-bearings`, of 42CrMo4 with shoulders": varied(
        "three-bearings", {"fatigue_factor": 2}, material="42CrMo4", notch=SHOULDERS
    ),
    "`fixed-ends`, of tubes": varied("fixed-ends", shafts=TUBES),
    "`fixed-ends`, fixed in the middle too": varied("fixed-ends", {"twist": "0.5 deg"}, fixed=list("AFM")),
    "Eight steps on three bearings": eight("3000 rpm", "ADH"),
    "Twelve steps, of any catalog grade": twelve(material={"catalog": "materials"}),
    "Twelve steps at 400 rpm": twelve("400 rpm"),
    "Twelve steps that sag under their own weight": sagging("AM", "3 mm"),
    "The front of twelve steps at 600 rpm": twelve("600 rpm", goal=FRONT),
}
LONG = {
    "`three-bearings`, of any catalog grade": varied("three-bearings", material={"catalog": "materials"}),
    "The front of `rotor`'s critical speed, to 48 kg": varied(
        "rotor", {"mass": "48 kg"}, goal={"minimise": "mass", "maximise": "critical_speed"}
    ),
    "The front of `countershaft`'s deflection, to 12 kg": varied(
        "countershaft", {"mass": "12 kg"}, goal={"minimise": ["mass", "lateral_deflection"]}
    ),
    "The front of `fixed-ends`, to 120 kg": varied("fixed-ends", {"mass": "120 kg"}, goal=FRONT),
    "The front of eight steps on three bearings": eight("3000 rpm", "ADH", goal=FRONT),
    "Eight steps on four bearings": eight("4500 rpm", "ACEH"),
    "Eight steps on five bearings": eight("6000 rpm", "ACEGH"),
    "Twelve steps on three bearings at 2,000 rpm": twelve("2000 rpm", bearings=list("AGM")),
    "Twelve steps on four bearings at 5,000 rpm": twelve("5000 rpm", bearings=list("AEIM")),
    "Twelve steps that sag on three bearings": sagging("AGM", "0.2 mm"),
    "The front of twelve steps that sag": sagging("AM", "3 mm", goal=FRONT),
}


def timed(study, repeats=1):
    """The result, and the median CPU time."""
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        result = shaftopt.run(study)
        seconds.append(time.process_time() - began)
    return result, median(seconds)


def beside_pymoo():
    """pymoo calls our model, so the ratio counts only the time that it spends outside of that."""
    from tests.benchmarks.last_resort import by_pymoo  # which imports this module

    print("\n| Study | Designs | `shaftopt.run` | pymoo | Of that, its own | Ratio | pymoo's excess mass |")
    print("|---" * 7 + "|")
    for name, designs in NAMED.items():
        result, ours = timed(study := case(f"coupled/{name}"), REPEATS)
        problem, in_model = problem_of(study), [0.0]

        def bind(point, problem=problem, in_model=in_model):
            values = problem.bind(point)

            def value(key):
                began, found = time.process_time(), values(key)
                in_model[0] += time.process_time() - began
                return found

            return value

        best, _, theirs = by_pymoo(replace(problem, bind=bind))
        own, excess = theirs - in_model[0], round(100 * (best.min() / result.table["mass"][0] - 1), 2) + 0.0
        cells = f"{ours:.2g} s, `{result.proof}` | {theirs:.0f} s | {own:.0f} s | 1/{own / ours:.0f} | {excess:g} %"
        print(f"| `{name}` | {designs} | {cells} |", flush=True)


def main(long=True):
    shaftopt.run(case("coupled/countershaft"))  # the imports
    if long:
        beside_pymoo()
    print("\n| Study | CPU time | Proof |\n|---|---|---|")
    for name, study in (QUICK | LONG if long else QUICK).items():
        result, seconds = timed(study)
        gap = "" if result.gap is None else f", within {100 * result.gap:.2g} %"
        points = f", {len(result):,} points" if len(result) > 1 else ""
        print(f"| {name} | {float(f'{seconds:.2g}'):g} s | `{result.proof}`{gap}{points} |", flush=True)


if __name__ == "__main__":
    main()
