"""An engine's or a motor's curve, in any of its forms, and its peak torque."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import isfinite
from typing import TYPE_CHECKING, Any

from shaftopt.inputs import Files, InputError, quoted, suggestion
from shaftopt.inputs.curves.columns import ROLES, hint
from shaftopt.inputs.quantities import kinds, unit_factor

if TYPE_CHECKING:
    from shaftopt.inputs.curves.tables import Points

CURVE_HINTS = ("sheet", "speed_column", "torque_column", "power_column", "speed_unit", "torque_unit", "power_unit")

_FORMS = {
    "file": CURVE_HINTS,
    "points": ("speed_unit", "torque_unit", "power_unit"),
    "torque_polynomial": ("speed_unit", "torque_unit", "max_speed", "min_speed"),
    "power_polynomial": ("speed_unit", "power_unit", "max_speed", "min_speed"),
}
_RPM = kinds.SPEED.metric.factor
_PLAUSIBLE_TOP_RPM = (30, 100_000)


@dataclass(frozen=True)
class Curve:
    name: str
    speeds: tuple[float, ...]  # rising
    torques: tuple[float, ...]  # signed
    peak_torque: float  # the largest magnitude
    peak_speed: float  # the lowest speed at that peak; 0 for a stall torque
    top_speed: float
    reading: str
    notes: tuple[str, ...]


def load_curve(spec: object, files: Files, place: str) -> Curve:
    """`spec` is a path, or a table with `file`, `points`, `torque_polynomial` or `power_polynomial`."""
    from shaftopt.inputs.curves.formulas import polynomial_points, written_points
    from shaftopt.inputs.curves.tables import points_from_file

    if isinstance(spec, str | os.PathLike):
        spec = {"file": spec}
    if not isinstance(spec, Mapping):
        raise InputError(place, f"a curve is a file name, or a table with one of: {', '.join(_FORMS)}.")
    spec = {key: value for key, value in spec.items() if value is not None}
    form = _form(spec, place)
    hints = _hints(spec, place)
    if form == "file":
        name = spec["file"]
        if not isinstance(name, str | os.PathLike) or not str(name).strip():
            raise InputError(place, f"the curve's file is a name, as text; got {quoted(name)}.")
        return _curve(str(name), points_from_file(str(name), hints, files, place), str(name))
    if form == "points":
        return _curve("points", written_points(spec["points"], hints, place), place)
    points = polynomial_points(spec, form.removesuffix("_polynomial"), hints, place)
    return _curve(form.replace("_", " "), points, place)


def _form(spec: Mapping[str, Any], place: str) -> str:
    known = dict.fromkeys([*_FORMS, *(key for keys in _FORMS.values() for key in keys)])
    for key in spec:
        if key not in known:
            raise InputError(place, f"unknown key {quoted(key)}. {suggestion(str(key), known)}")
    forms = [form for form in _FORMS if form in spec]
    if len(forms) != 1:
        raise InputError(place, f"a curve needs exactly one of: {', '.join(_FORMS)}.")
    for key in spec:
        if key != forms[0] and key not in _FORMS[forms[0]]:
            problem = f"{key} does not go with {forms[0]}, which takes {', '.join(_FORMS[forms[0]])}."
            raise InputError(f"{place}.{key}", problem)
    return forms[0]


def _hints(spec: Mapping[str, Any], place: str) -> dict[str, str]:
    hints = {}
    for key in CURVE_HINTS:
        if key not in spec:
            continue
        value = spec[key]
        if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
            raise InputError(f"{place}.{key}", f"expected a name, as text; got {quoted(value)}.")
        hints[key] = str(value).strip()[:500]
        if key.endswith("_unit"):
            unit_factor(hints[key], ROLES[key.removesuffix("_unit")], f"{place}.{key}")
    return hints


def _curve(name: str, points: "Points", place: str) -> Curve:
    pairs = list(zip(points.speeds, points.loads, strict=True))
    warnings = []
    if points.role == "power":
        if any(power and not speed for speed, power in pairs):
            warnings.append("power at zero speed gives no torque, so that point was left out. Is it shaft power?")
        pairs = [(speed, power / speed) for speed, power in pairs if speed]
    if not all(isfinite(speed) and isfinite(torque) for speed, torque in pairs):
        raise InputError(place, "a value of the curve is too large. Check its numbers and units.")
    if not any(torque for _, torque in pairs):
        raise InputError(place, f"the {points.role} is zero at every speed. Check the column and its values.")
    warnings += _doubts(pairs, points.role)
    speeds, torques = zip(*sorted(pairs), strict=True)
    peak_speed, peak = max(pairs, key=lambda pair: (abs(pair[1]), -abs(pair[0])))
    notes = (*points.notes, *(f"Warning: {place}: {warning}" for warning in warnings))
    return Curve(name, speeds, torques, abs(peak), abs(peak_speed), max(map(abs, speeds)), points.reading, notes)


def _doubts(pairs: list[tuple[float, float]], role: str) -> list[str]:
    doubts = []
    top = max(abs(speed) for speed, _ in pairs)
    peak = max(abs(torque) for _, torque in pairs)
    below_top = [abs(torque) for speed, torque in pairs if abs(speed) < top]
    if not below_top:
        doubts.append("the curve has one speed only, so its true peak may lie elsewhere.")
    elif max(below_top) < peak * (1 - 1e-9):
        doubts.append("the torque is still rising at the highest speed, so the true peak may lie beyond the curve.")
    if all(torque <= 0 for _, torque in pairs):
        doubts.append(f"the {role} is negative throughout, as that of drag or regeneration is. Its magnitude is used.")
    elif max(torque for _, torque in pairs) < peak:
        doubts.append("the largest torque is a negative one. Its magnitude is used.")
    turning = [abs(torque) for speed, torque in pairs if abs(speed) > top / 50]
    if role == "power" and peak > 2 * max(turning):
        doubts.append("the peak comes from a power at almost no speed, where a small error gives a large torque.")
    if (runs := _count_runs([speed for speed, _ in pairs])) > 1:
        doubts.append(f"the speed starts over, as if the table held several runs ({runs}). The peak of all is used.")
    if top and not _PLAUSIBLE_TOP_RPM[0] <= top / _RPM <= _PLAUSIBLE_TOP_RPM[1]:
        doubts.append(
            f"a top speed of {top / _RPM:.6g} rpm is implausible for most machines. Check {hint('speed_unit')}."
        )
    return doubts


def _count_runs(speeds: list[float]) -> int:
    """Sweeps over the same speeds. Rows in no order at all are one."""
    steps = [after - before for before, after in pairwise(speeds)]
    direction = 1 if sum(step > 0 for step in steps) >= sum(step < 0 for step in steps) else -1
    far = (max(speeds) - min(speeds)) / 2
    starts = [index + 1 for index, step in enumerate(steps) if direction * step < -far]
    lengths = [end - start for start, end in pairwise([0, *starts, len(speeds)])]
    orderly = sum(direction * step < 0 for step in steps) - len(starts) <= len(steps) / 5
    return len(lengths) if orderly and min(lengths) >= 2 and len(speeds) >= 6 else 1
