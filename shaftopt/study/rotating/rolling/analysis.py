"""The rolling bearings of every line, their guard, and the worst of their results over the whole study."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs import InputError, listed
from shaftopt.study.driveline.rolling import BEARING_MASS, ROLLING_KEYS, TOTAL_RATING
from shaftopt.study.language.limits import add_guard
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.grid import add_trial_sizes
from shaftopt.study.rotating.rolling.life import BEARING_LIFE, EQUIVALENT_LOAD, STATIC_FACTOR, add_life
from shaftopt.study.rotating.rolling.ranges import add_range_remarks
from shaftopt.study.rotating.rolling.seats import add_seats
from shaftopt.study.rotating.rolling.shafts import Seat
from shaftopt.study.rotating.rotor import Analysis, Rotor

_NEEDS_NAME = 'it needs a rolling bearing. Give a [[support]] one, as bearing = "6206" or { catalog = "bearings" }.'


def _add_bearings(rotor: Rotor) -> None:
    draft, seats, unnamed = rotor.study.draft, [], []
    for line in rotor.lines:
        for station in line.bearings:
            table = rotor.driveline.bearings[station].table
            if "bearing" in table:
                seats.append(Seat(_add_bearing(rotor, line, station), line, rotor.driveline))
            else:
                table.refuse(ROLLING_KEYS, "is for a rolling bearing, and this support names none. Add a bearing.")
                unnamed.append(station)
        if line.bearings and set(line.bearings).isdisjoint(unnamed):
            text = f"Warning: {line.name} has only roller bearings that float, so something else must locate it."
            draft.remark(lambda *floats: np.all(floats, axis=0), *map(Rolling.floats.of, line.bearings), text=text)
    if not seats:
        return
    for result in (BEARING_LIFE, STATIC_FACTOR, EQUIVALENT_LOAD):
        draft.model.absent |= {result.of(station): _NEEDS_NAME for station in unnamed}
    bearings = [seat.bearing for seat in seats]
    _add_totals(rotor, bearings)
    _add_notes(rotor, bearings, unnamed)
    # These change what is open, so they come before any step that looks at that.
    draft.later[:0] = [lambda: add_seats(seats), lambda: add_trial_sizes(bearings, rotor.shafts)]
    draft.later.append(lambda: _add_guards(bearings))


def _add_bearing(rotor: Rotor, line: Line, station: str) -> Rolling:
    support = rotor.driveline.bearings[station]
    table = support.table
    if line.stated_moments:
        problem = "a stated bending_moment gives no bearing force to rate it by. Give the forces, or remove bearing."
        raise InputError(table.at("bearing"), problem)
    thrust, speed = support.thrust if support.thrust in table.model else None, rotor.running.get(station)
    bearing = Rolling(table, station, locates=bool(thrust))
    add_life(bearing, thrust, speed, rotor.service)
    add_range_remarks(bearing, thrust, speed)
    if support.tilt_stiffness:
        table.draft.note(f"Warning: the bearing at {station} is rated for its force alone, and not for its moment.")
    return bearing


def _add_totals(rotor: Rotor, bearings: Sequence[Rolling]) -> None:
    draft, model = rotor.study.draft, rotor.study.model
    # A bearing with no result stays among the inputs, so that a limit cannot pass it over.
    for result in (BEARING_LIFE, STATIC_FACTOR):
        model.smallest(draft.whole(result), [result.of(bearing) for bearing in bearings])
    model.largest(draft.whole(EQUIVALENT_LOAD), [EQUIVALENT_LOAD.of(bearing) for bearing in bearings])
    model.total(draft.whole(BEARING_MASS), [bearing.mass for bearing in bearings])
    model.total(draft.whole(TOTAL_RATING), [bearing.dynamic_rating for bearing in bearings])


def _add_notes(rotor: Rotor, bearings: Sequence[Rolling], unnamed: Sequence[str]) -> None:
    draft = rotor.study.draft
    if any(bearing.name in rotor.running for bearing in bearings):
        draft.note(
            "Bearing life is the basic rating life of ISO 281 under the design loads, with normal clearance and no "
            "factor for lubrication or dirt. 90 % of bearings reach it, unless a support gives its reliability."
        )
        chosen = [one.name for one in bearings if one.offer.is_choice and not one.swept]
        if chosen and not rotor.study.names(BEARING_LIFE.word):
            fix = 'Add bearing_life = "20000 h", or the life you need, under [limits].'
            draft.note(f"Warning: the bearing at {listed(chosen)} is chosen with no regard to its life. {fix}")
    if unnamed:
        draft.note(f"No bearing is named at {listed(unnamed)}, so none is rated there.")
    if unrated := [one.name for one in bearings if one.static_rating not in draft.model]:
        draft.note(f"Warning: with no static_rating, the bearing at {listed(unrated)} is not checked for static load.")


def _add_guards(bearings: Sequence[Rolling]) -> None:
    """Bearings that share a least factor share a guard."""
    draft, model = bearings[0].draft, bearings[0].model
    groups: dict[Key, list[Rolling]] = {}
    for bearing in bearings:
        least, *others = {family.least_static_factor for family in bearing.families}
        groups.setdefault(bearing.least_static_factor if others else model.number(least), []).append(bearing)
    for bound, group in groups.items():
        words = f"≥ {model.fixed_value(bound):g}" if model.is_fixed(bound) else "≥ 1 for balls and ≥ 1.5 for rollers"
        add_guard(draft, group, STATIC_FACTOR, bound, f"{words}, so that the load does not dent a bearing")


ROLLING = Analysis(
    _add_bearings,
    {"bearing life": BEARING_LIFE},
    dict.fromkeys((BEARING_LIFE, STATIC_FACTOR, EQUIVALENT_LOAD, BEARING_MASS), _NEEDS_NAME),
    vital=True,
)
