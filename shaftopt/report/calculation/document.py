"""The sections of a report, in order."""

from collections.abc import Mapping
from importlib.resources import files as package_files

from shaftopt.report.calculation import record, tables, verdict
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.design_sections import READING, Section, design_sections
from shaftopt.report.calculation.title_block import title_block
from shaftopt.report.calculation.writing.markup import Content, Html, joined, tag
from shaftopt.report.calculation.writing.pictures import picture
from shaftopt.report.plots import compose
from shaftopt.solving import Answer, Design, design_of
from shaftopt.solving.answer import Verdict
from shaftopt.solving.design import bare_section
from shaftopt.solving.explain.free_bodies import supported_lines
from shaftopt.version import __version__

SHEET_ROWS = 5  # that get a calculation
_MOST_ROWS = {"sheet": 200}
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_HEAD = (
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
)


def document(answer: Answer, row: int, files: Mapping[str, bytes]) -> str:
    designs = _calculated(answer, row)
    calculations = {number: Calculation(design) for number, design in designs.items()}
    sections: list[Section] = []
    if len(answer) > 1 or answer.form == "sheet":
        sections.append(("Rows" if answer.form == "sheet" else "Designs", _all_designs(answer, row, designs)))
    for number, calculation in calculations.items():
        sections += design_sections(answer, number, calculation, len(designs) > 1)
    if answer.form == "swap":
        sections.append(("Calculation", _section_steps(answer)))
    sections += [
        ("Assumptions", record.assumptions(answer)),
        ("Not checked", record.omissions(answer, list(designs.values()))),
        ("Method", [record.method(answer), record.references(calculations.values())]),
        ("To run it again", record.to_run_again(answer, designs, files)),
    ]
    filled = [(heading, body) for heading, content in sections if (body := joined(content))]
    numbers = {heading: f"§{number}" for number, (heading, _) in enumerate(filled, 2)}
    filled.insert(0, ("Verdict", joined(_verdict(answer, calculations, numbers))))
    task = "Shaft check" if "allowable_torque" in answer.columns else "Shaft sizing"
    title = answer.title or (task if answer.form == "size" else "Untitled study")
    numbered = [tag("section", tag("h2", f"{n}\u2002{heading}"), body) for n, (heading, body) in enumerate(filled, 1)]
    style = package_files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    style = style.replace("VERSION", __version__)
    head = tag("head", Html(_HEAD), tag("title", title), tag("style", Html(style)))
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', title_block(title, answer), numbered), lang='en')}\n"


def _calculated(answer: Answer, row: int) -> dict[int, Design]:
    design_of(answer, row)  # refuses a row that is not there
    rows = {"sheet": range(row, min(row + SHEET_ROWS, len(answer))), "compare": (0, row or 1)}.get(answer.form, (row,))
    return {number: design for number in rows if (design := design_of(answer, number))}


def _verdict(answer: Answer, calculations: Mapping[int, Calculation], numbers: Mapping[str, str]) -> Content:
    detailed = {} if answer.form == "sheet" else calculations
    parts: list[Content] = [verdict.headline(answer, {row: one.design for row, one in detailed.items()})]
    for row, calculation in detailed.items():
        design = calculation.design

        def section_of(one: Verdict, own: Calculation = calculation) -> str:
            return numbers.get(own.chapters.get(one.check.label, ""), "")

        parts.append(tag("h3", compose.design_name(answer, row)) if len(answer) > 1 else "")
        parts.append(verdict.of_design(answer, row, design, section_of))
        if supported_lines(design):
            parts.append(picture(compose.side_view_rows(design), "The shaft, with its supports and loads"))
    return parts


def _all_designs(answer: Answer, row: int, designs: dict[int, Design]) -> Content:
    numbers = ", ".join(str(number + 1) for number in designs)
    noun = ("row" if answer.form == "sheet" else "design") + "s" * (len(designs) > 1)
    said = f"The calculation is written out for {len(designs)} of {len(answer):,}: {noun} {numbers}."
    return [
        picture(compose.overview_rows(answer, row), "The designs, plotted"),
        tables.designs_table(
            answer, _MOST_ROWS.get(answer.form, 30), {"compare": 8, "swap": 11}.get(answer.form, 7), list(designs)
        ),
        tag("p.aside", said, " To pick another, use ", tag("code", "--design N"), ".") if designs else "",
    ]


def _section_steps(answer: Answer) -> Content:
    graded = answer.columns.get("material")
    measures = "ρ A, stiffness as G J and strength as Sy Z" if graded else "A, stiffness as J and strength as Z"
    parts = [tag("p.aside", f"Mass goes as {measures}. ", READING)]
    for row, (form, diameter, bore) in enumerate(
        zip(*(answer.columns[name].values for name in ("form", "diameter", "bore")), strict=True)
    ):
        title = form.capitalize() + (f", {graded.values[row]}" if graded else "")
        calculation = Calculation(bare_section(diameter, bore, answer.units))
        parts += [tag("h3", title), calculation.steps(["shaft.area", "shaft.torsion_modulus"])]
    return parts
