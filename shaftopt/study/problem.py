"""A Study as a Problem for the optimisers."""

import hashlib
import json
from collections.abc import Iterator

import numpy as np

from shaftopt.inputs.kinds import NUMBER
from shaftopt.search.problem import Continuous, Goal, Limit, Problem, Sense
from shaftopt.study.build import Study
from shaftopt.study.document import plain_data
from shaftopt.study.draft import Check
from shaftopt.study.goals import Aim
from shaftopt.study.structure import Structure
from shaftopt.study.zeros import eased, shifted

_OPPOSITE: dict[Sense, Sense] = {"min": "max", "max": "min", "equal": "equal"}


def as_problem(study: Study, stored: bool = False) -> Problem:
    """`stored` asks for the fingerprint that a stored search is kept under."""
    draft, model = study.draft, study.draft.model
    structure = Structure(model)
    continuous = {name for name, variable in draft.variables.items() if isinstance(variable, Continuous)}
    regimes = tuple(regime for regime in draft.regimes if model.depends(regime.name) & continuous)
    active = {"", *(regime.name for regime in regimes)}
    limits: list[Limit] = []
    for check in draft.checks:
        # A datum would hide the sums that a discrete search can take apart.
        as_sums = check.datum and not continuous and _splits(structure, check)
        key, bound = (check.key, eased(draft, check)) if as_sums else shifted(draft, check)
        limits += _limits(structure, key, check.sense, bound)
    limits += [
        Limit(one.key, one.sense, one.bound, hard=one.sense != "equal")
        for one in draft.requirements
        if one.regime in active
    ]
    goals = tuple(_goal(structure, aim) for aim in study.aims)
    return Problem(
        tuple(draft.variables.values()),
        goals,
        tuple(dict.fromkeys(limits)),
        model.bind,
        model.depends,
        draft.cases,
        regimes,
        _fingerprint(study) if stored else "",
        model.costly_among([limit.key for limit in limits] + [goal.key for goal in goals]),
        spares_cases=bool(draft.sweeps),
    )


def _splits(structure: Structure, check: Check) -> bool:
    if check.sense == "equal" or not structure.model.is_fixed(check.bound):
        return False
    return structure.rows(check.key, 1 if check.sense == "max" else -1) is not None


def _limits(structure: Structure, key: str, sense: Sense, bound: str) -> Iterator[Limit]:
    model = structure.model
    # Compliances add up along a shaft, where stiffnesses do not.
    if (compliance := structure.inverse_of(key)) and structure.rows(compliance, 1):
        if f"{bound}:inverse" not in model.nodes:
            model.add(f"{bound}:inverse", NUMBER, lambda bound: 1 / np.maximum(bound, 0), bound)
        key, sense, bound = compliance, _OPPOSITE[sense], f"{bound}:inverse"
    for piece in structure.pieces(key, sense):
        rows = None if sense == "equal" else structure.rows(piece, 1 if sense == "max" else -1)
        yield Limit(piece, sense, bound, rows=rows)


def _goal(structure: Structure, aim: Aim) -> Goal:
    key, maximise = aim.key, aim.maximise
    if (compliance := structure.inverse_of(key)) and structure.rows(compliance, 1):
        key, maximise = compliance, not maximise
    return Goal(key, maximise, structure.rows(key, -1 if maximise else 1))


def _fingerprint(study: Study) -> str:
    """Follows all that decides the answer, and not the title or the units of display."""
    deciding = {key: value for key, value in study.raw.items() if key not in ("title", "units", "format")}
    text = json.dumps(plain_data(deciding), sort_keys=True)
    digest = hashlib.sha256(text.encode())
    digest.update(
        repr([(name, getattr(one, "size", 0)) for name, one in sorted(study.draft.variables.items())]).encode()
    )
    digest.update(repr([(aim.name, aim.maximise) for aim in study.aims]).encode())
    for name in sorted(study.draft.files.used):
        digest.update(hashlib.sha256(study.draft.files.used[name]).digest())
    return digest.hexdigest()
