"""The commands and their flags."""

import argparse
import re
from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from shaftopt.inputs import suggestion
from shaftopt.inputs.curves.curve import CURVE_HINTS
from shaftopt.inputs.datasheets.request import CHOICES
from shaftopt.inputs.sheets.fields import CAUTION_MODES, SIZE_FIELDS, SWITCHES
from shaftopt.solving.solve import METHODS
from shaftopt.study.language.title_fields import TITLE_FLAGS
from shaftopt.tasks.swap import FIELDS as SWAP_FIELDS
from shaftopt.version import __version__

_EXAMPLES = """examples:
  shaftopt size --power "15 kW" --speed "1450 rpm" --material 1045
  shaftopt example pumps && shaftopt size pumps.csv --xlsx sized.xlsx
  shaftopt example tutorial && shaftopt size motor.pdf --variant EX-55 --material C45
  shaftopt example propeller-shaft && shaftopt run propeller-shaft.toml --csv front.csv
  shaftopt compare --diameter "50 mm" --bore-ratio 0.7 --equal stiffness

exit status: 0 passed or solved, 1 failed or infeasible, 2 unusable input, 3 no verdict"""
_OUTPUTS = ("json", "csv", "xlsx", "columns", "plot", "report", "design", "units")
_DRAWING = "write the shaft for the shop, as .dxf, .step, .svg or .pdf; repeat it for several"
_TIME_LIMIT = 'stop the search with the best so far, after these seconds or a time such as "2 min"'


def flag_of(field: str) -> str:
    return "--" + field.replace("_", "-")


def with_negative_values(arguments: Iterable[str]) -> list[str]:
    """argparse would take -300Nm for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-[\d.]", argument):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later release adds a flag.
        super().__init__(allow_abbrev=False, **settings)
        self.register("action", None, _Once)

    def parse_known_args(self, *arguments: Any, **settings: Any) -> Any:
        options, extra = super().parse_known_args(*arguments, **settings)
        if extra and extra[0].startswith("-"):
            flag = extra[0].partition("=")[0]
            self.error(f"there is no flag {flag!r}. {suggestion(flag, self._option_string_actions)}")
        if extra:
            self.error(f'{extra[0]!r} is out of place. Put a value and its unit in quotes, as --torque "300 N*m".')
        return options, extra

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (See `{self.prog} --help`.)\n")


class _Once(argparse.Action):
    """A flag given twice would lose its first value in silence."""

    def __call__(self, parser: Any, options: Any, value: Any, flag: str | None = None) -> None:
        if flag and getattr(options, self.dest) not in (self.default, value):
            parser.error(f"{flag} is given twice. Keep one.")
        setattr(options, self.dest, value)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="shaftopt",
        description="Finds the lightest shaft that can be bought, and proves it.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"shaftopt {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")

    run = command("run", "solve a study or a layout: check, size, optimise or sweep")
    run.add_argument("study", metavar="STUDY", help="a TOML or JSON file")
    _add_cautions(run)
    _add_search(run)
    _add_outputs(run, *_OUTPUTS, "drawing", "study", "advice")

    size = command("size", "size one round shaft, or every row of a spec sheet")
    sheet = "a CSV, xlsx, xls or ods spec sheet, or a maker's data sheet in PDF; flags fill what it lacks"
    size.add_argument("file", metavar="SHEET", nargs="?", help=sheet)
    _add_fields(
        size, "the shaft and its load", {field: text for field, text in SIZE_FIELDS.items() if field not in CURVE_HINTS}
    )
    _add_fields(
        size, "hints for reading the curve or, with none, the sheet", {hint: SIZE_FIELDS[hint] for hint in CURVE_HINTS}
    )
    _add_fields(size, "within a data sheet", CHOICES)
    _add_outputs(size, *_OUTPUTS, "drawing", "advice")

    compare = command("compare", "set solid beside hollow, for a study or for one diameter")
    compare.add_argument("study", metavar="STUDY", nargs="?", help="a TOML or JSON file")
    _add_cautions(compare)
    compare.add_argument("--time-limit", metavar="TIME", help=_TIME_LIMIT)
    _add_fields(compare, "without a study", SWAP_FIELDS)
    _add_outputs(compare, *_OUTPUTS, "drawing")

    for solving in (run, size, compare):
        _add_fields(solving, "title block of the report and the drawing", TITLE_FLAGS)

    curve = command("curve", "show what is read from an engine curve, and its peak")
    curve.add_argument("file", metavar="FILE", help="a CSV, text, xlsx, xls or ods table")
    _add_fields(curve, "hints", {hint: SIZE_FIELDS[hint] for hint in CURVE_HINTS})
    _add_outputs(curve, "json", "csv", "plot", "units")

    catalog = command("catalog", "list the catalogs, or show one")
    catalog.add_argument("name", metavar="NAME", nargs="?", help="a built-in catalog, or your own file")
    _add_outputs(catalog, "json", "csv")

    example = command("example", "list the examples, or copy one into this folder")
    example.add_argument("name", metavar="NAME", nargs="?")

    serve = command("serve", "serve the web page and the HTTP API")
    serve.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1; any other needs SHAFTOPT_TOKEN set")
    serve.add_argument("--port", type=int, default=8000, help="default 8000; 0 takes any free port")
    serve.add_argument("--time-limit", default="60", metavar="TIME", help="for one search; default 60 s")
    return parser


def _add_fields(parser: argparse.ArgumentParser, title: str, fields: Mapping[str, str]) -> None:
    group = parser.add_argument_group(title)
    for field, text in fields.items():
        optional: dict[str, Any] = {"nargs": "?", "const": "yes"} if field in SWITCHES else {}
        group.add_argument(
            flag_of(field), metavar=field.split("_")[-1].upper(), help=text.replace("%", "%%"), **optional
        )


def _add_cautions(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cautions", type=str.lower, choices=CAUTION_MODES, help=SIZE_FIELDS["cautions"])


def _add_search(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("search")
    group.add_argument("--time-limit", metavar="TIME", help=_TIME_LIMIT)
    group.add_argument("--method", choices=METHODS, default="auto", help="force an optimiser")
    group.add_argument("--trials", type=int, metavar="N", help="Optuna's trials, those already stored included")
    group.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    group.add_argument("--storage", metavar="PATH", help="an SQLite file or Optuna URL, to resume or share a search")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run a sweep on this Dask cluster")
    group.add_argument("--workers", type=int, metavar="N", help="processes for a large sweep; default every core")


def _add_outputs(parser: argparse.ArgumentParser, *names: str) -> None:
    flags: dict[str, dict[str, Any]] = {
        "json": {"action": "store_true", "help": "print JSON in place of text"},
        "csv": {"metavar": "FILE", "help": "write the whole table as CSV"},
        "xlsx": {"metavar": "FILE", "help": "write the whole table as a workbook"},
        "columns": {"metavar": "NAMES", "help": "keep only these in that table, such as mass,diameter or '*.slope'"},
        "plot": {"metavar": "FILE", "help": "draw it, as .png, .svg or .pdf"},
        "report": {"metavar": "FILE", "help": "write the calculation, as one HTML file"},
        "design": {"type": int, "metavar": "N", "help": "the design, or row, to draw and calculate; default 1"},
        "units": {"type": str.upper, "choices": ("SI", "US"), "help": "units of display; JSON is always SI"},
        "drawing": {"metavar": "FILE", "action": "append", "help": _DRAWING},
        "study": {
            "metavar": "FILE",
            "dest": "study_file",
            "help": "write the design as a plain study, to carry on with",
        },
        "advice": {"action": "store_true", "help": "say what would help: relaxed limits, and runners-up"},
    }
    group = parser.add_argument_group("output")
    for name in names:
        group.add_argument(f"--{name}", **flags[name])
