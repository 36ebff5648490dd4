"""What the page draws of one design: the `shaft` with what sits on it, its `notches`, `loads` and `diagrams`.

Places and sizes are in metres, on one axis. A diagram's values are in its unit of display, and all text is worded.
"""

from typing import Any

import numpy as np

from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.report import mounts
from shaftopt.service.jobs.sketch import diagrams, loads, notches, shaft
from shaftopt.solving import Answer, design_of
from shaftopt.solving.explain.axis import Axis
from shaftopt.solving.explain.load_cases import most_stressed_case
from shaftopt.solving.explain.torsion_diagrams import shaft_lines

_MOST_MEMBERS = 200


def of_design(answer: Answer, row: int) -> dict[str, Any] | None:
    """None where the row has no shaft to draw."""
    whole = design_of(answer, row) if len(answer) else None
    members = whole.study.driveline.members if whole else []
    if whole is None or len(members) > _MOST_MEMBERS or not any(one.kind == "shaft" for one in members):
        return None
    design, case = most_stressed_case(whole)
    axis, seated = Axis(design, shaft_lines(design)), mounts.seated(answer, row)
    if not np.isfinite([axis.length, *(stretch.outside.max() for stretch, _ in axis.stretches())]).all():
        return None
    origin, unit = seated[0].position - axis.x[seated[0].name] if seated else 0, LENGTH.shown_in(answer.units)
    return {
        "length": axis.length,
        "has_length": not design.unit_length,
        "is_weighed": any(line.weighed for line in design.study.lines),
        "unit": {"label": unit.label, "size": unit.factor},
        # `origin` is what a line's first station reads, which in a layout is in the mounts' coordinates.
        "lines": [
            {"start": float(start), "end": start + max(line.stations.values()), "origin": origin}
            for line, start in axis.placed()
        ],
        "case": case and f"Drawn {case}, where the stress is highest.",
        "steps": shaft.steps(axis, is_layout=bool(seated)),
        "stations": shaft.stations(axis),
        "supports": shaft.supports(axis, seated),
        "wheels": shaft.wheels(axis, seated),
        "meshes": shaft.meshes(axis),
        "notches": notches.of(axis),
        "loads": loads.of(axis),
        "diagrams": diagrams.of(axis, whole),
    }
