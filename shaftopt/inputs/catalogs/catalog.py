"""Built-in catalogs and users' own, of sections or of materials."""

import csv
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from shaftopt.inputs import Files, Folder, InputError, quoted, suggestion
from shaftopt.inputs.catalogs.bearing_columns import lists_bearings, read_bearing_table
from shaftopt.inputs.catalogs.bearings import BEARINGS, load_bearings
from shaftopt.inputs.catalogs.couplings import lists_couplings, read_coupling_table, read_couplings
from shaftopt.inputs.catalogs.cross_checks import check_masses, complete_from_name
from shaftopt.inputs.catalogs.grades import Grade, MaterialCatalog, grades_from, match_grade
from shaftopt.inputs.catalogs.rows import Row, catalog_rows, holds_sections, read_catalog_table, warn_of_blanks
from shaftopt.inputs.catalogs.stock import SectionCatalog, stock_from
from shaftopt.inputs.files import data_folder
from shaftopt.inputs.quantities import Amount, kinds
from shaftopt.inputs.quantities.parsing import scaled
from shaftopt.inputs.tables import Table

__all__ = ["BUILT_IN", "MaterialCatalog", "SectionCatalog", "catalog_table", "find_grade", "load_catalog"]

BUILT_IN = {
    "materials": "Steels, stainless steels, aluminium, titanium, copper, nickel and magnesium alloys, by size band",
    "metric-bar": "Round bar, 6 to 250 mm (EN 10060)",
    "inch-bar": "Cold-finished shafting, 1/4 to 8 in",
    "r10": "Preferred diameters, series R10, 1 to 1000 mm (ISO 3)",
    "r20": "Preferred diameters, series R20, 1 to 1000 mm (ISO 3)",
    "r40": "Preferred diameters, series R40, 1 to 1000 mm (ISO 3)",
    "bearing-bores": "Rolling-bearing bores, 3 to 500 mm (ISO 15)",
    "shaft-ends": "Cylindrical shaft ends, 6 to 630 mm (DIN 748-1, ISO/R 775)",
    "metric-tube": "Precision (EN 10305-1) and structural (EN 10210-2) round tube, 10 to 508 mm",
    "inch-tube": "4130, DOM and driveshaft tube in inch sizes",
    "pipe": "Steel pipe, NPS 1/8 to 24 (ASME B36.10M)",
    "box": "Square and rectangular hollow sections (EN 10219-2)",
    BEARINGS: "Deep groove ball and cylindrical roller bearings, with their ratings, for bores of 10 to 120 mm",
}

_FORMS = "forms"
_MATERIAL_UNITS = {
    "GPa": (kinds.MODULUS, 1e9),
    "MPa": (kinds.STRESS, 1e6),
    "kg/m3": (kinds.DENSITY, 1.0),
    "mm": (kinds.LENGTH, 1e-3),
}
_NO_PROMISE = "A size in a catalog is not a promise of stock in every material: ask your supplier."
_UNCONFIRMED = {
    "inch-bar": "Most inch-bar sizes are usual trade sizes that no document confirmed.",
    "inch-tube": "Most inch-tube sizes are usual trade sizes that no document confirmed.",
    "metric-tube": "Small and thin-walled metric-tube sizes are usual trade sizes that no document confirmed.",
    "pipe": "Pipe walls are nominal; as delivered they may be 12.5 % thinner.",
}


def load_catalog(name: str, files: Files, place: str) -> SectionCatalog | MaterialCatalog:
    """A built-in catalog by its name, or the user's by its file."""
    built_in = _built_in_name(name, place)
    return _built_in(built_in) if built_in else _load(name, files, place)


def catalog_table(name: str, files: Files, place: str) -> tuple[list[str], list[list[str]]]:
    """The headers and rows as they are written, once the catalog has proved readable."""
    if isinstance(name, str) and name.strip().lower() in (_FORMS, BEARINGS):
        headers, *lines = _shipped(name.strip().lower())
        return headers, lines
    if built_in := _built_in_name(name, place):
        name, files = f"{built_in}.csv", Folder(data_folder("catalogs"))
    elif table := _table_of(name, files, place, read_bearing_table, lists_bearings):
        load_bearings(name, files, place)
        return _as_written(table)
    else:
        try:
            load_catalog(name, files, place)
        except InputError:
            if not (table := _table_of(name, files, place, read_coupling_table, lists_couplings)):
                raise
            read_couplings(name, files, place)
            return _as_written(table)
    return _as_written(read_catalog_table(name, files, place))


def _table_of(
    name: str, files: Files, place: str, read: Callable[[str, Files, str], Table], suits: Callable[[Table], bool]
) -> Table | None:
    try:
        table = read(name, files, place)
    except InputError:
        return None  # the reader of sizes and materials says why
    return table if suits(table) else None


def _as_written(table: Table) -> tuple[list[str], list[list[str]]]:
    rows = zip(*(column.cells for column in table.columns), strict=True)
    return [column.header for column in table.columns], [list(map(str, row)) for row in rows]


def find_grade(text: str, place: str) -> tuple[Grade, tuple[str, ...]]:
    """The built-in grade that a name or an alias stands for, and notes on which was taken."""
    catalog = _built_in("materials")
    assert isinstance(catalog, MaterialCatalog)
    return match_grade(str(text), catalog.grades, place)


def _built_in_name(name: str, place: str) -> str:
    if not isinstance(name, str):
        raise InputError(place, f"a catalog is a name or a file, as text; got {quoted(name)}.")
    usual = name.strip().lower().replace("_", "-").replace(" ", "-")
    if usual == BEARINGS:
        fix = 'Give it to a [[support]] as its bearing. For their bores alone, write "bearing-bores".'
        raise InputError(place, f'"{BEARINGS}" holds bearings, not sizes or materials. {fix}')
    if usual in BUILT_IN:
        return usual
    if usual == _FORMS:
        problem = '"forms" only lists which grades are sold in which sizes.'
        raise InputError(place, f'{problem} Name a catalog of sizes, such as "metric-bar", or "materials".')
    if not any(mark in name for mark in "./\\"):
        hint = suggestion(name, BUILT_IN)
        raise InputError(place, f"there is no catalog {quoted(name)}. {hint} Name your own by its file: tubes.csv.")
    return ""


@cache
def _built_in(name: str) -> SectionCatalog | MaterialCatalog:
    if name == "materials":
        return MaterialCatalog(name, grades_from(_material_rows(), built_in=True))
    catalog = _load(f"{name}.csv", Folder(data_folder("catalogs")), name, built_in=name)
    return replace(catalog, notes=tuple(filter(None, (_NO_PROMISE, _UNCONFIRMED.get(name)))))


def _shipped(name: str) -> list[list[str]]:
    return list(csv.reader((data_folder("catalogs") / f"{name}.csv").read_text("utf-8").splitlines()))


def _material_rows() -> list[Row]:
    """Nearly every command waits for these rows, so they skip the search for a layout and for units."""
    headers, *lines = _shipped("materials")
    rows = [Row("materials.csv", f"materials.csv, row {line + 2}", {}) for line in range(len(lines))]
    for header, cells in zip(headers, zip(*lines, strict=True), strict=True):
        field, _, unit = header.rstrip("]").partition(" [")
        amounts = {}
        if unit or field == "poisson_ratio":
            kind, factor = _MATERIAL_UNITS[unit] if unit else (kinds.NUMBER, 1.0)
            amounts = {cell: Amount(scaled(float(cell), factor), kind, cell) for cell in set(cells) if cell}
        for row, cell in zip(rows, cells, strict=True):
            if cell:
                row.values[field] = amounts.get(cell, cell)
    return rows


def _load(file: str, files: Files, place: str, built_in: str = "") -> SectionCatalog | MaterialCatalog:
    name = built_in or file
    table = read_catalog_table(file, files, place)
    rows = catalog_rows(file, table)
    if completed := [row for row in rows if not built_in and complete_from_name(row)]:
        table.note(f"sizes that no column gives are read from the name, in {len(completed)} of {len(rows)} rows.")
    warn_of_blanks(table, rows)
    if holds_sections(table):
        every = [stock_from(row, built_in) for row in rows]
        check_masses(rows, every)
        sections = tuple(dict.fromkeys(every))
        solid = sum(stock.wall is None for stock in sections)
        if 0 < solid < len(sections):
            table.notes.append(f"{file}: a row with no wall or bore is a solid bar ({solid} of {len(sections)} rows).")
        return SectionCatalog(name, sections, tuple(table.notes))
    return MaterialCatalog(name, grades_from(rows), tuple(table.notes))
