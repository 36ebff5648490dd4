"""The tasks whose body is the fields of a duty, a spec sheet or a curve."""

from dataclasses import replace
from typing import Any

from shaftopt.inputs import Attachments, InputError
from shaftopt.inputs.curves.curve import load_curve
from shaftopt.report.digest import source_of
from shaftopt.service.jobs import names, outputs
from shaftopt.service.jobs.bodies import read_fields, read_upload
from shaftopt.service.jobs.study_export import study_file
from shaftopt.service.jobs.tasks import studies
from shaftopt.service.jobs.tasks.common import deliver, of_row, take_units, with_cautions
from shaftopt.service.messages import Job, Reply
from shaftopt.solving import Answer, Design
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.alternatives import alternatives_study
from shaftopt.tasks.size.sizing import read_spec, size_shaft, size_sheet


def size(job: Job) -> Reply:
    fields, files = read_fields(job.body)
    units = take_units(job, fields)
    answer = size_shaft(with_cautions(job, fields), files, units)
    job = replace(job, stem=names.of_duty(fields))
    return _study_behind(answer, 0, files, job) if job.output == "study" else deliver(answer, job)


def sheet(job: Job) -> Reply:
    fields, files = read_upload(job.body, job.is_json, "spec_sheet")
    units, name = take_units(job, fields), fields.pop("spec_sheet", None)
    if not isinstance(name, str):
        raise InputError("spec_sheet", "attach the sheet under `files`, and give its name here.")
    answer = size_sheet(name, with_cautions(job, fields), files, units)
    job = replace(job, stem=names.stem_of(answer.title))
    if job.output != "study":
        return deliver(answer, job, files.used)
    outputs.check_row(answer, job.row)
    if job.row in answer.reasons:
        raise InputError("row", f"this row has no design: {answer.reasons[job.row]}")
    assert answer.sheet
    return _study_behind(answer, job.row, files, of_row(job, answer), answer.sheet.names[job.row])


def curve(job: Job) -> Reply:
    spec, files = read_upload(job.body, job.is_json, "file")
    units = take_units(job, spec)
    return outputs.of_curve(load_curve(spec, files, "curve"), units, job.output)


def front(job: Job) -> Reply:
    return studies.solve(*_alternatives(job, front=True))


def hollow(job: Job) -> Reply:
    return studies.solid_and_hollow(*_alternatives(job, front=False))


def _alternatives(job: Job, front: bool) -> tuple[Job, dict[str, Any], Attachments, list[str]]:
    fields, files = read_fields(job.body)
    units, any_material = take_units(job, fields), fields.pop("any_material", False) is True
    spec = specs.completed(read_spec(with_cautions(job, fields)), {})
    raw, notes = alternatives_study(spec, files, units, front, any_material)
    # The duty has settled the mode, even where its study need not state it.
    job = replace(job, default_cautions=None, stem=names.of_duty(fields) + "-front" * front)
    return job, raw, files, notes


def _study_behind(answer: Answer, row: int, files: Attachments, job: Job, title: str = "") -> Reply:
    origin = answer.origin(row)
    assert origin
    source = [f"The load is from {answer.title}, {text}."] if (text := source_of(answer, row)) else []
    remarks = [*source, *answer.warnings.get(row, []), *origin[0].assumed]
    return study_file(({"title": title} if title else {}) | Design(*origin).own_study(), files, job, "run", remarks)
