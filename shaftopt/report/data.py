"""An answer as JSON data in SI units."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import NUMBER, TEXT
from shaftopt.solving import Answer, Column, given
from shaftopt.solving.answer import Advice
from shaftopt.version import __version__

FORMAT = 1


def as_data(answer: Answer) -> dict[str, Any]:
    return {**_summary(answer), "designs": _designs(answer)}


def json_pieces(answer: Answer) -> Iterator[str]:
    """The text of `as_data`, a design at a time. A long front repeats its values, so each is formatted only once."""
    entries = [_entries(name, column) for name, column in answer.columns.items()]
    yield json.dumps(_summary(answer), allow_nan=False)[:-1] + ', "designs": ['
    for row, (verdict, *values) in enumerate(zip(_verdicts(answer), *entries, strict=True)):
        yield f'{", " if row else ""}{json.dumps(verdict)[:-1]}, "values": {{{", ".join(values)}}}}}'
    yield "]}"


def _entries(name: str, column: Column) -> list[str]:
    key = json.dumps(name)
    if column.kind == TEXT:
        return [f"{key}: {json.dumps(text)}" for text in column.values]
    distinct, where = np.unique(column.values, return_inverse=True)
    texts = [f"{key}: {'null' if value is None else value}" for value in given(NUMBER, distinct).as_list()]
    return np.array(texts, dtype=object)[where].tolist()


def finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _summary(answer: Answer) -> dict[str, Any]:
    data = {
        "format": FORMAT,
        "version": __version__,
        "title": answer.title,
        "status": answer.status,
        "proof": answer.proof,
        "bound": finite(answer.bound),
        "gap": finite(answer.gap),
        "method": answer.method,
        "goals": [{"name": goal.name, "sense": "maximise" if goal.maximise else "minimise"} for goal in answer.goals],
        "knee": answer.knee,
        "units": {name: column.kind.si_unit for name, column in answer.columns.items() if column.kind != TEXT},
        "notes": answer.all_notes,
    }
    if answer.advice:
        data["advice"] = _advice(answer.advice)
    return data


def curve_data(curve: Curve) -> dict[str, Any]:
    """In the form of an answer, whose one design is the peak."""
    peak = {"torque": curve.peak_torque, "speed": curve.peak_speed, "top_speed": curve.top_speed}
    return {
        "format": FORMAT,
        "version": __version__,
        "status": "solved",
        "designs": [{"status": "solved", "values": peak, "governing": [], "cautions": []}],
        "points": {"speed": list(curve.speeds), "torque": list(curve.torques)},
        "units": {"torque": "N*m", "speed": "rad/s", "top_speed": "rad/s"},
        "notes": [curve.reading, *curve.notes],
    }


def _by_row(columns: dict[str, list[Any]], count: int) -> list[dict[str, Any]]:
    if not columns:
        return [{} for _ in range(count)]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _designs(answer: Answer) -> list[dict[str, Any]]:
    values = _by_row({name: column.as_list() for name, column in answer.columns.items()}, len(answer))
    return [{**verdict, "values": own} for verdict, own in zip(_verdicts(answer), values, strict=True)]


def cautions_of(answer: Answer, row: int) -> list[dict[str, str]]:
    return [{"check": check, "text": text} for check, text in answer.cautions_of(row)]


def steps_of(answer: Answer, row: int) -> list[dict[str, float]]:
    return [step._asdict() for step in answer.layout.steps(row)] if answer.layout else []


def _verdicts(answer: Answer) -> list[dict[str, Any]]:
    """All of each design but its values."""
    uses = _by_row({name: given(NUMBER, use).as_list() for name, use in answer.uses.items()}, len(answer))
    designs = _by_row(
        {"status": answer.statuses, "governing": list(map(list, answer.governing)), "use": uses}, len(answer)
    )
    for row, design in enumerate(designs):
        design["cautions"] = cautions_of(answer, row)
        if answer.layout:
            design["steps"] = steps_of(answer, row)
    for row, reason in answer.reasons.items():
        designs[row]["reason"] = reason
    if answer.sheet:
        for row, (design, cells) in enumerate(zip(designs, answer.sheet.cells, strict=True)):
            design["row"] = dict(zip(answer.sheet.headers, cells, strict=True))
            design["notes"] = answer.warnings.get(row, [])
    return designs


def _advice(advice: Advice) -> dict[str, Any]:
    def outcome(value: float | None, gain: float | None) -> dict[str, float | None]:
        return {"value": finite(value), "gain": finite(gain)}

    better = advice.next_better
    relaxed = {name: finite(share) for name, share in better.relaxed.items()} if better else {}
    return {
        "goal": advice.goal.name,
        "relaxed": [{"limit": one.limit, **outcome(one.goal, one.gain)} for one in advice.sensitivities],
        "next_better": better and {"relaxed": relaxed, **outcome(better.goal, better.gain)},
        "continuous": None if advice.continuous is None else outcome(advice.continuous, advice.continuous_gain),
        "runners_up": _designs(advice.runners_up) if advice.runners_up else [],
    }
