"""Catalogs of rolling bearings: the built-in one, and users' own."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from shaftopt.inputs import Files, Folder, InputError, quoted, suggestion
from shaftopt.inputs.catalogs.bearing_columns import NEEDED, read_bearing_table, refuse_missing_columns
from shaftopt.inputs.catalogs.bearing_names import NOT_RATED, family_of, match_name
from shaftopt.inputs.catalogs.rows import Row
from shaftopt.inputs.files import data_folder
from shaftopt.inputs.quantities import Amount
from shaftopt.inputs.tables import BLANKS, Column, Table, read_amounts
from shaftopt.inputs.tables.columns import read_figures
from shaftopt.inputs.tables.table import listed

BEARINGS = "bearings"
_REAL_RATINGS = (2e5, 1e9)  # Pa: a rating over the bore squared. Real ones lie between 1 and 150 MPa.
_MAKER = "Built-in bearing ratings are SKF's. Another maker's bearing of the same name may be rated lower."


@dataclass(frozen=True, eq=False)
class RollingBearing:
    name: str
    family: str
    figures: Mapping[str, float]  # SI, by the words of `bearing_columns`
    source: str


@dataclass(frozen=True)
class BearingCatalog:
    name: str
    bearings: tuple[RollingBearing, ...]
    notes: tuple[str, ...]


def load_bearings(name: str, files: Files, place: str) -> BearingCatalog:
    """The built-in catalog by its name, or the user's by its file."""
    if name.strip().lower() == BEARINGS:
        return _built_in()
    if not any(mark in name for mark in "./\\"):
        problem = f'there is no catalog of bearings called {quoted(name)}. Write "{BEARINGS}"'
        raise InputError(place, f"{problem}, or name your own by its file: my-bearings.csv.")
    return _load(name, files, place)


def find_bearing(typed: str, bearings: list[RollingBearing], place: str) -> tuple[RollingBearing, str]:
    """The bearing that a name stands for, and a note if it was not listed as typed."""
    names = [one.name for one in bearings]
    if not (reading := match_name(typed, names)):
        fix = "For one in no list, give its figures: { family = …, dynamic_rating = …, static_rating = … }."
        raise InputError(place, f"no bearing is called {quoted(typed)}. {suggestion(typed, names)} {fix}")
    found, *others = (one for one in bearings if one.name == reading.name)
    if any(other.figures != found.figures for other in others):
        raise InputError(place, f"several bearings are called {quoted(found.name)}. Give each its own name.")
    if not reading.extras:
        return found, ""
    note = f"{typed} is read as {found.name} with {', '.join(reading.extras)}, and takes the figures of {found.name}."
    return found, note + " Seals lower the limiting speed." * any(one.startswith("seals") for one in reading.extras)


@cache
def _built_in() -> BearingCatalog:
    catalog = _load(f"{BEARINGS}.csv", Folder(data_folder("catalogs")), BEARINGS)
    return BearingCatalog(BEARINGS, catalog.bearings, (_MAKER,))


def _load(name: str, files: Files, place: str) -> BearingCatalog:
    table = read_bearing_table(name, files, place)
    refuse_missing_columns(table)
    every = [_bearing(row) for row in _rows(name, table)]
    if unrated := [one.name for one in every if one.family == NOT_RATED]:
        table.note(f"{NOT_RATED} bearings are not rated, so these were left out: {listed(unrated, 5)}.", warning=True)
    if len(unrated) == len(every):
        problem = f"it has only {NOT_RATED} bearings, which are not rated" if every else "it has a header but no rows"
        raise InputError(table.place, f"{problem}. Add a radial bearing.")
    if not table.columns_of("family"):
        table.note("no column gives the family, so it is read from each name's series.")
    return BearingCatalog(name, tuple(one for one in every if one.family != NOT_RATED), tuple(table.notes))


def _rows(name: str, table: Table) -> list[Row]:
    """One that cannot be read refuses the whole, since it may have been the best."""
    for index, fault in table.faults.items():
        raise InputError(f"{table.place}, {table.where(index)}", fault)
    rows = [Row(name, f"{table.place}, {table.where(index)}", {}) for index in range(len(table.lines))]
    for column in sorted(table.columns, key=lambda column: column.meaning.rank):
        if column.meaning.kinds:
            _add_amounts(table, column, rows)
        elif column.meaning.field:
            for row, cell in zip(rows, column.cells, strict=True):
                if cell not in BLANKS:
                    row.values.setdefault(column.meaning.field, str(cell).replace("\xa0", " "))
    if unused := [column.header for column in table.columns if not column.meaning.field]:
        table.note(f"these columns were not used: {listed(unused)}.")
    return [row for row in rows if row.values]


def _add_amounts(table: Table, column: Column, rows: list[Row]) -> None:
    field = column.meaning.field
    for index, amount in enumerate(read_amounts(column, read_figures(table, column))):
        if amount is None:
            continue
        place, earlier = f"{table.place}, {table.where(index, column)}", rows[index].number(field)
        if isinstance(amount, str):
            raise InputError(place, amount)
        if amount.value <= 0:
            raise InputError(place, f"{quoted(amount.text)} must be more than zero.")
        if earlier is not None and abs(earlier - amount.value) > 0.02 * earlier:
            raise InputError(
                place, f"another column gives this {field} as {quoted(rows[index].text(field))}. Keep one."
            )
        rows[index].values.setdefault(field, amount)


def _bearing(row: Row) -> RollingBearing:
    if missing := [field for field in NEEDED if field not in row.values]:
        raise InputError(row.place, f"the bearing has no {missing[0]}. Fill it in, or remove the row.")
    figures = {field: value.value for field, value in row.values.items() if isinstance(value, Amount)}
    family, bore = family_of(row.text("family"), row.text("name"), row.place), figures["bore"]
    for field in ("outside_diameter", "least_shoulder"):
        if figures.get(field, 2 * bore) <= bore:
            raise InputError(row.place, f"the {field} is not larger than the bore. The bore is d, and the outside D.")
    for field in ("dynamic_rating", "static_rating"):
        if not _REAL_RATINGS[0] < figures[field] / bore**2 < _REAL_RATINGS[1]:
            problem = f"no bearing with a bore of {row.text('bore')} has a {field} of {row.text(field)}."
            raise InputError(row.place, f"{problem} Check both units.")
    return RollingBearing(row.text("name"), family, figures, row.source)
