"""Finds what a limit follows, and hands it to the cuts of that kind."""

from functools import cache, partial

import numpy as np

from shaftopt.graph import Node
from shaftopt.search.cuts import Cut, Groups
from shaftopt.search.problem import Sense
from shaftopt.solving.cuts.bending import BendingCuts
from shaftopt.solving.cuts.capacity import Capacity, capacity, site_of
from shaftopt.solving.cuts.load_cases import moment_ratios
from shaftopt.solving.cuts.torsion import TorsionCuts, solutions_of
from shaftopt.solving.cuts.whirl import WhirlCuts
from shaftopt.study.language import Draft
from shaftopt.study.language.couplings import Bent, Site


class Cutter:
    """For one choice of the shared variables. A line's tables are made when they are first needed."""

    def __init__(self, draft: Draft, groups: Groups) -> None:
        self.draft, self.model, self.groups = draft, draft.model, groups
        self.value = draft.model.bind(groups.point)
        self.whirl = cache(partial(WhirlCuts, draft.model, groups))
        self.torsion = cache(partial(TorsionCuts, draft, groups))
        self.solutions = cache(partial(solutions_of, draft.model))
        self.bending = cache(self._bending)
        self.ratios = cache(partial(moment_ratios, self.value, lines=draft.bent))
        self.capacities = cache(self._capacities)

    def __call__(self, key: str, sense: Sense, bound: float, design: np.ndarray) -> list[Cut]:
        node = self.model.nodes[key]
        for solution in self.solutions(key)[:1] if np.isfinite(bound) else ():
            if cuts := self.torsion(solution)(key, sense, bound, design):
                return cuts
        if not 0 < bound < np.inf:
            return []
        for whirling in self.draft.whirling:
            if key == whirling.critical and sense == "min":
                return self.whirl(whirling)(bound, design)
        for line in self.draft.bent:
            if (site := line.sites.get(key)) and site.result != "moment":
                return [self.bending(line).deflection(site, bound, design)] if sense == "max" else []
        if found := self.capacities(key, sense, bound):
            return [self.bending(line).moment(site, most, design) for line, site, most in found]
        return [cut for source, own in self._pieces(node, sense, bound) for cut in self(source, sense, own, design)]

    def _bending(self, line: Bent) -> BendingCuts:
        """A narrower range of the redundant moments pays only under a limit on a deflection or a slope."""
        limited = self.model.upstream(*(check.key for check in self.draft.checks))
        narrows = any(site.result != "moment" and key in limited for key, site in line.sites.items())
        return BendingCuts(self.model, self.groups, line, narrows)

    def _pieces(self, node: Node, sense: Sense, bound: float) -> list[tuple[str, float]]:
        """Other values, each of which must keep a bound for this one to keep its own."""
        if node.is_alias or node.form in (("largest", "magnitude") if sense == "max" else ("smallest",)):
            return [(source, bound) for source in node.inputs if self.groups.touched(self.model.depends(source))]
        if node.function is np.divide and not self.groups.touched(self.model.depends(node.inputs[1])):
            return [(node.inputs[0], bound * float(self.value(node.inputs[1])))]
        return []

    def _capacities(self, key: str, sense: Sense, bound: float) -> list[tuple[Bent, Site, Capacity]]:
        """One for each load case whose moment the limit follows, unless an earlier one is in proportion to it."""
        found: list[tuple[Bent, Site, Capacity]] = []
        for line in self.draft.bent:
            if any(self.ratios(earlier).get(line) for earlier, *_ in found):
                continue
            place = site_of(self.draft, line, self.ratios(line), key)
            if place and (most := capacity(self.model, self.groups, self.ratios(line), *place, (key, sense, bound))):
                found.append((line, place[0], most))
        return found
