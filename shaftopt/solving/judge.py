"""Evaluates the designs that a search returns against every limit, afresh, and words what it finds."""

from collections.abc import Callable
from functools import partial, reduce

import numpy as np

from shaftopt.graph import Bound, Key
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.search.pareto import knee
from shaftopt.search.problem import CASE, Continuous, Solution, meets
from shaftopt.solving.answer import GOOD, Answer, Column, Form, Raised
from shaftopt.solving.governing.naming import governing
from shaftopt.solving.unbounded import NothingBounds
from shaftopt.solving.verdicts import use_of, verdict_of
from shaftopt.study.language.draft import Remark
from shaftopt.study.language.glossary import DIAMETER
from shaftopt.study.language.zeros import shifted
from shaftopt.study.reading import Study

_NUDGE = 1e-6


class _Designs:
    def __init__(self, study: Study, solution: Solution) -> None:
        points = solution.points
        self.study, self.draft, self.model, self.points = study, study.draft, study.draft.model, points
        self.count = len(points[CASE])
        self.value = self.model.bind(points)
        self.unbounded = np.isin(points[CASE], [*solution.unbounded, *solution.lost])  # or lost: no design either way
        self.faults = [
            (one, ~meets(self.each(one.key), one.sense, self.each(one.bound)) & ~self.unbounded)
            for one in self.draft.requirements
            if not one.regime
        ]
        self.impossible = reduce(np.logical_or, (rows for _, rows in self.faults), self.unbounded)

    def each(self, key: str) -> np.ndarray:
        kind = object if self.model.nodes[key].kind == TEXT else float
        return np.broadcast_to(np.asarray(self.value(key), kind), self.count)

    def result(self, key: str) -> np.ndarray:
        """A design that cannot exist has no results, and an unbounded row has no open values either."""
        if self.unbounded.any() and not self.model.depends(key).isdisjoint(self.draft.variables):
            if self.model.nodes[key].kind == TEXT:
                return np.where(self.unbounded, np.array(None), self.each(key))
            if self.model.nodes[key].role != "result":
                return np.where(self.unbounded, np.nan, self.each(key))
        blank = self.impossible.any() and self.model.nodes[key].role == "result"
        return np.where(self.impossible, np.nan, self.each(key)) if blank else self.each(key)


@np.errstate(all="ignore")
def judge(study: Study, solution: Solution) -> Answer:
    draft, designs = study.draft, _Designs(study, solution)
    verdicts = [verdict_of(draft, check, designs.each, designs.impossible) for check in draft.checks]
    objectives = [designs.each(goal.key) * (-1 if goal.maximise else 1) for goal in study.goals]
    good = reduce(
        np.logical_and, [*(one.met for one in verdicts), *(~np.isnan(g) for g in objectives)], ~designs.impossible
    )
    words = ("infeasible", "solved") if draft.variables else ("fail", "pass")
    form: Form = "front" if len(objectives) > 1 else "optimum" if objectives else "check"
    form = "sweep" if draft.sweeps or draft.cases > 1 else form
    uses: dict[str, np.ndarray] = {}
    for one in verdicts:
        uses[one.check.name] = np.maximum(uses.get(one.check.name, one.use), one.use)
    shown, used = _shown_keys(study)
    flags = [flag for remark in draft.remarks if (flag := _flag(designs, remark))]
    notes = [text for text, key in draft.notes if not key or key in used]
    notes += [about_some(word(int(rows.argmax())), rows) for rows, word in flags]
    notes += _at_range_ends(designs) if form == "optimum" and good.all() else []
    statuses = [words[fits] for fits in good.tolist()]
    reasons = {int(row): f"{one.place}: {one.problem}" for one, rows in designs.faults for row in rows.nonzero()[0]}
    for row in np.flatnonzero(designs.unbounded).tolist():
        statuses[row] = "error"
        case = designs.points[CASE][row]
        reasons[row] = solution.lost.get(case) or str(NothingBounds.of(study, solution.unbounded[case]))
    faults = [(one.name, rows) for one, rows in designs.faults]
    return Answer(
        form,
        study.title,
        draft.units,
        status="solved" if form == "sweep" and good.any() else "error" if solution.lost else words[bool(good.any())],
        proof=solution.proof,
        method=solution.method,
        columns={str(key): _column(designs, key) for key in shown},
        statuses=statuses,
        find_governing=partial(governing, study, solution.points, verdicts, good, faults, designs.impossible),
        notes=in_reading_order([*notes, *solution.notes]),
        uses=uses,
        reasons=reasons,
        knee=knee(np.column_stack(objectives)) if form == "front" and len(good) > 2 and good.all() else None,
        interrupted=solution.interrupted,
        timed_out=solution.timed_out,
        lost=solution.lost,
        title_fields=study.title_fields,
        study=study,
        points=solution.points,
        verdicts=verdicts,
        flags=flags,
        find_cautions=partial(_cautions, designs),
    )


def in_reading_order(notes: list[str]) -> list[str]:
    """Each once, and warnings first."""
    return sorted(dict.fromkeys(notes), key=lambda note: not note.startswith("Warning"))


def _shown_keys(study: Study) -> tuple[list[Key], set[str]]:
    """The names of the answer's columns, and every key that has a say in them."""
    draft, model = study.draft, study.draft.model
    public = {node.key: node.role for node in model.nodes.values() if node.key.is_public and model.has(node.key)}
    asked = [key for check in draft.checks for key in (check.key, check.bound)] + [goal.key for goal in study.goals]
    used = model.upstream(*(key for key, role in public.items() if role != "property"), *asked)
    shown = [key for key in public if public[key] != "property" or (key in used and type(key.quantity) is not Bound)]
    first, sought = {"swept": 0, "open": 1}, {goal.name for goal in study.goals}
    return sorted(shown, key=lambda key: first.get(public[key], 2 if key in sought else 3 + bool(key.owner))), used


def _column(designs: _Designs, key: str) -> Column:
    node = designs.model.nodes[key]
    return Column(node.kind, node.role, partial(designs.result, key), partial(_safe_side, designs, key))


def _safe_side(designs: _Designs, key: str) -> int:
    """Which way a continuous open value can be rounded without pressing harder on the limits."""
    draft, model = designs.draft, designs.model
    smooth = {name for name, variable in draft.variables.items() if isinstance(variable, Continuous)}
    if not model.depends(key) & smooth or not draft.checks:
        return 0
    if model.nodes[key].role != "open":
        return int(key == DIAMETER.of())
    opened = [name for name, node in model.nodes.items() if node.role == "open" and node.kind != TEXT]
    row = [designs.unbounded.argmin()]
    point = {name: values[row] for name, values in designs.points.items()} | {n: designs.each(n)[row] for n in opened}

    def worst(scale: float) -> float:
        value = model.bind(point | {key: point[key] + scale * np.abs(point[key])})
        sides = [(one.sense, *shifted(draft, one)) for one in draft.checks if one.sense != "equal"]
        uses = [use_of(value(limited), sense, value(bound)) for sense, limited, bound in sides]
        return max((float(np.max(use)) for use in uses), default=0.0)

    with np.errstate(all="ignore"):
        here, above, below = worst(0), worst(_NUDGE), worst(-_NUDGE)
    return 1 if above <= here < below else -1 if below <= here < above else 0


def _flag(designs: _Designs, remark: Remark) -> tuple[np.ndarray, Callable[[int], str]] | None:
    if not all(map(designs.model.has, remark.keys)):
        return None
    values = [designs.each(key) for key in remark.keys]
    rows = np.broadcast_to(remark.condition(*values), designs.count) & ~designs.impossible

    def word(row: int) -> str:
        return remark.text if isinstance(remark.text, str) else remark.text(*(column[row] for column in values))

    return (rows, word) if rows.any() else None


@np.errstate(all="ignore")
def _cautions(designs: _Designs) -> list[Raised]:
    return [Raised(one.check, *flag) for one in designs.draft.cautions if (flag := _flag(designs, one.remark))]


def about_some(text: str, rows: np.ndarray) -> str:
    some = f"{rows.sum():,} of {len(rows):,} designs, first in row {rows.argmax() + 1}"
    return text if rows.all() else f"{text} ({some}.)"


def _at_range_ends(designs: _Designs) -> list[str]:
    notes = []
    for name, variable in designs.draft.variables.items():
        if isinstance(variable, Continuous) and designs.model.nodes[name].key.is_public:
            for end, bound in (("min", variable.low), ("max", variable.high)):
                if bound and np.isclose(designs.points[name][0], bound, rtol=1e-6, atol=0):
                    notes.append(f"{name} is at the {end} of its range, so a wider range may do better.")
    return notes


def fits(answer: Answer) -> np.ndarray:
    return np.isin(answer.statuses, GOOD)
