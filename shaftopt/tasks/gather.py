"""Rows from several answers, gathered into one table."""

from collections.abc import Mapping

import numpy as np

from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.solving import Answer
from shaftopt.solving.answer import Origins


class Gathered:
    """A row that is never filled has the status "error"."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.columns: dict[str, tuple[Kind, np.ndarray]] = {}
        self.uses: dict[str, np.ndarray] = {}
        self.statuses = ["error"] * count
        self.governed_by = Origins(count)  # as a rule, the origins
        self.origins = Origins(count)

    def put(self, name: str, kind: Kind, rows: np.ndarray | slice, values: np.ndarray) -> None:
        if name not in self.columns:
            self.columns[name] = kind, np.full(self.count, None) if kind == TEXT else np.full(self.count, np.nan)
        self.columns[name][1][rows] = values

    def take(self, rows: np.ndarray, answer: Answer, its_rows: np.ndarray, names: Mapping[str, str]) -> None:
        """Fills `rows` from `its_rows` of an answer. `names` gives the answer's column for each of ours."""
        for name, source in names.items():
            if source in answer.columns:
                self.put(name, answer.columns[source].kind, rows, answer.columns[source].values[its_rows])
        for name, use in answer.uses.items():
            self.uses.setdefault(name, np.full(self.count, np.nan))[rows] = use[its_rows]
        for row, its_row in zip(rows.tolist(), its_rows.tolist(), strict=True):
            self.statuses[row] = answer.statuses[its_row]
        for origins in (self.origins, self.governed_by):
            origins.put(rows, answer, its_rows)

    def governing(self) -> list[list[str]]:
        sources = zip(self.governed_by.answers.tolist(), self.governed_by.rows.tolist(), strict=True)
        return [[] if answer is None else answer.governing[row] for answer, row in sources]
