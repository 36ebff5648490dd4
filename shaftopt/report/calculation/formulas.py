"""The legend of a table of values: the formula and the source of each of its rows."""

from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.report.calculation.markup import Content, Html, table
from shaftopt.report.calculation.steps import Steps


def formula_table(steps: Steps, rows: Sequence[Sequence[Key | None]], points: Sequence[Key] = ()) -> Html:
    """A row has a key for each of the `points`, or None. Where their formulas differ, each names its stations."""
    lines: list[list[Content]] = []
    for keys in rows:
        forms: dict[tuple[Html, str], dict[str, None]] = {}
        for key, point in zip(keys, points or keys, strict=True):
            step = steps.workings.step_of(key) if key else None
            # A value that only repeats another has that one's step, and a line already.
            if key and point and step and step.key == key and (formula := steps.formula(key, at=[point, key])):
                forms.setdefault((formula, steps.source(key)), {})[point.owner] = None
        meaning = next(key for key in keys if key).quantity.meaning
        for (formula, source), stations in forms.items():
            lines.append([meaning + (f", at {', '.join(stations)}" if len(forms) > 1 else ""), formula, source])
    return table(["Value", "Formula", "Source"], lines, style="compact")
