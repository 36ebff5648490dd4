"""What of an answer matters most: its headline, and the values and rows to show when not all can be."""

from functools import partial

import numpy as np

from shaftopt.inputs.datasheets.request import DataSheet
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report.figures import amount
from shaftopt.report.limited import with_limited
from shaftopt.solving import GOOD, Answer, Column
from shaftopt.solving.gap import per_cent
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
_MOST_GOVERNED = 300  # rows that are asked what governs them
_OF_A_LAYOUT = ("mass", "cost", "twist", "lateral_deflection", "critical_speed", "life", "torsional_frequency")
_LISTED = (".diameter", ".bearing")
PROOFS = {"exact": "Proved", "local": "Converged", "heuristic": "Best found, not proved"}
_SUPERLATIVES = {"mass": "Lightest design", "cost": "Cheapest design", "diameter": "Slimmest design"}
_SUPERLATIVES |= {"bearing_mass": "Lightest bearings"}


def headline(answer: Answer) -> str:
    count, good = len(answer), sum(status in GOOD for status in answer.statuses)
    goals = [goal.name for goal in answer.goals]
    if answer.form == "sheet":
        return _sheet_headline(answer, good)
    if answer.form == "size" and "allowable_torque" in answer.columns:
        return _checked_headline(answer)
    if answer.form == "sweep":
        return f"Sweep: {good:,} of {count:,} designs meet every limit"
    if answer.form == "check":
        if not answer.verdicts:
            return "Evaluated; no limit was checked"
        return "PASS: every limit is met" if good else f"FAIL: it breaks {', '.join(answer.governing[0])}"
    if not good and answer.proof == "heuristic":
        return f"NOT FOUND: no design tried meets every limit. The closest breaks {', '.join(answer.governing[0])}"
    if not good:
        return f"INFEASIBLE: nothing meets every limit. The closest design breaks {', '.join(answer.governing[0])}"
    if answer.form == "front":
        return f"Pareto set of {count:,} design{'s' * (count > 1)}: {' against '.join(goals)}"
    if answer.form == "optimum":
        goal, column = answer.goals[0], answer.columns[goals[0]]
        words = f"Greatest {goal.name}" if goal.maximise else _SUPERLATIVES.get(goal.name, f"Least {goal.name}")
        words += " found" if answer.proof == "heuristic" else ""
        side = column.safe_side() or (-1 if goal.maximise and column.values[0] > 0 else 0)
        within = f", within {per_cent(answer.gap)} of the best" if answer.gap is not None and answer.gap < 1 else ""
        return f"{words}: {amount(column.values[0], column.kind, answer.units, side)}{within}"
    if answer.form == "size":
        return _size_headline(answer)
    ratios = answer.columns["mass_ratio"].values[1:][np.isin(answer.statuses[1:], GOOD)]
    if answer.statuses[0] not in GOOD or not len(ratios):
        return f"Only a {'solid' if answer.statuses[0] in GOOD else 'hollow'} design meets every limit"
    if answer.columns["form"].values[-1] == "solid":
        return f"The replacement has {100 * ratios.min():.0f} % of the mass of the bar given"
    return f"Hollow has {100 * ratios.min():.0f} % of the mass of solid"


def proof_line(answer: Answer) -> str:
    if answer.status != "infeasible":
        good = np.isin(answer.statuses, GOOD)
        raised = ", ".join(dict.fromkeys(caution.check for caution in answer.cautions if caution.rows[good].any()))
        left_out = f", for the stated limits alone, which leave out {raised}" if raised else ""
        return f"{PROOFS[answer.proof]}{left_out}. {answer.method}{_bound_line(answer)}"
    if answer.proof == "exact":
        return "Proved: no design in the stated space meets every limit."
    if answer.proof == "heuristic" and "may exist" in answer.method:
        return f"Not proved. {answer.method}{_bound_line(answer)}"
    return "The search found no design that meets every limit, which does not prove that there is none."


def _bound_line(answer: Answer) -> str:
    share = "" if answer.gap is None else f"can improve by at most {per_cent(answer.gap)}"
    if answer.bound is None or not answer.goals:
        return f" Each design {share}." if share else ""
    goal = answer.goals[0]
    figure = amount(answer.bound, answer.columns[goal.name].kind, answer.units, 1 if goal.maximise else -1)
    return f" No design that fits has {goal.name} {'above' if goal.maximise else 'below'} {figure}" + (
        f", so this one {share}." if share else "."
    )


def _sheet_headline(answer: Answer, good: int) -> str:
    checked = not {"pass", "fail"}.isdisjoint(answer.statuses)
    outcome = "sized" if not checked else "pass or are sized" if "solved" in answer.statuses else "pass"
    return f"{good:,} of {len(answer):,} rows {outcome}"


def _shown(answer: Answer, name: str) -> str:
    column = answer.columns[name]
    return amount(column.values[0], column.kind, answer.units, column.safe_side())


def _checked_headline(answer: Answer) -> str:
    shown = partial(_shown, answer)
    bar = f"{shown('diameter')} " + (f"tube with a {shown('bore')} bore" if answer.columns["bore"].values[0] else "bar")
    most = f"may carry {shown('allowable_torque')}" if has_any(answer, "allowable_torque") else ""
    if answer.status == "solved":
        return f"The {bar} {most}"
    if answer.status == "pass":
        return f"PASS: the {bar} carries {shown('design_torque')}" + (f", and {most}" if most else "")
    needs = f"required diameter {shown('required_diameter')}" if has_any(answer, "required_diameter") else ""
    breaks = f"FAIL: the {bar} breaks {', '.join(answer.governing[0])}"
    return "; ".join(filter(None, (breaks, most and f"it {most}", needs)))


def _size_headline(answer: Answer) -> str:
    shown = partial(_shown, answer)
    if not has_any(answer, "required_diameter"):
        size = answer.columns["section"].values[0] if "section" in answer.columns else f"{shown('diameter')} bar"
        return f"Use {size}" + (f" in {answer.columns['material'].values[0]}" if "material" in answer.columns else "")
    if np.isnan(answer.columns["diameter"].values[0]):
        return f"Required diameter {shown('required_diameter')}; beyond the catalog"
    if "section" in answer.columns:
        form = "at the given bore ratio" if "required_bore" in answer.columns else "if solid"
        return f"Use {answer.columns['section'].values[0]}; required diameter {shown('required_diameter')} {form}"
    bored = f" bored to {shown('bore')}" if answer.columns["bore"].values[0] else ""
    return f"Use {shown('diameter')} bar{bored}; required diameter {shown('required_diameter')}"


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
    limited = _limited_names(answer)
    if answer.form == "sheet":
        wanted = ["name", "required_diameter", "diameter", "section", "design_torque", "allowable_torque"]
        wanted += ["shear_stress", "mass", "cost"]
    elif answer.form == "compare":
        materials = chosen_materials(answer)
        wanted = ["form", *materials, "diameter", "bore", "mass", "mass_ratio", "strength_ratio", "stiffness_ratio"]
        wanted += limited
    else:
        goals = [goal.name for goal in answer.goals]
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
    return {name: columns[name] for name in names if name in kept}


def _limited_names(answer: Answer) -> list[str]:
    """The tightest first."""
    return sorted(answer.uses, key=lambda name: -np.nan_to_num(answer.uses[name]).max(initial=0))


def source_of(answer: Answer, row: int) -> str:
    """Where a data sheet prints this row's load; "" of any other row."""
    return answer.sheet.sources[row] if isinstance(answer.sheet, DataSheet) else ""


def has_any(answer: Answer, name: str) -> bool:
    return _has_any(answer.columns[name])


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
