"""One search of a layout's study."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.problem import Discrete, Solution
from shaftopt.solving import Answer, Options, solve_study
from shaftopt.solving.judge import fits
from shaftopt.solving.solve import answer_for, search
from shaftopt.study.language import Check
from shaftopt.study.language.glossary import COST, MASS, VOLUME
from shaftopt.study.language.goals import Goal
from shaftopt.study.parts.bands import SizedBlank
from shaftopt.study.reading import Study

NEAR_THE_TOP = 0.9  # of the largest diameter that is searched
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
    is_discrete = all(isinstance(one, Discrete) for one in study.draft.variables.values())
    return _smallest(study, answer, options) if leaves_size_free and is_discrete and answer.proof == "exact" else answer


def solve_together(studies: Sequence[Study], options: Options) -> Answer:
    """The best of several studies that differ in their lengths, as the orders of one study's places do."""
    answer = solve_study(replace(studies[0], orders=studies), options)
    answer.method = re.sub("orders in which the places can lie( along the shaft)?", "sets of seats", answer.method)
    return answer


def _smallest(study: Study, answer: Answer, options: Options) -> Answer:
    """Of the many designs that tie on a goal such as a bearing's life, the lightest."""
    if not fits(answer).all():
        return answer
    draft, goal = study.draft, study.goals[0]
    best = np.ravel(draft.model.bind(answer.points)(goal.key))[0]
    bound = draft.model.constant(Working("best", NUMBER).of(), best)
    held = replace(draft, implied=[*draft.implied, Check("", goal.key, "min" if goal.maximise else "max", bound)])
    size = MASS.of() if draft.model.has(MASS.of()) else VOLUME.of()
    found = search(replace(study, draft=held, goals=[Goal(str(size), size, False)]), options)
    method = (
        f"{answer.method} Of the designs that tie, it has the least {size}{'' if found.proof == 'exact' else ' found'}."
    )
    lightest = replace(
        answer_for(study, Solution(found.points, answer.proof, method)), search_flags=answer.search_flags
    )
    value = np.ravel(draft.model.bind(found.points)(goal.key))[0]
    return lightest if fits(lightest).all() and np.isclose(value, best, rtol=1e-8, atol=0) else answer
