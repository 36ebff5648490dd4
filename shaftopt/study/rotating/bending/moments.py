"""Bending moments and shear forces.

On two pins or one clamp, with no self-weight, they follow from equilibrium and name no section, so that each shaft's
stress stays its own and a search can take the line apart.
"""

from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FORCE, NUMBER, TORQUE
from shaftopt.mechanics.arrays import resultant
from shaftopt.mechanics.bending import beam
from shaftopt.mechanics.bending.beam import Span
from shaftopt.mechanics.bending.equilibrium import Restraint, Statics
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.sampling import in_blocks, peak
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.forces import BENDING_MOMENT
from shaftopt.study.rotating.bending.reactions import (
    NET_SPREAD,
    REACTION,
    REACTION_COUPLE,
    add_by_equilibrium,
    add_support_results,
    net_loads,
)
from shaftopt.study.rotating.lines import PLANES, Line
from shaftopt.study.rotating.segments import SEGMENT

SHEAR_FORCE = Quantity("shear_force", FORCE, "F_s", "Shear force", "max")
SPAN = {plane: Working(f"span {plane}", NUMBER) for plane in PLANES}  # a shaft between its end moments
_MOMENT = {y: Working(f"moment {y}", TORQUE, f"M_{y}", f"Moment from the forces along {y}") for y in PLANES}
_ON_ONE_SIDE = Working("bending moment", TORQUE, BENDING_MOMENT.symbol, BENDING_MOMENT.meaning)
_ROUND_OFF = 1e-13


class _End(NamedTuple):
    shaft: Member
    station: str

    def own(self, quantity: Quantity) -> Key:
        """The key of a value that differs on the two sides of the station."""
        return quantity.of(self.station, point=f"end of {self.shaft.name}")


def moment_at(shaft: Member, station: str) -> Key:
    """The bending moment at one end of a shaft. It is the station's, unless a couple or a clamp makes it jump there."""
    own = _End(shaft, station).own(_ON_ONE_SIDE)
    return own if own in shaft.model else BENDING_MOMENT.of(station)


def add_moments(line: Line) -> None:
    """Defines each shaft's spans, and the moments, shear forces and reactions that users see."""
    model, ends = line.model, [_End(shaft, at) for shaft in line.shafts for at in (shaft.start, shaft.end)]
    moments = {plane: dict.fromkeys(ends, model.number(0)) for plane in PLANES}
    if line.stated_moments:
        moments["y"] = dict.fromkeys(ends, model.total(line.working("stated moment", TORQUE), line.stated_moments))
        line.draft.note(
            "A stated bending_moment acts all along its shaft line, and gives no deflection or bearing force."
        )
    for plane in line.planes:
        moments[plane] |= _solve_plane(line, plane, ends)
    for shaft in line.shafts:
        for plane in PLANES:
            _add_span(line, shaft, plane, *(moments[plane][_End(shaft, at)] for at in (shaft.start, shaft.end)))
    if not line.bearings and not line.stated_moments:
        return
    for station in line.stations:
        sides = {(moments["y"][end], moments["z"][end]): end for end in ends if end.station == station}
        if len(sides) == 1:
            model.add(BENDING_MOMENT.of(station), resultant, *next(iter(sides)))
        else:
            own = [model.add(end.own(_ON_ONE_SIDE), resultant, *planes) for planes, end in sides.items()]
            model.largest(BENDING_MOMENT.of(station), own)
    for shaft in line.shafts:
        spans = [span.of(shaft) for span in SPAN.values()]
        if line.is_loaded_along(shaft):
            model.add(BENDING_MOMENT.of(shaft), _largest_moment, *spans)
        else:
            model.largest(BENDING_MOMENT.of(shaft), [moment_at(shaft, shaft.start), moment_at(shaft, shaft.end)])
        if not line.stated_moments:
            model.add(SHEAR_FORCE.of(shaft), _largest_shear_force, *spans)
    if not line.stated_moments:
        add_support_results(line)


def _add_span(line: Line, shaft: Member, plane: str, start: Key, end: Key) -> None:
    model, weighed = line.model, line.weighed and plane == "y"
    inputs = SEGMENT.of(shaft), start, end, *([model.number(-beam.STANDARD_GRAVITY)] if weighed else [])
    spread = [NET_SPREAD[plane].of(shaft)] if shaft in line.spread[plane] else []
    model.add(SPAN[plane].of(shaft), _weightless_span if spread and not weighed else Span, *inputs, *spread)


def _weightless_span(segment: Segment, start: Array, end: Array, per_length: Array) -> Span:
    return Span(segment, start, end, None, per_length)


def _solve_plane(line: Line, plane: str, ends: Sequence[_End]) -> dict[_End, Key]:
    """Defines the reactions, and gives the moment at each end of a shaft that has one."""
    model = line.model
    gravity = -beam.STANDARD_GRAVITY if line.weighed and plane == "y" else None
    if gravity and not line.draft.assumes_weight:
        need(line, Member.density, "its own weight is to count")
    if not line.is_determinate:
        supports = "with a support that resists tilt" if line.tilt_held else "on more than two bearings"
        need(line, Member.youngs_modulus, f"{supports} the moments rest on stiffness")
    jumps, outer = {*line.couples[plane], *line.tilt_held}, {line.stations[0], line.stations[-1]}
    keys = {
        end: end.own(_MOMENT[plane]) if end.station in jumps - outer else _MOMENT[plane].of(end.station)
        for end in ends
        if end.station not in outer - jumps
    }
    samples = {key: (line.shafts.index(end.shaft), -(end.station == end.shaft.end)) for end, key in keys.items()}
    loads = net_loads(line, plane, add=True)
    count, coupled = len(line.shafts), not line.is_determinate or gravity is not None
    bearings, tilt_held = line.indices(line.bearings), line.indices(line.tilt_held)
    # Where the line is determinate, what its supports yield changes no moment.
    restraints = [] if line.is_determinate else list(line.restraints.values())
    rigid = {at: Restraint(None, np.inf if at in tilt_held else None) for at in bearings}

    def solve_block(parts: list[Any], held: list[Restraint], forces: Any, couples: Any, spread: Any) -> list[Array]:
        supports = line.held_by(held) if held else rigid
        if coupled:
            solved: Statics = beam.bend(parts, supports, forces, gravity, couples, spread)
        else:
            solved = beam.statics(parts, supports, forces, couples, spread)
        reactions, taken = [solved.reactions[at] for at in bearings], [solved.reaction_couples[at] for at in tilt_held]
        # An unloaded overhang must show no moment, not round-off.
        length = sum(part.length for part in parts) if coupled else sum(parts)
        noise = _ROUND_OFF * (length * sum(map(np.abs, reactions)) + sum(map(np.abs, [*taken, *couples.values()])))
        moments = [solved.moment_curves[index][..., sample] for index, sample in samples.values()]
        return [np.where(np.abs(one) < noise, 0.0, one) for one in moments] + [one + 0.0 for one in reactions + taken]

    def solve(*values: Any) -> list[Array]:
        """The line's reactions and moments, from equilibrium and from how far each support lets it move."""
        supply = iter(values)
        parts, held = list(islice(supply, count)), list(islice(supply, len(restraints)))
        return in_blocks(solve_block, parts, held, *({at: next(supply) for at in own} for own in loads), segments=count)

    shafts = line.of_shafts(SEGMENT if coupled else Member.length)
    word = f"statics {plane}" if gravity is None else "statics under gravity"
    given = [key for own in loads for key in own.values()]
    solution = model.add(line.working(word, NUMBER), solve, *shafts, *restraints, *given)
    if coupled:
        model.costly.add(solution)
    else:
        add_by_equilibrium(line, plane)
    reactions = [*map(REACTION[plane].of, line.bearings), *map(REACTION_COUPLE[plane].of, line.tilt_held)]
    for index, key in enumerate([*samples, *(reactions if coupled else ())]):
        model.item(key, solution, index, f"From {_method(line)}.")
    return keys


def _method(line: Line) -> str:
    if line.is_determinate:
        return "equilibrium of the cantilever" if line.tilt_held else "equilibrium on two bearings"
    theory = "Timoshenko" if line.shears else "Euler–Bernoulli"
    return f"{theory} beam theory on {'the supports as given' if line.restraints else 'rigid bearings'}"


def need(line: Line, quantity: Quantity, because: str) -> None:
    for shaft in line.shafts:
        for key in line.model.lacks(quantity.of(shaft)):
            if key in line.model.absent:
                raise InputError(shaft.table.place, f"{because}, and {line.model.absent[key]}")


def _largest_moment(span_y: Span, span_z: Span) -> Array:
    """The largest resultant moment along the part, with the loads between its ends."""
    return in_blocks(lambda y, z: peak(np.hypot(y.moments(), z.moments())), span_y, span_z)


def _largest_shear_force(span_y: Span, span_z: Span) -> Array:
    """The largest resultant of V = dM/dx along the part."""
    if not span_y.is_loaded and not span_z.is_loaded:
        return np.hypot(span_y.shears(), span_z.shears())[..., 0]
    return in_blocks(lambda y, z: np.hypot(y.shears(), z.shears()).max(axis=-1), span_y, span_z)
