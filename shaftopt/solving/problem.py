"""A Study as a Problem for the optimisers."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.graph import Key
from shaftopt.graph.linear_forms import LinearForms
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.cuts import Cutter, Groups
from shaftopt.search.problem import Continuous, Limit, Looser, Objective, Problem, Sense
from shaftopt.solving.fingerprint import fingerprint, former
from shaftopt.solving.open_bands import with_open_bands
from shaftopt.study.language import Check, Draft
from shaftopt.study.language.draft import Requirement
from shaftopt.study.language.goals import Goal
from shaftopt.study.language.zeros import shifted, with_rounding
from shaftopt.study.reading import Study
from shaftopt.study.torsion.statics import compatibilities

_OPPOSITE: dict[Sense, Sense] = {"min": "max", "max": "min", "equal": "equal"}


def as_problem(study: Study, stored: bool = False, preferred: bool = True) -> Problem:
    """`stored` asks for the fingerprint that a stored search is kept under, and `preferred` for trade items."""
    draft, model = study.draft, study.draft.model
    continuous = {name for name, variable in draft.variables.items() if isinstance(variable, Continuous)}
    regimes = tuple(regime for regime in draft.regimes if model.depends(regime.name) & continuous)
    active = {"", *(regime.name for regime in regimes)}
    required = [one for one in draft.requirements if one.regime in active]
    required += draft.preferences if preferred else []
    problem = replace(_posed(study, required), regimes=regimes)
    if draft.blanks and not continuous:
        problem = replace(problem, costly=problem.costly | _by_blank(draft, problem.limits))
    tied = draft.blanks or draft.bent or problem.costly or compatibilities(draft.model)
    if not continuous and (tied or any(one.origin == "caution" for one in draft.checks)):
        problem = replace(problem, loosen=partial(_loosened, study, required))
    if not stored:
        return problem
    part = "" if study.order.is_only else f"/{zlib.crc32(str(study.order).encode())}"
    return replace(problem, fingerprint=fingerprint(study), former=former(study), stored_as=part)


def _posed(study: Study, required: Sequence[Requirement]) -> Problem:
    draft, model = study.draft, study.draft.model
    forms = LinearForms(model)
    is_discrete = not any(isinstance(variable, Continuous) for variable in draft.variables.values())
    limits = _checked(draft, forms, [*(draft.implied if is_discrete else ()), *draft.checks])
    limits += [Limit(one.key, one.sense, one.bound, hard=one.sense != "equal") for one in required]
    objectives = tuple(_objective(forms, goal) for goal in study.goals)
    return Problem(
        tuple((draft.variables | dict(study.order.ranges)).values()),
        objectives,
        tuple(dict.fromkeys(limits)),
        model.bind,
        model.depends,
        draft.cases,
        costly=model.costly_among([limit.key for limit in limits] + [goal.key for goal in objectives]),
        isolates_unbounded=bool(draft.sweeps) or draft.cases > 1,
    )


def _by_blank(draft: Draft, limits: Sequence[Limit]) -> set[str]:
    """A limit that rests on a blank's strength follows every step, so a grid had better try it last."""
    following: set[str] = {blank.band for blank in draft.blanks}
    for name in draft.model.in_order([limit.key for limit in limits], following.__contains__):
        if name in draft.model and not following.isdisjoint(draft.model.nodes[name].inputs):
            following.add(name)
    return following & {limit.key for limit in limits}


def _loosened(study: Study, required: Sequence[Requirement]) -> Looser:
    """With the bands of blanks open, and leave to put off enforced cautions and costly limits."""
    study, within_bands, reaching = with_open_bands(study)
    draft, problem = study.draft, _posed(study, [*required, *within_bands])
    enforced = _checked(draft, LinearForms(draft.model), [one for one in draft.checks if one.origin == "caution"])
    optional = problem.costly | {limit.key for limit in enforced if not _is_sum_of_parts(problem, limit)}
    model, beams = draft.model, [*draft.whirling, *draft.bent]
    open_names = {variable.name for variable in problem.variables}
    pieces = [model.defined([part.volume, part.mass, part.cost]) for part in study.parts]
    parts = [frozenset().union(*map(model.depends, keys)) & open_names for keys in pieces]
    parts += [model.depends(key) & open_names for beam in beams for key in beam.segments]
    given = [key for beam in beams for key in beam.given]
    for loops, *links in (node.inputs for node in compatibilities(draft.model)):
        given.append(loops)
        parts += [model.depends(key) & open_names for key in links]
    shared = frozenset(one.regime for one in within_bands).union(*map(model.depends, given))
    return Looser(problem, optional, tuple(parts), shared & open_names, partial(_cutters, draft), tuple(reaching))


def _cutters(draft: Draft) -> Callable[[Groups], Cutter]:
    from shaftopt.solving.cuts import Cutters  # most searches never need the beam's tables

    return Cutters(draft)


def _is_sum_of_parts(problem: Problem, limit: Limit) -> bool:
    """Whether no term follows every variable that the limit does."""
    whole = problem.depends(limit.key)
    return bool(limit.rows) and all(problem.depends(key) < whole for row in limit.rows or () for _, key in row)


def _checked(draft: Draft, forms: LinearForms, checks: Sequence[Check]) -> list[Limit]:
    continuous = any(isinstance(variable, Continuous) for variable in draft.variables.values())
    limits: list[Limit] = []
    for check in checks:
        # A limit of zero is shifted by the size of its terms, which follows every variable and so ties them all
        # together. Where a discrete search could otherwise treat each part alone, the value is left as a plain sum.
        as_sums = check.shift and not continuous and _splits(forms, check)
        key, bound = (check.key, with_rounding(draft, check)) if as_sums else shifted(draft, check)
        limits += _limits(forms, key, check.sense, bound)
    return limits


def _splits(forms: LinearForms, check: Check) -> bool:
    if check.sense == "equal" or not forms.model.is_fixed(check.bound):
        return False
    return forms.rows(check.key, 1 if check.sense == "max" else -1) is not None


def _limits(forms: LinearForms, key: Key, sense: Sense, bound: Key) -> Iterator[Limit]:
    # Compliances add up along a shaft, where stiffnesses do not.
    if (compliance := forms.inverse_of(key)) and forms.rows(compliance, 1):
        inverse = forms.model.shared(bound.derived("inverse", NUMBER), lambda bound: 1 / np.maximum(bound, 0), bound)
        key, sense, bound = compliance, _OPPOSITE[sense], inverse
    for piece in forms.pieces(key, sense):
        rows = None if sense == "equal" else forms.rows(piece, 1 if sense == "max" else -1)
        yield Limit(piece, sense, bound, rows=rows)


def _objective(forms: LinearForms, goal: Goal) -> Objective:
    key, maximise = goal.key, goal.maximise
    if (compliance := forms.inverse_of(key)) and forms.rows(compliance, 1):
        key, maximise = compliance, not maximise
    return Objective(key, maximise, forms.rows(key, -1 if maximise else 1))
