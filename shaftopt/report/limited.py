"""The values that limits hold, as columns, and which of those limits govern."""

from functools import partial

import numpy as np

from shaftopt.solving import Answer, Column
from shaftopt.solving.answer import Jointly, Verdict

NONE_GOVERNS = "No limit governs: none was found whose relaxing would gain."


def with_limited(answer: Answer) -> dict[str, Column]:
    """The answer's columns, and one for each limit on a value that has none, such as a caution's critical speed."""
    if answer.form not in ("front", "sweep", "compare"):
        return answer.columns
    kinds = {one.check.name: one.kind for solved, _, _ in _sources(answer) for one in solved.verdicts}
    missing = {name: kind for name, kind in kinds.items() if name not in answer.columns}
    return answer.columns | {
        name: Column(kind, "result", partial(_tightest, answer, name)) for name, kind in missing.items()
    }


def _sources(answer: Answer) -> list[tuple[Answer, list[int] | slice, list[int] | slice]]:
    """Each solved study behind the answer, with our rows and its own."""
    if answer.verdicts or answer.form != "compare":
        return [(answer, slice(None), slice(None))]
    found: dict[int, tuple[Answer, list[int], list[int]]] = {}
    for row, origin in enumerate(answer.origins):
        if origin:
            _, rows, its_rows = found.setdefault(id(origin[0]), (origin[0], [], []))
            rows.append(row)
            its_rows.append(origin[1])
    return list(found.values())


def _tightest(answer: Answer, name: str) -> np.ndarray:
    values = np.full(len(answer), np.nan)
    for solved, rows, its_rows in _sources(answer):
        if own := [one for one in solved.verdicts if one.check.name == name]:
            worst = np.nan_to_num([one.use for one in own], nan=-1).argmax(axis=0)
            values[rows] = np.array([one.values for one in own])[worst, np.arange(len(solved))][its_rows]
    return values


def worth_listing(answer: Answer, row: int, governing: list[str]) -> list[Verdict]:
    """The study's limits and then the enforced cautions, which are many: each limit has a twin with weight."""

    def is_idle(verdict: Verdict) -> bool:
        check, is_tightest = verdict.check, answer.is_tightest(verdict, row)
        is_minor = bool(check.part) or (answer.layout is not None and not is_tightest)
        return (
            check.origin == "caution"
            and is_minor
            and verdict.met[row]
            and not (check.name in governing and is_tightest)
        )

    verdicts = [one for one in answer.shown_verdicts(row) if not is_idle(one)]
    return sorted(verdicts, key=lambda one: one.check.origin == "caution")


def governing_text(names: list[str]) -> str:
    return (" with " if isinstance(names, Jointly) else ", ").join(names)
