"""An answer as a table with one header row: CSV, a workbook or a DataFrame."""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED, TEXT, TORQUE
from shaftopt.inputs.sheets.by_column import column_of
from shaftopt.report import digest
from shaftopt.report.figures import heading
from shaftopt.report.limited import with_limited
from shaftopt.solving import Answer, given

if TYPE_CHECKING:
    import pandas

_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?|-+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_WORKBOOK_ROWS, _LONGEST_CELL = 1_048_575, 32_767  # Excel's limits
_MOST_READ_AT_ONCE = 20  # columns
_CELLS_AT_ONCE = 200_000  # as Python objects, a cell takes some twelve times its room in the file


class Field(NamedTuple):
    """One column of the table."""

    name: str  # without its unit
    cells: Callable[[slice], Sequence[Any]]


def fields_of(answer: Answer, units: str | None) -> dict[str, Field]:
    """By header. With no `units`, values are SI and a header is a bare name."""
    table: dict[str, Field] = {}
    indices, sheet = range(len(answer)), answer.sheet

    def add(name: str, cells: Callable[[slice], Sequence[Any]], header: str = "") -> None:
        header = header or name
        while header in table:
            header = f"shaftopt {header}"
        table[header] = Field(name, cells)

    for index, header in enumerate(sheet.headers if sheet else ()):
        add(header, partial(_typed, answer, index))
    for name, column in answer.columns.items():
        if sheet and name == "name" and (units or "name" in table):
            continue
        factor = column.kind.shown_in(units).factor if units else 1
        add(name, partial(column.as_list, factor), heading(name, column.kind, units) if units else name)
    for name, use in answer.uses.items():
        add(f"use.{name}", partial(given(NUMBER, use).as_list, 1))
    add("governing", lambda rows: ["; ".join(names) for names in answer.governing[rows]])
    add("status", lambda rows: answer.statuses[rows])
    if answer.reasons or sheet:
        add("reason", lambda rows: [answer.reasons.get(row) for row in indices[rows]])
    if sheet:
        add("warnings", lambda rows: [" ".join(answer.warnings.get(row, ())) or None for row in indices[rows]])
    add("cautions", partial(_cautions, answer))
    for name, column in with_limited(answer).items():
        if units and name not in answer.columns:  # last, so that no other column moves
            add(name, partial(column.as_list, column.kind.shown_in(units).factor), heading(name, column.kind, units))
    return table


def _typed(answer: Answer, index: int, rows: slice) -> list[Any]:
    """A column of the spec sheet itself."""
    assert answer.sheet
    texts, numbers = column_of(answer.sheet.cells, index, rows), column_of(answer.sheet.numbers, index, rows)
    return [text or None if number is None else number for text, number in zip(texts, numbers, strict=True)]


def _picked(table: dict[str, Field], columns: Sequence[str] | None) -> dict[str, Field]:
    """In the order asked for. Each is a header, a name without its unit, or a pattern with *."""
    if columns is None:
        return table
    wanted = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(wanted, Iterable) or not (names := [str(name).strip() for name in wanted]):
        raise InputError("columns", "name the columns to keep, such as mass,diameter.")
    picked: dict[str, Field] = {}
    for name in names:
        pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", name, maxsplit=2))), re.DOTALL)
        found = [name] if name in table else [one for one in table if pattern.fullmatch(table[one].name)]
        if not found:
            known = [field.name for field in table.values()]
            raise InputError("columns", f"there is no column {quoted(name)}. {suggestion(name, known)}")
        picked |= {header: table[header] for header in found}
    return picked


def _summary(answer: Answer, table: dict[str, Field]) -> dict[str, Field]:
    """The columns that matter most, of a wide table. A spec sheet's stays first, since it can be sized again."""
    if answer.sheet or len(table) <= _MOST_READ_AT_ONCE:
        return {}
    last = ["governing", "status", "reason", "cautions"]
    sizes = ["required_diameter", "diameter", "section", "material"] if answer.form == "size" else []
    most = _MOST_READ_AT_ONCE - len(last)
    names = list(dict.fromkeys([*sizes, *digest.table_columns(answer, most - 3), *digest.result_names(answer)]))[:most]
    return {header: field for name in names + last for header, field in table.items() if field.name == name}


def _cautions(answer: Answer, rows: slice = slice(None)) -> list[str | None]:
    indices = range(len(answer))[rows]
    texts: list[str | None] = [None] * len(indices)
    for at in {at for caution in answer.cautions for at in caution.rows[rows].nonzero()[0].tolist()}:
        texts[at] = " ".join(f"{check}: {text}" for check, text in answer.cautions_of(indices[at]))
    return texts


def _in_blocks(table: dict[str, Field], count: int) -> Iterator[list[Sequence[Any]]]:
    """The columns of one block of rows after another."""
    size = max(_CELLS_AT_ONCE // len(table), 1)
    for start in range(0, count, size):
        yield [field.cells(slice(start, start + size)) for field in table.values()]


def as_named(answer: Answer, path: str | os.PathLike[str], columns: Sequence[str] | None = None) -> Iterable[bytes]:
    """A workbook for a name that ends in .xlsx, and else CSV, in pieces."""
    if os.fspath(path).lower().endswith(".xlsx"):
        return [as_workbook(answer, columns)]
    table = _picked(fields_of(answer, answer.units), columns)
    return _csv_pieces(table, _in_blocks(table, len(answer)))


def as_csv(answer: Answer, columns: Sequence[str] | None = None) -> bytes:
    return b"".join(as_named(answer, ".csv", columns))


def curve_csv(curve: Curve, units: str) -> bytes:
    columns = (("speed", SPEED, curve.speeds), ("torque", TORQUE, curve.torques))
    return csv_of(
        {
            heading(name, kind, units): [value / kind.shown_in(units).factor for value in values]
            for name, kind, values in columns
        }
    )


def csv_of(table: dict[str, list[Any]]) -> bytes:
    return b"".join(_csv_pieces(table, [table.values()]))


def _csv_pieces(headers: Iterable[str], blocks: Iterable[Iterable[Sequence[Any]]]) -> Iterator[bytes]:
    """The byte-order mark is what tells Excel that the text is UTF-8."""
    yield codecs.BOM_UTF8 + _csv_lines([header] for header in headers)
    yield from map(_csv_lines, blocks)


def _csv_lines(columns: Iterable[Sequence[Any]]) -> bytes:
    rows = zip(*map(_csv_cells, columns), strict=True)
    return "".join(",".join(row) + "\r\n" for row in rows).encode("utf-8", "replace")


def _csv_cells(values: Sequence[Any]) -> list[str]:
    texts = {one: _csv_text(one) if isinstance(one, str) else f"{one:.12g}" for one in set(values) - {None}}
    return list(map((texts | {None: ""}).__getitem__, values))


def _csv_text(text: str) -> str:
    """Text is quoted, and what a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    if _STARTS_A_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text):
        text = f"'{text}"
    return (
        text if re.fullmatch(r"[A-Za-z][\w .\[\]*/^]*", text) else '"' + text.replace('"', '""') + '"' if text else ""
    )


def as_workbook(answer: Answer, columns: Sequence[str] | None = None) -> bytes:
    if len(answer) > _MOST_WORKBOOK_ROWS:
        raise InputError("xlsx", f"a workbook holds at most {_MOST_WORKBOOK_ROWS:,} rows. Write CSV.")
    from rustpy_xlsxwriter import Format, write_worksheets

    table, file = _picked(fields_of(answer, answer.units), columns), io.BytesIO()
    summary = _summary(answer, table) if columns is None else {}
    tables = ({"Summary": summary} if summary else {}) | {"Designs": table}
    notes = [{_cell(answer.method): _cell(note)} for note in answer.all_notes or [""]]
    write_worksheets(
        [*((name, _records(own, len(answer))) for name, own in tables.items()), ("Notes", notes)],
        file,
        freeze_panes={name: {"row": 1} for name in tables},
        header_format={name: Format().set_bold() for name in tables},
        column_widths={name: [min(max(len(header) + 3, 12), 40) for header in own] for name, own in tables.items()},
    )
    return file.getvalue()


def _records(table: dict[str, Field], count: int) -> Iterator[dict[str, Any]]:
    headers = list(map(_cell, table))
    rows = (row for block in _in_blocks(table, count) for row in zip(*block, strict=True))
    return (dict(zip(headers, map(_cell, row), strict=True)) for row in rows)


def _cell(value: Any) -> Any:
    """The writer types text as text, so no spreadsheet takes it for a formula or a number."""
    return _NOT_IN_XML.sub(" ", value)[:_LONGEST_CELL] if isinstance(value, str) else value


def as_frame(answer: Answer) -> "pandas.DataFrame":
    import pandas

    numeric = {name: column for name, column in answer.columns.items() if column.kind != TEXT}
    if answer.sheet:
        frame = pandas.DataFrame(_whole(fields_of(answer, None)))
        frame = frame.astype({name: float for name in numeric if name not in answer.sheet.headers})
    else:
        table: dict[str, Any] = {name: column.values for name, column in answer.columns.items()}
        table |= {f"use.{name}": use for name, use in answer.uses.items()}
        rest = {"governing": ["; ".join(names) for names in answer.governing], "status": answer.statuses}
        rest["cautions"] = [text or "" for text in _cautions(answer)]
        frame = pandas.DataFrame(table | {f"shaftopt {name}" if name in table else name: v for name, v in rest.items()})
    frame.attrs["units"] = {name: column.kind.si_unit for name, column in numeric.items()}
    return frame


def as_shown_frame(answer: Answer, units: str, columns: Sequence[str] | None = None) -> "pandas.DataFrame":
    import pandas

    table = _picked(fields_of(answer, units), columns)
    numeric = {heading(name, one.kind, units) for name, one in with_limited(answer).items() if one.kind != TEXT}
    numeric = (numeric & table.keys()) - set(answer.sheet.headers if answer.sheet else ())
    return pandas.DataFrame(_whole(table)).astype(dict.fromkeys(numeric, float))


def _whole(table: dict[str, Field]) -> dict[str, Sequence[Any]]:
    return {header: field.cells(slice(None)) for header, field in table.items()}
