"""A history that repeats, as rainflow cycles (ASTM E1049) and as the time that it spends at each level."""

import heapq
from itertools import chain
from typing import NamedTuple

import numpy as np

MOST_CLASSES = 1024  # of cycles; with no more different cycles than this, each is a class of its own
_LEVELS = 256
_TYPICAL_EXPONENT = 8  # it decides only where the classes are finest
_TYPICAL_MEAN_EFFECT = 0.4  # likewise: what a mean does to a cycle, beside an amplitude as large


class Cycles(NamedTuple):
    """Classes of cycles, the largest first. Each has its count, and two rows that bound its amplitudes and means."""

    counts: np.ndarray
    amplitudes: np.ndarray
    means: np.ndarray

    @property
    def is_exact(self) -> bool:
        return np.array_equal(*self.amplitudes) and np.array_equal(*self.means)


class Levels(NamedTuple):
    """Classes of level: the share of the time in each, and two rows that bound its values."""

    shares: np.ndarray
    bounds: np.ndarray


def rainflow_cycles(history: np.ndarray) -> np.ndarray:
    """The amplitude, mean and count of each cycle in one period of a history that repeats.

    The period is taken from its highest peak to the same peak again, so that every half cycle finds its other half.

    >>> rainflow_cycles(np.array([0.0, 4.0, 1.0, 3.0])).tolist()
    [[1.0, 2.0, 1.0], [2.0, 2.0, 1.0]]
    """
    import rainflow

    start = int(history.argmax())
    period = np.concatenate([history[start:], history[: start + 1]])
    period = period[np.append(True, np.diff(period) != 0)]
    if len(period) < 3:
        return np.zeros((0, 3))
    turning = period[np.concatenate([[True], np.diff(np.diff(period) > 0), [True]])]
    found = np.fromiter(chain.from_iterable(rainflow.extract_cycles(turning.tolist())), float).reshape(-1, 5)
    distinct, which = np.unique(found[:, 0] / 2 + 1j * found[:, 1], return_inverse=True)
    return np.column_stack([distinct.real, distinct.imag, np.bincount(which, found[:, 2])])


def in_classes(cycles: np.ndarray, most: int = MOST_CLASSES) -> Cycles:
    """Gathers the rows of `rainflow_cycles` into classes, which are finest where the damage is done.

    >>> in_classes(np.array([[1.0, 0.0, 5.0], [1.1, 0.0, 1.0], [9.0, 2.0, 1.0]]), 2).amplitudes.tolist()
    [[9.0, 1.0], [9.0, 1.1]]
    """
    if len(cycles) <= most:
        amplitudes, means, counts = cycles[np.argsort(-cycles[:, 0])].T
        return Cycles(counts, np.stack([amplitudes] * 2), np.stack([means] * 2))
    largest = cycles[:, 0].max()
    scale = (np.abs(cycles[:, 1]) + cycles[:, 0]).max()
    # Along these two axes, equal steps change the damage of a cycle by equal ratios.
    axes = np.stack([np.log(cycles[:, 0] / largest), _TYPICAL_MEAN_EFFECT * cycles[:, 1] / scale])

    def entry(rows: np.ndarray) -> tuple[float, int, np.ndarray]:
        own = axes[:, rows]
        top = own.max(axis=1)
        error = cycles[rows, 2].sum() * np.exp(_TYPICAL_EXPONENT * top[0]) * (top - own.min(axis=1)).sum()
        return -error, int(rows[0]), rows

    heap = [entry(np.arange(len(cycles)))]
    while len(heap) < most and heap[0][0] < 0:
        rows = heapq.heappop(heap)[2]
        own = axes[:, rows]
        widest = own[np.ptp(own, axis=1).argmax()]
        upper = widest > min((widest.min() + widest.max()) / 2, np.nextafter(widest.max(), -np.inf))
        heapq.heappush(heap, entry(rows[upper]))
        heapq.heappush(heap, entry(rows[~upper]))
    classes = sorted((cycles[rows] for *_, rows in heap), key=lambda one: -one[:, 0].max())
    bounds = np.array([[one.min(axis=0), one.max(axis=0)] for one in classes])
    return Cycles(np.array([one[:, 2].sum() for one in classes]), bounds[:, :, 0].T, bounds[:, :, 1].T)


def time_at_levels(times: np.ndarray, history: np.ndarray, most: int = _LEVELS) -> Levels:
    """Each sample stands for half of the interval on either side of it. No class holds values of both signs.

    >>> time_at_levels(np.array([0.0, 1.0, 4.0]), np.array([2.0, 2.0, -1.0])).shares.tolist()
    [0.375, 0.625]
    """
    steps = np.diff(times)
    weights = (np.append(steps, 0) + np.append(0, steps)) / (2 * steps.sum())
    values, which = np.unique(history, return_inverse=True)
    classes = values if len(values) <= most else np.floor(values * (most / np.ptp(values)))
    starts = np.flatnonzero(np.append(True, np.diff(classes) != 0))
    bounds = np.stack([values[starts], values[np.append(starts[1:], len(values)) - 1]])
    return Levels(np.add.reduceat(np.bincount(which, weights), starts), bounds)
