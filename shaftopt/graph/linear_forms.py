"""Writes a value as the largest of some weighted sums (a max-affine form), which a search can separate.

Sums, extremes and magnitudes are expanded from the marks on the model's nodes.
"""

from collections.abc import Sequence
from itertools import chain, product
from math import prod
from typing import TypeAlias

import numpy as np

from shaftopt.graph.keys import Key
from shaftopt.graph.model import Model, Term
from shaftopt.search.problem import CASE, Rows, Sense

Row: TypeAlias = dict[str, float]
_FEW_ROWS = 64
_MOST_TERMS = 2**23  # in all the sums of a value; one that needs more stays whole
_MOST_COMPARED = 1024  # rows, since every pair is compared


class LinearForms:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.fixed = model.bind({})
        self.expanded: dict[tuple[str, int], list[Row]] = {}

    def pieces(self, key: Key, sense: Sense) -> list[Key]:
        """The keys that must each meet a limit, for this one to meet it."""
        node = self.model.nodes[key]
        if node.form != {"max": "largest", "min": "smallest"}.get(sense):
            return [key]
        return [piece for source in node.inputs for piece in self.pieces(source, sense)]

    def inverse_of(self, key: Key) -> Key | None:
        """The value whose reciprocal this one is, if there is one."""
        node = self.model.nodes[key]
        if node.is_alias:
            return self.inverse_of(node.terms[0].key)
        return node.inputs[0] if node.form == "inverse" else None

    def rows(self, key: str, sign: int) -> Rows | None:
        """sign × value, as the largest of some sums."""
        if not self._couples(key):
            return None
        nodes = self.model.nodes
        # Inputs first, so that a long chain needs no deep recursion.
        for name in self.model.in_order([key], lambda name: (name, 1) in self.expanded or not self._expands(name)):
            for direction in (1, -1):
                self.expanded[name, direction] = self._expand(name, direction)
        rows = self._rows(key, sign)
        if rows == [{key: sign}] or not nodes.keys() >= set().union(*rows):
            return None
        return tuple(tuple(zip(row.values(), row, strict=True)) for row in rows)

    def _couples(self, key: str) -> bool:
        """Whether it follows several variables."""
        return len(self.model.depends(key) - {CASE}) > 1

    def _expands(self, key: str) -> bool:
        node = self.model.nodes[key]
        if self.model.is_fixed(key):
            return False
        if node.terms:
            return self.model.is_fixed(*(factor for term in node.terms for factor in term.factors))
        return node.form in ("largest", "smallest", "magnitude") and (self._couples(key) or len(node.inputs) == 1)

    def _rows(self, key: str, sign: int) -> list[Row]:
        if (key, sign) in self.expanded:
            return self.expanded[key, sign]
        return [{}] if self.model.is_fixed(key) and self.fixed(key) == 0 else [{key: sign}]

    def _expand(self, key: str, sign: int) -> list[Row]:
        node, whole = self.model.nodes[key], [{key: float(sign)}]
        if node.terms:
            return self._summed(node.terms, sign)
        if node.form == "magnitude":
            return self._pruned(self._rows(node.inputs[0], 1) + self._rows(node.inputs[0], -1)) if sign > 0 else whole
        if len(node.inputs) == 1 or (node.form == "largest") == (sign > 0):
            rows = self._pruned([row for source in node.inputs for row in self._rows(source, sign)])
            return rows if sum(map(len, rows)) <= _MOST_TERMS else whole
        return whole

    def _summed(self, terms: Sequence[Term], sign: int) -> list[Row]:
        """A row for each choice of one row from every term. Where those are too many, the extremes stay whole."""
        shares = [sign * term.coefficient * prod(float(self.fixed(key)) for key in term.factors) for term in terms]
        signs = [1 if share >= 0 else -1 for share in shares]
        parts = [self._rows(term.key, own) for term, own in zip(terms, signs, strict=True)]
        count = prod(map(len, parts))
        # Many rows are worth having for a range, which is one extreme less another.
        is_range = sum(len(part) > 1 for part in parts) <= 2
        if count > _FEW_ROWS and not (is_range and count * max(map(len, chain(*parts))) <= _MOST_TERMS):
            parts = [part if len(part) == 1 else [{t.key: s}] for part, t, s in zip(parts, terms, signs, strict=True)]
        rows: list[Row] = [{}]
        for part, share in zip(parts, shares, strict=True):
            rows = (
                part if rows == [{}] and abs(share) == 1 else [_added(*two, abs(share)) for two in product(rows, part)]
            )
        return rows if sum(len(part) > 1 for part in parts) < 2 else self._pruned(rows)

    def _pruned(self, rows: list[Row]) -> list[Row]:
        """Without the rows that can never be the largest."""
        if not 1 < len(rows) <= _MOST_COMPARED or not (names := list(dict.fromkeys(chain(*rows)))):
            return rows if any(rows) else rows[:1]
        shares = np.array([[row.get(name, 0) for name in names] for row in rows], dtype=float)
        signs = np.array([self._sign(name) for name in names])
        # A term of unknown sign must have the same share in both rows, so it counts once with each sign.
        table = np.hstack([shares * np.nan_to_num(signs, nan=1), -shares[:, np.isnan(signs)]])
        kept, waiting = [], np.argsort(-table.sum(axis=1), kind="stable")
        while len(waiting):
            kept.append(waiting[0])
            waiting = waiting[1:][~(table[waiting[1:]] <= table[waiting[0]]).all(axis=1)]
        return [rows[index] for index in sorted(kept)]

    def _sign(self, key: str) -> float:
        """Where it is the same in every design; otherwise NaN."""
        node = self.model.nodes[key]
        source = node.inputs[0] if node.form == "signed as first" else key
        return float(np.sign(self.fixed(source))) if self.model.is_fixed(source) else np.nan


def _added(row: Row, other: Row, scale: float) -> Row:
    total = dict(row)
    for name, share in other.items():
        total[name] = total.get(name, 0) + scale * share
    return {name: share for name, share in total.items() if share}
