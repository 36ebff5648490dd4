"""One search of a layout's study."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.designs import evaluate, take
from shaftopt.search.discrete.closest import approach
from shaftopt.search.problem import CASE, Discrete, Solution
from shaftopt.solving import Answer, Options, solve_study
from shaftopt.solving.judge import fits
from shaftopt.solving.problem import as_problem
from shaftopt.solving.solve import answer_for, search
from shaftopt.study.language import Check
from shaftopt.study.language.glossary import COST, MASS, VOLUME
from shaftopt.study.language.goals import Goal
from shaftopt.study.parts.bands import SizedBlank
from shaftopt.study.reading import Study

NEAR_THE_TOP = 0.9  # of the largest diameter that is searched
_SUSPECTS = ("key_length", "slope", "bearing_life")
_OF_SIZE = (MASS.of(), VOLUME.of(), COST.of())


def is_for_least(goals: Sequence[Goal]) -> bool:
    """Whether its one goal keeps the shaft small."""
    return len(goals) == 1 and goals[0].key in _OF_SIZE and not goals[0].maximise


def is_dear(study: Study) -> bool:
    """Whether its search is many searches, and so had better be made only once."""
    draft = study.draft
    shared = [one for one in draft.variables if draft.model.nodes[one].place.startswith(("material", "variables"))]
    is_sized = any(isinstance(blank, SizedBlank) for blank in draft.blanks)
    return bool(shared) or is_sized or draft.cases > 1 or not is_for_least(study.goals)


def judged_afresh(study: Study, earlier: Answer) -> Answer:
    """The designs of a search that was stopped, in a study of the same choices and other lengths."""
    method = "The search was stopped early, so this is the best found so far and nothing is proved."
    stopped = Solution(earlier.points, "heuristic", method, interrupted=earlier.interrupted)
    return answer_for(study, replace(stopped, timed_out=earlier.timed_out))


def solve(study: Study, options: Options) -> Answer:
    answer = solve_study(study, options)
    leaves_size_free = answer.form == "optimum" and answer.goals[0].key not in _OF_SIZE
    return (
        _smallest(study, answer, options)
        if leaves_size_free and _is_discrete(study) and answer.proof == "exact"
        else answer
    )


def solve_together(studies: Sequence[Study], options: Options) -> Answer:
    """The best of several studies that differ in their lengths, as the orders of one study's places do."""
    answer = solve_study(replace(studies[0], orders=studies), options)
    answer.method = re.sub("orders in which the places can lie( along the shaft)?", "sets of seats", answer.method)
    return answer


@np.errstate(all="ignore")
def with_closest(answer: Answer, own_limits: Collection[str], options: Options) -> Answer:
    """Where nothing fits: a shaft that can be put together and breaks one kind of limit, which names the cure."""
    study, rows = answer.study, np.flatnonzero(np.equal(answer.statuses, "infeasible"))
    if not study or not len(rows) or not _is_discrete(study):
        return answer
    names = {one.name for one in study.draft.checks}
    suspects = [
        names & set(own_limits),
        *({name for name in names if name.endswith(word)} for word in _SUSPECTS),
        names,
    ]
    for dropped in filter(None, suspects):
        kept = [one for one in study.draft.checks if one.name not in dropped]
        eased = replace(study, draft=replace(study.draft, checks=kept), goals=[_least_size(study)])
        starts, held = (
            search(eased, replace(options, method="auto", trials=None)).points,
            as_problem(eased, preferred=False),
        )
        if (fitting := evaluate(held, starts).fits).all() or options.is_late:
            break
    problem, points = as_problem(study, preferred=False), {name: own.copy() for name, own in answer.points.items()}
    limits = tuple(replace(one, hard=one in held.limits) for one in problem.limits)
    for row in rows:
        if (own := fitting & (starts[CASE] == points[CASE][row])).any():
            *_, closest = approach(replace(problem, limits=limits), take(starts, own))
            for name in points:
                points[name][row] = closest[name][0]
    note = "The closest design keeps as many kinds of limit as it can. It was found by local steps."
    return answer_for(study, Solution(points, answer.proof, answer.method, (note,)))


def _is_discrete(study: Study) -> bool:
    return all(isinstance(one, Discrete) for one in study.draft.variables.values())


def _least_size(study: Study) -> Goal:
    size = MASS.of() if study.draft.model.has(MASS.of()) else VOLUME.of()
    return Goal(str(size), size, False)


def _smallest(study: Study, answer: Answer, options: Options) -> Answer:
    """Of the many designs that tie on a goal such as a bearing's life, the lightest."""
    if not fits(answer).all():
        return answer
    draft, goal = study.draft, study.goals[0]
    best = np.ravel(draft.model.bind(answer.points)(goal.key))[0]
    bound = draft.model.constant(Working("best", NUMBER).of(), best)
    held = replace(draft, implied=[*draft.implied, Check("", goal.key, "min" if goal.maximise else "max", bound)])
    found = search(replace(study, draft=held, goals=[size := _least_size(study)]), options)
    method = f"{answer.method} Of the designs that tie, it has the least {size.name}{'' if found.proof == 'exact' else ' found'}."
    lightest = replace(
        answer_for(study, Solution(found.points, answer.proof, method)), search_flags=answer.search_flags
    )
    value = np.ravel(draft.model.bind(found.points)(goal.key))[0]
    return lightest if fits(lightest).all() and np.isclose(value, best, rtol=1e-8, atol=0) else answer
