"""The rows of one or more catalogs that a `{ catalog = … }` value offers, after its filters."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from shaftopt.inputs import InputError, quoted, suggestion, true_or_false
from shaftopt.inputs.catalogs.bearings import RollingBearing
from shaftopt.inputs.catalogs.catalog import MaterialCatalog, SectionCatalog, load_catalog
from shaftopt.inputs.catalogs.grades import Grade
from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.quantities import parse_quantity
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.study.language.draft import Draft

CATALOG_KEYS = ("catalog", "min", "max", "family", "sweep")
Row = TypeVar("Row", Stock, Grade, RollingBearing)


def names_in(raw: object, place: str) -> list[str]:
    """One name, or a list of them."""
    names = list(raw) if isinstance(raw, list | tuple) else [raw]
    if not names or not all(isinstance(name, str) and name.strip() for name in names):
        raise InputError(place, "give a name in quotes, or a list of names.")
    return list(map(str, names))


def stock_sections(draft: Draft, raw: Mapping[str, Any], place: str) -> list[Stock]:
    sections: list[Stock] = []
    for name, catalog in _load(draft, raw, place):
        if not isinstance(catalog, SectionCatalog):
            raise InputError(f"{place}.catalog", f"{quoted(name)} holds materials, not sizes.")
        sections += catalog.sections
    sections = _named(of_family(sections, raw, place), raw, place)
    if "material" in raw:
        grade, grades = str(raw["material"]).strip(), [one.material for one in sections if one.material]
        if not (sections := [one for one in sections if one.material == grade]):
            hint = suggestion(grade, grades) or "This catalog has no material column."
            raise InputError(f"{place}.material", f"no such row is of {quoted(grade)}. {hint}")
    low = parse_quantity(raw["min"], LENGTH, f"{place}.min") if "min" in raw else 0
    high = parse_quantity(raw["max"], LENGTH, f"{place}.max") if "max" in raw else np.inf
    sections = [stock for stock in sections if low * (1 - 1e-9) <= outside_size(stock) <= high * (1 + 1e-9)]
    if "form" in raw:
        if raw["form"] not in ("solid", "hollow"):
            raise InputError(f"{place}.form", 'write "solid" or "hollow".')
        sections = [stock for stock in sections if (stock.wall is None) == (raw["form"] == "solid")]
    if not sections:
        raise InputError(place, "no size of the catalog passes the filters. Widen min and max.")
    return sections


def outside_size(stock: Stock) -> float:
    return stock.diameter or max(stock.width or 0, stock.height or 0)


def stock_bars(draft: Draft, raw: Mapping[str, Any], place: str) -> list[Stock]:
    sections = stock_sections(draft, raw, place)
    if any(stock.wall is not None for stock in sections):
        raise InputError(place, "this catalog holds hollow sections. Write section = { catalog = … } to use them.")
    return sections


def by_size(stock: Sequence[Stock], as_items: bool = True) -> list[tuple[Stock, ...]]:
    """Round sections in order, those of one size together. `as_items` keeps a supplier's grades and prices apart."""
    groups: dict[tuple[Any, ...], list[Stock]] = {}
    for one in sorted(stock, key=lambda one: (one.diameter or 0, one.wall or np.inf)):
        item = (one.material, one.price, one.price_per) if as_items else ()
        groups.setdefault((one.diameter, one.wall, *item), []).append(one)
    return list(map(tuple, groups.values()))


def are_items(stock: Sequence[Stock]) -> bool:
    """Whether rows give more than a size, so that no size between them can stand for one."""
    return any(one.material or one.price is not None for one in stock)


def stock_grades(draft: Draft, raw: Mapping[str, Any], place: str) -> list[Grade]:
    typical = true_or_false(raw.get("typical", "name" in raw), f"{place}.typical")
    grades: list[Grade] = []
    for name, catalog in _load(draft, raw, place):
        if not isinstance(catalog, MaterialCatalog):
            raise InputError(f"{place}.catalog", f"{quoted(name)} holds sizes, not materials.")
        grades += catalog.grades
    grades = _named(of_family(grades, raw, place), raw, place)
    if any(grade.typical for grade in grades):
        if typical:
            draft.note("Warning: grades with typical strengths take part, and a real bar may be weaker than typical.")
        else:
            draft.note("Only grades with minimum strengths take part; typical = true adds those with typical ones.")
            grades = [grade for grade in grades if not grade.typical]
    if not grades:
        raise InputError(place, "these grades have typical strengths only. Add typical = true to accept them.")
    return grades


def _load(draft: Draft, raw: Mapping[str, Any], place: str) -> list[tuple[str, SectionCatalog | MaterialCatalog]]:
    loaded = []
    for name in dict.fromkeys(names_in(raw["catalog"], f"{place}.catalog")):
        loaded.append((name, load_catalog(name, draft.files, f"{place}.catalog")))
        for note in loaded[-1][1].notes:
            draft.note(note)
    return loaded


def _named(rows: list[Row], raw: Mapping[str, Any], place: str) -> list[Row]:
    if "name" not in raw:
        return rows
    name = str(raw["name"]).strip()
    if not (kept := [row for row in rows if row.name == name]):
        hint = suggestion(name, [row.name for row in rows])
        raise InputError(f"{place}.name", f"no row of the catalog is called {quoted(name)}. {hint}")
    return kept


def of_family(rows: Sequence[Row], raw: Mapping[str, Any], place: str) -> list[Row]:
    if "family" not in raw:
        return list(rows)
    kept = []
    for wanted in names_in(raw["family"], f"{place}.family"):
        matching = [row for row in rows if _words(wanted) <= _words(row.family)]
        if not matching:
            families = dict.fromkeys(row.family for row in rows if row.family)
            hint = suggestion(wanted, families) or "This catalog has no family column."
            raise InputError(f"{place}.family", f"no family is called {quoted(wanted)}. {hint}")
        kept += matching
    chosen = set(map(id, kept))
    return [row for row in rows if id(row) in chosen]


def _words(family: str | None) -> set[str]:
    return set((family or "").lower().replace("aluminum", "aluminium").split())
