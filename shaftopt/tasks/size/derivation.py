"""The diameter that each limit of a sizing requires alone: found by the engine, and in closed form where it has one."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from shaftopt.graph import Key, Model, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities import kinds
from shaftopt.mechanics.torsion import diameters
from shaftopt.solving import GOOD, Answer, Design, Options, solve_study
from shaftopt.solving.answer import Verdict
from shaftopt.study.build import build_study
from shaftopt.study.language import Check
from shaftopt.study.language.limits import KEYWAY_FACTOR
from shaftopt.study.parts import Member
from shaftopt.study.reading import Study
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.spec import SHAFT, Spec

DIAMETER = Member.diameter.of(SHAFT)
_BINDS = 1e-5
_AGREES = 2e-6
_KEYED = Working("keyed", kinds.NUMBER, "K_w", "Share of the strength that a keyway leaves", source="ASME B17c")
_GIVENS = {
    "torque": (kinds.TORQUE, "T"),
    "bending_moment": (kinds.TORQUE, "M_d"),
    "length": (kinds.LENGTH, "L"),
    "bore": (kinds.LENGTH, "d"),
    "bore_ratio": (kinds.NUMBER, "c"),
    "shear_modulus": (kinds.MODULUS, "G"),
    "youngs_modulus": (kinds.MODULUS, "E"),
    "density": (kinds.DENSITY, "ρ"),
    "yield_strength": (kinds.STRESS, "S_y"),
    "shear_yield_strength": (kinds.STRESS, "S_sy"),
}
_BOUNDS = {"safety_factor": "n_min", "critical_speed": "ω_min", "twist": "θ_max", "twist_rate": "θ′_max"}


class Need(NamedTuple):
    """What one limit requires. `design` is the thinnest shaft that meets it, and None where any shaft does."""

    check: Check
    design: Design | None
    formula: Key | None = None  # of its closed form, in the model of the required design

    @property
    def verdict(self) -> Verdict:
        assert self.design
        return next(one for one in self.design.answer.verdicts if one.check is self.check)

    @property
    def is_root(self) -> bool:
        """Otherwise the shaft's geometry, or a step in a table, sets the diameter."""
        return self.design is not None and bool(abs(self.verdict.use[0] - 1) < _BINDS)


class Derivation(NamedTuple):
    required: Design
    needs: list[Need]

    def decides(self, need: Need) -> bool:
        return need.design is not None and need.design.answer is self.required.answer


def spec_of(answer: Answer, row: int, design: Design) -> Spec:
    """What the row was sized by."""
    if not answer.sheet:
        return specs.completed(dict(answer.typed), {})
    spec = specs.completed(answer.sheet.rows[row], dict(answer.typed))
    if specs.has_idle_material(spec, design.study.draft.files):
        del spec["material"]
    return spec


def derivation_of(answer: Answer, row: int, design: Design) -> Derivation | None:
    """None where the row has no required diameter."""
    if math.isnan(answer.columns["required_diameter"].values[row]):
        return None
    spec = spec_of(answer, row, design)
    raw = specs.as_study(spec, spec, answer.units)
    study = build_study({**raw, "shaft": {**raw["shaft"], "diameter": "?"}}, design.study.draft.files)
    if (required := _thinnest(study)) is None:
        return None
    needs: list[Need] = []
    for one in required.verdicts():
        need = Need(one.check, required)
        if not need.is_root:
            need = Need(one.check, _thinnest(replace(study, draft=replace(study.draft, checks=[one.check]))))
        needs.append(
            need._replace(formula=_closed_form(need, required, spec, len(needs) + 1)) if need.is_root else need
        )
    return Derivation(Design(required.answer, 0), needs)


def _thinnest(study: Study) -> Design | None:
    try:
        answer = solve_study(study, Options(workers=1))
    except InputError:  # nothing bounds it
        return None
    return Design(answer, 0) if answer.status in GOOD else None


def _closed_form(need: Need, required: Design, spec: Spec, number: int) -> Key | None:
    """It stands only if it gives what the engine found."""
    design, check = need.design, need.check
    assert design
    model, name = required.model, check.name
    follows_size = not model.is_fixed(Member.torque.of(SHAFT)) and name != "critical_speed"
    is_plain = name.startswith("twist") or spec.keys().isdisjoint(("bore", "cross_hole"))
    if follows_size or not is_plain or "wall" in spec or not (found := _formula(name, spec)):
        return None
    function, words = found
    is_keyed = KEYWAY_FACTOR in model.nodes[check.bound].inputs
    bound = model.nodes[check.bound].inputs[0] if is_keyed else check.bound

    def given(word: str) -> Key:
        if word == "limit":
            symbol = _BOUNDS.get(name, "τ_max") + "′" * (check.origin == "caution" and "max_twist" in spec)
            return _constant(
                model, Working(f"bound of {check.label} {check.origin}", need.verdict.kind, symbol), design.value(bound)
            )
        if word == "keyed":
            return _constant(model, _KEYED, design.value(KEYWAY_FACTOR)) if is_keyed else model.number(1)
        if word in ("bore", "bore_ratio") and word not in spec:
            return model.number(0)
        return _constant(model, Working(f"given {word}", *_GIVENS[word]), abs(design.value(f"{SHAFT}.{word}")))

    meaning = f"Diameter for {check.label}"
    key = Working(f"{meaning} {check.origin}", kinds.LENGTH, f"D_{number}", meaning).of()
    model.add(key, function, *map(given, words.split()))
    return key if math.isclose(model.fixed_value(key), design.value(DIAMETER), rel_tol=_AGREES) else None


def _constant(model: Model, quantity: Working, value: float) -> Key:
    return quantity.of() if quantity.of() in model else model.constant(quantity.of(), value)


def _formula(name: str, spec: Spec) -> tuple[Callable[..., Any], str] | None:
    """The function, and the words of its arguments."""
    if name == "safety_factor" and "shear_yield_strength" in spec:
        in_shear = diameters.for_yield_in_shear, "torque limit shear_yield_strength keyed bore_ratio"
        return None if "bending_moment" in spec else in_shear
    if name == "safety_factor" and "bending_moment" in spec:
        return diameters.for_yield_bent, "torque bending_moment limit yield_strength keyed bore_ratio"
    formulas: dict[str, tuple[Callable[..., Any], str]] = {
        "safety_factor": (diameters.for_yield, "torque limit yield_strength keyed bore_ratio"),
        "shear_stress": (diameters.for_shear_stress, "torque limit keyed bore_ratio"),
        "combined_shear_stress": (diameters.for_combined_shear, "torque bending_moment limit keyed bore_ratio"),
        "twist": (diameters.for_twist, "torque length shear_modulus limit bore_ratio bore"),
        "twist_rate": (diameters.for_twist_rate, "torque shear_modulus limit bore_ratio bore"),
        "critical_speed": (diameters.for_critical_speed, "limit length youngs_modulus density bore_ratio"),
    }
    return formulas.get(name)
