"""The last resort beside pymoo's genetic algorithm, which calls the same vectorised model."""

import time
from unittest import mock

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize

from shaftopt.search.designs import evaluate
from shaftopt.search.pareto import nondominated
from shaftopt.search.problem import CASE, Options
from shaftopt.search.solve import solve
from tests.benchmarks.coupled import case
from tests.solving.random_shafts import problem_of

GENERATION, EVALUATIONS, SEEDS = 200, 100_000, range(3)
BRIEF = 3.0  # seconds


def limited(study, **limits):
    return study | {"limits": study["limits"] | limits}


def with_sections(study, **section):
    return study | {"shaft": [{"length": one["length"], **section} for one in study["shaft"]]}


def torsional_frequency():
    disks = zip("ACEGIK", (2.5, 0.6, 1.4, 0.9, 3.1, 0.4), strict=True)
    study = case("search/twelve-steps-lightest", disk=[{"at": at, "inertia": f"{j} kg*m^2"} for at, j in disks])
    return limited(study, torsional_frequency="55 Hz")


def engine_orders():
    sizes = {"min": "25 mm", "max": "120 mm", "step": "1 mm"}
    orders = [{"order": 2, "amplitude": "260 N*m"}, {"order": 4, "amplitude": "110 N*m"}]
    engine = {"at": "A", "torque": "500 N*m", "speed_range": ["900 rpm", "2200 rpm"], "orders": orders}
    disks = zip("ACEG", (0.9, 0.25, 0.4, 1.6), strict=True)
    return {
        "material": {"shear_modulus": "80 GPa", "density": "7850 kg/m^3"},
        "damping_ratio": 0.03,
        "shaft": [{"length": f"{length} mm", "diameter": sizes} for length in (180, 260, 140, 320, 210, 150)],
        "disk": [{"at": at, "inertia": f"{j} kg*m^2"} for at, j in disks],
        "load": [engine, {"at": "G", "torque": "-500 N*m"}],
        "limits": {"shear_stress": "45 MPa"},
    }


def bearing_force():
    return limited(case("coupled/three-bearings"), **{"D.bearing_force": "6.3 kN"})


def fastest_rotor():
    return case("coupled/rotor", goal={"maximise": "critical_speed"}, limits={"mass": "32 kg"})


WALLS = {"min": "2 mm", "max": "12 mm", "step": "1 mm"}
STUDIES = {
    **{f"`{name}`": case(f"coupled/{name}") for name in ("countershaft", "rotor", "three-bearings", "fixed-ends")},
    "A torsional frequency, twelve steps": torsional_frequency(),
    "Engine orders, six steps": engine_orders(),
    "A bearing force, three bearings": bearing_force(),
    "The highest critical speed for a mass": fastest_rotor(),
    "The same, of tubes by diameter and wall": with_sections(
        fastest_rotor(), diameter={"min": "30 mm", "max": "160 mm", "step": "5 mm"}, wall=WALLS
    ),
    "A bearing force, catalog tubes": with_sections(bearing_force(), section={"catalog": "metric-tube"}),
    "The front of mass and torsional frequency": torsional_frequency()
    | {"limits": {"shear_stress": "60 MPa"}, "goal": {"minimise": "mass", "maximise": "torsional_frequency"}},
    "The front of mass and deflection, with a bearing force": bearing_force()
    | {
        "limits": {"D.bearing_force": "6.3 kN", "von_mises_stress": "100 MPa"},
        "goal": {"minimise": ["mass", "lateral_deflection"]},
    },
}


@np.errstate(all="ignore")
def by_pymoo(problem, evaluations=EVALUATIONS):
    """The best of every design that it evaluates, the same after `BRIEF` seconds, and the CPU time."""
    began, met, early = time.process_time(), [], []

    class Wrapped(Problem):
        def _evaluate(self, choices, out):
            points = {one.name: column for one, column in zip(problem.variables, choices.astype(int).T, strict=True)}
            designs = evaluate(problem, {CASE: np.zeros(len(choices), int), **points})
            out["F"], out["G"] = np.nan_to_num(designs.objectives, nan=1e30), designs.shortfall
            met.append(designs.objectives[designs.fits])
            early.extend(met[-1:] * (time.process_time() - began < BRIEF))

    whole = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}  # as its manual has them for integers
    kind = GA if len(problem.goals) == 1 else NSGA2
    algorithm = kind(GENERATION, IntegerRandomSampling(), crossover=SBX(**whole), mutation=PM(**whole))
    tops = np.array([one.size - 1 for one in problem.variables])
    wrapped = Wrapped(n_var=len(tops), n_obj=len(problem.goals), n_ieq_constr=1, xl=0, xu=tops, vtype=int)
    minimize(wrapped, algorithm, ("n_eval", evaluations), seed=1)
    seconds = time.process_time() - began
    return *(found[nondominated(found)] for found in map(np.concatenate, (met, early))), seconds


@np.errstate(all="ignore")
def by_last_resort(problem, seed, limit=None):
    """The limit is in CPU time, and leaves room for the half second by which a search may pass it."""
    began = time.process_time()
    with mock.patch("shaftopt.search.problem.now", time.process_time):
        points = solve(problem, Options("optuna", seed=seed, time_limit=limit and limit - 0.5)).points
    seconds, designs = time.process_time() - began, evaluate(problem, points)
    return designs.objectives[designs.fits], seconds


def gain(ours, theirs):
    """The share by which ours is better: in the goal, or in hypervolume up to 10 % beyond the ends of both fronts."""
    if not len(ours) or not len(theirs):
        return np.inf * (len(ours) - len(theirs) or np.nan)
    if ours.shape[1] == 1:
        return (theirs.min() - ours.min()) / abs(theirs.min())
    both = np.vstack([ours, theirs])
    both = both[nondominated(both)]
    corner = both.max(axis=0) + 0.1 * np.ptp(both, axis=0)
    return moocore.hypervolume(ours, ref=corner) / moocore.hypervolume(theirs, ref=corner) - 1


def row(name, problem, theirs, theirs_early, their_seconds):
    """Each gain is the least of the seeds."""
    runs = [by_last_resort(problem, seed) for seed in SEEDS]
    whole = min(gain(ours, theirs) for ours, _ in runs)
    early = min(gain(by_last_resort(problem, seed, BRIEF)[0], theirs_early) for seed in SEEDS)
    gains = " | ".join(f"{round(100 * one, 2) + 0.0:g} %" for one in (whole, early))
    return f"| {name} | {their_seconds:.0f} s | {max(seconds for _, seconds in runs):.1f} s | {gains} |"


def main():
    by_last_resort(problem_of(STUDIES["`fixed-ends`"]), 0)  # the imports
    print(f"\n| Study | pymoo | Last resort | Gain | Gain after {BRIEF:g} s each |\n|---|---|---|---|---|")
    for name, study in STUDIES.items():
        print(row(name, problem := problem_of(study), *by_pymoo(problem)), flush=True)


if __name__ == "__main__":
    main()
