"""One design as the file of a plain study."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from shaftopt.inputs import Folder, InputError, quoted
from shaftopt.solving import Answer, design_of
from shaftopt.solving.plain import plain_study
from shaftopt.study.build import build_study
from shaftopt.study.document import study_text

_NAMING_FILES = ("curve", "log", "file", "catalog")


def check_name(path: str | os.PathLike[str]) -> None:
    if os.path.splitext(path)[1].lower() not in ("", ".toml"):
        raise InputError("study", f"a study is written as TOML, so end {quoted(os.fspath(path), 200)} in .toml.")


def study_data(answer: Answer, row: int) -> dict[str, Any]:
    if (design := design_of(answer, row)) is None:
        raise InputError("design", f"design {row + 1} does not exist, so it has no study to write.")
    if design.unit_length:
        raise InputError("length", "a study needs the shaft's length. Give one.")
    raw, draft = plain_study(design), design.study.draft
    raw.pop("document", None)
    raw = {"document": given} | raw if (given := answer.title_fields.given()) else raw
    try:
        build_study(raw, draft.files, draft.units)
    except InputError as error:
        problem = (
            f"what was chosen for {error.place} cannot be written as a fixed value. Fix it in a copy of the study."
        )
        raise InputError("study", problem) from None
    return raw


def study_bytes(answer: Answer, row: int, path: str | os.PathLike[str]) -> bytes:
    """The files that it names are found from `path`, wherever that is."""
    raw, origin = study_data(answer, row), answer.origin(row)
    assert origin and origin[0].study
    files, folder = origin[0].study.draft.files, Path(os.path.expanduser(path)).resolve().parent
    if isinstance(files, Folder) and files.base.resolve() != folder:
        found = {name: files.find(name) for name in files.used if not os.path.isabs(os.path.expanduser(name))}
        raw = _renamed(raw, {name: _seen_from(folder, one) for name, one in found.items() if one.exists()})
    return study_text(raw).encode(errors="replace")


def _seen_from(folder: Path, file: Path) -> str:
    with suppress(ValueError):  # on Windows, they may be on different drives
        return Path(os.path.relpath(file.resolve(), folder)).as_posix()
    return file.resolve().as_posix()


def _renamed(raw: Any, names: dict[str, str], key: str = "") -> Any:
    if isinstance(raw, dict):
        return {inner: _renamed(value, names, inner) for inner, value in raw.items()}
    if isinstance(raw, list):
        return [_renamed(value, names, key) for value in raw]
    return names.get(raw, raw) if key in _NAMING_FILES and isinstance(raw, str) else raw
