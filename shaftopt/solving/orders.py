"""A study whose places can lie in several orders: each order is searched alone, and the best of them all are kept."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.search import scoring
from shaftopt.search.designs import Points, count, evaluate, fronts, join, place_in_run, take
from shaftopt.search.discrete.lower_bound import lower_bound
from shaftopt.search.pareto import TIE, knee, rank
from shaftopt.search.problem import CASE, Options, Solution
from shaftopt.search.task import continuous, turns
from shaftopt.solving.answer import GOOD, Answer, Column, Origins, Verdict
from shaftopt.solving.gap import as_goal, goal_values
from shaftopt.solving.judge import about_some, in_reading_order, judge
from shaftopt.solving.problem import as_problem
from shaftopt.study.reading import Study

_ORDER = ":order"
_PROOFS = ("exact", "local", "heuristic")
_STOPPED = "The search was stopped early, so this is the best found so far."


def each_order(study: Study) -> list[Study]:
    return [replace(one, goals=study.goals) for one in study.orders]


def search_orders(study: Study, options: Options, search: Callable[[Study, Options], Solution]) -> Solution:
    """Its points also say which order they are of."""
    studies = each_order(study)
    found = _search_each(studies, options, search)
    names = {name: column[:1] for solution in found for name, column in solution.points.items()}
    pool, scores = [], []
    for index, (one, solution) in enumerate(zip(studies, found, strict=False)):
        points = join([solution.points, solution.runners_up]) if solution.runners_up else solution.points
        size = count(points)
        pool.append(
            {name: first.repeat(size) for name, first in names.items()} | points | {_ORDER: np.full(size, index)}
        )
        scores.append(_scores(one, solution, points))
    points = join(pool)
    chosen = _best(points[CASE], np.concatenate(scores), 1 + options.runners_up)
    first, others = (chosen[:1], chosen[1:]) if options.runners_up else (chosen, chosen[:0])
    proof = max((solution.proof for solution in found), key=_PROOFS.index)
    shown = next(one for one in (found[points[_ORDER][first[0]]], *found) if one.proof == proof)
    searched = f" That was done for each of the {len(studies)} orders in which the places can lie along the shaft."
    if found[-1].interrupted:
        shown = found[-1]
        searched = f" It had reached {len(found)} of the {len(studies)} orders in which the places can lie."
    return Solution(
        take(points, first),
        proof,
        shown.method + searched * bool(study.draft.variables),
        tuple(note for index in np.unique(points[_ORDER][first]) for note in found[index].notes),
        take(points, others) if len(others) else {},
        interrupted=found[-1].interrupted,
        unbounded={case: why for solution in found for case, why in solution.unbounded.items()},
        lost={case: why for solution in found for case, why in solution.lost.items()},
        bounds=_bounds(studies, found),
        timed_out=any(solution.timed_out for solution in found),
    )


def _search_each(
    studies: Sequence[Study], options: Options, search: Callable[[Study, Options], Solution]
) -> list[Solution]:
    """The orders share a time limit, and Ctrl-C keeps what those so far have given."""
    found: dict[int, Solution] = {}

    def unfinished() -> list[int]:
        return [index for index in range(len(studies)) if index not in found or found[index].timed_out]

    try:
        for waiting, seconds in turns(options, unfinished):
            for index in waiting:
                found[index] = search(studies[index], options.within(seconds))
                if found[index].interrupted:
                    raise KeyboardInterrupt
            if options.is_late:
                break
    except KeyboardInterrupt:
        if not found:
            raise
        if not (last := found[len(found) - 1]).interrupted:
            found[len(found) - 1] = replace(last, proof="heuristic", method=_STOPPED, interrupted=True)
    return list(found.values())


@np.errstate(all="ignore")
def _bounds(studies: Sequence[Study], found: Sequence[Solution]) -> dict[int, float]:
    """The least over the orders. One that is proved needs none, since the answer is no worse than its best."""
    cases = {case for solution in found for case in solution.bounds}
    bounds = dict.fromkeys(range(studies[0].draft.cases) if found[-1].interrupted else cases, np.inf)
    problem = as_problem(studies[0], preferred=False) if bounds else None
    if problem is None or continuous(problem) or (found[-1].interrupted and problem.cases > 1):
        return dict.fromkeys(bounds, -np.inf)
    for solution in found:
        bounds |= {case: min(bound, bounds[case]) for case, bound in solution.bounds.items()}
    for one in studies[len(found) :] if problem.goals else ():
        problem = as_problem(one, preferred=False)
        bounds[0] = min(bounds[0], as_goal(one, problem, lower_bound(problem, 0)))
    return bounds


@np.errstate(all="ignore")
def _scores(study: Study, solution: Solution, points: Points) -> np.ndarray:
    """For each design: its shortfall, whether it is no trade item, its tightest limit, and then its goals."""
    problem = as_problem(study, preferred=False)
    values = problem.bind(points)
    designs = evaluate(problem, points, values)
    # With no open value there is nothing to choose: a row is of the order in which it can exist.
    unsolved = np.isin(points[CASE], [*solution.unbounded, *solution.lost])
    untraded = evaluate(as_problem(study), points, values).shortfall > 0 if study.draft.preferences else False
    columns = np.where(unsolved, np.inf, designs.shortfall), untraded, scoring.tightness(problem, values)
    return np.column_stack([*(np.broadcast_to(column, len(designs)) for column in columns), designs.objectives])


def _best(case: np.ndarray, scores: np.ndarray, keep: int) -> np.ndarray:
    """For each case in order: its Pareto set, or its `keep` best, or else its closest design."""
    shortfall, untraded, tightness, goals = *scores[:, :3].T, scores[:, 3:]
    fits = shortfall == 0
    fits &= (untraded == 0) | ~np.isin(case, case[fits & (untraded == 0)])
    fitting, rest = np.flatnonzero(fits), np.flatnonzero(~np.isin(case, case[fits]))
    rest = rest[np.lexsort((shortfall[rest], case[rest]))]
    fitting = fitting[np.argsort(tightness[fitting], kind="stable")]
    if goals.shape[1] > 1 and len(fitting):
        fitting = fitting[fronts(case[fitting], goals[fitting])]
    else:
        places = rank(goals[fitting, 0], TIE) if goals.size and len(fitting) else np.zeros(len(fitting))
        fitting = fitting[np.lexsort((places, case[fitting]))]
        fitting = fitting[place_in_run(case[fitting]) < keep]
    chosen = np.concatenate([fitting, rest[place_in_run(case[rest]) == 0]])
    return chosen[np.argsort(case[chosen], kind="stable")]


def judge_orders(study: Study, solution: Solution) -> Answer:
    studies, order = each_order(study), solution.points[_ORDER]
    parts = []
    for index in np.unique(order):
        rows, one = np.flatnonzero(order == index), studies[index]
        points = {name: solution.points[name][rows] for name in (CASE, *one.draft.variables)}
        parts.append((rows, judge(one, replace(solution, points=points))))
    return parts[0][1] if len(parts) == 1 else _Joined(parts).answer(solution)


class _Joined:
    """Answers that share out the rows of one."""

    def __init__(self, parts: Sequence[tuple[np.ndarray, Answer]]) -> None:
        self.parts, self.count = parts, sum(len(rows) for rows, _ in parts)
        self.origins = Origins(self.count)
        for rows, answer in parts:
            self.origins.put(rows, answer, np.arange(len(rows)))

    def each(self, read: Callable[[Answer], object], missing: object = np.nan) -> np.ndarray:
        """`read` gives None for an answer that has no such value."""
        values = np.full(self.count, missing)
        for rows, answer in self.parts:
            if (own := read(answer)) is not None:
                values[rows] = own
        return values

    def answer(self, solution: Solution) -> Answer:
        answers = [answer for _, answer in self.parts]
        origins = [(self.origins.answers[row], self.origins.rows[row]) for row in range(self.count)]
        first = max(answers, key=lambda answer: answer.status in GOOD)
        columns = {name: column for answer in answers for name, column in answer.columns.items()}
        goals = [self.each(partial(goal_values, key=goal.key)) * (-1 if goal.maximise else 1) for goal in first.goals]
        statuses = [answer.statuses[row] for answer, row in origins]
        is_front = first.form == "front" and self.count > 2 and all(status in GOOD for status in statuses)
        uses = {name for answer in answers for name in answer.uses}
        return replace(
            first,
            columns={name: self._column(name, column) for name, column in columns.items()},
            statuses=statuses,
            find_governing=lambda: [answer.governing[row] for answer, row in origins],
            notes=self._notes(),
            uses={name: self.each(lambda one, n=name: one.uses.get(n)) for name in (*first.uses, *sorted(uses))},  # type: ignore[misc]
            reasons={int(rows[row]): why for rows, answer in self.parts for row, why in answer.reasons.items()},
            knee=knee(np.column_stack(goals)) if is_front else None,
            points=solution.points,
            verdicts=[self._verdict(verdict) for verdict in first.verdicts],
            flags=[],
            find_cautions=self.origins.cautions,
            origins=self.origins,
        )

    def _column(self, name: str, like: Column) -> Column:
        def read(answer: Answer) -> np.ndarray | None:
            return answer.columns[name].values if name in answer.columns else None

        return replace(like, compute=partial(self.each, read, None if like.kind == TEXT else np.nan))

    def _verdict(self, like: Verdict) -> Verdict:
        def read(field: str, answer: Answer) -> np.ndarray | None:
            same = (one for one in answer.verdicts if (one.check.label, one.check.sense) == wanted)
            return getattr(next(same, None), field, None)

        wanted = like.check.label, like.check.sense
        figures = (self.each(partial(read, field)) for field in ("values", "bounds", "use"))
        return Verdict(like.check, like.kind, *figures, self.each(partial(read, "met"), True))  # type: ignore[call-arg]

    def _notes(self) -> list[str]:
        """A remark counts its designs afresh, among all the rows."""
        notes, remarks = [], dict[str, np.ndarray]()
        for rows, answer in self.parts:
            texts = [(marks, word(int(marks.argmax()))) for marks, word in answer.flags]
            own = {about_some(text, marks) for marks, text in texts}
            notes += [note for note in answer.notes if note not in own]
            for marks, text in texts:
                remarks.setdefault(text, np.zeros(self.count, bool))[rows] |= marks
        return in_reading_order([*notes, *(about_some(text, marks) for text, marks in remarks.items())])
