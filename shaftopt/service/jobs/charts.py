"""What the page charts of a front or a sweep."""

from typing import Any, TypeVar

import numpy as np

from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import data, digest
from shaftopt.report.figures import cell
from shaftopt.solving import Answer, Column

Item = TypeVar("Item")
_MOST_CURVES = 8  # as many as the page has colours


def heading(answer: Answer, name: str, column: Column) -> dict[str, Any]:
    return {"name": name, "unit": column.kind.shown_in(answer.units).label, "text": column.kind == TEXT}


class Chart:
    """The first axis runs across. The page shows one of the others at a time."""

    def __init__(self, answer: Answer, tabled: dict[str, Column]) -> None:
        self.answer = answer
        self.axes: dict[str, Column] = {}
        self.series: list[str] = []  # the other swept values, which tell a sweep's curves apart
        goals = {goal.name: answer.columns[goal.name] for goal in answer.goals}
        if answer.form == "front" and answer.succeeded:
            self.axes = dict(list(goals.items())[1::-1])
        elif answer.form == "sweep":
            self._choose_for_sweep(goals | tabled)

    def _choose_for_sweep(self, columns: dict[str, Column]) -> None:
        swept = {name: self.answer.columns[name] for name in digest.chosen_names(self.answer, "swept")}
        results = {name: one for name, one in columns.items() if name not in swept and one.kind != TEXT}
        results = {name: one for name, one in results.items() if np.isfinite(one.values).any()}
        if swept and results:
            across = max(swept, key=lambda name: (swept[name].kind != TEXT, len(set(swept[name].values))))
            self.axes = {across: swept[across]} | dict(sorted(results.items(), key=lambda pair: _is_level(pair[1])))
            self.series = [name for name in swept if name != across]

    def rows(self, most: int) -> list[int]:
        """Those to show. Of a sweep with too many, whole curves are left out first."""
        if not self.series or len(self.answer) <= most:
            return digest.thinned_rows(self.answer, most)
        curves: dict[tuple[Any, ...], list[int]] = {}
        for row, key in enumerate(zip(*(self.answer.columns[name].values for name in self.series), strict=True)):
            curves.setdefault(key, []).append(row)
        shown = _evenly(list(curves.values()), _MOST_CURVES)
        return [row for curve in shown for row in _evenly(curve, most // len(shown))]

    def headings(self) -> list[dict[str, Any]]:
        return [
            heading(self.answer, name, column) | {"bounds": self._bounds(name)} for name, column in self.axes.items()
        ]

    def _bounds(self, name: str) -> list[float]:
        """The limits on this value that are the same for every design."""
        answer = self.answer
        own = [one for one in answer.verdicts if one.check.key == name and np.isfinite(one.bounds).all()]
        return [float(one.bounds[0] / one.kind.shown_in(answer.units).factor) for one in own if not np.ptp(one.bounds)]

    def of_design(self, row: int) -> dict[str, Any]:
        answer = self.answer
        return {
            "point": [self._place(column, row) for column in self.axes.values()],
            "readings": [cell(column, row, answer.units, with_unit=True) for column in self.axes.values()],
            "series": ", ".join(cell(answer.columns[name], row, answer.units, with_unit=True) for name in self.series),
        }

    def _place(self, column: Column, row: int) -> float | str | None:
        if column.kind == TEXT:
            return cell(column, row, self.answer.units)
        return data.finite(column.values[row] / column.kind.shown_in(self.answer.units).factor)


def _evenly(items: list[Item], most: int) -> list[Item]:
    return [items[index] for index in np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)]


def _is_level(column: Column) -> bool:
    known = column.values[np.isfinite(column.values)]
    return bool(np.ptp(known) <= 1e-5 * np.abs(known).max())
