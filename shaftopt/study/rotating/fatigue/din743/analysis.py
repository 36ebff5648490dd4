"""The criterion "din743": its settings, its notes and its guards."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from shaftopt.graph import Quantity
from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.quantities.kinds import INCH, LENGTH, Unit
from shaftopt.mechanics.fatigue.din743.safeties import LEAST_SAFETY
from shaftopt.study.language import Rule, Table
from shaftopt.study.language.limits import add_guard
from shaftopt.study.rotating.bending.stresses import Side, varies_inside
from shaftopt.study.rotating.fatigue.din743.points import Points
from shaftopt.study.rotating.fatigue.din743.steels import add_steels
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR, FATIGUE_STRENGTH, MARIN_KEYS
from shaftopt.study.rotating.fatigue.notches.kinds import needed_factors, note_unchecked, unstated_steps
from shaftopt.study.rotating.fatigue.notches.notch import Notch
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR
from shaftopt.study.rotating.rotor import Rotor

DIN743, DIN743_KEYS = "din743", ("roughness", "overload_case")
_FINE = replace(LENGTH, metric=Unit("µm", 1e-6), customary=Unit("µin", 1e-6 * INCH))
_ROUGHNESS = Quantity("roughness", _FINE, "R_z", "Roughness")
_ROUGHNESSES = Rule("an Rz above zero and at most 400 um", 1e-300, 400e-6 * (1 + 1e-9))
_DEFAULT_ROUGHNESS = 25e-6
_CASES = {"1": "the mean stress stays as it is", "2": "all loads grow together"}


def add_din743(rotor: Rotor, settings: Table, notches: Sequence[Notch], sides: Mapping[str, Sequence[Side]]) -> None:
    study, draft, model, lines, shafts = rotor.study, settings.draft, settings.model, rotor.lines, rotor.shafts
    settings.refuse(MARIN_KEYS, "has no effect in DIN 743, which takes roughness and holds from −40 to 150 °C.")
    case = str(settings.raw.get("overload_case", 2)).strip().removesuffix(".0")
    if case not in _CASES:
        choices = ", or ".join(f"{number} where {words}" for number, words in _CASES.items())
        raise InputError(settings.at("overload_case"), f"{quoted(case)} is no overload case. Write {choices}.")
    add_steels(study, shafts)
    points = Points(model, settings.value(_ROUGHNESS, _ROUGHNESSES, _DEFAULT_ROUGHNESS), fixed_mean=case == "1")
    shaken = any(shaft.alternating_torque in model for shaft in shafts)
    points.add_all([*notches, *unstated_steps(study, notches, sides)], needed_factors(rotor, shaken), sides)
    for shaft in shafts:
        if varies_inside(shaft, next((line for line in lines if shaft.start in line.stations), None)):
            points.add_inside(shaft)
        model.absent[FATIGUE_STRENGTH.of(shaft)] = "in DIN 743 each notch has its own. The report works them out."
    points.add_results(shafts)

    _add_notes(rotor, settings, case, notches)
    if not shaken and not any(line.planes or line.stated_moments for line in lines):
        draft.note(
            "Warning: no bending or alternating_torque is given, so nothing tires and fatigue_factor is infinite."
        )
    least = model.number(LEAST_SAFETY)
    for result, against in ((FATIGUE_FACTOR, "fatigue"), (FIRST_CYCLE_FACTOR, "yield")):
        words = f"≥ {LEAST_SAFETY}, the least safety against {against} in DIN 743"
        draft.later.append(partial(add_guard, draft, shafts, result, least, words))


def _add_notes(rotor: Rotor, settings: Table, case: str, notches: Sequence[Notch]) -> None:
    note = settings.draft.note
    note(
        "Fatigue and first_cycle_factor follow DIN 743:2012, parts 1 to 3, through secondary sources: the standard "
        "itself was not read, so check against it before you sign a proof."
    )
    surface = "the roughness given, as Rz" if "roughness" in settings else "a roughness Rz of 25 µm"
    note(
        f"DIN 743 is for infinite life, here in overload case {case} ({_CASES[case]}), with {surface}, and no surface "
        "strengthened. Bending reverses fully; steady torque and thrust give the mean stress, and compression counts "
        "as tension. The peak is mean plus amplitude, with no further shock."
    )
    note(
        "DIN 743 holds for steel from 7.5 mm, at −40 to 150 °C, with no weld or corrosion. A search keeps to its range."
    )
    note_unchecked(rotor, notches)
