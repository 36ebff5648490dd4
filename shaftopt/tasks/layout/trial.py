"""Settles what a proof takes as given: the lengths of the seats, the largest diameter and the form of each keyseat."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from shaftopt.inputs.quantities.kinds import INCH
from shaftopt.search.problem import meets
from shaftopt.solving import Answer, Options
from shaftopt.solving.judge import fits
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.parts.materials import follows_din743
from shaftopt.study.reading import Study
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH
from shaftopt.tasks.layout import failures, seats
from shaftopt.tasks.layout.assembly import refuse_valleys
from shaftopt.tasks.layout.estimate import Estimate, estimate, hold, keep_within
from shaftopt.tasks.layout.keyseats import longest_key
from shaftopt.tasks.layout.loads import is_inch
from shaftopt.tasks.layout.searching import is_for_least, least_size, searched
from shaftopt.tasks.layout.sizes import MM
from shaftopt.tasks.layout.writing import Space, Writer

_HEADROOM, _HEADROOM_FOR_OTHER_GOALS = 1.6, 2  # the largest diameter, over that of a plain shaft which would do
_FIRST_WIDTH = 0.06  # of the distance from the first mount to the last
_KEY_GROWTH = 1.25  # the most by which a seat grows so that a standard key fits
_MOST_SETS = 96  # over the number of mounts, since a search takes longer with each
_TIME_SHARE = 0.6  # the trial is the cheaper search, and its design stands if time runs out
_OVERTIME = (1, 3)  # seconds, for each further trial where the time limit left none that fits
_OF_BEARINGS = ("bearing_life", "static_factor", "rating")


class Trial(NamedTuple):
    spaces: list[Space]  # one; or, for a front whose bearings differ, one for each set of their widths
    held: dict[str, np.ndarray]  # the open values besides diameters and bearings, as a trial has them
    answer: Answer | None = None  # with those among its points


def make_trial(writer: Writer, options: Options) -> Trial:
    layout = writer.layout
    rooms, span = tuple(seats.rooms(layout)), layout.mounts[-1].position - layout.mounts[0].position
    first = min(max(round(_FIRST_WIDTH * span / MM), 8), 25) * MM
    widths = tuple(seats.first_width(one, room, first) for one, room in zip(layout.mounts, rooms, strict=True))
    space = Space(widths, rooms)
    refuse_valleys(layout, seats.stretches(layout, [one.width or 0 for one in layout.mounts]))
    with failures.worded_imbalance(writer, space):
        study = writer.study(space, is_trial=True)
    guess = estimate(study, seats.stretches(layout, widths))
    failures.refuse_short_lives(writer, study, {})
    wanted = _settled(writer, study, space, guess)
    if not any(map(seats.follows_bearing, layout.mounts)):
        return Trial([wanted], guess.point)
    is_read = not _simpler(writer, wanted) and wanted._replace(largest=np.inf) == space
    study = trial_study(writer, wanted, guess.point, study if is_read else None)
    answer = try_out(study, guess.point, options.within(_TIME_SHARE * options.time_left))
    spaces = [wanted]
    if fits(answer).any() and (answer.form != "front" or answer.timed_out or answer.interrupted):
        spaces = [wanted._replace(widths=seats.widths_in(layout, wanted.widths, answer))]
    elif fits(answer).any():
        sets = list(dict.fromkeys(map(tuple, seats.widths_by_row(layout, wanted.widths, answer).tolist())))
        kept = np.unique(np.linspace(0, len(sets) - 1, _MOST_SETS // len(layout.mounts)).round().astype(int))
        spaces = [wanted._replace(widths=sets[at], rooms=sets[at], is_snug=len(sets) > 1) for at in kept]
    return Trial(spaces, guess.point, answer)


def trial_study(writer: Writer, space: Space, held: Mapping[str, np.ndarray], read: Study | None = None) -> Study:
    """A study that is quick to search, and much like the true one. `read` is that study, where it has been read."""
    study = read or writer.study(space, is_trial=True, **_simpler(writer, space))
    keep_within(study, seats.stretches(writer.layout, space.widths), space.largest)
    if not any(word in goal.name for goal in study.goals for word in _OF_BEARINGS):
        study = replace(study, goals=[least_size(study)])
    hold(study, held)
    return study


def try_out(study: Study, held: Mapping[str, np.ndarray], options: Options) -> Answer:
    options = replace(options, method="auto", trials=None, runners_up=0)
    answer = searched(study, options)
    for seconds in _OVERTIME:
        if answer.timed_out and not fits(answer).any():
            answer = searched(study, replace(options, time_limit=seconds, deadline=np.inf))
    answer.points = {name: np.full(len(answer), value) for name, value in held.items()} | answer.points
    return answer


def _simpler(writer: Writer, space: Space) -> dict[str, Any]:
    """The trial leaves out what ties the steps together, which costs much and seldom changes a bearing."""
    top, changes = writer.layout.top, dict[str, Any]()
    if follows_din743(top) and top.raw.keys().isdisjoint(("blank_diameter", "heat_treated")) and space.largest < np.inf:
        changes["blank_diameter"] = f"{space.largest} m"
    has_wheel = any("pitch_diameter" in one.fields for one in writer.carried.of_kind("load"))
    if has_wheel and {**top.raw, **writer.carried.top}.get("self_weight", writer.enforces) is True:
        changes["self_weight"] = False
    return changes


def _settled(writer: Writer, study: Study, space: Space, guess: Estimate) -> Space:
    layout, widths = writer.layout, list(space.widths)
    for index, mount in enumerate(layout.mounts):
        if mount.width is None and not mount.bearings.has("width"):
            diameter = (
                float(np.clip(guess.diameter, mount.sizes[0], mount.sizes[-1])) if len(mount.sizes) else guess.diameter
            )
            widths[index] = seats.usual_width(
                layout, mount, diameter, space.rooms[index], writer.carried.is_keyed(mount)
            )
    along = seats.stretches(layout, widths)
    short_hubs, needed = _keys(writer, study, along, guess)
    sized = [one.sizes[0] for one in layout.mounts if len(one.sizes)]
    plain = max(guess.diameter, *needed, *sized, layout.bores[0] * 1.25)
    largest = plain * (_HEADROOM if is_for_least(study.goals) else _HEADROOM_FOR_OTHER_GOALS)
    unit = INCH / 4 if layout.sizes.inch else 5 * MM
    largest = np.inf if "steps" in layout.table else unit * np.ceil(largest / unit)
    return Space(tuple(widths), space.rooms, float(largest), short_hubs)


def _keys(
    writer: Writer, study: Study, along: Sequence[seats.Stretch], guess: Estimate
) -> tuple[frozenset[str], list[float]]:
    """The hubs that are too short for a round-ended key, and the least diameter at which each key fits."""
    names, needed, model = set(), [], study.draft.model
    for one in writer.carried.of_kind("notch"):
        seat, sizes = next(seat for seat in along if seat.mount is one.mount), one.mount.sizes
        length = KEY_LENGTH.of(one.mount.name)
        value = model.bind(dict.fromkeys(model.depends(length), 0) | guess.point | {DIAMETER.of(seat.name): sizes})
        closed, opened = (
            sizes[meets(value(length), "max", most.function(*map(value, most.inputs)))].min(initial=np.inf)
            for most in (longest_key(writer.layout, seat, is_inch(one), is_open) for is_open in (False, True))
        )
        if closed > _KEY_GROWTH * max(opened, guess.diameter) and np.isfinite(opened):
            names.add(one.mount.name)
        elif len(sizes) and np.isinf(opened) and _is_settled(study, one.mount.name):
            failures.refuse_short_hub(writer, seat, sizes, value)
        needed += [opened if one.mount.name in names else closed] if np.isfinite(opened) else []
    return frozenset(names), needed


def _is_settled(study: Study, name: str) -> bool:
    """Whether nothing that is open or swept could shorten its key."""
    follows = [study.draft.model.nodes[one] for one in study.draft.model.depends(KEY_LENGTH.of(name))]
    return all(node.place.startswith(("shaft", "material")) for node in follows)
