"""The example studies and spec sheets that ship with the package."""

import tomllib

from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.files import data_folder

EXAMPLE_SHEETS = {"pumps": "A spec sheet of several drives, for `shaftopt size`"}


def example_titles() -> dict[str, str]:
    paths = sorted(data_folder("studies").glob("*.toml"))
    return {path.stem: tomllib.loads(path.read_text("utf-8"))["title"] for path in paths}


def example_sheet(name: str) -> dict[str, bytes]:
    """Nothing, where that is not the name of one."""
    stem = name.removesuffix(".csv")
    return {f"{stem}.csv": (data_folder("studies") / f"{stem}.csv").read_bytes()} if stem in EXAMPLE_SHEETS else {}


def example_files(name: str, place: str, endings: tuple[str, ...] = (".csv",)) -> dict[str, bytes]:
    """The study, and then the files of those endings that it names."""
    name, known, folder = name.removesuffix(".toml"), example_titles(), data_folder("studies")
    if name not in known:
        raise InputError(place, f"there is no example {quoted(name)}. {suggestion(name, known)}")
    study = (folder / f"{name}.toml").read_bytes()
    named = [path for path in sorted(folder.iterdir()) if path.suffix in endings and f'"{path.name}"'.encode() in study]
    return {f"{name}.toml": study, **{path.name: path.read_bytes() for path in named}}
