"""Torsional natural frequencies of each train that carries an inertia, and what may excite them."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import listed
from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import FREQUENCY, NUMBER
from shaftopt.mechanics.vibration import torsional_modes, whirl
from shaftopt.mechanics.vibration.torsional_elements import Train
from shaftopt.study.language import Draft
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.running import in_rpm
from shaftopt.study.loads.speed_range import TOP_SPEED
from shaftopt.study.rotating.rotor import Analysis, Rotor
from shaftopt.study.rotating.vibration.train import TorsionalTrain, has_inertia

TORSIONAL_FREQUENCY = Quantity("torsional_frequency", FREQUENCY, "f_t", "Torsional frequency", "min")
_MODES = ("first", "second", "third")
_CLOSE = 0.25  # as for whirl, where a shaft keeps 25 % below its critical speed
_HIGHEST_ORDER = 12  # that an engine has in strength
_METHOD = "From each shaft's exact dynamic stiffness, by bisection on the Wittrick–Williams count of modes."


def _add_torsional_frequency(rotor: Rotor) -> None:
    """With no disk that has an inertia, it is found only where the study names it."""
    driveline, draft, model = rotor.driveline, rotor.study.draft, rotor.study.model
    trains = driveline.trains()
    lowest = []
    roots = [trains[disk.station] for disk in rotor.disks if disk.inertia]
    excited = [trains[load.station] for load in rotor.loads if "orders" in load.table]
    if rotor.study.names(TORSIONAL_FREQUENCY.word) and not roots:
        roots = [trains[member.start] for member in driveline.members if has_inertia(member)]
        draft.note("Warning: with no [disk] inertia, the torsional_frequency is that of the bare shafts.")
    for root in dict.fromkeys([*roots, *excited]):
        train = TorsionalTrain(rotor, root)
        modes = _add_modes(draft, train)
        lowest.append(modes[0])
        for load in train.loads if root not in excited else ():  # stated orders say more than guessed ones
            if load.curve is not None:
                _list_orders(load, load.curve, modes)
            elif "speed_range" in load.table:
                _warn_of_range(load, modes[0])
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
    undamped = "" if excited else ", and there is no damping"
    draft.note(
        f"In torsional vibration {held}. Only the shafts and the disks given have inertia{undamped}.",
        TORSIONAL_FREQUENCY.of(),
    )


def _add_modes(draft: Draft, train: TorsionalTrain) -> list[Key]:
    """The keys of a train's lowest modes. A search needs the first alone, so that is found by itself."""
    model, root = draft.model, train.stations[0]
    for disk in train.disks:
        if not disk.inertia:
            draft.note(f"Warning: {disk.name} has no inertia, so the torsional_frequency leaves it out.")
    first, several = (
        model.add(Working(f"{n} modes", NUMBER).of(root), partial(_frequencies, n), train.key) for n in (1, len(_MODES))
    )
    model.costly.add(first)
    modes = [
        model.item(Working(word, NUMBER).of(root).derived("mode", FREQUENCY), several if i else first, i, _METHOD)
        for i, word in enumerate(_MODES)
    ]
    if train.weightless:
        draft.note(
            f"Warning: the torsional_frequency leaves out the inertia of {listed(train.weightless)}, which counts only "
            "for a round shaft with a density.",
            modes[0],
        )
    return modes


def _frequencies(count: int, train: Train) -> list[Array]:
    """The lowest torsional natural frequencies of the train."""
    return torsional_modes.torsional_frequencies(train.segments, train.disks, train.meshes, train.fixed, count)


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


def _warn_of_range(load: Load, mode: Key) -> None:
    def warning(hertz: float, top: float) -> str:
        order = whirl.resonant_speed(hertz, 1) / top
        return (
            f"Warning: orders of {load.name} from {order:.3g} up reach the first torsional mode, {hertz:.4g} Hz, by "
            "the top of its speed_range. Give its orders, to find the response."
        )

    load.draft.remark(
        lambda f, top: whirl.resonant_speed(f, _HIGHEST_ORDER) <= top, mode, TOP_SPEED.of(load), text=warning
    )


TORSIONAL_VIBRATION = Analysis(
    _add_torsional_frequency,
    {"torsional vibration": TORSIONAL_FREQUENCY},
    {TORSIONAL_FREQUENCY: "it needs a [disk] with an inertia, or a round shaft with a density."},
)
