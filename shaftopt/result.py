"""What the Python interface gives back."""

import io
import os
import pickle
import sys
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from inspect import ismethod
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from shaftopt.report import calculation, data, drawing, plots, spreadsheet, study_file, terminal
from shaftopt.report.saving import save
from shaftopt.solving import Answer
from shaftopt.solving.design import row_of
from shaftopt.study.reading import unit_system
from shaftopt.version import __version__

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

PathLike: TypeAlias = str | os.PathLike[str]
_MADE_BY = f"shaftopt {__version__} under Python {sys.version_info.major}.{sys.version_info.minor}"


class Result:
    """The designs that `run`, `size` or `compare` found. Values are SI, as in the JSON."""

    def __init__(self, answer: Answer, inputs: Sequence[Path] = (), files: Mapping[str, bytes] | None = None) -> None:
        self._answer, self._inputs, self._files = answer, inputs, files

    @property
    def status(self) -> str:
        """One of pass, fail, solved and infeasible; or error, for a sheet with no usable row."""
        return self._answer.status

    @property
    def proof(self) -> str:
        """One of exact, local and heuristic."""
        return self._answer.proof

    @property
    def bound(self) -> float | None:
        """Where a search stopped short: no design that meets the limits beats this on the first goal."""
        return data.finite(self._answer.bound)

    @property
    def gap(self) -> float | None:
        """Where a search stopped short: the share by which the answer might still improve."""
        return data.finite(self._answer.gap)

    @property
    def method(self) -> str:
        """What was done, and what that proves."""
        return self._answer.method

    @property
    def notes(self) -> list[str]:
        """Cautions and other warnings, then every assumption."""
        return self._answer.all_notes

    @property
    def cautions(self) -> list[list[dict[str, str]]]:
        """For each design, the `check` and the `text` of each caution about it."""
        return [data.cautions_of(self._answer, row) for row in range(len(self))]

    @property
    def steps(self) -> list[list[dict[str, float]]]:
        """For each design of a layout, the `start`, `length`, `diameter` and `bore` of each step."""
        return [data.steps_of(self._answer, row) for row in range(len(self))]

    @cached_property
    def table(self) -> "pandas.DataFrame":
        """A design a row. `table.attrs["units"]` gives each column's SI unit."""
        return spreadsheet.as_frame(self._answer)

    def to_frame(self, *, units: str | None = None, columns: Sequence[str] | None = None) -> "pandas.DataFrame":
        """The table of the CSV: in the units of display, or in "SI" or "US" ones, with the unit in each header."""
        return spreadsheet.as_shown_frame(self._answer, unit_system(units or self._answer.units), columns)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return data.as_data(self._answer)

    def to_json(self) -> str:
        return "".join(data.json_pieces(self._answer))

    def to_csv(self, path: PathLike, *, columns: Sequence[str] | None = None) -> None:
        """Writes every design in the units of display. A path that ends in .xlsx gets a workbook."""
        save(path, spreadsheet.as_named(self._answer, path, columns), self._inputs, "csv")

    def plot(self, path: PathLike | None = None, *, design: int = 1) -> "Figure":
        """The matplotlib figure, also saved if `path` names a .png, .svg or .pdf. Designs count from 1."""
        figure = plots.plot_figure(self._answer, row_of(design))
        if path is not None:
            save(path, figure.as_bytes(plots.format_of(path)), self._inputs, "plot")
        return figure

    def report(
        self,
        path: PathLike | None = None,
        *,
        design: int = 1,
        project: str | None = None,
        document_number: str | None = None,
        revision: str | None = None,
        author: str | None = None,
        checker: str | None = None,
    ) -> str | None:
        """Writes the calculation as one HTML file or, with no path, returns its text. Designs count from 1.

        The other keywords fill the title block, and stand over the study's [document].
        """
        answer = self._answer.titled(locals())
        if path is not None:
            calculation.check_name(path)
        text = calculation.report_html(answer, row_of(design), self._files)
        if path is None:
            return text
        save(path, text.encode(), self._inputs, "report")
        return None

    def drawing(
        self,
        path: PathLike,
        *,
        design: int = 1,
        project: str | None = None,
        document_number: str | None = None,
        revision: str | None = None,
        author: str | None = None,
        checker: str | None = None,
    ) -> None:
        """Writes a line of round shafts for the shop, as .dxf, .step, .svg or .pdf. Keywords are as for `report`."""
        answer = self._answer.titled(locals())
        content = drawing.drawing_bytes(answer, row_of(design), drawing.format_of(path))
        save(path, content, self._inputs, "drawing")

    def study(self, path: PathLike, *, design: int = 1) -> None:
        """Writes one design as a plain study in TOML, with nothing left open. Designs count from 1."""
        study_file.check_name(path)
        save(path, study_file.study_bytes(self._answer, row_of(design), path), self._inputs, "study")

    def _repr_html_(self) -> str:
        from shaftopt.report.calculation.notebook import notebook_html

        return notebook_html(self._answer)

    def __len__(self) -> int:
        return len(self._answer)

    def __repr__(self) -> str:
        return terminal.as_text(self._answer)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (_MADE_BY, _pickled((self._answer, self._inputs, self._files)))


def _pickled(content: object) -> bytes:
    """A study's graph is made of local functions, which only cloudpickle can store."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):
        def reducer_override(self, value: Any) -> Any:
            is_cache = type(value) is type(cache(len))
            if is_cache and (ismethod(value.__wrapped__) or "<locals>" in getattr(value, "__qualname__", "<locals>")):
                return cache, (value.__wrapped__,)  # it has no name to be found by
            return super().reducer_override(value)

    Pickler(file := io.BytesIO()).dump(content)
    return file.getvalue()


def _unpickled(made_by: str, content: bytes) -> Result:
    if made_by != _MADE_BY:  # it holds compiled code, which another Python would misread
        raise pickle.UnpicklingError(f"This Result is of {made_by}, not {_MADE_BY}. Solve the study again.")
    return Result(*pickle.loads(content))
