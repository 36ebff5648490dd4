"""Every shape of shaft. A new one is a function here and a line in SHAPES."""

from collections.abc import Callable
from functools import partial

import numpy as np

from shaftopt.inputs.catalogs import Stock
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import AREA, LENGTH, NUMBER, SECOND_MOMENT, VOLUME
from shaftopt.mechanics import sections
from shaftopt.search.problem import Continuous
from shaftopt.study import round_section
from shaftopt.study.round_section import Section
from shaftopt.study.stock import CATALOG_KEYS, stock_sections
from shaftopt.study.tables import Table

_THIN = 0.1  # the wall, over the narrow side, up to which a section counts as thin-walled
_BREDT = (
    "Bredt's formula gives the mean stress in the wall. The outer face carries more (17 % more on a 20 × 30 × 2 mm "
    "box), and sharp inner corners more again."
)
_NO_BUCKLING = "Thin walls that are not round are not checked for buckling."


def read_section(table: Table) -> Section:
    shape = table.option("shape", tuple(SHAPES), "round")
    if "section" in table:
        table.refuse(DIMENSIONS, "cannot be given with section, which sets every dimension. Remove one of them.")
        return _from_catalog(table, shape)
    keys, build = SHAPES[shape]
    others = [key for key in DIMENSIONS if key not in keys]
    table.refuse(others, f'is not a dimension of shape = "{shape}", which has {", ".join(keys)}.')
    section = build(table)
    if shape != "round":
        table.draft.note("Sections that are not round are taken as free to warp; restraint at the ends adds stress.")
    return section


def _from_catalog(table: Table, shape: str) -> Section:
    if isinstance(table.raw["section"], str):
        raise InputError(table.at("section"), 'write section = { catalog = "NAME" }.')
    section = table.inner("section", (*CATALOG_KEYS, "form"))
    section.need("catalog")
    stock = stock_sections(table.draft, section.raw, section.place)
    shapes = {one.shape for one in stock} | ({shape} if "shape" in table else set())
    if len(shapes) > 1:
        raise InputError(
            section.place, f"one shaft cannot be both {' and '.join(sorted(shapes))}. Run a study for each."
        )
    return _stock_box(table, stock) if shapes == {"box"} else round_section.stock_round_section(table, stock)


def _solid(table: Table, shape: str, width: str, height: str, envelope: str) -> Section:
    # Four times the area over the perimeter is the bar that cools alike, as twice the wall is for a tube.
    size = table.draft.model.add(f"{table.name}:size", LENGTH, lambda w, h: 2 * w * h / (w + h), width, height)
    return Section(shape, size, envelope)


def _ellipse(table: Table) -> Section:
    model, name = table.draft.model, table.name
    axes = table.value("width", LENGTH), table.value("height", LENGTH)
    model.add(f"{name}.area", AREA, sections.ellipse_area, *axes)
    model.add(f"{name}.torsion_constant", SECOND_MOMENT, sections.ellipse_torsion_constant, *axes)
    model.add(f"{name}.torsion_modulus", VOLUME, sections.ellipse_modulus, *axes)
    return _solid(table, "ellipse", *axes, model.largest(f"{name}.outer_diameter", LENGTH, axes))


def _rectangle(table: Table) -> Section:
    model, name = table.draft.model, table.name
    sides = table.value("width", LENGTH), table.value("height", LENGTH)
    long, short = model.largest(f"{name}:long side", LENGTH, sides), model.smallest(f"{name}:short side", LENGTH, sides)
    aspect = model.add(f"{name}:aspect", NUMBER, lambda long, short: long / short, long, short)
    alpha = model.add(f"{name}:alpha", NUMBER, sections.rectangle_alpha, aspect)
    beta = model.add(f"{name}:beta", NUMBER, sections.rectangle_beta, aspect)
    model.add(f"{name}.area", AREA, lambda width, height: width * height, *sides)
    model.add(f"{name}.torsion_constant", SECOND_MOMENT, lambda beta, a, b: beta * a * b**3, beta, long, short)
    model.add(f"{name}.torsion_modulus", VOLUME, lambda alpha, a, b: alpha * a * b**2, alpha, long, short)
    return _solid(table, "rectangle", *sides, model.add(f"{name}.outer_diameter", LENGTH, np.hypot, *sides))


def _hexagon(table: Table) -> Section:
    model, name = table.draft.model, table.name
    flats = table.value(table.one_of("width", "across_flats") or "width", LENGTH)
    if "width" not in table:
        model.alias(f"{name}.width", LENGTH, flats, "property")
    table.draft.note("A hexagon's width is measured across its flats.")
    model.add(f"{name}.area", AREA, sections.hexagon_area, flats)
    model.add(f"{name}.torsion_constant", SECOND_MOMENT, sections.hexagon_torsion_constant, flats)
    model.add(f"{name}.torsion_modulus", VOLUME, sections.hexagon_modulus, flats)
    corners = model.add(f"{name}.outer_diameter", LENGTH, lambda flats: 2 * flats / np.sqrt(3), flats)
    return Section("hexagon", flats, corners)


def _box(table: Table) -> Section:
    draft = table.draft
    width, height, wall = (table.value(key, LENGTH) for key in ("width", "height", "wall"))
    for side in (width, height):
        problem = "the wall must be less than half the width and the height."
        draft.require_below(wall, side, table.at("wall"), problem, share=0.5 - 1e-7)
    draft.later.append(lambda: _need_least_wall(table, wall, width, height))
    return _square_box(table)


def _square_box(table: Table) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    width, height, wall = (f"{name}.{key}" for key in ("width", "height", "wall"))
    midline = model.add(f"{name}:midline", LENGTH, sections.box_midline, width, height, wall)
    enclosed = model.add(f"{name}.enclosed_area", AREA, sections.box_enclosed_area, width, height, wall)
    slenderness = model.add(f"{name}:slenderness", NUMBER, lambda midline, wall: midline / wall, midline, wall)
    model.add(f"{name}.torsion_constant", SECOND_MOMENT, sections.bredt_torsion_constant, enclosed, slenderness)
    model.add(f"{name}.torsion_modulus", VOLUME, sections.bredt_modulus, enclosed, wall)
    draft.note(_BREDT)
    draft.remark(
        lambda width, height, wall: wall > _THIN * np.minimum(width, height) * (1 + 1e-9),
        *(width, height, wall),
        text=f"Warning: the wall of {name} is over a tenth of its narrow side, beyond the range of Bredt's formula.",
    )
    return _hollow_box(table, midline)


def _stock_box(table: Table, stock: list[Stock]) -> Section:
    model, name = table.draft.model, table.name
    stock = sorted(stock, key=lambda one: (one.width, one.height, one.wall))
    rounded = all(one.corner_radius for one in stock)
    keys = ("width", "height", "wall", "corner_radius")[: 4 if rounded else 3]
    round_section.from_stock(table, stock, **{key: np.array([getattr(one, key) for one in stock]) for key in keys})
    if not rounded:
        return _square_box(table)
    outline, wall = [f"{name}.{key}" for key in keys], f"{name}.wall"
    midline = model.add(f"{name}:midline", LENGTH, sections.rounded_box_midline, *outline)
    enclosed = model.add(f"{name}.enclosed_area", AREA, sections.rounded_box_enclosed_area, *outline)
    cell = enclosed, midline, wall
    constant = model.add(f"{name}.torsion_constant", SECOND_MOMENT, sections.rounded_box_torsion_constant, *cell)
    model.add(f"{name}.torsion_modulus", VOLUME, sections.rounded_box_modulus, constant, *cell)
    table.draft.note("Catalog boxes follow EN 10219-2: corners are rounded, and stress is that of the outer face.")
    return _hollow_box(table, midline)


def _hollow_box(table: Table, midline: str) -> Section:
    model, name = table.draft.model, table.name
    model.add(f"{name}.area", AREA, lambda midline, wall: midline * wall, midline, f"{name}.wall")
    table.draft.note(_NO_BUCKLING)
    size = model.add(f"{name}:size", LENGTH, lambda wall: 2 * wall, f"{name}.wall")
    envelope = model.add(f"{name}.outer_diameter", LENGTH, np.hypot, f"{name}.width", f"{name}.height")
    return Section("box", size, envelope, bore=f"{name}.enclosed_area")


def _thin_walled(table: Table) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    enclosed = table.value("enclosed_area", AREA)
    walls = table.each("walls", ("length", "thickness"))
    if not walls:
        raise InputError(table.at("walls"), "give the walls, as [{ length = …, thickness = … }, …].")
    lengths, thicknesses, areas, ratios = [], [], [], []
    for number, wall in enumerate(walls, 1):
        wall.name = f"{name}.wall{number}"
        length, thickness = wall.value("length", LENGTH), wall.value("thickness", LENGTH)
        lengths.append(length)
        thicknesses.append(thickness)
        areas.append(model.add(f"{wall.name}:area", AREA, lambda s, t: s * t, length, thickness))
        ratios.append(model.add(f"{wall.name}:slenderness", NUMBER, lambda s, t: s / t, length, thickness))
    draft.later.extend(partial(_need_least_wall, table, key, enclosed, *lengths) for key in thicknesses)
    midline = model.total(f"{name}:midline", LENGTH, lengths)
    most = model.add(f"{name}:most area", AREA, lambda midline: 1.01 * midline**2 / (4 * np.pi), midline)
    problem = "walls of this total length cannot enclose so much area, even as a circle. List every wall."
    draft.require(enclosed, "max", most, table.at("enclosed_area"), problem)
    thinnest = model.smallest(f"{name}.wall", LENGTH, thicknesses)
    thickest = model.largest(f"{name}:thickest", LENGTH, thicknesses)
    slenderness = model.total(f"{name}:slenderness", NUMBER, ratios)
    model.total(f"{name}.area", AREA, areas)
    model.add(f"{name}.torsion_constant", SECOND_MOMENT, sections.bredt_torsion_constant, enclosed, slenderness)
    model.add(f"{name}.torsion_modulus", VOLUME, sections.bredt_modulus, enclosed, thinnest)
    draft.note(_BREDT)
    draft.note(_NO_BUCKLING)
    draft.remark(
        lambda wall, enclosed, midline: wall > _THIN * 4 * enclosed / midline,
        *(thickest, enclosed, midline),
        text=f"Warning: a wall of {name} is over a tenth of the cell's width, beyond the range of Bredt's formula.",
    )
    return Section("thin_walled", model.add(f"{name}:size", LENGTH, lambda wall: 2 * wall, thickest), bore=enclosed)


def _need_least_wall(table: Table, wall: str, *outline: str) -> None:
    """With no buckling check, only the user can stop an open wall from thinning to foil."""
    draft, model = table.draft, table.draft.model
    held = {check.key for check in draft.checks if check.sense != "max"}
    if held & {wall, f"{table.name}.wall"}:
        return
    for name in model.depends(wall).difference(*map(model.depends, outline)) - held:
        variable = draft.variables.get(name)
        if isinstance(variable, Continuous) and not variable.low:
            raise InputError(
                model.nodes[wall].place,
                'this section has no buckling check, so an open wall needs a stated minimum, as { min = "2 mm" }.',
            )


SHAPES: dict[str, tuple[tuple[str, ...], Callable[[Table], Section]]] = {
    "round": (round_section.KEYS, round_section.round_section),
    "ellipse": (("width", "height"), _ellipse),
    "rectangle": (("width", "height"), _rectangle),
    "hexagon": (("width", "across_flats"), _hexagon),
    "box": (("width", "height", "wall"), _box),
    "thin_walled": (("enclosed_area", "walls"), _thin_walled),
}
DIMENSIONS = tuple(dict.fromkeys(key for keys, _ in SHAPES.values() for key in keys))
