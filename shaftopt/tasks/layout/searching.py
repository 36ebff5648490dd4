"""One search of a layout's study."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import prod
from typing import cast

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.designs import Points
from shaftopt.search.discrete.closest import approach
from shaftopt.search.problem import CASE, Discrete, Proof, Solution
from shaftopt.search.scoring import holds
from shaftopt.search.task import EARLY, IN_TIME
from shaftopt.solving import Answer, Design, Options, solve_study
from shaftopt.solving.judge import fits
from shaftopt.solving.problem import as_problem
from shaftopt.solving.solve import answer_for, flags_for, search
from shaftopt.study.language import Check
from shaftopt.study.language.glossary import COST, MASS, VOLUME
from shaftopt.study.language.goals import Goal
from shaftopt.study.parts.bands import SizedBlank
from shaftopt.study.reading import Study

NEAR_THE_TOP = 0.9  # of the largest diameter that is searched
_FEW, _MANY = 10**4, 10**7  # designs
_SUSPECTS = ("key_length", "slope", "bearing_life", "fatigue_factor")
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


def judged_afresh(study: Study, points: Points, stopped: Answer, keeps_bound: bool = False) -> Answer:
    """For a stopped search: designs of a study with the same choices. A bound holds for its own study alone."""
    own = {name: points.get(name, np.zeros_like(points[CASE])) for name in (CASE, *study.draft.variables)}
    has_bound = keeps_bound and is_for_least(study.goals)
    bounds = {0: stopped.bound} if has_bound and stopped.bound is not None else {}
    method = f"The search {IN_TIME if stopped.timed_out else EARLY}, so this is the best found so far."
    found = Solution(own, "heuristic", method, interrupted=stopped.interrupted, timed_out=stopped.timed_out)
    return replace(answer_for(study, replace(found, bounds=bounds)), search_flags=stopped.search_flags)


def is_better(one: Answer, other: Answer) -> bool:
    """Of two single designs."""
    if not fits(one)[0] or not fits(other)[0]:
        return bool(fits(one)[0])
    return _goal(one) > _goal(other) if one.goals[0].maximise else _goal(one) < _goal(other)


def _goal(answer: Answer) -> float:
    return Design(answer, 0).value(answer.goals[0].key)


def searched(study: Study, options: Options) -> Answer:
    """Where nothing fits among a few million designs, `auto` tries all for the closest, which a layout replaces."""
    designs = prod(one.size if isinstance(one, Discrete) else 0 for one in study.draft.variables.values())
    if options.method == "auto" and not options.trials and is_for_least(study.goals) and _FEW < designs < _MANY:
        with suppress(InputError):  # branch and bound does not apply
            if (answer := solve_study(study, replace(options, method="branch"))).proof == "exact" or answer.interrupted:
                return replace(answer, search_flags=flags_for(options))
    return solve_study(study, options)


def solve(study: Study, options: Options) -> Answer:
    answer = searched(study, options)
    leaves_size_free = answer.form == "optimum" and answer.goals[0].key not in _OF_SIZE
    if leaves_size_free and _is_discrete(study) and answer.proof == "exact" and fits(answer)[0]:
        return _smallest(study, answer, options)
    return answer


def solve_together(studies: Sequence[Study], options: Options) -> Answer:
    """The best of several studies that differ in their lengths, as the orders of one study's places do."""
    answer = solve_study(replace(studies[0], orders=studies), options)
    answer.method = re.sub("orders in which the places can lie( along the shaft)?", "sets of seats", answer.method)
    return answer


def eased(study: Study, own_limits: Collection[str]) -> Iterator[Study]:
    """Without the layout's own limits; then without one other kind too, and then all those; at last without any."""
    names = {one.name for one in study.draft.checks}
    kinds = [{name for name in names if name.endswith(word)} for word in _SUSPECTS]
    own = names & set(own_limits)
    for dropped in filter(None, [own, *(own | kind for kind in kinds if kind), own.union(*kinds), names]):
        kept = [one for one in study.draft.checks if one.name not in dropped]
        yield replace(study, draft=replace(study.draft, checks=kept), goals=[least_size(study)])


@np.errstate(all="ignore")
def with_closest(answer: Answer, find_starts: Callable[[], Mapping[int, Points]]) -> Answer:
    """Where nothing fits: a design of an easier study, brought closer without breaking any further limit."""
    if not (study := answer.study) or not _is_discrete(study):
        return answer
    problem, points = as_problem(study, preferred=False), {name: own.copy() for name, own in answer.points.items()}
    starts = find_starts()
    for row in np.flatnonzero(np.equal(answer.statuses, "infeasible")):
        if own := starts.get(int(points[CASE][row])):
            start = {name: own[name] for name in points}
            values = problem.bind(start)
            limits = tuple(replace(one, hard=one.hard or bool(np.all(holds(values, one)))) for one in problem.limits)
            *_, closest = approach(replace(problem, limits=limits), start)
            for name in points:
                points[name][row] = closest[name][0]
    note = "The closest design keeps as many kinds of limit as it can. It was found by local steps."
    found = answer_for(study, Solution(points, cast(Proof, answer.proof), answer.method, (note,)))
    return replace(found, search_flags=answer.search_flags)


def _is_discrete(study: Study) -> bool:
    return all(isinstance(one, Discrete) for one in study.draft.variables.values())


def least_size(study: Study) -> Goal:
    size = MASS.of() if study.draft.model.has(MASS.of()) else VOLUME.of()
    return Goal(str(size), size, False)


def _smallest(study: Study, answer: Answer, options: Options) -> Answer:
    """Of the many designs that tie on a goal such as a bearing's life, the lightest."""
    draft, goal, size = study.draft, study.goals[0], least_size(study)
    bound = draft.model.constant(Working("best", NUMBER).of(), _goal(answer))
    held = replace(draft, implied=[*draft.implied, Check("", goal.key, "min" if goal.maximise else "max", bound)])
    found = search(replace(study, draft=held, goals=[size]), options)
    least = f"the least {size.name}" + " that was found" * (found.proof != "exact")
    method = f"{answer.method} Of the designs that tie, it has {least}."
    lightest = replace(answer_for(study, Solution(found.points, "exact", method)), search_flags=answer.search_flags)
    return lightest if fits(lightest)[0] and np.isclose(_goal(lightest), _goal(answer), rtol=1e-8, atol=0) else answer
