"""`size`: the required and the stock diameter of one round shaft, or of each row of a spec sheet."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.curves import CURVE_HINTS
from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.files import Files
from shaftopt.inputs.sheets import SIZE_FIELDS, read_sheet, read_size_value
from shaftopt.study import duty as duties
from shaftopt.study.answer import Answer, given
from shaftopt.study.build import build_study
from shaftopt.study.duty import SHAFT, Duty
from shaftopt.study.gather import Gathered
from shaftopt.study.judge import fits, in_reading_order
from shaftopt.study.solve import NothingBounds, Options, solve_study

# The columns of the answer, and the values of the study that fill them.
_RESULTS = {
    "bore": f"{SHAFT}.bore",
    "section": f"{SHAFT}.section",
    "material": f"{SHAFT}.material",
    "design_torque": "load.design_torque",
    **{name: name for name in ("shear_stress", "twist_rate", "safety_factor", "buckling_factor")},
}
_WITH_LENGTH = ("twist", "stiffness", "mass")
_OF_ONE_SHAFT = {name: f"load.{name}" for name in ("torque", "speed", "power")}
_METHOD = (
    "The required diameter is where the governing limit is just met. Every size of the catalog was then checked, so "
    "no lighter one meets the limits."
)


def size_shaft(fields: Mapping[str, Any], files: Files, units: str) -> Answer:
    duty = duties.completed(read_duty(fields), {})
    for hint in CURVE_HINTS:
        if hint in duty and "curve" not in duty:
            raise InputError(hint, "this hint is for a curve, and no curve is given. Remove it.")
    rows = _Rows(1, files, units, _OF_ONE_SHAFT)
    rows.solve([duty], np.zeros(1, int))
    return rows.answer("size", "")


def size_sheet(name: str, fields: Mapping[str, Any], files: Files, units: str, beside: Files | None = None) -> Answer:
    """`beside` finds the files that the sheet names, where that is not as `files` does."""
    defaults = read_duty(fields)
    tab = None if "curve" in defaults else defaults.pop("sheet", None)
    hints = {} if "curve" in defaults else {hint: defaults[hint] for hint in CURVE_HINTS if hint in defaults}
    sheet = read_sheet(name, files, tab, hints)
    rows = _Rows(len(sheet.rows), beside or files, units, {})
    for named in {row.get(field) for row in (defaults, *sheet.rows) for field in ("curve", "catalog")} - {None}:
        rows.files.protect(str(named))
    rows.table.put("name", kinds.TEXT, slice(None), np.array(sheet.names, dtype=object))
    groups: dict[tuple[Any, ...], tuple[list[Duty], list[int]]] = {}
    for index, (row, error) in enumerate(zip(sheet.rows, sheet.errors, strict=True)):
        try:
            if error:
                raise InputError("", error)
            duty = duties.completed(row, defaults)
        except InputError as fault:
            rows.reasons[index] = str(fault)
            continue
        alike, indices = groups.setdefault(duties.likeness(duty), ([], []))
        alike.append(duty)
        indices.append(index)
    for alike, indices in groups.values():
        if duties.has_idle_material(alike[0], files):
            warning = (
                f"Warning: {quoted(alike[0]['material'])} is not one grade of the catalog, so only the figures given "
                "are used. Name a grade, or give the yield_strength and density."
            )
            for duty, index in zip(alike, indices, strict=True):
                del duty["material"]
                rows.warnings[index] = [warning]
        rows.solve_or_mark(alike, np.array(indices))
    used = ", ".join(f"{quoted(header)} as {field}" for header, field in sheet.used.items())
    rows.notes[:0] = [*sheet.notes, f"Columns used: {used}."]
    if sheet.unused:
        rows.notes.insert(len(sheet.notes) + 1, f"Columns not used, but kept: {', '.join(map(quoted, sheet.unused))}.")
    for field in defaults:
        if overridden := sum(field in row for row in sheet.rows):
            rows.notes.append(f"{overridden:,} of the rows give their own {field}, which stands over the one given.")
    answer = rows.answer("sheet", name.replace("\\", "/").rpartition("/")[2])
    answer.sheet = sheet
    return answer


def read_duty(fields: Mapping[str, Any]) -> Duty:
    for field in fields:
        if field not in SIZE_FIELDS:
            raise InputError(field, f"size has no such input. {suggestion(field, SIZE_FIELDS)}")
    return {field: read_size_value(field, value, field) for field, value in fields.items() if value is not None}


class _Rows:
    def __init__(self, count: int, files: Files, units: str, extras: Mapping[str, str]) -> None:
        self.files, self.units, self.extras = files, units, extras
        self.table = Gathered(count)
        self.notes: list[str] = []
        self.reasons: dict[int, str] = {}
        self.warnings: dict[int, list[str]] = {}

    def solve_or_mark(self, alike: Sequence[Duty], rows: np.ndarray) -> None:
        try:
            self.solve(alike, rows)
        except InputError as error:
            if isinstance(error, NothingBounds) and len(rows) > 1:
                half = len(rows) // 2
                self.solve_or_mark(alike[:half], rows[:half])
                self.solve_or_mark(alike[half:], rows[half:])
            else:
                self.reasons.update(dict.fromkeys(rows.tolist(), str(error)))

    def solve(self, alike: Sequence[Duty], rows: np.ndarray) -> None:
        first, catalog = alike[0], duties.catalog_of(alike[0], self.units)
        duties.check_duty(first)
        study = duties.as_study(duties.merged(alike), first, self.units)
        try:
            required, stock = (
                solve_study(build_study(one, self.files), Options(workers=1))
                for one in (study, duties.from_stock(study, catalog, self.files))
            )
        except NothingBounds:
            raise NothingBounds("torque", "the load is too small to size a shaft for. Check it and its unit.") from None
        except InputError as error:
            raise InputError(duties.field_at(error.place), error.problem) from None
        self._note(first, catalog, required, stock)
        self._fill(first, catalog, rows, required, stock)

    def _note(self, duty: Duty, catalog: str, *answers: Answer) -> None:
        for answer in answers:
            flagged = [word(int(rows.argmax())) for rows, word in answer.flags]
            self.notes += [note for note in answer.notes if not note.startswith((*flagged, "No density"))]
        self.notes += duties.extra_notes(duty)
        self.notes.append(f"Stock sizes are from {catalog}.")
        if "length" not in duty and {"twist_rate", "mass"} & answers[0].columns.keys():
            self.notes.append("With no length given, twist and mass are given per length.")
        if "curve" in duty and "speed" in duty:
            self.notes.append("Beside a curve, the speed is not used: the curve's peak sets the torque.")

    def _fill(self, duty: Duty, catalog: str, rows: np.ndarray, required: Answer, stock: Answer) -> None:
        table, sized, stocked = self.table, fits(required), fits(stock)
        diameter = f"{SHAFT}.diameter"
        table.put("required_diameter", kinds.LENGTH, rows[sized], required.columns[diameter].values[sized])
        if "bore_ratio" in duty:
            table.put("required_bore", kinds.LENGTH, rows[sized], required.columns[f"{SHAFT}.bore"].values[sized])
        table.put("diameter", kinds.LENGTH, rows[stocked], stock.columns[diameter].values[stocked])
        names = _RESULTS | {name: name for name in _WITH_LENGTH if "length" in duty} | dict(self.extras)
        names |= duties.extra_results(duty)
        for answer, taken in ((stock, stocked), (required, ~stocked)):
            if not taken.any():
                continue
            table.take(rows[taken], answer, taken.nonzero()[0], names)
            if "mass" in answer.columns:
                per_length = answer.columns["mass"].values / answer.columns[f"{SHAFT}.length"].values
                table.put("mass_per_length", kinds.MASS_PER_LENGTH, rows[taken], per_length[taken])
            for flagged, word in answer.flags:
                for row in (flagged & taken).nonzero()[0]:
                    self.warnings.setdefault(int(rows[row]), []).append(word(row))
        # What governs is what sets the required size; a tube from stock is another shape, with limits of its own.
        for row in (sized & stocked).nonzero()[0] if f"{SHAFT}.section" not in stock.columns else ():
            table.governing[rows[row]] = required.governing[row]
        beyond = f"No size in {catalog} is large enough, so the results are those of the required diameter."
        for row in rows[sized & ~stocked].tolist():
            self.warnings.setdefault(row, []).append(beyond)
        for row in rows[~sized & ~stocked].tolist():
            self.reasons[row] = "no diameter meets every limit."

    def answer(self, form: Any, title: str) -> Answer:
        table = self.table
        for name, kind in (("required_diameter", kinds.LENGTH), ("diameter", kinds.LENGTH), ("mass", kinds.MASS)):
            if form == "sheet" or name != "mass":
                table.put(name, kind, slice(0), np.empty(0))
        columns = {name: given(kind, values) for name, (kind, values) in table.columns.items()}
        for name, side in (("required_diameter", 1), ("required_bore", -1)):
            if name in columns:
                columns[name] = given(kinds.LENGTH, columns[name].values, "open", side)
        by_text: dict[str, list[int]] = {}
        for row, texts in self.warnings.items():
            for text in texts:
                by_text.setdefault(text, []).append(row)
        flagged = [text if form == "size" else f"{text} ({self._named(rows)})" for text, rows in by_text.items()]
        status = "solved" if "solved" in table.statuses else "infeasible" if "infeasible" in table.statuses else "error"
        return Answer(
            form,
            title,
            self.units,
            status,
            "exact" if np.isfinite(columns["diameter"].values).any() else "local",
            _METHOD,
            columns,
            table.statuses,
            lambda: table.governing,
            in_reading_order([*flagged[:50], *self.notes]),
            table.uses,
            self.reasons,
            self.warnings,
            origins=table.origins,
        )

    def _named(self, rows: list[int]) -> str:
        names = ", ".join(quoted(name) for name in self.table.columns["name"][1][sorted(rows)[:5]])
        return f"{names} and {len(rows) - 5:,} more" if len(rows) > 5 else names
