"""The Python interface."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from shaftopt.inputs import Folder, InputError, quoted
from shaftopt.inputs.datasheets.request import CHOICES
from shaftopt.inputs.quantities.time_limit import read_time_limit
from shaftopt.inputs.sheets.fields import SIZE_FIELDS
from shaftopt.inputs.study_file import parse_study
from shaftopt.inputs.tables.frames import with_frames_attached
from shaftopt.result import PathLike, Result
from shaftopt.solving import Options, solve_study
from shaftopt.solving.advice import add_advice
from shaftopt.study.build import build_study
from shaftopt.study.reading import unit_system
from shaftopt.tasks.layout import is_layout, solve_layout
from shaftopt.tasks.swap import swap

if TYPE_CHECKING:
    from datetime import timedelta

    import pandas
    import pint

Value: TypeAlias = "str | float | pint.Quantity[Any] | None"
Table: TypeAlias = "PathLike | pandas.DataFrame | pandas.Series | None"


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
    """Solves a study or a layout, given as the path of a TOML or JSON file or as a dict of the same form.

    `progress` is called with what is being done and the fraction finished. The rest are the flags of `shaftopt run`.
    """
    raw, files = _open(study)
    stored = None if storage is None else os.fspath(storage)
    if stored is not None:
        files.paths.append(Path(os.path.expanduser(stored.removeprefix("sqlite:///"))).absolute())
    options = Options(
        method, trials, seed, stored, scheduler, workers, progress=progress, time_limit=read_time_limit(time_limit)
    )
    if is_layout(raw):
        answer = solve_layout(raw, files, units, options, cautions)
    else:
        answer = solve_study(build_study(raw, files, units, cautions=cautions), options)
    if advice:
        add_advice(answer, options)
    return Result(answer, files.paths)


def size(
    spec_sheet: Table = None,
    /,
    *,
    torque: Value = None,
    power: Value = None,
    speed: Value = None,
    curve: Table = None,
    displacement: Value = None,
    pressure: Value = None,
    inertia: Value = None,
    run_up_time: Value = None,
    sudden_stop: bool | str | None = None,
    joint_angle: Value = None,
    gear_ratio: Value = None,
    service_factor: Value = None,
    efficiency: Value = None,
    length: Value = None,
    material: str | None = None,
    shear_modulus: Value = None,
    density: Value = None,
    yield_strength: Value = None,
    shear_yield_strength: Value = None,
    max_stress: Value = None,
    max_twist: Value = None,
    safety_factor: Value = None,
    bore_ratio: Value = None,
    diameter: Value = None,
    bore: Value = None,
    wall: Value = None,
    catalog: Table = None,
    bending_moment: Value = None,
    keyway: bool | str | None = None,
    cross_hole: Value = None,
    top_speed: Value = None,
    cautions: str | None = None,
    sheet: str | int | None = None,
    speed_column: str | int | None = None,
    torque_column: str | int | None = None,
    power_column: str | int | None = None,
    speed_unit: str | None = None,
    torque_unit: str | None = None,
    power_unit: str | None = None,
    variant: str | int | None = None,
    page: str | int | None = None,
    units: str = "SI",
    advice: bool = False,
    **duty: Any,  # a misspelt keyword, which is refused with the nearest one
) -> Result:
    """Sizes one round shaft, or one for each row of a spec sheet, or for each variant of a data sheet in PDF.

    The keywords are the flags of `shaftopt size`, such as `torque="300 N*m"` and `max_stress="40 MPa"`.
    A DataFrame serves as the sheet, the `curve` or the `catalog`.
    """
    given = {name: value for name, value in locals().items() if name in SIZE_FIELDS or name in CHOICES}
    duty = {name: value for name, value in given.items() if value is not None} | duty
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
