"""What every task needs of its job: the units, the mode of cautions, the options of a search, and the delivery."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shaftopt.inputs.quantities.time_limit import read_time_limit
from shaftopt.service.jobs import names, outputs
from shaftopt.service.messages import Job, Reply
from shaftopt.solving import Answer, Options
from shaftopt.solving.advice import add_advice
from shaftopt.study.reading import unit_system


class OutOfTime(Exception):
    pass


def deliver(answer: Answer, job: Job, files: dict[str, bytes] | None = None, options: Options | None = None) -> Reply:
    if job.advice:
        add_advice(answer, options or options_of(job))
    return outputs.of_answer(answer, job, files)


def of_row(job: Job, answer: Answer) -> Job:
    return replace(job, stem=names.of_row(job.stem, answer, job.row))


def take_units(job: Job, fields: dict[str, Any]) -> str:
    """Takes `units` out of the fields. The query stands over the body, as a flag does over a study."""
    in_body = unit_system(fields.pop("units", None) or "SI")
    return job.units or in_body


def cautions_of(job: Job, body: Mapping[str, Any]) -> str | None:
    """The mode that stands over the body's; None where the body has the say."""
    return job.cautions or (job.default_cautions if body.get("cautions") is None else None)


def with_cautions(job: Job, body: Mapping[str, Any]) -> dict[str, Any]:
    mode = cautions_of(job, body)
    return {**body, "cautions": mode} if mode else dict(body)


def options_of(job: Job) -> Options:
    """The service's own limit is only a deadline: it is no part of the question, and no flag repeats it."""
    asked = read_time_limit(job.time_limit)
    options = Options(job.method, job.trials, job.seed, workers=1, progress=job.progress)
    if asked is not None and asked <= job.most_seconds:
        return replace(options, time_limit=asked)
    return replace(options, deadline=time.time() + job.most_seconds)


def finished(answer: Answer, options: Options) -> Answer:
    """A client that set no limit gets the best so far, but never the status "infeasible" for want of time."""
    if answer.timed_out and options.time_limit is None and not answer.succeeded:
        raise OutOfTime
    return answer
