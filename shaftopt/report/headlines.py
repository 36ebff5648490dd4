"""An answer in a sentence, and what its search proves in another."""

from functools import partial

import numpy as np

from shaftopt.report.digest import has_any
from shaftopt.report.figures import amount, cell
from shaftopt.solving import GOOD, Answer
from shaftopt.solving.gap import per_cent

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
    if not good and answer.proof == "heuristic" and answer.timed_out:
        return "NOT FOUND: the time limit came before any design that meets every limit. Allow more time"
    if not good and answer.proof == "heuristic":
        return f"NOT FOUND: no design tried meets every limit. The closest breaks {', '.join(answer.governing[0])}"
    if not good:
        return f"INFEASIBLE: nothing meets every limit. The closest design breaks {', '.join(answer.governing[0])}"
    found = " found" if answer.proof == "heuristic" else ""
    if answer.form == "front":
        return f"Pareto set of {count:,} design{'s' * (count > 1)}{found}: {' against '.join(goals)}"
    if answer.form == "optimum":
        goal, column = answer.goals[0], answer.columns[goals[0]]
        words = f"Greatest {goal.name}" if goal.maximise else _SUPERLATIVES.get(goal.name, f"Least {goal.name}")
        side = column.safe_side() or (-1 if goal.maximise and column.values[0] > 0 else 0)
        within = f", within {per_cent(answer.gap)} of the best" if answer.gap and answer.gap < 1 else ""
        within = ", and none is better" if answer.gap == 0 else within
        return f"{words}{found}: {amount(column.values[0], column.kind, answer.units, side)}{within}"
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
    share = "cannot improve" if answer.gap == 0 else share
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
    return cell(answer.columns[name], 0, answer.units, with_unit=True)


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
