"""The steps from a design to its neighbours among discrete options."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from math import prod

import numpy as np

from shaftopt.search.problem import Discrete

_MOST = 1200
_LONG = 100  # options
_FURTHEST = 3  # of each of two ordered options that change at once


def moves_among(variables: Sequence[Discrete]) -> np.ndarray:
    """A row for each move and a column for each variable, the shortest first. A small space is covered whole."""
    steps = [_steps(one) for one in variables]
    if prod(len(own) + 1 for own in steps) <= _MOST:
        table = np.array(list(product(*([0, *own] for own in steps))))[1:]
        return table[np.lexsort((np.count_nonzero(table, axis=1), np.abs(table).sum(axis=1)))]
    # In a long catalog of tubes, the next lighter one may lie far off.
    near = [own[: 4 * _FURTHEST] if one.ordered else own for one, own in zip(variables, steps, strict=True)]
    far = [own[len(first) :] if len(own) > 2 * _LONG else [] for own, first in zip(steps, near, strict=True)]
    singles, further = (list(islice(_singles(own), _MOST // 2)) for own in (near, far))
    listed = list(islice(chain(singles, further, _pairs(variables, steps)), _MOST + len(further)))
    table = np.zeros((len(listed), len(variables)), int)
    for row, move in enumerate(listed):
        for column, step in move:
            table[row, column] = step
    return table


def _steps(variable: Discrete) -> list[int]:
    """Options with no order are taken round a circle, so that every step reaches one."""
    most = min(variable.size - 1, _MOST)
    return [step for size in range(1, most + 1) for step in (-size, size)][: 2 * most if variable.ordered else most]


def _singles(steps: list[list[int]]) -> Iterator[list[tuple[int, int]]]:
    for place in range(max(map(len, steps))):
        for column, own in enumerate(steps):
            if place < len(own):
                yield [(column, own[place])]


def _pairs(variables: Sequence[Discrete], steps: list[list[int]]) -> Iterator[list[tuple[int, int]]]:
    near = [own[: 2 * _FURTHEST] if one.ordered else own for one, own in zip(variables, steps, strict=True)]
    for reach in range(1, _FURTHEST + 1):
        for first, second in combinations(range(len(variables)), 2):
            for pair in product(near[first], near[second]):
                sizes = [abs(step) for at, step in zip((first, second), pair, strict=True) if variables[at].ordered]
                if max(sizes, default=1) == reach:
                    yield [(first, pair[0]), (second, pair[1])]
