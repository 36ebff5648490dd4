"""What the side view shows on a shaft: supports, wheels and notches. All are symbols, and none is to scale."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon, Rectangle

from shaftopt.report.figures import figure
from shaftopt.report.plots.applied import torque_arrow
from shaftopt.report.plots.page import AMBER, GREY, INK, short, write
from shaftopt.report.plots.view import View
from shaftopt.study.driveline import Bearing
from shaftopt.study.driveline.gears import TEETH
from shaftopt.study.language.glossary import REACTION
from shaftopt.study.rotating.rolling.bearing import Rolling


def draw(view: View, axes: Axes) -> None:
    _anchors(view, axes)
    for bearing in view.design.study.driveline.bearings.values():
        _support(view, axes, bearing)
    _gears(view, axes)
    for station, kind in view.notches():
        _notch(view, axes, station, kind)


def labels(view: View) -> dict[str, list[str]]:
    """By station: the name of its bearing, and its notches."""
    design, found = view.design, dict[str, list[str]]()
    for station in design.study.driveline.bearings:
        if design.model.has(name := Rolling.designation.of(station)):
            found[station] = [short(design.item(name), 12)]
    for station, kind in view.notches():
        found.setdefault(station, []).append(kind.replace("_", " "))
    return {station: list(dict.fromkeys(texts))[:2] for station, texts in found.items()}


def _anchors(view: View, axes: Axes) -> None:
    design = view.design
    bent = view.on_bearings()
    for station, x in view.x.items():
        radius = view.radius_at(station)
        if REACTION.of(station) in design.model and station in bent:
            # A wall would look like a clamp, and the station holds the torque alone.
            if reaction := round(design.get(REACTION.of(station), 0), 9):
                torque_arrow(view, axes, x, radius, reaction, 1, GREY)
        elif REACTION.of(station) in design.model:
            _wall(view, axes, station)


def _wall(view: View, axes: Axes, station: str) -> None:
    line = next(line for line in view.lines if station in line.stations)
    along, width, reach = line.stations[station], 0.11 * view.scale, view.radius_at(station) + 0.17
    side = -1 if along == 0 else 0 if along == max(line.stations.values()) else -0.5
    corner = view.x[station] + side * width, -reach
    axes.add_patch(Rectangle(corner, width, 2 * reach, fc="white", ec=GREY, hatch="//////", lw=0.6)).set_zorder(0.5)


def _support(view: View, axes: Axes, bearing: Bearing) -> None:
    """A triangle is a pin, a block resists tilt, and a coil yields."""
    x, radius, half = view.x[bearing.name], view.radius_at(bearing.name), 0.07 * view.scale
    if bearing.clamped and not bearing.stiffness:
        _wall(view, axes, bearing.name)
        return
    height = 0.07 if bearing.stiffness else 0.12
    for side in (-1, 1):
        tip, base = side * radius, side * (radius + height)
        near = [(x + half, tip), (x - half, tip)] if bearing.tilt_stiffness else [(x, tip)]
        axes.add_patch(Polygon([*near, (x - half, base), (x + half, base)], fc=INK, lw=0, zorder=5))
        if bearing.stiffness:
            coil = x + 0.6 * half * np.array([0, 1, -1, 1, -1, 0, -1.6, 1.6])
            levels = base + side * 0.15 * np.array([0, 0.125, 0.375, 0.625, 0.875, 1, 1, 1])
            axes.plot(coil, levels, color=INK, linewidth=0.7, zorder=5)


def _notch(view: View, axes: Axes, station: str, kind: str) -> None:
    x, radius, half = view.x[station], view.radius_at(station, min), 0.1 * view.scale
    style: dict[str, Any] = {"fc": "white", "ec": INK, "lw": 0.6, "zorder": 4.5}
    if kind == "keyseat":
        axes.add_patch(Rectangle((x - half, 0.65 * radius), 2 * half, 0.35 * radius, **style))
    elif kind == "cross_hole":
        axes.add_patch(Rectangle((x - 0.3 * half, -radius), 0.6 * half, 2 * radius, **style))
    elif kind == "spline":
        axes.hlines(radius * np.linspace(-0.8, 0.8, 5), x - half, x + half, color=INK, linewidth=0.5, zorder=4.5)
    for side in (-1, 1):
        if kind == "press_fit":
            axes.add_patch(Rectangle((x - half, side * radius), 2 * half, side * 0.06, hatch="xxxxxx", **style))
        elif kind in ("groove", "notch"):
            nick = [(x - 0.25 * half, side * radius), (x, side * 0.7 * radius), (x + 0.25 * half, side * radius)]
            axes.add_patch(Polygon(nick, **style))


def _gears(view: View, axes: Axes) -> None:
    """Wheels are symbols: at their true size they would dwarf the shaft."""
    design = view.design
    wheels = {load.station for load in design.study.loads if "pitch_diameter" in load.table}
    wheels |= {station for table, station in design.study.driveline.located if table.place.startswith("disk")}
    for station in view.x:
        if station in wheels:
            _wheel(view, axes, station, view.radius_at(station) + 0.14)
    for index, gear in enumerate(design.study.driveline.gears):
        ratio, tops = design.value(gear.ratio), []
        for station, share in ((gear.start, min(1 / ratio, 1)), (gear.end, min(ratio, 1))):
            tops.append(view.radius_at(station) + 0.06 + 0.17 * share)
            _wheel(view, axes, station, tops[-1])
        start, end = view.x[gear.start], view.x[gear.end]
        level = view.radius + 0.29 + 0.07 * (index % 2)
        axes.plot([start, start, end, end], [tops[0], level, level, tops[1]], color=AMBER, lw=0.7, dashes=(3, 2))
        teeth = [design.get(TEETH.of(gear, number)) for number in (1, 2)]
        text = f"1 : {figure(ratio, digits=3)}" if np.isnan(teeth[0]) else " : ".join(map(figure, teeth))
        write(axes, text, ((start + end) / 2, level), (0, -6), color=AMBER)


def _wheel(view: View, axes: Axes, station: str, radius: float) -> None:
    width = 0.09 * view.scale
    axes.add_patch(
        Rectangle((view.x[station] - width / 2, -radius), width, 2 * radius, fc="#f3d9a4", ec=AMBER, lw=0.7, zorder=3)
    )
