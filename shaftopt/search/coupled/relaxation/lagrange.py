"""Lagrange's bound: with the rows weighted and added to the goal, each group picks its cheapest option alone."""

import numpy as np

from shaftopt.search.coupled.space import Pairs

_PRICES = np.append(0, np.geomspace(0.05, 20, 8))  # of cost against a row, as multiples of the ratio of their ranges
_SLICES = 8


def lowest(table: np.ndarray, alive: np.ndarray) -> np.ndarray:
    """The least term of each group."""
    return table.min(axis=-1, where=alive, initial=np.inf)


def highest(table: np.ndarray, alive: np.ndarray) -> np.ndarray:
    return table.max(axis=-1, where=alive, initial=-np.inf)


def cheapest_chains(cost: np.ndarray, pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
    """The least that the earlier groups, and the later ones, add to each option (Viterbi's algorithm)."""
    before, after = np.zeros(cost.shape), np.zeros(cost.shape)
    for group in range(len(cost) - 1):
        spent = before[group] + cost[group]
        before[group + 1] = np.where(pairs[group].T, spent, np.inf).min(axis=1) if group in pairs else spent.min()
    for group in reversed(range(len(cost) - 1)):
        spent = after[group + 1] + cost[group + 1]
        after[group] = np.where(pairs[group], spent, np.inf).min(axis=1) if group in pairs else spent.min()
    return before, after


def least_sums(rows: np.ndarray, cost: np.ndarray, most: float, alive: np.ndarray) -> np.ndarray:
    """For each row, a bound below its sum in every design whose cost is at most `most`."""
    least = lowest(cost, alive)
    extra, slack = np.where(alive, cost - least[:, None], 0), most - least.sum()
    floors = lowest(rows, alive).sum(axis=1)
    if not 0 < slack < np.inf:
        return floors
    ratio = (highest(rows, alive).sum(axis=1) - floors) / slack / np.sqrt(len(alive)) / 4
    prices = ratio[:, None] * _PRICES
    return (lowest(rows[:, None] + prices[..., None, None] * extra, alive).sum(axis=2) - prices * slack).max(axis=1)


def sliced(cost: np.ndarray, slopes: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Cuts the range of each unknown in turn into slices, in which every group takes the same δ of it.

    The bound is concave in that δ, so it is least at an end of a slice. `cost` has each option's least
    δ · slopes in it. Gives the edges; the bound of each unknown's slices; and the bound with each option.
    """
    edges = np.linspace(-1, 1, _SLICES + 1)
    others = cost - np.minimum(slopes * ends[0], slopes * ends[1])
    costs = others + edges[:, None, None, None] * slopes
    meets = (ends[0] <= edges[1:, None, None, None]) & (ends[1] >= edges[:-1, None, None, None])
    costs = np.where(meets, np.stack([costs[:-1], costs[1:]]), np.inf)
    least = costs.min(axis=-1, keepdims=True)
    bounds = least.sum(axis=-2, keepdims=True)
    with_option = np.fmin.reduce(costs + (bounds - least), axis=(0, 1), initial=np.inf).max(axis=0)
    return edges, bounds[..., 0, 0].min(axis=0).T, with_option
