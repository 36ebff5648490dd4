"""Finds the conditions that a design, or a programme's answer, breaks, and adds them to a node."""

import numpy as np

from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.relaxation.linearised import Linearised
from shaftopt.search.coupled.relaxation.programme import Mixture
from shaftopt.search.cuts import Condition, Cut, solve

_DEPTH = 0.002  # the share by which a programme's answer must break a cone, for that to give a cut
_MOST_PRIVATE = 4  # cuts in a node that each bring unknowns of their own
_DEEPER = 1.2  # a tailored cut is news if it is this much deeper, at its design, than the node's own


def excess(condition: Condition, design: np.ndarray) -> float:
    return float(condition.excess(design[None], solve(condition.unknowns, design[None]))[0])


def add_broken_cones(node: Node, sums: Linearised, mixture: Mixture) -> bool:
    """Whether there were any."""
    cuts, (groups, options, shares, shifts) = [], mixture
    for cones in filter(node.follows, node.conditions.cones):
        block = sums.blocks[cones.unknowns] if cones.unknowns else slice(0)
        values = sums.centre[block] + sums.radius[block] * shifts[:, block]
        weights = shares[:, None] * np.column_stack([np.ones(len(values)), values])
        cuts += cones.deepest(groups, sums.index[groups, options], weights, _DEPTH)
    node.hold((*node.cuts, *cuts))
    return bool(cuts)


def add_tailored(node: Node, design: np.ndarray, depth: float, most: int = _MOST_PRIVATE) -> bool:
    """Adds the cuts made for a design that it breaks by this much more than the node's own. Whether there were any."""
    cuts = node.conditions.tailored(design)
    known = max([0, *(excess(cut, design) for cut in node.cuts if cuts)])
    return _add(node, [cut for cut in cuts if excess(cut, design) > _DEEPER * known + depth], design, most)


def cuts_at(node: Node, design: np.ndarray) -> tuple[list[Cut], bool]:
    """The cuts that a design breaks, which the node takes too, and True; or else those that bound its goals."""
    cuts, groups = [], np.arange(len(design))
    for cones in node.conditions.cones:
        cuts += cones.deepest(groups, design, solve(cones.unknowns, design[None]).repeat(len(design), axis=0), 0)
    made = [] if cuts else node.conditions.tailored(design)
    if not (cuts := cuts or [cut for cut in made if excess(cut, design) > 0]):
        return [cut for cut in made if cut.origin], False
    _add(node, cuts, design, _MOST_PRIVATE)
    return cuts, True


def wake(node: Node, design: np.ndarray, depth: float = 0) -> bool:
    """Whether the node took up the unknowns of any condition that a design breaks by this much."""
    asleep = [one for one in node.conditions.tabulated if not node.follows(one)]
    node.hold(node.cuts, woken := [one.unknowns for one in asleep if excess(one, design) > depth])
    return bool(woken)


def _add(node: Node, cuts: list[Cut], design: np.ndarray, most: int) -> bool:
    """Where it has too many with unknowns of their own, those go that are slackest at the design."""
    every = (*node.cuts, *cuts)
    private = [cut for cut in every if cut.is_private]
    stale = sorted(private, key=lambda cut: excess(cut, design))[:-most] if len(private) > most else []
    node.hold(tuple(cut for cut in every if cut not in stale))
    return bool(cuts)
