"""Opens the Optuna study that holds a search, and makes sure that it is this problem's."""

import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import optuna
from sqlalchemy import URL
from sqlalchemy.exc import SQLAlchemyError

from shaftopt.search.problem import Discrete, Problem, SearchError

FORMAT = 1
STUDY_NAME = "shaftopt"
_ATTEMPTS = 4  # processes that start together race to create the tables


def identity(problem: Problem) -> str:
    """Covers the space and the goals too, in case the fingerprint is blank."""
    space = [(variable.name, getattr(variable, "size", None)) for variable in problem.variables]
    goals = [(goal.key, goal.maximise) for goal in problem.goals]
    return hashlib.sha256(repr((problem.fingerprint, space, goals, problem.cases)).encode()).hexdigest()


def _prefix(problem: Problem) -> str:
    return f"{STUDY_NAME}/{FORMAT}/{identity(problem)}/"


def _former_prefix(problem: Problem) -> str:
    if (former := problem.former) is None:
        return _prefix(problem)
    variables = tuple(
        Discrete(one.name, len(former.options[one.name])) if one.name in former.options else one
        for one in problem.variables
    )
    return _prefix(replace(problem, variables=variables, cases=len(former.cases), fingerprint=former.fingerprint))


@contextmanager
def opened(location: str | None) -> Iterator[optuna.storages.BaseStorage]:
    if location is None:
        yield optuna.storages.InMemoryStorage()
        return
    storage = _connect(location)
    try:
        yield storage
    except (SQLAlchemyError, optuna.exceptions.StorageInternalError) as error:
        raise SearchError("storage", f"it failed during the search ({_reason(error)}). Run again to resume.") from error
    finally:
        storage.remove_session()
        storage.engine.dispose()


def _connect(location: str) -> optuna.storages.RDBStorage:
    url: str = location
    if "://" not in location:
        path = Path(location).expanduser().absolute()
        if path.is_dir() or os.path.basename(location) in ("", os.curdir) or not path.parent.is_dir():
            raise SearchError("storage", f"{location} cannot be a file. Name a file in a folder that exists.")
        url = URL.create("sqlite", database=str(path)).render_as_string()
    settings = {"connect_args": {"timeout": 60}} if url.startswith("sqlite") else {}
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            return optuna.storages.RDBStorage(url, engine_kwargs=settings)
        except Exception as error:  # every driver has errors of its own
            failure = error
            time.sleep(0.05 * attempt)
    raise SearchError("storage", f"it cannot be opened ({_reason(failure)}). Give a new file, or a database URL.")


def _reason(error: BaseException) -> str:
    cause = error.__cause__ or error
    return (str(getattr(cause, "orig", None) or cause).splitlines() or [type(cause).__name__])[0]


def study_for(problem: Problem, case: int, storage: optuna.storages.BaseStorage) -> optuna.Study:
    """The name carries the format and the identity, so that a study is never seen without them."""
    prefix, former = _prefix(problem), _former_prefix(problem)
    for name in optuna.get_all_study_names(storage):
        owner, _, rest = name.partition("/")
        if owner != STUDY_NAME or name.startswith((prefix, former)):
            continue
        if not rest.startswith(f"{FORMAT}/"):
            raise SearchError("storage", "it was written in a newer format. Upgrade shaftopt, or give a new storage.")
        raise SearchError("storage", "it holds the search of a different study. Give a new storage for this one.")
    directions = [optuna.study.StudyDirection.MINIMIZE] * len(problem.goals)
    return optuna.create_study(
        study_name=f"{prefix}{case}{problem.stored_as}", storage=storage, directions=directions, load_if_exists=True
    )


def former_designs(problem: Problem, case: int, storage: optuna.storages.BaseStorage) -> list[tuple[float, ...]]:
    """Those of the trials that an earlier release finished, in today's indices. Its study is left as it is."""
    if (former := problem.former) is None or case not in former.cases:
        return []
    name = f"{_former_prefix(problem)}{former.cases.index(case)}"
    if name not in optuna.get_all_study_names(storage):
        return []
    study = optuna.load_study(study_name=name, storage=storage)
    names, options = [variable.name for variable in problem.variables], former.options
    return [
        tuple(options[name][trial.params[name]] if name in options else trial.params[name] for name in names)
        for trial in study.get_trials(deepcopy=False, states=[optuna.trial.TrialState.COMPLETE])
    ]
