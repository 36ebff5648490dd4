"""The sections of a report, in order."""

from base64 import b64encode
from collections.abc import Mapping
from importlib.resources import files as package_files

from shaftopt.report import digest, headlines
from shaftopt.report.calculation import cautions, record, tables
from shaftopt.report.calculation.checks import Calculation, limits_table
from shaftopt.report.calculation.din743 import factor_tables
from shaftopt.report.calculation.inputs import inputs_table, material_tables
from shaftopt.report.calculation.markup import Content, Html, bullets, joined, table, tag
from shaftopt.report.calculation.service import service_tables
from shaftopt.report.plots import compose
from shaftopt.report.plots.page import Row, stacked
from shaftopt.solving import Answer, Design, design_of
from shaftopt.solving.design import bare_section
from shaftopt.study.document import study_text
from shaftopt.version import __version__

SHEET_ROWS = 5  # that get a calculation
_MOST_ROWS = {"sheet": 200}
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_HEAD = (
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
)
_READING = (
    "Each line gives the equation, the numbers put in and the result. Numbers are in units that need no conversion "
    "factor, to as many digits as the result needs. Later steps use the unrounded values."
)
_SCOPES = {
    "size": "The sizing is given as the study of the size that was calculated. ",
    "layout": "The layout repeats the search, and the plain study checks its design. ",
    "compare": "These are the solid and the hollow forms of the study that was compared. ",
}
Section = tuple[str, Content]


def document(answer: Answer, row: int, files: Mapping[str, bytes]) -> str:
    designs = _calculated(answer, row)
    sections: list[Section] = [("Verdict", _verdict(answer, designs))]
    if len(answer) > 1 or answer.form == "sheet":
        sections.append(("Rows" if answer.form == "sheet" else "Designs", _all_designs(answer, row, designs)))
    for number, design in designs.items():
        sections += _design_sections(answer, number, design, len(designs) > 1)
    if answer.form == "swap":
        sections.append(("Calculation", _section_steps(answer)))
    sections += [
        ("Assumptions", record.assumptions(answer)),
        ("Not checked", record.omissions(answer, list(designs.values()))),
        ("Method", record.method(answer)),
        ("To run it again", _record(answer, designs, files)),
    ]
    task = "Shaft check" if "allowable_torque" in answer.columns else "Shaft sizing"
    title = answer.title or (task if answer.form == "size" else "Untitled study")
    filled = [(heading, body) for heading, content in sections if (body := joined(content))]
    numbered = [tag("section", tag("h2", f"{n}\u2002{heading}"), body) for n, (heading, body) in enumerate(filled, 1)]
    style = package_files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    style = style.replace("VERSION", __version__)
    head = tag("head", Html(_HEAD), tag("title", title), tag("style", Html(style)))
    return (
        f"<!DOCTYPE html>\n{tag('html', head, tag('body', _title_block(title, answer.units), numbered), lang='en')}\n"
    )


def _calculated(answer: Answer, row: int) -> dict[int, Design]:
    design_of(answer, row)  # refuses a row that is not there
    rows = {"sheet": range(row, min(row + SHEET_ROWS, len(answer))), "compare": (0, row or 1)}.get(answer.form, (row,))
    return {number: design for number in rows if (design := design_of(answer, number))}


def _title_block(title: str, units: str) -> Html:
    rows = [[role, "", "", ""] for role in ("Prepared", "Checked")]
    kicker = tag("p.kicker", f"Calculation report · shaftopt {__version__} · {units} units")
    return tag("header", kicker, tag("h1", title), table(["", "Name", "Signature", "Date"], rows, style="sign"))


def _picture(rows: list[Row], about: str) -> Html:
    """As an image, so that nothing in it is part of the page."""
    if not rows:
        return Html()
    drawing = b64encode(stacked(rows).as_bytes("svg")).decode()
    return tag("img", src=f"data:image/svg+xml;base64,{drawing}", alt=about)


def _verdict(answer: Answer, designs: dict[int, Design]) -> Content:
    warnings = [note for note in answer.notes if note.startswith("Warning")]
    idle = answer.form == "check" and not answer.verdicts
    tone = "broken" if not answer.succeeded else "qualified" if answer.cautions else "idle" if idle else ""
    detailed = designs if answer.form != "sheet" else {}
    parts: list[Content] = [
        cautions.of_answer(answer, detailed),
        tag(f"p.verdict.{tone}", headlines.headline(answer)),
    ]
    parts.append(tag("div.warnings", bullets(warnings)) if warnings else "")
    if len(answer) == 1 and answer.reasons:
        parts.append(tag("p.bad", answer.reasons[0]))
    for row, design in detailed.items():
        parts += [tag("h3", compose.design_name(answer, row)) if len(answer) > 1 else ""]
        parts += [cautions.of_design(answer, row), tables.layout_tables(answer, row)]
        parts += [limits_table(design), tables.results_table(answer, row)]
    return parts


def _all_designs(answer: Answer, row: int, designs: dict[int, Design]) -> Content:
    numbers = ", ".join(str(number + 1) for number in designs)
    noun = ("row" if answer.form == "sheet" else "design") + "s" * (len(designs) > 1)
    said = f"The calculation is written out for {len(designs)} of {len(answer):,}: {noun} {numbers}."
    return [
        _picture(compose.overview_rows(answer, row), "The designs, plotted"),
        tables.designs_table(
            answer, _MOST_ROWS.get(answer.form, 30), {"compare": 8, "swap": 11}.get(answer.form, 7), list(designs)
        ),
        tag("p.aside", said, " To pick another, use ", tag("code", "--design N"), ".") if designs else "",
    ]


def _pieces(design: Design) -> Content:
    pieces = [one for one in design.study.driveline.members if one.cut_from]
    spans = "; ".join(f"{one.name} from {one.start} to {one.end}" for one in pieces)
    return tag("p.aside", f"The lengths between places are {spans}.") if pieces else ""


def _design_sections(answer: Answer, row: int, design: Design, one_of_several: bool) -> list[Section]:
    calculation = Calculation(design)
    worked = calculation.checks_and_results()  # first, since it settles the symbols
    name = compose.design_name(answer, row) if len(answer) > 1 or answer.form == "sheet" else "The design"
    drawings = [
        _picture(compose.design_rows(design) if design.study.parts else [], "The design, with its diagrams"),
        _picture(compose.detail_rows(design), "Its section, its engine curve and the use of its limits"),
    ]
    if answer.sheet:
        cells = zip(answer.sheet.headers, answer.sheet.cells[row], strict=False)
        heading = "From the data sheet" if digest.source_of(answer, row) else "As typed"
        typed = tables.pairs_table("Column", heading, [(one, tag("code", text)) for one, text in cells if text])
        drawings = [cautions.of_design(answer, row), typed, limits_table(design), tables.results_table(answer, row)]
    sections: list[Section] = [
        (name, [drawings, "" if answer.form in ("size", "sheet") else tables.part_tables(design), _pieces(design)]),
        ("Service", service_tables(design)),
        ("Inputs", inputs_table(calculation.workings)),
        ("Materials and stock", material_tables(calculation.workings)),
        ("Factors of DIN 743", factor_tables(design)),
        ("Calculation", [tag("p.aside", _READING), worked] if worked else ""),
    ]
    if not one_of_several:
        return sections
    return [(name, [sections[0][1], [[tag("h3.part", title), body] for title, body in sections[1:] if body]])]


def _section_steps(answer: Answer) -> Content:
    graded = answer.columns.get("material")
    measures = "ρ A, stiffness as G J and strength as Sy Z" if graded else "A, stiffness as J and strength as Z"
    parts = [tag("p.aside", f"Mass goes as {measures}. ", _READING)]
    for row, (form, diameter, bore) in enumerate(
        zip(*(answer.columns[name].values for name in ("form", "diameter", "bore")), strict=True)
    ):
        title = form.capitalize() + (f", {graded.values[row]}" if graded else "")
        calculation = Calculation(bare_section(diameter, bore, answer.units))
        parts += [tag("h3", title), calculation.steps(["shaft.area", "shaft.torsion_modulus"])]
    return parts


def _record(answer: Answer, designs: dict[int, Design], files: Mapping[str, bytes]) -> Content:
    if answer.study is not None and not designs:
        designs = {0: Design(answer, 0)}  # no design exists, yet the study does
    used = dict(files)
    for design in designs.values():
        used |= design.study.draft.files.used
    scope, command = _SCOPES.get("layout" if answer.layout else answer.form, ""), tag("code", "shaftopt run study.toml")
    how = ["Save the study as study.toml, beside any files that it names, and run ", command, "."]
    parts: list[Content] = [tag("p", f"Made by shaftopt {__version__}. ", [scope, how] if designs else "")]
    if answer.search_flags:
        parts.append(tag("p", "The search also had the flags ", tag("code", answer.search_flags), "."))
    if answer.layout:
        parts += [tag("h3", "The layout"), tag("pre", study_text(answer.layout.raw)), tag("h3", "The plain study")]
    for row, design in designs.items():
        parts.append(tag("h3", compose.design_name(answer, row)) if answer.study is None and len(answer) > 1 else "")
        parts.append(record.study_listing(design))
    return [parts, record.file_listings(used)]
