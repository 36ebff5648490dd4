"""Bearing forces and bending moments.

On two bearings with no self-weight they follow from equilibrium and name no section, so that each shaft's stress
stays its own and a search can take the line apart.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import FORCE, NUMBER, TORQUE, Kind
from shaftopt.mechanics import bending
from shaftopt.mechanics.bending import Segment, Span
from shaftopt.mechanics.sampling import in_blocks, peak
from shaftopt.search.problem import Array
from shaftopt.study.members import Member
from shaftopt.study.model import Model
from shaftopt.study.rotating.lines import PLANES, Line

_ROUND_OFF = 1e-13


def add_segment(shaft: Member) -> None:
    """NAME:segment is the shaft for the beam and vibration solvers. What its material lacks is NaN, or no mass."""
    model, name = shaft.table.draft.model, shaft.name
    modulus, density = (
        key if (key := f"{name}.{prop}") in model.nodes else model.number(missing)
        for prop, missing in (("youngs_modulus", np.nan), ("density", 0))
    )
    ends = (f"{name}.end_diameter", f"{name}.end_bore") if shaft.section.tapered else ()
    inputs = f"{name}.length", f"{name}.diameter", modulus, f"{name}.bore", density, *ends
    model.add(f"{name}:segment", NUMBER, Segment, *inputs)


def add_moments(line: Line) -> None:
    """Defines NAME:span y and z for each shaft, and the moments and bearing forces that users see."""
    draft = line.shafts[0].table.draft
    model, zero = draft.model, draft.model.number(0)
    moments = {plane: [zero] * len(line.stations) for plane in PLANES}
    reactions = {plane: [zero] * len(line.bearings) for plane in PLANES}
    if line.stated_moments:
        moments["y"] = [model.total(line.key("stated moment"), TORQUE, line.stated_moments)] * len(line.stations)
        draft.note("A stated bending_moment acts all along its shaft line, and gives no deflection or bearing force.")
    for plane in line.planes:
        moments[plane], reactions[plane] = _solve_plane(model, line, plane)
    for index, shaft in enumerate(line.shafts):
        for plane in PLANES:
            gravity = [model.number(-bending.STANDARD_GRAVITY)] if line.weighed and plane == "y" else []
            inputs = f"{shaft.name}:segment", *moments[plane][index : index + 2], *gravity
            model.add(f"{shaft.name}:span {plane}", NUMBER, Span, *inputs)
    if not line.bearings and not line.stated_moments:
        return
    for station, *both in zip(line.stations, *moments.values(), strict=True):
        model.add(f"{station}.bending_moment", TORQUE, _resultant_moment, *both)
    for station, *both in zip(line.bearings, *reactions.values(), strict=True) if not line.stated_moments else ():
        model.add(f"{station}.bearing_force", FORCE, _resultant_force, *both)
    for shaft in line.shafts:
        key = f"{shaft.name}.bending_moment"
        if line.weighed:
            model.add(key, TORQUE, _largest_moment, *(f"{shaft.name}:span {plane}" for plane in PLANES))
        else:
            model.largest(key, TORQUE, [f"{station}.bending_moment" for station in (shaft.start, shaft.end)])


def _solve_plane(model: Model, line: Line, plane: str) -> tuple[list[str], list[str]]:
    """The keys of the moment at each station and of the reaction at each bearing."""
    count, loaded, bearings = len(line.shafts), line.indices(list(line.forces[plane])), line.indices(line.bearings)
    forces = [model.total(f"{at}:net force {plane}", FORCE, terms) for at, terms in line.forces[plane].items()]
    gravity = -bending.STANDARD_GRAVITY if line.weighed and plane == "y" else None
    if gravity:
        _need(line, "density", "its own weight is to count")
    if len(bearings) > 2:
        _need(line, "youngs_modulus", "on more than two bearings the moments rest on stiffness")

    def by_equilibrium(lengths: Sequence[Array], at: dict[int, Array]) -> list[Array]:
        return _at_stations(bending.statics(lengths, bearings, at), bearings, lengths)

    def by_beam(segments: Sequence[Segment], at: dict[int, Array]) -> list[Array]:
        lengths = [segment.length for segment in segments]
        return _at_stations(bending.bend(segments, bearings, at, gravity), bearings, lengths)

    def solve(*values: Any) -> list[Array]:
        """The line's reactions and moments, from equilibrium and from zero deflection at any inner bearing."""
        at = dict(zip(loaded, values[count:], strict=True))
        return in_blocks(by_beam if coupled else by_equilibrium, list(values[:count]), at, segments=count)

    coupled = len(bearings) > 2 or gravity is not None
    shafts = line.of_shafts(":segment" if coupled else ".length")
    solution = model.add(line.key(f"statics {plane}"), NUMBER, solve, *shafts, *forces)
    if coupled:
        model.costly.add(solution)
    method = "Euler–Bernoulli beam theory on rigid bearings" if len(bearings) > 2 else "equilibrium on two bearings"
    read = partial(add_items, model, solution)
    # Nothing puts a moment on a free end.
    inner = read(line.stations[1:-1], f"moment {plane}", TORQUE, 1, f"From {method}.")
    reactions = read(line.bearings, f"reaction {plane}", FORCE, count + 1, f"From {method}.")
    return [model.number(0), *inner, model.number(0)], reactions


def add_items(
    model: Model, source: str, owners: Sequence[str], what: str, kind: Kind, start: int, method: str
) -> list[str]:
    """A value for each owner, read off a list from `start` on. `method` says how the list was found."""

    def reader(index: int) -> Callable[[Sequence[Array]], Array]:
        def read(solution: Sequence[Array]) -> Array:
            return solution[index]

        read.__doc__ = method
        return read

    return [model.add(f"{owner}:{what}", kind, reader(index), source) for index, owner in enumerate(owners, start)]


def _need(line: Line, prop: str, because: str) -> None:
    for shaft in line.shafts:
        model = shaft.table.draft.model
        if (key := f"{shaft.name}.{prop}") not in model.nodes:
            raise InputError(shaft.table.place, f"{because}, and {model.absent[key]}")


def _at_stations(solved: bending.Statics, bearings: Sequence[int], lengths: Sequence[Array]) -> list[Array]:
    """The moments, then the reactions. An unloaded overhang must show no moment, not round-off."""
    reactions = [solved.reactions[station] for station in bearings]
    noise = _ROUND_OFF * sum(lengths) * sum(map(np.abs, reactions))
    return [np.where(np.abs(moment) < noise, 0.0, moment) for moment in solved.moments] + reactions


def _resultant_moment(moment_y: Array, moment_z: Array) -> Array:
    return np.sqrt(moment_y**2 + moment_z**2)


def _resultant_force(force_y: Array, force_z: Array) -> Array:
    return np.sqrt(force_y**2 + force_z**2)


def _largest_moment(span_y: Span, span_z: Span) -> Array:
    """The largest resultant moment along the part, with its own weight."""
    return in_blocks(lambda y, z: peak(np.hypot(y.moments(), z.moments())), span_y, span_z)
