"""A first reading of a study, of only what its positions follow, to find which can lie before which."""

from collections.abc import Mapping
from math import prod
from typing import Any

import numpy as np

from shaftopt.graph import Key
from shaftopt.graph.formulas import parse_formula
from shaftopt.graph.model import ROW
from shaftopt.inputs import InputError, quoted
from shaftopt.search.problem import Continuous
from shaftopt.study.language import Draft, Table
from shaftopt.study.language.sweeps import lay_out_sweeps
from shaftopt.study.language.values import is_formula
from shaftopt.study.language.variables import add_variables
from shaftopt.study.parts import Materials
from shaftopt.study.parts.members import read_members
from shaftopt.study.places.distances import POSITION, MeasuredLine, read_distances

SAME = 1e-6  # m; positions as near as this are one place
BEFORE, AT, AFTER = -1, 0, 1
_MOST_POINTS = 200_000
_FAR = 1e4  # m; stands in for the end of a range that has none


def survey(study: Table) -> list[MeasuredLine]:
    """The table's draft serves for nothing else afterwards."""
    lines = read_distances(study, read_members(study, Materials(study.draft, study)))
    positions = [POSITION.of(name) for line in lines for name in (*line.stations, *line.places)]
    variables = _followed_variables(study, positions)
    add_variables(study.draft, Table(study.draft, {"variables": variables}, "", ("variables",)))
    lay_out_sweeps(study.draft)
    return lines


def _followed_variables(study: Table, positions: list[Key]) -> dict[str, Any]:
    """Also drops every other formula, since it may name what has not been read."""
    draft, model, given = study.draft, study.model, study.raw.get("variables")
    given = given if isinstance(given, Mapping) else {}
    waiting, seen = [(str(key), "") for key in positions], set()
    for name, place in waiting:
        if name in seen:
            continue
        seen.add(name)
        if name in model:
            node = model.nodes[name]
            waiting += [(source, node.place if name in draft.formulas else place) for source in node.inputs]
        elif name not in given:
            problem = "a length or a distance may follow only [variables], other distances and the sizes of shafts"
            raise InputError(place, f"{quoted(name)} cannot be used: with places by distance, {problem}.")
        elif is_formula(given[name]):
            place = f"variables.{name}"
            waiting += [(source, place) for source in parse_formula(given[name], place).names()]
    draft.formulas = {key: formula for key, formula in draft.formulas.items() if key in seen}
    return {name: raw for name, raw in given.items() if name in seen}


def relations(draft: Draft, one: str, other: str) -> set[int]:
    """Where the first can lie, seen from the second. It may offer too many, and never too few."""
    model, keys = draft.model, (POSITION.of(one), POSITION.of(other))
    samples = {name: _samples(draft, name) for name in sorted(model.depends(keys[0]) | model.depends(keys[1]))}

    def gaps(point: Mapping[str, Any]) -> np.ndarray:
        value = model.bind(point)
        return np.ravel(value(keys[0]) - value(keys[1]))

    if prod(map(len, samples.values())) <= _MOST_POINTS:
        found = gaps(dict(zip(samples, np.ix_(*samples.values()), strict=True)))
    elif all(_is_additive(draft, key) for key in keys):
        base = {name: values[0] for name, values in samples.items()}
        changes = [gaps(base | {name: values}) - gaps(base) for name, values in samples.items()]
        low, high = (gaps(base)[0] + sum(map(end, changes)) for end in (np.nanmin, np.nanmax))
        found = np.array([low, np.clip(0, low, high), high])
    else:
        found = np.array([-1.0, 0.0, 1.0])
    found = found[np.isfinite(found)]
    signs = set(np.unique(np.where(np.abs(found) <= SAME, AT, np.sign(found))).astype(int).tolist())
    # A continuous position comes as near to a tie as it likes from either side.
    slides = any(isinstance(draft.variables.get(name), Continuous) for name in samples)
    return signs - {AT} if slides and len(signs) > 1 else signs


def _samples(draft: Draft, name: str) -> np.ndarray:
    if name == ROW:
        return np.arange(draft.cases)
    variable = draft.variables[name]
    if not isinstance(variable, Continuous):
        return np.arange(variable.size)
    if variable.low is not None and variable.high is not None:
        return np.linspace(variable.low, variable.high, 33)
    low = variable.low or 0
    return low + np.geomspace(SAME / 10, (_FAR if variable.high is None else variable.high) - low, 33)


def _is_additive(draft: Draft, key: str) -> bool:
    """Whether it is a sum whose terms each follow one variable."""
    model = draft.model
    parts = model.in_order([key], lambda name: len(model.depends(name)) <= 1)
    return all((terms := model.nodes[name].terms) and not any(term.factors for term in terms) for name in parts)
