"""Seeks a good design in ever smaller trust regions of the unknowns, since little can be bounded without a ceiling."""

from collections.abc import Iterator

import numpy as np

from shaftopt.search.coupled.archive import Archive
from shaftopt.search.coupled.bounding import Bounded, guessed
from shaftopt.search.coupled.judging import tailored, wake
from shaftopt.search.coupled.node import Node
from shaftopt.search.cuts import Unknowns

_FIRST, _SETTLED, _LEAST = 0.6, 0.2, 0.03  # a region's radius, as a share of each unknown's typical size
_SHRINKING = 0.6
_PRIVATE = 2  # cuts with unknowns of their own; one would swing between two modes


def trials(node: Node, archive: Archive) -> Iterator[tuple[Node, Bounded, bool]]:
    """Each region with its programme's answer, and whether that has settled. The caller may add to a region's cuts."""
    trial, share, guess = node.copy(), _FIRST, node.reference.argmax(axis=1)
    middles: dict[Unknowns, np.ndarray] = {}
    while True:
        trial.conditions = node.conditions
        wake(trial, guess)
        for one in trial.boxes:
            (low, high), (own, size) = node.boxes.get(one, (one.low, one.high)), one.typical(guess)
            middle = np.clip(middles.get(one, own), low, high)
            trial.boxes[one] = np.maximum(low, middle - share * size), np.minimum(high, middle + share * size)
        if not (found := guessed(trial, archive)):
            return
        sums, guess = found.sums, found.guess
        middles = {one: (sums.centre + sums.radius * found.shift)[block] for one, block in sums.blocks.items()}
        fresh = tailored(trial, guess, 0.01)
        private = [cut for cut in (*trial.cuts, *fresh) if cut.is_private][-_PRIVATE:]
        trial.hold(tuple(cut for cut in (*trial.cuts, *fresh) if not cut.is_private or cut in private))
        at_edge = bool(np.any(np.abs(found.shift) > 0.999))
        yield trial, found, not fresh and (share < _SETTLED or (not at_edge and share < _FIRST))
        share = max(share * (0.85 if at_edge or fresh else _SHRINKING), _LEAST)
