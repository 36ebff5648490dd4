"""Searches the studies of a layout: a rough one for the size of things, and then every size.

A search needs fixed lengths, and a seat is as long as its bearing is wide. So each search takes the widths of the
bearings that the last one chose, until the two agree.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from shaftopt.inputs import Files, InputError
from shaftopt.solving import Answer, Options, solve_study
from shaftopt.solving.judge import fits
from shaftopt.study.language import Draft
from shaftopt.study.language.slips import gathered
from shaftopt.tasks.layout import failures, seats
from shaftopt.tasks.layout.limits import read_limits
from shaftopt.tasks.layout.loads import read_carried
from shaftopt.tasks.layout.mounts import read_layout
from shaftopt.tasks.layout.results import by_mounts
from shaftopt.tasks.layout.sizes import MM, SAME
from shaftopt.tasks.layout.writing import Space, Writer

_HEADROOM = 1.5  # the largest diameter that is searched, over the largest that the rough search took
_FREE_SEARCHES = 2  # after these, no bearing may be wider than its seat
_FIRST_WIDTH = 0.06  # of the distance from the first mount to the last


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
        draft.slips += [failures.placed(one, places, raw) for one in (slip, *slip.others)]
    raise gathered(draft, raw) from None


def _search(writer: Writer, options: Options) -> Answer:
    layout = writer.layout
    rooms, span = tuple(seats.rooms(layout)), layout.mounts[-1].position - layout.mounts[0].position
    first = min(max(round(_FIRST_WIDTH * span / MM), 8), 25) * MM
    widths = [one.width or min(first, room) for one, room in zip(layout.mounts, rooms, strict=True)]
    space = Space(tuple(widths), rooms, is_rough=True)
    failures.refuse_imbalance(writer, space)
    answer, searches = solve_study(writer.study(space, cautioned=False), options), 0
    while True:
        failures.refuse_short_lives(writer, space, answer)
        wanted = _next(writer, space, answer, searches >= _FREE_SEARCHES)
        if wanted == space:
            return by_mounts(writer, space, answer)
        space, searches = wanted, searches + 1
        answer = solve_study(writer.study(space), options)


def _next(writer: Writer, space: Space, answer: Answer, settles: bool) -> Space:
    """The space that this answer calls for, which is its own if it stands."""
    layout, good = writer.layout, fits(answer)
    rows = good if good.any() else np.ones(len(answer), bool)

    def most(name: str) -> float:
        return float(np.nan_to_num(answer.columns[name].values[rows]).max()) if name in answer.columns else 0.0

    widths = list(space.widths)
    for index, (mount, room) in enumerate(zip(layout.mounts, space.rooms, strict=True)):
        if mount.width is None and mount.bearings.has("width") and (needed := most(f"{mount.name}.width")):
            widths[index] = (
                min(max(needed, widths[index] * settles), room) if good.any() or space.is_rough else widths[index]
            )
        elif mount.width is None and space.is_rough:
            diameter = most(f"{mount.seat}.diameter") or widths[index]
            widths[index] = seats.usual_width(layout, mount, diameter, room, writer.carried.is_keyed(mount))
    largest, thickest = space.largest, most("diameter")
    if space.is_rough:
        largest = _HEADROOM * thickest if good.any() else np.inf
    elif not good.any() or thickest > largest / 1.1:
        largest = _HEADROOM * largest if good.any() else np.inf
    if np.allclose(widths, space.widths, rtol=0, atol=SAME):
        return space._replace(largest=largest, is_rough=False)
    return Space(tuple(widths), space.rooms, largest)
