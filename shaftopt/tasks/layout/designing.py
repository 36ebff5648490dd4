"""Searches the studies of a layout: a trial for its bearings, and then the whole.

A search needs fixed lengths, and a seat is as long as its bearing is wide. So each search takes the widths of the
bearings that the last one chose, until the two agree.
"""

from collections.abc import Mapping
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from shaftopt.inputs import Files, InputError
from shaftopt.search.designs import Points, take
from shaftopt.search.problem import CASE
from shaftopt.solving import Answer, Options
from shaftopt.solving.judge import fits
from shaftopt.study.language import Draft
from shaftopt.study.language.slips import gathered
from shaftopt.tasks.layout import failures, searching, seats
from shaftopt.tasks.layout.limits import own_limits, read_limits
from shaftopt.tasks.layout.loads import read_carried
from shaftopt.tasks.layout.mounts import read_layout
from shaftopt.tasks.layout.results import by_mounts
from shaftopt.tasks.layout.sizes import SAME
from shaftopt.tasks.layout.trial import make_trial, trial_study, try_out
from shaftopt.tasks.layout.writing import Space, Writer

_WIDER = 1.5  # by which the largest diameter grows where a design comes near it
_MUCH_WIDER = 2  # the same, where nothing fits
_FREE_SEARCHES = 2  # after these a seat only grows, so that the searches end


def design(raw: Mapping[str, Any], files: Files, units: str | None, options: Options, cautions: str | None) -> Answer:
    if options.storage:
        raise InputError("storage", "a layout is several searches, and a storage holds one. Leave it out.")
    draft, places = Draft(files), dict[str, str]()
    try:
        layout = read_layout(draft, raw, units)
        if not draft.slips:
            carried = read_carried(layout)
            limits, places = read_limits(layout, carried)
            return _search(Writer(layout, carried, limits, places, cautions), options)
    except InputError as slip:
        draft.slips += [slip, *slip.others]
    draft.slips = [failures.placed(slip, places, raw) for slip in draft.slips]
    raise gathered(draft, raw) from None


def _search(writer: Writer, options: Options) -> Answer:
    spaces, held, tried = make_trial(writer, options)
    if len(spaces) > 1:
        return by_mounts(writer, spaces, searching.solve_together(list(map(writer.study, spaces)), options))
    space, study, kept = spaces[0], writer.study(spaces[0]), None
    if tried and tried.interrupted:
        return by_mounts(writer, spaces, searching.judged_afresh(study, tried.points, tried))
    if searching.is_dear(study):
        space = writer.restricted(study, space)
    for searches in count(1):
        answer = searching.solve(study, options)
        if answer.interrupted or answer.timed_out:
            space, answer = kept or _cut_short(writer, space, answer, tried)
            return by_mounts(writer, [space], answer)
        wanted = space
        if not fits(answer).all():
            wanted, answer = _where_nothing_fits(writer, space, held, answer, options, searches <= _FREE_SEARCHES)
        if wanted == space and fits(answer).any():
            wanted = _next(writer, space, answer, settles=searches >= _FREE_SEARCHES)
        if wanted == space:
            break
        if fits(answer).all() and _have_room(writer, space, answer):
            kept = space, answer
        space, study = wanted, writer.study(wanted)
    if kept and not fits(answer).any():
        space, answer = kept
    if not fits(answer).any():
        failures.refuse_short_lives(writer, study, {name: own[0] for name, own in answer.points.items()})
        failures.refuse_failed_lives(writer, answer)
    return by_mounts(writer, [space], answer)


def _where_nothing_fits(
    writer: Writer, space: Space, held: Mapping[str, np.ndarray], answer: Answer, options: Options, may_widen: bool
) -> tuple[Space, Answer]:
    """A space in which a trial fits more rows, if there is one; and otherwise the answer with its closest designs."""
    layout, fitting = writer.layout, set(answer.points[CASE][fits(answer)])
    wider = space._replace(rooms=tuple(seats.rooms(layout)), largest=_MUCH_WIDER * space.largest)
    if wider != space and may_widen and not options.is_late:
        tried = try_out(trial_study(writer, wider, held), held, options)
        if set(tried.points[CASE][fits(tried)]) - fitting:
            return wider._replace(widths=seats.widths_in(layout, space.widths, tried)), answer
    answer = searching.with_closest(
        answer, partial(_starts, writer, space._replace(largest=wider.largest), held, options)
    )
    broken = [name for row in np.flatnonzero(~fits(answer)) for name in answer.governing[row]]
    if all(name.endswith(".key_length") for name in broken):
        space = space._replace(short_hubs=space.short_hubs | {name.rpartition(".")[0] for name in broken})
    return space, answer


def _starts(writer: Writer, space: Space, held: Mapping[str, np.ndarray], options: Options) -> dict[int, Points]:
    """By row, a design of the first of ever easier trials that has one."""
    found: dict[int, Points] = {}
    for kept in (held, {}) if held.keys() - {CASE} else ({},):
        for study in searching.eased(trial_study(writer, space, kept), own_limits(writer.layout)):
            tried = try_out(study, kept, options)
            for rows in np.flatnonzero(fits(tried))[:, None]:
                found.setdefault(int(tried.points[CASE][rows[0]]), take(tried.points, rows))
            if len(found) == study.draft.cases or tried.interrupted or options.is_late:
                return found
            if kept:
                break  # what is held, such as a bore, may itself be in the way
    return found


def _cut_short(writer: Writer, space: Space, answer: Answer, tried: Answer | None) -> tuple[Space, Answer]:
    """The better of a stopped search and the trial, on seats that are long enough for its bearings."""
    assert answer.study is not None
    if tried and answer.form == "optimum" and tried.points.keys() >= answer.points.keys():
        other = searching.judged_afresh(answer.study, tried.points, answer, keeps_bound=True)
        answer = other if searching.is_better(other, answer) else answer
    if _have_room(writer, space, answer):
        return space, answer
    widths = tuple(np.maximum(space.widths, seats.widths_in(writer.layout, space.widths, answer)).tolist())
    space = space._replace(widths=widths, rooms=widths)
    return space, searching.judged_afresh(writer.study(space), answer.points, answer)


def _have_room(writer: Writer, space: Space, answer: Answer) -> bool:
    return bool(np.all(np.less_equal(seats.widths_in(writer.layout, space.widths, answer), np.add(space.widths, SAME))))


def _next(writer: Writer, space: Space, answer: Answer, settles: bool) -> Space:
    """The space that this answer calls for, which is its own if it stands."""
    good, rooms = fits(answer), tuple(seats.rooms(writer.layout))
    thickest = answer.columns["diameter"].values[good].max()
    if searching.is_for_least(answer.goals) and thickest > searching.NEAR_THE_TOP * space.largest:
        space = space._replace(largest=_WIDER * space.largest)
    widths = np.array(seats.widths_in(writer.layout, space.widths, answer))
    widths = np.maximum(widths, space.widths) if settles or space.rooms != rooms else widths
    stands = np.allclose(widths, space.widths, rtol=0, atol=SAME)
    return space if stands else space._replace(widths=tuple(widths.tolist()))
