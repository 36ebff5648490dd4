"""Shafts whose steps are tied together, from those that are proved at once to those that are not proved."""

import time
import tomllib
from pathlib import Path

import shaftopt

CASES = Path(__file__).parents[1] / "cases"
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


QUICK = {
    "`countershaft`, 48⁸ designs": case("coupled/countershaft"),
    "`rotor`, 45⁹": case("coupled/rotor"),
    "`three-bearings`, 46⁸": case("coupled/three-bearings"),
    **{f"`{name}` on bearings of 300 MN/m": soft(name) for name in ("countershaft", "rotor", "three-bearings")},
    "Eight steps on three bearings": eight("3000 rpm", "ADH"),
    "Twelve steps, of any catalog grade": twelve(material={"catalog": "materials"}),
    "Twelve steps at 400 rpm": twelve("400 rpm"),
    "Twelve steps that sag under their own weight": sagging("AM", "3 mm"),
    "The front of twelve steps at 600 rpm": twelve("600 rpm", goal=FRONT),
}
LONG = {
    "The front of eight steps on three bearings": eight("3000 rpm", "ADH", goal=FRONT),
    "Eight steps on four bearings": eight("4500 rpm", "ACEH"),
    "Eight steps on five bearings": eight("6000 rpm", "ACEGH"),
    "Twelve steps on three bearings at 2,000 rpm": twelve("2000 rpm", bearings=list("AGM")),
    "Twelve steps on four bearings at 5,000 rpm": twelve("5000 rpm", bearings=list("AEIM")),
    "Twelve steps that sag on three bearings": sagging("AGM", "0.2 mm"),
    "The front of twelve steps that sag": sagging("AM", "3 mm", goal=FRONT),
}


def main(long=True):
    shaftopt.run(case("coupled/countershaft"))  # the imports
    print("\n| Study | CPU time | Proof |\n|---|---|---|")
    for name, study in (QUICK | LONG if long else QUICK).items():
        began = time.process_time()
        result = shaftopt.run(study)
        seconds, gap = time.process_time() - began, result.method.partition("by more than ")[2].rstrip(".")
        print(f"| {name} | {seconds:.3g} s | `{result.proof}`{gap and f', within {gap}'} |", flush=True)
