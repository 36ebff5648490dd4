"""The forces and the moments that supports put on their line."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, TORQUE
from shaftopt.mechanics.arrays import resultant
from shaftopt.study.rotating.bending.forces import FORCE_PER_LENGTH
from shaftopt.study.rotating.lines import PLANES, Line

REACTION = {y: Working(f"reaction {y}", FORCE, f"R_{y}", f"Bearing reaction along {y}") for y in PLANES}
REACTION_COUPLE = {
    y: Working(f"reaction couple {y}", TORQUE, f"M_R{y}", f"Support's couple, {y} plane") for y in PLANES
}
NET_FORCE = {plane: Working(f"net force {plane}", FORCE) for plane in PLANES}  # at a station
NET_COUPLE = {plane: Working(f"net couple {plane}", TORQUE) for plane in PLANES}
NET_SPREAD = {plane: Working(f"net force per length {plane}", FORCE_PER_LENGTH) for plane in PLANES}  # on a shaft
_PLACE = Working("place on line", LENGTH, "x", "Distance along the line")


def net_loads(line: Line, plane: str, add: bool = False) -> list[dict[int, Key]]:
    """The forces and the couples by their stations' indices, and the forces per length by their shafts'."""
    kinds: list[tuple[Quantity, Any, Sequence[Any]]] = [
        (NET_FORCE[plane], line.forces[plane], line.stations),
        (NET_COUPLE[plane], line.couples[plane], line.stations),
        (NET_SPREAD[plane], line.spread[plane], line.shafts),
    ]
    return [
        {order.index(at): line.model.total(net.of(at), terms) if add else net.of(at) for at, terms in loads.items()}
        for net, loads, order in kinds
    ]


def add_by_equilibrium(line: Line, plane: str) -> None:
    """The reactions of a weightless determinate line, as sums that a calculation can write out."""
    model, (forces, couples, spread), held = line.model, net_loads(line, plane), line.indices(line.bearings)
    loads = [key for at, force in forces.items() for key in (force, _place(line, at))]
    loads += [key for at, force in spread.items() for key in (force, line.shafts[at].length, _place(line, at))]

    def moment_about(pivot: Array, *values: Array) -> Array:
        """From ΣM = 0 about the clamp."""
        supply = iter(values)
        moments = [force * (place - pivot) for force, place in (islice(supply, 2) for _ in forces)]
        moments += [w * length * (x + length / 2 - pivot) for w, length, x in (islice(supply, 3) for _ in spread)]
        return sum(moments) - sum(supply)

    def on_pin(own: Array, other: Array, *values: Array) -> Array:
        """From ΣM = 0 about the other bearing."""
        return moment_about(other, *values) / (other - own) + 0.0

    places = [_place(line, at) for at in held]
    if len(held) == 2:
        for station, ends in zip(line.bearings, (places, places[::-1]), strict=True):
            model.add(REACTION[plane].of(station), on_pin, *ends, *loads, *couples.values())
        return
    terms = [Term(-1, force) for force in forces.values()]
    terms += [Term(-1, force, (line.shafts[at].length,)) for at, force in spread.items()]
    model.total(REACTION[plane].of(line.bearings[0]), terms)
    model.add(REACTION_COUPLE[plane].of(line.bearings[0]), moment_about, *places, *loads, *couples.values())


def _place(line: Line, index: int) -> Key:
    if not index:
        return line.model.number(0)
    key = _PLACE.of(line.stations[index])
    return key if key in line.model else line.model.total(key, [shaft.length for shaft in line.shafts[:index]])


def add_support_results(line: Line) -> None:
    model = line.model
    for station, support in line.supports.items():
        support.add_results(*(model.or_number(one.of(station)) for one in REACTION.values()))
        if station in line.tilt_held:
            y, z = (model.or_number(one.of(station)) for one in REACTION_COUPLE.values())
            model.add(support.moment, resultant, y, z)
            # By the right-hand rule, as for the couple of a load.
            model.alias(support.moment_y, z)
            model.total(support.moment_z, [Term(-1 if "y" in line.planes else 1, y)])
