"""The shaft lines seen from the side, with their dimensions."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.report.figures import figure
from shaftopt.report.plots import applied, mounted, page
from shaftopt.report.plots.page import GREY, INK, METAL, Row, short, write
from shaftopt.report.plots.sections import size_text
from shaftopt.report.plots.view import LETTER, View
from shaftopt.study.parts import Member

_LABELS, _SECOND_CHAIN = 0.12, 0.17  # inches of room, for the names of bearings and notches, and for whole lengths


def side_view(view: View) -> Row:
    labels = _lines_of_labels(view)
    is_cut = any(stretch.member.cut_from for stretch, _ in view.stretches())
    drop = _LABELS * len(labels)
    below = 0.85 + drop + _SECOND_CHAIN * is_cut
    return Row(2 * view.radius + 0.78 + below, [partial(_draw, view, labels, drop, below)], above=0.3, below=0)


def _lines_of_labels(view: View) -> list[list[tuple[float, str]]]:
    """Each label goes on the first line beneath its station that has room for it."""
    labels, lines = mounted.labels(view), list[list[tuple[float, str]]]()
    for name, x in view.named_stations().items():
        for text in labels.get(name, ()):
            gaps = [(x - line[-1][0]) / view.scale - (len(text) + len(line[-1][1])) * LETTER / 2 for line in lines]
            if (free := next((index for index, gap in enumerate(gaps) if gap > 0), None)) is None:
                lines.append([(x, text)])
            else:
                lines[free].append((x, text))
    return lines


def _draw(view: View, labels: list[list[tuple[float, str]]], drop: float, below: float, axes: Axes) -> None:
    axes.set(xlim=view.limits, ylim=(-view.radius - below, view.radius + 0.78))
    axes.set_axis_off()
    scale = "to scale" if view.enlarged == 1 else f"diameters enlarged {view.enlarged} times"
    if any(stretch.member.section.shape == "thin_walled" for stretch, _ in view.stretches()):
        scale += ", with a thin-walled cell as a square of its area"
    subject = "One metre of the shaft, as no length is given" if view.design.unit_length else "Shaft"
    page.entitle(axes, f"{subject}, {scale} ({LENGTH.shown_in(view.units).label})")
    parts = _parts(view)
    for member, (x, outside, inside) in sorted(parts.items(), key=lambda pair: -pair[1][1].max()):
        _body(view, axes, member, x, view.height(outside), view.height(inside))
    for line, offset in view.placed():
        ends = np.array([-0.15 * view.scale, max(line.stations.values()) + 0.15 * view.scale]) + offset
        axes.plot(ends, [0, 0], color=GREY, linewidth=0.5, dashes=(14, 3, 2, 3), zorder=4)
    for name, x in view.named_stations().items():
        write(axes, short(name, 12), (x, -view.radius - 0.33), fontweight="bold")
    for index, written in enumerate(labels):
        for x, text in written:
            write(axes, text, (x, -view.radius - 0.45 - _LABELS * index), color=GREY, fontsize=page.SMALL - 1)
    _dimensions(view, axes, {member: x for member, (x, _, _) in parts.items()}, -view.radius - 0.48 - drop)
    mounted.draw(view, axes)
    applied.draw(view, axes)


def _parts(view: View) -> dict[Member, np.ndarray]:
    """The places, outside and inside of each part, with its pieces joined again."""
    pieces: dict[Member, list[np.ndarray]] = {}
    for stretch, x in view.stretches():
        pieces.setdefault(stretch.member.whole, []).append(np.stack([x, stretch.outside, stretch.inside]))
    return {member: np.hstack(own) for member, own in pieces.items()}


def _body(view: View, axes: Axes, member: Member, x: np.ndarray, outer: np.ndarray, inner: np.ndarray) -> None:
    if member.kind == "coupling":
        swing = max(view.radius, 0.1) * np.array([0, 0, 1, -1, 1, -1, 1, -1, 0, 0])
        axes.plot(np.linspace(x[0], x[-1], len(swing)), swing, color=INK, linewidth=1)
        return
    bands = [(inner, outer), (-outer, -inner)] if inner.any() else [(-outer, outer)]
    if inner.any():
        axes.fill_between(x, -inner, inner, facecolor="#f5f7fa", edgecolor=INK, linewidth=0.5)
    for low, high in bands:
        axes.fill_between(x, low, high, facecolor=METAL, edgecolor=INK, linewidth=0.7)


def _dimensions(view: View, axes: Axes, parts: dict[Member, np.ndarray], level: float) -> None:
    """The lengths between places; beneath, the length of each part, and its section where there is room."""
    design, spans = view.design, dict[tuple[float, float], list[Member]]()
    if pieces := [(stretch.member, x) for stretch, x in view.stretches() if stretch.member.cut_from]:
        for piece, x in pieces:
            _length(view, axes, [piece], x.min(), x.max(), level, 0)
        level -= _SECOND_CHAIN
    for member, x in parts.items():
        spans.setdefault((x.min(), x.max()), []).append(member)
    for (start, end), members in spans.items():
        middle, beyond = (start + end) / 2, 2 if len(spans) == 1 else 0
        if members[0].kind == "coupling":
            write(axes, short(members[0].name, 12), (middle, level), color=GREY)
            continue
        room = _length(view, axes, members, start, end, level, beyond)
        for index, member in enumerate(members[:2]):
            name, size = member.material_name, size_text(design, member)
            material = design.item(name) if design.model.has(name) else "as given"
            wordings = [f"{size}, {short(material)}"] * (material != "as given") + [size]
            if text := next((text for text in wordings if len(text) * LETTER < room), ""):
                write(axes, text, (middle, level - 0.16 - 0.14 * index))


def _length(
    view: View, axes: Axes, members: list[Member], start: float, end: float, level: float, beyond: float
) -> float:
    """Draws one dimension, and gives the inches that its lettering may take."""
    axes.plot([start, end], [level, level], color=GREY, linewidth=0.6, marker="|", markersize=6, mew=0.6)
    room, lengths = (end - start) / view.scale + beyond, (view.design.get(one.length, end - start) for one in members)
    length = " / ".join(dict.fromkeys(figure(one / LENGTH.shown_in(view.units).factor) for one in lengths))
    if len(length) * LETTER < room:
        write(axes, length, ((start + end) / 2, level), color=GREY, bbox={"fc": "white", "ec": "none", "pad": 1})
    return room
