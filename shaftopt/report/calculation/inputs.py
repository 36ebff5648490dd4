"""What a calculation starts from: the inputs as typed and as understood, and the materials with their sources."""

from shaftopt.inputs import kinds
from shaftopt.report.calculation.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.maths import letter
from shaftopt.report.figures import amount, cell, figure
from shaftopt.study.equations import Workings
from shaftopt.study.glossary import NAMED
from shaftopt.study.materials import PROPERTIES
from shaftopt.study.parts import Part
from shaftopt.study.totals import listed

_MOST_INPUTS = 150
_NUDGED = "A value chosen from a range is shown rounded to the safe side. The calculation uses the unrounded optimum."
_CHECKING = (
    "A built-in catalog names the table that a figure belongs to; the tables were not read in the original. "
    '"Two sources" and "one source" count the documents in which the figure was found, and "recalled" means none. '
    "For a real part, check the strength against the supplier's certificate."
)


def _symbol(workings: Workings, key: str) -> Content:
    return tag("span.maths", letter(workings.symbols[key])) if key in workings.symbols.given else ""


def _plain_symbol(word: str) -> Html:
    name, _, subscript = NAMED[word][0].partition("_")
    return tag("span.maths", tag("i", name), tag("sub", subscript))


def _understood(workings: Workings, key: str) -> str:
    design = workings.design
    kind, units = design.model.nodes[key].kind, design.answer.units
    if kind == kinds.TEXT:
        return str(design.item(key))
    if design.model.nodes[key].role == "open" and key in design.answer.columns:
        return cell(design.answer.columns[key], design.row, units, with_unit=True)
    value, unit = design.value(key), kind.shown_in(units)
    in_radians = f" = {figure(value)} {kind.si_unit}" if kind in (kinds.ANGLE, kinds.SPEED) else ""
    return f"{figure(value / unit.factor, digits=6)} {unit.label}".strip() + in_radians


def inputs_table(workings: Workings) -> Html:
    design = workings.design
    model, of_parts = design.model, {f"{part.name}.{name}" for part in design.study.parts for name in PROPERTIES}
    defaults = {
        f"{given.name}.{word}"
        for given in (*(load.table for load in design.study.loads), *(part.table for part in design.study.parts))
        for word in ("service_factor", "gear_ratio", "efficiency", "inactive_coils", "pressure_angle")
        if word not in given
    }
    keys = [
        key
        for key, node in model.nodes.items()
        if model.has(key)
        and (
            (key in workings.givens and key not in of_parts)
            or ((node.typed or node.role in ("open", "swept")) and ":" not in key and key not in defaults)
        )
    ]
    rows = []
    for key in keys[:_MOST_INPUTS]:
        node = model.nodes[key]
        typed = tag("code", node.typed) if node.typed and key not in defaults else ""
        remark = {"open": "chosen", "swept": "this row"}.get(node.role, "default" if key in defaults else "")
        if key.endswith(".torque") and any(load.curve and key == f"{load.name}.torque" for load in design.study.loads):
            remark = "the curve's peak"
        elif design.unit_length and key.endswith(".length"):
            typed, remark = "", "none given; a stand-in"
        elif not typed and not remark:
            remark = "from the catalog" if node.inputs else "from the curve" if key.endswith("speed") else "assumed"
        rows.append([key.replace(":", " "), _symbol(workings, key), typed, _understood(workings, key), remark])
    cut = f"The first {_MOST_INPUTS} of {len(keys):,} inputs are shown; the study at the end has all."
    columns = design.answer.columns
    nudged = any(columns[key].safe_side() for key in keys if key in columns and model.nodes[key].role == "open")
    return joined(
        table(["Input", "Symbol", "As typed", "As understood", ""], rows, style="inputs"),
        tag("p.aside", _NUDGED) if nudged else "",
        tag("p.aside", cut) if len(keys) > _MOST_INPUTS else "",
    )


def material_tables(workings: Workings) -> Html:
    """Parts of one material and one size band share a table."""
    design = workings.design
    groups: dict[tuple[object, ...], list[Part]] = {}
    for part in design.study.parts:
        if part.material is not None:
            values = (repr(design.get(f"{part.name}.{name}")) for name in PROPERTIES)
            groups.setdefault((design.item(f"{part.name}.material"), _band(workings, part), *values), []).append(part)
    blocks = [_material(workings, parts) for parts in groups.values()]
    stock = {key.removesuffix(":stock"): design.item(key) for key in design.model.nodes if key.endswith(":stock")}
    sizes = [[name, one.name, one.source or "not stated", one.checked or "not stated"] for name, one in stock.items()]
    graded = any(
        part.material.options[int(design.item(part.material.index))].grade
        for part in design.study.parts
        if part.material
    )
    return joined(
        blocks,
        table(["Part", "Stock size", "Source", "How well checked"], sizes),
        tag("p.aside", _CHECKING) if graded or sizes else "",
    )


def _band(workings: Workings, part: Part) -> int:
    return int(workings.design.get(f"{part.name}:band", 0))


def _material(workings: Workings, parts: list[Part]) -> Html:
    design, first = workings.design, parts[0]
    assert first.material is not None
    option, units = first.material.options[int(design.item(first.material.index))], design.answer.units
    rows = []
    for name, kind in PROPERTIES.items():
        value = design.get(f"{first.name}.{name}", float("inf"))
        if abs(value) < float("inf"):
            node = design.model.nodes.get(option.keys.get(name, ""))
            source = (
                "the study" if node and node.typed else "the other constants" if node and node.inputs else "assumed"
            )
            if node is None and option.grade:
                known = name in option.grade.properties or name.endswith("strength")
                source = "the catalog" if known else "the other constants, or assumed; see the assumptions"
            elif node and any("_test." in key for key in node.inputs):
                source = "the test in the study"
            rows.append([name, _plain_symbol(name), amount(value, kind, units), source])
    facts = []
    if grade := option.grade:
        band = grade.bands[min(_band(workings, first), len(grade.bands) - 1)]
        ends = [(word, size) for word, size in (("over", band.over), ("up to", band.up_to)) if 0 < size < float("inf")]
        sizes = " ".join(f"{word} {amount(size, kinds.LENGTH, units)}" for word, size in ends)
        if sizes and design.get(f"{first.name}.bore", 0):
            sizes += "; a tube counts as twice its wall"
        basis = "typical values" if grade.typical else "minimum values"
        facts = [
            ("Strengths", f"{basis}, for sizes {sizes}" if sizes else basis),
            ("Source", band.source or "not stated"),
            ("How well checked", band.checked or "not stated"),
            *([("Note", grade.note)] if grade.note else []),
        ]
    label = f" ({grade.label})" if grade and grade.label != option.name else ""
    return tag(
        "div.together",
        tag("h3", f"{listed([part.name for part in parts])}: {option.name}{label}"),
        table(["Property", "Symbol", "Value", "From"], rows),
        [tag("p.fact", tag("b", f"{name}: "), text) for name, text in facts],
    )
