"""The shaft lines seen from the side, with their gears, supports and loads."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, Polygon, Rectangle

from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, TORQUE
from shaftopt.report.figures import amount, figure
from shaftopt.report.plots import page
from shaftopt.report.plots.page import AMBER, BLUE, GREY, INK, METAL, Row, short, write
from shaftopt.report.plots.sections import size_text
from shaftopt.solving import Design
from shaftopt.solving.explain.torsion_diagrams import DrawnLine, Stretch
from shaftopt.study.driveline.gears import TEETH
from shaftopt.study.language.glossary import REACTION
from shaftopt.study.loads.load import Load
from shaftopt.study.rotating.bending.forces import LATERAL_FORCE
from shaftopt.study.rotating.bending.wheels import WHEEL_FORCE
from shaftopt.study.rotating.disks import CARRIED_MASS

_WIDTH = page.WIDTH - page.LEFT - page.RIGHT
_THICKEST, _THINNEST = 1.3, 0.1  # inches of paper, for the largest diameter
_LETTER = 0.066  # inches
_MOST_LOAD_LABELS = 10


class View:
    """Lines lie end to end on one axis, which the diagrams share. Across it, the drawing is measured in inches."""

    def __init__(self, design: Design, lines: list[DrawnLine]) -> None:
        self.design, self.lines, self.units = design, lines, design.answer.units
        lengths = [max(line.stations.values()) for line in lines]
        gap = 0.11 * sum(lengths)
        self.offsets = np.cumsum([0, *(length + gap for length in lengths[:-1])])
        self.length = self.offsets[-1] + lengths[-1]
        self.x = {name: x + offset for line, offset in self.placed() for name, x in line.stations.items()}
        largest = max(stretch.outside.max() for stretch, _ in self.stretches())
        self.scale = max(self.length / (_WIDTH - 0.9), largest / _THICKEST)  # the length that an inch stands for
        self.enlarged = next((n for n in (1, 2, 5, 10, 20, 50) if n * largest / self.scale >= _THINNEST), 100)
        self.radius = self.height(largest)
        self.limits = (self.length - self.scale * _WIDTH) / 2, (self.length + self.scale * _WIDTH) / 2

    def placed(self) -> Iterator[tuple[DrawnLine, float]]:
        return zip(self.lines, self.offsets, strict=True)

    def stretches(self) -> list[tuple[Stretch, np.ndarray]]:
        return [(stretch, stretch.x + offset) for line, offset in self.placed() for stretch in line.stretches]

    def height(self, diameter: float) -> float:
        return diameter / 2 * self.enlarged / self.scale

    def radius_at(self, station: str) -> float:
        diameters = [
            stretch.outside[end]
            for stretch, _ in self.stretches()
            for end, name in ((0, stretch.member.start), (-1, stretch.member.end))
            if name == station
        ]
        return self.height(max(diameters, default=0))

    def named_stations(self) -> dict[str, float]:
        """Those whose names have room."""
        named: dict[str, float] = {}
        edge = -np.inf
        for name, x in sorted(self.x.items(), key=lambda pair: pair[1]):
            half = len(short(name, 12)) * _LETTER / 2 + 0.015
            if x / self.scale - half >= edge:
                named[name], edge = x, x / self.scale + half
        return named

    def row(self) -> Row:
        return Row(2 * self.radius + 1.55, [self._draw], above=0.3, below=0)

    def _draw(self, axes: Axes) -> None:
        axes.set(xlim=self.limits, ylim=(-self.radius - 0.85, self.radius + 0.7))
        axes.set_axis_off()
        scale = "to scale" if self.enlarged == 1 else f"diameters enlarged {self.enlarged} times"
        if any(stretch.member.section.shape == "thin_walled" for stretch, _ in self.stretches()):
            scale += ", with a thin-walled cell as a square of its area"
        subject = "One metre of the shaft, as no length is given" if self.design.unit_length else "Shaft"
        page.entitle(axes, f"{subject}, {scale} ({LENGTH.shown_in(self.units).label})")
        for stretch, x in sorted(self.stretches(), key=lambda pair: -pair[0].outside.max()):
            _body(self, axes, stretch, x)
        for line, offset in self.placed():
            ends = np.array([-0.15 * self.scale, max(line.stations.values()) + 0.15 * self.scale]) + offset
            axes.plot(ends, [0, 0], color=GREY, linewidth=0.5, dashes=(14, 3, 2, 3), zorder=4)
        _dimensions(self, axes)
        _supports(self, axes)
        _gears(self, axes)
        _loads(self, axes)


def _body(view: View, axes: Axes, stretch: Stretch, x: np.ndarray) -> None:
    if stretch.member.kind == "coupling":
        swing = max(view.radius, 0.1) * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
        axes.plot(np.linspace(x[0], x[-1], len(swing)), swing, color=INK, linewidth=1)
        return
    outer, inner = (np.array([view.height(size) for size in sizes]) for sizes in (stretch.outside, stretch.inside))
    bands = [(inner, outer), (-outer, -inner)] if inner.any() else [(-outer, outer)]
    if inner.any():
        axes.fill_between(x, -inner, inner, facecolor="#f5f7fa", edgecolor=INK, linewidth=0.5)
    for low, high in bands:
        axes.fill_between(x, low, high, facecolor=METAL, edgecolor=INK, linewidth=0.7)


def _dimensions(view: View, axes: Axes) -> None:
    """Each station's name; beneath, the length of each span, and the sections in it where there is room."""
    level, design = -view.radius - 0.48, view.design
    for name, x in view.named_stations().items():
        write(axes, short(name, 12), (x, -view.radius - 0.33), fontweight="bold")
    spans: dict[tuple[float, float], list[Stretch]] = {}
    for stretch, along in view.stretches():
        spans.setdefault((along.min(), along.max()), []).append(stretch)
    for (start, end), stretches in spans.items():
        if stretches[0].member.kind == "coupling":
            write(axes, short(stretches[0].member.name, 12), ((start + end) / 2, level), color=GREY)
            continue
        axes.plot([start, end], [level, level], color=GREY, linewidth=0.6, marker="|", markersize=6, mew=0.6)
        room, middle = (end - start) / view.scale + (2 if len(spans) == 1 else 0), (start + end) / 2
        lengths = (design.get(one.member.length, end - start) for one in stretches)
        length = " / ".join(dict.fromkeys(figure(one / LENGTH.shown_in(view.units).factor) for one in lengths))
        if len(length) * _LETTER < room:
            write(axes, length, (middle, level), color=GREY, bbox={"fc": "white", "ec": "none", "pad": 1})
        for index, stretch in enumerate(stretches[:2]):
            name, size = stretch.member.material_name, size_text(design, stretch.member)
            material = design.item(name) if design.model.has(name) else "as given"
            wordings = [f"{size}, {short(material)}"] * (material != "as given") + [size]
            if text := next((text for text in wordings if len(text) * _LETTER * 0.92 < room), ""):
                write(axes, text, (middle, level - 0.16 - 0.14 * index))


def _supports(view: View, axes: Axes) -> None:
    design = view.design
    bearings = {station for line in design.study.lines for station in line.bearings}
    bent = {station for line in design.study.lines if line.bearings for station in line.stations}
    for station, x in view.x.items():
        radius = view.radius_at(station)
        if REACTION.of(station) in design.model and station in bent:
            # A wall would look like a clamp, and the station holds the torque alone.
            if reaction := round(design.get(REACTION.of(station), 0), 9):
                _torque_arrow(view, axes, x, radius, reaction, 1, GREY)
        elif REACTION.of(station) in design.model:
            line = next(line for line in view.lines if station in line.stations)
            along = line.stations[station]
            side = -1 if along == 0 else 0 if along == max(line.stations.values()) else -0.5
            width, reach = 0.11 * view.scale, radius + 0.17
            wall = Rectangle((x + side * width, -reach), width, 2 * reach, fc="white", ec=GREY, hatch="//////", lw=0.6)
            axes.add_patch(wall).set_zorder(0.5)
        if station in bearings:
            for side in (-1, 1):
                half, base = 0.07 * view.scale, side * (radius + 0.12)
                axes.add_patch(
                    Polygon([(x, side * radius), (x - half, base), (x + half, base)], fc=INK, lw=0, zorder=5)
                )


def _gears(view: View, axes: Axes) -> None:
    """Wheels are symbols: at their true size they would dwarf the shaft."""
    design = view.design
    wheels = {load.station for load in design.study.loads if "pitch_diameter" in load.table}
    for station in view.x:
        if station in wheels or CARRIED_MASS.of(station) in design.model:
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


def _loads(view: View, axes: Axes) -> None:
    design, texts = view.design, dict[float, list[str]]()
    for load in design.study.loads:
        torque, x = design.get(load.design_torque, 0), view.x[load.station]
        sizes = [amount(torque, TORQUE, view.units)] if load.source else []
        if load.member is not None:
            places = np.linspace(x, view.x[load.member.end], 9)[1:-1]
            for place in places:
                _torque_arrow(view, axes, place, view.radius, torque, 0.7)
            x, sizes = places[3], [f"{sizes[0]} in all"]
        elif load.source:
            _torque_arrow(view, axes, x, view.radius_at(load.station), torque, 1.3)
        forces = {axis: _force(design, load, axis) for axis in "yz"}
        if any(forces.values()):
            tip = view.radius_at(load.station)
            ends = [(x, view.radius + 0.36), (x, tip)][:: -1 if forces["y"] > 0 else 1]
            axes.add_patch(FancyArrowPatch(*ends, arrowstyle="-|>", mutation_scale=8, color=BLUE, lw=1, zorder=6))
            sizes += [f"F{axis} {amount(force, FORCE, view.units)}" for axis, force in forces.items() if force]
        if sizes:
            texts.setdefault(x, []).extend([short(load.name, 16)] * (len(design.study.loads) > 1) + sizes)
    places = np.array(sorted(texts))
    edge = -np.inf
    for x in places if len(places) <= _MOST_LOAD_LABELS else ():
        half_way = max(len(texts[x]) // 2, 1)
        lines = [short(", ".join(words), 40) for words in (texts[x][:half_way], texts[x][half_way:]) if words]
        lines = [re.sub(r"(?<![^ ])-(?=\d)", "−", line) for line in lines]
        half = max(map(len, lines)) * _LETTER / 2
        middle = min(max(x / view.scale, edge + half), view.limits[1] / view.scale + 0.25 - half)
        if middle - half >= edge - 0.1 and abs(middle - x / view.scale) < half + 0.1:
            write(axes, "\n".join(lines), (middle * view.scale, view.radius + 0.37), color=BLUE, va="bottom")
            edge = middle + half


def _force(design: Design, load: Load, axis: str) -> float:
    """On the shaft: that given, with its service factor, and that of a wheel."""
    given = design.get(LATERAL_FORCE[axis].of(load), 0) * design.value(load.service_factor)
    return round(given + design.get(WHEEL_FORCE[axis].of(load), 0), 9)


def _torque_arrow(
    view: View, axes: Axes, x: float, radius: float, torque: float, weight: float, colour: str = BLUE
) -> None:
    """Seen from the side, a positive torque sweeps down the near face."""
    reach = (radius + 0.16) * (1 if torque >= 0 else -1)
    bend = f"arc3,rad={-0.3 * np.sign(reach)}"
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 7 * weight, "color": colour, "lw": weight}
    style |= {"connectionstyle": bend, "zorder": 6}
    axes.add_patch(FancyArrowPatch((x, reach), (x, -reach), shrinkA=0, shrinkB=0, **style))
