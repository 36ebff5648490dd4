"""The commands that show a curve, a catalog or an example, and solve nothing."""

import json
import re
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from shaftopt.cli import statuses
from shaftopt.cli.outputs import Output, write_files
from shaftopt.inputs import Folder, InputError, printable, quoted
from shaftopt.inputs.catalogs.catalog import BUILT_IN, catalog_table
from shaftopt.inputs.curves.curve import CURVE_HINTS, load_curve
from shaftopt.inputs.examples import EXAMPLE_SHEETS, example_files, example_sheet, example_titles
from shaftopt.inputs.quantities.kinds import SPEED, TORQUE
from shaftopt.report import plots
from shaftopt.report.data import curve_data
from shaftopt.report.figures import amount
from shaftopt.report.saving import save
from shaftopt.report.spreadsheet import csv_of, curve_csv
from shaftopt.report.terminal import aligned
from shaftopt.solving import in_reading_order

_LONGEST_CELL = 28
_WORDY = re.compile(r"aliases|source|note", re.IGNORECASE)
_SECONDARY = re.compile(r"grade|family|youngs|poisson|tube_only|max_wall|checked|corner_radius|largest_fillet|f0")
_MOST_COLUMNS = 10


def show_curve(options: Namespace) -> int:
    files, units = Folder(Path()), options.units or "SI"
    curve = load_curve({"file": options.file, **{hint: getattr(options, hint) for hint in CURVE_HINTS}}, files, "curve")
    status = _write(
        options,
        files,
        csv=lambda: curve_csv(curve, units),
        plot=lambda: plots.curve_bytes(curve, units, plots.format_of(options.plot)),
    )
    if options.json:
        print(json.dumps(curve_data(curve)))
        return status
    lowest, top = (amount(speed, SPEED, units) for speed in (curve.speeds[0], curve.top_speed))
    lines = [
        f"Peak torque {amount(curve.peak_torque, TORQUE, units)} at {amount(curve.peak_speed, SPEED, units)}",
        f"{len(curve.speeds):,} points, from {lowest} to {top}",
        *(f"  - {note}" for note in in_reading_order([curve.reading, *curve.notes])),
    ]
    print("\n".join(map(printable, lines)))
    return status


def _write(options: Namespace, files: Folder, **makers: Callable[[], bytes]) -> int:
    outputs = [
        Output(f"--{name}", path, make) for name, make in makers.items() if (path := getattr(options, name)) is not None
    ]
    return statuses.GOOD if len(write_files(outputs, files.paths)) == len(outputs) else statuses.UNUSABLE


def show_catalog(options: Namespace) -> int:
    files = Folder(Path())
    if options.name is None:
        headers, rows = ["catalog", "holds"], [list(entry) for entry in BUILT_IN.items()]
    else:
        headers, rows = catalog_table(options.name, files, "catalog")
    table = {header: [row[index] for row in rows] for index, header in enumerate(headers)}
    status = _write(options, files, csv=lambda: csv_of(table))
    if options.json:
        print(json.dumps({"format": 1, "rows": [dict(zip(headers, row, strict=True)) for row in rows]}))
    elif options.name is None:
        print("\n".join([*aligned(rows, (True, True)), "", "Show one with `shaftopt catalog NAME`."]))
    else:
        _print_catalog(headers, rows)
    return status


def _print_catalog(headers: list[str], rows: list[list[str]]) -> None:
    kept = [
        index for index, header in enumerate(headers) if not _WORDY.match(header) and any(row[index] for row in rows)
    ]
    kept = [index for index in kept if len(kept) <= _MOST_COLUMNS or not _SECONDARY.match(headers[index])]
    parted = [headers[index].replace("_", " ").partition(" [") for index in kept]
    lines = [[name for name, _, _ in parted], [unit.rstrip("]") for _, _, unit in parted]]
    lines += [[printable(row[index])[:_LONGEST_CELL] for index in kept] for row in rows]
    texts = [any(re.search("[A-Za-z]{2}", row[index]) for row in rows) for index in kept]
    print("\n".join(aligned([list(map(printable, line)) for line in lines], texts)))
    if "source" in headers:
        sources = dict.fromkeys(row[headers.index("source")] for row in rows)
        print("\nSources:", *(f"  - {printable(one)}" for one in sources if one), sep="\n")
    print("\n--csv and --json hold every column, with each row's source.")


def show_example(options: Namespace) -> int:
    if options.name is None:
        lines = aligned(list((example_titles() | EXAMPLE_SHEETS).items()), (True, True))
        print(*lines, "", "Copy one with `shaftopt example NAME`.", sep="\n")
        return statuses.GOOD
    sheet = example_sheet(options.name)
    files = sheet or example_files(options.name, "example", (".csv", ".pdf"))
    for name, content in files.items():
        if Path(name).exists() and (not Path(name).is_file() or Path(name).read_bytes() != content):
            raise InputError("example", f"{quoted(name)} is here already and differs. Move it, or use another folder.")
    for name, content in files.items():
        save(name, content, (), "example")
    print(f"Wrote {', '.join(files)}. Solve it with `shaftopt {'size' if sheet else 'run'} {next(iter(files))}`.")
    return statuses.GOOD
