"""Cuts for one load case of a statically indeterminate torsion network. The unknowns are its redundant torques.

Once they are given, each torque and twist is linear in them and follows one step. So a rotation is a sum over the
steps, and a stress holds one torque within a range that each size allows.
"""

from collections.abc import Callable
from functools import cache
from math import prod

import numpy as np

from shaftopt.graph import Array, Model
from shaftopt.mechanics.torsion import network
from shaftopt.search import scoring
from shaftopt.search.cuts import Cut, Groups, Unknowns
from shaftopt.search.problem import Sense, meets
from shaftopt.solving.cuts.capacity import Capacity, furthest, trial_point
from shaftopt.solving.cuts.steps import SLACK, boxed, narrowed
from shaftopt.study.language import Draft
from shaftopt.study.torsion.statics import CYCLIC, Compatibility

_SAMPLES, _ROUNDS = 33, 6  # of the search for the torque that suits a size best; a round narrows it 16 times
_CLEARLY = 1e-3  # the excess at that torque beyond which none will do


class TorsionCuts:
    """`solution` is the key of the redundant torques. Where `unknowns` is None there are no cuts."""

    def __init__(self, draft: Draft, groups: Groups, solution: str) -> None:
        self.draft, self.model, self.groups, self.solution = draft, draft.model, groups, solution
        node = self.model.nodes[solution]
        assert isinstance(node.function, Compatibility)
        self.compatibility = node.function
        self.unknowns = self._unknowns(*node.inputs)
        self.terms, self.limits = cache(self._terms), cache(self._limits)
        if self.unknowns:
            self.size = float(np.abs([self.unknowns.low, self.unknowns.high]).max()) or 1.0
            units = self.size * np.eye(1 + len(self.unknowns.low))[1:, :, None]
            self.probed = self._bound(groups.point, units)

    def _bound(self, point: dict[str, Array], torques: Array) -> Callable[[str], Array]:
        return self.model.bind(point | {self.solution: [*torques, *[0.0] * len(self.compatibility.floating)]})

    def _unknowns(self, loops: str, *inputs: str) -> Unknowns | None:
        groups, value = self.groups, self.model.bind(self.groups.point)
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

    def __call__(self, key: str, sense: Sense, bound: float, design: np.ndarray) -> list[Cut]:
        if not self.unknowns:
            return []
        sign, solved = (1 if sense == "max" else -1), self.unknowns.solve(design)
        if (terms := self._below(key, sign, np.append(1, solved), design, {})) is not None:
            terms = terms / (scale := abs(bound) or abs(_at(terms, np.append(1, solved), design)) or 1)
            terms[0, 0] -= sign * bound / scale + SLACK
            return [Cut(terms, self.unknowns)]
        return self.limits(key, sense, bound)

    def _below(
        self, key: str, sign: float, at: np.ndarray, design: np.ndarray, known: dict[tuple[str, float], Array]
    ) -> np.ndarray | None:
        """Terms whose sum is never above sign × the value, and is as near as can be in this design."""
        model = self.model
        for name in model.in_order([key], lambda name: name != key and not self._expands(name)):
            for way in (1, -1):
                node, own = model.nodes[name], None
                if not self._expands(name):
                    own = None if (terms := self.terms(name)) is None else way * terms
                elif node.terms:
                    shares = [way * term.coefficient * prod(map(self._given, term.factors)) for term in node.terms]
                    parts = [self._part(known, term.key, share) for term, share in zip(node.terms, shares, strict=True)]
                    own = None if any(part is None for part in parts) else sum(parts)
                elif len(node.inputs) == 1 and node.form != "magnitude":
                    own = self._part(known, node.inputs[0], way)
                elif (node.form == "smallest") == (way < 0):
                    ways = (1, -1) if node.form == "magnitude" else (way,)
                    parts = [self._part(known, source, one) for source in node.inputs for one in ways]
                    parts = [part for part in parts if part is not None]
                    own = max(parts, key=lambda part: _at(part, at, design), default=None)
                known[name, way] = own
        return known[key, sign]

    def _part(self, known: dict[tuple[str, float], Array], key: str, share: float) -> Array:
        if self._expands(key):
            terms, share = known[key, 1 if share > 0 else -1], abs(share)
        else:
            terms = self.terms(key)
        return None if terms is None else share * terms

    def _expands(self, key: str) -> bool:
        node = self.model.nodes[key]
        factors = (self.model.depends(factor) for term in node.terms for factor in term.factors)
        is_plain = bool(node.terms) and not any(map(self.groups.touched, factors))
        is_extreme = node.form in ("largest", "smallest", "magnitude")
        return (is_plain or is_extreme) and len(self.groups.touched(self.model.depends(key))) > 1

    def _given(self, key: str) -> float:
        return float(np.ravel(self.probed(key))[0])

    def _terms(self, key: str) -> np.ndarray | None:
        """Of a value that follows one group at most, and is linear in the unknowns."""
        above, names = self._above(key)
        moving = {self.solution}
        for name in above:
            node = self.model.nodes[name]
            if (sources := [source for source in node.inputs if source in moving]) and not node.is_linear_in(sources):
                return None
            moving |= {name} if sources else set()
        homes = self.groups.touched(names) or [0]
        if len(homes) > 1:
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

    def _limits(self, key: str, sense: Sense, bound: float) -> list[Cut]:
        """The two ends of the range of one step's torque. The product's own results worsen away from its middle."""
        model, unknowns = self.model, self.unknowns
        assert unknowns
        carried = [name for name in self._above(key)[0] if model.nodes[name].form == "linear in last"]
        torques = [name for name in carried if model.nodes[name].inputs[-1] == self.solution]
        # Results only worsen with an alternating torque, so one that follows the sections is left out.
        cyclic = {name: 0.0 for name in carried if name not in torques and CYCLIC in name}
        above, names = self._above(key, *cyclic)
        formulas = (name for name in above if name in self.draft.formulas)
        tables = [self.terms(name) for name in torques]
        if not torques or any(self.solution in model.upstream(name) for name in formulas):
            return []
        if any(table is None for table in tables) or not (trial := trial_point(self.groups, names)):
            return []
        shares = np.array([table[1:, :, 0].sum(axis=1) for table in tables if table is not None])
        if np.linalg.matrix_rank(shares, 1e-9 * np.abs(shares).max()) != 1:
            return []
        first, point, shape = trial
        along = shares[np.abs(shares).sum(axis=1).argmax()]
        along = along / np.linalg.norm(along)

        def values(amounts: np.ndarray) -> np.ndarray:
            found = self._bound(point | cyclic, np.multiply.outer(along, amounts))(key)
            return np.broadcast_to(found, amounts.shape)

        def excess(amounts: np.ndarray) -> np.ndarray:
            return np.nan_to_num(scoring.overshoot(values(amounts), bound) * (1 if sense == "max" else -1), nan=np.inf)

        reach = float(np.abs(along) @ np.maximum(-unknowns.low, unknowns.high))
        middle, width = _least(excess, np.full(shape, -reach), np.full(shape, reach))
        cuts = []
        for sign in (1, -1):

            def holds(distances: np.ndarray, sign: int = sign) -> np.ndarray:
                return meets(values(middle + sign * np.minimum(distances, 2 * reach)), sense, bound)

            most = np.minimum(sign * middle + np.maximum(furthest(holds, shape), 2 * width), 2 * reach)
            load = self.groups.table(1 + len(along))
            load[1:, 0] = sign * along[:, None]
            cuts.append(Capacity(first, np.where(excess(middle) > _CLEARLY, -np.inf, most)).cut(load, unknowns, reach))
        return cuts


def solutions_of(model: Model, key: str) -> list[str]:
    """The keys of the redundant torques that a value follows, the steady case's first."""
    found = [name for name in model.in_order([key], lambda _: False) if isinstance(model.nodes[name].function, Compatibility)]
    return sorted(found, key=lambda name: CYCLIC in name)


def _at(terms: np.ndarray, unknowns: np.ndarray, design: np.ndarray) -> float:
    return float(unknowns @ terms[:, np.arange(len(design)), design].sum(axis=1))


def _least(function: Callable[[np.ndarray], np.ndarray], low: np.ndarray, high: np.ndarray) -> tuple[Array, Array]:
    """Where a function with one valley is least, and to within how much."""
    for _ in range(_ROUNDS):
        trials, step = np.linspace(low, high, _SAMPLES), (high - low) / (_SAMPLES - 1)
        middle = np.take_along_axis(trials, function(trials).argmin(axis=0)[None], 0)[0]
        low, high = middle - step, middle + step
    return middle, step
