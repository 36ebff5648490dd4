"""Lines in pure torsion that are hard to merge: torques of mixed sign, large catalogs, and their fronts."""

import tempfile
import time
from pathlib import Path

import numpy as np

import shaftopt

STEEL = {"shear_modulus": "80 GPa", "density": "7850 kg/m^3"}
SIZES = {"min": "20 mm", "max": "138 mm", "step": "2 mm"}
FRONT, THREE = ["mass", "twist"], ["mass", "twist", "diameter"]


def line(signs, goal="mass", seed=0, twist=None, limits=(), **fields):
    """A step for each sign of torque. `twist` limits it to that share of the way from the stiffest to the lightest."""
    random = np.random.default_rng(seed)
    lengths = random.integers(200, 520, len(signs))
    torques = np.array(signs) * random.integers(300, 3400, len(signs))
    study = {
        "material": STEEL,
        "cautions": "off",
        "shaft": [
            {"from": f"S{at}", "to": f"S{at + 1}", "length": f"{length} mm", "diameter": SIZES, **fields}
            for at, length in enumerate(lengths)
        ],
        "load": [
            {"at": f"S{at + 1}", "torque": f"{load} N*m"} for at, load in enumerate(-np.diff(torques, append=0)) if load
        ],
        "limits": {"shear_stress": "60 MPa", **dict(limits)},
        "goal": {"minimise": goal},
    }
    if twist is not None:
        stiffest, lightest = (
            np.ptp(np.cumsum([0, *(32 * torques * lengths / 1000 / (80e9 * np.pi * diameter**4))]))
            for diameter in (0.138, np.cbrt(16 * np.abs(torques) / (np.pi * 60e6)))
        )
        study["limits"]["twist"] = f"{stiffest ** (1 - twist) * lightest**twist:.6g} rad"
    return study


def mixed(steps, seed=0):
    return np.random.default_rng(seed + 1000).choice([1, -1], steps)


def runs(*lengths):
    return np.repeat((-1) ** np.arange(len(lengths)), lengths)


def of_catalog(study, folder, size, alike=False):
    """With one material for every step. Those that are `alike` differ in strength alone, as steels do."""
    random, path = np.random.default_rng(size), Path(folder, f"{size}-{alike}.csv")
    density = np.full(size, 7850) if alike else random.uniform(2600, 8900, size)
    modulus = np.full(size, 80) if alike else density / 100 * random.uniform(0.8, 1.1, size)
    rows = zip(modulus, density, random.uniform(150, 1100, size), strict=True)
    head = "name,shear_modulus [GPa],poisson_ratio,density [kg/m3],yield_strength [MPa]\n"
    path.write_text(head + "".join(f"m{i},{g:.3f},0.3,{rho:.1f},{sy:.1f}\n" for i, (g, rho, sy) in enumerate(rows)))
    limits = {name: limit for name, limit in study["limits"].items() if name != "shear_stress"}
    return study | {"material": {"catalog": str(path)}, "limits": limits | {"safety_factor": 4}}


def with_one_bore_ratio(study):
    shafts = [shaft | {"bore_ratio": "=ratio"} for shaft in study["shaft"]]
    return study | {"shaft": shafts, "variables": {"ratio": {"min": 0.1, "max": 0.8, "step": 0.1}}}


def geared(study, *cuts):
    """The line is cut at these stations, and joined again by gears."""
    shafts = [shaft | {"from": f"G{at}"} if at in cuts else shaft for at, shaft in enumerate(study["shaft"])]
    return study | {"shaft": shafts, "gear": [{"between": [f"S{at}", f"G{at}"], "teeth": [30, 33]} for at in cuts]}


def window(steps, low, high):
    study = line([1] * steps, limits={"stiffness": {"min": f"{low} kN*m/rad", "max": f"{high} kN*m/rad"}})
    return study | {"load": [{"at": f"S{steps}", "torque": "500 N*m"}]}


def studies(folder):
    """Each name has one study or several."""
    for steps in (60, 100, 200):
        lines = [line(mixed(steps, seed), seed=seed, twist=at) for seed in range(3) for at in (0.2, 0.5, 0.8, 0.95)]
        yield f"{steps} steps of mixed sign, under a limit on twist", lines
    yield "200 steps whose signs alternate", [line(runs(*[1] * 200), twist=at) for at in (0.3, 0.7)]
    yield "The least twist of 100 such steps", [line(mixed(100), "twist", limits={"mass": "1500 kg"})]
    yield "The least diameter of 100 such steps", [line(mixed(100), "diameter", twist=0.5)]
    yield "100 such steps, where nothing fits", [line(mixed(100), twist=-0.1)]
    yield "60 such steps, with too little mass allowed", [line(mixed(60), twist=0.5, limits={"mass": "700 kg"})]
    lightest, front = line([1] * 12, twist=0.7), line([1] * 12, FRONT)
    for size in (5000, 50_000):
        yield f"One material of {size:,}", [of_catalog(lightest, folder, size)]
        yield f"One of {size:,} steels that tie", [of_catalog(lightest, folder, size, alike=True)]
    yield "The front of one material of 5,000", [of_catalog(front, folder, 5000)]
    yield "One material of 5,000 and one bore ratio", [with_one_bore_ratio(of_catalog(lightest, folder, 5000))]
    yield "One material of 5,000, where nothing fits", [of_catalog(line([1] * 12, twist=-0.2), folder, 5000)]
    yield "The front of twelve steps, with a driver in the middle", [line(runs(6, 6), FRONT)]
    yield "The same, with two changes of sign", [line(runs(4, 4, 4), FRONT), line(runs(5, 2, 5), FRONT)]
    yield "The same, with 3 to 11 changes", [line(runs(*[n] * (12 // n)), FRONT) for n in (3, 2, 1)]
    yield "Three goals, with a driver at one end", [line([1] * 12, THREE)]
    yield "Three goals, with a driver in the middle", [line(runs(6, 6), THREE)]
    yield "Three goals, with two changes of sign", [line(runs(4, 4, 4), THREE)]
    yield "Mass against diameter, for 60 steps of mixed sign", [line(mixed(60), ["mass", "diameter"], twist=0.7)]
    walls = {"min": "2 mm", "max": "9.9 mm", "step": "0.1 mm"}
    yield "30 tubes of mixed sign, of 4,800 sizes each", [tubes(line(mixed(30), twist=0.7, wall=walls))]
    yield "60 steps of mixed sign on three geared shafts", [geared(line(mixed(60), limits={"twist": "2 deg"}), 20, 40)]
    yield "The front of twelve steps on three geared shafts", [geared(line([1] * 12, FRONT), 4, 8)]
    rotations = {f"S{at}.rotation": f"{at / 12:.2f} deg" for at in range(5, 61, 5)}
    yield (
        "60 steps with twelve limits on rotation",
        [line(signs, limits=rotations) for signs in ([1] * 60, mixed(60, 1))],
    )
    yield "60 steps in a window of stiffness", [window(60, 50, 55), window(60, 50, 50.001)]


def tubes(study):
    return study | {"material": STEEL | {"poisson_ratio": 0.3}}


def main():
    shaftopt.run(line(runs(2, 2, 2), FRONT))  # the imports
    print("\n| Study | Runs | Median CPU time | Longest | Proof |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, several in studies(folder):
            times, proofs = [], set()
            for study in several:
                began = time.process_time()
                proofs.add(f"`{shaftopt.run(study).proof}`")
                times.append(time.process_time() - began)
            seconds = f"{np.median(times):.2g} s | {max(times):.2g} s"
            print(f"| {name} | {len(times)} | {seconds} | {', '.join(sorted(proofs))} |", flush=True)


if __name__ == "__main__":
    main()
