"""The tasks whose body is a study or a layout."""

import pickle
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shaftopt.inputs import Attachments, InputError
from shaftopt.inputs.sheets.fields import CAUTION_MODES
from shaftopt.report.study_file import study_data
from shaftopt.result import Result
from shaftopt.service.jobs import names, outputs, view
from shaftopt.service.jobs.bodies import read_study
from shaftopt.service.jobs.study_export import study_file
from shaftopt.service.jobs.tasks.common import (
    cautions_of,
    deliver,
    finished,
    of_row,
    options_of,
    take_units,
    with_cautions,
)
from shaftopt.service.messages import Job, Reply, json_reply
from shaftopt.solving import Answer, Options, in_reading_order, solve_study
from shaftopt.solving.solve import flags_for
from shaftopt.study.build import build_study
from shaftopt.study.document import plain_data, study_text
from shaftopt.tasks.compare import compare_study
from shaftopt.tasks.layout import is_layout, solve_layout
from shaftopt.tasks.swap import FIELDS as SWAP_FIELDS
from shaftopt.tasks.swap import swap

_MOST_KEPT_FOR_SKETCHES = 10_000


def run(job: Job) -> Reply:
    raw, files = read_study(job.body, job.is_json)
    job = replace(job, stem=names.of_study(raw))
    if job.output == "study" and not is_layout(raw):
        return solve(job, raw, files)
    options, cautions, start = options_of(job), cautions_of(job, raw), time.monotonic()
    if job.kept:
        answer = pickle.loads(job.kept)._answer
    elif is_layout(raw):
        answer = finished(solve_layout(raw, files, job.units, options, cautions), options)
    else:
        answer = finished(solve_study(build_study(raw, files, job.units, cautions=cautions), options), options)
    if job.output == "study":
        outputs.check_row(answer, job.row)
        job = of_row(job, answer)
        return study_file({**study_data(answer, job.row), "units": answer.units}, files, job, "run")
    if job.output == "view":
        repeats = not _may_not_repeat(answer, options, time.monotonic() - start, job.most_seconds)
        # The page asks for the sketch of each design that is picked, which must not take a search each time.
        if not repeats or 1 < len(answer) <= _MOST_KEPT_FOR_SKETCHES:
            shown = view.of_answer(answer) | {"kept": True, "repeats": repeats}
            return replace(json_reply(shown), kept=pickle.dumps(Result(answer)))
    return deliver(answer, job, options=options)


def _may_not_repeat(answer: Answer, options: Options, seconds: float, most_seconds: float) -> bool:
    """Even a search that finished may be stopped short the next time, on a busier machine."""
    return answer.proof == "heuristic" or answer.timed_out or seconds > (options.time_limit or most_seconds) / 20


def solve(job: Job, raw: dict[str, Any], files: Attachments, notes: Sequence[str] = ()) -> Reply:
    study = build_study(raw, files, job.units, cautions=cautions_of(job, raw))
    options = options_of(job)
    if job.output == "study":
        command = f"run {flags_for(options)}".rstrip()
        return study_file({**with_cautions(job, raw), "units": study.draft.units}, files, job, command, notes)
    answer = finished(solve_study(study, options), options)
    answer.notes = in_reading_order([*answer.notes, *notes])
    return deliver(answer, job, options=options)


def compare(job: Job) -> Reply:
    raw, files = read_study(job.body, job.is_json)
    if raw.keys() & (SWAP_FIELDS.keys() - {"material"}) or not raw:  # a study has a material too
        if job.output == "study":
            raise InputError("output", "this comparison follows in closed form, and has no study.")
        if job.time_limit is not None:
            raise InputError("time_limit", "this comparison follows in closed form, with no search. Remove it.")
        units = take_units(job, raw)
        # Bare sections have no length and no speed, so no mode has anything to raise.
        if (mode := raw.pop("cautions", None)) is not None and mode not in CAUTION_MODES:
            raise InputError("cautions", f"use one of: {', '.join(CAUTION_MODES)}.")
        return outputs.of_answer(swap(raw, units), replace(job, stem=f"{names.of_duty(raw)}-compared"))
    return solid_and_hollow(replace(job, stem=names.of_study(raw)), raw, files)


def solid_and_hollow(job: Job, raw: dict[str, Any], files: Attachments, notes: Sequence[str] = ()) -> Reply:
    job = replace(job, stem=f"{job.stem}-solid-and-hollow")
    options = options_of(job)
    answer = finished(compare_study(raw, files, job.units, options, cautions_of(job, raw)), options)
    if job.output == "study":
        return study_file({**with_cautions(job, raw), "units": answer.units}, files, job, "compare", notes)
    answer.notes = in_reading_order([*answer.notes, *notes])
    return outputs.of_answer(answer, job)


def layout(job: Job) -> Reply:
    """A layout both as data and as a file, for the page to open or to save."""
    raw, _ = read_study(job.body, job.is_json)
    return json_reply({"data": plain_data(raw), "toml": study_text(raw), "name": f"{names.of_study(raw)}-layout.toml"})
