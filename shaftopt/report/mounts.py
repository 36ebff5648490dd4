"""A layout's design in the designer's terms: a table of its mounts and one of its steps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from shaftopt.inputs import printable
from shaftopt.inputs.quantities.kinds import LENGTH, TEXT
from shaftopt.report.figures import MISSING, cell, figure, size_figure
from shaftopt.solving import Answer
from shaftopt.solving.answer import Seated, Step

_OF_MOUNTS = ("bearing_force", "bearing_life", "slope")


class Listed(NamedTuple):
    name: str
    unit: str
    is_text: bool
    cells: Sequence[str]


def tables(answer: Answer, row: int) -> dict[str, list[Listed]]:
    """By title; none unless the row is a design of a layout."""
    if answer.layout is None or not (steps := answer.layout.steps(row)):
        return {}
    both = {"Mounts": _mounts(answer, row, answer.layout.mounts), "Steps": _steps(answer, row, steps)}
    return {title: [one for one in table if set(one.cells) - {MISSING, ""}] for title, table in both.items()}


def seated(answer: Answer, row: int) -> list[Seated]:
    """Each mount with its width in this design."""
    mounts = answer.layout.mounts if answer.layout else []
    widths = [_value(answer, row, mount.name, "width") for mount in mounts]
    return [one if math.isnan(width) else one._replace(width=width) for one, width in zip(mounts, widths, strict=True)]


def _lengths(answer: Answer, name: str, values: Sequence[float]) -> Listed:
    unit = LENGTH.shown_in(answer.units)
    return Listed(name, unit.label, False, [figure(value / unit.factor, digits=5) for value in values])


def _sizes(answer: Answer, name: str, values: Sequence[float]) -> Listed:
    """Of stock or of keys, which in inches are fractions."""
    return Listed(name, LENGTH.shown_in(answer.units).label, False, [size_figure(one, answer.units) for one in values])


def _value(answer: Answer, row: int, owner: str, word: str) -> float:
    column = answer.column(owner, word)
    return float(column.values[row]) if column else math.nan


def _mounts(answer: Answer, row: int, mounts: Sequence[Seated]) -> list[Listed]:
    def result(word: str) -> list[Listed]:
        columns = [answer.column(mount.name, word) for mount in mounts]
        cells = [cell(column, row, answer.units) if column else MISSING for column in columns]
        kinds = [column.kind for column in columns if column]
        return [Listed(word, kind.shown_in(answer.units).label, kind == TEXT, cells) for kind in kinds[:1]]

    keys = []
    for mount in mounts:
        sizes = [_value(answer, row, mount.name, word) for word in ("key_width", "key_height", "keyseat_length")]
        keys.append(MISSING if math.isnan(sizes[0]) else " × ".join(_sizes(answer, "", sizes).cells))
    return [
        Listed("mount", "", True, [printable(mount.name) for mount in mounts]),
        Listed("kind", "", True, [mount.kind for mount in mounts]),
        _lengths(answer, "position", [mount.position for mount in mounts]),
        _sizes(answer, "diameter", [_value(answer, row, mount.name, "diameter") for mount in mounts]),
        *result("bearing"),
        Listed("key", LENGTH.shown_in(answer.units).label, True, keys),
        *(listed for word in _OF_MOUNTS for listed in result(word)),
    ]


def _steps(answer: Answer, row: int, steps: Sequence[Step]) -> list[Listed]:
    assert answer.layout
    mounts = answer.layout.mounts

    def seats(step: Step) -> str:
        return ", ".join(printable(one.name) for one in mounts if 0 < one.position - step.start < step.length)

    return [
        *(_lengths(answer, word, [getattr(step, word) for step in steps]) for word in ("start", "length")),
        _sizes(answer, "diameter", [step.diameter for step in steps]),
        _sizes(answer, "bore", [step.bore or math.nan for step in steps]),
        _lengths(answer, "fillet_at_start", answer.layout.fillets(row)),
        Listed("carries", "", True, [seats(step) for step in steps]),
    ]
