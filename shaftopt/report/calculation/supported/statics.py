"""The loads, the reactions in each plane, and the shear and moment at each station."""

import math
from collections.abc import Iterator, Sequence

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, TORQUE
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.figure_tables import Figures, column, figures_table, written
from shaftopt.report.calculation.writing.markup import Content, Html, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving import Design
from shaftopt.solving.explain.applied import thrusts
from shaftopt.solving.explain.free_bodies import FreeBody, Length, free_bodies, places
from shaftopt.study.driveline import Bearing
from shaftopt.study.language.glossary import REACTION as TORQUE_REACTION
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT, FORCE_PER_LENGTH
from shaftopt.study.rotating.bending.moments import SPAN, moment_at
from shaftopt.study.rotating.bending.reactions import REACTION, REACTION_COUPLE
from shaftopt.study.rotating.lines import Line


def take_sums_as_known(steps: Steps, symbol: str) -> None:
    """A place x is a sum of lengths, and a rotation ψ one of twists, and the tables have them all."""
    model, members = steps.design.model, steps.design.study.driveline.members
    sums = [key for key, node in model.nodes.items() if node.quantity.symbol == symbol and not node.key.is_public]
    steps.workings.take_as_known(filter(model.has, [*sums, *(member.length for member in members)]))


def loads(steps: Steps, lines: Sequence[Line]) -> Content:
    """What each load and each mesh puts on its shaft."""
    study, model = steps.design.study, steps.design.model
    results = {load.name: [load.design_torque] for load in study.loads if load.source}
    for key in _applied(lines):
        if model.nodes[key].role == "result" and key.quantity.symbol:
            results.setdefault(key.owner, []).append(key)
    stations = {load.name: load.station for load in study.loads}
    cases = [
        Case(
            [name, stations[name]],
            own,
            [name],
            name if name == stations[name] else f"{name}, at {stations[name]}",
            [name],
        )
        for name, own in results.items()
        if name in stations
    ]
    repeated = Repeated(steps, cases, with_inputs=False)
    table = repeated.table(["Load", "At"]) if len(cases) > 1 else ""
    worked = repeated.rest()
    meshes = [(name, steps.steps(own, [name])) for name, own in results.items() if name not in stations]
    return [worked, table, [[tag("h3", name), own] for name, own in meshes if own]]


def _applied(lines: Sequence[Line]) -> Iterator[Key]:
    for line in lines:
        for by_place in (*line.forces.values(), *line.couples.values()):
            yield from (term.key for terms in by_place.values() for term in terms)


def reactions(steps: Steps, line: Line) -> Content:
    design, model = steps.design, steps.design.model
    bodies = free_bodies(design, line)
    keys = [one[y].of(at) for y in line.planes for at in line.bearings for one in (REACTION, REACTION_COUPLE)]
    forces = model.defined(one.of(at) for at in line.bearings for one in (Bearing.force, Bearing.thrust))
    besides = [key for key in model.defined(map(TORQUE_REACTION.of, line.stations)) if design.value(key)]
    if not bodies:
        steps.workings.take_as_known(forces)
        return [steps.steps(besides), tag("p", "No force acts across the shaft, so it has no moments.")]
    if line.is_determinate and not line.weighed:
        how = steps.steps([*model.defined(keys), *besides])
    else:
        steps.workings.take_as_known(filter(model.has, keys))
        how = tag("div", tag("p", _BY_EQUILIBRIUM if line.is_determinate else _BY_STIFFNESS), steps.steps(besides))
    steps.workings.take_as_known(forces)
    return [how, _balance(design, line, bodies)]


_BY_EQUILIBRIUM = "The reactions are the ones that make both sums of each plane zero."
_BY_STIFFNESS = (
    "Equilibrium alone does not give these reactions. They are the ones that make both sums of each plane zero, and "
    "that also bring the deflected shaft to where each support holds it, as the table of deflections shows."
)


def _balance(design: Design, line: Line, bodies: Sequence[FreeBody]) -> Html:
    """Every force of the free body, with its moment about the line's first station."""
    units, x = design.answer.units, bodies[0].x
    rows: dict[tuple[float, str, str], dict[str, tuple[float, float, float]]] = {}  # force, its arm, and couple
    for body in bodies:
        for one in body.acting:
            place = x[one.station], one.station, "reaction" if one.is_support else "load"
            rows.setdefault(place, {})[body.plane] = one.force, place[0], one.couple
        for part in (part for part in body.lengths if part.spread):
            start, what = x[part.shaft.start], "spread load" + " and weight" * line.weighed
            what = what if any(part.shaft in spread for spread in line.spread.values()) else "weight"
            place = start + part.centroid, f"{part.shaft.start}–{part.shaft.end}", what
            place = next((other for other in rows if other[1:] == place[1:]), place)
            rows.setdefault(place, {})[body.plane] = part.spread, start + part.centroid, 0.0
    pushes = dict(thrusts(design, line))
    axial = {(x[at], at, "load"): force for at, force in pushes.items()}
    axial |= {
        (x[at], at, "reaction"): -sum(pushes.values()) for at in line.bearings if Bearing.thrust.of(at) in design.model
    }
    order = sorted({*rows, *axial})

    def summed(symbol: str, meaning: str, is_force: bool, values: list[float]) -> Figures:
        total = sum(values) if abs(sum(values)) > 1e-9 * max(map(abs, values)) else 0.0
        return column(symbol, meaning, FORCE if is_force else TORQUE, units, [*values, total])

    columns = [column("x", "", LENGTH, units, [*(place[0] for place in order), math.nan], True)]
    for y in line.planes:
        own = [rows.get(place, {}).get(y, (0.0, 0.0, 0.0)) for place in order]
        couples = [couple for *_, couple in own]
        columns.append(summed(f"F_{y}", "", True, [force for force, *_ in own]))
        columns.append(
            column(f"C_{y}", f"couple in the x–{y} plane, clockwise as drawn", TORQUE, units, [*couples, math.nan])
        )
        turning = [force * arm - couple for force, arm, couple in own]
        columns.append(summed(f"F x − C_{y}" if any(couples) else f"x F_{y}", "", False, turning))
    columns.append(summed("F_x", "", True, [axial.get(place, 0.0) for place in order]))
    forces = [design.get(Bearing.force.of(at)) if what == "reaction" else math.nan for _, at, what in order]
    columns.append(column("R", "the reaction across the shaft, of both planes", FORCE, units, [*forces, math.nan]))
    return figures_table(["At", ""], [*(place[1:] for place in order), ("Sum", "")], columns, [len(order)])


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
        column("T", "torque, the sum of those applied further on", TORQUE, units, of_shafts(torques), True),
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
