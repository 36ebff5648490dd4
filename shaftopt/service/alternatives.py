"""A sizing duty as a study over stock bars and tubes, for the page's comparison and its Pareto front."""

from typing import Any

from shaftopt.inputs.files import Files
from shaftopt.study import duty as duties

_OF_THE_MATERIAL = ("material", "shear_modulus", "density", "yield_strength")


def alternatives_study(
    duty: duties.Duty, files: Files, units: str, front: bool, any_material: bool
) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The study, and notes on what it assumes. It seeks the lightest design or, as a `front`, also the slimmest."""
    duties.check_duty(duty)
    system, own = "inch" if units == "US" else "metric", duties.catalog_of(duty, units)
    study = duties.as_study(duty, duty, units)
    own_is_hollow = "section" in duties.from_stock(study, own, files)["shaft"]
    catalogs = [f"{system}-bar", own] if own_is_hollow else [own, f"{system}-tube"]
    study = duties.from_stock(study, catalogs[1], files)
    study["shaft"]["section"] = {"catalog": catalogs}
    notes = [f"Bars are from {catalogs[0]} and tubes from {catalogs[1]}."]
    if any_material:
        study["shaft"]["material"] = {"catalog": "materials"}
        if overridden := [field for field in (*_OF_THE_MATERIAL[1:], "max_stress") if field in duty]:
            notes.append(
                f"Warning: across all materials, each has its catalog properties, and a max_stress holds for every one "
                f"alike. Check that this suits the {' and '.join(overridden)} given."
            )
    if "length" not in duty:
        notes.append("With no length given, masses are those of one metre.")
    if "bore_ratio" in duty:
        notes.append("The bore ratio is not used for stock bars and tubes.")
    weight = "mass" if any_material or "material" in duty or "density" in duty else "volume"
    return {**study, "goal": {"minimise": [weight, "diameter"] if front else weight}}, tuple(notes)
