"""A pandas DataFrame as a file, so that it is read, listed in a report and sent to workers like any other."""

import csv
import io
import re
import sys
from collections.abc import Mapping
from decimal import Decimal
from math import isfinite
from numbers import Integral, Real
from typing import Any

from shaftopt.inputs import Files, InputError
from shaftopt.inputs.limits import MAX_STUDY_DEPTH
from shaftopt.inputs.quantities import as_text
from shaftopt.inputs.tables.grids import Grid, StoredNumber, check_size
from shaftopt.inputs.tables.workbooks.number_formats import cell_text

_TAKES_A_TABLE = ("spec_sheet", "curve", "log", "file", "catalog")
_NO_LABEL = re.compile(r"Unnamed: \d+(?:_level_\d+)?|No Unit|dimensionless")  # as pandas and pint-pandas write it
_THREE_DECIMALS = re.compile(r"^-?\d+\.\d{3}(?= |$)")
_WITHOUT_ANGLE = re.compile(r" (?:Hz|1/s)$")


class FrameFile(bytes):
    """CSV in which text is quoted and numbers are not."""

    header_rows = 0


def with_frames_attached(raw: Any, files: Files, key: str = "", depth: int = 0) -> Any:
    """A study or the fields of `size`, with each DataFrame replaced by the name under which `files` now holds it."""
    pandas = sys.modules.get("pandas")
    if pandas is None or depth > MAX_STUDY_DEPTH:
        return raw
    if isinstance(raw, pandas.DataFrame) or (isinstance(raw, pandas.Series) and key in ("curve", "log")):
        if key not in _TAKES_A_TABLE:
            raise InputError(
                key, "a DataFrame serves as a spec sheet, a curve, a log or a catalog, and as nothing else."
            )
        count = sum(isinstance(data, FrameFile) for data in files.used.values())
        name = f"DataFrame{count + 1 if count else ''}.csv"
        files.used[name] = _as_file(raw.to_frame() if raw.ndim == 1 else raw, name)
        return name
    if isinstance(raw, Mapping):
        inner = {name: with_frames_attached(one, files, str(name), depth + 1) for name, one in raw.items()}
        return raw if all(inner[name] is one for name, one in raw.items()) else inner
    if type(raw) in (list, tuple):
        items = [with_frames_attached(one, files, key, depth + 1) for one in raw]
        return raw if all(new is old for new, old in zip(items, raw, strict=True)) else items
    return raw


def frame_grid(data: FrameFile) -> Grid:
    """Rows count from 0, as in `iloc`."""
    parsed: Any = csv.reader(io.StringIO(data.decode(), newline=""), quoting=csv.QUOTE_NONNUMERIC)
    rows = {
        line: [cell if isinstance(cell, str) else StoredNumber(f"{cell:.15g}") for cell in row]
        for line, row in enumerate(parsed, -data.header_rows)
    }
    lines = [line for line, row in rows.items() if any(row)]
    return Grid([rows[line] for line in lines], lines)


def _as_file(frame: Any, place: str) -> FrameFile:
    check_size(len(frame), len(frame.columns), place)
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    # Unnamed whole numbers only count the rows.
    kept = [one for one in levels if one.name is not None or one.dtype.kind not in "iu"]
    columns = [*kept, *(frame.iloc[:, position] for position in range(frame.shape[1]))]
    headers = _header_rows(frame, [level.name for level in kept])
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(headers)
    writer.writerows(zip(*(_cells(column) for column in columns), strict=True))
    data = FrameFile(text.getvalue().encode(errors="replace"))
    data.header_rows = len(headers)
    return data


def _header_rows(frame: Any, index_names: list[Any]) -> list[list[Any]]:
    labels = frame.columns
    if labels.dtype.kind in "iu" and list(labels) == list(range(len(labels))) and not any(index_names):
        return []
    rows = [_cells(labels.get_level_values(level)) for level in range(labels.nlevels)]
    rows = [["" if _NO_LABEL.fullmatch(str(cell)) else cell for cell in row] for row in rows]
    names = ["" if name is None else str(name) for name in index_names]
    rows = [names + rows[0], *([""] * len(names) + row for row in rows[1:])]
    if isinstance(units := frame.attrs.get("units"), Mapping):
        for position, label in enumerate([*index_names, *labels]):
            if (unit := units.get(label)) and str(unit) not in str(rows[-1][position]).partition(" ")[2]:
                rows[-1][position] = f"{rows[-1][position]} [{unit}]"
    return rows


def _cells(column: Any) -> list[Any]:
    # A float32 of 7.1 would widen to 7.099999905.
    narrow = str(column.dtype).lower() in ("float32", "float16")
    values = column.to_numpy("float32", na_value=0) if narrow else column.tolist()
    return [
        "" if missing else float(str(value)) if narrow else _cell(value)
        for value, missing in zip(values, column.isna().tolist(), strict=True)
    ]


def _cell(value: Any) -> str | float:
    if isinstance(value, Real | Decimal) and not isinstance(value, bool) and isfinite(value):
        return int(value) if isinstance(value, Integral) else float(value)
    if not hasattr(value, "to_root_units"):
        return cell_text(str(value), "General")[: csv.field_size_limit() - 1]
    try:
        text = as_text(value)
    except InputError:  # volts or degrees Celsius, or an array: it matters only in a column that is used
        return f"{value.magnitude} ({value.units})"
    # pint turns 1450 rpm into 151.8 Hz, so its hertz may count radians: the reader asks of "1/s" which is meant.
    return "" if text.startswith("nan") else _WITHOUT_ANGLE.sub(" 1/s", _THREE_DECIMALS.sub(r"\g<0>0", text))
