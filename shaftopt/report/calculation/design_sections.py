"""The sections that one design has in a report: those of a sizing, of a shaft on supports, or of any other."""

from shaftopt.report import digest
from shaftopt.report.calculation import sizing, tables, verdict
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.din743 import factor_tables
from shaftopt.report.calculation.inputs import Inputs
from shaftopt.report.calculation.materials import material_tables
from shaftopt.report.calculation.service import service_tables
from shaftopt.report.calculation.supported.chapters import chapters
from shaftopt.report.calculation.writing.markup import Content, joined, tag
from shaftopt.report.calculation.writing.pictures import picture
from shaftopt.report.plots import compose
from shaftopt.solving import Answer, Design
from shaftopt.solving.explain.free_bodies import supported_lines

READING = (
    "Each line gives the equation, the numbers put in and the result. Numbers are in units that need no conversion "
    "factor, to as many digits as the result needs. Later steps use the unrounded values."
)
Section = tuple[str, Content]


def _pieces(design: Design) -> Content:
    pieces = [one for one in design.study.driveline.members if one.cut_from]
    spans = "; ".join(f"{one.name} from {one.start} to {one.end}" for one in pieces)
    return tag("p.aside", f"The lengths between places are {spans}.") if pieces else ""


def design_sections(answer: Answer, row: int, calculation: Calculation, one_of_several: bool) -> list[Section]:
    name = compose.design_name(answer, row) if len(answer) > 1 or answer.form == "sheet" else "The design"
    if answer.form in ("size", "sheet"):
        sections = _of_sizing(answer, row, calculation, "" if one_of_several else name)
    elif supported_lines(calculation.design):
        sections = _of_supported(answer, calculation)
    else:
        sections = _of_any(calculation, "" if one_of_several else name)
    if not one_of_several:
        return sections
    parts = [[tag("h3.part", title) if title else "", body] for title, own in sections if (body := joined(own))]
    return [(name, parts)]


def _of_supported(answer: Answer, calculation: Calculation) -> list[Section]:
    design, ((first, opening), *rest) = calculation.design, chapters(calculation)
    inputs = Inputs(calculation.workings, is_typed=not answer.layout).tables(by_kind=True)
    curves = picture(compose.curve_charts(design), "The engine curve")
    return [
        (
            "Inputs",
            [tables.typed_layout(answer.layout.raw) if answer.layout else "", inputs, curves, material_tables(design)],
        ),
        (first, [tag("p.aside", READING), opening]),
        *rest,
    ]


def _of_sizing(answer: Answer, row: int, calculation: Calculation, name: str) -> list[Section]:
    design = calculation.design
    required = sizing.required_diameter(answer, row, calculation)  # first, since its steps come first
    section = (
        "" if answer.sheet else picture(compose.detail_rows(design, False), "Its section, and the use of its limits")
    )
    sections: list[Section] = [
        (
            "Inputs",
            [sizing.typed_inputs(answer, row, design), picture(compose.curve_charts(design), "The engine curve")],
        ),
        ("Materials and stock", [material_tables(design), section]),
        ("Required diameter", [tag("p.aside", READING), required] if required else ""),
        ("Checks", ["" if required else tag("p.aside", READING), calculation.checks_and_results()]),
        ("Allowable torque", sizing.allowable_torque(answer, row, design)),
    ]
    if not answer.sheet:
        return sections
    cells = zip(answer.sheet.headers, answer.sheet.cells[row], strict=False)
    quoted = [(header, tag("code", text)) for header, text in cells if text and digest.source_of(answer, row)]
    own = (
        verdict.of_design(answer, row, design, lambda _: ""),
        tables.pairs_table("Column", "From the data sheet", quoted),
    )
    return [(name, own), *sections]


def _of_any(calculation: Calculation, name: str) -> list[Section]:
    design = calculation.design
    worked = calculation.checks_and_results()  # first, since it settles the symbols
    drawings: list[Content] = [
        picture(compose.design_rows(design) if design.study.parts else [], "The design, with its diagrams"),
        picture(compose.detail_rows(design), "Its section, its engine curve and the use of its limits"),
    ]
    return [
        ("Inputs", Inputs(calculation.workings).tables(by_kind=len(design.study.parts) > 2)),
        ("Materials and stock", material_tables(design)),
        (name, [drawings, tables.part_tables(design), _pieces(design)]),
        ("Service", service_tables(design)),
        ("Factors of DIN 743", factor_tables(design)),
        ("Calculation", [tag("p.aside", READING), worked] if worked else ""),
    ]
