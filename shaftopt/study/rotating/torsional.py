"""Torsional natural frequencies of each train that carries an inertia, and what may excite them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from shaftopt.inputs.curves import Curve
from shaftopt.inputs.kinds import FREQUENCY, INERTIA, NUMBER
from shaftopt.mechanics import vibration
from shaftopt.mechanics.bending import Segment
from shaftopt.mechanics.network import span
from shaftopt.mechanics.torsional_modes import RigidMesh, TorsionSegment, round_torsion_segments, torsional_frequencies
from shaftopt.search.problem import Array
from shaftopt.study.layout import Layout
from shaftopt.study.loads import Load
from shaftopt.study.members import Member
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.moments import add_items
from shaftopt.study.rotating.running import in_rpm
from shaftopt.study.totals import listed

_MODES = ("first", "second", "third")
_CLOSE = 0.25
_METHOD = "From each shaft's exact dynamic stiffness, by bisection on the Wittrick–Williams count of modes."


def add_torsional_frequency(
    layout: Layout, loads: Sequence[Load], disks: Sequence[Disk], running: Mapping[str, str], is_named: bool
) -> None:
    """With no disk that has an inertia, it is found only where the study names it."""
    draft, model = layout.draft, layout.draft.model
    trains = span(layout.stations, layout.links, []).roots
    lowest = []
    roots = [trains[disk.station] for disk in disks if disk.inertia]
    if is_named and not roots:
        roots = [trains[member.start] for member in layout.members if _has_inertia(member)]
        draft.note("Warning: with no [disk] inertia, the torsional_frequency is that of the bare shafts.")
    for root in dict.fromkeys(roots):
        stations = [station for station in layout.stations if trains[station] == root]
        modes = _add_modes(layout, stations, [disk for disk in disks if disk.station in stations])
        lowest.append(modes[0])
        for load in (load for load in loads if load.station in stations):
            if load.curve is not None:
                _list_orders(load, load.curve, modes)
            elif "speed" in load.table:
                _warn_of_resonance(load, modes[0], running[load.station])
    if not lowest:
        return
    model.smallest("torsional_frequency", FREQUENCY, lowest)
    held = f"{listed(layout.fixed)} is held still" if layout.fixed else "no station is held, since none is named fixed"
    draft.note(
        f"In torsional vibration {held}. Only the shafts and the disks given have inertia, and there is no damping.",
        "torsional_frequency",
    )


def _add_modes(layout: Layout, stations: Sequence[str], disks: Sequence[Disk]) -> list[str]:
    """The keys of a train's lowest modes. A search needs the first alone, so that is found by itself."""
    draft, model, root = layout.draft, layout.draft.model, stations[0]
    members = [member for member in layout.members if member.start in stations]
    gears = [gear for gear in layout.gears if gear.start in stations]
    carried: dict[str, list[str]] = {}
    for disk in disks:
        if disk.inertia:
            carried.setdefault(disk.station, []).append(disk.inertia)
        else:
            draft.note(f"Warning: {disk.name} has no inertia, so the torsional_frequency leaves it out.")
    inertias = [model.total(f"{station}:disk inertia", INERTIA, keys) for station, keys in carried.items()]
    inputs = *map(_add_pieces, members), *inertias, *(f"{gear.name}:ratio" for gear in gears)

    def finder(count: int) -> Callable[..., list[Array]]:
        def find(*values: Any) -> list[Array]:
            """The lowest torsional natural frequencies of the train."""
            supply = iter(values)
            pieces = [piece for _ in members for piece in next(supply)]
            at = {station: next(supply) for station in carried}
            meshes = [RigidMesh(gear.start, gear.end, next(supply)) for gear in gears]
            return torsional_frequencies(pieces, at, meshes, layout.fixed, count)

        return find

    first, several = (model.add(f"{root}:{n} modes", NUMBER, finder(n), *inputs) for n in (1, len(_MODES)))
    model.costly.add(first)
    names = [f"{root}:{word}" for word in _MODES]
    modes = add_items(model, first, names[:1], "mode", FREQUENCY, 0, _METHOD)
    weightless = [member.name for member in members if not _has_inertia(member)]
    if weightless:
        draft.note(
            f"Warning: the torsional_frequency leaves out the inertia of {listed(weightless)}, which counts only for "
            "a round shaft with a density.",
            modes[0],
        )
    return modes + add_items(model, several, names[1:], "mode", FREQUENCY, 1, _METHOD)


def _has_inertia(member: Member) -> bool:
    return member.section.shape == "round" and f"{member.name}.density" in member.table.draft.model.nodes


def _add_pieces(member: Member) -> str:
    model, name = member.table.draft.model, member.name

    def round_pieces(segment: Segment, shear_modulus: Array) -> list[TorsionSegment]:
        """The shaft's torsional stiffness and its own inertia."""
        return round_torsion_segments(*ends, segment, shear_modulus)

    def spring(stiffness: Array) -> list[TorsionSegment]:
        """The part as a spring with no inertia."""
        return [TorsionSegment(*ends, stiffness)]

    ends = member.start, member.end
    if member.section.shape == "round":
        return model.add(f"{name}:pieces", NUMBER, round_pieces, f"{name}:segment", f"{name}.shear_modulus")
    return model.add(f"{name}:pieces", NUMBER, spring, f"{name}.stiffness")


def _list_orders(load: Load, curve: Curve, modes: Sequence[str]) -> None:
    draft, slowest = load.table.draft, min(map(abs, curve.speeds))

    def crossings(frequency: float) -> list[vibration.Crossing]:
        return vibration.order_crossings(frequency, curve.top_speed, slowest) if np.isfinite(frequency) else []

    def warning(frequency: float, word: str) -> str:
        found = [f"{one.order:g} at {in_rpm(one.speed)}" for one in crossings(frequency)]
        orders = ", ".join(found) if len(found) < 6 else f"{', '.join(found[:4])}, and every half order to {found[-1]}"
        return f"Warning: engine orders of {load.name} cross the {word} torsional mode, {frequency:.4g} Hz: {orders}."

    for word, mode in zip(_MODES, modes, strict=True):
        draft.remark(
            lambda frequencies: np.array([bool(crossings(one)) for one in frequencies]),
            mode,
            text=lambda frequency, word=word: warning(frequency, word),
        )
    draft.note(
        "Engine orders from 0.5 to 12 were set against the lowest three torsional modes, over the curve's speeds. A "
        "crossing says where resonance lies, not how strong it is; the engine's inertia counts only as a disk.",
        modes[0],
    )


def _warn_of_resonance(load: Load, mode: str, running: str) -> None:
    load.table.draft.remark(
        lambda frequency, speed: np.abs(speed / vibration.resonant_speed(frequency, 1) - 1) < _CLOSE,
        *(mode, running),
        text=lambda frequency, speed: (
            f"Warning: once a turn at {in_rpm(speed)} is within 25 % of the first torsional mode, {frequency:.4g} Hz."
        ),
    )
