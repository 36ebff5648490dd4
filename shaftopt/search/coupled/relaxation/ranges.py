"""Narrows the box of the unknowns for each option by itself, to where that option's capacities hold."""

import numpy as np

from shaftopt.search.coupled.space import Pairs
from shaftopt.search.cuts import Capacities

_ROUNDING = 1e-9  # of a vector's terms


def narrow(
    capacities: Capacities,
    centre: np.ndarray,
    radius: np.ndarray,
    index: np.ndarray,
    ends: np.ndarray,
    alive: np.ndarray,
    pairs: Pairs,
) -> None:
    """Changes the last three. `ends` is 2 × unknowns × groups × options, in radii from the centre.

    `index` gives each option's place in the tables of the capacities.
    """
    groups = capacities.groups
    places, options = np.arange(len(groups))[:, None], index[groups]
    slopes = capacities.load[..., 1:] * radius
    middles = capacities.own[:, places, options] + (capacities.load @ np.append(1, centre))[..., None]
    spreads = np.abs(slopes).sum(axis=2)[..., None] + _ROUNDING * np.abs(middles)
    squares = np.maximum(np.abs(middles) - spreads, 0) ** 2  # the least of each component, squared
    least, most = np.sqrt(squares.sum(axis=0)), capacities.most[places, options]
    for place, table in capacities.pairs.items():
        group = groups[place]
        table = table[np.ix_(*index[group : group + 2])]
        pairs[group] = pairs.get(group, True) & (least[place, :, None] <= table)
        most[place] = table.max(axis=1)
    np.logical_and.at(alive, groups, least <= most)
    if not len(centre):
        return
    # What each component may reach while the others are least, and then each unknown while the others help most.
    reach = np.sqrt(np.maximum(most**2 - squares.sum(axis=0) + squares, 0)) + spreads
    component, at, unknown = np.nonzero(np.abs(slopes) > _ROUNDING * np.abs(slopes).max())
    slope = slopes[component, at, unknown][:, None]
    middle, half = -middles[component, at] / slope, reach[component, at] / np.abs(slope) - 1
    np.maximum.at(ends[0], (unknown, groups[at]), middle - half)
    np.minimum.at(ends[1], (unknown, groups[at]), middle + half)


def pressures(capacities: Capacities, centre: np.ndarray, radius: np.ndarray, design: np.ndarray) -> np.ndarray:
    """For each unknown, the most that its range moves a load that may reach this design's capacity, as a share."""
    at = np.arange(len(capacities.groups)), design[capacities.groups]
    moves, most = np.abs(capacities.load[..., 1:] * radius).sum(axis=0), capacities.most[at]
    sizes = np.linalg.norm(capacities.own[:, *at] + capacities.load @ np.append(1, centre), axis=0)
    near = (most > 0) & (sizes + moves.sum(axis=1) > most)
    return (moves[near] / most[near, None]).max(axis=0, initial=0)
