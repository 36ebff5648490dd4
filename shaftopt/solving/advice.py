"""What would help: the gain from relaxing each governing limit, the runners-up, and the cost of stock sizes."""

from dataclasses import replace

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.search.problem import Continuous, Options, Sense
from shaftopt.solving.answer import GOOD, Advice, Answer, NextBetter, Sensitivity, by_mount_names
from shaftopt.solving.design import design_of
from shaftopt.solving.governing.better import RELAXATION, limit_names, rivals_of
from shaftopt.solving.solve import answer_for, search, solve_study
from shaftopt.study.build import build_study
from shaftopt.study.language import Check
from shaftopt.study.reading import Study

NO_GAIN = 1e-6  # a share of the goal that may be a solver's rounding
_RUNNERS_UP = 5


def add_advice(answer: Answer, options: Options) -> None:
    """For a front, the advice is about its first goal alone."""
    origin = None
    if answer.form in ("optimum", "front", "size"):
        origin = (answer, 0) if answer.layout else answer.origin(0)
    if origin is None or origin[0].study is None or not origin[0].goals or answer.interrupted:
        answer.notes.append("Advice is given for one finished search, not for a check, a sweep or a sheet.")
        return
    if not options.is_late:
        _advise(answer, origin[0], replace(origin[0].study, goals=origin[0].goals[:1]), options)
    if options.is_late:  # searches that were cut short would mislead
        answer.advice = None
        answer.notes.append("The time limit left no time for advice. Give a longer one.")


def _advise(answer: Answer, solved: Answer, study: Study, options: Options) -> None:
    options = replace(options, storage=None, progress=None)
    best = _goal_of(solved)
    advice = answer.advice = Advice(study.goals[0], study.draft.model.nodes[study.goals[0].key].kind, [])
    for name in answer.governing[0]:
        if name in solved.uses:
            goal = _best(_relaxed(study, name), options)
            advice.sensitivities.append(Sensitivity(name, goal, _gain(study, best, goal)))
    if best is None or all(isinstance(variable, Continuous) for variable in study.draft.variables.values()):
        return
    if not any((one.gain or 0) > NO_GAIN for one in advice.sensitivities):
        advice.next_better = _next_better(solved, best)
    solution = search(study, replace(options, runners_up=_RUNNERS_UP))
    if any(map(len, solution.runners_up.values())):
        advice.runners_up = answer_for(study, replace(solution, points=solution.runners_up, bounds={}))
    if answer.layout:
        if others := advice.runners_up:
            others.columns = by_mount_names(others.columns, [one.name for one in answer.layout.mounts])
        return  # its rules of assembly are for standard sizes
    try:
        smooth = build_study(study.raw, study.draft.files, study.draft.units, relaxed=True)
    except InputError:
        return
    if smooth.goals and smooth.draft.variables.keys() != study.draft.variables.keys():
        goal = _best(
            replace(smooth, goals=smooth.goals[:1]),
            Options(seed=options.seed, time_limit=options.time_limit, deadline=options.deadline),
        )
        gain = _gain(study, best, goal)
        # Every stock size lies within the continuous ranges, so a worse figure is only a failed descent.
        if gain is not None and gain > -1e-6:
            advice.continuous, advice.continuous_gain = goal, max(gain, 0)


def _next_better(solved: Answer, best: float) -> NextBetter | None:
    solved, row = (solved, 0) if solved.layout else solved.origin(0) or (solved, 0)
    assert solved.study is not None
    study = replace(solved.study, goals=solved.goals[:1])
    rivals = rivals_of(study, solved.points, np.array([row]))
    if not len(rivals.rows):
        return None
    relaxed = {name: need for name, need in zip(limit_names(study), rivals.needs[0].tolist(), strict=True) if need}
    return NextBetter(relaxed, goal := float(rivals.goals[0]), _gain(study, best, goal))


def _goal_of(answer: Answer) -> float | None:
    design = design_of(answer, 0) if answer.status in GOOD else None
    return design.value(answer.goals[0].key) if design else None


def _best(study: Study, options: Options) -> float | None:
    try:
        return _goal_of(solve_study(study, options))
    except InputError:
        return None


def _gain(study: Study, present: float | None, other: float | None) -> float | None:
    if not present or other is None:
        return None
    return (other - present if study.goals[0].maximise else present - other) / abs(present)


def _relaxed(study: Study, name: str) -> Study:
    model = study.draft.model

    def eased(check: Check, sense: Sense) -> Check:
        key, share = check.bound.derived(f"eased {sense}"), RELAXATION if sense == "max" else -RELAXATION
        model.shared(key, lambda bound: bound + share * np.abs(bound), check.bound)
        return replace(check, sense=sense, bound=key)

    checks = []
    for check in study.draft.checks:
        senses: tuple[Sense, ...] = ("min", "max") if check.sense == "equal" else (check.sense,)
        checks += [eased(check, sense) for sense in senses] if check.name == name else [check]
    orders = [_relaxed(replace(one, orders=()), name) for one in study.orders]
    return replace(study, draft=replace(study.draft, checks=checks), orders=orders)
