"""The most moment or bearing force that each option can carry at one place."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from shaftopt.mechanics.bending.beam import Span
from shaftopt.search.cuts import Demand
from shaftopt.search.problem import meets
from shaftopt.solving.cuts.trials import MOST, Trials, furthest
from shaftopt.study.language import Draft
from shaftopt.study.language.couplings import Bent, Site


class Capacity(NamedTuple):
    group: int
    most: np.ndarray  # by option; or by option and the next group's option. It is negative where none is too much


def site_of(draft: Draft, line: Bent, cases: Collection[Bent], key: str) -> tuple[Site, set[str]] | None:
    """The one place whose moment or force a value follows, and its variables once that is known in each of `cases`.

    Every such result of the product's own grows worse as that load grows. Of a user's formula that is not known.
    """
    model, spans = draft.model, {span for case in cases for pair in case.spans for span in pair}
    sites = {one: site for case in cases for one, site in case.sites.items() if site.is_load}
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
    trials: Trials, ratios: Mapping[Bent, float], site: Site, names: set[str], demand: Demand
) -> Capacity | None:
    """None unless the limit follows one group, or two that are neighbours. `ratios` are the `moment_ratios`."""
    if not (table := trials.table(names)):
        return None
    segment = table.value(next(iter(ratios)).segments[site.at]) if site.along else None

    def given(moments: np.ndarray) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for line, own in ((line, ratio * moments) for line, ratio in ratios.items()):
            found |= {key: own for key in line.resultants if line.sites.get(key) == site}
            if segment:
                y, z = line.spans[site.at]
                found |= {y: Span(segment, own, own), z: Span(segment, 0.0, 0.0)}
        return found

    value = trials.function(demand.key, table, given(np.zeros(1)))

    def holds(moments: np.ndarray) -> np.ndarray:
        return np.broadcast_to(meets(value(given(moments)), demand.sense, demand.bound), moments.shape)

    unloaded, overloaded = holds(np.multiply.outer([0, MOST], np.ones(table.shape)))
    return None if overloaded.any() else Capacity(table.group, np.where(unloaded, furthest(holds, table.shape), -1))
