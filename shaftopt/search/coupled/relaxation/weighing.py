"""Finds the weights of a node's rows, by generating the columns of its programme until the bound stops rising."""

from dataclasses import replace

import numpy as np

from shaftopt.search.coupled.relaxation.linearised import Linearised
from shaftopt.search.coupled.relaxation.programme import Mixture, Programme, Weighed

_MOST_ROUNDS = 30
_CLOSE, _ROUGHLY = 2e-4, 2e-3  # shares by which the bound may fall short: near the ceiling, and far from it
_ALWAYS_KEPT, _MOST_KEPT = 2, 6  # unknowns in the programme, each of which adds a row for each group
_MINOR = 0.3  # of the largest unknown's effect


def weigh(
    sums: Linearised, alive: np.ndarray, hint: np.ndarray, reference: np.ndarray, enough: float, nominal: bool
) -> tuple[Weighed, Mixture]:
    """`hint` is costs that suggest where to start. It stops once the bound is above `enough`.

    Minor unknowns are eliminated about the `reference`, a mixture. `nominal` leaves their errors out, for a guess.
    """
    if not len(minor := _minor(sums, alive, reference)):
        return _weigh(sums, alive, hint, enough)
    if nominal:
        sums = replace(sums, ends=sums.ends.copy())
        sums.ends[:, minor] = 0
    freed = sums.freed(minor, reference)
    weighed, mixture = _weigh(freed.without(minor), alive, hint, enough)
    count, kept = len(sums.centre), np.delete(np.arange(len(sums.centre)), minor)
    # Once the rows are added up, their errors partly cancel.
    weights = weighed.of_rows[-len(sums.slopes) :]
    base = weighed.base - np.tensordot(weights, freed.least(freed.slopes[:, minor], minor), 1)
    slopes, shifts = np.tensordot(weights, freed.slopes, 1), np.zeros((len(mixture.shifts), count))
    slopes[kept], shifts[:, kept] = weighed.slopes, mixture.shifts
    cost = np.where(alive, base + sums.least(slopes), np.inf)
    weighed = weighed._replace(base=base, slopes=slopes, cost=cost, bound=float(cost.min(axis=1).sum()))
    # The mixture's own equations give the rest.
    own, (groups, options, shares, _) = minor - 2 * count, mixture
    terms = sums.slopes[own][:, :, groups, options] * shares
    gaps = sums.rows[own][:, groups, options] @ shares + np.einsum("rkn,nk->r", terms, shifts)
    shifts[:, minor] = np.clip(np.linalg.solve(terms.sum(axis=2)[:, minor], -gaps), -1, 1)
    return weighed, mixture._replace(shifts=shifts)


def _minor(sums: Linearised, alive: np.ndarray, reference: np.ndarray) -> np.ndarray:
    """The unknowns that bear too little to be worth their rows. It counts what moves a cut or an option's range."""
    if len(sums.centre) <= _ALWAYS_KEPT:
        return np.zeros(0, int)
    effects = sums.effects(reference)
    order = np.argsort(-effects, kind="stable")
    kept = np.clip(np.sum(effects > _MINOR * effects.max()), _ALWAYS_KEPT, _MOST_KEPT)
    return np.sort(order[kept:])


def _weigh(sums: Linearised, alive: np.ndarray, hint: np.ndarray, enough: float) -> tuple[Weighed, Mixture]:
    programme = Programme(sums, alive, hint)
    best, mixture = (
        programme.priced(np.ones(len(sums.goals[0])) / len(sums.goals[0]), np.zeros(len(sums.rows)), 0),
        None,
    )
    if len(sums.rows) or len(sums.goals[0]) > 1:
        for _ in range(_MOST_ROUNDS):
            if not (found := programme.solve()):
                break
            value, weighed, mixture = found
            best = max(best, weighed, key=lambda one: one.bound)
            close = np.clip((enough - value) / 20, _CLOSE * abs(value), _ROUGHLY * abs(value))
            if best.bound > enough or value - best.bound <= close or not programme.extend(weighed):
                break
    groups = np.arange(len(alive))
    return best, mixture or Mixture(
        groups, best.cost.argmin(axis=1), np.ones(len(alive)), np.zeros((len(alive), len(sums.centre)))
    )
