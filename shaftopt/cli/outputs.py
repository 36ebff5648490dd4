"""The files that a command writes."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from shaftopt.cli.streams import complain
from shaftopt.inputs import InputError
from shaftopt.lifetime import exiting_on_sigterm
from shaftopt.report.saving import Content, check_target, save


class Output(NamedTuple):
    flag: str  # as it is typed
    path: str
    make: Callable[[], Content] = bytes


def check_paths(outputs: Sequence[Output], inputs: Iterable[Path] = ()) -> None:
    targets = set()
    for output in outputs:
        if (target := check_target(output.path, inputs, output.flag)) in targets:
            raise InputError(output.flag, "two outputs have the same file. Give each its own.")
        targets.add(target)


def write_files(outputs: Sequence[Output], inputs: Iterable[Path]) -> list[str]:
    """Gives the paths that were written. One that fails is reported, and costs none of the others."""
    check_paths(outputs, inputs)
    written = []
    for flag, path, make in outputs:
        try:
            content = make()
            with exiting_on_sigterm():  # so that a half-written file is removed
                save(path, content, inputs, flag)
            written.append(path)
        except InputError as error:
            complain(InputError("--columns" if error.place == "columns" else flag, error.problem))
    return written
