"""Conditions for one load case of a statically indeterminate torsion network. The unknowns are its redundant torques.

Once they are given, each torque and twist is linear in them and follows one step. So a rotation is a sum over the
steps, and a stress holds one torque within a window that each size allows.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Array
from shaftopt.mechanics.torsion import network
from shaftopt.search import scoring
from shaftopt.search.cuts import SLACK, Capacities, Cut, Demand, Tailor, Unknowns
from shaftopt.search.problem import meets
from shaftopt.solving.cuts.affine import Expansion
from shaftopt.solving.cuts.steps import boxed, narrowed
from shaftopt.solving.cuts.trials import MOST, Trials, furthest
from shaftopt.study.language import Draft
from shaftopt.study.torsion.statics import CYCLIC, Compatibility

_SAMPLES, _ROUNDS = 65, 4  # of the search for the torque that suits a size best; a round narrows it 32 times


class Window(NamedTuple):
    """The range of `along` · p that each option of a group allows."""

    group: int
    along: np.ndarray
    middle: np.ndarray
    reach: np.ndarray


class TorsionCuts:
    """`solution` is the key of the redundant torques. Where `unknowns` is None there are no conditions."""

    def __init__(self, draft: Draft, trials: Trials, solution: str) -> None:
        self.draft, self.model, self.solution = draft, draft.model, solution
        self.trials, self.groups = trials, trials.groups
        node = self.model.nodes[solution]
        assert isinstance(node.function, Compatibility)
        self.compatibility = node.function
        self.unknowns, self.terms = self._unknowns(*node.inputs), cache(self._terms)
        if self.unknowns:
            self.size = float(np.abs([self.unknowns.low, self.unknowns.high]).max()) or 1.0
            units = self.size * np.eye(1 + len(self.unknowns.low))[1:, :, None]
            self.probed = self.model.bind(self.groups.point | self._given(units))

    def _given(self, torques: Array) -> dict[str, Array]:
        return {self.solution: [*torques, *[0.0] * len(self.compatibility.floating)]}

    def _unknowns(self, loops: str, *inputs: str) -> Unknowns | None:
        groups, value = self.groups, self.trials.alone
        homes = {key: groups.touched(self.model.depends(key)) or [0] for key in inputs}
        if groups.touched(self.model.depends(loops)) or any(len(own) > 1 for own in homes.values()):
            return None
        if not all(network.turns_freely(value(loops), root) for root in self.compatibility.floating):
            return None
        compliances, gaps, _ = self.compatibility.by_link(inputs)
        count = len(value(loops))
        equations, stiffest = groups.table(count, 1 + count), np.zeros((count, count))
        for link, gap in gaps.items():
            shares = np.array([float(loop.torques.get(link, 0)) for loop in value(loops)])
            equations[:, 0, homes[gap][0]] += shares[:, None] * value(gap)
            if key := compliances.get(link):
                equations[:, 1:, homes[key][0]] += np.outer(shares, shares)[..., None] * value(key)
                stiffest += np.outer(shares, shares) * np.min(value(key))
        if not np.isfinite(equations).all() or np.linalg.matrix_rank(stiffest) < count:
            return None
        # By Cauchy and Schwarz, no entry of the inverse flexibility passes the product of two of these.
        roots = np.sqrt(np.diag(np.linalg.inv(stiffest)))
        reach = roots * (roots @ np.abs(equations[:, 0]).max(axis=2).sum(axis=1))
        return boxed(equations, *narrowed(equations, -reach, reach))

    def rotation(self, demand: Demand) -> Tailor | None:
        """For a limit on sums and extremes of twists and torques."""
        expansion = Expansion(
            self.model, self.groups, self.terms, self.probed, demand.key, 1 if demand.sense == "max" else -1
        )
        return partial(self._cuts, expansion, demand) if expansion.exists else None

    def _cuts(self, expansion: Expansion, demand: Demand, design: np.ndarray) -> list[Cut]:
        assert self.unknowns
        terms, value = expansion.at(design, self.unknowns.solve(design[None])[0])
        terms /= (scale := abs(demand.bound) or abs(value) or 1)
        terms[0, 0] -= expansion.sign * demand.bound / scale + SLACK
        return [Cut(terms, self.unknowns, abs(demand.bound) / scale)]

    def _terms(self, key: str) -> np.ndarray | None:
        """Of a value that follows one group at most, and is linear in the unknowns."""
        above, names = self._above(key)
        moving = {self.solution}
        for name in above:
            node = self.model.nodes[name]
            if (sources := [source for source in node.inputs if source in moving]) and not node.is_linear_in(sources):
                return None
            moving |= {name} if sources else set()
        if len(homes := self.groups.touched(names) or [0]) > 1:
            return None
        assert self.unknowns
        terms = self.groups.table(1 + len(self.unknowns.low))
        terms[:, homes[0]] = self.probed(key)
        terms[1:] = (terms[1:] - terms[0]) / self.size
        return terms if np.isfinite(terms).all() else None

    def _above(self, key: str, *stops: str) -> tuple[list[str], set[str]]:
        """What a value needs once the redundant torques are given, and the variables among that."""
        above = self.model.in_order([key], {self.solution, *stops}.__contains__)
        return above, self.draft.variables.keys() & above

    def window(self, demand: Demand) -> Window | None:
        """For a limit on one step. Every result of the product's own worsens both ways from some torque."""
        model, unknowns, (key, sense, bound) = self.model, self.unknowns, demand
        assert unknowns
        carried = [name for name in self._above(key)[0] if model.nodes[name].form == "linear in last"]
        torques = [name for name in carried if model.nodes[name].inputs[-1] == self.solution]
        # It also worsens with an alternating torque, so one that follows the sections is left out.
        cyclic = {name: np.float64(0) for name in carried if name not in torques and CYCLIC in name}
        above, names = self._above(key, *cyclic)
        if any(self.solution in model.upstream(name) for name in above if name in self.draft.formulas):
            return None
        shares = np.array([terms[1:, :, 0].sum(axis=1) for name in torques if (terms := self.terms(name)) is not None])
        table = self.trials.table(names)
        if not table or len(table.shape) > 1 or not 0 < len(shares) == len(torques):
            return None
        if np.linalg.matrix_rank(shares, 1e-9 * np.abs(shares).max()) != 1:
            return None
        along = shares[np.abs(shares).sum(axis=1).argmax()]
        along, function = along / np.linalg.norm(along), self.trials.function(key, table, [self.solution, *cyclic])

        def values(amounts: np.ndarray) -> np.ndarray:
            return np.broadcast_to(function(self._given(np.multiply.outer(along, amounts)) | cyclic), amounts.shape)

        def excess(amounts: np.ndarray) -> np.ndarray:
            with np.errstate(all="ignore"):
                over = scoring.overshoot(values(amounts), bound)
            return np.nan_to_num(over if sense == "max" else -over, nan=np.inf)

        most, signs = float(np.abs(along) @ np.maximum(-unknowns.low, unknowns.high)), np.array([[-1], [1]])
        best, width = _least(excess, np.full(table.shape, -most), np.full(table.shape, most))
        reaches = furthest(
            lambda far: meets(values(best + signs * np.minimum(far, 2 * most)), sense, bound), (2, *table.shape)
        )
        low, high = best + signs * np.clip(reaches, width, 2 * most)
        # A limit that is the other way round, such as a least stress, is met far from the middle.
        is_open = meets(values(MOST * signs * np.ones(table.shape)), sense, bound).any(axis=0)
        reach = np.where(is_open, 4 * most, (high - low) / 2)
        return None if is_open.all() else Window(table.group, along, (low + high) / 2, reach)

    def capacities(self, windows: Sequence[Window]) -> Capacities:
        groups, along, middle, reach = map(np.array, zip(*windows, strict=True))
        return Capacities(groups, np.pad(along, ((0, 0), (1, 0)))[None], -middle[None], reach, self.unknowns)


def _least(function: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray) -> tuple[Array, Array]:
    """Where a function with one valley is least, and how far from that the valley's floor may be."""
    for _ in range(_ROUNDS):
        trials, step = np.linspace(low, high, _SAMPLES), (high - low) / (_SAMPLES - 1)
        best = np.take_along_axis(trials, function(trials).argmin(axis=0)[None], 0)[0]
        low, high = best - step, best + step
    return best, step
