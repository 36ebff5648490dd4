"""Every shape of shaft. A new one is a function here and a line in SHAPES."""

from collections.abc import Callable
from functools import partial

import numpy as np

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.quantities.kinds import AREA, LENGTH, NUMBER
from shaftopt.mechanics.torsion import sections
from shaftopt.search.problem import Continuous
from shaftopt.study.language.stock import CATALOG_KEYS, stock_sections
from shaftopt.study.parts import round_section
from shaftopt.study.parts.bending_figures import STATED_KEYS, read_stated_figures, short_and_long
from shaftopt.study.parts.member import Member, Section

_THIN = 0.1  # the wall, over the narrow side, up to which a section counts as thin-walled
_BREDT = (
    "Bredt's formula gives the mean stress in the wall. The outer face carries more (17 % more on a 20 × 30 × 2 mm "
    "box), and sharp inner corners more again."
)
_NO_BUCKLING = "Thin walls that are not round are not checked for buckling."
_ACROSS_FLATS = Quantity("across_flats", LENGTH, "b", "Width across flats")
_MIDLINE = Working("midline", LENGTH, "s_m", "Length of the wall's mid-line")
_SLENDERNESS = Working("slenderness", NUMBER)  # length over thickness


def read_section(shaft: Member) -> Section:
    table = shaft.table
    shape = table.option("shape", tuple(SHAPES), "round")
    if "section" in table:
        table.refuse(DIMENSIONS, "cannot be given with section, which sets every dimension. Remove one of them.")
        return _from_catalog(shaft, shape)
    keys, build = SHAPES[shape]
    others = [key for key in DIMENSIONS if key not in keys]
    table.refuse(others, f'is not a dimension of shape = "{shape}", which has {", ".join(keys)}.')
    section = build(shaft)
    if shape != "round":
        table.draft.note("Sections that are not round are taken as free to warp; restraint at the ends adds stress.")
    return section


def _from_catalog(shaft: Member, shape: str) -> Section:
    table = shaft.table
    if isinstance(table.raw["section"], str):
        raise InputError(table.at("section"), 'write section = { catalog = "NAME" }.')
    section = table.inner("section", (*CATALOG_KEYS, "name", "material", "form"))
    section.need("catalog")
    stock = stock_sections(table.draft, section.raw, section.place)
    shapes = {one.shape for one in stock} | ({shape} if "shape" in table else set())
    if len(shapes) > 1:
        problem = f"one shaft cannot be both {' and '.join(sorted(shapes))}. Run a study for each."
        raise InputError(section.place, problem)
    return _stock_box(shaft, stock) if shapes == {"box"} else round_section.stock_round_section(shaft, stock)


def _solid(shaft: Member, shape: str) -> Section:
    # Four times the area over the perimeter is the bar that cools alike, as twice the wall is for a tube.
    shaft.model.add(shaft.size, lambda w, h: 2 * w * h / (w + h), shaft.width, shaft.height)
    return Section(shape, shaft.size, shaft.outer_diameter)


def _ellipse(shaft: Member) -> Section:
    model, axes = shaft.model, (shaft.table.value(shaft.width), shaft.table.value(shaft.height))
    model.add(shaft.area, sections.ellipse_area, *axes)
    model.add(shaft.torsion_constant, sections.ellipse_torsion_constant, *axes)
    model.add(shaft.torsion_modulus, sections.ellipse_modulus, *axes)
    model.largest(shaft.outer_diameter, axes)
    return _solid(shaft, "ellipse")


def _rectangle(shaft: Member) -> Section:
    model, sides = shaft.model, (shaft.table.value(shaft.width), shaft.table.value(shaft.height))
    short, long = short_and_long(shaft)
    aspect = model.add(shaft.working("aspect", NUMBER, "r", "Ratio of the sides"), lambda a, b: a / b, long, short)
    alpha = model.add(shaft.working("alpha", NUMBER, "α", "Stress coefficient"), sections.rectangle_alpha, aspect)
    beta = model.add(shaft.working("beta", NUMBER, "β", "Stiffness coefficient"), sections.rectangle_beta, aspect)
    model.add(shaft.area, lambda width, height: width * height, *sides)
    model.add(shaft.torsion_constant, lambda beta, a, b: beta * a * b**3, beta, long, short)
    model.add(shaft.torsion_modulus, lambda alpha, a, b: alpha * a * b**2, alpha, long, short)
    model.add(shaft.outer_diameter, np.hypot, *sides)
    return _solid(shaft, "rectangle")


def _hexagon(shaft: Member) -> Section:
    table, model = shaft.table, shaft.model
    flats = table.value(_ACROSS_FLATS if table.one_of("width", "across_flats") == "across_flats" else shaft.width)
    if "width" not in table:
        model.alias(shaft.width, flats, "property")
    shaft.draft.note("A hexagon's width is measured across its flats.")
    model.add(shaft.area, sections.hexagon_area, flats)
    model.add(shaft.torsion_constant, sections.hexagon_torsion_constant, flats)
    model.add(shaft.torsion_modulus, sections.hexagon_modulus, flats)
    return Section("hexagon", flats, model.add(shaft.outer_diameter, lambda flats: 2 * flats / np.sqrt(3), flats))


def _box(shaft: Member) -> Section:
    width, height, wall = map(shaft.table.value, (shaft.width, shaft.height, shaft.wall))
    for side in (width, height):
        problem = "the wall must be less than half the width and the height."
        shaft.draft.require_below(wall, side, shaft.table.at("wall"), problem, share=0.5 - 1e-7)
    shaft.draft.later.append(lambda: _need_least_wall(shaft, wall, width, height))
    return _square_box(shaft)


def _square_box(shaft: Member) -> Section:
    model, outline = shaft.model, (shaft.width, shaft.height, shaft.wall)
    midline = model.add(_MIDLINE.of(shaft), sections.box_midline, *outline)
    model.add(shaft.enclosed_area, sections.box_enclosed_area, *outline)
    model.add(_SLENDERNESS.of(shaft), lambda midline, wall: midline / wall, midline, shaft.wall)
    _add_bredt(shaft)
    text = f"Warning: the wall of {shaft.name} is over a tenth of its narrow side, beyond the range of Bredt's formula."
    shaft.draft.remark(lambda w, h, wall: wall > _THIN * np.minimum(w, h) * (1 + 1e-9), *outline, text=text)
    return _hollow_box(shaft)


def _add_bredt(shaft: Member) -> None:
    model = shaft.model
    model.add(shaft.torsion_constant, sections.bredt_torsion_constant, shaft.enclosed_area, _SLENDERNESS.of(shaft))
    model.add(shaft.torsion_modulus, sections.bredt_modulus, shaft.enclosed_area, shaft.wall)
    shaft.draft.note(_BREDT)


def _stock_box(shaft: Member, stock: list[Stock]) -> Section:
    model, stock = shaft.model, sorted(stock, key=lambda one: (one.width, one.height, one.wall))
    rounded = all(one.corner_radius for one in stock)
    outline = (shaft.width, shaft.height, shaft.wall, shaft.corner_radius)[: 4 if rounded else 3]
    sizes = {key: np.array([getattr(one, key.quantity.word) for one in stock]) for key in outline}
    round_section.from_stock(shaft, [(one,) for one in stock], sizes)
    if not rounded:
        return _square_box(shaft)
    midline = model.add(_MIDLINE.of(shaft), sections.rounded_box_midline, *outline)
    cell = model.add(shaft.enclosed_area, sections.rounded_box_enclosed_area, *outline), midline, shaft.wall
    model.add(shaft.torsion_constant, sections.rounded_box_torsion_constant, *cell)
    model.add(shaft.torsion_modulus, sections.rounded_box_modulus, shaft.torsion_constant, *cell)
    shaft.draft.note("Catalog boxes follow EN 10219-2: corners are rounded, and stress is that of the outer face.")
    return _hollow_box(shaft)


def _hollow_box(shaft: Member) -> Section:
    model = shaft.model
    model.add(shaft.area, lambda midline, wall: midline * wall, _MIDLINE.of(shaft), shaft.wall)
    model.add(shaft.size, lambda wall: 2 * wall, shaft.wall)
    model.add(shaft.outer_diameter, np.hypot, shaft.width, shaft.height)
    shaft.draft.note(_NO_BUCKLING)
    return Section("box", shaft.size, shaft.outer_diameter, bore=shaft.enclosed_area)


def _thin_walled(shaft: Member) -> Section:
    table, draft, model, name = shaft.table, shaft.draft, shaft.model, shaft.name
    enclosed, walls = table.value(shaft.enclosed_area), table.each("walls", ("length", "thickness"))
    if not walls:
        raise InputError(table.at("walls"), "give the walls, as [{ length = …, thickness = … }, …].")
    lengths, thicknesses, areas, ratios = [], [], [], []
    for number, wall in enumerate(walls, 1):
        wall.name = f"{name}.wall{number}"
        length, thickness = wall.value(Member.length), wall.value(Member.thickness)
        lengths.append(length)
        thicknesses.append(thickness)
        areas.append(model.add(wall.working("area", AREA, "A", "Area"), lambda s, t: s * t, length, thickness))
        ratios.append(model.add(_SLENDERNESS.of(wall), lambda s, t: s / t, length, thickness))
    draft.later.extend(partial(_need_least_wall, shaft, key, enclosed, *lengths) for key in thicknesses)
    midline = model.total(_MIDLINE.of(shaft), lengths)
    most = model.add(shaft.working("most area", AREA), lambda midline: 1.01 * midline**2 / (4 * np.pi), midline)
    problem = "walls of this total length cannot enclose so much area, even as a circle. List every wall."
    draft.require(enclosed, "max", most, table.at("enclosed_area"), problem)
    model.smallest(shaft.wall, thicknesses)
    thickest = model.largest(shaft.working("thickest", LENGTH), thicknesses)
    model.total(_SLENDERNESS.of(shaft), ratios)
    model.total(shaft.area, areas)
    _add_bredt(shaft)
    draft.note(_NO_BUCKLING)
    text = f"Warning: a wall of {name} is over a tenth of the cell's width, beyond the range of Bredt's formula."
    draft.remark(lambda wall, area, midline: wall > _THIN * 4 * area / midline, thickest, enclosed, midline, text=text)
    read_stated_figures(shaft, midline, thickest)
    return Section("thin_walled", model.add(shaft.size, lambda wall: 2 * wall, thickest), bore=enclosed)


def _need_least_wall(shaft: Member, wall: Key, *outline: Key) -> None:
    """With no buckling check, only the user can stop an open wall from thinning to foil."""
    draft, model = shaft.draft, shaft.model
    held = {check.key for check in draft.checks if check.sense != "max"}
    if held & {wall, shaft.wall}:
        return
    for name in model.depends(wall).difference(*map(model.depends, outline), held):
        variable = draft.variables.get(name)
        if isinstance(variable, Continuous) and not variable.low:
            problem = 'this section has no buckling check, so an open wall needs a stated minimum, as { min = "2 mm" }.'
            raise InputError(model.nodes[wall].place, problem)


SHAPES: dict[str, tuple[tuple[str, ...], Callable[[Member], Section]]] = {
    "round": (round_section.KEYS, round_section.round_section),
    "ellipse": (("width", "height"), _ellipse),
    "rectangle": (("width", "height"), _rectangle),
    "hexagon": (("width", "across_flats"), _hexagon),
    "box": (("width", "height", "wall"), _box),
    "thin_walled": (("enclosed_area", "walls", *STATED_KEYS), _thin_walled),
}
DIMENSIONS = tuple(dict.fromkeys(key for keys, _ in SHAPES.values() for key in keys))
