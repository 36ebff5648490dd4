"""The Python interface."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from shaftopt.inputs import Folder, InputError, quoted
from shaftopt.inputs.quantities.time_limit import read_time_limit
from shaftopt.inputs.study_file import parse_study
from shaftopt.inputs.tables.frames import with_frames_attached
from shaftopt.report import calculation, data, plots, spreadsheet, terminal
from shaftopt.report.saving import save
from shaftopt.solving import Answer, Options, solve_study
from shaftopt.solving.advice import add_advice
from shaftopt.solving.design import row_of
from shaftopt.study.build import build_study
from shaftopt.study.reading import unit_system
from shaftopt.tasks.swap import swap

if TYPE_CHECKING:
    from datetime import timedelta

    import pandas
    from matplotlib.figure import Figure

PathLike: TypeAlias = str | os.PathLike[str]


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

    @cached_property
    def table(self) -> "pandas.DataFrame":
        """A design a row. `table.attrs["units"]` gives each column's SI unit."""
        return spreadsheet.as_frame(self._answer)

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return data.as_data(self._answer)

    def to_json(self) -> str:
        return "".join(data.json_pieces(self._answer))

    def to_csv(self, path: PathLike) -> None:
        """Writes every design in the units of display. A path that ends in .xlsx gets a workbook."""
        save(path, spreadsheet.as_named(self._answer, path), self._inputs, "csv")

    def plot(self, path: PathLike | None = None, *, design: int = 1) -> "Figure":
        """The matplotlib figure, also saved if `path` names a .png, .svg or .pdf. Designs count from 1."""
        figure = plots.plot_figure(self._answer, row_of(design))
        if path is not None:
            save(path, figure.as_bytes(plots.format_of(path)), self._inputs, "plot")
        return figure

    def report(self, path: PathLike | None = None, *, design: int = 1) -> str | None:
        """Writes the calculation as one HTML file or, with no path, returns its text. Designs count from 1."""
        if path is not None:
            calculation.check_name(path)
        text = calculation.report_html(self._answer, row_of(design), self._files)
        if path is None:
            return text
        save(path, text.encode(), self._inputs, "report")
        return None

    def drawing(self, path: PathLike, *, design: int = 1) -> None:
        """Writes a line of round shafts for the shop, as .dxf, .step, .svg or .pdf. Designs count from 1."""
        from shaftopt.report.drawing import drawing_bytes, format_of

        save(path, drawing_bytes(self._answer, row_of(design), format_of(path)), self._inputs, "drawing")

    def _repr_html_(self) -> str:
        from shaftopt.report.calculation.notebook import notebook_html

        return notebook_html(self._answer)

    def __len__(self) -> int:
        return len(self._answer)

    def __repr__(self) -> str:
        return terminal.as_text(self._answer)


def run(
    study: PathLike | Mapping[str, Any],
    *,
    units: str | None = None,
    method: str = "auto",
    trials: int | None = None,
    seed: int = 0,
    storage: PathLike | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    advice: bool = False,
    cautions: str | None = None,
    time_limit: "float | str | timedelta | None" = None,
    progress: Callable[[str, float], None] | None = None,
) -> Result:
    """Solves a study, given as the path of a TOML or JSON file or as a dict of the same form.

    `progress` is called with what is being done and the fraction finished. The rest are the flags of `shaftopt run`.
    """
    raw, files = _open(study)
    stored = None if storage is None else os.fspath(storage)
    if stored is not None:
        files.paths.append(Path(os.path.expanduser(stored.removeprefix("sqlite:///"))).absolute())
    options = Options(method, trials, seed, stored, scheduler, workers, progress=progress, time_limit=read_time_limit(time_limit))
    answer = solve_study(build_study(raw, files, units, cautions=cautions), options)
    if advice:
        add_advice(answer, options)
    return Result(answer, files.paths)


def size(
    spec_sheet: "PathLike | pandas.DataFrame | None" = None, /, *, units: str = "SI", advice: bool = False, **duty: Any
) -> Result:
    """Sizes one round shaft, or one for each row of a spec sheet, or for each variant of a data sheet in PDF.

    The keywords are the flags of `shaftopt size`, such as `torque="300 N*m"` and `max_stress="40 MPa"`.
    A DataFrame serves as the sheet, the `curve` or the `catalog`.
    """
    from shaftopt.tasks.size.sizing import size_shaft, size_sheet

    files, units = Folder(Path()), unit_system(units)
    duty = {field: os.fspath(value) if isinstance(value, os.PathLike) else value for field, value in duty.items()}
    spec_sheet, duty = with_frames_attached(spec_sheet, files, "spec_sheet"), with_frames_attached(duty, files)
    if spec_sheet is None:
        answer = size_shaft(duty, files, units)
    elif _path(spec_sheet, "spec_sheet").lower().endswith(".toml"):
        raise InputError(os.fspath(spec_sheet), "this is a study, not a spec sheet. Solve it with `shaftopt run`.")
    else:
        beside = Folder(Path(os.path.expanduser(spec_sheet)).parent)
        beside.paths, beside.used = files.paths, dict(files.used)
        for field in ("curve", "catalog"):
            # A file that the caller names is found from here; one that the sheet names, beside the sheet.
            if isinstance(duty.get(field), str) and os.path.isfile(duty[field]) and beside.base != Path():
                duty[field] = os.path.abspath(duty[field])
        answer = size_sheet(os.fspath(spec_sheet), duty, files, units, beside)
    if advice:
        add_advice(answer, Options())
    return Result(answer, files.paths, files.used)


def compare(
    study: PathLike | Mapping[str, Any] | None = None,
    *,
    units: str | None = None,
    cautions: str | None = None,
    time_limit: "float | str | timedelta | None" = None,
    **section: Any,
) -> Result:
    """Sets solid beside hollow: for a study, or for a `diameter` with its `bore_ratio`, `bore` or `wall`.

    With a diameter, `equal` is "strength", "stiffness" or "mass"; `material` is the given shaft's, and
    `other_material` that of its replacement.
    """
    from shaftopt.tasks.compare import compare_study

    if study is None:
        if time_limit is not None:
            raise InputError("time_limit", "two sections are compared in closed form, with no search. Remove it.")
        return Result(swap(section, unit_system(units or "SI")))
    for field, value in section.items():
        if value is not None:
            raise InputError(field, "give either a study or a diameter to compare, not both.")
    raw, files = _open(study)
    options = Options(time_limit=read_time_limit(time_limit))
    return Result(compare_study(raw, files, units, options, cautions), files.paths)


def _path(path: object, place: str) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(place, f"expected the path of a file; got {quoted(path)}.")
    return os.fspath(path)


def _open(study: PathLike | Mapping[str, Any]) -> tuple[Mapping[str, Any], Folder]:
    """The study, and the folder that its file names count from."""
    if isinstance(study, Mapping):
        files = Folder(Path())
        return with_frames_attached(study, files), files
    name, here = _path(study, "study"), Folder(Path())
    if name.lower().endswith((".csv", ".tsv")):
        problem = "this is a table, not a study. Use `shaftopt size` for a spec sheet, or `shaftopt curve`."
        raise InputError(name, problem)
    raw = parse_study(here.read(name, "study"), name)
    beside = Folder(Path(os.path.expanduser(name)).parent)
    beside.paths = here.paths
    return raw, beside
