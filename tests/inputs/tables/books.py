"""Small workbooks in each format, written as their specifications have them."""

import io
import re
import zipfile
from struct import pack
from typing import NamedTuple
from xml.sax.saxutils import escape

from tests.inputs.samples import workbook


class Shown(NamedTuple):
    value: float
    unit: str


class Formula(NamedTuple):
    result: float | str | None  # None where nothing is stored


def rewritten(data, change):
    """`change` takes and gives the name and text of each part."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name).decode()))
    return saved.getvalue()


def xlsx(rows, merged=None, calculated=True):
    cells = {(line, column): cell for line, row in enumerate(rows, 1) for column, cell in enumerate(row, 1)}
    results = iter(cell.result for cell in cells.values() if isinstance(cell, Formula))

    def edit(page):
        for at, cell in cells.items():
            page.cell(*at).value = "=1+1" if isinstance(cell, Formula) else getattr(cell, "value", cell)
            if isinstance(cell, Shown):
                page.cell(*at).number_format = "0%" if cell.unit == "%" else f'0.0 "{cell.unit}"_)'
        if merged:
            top, bottom, left, right = (index + 1 for index in merged)
            page.merge_cells(start_row=top, end_row=bottom, start_column=left, end_column=right)

    def stored(_):
        result = next(results)
        return f"""{' t="str"' * isinstance(result, str)}><f>1+1</f><v>{"" if result is None else result}</v>"""

    def change(_, text):
        text = re.sub(r"><f>1\+1</f><v ?(?:/>|></v>)", stored, text)
        return text.replace('fullCalcOnLoad="1"', "") if calculated else text

    return rewritten(workbook(edit, Data=[]), change)


def ods(rows, merged=None, calculated=True, styled=True):
    styles, lines = [], []
    for line, row in enumerate(rows):
        cells = []
        for column, cell in enumerate(row):
            value = getattr(cell, "value", getattr(cell, "result", cell))
            marks, text = ' t:formula="of:=1+1"' * isinstance(cell, Formula), value
            if merged and (line, column) == merged[::2]:
                marks += f' t:number-rows-spanned="{merged[1] - line + 1}"'
                marks += f' t:number-columns-spanned="{merged[3] - column + 1}"'
            if isinstance(cell, Shown) and styled:
                name = len(styles)
                marks += f' t:style-name="c{name}"'
                styles.append(
                    f'<n:number-style s:name="n{name}"><n:number/><n:text> {cell.unit} </n:text></n:number-style>'
                    f'<s:style s:name="c{name}" s:family="table-cell" s:data-style-name="n{name}"/>'
                )
            elif isinstance(cell, Shown):
                text = f"{value} {cell.unit}"
            if isinstance(value, str):
                marks += ' o:value-type="string"'
            elif value is not None:
                kind = "percentage" if getattr(cell, "unit", "") == "%" else "float"
                marks += f' o:value-type="{kind}" o:value="{value}"'
            paragraph = "" if value is None else f"<x:p>{escape(str(text))}</x:p>"
            cells.append(f"<t:table-cell{marks}>{paragraph}</t:table-cell>")
        lines.append(f'<t:table-row>{"".join(cells)}<t:table-cell t:number-columns-repeated="1000"/></t:table-row>')
    prefixes = {"o": "office", "t": "table", "x": "text", "s": "style", "n": "number"}
    spaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in prefixes.values())
    content = (
        f"<o:document-content {spaces}><o:automatic-styles>{''.join(styles)}</o:automatic-styles>"
        "<o:body><o:spreadsheet>"
        f'<t:table t:name="Data">{"".join(lines)}<t:table-row t:number-rows-repeated="1048000"><t:table-cell/>'
        "</t:table-row></t:table></o:spreadsheet></o:body></o:document-content>"
    )
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", re.sub(r"(?<=[< /])([otxsn]):", lambda old: f"{prefixes[old[1]]}:", content))
    return saved.getvalue()


def _record(kind, body=b""):
    return pack("<2H", kind, len(body)) + body


def _text(text):
    return pack("<HB", len(text), 1) + text.encode("utf-16-le")


def xls(rows, merged=None, calculated=True, protected=False, small=False):
    formats, cells = [], b""
    for line, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, Shown):
                formats.append("0%" if cell.unit == "%" else f'0.0\\ "{cell.unit}"_)')
                cells += _record(0x203, pack("<3Hd", line, column, len(formats), cell.value))
            elif isinstance(cell, Formula):
                stored = {None: b"\3", "": b"\3", "#DIV/0!": b"\2\0\7"}.get(cell.result)
                result = stored.ljust(6, b"\0") + b"\xff\xff" if stored else pack("<d", cell.result)
                cells += _record(0x06, pack("<3H8sHIHBH", line, column, 0, result, 0, 0, 3, 0x1E, 2))
            elif isinstance(cell, str):
                cells += _record(0x204, pack("<3H", line, column, 0) + _text(cell))
            elif cell is not None:
                cells += _record(0x203, pack("<3Hd", line, column, 0, cell))
    cells += _record(0xE5, pack("<5H", 1, *merged)) if merged else b""
    head = _record(0x809, pack("<2H12x", 0x600, 5)) + _record(0x2F, b"\1\0\0\0") * protected
    head += b"".join(_record(0x41E, pack("<H", 164 + index) + _text(text)) for index, text in enumerate(formats))
    head += b"".join(_record(0xE0, pack("<2H16x", 0, number)) for number in (0, *range(164, 164 + len(formats))))
    head += _record(0x1C1, pack("<2I", 0x1C1, 124519)) * calculated
    head += _record(0x85, pack("<IH2B4s", len(head) + 20, 0, 4, 0, b"Data")) + _record(0x0A)
    return _compound_file(head + _record(0x809, pack("<2H12x", 0x600, 16)) + cells + _record(0x0A), small)


def _compound_file(stream, small):
    """The table, the directory, the table of small streams, and 16 sectors that hold the stream or their pool."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    header = pack("<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, 2, 1, end, 0, 0)
    pool, book = ((3, 8192), (0, 2048)) if small else ((end, 0), (3, 8192))
    entries = [
        pack("<64sH2B3I36xIQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, free, free, child, *extent)
        for name, kind, child, extent in (("Root Entry", 5, 1, pool), ("Workbook", 2, free, book))
    ]
    sectors = (
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + header,
        pack("<19I", 0xFFFFFFFD, end, end, *range(4, 19), end),
        b"".join(entries).ljust(512, b"\0"),
        pack("<32I", *range(1, 32), end),
    )
    return b"".join(sector.ljust(512, b"\xff") for sector in sectors) + stream.ljust(8192, b"\0")
