"""The bending moment, keyway and top speed of `size`, as fields of its study."""

from typing import Any

from shaftopt.inputs import kinds
from shaftopt.inputs.catalogs import find_grade
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import Amount
from shaftopt.study.rotating.whirl import CLOSEST
from shaftopt.study.values import PerCase

_KEYED = 0.75  # the share of its strength that a keyed shaft keeps
_THINNEST_KEYED_BORE_RATIO = 0.75  # a keyseat is about an eighth of the diameter deep
_RESULTS = {
    "bending_moment": {
        name: name for name in ("bending_moment", "combined_shear_stress", "von_mises_stress", "fatigue_factor")
    },
    "keyway": {name: f"B.{name}" for name in ("key_width", "key_height", "key_length")},
    "top_speed": {"critical_speed": "critical_speed"},
}


def check_row(duty: dict[str, Any]) -> None:
    if "keyway" in duty and "bore_ratio" in duty and duty["bore_ratio"].value >= _THINNEST_KEYED_BORE_RATIO:
        raise InputError("keyway", "it would cut through so thin a wall. Take a bore_ratio below 0.75, or no keyway.")
    if "top_speed" not in duty:
        return
    if "length" not in duty:
        raise InputError("length", "a top_speed is set against the critical speed, which needs a length. Give one.")
    if "material" not in duty and not ("shear_modulus" in duty and "density" in duty):
        problem = "a top_speed is set against the critical speed, which needs a material, or shear_modulus and density."
        raise InputError("material", problem)


def extend_study(study: dict[str, Any], duty: dict[str, Any]) -> None:
    limits = study["limits"]
    study["fatigue"] = "goodman" if _checks_fatigue(duty) else "none"
    if "keyway" in duty:
        study["notch"] = {"name": "keyway", "at": "B", "kind": "keyseat"}
        if "material" in duty or "yield_strength" in duty:
            least = limits.get("safety_factor", Amount(1 if "max_stress" in duty else 2, kinds.NUMBER, ""))
            limits["safety_factor"] = _scaled(least, 1 / _KEYED)
        if "max_stress" in duty:
            limits["shear_stress"] = _scaled(limits["shear_stress"], _KEYED)
    if "bending_moment" in duty:
        study["load"]["bending_moment"] = duty["bending_moment"]
        if "max_stress" in duty:
            limits["combined_shear_stress"] = limits.pop("shear_stress")
    if "top_speed" in duty:
        study["bearings"] = ["A", "B"]
        limits["critical_speed"] = _scaled(duty["top_speed"], 1 / CLOSEST)


def results(duty: dict[str, Any]) -> dict[str, str]:
    """The further columns of the answer, and the values of the study that fill them."""
    return {name: key for field, names in _RESULTS.items() if field in duty for name, key in names.items()}


def assumptions(duty: dict[str, Any]) -> list[str]:
    notes = []
    strength = [field for field in ("max_stress", "material", "yield_strength") if field in duty]
    if "bending_moment" in duty and "max_stress" in duty:
        notes.append("With a bending_moment, max_stress bounds the combined shear stress, √(σ²/4 + τ²).")
    if "bending_moment" in duty and not _checks_fatigue(duty):
        notes.append(
            "Warning: a bending_moment reverses at every turn, and fatigue is checked only for a steel grade with its "
            "catalog strengths. For another material, write a study and give its endurance_limit."
        )
    elif "bending_moment" in duty:
        notes.append("The fatigue check is of a bar with no shoulder or groove. For those, write a study.")
    if "keyway" in duty and strength:
        notes.append(
            "A keyway takes a quarter off the strength: max_stress is multiplied by 0.75, and the safety_factor needed "
            "(2 unless given, or 1 beside a max_stress) is divided by it. Stiffness is that of the full section."
        )
    for field in ("bending_moment", "keyway"):
        if field in duty and not strength:
            notes.append(f"Warning: with no max_stress or material, the {field} has no say in the diameter.")
    if "top_speed" in duty:
        notes.append(
            "top_speed is the shaft's own, and is kept to 75 % of the critical speed of the bare shaft on a bearing at "
            "each end. A wheel between the bearings lowers that speed: write a study with a disk for it."
        )
    return notes


def _checks_fatigue(duty: dict[str, Any]) -> bool:
    if "bending_moment" not in duty or "material" not in duty or "yield_strength" in duty:
        return False
    return find_grade(duty["material"], "material")[0].is_steel


def _scaled(value: Amount | PerCase, factor: float) -> Amount | PerCase:
    if isinstance(value, PerCase):
        return PerCase(value.values * factor)
    unit = value.kind.metric
    return Amount(value.value * factor, value.kind, f"{value.value * factor / unit.factor:.12g} {unit.label}".strip())
