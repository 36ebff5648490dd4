"""The length of each seat, and the steps that follow from those lengths."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import INCH
from shaftopt.solving import Answer
from shaftopt.solving.judge import fits
from shaftopt.tasks.layout.mounts import Layout, Mount
from shaftopt.tasks.layout.sizes import MM

SHORTEST_STEP = 3 * MM  # a shorter gap between two parts has no diameter of its own
TOUCHING = 2e-6  # m
KEYED_HUB, PLAIN_HUB, PLAIN_BEARING = 1.5, 1.0, 0.5  # in diameters, where no width is given
_LEAST_WIDTH = 2 * MM


class Stretch(NamedTuple):
    """A seat, or the gap between two. Each is one shaft of the study."""

    name: str
    start: float
    length: float
    stations: tuple[str, str]
    number: int  # of its mount, from 0; of a gap, that of the mount before it
    mount: Mount | None  # None for a gap

    @property
    def is_short(self) -> bool:
        return self.length < SHORTEST_STEP - TOUCHING


def stretches(layout: Layout, widths: Sequence[float]) -> list[Stretch]:
    found: list[Stretch] = []
    for index, (mount, width) in enumerate(zip(layout.mounts, widths, strict=True)):
        start, first = mount.position - width / 2, f"{mount.name}_start"
        if found:
            last = found[-1]
            end, before = last.start + last.length, layout.mounts[index - 1].name
            if start - end > TOUCHING:
                name = f"{before}_to_{mount.name}"
                found.append(Stretch(name, end, start - end, (last.stations[1], first), index - 1, None))
            else:
                first = last.stations[1]
        found.append(Stretch(mount.seat, start, width, (first, f"{mount.name}_end"), index, mount))
    return found


def rooms(layout: Layout) -> list[float]:
    """The longest that each seat can be. It refuses parts that overlap, and keeps one gap free for a collar."""
    mounts, least = layout.mounts, [_least_width(mount) for mount in layout.mounts]
    spare = [b.position - a.position - (u + v) / 2 for (a, u), (b, v) in pairwise(zip(mounts, least, strict=True))]
    for index, gap in enumerate(spare):
        if gap < -TOUCHING:
            raise _overlap(layout, index, least, -gap)
    widest = int(np.argmax(spare))
    if spare[widest] < SHORTEST_STEP - TOUCHING:
        one, other = mounts[widest : widest + 2]
        problem = "no two mounts leave room for a collar between them, so the parts have no shoulder to stop at."
        cure = f"Move {one.name} and {other.name} at least {layout.shown(SHORTEST_STEP - spare[widest])} further apart."
        raise InputError(other.table.at("position"), f"{problem} {cure}")
    spare[widest] -= SHORTEST_STEP
    grows = [mount.width is None and own < _most_width(mount) for mount, own in zip(mounts, least, strict=True)]
    # Two neighbours that may both grow share their gap.
    shares = [
        np.inf,
        *(max(gap, 0) / max(a + b, 1) for gap, (a, b) in zip(spare, pairwise(grows), strict=True)),
        np.inf,
    ]
    return [own + 2 * min(pair) * may for own, may, pair in zip(least, grows, pairwise(shares), strict=True)]


def _least_width(mount: Mount) -> float:
    if not mount.bearings.has("width"):
        return mount.width or _LEAST_WIDTH
    widths = mount.bearings.each("width")
    needed = float(np.nanmin(widths) if mount.bearings.is_open else np.nanmax(widths))
    if mount.width and mount.width < needed - TOUCHING:
        what = "the narrowest bearing on offer" if mount.bearings.is_open else "its bearing"
        problem = f"the seat of {mount.name} is shorter than {what}, which is {needed / MM:g} mm wide."
        raise InputError(mount.table.at("width"), f"{problem} Lengthen it, or leave width out.")
    return mount.width or needed


def _most_width(mount: Mount) -> float:
    if mount.bearings.has("width") and not mount.bearings.is_open:
        return 0
    return (
        np.inf if not mount.bearings.has("width") else float(np.nan_to_num(mount.bearings.each("width"), nan=1).max())
    )


def _overlap(layout: Layout, index: int, widths: Sequence[float], excess: float) -> InputError:
    def reach(mount: Mount, width: float) -> str:
        ends = (layout.shown(mount.position + side * width / 2) for side in (-1, 1))
        return f"{mount.name} reaches {'from' if mount.width else 'at least from'} {' to '.join(ends)}"

    one, other = layout.mounts[index : index + 2]
    spans = f"{reach(one, widths[index])}, and {reach(other, widths[index + 1])}"
    cure = f"A position is the middle of a seat. Move them {layout.shown(excess)} further apart, or narrow one."
    return InputError(other.table.at("position"), f"{one.name} and {other.name} overlap: {spans}. {cure}")


def first_width(mount: Mount, room: float, guess: float) -> float:
    if mount.width or (mount.bearings.has("width") and not mount.bearings.is_open):
        return _least_width(mount)
    return min(guess, room) if mount.is_bearing else room


def follows_bearing(mount: Mount) -> bool:
    """Whether the length of its seat waits for the choice of its bearing."""
    return mount.width is None and mount.bearings.is_open and mount.bearings.has("width")


def widths_by_row(layout: Layout, widths: Sequence[float], answer: Answer) -> np.ndarray:
    """Of the designs that fit, or else of all: the seats that their bearings call for."""
    found, good = np.tile(widths, (len(answer), 1)), fits(answer)
    for index, (mount, room) in enumerate(zip(layout.mounts, rooms(layout), strict=True)):
        if follows_bearing(mount):
            own = answer.columns[f"{mount.name}.width"].values
            found[:, index] = np.where(np.isnan(own), widths[index], np.minimum(own, room))
    return found[good | ~good.any()]


def widths_in(layout: Layout, widths: Sequence[float], answer: Answer) -> tuple[float, ...]:
    """Seats that are long enough for all of an answer's designs."""
    return tuple(widths_by_row(layout, widths, answer).max(axis=0).tolist())


def usual_width(layout: Layout, mount: Mount, diameter: float, room: float, is_keyed: bool) -> float:
    """For a part of unknown width: by its seat's diameter, in round figures, and within its room."""
    share = PLAIN_BEARING if mount.is_bearing else KEYED_HUB if is_keyed else PLAIN_HUB
    unit = INCH / 8 if layout.sizes.inch else MM if mount.is_bearing else 5 * MM
    return min(math.ceil(share * diameter / unit - 1e-9) * unit, room)
