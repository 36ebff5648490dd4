"""Where named files come from: a folder on disk, or the attachments of a request."""

import os
import stat
from abc import ABC, abstractmethod
from contextlib import suppress
from pathlib import Path
from typing import Any

from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.limits import MAX_FILE_BYTES


class Files(ABC):
    """A source of files that remembers what was read."""

    def __init__(self) -> None:
        self.used: dict[str, bytes] = {}
        self.paths: list[Path] = []  # real paths, so that an output never overwrites an input
        self.digested: dict[str, Any] = {}  # what was slow to make of a file, since a study may be read several times

    def read(self, name: str, place: str) -> bytes:
        if name not in self.used:
            data = self._fetch(name, place)
            if len(data) > MAX_FILE_BYTES:
                raise _too_large(name, place)
            self.used[name] = data
        return self.used[name]

    def protect(self, name: str) -> None:  # noqa: B027
        """Keeps outputs off a file that an input names, even if it is never read."""

    @abstractmethod
    def _fetch(self, name: str, place: str) -> bytes: ...


class Folder(Files):
    """Files on disk, named relative to `base`."""

    def __init__(self, base: Path) -> None:
        super().__init__()
        self.base = Path(base)

    def _fetch(self, name: str, place: str) -> bytes:
        try:
            path = self.find(name)
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                raise InputError(place, f"{quoted(name, 200)} is a folder. Name a file in it.")
            if not stat.S_ISREG(status.st_mode):
                raise InputError(place, f"{quoted(name, 200)} is not a regular file. Save the data to a file first.")
            if status.st_size > MAX_FILE_BYTES:
                raise _too_large(name, place)
            with path.open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        except InputError:
            raise
        except FileNotFoundError:
            raise InputError(place, self._not_found(name)) from None
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "it is not a valid file name"
            raise InputError(place, f"cannot read {quoted(name, 200)}: {cause}.") from None
        self.paths.append(path.resolve())
        return data

    def protect(self, name: str) -> None:
        with suppress(OSError, ValueError):
            if (path := self.find(name)).is_file():
                self.paths.append(path.resolve())

    def find(self, name: str) -> Path:
        path = self.base / os.path.expanduser(name)
        written_on_windows = self.base / name.replace("\\", "/")
        return written_on_windows if not path.exists() and written_on_windows.exists() else path

    def _not_found(self, name: str) -> str:
        path = self.find(name)
        try:
            hint = suggestion(path.name, os.listdir(path.parent))
        except OSError:
            hint = ""
        problem = f"file {quoted(name, 200)} not found in {quoted(path.parent.absolute(), 200)}."
        return f"{problem} {hint}" if hint.startswith("Did") else problem


class Attachments(Files):
    """Files that travel with a request. The disk is never touched."""

    def __init__(self, contents: dict[str, bytes]) -> None:
        super().__init__()
        self.contents = contents

    def _fetch(self, name: str, place: str) -> bytes:
        if name not in self.contents:
            problem = f"no file named {quoted(name)} is attached. Send it with the request."
            raise InputError(place, f"{problem} {suggestion(name, self.contents)}".strip())
        return self.contents[name]


def data_folder(name: str) -> Path:
    """The shipped "catalogs" or "studies": inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    packed = package / "data" / name
    return packed if packed.is_dir() else package.parent / name


def _too_large(name: str, place: str) -> InputError:
    return InputError(
        place, f"{quoted(name, 200)} is too large: the limit is {MAX_FILE_BYTES // 10**6} MB. Split it or trim it."
    )
