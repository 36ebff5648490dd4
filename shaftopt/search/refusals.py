"""Why a forced method does not apply."""

import math
from dataclasses import replace

from shaftopt.search import scoring
from shaftopt.search.coupled import plan
from shaftopt.search.designs import Points
from shaftopt.search.discrete import separable
from shaftopt.search.problem import Looser, Objective, Problem, SearchError
from shaftopt.search.task import discrete, spell

_NEEDS_PARTS = "needs open values in independent parts"


def infinite(method: str) -> SearchError:
    return _refusal(method, "compares sums over the parts, and some option makes a term infinite")


def no_split(method: str, problem: Problem) -> SearchError:
    """For `merge` and `milp`."""
    sizes = {one.name: one.size for one in discrete(problem)}
    if sum(size > 1 for size in sizes.values()) < 2:
        return _refusal(method, f"{_NEEDS_PARTS}, and only one value has a choice")
    # With two options each, only the structure can be at fault.
    small = replace(problem, variables=tuple(replace(one, size=min(one.size, 2)) for one in discrete(problem)))
    if split := separable.analyse(small):
        conditions = math.prod(sizes[name] for name in split.shared)
        largest = max(math.prod(sizes[name] for name in group) for group in split.groups)
        if largest > separable.MOST_OPTIONS:
            return _refusal(method, f"{_NEEDS_PARTS}, and one part has {spell(largest)} designs, which are too many")
        shared = ", ".join(_name(name) for name in split.shared if sizes[name] > 1)
        cause = f"they are so only once {shared} is chosen, and {spell(conditions)} choices are too many"
        return _refusal(method, f"{_NEEDS_PARTS}; {cause}")
    for goal in problem.goals:
        if not separable.analyse(replace(small, goals=(goal,), limits=())):
            return _refusal(method, f"{_NEEDS_PARTS}, and the goal {_name(goal.key)} ties them together")
    alone = (one for one in problem.limits if not separable.analyse(replace(small, limits=(one,))))
    culprit = next(alone, None)
    tie = f"the limit on {_name(culprit.key)} ties" if culprit else "the goals and limits between them tie"
    return _refusal(method, f"{_NEEDS_PARTS}, and {tie} them together")


def left_out(method: str, problem: Problem, points: Points) -> SearchError:
    """For the same two, where the best `points` of a looser problem are not the true best."""
    values = problem.bind(points)
    broken = [one for one in problem.limits if not scoring.all_hold(values, [one]).all()]
    if not broken:
        return _refusal(method, f"{_NEEDS_PARTS}, and the best designs of a looser problem that has them prove nothing")
    cause = f"the limit on {_name(broken[0].key)} ties them together: the best designs found part by part break it"
    return _refusal(method, f"{_NEEDS_PARTS}, and {cause}")


def no_tree(looser: Looser | None) -> SearchError:
    """For `branch`."""
    if looser is None:
        return _refusal("branch", "has no bounds for this study: it needs steps that bending or a blank ties together")
    problem = looser.problem
    constant = Objective(problem.goals[0].key, rows=((),))
    if plan.plan(replace(looser, problem=replace(problem, goals=(constant,)))):
        return _refusal("branch", "needs a goal that is a sum or a largest over the steps, such as the mass")
    return _refusal("branch", "needs two or more open steps, with few enough options in each and few that they share")


def _name(key: str) -> str:
    """A working value's key has colons."""
    return key.removesuffix(":choice").replace(":", " ").strip()


def _refusal(method: str, cause: str) -> SearchError:
    return SearchError("method", f"{method} {cause}. Use auto.")
