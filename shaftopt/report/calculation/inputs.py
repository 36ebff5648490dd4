"""What a calculation starts from: the inputs as typed and as understood, and the materials with their sources."""

from shaftopt.graph import Quantity
from shaftopt.inputs import listed
from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.maths import letter
from shaftopt.report.figures import amount, cell, figure
from shaftopt.solving import Design
from shaftopt.solving.explain.equations import Workings
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member, Part
from shaftopt.study.parts.materials import PROPERTIES, Option
from shaftopt.study.parts.springs import Spring
from shaftopt.study.rotating.bending.teeth import PRESSURE_ANGLE

_MOST_INPUTS = 150
_DEFAULTS = (Load.service_factor, Load.gear_ratio, Load.efficiency, Spring.inactive_coils, PRESSURE_ANGLE)
_NUDGED = "A value chosen from a range is shown rounded to the safe side. The calculation uses the unrounded optimum."
_CHECKING = (
    "A built-in catalog names the table that a figure belongs to; the tables were not read in the original. "
    '"Two sources" and "one source" count the documents in which the figure was found, and "recalled" means none. '
    "For a real part, check the strength against the supplier's certificate."
)


def _symbol(workings: Workings, key: str) -> Content:
    return tag("span.maths", letter(workings.symbols[key])) if key in workings.symbols.given else ""


def _plain_symbol(quantity: Quantity) -> Html:
    name, _, subscript = quantity.symbol.partition("_")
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
    model, study = design.model, design.study
    of_parts = {quantity.of(part) for part in study.parts for quantity in PROPERTIES.values()}
    defaults = {q.of(item) for item in (*study.loads, *study.parts) for q in _DEFAULTS if q.word not in item.table}
    keys = [
        node.key
        for key, node in model.nodes.items()
        if model.has(key)
        and (
            (key in workings.givens and key not in of_parts)
            or ((node.typed or node.role in ("open", "swept")) and node.key.is_public and key not in defaults)
        )
    ]
    rows = []
    for key in keys[:_MOST_INPUTS]:
        node = model.nodes[key]
        typed = tag("code", node.typed) if node.typed and key not in defaults else ""
        remark = {"open": "chosen", "swept": "this row"}.get(node.role, "default" if key in defaults else "")
        if any(load.curve and key == load.torque for load in study.loads):
            remark = "the curve's peak"
        elif any(load.source == "log" and key == load.torque for load in study.loads):
            remark = "the log's peak"
        elif not typed and study.service and study.service.log and key.owner == study.service.log.name:
            remark = remark or "from the log"
        elif design.unit_length and node.quantity == Member.length:
            typed, remark = "", "none given; a stand-in"
        elif not typed and not remark:
            remark = "from the catalog" if node.inputs else "from the curve" if node.kind == kinds.SPEED else "assumed"
        name = workings.symbols[key].meaning if workings.nodes[key].key.point else key.replace(":", " ")
        rows.append([name, _symbol(workings, key), typed, _understood(workings, key), remark])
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
            values = (repr(design.get(quantity.of(part))) for quantity in PROPERTIES.values())
            groups.setdefault((design.item(part.material_name), design.get(part.band, 0), *values), []).append(part)
    blocks = [_material(workings, parts) for parts in groups.values()]
    stock = {one.name: design.item(one.stock) for one in design.study.driveline.wholes if one.stock in design.model}
    sizes = [[name, one.name, one.source or "not stated", one.checked or "not stated"] for name, one in stock.items()]
    graded = any(_option(design, part).grade for part in design.study.parts if part.material)
    stocked = table(["Part", "Stock size", "Source", "How well checked"], sizes)
    return joined(blocks, stocked, tag("p.aside", _CHECKING) if graded or sizes else "")


def _option(design: Design, part: Part) -> Option:
    assert part.material is not None
    return part.material.options[int(design.item(part.material.index))]


def _material(workings: Workings, parts: list[Part]) -> Html:
    design, first = workings.design, parts[0]
    option, units = _option(design, first), design.answer.units
    rows = []
    for name, quantity in PROPERTIES.items():
        value = design.get(quantity.of(first), float("inf"))
        if abs(value) < float("inf"):
            node = design.model.nodes.get(option.keys.get(name, ""))
            source = (
                "the study" if node and node.typed else "the other constants" if node and node.inputs else "assumed"
            )
            if node is None and option.grade:
                known = name in option.grade.properties or quantity in (Part.yield_strength, Part.ultimate_strength)
                source = "the catalog" if known else "the other constants, or assumed; see the assumptions"
            elif name in option.tested:
                source = "the test in the study"
            rows.append([name, _plain_symbol(quantity), amount(value, quantity.kind, units), source])
    facts = []
    if grade := option.grade:
        band = grade.bands[min(int(design.get(first.band, 0)), len(grade.bands) - 1)]
        ends = [(word, size) for word, size in (("over", band.over), ("up to", band.up_to)) if 0 < size < float("inf")]
        sizes = " ".join(f"{word} {amount(size, kinds.LENGTH, units)}" for word, size in ends)
        if sizes and design.get(Member.bore.of(first), 0):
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
