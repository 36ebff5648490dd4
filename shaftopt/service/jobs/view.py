"""An answer as the page shows it. Every figure is worded here, so that the page rounds as the command line does."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import LENGTH, SPEED, TORQUE
from shaftopt.report import data, digest, headlines, mounts
from shaftopt.report.figures import MISSING, amount, cell, percent, sign_of, size_figure
from shaftopt.report.limited import NONE_GOVERNS, worth_listing
from shaftopt.service.jobs import sketch
from shaftopt.service.jobs.charts import Chart, heading
from shaftopt.solving import GOOD, Answer, Column
from shaftopt.solving.answer import Jointly

_MOST_ROWS = 300
_MOST_PARTS = 40
_MOST_COLUMNS = 10
_MOST_CURVE_POINTS = 400
_ONE_DESIGN = ("check", "optimum", "size")
_SECTION = ("diameter", "end_diameter", "bore", "wall", "length", "material", "section")
_CAPACITIES = ("allowable_torque", "allowable_source_torque", "allowable_power")
_RATIOS = ("mass_ratio", "strength_ratio", "stiffness_ratio")


def of_answer(answer: Answer) -> dict[str, Any]:
    marks = digest.row_marks(answer)
    rows = {*digest.thinned_rows(answer, _MOST_ROWS), *marks}
    rows |= {int(caution.rows.argmax()) for caution in answer.cautions}  # the summary points at these
    rows |= set(sorted(answer.reasons)[:_MOST_ROWS]) if answer.form == "sheet" else set()
    single = answer.form in _ONE_DESIGN
    columns = {} if single else _table_columns(answer)
    chart, first = Chart(answer, columns), answer.knee or 0
    return {
        "form": answer.form,
        "title": answer.title,
        "headline": headlines.headline(answer),
        "good": answer.succeeded,
        "method": headlines.proof_line(answer) if answer.was_searched else "",
        "notes": answer.notes,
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
                **_design(answer, row),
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


def _table_columns(answer: Answer) -> dict[str, Column]:
    """The most telling, and every value that has a limit."""
    telling = digest.table_columns(answer, _MOST_COLUMNS)
    return {name: one for name, one in digest.table_columns(answer).items() if name in telling or name in answer.uses}


def _bar_in_hand(answer: Answer) -> dict[str, Any] | None:
    """None unless a sizing was given its diameter. With no load, the design torque is only the allowable one again."""
    if answer.form != "size" or "allowable_torque" not in answer.columns:
        return None
    loaded = answer.status in ("pass", "fail")
    names = [*_CAPACITIES, *(("design_torque", "required_diameter") if loaded else ())]
    return {"loaded": loaded, "capacity": _worded(answer, 0, names)}


def _summary_of_cautions(answer: Answer) -> list[dict[str, Any]]:
    """Each check once, with the number of designs that raise it and the first of them."""
    summary = []
    for check in dict.fromkeys(caution.check for caution in answer.cautions):
        rows = np.any([caution.rows for caution in answer.cautions if caution.check == check], axis=0)
        summary.append({"check": check, "count": int(rows.sum()), "first": int(rows.argmax())})
    return summary


def _worded(answer: Answer, row: int, names: list[str]) -> dict[str, str]:
    return _texts(answer, row, {name: answer.columns.get(name) for name in names})


def _texts(answer: Answer, row: int, columns: dict[str, Column | None]) -> dict[str, str]:
    texts = {name: cell(column, row, answer.units, True) for name, column in columns.items() if column}
    return {name: text for name, text in texts.items() if text not in (MISSING, "∞", "as given")}


def _design(answer: Answer, row: int) -> dict[str, Any]:
    origin = digest.judged(answer, row)
    chosen = digest.unlisted_choices(answer) if answer.layout else digest.chosen_names(answer, "swept", "open")
    names = [*chosen, *digest.result_names(answer)]
    return {
        "row": row,
        "name": answer.columns["name"].values[row] if answer.form == "sheet" else "",
        "status": answer.statuses[row],
        "good": answer.statuses[row] in GOOD,
        "reason": answer.reasons.get(row, ""),
        "governing": answer.governing[row],
        "jointly": isinstance(answer.governing[row], Jointly),
        "ungoverned": NONE_GOVERNS if origin and answer.statuses[row] == "solved" and not answer.governing[row] else "",
        "cautions": data.cautions_of(answer, row),
        "warnings": answer.warnings.get(row, []) if answer.form == "sheet" else [],
        "source": digest.source_of(answer, row),
        "values": _worded(answer, row, names),
        "ratios": {name: percent(answer.columns[name].values[row]) for name in _RATIOS if name in answer.columns},
        "lighter": "mass_ratio" in answer.columns and bool(answer.columns["mass_ratio"].values[row] < 1),
        "limits": _limits(*origin, answer.governing[row]) if origin else [],
        "segments": _segments(*origin) if origin else [],
        "parts": _parts(*origin) if origin and not answer.layout else [],
        "mounts": [mount._asdict() for mount in mounts.seated(answer, row)],
        "tables": {title: [one._asdict() for one in table] for title, table in mounts.tables(answer, row).items()},
        "has_length": answer.form not in ("size", "sheet") or bool(_worded(answer, row, ["mass", "twist"])),
    }


def _limits(answer: Answer, row: int, governing: list[str]) -> list[dict[str, Any]]:
    return [
        {
            "name": one.check.name,
            "part": one.check.part,
            "origin": one.check.origin,
            "value": amount(one.values[row], one.kind, answer.units),
            "bound": f"{sign_of(one.check.sense)} {amount(one.bounds[row], one.kind, answer.units)}",
            "use": data.finite(one.use[row]),
            "percent": percent(one.use[row]),
            "met": bool(one.met[row]),
            "governs": answer.governs(one, row, governing),
        }
        for one in worth_listing(answer, row, governing)[: 2 * _MOST_PARTS]
    ]


def _segments(answer: Answer, row: int) -> list[dict[str, Any]]:
    """What to draw, where the design is one line of round shafts."""
    if answer.layout:
        steps = [step._asdict() for step in answer.layout.steps(row)]
        unit = LENGTH.shown_in(answer.units).label
        worded = [{word: f"{size_figure(size, answer.units)} {unit}" for word, size in step.items()} for step in steps]
        return [step | {"text": text} for step, text in zip(steps, worded, strict=True)]
    members = answer.study.driveline.wholes if answer.study else []
    in_line = all(before.end == after.start for before, after in pairwise(members))
    round_shafts = all(member.kind == "shaft" and member.section.shape == "round" for member in members)
    if not in_line or not round_shafts or len(members) > _MOST_PARTS:
        return []
    segments = []
    for member in members:
        keys = (member.length, member.diameter, member.bore, member.end_diameter, member.end_bore)
        sizes = {
            key.quantity.word: data.finite(answer.columns[key].values[row]) for key in keys if key in answer.columns
        }
        if None in sizes.values() or not sizes.get("length") or not sizes.get("diameter"):
            return []
        segments.append({**sizes, "text": _of_part(answer, row, member.name, _SECTION)})
    return segments


def _parts(answer: Answer, row: int) -> list[dict[str, Any]]:
    parts = answer.study.parts[:_MOST_PARTS] if answer.study else []
    return [{"name": part.name, "values": _of_part(answer, row, part.name, digest.PART_VALUES)} for part in parts]


def _of_part(answer: Answer, row: int, part: str, words: tuple[str, ...]) -> dict[str, str]:
    bore = answer.column(part, "bore")
    idle = ("bore", "wall") if bore and not bore.values[row] else ()
    return _texts(answer, row, {word: answer.column(part, word) for word in words if word not in idle})
