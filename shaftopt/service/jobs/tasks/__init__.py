"""What each route does, inside a worker: `studies` and `sizings`, and what they have in `common`."""

from collections.abc import Callable

from shaftopt.inputs import InputError
from shaftopt.service.jobs import outputs
from shaftopt.service.jobs.tasks import sizings, studies
from shaftopt.service.jobs.tasks.common import OutOfTime
from shaftopt.service.messages import Job, Reply, out_of_time
from shaftopt.study.language.title_fields import TitleFields


def perform(job: Job) -> Reply:
    if job.columns is not None and job.output not in ("csv", "xlsx"):
        raise InputError("columns", "it picks the columns of output=csv or xlsx. Ask for one of those, or remove it.")
    TitleFields().overruled(job.title_fields)  # a slip in these is told before a long search
    if job.title_fields and job.output not in outputs.TITLED:
        cure = f"Ask for output={', '.join(outputs.TITLED[:-1])} or {outputs.TITLED[-1]}, or remove it."
        raise InputError(next(iter(job.title_fields)), f"it fills the title block of a report or a drawing. {cure}")
    try:
        return _TASKS[job.task](job)
    except OutOfTime:
        return out_of_time(job.most_seconds)


_TASKS: dict[str, Callable[[Job], Reply]] = {
    "run": studies.run,
    "size": sizings.size,
    "sheet": sizings.sheet,
    "compare": studies.compare,
    "curve": sizings.curve,
    "front": sizings.front,
    "hollow": sizings.hollow,
    "layout": studies.layout,
}
