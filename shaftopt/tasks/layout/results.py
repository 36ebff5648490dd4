"""The answer of a layout's last search, by the names of its mounts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby
from typing import Any

import numpy as np

from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.solving import Answer, Column, Design, given, in_reading_order, solve_study
from shaftopt.solving.answer import Laid, Seated, Step, by_mount_names
from shaftopt.solving.plain import plain_study
from shaftopt.study.build import build_study
from shaftopt.tasks.layout import keyseats, notes
from shaftopt.tasks.layout.failures import placed
from shaftopt.tasks.layout.loads import Fitted, is_inch
from shaftopt.tasks.layout.mounts import Layout, Mount
from shaftopt.tasks.layout.seats import Stretch, stretches
from shaftopt.tasks.layout.writing import Space, Writer


def by_mounts(writer: Writer, spaces: Sequence[Space], answer: Answer) -> Answer:
    layout, shafts = writer.layout, _Shafts(writer, answer)
    mounts = [Seated(one.name, one.kind, one.position, shafts.width(one, 0)) for one in layout.mounts]
    return replace(
        answer,
        columns=_columns(writer, answer),
        method=notes.method(layout, spaces[0], answer),
        notes=in_reading_order(notes.notes(writer, spaces, answer)),
        reasons={row: _reason(writer, reason) for row, reason in answer.reasons.items()},
        layout=Laid(mounts, shafts.steps, shafts.fillets, layout.top.raw),
        origins=shafts,
    )


def _reason(writer: Writer, reason: str) -> str:
    place, _, problem = reason.partition(": ")
    return str(placed(InputError(place, problem), writer.places, writer.layout.top.raw)) if problem else reason


def _columns(writer: Writer, answer: Answer) -> dict[str, Column]:
    columns = by_mount_names(answer.columns, [one.name for one in writer.layout.mounts])
    for mount in writer.layout.mounts:
        columns[f"{mount.name}.position"] = given(LENGTH, np.full(len(answer), mount.position), "input")
        columns.setdefault(f"{mount.name}.width", columns[f"{mount.seat}.length"])
    for one in writer.carried.of_kind("notch"):
        whole = partial(_keyseat_length, writer.layout, columns, one)
        columns[f"{one.mount.name}.keyseat_length"] = Column(LENGTH, "result", whole)
    return columns


def _keyseat_length(layout: Layout, columns: Mapping[str, Column], keyseat: Fitted) -> np.ndarray:
    hub, diameter, straight, width = (
        columns[f"{keyseat.mount.name}.{word}"].values for word in ("width", "diameter", "key_length", "key_width")
    )
    return keyseats.whole_length(layout, hub, is_inch(keyseat), diameter, straight, width)


class _Shafts(Sequence[tuple[Answer, int] | None]):
    """For each row, its design as a plain study, which is checked when it is first asked for."""

    def __init__(self, writer: Writer, answer: Answer) -> None:
        self.writer, self.layout, self.answer, self.check = writer, writer.layout, answer, cache(self._check)

    def __len__(self) -> int:
        return len(self.answer)

    def __getitem__(self, row: Any) -> Any:
        return None if range(len(self))[row] in self.answer.reasons else (self.check(int(row)), 0)

    def width(self, mount: Mount, row: int) -> float:
        return self._value(mount.seat, "length", row)

    def steps(self, row: int) -> list[Step]:
        return [
            Step(
                round(run[0].start, 10),
                round(sum(one.length for one in run), 10),
                *(self._value(run[0].name, word, row) for word in ("diameter", "bore")),
            )
            for run in self._runs(row)
        ]

    def fillets(self, row: int) -> list[float]:
        names = [f"{run[0].stations[0]}_fillet" for run in self._runs(row)]
        return [self._value(name, "radius", row) if index else np.nan for index, name in enumerate(names)]

    def _value(self, owner: str, word: str, row: int) -> float:
        return float(self.answer.columns[f"{owner}.{word}"].values[row])

    def _runs(self, row: int) -> list[list[Stretch]]:
        """Neighbours of one diameter are one step."""
        if row in self.answer.reasons:
            return []
        along = stretches(self.layout, [self.width(one, row) for one in self.layout.mounts])
        return [list(run) for _, run in groupby(along, lambda one: round(self._value(one.name, "diameter", row), 7))]

    def _check(self, row: int) -> Answer:
        origin, draft = self.answer.origin(row), self.layout.draft
        assert origin is not None
        raw, level = plain_study(Design(*origin)), {one.stations[0] for run in self._runs(row) for one in run[1:]}
        raw["notch"] = [notch for notch in raw["notch"] if notch["at"] not in level]
        # A closest design may be too thin or too thick for any standard key, and then has no longest one.
        raw["limits"] = {name: own for name, own in raw.get("limits", {}).items() if own != "nan m"}
        return solve_study(self.writer.with_guards(build_study(raw, draft.files, draft.units)))
