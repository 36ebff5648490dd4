"""The head of a report: the cautions, the verdict, and every limit with its margin."""

from collections.abc import Callable, Mapping

from shaftopt.report import headlines
from shaftopt.report.calculation import cautions, tables
from shaftopt.report.calculation.checks import figures_of, outcome, without_weight
from shaftopt.report.calculation.writing.markup import Content, Html, bullets, table, tag
from shaftopt.report.figures import percent
from shaftopt.report.limited import NONE_GOVERNS
from shaftopt.solving import Answer, Design
from shaftopt.solving.answer import Verdict

_ORIGINS = {"study": "the inputs", "guard": "default guard", "material": "the material", "caution": "enforced caution"}


def headline(answer: Answer, detailed: Mapping[int, Design]) -> Content:
    """The `detailed` designs follow, each with its own cautions."""
    warnings = [note for note in answer.notes if note.startswith("Warning")]
    idle = answer.form == "check" and not answer.verdicts
    tone = "broken" if not answer.succeeded else "qualified" if answer.cautions else "idle" if idle else ""
    return [
        cautions.of_answer(answer, detailed),
        tag(f"p.verdict.{tone}", headlines.headline(answer)),
        tag("div.warnings", bullets(warnings)) if warnings else "",
        tag("p.bad", answer.reasons[0]) if len(answer) == 1 and answer.reasons else "",
    ]


def of_design(answer: Answer, row: int, design: Design, section_of: Callable[[Verdict], str]) -> Content:
    limited = {one.check.name for one in design.verdicts()} if len(design.study.parts) > 1 else set()
    return [
        cautions.of_design(answer, row),
        tables.layout_tables(answer, row, ["Mounts"]),
        limits_table(design, section_of),
        tag("p.aside", NONE_GOVERNS) if answer.statuses[row] == "solved" and not design.governing else "",
        tables.results_table(answer, row, limited),
    ]


def limits_table(design: Design, section_of: Callable[[Verdict], str] = lambda _: "") -> Html:
    """A limit that is held with weight too has one line, unless the weight decides."""
    verdicts, row = design.verdicts(), design.row
    twins = {plain.check.label: one for one in verdicts if (plain := without_weight(design, one))}
    rows = []
    for one in (one for one in verdicts if not any(one is twin for twin in twins.values())):
        value, limit, margin = figures_of(design, one)
        weighed = [figures_of(design, twins[one.check.label])[0] if one.check.label in twins else ""] if twins else []
        told = _ORIGINS[one.check.origin], outcome(design, one), section_of(one)
        rows.append([one.check.label, value, *weighed, limit, margin, percent(one.use[row]), *told])
    numbered = any(line[-1] for line in rows)
    headers = ["Check", "Value", *["With weight"] * bool(twins), "Limit", "Margin", "Used", "Set by", "Result", "See"]
    kept = slice(None if numbered else -1)
    return table(headers[kept], [line[kept] for line in rows], range(1, 5 + bool(twins)), "limits")
