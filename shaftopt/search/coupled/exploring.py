"""Seeks a good design in ever smaller trust regions of the unknowns, since little can be bounded without a ceiling."""

import numpy as np

from shaftopt.search.coupled.archive import nudged
from shaftopt.search.coupled.bounding import guessed
from shaftopt.search.coupled.judging import Judge
from shaftopt.search.coupled.node import Node
from shaftopt.search.coupled.separation import add_tailored, excess, wake
from shaftopt.search.coupled.settling import settle
from shaftopt.search.cuts import Unknowns

MOST_STEPS = 16
_FIRST, _SETTLED, _LEAST = 0.6, 0.2, 0.03  # a region's radius, as a share of each unknown's typical size
_SHRINKING, _SLOWLY = 0.6, 0.85  # the second is for a region whose answer is still on the move
_PRIVATE = 6  # cuts with unknowns of their own; with too few, the answer would swing between modes
_PATIENCE = 3  # steps in a row in which nothing fits
_AHEAD = 0.04  # of the second goal
_NEARLY = -0.1  # the excess above which a condition is taken to bind


def explore(node: Node, judge: Judge) -> tuple[int, int]:
    """Gives the steps and the sums that it took. An unexplored node keeps the cuts that bind where it ended."""
    trial, share, guess = node.copy(), _FIRST, node.reference.argmax(axis=1)
    middles: dict[Unknowns, np.ndarray] = {}
    steps = sums = hopeless = 0
    if ahead := len(node.low) > 1 and len(judge.archive.goals) > 0:
        first, second = judge.archive.corners(node.low, node.high)[0, :2]
        # Where no design yet gives a front a ceiling, one is sought some way along it.
        if ahead := first >= node.high[0] and nudged(second, -_AHEAD) > node.low[1]:
            trial.high[1] = nudged(second, -_AHEAD)
            judge.equip(trial)
    while steps < MOST_STEPS:
        wake(trial, guess)
        for one in trial.boxes:
            (low, high), (own, size) = node.boxes.get(one, (one.low, one.high)), one.typical(guess)
            middle = np.clip(middles.get(one, own), low, high)
            trial.boxes[one] = np.maximum(low, middle - share * size), np.minimum(high, middle + share * size)
        steps += 1
        if not (found := guessed(trial, judge.archive)):
            break
        if (hopeless := hopeless + 1 if found.bound > node.high[0] else 0) == _PATIENCE:
            break
        guess, values = found.guess, found.sums.centre + found.sums.radius * found.shift
        middles = {one: values[block] for one, block in found.sums.blocks.items()}
        recut, at_edge = add_tailored(trial, guess, 0.01, _PRIVATE), bool(np.any(np.abs(found.shift) > 0.999))
        if steps == MOST_STEPS or (not recut and share < (_SETTLED if at_edge else _FIRST)):
            sums += settle(trial, found, judge).sums
            if len(judge.archive.goals):
                break
        share = max(share * (_SLOWLY if at_edge or recut else _SHRINKING), _LEAST)
    judge.equip(node)
    if node.unexplored:
        if len(node.low) == 1 and judge.archive.designs and len(judge.archive.goals):
            guess = node.space.nearest(judge.archive.designs.points)
        fresh = node.conditions.tailored(guess)
        met = [cut for cut in trial.cuts if cut not in node.cuts and not cut.is_private and not ahead]
        near = [cut for cut in (*met, *fresh) if excess(cut, guess) > _NEARLY]
        node.hold((*(cut for cut in node.cuts if not cut.is_private), *near))
        wake(node, guess, _NEARLY)
        node.costs, node.reference, node.unexplored = trial.costs, trial.reference, False
    return steps, sums
