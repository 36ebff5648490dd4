"""Beneath the shaft, the checks that are made station by station: fatigue and slope, where the study limits them."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from shaftopt.report.figures import amount
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, RED, Row, write
from shaftopt.report.plots.view import View
from shaftopt.solving import Design
from shaftopt.solving.explain.at_stations import StationDiagram, diagrams_at_stations


def station_rows(view: View, design: Design) -> list[Row]:
    limited = [one for one in diagrams_at_stations(view, design) if one.is_limited]
    return [Row(0.68, [partial(_draw, view, one)], 0.3, 0.03) for one in limited]


def _draw(view: View, diagram: StationDiagram, axes: Axes) -> None:
    title, result, x, values, _ = diagram
    unit, top, tightest = result.kind.shown_in(view.units), diagram.top(), diagram.tightest()
    page.entitle(axes, title + (f" ({unit.label})" if unit.label else ""))
    shown, beyond = np.minimum(values, top) / unit.factor, values > top
    axes.vlines(x, 0, shown, color=BLUE, linewidth=1)
    axes.plot(x[~beyond], shown[~beyond], "o", color=BLUE, markersize=3)
    keys = [(axes.plot(x[beyond], shown[beyond], "^", color=BLUE, markersize=3)[0], "off the scale")] * int(
        beyond.any()
    )
    for span, levels in diagram.limit_lines(view):
        (line,) = axes.plot(span, levels / unit.factor, color=RED, linewidth=1, dashes=(4, 2))
    keys.append((line, "limit"))
    page.add_legend(axes, keys, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    box = {"fc": "white", "ec": "none", "pad": 0.8, "alpha": 0.75}
    side = (5, "left") if x[tightest] < view.length / 2 else (-5, "right")
    text, at = amount(values[tightest], result.kind, view.units), (x[tightest], shown[tightest])
    write(axes, text, at, (side[0], 8), color=BLUE, bbox=box, ha=side[1])
    axes.axhline(0, color=GREY, linewidth=0.7)
    axes.spines["bottom"].set_visible(False)
    axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
    named = view.named_stations()
    axes.set_xticks(list(named.values()), [""] * len(named))
    axes.tick_params(axis="x", length=0)
    axes.set(xlim=view.limits, ylim=(-0.1 * top / unit.factor, 1.35 * top / unit.factor))
