"""The materials and the stock of a design, with their sources."""

from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.writing.figure_tables import written
from shaftopt.report.calculation.writing.markup import Content, Html, joined, table, tag
from shaftopt.report.figures import amount
from shaftopt.solving import Design
from shaftopt.study.parts import Member, Part
from shaftopt.study.parts.materials import PROPERTIES, Option

_CHECKING = (
    "A built-in catalog names the table that a figure belongs to; the tables were not read in the original. "
    '"Two sources" and "one source" count the documents in which the figure was found, and "recalled" means none. '
    "For a real part, check the strength against the supplier's certificate."
)


def material_tables(design: Design) -> Html:
    """Parts of one material and one size band share a table."""
    groups: dict[tuple[object, ...], list[Part]] = {}
    for part in design.study.parts:
        if part.material is not None:
            values = (repr(design.get(quantity.of(part))) for quantity in PROPERTIES.values())
            groups.setdefault((design.item(part.material_name), design.get(part.band, 0), *values), []).append(part)
    blocks = [_material(design, parts) for parts in groups.values()]
    stock = {one.name: design.item(one.stock) for one in design.study.driveline.wholes if one.stock in design.model}
    sizes = [[name, one.name, one.source or "not stated", one.checked or "not stated"] for name, one in stock.items()]
    graded = any(_option(design, part).grade for part in design.study.parts if part.material)
    stocked = table(["Part", "Stock size", "Source", "How well checked"], sizes)
    return joined(blocks, stocked, tag("p.aside", _CHECKING) if graded or sizes else "")


def _option(design: Design, part: Part) -> Option:
    assert part.material is not None
    return part.material.options[int(design.item(part.material.index))]


def _material(design: Design, parts: list[Part]) -> Html:
    first = parts[0]
    option, units = _option(design, first), design.answer.units
    headers: list[Content] = []
    values, sources = [], dict[str, list[str]]()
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
            headers.append([name.replace("_", " "), " ", written(quantity.symbol)])
            values.append(amount(value, quantity.kind, units))
            sources.setdefault(source, []).append(name.replace("_", " "))
    told = [source if len(sources) == 1 else f"{source} ({', '.join(names)})" for source, names in sources.items()]
    facts = [("From", "; ".join(told))] if told else []
    if grade := option.grade:
        band = grade.bands[min(int(design.get(first.band, 0)), len(grade.bands) - 1)]
        ends = [(word, size) for word, size in (("over", band.over), ("up to", band.up_to)) if 0 < size < float("inf")]
        sizes = " ".join(f"{word} {amount(size, kinds.LENGTH, units)}" for word, size in ends)
        if sizes and design.get(Member.bore.of(first), 0):
            sizes += "; a tube counts as twice its wall"
        basis = "typical values" if grade.typical else "minimum values"
        facts += [
            ("Strengths", f"{basis}, for sizes {sizes}" if sizes else basis),
            ("Source", band.source or "not stated"),
            ("How well checked", band.checked or "not stated"),
            *([("Note", grade.note)] if grade.note else []),
        ]
    label = f" ({grade.label})" if grade and grade.label != option.name else ""
    names = list(dict.fromkeys(getattr(part, "whole", part).name for part in parts))
    used = "Every part" if len(names) > 2 and len(parts) == len(design.study.parts) else ", ".join(names)
    return tag(
        "div.together",
        tag("h3", f"{used}: {option.name}{label}"),
        table(headers, [values] if values else [], style="compact"),
        tag("p.fact", [[tag("b", f"{name}: "), text.rstrip("."), ". "] for name, text in facts]),
    )
