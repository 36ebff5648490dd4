"""A check by hand of a critical speed that lies near its limit."""

import math

from shaftopt.inputs.quantities.kinds import LENGTH, MASS, SPEED
from shaftopt.report.calculation.writing.figure_tables import column, figures_table, written
from shaftopt.report.calculation.writing.markup import Content, tag
from shaftopt.report.figures import amount, figure
from shaftopt.solving import Design
from shaftopt.solving.explain import rayleigh
from shaftopt.study.cautions.whirl import OF_LINE
from shaftopt.study.rotating.lines import Line


def by_rayleigh(design: Design, line: Line) -> Content:
    lumps, units = rayleigh.lumps(design, line) if design.model.has(OF_LINE.of(line)) else [], design.answer.units
    if math.isnan(speed := rayleigh.critical_speed(lumps)):
        return ""
    _, x, masses, deflections = zip(*lumps, strict=True)
    columns = [
        column("x", "", LENGTH, units, x, True),
        column("m", "", MASS, units, masses, True),
        column("δ", "", LENGTH, units, deflections, True),
    ]
    mass, deflection = written("m"), written("δ")
    off = 100 * (speed / design.value(OF_LINE.of(line)) - 1)
    said = [
        ["As a check by Rayleigh's method, the masses ", mass, " are lumped, and each deflects by ", deflection],
        " under all their weights, reversed from span to span. Then ",
        [written("ω"), " = √(", written("g"), " Σ ", mass, " ", deflection, " / Σ ", mass, " ", deflection, "²) = "],
        f"{figure(speed)} rad/s = {amount(speed, SPEED, units)}, ",
        f"which is {abs(off):.1f} % {'above' if off > 0 else 'below'} the solver's figure.",
    ]
    return [tag("p", said), figures_table(["Mass of"], [[one.name] for one in lumps], columns)]
