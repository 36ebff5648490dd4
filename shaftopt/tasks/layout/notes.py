"""What a layout's answer says of its proof, of its assumptions, and of the cure where nothing fits."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.mechanics.elements import shoulders
from shaftopt.mechanics.elements.keys import standard_key_length
from shaftopt.solving import Answer
from shaftopt.solving.judge import about_some, fits
from shaftopt.study.parts.bands import is_turned_last
from shaftopt.tasks.layout import keyseats
from shaftopt.tasks.layout.assembly import LEAST_RELIEF, high_points, keeps_ring_clear, reaches_outer_ring
from shaftopt.tasks.layout.loads import is_inch
from shaftopt.tasks.layout.mounts import Layout
from shaftopt.tasks.layout.searching import NEAR_THE_TOP
from shaftopt.tasks.layout.seats import (
    KEYED_HUB,
    PLAIN_BEARING,
    PLAIN_HUB,
    SHORTEST_STEP,
    Stretch,
    follows_bearing,
    stretches,
)
from shaftopt.tasks.layout.sizes import FIT, SAME
from shaftopt.tasks.layout.writing import Space, Writer

_MOST_OF_PITCH = 0.6
# Those of the written study that are about how it was written.
_NOT_THE_DESIGNERS = re.compile(
    r"Distances are measured|Nothing holds |A size in a catalog is not|.* is the seat of the bearing at"
    r"|Warning: bearing life is not checked: it needs the shaft"
)
_OF_EVERY_STEP = re.compile(r"^(Warning: ).* is hollow(?=, and its notch)")
_BEYOND_THE_BANDS = re.compile(r"^(Warning: )\S+(?= is beyond the size bands)")


def method(layout: Layout, space: Space, answer: Answer) -> str:
    count = len(high_points(stretches(layout, space.widths)))
    high = f"any of {count} gaps as the high point" if count > 1 else "the high point in the one gap that has room"
    sizes = f"diameters up to {layout.shown(space.largest)}, " if space.largest < np.inf else ""
    return f"{answer.method} That covers one step in each gap, {high}, {sizes}and seats of the lengths in the notes."


def notes(writer: Writer, spaces: Sequence[Space], answer: Answer) -> list[str]:
    space, along = spaces[0], stretches(writer.layout, spaces[0].widths)
    layout, line = writer.layout, f"{along[0].stations[0]}–{along[-1].stations[1]}"
    theirs = [note.replace(line, "the shaft") for note in (*(text for text, _ in layout.draft.notes), *answer.notes)]
    theirs = [_OF_EVERY_STEP.sub(r"\1the shaft is hollow", note) for note in theirs]
    theirs = list(dict.fromkeys(_BEYOND_THE_BANDS.sub(r"\1the shaft", note) for note in theirs))
    return [
        *_cures(layout, along, answer),
        *_lengths(layout, spaces),
        *_rules(layout, along),
        *_about_bearings(layout, along, answer),
        *_about_wheels(layout, answer),
        *_about_keys(writer, space, answer),
        *_about_the_bore(layout, answer),
        *_at_the_top(layout, space, answer),
        *(note for note in theirs if not _NOT_THE_DESIGNERS.match(note)),
    ]


def _lengths(layout: Layout, spaces: Sequence[Space]) -> Iterator[str]:
    mounts, shown, space = layout.mounts, layout.shown, spaces[0]
    varying = [index for index, one in enumerate(mounts) if follows_bearing(one)]
    lengths = [
        f"{x.name} {shown(space.widths[at])}" for at, x in enumerate(mounts) if not (space.is_snug and at in varying)
    ]
    names = listed([mounts[index].name for index in varying])
    if space.is_snug:
        unit = LENGTH.shown_in(layout.draft.units)
        sets = ", ".join("/".join(f"{one.widths[at] / unit.factor:.3g}" for at in varying) for one in spaces)
        lengths.append(f"and at {names} those of the bearings that a trial search chose, {sets} {unit.label}")
    sizes = f", or diameters above {shown(space.largest)}," if space.largest < np.inf else ""
    yield f"The proof takes the seats' lengths as given: {', '.join(lengths)}. Other lengths{sizes} might do better."
    if varying and not space.is_snug:
        which = "that fits within it" if space.rooms == space.widths else "with room between its neighbours"
        yield (
            f"At {names} the seat has the width of the bearing that an earlier search chose, and every bearing "
            f"{which} was tried on it. A width of your own replaces that."
        )
    if unknown := [one.name for one in mounts if one.width is None and not one.bearings.has("width")]:
        yield (
            f"No width is given for {listed(unknown)}. As far as there is room, a keyed hub is taken as {KEYED_HUB:g} "
            f"times as long as a plain shaft would be thick, any other hub as {PLAIN_HUB:g}, and a bearing as "
            f"{PLAIN_BEARING:g}. Give the true width."
        )


def _rules(layout: Layout, along: Sequence[Stretch]) -> Iterator[str]:
    shown = layout.shown
    yield (
        f"Hubs take {layout.sizes.seats.words}, and bearings their bores. A step between two takes "
        f"{layout.sizes.steps.words}, or goes on from a seat. seats and steps under [layout] name other sizes."
    )
    short = f" A gap under {shown(SHORTEST_STEP)} goes on from a seat." * any(not x.mount and x.is_short for x in along)
    yield (
        f"Each part slides on from an end, over steps that are at least {shown(LEAST_RELIEF)} thinner than its seat, "
        f"or as thick and of a looser fit.{short} Whatever holds its free side, such as a ring, a nut or a spacer, is "
        "left to you: a groove or a thread is not checked."
    )
    yield (
        f"A hub's shoulder is at least {shoulders.HUB_SHOULDER:g} times its seat, with a fillet of up to "
        f"{shoulders.HUB_FILLET:g} of the seat, which its chamfer must clear. A bearing's shoulder and fillet are "
        f"those of its catalog, or else {shoulders.BEARING_SHOULDER:g} and {shoulders.BEARING_FILLET:g} of its bore."
    )


def _about_bearings(layout: Layout, along: Sequence[Stretch], answer: Answer) -> Iterator[str]:
    def each(name: str) -> np.ndarray:
        return np.where(fits(answer), answer.columns[name].values if name in answer.columns else 0, np.nan)

    for index, seat in enumerate(along):
        if not (mount := seat.mount):
            continue
        if (
            mount.bearings.has("width")
            and (rows := each(f"{mount.name}.width") < each(f"{seat.name}.length") - FIT).any()
        ):
            text = (
                f"The bearing at {mount.name} is narrower than its seat, so a spacer ring must hold it in the middle."
            )
            yield about_some(text, rows)
        if mount.bearings.has("outside_diameter") and not keeps_ring_clear(mount):
            shoulder = np.max([each(f"{one.name}.diameter") for one in along[max(index - 1, 0) : index + 2]], axis=0)
            rows = reaches_outer_ring(shoulder, each(f"{seat.name}.diameter"), each(f"{mount.name}.outside_diameter"))
            text = f"Warning: the shoulder at {mount.name} may rub on the bearing's outer ring. Relieve its face."
            yield from [about_some(text, rows)] if rows.any() else []


def _about_wheels(layout: Layout, answer: Answer) -> Iterator[str]:
    for name in (one.name for one in layout.mounts if f"{one.name}.pitch_diameter" in answer.columns):
        seat, pitch = (answer.columns[name + word].values for word in ("_seat.diameter", ".pitch_diameter"))
        if (rows := fits(answer) & (seat > _MOST_OF_PITCH * pitch)).any():
            text = (
                f"Warning: the seat of {name} is over {100 * _MOST_OF_PITCH:.0f} % of its pitch diameter, which leaves "
                "little or no rim over the key. Take a larger wheel, or cut it on the shaft, which is not checked here."
            )
            yield about_some(text, rows)


def _about_keys(writer: Writer, space: Space, answer: Answer) -> Iterator[str]:
    names = [one.mount.name for one in writer.carried.of_kind("notch")]
    if closed := [name for name in names if name not in space.short_hubs]:
        yield (
            f"The limit on key_length at {listed(closed)} keeps a standard key with round ends within the hub and "
            "clear of the fillet, and its straight length within 1.5 diameters."
        )
    for one in (one for one in writer.carried.of_kind("notch") if one.mount.name in space.short_hubs):
        name, words = one.mount.name, ("_seat.length", "_seat.diameter", ".key_length", ".key_width")
        hub, *sizes = (answer.columns[name + word].values for word in words)
        closed = keyseats.closed_length(writer.layout, hub, is_inch(one), *sizes)
        for rows, form in (
            (closed < standard_key_length(closed, is_inch(one)) - SAME, "."),
            (np.isnan(closed), " with one square end, and the keyseat runs out on the side from which it slides on."),
        ):
            if (rows := rows & fits(answer)).any():
                text = f"Warning: the hub of {name} is too short for a standard key. Its key is cut to length{form}"
                yield about_some(f"{text} A wider hub or a higher key_yield_strength avoids that.", rows)


def _about_the_bore(layout: Layout, answer: Answer) -> Iterator[str]:
    """Steps share the band of their bar only where they are solid."""
    is_banded = any(note.startswith("Catalog strength is that of the part's size band") for note in answer.notes)
    if is_banded and layout.bores.any() and is_turned_last(layout.top):
        yield (
            "Warning: each hollow step has the strength of its own wall, so the shaft must be heat treated after it is "
            "turned and bored. For one that is cut from a treated bar, give that bar's size as blank_diameter."
        )


def _at_the_top(layout: Layout, space: Space, answer: Answer) -> Iterator[str]:
    if (rows := fits(answer) & (answer.columns["diameter"].values > NEAR_THE_TOP * space.largest)).any():
        text = (
            f"A step is near {layout.shown(space.largest)}, the most that was searched, so larger steps may do better."
        )
        yield about_some(text, rows)


def _cures(layout: Layout, along: Sequence[Stretch], answer: Answer) -> Iterator[str]:
    """For the first row that nothing fits."""
    if (
        not len(rows := np.flatnonzero(np.equal(answer.statuses, "infeasible")))
        or answer.timed_out
        or answer.interrupted
    ):
        return
    row, where = int(rows[0]), f" in row {rows[0] + 1}" * (len(answer) > 1)
    held = [one for one in layout.mounts if "diameter" in one.table or (one.bearings.rows and not one.bearings.is_open)]
    frees = (
        f"Leave out the diameter or the named bearing at {listed([one.name for one in held])}, or ease"
        if held
        else "Ease"
    )
    if row in answer.reasons:
        yield f"Warning: nothing fits{where}: {answer.reasons[row].partition(': ')[2]}"
        return
    broken: dict[str, list[str]] = {}
    for name in answer.governing[row]:
        owner, _, word = name.rpartition(".")
        broken.setdefault(word, []).extend(filter(None, [owner or _worst(layout, along, answer, name, row)]))
    for word, owners in broken.items():
        at, cure = f" at {listed(owners)}" * bool(owners), f"{frees} the limit{_CURES.get(word, '')}."
        yield f"Warning: nothing fits{where}, and the closest breaks {word}{at}. {cure}"


_CURES = {
    "key_length": ": widen the hub, or give a higher key_yield_strength",
    "slope": "; or move the bearings nearer to the wheels",
    "lateral_deflection": "; or move the bearings nearer to the wheels",
    "critical_speed": "; or add a bearing",
    "critical_speed_ratio": "; or add a bearing",
} | dict.fromkeys(
    ("fatigue_factor", "first_cycle_factor", "safety_factor", "damage", "life"), "; or take a stronger material"
)


def _worst(layout: Layout, along: Sequence[Stretch], answer: Answer, word: str, row: int) -> str:
    """The mount, or else the step, that has the value of the whole shaft."""
    for owner in (*(one.name for one in layout.mounts), *(one.name for one in along)):
        column = answer.columns.get(f"{owner}.{word}")
        if column and word in answer.columns and abs(column.values[row]) == answer.columns[word].values[row]:
            return owner.removesuffix("_seat")
    return ""
