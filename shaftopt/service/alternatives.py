"""A sizing duty as a study over stock bars and tubes, for the page's comparison and its Pareto front."""

from typing import Any

from shaftopt.inputs.files import Files
from shaftopt.study import duty as duties

_PROPERTIES = ("shear_modulus", "density", "yield_strength")
_ANY_STEEL = "1045"


def alternatives_study(
    duty: duties.Duty, files: Files, units: str, front: bool, any_material: bool
) -> tuple[dict[str, Any], list[str]]:
    """The study, and notes on what it assumes. It seeks the lightest design or, as a `front`, also the slimmest."""
    duties.check_duty(duty)
    notes = _about_any_material(duty) if any_material else []
    if any_material:
        # The duty takes the checks of a catalog steel, fatigue among them; the choice is opened below.
        duty = {field: value for field, value in duty.items() if field not in _PROPERTIES} | {"material": _ANY_STEEL}
    system, own = "inch" if units == "US" else "metric", duties.catalog_of(duty, units)
    study = duties.as_study(duty, duty, units)
    own_is_hollow = "section" in duties.from_stock(study, own, files)["shaft"]
    bars, tubes = (f"{system}-bar", own) if own_is_hollow else (own, f"{system}-tube")
    study = duties.from_stock(study, tubes, files)
    study["shaft"]["section"] = {"catalog": [bars, tubes]}
    if any_material:
        study["shaft"]["material"] = {"catalog": "materials"} | (
            {"family": "steel"} if "bending_moment" in duty else {}
        )
    notes += [*duties.extra_notes(duty), f"Bars are from {bars} and tubes from {tubes}."]
    if "length" not in duty:
        notes.append("With no length given, masses are those of one metre.")
    if "bore_ratio" in duty:
        notes.append("The bore ratio is not used for stock bars and tubes.")
    weight = "mass" if "material" in duty or "density" in duty else "volume"
    return {**study, "goal": {"minimise": [weight, "diameter"] if front else weight}}, notes


def _about_any_material(duty: duties.Duty) -> list[str]:
    notes = []
    if dropped := [field for field in _PROPERTIES if field in duty]:
        notes.append(f"Each material has its catalog properties, in place of the {' and '.join(dropped)} given.")
    if "max_stress" in duty:
        notes.append("Warning: the max_stress given holds for every material alike. Check that it suits the one taken.")
    if "bending_moment" in duty:
        notes.append("With a bending_moment only steels take part, since the others have no known endurance limit.")
    return notes
