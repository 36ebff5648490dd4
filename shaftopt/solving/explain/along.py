"""The diagrams along a shaft, as SI data: torque, bending, stress, deflection and rotation, with their limits."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import ANGLE, STRESS, TORQUE
from shaftopt.solving.explain.axis import Axis
from shaftopt.solving.explain.bending_diagrams import bending_diagrams
from shaftopt.study.language.glossary import ROTATION, TWIST, VON_MISES_STRESS
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.deflections import LATERAL_DEFLECTION
from shaftopt.study.rotating.bending.forces import BENDING_MOMENT
from shaftopt.study.rotating.bending.moments import SHEAR_FORCE

_FAR = 5
Trace: TypeAlias = tuple[np.ndarray, np.ndarray]


class Diagram(NamedTuple):
    title: str
    kind: Kind
    traces: Sequence[Trace]
    limits: Sequence[Trace] = ()
    limit_text: str = ""
    planes: Sequence[tuple[str, Trace]] = ()  # the components of the traces
    result: Quantity | None = None  # that holds the true peak, which may lie between two samples

    def peak(self, axis: Axis) -> tuple[float, float, bool]:
        """Its place, its signed value, and whether the trace is flat there."""
        x, values = max(self.traces, key=lambda trace: np.nanmax(np.abs(trace[1]), initial=-1))
        sizes = np.where(np.isfinite(values), np.abs(values), -1)
        ties = np.flatnonzero(sizes >= sizes.max() * (1 - 1e-9))
        run, peak = x[ties[ties - ties[0] == np.arange(len(ties))]], values[ties[0]]
        if self.result and np.isclose(exact := axis.design.get(self.result.of()), peak, rtol=0.02, atol=0):
            peak = exact
        return (run[0] + run[-1]) / 2, peak, run[0] != run[-1]

    def known_limits(self) -> list[Trace]:
        return [(x, levels) for x, levels in self.limits if np.isfinite(levels).all()]

    def distant_limit(self) -> float | None:
        """The least limit, where it lies so far above the traces that it would flatten them."""
        peak = max(np.nanmax(np.abs(values), initial=0) for _, values in self.traces)
        least = min((abs(levels[0]) for _, levels in self.known_limits()), default=0)
        return least if least > _FAR * peak > 0 else None


def diagrams_along(axis: Axis) -> list[Diagram]:
    torque, stress, rotation = _torsion(axis)
    bent = _bending(axis)
    split = 1 + next((index for index, one in enumerate(bent) if one.kind == TORQUE), 0)
    moments, rest = bent[:split], bent[split:]
    pairs = zip(stress.traces, stress.limits, strict=True)
    if bent and not any(values.any() and np.isfinite(levels).all() for (_, values), (_, levels) in pairs):
        stress = stress._replace(traces=[])  # the von Mises stress says it all
    every = torque, *moments, stress, *rest, rotation
    return [one for one in every if any(np.isfinite(values).any() for _, values in one.traces)]


def _torsion(axis: Axis) -> list[Diagram]:
    stretches = axis.stretches()
    allowed = [(x, np.full(len(x), one.allowed_shear)) for one, x in stretches]
    return [
        Diagram("torque", TORQUE, [(x, one.torque) for one, x in stretches]),
        Diagram("shear stress", STRESS, [(x, one.shear_stress) for one, x in stretches], allowed, "allowed"),
        Diagram("rotation", ANGLE, [(x, one.rotation) for one, x in stretches], *_rotation_limits(axis)),
    ]


def _bending(axis: Axis) -> list[Diagram]:
    """Resultants, with their two planes where both are loaded."""
    design = axis.design
    lines = [one for one in bending_diagrams(design) if one.moment_y.any() or one.moment_z.any()]
    if not lines:
        return _stated_bending(axis)
    places = [np.interp(one.x, list(one.stations.values()), [axis.x[name] for name in one.stations]) for one in lines]

    def resultant(result: Quantity, word: str, limits: Sequence[Trace] = ()) -> Diagram:
        traces, planes = [], []
        for line, x in zip(lines, places, strict=True):
            y, z = getattr(line, f"{word}_y"), getattr(line, f"{word}_z")
            if y is not None and z is not None:
                traces.append((x, np.hypot(y, z)))
                planes += [("y plane", (x, y)), ("z plane", (x, z))] if y.any() and z.any() else []
        return Diagram(result.meaning.lower(), result.kind, traces, limits, "limit", planes, result)

    sag = _station_limits(axis, LATERAL_DEFLECTION)
    sag += _levels(axis, lambda part: design.bound("max", LATERAL_DEFLECTION.of(part)))
    stresses = [(x, line.von_mises_stress) for line, x in zip(lines, places, strict=True)]
    allowed = _allowed_von_mises(axis)
    return [
        resultant(SHEAR_FORCE, "shear"),
        resultant(BENDING_MOMENT, "moment"),
        Diagram("von Mises stress, without notches", STRESS, stresses, allowed, "allowed", (), VON_MISES_STRESS),
        resultant(LATERAL_DEFLECTION, "deflection", sag),
    ]


def _stated_bending(axis: Axis) -> list[Diagram]:
    """With no bearings, a moment that the study states acts all along its line."""
    moments = _levels(axis, lambda part: axis.design.get(BENDING_MOMENT.of(part), 0))
    if not any(levels.any() for _, levels in moments):
        return []
    stresses = _levels(axis, lambda part: axis.design.get(VON_MISES_STRESS.of(part)))
    title = "von Mises stress, each part's largest, without notches"
    return [
        Diagram("bending moment", TORQUE, moments),
        Diagram(title, STRESS, stresses, _allowed_von_mises(axis), "allowed"),
    ]


def _levels(axis: Axis, of_part: Callable[[Member], float]) -> list[Trace]:
    return [(x, np.full(len(x), of_part(stretch.member))) for stretch, x in axis.stretches()]


def _allowed_von_mises(axis: Axis) -> list[Trace]:
    def allowed(part: Member) -> float:
        factor = axis.design.bound("min", part.safety_factor) or np.nan
        return np.fmin(
            axis.design.get(part.yield_strength) / factor,
            axis.design.bound("max", VON_MISES_STRESS.of(part)),
        )

    return _levels(axis, allowed)


def _rotation_limits(axis: Axis) -> tuple[list[Trace], str]:
    """A twist limit counts from the end of its line's range that is nearer to zero."""
    design, limits = axis.design, []
    twist = design.bound("max", TWIST.of())
    for line, offset in axis.placed():
        if line.stretches and np.isfinite(twist):
            rotations = np.concatenate([stretch.rotation for stretch in line.stretches])
            low, high = rotations.min(), rotations.max()
            level = low + twist if high >= -low else high - twist
            limits.append((offset + np.array([0, max(line.stations.values())]), np.full(2, level)))
    return limits + _station_limits(axis, ROTATION), "twist limit" if limits else "limit"


def _station_limits(axis: Axis, result: Quantity) -> list[Trace]:
    limits = []
    for station, x in axis.x.items():
        level = np.copysign(axis.design.bound("max", result.of(station)), axis.design.get(result.of(station)))
        limits.append((axis.around(x), np.full(2, level)))
    return limits
