"""Which of DIN 743's groups a steel is in, and why a material may be in none."""

import re

from shaftopt.inputs import InputError
from shaftopt.mechanics.fatigue.din743.strengths import STEEL_GROUPS
from shaftopt.study.parts.materials import Option

NO_GROUP = ""
_BY_FAMILY = (
    (re.compile("stainless|duplex|inox|rostfrei|edelstahl|cast"), NO_GROUP),
    (re.compile("structural|tube"), "structural"),
    (re.compile("case.harden"), "case_hardening"),
    (re.compile("nitrid"), "nitriding"),
    (re.compile("carbon|alloy|spring|quenched"), "quenched_tempered"),
)
_MODULI = (170e9, 230e9)  # no steel's Young's modulus is outside these
_NAMES = ", ".join(f'"{name}"' for name in STEEL_GROUPS)
_OTHERWISE = 'Take a steel, or fatigue = "goodman" with an endurance_limit.'


def steel_group(option: Option) -> str:
    """The one stated, or else that of a catalog steel's family."""
    if option.table and "steel_group" in option.table:
        return option.table.option("steel_group", tuple(STEEL_GROUPS), NO_GROUP)
    if option.grade and option.grade.is_steel:
        return next((group for words, group in _BY_FAMILY if words.search(option.grade.family.lower())), NO_GROUP)
    return NO_GROUP


def why_not_covered(option: Option) -> str:
    """Nothing, for a steel that can be checked. A table that lacks a field, or has an idle one, is an error."""
    grade, table = option.grade, option.table
    if option.steel is False or (grade and not grade.is_steel and not option.steel) or not _is_as_stiff(option):
        return f"DIN 743 holds for steel, and {grade.name if grade else 'this material'} is not one. {_OTHERWISE}"
    if table:
        table.refuse(["endurance_limit"], "has no effect in DIN 743, which starts from the ultimate_strength.")
    if grade is None and table and not steel_group(option):
        raise InputError(
            table.at("steel_group"), f"steel_group is missing, and DIN 743 needs it. Give one of {_NAMES}."
        )
    if grade and not steel_group(option):
        family = f"a {grade.family}" if grade.family else "of no stated family"
        return (
            f"{grade.name} is {family}, which is in no steel group of DIN 743. Take another criterion, or if one of "
            f'{_NAMES} suits it: material = {{ grade = "{grade.name}", steel_group = "…" }}.'
        )
    for word in ("ultimate_strength", "yield_strength"):
        if word not in option.keys and not (grade and getattr(grade.bands[0], word)):
            return f"DIN 743 needs the {word}, and {grade.name if grade else 'this material'} has none. Give it."
    return ""


def _is_as_stiff(option: Option) -> bool:
    key = option.keys.get("youngs_modulus")
    if key is None or option.table is None or option.steel or not option.table.model.is_fixed(key):
        return True
    return _MODULI[0] <= option.table.model.fixed_value(key) <= _MODULI[1]
