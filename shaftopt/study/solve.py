"""Solves a study."""

from shaftopt.inputs.errors import InputError
from shaftopt.search.problem import Options, SearchError, Solution, Unbounded
from shaftopt.search.solve import METHODS, solve
from shaftopt.study.answer import Answer
from shaftopt.study.build import Study
from shaftopt.study.judge import judge
from shaftopt.study.problem import as_problem

__all__ = ["METHODS", "NothingBounds", "Options", "search", "solve_study"]


class NothingBounds(InputError):
    """The goal improves without end."""


def solve_study(study: Study, options: Options | None = None) -> Answer:
    options = options or Options()
    answer = judge(study, search(study, options))
    # A storage selects Optuna, but its address may hold a password.
    method = "optuna" if options.storage else options.method
    steering = {"method": method != "auto" and method, "trials": options.trials, "seed": options.seed}
    answer.search_flags = " ".join(f"--{flag} {value}" for flag, value in steering.items() if value)
    return answer


def search(study: Study, options: Options) -> Solution:
    nodes = study.draft.model.nodes
    try:
        return solve(as_problem(study, stored=options.storage is not None), options)
    except SearchError as error:
        raise InputError(nodes[error.place].place if error.place in nodes else error.place, error.problem) from None
    except Unbounded as error:
        name = error.variable.split(":")[0]
        goal = " and ".join(aim.name for aim in study.aims)
        way, end = ("grows", "max") if error.grows else ("shrinks", "min")
        rows = " in some row of the sweep, as under a load of zero" if study.draft.sweeps else ""
        raise NothingBounds(
            nodes[error.variable].place,
            f"nothing bounds {name}{rows}: the goal ({goal}) keeps improving as it {way}. "
            f"Give it a {end}, or add a limit that stops it.",
        ) from None
