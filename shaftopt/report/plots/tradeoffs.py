"""Many designs at once: a Pareto front, or the curves of a trade study."""

from collections import Counter
from functools import partial
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest
from shaftopt.report.figures import cell
from shaftopt.report.plots import page
from shaftopt.report.plots.page import GREY, INK, MARKERS, RED, SERIES, Row, short, write
from shaftopt.solving import GOOD, Answer

_LEGEND_ROOM = 1.75
_CROWD = 300
_MOST_CURVES = 12
_MOST_NAMES = 48
_BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.02, 1), "borderaxespad": 0}


def _values(answer: Answer, name: str) -> np.ndarray:
    """In the units of display, and as a goal sees them."""
    column = answer.columns[name]
    values = column.values / column.kind.shown_in(answer.units).factor
    values = np.where(np.isfinite(values), values, np.nan)
    return np.abs(values) if any(goal.name == name != goal.key for goal in answer.goals) else values


def _label(answer: Answer, name: str) -> str:
    return page.labelled(name, answer.columns[name].kind, answer.units)


def _widen(axes: Axes, which: str, values: np.ndarray) -> None:
    if (decades := page.decades(values)) > 1.5:
        page.logarithmic(axes, which, decades)


def _ring(axes: Axes, x: float, y: float, row: int) -> tuple[Line2D, str]:
    return axes.plot(x, y, "o", markersize=11, mfc="none", mec=INK, mew=1, zorder=5)[0], f"design {row + 1:,}"


def front_rows(answer: Answer, row: int) -> list[Row]:
    """The first goal against each of the others; with three goals, every pair."""
    first, *others = (goal.name for goal in answer.goals)
    pairs = [(other, first) for other in others[:4]] + ([(others[0], others[1])] if len(others) == 2 else [])
    groups = _by_material(answer)
    panels = [
        partial(_front, answer, row, groups, *pair, index == min(len(pairs) - 1, 1)) for index, pair in enumerate(pairs)
    ]
    if len(panels) == 1:
        return [Row(2.7, panels, right=_LEGEND_ROOM)]
    panels += [Axes.set_axis_off] * (len(panels) % 2)  # type: ignore[list-item]
    return [Row(1.9, panels[index : index + 2], 0.25, right=_LEGEND_ROOM) for index in range(0, len(panels), 2)]


def _by_material(answer: Answer) -> dict[str, np.ndarray]:
    columns = [answer.columns[name].values for name in digest.chosen_materials(answer)]
    if not columns:
        return {"Pareto set": np.ones(len(answer), bool)}
    names = np.array([one[0] if len(set(one)) == 1 else "mixed" for one in zip(*columns, strict=True)], dtype=object)
    counts = Counter(names)
    common = {name for name, _ in counts.most_common(len(SERIES) - (len(counts) > len(SERIES)))}
    groups = {name: names == name for name in counts if name in common}
    if len(counts) > len(common):
        groups[f"{len(counts) - len(common)} other materials"] = ~np.any(list(groups.values()), axis=0)
    return groups


def _front(
    answer: Answer, row: int, groups: dict[str, np.ndarray], across: str, up: str, keyed: bool, axes: Axes
) -> None:
    x, y, crowded = _values(answer, across), _values(answer, up), len(answer) > _CROWD
    page.entitle(axes, "", _label(answer, across), _label(answer, up))
    if len(answer.goals) == 2 and not crowded:
        axes.plot(x, y, color=page.METAL, linewidth=1)
    entries = []
    for (name, rows), colour, marker in zip(groups.items(), SERIES, MARKERS, strict=False):
        style: dict[str, Any] = {"color": colour, "marker": marker, "linestyle": "", "mew": 0}
        axes.plot(x[rows], y[rows], markersize=2.2 if crowded else 5.5, rasterized=len(answer) > 1000, **style)
        entries.append((Line2D([], [], markersize=5.5, **style), short(name, 20)))
    if answer.knee is not None and len(answer.goals) > 2:
        (star,) = axes.plot(x[answer.knee], y[answer.knee], "*", markersize=11, mfc="white", mec=INK, zorder=6)
        entries.append((star, f"knee: design {answer.knee + 1:,}"))
    elif answer.knee is not None:
        knee = x[answer.knee], y[answer.knee]
        pointer = {"arrowstyle": "-", "color": INK, "linewidth": 0.6, "shrinkB": 4}
        write(axes, f"knee: design {answer.knee + 1:,}", knee, (14, 16), ha="left", arrowprops=pointer, zorder=6)
    entries.append(_ring(axes, x[row], y[row], row))
    _widen(axes, "x", x)
    _widen(axes, "y", y)
    axes.margins(0.07)
    if keyed:
        page.add_legend(axes, entries, labelspacing=0.7, **_BESIDE)


def sweep_rows(answer: Answer, row: int) -> list[Row]:
    """The goal, the chosen sizes and the limited results, along the sweep with the most values."""
    swept = digest.chosen_names(answer, "swept")
    names = [name for name in digest.table_columns(answer) if name not in swept and name in answer.columns]
    names = [name for name in names if answer.columns[name].kind != TEXT]
    names = [
        name for name in dict.fromkeys([*(goal.name for goal in answer.goals), *names]) if digest.has_any(answer, name)
    ]
    if not swept or not names:
        return []
    varying = [name for name in names if not _is_level(_values(answer, name))] or names[:1]
    distinct: dict[bytes, str] = {}
    for name in varying:
        distinct.setdefault(_values(answer, name).tobytes(), name)
    across = max(swept, key=lambda name: (answer.columns[name].kind != TEXT, len(set(answer.columns[name].values))))
    others = [name for name in swept if name != across]
    curves: dict[tuple[Any, ...], list[int]] = {}
    for index in range(len(answer)):
        curves.setdefault(tuple(answer.columns[name].values[index] for name in others), []).append(index)
    names, worded = list(distinct.values())[:4], answer.columns[across].kind == TEXT
    names, per_row = (names[:2], 1) if worded else (names, 2)
    keyed = min(per_row, len(names)) - 1
    panels = [
        partial(_sweep, answer, row, list(curves.values()), others, across, name, index == keyed)
        for index, name in enumerate(names)
    ]
    panels += [Axes.set_axis_off] * (len(panels) == 3)  # type: ignore[list-item]
    return [
        Row(
            1.7,
            panels[index : index + per_row],
            0.25,
            1.0 if worded and len(set(answer.columns[across].values)) > 5 else 0.45,
            _LEGEND_ROOM,
        )
        for index in range(0, len(panels), per_row)
    ]


def _is_level(values: np.ndarray) -> bool:
    known = values[np.isfinite(values)]
    return bool(np.ptp(known) <= 1e-5 * np.abs(known).max())


def _sweep(
    answer: Answer, row: int, curves: list[list[int]], others: list[str], across: str, up: str, keyed: bool, axes: Axes
) -> None:
    worded, good = answer.columns[across].kind == TEXT, np.isin(answer.statuses, GOOD)
    x, y = _name_axis(axes, answer.columns[across].values) if worded else _values(answer, across), _values(answer, up)
    page.entitle(axes, "", "" if worded else _label(answer, across), _label(answer, up))
    shown = [
        curves[index] for index in np.linspace(0, len(curves) - 1, min(len(curves), _MOST_CURVES)).round().astype(int)
    ]
    colours = SERIES if len(shown) <= len(SERIES) else colormaps["viridis"](np.linspace(0, 0.9, len(shown)))
    entries, broken = [], []
    for members, colour in zip(shown, colours, strict=False):
        rows = np.array(members)[np.argsort(x[members], kind="stable")]
        style: dict[str, Any] = {"linestyle": "" if worded or len(answer.goals) > 1 else "-", "markersize": 3.2}
        style["marker"] = "o" if len(rows) <= _MOST_NAMES or not style["linestyle"] else ""
        (line,) = axes.plot(x[rows], np.where(good, y, np.nan)[rows], color=colour, linewidth=1.3, **style)
        words = ", ".join(cell(answer.columns[name], rows[0], answer.units, with_unit=True) for name in others)
        entries += [(line, short(words, 20))] if others else []
        broken += rows[~good[rows]].tolist()
    if broken:
        (crosses,) = axes.plot(x[broken], y[broken], "x", color=GREY, ms=3.5, mew=0.6, rasterized=len(broken) > 1000)
        entries.append((crosses, "breaks a limit"))
    _limit_lines(answer, up, axes)
    entries.append(_ring(axes, x[row], y[row], row))
    _widen(axes, "y", y)
    axes.margins(0.07)
    if keyed:
        cut = f"\n{len(shown)} of {len(curves):,} curves" if len(shown) < len(curves) else ""
        page.add_legend(axes, entries, title="\n".join(short(name, 24) for name in others[:3]) + cut, **_BESIDE)


def _name_axis(axes: Axes, names: np.ndarray) -> np.ndarray:
    places = {name: index for index, name in enumerate(dict.fromkeys(names))}
    shown = list(places)[:: -(-len(places) // _MOST_NAMES)]
    labels = [short(name, 16) for name in shown]
    axes.set_xticks([places[name] for name in shown], labels, rotation=90 if len(shown) > 5 else 0, parse_math=False)
    return np.array([places[name] for name in names], float)


def _limit_lines(answer: Answer, name: str, axes: Axes) -> None:
    for verdict in answer.verdicts:
        bounds = verdict.bounds / verdict.kind.shown_in(answer.units).factor
        if verdict.check.key == name and np.isfinite(bounds).all() and np.ptp(bounds) == 0:
            axes.axhline(bounds[0], color=RED, linewidth=1, dashes=(4, 2))
            place = {"xycoords": ("axes fraction", "data"), "ha": "right", "color": RED}
            write(axes, "limit", (1, bounds[0]), (0, 6), **place)
