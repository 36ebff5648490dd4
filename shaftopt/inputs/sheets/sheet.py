"""A spec sheet into the values that size each of its shafts."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import PurePath

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.sheets.by_column import ByColumn
from shaftopt.inputs.sheets.cells import RowReader
from shaftopt.inputs.sheets.columns import columns_that_apply, with_hints, without_earlier_results, without_lone_columns
from shaftopt.inputs.sheets.contents import Sheet
from shaftopt.inputs.sheets.fields import LOADS
from shaftopt.inputs.sheets.likely import with_likely_columns
from shaftopt.inputs.sheets.meanings import sheet_meaning
from shaftopt.inputs.sheets.unread import refuse_for_unread
from shaftopt.inputs.sheets.warnings import may_matter, note_blank_factors, note_gear_side, warnings_about
from shaftopt.inputs.tables import Column, Table, read_table, starts_with_number
from shaftopt.inputs.tables.grids import StoredNumber, collector_paused
from shaftopt.inputs.tables.table import listed


@collector_paused()
def read_sheet(
    name: str,
    files: Files,
    sheet: str | None = None,
    hints: Mapping[str, str] | None = None,
    given: Collection[str] = (),
) -> Sheet:
    """`hints` name the sheet's own columns and units, unless it names curves: then they are left to those."""
    table = read_table(name, files, "", sheet_meaning, suits=_has_a_load, sheet=sheet)
    table.grid = replace(table.grid, rows=[], lines=[])  # a long sheet needs the room, and the columns have the cells
    table.columns = _with_distinct_headers(without_earlier_results(table))
    table.columns = without_lone_columns(table, given)
    table.columns = with_likely_columns(table, given)
    if hints and not table.columns_of("curve"):
        table.columns = with_hints(table, hints)
    columns = columns_that_apply(table)
    if not columns:
        raise InputError(
            table.place,
            'no column is recognised. Head them with a name and a unit, such as "Power [kW]", "Speed [rpm]" or '
            f'"Torque [N*m]". The columns are {listed([column.header for column in table.columns])}.',
        )
    if not table.lines:
        raise InputError(table.place, "the sheet has a header but no rows. Add a row for each shaft.")
    reader = RowReader(table, columns, given)
    refuse_for_unread(reader, hints or ())
    note_gear_side(reader)
    _drop_idle_top_speeds(reader, given)
    note_blank_factors(table, reader.used, given)
    name_column = _name_column(table, reader.used)
    if name_column:
        reader.used[name_column.header] = "name"
    headers = [column.header for column in table.columns]
    unused = [column for column in table.columns if column.header not in reader.used]
    numbers = [reader.numbers.get(column.header) or _stored_numbers(column, name_column) for column in table.columns]
    names = _names(table, name_column, name)
    return Sheet(
        headers=headers,
        cells=ByColumn([list(map(str, column.cells)) for column in table.columns]),
        numbers=ByColumn(numbers),
        names=names,
        rows=reader.rows,
        errors=reader.errors,
        used={header: reader.used[header] for header in headers if header in reader.used},
        unused=[column.header for column in unused],
        notes=(*table.notes, *warnings_about(table, unused, names)),
        table=table,
    )


def _has_a_load(table: Table) -> bool:
    return bool(table.lines) and any(column.meaning.field in LOADS for column in without_lone_columns(table, ()))


def _with_distinct_headers(columns: list[Column]) -> list[Column]:
    distinct: dict[str, Column] = {}
    for column in columns:
        header = column.header
        while header in distinct:
            header += f" ({column.position + 1})"
        distinct[header] = replace(column, header=header)
    return list(distinct.values())


def _drop_idle_top_speeds(reader: RowReader, given: Collection[str]) -> None:
    """A motor list states a top speed whether or not anyone asks about whirl."""
    for column in reader.table.columns_of("top_speed") if "length" not in given else ():
        dropped = [row.pop("top_speed") for row in reader.rows if "top_speed" in row and "length" not in row]
        if dropped:
            problem = "is not set against the critical speed in rows that have no length. Give one to check it."
            reader.table.note(f"{quoted(column.header)} {problem}", warning=True)


def _stored_numbers(column: Column, name_column: Column | None) -> list[float | None]:
    if not column.cells or column is name_column or StoredNumber not in map(type, column.cells):
        return [None] * len(column.cells)
    return [
        float(cell) if type(cell) is StoredNumber and cell[-1].isdigit() and " " not in cell else None
        for cell in column.cells
    ]


def _name_column(table: Table, used: dict[str, str]) -> Column | None:
    named = [column for column in table.columns_of("name") if any(column.cells)]
    if named:
        return min(named, key=lambda column: column.meaning.rank)
    first = table.columns[0]
    if first.header in used or first.meaning.field or not any(first.cells):
        return None
    if table.turned and len(table.lines) == 1:
        return None
    return None if any(map(starts_with_number, first.cells[:20])) and may_matter(first) else first


def _names(table: Table, column: Column | None, file: str) -> list[str]:
    if column is None and table.turned and len(table.lines) == 1:
        return [PurePath(file).stem]
    cells = column.cells if column else [""] * len(table.lines)
    return [str(cell).replace("\xa0", " ") or table.where(index) for index, cell in enumerate(cells)]
