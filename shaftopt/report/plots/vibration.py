"""Torsional vibration: the Campbell diagram, and the response against speed."""

from functools import partial
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from shaftopt.inputs.quantities.kinds import FREQUENCY, SPEED, TORQUE
from shaftopt.report.figures import amount, figure
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, RED, SERIES, Row, labelled, short, write
from shaftopt.solving import Design
from shaftopt.solving.explain.vibration_diagrams import SpeedSweep, speed_sweeps

_MOST_TRAINS, _MOST_PARTS = 3, 5
_BEYOND = 1.2  # of the top speed, so that a crossing just above the range shows
_BOX = {"fc": "white", "ec": "none", "pad": 0.5, "alpha": 0.8}
_LINE = 0.065  # the share of the panel's height that a label needs


def vibration_rows(design: Design) -> list[Row]:
    units, sweeps = design.answer.units, speed_sweeps(design)[:_MOST_TRAINS]
    return [Row(2.1, [partial(panel, one, units) for panel in (_campbell, _response)], above=0.45) for one in sweeps]


def _speed_axis(sweep: SpeedSweep, units: str, axes: Axes, title: str, y: str) -> float:
    """Shades the running range, and gives the size of the axis's unit."""
    unit = SPEED.shown_in(units).factor
    low, high = sweep.speeds[[0, -1]] / unit
    page.entitle(axes, title, labelled(f"speed of {short(sweep.name, 20)}", SPEED, units), y)
    axes.axvspan(low, high, color=BLUE, alpha=0.08 if low < high else 0.5, linewidth=float(low == high))
    axes.set_xlim(0, _BEYOND * high)
    return unit


def _campbell(sweep: SpeedSweep, units: str, axes: Axes) -> None:
    unit = _speed_axis(sweep, units, axes, "Campbell diagram", labelled("frequency", FREQUENCY, units))
    low, high = sweep.speeds[[0, -1]]
    end, turn = _BEYOND * high, 2 * np.pi
    reach = end * max(cycles for _, _, cycles in sweep.orders)
    top = 1.1 * max([reach, *sweep.modes[:1]])
    axes.set_ylim(0, top / turn)
    modes, free, lines = sweep.modes[sweep.modes < top], np.inf, {}
    colours = dict(zip(dict.fromkeys(name for name, _, _ in sweep.orders), cycle((GREY, *SERIES[1:]))))
    for name, order, cycles in sorted(sweep.orders, key=lambda one: -one[2]):
        (lines[name],) = axes.plot([0, end / unit], [0, cycles * end / turn], color=colours[name], linewidth=0.8)
        if cycles * end <= free:
            write(
                axes, f"{figure(order)}×", (end / unit, cycles * end / turn), ha="right", color=colours[name], bbox=_BOX
            )
            free = cycles * end - _LINE * top
        crossings = modes / cycles
        within = (crossings >= low) & (crossings <= high)
        axes.plot(crossings[within] / unit, modes[within] / turn, "o", color=RED, markersize=3.5, zorder=4)
    if len(lines) > 1:
        page.add_legend(
            axes, [(line, f"orders of {short(name, 14)}") for name, line in lines.items()], loc="upper left"
        )
    free = 0
    for mode in modes:
        axes.axhline(mode / turn, color=BLUE, linewidth=1.2)
        if mode >= free:
            label = amount(mode / turn, FREQUENCY, units)
            write(axes, label, (0, mode / turn), (3, 7), ha="left", color=BLUE, bbox=_BOX)
            free = mode + _LINE * top


def _response(sweep: SpeedSweep, units: str, axes: Axes) -> None:
    parts = sorted(sweep.torques.items(), key=lambda pair: -pair[1].max())[:_MOST_PARTS]
    worst = parts[0][1]
    title = f"Largest {amount(worst.max(), TORQUE, units)} at {amount(sweep.speeds[worst.argmax()], SPEED, units)}"
    unit = _speed_axis(sweep, units, axes, title, labelled("vibratory torque", TORQUE, units))
    factor, entries = TORQUE.shown_in(units).factor, []
    for index, (name, torques) in enumerate(parts):
        # Parts in a row often carry the same torque, so each line is thinner than the one beneath it.
        style = {"color": SERIES[index], "linewidth": 1.0 if index else 2.2, "markersize": 3 if index else 4.5}
        (line,) = axes.plot(sweep.speeds / unit, torques / factor, marker="o", markevery=[torques.argmax()], **style)  # type: ignore[arg-type]
        entries.append((line, short(name, 14)))
    axes.set_ylim(0, 1.1 * worst.max() / factor or 1)
    page.add_legend(axes, entries, loc="best")
