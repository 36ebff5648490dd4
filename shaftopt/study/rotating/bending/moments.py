"""Bearing forces and bending moments.

On two bearings with no self-weight they follow from equilibrium and name no section, so that each shaft's stress
stays its own and a search can take the line apart.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FORCE, NUMBER, TORQUE
from shaftopt.mechanics.arrays import resultant
from shaftopt.mechanics.bending import beam
from shaftopt.mechanics.bending.beam import Span
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import in_blocks, peak
from shaftopt.study.driveline import Bearing
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.forces import BENDING_MOMENT
from shaftopt.study.rotating.lines import PLANES, Line
from shaftopt.study.rotating.segments import SEGMENT

SPAN = {plane: Working(f"span {plane}", NUMBER) for plane in PLANES}  # a shaft between its end moments
NET_FORCE = {plane: Working(f"net force {plane}", FORCE) for plane in PLANES}  # at a station
_MOMENT = {y: Working(f"moment {y}", TORQUE, f"M_{y}", f"Moment from the forces along {y}") for y in PLANES}
_REACTION = {y: Working(f"reaction {y}", FORCE, f"R_{y}", f"Bearing reaction along {y}") for y in PLANES}
_ROUND_OFF = 1e-13


def add_moments(line: Line, supports: Mapping[str, Bearing]) -> None:
    """Defines each shaft's spans, and the moments and bearing forces that users see."""
    model, zero = line.model, line.model.number(0)
    moments = {plane: [zero] * len(line.stations) for plane in PLANES}
    reactions = {plane: [zero] * len(line.bearings) for plane in PLANES}
    if line.stated_moments:
        moments["y"] = [model.total(line.working("stated moment", TORQUE), line.stated_moments)] * len(line.stations)
        line.draft.note(
            "A stated bending_moment acts all along its shaft line, and gives no deflection or bearing force."
        )
    for plane in line.planes:
        moments[plane], reactions[plane] = _solve_plane(line, plane)
    for index, shaft in enumerate(line.shafts):
        for plane in PLANES:
            gravity = [model.number(-beam.STANDARD_GRAVITY)] if line.weighed and plane == "y" else []
            model.add(SPAN[plane].of(shaft), Span, SEGMENT.of(shaft), *moments[plane][index : index + 2], *gravity)
    if not line.bearings and not line.stated_moments:
        return
    for station, y, z in zip(line.stations, *moments.values(), strict=True):
        model.add(BENDING_MOMENT.of(station), resultant, y, z)
    for station, y, z in zip(line.bearings, *reactions.values(), strict=True) if not line.stated_moments else ():
        supports[station].add_results(y, z)
    for shaft in line.shafts:
        if line.weighed:
            model.add(BENDING_MOMENT.of(shaft), _largest_moment, *(span.of(shaft) for span in SPAN.values()))
        else:
            model.largest(BENDING_MOMENT.of(shaft), [BENDING_MOMENT.of(shaft.start), BENDING_MOMENT.of(shaft.end)])


def _solve_plane(line: Line, plane: str) -> tuple[list[Key], list[Key]]:
    """The moment at each station, and the reaction at each bearing."""
    model = line.model
    count, loaded, bearings = len(line.shafts), line.indices(list(line.forces[plane])), line.indices(line.bearings)
    forces = [model.total(NET_FORCE[plane].of(at), terms) for at, terms in line.forces[plane].items()]
    gravity = -beam.STANDARD_GRAVITY if line.weighed and plane == "y" else None
    if gravity and not line.draft.assumes_weight:
        _need(line, Member.density, "its own weight is to count")
    if len(bearings) > 2:
        _need(line, Member.youngs_modulus, "on more than two bearings the moments rest on stiffness")

    def by_equilibrium(lengths: Sequence[Array], at: dict[int, Array]) -> list[Array]:
        return _at_stations(beam.statics(lengths, bearings, at), bearings, lengths)

    def by_beam(segments: Sequence[Segment], at: dict[int, Array]) -> list[Array]:
        lengths = [segment.length for segment in segments]
        return _at_stations(beam.bend(segments, bearings, at, gravity), bearings, lengths)

    def solve(*values: Any) -> list[Array]:
        """The line's reactions and moments, from equilibrium and from zero deflection at any inner bearing."""
        at = dict(zip(loaded, values[count:], strict=True))
        return in_blocks(by_beam if coupled else by_equilibrium, list(values[:count]), at, segments=count)

    coupled = len(bearings) > 2 or gravity is not None
    shafts = line.of_shafts(SEGMENT if coupled else Member.length)
    word = f"statics {plane}" if gravity is None else "statics under gravity"
    solution = model.add(line.working(word, NUMBER), solve, *shafts, *forces)
    if coupled:
        model.costly.add(solution)
    method = "Euler–Bernoulli beam theory on rigid bearings" if len(bearings) > 2 else "equilibrium on two bearings"

    def read(quantity: Quantity, stations: Sequence[str], start: int) -> list[Key]:
        return [model.item(quantity.of(at), solution, i, f"From {method}.") for i, at in enumerate(stations, start)]

    free_end = model.number(0)  # nothing puts a moment on one
    inner = read(_MOMENT[plane], line.stations[1:-1], 1)
    return [free_end, *inner, free_end], read(_REACTION[plane], line.bearings, count + 1)


def _need(line: Line, quantity: Quantity, because: str) -> None:
    for shaft in line.shafts:
        if quantity.of(shaft) not in line.model:
            raise InputError(shaft.table.place, f"{because}, and {line.model.absent[quantity.of(shaft)]}")


def _at_stations(solved: beam.Statics, bearings: Sequence[int], lengths: Sequence[Array]) -> list[Array]:
    """The moments, then the reactions. An unloaded overhang must show no moment, not round-off."""
    reactions = [solved.reactions[station] for station in bearings]
    noise = _ROUND_OFF * sum(lengths) * sum(map(np.abs, reactions))
    return [np.where(np.abs(moment) < noise, 0.0, moment) for moment in solved.moments] + reactions


def _largest_moment(span_y: Span, span_z: Span) -> Array:
    """The largest resultant moment along the part, with its own weight."""
    return in_blocks(lambda y, z: peak(np.hypot(y.moments(), z.moments())), span_y, span_z)
