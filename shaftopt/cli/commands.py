"""What each command does."""

import os
import re
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from shaftopt import api
from shaftopt.cli import statuses
from shaftopt.cli.arguments import flag_of
from shaftopt.cli.listings import show_catalog, show_curve, show_example
from shaftopt.cli.outputs import Output, check_paths, write_files
from shaftopt.cli.streams import Progress, complain
from shaftopt.inputs import InputError
from shaftopt.inputs.datasheets.request import CHOICES
from shaftopt.inputs.quantities.time_limit import read_time_limit
from shaftopt.inputs.sheets.fields import SIZE_FIELDS
from shaftopt.report import calculation, data, drawing, plots, spreadsheet, study_file, terminal
from shaftopt.report.saving import Content
from shaftopt.solving import design_of
from shaftopt.study.language.title_fields import TITLE_FLAGS, TitleFields
from shaftopt.tasks.swap import FIELDS as SWAP_FIELDS

_SEARCH_FLAGS = ("method", "trials", "seed", "storage", "scheduler", "workers", "time_limit")
_FILE_FLAGS = {"--csv": "csv", "--xlsx": "xlsx", "--plot": "plot", "--report": "report", "--study": "study_file"}
# The outputs that show one design, and what refuses a wrong name for each.
_NAME_CHECKS: dict[str, Callable[[str], object]] = {
    "--plot": plots.format_of,
    "--report": calculation.check_name,
    "--drawing": drawing.format_of,
    "--study": study_file.check_name,
}


def _run(options: Namespace) -> int:
    _check_outputs(options, options.study)
    settings = _picked(options, ("units", "cautions", "advice", *_SEARCH_FLAGS))
    with Progress() as progress:
        result = api.run(options.study, progress=progress, **settings)
    return _deliver(result, options)


def _size(options: Namespace) -> int:
    _check_outputs(options, options.file)
    try:
        result = api.size(options.file, **_picked(options, ("units", "advice", *CHOICES, *SIZE_FIELDS)))
    except InputError as error:
        raise error if options.file else _in_flags(error, SIZE_FIELDS) from None
    return _deliver(result, options)


def _compare(options: Namespace) -> int:
    _check_outputs(options, options.study)
    try:
        result = api.compare(options.study, **_picked(options, ("units", "cautions", "time_limit", *SWAP_FIELDS)))
    except InputError as error:
        raise error if options.study else _in_flags(error, SWAP_FIELDS) from None
    return _deliver(result, options)


def _serve(options: Namespace) -> int:
    from shaftopt.service.settings import TOKEN_VARIABLE, Settings

    settings = Settings(options.host, os.environ.get(TOKEN_VARIABLE, ""), read_time_limit(options.time_limit) or 0)
    if not all(map(find_spec, ("fastapi", "loky", "uvicorn"))):
        raise InputError("serve", 'the service is an extra. Install it with: pip install "shaftopt[service]"')
    from shaftopt.service.server import serve

    serve(settings, options.port)
    return statuses.GOOD


def _picked(options: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(options, name)) is not None}


def _in_flags(error: InputError, fields: Iterable[str]) -> InputError:
    """The same error, speaking of --max-stress where it said max_stress."""
    names = "|".join(field for field in fields if "_" in field and flag_of(field) not in error.problem)
    return InputError(
        error.place, re.sub(rf"(?<![\w\"/.])({names})\b(?![\"=])", lambda m: flag_of(m[1]), error.problem)
    )


def _outputs(options: Namespace) -> list[Output]:
    named = [(flag, getattr(options, name, None)) for flag, name in _FILE_FLAGS.items()]
    named += [("--drawing", path) for path in options.drawing or ()]
    return [Output(flag, path) for flag, path in named if path is not None]


def _check_outputs(options: Namespace, source: str | None) -> None:
    """Before the search, so that a slip in a file's name wastes none of it."""
    outputs = _outputs(options)
    check_paths(outputs, [Path(os.path.expanduser(source))] if source else [])
    for flag, path, _ in outputs:
        try:
            _NAME_CHECKS.get(flag, str)(path)
        except InputError as error:
            raise InputError(flag, error.problem) from None
    if options.columns is not None and options.csv is None and options.xlsx is None:
        raise InputError("columns", "it picks the columns of --csv and --xlsx. Give one of those, or remove it.")
    if options.design is not None and not any(output.flag in _NAME_CHECKS for output in outputs):
        flags = (
            "--plot, --report, --drawing and --study" if "study_file" in options else "--plot, --report and --drawing"
        )
        raise InputError("design", f"it picks the design for {flags}. Give one of those, or remove it.")
    TitleFields().overruled(vars(options))
    for field in _picked(options, TITLE_FLAGS):
        if not any(output.flag in ("--report", "--drawing", "--study") for output in outputs):
            raise InputError(
                field, "it fills the title block of --report and --drawing. Give one of those, or remove it."
            )


def _deliver(result: api.Result, options: Namespace) -> int:
    answer, row = result._answer.titled(vars(options)), 0 if options.design is None else options.design - 1
    if options.design is not None:
        design_of(answer, row)  # refuses a design that is not there, before any file is written
    makers: dict[str, Callable[[str], Content]] = {
        "--csv": lambda path: spreadsheet.as_named(answer, path, options.columns),
        "--xlsx": lambda _: spreadsheet.as_workbook(answer, options.columns),
        "--plot": lambda path: plots.plot_bytes(answer, plots.format_of(path), row),
        "--report": lambda _: calculation.report_html(answer, row, result._files).encode(errors="replace"),
        "--drawing": lambda path: drawing.drawing_bytes(answer, row, drawing.format_of(path)),
        "--study": lambda path: study_file.study_bytes(answer, row, path),
    }
    outputs = [Output(flag, path, partial(makers[flag], path)) for flag, path, _ in _outputs(options)]
    written = write_files(outputs, result._inputs)
    if options.json:
        sys.stdout.writelines(data.json_pieces(answer))
        print()
    else:
        print(terminal.as_text(answer, max(shutil.get_terminal_size((120, 24)).columns, 60)))
        if written:
            print(f"\nWrote {', '.join(written)}.")
    if answer.lost:
        complain(f"{len(answer.lost):,} of the sweep's rows were {next(iter(answer.lost.values()))}")
        return statuses.UNFINISHED
    # Where nothing fits, there may be no design to write, and the verdict says more than that.
    excused = ("--drawing", "--study") if row in answer.reasons and not answer.succeeded else ()
    if any(output.path not in written and output.flag not in excused for output in outputs):
        return statuses.UNUSABLE
    return statuses.GOOD if answer.succeeded else statuses.FAILED


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "run": _run,
    "size": _size,
    "compare": _compare,
    "curve": show_curve,
    "catalog": show_catalog,
    "example": show_example,
    "serve": _serve,
}
