"""`size`: the required and the stock diameter of one round shaft, or of each row of a spec sheet."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from shaftopt.inputs import Files, InputError, quoted, suggestion
from shaftopt.inputs.curves.curve import CURVE_HINTS
from shaftopt.inputs.datasheets.request import CHOICES, GEARED, DataSheet, is_pdf, read_choices, without_choices
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.sheets.contents import Sheet
from shaftopt.inputs.sheets.fields import LOADS, SIZE_FIELDS, read_size_value
from shaftopt.solving import Answer
from shaftopt.study.language.values import AnglelessSpeed, is_angleless
from shaftopt.study.loads.load import Load
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.rows import Rows
from shaftopt.tasks.size.spec import Spec

_OF_ONE_SHAFT = {one.word: one.of("load") for one in (Load.torque, Load.speed, Load.power)}
_ROWS_AT_ONCE = 10_000  # bounds the memory of a long sheet
_GEARED_AGAIN = "Warning: the gear_ratio multiplies the data sheet's torque, which may be past that gear already."
_UNLOADED = "Warning: the row has no load, so it is not checked: only its capacity is given."


def size_shaft(fields: Mapping[str, Any], files: Files, units: str) -> Answer:
    spec = specs.completed(typed := read_spec(without_choices(fields, has_pdf=False)), {})
    _refuse_idle_hints(spec)
    rows = Rows(1, files, units, _OF_ONE_SHAFT)
    rows.solve([spec], np.zeros(1, int))
    return replace(rows.answer("size", ""), typed=typed)


def size_sheet(name: str, fields: Mapping[str, Any], files: Files, units: str, beside: Files | None = None) -> Answer:
    """`beside` finds the files that the sheet names, where that is not as `files` does."""
    sheet, defaults = _read(name, fields, files)
    rows = Rows(len(sheet.rows), beside or files, units, {})
    for named in {row.get(field) for row in (defaults, *sheet.rows) for field in ("curve", "catalog")} - {None}:
        rows.files.protect(str(named))
    rows.table.put("name", kinds.TEXT, slice(None), np.array(sheet.names, dtype=object))
    groups: dict[tuple[Any, ...], tuple[list[Spec], list[int]]] = {}
    for index, (row, error) in enumerate(zip(sheet.rows, sheet.errors, strict=True)):
        try:
            if error:
                raise InputError("", error)
            spec = specs.completed(row, defaults)
        except InputError as fault:
            rows.reasons[index] = sheet.reason(index, fault)
            continue
        alike, indices = groups.setdefault(specs.likeness(spec), ([], []))
        alike.append(spec)
        indices.append(index)
        if len(alike) == _ROWS_AT_ONCE:
            _solve_alike(rows, *groups.pop(specs.likeness(spec)), files, sheet)
    for alike, indices in groups.values():
        _solve_alike(rows, alike, indices, files, sheet)
    for index, texts in sheet.warnings.items() if isinstance(sheet, DataSheet) else ():
        rows.warnings.setdefault(index, [])[:0] = texts
    if GEARED in sheet.notes and "gear_ratio" in defaults:
        rows.notes.append(_GEARED_AGAIN)
    rows.notes[:0] = [*sheet.notes, *_column_notes(sheet)]
    for field in defaults:
        if overridden := sum(field in row for row in sheet.rows):
            rows.notes.append(f"{overridden:,} of the rows give their own {field}, which stands over the one given.")
    answer = rows.answer("sheet", name.replace("\\", "/").rpartition("/")[2])
    answer.sheet, answer.typed = sheet, defaults
    return answer


def _solve_alike(rows: Rows, alike: list[Spec], indices: list[int], files: Files, sheet: Sheet) -> None:
    if specs.has_idle_material(alike[0], files):
        warning = (
            f"Warning: {quoted(alike[0]['material'])} is not one grade of the catalog, so only the figures given "
            "are used. Name a grade, or give the yield_strength and density."
        )
        for spec, index in zip(alike, indices, strict=True):
            del spec["material"]
            rows.warnings[index] = [warning]
    try:
        rows.solve(alike, np.array(indices))
    except InputError as fault:
        rows.reasons |= {index: sheet.reason(index, fault) for index in indices}
    if not set(LOADS).isdisjoint(sheet.used.values()) and not specs.has_load(alike[0]):
        for index in indices:
            rows.warnings.setdefault(index, []).extend([_UNLOADED] * (index not in rows.reasons))


def _read(name: str, fields: Mapping[str, Any], files: Files) -> tuple[Sheet, Spec]:
    """The sheet, and what fills its gaps."""
    has_pdf = is_pdf(name, data := files.read(name, ""))
    defaults = read_spec(without_choices(fields, has_pdf))
    if has_pdf:
        from shaftopt.inputs.datasheets.sheet import read_data_sheet, with_load_given

        _refuse_idle_hints(defaults)
        is_given = any(field in defaults for field in LOADS if field != "inertia")
        return (with_load_given if is_given else read_data_sheet)(name, data, *read_choices(fields)), defaults
    from shaftopt.inputs.sheets.sheet import read_sheet  # a single sizing reads no table

    tab = None if "curve" in defaults else defaults.pop("sheet", None)
    hints = {} if "curve" in defaults else {hint: defaults[hint] for hint in CURVE_HINTS if hint in defaults}
    return read_sheet(name, files, tab, hints, given=defaults), defaults


def _refuse_idle_hints(spec: Spec) -> None:
    for hint in CURVE_HINTS:
        if hint in spec and "curve" not in spec:
            raise InputError(hint, "this hint is for a curve, and no curve is given. Remove it.")


def _column_notes(sheet: Sheet) -> list[str]:
    used = ", ".join(f"{quoted(header)} as {field}" for header, field in sheet.used.items())
    unused = ", ".join(map(quoted, sheet.unused))
    return [f"Columns used: {used}."] * bool(used) + [f"Columns not used, but kept: {unused}."] * bool(unused)


def read_spec(fields: Mapping[str, Any]) -> Spec:
    for field in fields:
        if field not in SIZE_FIELDS:
            raise InputError(field, f"size has no such input. {suggestion(field, [*SIZE_FIELDS, *CHOICES])}")
    spec: Spec = {field: read_size_value(field, value, field) for field, value in fields.items() if value is not None}
    if "speed" in spec and is_angleless(fields["speed"]):
        spec["speed"] = AnglelessSpeed(*spec["speed"])
    return spec
