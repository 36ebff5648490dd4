"""The guards that hold a coupling to the ratings of its data sheet."""

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import TORQUE
from shaftopt.study.language import Check
from shaftopt.study.loads.running import RUNNING_SPEED
from shaftopt.study.parts.coupling import Coupling
from shaftopt.study.torsion.alternating import AMPLITUDE


def add_rating_guards(coupling: Coupling) -> None:
    draft, model, name = coupling.draft, coupling.model, coupling.name
    steady = peak = model.magnitude(coupling.torque)
    if alternates := coupling.alternating_torque in model:
        key = coupling.working("peak torque", TORQUE, "T_max", "Peak torque")
        peak = model.add(key, lambda t, t_a: np.abs(t) + t_a, coupling.torque, coupling.alternating_torque)

    def guard(rating: Key, key: Key, what: str) -> None:
        if rating in model:
            draft.checks.append(Check(str(rating), key, "max", rating, "guard"))
            draft.note(f"Guard for {name}: {what} ≤ its {rating.quantity.word}.")

    for_peaks = model.defined([coupling.max_torque, coupling.allowable_vibratory_torque])
    if for_peaks or not alternates:
        guard(coupling.rated_torque, steady, "the steady torque")
    else:
        guard(coupling.rated_torque, peak, "with no other rating given, the peak torque")
    guard(coupling.max_torque, peak, "the peak torque")
    if alternates and coupling.allowable_vibratory_torque in model:
        parts = [
            *map(model.magnitude, model.defined([AMPLITUDE.of(coupling)])),
            *model.defined([coupling.derated_torque]),
        ]
        total = model.total(coupling.working("rated amplitude", TORQUE), parts)
        derated = ", with each order above 10 Hz times √(f / 10 Hz)," * (coupling.derated_torque in model)
        guard(coupling.allowable_vibratory_torque, total, f"the alternating torque{derated}")
    elif alternates:
        draft.note(f"The fatigue of {name} is not checked. Give its allowable_vibratory_torque.")
    if (running := RUNNING_SPEED.of(coupling.start)) in model:
        guard(coupling.max_speed, running, "the running speed")
    elif coupling.max_speed in model:
        draft.note(f"Warning: no load gives {name} a speed, so its max_speed is not checked.")
    if model.defined([coupling.rated_torque, coupling.max_torque]):
        draft.note("A coupling's ratings are taken as given. Heat, temperature and misalignment are not checked.")
    else:
        draft.note(f"The torque of {name} is not checked. Give its rated_torque.")
