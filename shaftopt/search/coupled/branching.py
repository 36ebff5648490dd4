"""Divides a node where its bound loses most: across a goal, across an unknown, or between a group's options."""

import numpy as np

from shaftopt.search.coupled.bounding import Bounded
from shaftopt.search.coupled.node import Node
from shaftopt.search.cuts import Unknowns

WIDEST_BEAM = 128_000
_BLAME = 0.5  # the share of the goal that it takes to mend a limit, for each share by which it is broken
_MOST_GAIN = 0.2  # of the bound: the most that a slice is taken to win, as one in which nothing fits wins everything
_WORTH = 0.2  # the share of the room between bound and threshold that a division must be able to win
_LOOSE = 0.003  # of the bound: a loss beyond this leaves a beam only designs that do not fit
_ROOM = 0.01  # of the bound: the most room that counts, since no beam could span more


def looseness(node: Node, found: Bounded) -> float:
    """The share of the bound that the unknowns hide. Zero where the cheapest designs are worth listing all the same."""
    loss = _loosest_unknown(node, found)[0]
    return loss / (abs(found.bound) or 1) if min(found.threshold - found.bound, loss) > _LOOSE * abs(found.bound) else 0


def children(node: Node, found: Bounded, overflowed: bool) -> list[Node]:
    worth = _WORTH * min(found.threshold - found.bound, _ROOM * abs(found.bound) or np.inf)
    goal_loss, goal, middle = _widest_goal(node, found)
    unknown_loss, unknowns, which = _loosest_unknown(node, found)
    first, second = node.copy(), node.copy()
    if goal_loss > max(unknown_loss / 4, worth):
        first.high[goal], second.low[goal] = middle, middle
        first.unexplored = second.unexplored = not node.divided
    elif unknowns and unknown_loss > worth:
        low, high = node.boxes[unknowns]
        at = np.arange(len(low)) == which
        split = _middle(low, high, *unknowns.typical(found.guess))
        first.boxes[unknowns] = low, np.where(at, split, high)
        second.boxes[unknowns] = np.where(at, split, low), high
        first.divided = second.divided = True
    elif overflowed and node.beam < WIDEST_BEAM:
        first.beam *= 8
        return [first]
    else:
        group, lighter = _half_of_a_group(node)
        first.alive[group] &= lighter
        second.alive[group] &= ~lighter
    return [child for child in (first, second) if child.alive.any(axis=1).all()]


def _middle(low: np.ndarray, high: np.ndarray, usual: np.ndarray, size: np.ndarray) -> np.ndarray:
    """On a scale that is logarithmic far from the usual value, since a first box may be a hundred times too wide."""
    size = 2 * size
    return usual + size * np.sinh((np.arcsinh((low - usual) / size) + np.arcsinh((high - usual) / size)) / 2)


def _widest_goal(node: Node, found: Bounded) -> tuple[float, int, float]:
    """How far the threshold is above what some part of a goal's range needs; that goal; and where to divide it."""
    for goal in range(len(node.low) - 1, 1, -1):
        low, high = node.low[goal], node.high[goal]
        if 1e-6 * abs(low) < high - low < np.inf:
            return np.inf, goal, (low + high) / 2
    if len(node.low) < 2 or len(found.corners) < 2:
        return 0.0, 0, 0.0
    return float(np.ptp(found.costs)), 1, found.corners[(len(found.corners) - 1) // 2, 1]


def _loosest_unknown(node: Node, found: Bounded) -> tuple[float, Unknowns | None, int]:
    """The one whose range takes most off the bound, or most hides that the programme's answer breaks a cut."""
    sums, count, bound = found.sums, len(found.sums.centre), found.bound
    if not (blocks := [item for item in sums.blocks.items() if item[0] in node.boxes]):
        return 0.0, None, 0
    gains = np.minimum(found.slices, min(found.threshold, bound + _MOST_GAIN * abs(bound))) - bound
    # Both halves must gain, so the two middle slices count most.
    losses = gains[:, len(gains.T) // 2 - 1 :][:, :2].min(axis=1) + gains.mean(axis=1) / 4
    if len(sums.slopes) > 2 * count:
        losses = np.maximum(losses, _BLAME * abs(bound) * _hidden_excess(found))
    unknowns, block = max(blocks, key=lambda item: losses[item[1]].max())
    return float(losses[block].sum()), unknowns, int(losses[block].argmax())


def _hidden_excess(found: Bounded) -> np.ndarray:
    """By unknown, its part in the share by which the programme's answer, at its own true unknowns, breaks a cut."""
    sums, count = found.sums, len(found.sums.centre)
    rows, slopes = (
        np.vecdot(sums.rows[-len(sums.slopes) :], found.shares).sum(axis=1),
        np.vecdot(sums.slopes, found.shares),
    )
    cuts, equations = slice(-2 * count), slice(-2 * count, -count)
    shares = np.linalg.solve(slopes[equations].sum(axis=2).T, slopes[cuts].sum(axis=2).T).T
    excesses = np.clip(rows[cuts] - shares @ rows[equations], 0, 1)
    # An unknown acts through the equations too. In a sum of squares it acts by the square of its range.
    parts = np.abs(slopes[cuts] - np.tensordot(shares, slopes[equations], 1)).sum(axis=2)
    squares = sums.radius * np.abs(slopes[equations]).sum(axis=(1, 2))
    for own, cut in zip(parts[::-1], sums.cuts[::-1], strict=False):
        if cut.unknowns and cut.is_private:
            own[sums.blocks[cut.unknowns]] += squares[sums.blocks[cut.unknowns]]
    return (parts * (excesses / np.maximum(parts.sum(axis=1), excesses.clip(1e-300)))[:, None]).max(axis=0)


def _half_of_a_group(node: Node) -> tuple[int, np.ndarray]:
    group = int(node.alive.sum(axis=1).argmax())
    options = np.flatnonzero(node.alive[group])
    order = options[np.argsort(node.space.goals[0][:, group, options].sum(axis=0), kind="stable")]
    return group, np.isin(np.arange(node.alive.shape[1]), order[: len(order) // 2])
