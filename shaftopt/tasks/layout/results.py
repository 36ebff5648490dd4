"""The answer of a layout's last search, by the names of its mounts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.mechanics.elements.keys import standard_key_length
from shaftopt.solving import Answer, Column, Design, in_reading_order, solve_study
from shaftopt.solving.answer import Laid, Seated, Step
from shaftopt.solving.plain import plain_study
from shaftopt.study.build import build_study
from shaftopt.tasks.layout.seats import Stretch, stretches
from shaftopt.tasks.layout.sizes import SAME
from shaftopt.tasks.layout.writing import Space, Writer


def by_mounts(writer: Writer, space: Space, answer: Answer) -> Answer:
    layout = writer.layout
    along = stretches(layout, space.widths)
    mounts = [Seated(one.name, one.kind, one.position, w) for one, w in zip(layout.mounts, space.widths, strict=True)]
    return replace(
        answer,
        columns=_columns(writer, answer),
        notes=in_reading_order([*(text for text, _ in layout.draft.notes), *answer.notes]),
        layout=Laid(mounts, partial(_steps, answer, along)),
        origins=_Checks(writer, answer, along),
    )


def _columns(writer: Writer, answer: Answer) -> dict[str, Column]:
    """A seat's diameter goes by its mount's name, and stands in the place of the step's own."""
    columns, seats = {}, {f"{one.seat}.diameter": f"{one.name}.diameter" for one in writer.layout.mounts}
    for name, column in answer.columns.items():
        if name not in seats.values():
            columns[seats.get(name, name)] = column
    columns |= {name: replace(answer.columns[name], role="input") for name in seats}
    for one in writer.carried.of_kind("notch"):
        name, inch = one.mount.name, "ansi" in str(one.fields["standard"]).lower()
        whole = partial(_keyseat_length, columns[f"{name}.key_length"], columns[f"{name}.key_width"], inch)
        columns[f"{name}.keyseat_length"] = Column(LENGTH, "result", whole)
    return columns


def _keyseat_length(straight: Column, width: Column, inch: bool) -> np.ndarray:
    return standard_key_length(straight.values + width.values, inch)


def _steps(answer: Answer, along: Sequence[Stretch], row: int) -> list[Step]:
    """Neighbours of one diameter are one step."""
    steps: list[Step] = []
    for one in () if row in answer.reasons else along:
        diameter, bore = (float(answer.columns[f"{one.name}.{word}"].values[row]) for word in ("diameter", "bore"))
        if steps and abs(steps[-1].diameter - diameter) <= SAME:
            steps[-1] = steps[-1]._replace(length=round(steps[-1].length + one.length, 10))
        else:
            steps.append(Step(round(one.start, 10), round(one.length, 10), diameter, bore))
    return steps


class _Checks(Sequence[tuple[Answer, int] | None]):
    """For each row, its design as a plain study, which is checked when it is first asked for."""

    def __init__(self, writer: Writer, answer: Answer, along: Sequence[Stretch]) -> None:
        self.writer, self.answer, self.along, self.check = writer, answer, along, cache(self._check)

    def __len__(self) -> int:
        return len(self.answer)

    def __getitem__(self, row: Any) -> Any:
        return None if range(len(self))[row] in self.answer.reasons else (self.check(int(row)), 0)

    def _check(self, row: int) -> Answer:
        draft, raw = self.writer.layout.draft, plain_study(Design(self.answer, row))
        ends = {round(step.start, 9) for step in _steps(self.answer, self.along, row)}
        level = {one.stations[0] for one in self.along if round(one.start, 9) not in ends}
        raw["notch"] = [notch for notch in raw["notch"] if notch["at"] not in level]
        return solve_study(build_study(raw, draft.files, draft.units))
