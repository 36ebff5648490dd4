"""Small random shafts whose steps are tied together, with limits that bind."""

from pathlib import Path

import numpy as np

from shaftopt.inputs.files import Folder
from shaftopt.search.problem import CASE
from shaftopt.solving.problem import as_problem
from shaftopt.study.build import build_study

STATIONS = "ABCDEF"
UNITS = {
    "lateral_deflection": "m",
    "slope": "rad",
    "critical_speed": "rad/s",
    "von_mises_stress": "Pa",
    "twist": "rad",
    "fatigue_factor": "",
    "safety_factor": "",
}
OTHER_UNITS = {
    "bearing_force": "N",
    "shear_stress": "Pa",
    "stiffness": "N*m/rad",
    "B.rotation": "rad",
    "BC.shear_stress": "Pa",
}
OTHER_WAY = ["stiffness", "BC.shear_stress"]  # either sense is tried
GOALS = [
    *[{"minimise": "mass"}] * 6,
    {"minimise": "twist"},
    {"minimise": "diameter"},
    *[{"minimise": ["mass", "twist"]}] * 2,
    {"minimise": ["diameter", "mass"]},
    {"minimise": ["mass", "twist", "diameter"]},
    {"minimise": ["lateral_deflection", "mass"]},
    {"minimise": "mass", "maximise": "critical_speed"},
]


def problem_of(study, folder=Path()):
    return as_problem(build_study(study, Folder(folder)))


def random_shaft(seed, real_supports=False):
    """`real_supports` adds soft and clamped ones, couples, distributed forces and shear deformation."""
    random = np.random.default_rng(seed)

    def chance(share):
        return random.random() < share

    def some(items, count):
        return sorted(random.choice(list(items), count, replace=False).tolist())

    count = int(random.integers(3, 6))
    stations, step = STATIONS[: count + 1], int(random.choice([2, 5, 9]))
    sizes = {"min": "24 mm", "max": f"{24 + step * (13 - 2 * count + 2)} mm", "step": f"{step} mm"}
    shafts = [{"length": f"{random.integers(60, 400)} mm", "diameter": sizes} for _ in range(count)]
    if chance(0.25):
        shafts[1]["wall"] = {"choices": ["3 mm", "7 mm"]}
    if chance(0.15):
        shafts[-1]["end_diameter"] = "30 mm"
    if chance(0.15):
        shafts[0]["length"] = {"choices": ["100 mm", "170 mm"]}
    torque, driver, driven = random.integers(30, 250), *some(stations, 2)
    loads = [{"at": driver, "torque": f"{torque} N*m"}, {"at": driven, "torque": f"-{torque} N*m"}]
    for at in some(stations, random.integers(0, 3)):
        loads.append({"at": at, **{f"force_{y}": f"{random.integers(-1500, 1500)} N" for y in "yz"[: 1 + chance(0.6)]}})
    study = {
        "material": {"choices": ["42CrMo4", "S355"]} if chance(0.2) else "42CrMo4",
        "bearings": some(stations, min(random.choice([2, 2, 3, 3, 4]), count)),
        "shaft": shafts,
        "load": loads,
        "disk": [{"at": at, "mass": f"{random.integers(2, 60)} kg"} for at in some(stations, random.integers(0, 3))],
        "goal": GOALS[random.integers(len(GOALS))],
    }
    if len(loads) == 2 or chance(0.3):
        study["self_weight"] = True
    elif chance(0.6):
        study["cautions"] = "enforce"
    if chance(0.4):
        study["notch"] = [{"at": at, "kind": "shoulder", "radius": "1.5 mm"} for at in stations[1:-1]]
    if not study["disk"]:
        del study["disk"]
    if real_supports:
        _add_real_supports(study, random, stations)
    names = some(UNITS, random.integers(1, 4)) + ["bearing_force"] * (real_supports and chance(0.5))
    return study | {"limits": _limits_near_a_design(study, random, names)}


def random_fixed_shaft(seed):
    """Fixed at two or three stations, so that its torques follow the sections."""
    random = np.random.default_rng(seed)
    count = int(random.integers(3, 6))
    stations, step = STATIONS[: count + 1], int(random.choice([2, 5, 9]))
    sizes = {"min": "24 mm", "max": f"{24 + step * (15 - 2 * count)} mm", "step": f"{step} mm"}
    shafts = [{"length": f"{random.integers(60, 400)} mm", "diameter": sizes} for _ in range(count)]
    inner = random.permutation(list(stations[1:-1])).tolist()
    fixed = sorted([stations[0], stations[-1], *(inner.pop() for _ in range(random.random() < 0.3))])
    loads = [{"at": at, "torque": f"{random.integers(-900, 900) or 1} N*m"} for at in inner[: random.integers(1, 4)]]
    study = {"material": "42CrMo4", "fixed": fixed, "shaft": shafts, "load": loads}
    extras = [
        lambda: shafts[1].update(wall={"choices": ["3 mm", "7 mm"]}),
        lambda: shafts[-1].update(end_diameter="30 mm"),
        lambda: shafts[0].update(length={"choices": ["100 mm", "170 mm"]}),
        lambda: study.update(material={"choices": ["42CrMo4", "S355"]}),
        lambda: loads.append({"on": stations[1:3], "per_length": f"{random.integers(-3000, 3000)} N*m/m"}),
        lambda: loads[0].update(alternating_torque=f"{random.integers(20, 200)} N*m"),
        lambda: (study.update(bearings=[stations[0], stations[-1]]), loads[0].update(force_y="900 N")),
    ]
    for extra in (extra for extra in extras if random.random() < 0.2):
        extra()
    study["goal"] = [*GOALS[:6], *GOALS[7:11]][random.integers(10)]
    names = random.choice(["twist", "shear_stress", "safety_factor", *OTHER_WAY, "B.rotation"], 3, replace=False)
    return study | {"limits": _limits_near_a_design(study, random, names.tolist())}


def _add_real_supports(study, random, stations):
    held = study.pop("bearings")
    held = [held[random.integers(len(held))]] if random.random() < 0.2 else held
    study["support"] = [{"at": at} for at in held]
    for support in study["support"]:
        if random.random() < 0.6:
            support["stiffness"] = f"{10 ** random.uniform(0, 2.5):.3g} MN/m"
        if len(held) == 1 or random.random() < 0.25:
            tilt = {"tilt_stiffness": f"{10 ** random.uniform(4, 6):.0f} N*m/rad"}
            support |= tilt if random.random() < 0.5 else {"clamped": True}
    if random.random() < 0.1:
        study["support"][0]["stiffness"] = {"choices": ["5 MN/m", "50 MN/m"]}
    for axis in "yz":
        if random.random() < 0.4:
            at = stations[random.integers(len(stations))]
            study["load"].append({"at": at, f"moment_{axis}": f"{random.integers(-300, 300)} N*m"})
        if random.random() < 0.3:
            on = stations[random.integers(len(stations) - 1) :][:2]
            study["load"].append({"on": on, f"force_{axis}_per_length": f"{random.integers(-8000, 8000)} N/m"})
    study["shear_deformation"] = bool(random.random() < 0.4)


def _limits_near_a_design(study, random, names):
    draft = build_study(study, Folder(Path())).draft
    point = {name: random.integers(one.size // 3, one.size) for name, one in draft.variables.items()}
    value, limits = draft.model.bind({CASE: 0, **point}), {}
    for name in names:
        unit = (UNITS | OTHER_UNITS)[name]
        bound = abs(float(value(name) * random.uniform(0.9, 1.1))) if draft.model.has(name) else 0
        if 1e-12 < bound < 1e12:
            limits[name] = f"{bound:.6g} {unit}" if unit else bound
    for name in (name for name in OTHER_WAY if name in limits):
        limits[name] = {random.choice(["min", "max"]).item(): limits[name]}
    return limits
