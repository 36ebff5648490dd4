"""The one table reader: finds the header, its units and its rows in a text file or a workbook."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import zip_longest

from shaftopt.inputs.decoding import decode
from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.files import Files
from shaftopt.inputs.grids import ROWS_AROUND_A_TABLE, Grid
from shaftopt.inputs.headers import NO_UNIT, Meaning, is_unit, unbracketed
from shaftopt.inputs.limits import MAX_COLUMNS
from shaftopt.inputs.text_grids import regrid, text_grid
from shaftopt.inputs.workbooks import workbook_grids

Recogniser = Callable[[str], Meaning]

starts_with_number = re.compile(r"(?!1/ ?[^\W\d])[-+−Øø⌀$€£]? ?[.,]?[\d¼-¾⅐-⅞]").match
_MARK = re.compile(r"(?:#+|//+|[%!;*]|[cC](?= ))\s*(?=\S)")
_COMMENT = re.compile(r"#+(?:\s|$)|//|[%!;] ")
_RULE = re.compile(r"[-=_+:|*─━═ ]*")
_SUMMARY = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|somme|average|avg|mean|mittelwert|moyenne)\W*", re.IGNORECASE
)
_MOST_CELLS_SEARCHED = 20_000
_OTHER_FORMATS = {b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook", b"%PDF": "a PDF"}


@dataclass(frozen=True)
class Column:
    header: str  # as written, with the unit of a unit row added in brackets
    meaning: Meaning
    cells: list[str]
    position: int  # in the file, from 0
    named: bool = True


@dataclass
class Table:
    place: str  # the file, and the sheet of a workbook
    grid: Grid
    columns: list[Column] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # of each row
    faults: dict[int, str] = field(default_factory=dict)  # rows whose cells do not line up with the header
    outside: list[tuple[int, list[str]]] = field(default_factory=list)  # titles, comments and totals, by line
    notes: list[str] = field(default_factory=list)
    turned: bool = False  # written down the page; `lines` then counts columns

    def columns_of(self, name: str) -> list[Column]:
        return [column for column in self.columns if column.meaning.field == name]

    def where(self, row: int, column: Column | None = None) -> str:
        if self.turned:
            return f"row {quoted(column.header)}" if column else f"column {self.lines[row]}"
        return f"row {self.lines[row]}" + (f", column {quoted(column.header)}" if column else "")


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
) -> Table:
    """The file's table. In a workbook, that is the one sheet which `suits`."""
    grids = [grid for grid in _grids(files.read(name, place), name, sheet, narrowest) if grid.rows]
    if not grids:
        raise InputError(name, "the file is empty. It needs a header and at least one row of values.")
    tables, refusals = [], []
    for grid in grids:
        try:
            tables.append(_table(grid, f"{name}, sheet {quoted(grid.sheet)}" if grid.sheet else name, recognise))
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
        others = [grid.sheet for grid in grids if grid is not table.grid]
        table.notes.append(f"{name}: read sheet {quoted(table.grid.sheet)}, and not {listed(others)}.")
    return table


def listed(names: list[str], most: int = 20) -> str:
    return ", ".join(quoted(name) for name in names[:most]) + (", …" if len(names) > most else "")


def _grids(data: bytes, name: str, sheet: str | None, narrowest: int) -> list[Grid]:
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(name, f"this is {what}. Save the table as plain xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        grids = workbook_grids(data, sheet, name)
        return [regrid(grid, name, narrowest) if _is_pasted_text(grid) else grid for grid in grids]
    text, guess = decode(data, name)
    usual = guess in ("", "cp1252")
    notes = () if usual else (f"{name} is not UTF-8 and was read as {guess}. If names look wrong, save it as UTF-8.",)
    return [text_grid(text, name, narrowest, notes)]


def _is_pasted_text(grid: Grid) -> bool:
    return len(grid.rows) > 1 and all(len(row) == 1 and type(row[0]) is str for row in grid.rows)


def _table(grid: Grid, place: str, recognise: Recogniser) -> Table:
    table = Table(place, grid, notes=list(grid.notes))
    score, start = _find_header(grid.rows, recognise)
    if score < 2:
        down, label_column = _find_labels(grid.rows, recognise)
        if down > score:
            _read_down(table, label_column, recognise)
            return table
    _read_across(table, start if score else _unknown_header(grid.rows), recognise)
    return table


def _uncommented(row: list[str]) -> list[str]:
    mark = _MARK.match(row[0]) if row else None
    return [row[0][mark.end() :], *row[1:]] if mark else row


def _count_numbers(row: list[str]) -> int:
    return sum(1 for cell in row if starts_with_number(cell))


def _score(row: list[str], recognise: Recogniser) -> int:
    """How many different fields a row names, if it can be a header."""
    fields = {recognise(cell).field for cell in _uncommented(row) if cell and not starts_with_number(cell)} - {""}
    return len(fields) if len(fields) > _count_numbers(row) else 0


def _find_header(rows: list[list[str]], recognise: Recogniser) -> tuple[int, int]:
    best, start, values_below, budget = (0, False), 0, 0, _MOST_CELLS_SEARCHED
    for index, row in enumerate(rows[:ROWS_AROUND_A_TABLE]):
        numbers = _count_numbers(row)
        commented = bool(_MARK.match(row[0]))
        if numbers and not commented and best[0] > 1 and best[1]:
            values_below += 1
        elif 2 * numbers < len(row):
            budget -= len(row)
            # Comments and titles speak of torque and speed too, but seldom span the columns below.
            below = next((one for one in rows[index + 1 : index + 6] if _count_numbers(one)), row)
            spans = 2 * sum(map(bool, row)) > sum(map(bool, below))
            score = (_score(row, recognise) if spans or not commented else 0, not commented)
            if commented and any(not _MARK.match(one[0]) and _score(one, recognise) for one in rows[index : index + 2]):
                score = score if _is_unit_row(rows[index + 1]) else (0, False)
            nearer = score == best and not values_below and not any(map(_count_numbers, rows[start + 1 : index]))
            if score[0] and (score > best or (nearer and not _is_unit_row(row))):
                best, start, values_below = score, index, 0
        if values_below > 5 or budget < 0:
            break
    if best[0] and start and _is_unit_row(rows[start]):
        above = rows[start - 1]
        filled = [index for index, cell in enumerate(rows[start]) if cell]
        if not _count_numbers(above) and all(index < len(above) and above[index] for index in filled):
            start -= 1
    return best[0], start


def _unknown_header(rows: list[list[str]]) -> int:
    """The row of text above the first numbers, or -1."""
    first = next((index for index, row in enumerate(rows) if starts_with_number(row[0] or row[-1])), 1)
    if first and first < len(rows) and sum(map(bool, rows[first - 1])) >= _count_numbers(rows[first]):
        return first - 1
    return -1


def _is_unit_row(row: list[str]) -> bool:
    cells = [unbracketed(cell) for cell in _uncommented(row)]
    cells = [cell for cell in cells if cell not in NO_UNIT]
    if any(starts_with_number(cell) and not is_unit(cell) for cell in cells):
        return False
    units = sum(map(is_unit, cells))
    return units >= 2 or (units == 1 and len(cells) <= 2) or (bool(cells) and all(c[:1] in "[" for c in row))


def _header_text(name: str, unit: str) -> str:
    name, unit = " ".join(name.split()), unbracketed(unit)
    if unit in NO_UNIT or re.search(rf"[\[( ]{re.escape(unit)}[\])]?$", name):
        return name
    return f"{name} [{unit}]".strip()


def _read_across(table: Table, start: int, recognise: Recogniser) -> None:
    rows, lines = table.grid.rows, table.grid.lines
    header = _uncommented(rows[start]) if start >= 0 else []
    first = start + 1
    while first < len(rows) and _RULE.fullmatch("".join(rows[first])):
        first += 1
    units: list[str] = []
    if header and first < len(rows) and _is_unit_row(rows[first]):
        units, first = _uncommented(rows[first]), first + 1
    elif start > 0 and len(rows[start - 1]) > 1 and _is_unit_row(rows[start - 1]):
        units = _uncommented(rows[start - 1])
    if units and not any(map(is_unit, map(unbracketed, units[:1]))) and units[0][:1] not in "[(":
        units = ["", *units[1:]] if not recognise(header[0]).kinds else units  # a label, such as "Unit"
    table.outside = list(zip(lines[: max(start, 0)], rows[: max(start, 0)], strict=True))
    for index in range(start - 1):
        if _count_numbers(rows[index + 1]) > 1 and not _MARK.match(rows[index][0]):
            if _score(rows[index], recognise) > 1:
                table.notes.append(f"Warning: {table.place}: the table at row {lines[index]} was not read.")
    body = _body(table, first, header, units, recognise)
    _find_faults(table, body, header)
    by_column = list(zip_longest(*body, fillvalue=""))
    for position, (name, unit, cells) in enumerate(zip_longest(header, units, by_column, fillvalue="")):
        _add_column(table, _header_text(name, unit), list(cells) or [""] * len(body), position, recognise)


def _add_column(table: Table, header: str, cells: list[str], position: int, recognise: Recogniser) -> None:
    if header:
        table.columns.append(Column(header, recognise(header), cells, position))
    elif any(cells):
        table.columns.append(Column(f"column {position + 1}", Meaning(), cells, position, named=False))


def _body(table: Table, first: int, header: list[str], units: list[str], recognise: Recogniser) -> list[list[str]]:
    rows, body = table.grid.rows, []
    last_values = next((index for index in range(len(rows) - 1, -1, -1) if _count_numbers(rows[index])), 0)
    wide = sum(map(bool, header)) > 1
    for index in range(first, len(rows)):
        row, line = rows[index], table.grid.lines[index]
        lead = row[0] or next(filter(None, row))
        if _COMMENT.match(lead) or _SUMMARY.fullmatch(lead):
            table.outside.append((line, row))
            continue
        if not any(map(starts_with_number, row)):
            if _RULE.fullmatch("".join(row)) or _uncommented(row) in (header, units):
                continue
            if sum(map(bool, row)) == 1 and _is_remark(lead, index > last_values, wide and len(row) == 1):
                table.outside.append((line, row))
                continue
            above_values = index < last_values and any(map(_count_numbers, rows[index + 1 : index + 3]))
            if above_values and (_score(row, recognise) > (1 if wide else 0) or (units and _is_unit_row(row))):
                if body:
                    problem = "a second table, or other units, start here. Give each table its own file or sheet."
                    raise InputError(f"{table.place}, row {line}", problem)
                problem = "the header runs over several rows. Keep one row of names and at most one of units."
                raise InputError(f"{table.place}, row {line}", problem)
        body.append(row)
        table.lines.append(line)
    return body


def _is_remark(text: str, below_the_table: bool, without_separators: bool) -> bool:
    """Whether a lone cell is a comment rather than the name of a row that is yet to be filled in."""
    sentence = text.count(" ") >= 2 or ":" in text
    return bool(_MARK.match(text)) or (sentence and (below_the_table or without_separators)) or text.endswith(":")


def _find_faults(table: Table, body: list[list[str]], header: list[str]) -> None:
    separator = table.grid.separator
    if separator not in (",", " ", ";", "\t", "|") or not body:
        return
    usual = Counter(map(len, body)).most_common(1)[0][0]
    width = len(header) or usual
    fix = {
        ",": "If a number has a decimal or thousands comma, put it in quotes, or save the file with semicolons.",
        " ": "Fill every cell, or save the file with commas or tabs.",
    }.get(separator, "Give every column a header.")
    for index, row in enumerate(body):
        if len(row) == width:
            continue
        if separator == " ":
            shifted = len(row) > 1
        else:
            spilt = [cell for cell in row[width:] if cell]
            # A split number can also push an empty last cell over the edge, and digits into a column of text.
            pushed = separator == "," and len(row) > width == usual and row[width - 1].isdigit()
            pushed = pushed and not any(starts_with_number(one[-1]) for one in body[:50] if len(one) == width)
            shifted = pushed or any(separator == "," or starts_with_number(cell) for cell in spilt)
            shifted = shifted and not (spilt and _MARK.match(spilt[0]))
        if shifted:
            table.faults[index] = f"it has {len(row)} cells where the table has {width} columns. {fix}"


def _find_labels(rows: list[list[str]], recognise: Recogniser) -> tuple[int, int]:
    """The column that names the most fields, for a table written down the page."""
    if len(rows) > MAX_COLUMNS:
        return 0, 0
    scores = []
    for position in range(min(max(map(len, rows)), 8)):
        labelled = [row for row in rows if position < len(row) and any(row[position + 1 :])]
        labels = [recognise(row[position]) for row in labelled if not starts_with_number(row[position])]
        has_values = any(_count_numbers(row[position + 1 :]) and recognise(row[position]).kinds for row in labelled)
        scores.append(len({label.field for label in labels} - {""}) if has_values else 0)
    return max(scores), scores.index(max(scores))


def _read_down(table: Table, label_column: int, recognise: Recogniser) -> None:
    table.turned = True
    width = max(map(len, table.grid.rows))
    rows = []
    for line, row in zip(table.grid.lines, table.grid.rows, strict=True):
        padded = row + [""] * (width - len(row))
        if any(padded[label_column + 1 :]) and not _COMMENT.match(row[0]) and not _RULE.fullmatch("".join(row)):
            rows.append(padded)
        else:
            table.outside.append((line, row))
    numeric = [row for row in rows if recognise(row[label_column]).kinds]
    beside = range(label_column + 1, width)
    numbers = {position: _count_numbers([row[position] for row in numeric]) for position in beside}
    values = [position for position in beside if numbers[position] and 2 * numbers[position] >= max(numbers.values())]
    unit_columns = {
        position: sum(is_unit(unbracketed(row[position])) for row in numeric)
        + len(numeric) * any(row[position].casefold().startswith(("unit", "einheit")) for row in rows[:3])
        for position in beside
        if position not in values
    }
    unit_column = max(unit_columns, key=unit_columns.__getitem__) if any(unit_columns.values()) else None
    for position in beside:
        if numbers[position] and position not in values and position != unit_column:
            table.notes.append(f"Warning: {table.place}: the numbers in column {position + 1} were not read.")
    table.lines = [position + 1 for position in values]
    for position, row in enumerate(rows):
        cells = [row[index] for index in values]
        unit = row[unit_column] if unit_column is not None and any(map(starts_with_number, cells)) else ""
        _add_column(table, _header_text(row[label_column].rstrip(": "), unit), cells, position, recognise)
