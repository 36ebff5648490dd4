"""The shear, the moment and the torque at each station."""

import math
from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, TORQUE
from shaftopt.report.calculation.writing.figure_tables import column, figures_table, written
from shaftopt.report.calculation.writing.markup import Content, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving.explain.free_bodies import FreeBody, Length, free_bodies, places
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT, FORCE_PER_LENGTH
from shaftopt.study.rotating.bending.moments import SPAN, moment_at
from shaftopt.study.rotating.lines import Line


def moments(steps: Steps, line: Line) -> Content:
    design, model, units = steps.design, steps.design.model, steps.units
    bodies, x, last = free_bodies(design, line), places(design, line), len(line.shafts) - 1
    ends = [(index, 0) for index in range(last + 1)] + [(last, 1)]
    jumps = [
        (index, 1)
        for index in range(last)
        if any(body.lengths[index].moments[1] != body.lengths[index + 1].moments[0] for body in bodies)
        and any(line.shafts[index].end in couples for couples in (*line.couples.values(), line.tilt_held))
    ]
    ends = sorted([*ends, *jumps])
    stations = [line.stations[index + end] for index, end in ends]
    sides = {(index, 1): ", left" for index, _ in jumps} | {(index + 1, 0): ", right" for index, _ in jumps}

    def onward(values: Sequence[float]) -> list[float]:
        return [math.nan if end else values[index] for index, end in ends]

    def of_shafts(keys: Sequence[Key]) -> list[float]:
        return onward([design.get(key, 0) for key in keys])

    columns = [column("x", "", LENGTH, units, [x[at] for at in stations], True)]
    for body in bodies:
        y, parts = body.plane, body.lengths
        columns += [
            column(f"w_{y}", "", FORCE_PER_LENGTH, units, onward([_rate(one) for one in parts])),
            column(f"V_{y}", "", FORCE, units, onward([one.shears[0] for one in parts]), True),
            column(f"M_{y}", "", TORQUE, units, [parts[index].moments[end] for index, end in ends], True),
        ]
    resultants = [math.hypot(*(body.lengths[index].moments[end] for body in bodies)) for index, end in ends]
    columns.append(column("M", "", TORQUE, units, resultants))
    if any(map(line.is_loaded_along, line.shafts)):
        peaks = of_shafts(line.of_shafts(BENDING_MOMENT))
        columns.append(column("M_max", "the largest moment up to the next station", TORQUE, units, peaks))
    torques, thrusts = [shaft.torque for shaft in line.shafts], line.of_shafts(AXIAL_FORCE)
    columns += [
        column(
            "T",
            "torque up to the next station, the sum of those applied further on",
            TORQUE,
            units,
            of_shafts(torques),
            True,
        ),
        column("T_a", "its amplitude", TORQUE, units, of_shafts([one.alternating_torque for one in line.shafts])),
        column("F_x", "axial force, positive in tension", FORCE, units, of_shafts(thrusts)),
    ]
    at_ends = [moment_at(shaft, at) for shaft in line.shafts for at in (shaft.start, shaft.end)]
    in_planes = [key for span in SPAN.values() for one in line.of_shafts(span) for key in model.nodes[one].inputs[1:3]]
    known = [*at_ends, *in_planes, *torques, *thrusts, *line.of_shafts(BENDING_MOMENT)]
    steps.workings.take_as_known(filter(model.has, [*known, *map(BENDING_MOMENT.of, line.stations)]))
    labels = [[at + sides.get(end, "")] for at, end in zip(stations, ends, strict=True)]
    largest = [resultants.index(max(resultants))] if any(resultants) else []
    return [_rule(line, bodies), figures_table(["Station"], labels, columns, largest)]


def _rate(part: Length) -> float:
    return part.spread / part.length if part.length else 0.0


def _rule(line: Line, bodies: Sequence[FreeBody]) -> Content:
    if not bodies:
        return ""
    spread = any(one.spread for body in bodies for one in body.lengths)
    tapered = line.weighed and any(shaft.section.tapered for shaft in line.shafts)
    grows = [
        written("V"),
        "\u202f",
        written("L"),
        [" + ", written("w"), "\u202f", written("L"), "² / 2"] if spread else "",
    ]
    return tag(
        "p",
        ["The shear ", written("V"), " is the sum of the forces to the left, just past the station. "],
        ["Over the length ", written("L"), " to the next, the moment of each plane grows by ", grows],
        [", where ", written("w"), " is the force per length"] if spread else "",
        "; a taper's weight is given as its mean, and integrated as it lies. " if tapered else ". ",
        [written("M"), " = √(", written("M_y"), "² + ", written("M_z"), "²)."] if len(bodies) > 1 else "",
    )
