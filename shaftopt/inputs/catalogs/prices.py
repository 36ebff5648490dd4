"""The prices in a list of sizes. One that cannot be read is left out with a warning, and never refuses the list."""

import re
from dataclasses import replace
from math import isfinite
from typing import NamedTuple

from shaftopt.inputs import quoted
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.numerals import plain
from shaftopt.inputs.quantities.parsing import scaled
from shaftopt.inputs.quantities.units import CURRENCY, currency_in, fits
from shaftopt.inputs.tables import Column, Table
from shaftopt.inputs.tables.columns import Figure, read_figures
from shaftopt.inputs.tables.headers import BLANKS, LONGEST_HEADER, Meaning
from shaftopt.inputs.tables.table import listed

_PER_LENGTH = kinds.Kind(
    "price per length", kinds.Dimension(-1), "1/m", kinds.Unit("/m", 1), kinds.Unit("/ft", 1 / kinds.FOOT)
)
_BASES = {"length": _PER_LENGTH, "mass": kinds.PRICE}
_NAME = re.compile(r"price|cost|preis|prix|prezzo|precio|prijs")
# Words that leave a price what it is. Any other, as in "cutting cost", may not.
_IDLE = re.compile(
    rf"\b(?:(?:{_NAME.pattern})s?|unit|unitaire|net|netto|list|material|(?:ex|excl|incl?)\.? vat|ht|linear|lin|running"
    r"|(?:in|en)(?= *¤))\b\.?",
    re.IGNORECASE,
)
_PER = re.compile(r"\b(?:per|pro|par|je|au)\b", re.IGNORECASE)
_RUNNING = {"lfm": "m", "lfdm": "m", "lm": "m", "mtr": "m", "lf": "ft"}
_CURRENCY_HEADERS = ("currency", "wahrung", "devise")
_BASIS_HEADERS = ("per", "price per", "price unit", "price basis", "preiseinheit")  # a bare "Unit" may be the size's
_FIX = 'Give it per length or per mass, such as "Price [EUR/m]" or "Price [USD/lb]".'


class Price(NamedTuple):
    value: float  # per metre or per kilogram
    per: str  # "length" or "mass"
    currency: str


def price_columns(table: Table) -> list[Column]:
    """The columns headed as a price, or by a currency alone, as in "EUR/m"."""
    return [
        column
        for column in table.columns
        if column.meaning.field in ("", "price")
        and column.words not in _BASIS_HEADERS
        and (_NAME.search(column.words) or CURRENCY.search(column.header[:LONGEST_HEADER].replace("_", " ")))
    ]


def read_prices(table: Table, rows: list[int]) -> dict[int, Price]:
    """The price of each of these rows that has one. A price per length is taken before one per mass."""
    read = [(column, _column_prices(table, column, rows)) for column in price_columns(table)]
    read = [(column, prices) for column, prices in read if prices]
    taken: dict[int, Price] = {}
    for row in rows:
        offered = [(prices[row], column.header) for column, prices in read if row in prices]
        offered = [offer for offer in offered if offer[0].per == "length"] or offered
        if len({price for price, _ in offered}) > 1:
            headers = listed([header for _, header in offered])
            table.notes.append(f"Warning: {table.place}: no price is used, since {headers} each give one. Keep one.")
            return {}
        if offered:
            taken[row] = offered[0][0]
    currencies = sorted({price.currency for price in taken.values()} - {""})
    if len(currencies) > 1:
        problem = f"no price is used, since they are in {' and '.join(currencies)}. Keep to one currency."
        table.notes.append(f"Warning: {table.place}: {problem}")
        return {}
    if blank := [row for row in rows if taken and row not in taken]:
        table.notes.append(f"Warning: {_places(table, blank)}: there is no price, so the cost is not known.")
    return {row: price._replace(currency="".join(currencies)) for row, price in taken.items()}


def _column_prices(table: Table, column: Column, rows: list[int]) -> dict[int, Price]:
    figures = read_figures(table, replace(column, meaning=Meaning("price", "", (kinds.PRICE,))))
    header = re.sub(r"(?<=[a-z]{3})(?=[A-Z])|_", " ", column.header[:LONGEST_HEADER])
    currencies, bases = _cells(table, _CURRENCY_HEADERS), _cells(table, _BASIS_HEADERS)
    prices: dict[int, Price] = {}
    problems: dict[int, str] = {}
    for row in rows:
        if (figure := figures[row]) is None:
            continue
        cell = column.cells[row]
        price = figure if isinstance(figure, str) else _price(figure, cell, header, currencies[row], bases[row])
        if isinstance(price, str):
            problems[row] = price
        else:
            prices[row] = price
    if problems:
        where = _places(table, list(problems), column)
        table.notes.append(f"Warning: {where}: the price is not used. {next(iter(problems.values()))}")
    return prices


def price_unit_columns(table: Table) -> list[Column]:
    """The columns that give each row's currency, or what its price buys."""
    return [column for column in table.columns if column.words in _CURRENCY_HEADERS + _BASIS_HEADERS]


def _cells(table: Table, headers: tuple[str, ...]) -> list[str]:
    return next((column.cells for column in table.columns if column.words in headers), [""] * len(table.lines))


def _price(figure: Figure, cell: str, header: str, currency: str, basis: str) -> Price | str:
    """The price, or what is wrong with it. The cell's own unit comes first, then its row's, then the header's."""
    number, rest = figure
    own, headed = _unit(rest) or ("" if basis in BLANKS else _unit(f"/{basis}")), _unit(header)
    unit = own or headed
    if not unit:
        return f"{quoted(cell)} does not say what it buys. {_FIX}"
    if not unit.startswith("/") or headed[:1] not in ("", "/"):
        return f"{quoted(cell)} under {quoted(header)} is not plainly a price per length or per mass. {_FIX}"
    for per, kind in _BASES.items():
        if len(found := fits(unit, kind)) == 1:
            value = scaled(number, found[0].factor)
            if not (value > 0 and isfinite(value)):
                return f"{quoted(cell)} must be more than zero."
            named = filter(None, map(currency_in, (cell, currency, basis, header)))
            return Price(value, per, min(named, key=lambda one: one == "$", default=""))  # "AUD" says which dollar
    return f"It is per {quoted(unit[1:])}, which is not a known length or mass. {_FIX}"


def _unit(text: str) -> str:
    """What is left of a header or a cell without its name and its currency: "/m" of "Price per m (EUR)"."""
    text = re.sub(r"[\[\](){},:*]", " ", CURRENCY.sub(" ¤ ", plain(text)))
    text = re.sub(r"(?i)\b(meter|kilo)preis\b", lambda word: "/m" if word[1].lower() == "meter" else "/kg", text)
    text = _PER.sub("/", _IDLE.sub(" ", text)).replace("¤", " ")
    # "Price per metre [EUR/m]" says it twice.
    first, *units = (_RUNNING.get(part.strip().lower(), " ".join(part.split())) for part in text.split("/"))
    units = [unit for unit in units if unit]
    if len(units) == 2 and _factors(units[0]) == _factors(units[1]) != []:
        units.pop()
    return "/".join([first, *units])


def _factors(unit: str) -> list[tuple[str, float]]:
    return [(per, found.factor) for per, kind in _BASES.items() for found in fits(f"/{unit}", kind)]


def _places(table: Table, rows: list[int], column: Column | None = None) -> str:
    more = f", the first of {len(rows)} rows" if len(rows) > 1 else ""
    return f"{table.place}, {table.where(rows[0], column)}{more}"
