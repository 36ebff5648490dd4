"""The key that a hub has room for.

It is a standard one with round ends. In a hub that is too short for that it is cut to length, and failing that its
keyseat runs out on the side from which the hub slides on.
"""

import numpy as np

from shaftopt.graph import Array, Working
from shaftopt.inputs.quantities.kinds import INCH, NUMBER
from shaftopt.mechanics.elements import keys, shoulders
from shaftopt.study.language import Draft
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.language.values import Computed
from shaftopt.study.parts import Member
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH, KEY_WIDTH, SEAT_DEPTH
from shaftopt.study.rotating.fatigue.notches.notch import RADIUS
from shaftopt.tasks.layout.mounts import Layout, Mount
from shaftopt.tasks.layout.seats import Stretch
from shaftopt.tasks.layout.sizes import MM, SAME

_CLEAR = 0.5 * MM  # between a keyseat and an edge
_OFF_FILLET = 0.1 * MM


def _margin(layout: Layout, diameter: Array) -> Array:
    """At each end of a keyseat."""
    return np.maximum(shoulders.standard_radius(shoulders.HUB_FILLET * diameter, layout.sizes.inch), _CLEAR)


def _open_room(layout: Layout, hub: Array, diameter: Array) -> Array:
    """For a keyseat that runs out, whose one round end must not touch the fillet."""
    return hub - _margin(layout, diameter) - _OFF_FILLET


def longest_key(layout: Layout, seat: Stretch, inch: bool, is_short: bool) -> Computed:
    """The most straight length that lies within the hub, clear of the fillet, and bears evenly."""
    assert seat.mount is not None

    def straight(diameter: Array, width: Array) -> Array:
        if is_short:
            room = _open_room(layout, seat.length, diameter)
            most = np.where(room - _CLEAR >= width, room - width / 2, 0)  # the hub is longer than its key is wide
        else:
            most = keys.longest_standard_key(seat.length - 2 * _margin(layout, diameter), inch) - width
        return np.clip(most, 0, keys.LONGEST_KEY_IN_DIAMETERS * diameter)

    return Computed(straight, (DIAMETER.of(seat.name), KEY_WIDTH.of(seat.mount.name)))


def closed_length(layout: Layout, hub: Array, inch: bool, diameter: Array, straight: Array, width: Array) -> Array:
    """Of a keyseat with two round ends; NaN where it must run out."""
    return keys.round_ended_length(straight, width, hub - 2 * _margin(layout, diameter), inch)


def whole_length(layout: Layout, hub: Array, inch: bool, diameter: Array, straight: Array, width: Array) -> Array:
    """Of a keyseat, as far as it lies within its hub."""
    closed, unit = closed_length(layout, hub, inch, diameter, straight, width), INCH / 8 if inch else MM
    reach = room = _open_room(layout, hub, diameter)
    for step in (unit / 10, unit / 2, unit):  # the roundest figure that has room, as on the drawing
        tidy = step * np.ceil((np.maximum(straight + width / 2, width) - SAME) / step)
        reach = np.where(tidy <= room + SAME, tidy, reach)
    return np.where(np.isnan(closed), reach, closed)


def is_cut_freely(layout: Layout, seat: Stretch, beside: Stretch, inch: bool) -> Computed:
    """Whether a keyseat that must run out can do so towards this neighbour: on along it, or above its fillet."""
    assert seat.mount is not None
    station, longest = (set(seat.stations) & set(beside.stations)).pop(), longest_key(layout, seat, inch, True)

    def is_free(diameter: Array, straight: Array, width: Array, depth: Array, other: Array, fillet: Array) -> Array:
        closed = closed_length(layout, seat.length, inch, diameter, straight, width)
        runs_out = np.isnan(closed) & (straight <= longest.function(diameter, width) + SAME)  # the rest break a limit
        goes_on = (np.abs(other - diameter) <= SAME) & (beside.length >= width / 2 + _CLEAR)
        floor = np.sqrt(np.maximum(diameter**2 - inch * width**2, 0)) / 2 - depth  # ANSI measures from the chord
        return ~runs_out | goes_on | (other / 2 + fillet + _CLEAR <= floor + SAME)

    of_key = [one.of(seat.mount.name) for one in (KEY_LENGTH, KEY_WIDTH, SEAT_DEPTH)]
    return Computed(
        is_free, (DIAMETER.of(seat.name), *of_key, DIAMETER.of(beside.name), RADIUS.of(f"{station}_fillet"))
    )


def require_wall(draft: Draft, mount: Mount) -> None:
    """The caution `keyseat`, which a designer has no cause to leave standing."""
    wall, depth = Member.wall.of(mount.seat), SEAT_DEPTH.of(mount.name)
    thick = draft.model.add(
        Working("thick wall", NUMBER).of(mount.name), lambda w, t: 1.0 * ~(2 * t > w + SAME), wall, depth
    )
    problem = f"the keyseat of {mount.name} takes over half of the wall. Make the bore smaller."
    draft.require(thick, "min", 1.0, mount.table.place, problem, wall)
