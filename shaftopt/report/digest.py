"""What of an answer matters most: the values and rows to show when not all can be."""

import numpy as np

from shaftopt.inputs.datasheets.request import DataSheet
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report.figures import amount, figure, sign_of
from shaftopt.report.limited import with_limited
from shaftopt.solving import Answer, Column, Design
from shaftopt.solving.answer import Verdict
from shaftopt.study.language.limits import KEYWAY_FACTOR
from shaftopt.study.parts.materials import BULK_MODULUS, MATERIAL, POISSON_RATIO, SHEAR_MODULUS, YOUNGS_MODULUS

TOTALS = (
    *("mass", "cost", "design_torque", "allowable_torque", "allowable_source_torque", "allowable_power"),
    *("shear_stress", "von_mises_stress", "safety_factor", "fatigue_factor", "damage", "life"),
    *("twist", "twist_rate", "stiffness", "spring_rate", "deflection", "buckling_factor", "column_factor"),
    *("bending_moment", "lateral_deflection", "critical_speed", "critical_speed_ratio", "torsional_frequency"),
    *("vibratory_torque", "resonant_speed", "resonance_margin", "bearing_life", "static_factor"),
    *("key_width", "key_height", "key_length", "tooth_shear", "flank_pressure", "breaking_torque"),
)
PART_VALUES = (
    *("material", "section", "sold", "length", "diameter", "end_diameter", "bore", "wall"),
    *("width", "height", "thickness"),
    *("wire_diameter", "coil_diameter", "active_coils", "index", "solid_length", "surge_frequency", "count"),
    *("type", "torque", "vibratory_torque", "worst_speed"),
    *("alternating_torque", "force", "axial_force", "shear_stress", "von_mises_stress", "twist"),
    *("safety_factor", "fatigue_factor", "damage", "breaking_torque", "mass"),
)
_MOST_LIMITED = 5  # columns of a front or a comparison
_MOST_GOVERNED = 300  # rows that are asked what governs them
_OF_A_LAYOUT = ("mass", "cost", "twist", "lateral_deflection", "critical_speed", "life", "torsional_frequency")
_LISTED = (".diameter", ".bearing")


def judged(answer: Answer, row: int) -> tuple[Answer, int] | None:
    """Where a row's limits are. A layout has its own, so that no row is worked out again as a plain study."""
    return None if row in answer.reasons else (answer, row) if answer.layout else answer.origin(row)


def chosen_names(answer: Answer, *roles: str) -> list[str]:
    """Of a layout, the mounts' come before the steps between them."""
    mounts = {mount.name for mount in answer.layout.mounts} if answer.layout else set()
    names = [name for name, column in answer.columns.items() if column.role in roles]
    return sorted(names, key=lambda name: name.rpartition(".")[0] not in mounts)


def unlisted_choices(answer: Answer) -> list[str]:
    """What a layout's search chose, or its sweep set, besides what the tables of mounts and steps show."""
    names = chosen_names(answer, "swept", "open")
    return [name for name in names if answer.columns[name].role == "swept" or not name.endswith(_LISTED)]


def chosen_materials(answer: Answer) -> list[str]:
    return [name for name in chosen_names(answer, "open") if name.rpartition(".")[2] == MATERIAL.word]


def result_names(answer: Answer) -> list[str]:
    """The results of the whole design, the user's outputs, and the constants of the study's own materials."""
    names = [name for name in (_OF_A_LAYOUT if answer.layout else TOTALS) if name in answer.columns]
    if "mass" not in names:
        names = [name for name in ("mass_per_length", "volume") if name in answer.columns] + names
    names += ["sold"] if answer.form == "size" and "sold" in answer.columns else []
    if "twist" in names and "twist_rate" not in answer.uses:
        names = [name for name in names if name != "twist_rate"]
    if answer.study:
        raw = answer.study.raw
        names += [goal.name for goal in answer.goals] + list(raw.get("outputs", {}))
        moduli = YOUNGS_MODULUS, SHEAR_MODULUS, POISSON_RATIO, BULK_MODULUS
        tested = [
            name
            for name, table in raw.get("materials", {}).items()
            if not answer.study.parts or "tension_test" in table or "torsion_test" in table
        ]
        names += [key for name in tested for one in moduli if (key := one.of(name)) in answer.columns]
    return list(dict.fromkeys(names))


def table_columns(answer: Answer, most: int | None = None) -> dict[str, Column]:
    """The columns for a table of several designs, the most telling first. A limit that governs is never cut."""
    columns = with_limited(answer)
    if answer.form == "swap":
        return columns
    limited, goals = _limited_names(answer), [goal.name for goal in answer.goals]
    if answer.form == "sheet":
        wanted = ["name", "required_diameter", "diameter", "section", "design_torque", "allowable_torque"]
        wanted += ["shear_stress", "mass", "cost"]
    elif answer.form == "compare":
        materials = chosen_materials(answer)
        wanted = ["form", *materials, "diameter", "bore", "mass", "mass_ratio", "strength_ratio", "stiffness_ratio"]
        wanted += limited
    else:
        opened = chosen_names(answer, "open")
        if answer.form == "optimum":  # runners-up, of which the differences matter
            opened.sort(key=lambda name: len(set(answer.columns[name].values.tolist())) == 1)
        rest = [*opened, *goals] if answer.form == "sweep" and len(opened) < 5 else [*goals, *opened]
        outputs = list(answer.study.raw.get("outputs", {})) if answer.study else []
        rest += [name for name in answer.columns if name.endswith(".sold") and chosen_materials(answer)]
        wanted = [*chosen_names(answer, "swept"), *rest, *outputs, *limited, *([] if goals else result_names(answer))]
    names = [name for name in dict.fromkeys(wanted) if name in columns and _has_any(columns[name])]
    governing = {name for row in thinned_rows(answer, _MOST_GOVERNED) for name in answer.governing[row]}
    kept = sorted(names, key=lambda name: names.index(name) > 2 and name not in governing)[:most]
    if answer.form in ("front", "compare") and most:  # the limited values come on top of what the designs are
        held = sorted((name for name in names if name in limited), key=lambda name: name not in governing)
        kept = [name for name in names if name not in limited or name in goals][: most - 2] + held[:_MOST_LIMITED]
    return {name: columns[name] for name in names if name in kept}


def _limited_names(answer: Answer) -> list[str]:
    """The tightest first."""
    return sorted(answer.uses, key=lambda name: -np.nan_to_num(answer.uses[name]).max(initial=0))


def bound_text(solved: Answer, verdict: Verdict, row: int) -> str:
    """With its sign. A keyway's allowance stands apart from the figure that it acts on."""
    bound, sign = verdict.bounds[row], sign_of(verdict.check.sense)
    node = solved.study.draft.model.nodes.get(verdict.check.bound) if solved.study else None
    if node and node.inputs[1:] == (KEYWAY_FACTOR,):
        given, keyed = map(Design(solved, row).value, node.inputs)
        for operator, product in (("×", given * keyed), ("/", keyed and given / keyed)):
            if product == bound:
                return f"{sign} {amount(given, verdict.kind, solved.units)} {operator} {figure(keyed)} (keyway)"
    return f"{sign} {amount(bound, verdict.kind, solved.units)}"


def source_of(answer: Answer, row: int) -> str:
    """Where a data sheet prints this row's load; "" of any other row."""
    return answer.sheet.sources[row] if isinstance(answer.sheet, DataSheet) else ""


def has_any(answer: Answer, name: str) -> bool:
    return _has_any(answer.columns[name])


def has_value(answer: Answer, name: str, row: int) -> bool:
    column = answer.columns.get(name)
    return column is not None and column.as_list(rows=slice(row, row + 1))[0] is not None


def _has_any(column: Column) -> bool:
    return bool(np.any(column.values != None) if column.kind == TEXT else np.isfinite(column.values).any())  # noqa: E711


def thinned_rows(answer: Answer, most: int) -> list[int]:
    """Evenly spaced rows, with both ends and the knee; of a sheet, the first."""
    count = len(answer)
    if count <= most or answer.form == "sheet":
        return list(range(min(count, most)))
    rows = set(np.linspace(0, count - 1, most - 2).round().astype(int).tolist())
    return sorted(
        rows | ({1} if answer.form == "compare" else set()) | ({answer.knee} if answer.knee is not None else set())
    )


def row_marks(answer: Answer) -> dict[int, str]:
    """The ends and the knee of a front."""
    marks: dict[int, str] = {}
    if answer.form == "front" and len(answer) > 1:
        for goal in answer.goals:
            values = (
                np.abs(answer.columns[goal.name].values) if goal.key != goal.name else answer.columns[goal.name].values
            )
            row = int(values.argmax() if goal.maximise else values.argmin())
            marks.setdefault(row, f"{'most' if goal.maximise else 'least'} {goal.name}")
        if answer.knee is not None:
            marks[answer.knee] = f"{marks[answer.knee]}, knee" if answer.knee in marks else "knee"
    return marks
