"""Beneath the shaft, the checks that are made station by station: fatigue and slope, where the study limits them."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from shaftopt.graph import Quantity
from shaftopt.report.figures import amount
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, RED, Row, write
from shaftopt.report.plots.view import View
from shaftopt.solving import Design
from shaftopt.study.rotating.bending.deflections import SLOPE
from shaftopt.study.rotating.fatigue.damage import DAMAGE
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR

_MOST_TIMES_LIMIT = 4  # a safety factor beyond this would flatten the others


def station_rows(view: View, design: Design, only_slope: bool = False) -> list[Row]:
    """`design` has the worst of every load case, as the limits do, where the view's may have one case alone."""
    rows = []
    for result in (SLOPE,) if only_slope else (FATIGUE_FACTOR, DAMAGE, SLOPE):
        values = {name: abs(design.get(result.of(name))) for name in view.x}
        limits = {name: design.bound(result.limit, result.of(name)) for name in view.x}
        places = {name: (view.x[name], value, limits[name]) for name, value in values.items() if np.isfinite(value)}
        for stretch, x in view.stretches():
            key, ends = result.of(stretch.member), (values[stretch.member.start], values[stretch.member.end])
            sign, worst = -1 if result.limit == "min" else 1, design.get(key)
            if np.isfinite(worst) and not any(sign * end >= sign * worst - 1e-9 * worst for end in ends):
                places[key] = (x.mean(), worst, design.bound(result.limit, key))  # it is worst between its ends
        overall = design.bound(result.limit, result.of())
        points = np.array(list(places.values()), float).reshape(-1, 3)
        if result != SLOPE:  # the overall slope is that of the bearings alone
            points[:, 2] = (np.fmax if result.limit == "min" else np.fmin)(points[:, 2], overall)
        if np.isfinite(points[:, 2]).any():
            rows.append(Row(0.68, [partial(_draw, view, result, *points.T)], 0.3, 0.03))
    return rows


def _draw(view: View, result: Quantity, x: np.ndarray, values: np.ndarray, limits: np.ndarray, axes: Axes) -> None:
    unit, is_least = result.kind.shown_in(view.units), result.limit == "min"
    worst_case = ", in the worst case" if view.design.study.service and result != DAMAGE else ""
    page.entitle(axes, result.meaning + worst_case + (f" ({unit.label})" if unit.label else ""))
    top = max(values.max(), np.nanmax(limits))
    top = min(top, max(_MOST_TIMES_LIMIT * np.nanmax(limits), 1.5 * values.min())) if is_least else top
    shown, beyond = np.minimum(values, top) / unit.factor, values > top
    axes.vlines(x, 0, shown, color=BLUE, linewidth=1)
    axes.plot(x[~beyond], shown[~beyond], "o", color=BLUE, markersize=3)
    keys = [(axes.plot(x[beyond], shown[beyond], "^", color=BLUE, markersize=3)[0], "off the scale")] * int(
        beyond.any()
    )
    reach = np.array([-0.2, 0.2]) * view.scale
    spans = [(place + reach, limit) for place, limit in zip(x, limits, strict=True) if np.isfinite(limit)]
    if (limits == limits[0]).all():
        spans = [(np.array([0, view.length]), limits[0])]
    for span, limit in spans:
        (line,) = axes.plot(span, [limit / unit.factor] * 2, color=RED, linewidth=1, dashes=(4, 2))
    keys.append((line, "limit"))
    page.add_legend(axes, keys, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    with np.errstate(all="ignore"):
        tightest = int(np.nan_to_num(limits / values if is_least else values / limits, nan=-1).argmax())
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
