"""What each route does, inside a worker."""

import pickle
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from shaftopt.inputs import Attachments, InputError
from shaftopt.inputs.curves.curve import load_curve
from shaftopt.inputs.quantities.time_limit import read_time_limit
from shaftopt.inputs.sheets.fields import CAUTION_MODES
from shaftopt.report.digest import source_of
from shaftopt.report.study_file import study_data
from shaftopt.result import Result
from shaftopt.service.jobs import names, outputs, view
from shaftopt.service.jobs.bodies import read_fields, read_study, read_upload
from shaftopt.service.jobs.study_export import study_file
from shaftopt.service.messages import Job, Reply, json_reply, out_of_time
from shaftopt.solving import Answer, Design, Options, in_reading_order, solve_study
from shaftopt.solving.advice import add_advice
from shaftopt.solving.solve import flags_for
from shaftopt.study.build import build_study
from shaftopt.study.document import plain_data, study_text
from shaftopt.study.language.title_fields import TitleFields
from shaftopt.study.reading import unit_system
from shaftopt.tasks.compare import compare_study
from shaftopt.tasks.layout import is_layout, solve_layout
from shaftopt.tasks.size import spec as specs
from shaftopt.tasks.size.alternatives import alternatives_study
from shaftopt.tasks.size.sizing import read_spec, size_shaft, size_sheet
from shaftopt.tasks.swap import FIELDS as SWAP_FIELDS
from shaftopt.tasks.swap import swap

_MOST_KEPT_FOR_SKETCHES = 10_000


class _OutOfTime(Exception):
    pass


def perform(job: Job) -> Reply:
    if job.columns is not None and job.output not in ("csv", "xlsx"):
        raise InputError("columns", "it picks the columns of output=csv or xlsx. Ask for one of those, or remove it.")
    TitleFields().overruled(job.title_fields)  # a slip in these is told before a long search
    if job.title_fields and job.output not in outputs.TITLED:
        cure = f"Ask for output={', '.join(outputs.TITLED[:-1])} or {outputs.TITLED[-1]}, or remove it."
        raise InputError(next(iter(job.title_fields)), f"it fills the title block of a report or a drawing. {cure}")
    try:
        return _TASKS[job.task](job)
    except _OutOfTime:
        return out_of_time(job.most_seconds)


def _run(job: Job) -> Reply:
    raw, files = read_study(job.body, job.is_json)
    job = replace(job, stem=names.of_study(raw))
    if job.output == "study" and not is_layout(raw):
        return _solve(job, raw, files)
    options, cautions, start = _options(job), _cautions(job, raw), time.monotonic()
    if job.kept:
        answer = pickle.loads(job.kept)._answer
    elif is_layout(raw):
        answer = _finished(solve_layout(raw, files, job.units, options, cautions), options)
    else:
        answer = _finished(solve_study(build_study(raw, files, job.units, cautions=cautions), options), options)
    if job.output == "study":
        outputs.check_row(answer, job.row)
        job = _of_row(job, answer)
        return study_file({**study_data(answer, job.row), "units": answer.units}, files, job, "run")
    if job.output == "view":
        repeats = not _may_not_repeat(answer, options, time.monotonic() - start, job.most_seconds)
        # The page asks for the sketch of each design that is picked, which must not take a search each time.
        if not repeats or 1 < len(answer) <= _MOST_KEPT_FOR_SKETCHES:
            shown = view.of_answer(answer) | {"kept": True, "repeats": repeats}
            return replace(json_reply(shown), kept=pickle.dumps(Result(answer)))
    return _deliver(answer, job, options=options)


def _may_not_repeat(answer: Answer, options: Options, seconds: float, most_seconds: float) -> bool:
    """Even a search that finished may be stopped short the next time, on a busier machine."""
    return answer.proof == "heuristic" or answer.timed_out or seconds > (options.time_limit or most_seconds) / 20


def _solve(job: Job, raw: dict[str, Any], files: Attachments, notes: Sequence[str] = ()) -> Reply:
    study = build_study(raw, files, job.units, cautions=_cautions(job, raw))
    options = _options(job)
    if job.output == "study":
        command = f"run {flags_for(options)}".rstrip()
        return study_file({**_with_cautions(job, raw), "units": study.draft.units}, files, job, command, notes)
    answer = _finished(solve_study(study, options), options)
    answer.notes = in_reading_order([*answer.notes, *notes])
    return _deliver(answer, job, options=options)


def _compare(job: Job) -> Reply:
    raw, files = read_study(job.body, job.is_json)
    if raw.keys() & (SWAP_FIELDS.keys() - {"material"}) or not raw:  # a study has a material too
        if job.output == "study":
            raise InputError("output", "this comparison follows in closed form, and has no study.")
        if job.time_limit is not None:
            raise InputError("time_limit", "this comparison follows in closed form, with no search. Remove it.")
        units = _units(job, raw)
        # Bare sections have no length and no speed, so no mode has anything to raise.
        if (mode := raw.pop("cautions", None)) is not None and mode not in CAUTION_MODES:
            raise InputError("cautions", f"use one of: {', '.join(CAUTION_MODES)}.")
        return outputs.of_answer(swap(raw, units), replace(job, stem=f"{names.of_duty(raw)}-compared"))
    return _compare_study(replace(job, stem=names.of_study(raw)), raw, files)


def _compare_study(job: Job, raw: dict[str, Any], files: Attachments, notes: Sequence[str] = ()) -> Reply:
    job = replace(job, stem=f"{job.stem}-solid-and-hollow")
    options = _options(job)
    answer = _finished(compare_study(raw, files, job.units, options, _cautions(job, raw)), options)
    if job.output == "study":
        return study_file({**_with_cautions(job, raw), "units": answer.units}, files, job, "compare", notes)
    answer.notes = in_reading_order([*answer.notes, *notes])
    return outputs.of_answer(answer, job)


def _size(job: Job) -> Reply:
    fields, files = read_fields(job.body)
    units = _units(job, fields)
    answer = size_shaft(_with_cautions(job, fields), files, units)
    job = replace(job, stem=names.of_duty(fields))
    return _study_behind(answer, 0, files, job) if job.output == "study" else _deliver(answer, job)


def _sheet(job: Job) -> Reply:
    fields, files = read_upload(job.body, job.is_json, "spec_sheet")
    units, name = _units(job, fields), fields.pop("spec_sheet", None)
    if not isinstance(name, str):
        raise InputError("spec_sheet", "attach the sheet under `files`, and give its name here.")
    answer = size_sheet(name, _with_cautions(job, fields), files, units)
    job = replace(job, stem=names.stem_of(answer.title))
    if job.output != "study":
        return _deliver(answer, job, files.used)
    outputs.check_row(answer, job.row)
    if job.row in answer.reasons:
        raise InputError("row", f"this row has no design: {answer.reasons[job.row]}")
    assert answer.sheet
    return _study_behind(answer, job.row, files, _of_row(job, answer), answer.sheet.names[job.row])


def _curve(job: Job) -> Reply:
    spec, files = read_upload(job.body, job.is_json, "file")
    units = _units(job, spec)
    return outputs.of_curve(load_curve(spec, files, "curve"), units, job.output)


def _front(job: Job) -> Reply:
    return _solve(*_alternatives(job, front=True))


def _hollow(job: Job) -> Reply:
    return _compare_study(*_alternatives(job, front=False))


def _alternatives(job: Job, front: bool) -> tuple[Job, dict[str, Any], Attachments, list[str]]:
    fields, files = read_fields(job.body)
    units, any_material = _units(job, fields), fields.pop("any_material", False) is True
    spec = specs.completed(read_spec(_with_cautions(job, fields)), {})
    raw, notes = alternatives_study(spec, files, units, front, any_material)
    # The duty has settled the mode, even where its study need not state it.
    job = replace(job, default_cautions=None, stem=names.of_duty(fields) + "-front" * front)
    return job, raw, files, notes


def _layout(job: Job) -> Reply:
    """A layout both as data and as a file, for the page to open or to save."""
    raw, _ = read_study(job.body, job.is_json)
    return json_reply({"data": plain_data(raw), "toml": study_text(raw), "name": f"{names.of_study(raw)}-layout.toml"})


def _deliver(answer: Answer, job: Job, files: dict[str, bytes] | None = None, options: Options | None = None) -> Reply:
    if job.advice:
        add_advice(answer, options or _options(job))
    return outputs.of_answer(answer, job, files)


def _study_behind(answer: Answer, row: int, files: Attachments, job: Job, title: str = "") -> Reply:
    origin = answer.origin(row)
    assert origin
    source = [f"The load is from {answer.title}, {text}."] if (text := source_of(answer, row)) else []
    remarks = [*source, *answer.warnings.get(row, []), *origin[0].assumed]
    return study_file(({"title": title} if title else {}) | Design(*origin).own_study(), files, job, "run", remarks)


def _of_row(job: Job, answer: Answer) -> Job:
    return replace(job, stem=names.of_row(job.stem, answer, job.row))


def _units(job: Job, fields: dict[str, Any]) -> str:
    """Takes `units` out of the fields. The query stands over the body, as a flag does over a study."""
    in_body = unit_system(fields.pop("units", None) or "SI")
    return job.units or in_body


def _cautions(job: Job, body: Mapping[str, Any]) -> str | None:
    """The mode that stands over the body's; None where the body has the say."""
    return job.cautions or (job.default_cautions if body.get("cautions") is None else None)


def _with_cautions(job: Job, body: Mapping[str, Any]) -> dict[str, Any]:
    mode = _cautions(job, body)
    return {**body, "cautions": mode} if mode else dict(body)


def _options(job: Job) -> Options:
    """The service's own limit is only a deadline: it is no part of the question, and no flag repeats it."""
    asked = read_time_limit(job.time_limit)
    options = Options(job.method, job.trials, job.seed, workers=1, progress=job.progress)
    if asked is not None and asked <= job.most_seconds:
        return replace(options, time_limit=asked)
    return replace(options, deadline=time.time() + job.most_seconds)


def _finished(answer: Answer, options: Options) -> Answer:
    """A client that set no limit gets the best so far, but never the status "infeasible" for want of time."""
    if answer.timed_out and options.time_limit is None and not answer.succeeded:
        raise _OutOfTime
    return answer


_TASKS: dict[str, Callable[[Job], Reply]] = {
    "run": _run,
    "size": _size,
    "sheet": _sheet,
    "compare": _compare,
    "curve": _curve,
    "front": _front,
    "hollow": _hollow,
    "layout": _layout,
}
