"""Curves along one segment, held as samples on an array's last axis.

The samples sit at Chebyshev points, so one matrix product integrates a polynomial of degree 16 exactly and the smooth
curves of a taper almost so.
"""

from collections.abc import Callable
from dataclasses import is_dataclass, replace
from math import prod
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from shaftopt.mechanics.arrays import Real

SAMPLE_COUNT = 17
_ANGLES = np.linspace(0, np.pi, SAMPLE_COUNT)
FRACTIONS = (1 - np.cos(_ANGLES)) / 2
_SEGMENTS_PER_BLOCK = 4096
_ROWS_A_PRODUCT = 768  # BLAS shares a larger product among threads, which stall badly on a busy machine
_REACH = 3
_WINDOW = np.arange(-_REACH, _REACH + 1)


def _integration_matrix() -> Real:
    """Return the matrix that takes a row of samples to its running integral over the fractions."""
    points = 2 * FRACTIONS - 1
    series = np.linalg.inv(chebyshev.chebvander(points, SAMPLE_COUNT - 1))
    matrix = chebyshev.chebval(points, chebyshev.chebint(series, lbnd=-1, scl=0.5))
    matrix[:, 0] = 0
    return matrix


def _local_fits() -> Real:
    """Return, for each window of samples, the matrix that gives its polynomial about the middle one."""
    centres = np.arange(_REACH, SAMPLE_COUNT - _REACH)[:, None]
    offsets = FRACTIONS[centres + _WINDOW] - FRACTIONS[centres]
    return np.linalg.inv(offsets[..., None] ** np.arange(len(_WINDOW)))


_INTEGRATION = _integration_matrix()
_LOCAL_FITS = _local_fits()
WEIGHTS = _INTEGRATION[:, -1]


def along(value: Real) -> Real:
    """Give a value of each design a last axis, so that it broadcasts against samples.

    >>> along([1.0, 2.0]).shape
    (2, 1)
    """
    return np.asarray(value, dtype=float)[..., None]


def between(start: Real, end: Real, fractions: Real = FRACTIONS) -> Real:
    """Sample a straight line from one end's value to the other's.

    >>> between(2.0, 4.0)[[0, 8, 16]].round(12).tolist()
    [2.0, 3.0, 4.0]
    """
    return along(start) + (along(end) - along(start)) * fractions


def running_integral(samples: Real, length: Real) -> Real:
    """Integrate a sampled curve from the start of its segment to each sample.

    >>> round(float(running_integral(FRACTIONS**2, 3.0)[-1]), 12)
    1.0
    """
    if samples.shape[-1] != SAMPLE_COUNT:
        samples = np.broadcast_to(samples, (*samples.shape[:-1], SAMPLE_COUNT))
    rows = samples.reshape(-1, SAMPLE_COUNT)
    integrals = np.empty(rows.shape)
    for start in range(0, len(rows), _ROWS_A_PRODUCT):
        share = slice(start, start + _ROWS_A_PRODUCT)
        np.matmul(rows[share], _INTEGRATION, out=integrals[share])
    return integrals.reshape(samples.shape) * along(length)


@np.errstate(all="ignore")
def peak(samples: Real) -> Real:
    """Find the largest value of a smooth sampled curve, between the samples too.

    Newton's method climbs the polynomial through the seven samples around the highest hump, which may rise
    above an end though its samples do not. It never ends below a sample.
    For a worst magnitude pass ``abs`` or ``np.hypot``; for a worst factor, its reciprocal.

    >>> round(float(peak(FRACTIONS - FRACTIONS**3)), 8)  # 2 / (3 √3)
    0.38490018
    """
    samples = np.broadcast_to(samples, (*np.shape(samples)[:-1], SAMPLE_COUNT))
    inner = samples[..., 1:-1]
    is_hump = (inner > samples[..., :-2]) & (inner >= samples[..., 2:])
    hump = 1 + np.argmax(np.where(is_hump, inner, -np.inf), axis=-1)
    highest = np.where(is_hump.any(axis=-1), hump, np.argmax(samples, axis=-1))
    centre = np.clip(highest, _REACH, SAMPLE_COUNT - 1 - _REACH)
    window = np.take_along_axis(samples, centre[..., None] + _WINDOW, axis=-1)
    fit = np.einsum("...ij,...j->i...", _LOCAL_FITS[centre - _REACH], window)
    first_derivative, second_derivative = polynomial.polyder(fit), polynomial.polyder(fit, 2)
    left, offset, right = (
        FRACTIONS[np.clip(highest + side, 0, SAMPLE_COUNT - 1)] - FRACTIONS[centre] for side in (-1, 0, 1)
    )
    for _ in range(3):
        gradient = polynomial.polyval(offset, first_derivative, tensor=False)
        curvature = polynomial.polyval(offset, second_derivative, tensor=False)
        offset = np.clip(offset - np.where(curvature < 0, gradient / curvature, 0), left, right)
    summit = polynomial.polyval(offset, fit, tensor=False)
    sampled = samples.max(axis=-1)
    return np.where(summit > sampled, summit, sampled)[()]


def in_blocks(function: Callable[..., Any], *values: Any, segments: int = 1) -> Any:
    """Call a function on a block of designs at a time, to bound the memory of its samples and stay in the cache.

    The values are arrays that broadcast, or lists, dicts and dataclasses of them. The function gives one value for
    each design, or a list of such. ``segments`` is how many it samples for each design.

    >>> in_blocks(lambda end: peak(between(0.0, end)), np.ones((100, 100))).shape
    (100, 100)
    """
    shapes: set[tuple[int, ...]] = set()
    _mapped(lambda array: shapes.add(np.shape(array)), list(values))
    shape = np.broadcast_shapes(*shapes)
    count, size = int(np.prod(shape)), max(_SEGMENTS_PER_BLOCK // segments, 1)
    results: list[Real] = []
    for start in range(0, max(count, 1), size):
        block = slice(start, start + size)
        found = function(*_mapped(lambda array, at=block: _flat(array, shape)[at], list(values)))
        listed = found if isinstance(found, list) else [found]
        results = results or [np.empty(count) for _ in listed]
        for result, part in zip(results, listed, strict=True):
            result[block] = part
    shaped = [result.reshape(shape)[()] for result in results]
    return shaped if isinstance(found, list) else shaped[0]


def _flat(array: Real, shape: tuple[int, ...]) -> Any:
    """For a few designs a copy is several times quicker than a broadcast view."""
    if prod(shape) > _SEGMENTS_PER_BLOCK:
        return np.broadcast_to(array, shape).flat
    full = np.empty(shape)
    full[...] = array
    return full.reshape(-1)


def _mapped(function: Callable[..., Any], value: Any) -> Any:
    """Apply a function to every array within a value."""
    if isinstance(value, list):
        return [_mapped(function, item) for item in value]
    if isinstance(value, dict):
        return {key: _mapped(function, item) for key, item in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **_mapped(function, vars(value)))
    return None if value is None else function(value)
