"""The rows of a sizing: each group of alike specs is solved as one study, and its results are put in place."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.quantities import kinds
from shaftopt.solving import Answer, Options, given, in_reading_order, solve_study
from shaftopt.solving.judge import fits
from shaftopt.solving.solve import NothingBounds
from shaftopt.study.build import build_study
from shaftopt.study.cautions.form import SOLD
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member
from shaftopt.tasks.gather import Gathered
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.spec import SHAFT, Spec

# The columns of the answer, and the values of the study that fill them.
_RESULTS = {
    "bore": Member.bore.of(SHAFT),
    "section": Member.section_name.of(SHAFT),
    "material": Member.material_name.of(SHAFT),
    "sold": SOLD.of(SHAFT),
    "design_torque": Load.design_torque.of("load"),
    **{name: name for name in ("shear_stress", "twist_rate", "safety_factor", "buckling_factor")},
}
_WITH_LENGTH = ("twist", "stiffness", "mass", "cost", "critical_speed")
_TOO_SMALL = "torque", "the load is too small to size a shaft for. Check it and its unit."
_CAPACITIES = {  # the value of the study, and the fields that call for it
    "allowable_torque": (Load.design_torque.of("load"), ()),
    "allowable_source_torque": (Load.torque.of("load"), ("gear_ratio", "service_factor", "efficiency", "joint_angle")),
    "allowable_power": (Load.power.of("load"), ("speed",)),
}
_ALLOWABLE = "allowable_torque is the most that the shaft itself may carry under these limits, as the design_torque."
_LISTED = "Every row of the list was checked, so no lighter one meets the limits."
_CHECKED = "The diameter given was checked as it stands. Its allowable torque is where the first limit is just met."
_METHOD = (
    "The required diameter is where the governing limit is just met. Every size of the catalog was then checked, so "
    "no lighter one meets the limits."
)


def _broken(answer: Answer, row: int) -> str:
    limits = answer.governing[row]
    return f" The nearest breaks {' and '.join(limits)}." if limits else ""


class Rows:
    def __init__(self, count: int, files: Files, units: str, extras: Mapping[str, str]) -> None:
        self.files, self.units, self.extras = files, units, extras
        self.table = Gathered(count)
        self.table.put("required_diameter", kinds.LENGTH, slice(0), np.empty(0))
        self.checked = np.zeros(count, bool)  # the rows that give their own diameter
        self.listed = False  # a supplier's rows gave the grade, so there is no required diameter
        self.notes: list[str] = []
        self.reasons: dict[int, str] = {}
        self.warnings: dict[int, list[str]] = {}

    def solve(self, alike: Sequence[Spec], rows: np.ndarray) -> None:
        try:
            (self._check if "diameter" in alike[0] else self._size)(specs.merged(alike), alike[0], rows)
        except NothingBounds:
            raise InputError(*_TOO_SMALL) from None
        except InputError as error:
            raise InputError(specs.field_at(error.place), error.problem) from None

    def _solved(self, study: Mapping[str, Any]) -> Answer:
        return solve_study(build_study(study, self.files), Options(workers=1))

    def _size(self, spec: Spec, first: Spec, rows: np.ndarray) -> None:
        catalog = specs.catalog_of(first, self.units)
        listed = specs.is_listed(first, catalog, self.files)
        specs.check_spec(first, listed)
        study, from_catalog = specs.as_study(spec, first, self.units), f"Stock sizes are from {catalog}."
        if listed and ("max_stress" not in first or "max_twist" in first or "safety_factor" in first):
            self.listed, stock = True, self._solved(specs.from_stock(study, catalog, self.files))
            self._note(first, [from_catalog, "Each row has its own grade, so no one diameter is required."], stock)
            self._take(first, rows, stock, np.ones(len(rows), bool), Member.diameter.of(SHAFT))
            for row in np.flatnonzero(~fits(stock)).tolist():
                self.reasons[int(rows[row])] = f"no row of {catalog} meets every limit.{_broken(stock, row)}"
            return
        required, stock = self._solved(study), self._solved(specs.from_stock(study, catalog, self.files))
        self._note(first, [from_catalog], required, stock)
        self._fill(first, catalog, rows, required, stock)

    def _check(self, spec: Spec, first: Spec, rows: np.ndarray) -> None:
        """A bar in hand: whether it carries the load, the most that it carries, and the diameter that would do."""
        specs.check_spec(first)
        study = specs.as_study(spec, first, self.units)
        checked = self._solved(study) if specs.has_load(first) else None
        capacity = self._solved(specs.as_study(specs.unloaded(spec), first, self.units))
        shown = checked or capacity
        self._note(first, [_ALLOWABLE], shown)
        self._take(first, rows, shown, np.ones(len(rows), bool), Member.diameter.of(SHAFT))
        for row, reason in shown.reasons.items():
            self.reasons[int(rows[row])] = reason
            if checked:  # its geometry is impossible
                self.table.statuses[rows[row]] = "error"
        self.checked[rows], carries = True, fits(capacity)
        if not checked and not carries.all():
            self._fail_unloaded(rows[~carries], capacity)
        for name, (key, needs) in _CAPACITIES.items():
            if key in capacity.columns and (not needs or not first.keys().isdisjoint(needs)):
                column = capacity.columns[key]
                self.table.put(name, column.kind, rows, np.where(carries, column.values, np.nan))
        if checked:
            with suppress(InputError):  # a tube's wall or bore may leave no diameter to find
                self._put_required(first, rows, self._solved({**study, "shaft": {**study["shaft"], "diameter": "?"}}))

    def _fail_unloaded(self, rows: np.ndarray, capacity: Answer) -> None:
        """These bars break a limit under any torque, so what follows the torque means nothing."""
        assert capacity.study
        draft = capacity.study.draft
        for name, key in (_RESULTS | {name: name for name in _WITH_LENGTH} | dict(self.extras)).items():
            if (
                key in capacity.columns
                and name in self.table.columns
                and draft.model.depends(key) & draft.variables.keys()
            ):
                self.table.columns[name][1][rows] = np.nan
        for row in rows.tolist():
            self.table.statuses[row] = "error" if row in self.reasons else "fail"

    def _note(self, spec: Spec, assumed: list[str], *answers: Answer) -> None:
        assumed = [*specs.extra_notes(spec), *assumed]
        if "length" not in spec and {"twist_rate", "mass"} & answers[0].columns.keys():
            assumed.append("With no length given, twist and mass are given per length.")
        for answer in answers:
            flagged = [word(int(rows.argmax())) for rows, word in answer.flags]
            answer.notes = [note for note in answer.notes if not note.startswith("Cautions are off for")]
            self.notes += [note for note in answer.notes if not note.startswith((*flagged, "No density"))]
            answer.assumed = assumed
        self.notes += assumed

    def _put_required(self, spec: Spec, rows: np.ndarray, required: Answer) -> None:
        sized, columns = fits(required), required.columns
        self.table.put("required_diameter", kinds.LENGTH, rows[sized], columns[Member.diameter.of(SHAFT)].values[sized])
        if "bore_ratio" in spec:
            self.table.put("required_bore", kinds.LENGTH, rows[sized], columns[Member.bore.of(SHAFT)].values[sized])

    def _take(self, spec: Spec, rows: np.ndarray, answer: Answer, taken: np.ndarray, diameter: str = "") -> None:
        names = ({"diameter": diameter} if diameter else {}) | _RESULTS
        names |= {name: name for name in _WITH_LENGTH if "length" in spec} | dict(self.extras)
        names |= specs.extra_results(spec)
        if answer.study and len(answer.study.loads) > 1:
            names["design_torque"] = Member.torque.of(SHAFT)
        self.table.take(rows[taken], answer, taken.nonzero()[0], names)
        if "mass" in answer.columns:
            per_length = answer.columns["mass"].values / answer.columns[Member.length.of(SHAFT)].values
            self.table.put("mass_per_length", kinds.MASS_PER_LENGTH, rows[taken], per_length[taken])
        for flagged, word in answer.flags:
            for row in (flagged & taken).nonzero()[0]:
                self.warnings.setdefault(int(rows[row]), []).append(word(row))

    def _fill(self, spec: Spec, catalog: str, rows: np.ndarray, required: Answer, stock: Answer) -> None:
        bounded = np.array(required.statuses) != "error"
        table, sized, stocked = self.table, fits(required), fits(stock) & bounded
        self._put_required(spec, rows, required)
        table.put("diameter", kinds.LENGTH, rows[stocked], stock.columns[Member.diameter.of(SHAFT)].values[stocked])
        for answer, taken in ((stock, stocked), (required, bounded & ~stocked)):
            if taken.any():
                self._take(spec, rows, answer, taken)
        # What governs is what sets the required size; a tube from stock is another shape, with limits of its own.
        if Member.section_name.of(SHAFT) not in stock.columns:
            table.governed_by.put(rows[sized & stocked], required, np.flatnonzero(sized & stocked))
        beyond = f"No size in {catalog} is large enough, so the results are those of the required diameter."
        unsold = f"No size in {catalog} is sold in this grade and meets the limits. Take another catalog or grade."
        for row in (sized & ~stocked).nonzero()[0]:
            self.warnings.setdefault(int(rows[row]), []).append(unsold if "form" in stock.governing[row] else beyond)
        for row in np.flatnonzero(~sized & ~stocked & bounded).tolist():
            self.reasons[int(rows[row])] = f"no diameter meets every limit.{_broken(required, row)}"
        self.reasons |= dict.fromkeys(rows[~bounded].tolist(), str(InputError(*_TOO_SMALL)))

    def answer(self, form: Any, title: str) -> Answer:
        table = self.table
        for name, kind in (("diameter", kinds.LENGTH), ("mass", kinds.MASS)):
            if form == "sheet" or name != "mass":
                table.put(name, kind, slice(0), np.empty(0))
        columns = {name: given(kind, values) for name, (kind, values) in table.columns.items()}
        columns = ({"name": columns["name"]} if "name" in columns else {}) | columns
        for name, side in (("required_diameter", 1), ("required_bore", -1), *((name, -1) for name in _CAPACITIES)):
            if name in columns:
                columns[name] = given(columns[name].kind, columns[name].values, "open", side)
        by_text: dict[str, list[int]] = {}
        for row, texts in self.warnings.items():
            for text in texts:
                by_text.setdefault(text, []).append(row)
        flagged = [text if form == "size" else f"{text} ({self._named(rows)})" for text, rows in by_text.items()]
        status = next(one for one in ("solved", "fail", "pass", "infeasible", "error") if one in table.statuses)
        return Answer(
            form,
            title,
            self.units,
            status,
            "exact" if np.isfinite(columns["diameter"].values).any() else "local",
            _CHECKED if self.checked.all() else _LISTED if self.listed else _METHOD,
            columns,
            table.statuses,
            table.governing,
            in_reading_order([*flagged[:50], *self.notes]),
            table.uses,
            self.reasons,
            self.warnings,
            find_cautions=table.origins.cautions,
            origins=table.origins,
        )

    def _named(self, rows: list[int]) -> str:
        names = ", ".join(quoted(name) for name in self.table.columns["name"][1][sorted(rows)[:5]])
        return f"{len(rows):,} rows, the first of them {names}" if len(rows) > 5 else names
