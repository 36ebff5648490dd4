"""The `shaftopt` command: its `arguments`, the `commands` that solve, and the `listings` that only show.

They write to the standard `streams` and to their `outputs`, and end with one of the `statuses`.
"""

import atexit
import gc
import sys
import traceback
import warnings
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout

from shaftopt.cli import statuses
from shaftopt.cli.streams import Stream, complain
from shaftopt.inputs import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    out, err = Stream(sys.stdout), Stream(sys.stderr)
    with redirect_stdout(out), redirect_stderr(err), warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
        try:
            if arguments is None:
                _load_engine()
            status = _perform(sys.argv[1:] if arguments is None else arguments)
        except SystemExit as stop:  # after help, a slip in the flags, or a request to terminate
            status = int(stop.code or 0)
        except MemoryError:
            complain("the study is too large for this machine's memory. Take fewer values.")
            status = statuses.UNUSABLE
        except KeyboardInterrupt:
            complain("interrupted.")
            status = statuses.INTERRUPTED
        except Exception:  # Python's own status for this is that of a failed check
            traceback.print_exc()
            complain("this is a fault in shaftopt, and no verdict on the shaft.")
            status = statuses.UNFINISHED
        out.flush()
        if out.failure:
            complain(f"standard output: cannot write it: {out.failure.strerror}. Send it somewhere else.")
            status = statuses.UNUSABLE
        err.flush()
    return status


def _load_engine() -> None:
    """For a process that is all ours: the garbage collector would go over every module many times, and find nothing."""
    gc.disable()
    import shaftopt.cli.arguments

    gc.freeze()
    gc.enable()
    atexit.register(gc.freeze)


def _perform(arguments: Sequence[str]) -> int:
    from shaftopt.cli.arguments import build_parser, flag_of, with_negative_values

    parser = build_parser()
    options = parser.parse_args(with_negative_values(arguments))
    if options.command is None:
        parser.print_help()
        return statuses.GOOD

    from shaftopt.cli.commands import COMMANDS

    try:
        return COMMANDS[options.command](options)
    except InputError as error:
        if error.place in vars(options).keys() - {"study", "file", "name"} and not error.line:
            error.place = flag_of(error.place)
        first = InputError(error.place, error.problem)
        first.line = error.line
        complain(first, *error.others)
        return statuses.UNUSABLE
