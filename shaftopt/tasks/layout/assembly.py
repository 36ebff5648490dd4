"""What lets every part slide on from an end and stop at a shoulder, and the fillets that suit it.

The high point is one gap between two mounts. Those before it slide on from the first end, and the rest from the other.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from shaftopt.graph import Array, Key, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.mechanics.elements import shoulders
from shaftopt.study.language import Check, Draft
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.language.values import Computed, choose
from shaftopt.study.rotating.fatigue.notches.keyseat import SEAT_DEPTH
from shaftopt.study.rotating.rolling.bearing import FAMILIES, Rolling
from shaftopt.tasks.layout import keyseats
from shaftopt.tasks.layout.mounts import Layout, Mount
from shaftopt.tasks.layout.seats import Stretch
from shaftopt.tasks.layout.sizes import FIT, MM, SAME

LEAST_RELIEF = 1 * MM  # by which a step that a part passes over is thinner than its seat, unless the two are alike


def high_points(stretches: Sequence[Stretch]) -> list[Stretch]:
    return [one for one in stretches if not one.mount and not one.is_short]


def refuse_valleys(layout: Layout, stretches: Sequence[Stretch]) -> None:
    """Where the sizes that are pinned leave no high point at which every part can be put on."""
    mounts, blocks = layout.mounts, []
    for gap in high_points(stretches):
        found = [one for side in (mounts[: gap.number + 1], mounts[: gap.number : -1]) if (one := _blocked(side))]
        if not found:
            return
        blocks.append(found)
    outer, inner, least = min(blocks, key=len)[0]
    problem = (
        f"the parts cannot be put on: {outer.name} needs a shoulder of at least {layout.shown(least)}, and "
        f"{inner.name}, whose seat is at most {layout.shown(inner.sizes[-1])}, cannot slide over it. Diameters must "
        f"rise to one high point and then fall. Give {inner.name} a larger diameter or bearing, or leave that of "
        f"{outer.name} open."
    )
    raise InputError(inner.table.at("diameter") if "diameter" in inner.table else inner.table.place, problem)


def _blocked(inwards: Sequence[Mount]) -> tuple[Mount, Mount, float] | None:
    """The first part that cannot pass over the least shoulder of the one before it."""
    least = 0.0
    for index, mount in enumerate(inwards):
        sizes, bearings = mount.sizes[mount.sizes >= least - SAME], mount.bearings
        if len(mount.sizes) and not len(sizes):
            return inwards[index - 1], mount, least
        share = shoulders.BEARING_SHOULDER if mount.is_bearing else shoulders.HUB_SHOULDER
        listed = bearings.each("least_shoulder")[~(bearings.each("bore") < least - FIT)]
        least = (
            np.nanmin([*listed, share * sizes[0] if np.isnan(listed).any() or not len(listed) else np.inf])
            if len(sizes)
            else 0
        )
    return None


def fillet(layout: Layout, one: Stretch, other: Stretch) -> Computed:
    """Of the step between these two. It lies on the thinner, whose part sets it."""
    own = [_fillet_on(layout, stretch) for stretch in (one, other)]

    def radius(first: Array, second: Array, *figures: Array) -> Array:
        height, cut = np.abs(first - second) / 2, len(own[0].inputs)
        on_first, on_second = (
            own[0].function(first, height, *figures[:cut]),
            own[1].function(second, height, *figures[cut:]),
        )
        return np.where(first < second, on_first, on_second)

    return Computed(radius, (DIAMETER.of(one.name), DIAMETER.of(other.name), *own[0].inputs, *own[1].inputs))


def _fillet_on(layout: Layout, stretch: Stretch) -> Computed:
    """Its function first takes the diameter and the height of the step."""
    standard, mount = partial(shoulders.standard_radius, inch=layout.sizes.inch), stretch.mount
    if mount is None:
        most = stretch.length / 2
        return Computed(lambda d, height: standard(np.minimum(np.minimum(shoulders.HUB_FILLET * d, height), most)), ())
    if not mount.bearings.has("largest_fillet"):
        share = shoulders.BEARING_FILLET if mount.is_bearing else shoulders.HUB_FILLET
        return Computed(lambda d, _: standard(share * d), ())
    return Computed(
        lambda d, _, listed: np.where(np.isnan(listed), standard(shoulders.BEARING_FILLET * d), listed),
        (Rolling.largest_fillet.of(mount.name),),
    )


def require_assembly(draft: Draft, layout: Layout, stretches: Sequence[Stretch], short: Mapping[str, bool]) -> None:
    """Each rule follows two neighbours and the high point alone, which lets a search tabulate it.

    `short` has the hubs that are too short for a standard key, and whether their keys are in inches.
    """
    gaps = np.array([one.number for one in high_points(stretches)])
    choice, _ = choose(draft, Working("high point", NUMBER).of(), len(gaps), {}, "mount", ordered=True)
    for pair in pairwise(stretches):
        for seat, beside in (pair, pair[::-1]):
            if seat.mount:
                stops = gaps >= seat.number if beside is pair[1] else gaps < seat.number
                require = partial(_require, draft, seat.mount, beside, choice)
                _require_side(draft, seat.mount, beside, stops, require)
                if seat.mount.name in short:
                    rule = keyseats.is_cut_freely(layout, seat, beside, short[seat.mount.name])
                    problem = (
                        f"the hub of {seat.mount.name} is too short for a key with round ends, and {beside.name} is in "
                        "the way of a keyseat that runs out. Widen the hub, or give a higher key_yield_strength."
                    )
                    require("runs out to", ~stops, rule.function, *rule.inputs, problem=problem)
    for seat in stretches:
        if seat.mount and not seat.mount.is_pinned and SEAT_DEPTH.of(seat.mount.name) in draft.model:
            keyseats.require_wall(draft, seat.mount)


def require_room(draft: Draft, mounts: Sequence[Mount], rooms: Sequence[float], is_snug: bool = False) -> None:
    for mount, room in zip(mounts, rooms, strict=True):
        if mount.bearings.is_open and mount.bearings.has("width"):
            key, width = Working(f"is within {room}", NUMBER).of(mount.name), Rolling.width.of(mount.name)
            least = room if is_snug and mount.width is None else 0
            fits = draft.model.shared(key, partial(_is_within, least, room), width)
            draft.require(fits, "min", 1.0, mount.table.place, f"{mount.name} is too wide for its seat.", width)


def _is_within(least: float, most: float, width: Array) -> Array:
    return 1.0 * ~((width < least - FIT) | (width > most + FIT))


def require_locating(draft: Draft, mounts: Sequence[Mount]) -> None:
    """One bearing must hold the shaft along its axis, which a cylindrical roller bearing does not."""
    bearings = [mount for mount in mounts if mount.is_bearing]
    floats = [[FAMILIES[row.family].floats for row in one.bearings.rows] or [False] for one in bearings]
    locating = [one for one, own in zip(bearings, floats, strict=True) if one.bearings.is_open and not all(own)]
    if not locating or not all(map(any, floats)):
        return
    model, most = draft.model, draft.model.number(len(bearings) - 0.5)
    count = model.total(Working("floating bearings", NUMBER).of(), [Rolling.floats.of(one.name) for one in bearings])
    problem = "no ball bearing lasts, and one must locate the shaft. Shorten the bearing_life, or name roller bearings."
    draft.require(count, "max", most, locating[0].table.place, problem, Rolling.designation.of(locating[0].name))
    draft.implied.append(Check("", count, "max", most))  # as a sum, which bounds a search
    draft.note("One bearing at least locates the shaft, so not all of them are cylindrical roller bearings.")


def _require(
    draft: Draft,
    mount: Mount,
    beside: Stretch,
    choice: Key,
    word: str,
    applies: np.ndarray,
    holds: Callable[..., Array],
    *inputs: Key,
    problem: str,
) -> None:
    """`applies` says at which of the high points, among which `choice` chooses."""
    key = Working(f"{word} {beside.name}", NUMBER).of(mount.name)
    if applies.all():
        draft.model.add(key, lambda *values: 1.0 * holds(*values), *inputs)
    elif applies.any():
        draft.model.add(key, lambda at, *values: 1.0 * (holds(*values) | ~applies[at]), choice, *inputs)
    else:
        return
    draft.require(key, "min", 1.0, mount.table.place, problem, DIAMETER.of(mount.name))


def _require_side(draft: Draft, mount: Mount, beside: Stretch, stops: np.ndarray, require: Callable[..., None]) -> None:
    """`stops` says, for each high point, whether the part stops at this neighbour. Otherwise it passes over it."""
    seat, other = DIAMETER.of(mount.seat), DIAMETER.of(beside.name)
    problem = f"{mount.name} has no shoulder to stop at. Leave its diameter, or that of its neighbour, open."
    require(
        "stops at", stops, lambda d, least: d >= least - SAME, other, _least_shoulder(draft, mount), problem=problem
    )
    if keeps_ring_clear(mount):
        problem = f"the shoulder of {mount.name} would rub on its outer ring. Offer it larger bearings."
        ring = Rolling.outside_diameter.of(mount.name)
        require("clears", stops, lambda *sizes: ~reaches_outer_ring(*sizes), other, seat, ring, problem=problem)
    if not beside.mount:
        problem = (
            f"{mount.name} cannot slide on over {beside.name}. Leave its diameter, or that of its neighbour, open."
        )
        require("passes", ~stops, partial(_passes, beside.is_short), other, seat, problem=problem)


def _passes(is_short: bool, step: Array, seat: Array) -> Array:
    return (np.abs(step - seat) <= SAME) | ((step <= seat - LEAST_RELIEF + SAME) & (not is_short))


def _least_shoulder(draft: Draft, mount: Mount) -> Key:
    key, seat = Working("shoulder needed", LENGTH).of(mount.name), DIAMETER.of(mount.seat)
    share = shoulders.BEARING_SHOULDER if mount.is_bearing else shoulders.HUB_SHOULDER
    if not mount.bearings.has("least_shoulder"):
        return draft.model.shared(key, lambda d: share * d, seat)
    listed = Rolling.least_shoulder.of(mount.name)
    return draft.model.shared(key, lambda d, listed: np.where(np.isnan(listed), share * d, listed), seat, listed)


def keeps_ring_clear(mount: Mount) -> bool:
    """A bearing that the designer has sized may have to stand against a larger shoulder, and then gets a warning."""
    return mount.bearings.is_open and "diameter" not in mount.table and mount.bearings.has("outside_diameter")


def reaches_outer_ring(shoulder: Array, bore: Array, outside: Array) -> Array:
    """The rings part at about the bearing's mean diameter."""
    return shoulder > (bore + outside) / 2 + SAME
