"""One design of an answer, with every value of its model to hand."""

from numbers import Integral
from typing import Any

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs import Attachments, InputError, quoted
from shaftopt.solving.answer import Answer, Verdict
from shaftopt.solving.solve import solve_study
from shaftopt.study.build import build_study
from shaftopt.study.document import plain_data


class Design:
    """`answer` is that of a single study, and `row` counts within it."""

    def __init__(
        self, answer: Answer, row: int, unit_length: bool = False, shown: tuple[Answer, int] | None = None
    ) -> None:
        self._shown = shown or (answer, row)  # the row that the user sees
        self.unit_length = unit_length  # a sizing with no length is worked on one metre
        assert answer.study is not None
        self.answer, self.row, self.study = answer, row, answer.study
        self.model = self.study.draft.model
        self.raw = self.model.bind({name: values[row : row + 1] for name, values in answer.points.items()})

    def item(self, key: str) -> Any:
        """A number, a name or a working object, without the array that held it."""
        value = self.raw(key)
        return value.flat[0] if isinstance(value, np.ndarray) and value.size == 1 else value

    def value(self, key: str) -> float:
        return float(self.item(key))

    def get(self, key: Key, default: float = np.nan) -> float:
        return self.value(key) if self.model.has(key) else default

    def own_study(self) -> dict[str, Any]:
        """The study as plain data. A sheet's rows are solved together, and this is the study of one alone."""
        return plain_data(self.study.raw, self.row)

    def verdicts(self) -> list[Verdict]:
        return self.answer.shown_verdicts(self.row)

    @property
    def governing(self) -> list[str]:
        """That of the search. A layout's design is a plain check, and a sizing's is the stock size."""
        answer, row = self._shown
        return answer.governing[row]

    def governs(self, verdict: Verdict) -> str:
        """What is said of a limit that is met: governs, governs jointly, or nothing."""
        return self.answer.governs(verdict, self.row, self.governing)

    def bound(self, sense: str, *keys: Key) -> float:
        """The tightest limit on any of these values or their magnitudes; NaN where there is none.

        A limit on a shaft holds for each piece that places cut it into.
        """
        wholes = {one.name: one.whole for one in self.study.driveline.members if one.cut_from}
        keys += tuple(key.quantity.of(wholes[key.owner]) for key in keys if key.owner in wholes)
        wanted: set[str] = {*keys, *(key.magnitude for key in keys)}
        bounds = [
            float(one.bounds[self.row])
            for one in self.answer.verdicts
            if one.check.sense == sense and (one.check.key in wanted or self._covers(one.check.key, wanted))
        ]
        tightest = (min if sense == "max" else max)(bounds, default=np.nan)
        return tightest if np.isfinite(tightest) else np.nan

    def _covers(self, key: str, wanted: set[str]) -> bool:
        node = self.model.nodes[key]
        return node.form in ("largest", "smallest") and not wanted.isdisjoint(node.inputs)


def bare_section(diameter: float, bore: float, units: str) -> Design:
    """A round shaft called "shaft", with no load and no material."""
    shaft = {"name": "shaft", "length": "1 m", "diameter": f"{float(diameter)} m"}
    shaft |= {"bore": f"{float(bore)} m"} if bore else {}
    return Design(solve_study(build_study({"shaft": shaft}, Attachments({}), units)), 0)


def row_of(number: object) -> int:
    """The row of a design that a user names by its number."""
    if isinstance(number, bool) or not isinstance(number, Integral):
        raise InputError("design", f"{quoted(number)} is not a whole number. Give a design's number, from 1.")
    return int(number) - 1


def design_of(answer: Answer, row: int) -> Design | None:
    """None where the row has no study behind it, or cannot exist."""
    if not 0 <= row < max(len(answer), 1):
        choice = f"Give a number from 1 to {len(answer):,}." if len(answer) > 1 else "This answer has only one."
        raise InputError("design", f"there is no design {row + 1}. {choice}")
    origin = answer.origin(row) if len(answer) else None
    if origin is None or origin[1] in origin[0].reasons or row in answer.reasons:
        return None
    assert origin[0].study is not None
    # A length that the user gave has been read already; the stand-in is still text.
    sized = answer.form in ("size", "sheet")
    unit_length = sized and isinstance(origin[0].study.raw["shaft"]["length"], str)
    return Design(*origin, unit_length, shown=(answer, row))
