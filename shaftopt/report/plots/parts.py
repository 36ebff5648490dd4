"""Springs, plates and fastener groups."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch

from shaftopt.inputs.kinds import FORCE, LENGTH, SPRING_RATE, STRESS, TORQUE
from shaftopt.report.figures import amount, cell, figure
from shaftopt.report.plots import page
from shaftopt.report.plots.page import BLUE, GREY, INK, METAL, RED, Row, short, write
from shaftopt.study.design import Design
from shaftopt.study.diagrams import plate_stresses

_MOST_COILS = 60
_MOST_FASTENERS = 360


def _shown(design: Design, key: str) -> str:
    return cell(design.answer.columns[key], design.row, design.answer.units, with_unit=True)


def spring_row(design: Design, name: str) -> Row:
    rated = design.model.has(f"{name}.deflection")
    return Row(2.0, [partial(_coil, design, name), *([partial(_spring_line, design, name)] if rated else [])])


def _coil(design: Design, name: str, axes: Axes) -> None:
    """The study has no free length, so the spring is drawn with just the room to deflect."""
    wire, coil = design.value(f"{name}.wire_diameter"), design.value(f"{name}.coil_diameter")
    active, idle = design.value(f"{name}.active_coils"), design.value(f"{name}.inactive_coils")
    gap = abs(design.get(f"{name}.deflection", 0)) / active
    turns = np.arange(0, min(active + idle, _MOST_COILS) - 0.25, 0.5)
    x = turns * wire + gap * np.clip(turns - idle / 2, 0, active)
    x, y = x - x[-1:].sum() / 2, coil / 2 * (-1.0) ** np.arange(len(turns))
    scale = page.to_scale(axes, np.ptp(np.append(x, 0)) + 2 * wire, (coil + wire) * 1.45)
    for index in range(len(turns) - 1):
        behind = index % 2
        for colour, width in (
            (INK, 72 * wire / scale + 0.7),
            ("#9aa5b1" if behind else METAL, 72 * wire / scale - 0.7),
        ):
            ends = x[index : index + 2], y[index : index + 2]
            axes.plot(*ends, color=colour, linewidth=max(width, 0.1), solid_capstyle="round", zorder=3 - behind)
    cut = f", first {_MOST_COILS} coils" if active + idle > _MOST_COILS else ""
    page.entitle(axes, f"{short(name, 16)}, to scale at its least free length{cut}")
    sizes = f"wire {_shown(design, f'{name}.wire_diameter')}, mean coil {_shown(design, f'{name}.coil_diameter')}"
    coils = f"{_shown(design, f'{name}.active_coils')} active and {figure(idle)} inactive coils"
    write(axes, f"{sizes}\n{coils}", (0, -(coil + wire) / 2), (0, -8), va="top", linespacing=1.4)


def _spring_line(design: Design, name: str, axes: Axes) -> None:
    units = design.answer.units
    travel, force = abs(design.value(f"{name}.deflection")), abs(design.value(f"{name}.force"))
    point = travel / LENGTH.shown_in(units).factor, force / FORCE.shown_in(units).factor
    rate = amount(design.value(f"{name}.spring_rate"), SPRING_RATE, units)
    page.entitle(axes, f"Rate {rate}", page.labelled("deflection", LENGTH, units), page.labelled("force", FORCE, units))
    axes.plot([0, point[0]], [0, point[1]], color=BLUE, linewidth=1.5, marker="o", markevery=[1], markersize=4)
    write(axes, f"{amount(force, FORCE, units)} at {amount(travel, LENGTH, units)}", point, (-8, 3), ha="right")
    for sense in ("min", "max"):
        if np.isfinite(limit := design.bound(sense, f"{name}.deflection", "deflection")):
            line = axes.axvline(limit / LENGTH.shown_in(units).factor, color=RED, linewidth=1, dashes=(4, 2))
            page.add_legend(axes, [(line, "limit")], loc="upper left")
    axes.margins(0.12)
    axes.set(xlim=(0, None), ylim=(0, None))


def plate_row(design: Design, name: str) -> Row:
    return Row(1.8, [partial(_plate_face, design, name), partial(_plate_stress, design, name)])


def _plate_face(design: Design, name: str, axes: Axes) -> None:
    diameter = design.value(f"{name}.diameter")
    page.to_scale(axes, diameter, 1.15 * diameter)
    page.entitle(axes, f"Plate {short(name, 16)}, to scale")
    for size, colour in ((diameter, METAL), (design.value(f"{name}.bore"), "white")):
        axes.add_patch(Circle((0, 0), size / 2, fc=colour, ec=INK, lw=0.7))
    sizes = (_shown(design, f"{name}.{word}") for word in ("diameter", "bore", "thickness"))
    write(axes, "Ø{}, bore {}, {} thick".format(*sizes), (0, -diameter / 2), (0, -8), va="top")


def _plate_stress(design: Design, name: str, axes: Axes) -> None:
    units, (radii, stresses) = design.answer.units, plate_stresses(design, name)
    title = f"{_shown(design, f'{name}.shear_stress')} at the bore"
    page.entitle(axes, title, page.labelled("radius", LENGTH, units), page.labelled("shear stress", STRESS, units))
    axes.plot(radii / LENGTH.shown_in(units).factor, stresses / STRESS.shown_in(units).factor, color=BLUE, lw=1.4)
    axes.set(xlim=(0, None), ylim=(0, None))


def fastener_row(design: Design, name: str) -> Row:
    return Row(2.8, [partial(_fasteners, design, name)], below=0.1)


def _centres(design: Design, name: str) -> np.ndarray:
    """As complex numbers, from the centroid."""
    count = min(round(design.value(f"{name}.count")), _MOST_FASTENERS)
    if design.model.has(f"{name}.bolt_circle"):
        return 0.5j * design.value(f"{name}.bolt_circle") * np.exp(2j * np.pi * np.arange(count) / count)
    centres = np.array([complex(*(design.value(f"{name}.{axis}{n + 1}") for axis in "xy")) for n in range(count)])
    return centres - centres.mean()


def _fasteners(design: Design, name: str, axes: Axes) -> None:
    units, diameter, torque = design.answer.units, design.value(f"{name}.diameter"), design.value(f"{name}.torque")
    centres = _centres(design, name)
    reach = np.abs(centres).max()
    page.to_scale(axes, 0, 2.6 * reach + 1.5 * diameter)
    page.entitle(axes, f"{short(name, 16)}, to scale, with the force on each")
    axes.add_patch(Circle((0, 0), reach, fill=False, ec=GREY, lw=0.5, linestyle=(0, (14, 3, 2, 3))))
    axes.plot(0, 0, "+", color=GREY)
    for centre in centres:
        axes.add_patch(Circle((centre.real, centre.imag), diameter / 2, fc=METAL, ec=INK, lw=0.7))
        tip = centre * (1 + 0.55j * np.sign(torque))
        ends = (centre.real, centre.imag), (tip.real, tip.imag)
        axes.add_patch(FancyArrowPatch(*ends, arrowstyle="-|>", mutation_scale=9, color=BLUE, shrinkA=0, zorder=3))
    lines = [
        f"{figure(design.value(f'{name}.count'))} × Ø{_shown(design, f'{name}.diameter')}",
        f"torque {amount(torque, TORQUE, units)}",
        f"largest force {_shown(design, f'{name}.force')}",
        f"shear stress {_shown(design, f'{name}.shear_stress')}",
    ]
    write(axes, "\n".join(lines), (axes.get_xlim()[0], 0), ha="left", fontsize=page.NORMAL, linespacing=1.6)
