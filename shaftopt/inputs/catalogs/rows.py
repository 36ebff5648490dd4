"""A catalog file into rows of named values."""

import re
from dataclasses import dataclass, replace

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.catalogs.dimensions import (
    as_diameter,
    with_sizes_from_names,
    with_symbols_settled,
)
from shaftopt.inputs.catalogs.hidden_walls import refuse_unread_wall
from shaftopt.inputs.catalogs.prices import Price, price_columns, price_unit_columns, read_prices
from shaftopt.inputs.quantities import Amount, kinds
from shaftopt.inputs.quantities.parsing import currency_of
from shaftopt.inputs.tables import BLANKS, Column, Table, read_amounts, read_table, starts_with_number
from shaftopt.inputs.tables.columns import holds, read_figures, unit_in
from shaftopt.inputs.tables.designations import designation_in
from shaftopt.inputs.tables.field_names import CATALOG_VOCABULARY
from shaftopt.inputs.tables.headers import Meaning
from shaftopt.inputs.tables.table import listed

_SIZES = {"diameter", "width", "height"}
_SECTION_FIELDS = _SIZES | {"wall", "bore", "corner_radius", "shape", "mass_per_length", "area"}
_SHARED_FIELDS = {"name", "material", "grade", "family", "source", "checked"}
_PROPERTIES = {"shear_modulus", "youngs_modulus", "density", "yield_strength", "ultimate_strength", "allowable_shear"}
_PROPERTIES |= {"shear_yield_strength"}
_MAY_BE_ZERO = {"wall", "bore", "corner_radius", "diameter_over", "poisson_ratio"}
_WHERE_BLANK = {"wall": "it counts as a solid bar", "yield_strength": "its yield cannot be checked"}
_SERIAL = re.compile(r"(?:id|no|nr|#|item|code|pos|part(?: no| number)?)")
_AN_ALLOWABLE = re.compile(r"(?=.*\b(?:allow|permis|zul|adm|amm|working|safe))(?=.*(?:shear|tors|schub|cisail|tau|τ))")
_AREA = re.compile(r"(?:(?:cross )?section(?:al)? |metal )?(?:a|area|querschnitts?(?:flache)?|section) [mci][mn] ?2")
_KIND = re.compile(r"product|produ[ik]t|item|article|artikel|section|profil|tipo|typ|descri|beschreib|benennung")
_MATTERS = re.compile(r"wall|wand|thick|dicke|epaiss|inn?e[rn]|insi|bore|diam|strength|stress|yield|modul|dens|festig")


@dataclass(frozen=True)
class Row:
    file: str
    place: str
    values: dict[str, Amount | str]
    price: Price | None = None  # in a list of sizes
    labels: tuple[str, ...] = ()  # the cells that may describe its section
    blanks: tuple[str, ...] = ()  # the headers of its empty sizes

    def number(self, field: str) -> float | None:
        value = self.values.get(field)
        return value.value if isinstance(value, Amount) else None

    def text(self, field: str) -> str:
        value = self.values.get(field, "")
        return str(value.text if isinstance(value, Amount) else value)

    @property
    def source(self) -> str:
        return self.text("source") or self.file


def read_catalog_table(name: str, files: Files, place: str) -> Table:
    table = read_table(
        name,
        files,
        place,
        CATALOG_VOCABULARY.meaning,
        suits=lambda one: bool(_fields(one) & (_SIZES | _PROPERTIES)),
        sheet_fix="Keep each catalog in a file of its own.",
    )
    if not _fields(table) & (_SIZES | _PROPERTIES):
        table.columns = with_sizes_from_names(table)
    if not _fields(table) & (_SIZES | _PROPERTIES):
        table.columns = [as_diameter(column) for column in table.columns]
    if not _fields(table) & (_SIZES | _PROPERTIES):
        raise InputError(
            table.place,
            'a catalog needs a column such as "diameter [mm]", or "name" with "shear_modulus [GPa]" and other '
            f"properties. Its columns are {listed([column.header for column in table.columns])}.",
        )
    if not table.lines:
        raise InputError(table.place, "the catalog has a header but no rows. Add a size or a material.")
    if holds_sections(table):
        table.columns = [_as_mass(column) for column in with_symbols_settled(table)]
    else:
        table.columns = [_unless_serial(table, column) for column in table.columns]
    return table


def holds_sections(table: Table) -> bool:
    return bool(_fields(table) & _SIZES)


def _fields(table: Table) -> set[str]:
    return {column.meaning.field for column in table.columns}


def _as_mass(column: Column) -> Column:
    """Under any name, "kg/m" is the mass per length. "Weight per metre [kg]" is too. An area says the same."""
    if not column.meaning.field and _AREA.fullmatch(column.words) and (unit := unit_in(column, kinds.AREA)):
        return replace(column, meaning=Meaning("area", unit, (kinds.AREA,)))
    if column.meaning.field in ("", "shear_modulus", "width", "price") and not re.search(
        "price|cost|pr[ei]", column.words
    ):
        per = re.search(r"\b(?:per|pro|par|au) (m|met[er]{2}|ft|foot)\b", column.words)
        unit = unit_in(column, kinds.MASS_PER_LENGTH)
        unit = unit or (f"{unit_in(column, kinds.MASS)}/{per[1]}" if per and unit_in(column, kinds.MASS) else "")
        if unit or holds(column, kinds.MASS_PER_LENGTH):
            return replace(column, meaning=Meaning("mass_per_length", unit, (kinds.MASS_PER_LENGTH,)))
    return column


def _unless_serial(table: Table, column: Column) -> Column:
    """Row numbers under "ID" name the materials only if nothing else tells them apart."""
    if column.meaning.field != "name" or not _SERIAL.fullmatch(column.words):
        return column
    bands = [one.cells for one in table.columns if one.meaning.field in ("condition", "diameter_max")]
    for names in [*table.columns_of("material"), *table.columns_of("grade")][:1]:
        if BLANKS.isdisjoint(names.cells) and len(set(zip(names.cells, *bands, strict=True))) == len(names.cells):
            return replace(column, meaning=Meaning())
    return column


def _with_labels(table: Table, rows: list[Row]) -> list[Row]:
    texts = [one for one in table.columns if one.meaning.field in ("name", "family", "shape") or _is_designation(one)]
    sizes = [one for one in table.columns if one.meaning.field in (*_SIZES, "wall")]
    return [
        replace(
            row,
            labels=tuple(one.cells[index] for one in texts if one.cells[index] not in BLANKS),
            blanks=tuple(one.header for one in sizes if one.cells[index] in BLANKS),
        )
        for index, row in enumerate(rows)
    ]


def _is_designation(column: Column) -> bool:
    """True of a column under any header whose cells read "60.3 x 3.2"."""
    cells = [cell for cell in column.cells[:50] if cell not in BLANKS]
    if column.meaning.field or re.search("key|nut|clavette|pack|bundle|thread", column.words):
        return False
    return any(one.sizes[1:] or (one.hollow and _KIND.search(column.words)) for one in map(designation_in, cells))


def _refuse_unread_limit(table: Table, unused: list[Column]) -> None:
    for column in () if "allowable_shear" in _fields(table) else unused:
        if _AN_ALLOWABLE.match(column.words) and any(map(starts_with_number, column.cells)):
            problem = f"{quoted(column.header)} looks like a limit, but is not recognised."
            raise InputError(table.place, f'{problem} Call it "allowable_shear", with its unit, or remove the column.')


def _may_matter(column: Column) -> bool:
    is_a_size = bool(unit_in(column, kinds.LENGTH)) and not re.match(r"l\b|length|lange|longueur|tol", column.words)
    return is_a_size or bool(_MATTERS.search(column.words))


def catalog_rows(name: str, table: Table) -> list[Row]:
    """The rows of a catalog. One that cannot be read refuses the whole, since it may have been the best."""
    for index, fault in table.faults.items():
        raise InputError(f"{table.place}, {table.where(index)}", fault)
    rows = [Row(name, f"{table.place}, {table.where(index)}", {}) for index in range(len(table.lines))]
    used = _used_columns(table)
    for column in used:
        field = column.meaning.field
        if not column.meaning.kinds:
            for row, cell in zip(rows, column.cells, strict=True):
                if cell not in BLANKS:
                    row.values[field] = cell.replace("\xa0", " ")
            continue
        for index, amount in enumerate(read_amounts(column, read_figures(table, column))):
            is_no_check = not isinstance(amount, Amount) or amount.value <= 0 or field in rows[index].values
            if amount is None or (field in ("mass_per_length", "area") and is_no_check):
                continue
            if problem := amount if isinstance(amount, str) else _objection(amount, field, rows[index]):
                raise InputError(f"{table.place}, {table.where(index, column)}", problem)
            rows[index].values.setdefault(field, amount)
    currencies = {currency_of(row.values.get("price")) for row in rows} - {""}
    if len(currencies) > 1:
        raise InputError(table.place, f"the prices are in {' and '.join(sorted(currencies))}. Keep to one currency.")
    priced = price_columns(table) if holds_sections(table) else []
    positions = {column.position for column in (*used, *priced, *(price_unit_columns(table) if priced else ()))}
    unused = [column for column in table.columns if column.position not in positions]
    if not holds_sections(table):
        _refuse_unread_limit(table, unused)
    else:
        rows = _with_labels(table, rows)
        if not _fields(table) & {"wall", "bore"}:
            named = any(designation_in(label).has_a_wall for row in rows for label in row.labels)
            refuse_unread_wall(table, unused, [row.number("diameter") for row in rows], named)
    if unused:
        warning = "Warning: " if any(map(_may_matter, unused)) else ""
        table.notes.append(
            f"{warning}{table.place}: these columns were not used: {listed([one.header for one in unused])}."
        )
    kept = [index for index, row in enumerate(rows) if any(isinstance(one, Amount) for one in row.values.values())]
    prices = read_prices(table, kept) if priced else {}
    filled = [replace(rows[index], price=prices[index]) if index in prices else rows[index] for index in kept]
    if not filled:
        raise InputError(table.place, "the catalog has no values. Add a size or a material.")
    if len(filled) < len(rows):
        table.notes.append(f"{table.place}: {len(rows) - len(filled)} rows without values were left out.")
    return filled


def warn_of_blanks(table: Table, rows: list[Row]) -> None:
    for field, outcome in _WHERE_BLANK.items():
        lacking = [row for row in rows if field not in row.values and "bore" not in row.values]
        if 0 < len(lacking) < len(rows):
            more = f", the first of {len(lacking)} rows" if len(lacking) > 1 else ""
            table.notes.append(f"Warning: {lacking[0].place}{more}: no {field} is given, so {outcome}.")


def _used_columns(table: Table) -> list[Column]:
    sections = holds_sections(table)
    shared = _SHARED_FIELDS | ({"condition"} if _fields(table) & {"material", "grade"} else set())
    used = []
    for field in sorted(_fields(table) - {""}):
        if field in shared or (field in _SECTION_FIELDS) == sections:
            columns = sorted(table.columns_of(field), key=lambda column: column.meaning.rank)
            used += columns if columns[0].meaning.kinds else columns[:1]
    return used


def _objection(amount: Amount, field: str, row: Row) -> str:
    if amount.value < 0 or (amount.value == 0 and field not in _MAY_BE_ZERO):
        return f"{quoted(amount.text)} must be more than zero."
    earlier = row.number(field)
    if earlier is not None and abs(earlier - amount.value) > 0.01 * earlier:
        return f"another column gives this {field} as {quoted(row.text(field))}. Keep one of the two."
    return ""
