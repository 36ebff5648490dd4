"""The diagrams beneath a sketch. A trace is a list of [x, value]."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from shaftopt.inputs.quantities import Kind
from shaftopt.report.figures import amount
from shaftopt.solving import Design
from shaftopt.solving.explain.along import Diagram, Trace, diagrams_along
from shaftopt.solving.explain.at_stations import StationDiagram, diagrams_at_stations
from shaftopt.solving.explain.axis import Axis


def of(axis: Axis, whole: Design) -> list[dict[str, Any]]:
    """`whole` has the worst of every load case."""
    along = [_along(axis, one) for one in diagrams_along(axis) if any(np.any(np.abs(y) > 0) for _, y in one.traces)]
    return along + [_at_stations(axis, one) for one in diagrams_at_stations(axis, whole) if one.values.any()]


def _along(axis: Axis, diagram: Diagram) -> dict[str, Any]:
    kind, units, distant = diagram.kind, axis.design.answer.units, diagram.distant_limit()
    place, peak, _ = diagram.peak(axis)
    planes = {name: [trace for own, trace in diagram.planes if own == name] for name, _ in diagram.planes}
    return _heading(diagram.title, kind, units, place, peak) | {
        "traces": _joined(_traces(diagram.traces, kind, units)),
        "planes": [{"name": name, "traces": _traces(traces, kind, units)} for name, traces in planes.items()],
        "limits": [] if distant else _traces(diagram.known_limits(), kind, units),
        "limit_name": diagram.limit_text,
        "remark": f"{diagram.limit_text} {amount(distant, kind, units)}, off the scale" if distant else "",
    }


def _at_stations(axis: Axis, diagram: StationDiagram) -> dict[str, Any]:
    kind, units, tightest = diagram.result.kind, axis.design.answer.units, diagram.tightest()
    factor = kind.shown_in(units).factor
    return _heading(diagram.title, kind, units, diagram.x[tightest], diagram.values[tightest]) | {
        "points": [
            {"x": x, "value": value / factor, "limit": limit / factor if np.isfinite(limit) else None}
            for x, value, limit in zip(diagram.x, diagram.values, diagram.limits, strict=True)
        ],
        "top": diagram.top() / factor,
        "limits": _traces(diagram.limit_lines(axis), kind, units),
        "limit_name": "limit",
    }


def _heading(title: str, kind: Kind, units: str, place: float, peak: float) -> dict[str, Any]:
    unit = kind.shown_in(units)
    return {
        "title": title if title.startswith("von") else title[0].upper() + title[1:],
        "unit": unit.label,
        "peak": {"x": place, "value": peak / unit.factor, "text": amount(peak, kind, units).replace("-", "−")},
    }


def _joined(traces: list[list[list[float]]]) -> list[list[list[float]]]:
    """Those that meet are one, so that a step shows as a jump."""
    joined: list[list[list[float]]] = []
    for trace in traces:
        if joined and joined[-1][-1][0] == trace[0][0]:
            joined[-1] += trace
        else:
            joined.append(trace)
    return joined


def _traces(traces: Sequence[Trace], kind: Kind, units: str) -> list[list[list[float]]]:
    found = []
    for x, values in traces:
        points = np.column_stack([x, values / kind.shown_in(units).factor])[np.isfinite(values)]
        found += [[[round(x, 7), float(f"{y:.6g}")] for x, y in points.tolist()]] if len(points) else []
    return found
