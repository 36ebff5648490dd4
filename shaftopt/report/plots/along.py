"""The diagrams beneath the shaft: torque, bending, stress, deflection and rotation."""

from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from shaftopt.report.figures import amount
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, RED, Row, short, write
from shaftopt.report.plots.view import View
from shaftopt.solving.explain.along import Diagram, diagrams_along


def diagram_rows(view: View, only: Sequence[str] = ()) -> list[Row]:
    """All, or those of these titles."""
    diagrams = [one for one in diagrams_along(view) if not only or one.title in only]
    return [
        Row(0.68, [partial(_draw, view, one, one is diagrams[-1])], 0.3, 0.25 if one is diagrams[-1] else 0.03)
        for one in diagrams
    ]


def _draw(view: View, diagram: Diagram, last: bool, axes: Axes) -> None:
    factor = diagram.kind.shown_in(view.units).factor
    page.entitle(axes, f"{diagram.title[0].upper()}{diagram.title[1:]} ({diagram.kind.shown_in(view.units).label})")
    for x, values in diagram.traces:
        axes.fill_between(x, values / factor, color=BLUE, alpha=0.13, linewidth=0)
        axes.plot(x, values / factor, color=BLUE, linewidth=1.4, solid_capstyle="butt")
    keys = {}
    for name, (x, values) in diagram.planes:
        dashes = (4, 1.5) if name.startswith("y") else (1, 1.2)
        keys[name] = axes.plot(x, values / factor, color=GREY, linewidth=0.9, dashes=dashes)[0]
    if least := diagram.distant_limit():
        # Drawn, it would flatten the diagram.
        keys[f"{diagram.limit_text}: {amount(least, diagram.kind, view.units)}, off the scale"] = Line2D(
            [], [], linestyle=""
        )
    else:
        for x, levels in diagram.known_limits():
            keys[diagram.limit_text] = axes.plot(x, levels / factor, color=RED, linewidth=1, dashes=(4, 2))[0]
    if keys:
        entries = [(handle, name) for name, handle in keys.items()]
        page.add_legend(axes, entries, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    axes.axhline(0, color=GREY, linewidth=0.7)
    axes.spines["bottom"].set_visible(False)
    axes.use_sticky_edges = False
    axes.margins(y=0.12)
    axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
    named = view.named_stations()
    axes.set_xticks(list(named.values()), [short(name, 12) if last else "" for name in named], parse_math=False)
    axes.tick_params(axis="x", length=0)
    axes.set_xlim(view.limits)
    _mark_peak(view, diagram, axes)


def _mark_peak(view: View, diagram: Diagram, axes: Axes) -> None:
    place, peak, flat = diagram.peak(view)
    level = peak / diagram.kind.shown_in(view.units).factor
    low, high = axes.get_ylim()
    shift = (-1 if level > (low + high) / 2 else 1) * (8 if flat else 10)
    if not flat:
        axes.plot(place, level, "o", color=BLUE, markersize=3)
    text = amount(peak, diagram.kind, view.units).replace("-", "−")
    box = {"fc": "white", "ec": "none", "pad": 0.8, "alpha": 0.75}
    write(axes, text, (place, level), (0, shift), color=BLUE, bbox=box)
