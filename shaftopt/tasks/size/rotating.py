"""The bending moment, keyway, cross hole and top speed of `size`, as fields of its study."""

from typing import Any

from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.catalog import find_grade
from shaftopt.inputs.quantities import Amount
from shaftopt.inputs.sheets.fields import has_strength
from shaftopt.study.cautions.whirl import CLOSEST
from shaftopt.study.language.limits import KEYWAY_FACTOR
from shaftopt.study.language.values import PerCase
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_HEIGHT, KEY_LENGTH, KEY_WIDTH

_KEYED = 0.75  # the share of its strength that a keyed shaft keeps, by ASME B17c
_THINNEST_KEYED_BORE_RATIO = 0.75  # a keyseat is about an eighth of the diameter deep
_RESULTS: dict[str, dict[str, str]] = {
    "bending_moment": {
        name: name for name in ("bending_moment", "combined_shear_stress", "von_mises_stress", "fatigue_factor")
    },
    "keyway": {one.word: one.of("B") for one in (KEY_WIDTH, KEY_HEIGHT, KEY_LENGTH)},
    "top_speed": {"critical_speed": "critical_speed"},
}


def check_row(spec: dict[str, Any]) -> None:
    if "keyway" in spec and "bore_ratio" in spec and spec["bore_ratio"].value >= _THINNEST_KEYED_BORE_RATIO:
        raise InputError("keyway", "it would cut through so thin a wall. Take a bore_ratio below 0.75, or no keyway.")
    if "top_speed" not in spec:
        return
    if "length" not in spec:
        raise InputError("length", "a top_speed is set against the critical speed, which needs a length. Give one.")
    if "material" not in spec and not ("shear_modulus" in spec and "density" in spec):
        problem = "a top_speed is set against the critical speed, which needs a material, or shear_modulus and density."
        raise InputError("material", problem)


def extend_study(study: dict[str, Any], spec: dict[str, Any]) -> None:
    limits = study["limits"]
    study["fatigue"] = "goodman" if _checks_fatigue(spec) else "none"
    if "cross_hole" in spec:
        study["notch"] = {"name": "hole", "at": "A", "kind": "cross_hole", "diameter": spec["cross_hole"]}
    if "keyway" in spec:
        keyway = {"name": "keyway", "at": "B", "kind": "keyseat"}
        study["notch"] = [study["notch"], keyway] if "notch" in study else keyway
        given = {}
        if has_strength(spec):
            given["least_safety_factor"] = limits.get("safety_factor", 1 if "max_stress" in spec else 2)
            limits["safety_factor"] = f"=least_safety_factor / {KEYWAY_FACTOR}"
        if "max_stress" in spec:
            given["max_stress"], limits["shear_stress"] = limits["shear_stress"], f"=max_stress * {KEYWAY_FACTOR}"
        study |= {"variables": given | {KEYWAY_FACTOR: _KEYED}} if given else {}
    if "bending_moment" in spec:
        load = study["load"][0] if isinstance(study["load"], list) else study["load"]
        load["bending_moment"] = spec["bending_moment"]
        if "max_stress" in spec:
            limits["combined_shear_stress"] = limits.pop("shear_stress")
    if "top_speed" in spec:
        study["bearings"] = ["A", "B"]
        limits["critical_speed"] = _scaled(spec["top_speed"], 1 / CLOSEST)


def results(spec: dict[str, Any]) -> dict[str, str]:
    """The further columns of the answer, and the values of the study that fill them."""
    return {name: key for field, names in _RESULTS.items() if field in spec for name, key in names.items()}


def assumptions(spec: dict[str, Any]) -> list[str]:
    notes = []
    strength = "max_stress" in spec or has_strength(spec)
    if "bending_moment" in spec and "max_stress" in spec:
        notes.append("With a bending_moment, max_stress bounds the combined shear stress, √(σ²/4 + τ²).")
    if "bending_moment" in spec and not _checks_fatigue(spec):
        notes.append(
            "Warning: a bending_moment reverses at every turn, and fatigue is checked only for a steel grade with its "
            "catalog strengths. For another material, write a study and give its endurance_limit."
        )
    elif "bending_moment" in spec:
        notes.append("The fatigue check is of a bar with no shoulder or groove. For those, write a study.")
    if "keyway" in spec and strength:
        notes.append(
            "A keyway leaves 0.75 of the strength, by ASME B17c: that factor multiplies max_stress, and divides the "
            "safety_factor needed (2 unless given, or 1 beside a max_stress). Stiffness is that of the full section."
        )
    for field in ("bending_moment", "keyway"):
        if field in spec and not strength:
            notes.append(f"Warning: with no max_stress or material, the {field} has no say in the diameter.")
    if "top_speed" in spec:
        notes.append(
            "top_speed is the shaft's own, and is kept to 75 % of the critical speed of the bare shaft on a bearing at "
            "each end. A wheel between the bearings lowers that speed: write a study with a disk for it."
        )
    return notes


def _checks_fatigue(spec: dict[str, Any]) -> bool:
    if "bending_moment" not in spec or "material" not in spec or has_strength(spec, by_name=False):
        return False
    return find_grade(spec["material"], "material")[0].is_steel


def _scaled(value: Amount | PerCase, factor: float) -> Any:
    if isinstance(value, PerCase):
        return PerCase([_scaled(one, factor) for one in value.amounts])
    unit = value.kind.metric
    number = f"{value.value * factor / unit.factor:.12g}"
    return Amount(float(number) * unit.factor, value.kind, f"{number} {unit.label}")
