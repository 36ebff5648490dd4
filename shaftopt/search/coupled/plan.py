"""Sorts a coupled problem's variables into groups, and its limits by how many groups they follow."""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod

from shaftopt.search import scoring
from shaftopt.search.cuts import Cutter, Groups, touched
from shaftopt.search.discrete import separable
from shaftopt.search.problem import CASE, Limit, Looser, Problem, Rows
from shaftopt.search.task import discrete

_MOST_OPTIONS = 2**14  # in one group
_MOST_CONDITIONS = 2**15
_REUSES = 8  # by other choices of the shared variables, which make a table of pairs common


@dataclass(frozen=True)
class Plan:
    problem: Problem  # the looser one
    cutters: Callable[[], Callable[[Groups], Cutter]]
    split: separable.Decomposition  # with the goals and limits that are sums, or that follow one group
    goals: tuple[int, ...]  # the problem's, from the one that is bounded by a sum to those that are not sums at all
    # Limits on a group and the next, by the shared variables that they follow; or None, where those have many choices.
    pairs: dict[tuple[int, tuple[str, ...] | None], tuple[Limit, ...]]
    rest: tuple[Limit, ...]  # held by cuts, or only checked


def plan(looser: Looser) -> Plan | None:
    """None where there are no groups of a workable size, or where no goal is a sum over them."""
    problem = looser.problem
    if not (cutset := separable.cutset(problem, *_links(looser), _MOST_OPTIONS, _MOST_CONDITIONS)):
        return None
    cost, conditions, shared, groups = cutset

    def are_sums(rows: Rows) -> bool:
        return all(len(touched(groups, problem.depends(key))) < 2 for row in rows for _, key in row)

    goals = [rows if are_sums(rows) else () for rows in map(separable.rows_of, problem.goals)]
    order = sorted(range(len(goals)), key=lambda goal: (not goals[goal], len(goals[goal])))
    if not goals[order[0]]:
        return None
    local: list[list[Limit]] = [[] for _ in groups]
    sums, rest, pairs = [], [], dict[tuple[int, tuple[str, ...] | None], tuple[Limit, ...]]()
    sizes = {variable.name: variable.size for variable in discrete(problem)}
    for limit in (*problem.limits, *looser.ties):
        own = touched(groups, scoring.limit_depends(problem, limit))
        if len(own) < 2:
            local[own[0] if own else 0].append(limit)
        elif limit.rows and are_sums(limit.rows) and not touched(groups, problem.depends(limit.bound)):
            sums.append((limit, limit.rows))
        elif own == [own[0], own[0] + 1]:
            follows = tuple(name for name in shared if name in scoring.limit_depends(problem, limit))
            is_common = _REUSES * prod(sizes[name] for name in follows) <= max(conditions, 8 * _REUSES)
            key = own[0], follows if is_common else None
            pairs[key] = (*pairs.get(key, ()), limit)
        else:
            rest.append(limit)
    rows = tuple(goals[goal] for goal in order)
    split = separable.Decomposition(shared, groups, rows, tuple(map(tuple, local)), tuple(sums), conditions, cost)
    return Plan(problem, looser.cutters, split, tuple(order), pairs, tuple(rest))


def _links(looser: Looser) -> tuple[set[frozenset[str]], frozenset[str]]:
    """The variables that must be grouped, and those that must be shared.

    One that belongs to no part joins the part that it bears on, as a fillet does, or else is shared, as a speed is.
    """
    problem, parts = looser.problem, list(dict.fromkeys(looser.parts))
    links, shared = set(parts), set(looser.shared)
    own = [part.difference(*(other for other in parts if other != part)) for part in parts]
    reaches = [scoring.limit_depends(problem, limit) - {CASE} for limit in problem.limits]
    for name in {variable.name for variable in problem.variables}.difference(shared, *parts):
        spans = [{i for i, part in enumerate(own) if part & reach} for reach in reaches if name in reach]
        near = set().union(*(span for span in spans if len(span) == 1))
        near = near if len(near) == 1 else set().union(*(span for span in spans if len(span) <= 2))
        if 0 < len(near) <= 2:
            links.add(own[min(near)] | {name})
        else:
            shared.add(name)
    return links, frozenset(shared)
