"""A study's best solid design beside its best hollow ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from shaftopt.inputs import Files, InputError
from shaftopt.inputs.catalogs.catalog import SectionCatalog, load_catalog
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, TEXT
from shaftopt.solving import GOOD, Answer, Column, Options, given, in_reading_order, solve_study
from shaftopt.solving.gap import goal_values
from shaftopt.solving.judge import fits
from shaftopt.study.build import build_study
from shaftopt.study.language.stock import names_in
from shaftopt.study.parts import Member
from shaftopt.study.reading import Study
from shaftopt.tasks.gather import Gathered

BORE_RATIOS = (0.9, 0.8, 0.7, 0.6, 0.5)
_HOLLOWS = ("bore", "bore_ratio", "wall")
_OF_TUBES = (Member.bore, Member.bore_ratio, Member.wall, Member.buckling_factor, Member.buckling_torque)
_PROOFS = ("heuristic", "local", "exact")


def compare_study(
    raw: Mapping[str, Any], files: Files, units: str | None, options: Options, cautions: str | None = None
) -> Answer:
    if "mount" in raw:
        cure = "Run it with and without bore in [layout], or compare the study that `shaftopt run --study` writes."
        raise InputError("compare", f"a layout has no steps to compare yet. {cure}")
    study = build_study(raw, files, units, cautions=cautions)
    shafts = [member for member in study.driveline.wholes if member.section.shape == "round"]
    if not shafts:
        raise InputError("shaft", "the study has no round shaft to compare.")
    if study.draft.sweeps:
        raise InputError("compare", "a sweep cannot be compared. Give each swept value once, or use `shaftopt run`.")
    notes: list[str] = []
    answers = [
        solve_study(build_study(_variant(study, shafts, form, notes), files, units), options)
        for form in ("solid", "hollow")
    ]
    picks = [np.zeros(1, int), np.arange(len(answers[1]))]
    table = Gathered(1 + len(answers[1]))
    table.put("form", TEXT, slice(None), np.array(["solid"] + ["hollow"] * len(answers[1]), dtype=object))
    for answer, rows, its_rows in zip(answers, (picks[0], picks[1] + 1), picks, strict=True):
        table.take(rows, answer, its_rows, {name: name for name in answer.columns})
    if len(shafts) == 1 and "bore" not in table.columns:
        table.put("bore", LENGTH, slice(None), table.columns[shafts[0].bore][1])
    columns = {name: _column(name, answers, table) for name in table.columns}
    columns |= {name: given(NUMBER, ratios) for name, ratios in _ratios(table).items() if name not in columns}
    notes.append(
        "Ratios are against the solid design. Strength is the load at first yield or, with no yield strength, at the "
        "same shear stress."
    )
    return Answer(
        "compare",
        study.title,
        study.draft.units,
        "solved" if any(status in GOOD for status in table.statuses) else "infeasible",
        min((answer.proof for answer in answers), key=_PROOFS.index),
        _method(*answers),
        columns,
        table.statuses,
        table.governing,
        in_reading_order([*notes, *answers[1].notes, *answers[0].notes]),
        table.uses,
        interrupted=any(answer.interrupted for answer in answers),
        timed_out=any(answer.timed_out for answer in answers),
        bound=_bound(answers),
        gap=_gap(answers),
        title_fields=study.title_fields,
        origins=[answer.origin(row) for answer, rows in zip(answers, picks, strict=True) for row in rows.tolist()],
        find_cautions=table.origins.cautions,
    )


def _bound(answers: list[Answer]) -> float | None:
    """What neither form can beat, where each was searched for the same single goal and one stopped short."""
    goals = {(goal.key, goal.maximise) for answer in answers for goal in answer.goals}
    if len(goals) != 1 or all(answer.proof == "exact" for answer in answers):
        return None
    (key, maximise), bounds = goals.pop(), list[Any]()
    for answer in answers:
        if (answer.proof != "exact" and answer.bound is None) or not answer.goals:
            return None
        bounds += goal_values(answer, key)[fits(answer)].tolist() if answer.proof == "exact" else [answer.bound]
    return max(bounds) if maximise else min(bounds)


def _gap(answers: list[Answer]) -> float | None:
    """The widest, where each search that is not exact has one."""
    gaps = [answer.gap for answer in answers if answer.proof != "exact"]
    return None if None in gaps else max((gap for gap in gaps if gap is not None), default=None)


def _method(solid: Answer, hollow: Answer) -> str:
    return solid.method if solid.method == hollow.method else f"Solid: {solid.method} Hollow: {hollow.method}"


def _column(name: str, answers: list[Answer], table: Gathered) -> Column:
    kind, values = table.columns[name]
    if name in ("diameter", "bore"):
        from_stock = all(answer.proof == "exact" for answer in answers)
        return given(kind, values, "result", 0 if from_stock else 1 if name == "diameter" else -1)
    like = next((answer.columns[name] for answer in answers[::-1] if name in answer.columns), None)
    return Column(kind, like.role, lambda: values, like.safe_side) if like else given(kind, values, "input")


def _ratios(table: Gathered) -> dict[str, np.ndarray]:
    def against_solid(*names: str) -> np.ndarray | None:
        values = next((table.columns[name][1] for name in names if name in table.columns), None)
        return None if values is None else values / values[0]

    with np.errstate(all="ignore"):
        torque, stress = against_solid("torque"), against_solid("shear_stress")
        factor, stiffness, twist = against_solid("safety_factor"), against_solid("stiffness"), against_solid("twist")
        assert torque is not None and stress is not None
        if factor is not None and not np.nan_to_num(table.columns["torque"][1]).any():
            torque = np.ones(table.count)  # in bending alone, the factors tell the strength
        ratios = {
            "mass_ratio": against_solid("mass", "volume"),
            "strength_ratio": torque / stress if factor is None else torque * factor,
            "stiffness_ratio": torque / twist if stiffness is None and twist is not None else stiffness,
        }
    return {name: values for name, values in ratios.items() if values is not None}


def _variant(study: Study, shafts: list[Member], form: str, notes: list[str]) -> dict[str, Any]:
    """The study with every round shaft solid, or every one hollow. A sleeve and its core stay as they are."""
    raw, members = dict(study.raw), study.driveline.wholes
    joined = [frozenset((member.start, member.end)) for member in members]
    changed = {}
    for member in shafts:
        if joined.count(frozenset((member.start, member.end))) == 1:
            changed[member.name] = _shaft_as(study, dict(member.table.raw), form, notes)
    raw["shaft"] = [changed.get(member.name, member.table.raw) for member in members if member.kind == "shaft"]
    raw["shaft"] = raw["shaft"][0] if isinstance(study.raw["shaft"], Mapping) else raw["shaft"]
    if not changed:
        raise InputError("shaft", "a core and its sleeve cannot be made solid or hollow. Use `shaftopt run`.")
    for_lightest = [goal.name for goal in study.goals] in (["mass"], ["volume"])
    if any(shaft.get("bore_ratio") == "=compared_bore_ratio" for shaft in changed.values()):
        ratios = {"choices": list(BORE_RATIOS), "sweep": True}
        raw["variables"] = {**raw.get("variables", {}), "compared_bore_ratio": ratios}
        notes.append(
            f"The study names no hollow section, so bore ratios of {', '.join(map(str, BORE_RATIOS))} are tried."
        )
    elif form == "hollow" and for_lightest and len(shafts) == 1 and "section" in shafts[0].table:
        raw["goal"] = {"minimise": [study.goals[0].name, "diameter"]}
        notes.append("The hollow designs run from the lightest to the slimmest.")
    if form == "solid":
        _drop_tube_terms(raw, {quantity.of(name) for name in changed for quantity in _OF_TUBES})
    if (
        len(study.goals) > 1
        and "goal" in raw
        and (form == "solid" or "compared_bore_ratio" in raw.get("variables", {}))
    ):
        raw["goal"] = {"maximise" if study.goals[0].maximise else "minimise": study.goals[0].name}
    return raw


def _drop_tube_terms(raw: dict[str, Any], names: set[str]) -> None:
    """A limit or goal on the bore, the wall or buckling means nothing for a bar."""
    limits = {}
    for name, limit in raw.get("limits", {}).items():
        if isinstance(limit, Mapping):
            limit = {key: value for key, value in limit.items() if f"{name}.{key}" not in names}
        if name not in names and name != "buckling_factor" and limit != {}:
            limits[name] = limit
    raw["limits"] = limits
    if any(name in names for goal in raw.get("goal", {}).values() for name in names_in(goal, "goal")):
        del raw["goal"]


def _shaft_as(study: Study, shaft: dict[str, Any], form: str, notes: list[str]) -> dict[str, Any]:
    system = "inch" if study.draft.units == "US" else "metric"
    if "section" in shaft:
        catalogs = [load_catalog(name, study.draft.files, "") for name in names_in(shaft["section"]["catalog"], "")]
        walls = [one.wall for catalog in catalogs if isinstance(catalog, SectionCatalog) for one in catalog.sections]
        if any((wall is None) == (form == "solid") for wall in walls):
            return {**shaft, "section": {**shaft["section"], "form": form}}
        stand_in = f"{system}-{'bar' if form == 'solid' else 'tube'}"
        notes.append(f"The study's catalogs hold no {form} section, so those are from {stand_in}.")
        kept = {key: value for key, value in shaft["section"].items() if key in ("min", "max")}
        return {**shaft, "section": {"catalog": stand_in, **kept}}
    if any(key in shaft for key in _HOLLOWS) != (form == "hollow"):
        shaft = {key: value for key, value in shaft.items() if key not in _HOLLOWS}
        shaft |= {"bore_ratio": "=compared_bore_ratio"} if form == "hollow" else {}
    elif study.goals:
        return shaft
    diameter = shaft["diameter"]
    sized_by_hand = not isinstance(diameter, Mapping) and not str(diameter).strip().startswith(("=", "?"))
    opens_a_load = any(not study.draft.model.is_fixed(key) for key in study.draft.demands)
    if sized_by_hand and "end_diameter" not in shaft and not opens_a_load and _limits_size(study):
        shaft["diameter"] = "?"
        notes.append("A diameter that the study fixes is sized anew, so that each form is at its best.")
    return shaft


def _limits_size(study: Study) -> bool:
    return any(check.name != "buckling_factor" and check.origin != "caution" for check in study.draft.checks)
