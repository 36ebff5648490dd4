"""Fatigue, for infinite life or over a service, and first-cycle yield, at every notch and along the plain shaft."""

from collections.abc import Mapping, Sequence

import numpy as np

from shaftopt.inputs import InputError, listed
from shaftopt.mechanics.fatigue import endurance
from shaftopt.study.language import Table
from shaftopt.study.language.limits import add_guard
from shaftopt.study.parts import Member, names_of
from shaftopt.study.parts.breaking import asks_for_breaking
from shaftopt.study.rotating.bending.stresses import Side, varies_inside
from shaftopt.study.rotating.fatigue.damage import DAMAGE, LIFE, Damage
from shaftopt.study.rotating.fatigue.damage_limits import guard_damage, leave_uncounted
from shaftopt.study.rotating.fatigue.din743 import DIN743, DIN743_KEYS, add_din743
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR, MARIN_KEYS, Endurance
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_HEIGHT, KEY_LENGTH, KEY_WIDTH
from shaftopt.study.rotating.fatigue.notches.kinds import needed_factors, note_unchecked, read_notches, unstated_steps
from shaftopt.study.rotating.fatigue.notches.notch import FACTOR_KEYS, Notch
from shaftopt.study.rotating.fatigue.notches.spline import TOOTH_RESULTS
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR, Points
from shaftopt.study.rotating.rotor import Analysis, Rotor

FATIGUE_KEYS = ("criterion", "miner", *MARIN_KEYS, *DIN743_KEYS)
_LEAST_FACTOR = 1.5
_RESULTS = (FATIGUE_FACTOR, FIRST_CYCLE_FACTOR)
_NEEDS = 'it needs a round shaft whose fatigue is checked. Write fatigue = "goodman" at the top of the study.'


def _add_fatigue(rotor: Rotor) -> None:
    """A study that names no criterion or notch gets its factors too, with no guard."""
    study, draft, lines, shafts, loads = rotor.study, rotor.study.draft, rotor.lines, rotor.shafts, rotor.loads
    sides: dict[str, list[Side]] = {}
    for shaft in shafts:
        for station in (shaft.start, shaft.end):
            sides.setdefault(station, []).append(Side(shaft, station))
    notches = read_notches(study, rotor.driveline, sides)
    for notch in notches if notches and asks_for_breaking(study) else ():
        for side in notch.sides:
            side.shaft.necks += (neck,) if (neck := notch.plastic_modulus(side)) else ()
    settings, criterion = _read_settings(study)
    service = rotor.service
    if service and criterion not in endurance.CRITERIA:
        leave_uncounted(service, settings, criterion)
    elif not service:
        settings.refuse(["miner"], "sums the damage of a service. Add a [[duty]] or a load's log, or remove it.")
    if criterion != DIN743:
        settings.refuse(DIN743_KEYS, 'has an effect only with criterion = "din743". Write that, or remove it.')
    if criterion == "none":
        _refuse_idle_fields(settings, notches)
        study.model.absent |= {one.of(): 'the study has fatigue = "none". Name a criterion.' for one in _RESULTS}
        return
    asked = "fatigue" in study or bool(notches)
    bent = any(line.planes or line.stated_moments for line in lines)
    shaken = any("alternating_torque" in load.table or "orders" in load.table for load in loads)
    if asked and not shafts:
        raise InputError("fatigue", "fatigue is checked on round shafts, and the study has none. Remove it.")
    if service and not shafts:
        draft.note("Warning: the cycles of the service are not counted, since only a round shaft has a damage.")
    if not shafts or not (asked or bent or shaken or service):
        return

    if criterion == DIN743:
        add_din743(rotor, settings, notches, sides)
        return
    Endurance(settings, shafts)
    points = Points(study, criterion)
    points.add_all([*notches, *unstated_steps(study, notches, sides)], needed_factors(rotor, shaken), sides)
    for shaft in shafts:
        if varies_inside(shaft, next((line for line in lines if shaft.start in line.stations), None)):
            points.add_inside(shaft)
    if service:
        Damage(rotor, service, points, settings, turning=bent or shaken)
    points.add_results(shafts)

    draft.note(
        f"{'fatigue_factor' if service else 'Fatigue'} is for infinite life, by the {criterion.capitalize()} "
        "criterion. The shaft turns under forces that stand still, so bending reverses fully; steady torque and thrust "
        "give the mean stress.",
        FATIGUE_FACTOR.of(),
    )
    if not bent and not shaken and not service:
        draft.note("Warning: no bending or alternating_torque is given, so fatigue_factor sees a steady stress alone.")
    note_unchecked(rotor, notches)
    draft.later.append(lambda: _guard(study, shafts, bool(service)) if asked or service else _warn_if_unguarded(study))
    if asked:
        # Before the limits are read, so that the cause is named at the material.
        _need_data(shafts, points)


def _read_settings(study: Table) -> tuple[Table, str]:
    names = (*endurance.CRITERIA, DIN743, "none")
    if isinstance(study.raw.get("fatigue"), Mapping):
        settings = Table(study.draft, study.raw["fatigue"], "fatigue", FATIGUE_KEYS, "fatigue")
        return settings, settings.option("criterion", names, "goodman")
    return Table(study.draft, {}, "fatigue", FATIGUE_KEYS, "fatigue"), study.option("fatigue", names, "goodman")


def _refuse_idle_fields(settings: Table, notches: Sequence[Notch]) -> None:
    idle = "has no effect where fatigue is not checked. Name a criterion, or remove it."
    settings.refuse(MARIN_KEYS, idle)
    for notch in notches:
        if notch.kind == "shoulder" and not notch.has_factors and notch.read_radius():
            notch.draft.note("With no check of fatigue, a shoulder's radius is only for the drawing.")
            continue
        notch.table.refuse(("radius", *FACTOR_KEYS, *notch.din743_fields), idle)
        if notch.only_for_fatigue:
            raise InputError(notch.table.place, f"a {notch.kind} {idle}")


def _need_data(shafts: Sequence[Member], points: Points) -> None:
    for shaft in shafts:
        model = shaft.model
        for key in (key for need in points.strengths(shaft) for key in model.lacks(need) if key in model.absent):
            place = shaft.material.place if shaft.material else shaft.table.place
            raise InputError(place, f"fatigue cannot be checked: {model.absent[key]}")


def _guard(study: Table, shafts: Sequence[Member], has_service: bool) -> None:
    draft, model = study.draft, study.model
    if has_service:
        guard_damage(draft, shafts)
    else:
        add_guard(draft, shafts, FATIGUE_FACTOR, model.number(_LEAST_FACTOR), f"≥ {_LEAST_FACTOR} for infinite life")
    add_guard(draft, shafts, FIRST_CYCLE_FACTOR, model.number(1), "≥ 1, so that no notch yields at the peak load")
    if unknown := names_of(shaft for shaft in shafts if not model.has(FIRST_CYCLE_FACTOR.of(shaft))):
        draft.note(f"Warning: with no yield_strength, {listed(unknown)} is not checked for yield on the first cycle.")


def _warn_if_unguarded(study: Table) -> None:
    draft = study.draft
    if any(check.name == FATIGUE_FACTOR.of() for check in draft.checks):
        text = "Warning: first_cycle_factor is below 1, so a step yields at the peak load. Limit it."
        draft.remark(lambda factor: factor < 1, FIRST_CYCLE_FACTOR.of(), text=text)
        return
    fix = 'Write fatigue = "goodman" at the top of the study to guard it.'
    text = "Warning: the material has no endurance_limit to check fatigue by."
    draft.remark(np.isnan, FATIGUE_FACTOR.of(), text=text)
    text = f"Warning: fatigue_factor is below {_LEAST_FACTOR}, and nothing limits it. {fix}"
    draft.remark(lambda factor: factor < _LEAST_FACTOR, FATIGUE_FACTOR.of(), text=text)


FATIGUE = Analysis(
    _add_fatigue,
    {"fatigue": FATIGUE_FACTOR},
    dict.fromkeys(_RESULTS, _NEEDS)
    | dict.fromkeys((DAMAGE, LIFE), "it needs a round shaft with a [[duty]], or with a load that has a log.")
    | dict.fromkeys((KEY_WIDTH, KEY_HEIGHT, KEY_LENGTH), 'it needs a [notch] there with kind = "keyseat".')
    | dict.fromkeys(TOOTH_RESULTS, 'it needs a [notch] there with kind = "spline".'),
    vital=True,
)
