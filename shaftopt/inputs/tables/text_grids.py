"""Separated or aligned text into a grid of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from shaftopt.inputs import InputError
from shaftopt.inputs.limits import MAX_COLUMNS
from shaftopt.inputs.tables.grids import Grid, check_size

_SEPARATORS = ("\t", ";", "|", ",")  # a tie goes to the first
_LABELLED = ":"  # "Power: 15 kW", "power = 15 kW" or "Power ..... 15 kW"
_DECLARED = re.compile(r'\s*+"?sep=([^\w\n"])"?[,;\t]*\n', re.IGNORECASE)
_QUANTITY = re.compile(
    r"[-+−Ø]?(?:\d+[ -]\d+/\d+|\d+/\d+|\d{1,3}(?:[ \xa0\u202f'’]\d{3})+(?:[.,]\d+)?|[.,]?\d+(?:[.,]\d+){0,3}\.?)"
    r"""(?:[eE][-+]?\d+)?(?: ?(?:[^\W\d]|[°%"]|1/)[^\s,;|]*(?: [^\W\d]+)?)?"""
)
_TWO_SIZES = re.compile(r"(?:[^\W\d]+ ?)?[\d.,]+(?: ?[x×] ?[\d.,]+){1,2}(?: ?[a-z]{2})?")  # Tube 60.3 x 3.2 mm
_SPACED_DIGITS = re.compile(r"\d \d")
_ANY_SEPARATOR = re.compile(r"[\t;|,]")
_LABEL = re.compile(r"\s*([^\W\d][^:=]{0,200}?)(?:[:=]|\.{3,}+:?)(.*)")
_WIDE_GAP = re.compile(r"[ \t]{2,}|\t")
_GAP = re.compile(r"[ \t]+")
_WORD_WITH_UNIT = re.compile(r'"[^"]*"|[^\s\[(]+(?: ?(?:\[[^\]]*\]|\([^)]*\)))*|\[[^\]]*\]|\([^)]*\)')
_UP_TO_A_UNIT = re.compile(r"[^\])]*[\])]|[^\])]+$")
_LEADING_MARK = re.compile(r"^\s*(?:#+|//+|[%!]|[cC](?= ))\s*")
_SAMPLE_LINES = 20
_LONGEST_SAMPLE = 20_000
_LONGEST_QUANTITY = 50


def text_grid(text: str, place: str, narrowest: int, notes: tuple[str, ...] = ()) -> Grid:
    """`narrowest` is the fewest columns that make sense: "12,5" is one cell or two."""
    check_size(text.count("\n") // 2, 1, place)
    text = text.replace("_x000D_", "")  # a workbook's carriage return, as some exports leave it
    declared = _DECLARED.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    lines = text.split("\n")
    check_size(len(lines) - lines.count(""), 1, place)
    separator = declared[1] if declared else _separator(lines, narrowest)
    if separator == " ":
        widths = [len(line.split(None, MAX_COLUMNS)) for line in lines]
        check_size(0, max(widths), place, cells=sum(widths))
    elif separator:
        check_size(0, 0, place, cells=text.count(separator))
    try:
        numbered = _split(lines, separator)
    except csv.Error:
        raise InputError(place, "a cell is too long for a table. Check the file's quotes and separators.") from None
    rows, numbers = [], []
    for number, row in numbered:
        cells = list(map(str.strip, row))
        if any(cells):
            rows.append(cells)
            numbers.append(number)
    check_size(len(rows), max(map(len, rows), default=0), place)
    if '="' in text:  # how exports keep a spreadsheet from reading 007 as 7
        rows = [[re.sub(r'^="([^"]*)"$', r"\1", cell) for cell in row] for row in rows]
    if separator and len(rows) > 1 and all(len(row) == 1 and _ANY_SEPARATOR.search(row[0]) for row in rows):
        return regrid(Grid(rows, numbers, notes=notes), place, narrowest)
    return Grid(rows, numbers, separator, notes=notes)


def regrid(grid: Grid, place: str, narrowest: int) -> Grid:
    """Separated text that a spreadsheet left whole in its first column."""
    lines = [row[0].replace("\n", " ") for row in grid.rows]
    separator = _separator(lines, narrowest)
    if separator not in _SEPARATORS:
        return grid
    rows = [[cell.strip() for cell in _split_line(line[:_LONGEST_SAMPLE], separator)] for line in lines]
    check_size(len(rows), max(map(len, rows)), place)
    kept = [(row, line) for row, line in zip(rows, grid.lines, strict=True) if any(row)]
    return Grid([row for row, _ in kept], [line for _, line in kept], separator, grid.sheet, grid.notes)


def _separator(lines: list[str], narrowest: int) -> str:
    """The separator that leaves the most cells as whole numbers and the fewest with a separator inside."""
    filled = [line for line in lines if line.strip() and not line.startswith(("# ", "//"))]
    spread = filled[_SAMPLE_LINES :: max(1, len(filled) // _SAMPLE_LINES)]
    sample = [line[:_LONGEST_SAMPLE] for line in filled[:_SAMPLE_LINES] + spread]
    if narrowest == 1 and _is_one_column(sample):
        return ""
    whole = "".join(sample)
    candidates = [*(separator for separator in _SEPARATORS if separator in whole), _LABELLED, " "]
    merits = {separator: sum(_merit(line, separator) for line in sample) for separator in candidates}
    headed = bool(sample) and not any(map(_is_quantity, _GAP.split(sample[0])))
    for separator in _SEPARATORS if headed else ():
        if separator in merits and len({line.count(separator) for line in sample}) == 1:
            merits[separator] += len(sample) / 2
    return max(merits, key=merits.__getitem__)


def _is_one_column(sample: list[str]) -> bool:
    cells = [_split_line(line, "")[0] for line in sample]
    if cells[1:] and all(map(_TWO_SIZES.fullmatch, cells[1:])) and not _ANY_SEPARATOR.search(cells[0]):
        return True
    first = next((index for index, cell in enumerate(cells) if _is_quantity(cell)), 0)
    if not first or _ANY_SEPARATOR.search(cells[first - 1].replace(", ", " ")):
        return False
    if "," in cells[first - 1] and "," in cells[first]:
        return False
    return all(_is_quantity(cell) or not cell[:1].isdigit() for cell in cells[first:])


def _is_quantity(cell: str) -> bool:
    return len(cell) <= _LONGEST_QUANTITY and bool(_QUANTITY.fullmatch(cell))


def _merit(line: str, separator: str) -> float:
    ways = (
        [gap.split(line.strip()) for gap in (_GAP, _WIDE_GAP)] if separator == " " else [_split_line(line, separator)]
    )
    return max(_merit_of_cells(cells, line, separator) for cells in ways if len(cells) > 1 or cells is ways[0])


def _merit_of_cells(cells: list[str], line: str, separator: str) -> float:
    merit = 0.0
    for cell in cells:
        if separator == " " and re.match(r"0\d\d(?:[.,]|$)", cell):
            merit -= 1  # the tail of "1 050"
        elif _is_quantity(cell.strip()):
            # Any sentence has numbers between its spaces, and "800 188" is more often two numbers than one.
            merit += 0.9 if separator == " " else 0.7 if _SPACED_DIGITS.search(cell) else 1.0
        elif _ANY_SEPARATOR.search(cell.strip()) and f'"{cell}"' not in line:
            merit -= 1
    return merit


def _split(lines: list[str], separator: str) -> Iterable[tuple[int, list[str]]]:
    if separator == " ":
        return list(enumerate(_split_at_spaces(lines), 1))
    if separator not in ("", _LABELLED):
        if not any('"' in line for line in lines):
            return enumerate((line.split(separator) for line in lines), 1)
        reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            ends = [(reader.line_num, row) for row in reader]
            rows = [(before + 1, row) for (before, _), (_, row) in pairwise([(0, []), *ends])]
            if len(rows) == len(lines) or not any(_swallows_rows(row, separator) for _, row in rows):
                return rows
        except csv.Error:
            pass
    return [(number, _split_line(line, separator)) for number, line in enumerate(lines, 1)]


def _swallows_rows(row: list[str], separator: str) -> bool:
    """True where a stray quote, such as a ditto mark, has run on into the lines below."""
    return any("\n" in cell and cell.count(separator) >= max(len(row) - 1, 1) for cell in row)


def _split_line(line: str, separator: str) -> list[str]:
    if not separator:
        return [re.sub(r'^"(.*)"$', r"\1", line.strip()).replace('""', '"')]
    if separator == _LABELLED:
        labelled = _LABEL.match(line)
        return list(labelled.groups()) if labelled else [line]
    if '"' not in line or line.count('"') % 2:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _split_at_spaces(lines: list[str]) -> list[list[str]]:
    numeric = [line.strip() for line in lines if re.search(r"(?:^|\s)[-+]?\d", line) and line.lstrip()[0] != "#"][-200:]
    aligned = Counter(len(_WIDE_GAP.split(line)) for line in numeric).most_common(1)
    two_numbers = any(
        all(map(_is_quantity, cell.split(" "))) and " " in cell and not _is_quantity(cell)
        for line in numeric
        for cell in _WIDE_GAP.split(line)
    )
    if aligned and aligned[0][0] > 1 and not two_numbers:
        return [_split_spaced_line(line, aligned[0][0], _WIDE_GAP) for line in lines]
    widths = Counter(len(_spaced_words(line)) for line in numeric).most_common(1)
    return [_split_spaced_line(line, widths[0][0] if widths else 1, _GAP) for line in lines]


def _spaced_words(line: str) -> list[str]:
    return [word.strip('"') for word in _WORD_WITH_UNIT.findall(line)] if '"' in line else _GAP.split(line)


def _split_spaced_line(line: str, width: int, gap: re.Pattern[str]) -> list[str]:
    line = line.strip()
    cells = _spaced_words(line) if gap is _GAP else gap.split(line)
    if _is_quantity(cells[-1]) or len(line) > _LONGEST_SAMPLE:
        return cells
    # A header's names hold spaces themselves, so take the first way of parting it that matches the rows.
    bare = _LEADING_MARK.sub("", line)
    words = [word.strip('"') for word in _WORD_WITH_UNIT.findall(bare)]
    for parts in (_WIDE_GAP.split(bare), words, _GAP.split(bare), _UP_TO_A_UNIT.findall(bare[:500])):
        if len(parts) == width:
            return parts if bare == line else [f"# {parts[0]}", *parts[1:]]
    return cells if any(map(_is_quantity, cells)) and bare == line else _WIDE_GAP.split(line)
