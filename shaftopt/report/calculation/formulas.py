"""The legend of a table of values: the formula and the source of each of its rows."""

import math
from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.report.calculation.markup import Content, Html, table, tag
from shaftopt.report.calculation.maths import letter
from shaftopt.report.calculation.steps import Steps


def formula_table(steps: Steps, rows: Sequence[Sequence[Key | None]], points: Sequence[Key] = ()) -> Html:
    """A row has a key for each of the `points`, or None. Where their formulas differ, each names its stations."""
    lines: list[list[Content]] = []
    for keys in rows:
        forms: dict[tuple[Html, str], dict[str, None]] = {}
        for key, point in zip(keys, points or keys, strict=True):
            if key and point and _has_own_formula(steps, key):
                forms.setdefault((_formula(steps, key, point), steps.source(key)), {})[point.owner] = None
        for (formula, source), stations in forms.items():
            lines.append([formula, *([", ".join(stations) if len(forms) > 1 else ""] if points else []), source])
    return table(["Formula", *["At"] * bool(points), "Source"], lines, style="compact.formulas")


def _has_own_formula(steps: Steps, key: Key) -> bool:
    """A size, a value that repeats another, and a load that is not there have none worth a line."""
    step, value = steps.workings.step_of(key), steps.design.value(key)
    if step is None or step.key != steps.workings.name_of(key) or key.is_public or steps.design.model.nodes[key].form:
        return False
    return math.isfinite(value) and not steps.workings.is_zero(key) and (step.equation is not None or bool(step.about))


def _formula(steps: Steps, key: Key, point: Key) -> Html:
    formula, step = steps.formula(key, at=[point, key]), steps.workings.steps[steps.workings.name_of(key)]
    name = tag("span.maths", letter(steps.symbols.at([point, key])[key]))
    return formula if step.equation is not None else tag("span", name, ": ", formula)
