"""Exact enumeration of a discrete space, a block at a time."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from shaftopt.search import scoring
from shaftopt.search.designs import Points, best, count, distinct, evaluate, fronts, join, least_objective, take
from shaftopt.search.discrete import closest, costly
from shaftopt.search.pareto import TIE, nondominated_columns
from shaftopt.search.problem import CASE, Array, Limit, Problem
from shaftopt.search.task import Outcome, Task, choice_count, every_option, spell, stopped

BLOCK = 2**17  # designs evaluated at once: large beside the cost of a call, small beside the cache
_MOST_FOR_CLOSEST = 2 * 10**8
_WORTH_A_GUESS = 4096  # designs with costly limits, from which a close one is found first, to prune by
_SHARED = 8  # designs that share one evaluation, from which it is not worth picking them out
_LONG = 8 * BLOCK  # designs, from which a search with costly limits first seeks one that fits
_BLOCKS_A_STANDING = 16  # between two looks at the best design so far
_ARCHIVE_SIZE = 50_000  # candidates that may gather before they are thinned


def search(task: Task) -> Outcome:
    problem = task.problem
    options = {CASE: task.cases, **every_option(problem)}
    archive = _Archive(task)
    try:
        is_costly, left = any(one.key in problem.costly for one in problem.limits), prune(problem, options)
        if is_costly and len(task.cases) == 1 and size(left) > _LONG:
            archive.add(join([*costly.best_first(task, _evenly(left), archive.winners())]))
        pick = partial(_costly_last, archive=archive) if is_costly else _candidates
        _enumerate(task, left, pick, archive, "Trying every design")
        unsolved = np.setdiff1d(task.cases, archive.winners()[CASE])
        _find_closest(task, _thinned(options), unsolved, archive)
    except KeyboardInterrupt:
        if not count(archive.winners()):
            raise
        return stopped(archive.winners(), "Trying every design")
    proved = "the Pareto set is complete" if len(problem.goals) > 1 else "none is better"
    if len(unsolved) == len(task.cases) == problem.cases:
        proved = "it is certain that none fits"
    coarse = len(unsolved) and choice_count(problem) > _MOST_FOR_CLOSEST
    notes = ("The closest design was sought in coarser steps, so a closer one may exist.",) if coarse else ()
    method = f"Checked all {spell(choice_count(problem))} designs, so {proved}."
    return Outcome(archive.winners(), "exact", method, notes)


class _Archive:
    """The candidates so far, thinned often enough to bound the memory."""

    def __init__(self, task: Task) -> None:
        self.task = task
        names = [CASE, *(variable.name for variable in task.problem.variables)]
        self.batches: list[Points] = [{name: np.empty(0, dtype=np.intp) for name in names}]
        self.fresh = 0

    def add(self, points: Points) -> None:
        self.fresh += count(points)
        self.batches.append(points)
        if self.fresh > max(_ARCHIVE_SIZE, count(self.batches[0])):
            self.winners()

    def winners(self) -> Points:
        if self.fresh:
            problem, points = self.task.problem, join(self.batches)
            points = take(points, distinct(points)) if self.task.keep > 1 or len(problem.goals) > 1 else points
            self.batches = [best(problem, evaluate(problem, points), self.task.keep).points]
            self.fresh = 0
        return self.batches[0]


def _enumerate(
    task: Task, options: Points, pick: Callable[[Task, Points], Points], archive: _Archive, doing: str
) -> None:
    total, done, leading = size(options), 0, None
    for index, block in enumerate(blocks(options), 1):
        archive.add(pick(task, block))
        done += size(block)
        if task.problem.standing and not index % _BLOCKS_A_STANDING:
            leading = least_objective(evaluate(task.problem, archive.winners()))
        if done < total:
            task.report(doing, done / total, leading)


def _find_closest(task: Task, options: Points, cases: np.ndarray, archive: _Archive) -> None:
    problem, doing = task.problem, "Finding the closest design"
    if size(options) < _WORTH_A_GUESS or not any(limit.key in problem.costly for limit in problem.limits):
        _enumerate(task, {**options, CASE: cases}, _closest, archive, doing)
        return
    for case in cases[:, None]:
        *_, guess = closest.approach(problem, {CASE: case})
        archive.add(guess)
        _enumerate(task, {**options, CASE: case}, partial(_closer_than, archive=archive), archive, doing)


def _evenly(options: Points) -> Points:
    """Designs whose values all rise together. One that fits spares the search every design that it beats."""
    shares = np.linspace(0, 1, min(max(map(len, options.values())), 256))
    return {name: column[np.rint(shares * (len(column) - 1)).astype(np.intp)] for name, column in options.items()}


def _thinned(options: Points) -> Points:
    """Pruning cannot shorten the search for a closest design, so a vast space is searched in coarser steps."""
    options = {name: column for name, column in options.items() if name != CASE}
    while size(options) > _MOST_FOR_CLOSEST:
        longest = max(options, key=lambda name: len(options[name]))
        column = options[longest]
        options[longest] = column[np.linspace(len(column) - 1, 0, (len(column) + 1) // 2).astype(np.intp)[::-1]]
    return options


def size(options: Points) -> int:
    return math.prod(column.size for column in options.values())


def blocks(options: Points) -> Iterator[Points]:
    """Covers the grid with points whose arrays each have an axis of their own."""
    if not size(options):
        return
    lengths = {name: len(column) for name, column in options.items()}
    # Cutting the longest axis leaves the least to work out again in the next block.
    while (held := math.prod(lengths.values())) > BLOCK:
        longest = max(lengths, key=lambda name: lengths[name])
        lengths[longest] = (lengths[longest] + 1) // 2 if held > 2 * BLOCK else lengths[longest] * BLOCK // held
    names = sorted(lengths, key=lambda name: lengths[name])  # NumPy is quickest with the longest axis last
    for starts in itertools.product(*(range(0, len(options[name]), lengths[name]) for name in names)):
        yield spread({n: options[n][start : start + lengths[n]] for n, start in zip(names, starts, strict=True)})


def spread(options: Points) -> Points:
    """Gives an axis to each name that has several options."""
    axes = [name for name, column in options.items() if len(column) != 1]
    shape = {name: [-1 if name == axis else 1 for axis in axes] or [1] for name in options}
    return {name: column.reshape(shape[name]) for name, column in options.items()}


def shape_of(block: Points) -> tuple[int, ...]:
    return np.broadcast_shapes(*{column.shape for column in block.values()})


def prune(problem: Problem, options: Points) -> Points:
    """Drops the options that no design can use, as shown by the limits that depend on few variables."""
    if size(options) <= BLOCK:
        return options
    by_names: dict[frozenset[str], list[Limit]] = defaultdict(list)
    for limit in problem.limits:
        by_names[scoring.limit_depends(problem, limit)].append(limit)
    options = dict(options)
    for names in sorted(by_names, key=len):
        own = {name: column for name, column in options.items() if name in names}
        if not own or not 0 < size(own) <= min(8 * BLOCK, size(options) // 32):
            continue
        block = spread(own)
        held = np.broadcast_to(
            scoring.all_hold(problem.bind({CASE: np.intp(0), **block}), by_names[names]), shape_of(block)
        )
        for name, column in block.items():
            options[name] = own[name][held.any(axis=_flat_axes(column, held.ndim)).ravel()]
    return options


def _flat_axes(array: Array, dimensions: int) -> tuple[int, ...]:
    """The axes along which the array does not vary."""
    shape = (1,) * (dimensions - np.ndim(array)) + np.shape(array)
    return tuple(axis for axis, length in enumerate(shape) if length == 1)


def _gather(block: Points, flat: np.ndarray) -> Points:
    shape = shape_of(block)
    where = np.unravel_index(flat, shape)
    return {name: np.broadcast_to(column, shape)[where] for name, column in block.items()}


def _candidates(task: Task, block: Points) -> Points:
    """The designs of a block that fit, less most of those that another beats."""
    values, shape = task.problem.bind(block), shape_of(block)
    alive = np.broadcast_to(scoring.all_hold(values, task.problem.limits), shape)
    if not alive.any():
        return _gather(block, np.flatnonzero(alive))
    objectives = [scoring.objective(values, goal) for goal in task.problem.goals]
    for index, own in enumerate(objectives):
        # Along axes that no other goal has, only the least of this goal can win.
        others = [block[CASE], *objectives[:index], *objectives[index + 1 :]]
        free = tuple(set.intersection(*(set(_flat_axes(other, len(shape))) for other in others)))
        if all(shape[axis] == 1 for axis in free):
            alive = alive & ~np.isnan(own)
            continue
        masked = np.where(alive, own, np.nan)
        if task.keep == 1:
            cut = np.fmin.reduce(masked, axis=free, keepdims=True)
        else:
            last = min(task.keep, masked.size) - 1
            cut = np.fmin(np.partition(masked.ravel(), last)[last], np.inf)
        alive = masked <= cut * (1 + TIE * np.sign(cut))
    flat = np.flatnonzero(alive)
    if len(objectives) == 1:
        return _gather(block, flat)
    columns = [np.broadcast_to(own, shape)[alive] for own in objectives]
    if block[CASE].size == 1:
        return _gather(block, flat[nondominated_columns(columns)])
    return _gather(block, flat[fronts(np.broadcast_to(block[CASE], shape)[alive], np.column_stack(columns))])


def _costly_last(task: Task, block: Points, archive: _Archive) -> Points:
    """The same, with costly limits tried only on designs that the other limits and the goals leave standing."""
    problem = task.problem

    def is_costly(limit: Limit) -> bool:
        """One that follows few of the block's axes is cheaper on the whole block."""
        own = {name: block[name] for name in scoring.limit_depends(problem, limit)}
        return limit.key in problem.costly and _SHARED * size(own) > size(block)

    cheap = [limit for limit in problem.limits if not is_costly(limit)]
    if len(cheap) == len(problem.limits):
        return _candidates(task, block)
    values, alive = problem.bind(block), costly.may_win(task, block, archive.winners())
    alive = np.broadcast_to(alive & scoring.all_hold(values, cheap) if np.any(alive) else False, shape_of(block))
    for points in costly.best_first(task, _gather(block, np.flatnonzero(alive)), archive.winners()):
        archive.add(points)
    return _gather(block, np.arange(0))


def _closest(task: Task, block: Points) -> Points:
    shape = shape_of(block)
    shortfall = np.broadcast_to(scoring.shortfall(task.problem, task.problem.bind(block)), shape)
    least = shortfall.min(axis=_flat_axes(block[CASE], len(shape)), keepdims=True)
    return _gather(block, np.flatnonzero(shortfall == least))


def _closer_than(task: Task, block: Points, archive: _Archive) -> Points:
    """The same for one case, less the designs that some limit shows to be no closer than the archive's."""
    problem, winners = task.problem, archive.winners()
    design = take(winners, winners[CASE] == block[CASE].item())
    cheap = scoring.worst_excess(problem.bind(block), (one for one in problem.limits if one.key not in problem.costly))
    near = cheap <= evaluate(problem, design).shortfall[0] * (1 + closest.ROUNDING)
    points = closest.rivals(problem, _gather(block, np.flatnonzero(np.broadcast_to(near, shape_of(block)))), design)
    return best(problem, evaluate(problem, points)).points if count(points) else points
