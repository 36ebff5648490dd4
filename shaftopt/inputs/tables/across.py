"""A table in the usual layout: a header, perhaps a row of units, and then one item a row."""

import re
from collections import Counter
from itertools import pairwise, zip_longest

from shaftopt.inputs import InputError
from shaftopt.inputs.tables.grids import ROWS_AROUND_A_TABLE
from shaftopt.inputs.tables.header_rows import is_lower_header, qualifies, under_groups
from shaftopt.inputs.tables.headers import ITEM_NUMBER, NO_UNIT, is_unit, unbracketed
from shaftopt.inputs.tables.stacks import SECOND_HEADER
from shaftopt.inputs.tables.table import Recogniser, Table, count_numbers, is_comment, is_rule, starts_with_number

# What may stand before a header or a remark. A spreadsheet's error, such as #DIV/0!, is neither.
_MARK = re.compile(r"(?!#[A-Z/0]+[!?]|#N/A)(?:#++|//++|[%!;*]|[cC](?= ))\s*+(?=\S)")
_SUMMARY = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|somme|average|avg|mean|mittelwert|moyenne)\W*|(?:max|min)\w*:"
    r"|(?:(?:prepared|checked|approved|drawn|issued) by|date|datum|erstellt|geprüft):?",
    re.IGNORECASE,
)
_MOST_CELLS_SEARCHED = 3_000
_MOST_TITLES = 4
_MOST_LOWER_HEADERS = 2


class SecondTable(InputError):
    """Another table starts at this `index` of the grid's rows, with its titles. It is 0 where only units change."""

    index = 0


def _uncommented(row: list[str]) -> list[str]:
    mark = _MARK.match(row[0]) if row else None
    return [row[0][mark.end() :], *row[1:]] if mark else row


def _score(row: list[str], recognise: Recogniser) -> int:
    """How many different fields a row names, if it can be a header."""
    fields = {recognise(cell).field for cell in _uncommented(row) if cell and not starts_with_number(cell)} - {""}
    return len(fields) if len(fields) > count_numbers(row) else 0


def find_header(rows: list[list[str]], recognise: Recogniser) -> tuple[int, int]:
    """How many fields the likeliest header names, and its index; -1 where there is no header."""
    best, start, values_below, budget = (0, False), 0, 0, _MOST_CELLS_SEARCHED
    for index, row in enumerate(rows[:ROWS_AROUND_A_TABLE]):
        numbers, commented = count_numbers(row), bool(_MARK.match(row[0]))
        if numbers and not commented and best >= (2, False) and (best[1] or values_below or index < start + 3):
            values_below += 1
        elif 2 * numbers < len(row) and (not commented or _heads_what_follows(rows, index, recognise)):
            budget -= len(row)
            score = (_score(row, recognise), not commented)
            nearer = score == best and not any(_holds_values(one, recognise) for one in rows[start + 1 : index])
            if score[0] and (score > best or (nearer and not _is_unit_row(row, recognise))):
                best, start, values_below = score, index, 0
        if values_below > 5 or budget < 0:
            break
    if not best[0]:
        return 0, _unknown_header(rows)
    if start and _is_unit_row(rows[start], recognise) and not count_numbers(above := rows[start - 1]):
        names_every_unit = all(name or not unit for name, unit in zip_longest(above, rows[start]))
        start -= names_every_unit
    return best[0], start


def _holds_values(row: list[str], recognise: Recogniser) -> bool:
    """False of a labelled value above the table, such as "Max torque, 450 Nm"."""
    labelled = not starts_with_number(row[0]) and not is_unit(row[0]) and recognise(row[0]).kinds
    return bool(count_numbers(row)) and not labelled


def heads_numbers(rows: list[list[str]], start: int, recognise: Recogniser) -> bool:
    """Whether numbers stand below the columns that this header gives to numbers."""
    numeric = [index for index, cell in enumerate(_uncommented(rows[start])) if recognise(cell).kinds]
    below = rows[start + 1 : start + 50]
    return any(starts_with_number(row[index]) for row in below for index in numeric if index < len(row))


def _heads_what_follows(rows: list[list[str]], index: int, recognise: Recogniser) -> bool:
    """Comments speak of torque and speed too, but seldom span the columns, and yield to a plain header."""
    following = rows[index + 1 : index + 6]
    values = next((row for row in following if count_numbers(row) and not _MARK.match(row[0])), None)
    if values is None or 2 * sum(map(bool, rows[index])) <= sum(map(bool, values)):
        return False
    plain = [row for row in following[: following.index(values)] if not _MARK.match(row[0])]
    return not any(_score(row, recognise) and not _is_unit_row(row, recognise) for row in plain)


def _is_unit_row(row: list[str], recognise: Recogniser) -> bool:
    cells = [unbracketed(cell) for cell in _uncommented(row)]
    cells = [cell for cell in cells if cell not in NO_UNIT]
    if any(starts_with_number(cell) and not is_unit(cell) for cell in cells):
        return False
    others = [cell for cell in cells if not is_unit(cell)]
    if any(len(cell) > 3 and recognise(cell).kinds for cell in others):
        return False
    units = len(cells) - len(others)
    return units >= 2 or (units == 1 and len(others) <= 1) or (bool(cells) and all(cell[:1] in "[" for cell in row))


def _unknown_header(rows: list[list[str]]) -> int:
    """The row of text above the first numbers, or -1."""
    first = next((index for index, row in enumerate(rows) if starts_with_number(row[0] or row[-1])), 1)
    if first and first < len(rows) and sum(map(bool, rows[first - 1])) >= count_numbers(rows[first]):
        return first - 1
    return -1


def read_across(table: Table, start: int, recognise: Recogniser) -> None:
    rows, lines = table.grid.rows, table.grid.lines
    above = rows[start - 1] if start > 0 else []
    for depth in range(_MOST_LOWER_HEADERS if start >= 0 else 0):
        upper = under_groups(rows[start], above, [], recognise) if depth else rows[start]
        lower = rows[start + 1] if start + 1 < len(rows) else []
        if not lower or _is_unit_row(lower, recognise) or not is_lower_header(upper, lower, recognise):
            break
        start, above = start + 1, upper
    table.header_line = lines[max(start, 0)]
    header = _uncommented(rows[start]) if start >= 0 else []
    units, first = _units(rows, start, recognise) if header else ([], 0)
    table.outside = list(zip(lines[: max(start, 0)], rows[: max(start, 0)], strict=True))
    for line, row, below in zip(lines, rows, rows[1 : max(start, 0)], strict=False):
        if _holds_values(below, recognise) and not _MARK.match(row[0]) and _score(row, recognise) > 1:
            table.notes.append(f"Warning: {table.place}: the table at row {line} was not read.")
            table.start_below_another = _titles(table, start, 1)
    body = _body(table, first, header, units, recognise)
    if above and above != units and not _MARK.match(above[0]):
        header = under_groups(header, above, units, recognise)
    _find_faults(table, body, header)
    if units and units[0] and not is_unit(unbracketed(units[0])) and not recognise(header[0]).kinds:
        units = ["", *units[1:]]  # the row's own label, such as "Unit"
    for position, (name, unit, cells) in enumerate(zip_longest(header, units, zip_longest(*body, fillvalue=""))):
        table.add_column(name or "", unit or "", list(cells or [""] * len(body)), position, recognise)


def _units(rows: list[list[str]], start: int, recognise: Recogniser) -> tuple[list[str], int]:
    """The row of units, below or above the header, and the index at which the values start."""
    first = next((index for index in range(start + 1, len(rows)) if not is_rule(rows[index])), len(rows))
    for index, values_start in ((first, first + 1), (start - 1, first)):
        if 0 <= index < len(rows) and _is_unit_row(rows[index], recognise):
            # A first row named "A" or "T" only looks like units; a true one completes some header.
            units = _uncommented(rows[index])
            pairs = zip(_uncommented(rows[start]), map(unbracketed, units), strict=False)
            headers = [header for name, unit in pairs if is_unit(unit) for header in (name, f"{name} [{unit}]")]
            if any(recognise(header).kinds for header in headers) or "[" in units[-1]:
                return units, values_start
    return [], first


def _body(table: Table, first: int, header: list[str], units: list[str], recognise: Recogniser) -> list[list[str]]:
    rows = table.grid.rows
    body: list[list[str]] = []
    last_values = next((index for index in range(len(rows) - 1, -1, -1) if count_numbers(rows[index])), 0)
    wide = sum(map(bool, header)) > 1
    for index in range(first, len(rows)):
        row, line = rows[index], table.grid.lines[index]
        if len(row) > 1 and row[1] and starts_with_number(row[0]):  # most rows of a long table
            body.append(row)
            table.lines.append(line)
            continue
        lead = row[0] or next(filter(None, row))
        if is_comment(lead) or _SUMMARY.fullmatch(lead) or (ITEM_NUMBER.match(lead) and sum(map(bool, row)) == 1):
            table.outside.append((line, row))
            continue
        if not any(map(starts_with_number, row)):
            if is_rule(row) or _uncommented(row) == units:
                continue
            if _uncommented(row) == header:
                above = _titles(table, index, first)
                if any(any(map(qualifies, one)) and one not in rows[:first] for one in rows[above:index]):
                    raise _second_table(table, index, above)
                while table.lines and table.lines[-1] >= table.grid.lines[above]:
                    table.outside.append((table.lines.pop(), body.pop()))
                continue
            if sum(map(bool, row)) == 1 and _is_remark(lead, index > last_values, wide and len(row) == 1):
                table.outside.append((line, row))
                continue
            if index < last_values and any(map(count_numbers, rows[index + 1 : index + 3])):
                if units and _is_unit_row(row, recognise):
                    headed = _score(rows[index - 1], recognise) and index > first
                    raise _second_table(table, index, _titles(table, index - 1, first) if headed else 0)
                if _score(row, recognise) > wide or _renames_a_column(row, header, recognise):
                    raise _second_table(table, index, _titles(table, index, first))
        body.append(row)
        table.lines.append(line)
    return body


def _renames_a_column(row: list[str], header: list[str], recognise: Recogniser) -> bool:
    """True of "Torque [kN·m]" in a column of numbers."""
    pairs = zip(row, header, strict=False)
    return any(len(cell) > 3 and recognise(cell).unit and recognise(name).kinds for cell, name in pairs)


def _titles(table: Table, index: int, first: int) -> int:
    """Where the titles and groups above a later header start. A name with no values is otherwise a row to fill in."""
    rows, lines = table.grid.rows, table.grid.lines
    start = index
    while start > max(first, index - _MOST_TITLES) and not count_numbers(rows[start - 1][1:]):
        if starts_with_number(rows[start - 1][0]) and sum(map(bool, rows[start - 1])) > 1:
            break
        start -= 1
    after_gap = next((one for one in range(start, index + 1) if lines[one] > lines[one - 1] + 1), None)
    titled = lines[0] < table.header_line or not rows[index - 1][0]
    return after_gap or max(start, index - titled)


def _second_table(table: Table, index: int, start: int) -> SecondTable:
    error = SecondTable(f"{table.place}, row {table.grid.lines[index]}", SECOND_HEADER)
    error.index = start
    return error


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
    if separator == "," and usual < width:
        _warn_of_split_numbers(table, body, usual)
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


def _warn_of_split_numbers(table: Table, body: list[list[str]], usual: int) -> None:
    """Where most rows stop short, a bare 7,5 shifts its row into the spare column and still fits the header."""
    lines = [
        str(line)
        for line, row in zip(table.lines, body, strict=True)
        if len(row) == usual + 1
        and starts_with_number(row[-1])
        and any(whole.isdigit() and part.isdigit() for whole, part in pairwise(row))
    ]
    if lines:
        table.notes.append(
            f"Warning: {table.place}: row {', '.join(lines[:10])} has one cell more than most. If it holds a number "
            "with a comma, its values have shifted: put that number in quotes."
        )
