"""Torsional natural frequencies of each train that carries an inertia, and what may excite them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import listed
from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import FREQUENCY, INERTIA, NUMBER
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.vibration import torsional_modes, whirl
from shaftopt.mechanics.vibration.torsional_modes import TorsionSegment
from shaftopt.study.driveline import Driveline
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.running import in_rpm
from shaftopt.study.parts import Member
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.rotor import Analysis, Rotor
from shaftopt.study.rotating.segments import SEGMENT

TORSIONAL_FREQUENCY = Quantity("torsional_frequency", FREQUENCY, "f_t", "Torsional frequency", "min")
_MODES = ("first", "second", "third")
_CLOSE = 0.25  # as for whirl, where a shaft keeps 25 % below its critical speed
_METHOD = "From each shaft's exact dynamic stiffness, by bisection on the Wittrick–Williams count of modes."


def _add_torsional_frequency(rotor: Rotor) -> None:
    """With no disk that has an inertia, it is found only where the study names it."""
    driveline, disks, draft, model = rotor.driveline, rotor.disks, rotor.study.draft, rotor.study.model
    trains = driveline.trains()
    lowest = []
    roots = [trains[disk.station] for disk in disks if disk.inertia]
    if rotor.study.names(TORSIONAL_FREQUENCY.word) and not roots:
        roots = [trains[member.start] for member in driveline.members if _has_inertia(member)]
        draft.note("Warning: with no [disk] inertia, the torsional_frequency is that of the bare shafts.")
    for root in dict.fromkeys(roots):
        stations = [station for station in driveline.stations if trains[station] == root]
        modes = _add_modes(driveline, stations, [disk for disk in disks if disk.station in stations])
        lowest.append(modes[0])
        for load in (load for load in rotor.loads if load.station in stations):
            if load.curve is not None:
                _list_orders(load, load.curve, modes)
            elif "speed" in load.table:
                _warn_of_resonance(load, modes[0], rotor.running[load.station])
    if not lowest:
        return
    model.smallest(TORSIONAL_FREQUENCY.of(), lowest)
    held = (
        f"{listed(driveline.fixed)} is held still"
        if driveline.fixed
        else "no station is held, since none is named fixed"
    )
    draft.note(
        f"In torsional vibration {held}. Only the shafts and the disks given have inertia, and there is no damping.",
        TORSIONAL_FREQUENCY.of(),
    )


def _add_modes(driveline: Driveline, stations: Sequence[str], disks: Sequence[Disk]) -> list[Key]:
    """The keys of a train's lowest modes. A search needs the first alone, so that is found by itself."""
    draft, model, root = driveline.draft, driveline.model, stations[0]
    members = [member for member in driveline.members if member.start in stations]
    gears = [gear for gear in driveline.gears if gear.start in stations]
    carried: dict[str, list[Key]] = {}
    for disk in disks:
        if disk.inertia:
            carried.setdefault(disk.station, []).append(disk.inertia)
        else:
            draft.note(f"Warning: {disk.name} has no inertia, so the torsional_frequency leaves it out.")
    inertias = [model.total(Working("disk inertia", INERTIA).of(station), keys) for station, keys in carried.items()]
    inputs = *map(_add_pieces, members), *inertias, *(gear.gain for gear in gears)

    def finder(count: int) -> Callable[..., list[Array]]:
        def find(*values: Any) -> list[Array]:
            """The lowest torsional natural frequencies of the train."""
            supply = iter(values)
            pieces = [piece for _ in members for piece in next(supply)]
            at = {station: next(supply) for station in carried}
            meshes = [torsional_modes.RigidMesh(gear.start, gear.end, next(supply)) for gear in gears]
            return torsional_modes.torsional_frequencies(pieces, at, meshes, driveline.fixed, count)

        return find

    first, several = (model.add(Working(f"{n} modes", NUMBER).of(root), finder(n), *inputs) for n in (1, len(_MODES)))
    model.costly.add(first)
    modes = [
        model.item(Working(word, NUMBER).of(root).derived("mode", FREQUENCY), several if i else first, i, _METHOD)
        for i, word in enumerate(_MODES)
    ]
    weightless = [member.name for member in members if not _has_inertia(member)]
    if weightless:
        draft.note(
            f"Warning: the torsional_frequency leaves out the inertia of {listed(weightless)}, which counts only for "
            "a round shaft with a density.",
            modes[0],
        )
    return modes


def _has_inertia(member: Member) -> bool:
    return member.section.shape == "round" and member.density in member.model


def _add_pieces(member: Member) -> Key:
    def round_pieces(segment: Segment, shear_modulus: Array) -> list[TorsionSegment]:
        """The shaft's torsional stiffness and its own inertia."""
        return torsional_modes.round_torsion_segments(*ends, segment, shear_modulus)

    def spring(stiffness: Array) -> list[TorsionSegment]:
        """The part as a spring with no inertia."""
        return [TorsionSegment(*ends, stiffness)]

    model, key, ends = member.model, member.working("pieces", NUMBER), (member.start, member.end)
    if member.section.shape == "round":
        return model.add(key, round_pieces, SEGMENT.of(member), member.shear_modulus)
    return model.add(key, spring, member.stiffness)


def _list_orders(load: Load, curve: Curve, modes: Sequence[Key]) -> None:
    draft, slowest = load.draft, min(map(abs, curve.speeds))

    def crossings(frequency: float) -> list[whirl.Crossing]:
        return whirl.order_crossings(frequency, curve.top_speed, slowest) if np.isfinite(frequency) else []

    def warning(frequency: float, word: str) -> str:
        found = [f"{one.order:g} at {in_rpm(one.speed)}" for one in crossings(frequency)]
        orders = ", ".join(found) if len(found) < 6 else f"{', '.join(found[:4])}, and every half order to {found[-1]}"
        return f"Warning: engine orders of {load.name} cross the {word} torsional mode, {frequency:.4g} Hz: {orders}."

    for word, mode in zip(_MODES, modes, strict=True):
        text = partial(warning, word=word)
        draft.remark(lambda frequencies: np.array([bool(crossings(one)) for one in frequencies]), mode, text=text)
    draft.note(
        "Engine orders from 0.5 to 12 were set against the lowest three torsional modes, over the curve's speeds. A "
        "crossing says where resonance lies, not how strong it is; the engine's inertia counts only as a disk.",
        modes[0],
    )


def _warn_of_resonance(load: Load, mode: Key, running: Key) -> None:
    def warning(hertz: float, speed: float) -> str:
        return f"Warning: once a turn at {in_rpm(speed)} is within 25 % of the first torsional mode, {hertz:.4g} Hz."

    load.draft.remark(lambda f, w: np.abs(w / whirl.resonant_speed(f, 1) - 1) < _CLOSE, mode, running, text=warning)


TORSIONAL_VIBRATION = Analysis(
    _add_torsional_frequency,
    {"torsional vibration": TORSIONAL_FREQUENCY},
    {TORSIONAL_FREQUENCY: "it needs a [disk] with an inertia, or a round shaft with a density."},
)
