"""Follows the sums, extremes and magnitudes of the model down to values whose terms are known."""

from collections.abc import Callable
from math import prod
from typing import TypeAlias

import numpy as np

from shaftopt.graph import Array, Model
from shaftopt.search.cuts import Groups, Sums

_Signed: TypeAlias = tuple[str, int]
_Sum: TypeAlias = list[tuple[float, _Signed]]  # of other signed values, each with a positive share


class Expansion:
    """sign × a value, as the largest of some sums over the groups. It leaves out those that it cannot tabulate."""

    def __init__(
        self,
        model: Model,
        groups: Groups,
        terms: Callable[[str], np.ndarray | None],
        value: Callable[[str], Array],
        key: str,
        sign: int,
    ) -> None:
        self.model, self.groups, self.value, self.sign, self.top = model, groups, value, sign, (key, sign)
        self.leaves: dict[_Signed, np.ndarray] = {}
        self.choices: dict[_Signed, list[_Sum]] = {}  # inputs first
        inner = model.in_order([key], lambda name: not self._expands(name))
        for name in sorted({key, *(source for one in inner for source in model.nodes[one].inputs)}.difference(inner)):
            if (own := terms(name)) is not None:
                self.leaves |= {(name, 1): own, (name, -1): -own}
        for signed in ((name, way) for name in inner for way in (1, -1)):
            known = self.leaves.keys() | self.choices.keys()
            if sums := [one for one in self._sums(*signed) if all(source in known for _, source in one)]:
                self.choices[signed] = sums
        self.exists = self.top in self.leaves or self.top in self.choices
        self.table = np.stack(list(self.leaves.values())) if self.exists else np.zeros((0, 1, 1, 1))
        self.sums = Sums(self.table) if self.exists else None

    def _expands(self, key: str) -> bool:
        node, depends, touched = self.model.nodes[key], self.model.depends, self.groups.touched
        is_plain = bool(node.terms) and not any(touched(depends(one)) for term in node.terms for one in term.factors)
        return (is_plain or node.form in ("largest", "smallest", "magnitude")) and len(touched(depends(key))) > 1

    def _sums(self, key: str, sign: int) -> list[_Sum]:
        node = self.model.nodes[key]
        if node.terms:
            shares = (
                sign * term.coefficient * prod(float(np.ravel(self.value(one))[0]) for one in term.factors)
                for term in node.terms
            )
            return [
                [
                    (abs(share), (term.key, 1 if share > 0 else -1))
                    for share, term in zip(shares, node.terms, strict=True)
                ]
            ]
        if node.form == "magnitude":
            return [[(1, (node.inputs[0], way))] for way in (1, -1) if sign > 0]
        is_largest = len(node.inputs) == 1 or (node.form == "largest") == (sign > 0)
        return [[(1, (source, sign))] for source in node.inputs if is_largest]

    def at(self, design: np.ndarray, solved: np.ndarray) -> tuple[np.ndarray, float]:
        """The terms of the sum that is largest in a design, and its value there."""
        assert self.sums
        values = dict(zip(self.leaves, (self.sums(design[None])[0] @ solved).tolist(), strict=True))
        chosen: dict[_Signed, _Sum] = {}
        for signed, sums in self.choices.items():
            totals = [sum(share * values[source] for share, source in one) for one in sums]
            values[signed] = max(totals)
            chosen[signed] = sums[totals.index(values[signed])]
        shares = dict.fromkeys(values, 0.0) | {self.top: 1.0}
        for signed in reversed(chosen):
            for share, source in chosen[signed]:
                shares[source] += share * shares[signed]
        return np.tensordot([shares[leaf] for leaf in self.leaves], self.table, 1), values[self.top]
