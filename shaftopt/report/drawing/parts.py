"""The parts of one row of an answer, each with its title and with whatever is wrong with the design."""

from shaftopt.inputs import InputError, listed
from shaftopt.report.figures import clipped
from shaftopt.solving import GOOD, Answer, design_of
from shaftopt.solving.shop import Workpiece, workpieces_of

_MOST_CAUTIONS = 6
_MOST_PARTS = 24
_LONGEST_TITLE = 200


def titled_parts(answer: Answer, row: int) -> list[Workpiece]:
    if answer.form in ("compare", "swap"):
        raise InputError(
            "drawing", "a comparison has sections, and no length. Draw one by size, with its diameter and length."
        )
    design = design_of(answer, row)
    if design is None:
        reason = answer.reasons.get(row, "")
        raise InputError("drawing", f"there is no design to draw. {reason or 'Loosen a limit, or offer more sizes.'}")
    parts = workpieces_of(design, has_bearings=answer.form not in ("size", "sheet"))
    if len(parts) > _MOST_PARTS:
        problem = f"the shafts are {len(parts)} separate parts, and the limit is {_MOST_PARTS}. Give them one material."
        raise InputError("drawing", problem)
    warnings = [text.removeprefix("Warning: ") for text in answer.warnings.get(row, ())]
    warnings += [text for _, text in answer.cautions_of(row)]
    if len(warnings) > _MOST_CAUTIONS:
        warnings[_MOST_CAUTIONS:] = [f"The report has {len(warnings) - _MOST_CAUTIONS:,} more cautions."]
    if answer.statuses[row] not in GOOD:
        broken = list(dict.fromkeys(one.check.name for one in design.answer.verdicts if not one.met[design.row]))
        warnings.insert(0, f"Do not make this part: the design breaks {listed(broken) or 'a limit'}.")
    title = str(answer.columns["name"].values[row]) if answer.form == "sheet" else answer.title.strip() or "Shaft"
    title = clipped(title, _LONGEST_TITLE)
    title += f", design {row + 1:,} of {len(answer):,}" if len(answer) > 1 and answer.form != "sheet" else ""
    for part in parts:
        part.name = f"{title}: {part.name}" if len(parts) > 1 else title
        part.cautions, part.title_fields = warnings, answer.title_fields
    return parts
