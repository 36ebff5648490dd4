"""Fatigue for infinite life and yield on the first cycle, at every notch and along the plain shaft."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import NUMBER, STRESS
from shaftopt.mechanics import fatigue
from shaftopt.search.problem import Array
from shaftopt.study.limits import add_guard
from shaftopt.study.loads import Load
from shaftopt.study.members import Member
from shaftopt.study.parts import Part
from shaftopt.study.rotating.endurance import MARIN_KEYS, Endurance
from shaftopt.study.rotating.keys import add_key
from shaftopt.study.rotating.lines import Lines
from shaftopt.study.rotating.notches import (
    FACTOR_KEYS,
    Notch,
    Raiser,
    add_raisers,
    prefix_of,
    read_notches,
    unstated_steps,
)
from shaftopt.study.rotating.stresses import Side, Stresses, Surface, add_local_stresses, varies_inside
from shaftopt.study.tables import Table
from shaftopt.study.totals import listed

_LEAST_FACTOR = 1.5
_RESULTS = ("fatigue_factor", "first_cycle_factor")


def add_fatigue(
    study: Table, lines: Lines, shafts: Sequence[Member], parts: Sequence[Part], loads: Sequence[Load]
) -> None:
    """`shafts` are the round ones. A study that names no criterion or notch gets its factors too, with no guard."""
    draft, model = study.draft, study.draft.model
    sides: dict[str, list[Side]] = {}
    for shaft in shafts:
        for station in (shaft.start, shaft.end):
            sides.setdefault(station, []).append(Side(shaft, station))
    notches = read_notches(study, lines.layout, sides)
    for notch in notches:
        if notch.kind == "keyseat":
            add_key(notch, sides[notch.station])
    settings, criterion = _read_settings(study)
    if criterion == "none":
        _refuse_idle_fields(settings, notches)
        model.absent |= dict.fromkeys(_RESULTS, 'the study has fatigue = "none". Name a criterion.')
        return
    asked = "fatigue" in study or bool(notches)
    bent = any(line.planes or line.stated_moments for line in lines.all)
    shaken = any("alternating_torque" in load.table for load in loads)
    if asked and not shafts:
        raise InputError("fatigue", "fatigue is checked on round shafts, and the study has none. Remove it.")
    if not shafts or not (asked or bent or shaken):
        return

    Endurance(settings, shafts)
    points = _Points(study, criterion)
    twisted = shaken or any(load.source for load in loads) or any(gear.offset for gear in lines.layout.gears)
    needed = [key for key, acts in zip(FACTOR_KEYS, (bool(lines.all), twisted), strict=True) if acts]
    points.add_all([*notches, *unstated_steps(study, notches, sides)], needed, sides)
    for shaft in shafts:
        if varies_inside(shaft, next((line for line in lines.all if shaft.start in line.stations), None)):
            points.add_inside(shaft)
    points.add_results(shafts)

    draft.note(
        f"Fatigue is for infinite life, by the {criterion.capitalize()} criterion. The shaft turns under forces that "
        "stand still, so bending reverses fully; steady torque and thrust give the mean stress.",
        "fatigue_factor",
    )
    if not bent and not shaken:
        draft.note("Warning: no bending or alternating_torque is given, so fatigue_factor sees a steady stress alone.")
    if len({notch.station for notch in notches}) < len(notches):
        draft.note("Notches at one station are checked one at a time. Where they overlap, give their joint factors.")
    if others := [part.name for part in parts if all(part is not shaft for shaft in shafts)]:
        draft.note(f"Warning: the fatigue of {listed(others)} is not checked, only that of round shafts.")
    draft.later.append(lambda: _guard(study, shafts) if asked else _warn_if_unguarded(study))
    if asked:
        # Before the limits are read, so that the cause is named at the material.
        _need_data(shafts, criterion)


def _read_settings(study: Table) -> tuple[Table, str]:
    keys, names = ("criterion", *MARIN_KEYS), (*fatigue.CRITERIA, "none")
    if isinstance(study.raw.get("fatigue"), Mapping):
        settings = Table(study.draft, study.raw["fatigue"], "fatigue", keys, "fatigue")
        return settings, settings.option("criterion", names, "goodman")
    return Table(study.draft, {}, "fatigue", keys, "fatigue"), study.option("fatigue", names, "goodman")


def _refuse_idle_fields(settings: Table, notches: Sequence[Notch]) -> None:
    idle = "has no effect where fatigue is not checked. Name a criterion, or remove it."
    settings.refuse(MARIN_KEYS, idle)
    for notch in notches:
        notch.table.refuse(("radius", *FACTOR_KEYS), idle)
        if notch.kind != "keyseat":
            raise InputError(notch.table.place, f"a {notch.kind} {idle}")


class _Points:
    """The places where fatigue is checked, gathered by station and by shaft."""

    def __init__(self, study: Table, criterion: str) -> None:
        self.model, self.criterion = study.draft.model, fatigue.CRITERIA[criterion]
        self.by_station: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self.by_shaft: dict[str, list[tuple[str, str]]] = defaultdict(list)

    def add_all(self, notches: Sequence[Notch], needed: Sequence[str], sides: Mapping[str, Sequence[Side]]) -> None:
        notched = set()
        for notch in notches:
            for side, raiser in zip(notch.sides, add_raisers(notch, needed), strict=True):
                self._add(side, prefix_of(notch, side), raiser)
                notched.add((side.shaft.name, side.station))
        one = self.model.number(1)
        for side in (side for here in sides.values() for side in here):
            if (side.shaft.name, side.station) not in notched:
                self._add(
                    side, f"{side.station}:end of {side.shaft.name}", Raiser(one, one, side.dimension("diameter"))
                )

    def _add(self, side: Side, prefix: str, raiser: Raiser) -> None:
        model, name = self.model, side.shaft.name
        nominal, factors = add_local_stresses(side, prefix, raiser.diameter), raiser[:2]
        alternating, mean = (
            model.add(f"{prefix} {word} stress", STRESS, fatigue.notched_stress, normal, shear, *factors)
            for word, normal, shear in (
                ("alternating", nominal.bending, nominal.alternating_shear),
                ("mean", nominal.axial, nominal.steady_shear),
            )
        )
        highest = model.add(f"{prefix} peak stress", STRESS, _peak_stress, *nominal, *factors)
        life = model.add(f"{prefix} fatigue", NUMBER, self.criterion.factor, alternating, mean, *self._strengths(name))
        first = model.add(
            f"{prefix} yield", NUMBER, fatigue.first_cycle_yield_factor, highest, f"{name}.yield_strength"
        )
        self.by_station[side.station].append((life, first))
        self.by_shaft[name].append((life, first))

    def add_inside(self, shaft: Member) -> None:
        name, factor = shaft.name, self.criterion.factor

        def use(nominal: Stresses, *strengths: Array) -> Array:
            alternating = fatigue.notched_stress(nominal.bending, nominal.alternating_shear, 1, 1)
            return 1 / factor(
                alternating, fatigue.notched_stress(nominal.axial, nominal.steady_shear, 1, 1), *strengths
            )

        def least_factor(surface: Surface, endurance_limit: Array, strength: Array) -> Array:
            """The criterion's factor at the worst point of the plain shaft."""
            return 1 / surface.worst(use, endurance_limit, strength)

        life = self.model.add(f"{name}:plain fatigue", NUMBER, least_factor, f"{name}:surface", *self._strengths(name))
        self.by_shaft[name].append((life, f"{name}.safety_factor"))

    def _strengths(self, shaft: str) -> tuple[str, str]:
        return f"{shaft}.fatigue_strength", f"{shaft}.{self.criterion.strength}"

    def add_results(self, shafts: Sequence[Member]) -> None:
        for index, result in enumerate(_RESULTS):
            for owner, points in (*self.by_shaft.items(), *self.by_station.items()):
                self.model.smallest(f"{owner}.{result}", NUMBER, [point[index] for point in points])
            self.model.smallest(result, NUMBER, [f"{shaft.name}.{result}" for shaft in shafts])


def _peak_stress(
    bending_stress: Array,
    axial_stress: Array,
    steady_shear: Array,
    alternating_shear: Array,
    bending_factor: Array,
    torsion_factor: Array,
) -> Array:
    normal, shear = bending_stress + axial_stress, steady_shear + alternating_shear
    return fatigue.notched_stress(normal, shear, bending_factor, torsion_factor)


def _need_data(shafts: Sequence[Member], criterion: str) -> None:
    for shaft in shafts:
        model = shaft.table.draft.model
        needs = f"{shaft.name}.fatigue_strength", f"{shaft.name}.{fatigue.CRITERIA[criterion].strength}"
        for key in (key for need in needs for key in model.lacks(need) if key in model.absent):
            place = shaft.material.place if shaft.material else shaft.table.place
            raise InputError(place, f"fatigue cannot be checked: {model.absent[key]}")


def _guard(study: Table, shafts: Sequence[Member]) -> None:
    draft, model = study.draft, study.draft.model
    add_guard(draft, shafts, "fatigue_factor", model.number(_LEAST_FACTOR), f"≥ {_LEAST_FACTOR} for infinite life")
    add_guard(draft, shafts, "first_cycle_factor", model.number(1), "≥ 1, so that no notch yields at the peak load")
    if unknown := [shaft.name for shaft in shafts if not model.has(f"{shaft.name}.first_cycle_factor")]:
        draft.note(f"Warning: with no yield_strength, {listed(unknown)} is not checked for yield on the first cycle.")


def _warn_if_unguarded(study: Table) -> None:
    draft = study.draft
    if any(check.name == "fatigue_factor" for check in draft.checks):
        text = "Warning: first_cycle_factor is below 1, so a step yields at the peak load. Limit it."
        draft.remark(lambda factor: factor < 1, "first_cycle_factor", text=text)
        return
    fix = 'Write fatigue = "goodman" at the top of the study to guard it.'
    draft.remark(np.isnan, "fatigue_factor", text="Warning: the material has no endurance_limit to check fatigue by.")
    draft.remark(
        lambda factor: factor < _LEAST_FACTOR,
        "fatigue_factor",
        text=f"Warning: fatigue_factor is below {_LEAST_FACTOR}, and nothing limits it. {fix}",
    )
