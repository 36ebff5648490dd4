"""The one table reader, for curves, spec sheets and catalogs in text files, workbooks and DataFrames."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.decoding import decode
from shaftopt.inputs.limits import MAX_COLUMNS, MAX_ROWS, MAX_STACKED_TABLES
from shaftopt.inputs.tables.across import SecondTable, find_header, heads_numbers, read_across
from shaftopt.inputs.tables.down import find_labels, read_down
from shaftopt.inputs.tables.frames import FrameFile, frame_grid
from shaftopt.inputs.tables.grids import ROWS_AROUND_A_TABLE, Grid, check_size
from shaftopt.inputs.tables.stacks import joined
from shaftopt.inputs.tables.table import Recogniser, Table, count_numbers, listed
from shaftopt.inputs.tables.text_grids import regrid, text_grid
from shaftopt.inputs.tables.workbooks import is_workbook, workbook_grids

_LONGEST_PREAMBLE = 30
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|head|meta)\b", re.IGNORECASE)


def read_table(
    name: str,
    files: Files,
    place: str,
    recognise: Recogniser,
    *,
    suits: Callable[[Table], bool],
    sheet: str | None = None,
    sheet_fix: str = "Choose one with `sheet` (--sheet).",
    narrowest: int = 1,
    join: Callable[[list[Table]], Table] = joined,
    most_rows: int = MAX_ROWS,
) -> Table:
    """The file's table. In a workbook, that is the one sheet which `suits`. `join` makes one of several in a sheet."""
    grids = [grid for grid in _grids(files.read(name, place), name, sheet, narrowest) if grid.rows]
    if not grids:
        raise InputError(name, "the file is empty. It needs a header and at least one row of values.")
    tables, refusals = [], []
    for grid in grids:
        try:
            where = f"{name}, sheet {quoted(grid.sheet)}" if grid.sheet else name
            check_size(len(grid.rows), 0, where, most_rows=most_rows)
            stack = _stacked_tables(grid, where, recognise, suits)
            tables.append(join(stack) if len(stack) > 1 else stack[0])
        except InputError as error:
            refusals.append((grid.sheet, error))
    suited = [table for table in tables if suits(table)]
    if refusals and not suited:
        raise refusals[0][1]
    if len(suited) + len(refusals) > 1:
        names = [table.grid.sheet for table in suited] + [title for title, _ in refusals]
        raise InputError(name, f"several sheets hold a table: {listed(names)}. {sheet_fix}")
    table = suited[0] if suited else max(tables, key=lambda one: sum(bool(c.meaning.field) for c in one.columns))
    if len(grids) > 1:
        others = [grid.sheet for grid in grids if grid.sheet != table.grid.sheet]
        table.notes.append(f"{name}: read sheet {quoted(table.grid.sheet)}, and not {listed(others)}.")
    return table


def _grids(data: bytes, name: str, sheet: str | None, narrowest: int) -> list[Grid]:
    if isinstance(data, FrameFile):
        return [frame_grid(data)]
    if data.startswith(b"%PDF"):
        raise InputError(name, "this is a PDF. Save the table as plain xlsx or CSV.")
    if is_workbook(data):
        grids = workbook_grids(data, sheet, name)
        return [regrid(grid, name, narrowest) if _is_pasted_text(grid) else grid for grid in grids]
    text, guess = decode(data, name)
    if _MARKUP.match(text):
        raise InputError(name, "this is a web page or XML. Open it in a spreadsheet, and save it as xlsx or CSV.")
    usual = guess in ("", "cp1252")
    notes = () if usual else (f"{name} is not UTF-8 and was read as {guess}. If names look wrong, save it as UTF-8.",)
    return [text_grid(text, name, narrowest, notes)]


def _is_pasted_text(grid: Grid) -> bool:
    return len(grid.rows) > 1 and all(len(row) == 1 and type(row[0]) is str for row in grid.rows)


def _refuse_late_header(grid: Grid, place: str, recognise: Recogniser) -> None:
    first = next((index for index, row in enumerate(grid.rows) if count_numbers(row)), 0)
    if first > ROWS_AROUND_A_TABLE + 1 and not find_header(grid.rows, recognise)[0]:
        problem = f"the header stands too far down: the limit is {ROWS_AROUND_A_TABLE:,} rows. Remove those above it."
        raise InputError(place, problem)


def _parted(grid: Grid, index: int) -> tuple[Grid, Grid]:
    above, below = (
        replace(grid, rows=grid.rows[part], lines=grid.lines[part]) for part in (slice(index), slice(index, None))
    )
    return above, below


def _stacked_tables(grid: Grid, place: str, recognise: Recogniser, suits: Callable[[Table], bool]) -> list[Table]:
    """A small table above the main one, such as a block of ratings, is passed over if it is not of the kind sought."""
    _refuse_late_header(grid, place, recognise)
    tables: list[Table] = []
    refusals: list[SecondTable] = []
    while True:
        try:
            tables.append(_table(grid, place, recognise))
            break
        except SecondTable as second:
            if not second.index:
                raise
            if len(tables) + 1 == MAX_STACKED_TABLES:
                problem = f"there are too many tables one above the other: the limit is {MAX_STACKED_TABLES}."
                raise InputError(second.place, f"{problem} Give them one header.") from None
            refusals.append(second)
            above, grid = _parted(grid, second.index)
            tables.append(_table(above, place, recognise))
    if refusals and not suits(tables[0]):
        if refusals[0].index > _LONGEST_PREAMBLE:
            raise refusals[0]
        del tables[0]
        tables[0].notes.append(f"Warning: {place}: the table above row {tables[0].grid.lines[0]} was not read.")
    for table, refusal in zip(reversed(tables), reversed(refusals), strict=False):
        if not suits(table) or (table.turned and len(tables) > 1):
            raise refusal
    return [one for table in tables for one in _with_those_above(table, recognise, suits)]


def _with_those_above(table: Table, recognise: Recogniser, suits: Callable[[Table], bool]) -> list[Table]:
    """The header with the most known names is found first, and need not be the first in the file."""
    if table.start_below_another and suits(table):
        above, below = _parted(table.grid, table.start_below_another)
        with suppress(InputError):
            tables = [*_stacked_tables(above, table.place, recognise, suits), _table(below, table.place, recognise)]
            if all(suits(one) and not one.turned for one in tables):
                return tables
    return [table]


def _table(grid: Grid, place: str, recognise: Recogniser) -> Table:
    table = Table(place, grid, notes=list(grid.notes))
    score, start = find_header(grid.rows, recognise)
    if score < 2 or not heads_numbers(grid.rows, start, recognise):
        down, label_column = find_labels(grid.rows[:MAX_COLUMNS], recognise)
        # One name over a column of numbers is a header, even where the others are numbers too: "rpm, 50%, 100%".
        heads_a_column = down == 1 and count_numbers([row[0] for row in grid.rows[:50]]) > 2 and not label_column
        if down > max(score, len(grid.rows) > MAX_COLUMNS) and not heads_a_column:
            if len(grid.rows) > MAX_COLUMNS:
                problem = f"a table with its names down the page has too many rows: the limit is {MAX_COLUMNS:,}."
                raise InputError(place, f"{problem} Trim it.")
            read_down(table, recognise)
            return table
    read_across(table, start, recognise)
    return table
