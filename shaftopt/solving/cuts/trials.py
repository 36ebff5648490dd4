"""Tries the study's own formulas on every option of a step, to find the most load that each can carry."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Array, Model
from shaftopt.search.cuts import Groups

MOST = 1e12  # N·m
_LEAST = 1e-9
_PRECISION = 1e-4
_AT_ONCE = 6400
_WIDEST_PAIRS = 256  # options, beyond which a limit on two groups is only checked


class Table(NamedTuple):
    """The options of one group, or those of a group against the next one's."""

    group: int
    shape: tuple[int, ...]
    value: Callable[[str], Array]


class Trials:
    def __init__(self, model: Model, groups: Groups) -> None:
        self.model, self.groups, self.alone = model, groups, model.bind(groups.point)

    @cached_property
    def _crossed(self) -> list[Callable[[str], Array]]:
        return [self.model.bind(self.groups.crossed(first)) for first in (0, 1)]

    def table(self, names: set[str]) -> Table | None:
        """None unless these variables are of one group, or of two neighbours."""
        (first, *others), width = self.groups.touched(names) or [0], self.groups.width
        if others and (others != [first + 1] or width > _WIDEST_PAIRS):
            return None
        return Table(first, (width, width), self._crossed[first % 2]) if others else Table(first, (width,), self.alone)

    def function(self, key: str, table: Table, given: Collection[str]) -> Callable[[Mapping[str, Array]], Array]:
        """The value as a function of some others. What does not follow those is worked out once."""
        nodes, moving = self.model.nodes, set(given)
        for name in self.model.in_order([key], moving.__contains__):
            if not moving.isdisjoint(nodes[name].inputs):
                moving.add(name)
        needed = {source for name in moving.difference(given) for source in nodes[name].inputs} | {key}
        known = {name: table.value(name) for name in needed - moving}
        return lambda values: self.model.bind({**known, **values})(key)


def furthest(holds: Callable[[np.ndarray], np.ndarray], shape: tuple[int, ...]) -> np.ndarray:
    """Just above the largest amount that holds. Each round keeps one of several pieces of equal ratio."""
    pieces, low, ratio = min(max(_AT_ONCE // prod(shape), 2), 80), np.full(shape, _LEAST), MOST / _LEAST
    while ratio > 1 + _PRECISION:
        ratio **= 1 / pieces
        trials = low * ratio ** np.arange(1, pieces).reshape(-1, *[1] * len(shape))
        low = np.max(trials, axis=0, where=holds(trials), initial=0).clip(low)
    return low * ratio
