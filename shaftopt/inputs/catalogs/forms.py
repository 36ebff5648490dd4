"""Which built-in grades are sold in which built-in series of sizes."""

import csv
from functools import cache

from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.files import data_folder

USUAL, TO_ORDER = "usual", "to order"

_BARS = ("metric-bar", "inch-bar")
_MACHINED = frozenset({"r10", "r20", "r40", "shaft-ends", "bearing-bores"})  # turned from any bar


def how_sold(grade: str, stock: Stock) -> str:
    """Whether a built-in grade in a built-in size is "usual", "to order", or "" where it is no trade item."""
    return _how_sold(grade, stock.catalog, stock.family)


def sold_as(grade: str) -> list[str]:
    """The series that a built-in grade is sold in, the usual ones first: "inch-bar", "metric-tube (precision)"."""
    forms = sorted(_forms().get(grade, ()), key=lambda form: form[2] != USUAL)
    return [f"{catalog} ({series})" if series else catalog for catalog, series, _ in forms]


def is_bar(grade: str) -> bool:
    """False only of a built-in grade that is sold in other forms alone."""
    return grade not in _forms() or any(catalog in _BARS for catalog, _, _ in _forms()[grade])


@cache
def _how_sold(grade: str, catalog: str, family: str) -> str:
    catalogs = _BARS if catalog in _MACHINED else (catalog,)
    series = {"", *family.split(" / ")}
    found = {sold for name, one, sold in _forms().get(grade, ()) if name in catalogs and one in series}
    return next((sold for sold in (USUAL, TO_ORDER) if sold in found), "")


@cache
def _forms() -> dict[str, list[tuple[str, str, str]]]:
    """Each grade's catalog, series and how it is sold there."""
    forms: dict[str, list[tuple[str, str, str]]] = {}
    for row in csv.DictReader((data_folder("catalogs") / "forms.csv").read_text("utf-8").splitlines()):
        forms.setdefault(row["material"], []).append((row["catalog"], row["series"], row["sold"]))
    return forms
