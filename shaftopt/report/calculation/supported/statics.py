"""The loads, and the reactions in each plane."""

import math
from collections.abc import Iterator, Sequence

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, MASS, TORQUE
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.figure_tables import Figures, column, figures_table
from shaftopt.report.calculation.writing.markup import Content, Html, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving import Design
from shaftopt.solving.explain.applied import thrusts
from shaftopt.solving.explain.free_bodies import FreeBody, free_bodies
from shaftopt.study.driveline import Bearing
from shaftopt.study.language.glossary import REACTION as TORQUE_REACTION
from shaftopt.study.rotating.bending.forces import COUPLE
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


def disk_masses(line: Line) -> list[Key]:
    """Those whose weight it carries."""
    return [key for key in _applied([line]) if key.quantity.kind == MASS]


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
        said = tag("p", _BY_EQUILIBRIUM if line.is_determinate else _BY_STIFFNESS, _weights(line))
        how = tag("div", said, steps.steps(besides))
    steps.workings.take_as_known(forces)
    return [how, _balance(design, line, bodies)]


_BY_EQUILIBRIUM = "The reactions are the ones that make both sums of each plane zero."
_BY_STIFFNESS = (
    "Equilibrium alone does not give these reactions. They are the ones that make both sums of each plane zero, and "
    "that also bring the deflected shaft to where each support holds it, as the table of deflections shows."
)


def _weights(line: Line) -> Content:
    said = " A length weighs ρ A L g, with g = 9.807 m/s²"
    of_disks = ", and the load at a disk's station includes its weight m g" * bool(disk_masses(line))
    return f"{said}{of_disks}." if line.weighed else ""


def _couple_meaning(design: Design, plane: str) -> str:
    typed = COUPLE[{"y": "z", "z": "y"}[plane]]
    is_typed = any(typed.word in load.table for load in design.study.loads)
    sign = "−" * (plane == "y")
    return f"couple in the x–{plane} plane, clockwise as drawn" + f", which for a load is {sign}{typed.word}" * is_typed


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
        columns.append(column(f"C_{y}", _couple_meaning(design, y), TORQUE, units, [*couples, math.nan]))
        turning = [force * arm - couple for force, arm, couple in own]
        columns.append(summed(f"F x − C_{y}" if any(couples) else f"x F_{y}", "", False, turning))
    columns.append(summed("F_x", "", True, [axial.get(place, 0.0) for place in order]))
    forces = [design.get(Bearing.force.of(at)) if what == "reaction" else math.nan for _, at, what in order]
    columns.append(column("R", "the reaction across the shaft, of both planes", FORCE, units, [*forces, math.nan]))
    return figures_table(["At", ""], [*(place[1:] for place in order), ("Sum", "")], columns, [len(order)])
