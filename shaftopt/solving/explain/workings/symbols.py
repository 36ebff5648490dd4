"""Gives each value of a design its symbol."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from shaftopt.graph import Bound, Key, Node, UserValue, Working
from shaftopt.inputs.quantities import Kind, kinds
from shaftopt.solving.design import Design
from shaftopt.solving.explain.workings.recording import Local

_ROUND_OFF = 1e-10
_CANCELLING = (kinds.ANGLE, kinds.TWIST_RATE, kinds.TORQUE, kinds.FORCE, kinds.STRESS, kinds.LENGTH)
_EXTREMES = {"largest": ("max", "largest"), "smallest": ("min", "least")}
_LONGEST_SUBSCRIPT = 5  # a shaft with a longer name goes by its stations


class Symbol(NamedTuple):
    letter: str
    subscript: str
    meaning: str
    kind: Kind
    value: float


def has_own_symbol(key: Key) -> bool:
    """Whether it deserves a step, however short its equation."""
    quantity = key.quantity
    if isinstance(quantity, Working):
        return bool(quantity.symbol) and not quantity.inline
    # A length between two places has results, though no user names them. Its size is a difference of distances.
    return key.is_public or (bool(quantity.symbol) and quantity.kind != kinds.LENGTH)


def sole_source(design: Design, node: Node) -> Node:
    """The working value that a result merely repeats, or else the node itself."""
    is_repeat = node.is_alias or (node.form in _EXTREMES and len(node.inputs) == 1)
    if is_repeat and node.key.is_public and not node.inputs[0].is_public:
        source = design.model.nodes[node.inputs[0]]
        return node if source.form == "magnitude" else source
    return node


class Symbols:
    """No two keys share a symbol. The owner's name is a subscript wherever there are several owners."""

    def __init__(self, design: Design, locals_: Mapping[str, Local]) -> None:
        self.design, self.locals, study = design, locals_, design.study
        owners = (study.parts, study.loads, study.driveline.gears, study.lines)
        groups = [*([one.name for one in group] for group in owners), list(study.raw.get("materials", {}))]
        self.alone = {"material", "fatigue", *(name for group in groups if len(group) == 1 for name in group)}
        # A place has its load's name, and its moment is one among those of all the stations.
        self.alone -= set(study.driveline.stations)
        self.given: dict[str, Symbol] = {}
        self._taken = Counter[tuple[str, str]]()
        self._points: dict[str, list[str]] = {}
        self._short = _short_names(design)
        self._pieces = {one.name: f"{one.start}–{one.end}" for one in study.driveline.members if one.cut_from}
        self._subject: set[tuple[str, str]] = set()  # owners, and points on them
        self._outer: Symbols | None = None

    def at(self, subjects: Iterable[str]) -> "Symbols":
        """Those under a heading that names these owners, which then go without a subscript.

        A key stands for its owner; and one at a point, for that point, its notch and its shaft too.
        """
        inner = Symbols(self.design, self.locals)
        inner._outer = self
        for one in subjects:
            owner, point = (one.owner, one.point) if isinstance(one, Key) else (one, "")
            ends = [name for name in (point.partition(" on ")[0], point.rpartition(" ")[2]) if name]
            inner._subject |= {(owner, point), *((name, "") for name in (owner, *ends))}
        members = self.design.study.driveline.members
        inner._subject |= {(one.whole.name, "") for one in members if (one.name, "") in inner._subject}
        return inner if inner._subject else self

    def __getitem__(self, key: str) -> Symbol:
        if local := self.locals.get(key):
            letter, _, subscript = local.written.partition("_")
            if local.unit and local.equation is not None:
                letter, subscript = self[local.equation.key][:2]
            return Symbol(letter, subscript, "", local.kind, local.value)
        if key not in self.given:
            self.given[key] = self._new(node := self.design.model.nodes[key])
            if self._outer and node.typed:
                self._outer[key]  # so that the table of inputs has a symbol for it
        return self.given[key]

    def _new(self, node: Node) -> Symbol:
        key, (letter, subscripts, meaning) = node.key, self._name(node)
        if (source := sole_source(self.design, node)).key.point and source.quantity.symbol:
            letter, subscripts, meaning = self._name(source)  # so DIN 743's safeties keep the standard's symbols
        elif any(line.name == source.key.owner for line in self.design.study.lines):
            key = source.key  # what each shaft repeats of its line is the line's
        bare = ",".join(filter(None, subscripts))
        is_subject = (key.owner, key.point) in self._subject
        if key.owner and not isinstance(node.quantity, UserValue | Bound) and letter != "limit":
            is_plain = (is_subject or (key.owner in self.alone and not key.point)) and (letter, bare) not in self._taken
            if not is_plain:
                subscripts.append(self._owner_mark(key))
                place = ", ".join(filter(None, (key.owner, key.point)))
                for piece in sorted(self._pieces, key=len, reverse=True):
                    place = place.replace(piece, self._pieces[piece])
                meaning += "" if is_subject else f" ({place})"
        subscript = ",".join(filter(None, subscripts))
        self._taken[letter, subscript] += 1
        if (count := self._taken[letter, subscript]) > 1:
            subscript = f"{subscript}({count})"
        return Symbol(letter, subscript, meaning, node.kind, cleared(self.design.value(key), node.kind))

    def _owner_mark(self, key: Key) -> str:
        if self._outer:
            return self._outer._owner_mark(key)
        if key.point:
            points = self._points.setdefault(key.owner, [])
            points += [key.point] * (key.point not in points)
            return self._short.get(key.owner, key.owner) + "′" * points.index(key.point)
        head, _, rest = key.owner.partition(".")
        short = self._pieces.get(key.owner) or self._short.get(key.owner)
        return short or (rest if rest and head in self.alone else key.owner)

    def _name(self, node: Node) -> tuple[str, list[str], str]:
        """Without its owner."""
        key, quantity = node.key, node.quantity
        if isinstance(quantity, UserValue):
            return key, [], key
        owner, plain = key.owner, quantity.word.replace("_", " ")
        if isinstance(quantity, Bound):
            return "limit", [quantity.word], "Limit"
        if isinstance(owner, Key) and isinstance(owner.quantity, Bound):
            return "limit", [f"{owner.quantity.word} {quantity.word}"], "Limit"
        written, meaning = quantity.symbol or plain, quantity.meaning or plain.capitalize()
        letter, _, subscript = written.partition("_")
        if not owner and node.form in _EXTREMES and len(node.inputs) > 1:
            return letter, [subscript, _EXTREMES[node.form][0]], f"{meaning}, {_EXTREMES[node.form][1]}"
        return letter, [subscript, key.number], meaning


def _short_names(design: Design) -> dict[str, str]:
    """A shaft's two stations, where they are shorter than its name and tell it from every other."""
    members = design.study.driveline.members
    spans = {one.name: one.start + one.end for one in members if len(one.start) == len(one.end) == 1}
    uses = Counter([*spans.values(), *(one.name for one in members), *design.study.driveline.stations])
    return {name: span for name, span in spans.items() if len(name) > _LONGEST_SUBSCRIPT and uses[span] == 1}


def cleared(value: float, kind: Kind) -> float:
    """Without round-off: a load that cancels is zero, and the factor against it is infinite."""
    if kind in _CANCELLING and abs(value / kind.metric.factor) < _ROUND_OFF:
        return 0.0
    return math.inf if kind == kinds.NUMBER and value > 1e3 / _ROUND_OFF else value
