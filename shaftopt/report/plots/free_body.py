"""Each plane of the shaft lines cut free: the loads above, and the reactions below."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, TORQUE
from shaftopt.report.figures import amount, figure
from shaftopt.report.plots import page
from shaftopt.report.plots.applied import arrow
from shaftopt.report.plots.page import BLUE, GREEN, GREY, INK, Row, short, write
from shaftopt.report.plots.view import LETTER, View
from shaftopt.solving.explain.free_bodies import Acting, FreeBody, free_bodies, supported_lines

_ARROW, _LINE = 0.27, 0.115  # inches
_ABOVE, _BELOW = 0.45, 0.5


def free_body_rows(view: View) -> list[Row]:
    bodies = [body for line in supported_lines(view.design) for body in free_bodies(view.design, line)]
    planes = [own for plane in "yz" if (own := [body for body in bodies if body.plane == plane])]
    rows = []
    for own in planes:
        labels = [_labels(view, own, supports) for supports in (False, True)]
        above, below = (_LINE * max((level for *_, level in side), default=0) for side in labels)
        reach = _ABOVE + above, _BELOW + below
        draw = partial(_draw, view, own, labels, reach, own is planes[-1])
        rows.append(Row(sum(reach), [draw], 0.2, 0.32 if own is planes[-1] else 0))
    return rows


def _worded(view: View, one: Acting) -> str:
    sizes = [amount(one.force, FORCE, view.units)] * bool(one.force or not one.couple)
    sizes += [amount(one.couple, TORQUE, view.units)] * bool(one.couple)
    return ", ".join(sizes).replace("-", "−")


def _labels(view: View, bodies: Sequence[FreeBody], supports: bool) -> list[tuple[float, str, int]]:
    """Each goes on the nearest line that has room for it."""
    found, edges = [], list[float]()
    for one in (one for body in bodies for one in body.acting if one.is_support == supports):
        text, x = _worded(view, one), view.x[one.station]
        start, end = (x / view.scale + side * len(text) * LETTER / 2 for side in (-1, 1))
        level = next((index for index, edge in enumerate(edges) if edge < start), len(edges))
        edges[level : level + 1] = [end]
        found.append((x, text, level))
    return found


def _draw(
    view: View,
    bodies: Sequence[FreeBody],
    labels: Sequence[Sequence[tuple[float, str, int]]],
    reach: tuple[float, float],
    last: bool,
    axes: Axes,
) -> None:
    plane = bodies[0].plane
    page.entitle(axes, f"The x–{plane} plane, with +{plane} upward")
    axes.set(xlim=view.limits, ylim=(-reach[1], reach[0]), yticks=[])
    axes.spines[["left", "bottom"]].set_visible(False)
    for body in bodies:
        places = [view.x[station] for station in body.x]
        axes.plot([min(places), max(places)], [0, 0], color=INK, linewidth=2.5, solid_capstyle="butt")
        _spread(view, axes, body)
        for one in body.acting:
            _acting(view, axes, one)
    for side, colour, written in zip((1, -1), (BLUE, GREEN), labels, strict=True):
        for x, text, level in written:
            write(axes, text, (x, side * (_ARROW + 0.08 + 0.06 * (side < 0) + _LINE * level)), color=colour)
    unit, along = LENGTH.shown_in(view.units), {at: place for body in bodies for at, place in body.x.items()}
    named = {name: place for name, place in view.named_stations().items() if name in along}
    texts = [f"{short(name, 12)}\n{figure(along[name] / unit.factor)}" * last for name in named]
    axes.set_xticks(list(named.values()), texts, parse_math=False)
    axes.tick_params(axis="x", length=0)
    if last:
        write(axes, f"x ({unit.label})", (view.limits[0], -reach[1]), (0, -17), color=GREY, ha="right")


def _acting(view: View, axes: Axes, one: Acting) -> None:
    x, colour = view.x[one.station], GREEN if one.is_support else BLUE
    near, far = (-0.08, -_ARROW - 0.08) if one.is_support else (0.0, _ARROW)
    if one.is_support:
        half = 0.055 * view.scale
        top = [(x + half, 0), (x - half, 0)] if one.couple else [(x, 0.0)]  # a block resists tilt
        axes.add_patch(Polygon([*top, (x - half, -0.1), (x + half, -0.1)], fc="white", ec=INK, lw=0.8, zorder=5))
    if one.force:
        tail, head = sorted([(x, near), (x, far)], reverse=one.force < 0)
        arrow(axes, tail, head, colour=colour)
    if one.couple:
        # A rise of the moment turns clockwise.
        sense, level = np.sign(one.couple), -0.03 if one.is_support else 0.03
        across = sense * 0.17 * view.scale * np.sign(level)
        arrow(axes, (x - across, level), (x + across, level), bend=-0.8 * sense, colour=colour)


def _spread(view: View, axes: Axes, body: FreeBody) -> None:
    loaded = [one for one in body.lengths if one.spread]
    most = max((abs(one.spread / one.length) for one in loaded), default=1)
    for one in loaded:
        start, end = view.x[one.shaft.start], view.x[one.shaft.end]
        height = 0.06 + 0.1 * abs(one.spread / one.length) / most
        axes.fill_between([start, end], 0, height, color=BLUE, alpha=0.13, linewidth=0)
        for x in np.linspace(start, end, 2 * max(round((end - start) / view.scale / 0.3), 1) + 1)[1::2]:
            tail, head = sorted([(x, 0.0), (x, height + 0.03)], reverse=one.spread < 0)
            arrow(axes, tail, head, weight=0.4)
