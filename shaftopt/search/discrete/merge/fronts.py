"""The Pareto set of a knapsack, which is first taken apart wherever that leaves fewer sums to carry."""

from dataclasses import replace

import numpy as np

from shaftopt.search.discrete.knapsack import LIMIT, Knapsack
from shaftopt.search.discrete.merge import slices
from shaftopt.search.discrete.merge.chain import Chain
from shaftopt.search.discrete.merge.optimum import k_best
from shaftopt.search.discrete.merge.stages import Stages
from shaftopt.search.discrete.merge.status import MergeStatus
from shaftopt.search.pareto import nondominated


def front(knapsack: Knapsack, status: MergeStatus, known: np.ndarray | None = None) -> np.ndarray:
    """The choices, groups × designs, of the Pareto set. Those that `known` goals equal or beat may be left out."""
    goals = knapsack.owner.max() + 1
    known = np.zeros((0, goals)) if known is None else known
    if goals == 1:
        return k_best(knapsack, status, 1, known.min(initial=np.inf))
    stages = Stages(knapsack)
    if stages.breadth > goals:
        for goal in range(goals):
            if levels := knapsack.levels(goal):
                return _by_levels(knapsack, status, goal, levels, known)
        if goals == 2:
            if np.sum(knapsack.owner == 0) > np.sum(knapsack.owner == 1):
                swapped = np.where(knapsack.owner == LIMIT, LIMIT, 1 - knapsack.owner)
                return front(replace(knapsack, owner=swapped), status, known[:, ::-1])
            if len(blocks := _blocks(knapsack)) > 1:
                return _by_blocks(knapsack, status, blocks)
            return slices.front(stages, status, known)
    chain = Chain(stages, status)
    choices = chain.run()
    status.thinned |= not chain.complete
    return choices


def _blocks(knapsack: Knapsack) -> list[np.ndarray]:
    """The sets of groups that share no row but the first goal's one, as the two sides of a driver do."""
    label = np.arange(len(knapsack.terms))
    if np.sum(knapsack.owner == 0) > 1:
        return [label]
    for touches in (knapsack.kinds[:, knapsack.owner != 0] != 0).T:
        label[np.isin(label, label[touches])] = label[touches].min(initial=len(label))
    return [np.flatnonzero(label == one) for one in np.unique(label)]


def _by_blocks(knapsack: Knapsack, status: MergeStatus, blocks: list[np.ndarray]) -> np.ndarray:
    """Each block has a front. For any value of the second goal, each takes its best design that keeps within that."""
    fronts, is_constant = [], ~knapsack.kinds.any(axis=0)
    for block in blocks:
        options, terms = [knapsack.options[at] for at in block], [knapsack.terms[at] for at in block]
        part = replace(knapsack, options=options, terms=terms, kinds=knapsack.kinds[block])
        part = part.only(part.kinds.any(axis=0) | is_constant | (knapsack.owner == 0))
        if not (choices := front(part, status)).size:
            return np.zeros((len(knapsack.terms), 0), dtype=np.intp)
        second = part.objectives(choices)[:, 1] if 1 in part.owner else np.array([-np.inf])
        fronts.append((choices[:, np.argsort(second)], np.sort(second)))
    caps = np.unique(np.concatenate([second for _, second in fronts]))
    caps = caps[caps >= max(second[0] for _, second in fronts)]
    choices = np.empty((len(knapsack.terms), len(caps)), dtype=np.intp)
    for block, (own, second) in zip(blocks, fronts, strict=True):
        choices[block] = own[:, np.searchsorted(second, caps, "right") - 1]
    return choices


def _by_levels(
    knapsack: Knapsack, status: MergeStatus, goal: int, levels: list[np.ndarray], known: np.ndarray
) -> np.ndarray:
    """A goal such as the largest diameter only caps each group. The rest are solved under each cap in turn."""
    rest, caps = knapsack.only(knapsack.owner != goal), np.unique(np.concatenate(levels))
    rest = replace(rest, owner=rest.owner - (rest.owner > goal))
    found, points = [np.zeros((len(levels), 0), dtype=np.intp)], np.zeros((0, known.shape[1]))
    cap, part = caps[-1], rest
    while cap >= caps[0] and not (status.interrupted and len(found) > 1):
        with status.stoppable():
            done = np.sum(caps > cap)
            inner = status.part(done / len(caps), (done + 1) / len(caps))
            kept = [np.flatnonzero(level <= cap) for level in levels]
            rivals = np.delete(np.vstack([points, known[known[:, goal] <= caps[0]]]), goal, axis=1)
            choices = front(part.narrowed(kept), inner, rivals)
            status.thinned, status.interrupted = inner.thinned, inner.interrupted
            found.append(np.array([index[choice] for index, choice in zip(kept, choices, strict=True)]))
            points = np.vstack([points, knapsack.objectives(found[-1])])
            points = points[nondominated(np.delete(points, goal, axis=1))]
            # The designs that keep under the next cap are still the best there.
            cap = caps[caps < points[:, goal].max(initial=-np.inf)].max(initial=-np.inf)
            part = _unsettled(rest, np.delete(points, goal, axis=1), points[:, goal] <= cap)
            points = points[points[:, goal] <= cap]
    return np.hstack(found)


def _unsettled(knapsack: Knapsack, points: np.ndarray, settled: np.ndarray) -> Knapsack:
    """With a limit on one of two goals, where every point of their front beyond some value of it is settled."""
    if points.shape[1] != 2 or not settled.any():
        return knapsack
    beyond = points > points[~settled].max(axis=0)
    if not beyond[:, goal := beyond.sum(axis=0).argmax()].any():
        return knapsack
    return knapsack.capped(int(goal), points[beyond[:, goal], goal].min())
