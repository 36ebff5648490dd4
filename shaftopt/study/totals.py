"""Results of the whole study: sums, and the worst of the parts."""

from collections.abc import Sequence

from shaftopt.inputs import kinds
from shaftopt.study.draft import Draft
from shaftopt.study.loads import Load
from shaftopt.study.parts import Part

_SUMS = ("mass", "volume", "cost")
_LARGEST = ("shear_stress", "torque", "twist_rate")
_SMALLEST = ("safety_factor", "buckling_factor")
_NEEDS_BEARINGS = 'it needs a shaft on bearings. Name their stations at the top of the study, as bearings = ["A", "B"].'
_NEEDS_FATIGUE = 'it needs a round shaft whose fatigue is checked. Write fatigue = "goodman" at the top of the study.'
ROTATING_NEEDS = {
    **dict.fromkeys(("bending_moment", "lateral_deflection", "slope", "bearing_force"), _NEEDS_BEARINGS),
    **dict.fromkeys(("von_mises_stress", "combined_shear_stress"), f"{_NEEDS_BEARINGS} Or limit shear_stress."),
    **dict.fromkeys(("critical_speed", "critical_speed_ratio"), _NEEDS_BEARINGS),
    **dict.fromkeys(("fatigue_factor", "first_cycle_factor"), _NEEDS_FATIGUE),
    **dict.fromkeys(("key_width", "key_height", "key_length"), 'it needs a [notch] there with kind = "keyseat".'),
    "torsional_frequency": "it needs a [disk] with an inertia, or a round shaft with a density.",
}
_ONLY_WITH = {
    **{result: need for result, need in ROTATING_NEEDS.items() if result != "slope" and not result.startswith("key")},
    "twist": "the study has no shaft.",
    "twist_rate": "the study has no shaft.",
    "stiffness": "the study has no shaft.",
    "buckling_factor": "only a round tube has one.",
    "spring_rate": "it needs one spring, or one load that is a force on an arm.",
    "deflection": "it needs a spring, or a load that is a force on an arm. For bending use lateral_deflection.",
}


def add_totals(draft: Draft, parts: Sequence[Part], loads: Sequence[Load]) -> None:
    model = draft.model

    def of(owners: Sequence[Part | Load], result: str) -> list[str]:
        return [key for owner in owners if (key := f"{owner.name}.{result}") in model.nodes]

    for result in (*_SUMS, *_LARGEST, *_SMALLEST, "deflection"):
        keys = of([*parts, *loads] if result == "deflection" else parts, result)
        if not keys:
            continue
        kind = model.nodes[keys[0]].kind
        if result in _SUMS:
            model.total(result, kind, keys)
        elif result in _SMALLEST:
            model.smallest(result, kind, keys)
        else:
            signed = result in ("torque", "deflection")
            model.largest(result, kind, [model.magnitude(key) if signed else key for key in keys])
    if envelopes := [part.envelope for part in parts if part.envelope]:
        model.largest("diameter", kinds.LENGTH, envelopes)
    if len(rates := of([*parts, *loads], "spring_rate")) == 1:
        model.alias("spring_rate", kinds.SPRING_RATE, rates[0])
    for result in (*_SUMS, *_LARGEST, *_SMALLEST, "diameter", *_ONLY_WITH):
        if result not in model.nodes:
            model.absent.setdefault(result, _ONLY_WITH.get(result, "no part of this study has one."))


def note_what_is_skipped(draft: Draft, parts: Sequence[Part]) -> None:
    model = draft.model
    for prop, skipped, needing in (
        ("shear_modulus", "twist, stiffness and buckling are", "stiffness"),
        ("shear_modulus", "its rate and deflection are", "spring_rate"),
        ("density", "mass is", "mass"),
    ):
        names = [
            part.name
            for part in parts
            if f"{part.name}.{prop}" in model.absent and f"{part.name}.{needing}" in model.nodes
        ]
        if names:
            draft.note(f"No {prop} is given for {listed(names)}, so {skipped} not found.")
    if model.has("cost"):
        currency = next(iter(draft.currencies), "the currency of the prices")
        draft.note(f"Cost is that of the finished part's material alone, in {currency}.")


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:6]) + (f" and {len(names) - 6} more" if len(names) > 6 else "")
