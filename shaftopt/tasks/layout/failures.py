"""What goes wrong with a layout, in the terms of its mounts."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from shaftopt.graph import Array
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, LIFE, POWER, TORQUE
from shaftopt.search.problem import meets
from shaftopt.solving import Answer
from shaftopt.study.driveline import Bearing
from shaftopt.study.language.tables import tables_in
from shaftopt.study.reading import Study
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH, KEY_WIDTH
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.life import BEARING_LIFE, STATIC_FACTOR
from shaftopt.tasks.layout.mounts import Mount
from shaftopt.tasks.layout.seats import Stretch, rooms
from shaftopt.tasks.layout.sizes import FIT
from shaftopt.tasks.layout.writing import Space, Writer


def placed(slip: InputError, places: Mapping[str, str], raw: Mapping[str, Any]) -> InputError:
    """At its place in the layout, and with the name of its mount."""
    own = [one for one in places if slip.place == one or slip.place.startswith((f"{one}.", f"{one}["))]
    place = places[max(own, key=len)] + slip.place.removeprefix(max(own, key=len)) if own else slip.place
    number, mounts = re.match(r"mount\[(\d+)\]", place), tables_in(raw, "mount")
    name = mounts[int(number[1]) - 1].get("name") if number and int(number[1]) <= len(mounts) else None
    is_unnamed = isinstance(name, str) and name.isprintable() and not place.endswith(".name")
    is_unnamed = is_unnamed and not re.search(rf"(?<!\w){re.escape(str(name))}(?!\w)", slip.problem)
    problem = re.sub(r"\w+_seat(?= has no )", "the shaft", slip.problem)  # a property of its material
    if problem.startswith("fatigue cannot be checked"):
        problem += ' Or write fatigue = "none", to leave it unchecked.'
    return InputError(place, f"at {name}, {problem}" if is_unnamed else problem)


@contextmanager
def worded_imbalance(writer: Writer, space: Space) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.place != "fixed" or "balance" not in error.problem or error.others:
            raise
        if in_block := re.match(r"no station is fixed, and (.* is left over\.)", error.problem):
            cure = "The mounts must put in what they take off, unless a coupling with no torque takes the rest."
            raise InputError("duty" if "duty" in writer.layout.top else "mount", f"{in_block[1]} {cure}") from None
        raise _imbalance(writer, writer.study(space, is_trial=True, fixed=[writer.layout.mounts[0].name])) from None


def _imbalance(writer: Writer, study: Study) -> InputError:
    draft, loads = study.draft, [load for load in study.loads if load.source]
    torques = [draft.model.fixed_value(load.design_torque) for load in loads]
    speeds = [
        draft.model.fixed_value(one.speed)
        for one in study.driveline.members[:1]
        if one.speed in draft.model and draft.model.is_fixed(one.speed)
    ]
    by_power = bool(speeds) and any(load.source == "power" for load in loads)
    kind, scale = (POWER, speeds[0]) if by_power else (TORQUE, 1)

    def shown(torque: float) -> str:
        unit = kind.shown_in(draft.units)
        return f"{scale * torque / unit.factor:.5g} {unit.label}"

    flows = [
        f"{load.name} {'puts in' if t > 0 else 'takes off'} {shown(abs(t))}"
        for load, t in zip(loads, torques, strict=True)
    ]
    problem = f"the {kind.name}s do not balance: {', '.join(flows)}."
    if len(loads) == 1:
        cure = f'Add the mount that takes the {kind.name}, such as one with kind = "coupling".'
    elif any(key in load.table for load in loads for key in ("service_factor", "efficiency", "gear_ratio")):
        cure = "These include their factors: give every mount the same, or one service_factor under [layout]."
    else:
        cure = f"A take-off is negative: give {loads[-1].name} {shown(torques[-1] - sum(torques))}, or add a coupling"
        cure += " with no torque to take the rest."
    return InputError(loads[-1].table.at(loads[-1].source), f"{problem} {cure}")


def refuse_short_hub(writer: Writer, seat: Stretch, sizes: np.ndarray, value: Callable[[str], Array]) -> None:
    """`value` is of the seat in each of these sizes, at none of which its key fits."""
    assert seat.mount is not None
    name, shown = seat.mount.name, writer.layout.shown
    straight, width = value(KEY_LENGTH.of(name)), value(KEY_WIDTH.of(name))
    if np.any(even := straight <= 1.5 * sizes):
        at = int(even.argmax())
        whole = np.ceil(1e3 * (straight[at] + width[at] + 0.1 * sizes[at]) / 5 + 0.5) * 5e-3
        needed = writer.layout.draft.shown(straight[at], LENGTH, 1)
        problem = (
            f"no key fits within the hub of {name}, which is {shown(seat.length)} wide: on a seat of "
            f"{shown(sizes[at])} it needs a straight length of {needed}. Widen the hub to "
            f"{shown(whole)}, or give a key_yield_strength above 300 MPa if key and hub have it."
        )
        raise InputError(seat.mount.table.at("width"), problem)
    problem = f"no key passes the torque of {name} on a seat of {shown(sizes[-1])} within 1.5 diameters of length."
    raise InputError(seat.mount.table.at("diameter"), f"{problem} Give it a larger diameter, or none.")


def refuse_short_lives(writer: Writer, study: Study, point: Mapping[str, Any]) -> None:
    """Where no bearing on offer bears the force at its mount. `point` has what that force follows."""
    draft, model = study.draft, study.draft.model
    for mount, room in zip(writer.layout.mounts, rooms(writer.layout), strict=True):
        if not mount.bearings.rows or mount.bearings.is_swept or draft.cases > 1:
            continue
        for result in (BEARING_LIFE, STATIC_FACTOR):
            key, row = result.of(mount.name), Rolling.row.of(mount.name)
            checks = [one for one in draft.checks if one.sense == "min" and key in model.upstream(one.key)]
            checks = [one for one in checks if one.name in (result.word, key)]
            rows = np.arange(len(study_rows := _rows(study, mount)))
            given = dict(point) | ({row: rows} if mount.bearings.is_open else {})
            if not checks or any(
                model.nodes[name].function is None
                for name in model.in_order([key, checks[0].bound], given.__contains__)
            ):
                continue
            value = model.bind(given)
            own, least = (np.broadcast_to(value(one), len(rows)) for one in (key, checks[0].bound))
            usable = np.array([one in mount.bearings.rows for one in study_rows]) | (not mount.bearings.is_open)
            narrow = ~(np.array([one.figures.get("width", 0) for one in study_rows]) > room + FIT)
            if not (meets(own, "min", least) & usable & narrow).any():
                best = int(np.where(usable & narrow, own, -1).argmax())
                force = draft.shown(float(np.max(value(Bearing.force.of(mount.name)))), FORCE)
                would = [one for one, ok in zip(study_rows, meets(own, "min", least) & usable, strict=True) if ok]
                raise _too_weak(
                    writer, mount, result.kind == LIFE, (own[best], least[best]), force, study_rows[best].name, would
                )


def refuse_failed_lives(writer: Writer, answer: Answer) -> None:
    """Where it is proved that nothing fits, and only the lives of bearings stand in the way."""
    broken, mounts = answer.governing[0], writer.layout.mounts
    if answer.proof != "exact" or len(answer) > 1 or not broken or answer.reasons:
        return
    if not all(name.endswith(BEARING_LIFE.word) for name in broken):
        return
    named = [one for one in mounts if BEARING_LIFE.of(one.name) in broken] or [x for x in mounts if x.bearings.rows]
    mount = min(named, key=lambda one: answer.columns[BEARING_LIFE.of(one.name)].values[0])
    name, life, force = (
        answer.columns[one.of(mount.name)].values[0] for one in (Rolling.designation, BEARING_LIFE, Bearing.force)
    )
    shown = writer.layout.draft.shown
    raise InputError(
        mount.table.place,
        f"no bearing at {mount.name} lasts under its {shown(force, FORCE)} on any shaft that can be assembled and is "
        f"located by a ball bearing: the closest has {name}, which reaches {shown(life, LIFE)}. Move the bearings "
        "apart, make room for wider ones, or shorten the bearing_life; or offer only rollers, with bearing = { family "
        '= "roller" }, and locate the shaft otherwise.',
    )


def _rows(study: Study, mount: Mount) -> list[Any]:
    """In the order of the study's own table."""
    if not mount.bearings.is_open:
        return mount.bearings.rows
    model, by_name = study.draft.model, {one.name: one for one in mount.bearings.offered}
    names = model.bind({Rolling.row.of(mount.name): slice(None)})(Rolling.designation.of(mount.name))
    return [by_name[name] for name in names]


def _too_weak(
    writer: Writer, mount: Mount, is_life: bool, figures: tuple[float, float], force: str, best: str, would: list[Any]
) -> InputError:
    shown = writer.layout.draft.shown
    reached, wanted = (shown(one, LIFE) if is_life else f"{one:.3g}" for one in figures)
    need = f"lasts {wanted}" if is_life else f"has a static_factor of {wanted}"
    if mount.bearings.is_open:
        problem = f"no bearing at {mount.name} {need} under its {force}: the best, {best}, reaches {reached}."
    else:
        problem = f"no bearing at {mount.name} {need} under its {force}: {best}, which it names, reaches {reached}."
    if would:
        one = min(would, key=lambda one: one.figures["width"])
        cure = f"{one.name} would, but is {writer.layout.shown(one.figures['width'])} wide: make room for it"
    elif not mount.bearings.is_open:
        cure = "Leave out bearing to have one chosen"
    elif "diameter" in mount.table:
        cure = "Give it a larger diameter, or none"
    else:
        cure = 'Lower its force, or offer larger bearings with bearing = { catalog = "FILE" }'
    return InputError(mount.table.place, f"{problem} {cure}{'; or shorten the bearing_life' * is_life}.")
