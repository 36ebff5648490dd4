"""Finds what a limit follows, and hands it to the conditions of that kind."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Any, Literal, NamedTuple

import numpy as np

from shaftopt.graph import Node
from shaftopt.search.cuts import Conditions, Demand, Groups
from shaftopt.solving.cuts.bending import BendingCuts
from shaftopt.solving.cuts.capacity import capacity, site_of
from shaftopt.solving.cuts.load_cases import moment_ratios
from shaftopt.solving.cuts.torsion import TorsionCuts
from shaftopt.solving.cuts.trials import Trials
from shaftopt.solving.cuts.whirl import WhirlCuts
from shaftopt.study.language import Draft
from shaftopt.study.torsion.statics import CYCLIC, compatibilities


class _Part(NamedTuple):
    """One thing that a demand needs. Those of one kind and owner are tabulated together."""

    kind: Literal["tailor", "deflection", "moment", "torque"]
    owner: Any  # a line, or a torsion network's cuts
    limit: Any


class Cutters:
    """Makes the cutter for each choice of the shared variables. What a limit follows is found once for them all."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.solutions = draft, [node.key for node in compatibilities(draft.model)]
        self.site_of, self.solution_of = cache(partial(site_of, draft)), cache(self._solution_of)

    def __call__(self, groups: Groups) -> "Cutter":
        return Cutter(self, groups)

    def _solution_of(self, key: str) -> str | None:
        """The key of the redundant torques that a value follows: the steady case's, if there are several."""
        above = self.draft.model.upstream(key) if self.solutions else set()
        return min((one for one in self.solutions if one in above), key=lambda one: CYCLIC in one, default=None)


class Cutter:
    """A line's tables are made when they are first needed."""

    def __init__(self, cutters: Cutters, groups: Groups) -> None:
        self.cutters, self.groups, draft = cutters, groups, cutters.draft
        self.draft, self.model = draft, draft.model
        self.trials = Trials(draft.model, groups)
        self.value = self.trials.alone
        self.whirl = cache(partial(WhirlCuts, draft.model, groups))
        self.bending = cache(partial(BendingCuts, draft.model, groups))
        self.torsion = cache(partial(TorsionCuts, draft, self.trials))
        self.ratios = cache(partial(moment_ratios, self.value, lines=draft.bent))
        self.parts = cache(lambda demand: list(self._parts(demand)))

    def __call__(self, demands: Sequence[Demand]) -> Conditions:
        found = Conditions(unheld={demand.key for demand in demands if not self.parts(demand)})
        alike: dict[tuple[str, Any], list[Any]] = {}
        for part in (part for demand in demands for part in self.parts(demand)):
            alike.setdefault((part.kind, part.owner), []).append(part.limit)
        for (kind, owner), limits in alike.items():
            if kind == "deflection":
                found.cones.append(self.bending(owner).deflections(dict(sorted(limits, key=lambda one: -one[1]))))
            elif kind == "tailor":
                found.tailors += limits
            else:
                found.capacities.append((self.bending(owner) if kind == "moment" else owner).capacities(limits))
        return found

    def _parts(self, demand: Demand) -> Iterator[_Part]:
        key, sense, bound = demand
        if not np.isfinite(bound):
            return
        if (solution := self.cutters.solution_of(key)) and (network := self.torsion(solution)).unknowns:
            if tailor := network.rotation(demand):
                yield _Part("tailor", None, tailor)
                return
            if window := network.window(demand):
                yield _Part("torque", network, window)
                return
        if not bound > 0:
            return
        for whirling in self.draft.whirling:
            if key == whirling.critical and sense == "min":
                yield _Part("tailor", None, partial(self.whirl(whirling), bound))
                return
        for line in self.draft.bent:
            if (site := line.sites.get(key)) and not site.is_load:
                yield from [_Part("deflection", line, (site, bound))] if sense == "max" else []
                return
        yield from self._moments(demand) or (
            part for piece in self._pieces(self.model.nodes[key], demand) for part in self.parts(piece)
        )

    def _pieces(self, node: Node, demand: Demand) -> list[Demand]:
        """Other values, each of which must keep a bound for this one to keep its own."""
        if node.is_alias or node.form in (("largest", "magnitude") if demand.sense == "max" else ("smallest",)):
            return [demand._replace(key=key) for key in node.inputs if self.groups.touched(self.model.depends(key))]
        if node.function is np.divide and not self.groups.touched(self.model.depends(node.inputs[1])):
            return [Demand(node.inputs[0], demand.sense, demand.bound * float(self.value(node.inputs[1])))]
        return []

    def _moments(self, demand: Demand) -> list[_Part]:
        """One for each load case whose moment the limit follows, unless an earlier one is in proportion to it."""
        found: list[_Part] = []
        for line in self.draft.bent:
            if any(self.ratios(earlier.owner).get(line) for earlier in found):
                continue
            place = self.cutters.site_of(line, tuple(self.ratios(line)), demand.key)
            if place and (most := capacity(self.trials, self.ratios(line), *place, demand)):
                found.append(_Part("moment", line, (place[0], most)))
        return found
