"""Pareto sets of points whose every objective is minimised."""

import numpy as np

TIE = 1e-12  # values this close, relatively, differ by rounding alone
_BUCKET_FILL = 8


def nondominated(objectives: np.ndarray, tie: float = TIE) -> np.ndarray:
    """Indices of the Pareto set of n × k objectives: one for each distinct point, sorted by the first objective.

    Of equal points, the first is kept. Rows with NaN are never kept.

    >>> nondominated(np.array([[3, 1], [1, 2], [2, 2], [1, 2]])).tolist()
    [1, 0]
    """
    objectives = np.asarray(objectives, dtype=float)
    kept = np.flatnonzero(~np.isnan(objectives).any(axis=1))
    if len(kept) < 2:
        return kept
    columns = [column[kept] for column in objectives.T]
    if len(columns) == 1:
        return kept[[np.argmax(tied(columns[0], columns[0].min(), tie))]]
    if len(columns) == 2:
        return kept[staircase(columns[0], columns[1], tie)]
    import moocore

    ranks = np.column_stack([rank(column, tie) for column in columns])
    front = np.flatnonzero(moocore.is_nondominated(ranks.astype(float), keep_weakly=True))
    _, first = np.unique(ranks[front], axis=0, return_index=True)
    return kept[front[first]]


def staircase(first: np.ndarray, second: np.ndarray, tie: float = TIE) -> np.ndarray:
    """`nondominated` for two objectives that hold no NaN."""
    kept = _screen(first, second)
    kept = kept[np.argsort(first[kept], kind="stable")]
    heights = second[kept]
    falls = np.ones(len(kept), dtype=bool)
    falls[1:] = heights[1:] < np.minimum.accumulate(heights)[:-1]
    kept = kept[falls]
    kept = np.delete(kept, 1 + np.flatnonzero(tied(second[kept[1:]], second[kept[:-1]], tie)))
    return np.delete(kept, np.flatnonzero(tied(first[kept[:-1]], first[kept[1:]], tie)))


def _screen(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Drops, without sorting, the points that one in an earlier bucket of the first objective beats."""
    buckets = len(first) // _BUCKET_FILL
    low, high = (first.min(), first.max()) if buckets > 64 else (0.0, 0.0)
    if not (np.isfinite(low) and np.isfinite(high) and high - low > 1e-290):
        return np.arange(len(first))
    bucket = ((first - low) * (buckets / (high - low))).astype(np.intp)
    lowest = np.full(buckets + 2, np.inf)
    np.minimum.at(lowest[1:], bucket, second)
    return np.flatnonzero(second <= np.minimum.accumulate(lowest)[bucket])


def tied(one: np.ndarray, other: np.ndarray, tie: float = TIE) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return (one == other) | (np.abs(one - other) <= tie * np.minimum(np.abs(one), np.abs(other)))


def rank(values: np.ndarray, tie: float = TIE) -> np.ndarray:
    """Each value's place among the distinct values; ties share a place."""
    order = np.argsort(values)
    ordered = values[order]
    ranks = np.zeros(len(values), dtype=np.intp)
    ranks[order[1:]] = np.cumsum(~tied(ordered[1:], ordered[:-1], tie))
    return ranks


def knee(objectives: np.ndarray) -> int:
    """The point of a front that gives up least in all, with each objective scaled from its best (0) to its worst (1).

    With two objectives, it is the farthest below the chord between the front's ends. Of equal points, as on a
    straight front, it is the most balanced.

    >>> knee(np.array([[0, 10], [1, 2], [5, 1], [10, 0]]))
    1
    """
    objectives = np.asarray(objectives, dtype=float)
    objectives = objectives[:, np.isfinite(objectives).all(axis=0)]
    span = np.ptp(objectives, axis=0)
    scaled = (objectives - objectives.min(axis=0)) / np.where(span > 0, span, 1)
    return int(np.argmin(scaled.sum(axis=1) + 1e-9 * scaled.max(axis=1, initial=0)))
