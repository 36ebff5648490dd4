"""Chooses the panels that suit an answer."""

import textwrap
from collections.abc import Callable
from functools import partial

from shaftopt.inputs.curves.curve import Curve
from shaftopt.report import digest, headlines
from shaftopt.report.plots import along, charts, parts, sections, shaft, stations, tradeoffs, vibration
from shaftopt.report.plots.page import AMBER, GREY, LETTERS, NORMAL, RED, Panel, Row, lettering
from shaftopt.report.plots.view import View
from shaftopt.solving import GOOD, Answer, Design, design_of
from shaftopt.solving.explain.load_cases import most_stressed_case
from shaftopt.solving.explain.torsion_diagrams import shaft_lines

_MOST_LONE_PARTS = 3
_MOST_CAUTIONS = 6
_DRAWN: dict[str, Callable[..., Row]]
_DRAWN = {"spring": parts.spring_row, "fasteners": parts.fastener_row, "plate": parts.plate_row}


def answer_rows(answer: Answer, row: int) -> list[Row]:
    design = design_of(answer, row)
    rows = _cautions(answer) + _heading(answer.title, headlines.headline(answer), answer.succeeded)
    rows += overview_rows(answer, row)
    if design is None:
        return rows + ([lettering(answer.reasons[row], 8.5, RED)] if row in answer.reasons else [])
    if len(answer) > 1:
        rows.append(lettering(design_name(answer, row), 10.5, bold=True, above=0.15))
    return rows + design_rows(design) + detail_rows(design)


def curve_rows(curve: Curve, units: str) -> list[Row]:
    chart = Row(3.2, [partial(charts.engine_curve, curve, units, with_power=True)], right=0.8)
    return [*_heading(curve.name, curve.reading, True), chart]


def _cautions(answer: Answer) -> list[Row]:
    """In full, since a picture travels without its report."""
    texts = answer.caution_lines()
    lines = [line for text in texts[:_MOST_CAUTIONS] for line in textwrap.wrap(text, LETTERS, subsequent_indent="    ")]
    lines += [f"The report has {len(texts) - _MOST_CAUTIONS:,} more."] if len(texts) > _MOST_CAUTIONS else []
    heading = [lettering("Caution", 11, AMBER, bold=True, above=0.2)] if lines else []
    return heading + [lettering(line, NORMAL, above=0) for line in lines]


def _heading(title: str, headline: str, good: bool) -> list[Row]:
    if not title:
        return [lettering(headline, 11, bold=True, above=0.2) if good else lettering(headline, 10, RED, True, 0.2)]
    return [lettering(title, 13, bold=True, above=0.2), lettering(headline, 9, GREY if good else RED, above=0)]


def design_name(answer: Answer, row: int) -> str:
    if answer.form == "sheet":
        return f"Row {row + 1}: {answer.columns['name'].values[row]}"
    mark = (
        answer.columns["form"].values[row] if answer.form in ("compare", "swap") else digest.row_marks(answer).get(row)
    )
    marks = [*([mark] if mark else []), *([] if answer.statuses[row] in GOOD else ["breaks a limit"])]
    return f"Design {row + 1:,} of {len(answer):,}" + (f": {', '.join(marks)}" if marks else "")


def overview_rows(answer: Answer, row: int) -> list[Row]:
    """All the designs together."""
    if answer.form == "front" and len(answer) > 1:
        return tradeoffs.front_rows(answer, row)
    if answer.form == "sweep":
        return tradeoffs.sweep_rows(answer, row)
    if answer.form == "sheet":
        return charts.sheet_rows(answer)
    if answer.form in ("compare", "swap"):
        return [Row(2.2, [partial(sections.side_by_side, answer)], below=0.1)]
    return []


def side_view_rows(design: Design) -> list[Row]:
    drawn = most_stressed_case(design)[0]
    return [shaft.side_view(View(drawn, shaft_lines(drawn)))]


def curve_charts(design: Design) -> list[Row]:
    curves = [load.curve for load in design.study.loads if load.curve]
    return [Row(1.1, [partial(charts.engine_curve, curve, design.answer.units)], 0.3, 0.45) for curve in curves]


def design_rows(design: Design) -> list[Row]:
    """One design, drawn."""
    whole, (design, case) = design, most_stressed_case(design)
    rows = [lettering(f"Drawn {case}, where the stress is highest.", 9, GREY, above=0.05)] if case else []
    if any(member.kind == "shaft" for member in design.study.driveline.members):
        view = View(design, shaft_lines(design))
        diagrams = along.diagram_rows(view)  # the last of them names the stations
        rows += [shaft.side_view(view), *diagrams[:-1], *stations.station_rows(view, whole), *diagrams[-1:]]
    for kind, draw in _DRAWN.items():
        rows += [draw(design, part) for part in design.study.parts if part.kind == kind][:_MOST_LONE_PARTS]
    rows += vibration.vibration_rows(design)
    return rows or charts.value_rows(design)


def detail_rows(design: Design, with_curve: bool = True) -> list[Row]:
    """Its cross-section, its engine curve and its limits."""
    panels: list[Panel] = []
    if member := sections.most_stressed(drawn := most_stressed_case(design)[0]):
        panels.append(partial(sections.cross_section, drawn, member))
    curves = [load.curve for load in design.study.loads if load.curve and with_curve]
    panels += [partial(charts.engine_curve, curve, design.answer.units) for curve in curves[:1]]
    if design.verdicts():
        panels.append(partial(charts.limit_bars, design))
    return [Row(1.5, panels, below=0.45 if curves else 0.15)] if panels else []
