"""A table written down the page: a name, a value and perhaps a unit a row, with one machine a column."""

from shaftopt.inputs.headers import is_unit, unbracketed
from shaftopt.inputs.limits import MAX_COLUMNS
from shaftopt.inputs.tables import Recogniser, Table, count_numbers, is_comment, is_rule, starts_with_number

_COLUMNS_SEARCHED = 8
_STILL_TO_COME = frozenset({"tbd", "tbc", "tba", "?"})


def find_labels(rows: list[list[str]], recognise: Recogniser) -> tuple[int, int]:
    """How many fields the likeliest column of names holds, and its index."""
    if len(rows) > MAX_COLUMNS:
        return 0, 0
    scores = []
    for position in range(min(max(map(len, rows)), _COLUMNS_SEARCHED)):
        labelled = [row for row in rows if position < len(row) and sum(map(bool, row)) > 1]
        labelled = [row for row in labelled if not starts_with_number(row[position])]
        has_values = any(count_numbers(row) and recognise(row[position]).kinds for row in labelled)
        fields = {recognise(row[position]).field for row in labelled} - {""} if has_values else set()
        # A column of units names fields too (kW, rpm), but less well than the names beside it.
        scores.append((len(fields), sum(len(row[position]) for row in labelled)))
    return max(scores)[0], scores.index(max(scores))


def read_down(table: Table, labels: int, recognise: Recogniser) -> None:
    table.turned = True
    width = max(map(len, table.grid.rows))
    rows = []
    for line, row in zip(table.grid.lines, table.grid.rows, strict=True):
        if sum(map(bool, row)) > 1 and not is_comment(row[0]) and not is_rule(row):
            rows.append(row + [""] * (width - len(row)))
        else:
            table.outside.append((line, row))
    numeric = [row for row in rows if recognise(row[labels]).kinds]
    values = _value_columns(table, numeric, range(labels + 1, width)) or _value_columns(table, numeric, range(labels))
    units = _unit_column(rows, numeric, [index for index in range(width) if index != labels and index not in values])
    table.lines = [index + 1 for index in values]
    for position, row in enumerate(rows):
        cells = [row[index] for index in values]
        unit = row[units] if units is not None and count_numbers(cells) else ""
        table.add_column(row[labels].rstrip(": "), unit, cells, position, recognise)


def _value_columns(table: Table, numeric: list[list[str]], candidates: range) -> list[int]:
    filled = {
        index: sum(1 for row in numeric if starts_with_number(row[index]) or row[index].casefold() in _STILL_TO_COME)
        for index in candidates
    }
    most = max(filled.values(), default=0)
    for index, count in filled.items():
        if 0 < 2 * count < most:
            table.notes.append(f"Warning: {table.place}: the few numbers in column {index + 1} were not read.")
    return [index for index, count in filled.items() if count and 2 * count >= most]


def _unit_column(rows: list[list[str]], numeric: list[list[str]], candidates: list[int]) -> int | None:
    for index in candidates:
        if any(row[index].casefold() in ("unit", "units", "einheit", "unité") for row in rows[:3]):
            return index
    # Symbols such as T and L read as units too, so single letters count for less.
    counts = {
        index: sum(min(len(row[index]), 2) for row in numeric if is_unit(unbracketed(row[index])))
        for index in candidates
    }
    return max(counts, key=counts.__getitem__) if any(counts.values()) else None
