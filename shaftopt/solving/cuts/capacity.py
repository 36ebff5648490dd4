"""The most bending moment that each option can carry at one place, found by trying the study's own formulas."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Model
from shaftopt.mechanics.bending.beam import Span
from shaftopt.search.cuts import Cut, Groups, Unknowns
from shaftopt.search.problem import Sense, meets
from shaftopt.study.language import Draft
from shaftopt.study.language.couplings import Bent, Site

_LEAST, _MOST = 1e-9, 1e12  # N·m
_RANGE = 1e4  # of the terms of a cut; a wider one would lose a sum in rounding
_PRECISION = 1e-6
_TRIALS = 2048  # evaluated at once
_WIDEST_PAIRS = 256  # options, beyond which a limit on two groups is only checked


class Capacity(NamedTuple):
    group: int
    most: np.ndarray  # by option; or by option and the next group's option. It is -inf where even no moment is too much

    def cut(self, load: np.ndarray, unknowns: Unknowns | None, moment: float) -> Cut:
        """`load` is the terms of the moment, and `moment` its size in the design at hand."""
        scale = max(moment, float(self.most.max()) / _RANGE, _LEAST)
        most, terms = np.maximum(self.most / scale, -_RANGE), load / scale
        best = most.max(axis=1) if most.ndim == 2 else most
        terms[0, self.group] -= best
        return Cut(terms, unknowns, pair=(self.group, best[:, None] - most) if most.ndim == 2 else None)


def site_of(draft: Draft, line: Bent, cases: Collection[Bent], key: str) -> tuple[Site, set[str]] | None:
    """The one place whose moment a value follows, and its variables once that is known in each of `cases`.

    Every such result of the product's own grows worse as the moment grows. Of a user's formula that is not known.
    """
    model, spans = draft.model, {span for case in cases for pair in case.spans for span in pair}
    sites = {one: site for case in cases for one, site in case.sites.items() if site.result == "moment"}
    above = model.in_order([key], sites.__contains__)
    reached = {source for name in above if name in model for source in model.nodes[name].inputs} | {key}
    places = {site for one, site in sites.items() if one in reached}
    bent = {one for one in above if one in draft.formulas and not sites.keys().isdisjoint(model.upstream(one))}
    if len(places) != 1 or bent or not spans.isdisjoint(reached) or reached.isdisjoint(line.sites):
        return None
    site, stops = places.pop(), spans | {one for one, place in sites.items() if not place.along}
    names = {name for name in model.in_order([key], stops.__contains__) if name in draft.variables}
    return site, names.union(model.depends(line.segments[site.at]) if site.along else ())


def capacity(
    model: Model,
    groups: Groups,
    ratios: Mapping[Bent, float],
    site: Site,
    names: set[str],
    limit: tuple[str, Sense, float],
) -> Capacity | None:
    """None unless the limit follows one group, or two that are neighbours. `ratios` are the `moment_ratios`."""
    if not (trial := trial_point(groups, names)):
        return None
    first, point, shape = trial
    segment = model.bind(point)(next(iter(ratios)).segments[site.at]) if site.along else None

    def holds(moments: np.ndarray) -> np.ndarray:
        given: dict[str, Any] = {}
        for line, own in ((line, ratio * moments) for line, ratio in ratios.items()):
            given |= {key: own for key in line.resultants if line.sites.get(key) == site}
            if segment:
                y, z = line.spans[site.at]
                given |= {y: Span(segment, own, own), z: Span(segment, 0.0, 0.0)}
        return np.broadcast_to(meets(model.bind(point | given)(limit[0]), *limit[1:]), moments.shape)

    if holds(np.full(shape, _MOST)).any():
        return None
    return Capacity(first, np.where(holds(np.zeros(shape)), furthest(holds, shape), -np.inf))


def trial_point(groups: Groups, names: set[str]) -> tuple[int, dict[str, np.ndarray], tuple[int, ...]] | None:
    """The first group of these variables, and the point and shape of a table of its options, or of its pairs."""
    first, *others = groups.touched(names) or [0]
    if others and (others != [first + 1] or groups.width > _WIDEST_PAIRS):
        return None
    return (first, groups.crossed(first), (groups.width,) * 2) if others else (first, groups.point, (groups.width,))


def furthest(holds: Callable[[np.ndarray], np.ndarray], shape: tuple[int, ...]) -> np.ndarray:
    """Just above the largest amount that holds. Each round keeps one of several pieces of equal ratio."""
    pieces, low, ratio = max(_TRIALS // int(np.prod(shape)), 2), np.full(shape, _LEAST), _MOST / _LEAST
    while ratio > 1 + _PRECISION:
        ratio **= 1 / pieces
        trials = low * ratio ** np.arange(1, pieces).reshape(-1, *[1] * len(shape))
        low = np.max(trials, axis=0, where=holds(trials), initial=0).clip(low)
    return low * ratio
