"""Gives each value of a design its symbol."""

import math
from collections import Counter
from typing import NamedTuple

from shaftopt.graph import Bound, Key, Node, UserValue, Working
from shaftopt.inputs.quantities import Kind, kinds
from shaftopt.solving.design import Design

_ROUND_OFF = 1e-10
_CANCELLING = (kinds.ANGLE, kinds.TWIST_RATE, kinds.TORQUE, kinds.FORCE, kinds.STRESS, kinds.LENGTH)
_EXTREMES = {"largest": ("max", "largest"), "smallest": ("min", "least")}


class Symbol(NamedTuple):
    letter: str
    subscript: str
    meaning: str
    kind: Kind
    value: float


def has_own_symbol(key: Key) -> bool:
    """Whether it deserves a step, however short its equation."""
    quantity = key.quantity
    return key.is_public or (isinstance(quantity, Working) and bool(quantity.symbol) and not quantity.inline)


class Symbols:
    """No two keys share a symbol. The owner's name is a subscript wherever there are several owners."""

    def __init__(self, design: Design) -> None:
        self.design, study = design, design.study
        owners = (study.parts, study.loads, study.driveline.gears, study.lines)
        groups = [*([one.name for one in group] for group in owners), list(study.raw.get("materials", {}))]
        self.alone = {"material", "fatigue", *(name for group in groups if len(group) == 1 for name in group)}
        # A place has its load's name, and its moment is one among those of all the stations.
        self.alone -= set(study.driveline.stations)
        self.given: dict[str, Symbol] = {}
        self._taken = Counter[tuple[str, str]]()
        self._points: dict[str, list[str]] = {}

    def __getitem__(self, key: str) -> Symbol:
        if key not in self.given:
            letter, subscripts, meaning = self._name(self.design.model.nodes[key])
            subscript = ",".join(filter(None, subscripts))
            self._taken[letter, subscript] += 1
            if (count := self._taken[letter, subscript]) > 1:
                subscript = f"{subscript}({count})"
            kind = self.design.model.nodes[key].kind
            self.given[key] = Symbol(letter, subscript, meaning, kind, cleared(self.design.value(key), kind))
        return self.given[key]

    def _name(self, node: Node) -> tuple[str, list[str], str]:
        key, quantity = node.key, node.quantity
        if isinstance(quantity, UserValue):
            return key, [], key
        owner, point, number, plain = key.owner, key.point, key.number, quantity.word.replace("_", " ")
        if isinstance(quantity, Bound):
            return "limit", [quantity.word], "Limit"
        if isinstance(owner, Key) and isinstance(owner.quantity, Bound):
            return "limit", [f"{owner.quantity.word} {quantity.word}"], "Limit"
        written, meaning = quantity.symbol or plain, quantity.meaning or plain.capitalize()
        letter, _, subscript = written.partition("_")
        if point:
            points = self._points.setdefault(owner, [])
            points += [point] * (point not in points)
            return letter, [subscript, owner + "′" * points.index(point)], f"{meaning} ({owner}, {point})"
        if not owner and node.form in _EXTREMES and len(node.inputs) > 1:
            return letter, [subscript, _EXTREMES[node.form][0]], f"{meaning}, {_EXTREMES[node.form][1]}"
        if not owner or (
            owner in self.alone and (letter, ",".join(filter(None, (subscript, number)))) not in self._taken
        ):
            return letter, [subscript, number], meaning
        head, _, rest = owner.partition(".")
        return letter, [subscript, number, rest if rest and head in self.alone else owner], f"{meaning} ({owner})"


def cleared(value: float, kind: Kind) -> float:
    """Without round-off: a load that cancels is zero, and the factor against it is infinite."""
    if kind in _CANCELLING and abs(value / kind.metric.factor) < _ROUND_OFF:
        return 0.0
    return math.inf if kind == kinds.NUMBER and value > 1e3 / _ROUND_OFF else value
