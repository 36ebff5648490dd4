"""shaftopt, plain NumPy, pymoo and Optuna on the same two fronts."""

import time

import moocore
import numpy as np
import optuna
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.operators.repair.rounding import RoundingRepair
from pymoo.operators.sampling.rnd import IntegerRandomSampling
from pymoo.optimize import minimize

import shaftopt
from tests.benchmarks.problems import TubeGrid, TwelveSteps, front_of

PYMOO_EVALUATIONS, OPTUNA_TRIALS, REPEATS = 100_000, 10_000, 9


def by_pymoo(problem):
    """Every design that it evaluates counts, not only its last population."""
    archive = []

    class Wrapped(Problem):
        def _evaluate(self, choices, out):
            out["F"], out["G"] = problem.evaluate(choices.astype(int))
            archive.append(out["F"][out["G"] <= 0])

    whole = {"vtype": float, "repair": RoundingRepair()}
    algorithm = NSGA2(100, IntegerRandomSampling(), crossover=SBX(**whole), mutation=PM(**whole))
    wrapped = Wrapped(
        n_var=len(problem.sizes), n_obj=2, n_ieq_constr=1, xl=0, xu=np.array(problem.sizes) - 1, vtype=int
    )
    minimize(wrapped, algorithm, ("n_eval", PYMOO_EVALUATIONS), seed=1)
    return np.concatenate(archive)


def by_optuna(problem):
    archive = []

    def objective(trial):
        choices = [trial.suggest_int(f"x{index}", 0, size - 1) for index, size in enumerate(problem.sizes)]
        goals, excess = problem.evaluate(np.array([choices]))
        trial.set_constraint("limits", excess[0])
        archive.append(goals[excess <= 0])
        return tuple(goals[0])

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(directions=["minimize"] * 2, sampler=optuna.samplers.NSGAIISampler(seed=1))
    study.optimize(objective, n_trials=OPTUNA_TRIALS)
    return np.concatenate(archive)


def timed(work, repeats):
    """The last result, and the median CPU time."""
    seconds = []
    for _ in range(repeats):
        began = time.process_time()
        result = work()
        seconds.append(time.process_time() - began)
    return result, np.median(seconds)


def quality(points, truth):
    """The share of the true hypervolume, to a point 10 % of the front's range beyond its ends; true points found."""
    points = points[front_of(*points.T)]
    reference = truth.max(axis=0) + 0.1 * np.ptp(truth, axis=0)
    share = moocore.hypervolume(points, ref=reference) / moocore.hypervolume(truth, ref=reference)
    nearest = np.minimum(np.searchsorted(truth[:, 0], points[:, 0] * (1 - 1e-11)), len(truth) - 1)
    return share, int(np.isclose(points, truth[nearest], rtol=1e-10, atol=0).all(axis=1).sum())


def compare(problem, rivals):
    truth, seconds = timed(problem.baseline, REPEATS)
    rows = {"Plain NumPy": (truth, seconds)}
    result, seconds = timed(lambda: shaftopt.run(problem.study), REPEATS)
    rows["shaftopt.run"] = (result.table[list(problem.goals)].to_numpy(), seconds)
    if rivals:
        rows[f"pymoo NSGA-II, {PYMOO_EVALUATIONS:,} evaluations"] = timed(lambda: by_pymoo(problem), 1)
        rows[f"Optuna NSGA-II, {OPTUNA_TRIALS:,} trials"] = timed(lambda: by_optuna(problem), 1)
    print(f"\n| {problem.name} | CPU time | Hypervolume | True points of {len(truth):,} |\n|---|---|---|---|")
    for name, (points, seconds) in rows.items():
        share, found = quality(points, truth)
        print(f"| {name} | {seconds:.3g} s | {share:.2%} | {found:,} |", flush=True)


def main(rivals=True):
    for problem in (TubeGrid(), TwelveSteps()):
        compare(problem, rivals)
