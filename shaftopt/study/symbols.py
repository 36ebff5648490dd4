"""Gives each value of a design its symbol."""

import math
import re
from collections import Counter
from typing import NamedTuple

from shaftopt.inputs import kinds
from shaftopt.inputs.kinds import Dimension, Kind, Unit
from shaftopt.study.design import Design
from shaftopt.study.glossary import IF_LONG, NAMED

_COMPLIANCE = Kind(
    "rotation per torque",
    Dimension(-2, -1, 2, 1),
    "rad/(N*m)",
    Unit("rad/(N·m)", 1),
    Unit("rad/(lbf·in)", 1 / (kinds.POUND_FORCE * kinds.INCH)),
)
_TRAVEL = Kind(
    "travel per force", Dimension(0, -1, 2), "m/N", Unit("mm/N", 1e-3), Unit("in/lbf", kinds.INCH / kinds.POUND_FORCE)
)
_ROUND_OFF = 1e-10
_CANCELLING = (kinds.ANGLE, kinds.TWIST_RATE, kinds.TORQUE, kinds.FORCE, kinds.STRESS, kinds.LENGTH)
_EXTREMES = {"largest": ("max", "largest"), "smallest": ("min", "least")}


class Symbol(NamedTuple):
    letter: str
    subscript: str
    meaning: str
    kind: Kind
    value: float


class _Name(NamedTuple):
    """A key taken apart: "C:notch1 on AB mean stress" has the point "notch1 on AB"."""

    owner: str
    point: str
    word: str
    number: str


def _parsed(key: str) -> _Name:
    owner, _, rest = key.rpartition(":" if ":" in key else ".")
    number = re.search(r"\d*$", rest)[0]  # type: ignore[index]
    words = rest.removesuffix(number).split(" ")
    for start in range(len(words)):
        word, point = "_".join(words[start:]), " ".join(words[:start])
        if (word in NAMED or word in IF_LONG) and (not point or " on " in point or point.startswith("end of ")):
            return _Name(owner, point, word, number)
    return _Name(owner, "", "_".join(words), number)


def has_own_symbol(key: str) -> bool:
    """Whether it deserves a step, however short its equation."""
    return ":" not in key or (_parsed(key).word in NAMED and not key.endswith(":ratio"))


class Symbols:
    """No two keys share a symbol. The owner's name is a subscript wherever there are several owners."""

    def __init__(self, design: Design) -> None:
        self.design, study = design, design.study
        self.loads = {load.name for load in study.loads}
        owners = (study.parts, study.loads, study.layout.gears, study.lines)
        groups = [*([one.name for one in group] for group in owners), list(study.raw.get("materials", {}))]
        self.alone = {"material", "fatigue", *(name for group in groups if len(group) == 1 for name in group)}
        self.given: dict[str, Symbol] = {}
        self._taken = Counter[tuple[str, str]]()
        self._points: dict[str, list[str]] = {}

    def __getitem__(self, key: str) -> Symbol:
        if key not in self.given:
            letter, subscripts, meaning = self._name(key)
            subscript = ",".join(filter(None, subscripts))
            self._taken[letter, subscript] += 1
            if (count := self._taken[letter, subscript]) > 1:
                subscript = f"{subscript}({count})"
            kind = self._kind(key)
            self.given[key] = Symbol(letter, subscript, meaning, kind, _cleared(self.design.value(key), kind))
        return self.given[key]

    def _name(self, key: str) -> tuple[str, list[str], str]:
        node, (owner, point, word, number) = self.design.model.nodes[key], _parsed(key)
        if node.place.startswith(("variables.", "outputs.")):
            return key, [], key
        if key.startswith("limits."):
            return "limit", [key.removeprefix("limits.").replace(":", " ")], "Limit"
        word = "source_torque" if word == "torque" and owner in self.loads else word
        plain = word.replace("_", " ")
        written, meaning = NAMED.get(word) or IF_LONG.get(word) or (plain, plain.capitalize())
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

    def _kind(self, key: str) -> Kind:
        """The model leaves its compliances, and its responses to a unit torque, without their true units."""
        kind, word = self.design.model.nodes[key].kind, key.partition(":")[2]
        if word in ("cable compliance", "travel per force"):
            return _TRAVEL
        if word == "compliance" or (word.startswith("unit ") and kind == kinds.ANGLE):
            return _COMPLIANCE
        return kinds.NUMBER if word.startswith("unit ") else kind


def _cleared(value: float, kind: Kind) -> float:
    """Without round-off: a load that cancels is zero, and the factor against it is infinite."""
    if kind in _CANCELLING and abs(value / kind.metric.factor) < _ROUND_OFF:
        return 0.0
    return math.inf if kind == kinds.NUMBER and value > 1e3 / _ROUND_OFF else value
