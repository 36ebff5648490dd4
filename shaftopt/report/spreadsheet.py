"""An answer as a table with one header row: CSV, a workbook or a DataFrame."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape
from math import isfinite
from typing import TYPE_CHECKING, Any
from zipfile import ZIP_DEFLATED, ZipFile

from shaftopt.inputs.curves import Curve
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import NUMBER, SPEED, TEXT, TORQUE
from shaftopt.report.figures import heading
from shaftopt.study.answer import Answer, given

if TYPE_CHECKING:
    import pandas

_STARTS_A_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?|-+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_WORKBOOK_ROWS = 1_048_575


def columns_of(answer: Answer, units: str | None) -> dict[str, list[Any]]:
    """By header. With no `units`, values are SI and a header is a bare name."""
    table: dict[str, list[Any]] = {}

    def add(header: str, values: Sequence[Any]) -> None:
        while header in table:
            header = f"shaftopt {header}"
        table[header] = list(values)

    if sheet := answer.sheet:
        for index, header in enumerate(sheet.headers):
            cells = zip(sheet.cells, sheet.numbers, strict=True)
            add(
                header, [texts[index] or None if numbers[index] is None else numbers[index] for texts, numbers in cells]
            )
    for name, column in answer.columns.items():
        if sheet and name == "name" and (units or "name" in table):
            continue
        if units is None:
            add(name, column.as_list())
        else:
            add(heading(name, column.kind, units), column.as_list(column.kind.shown_in(units).factor))
    for name, use in answer.uses.items():
        add(f"use.{name}", given(NUMBER, use).as_list())
    add("governing", ["; ".join(names) for names in answer.governing])
    add("status", answer.statuses)
    if answer.reasons or sheet:
        add("reason", [answer.reasons.get(row) for row in range(len(answer))])
    if sheet:
        add("warnings", [" ".join(answer.warnings.get(row, ())) or None for row in range(len(answer))])
    return table


def as_csv(answer: Answer) -> bytes:
    return csv_of(columns_of(answer, answer.units))


def curve_csv(curve: Curve, units: str) -> bytes:
    columns = (("speed", SPEED, curve.speeds), ("torque", TORQUE, curve.torques))
    return csv_of(
        {
            heading(name, kind, units): [value / kind.shown_in(units).factor for value in values]
            for name, kind, values in columns
        }
    )


def csv_of(table: dict[str, list[Any]]) -> bytes:
    """The byte-order mark is what tells Excel that the text is UTF-8."""
    columns = [_csv_cells([header, *values]) for header, values in table.items()]
    return "".join(",".join(row) + "\r\n" for row in zip(*columns, strict=True)).encode("utf-8-sig", "replace")


def _csv_cells(values: list[Any]) -> list[str]:
    texts = {one: _csv_text(one) if isinstance(one, str) else f"{one:.12g}" for one in set(values) - {None}}
    return list(map((texts | {None: ""}).__getitem__, values))


def _csv_text(text: str) -> str:
    """Text is quoted, and what a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    if _STARTS_A_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text):
        text = f"'{text}"
    return (
        text if re.fullmatch(r"[A-Za-z][\w .\[\]*/^]*", text) else '"' + text.replace('"', '""') + '"' if text else ""
    )


def as_workbook(answer: Answer) -> bytes:
    if len(answer) > _MOST_WORKBOOK_ROWS:
        raise InputError("xlsx", f"a workbook holds at most {_MOST_WORKBOOK_ROWS:,} rows. Write CSV.")
    table = columns_of(answer, answer.units)
    file = io.BytesIO()
    with (
        _without_rows(list(table), (answer.method, *answer.notes)) as frame,
        ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as book,
    ):
        for name in frame.namelist():
            head, end, tail = frame.read(name).partition(b"</sheetData>")
            with book.open(name, "w") as part:
                part.write(head)
                part.writelines(_xml_rows(table) if name == "xl/worksheets/sheet1.xml" else ())
                part.write(end + tail)
    return file.getvalue()


def _without_rows(headers: list[str], notes: Sequence[str]) -> ZipFile:
    """The workbook but for its designs, which openpyxl takes longer to write than we take to size."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    designs, remarks = book.create_sheet("Designs"), book.create_sheet("Notes")

    def typed(sheet: Any, text: str, bold: bool = False) -> Any:
        cell = WriteOnlyCell(sheet, _cell_text(text))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    designs.freeze_panes = "A2"
    for number, header in enumerate(headers, 1):
        designs.column_dimensions[get_column_letter(number)].width = min(max(len(header) + 3, 12), 40)
    designs.append([typed(designs, header, bold=True) for header in headers])
    for note in notes:
        remarks.append([typed(remarks, note)])
    file = io.BytesIO()
    book.save(file)
    return ZipFile(file)


def _cell_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)[:32767]


def _xml_rows(table: dict[str, list[Any]]) -> Iterator[bytes]:
    from openpyxl.utils import get_column_letter

    starts = [f'<c r="{get_column_letter(number)}' for number in range(1, len(table) + 1)]
    for line, values in enumerate(zip(*table.values(), strict=True), 2):
        cells = [
            f'{start}{line}"{_xml_text(value)}' if isinstance(value, str) else f'{start}{line}"><v>{value:.16g}</v></c>'
            for start, value in zip(starts, values, strict=True)
            if value is not None and (isinstance(value, str) or isfinite(value))
        ]
        yield f'<row r="{line}">{"".join(cells)}</row>'.encode()


@lru_cache(maxsize=1024)
def _xml_text(text: str) -> str:
    """The rest of a cell that holds text, which no spreadsheet takes for a formula or a number."""
    return (
        f' t="inlineStr"><is><t xml:space="preserve">{escape(_cell_text(text), quote=False)}</t></is></c>'
        if text
        else "/>"
    )


def as_frame(answer: Answer) -> "pandas.DataFrame":
    import pandas

    numeric = {name: column for name, column in answer.columns.items() if column.kind != TEXT}
    if answer.sheet:
        frame = pandas.DataFrame(columns_of(answer, None))
        frame = frame.astype({name: float for name in numeric if name not in answer.sheet.headers})
    else:
        table: dict[str, Any] = {name: column.values for name, column in answer.columns.items()}
        table |= {f"use.{name}": use for name, use in answer.uses.items()}
        rest = {"governing": ["; ".join(names) for names in answer.governing], "status": answer.statuses}
        frame = pandas.DataFrame(table | {f"shaftopt {name}" if name in table else name: v for name, v in rest.items()})
    frame.attrs["units"] = {name: column.kind.si_unit for name, column in numeric.items()}
    return frame
