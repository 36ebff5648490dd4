"""A study as a download that the command line runs to the same numbers."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Any

from shaftopt.inputs import Attachments, InputError, quoted
from shaftopt.inputs.curves.curve import load_curve
from shaftopt.inputs.quantities.kinds import SPEED
from shaftopt.service.jobs.outputs import MEDIA_TYPES
from shaftopt.service.messages import Job, Reply
from shaftopt.study.build import build_study
from shaftopt.study.document import plain_data, study_text
from shaftopt.study.language.title_fields import TitleFields

_MOST_WRITTEN_POINTS = 2000


def study_file(raw: Mapping[str, Any], files: Attachments, job: Job, command: str, notes: Sequence[str] = ()) -> Reply:
    """One TOML file, with its curves written in. Files that cannot be written in go beside it, in a zip."""
    study, remarks = plain_data(raw), list(notes)
    stem = job.stem
    if titled := TitleFields().overruled(job.title_fields).given():
        study["document"] = study.get("document", {}) | titled
    loads = study.get("load", [])
    for load in loads if isinstance(loads, list) else [loads]:
        remarks += _write_curve_in(load, files)
    needed = Attachments(files.contents)
    build_study(study, needed)
    lines = [f"To solve it: shaftopt {command} FILE", *remarks]
    comments = "".join(f"# {''.join(filter(str.isprintable, line))}\n" for line in lines)
    text = f"{comments}\n{study_text(study)}".encode()
    if not needed.used:
        return Reply(text, MEDIA_TYPES["study"], f"{stem}.toml")
    return Reply(_zipped({**needed.used, f"{stem}.toml": text}), "application/zip", f"{stem}.zip")


def _write_curve_in(load: dict[str, Any], files: Attachments) -> list[str]:
    """Returns what reading the file had to say, which the points alone no longer would."""
    spec = load.get("curve")
    if not isinstance(spec, str) and not (isinstance(spec, dict) and "file" in spec):
        return []
    curve = load_curve(spec, files, "curve")
    if len(curve.speeds) > _MOST_WRITTEN_POINTS:
        return []
    pairs = zip(curve.speeds, curve.torques, strict=True)
    points = [[float(f"{speed / SPEED.metric.factor:.14g}"), torque] for speed, torque in pairs]
    load["curve"] = {"speed_unit": "rpm", "torque_unit": "N*m", "points": points}
    return [f"The curve is from {quoted(curve.name)}. {curve.reading}", *curve.notes]


def _zipped(contents: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            path = PureWindowsPath(name)
            if path.anchor or ".." in path.parts or not path.name or name.startswith("~") or not name.isprintable():
                raise InputError("files", f"{quoted(name)} would not unpack beside the study. Give it a plain name.")
            archive.writestr(path.as_posix(), content)
    return buffer.getvalue()
