"""The torques, forces and couples of the side view, as arrows with their sizes."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from shaftopt.inputs.quantities.kinds import FORCE, TORQUE
from shaftopt.report.figures import amount
from shaftopt.report.plots.page import BLUE, short, write
from shaftopt.report.plots.view import LETTER, View
from shaftopt.solving.explain import applied
from shaftopt.study.rotating.bending.forces import FORCE_PER_LENGTH
from shaftopt.study.rotating.lines import Line

_MOST_LOAD_LABELS = 10


def draw(view: View, axes: Axes) -> None:
    design, texts = view.design, dict[float, list[str]]()
    for load in design.study.loads:
        torque, x = design.get(load.design_torque, 0), view.x[load.station]
        sizes = [amount(torque, TORQUE, view.units)] if load.source else []
        if load.member is not None:
            places = np.linspace(x, view.x[load.member.end], 9)[1:-1]
            for place in places:
                torque_arrow(view, axes, place, view.radius, torque, 0.7)
            x, sizes = places[3], [f"{sizes[0]} in all"]
        elif load.source:
            torque_arrow(view, axes, x, view.radius_at(load.station), torque, 1.3)
        sizes += _across(view, axes, x, load.station, applied.forces_of(design, load))
        if sizes:
            texts.setdefault(x, []).extend([short(load.name, 16)] * (len(design.study.loads) > 1) + sizes)
    for line in design.study.lines:
        for x, text in chain(*(one(view, axes, line) for one in (_meshes, _thrusts, _couples, _spread))):
            texts.setdefault(x, []).append(text)
    _letter(view, axes, texts)


def _across(view: View, axes: Axes, x: float, station: str, forces: dict[str, float]) -> list[str]:
    """Draws one arrow for the forces along y and z, and words them."""
    if any(forces.values()):
        tail, head = [(x, view.radius + 0.36), (x, view.radius_at(station))][:: -1 if forces["y"] > 0 else 1]
        arrow(axes, tail, head)
    return [f"F{axis} {amount(force, FORCE, view.units)}" for axis, force in forces.items() if force]


def _meshes(view: View, axes: Axes, line: Line) -> Iterator[tuple[float, str]]:
    for station, forces in applied.mesh_forces(view.design, line):
        yield from ((view.x[station], text) for text in _across(view, axes, view.x[station], station, forces))


def _thrusts(view: View, axes: Axes, line: Line) -> Iterator[tuple[float, str]]:
    for station, force in applied.thrusts(view.design, line):
        x = view.x[station]
        arrow(axes, (x, 0), (x + np.sign(force) * 0.32 * view.scale, 0))
        yield x, f"Fx {amount(force, FORCE, view.units)}"


def _couples(view: View, axes: Axes, line: Line) -> Iterator[tuple[float, str]]:
    """About z it turns in the page, and about y it is a vector with two heads."""
    for station, axis, couple in applied.couples(view.design, line):
        x, sense, level = view.x[station], np.sign(couple), view.radius_at(station) + 0.17
        if axis == "z":
            reach = sense * 0.17 * view.scale
            arrow(axes, (x + reach, level), (x - reach, level), bend=0.6 * sense)
        else:
            for length in (0.12, 0.18):
                arrow(axes, (x - 0.1 * view.scale, 0), (x - 0.1 * view.scale, sense * length))
        yield x, f"M{axis} {amount(couple, TORQUE, view.units)}"


def _spread(view: View, axes: Axes, line: Line) -> Iterator[tuple[float, str]]:
    for shaft, plane, rate in applied.spread_forces(view.design, line):
        start, end, level = view.x[shaft.start], view.x[shaft.end], view.radius + 0.25
        tip = max(view.radius_at(station, min) for station in (shaft.start, shaft.end))
        for x in np.linspace(start, end, max(round((end - start) / view.scale / 0.3), 2) + 1):
            tail, head = [(x, level), (x, tip)][:: -1 if plane == "y" and rate > 0 else 1]
            arrow(axes, tail, head, weight=0.6)
        axes.plot([start, end], [level, level], color=BLUE, linewidth=0.6)
        yield (start + end) / 2, f"w{plane} {amount(rate, FORCE_PER_LENGTH, view.units)}"


def arrow(
    axes: Axes,
    tail: tuple[float, float],
    head: tuple[float, float],
    bend: float = 0,
    weight: float = 1,
    colour: str = BLUE,
) -> None:
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 4 + 4 * weight, "color": colour, "lw": weight}
    axes.add_patch(FancyArrowPatch(tail, head, connectionstyle=f"arc3,rad={bend}", zorder=6, **style))


def _letter(view: View, axes: Axes, texts: dict[float, list[str]]) -> None:
    places = np.array(sorted(texts))
    edge = -np.inf
    for x in places if len(places) <= _MOST_LOAD_LABELS else ():
        count = min(len(texts[x]), 2 + (len(texts[x]) > 4))
        shares = np.array_split(np.array(texts[x][::-1]), count)[::-1]
        lines = [short(", ".join(words[::-1]), 40) for words in shares]
        lines = [re.sub(r"(?<![^ ])-(?=\d)", "−", line) for line in lines]
        half = max(map(len, lines)) * LETTER / 2
        middle = min(max(x / view.scale, edge + half), view.limits[1] / view.scale + 0.25 - half)
        if middle - half >= edge - 0.1 and abs(middle - x / view.scale) < half + 0.1:
            write(axes, "\n".join(lines), (middle * view.scale, view.radius + 0.37), color=BLUE, va="bottom")
            edge = middle + half


def torque_arrow(
    view: View, axes: Axes, x: float, radius: float, torque: float, weight: float, colour: str = BLUE
) -> None:
    """Seen from the side, a positive torque sweeps down the near face."""
    reach = (radius + 0.16) * (1 if torque >= 0 else -1)
    bend = f"arc3,rad={-0.3 * np.sign(reach)}"
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 7 * weight, "color": colour, "lw": weight}
    style |= {"connectionstyle": bend, "zorder": 6}
    axes.add_patch(FancyArrowPatch((x, reach), (x, -reach), shrinkA=0, shrinkB=0, **style))
