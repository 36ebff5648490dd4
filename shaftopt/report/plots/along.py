"""The diagrams beneath the shaft: torque, bending, stress, deflection and rotation."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from shaftopt.graph import Quantity
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import ANGLE, STRESS, TORQUE
from shaftopt.report.figures import amount
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, RED, Row, short, write
from shaftopt.report.plots.view import View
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


def diagram_rows(view: View, only: Sequence[str] = ()) -> list[Row]:
    """All, or those of these titles."""
    torque, stress, rotation = _torsion(view)
    bent = _bending(view)
    split = 1 + next((index for index, one in enumerate(bent) if one.kind == TORQUE), 0)
    moments, rest = bent[:split], bent[split:]
    if bent and not any(np.isfinite(levels).all() for _, levels in stress.limits):
        stress = stress._replace(traces=[])  # the von Mises stress says it all
    diagrams = [
        one
        for one in (torque, *moments, stress, *rest, rotation)
        if any(np.isfinite(values).any() for _, values in one.traces) and (not only or one.title in only)
    ]
    return [
        Row(0.68, [partial(_draw, view, one, one is diagrams[-1])], 0.3, 0.25 if one is diagrams[-1] else 0.03)
        for one in diagrams
    ]


def _torsion(view: View) -> list[Diagram]:
    stretches = view.stretches()
    allowed = [(x, np.full(len(x), one.allowed_shear)) for one, x in stretches]
    return [
        Diagram("torque", TORQUE, [(x, one.torque) for one, x in stretches]),
        Diagram("shear stress", STRESS, [(x, one.shear_stress) for one, x in stretches], allowed, "allowed"),
        Diagram("rotation", ANGLE, [(x, one.rotation) for one, x in stretches], *_rotation_limits(view)),
    ]


def _bending(view: View) -> list[Diagram]:
    """Resultants, with their two planes where both are loaded."""
    design = view.design
    lines = [one for one in bending_diagrams(design) if one.moment_y.any() or one.moment_z.any()]
    if not lines:
        return _stated_bending(view)
    places = [np.interp(one.x, list(one.stations.values()), [view.x[name] for name in one.stations]) for one in lines]

    def resultant(result: Quantity, word: str, limits: Sequence[Trace] = ()) -> Diagram:
        traces, planes = [], []
        for line, x in zip(lines, places, strict=True):
            y, z = getattr(line, f"{word}_y"), getattr(line, f"{word}_z")
            if y is not None and z is not None:
                traces.append((x, np.hypot(y, z)))
                planes += [("y plane", (x, y)), ("z plane", (x, z))] if y.any() and z.any() else []
        return Diagram(result.meaning.lower(), result.kind, traces, limits, "limit", planes, result)

    sag = _station_limits(view, LATERAL_DEFLECTION)
    sag += _levels(view, lambda part: design.bound("max", LATERAL_DEFLECTION.of(part)))
    stresses = [(x, line.von_mises_stress) for line, x in zip(lines, places, strict=True)]
    allowed = _allowed_von_mises(view)
    return [
        resultant(SHEAR_FORCE, "shear"),
        resultant(BENDING_MOMENT, "moment"),
        Diagram("von Mises stress, without notches", STRESS, stresses, allowed, "allowed", (), VON_MISES_STRESS),
        resultant(LATERAL_DEFLECTION, "deflection", sag),
    ]


def _stated_bending(view: View) -> list[Diagram]:
    """With no bearings, a moment that the study states acts all along its line."""
    moments = _levels(view, lambda part: view.design.get(BENDING_MOMENT.of(part), 0))
    if not any(levels.any() for _, levels in moments):
        return []
    stresses = _levels(view, lambda part: view.design.get(VON_MISES_STRESS.of(part)))
    title = "von Mises stress, each part's largest, without notches"
    return [
        Diagram("bending moment", TORQUE, moments),
        Diagram(title, STRESS, stresses, _allowed_von_mises(view), "allowed"),
    ]


def _levels(view: View, of_part: Callable[[Member], float]) -> list[Trace]:
    return [(x, np.full(len(x), of_part(stretch.member))) for stretch, x in view.stretches()]


def _allowed_von_mises(view: View) -> list[Trace]:
    def allowed(part: Member) -> float:
        factor = view.design.bound("min", part.safety_factor) or np.nan
        return np.fmin(
            view.design.get(part.yield_strength) / factor, view.design.bound("max", VON_MISES_STRESS.of(part))
        )

    return _levels(view, allowed)


def _rotation_limits(view: View) -> tuple[list[Trace], str]:
    """A twist limit counts from the end of its line's range that is nearer to zero."""
    design, limits = view.design, []
    twist = design.bound("max", TWIST.of())
    for line, offset in view.placed():
        if line.stretches and np.isfinite(twist):
            rotations = np.concatenate([stretch.rotation for stretch in line.stretches])
            low, high = rotations.min(), rotations.max()
            level = low + twist if high >= -low else high - twist
            limits.append((offset + np.array([0, max(line.stations.values())]), np.full(2, level)))
    return limits + _station_limits(view, ROTATION), "twist limit" if limits else "limit"


def _station_limits(view: View, result: Quantity) -> list[Trace]:
    limits = []
    for station, x in view.x.items():
        level = np.copysign(view.design.bound("max", result.of(station)), view.design.get(result.of(station)))
        limits.append((x + np.array([-0.2, 0.2]) * view.scale, np.full(2, level)))
    return limits


def _draw(view: View, diagram: Diagram, last: bool, axes: Axes) -> None:
    factor = diagram.kind.shown_in(view.units).factor
    page.entitle(axes, f"{diagram.title[0].upper()}{diagram.title[1:]} ({diagram.kind.shown_in(view.units).label})")
    for x, values in diagram.traces:
        axes.fill_between(x, values / factor, color=BLUE, alpha=0.13, linewidth=0)
        axes.plot(x, values / factor, color=BLUE, linewidth=1.4, solid_capstyle="butt")
    keys = {}
    for name, (x, values) in diagram.planes:
        dashes = (4, 1.5) if name.startswith("y") else (1, 1.2)
        keys[name] = axes.plot(x, values / factor, color=GREY, linewidth=0.9, dashes=dashes)[0]
    peak = max(np.nanmax(np.abs(values), initial=0) for _, values in diagram.traces)
    limits = [(x, levels) for x, levels in diagram.limits if np.isfinite(levels).all()]
    least = min((abs(levels[0]) for _, levels in limits), default=0)
    if least > _FAR * peak > 0:
        # Drawn, it would flatten the diagram.
        keys[f"{diagram.limit_text}: {amount(least, diagram.kind, view.units)}, off the scale"] = Line2D(
            [], [], linestyle=""
        )
    else:
        for x, levels in limits:
            keys[diagram.limit_text] = axes.plot(x, levels / factor, color=RED, linewidth=1, dashes=(4, 2))[0]
    if keys:
        entries = [(handle, name) for name, handle in keys.items()]
        page.add_legend(axes, entries, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    axes.axhline(0, color=GREY, linewidth=0.7)
    axes.spines["bottom"].set_visible(False)
    axes.use_sticky_edges = False
    axes.margins(y=0.12)
    axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
    named = view.named_stations()
    axes.set_xticks(list(named.values()), [short(name, 12) if last else "" for name in named], parse_math=False)
    axes.tick_params(axis="x", length=0)
    axes.set_xlim(view.limits)
    _mark_peak(view, diagram, axes)


def _mark_peak(view: View, diagram: Diagram, axes: Axes) -> None:
    x, values = max(diagram.traces, key=lambda trace: np.nanmax(np.abs(trace[1]), initial=-1))
    sizes = np.where(np.isfinite(values), np.abs(values), -1)
    ties = np.flatnonzero(sizes >= sizes.max() * (1 - 1e-9))
    run = x[ties[ties - ties[0] == np.arange(len(ties))]]
    flat, place, peak = run[0] != run[-1], (run[0] + run[-1]) / 2, values[ties[0]]
    if diagram.result and np.isclose(exact := view.design.get(diagram.result.of()), peak, rtol=0.02, atol=0):
        peak = exact
    level = peak / diagram.kind.shown_in(view.units).factor
    low, high = axes.get_ylim()
    shift = (-1 if level > (low + high) / 2 else 1) * (8 if flat else 10)
    if not flat:
        axes.plot(place, level, "o", color=BLUE, markersize=3)
    text = amount(peak, diagram.kind, view.units).replace("-", "−")
    box = {"fc": "white", "ec": "none", "pad": 0.8, "alpha": 0.75}
    write(axes, text, (place, level), (0, shift), color=BLUE, bbox=box)
