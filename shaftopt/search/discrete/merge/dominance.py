"""Which partial designs no other beats in every sum."""

import numpy as np

from shaftopt.search.pareto import clearly_beaten, nondominated_columns

_RUN = 32  # neighbouring designs that are screened as one
_FEW_LAYERS = 16  # beyond these, one column is sorted at once
_TIE = 1e-14  # far tighter than for whole designs, as it acts at every stage


def first_layers(columns: list[np.ndarray], size: int, layers: int) -> np.ndarray:
    """The indices of the first layers of a non-dominated sort."""
    if size <= layers or not (columns := distinct_columns(columns)):
        return np.arange(min(size, layers))
    if layers > _FEW_LAYERS and len(columns) == 1:
        return np.argpartition(columns[0], layers)[:layers]
    kept = nondominated_columns(columns, _TIE)
    for _ in range(layers - 1):
        if not len(rest := np.delete(np.arange(size), kept)):
            break
        kept = np.append(kept, rest[nondominated_columns([column[rest] for column in columns], _TIE)])
    return kept


def standing_pairs(sums: list[tuple[np.ndarray, np.ndarray]], most: int) -> tuple[np.ndarray, np.ndarray] | None:
    """For a front of two sums and what each option adds to them: the designs and options that may stay on it.

    Neighbours on a front are alike, so most runs of them are beaten whole. None where this would not pay.
    """
    size, options = map(len, sums[0])
    if not _RUN**2 < size <= _RUN * most // options // 2:
        return None
    starts = np.arange(0, size, _RUN)
    first, second = ((np.minimum.reduceat(own, starts)[:, None] + added).ravel() for own, added in sums)
    beaten = clearly_beaten(first, second, [(own[starts, None] + added).ravel() for own, added in sums])
    return np.divmod(np.flatnonzero(np.repeat(~beaten.reshape(len(starts), -1), _RUN, axis=0)[:size]), options)


def distinct_columns(columns: list[np.ndarray]) -> list[np.ndarray]:
    """Leaves out columns that are constant, or a constant away from another."""
    distinct: list[np.ndarray] = []
    for column in columns:
        varies = column[0] != column[-1] or np.ptp(column) > 0
        if varies and not any(_parallel(column, other) for other in distinct):
            distinct.append(column)
    return distinct


def _parallel(one: np.ndarray, other: np.ndarray) -> bool:
    rounding = _TIE * min(abs(one[0]), abs(other[0]))
    return abs(one[-1] - other[-1] - (one[0] - other[0])) <= rounding and np.ptp(one - other) <= rounding
