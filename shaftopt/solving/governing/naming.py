"""The names of the limits that govern each design."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from shaftopt.search.designs import Points
from shaftopt.search.problem import Continuous
from shaftopt.solving.answer import Jointly, Verdict
from shaftopt.solving.governing.better import limit_names, rivals_of
from shaftopt.study.reading import Study

_BINDS = 1e-4  # a limit binds when it is used to within this share


def governing(
    study: Study,
    points: Points,
    verdicts: Sequence[Verdict],
    good: np.ndarray,
    faults: Sequence[tuple[str, np.ndarray]],
    impossible: np.ndarray,
) -> list[list[str]]:
    """A design that fails has the limits that it breaks, or the `faults` of its geometry. A check has the nearest."""
    names = limit_names(study)
    marks, jointly = np.zeros((len(good), len(names)), bool), np.zeros(len(good), bool)
    binding = [(one.use >= 1 - _BINDS) & good for one in verdicts]
    if study.draft.variables and study.goals:
        binding = _in_the_way(study, verdicts, binding)
    for one, binds in zip(verdicts, binding, strict=True):
        marks[:, names.index(one.check.name)] |= binds | (~one.met & ~impossible)
    if names and study.draft.variables and study.goals:
        rivals = rivals_of(study, points, np.flatnonzero(good))
        rivals = rivals.at(rivals.are_close | ~marks[rivals.rows].any(axis=1))
        np.logical_or.at(marks, rivals.rows, rivals.overuse > 0)
        jointly[rivals.rows] = np.count_nonzero(rivals.overuse, axis=1) > 1
    elif names:
        nearest = np.nan_to_num(np.column_stack([one.use for one in verdicts]), nan=-1.0).argmax(axis=1)
        marks[np.arange(len(good)), np.array([names.index(one.check.name) for one in verdicts])[nearest]] |= good
    names += [name for name, _ in faults]

    @cache
    def by_pattern(is_joint: bool, *row: bool) -> list[str]:
        return (Jointly if is_joint else list)(
            dict.fromkeys(name for name, mark in zip(names, row, strict=True) if mark)
        )

    return [by_pattern(*row) for row in np.column_stack([jointly, marks, *(rows for _, rows in faults)]).tolist()]


def _in_the_way(study: Study, verdicts: Sequence[Verdict], binding: list[np.ndarray]) -> list[np.ndarray]:
    """A limit at its bound holds back a continuous value of the goal, or one that such a limit follows in turn."""
    model, variables = study.draft.model, study.draft.variables

    def smooth(*keys: str) -> set[str]:
        return {name for key in keys for name in model.depends(key) if isinstance(variables.get(name), Continuous)}

    sought = smooth(*(goal.key for goal in study.goals))
    pressed = {name: np.full(1, name in sought) for name in variables}
    follows = [smooth(one.check.key, one.check.bound) for one in verdicts]
    held = [np.zeros_like(binds) for binds in binding]
    for _ in verdicts:
        before = sum(map(np.count_nonzero, held))
        for index, names in enumerate(follows):
            for name in names:
                held[index] |= binding[index] & pressed[name]
            pressed |= {name: pressed[name] | held[index] for name in names}
        if sum(map(np.count_nonzero, held)) == before:
            break
    return held
