"""Plain charts: an engine curve, the use of each limit, a sheet's sizes, and a list of values."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import LENGTH, POWER, SPEED, TORQUE
from shaftopt.report import digest
from shaftopt.report.figures import amount, cell, percent
from shaftopt.report.limited import worth_listing
from shaftopt.report.plots import page
from shaftopt.report.plots.page import AMBER, BLUE, FAINT, GREY, INK, METAL, RED, Row, labelled, short, write
from shaftopt.solving import Answer, Design

_MOST_LIMITS = 5
_MOST_BARS = 30
_MOST_VALUES = 24


def engine_curve(curve: Curve, units: str, axes: Axes, with_power: bool = False) -> None:
    speeds, torques = np.array(curve.speeds), np.array(curve.torques)
    x, y = speeds / SPEED.shown_in(units).factor, torques / TORQUE.shown_in(units).factor
    title = f"Peak {amount(curve.peak_torque, TORQUE, units)} at {amount(curve.peak_speed, SPEED, units)}"
    page.entitle(axes, title, labelled("speed", SPEED, units), labelled("torque", TORQUE, units))
    (line,) = axes.plot(x, y, color=BLUE, linewidth=1.4, marker="o" if len(x) < 40 else "", markersize=2.5)
    peak = np.flatnonzero(np.abs(torques) == np.abs(torques).max())
    peak = peak[np.abs(speeds[peak]).argmin()]
    (mark,) = axes.plot(x[peak], y[peak], "o", color=RED, markersize=5)
    _from_zero(axes, y)
    if with_power:
        twin, powers = axes.twinx(), speeds * torques / POWER.shown_in(units).factor
        (power,) = twin.plot(x, powers, color=AMBER, linewidth=1.1, dashes=(4, 2))
        _from_zero(twin, powers)
        twin.spines[["top", "left", "bottom"]].set_visible(False)
        twin.spines["right"].set(color=GREY, linewidth=0.7)
        twin.tick_params(colors=GREY, labelcolor=INK, labelsize=page.SMALL)
        page.entitle(twin, y=labelled("power", POWER, units))
        entries = [(line, "torque"), (mark, "peak"), (power, "power")]
        page.add_legend(axes, entries, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)


def _from_zero(axes: Axes, values: np.ndarray) -> None:
    if values.any():
        axes.set_ylim(1.12 * min(values.min(), 0), 1.12 * max(values.max(), 0))


def limit_bars(design: Design, axes: Axes) -> None:
    row = design.row
    listed = worth_listing(design.answer, row, design.governing)
    verdicts = sorted(
        listed, key=lambda one: (bool(one.met[row]), not design.governs(one), -np.nan_to_num(one.use[row]))
    )
    cut = f", {_MOST_LIMITS} of {len(verdicts)}" if len(verdicts) > _MOST_LIMITS else ""
    governs = any(one.met[row] and design.governs(one) for one in verdicts)
    page.entitle(axes, f"Limits{cut}; bold governs" if governs else f"Use of limits{cut}")
    axes.set(xlim=(0, 1), ylim=(max(min(len(verdicts), _MOST_LIMITS), 4) - 0.5, -0.7))
    axes.set_axis_off()
    room = int(page.inches(axes)[0] / 0.055) - 5
    for index, verdict in enumerate(verdicts[:_MOST_LIMITS]):
        check, use, met = verdict.check, verdict.use[row], verdict.met[row]
        filled = np.clip(np.nan_to_num(use), 0, 1)
        axes.barh([index + 0.12] * 2, [1, filled], height=0.26, color=[FAINT, BLUE if met else RED])
        bound = f" {digest.bound_text(design.answer, verdict, row)}"
        name = short(check.label if len(check.label + bound) <= room else check.name, max(room - len(bound), 8))
        weight = "bold" if met and design.governs(verdict) else "normal"
        write(axes, name + bound, (0, index - 0.25), ha="left", fontweight=weight)
        write(axes, percent(use), (1, index - 0.25), ha="right", color=INK if met else RED)


def sheet_rows(answer: Answer) -> list[Row]:
    if len(answer) <= _MOST_BARS:
        return [Row(0.24 * max(len(answer), 3), [partial(_size_bars, answer)])]
    return [Row(2.6, [partial(_size_scatter, answer)])] if digest.has_any(answer, "required_diameter") else []


def _diameters(answer: Answer) -> tuple[np.ndarray, np.ndarray]:
    factor = LENGTH.shown_in(answer.units).factor
    return answer.columns["required_diameter"].values / factor, answer.columns["diameter"].values / factor


def _size_bars(answer: Answer, axes: Axes) -> None:
    box = axes.get_position()
    axes.set_position((box.x0 + 0.08, box.y0, box.width - 0.08, box.height))
    (required, stock), rows = _diameters(answer), np.arange(len(answer))
    page.entitle(axes, "Diameters", labelled("diameter", LENGTH, answer.units))
    stocked = axes.barh(rows, np.nan_to_num(stock), 0.7, color=METAL)
    needed = axes.barh(rows, np.nan_to_num(required), 0.28, color=BLUE)
    for row in rows.tolist():
        if np.isnan(required[row]) and np.isnan(stock[row]):
            write(axes, "not sized", (0, row), (4, 0), ha="left", color=RED)
        else:
            text = "beyond the catalog" if np.isnan(stock[row]) else cell(answer.columns["diameter"], row, answer.units)
            text, colour = (f"{text}, fails", RED) if answer.statuses[row] == "fail" else (text, page.INK)
            write(axes, text, (np.fmax(stock[row], required[row]), row), (4, 0), ha="left", color=colour)
    axes.set_yticks(rows, [short(name, 19) for name in answer.columns["name"].values], parse_math=False)
    axes.margins(x=0.22)
    axes.set(ylim=(len(answer) - 0.4, -0.6), xlim=(0, None))
    axes.grid(False, axis="y")
    entries = [(needed, "required"), (stocked, "stock")]
    page.add_legend(axes, entries, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)


def _size_scatter(answer: Answer, axes: Axes) -> None:
    units, (required, stock) = answer.units, _diameters(answer)
    torques = np.abs(answer.columns["design_torque"].values) / TORQUE.shown_in(units).factor
    page.entitle(axes, "Diameters", labelled("design torque", TORQUE, units), labelled("diameter", LENGTH, units))
    entries = [
        (axes.plot(torques, sizes, mark, color=colour, markersize=3, rasterized=len(answer) > 1000)[0], name)
        for sizes, mark, colour, name in ((stock, "_", GREY, "stock"), (required, ".", BLUE, "required"))
    ]
    for which, values in (("x", torques), ("y", required)):
        if (decades := page.decades(values)) > 1:
            page.logarithmic(axes, which, decades)
    page.add_legend(axes, entries, loc="upper left", markerscale=2)


def value_rows(design: Design) -> list[Row]:
    """For a study with no part to draw."""
    answer = design.answer
    names = [*digest.chosen_names(answer, "open", "swept"), *digest.result_names(answer)]
    names = [name for name in dict.fromkeys(names or answer.columns) if name in answer.columns][:_MOST_VALUES]

    def panel(axes: Axes) -> None:
        page.entitle(axes, "Results")
        axes.set(xlim=(0, 1), ylim=(len(names) - 0.5, -0.5))
        axes.set_axis_off()
        for index, name in enumerate(names):
            value = short(cell(answer.columns[name], design.row, answer.units, with_unit=True))
            write(axes, short(name, 48), (0, index), ha="left", fontsize=page.NORMAL)
            write(axes, value, (0.7, index), ha="right", fontsize=page.NORMAL)
            axes.plot([0, 0.7], [index + 0.48] * 2, color=FAINT, linewidth=0.7)

    return [Row(0.26 * len(names), [panel], below=0.1)] if names else []
