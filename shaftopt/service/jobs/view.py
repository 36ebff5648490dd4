"""An answer as the page shows it. Every figure is worded here, so that the page rounds as the command line does."""

import math
from typing import Any

import numpy as np

from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import SPEED, TORQUE
from shaftopt.report import digest, headlines
from shaftopt.report.figures import amount, cell
from shaftopt.report.terminal.notes import MOST_UNGROUPED, by_subject
from shaftopt.service.jobs import designs, sketch
from shaftopt.service.jobs.charts import Chart, heading
from shaftopt.solving import GOOD, Answer, Column

_MOST_ROWS = 300
_MOST_COLUMNS = 10
_MOST_CURVE_POINTS = 400
_ONE_DESIGN = ("check", "optimum", "size")
_CAPACITIES = ("allowable_torque", "allowable_source_torque", "allowable_power")


def of_answer(answer: Answer) -> dict[str, Any]:
    marks = digest.row_marks(answer)
    columns = {} if answer.form in _ONE_DESIGN else _table_columns(answer)
    chart = Chart(answer, columns)
    rows = {*chart.rows(_MOST_ROWS), *marks}
    rows |= {int(caution.rows.argmax()) for caution in answer.cautions}  # the summary points at these
    rows |= set(sorted(answer.reasons)[:_MOST_ROWS]) if answer.form == "sheet" else set()
    good = [row for row in rows if answer.statuses[row] in GOOD]
    first = min(good or rows) if answer.form == "sweep" else answer.knee or 0
    return {
        "form": answer.form,
        "title": answer.title,
        "headline": headlines.headline(answer),
        "good": answer.succeeded,
        "method": headlines.proof_line(answer) if answer.was_searched else "",
        "notes": answer.notes,
        "subjects": _subjects(answer.notes),
        "cautions": _summary_of_cautions(answer),
        "bar": _bar_in_hand(answer),
        "count": len(answer),
        "goal_count": len(answer.goals),
        "first": first,
        "columns": [
            heading(answer, name, column) | {"limited": name in answer.uses} for name, column in columns.items()
        ],
        "axes": chart.headings(),
        "series": chart.series,
        "designs": [
            {
                **designs.of_design(answer, row),
                "mark": marks.get(row, ""),
                "cells": [cell(column, row, answer.units) for column in columns.values()],
                **chart.of_design(row),
                **({"sketch": sketch.of_design(answer, row)} if row == first else {}),
            }
            for row in sorted(rows)
        ],
    }


def of_curve(curve: Curve, units: str) -> dict[str, Any]:
    peak = curve.speeds[max(range(len(curve.speeds)), key=lambda index: abs(curve.torques[index]))]
    step = math.ceil(len(curve.speeds) / _MOST_CURVE_POINTS)
    points = list(zip(curve.speeds, map(abs, curve.torques), strict=True))
    return {
        "peak": f"Peak {amount(curve.peak_torque, TORQUE, units)} at {amount(curve.peak_speed, SPEED, units)}",
        "top": [peak, curve.peak_torque],
        "points": sorted({*points[::step], points[-1], (peak, curve.peak_torque)}),
        "reading": curve.reading,
    }


def _subjects(notes: list[str]) -> list[tuple[str, list[str]]]:
    """The assumptions, where they are many. The page has the warnings at the top."""
    assumptions = [note for note in notes if not note.startswith("Warning: ")]
    return list(by_subject(assumptions).items()) if len(assumptions) > MOST_UNGROUPED else []


def _table_columns(answer: Answer) -> dict[str, Column]:
    """The most telling, and every value that was chosen or has a limit."""
    chosen = digest.chosen_names(answer, "open", "swept")
    wanted = {*digest.table_columns(answer, _MOST_COLUMNS), *chosen, *answer.uses}
    return {name: column for name, column in digest.table_columns(answer).items() if name in wanted}


def _bar_in_hand(answer: Answer) -> dict[str, Any] | None:
    """None unless a sizing was given its diameter. With no load, the design torque is only the allowable one again."""
    if answer.form != "size" or "allowable_torque" not in answer.columns:
        return None
    loaded = answer.status in ("pass", "fail")
    names = [*_CAPACITIES, *(("design_torque", "required_diameter") if loaded else ())]
    return {"loaded": loaded, "capacity": designs.worded(answer, 0, names)}


def _summary_of_cautions(answer: Answer) -> list[dict[str, Any]]:
    """Each check once, with the number of designs that raise it and the first of them."""
    summary = []
    for check in dict.fromkeys(caution.check for caution in answer.cautions):
        rows = np.any([caution.rows for caution in answer.cautions if caution.check == check], axis=0)
        summary.append({"check": check, "count": int(rows.sum()), "first": int(rows.argmax())})
    return summary
