"""The orders in which a study's places and stations can lie. Each order is a shaft of its own to the engine."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import combinations, pairwise, product
from typing import Any, Literal, NamedTuple, TypeAlias

from shaftopt.inputs import InputError
from shaftopt.inputs.limits import MAX_ORDERS
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.search.problem import Continuous
from shaftopt.study.language import Draft, Table
from shaftopt.study.language.tables import tables_in
from shaftopt.study.places.distances import DISTANCE, POSITION, MeasuredLine
from shaftopt.study.places.survey import AFTER, AT, BEFORE, SAME, relations, survey

Groups: TypeAlias = tuple[tuple[str, ...], ...]  # along a line, the names at each point; a station's comes first


class Gap(NamedTuple):
    """What a design must keep between two names, to be of an order. Some designs would not."""

    first: str
    second: str
    rule: Literal["same", "after", "not before", "on the shaft", "a diameter apart"]


@dataclass(frozen=True)
class Order:
    lines: tuple[Groups, ...] = ()
    gaps: tuple[Gap, ...] = ()
    ranges: Mapping[str, Continuous] = field(default_factory=dict)  # of open distances, narrowed to this order
    is_only: bool = True

    def __str__(self) -> str:
        return "; ".join(", ".join(" with ".join(group) for group in groups) for groups in self.lines)


def find_orders(study: Table) -> list[Order]:
    """The table's draft serves for nothing else afterwards."""
    lines = survey(study)
    if study.draft.slips or not lines:
        return [Order()]
    each = [_Line(study.draft, line, _supports(study.raw, line)).orders() for line in lines]
    orders = []
    for together in product(*each):
        groups, gaps = (
            tuple(one for order in together for one in order.lines),
            tuple(one for order in together for one in order.gaps),
        )
        ranges = {name: one for order in together for name, one in order.ranges.items()}
        orders.append(Order(groups, gaps, ranges, all(len(own) == 1 for own in each)))
        _need_few(orders, lines[-1])
    return orders


def _supports(study: Mapping[str, Any], line: MeasuredLine) -> set[str]:
    named = study.get("bearings")
    stations = [
        *(named if isinstance(named, list | tuple) else ()),
        *(t.get("at") for t in tables_in(study, "support")),
    ]
    return {*map(str, stations), *(name for name, place in line.places.items() if place.kind == "support")}


def _need_few(orders: Sequence[object], line: MeasuredLine) -> None:
    if len(orders) > MAX_ORDERS:
        raise InputError(
            list(line.places.values())[-1].field,
            f"the places can lie in over {MAX_ORDERS} orders along the shaft, and each needs a search. Give the open "
            "distances and lengths ranges that pass fewer steps and places.",
        )


class _Line:
    def __init__(self, draft: Draft, line: MeasuredLine, supports: set[str]) -> None:
        self.draft, self.model, self.line, self.supports = draft, draft.model, line, supports
        self.can_lie = cache(partial(relations, draft))

    def orders(self) -> list[Order]:
        found: list[Groups] = [tuple((station,) for station in self.line.stations)]
        # Those that are fixed come first, so that the count never passes its final one by much.
        for name in sorted(self.line.places, key=lambda name: not self._is_fixed(name)):
            found = [longer for groups in found for longer in self._with(groups, name)]
            _need_few(found, self.line)
            if not found:
                raise self._nowhere(name)
        rank = [*self.line.stations, *self.line.places].index
        found = [tuple(tuple(sorted(group, key=rank)) for group in groups) for groups in found]
        return [Order((groups,), tuple(self._gaps(groups)), dict(self._ranges(groups))) for groups in found]

    def _is_fixed(self, *names: str) -> bool:
        return self.model.is_fixed(*map(POSITION.of, names))

    def _with(self, groups: Groups, name: str) -> Iterator[Groups]:
        """Each way to add a name: at a point, or between two."""
        allowed = [set.intersection(*(self.can_lie(name, other) for other in group)) for group in groups]
        for index, group in enumerate(groups):
            if any(AFTER not in one for one in allowed[:index]) or any(
                BEFORE not in one for one in allowed[index + 1 :]
            ):
                continue
            if index and BEFORE in allowed[index]:
                yield (*groups[:index], (name,), *groups[index:])
            crowded = name in self.supports and not self.supports.isdisjoint(group) and len(allowed[index]) > 1
            if AT in allowed[index] and not crowded:
                yield (*groups[:index], (*group, name), *groups[index + 1 :])

    def _nowhere(self, name: str) -> InputError:
        line, shown = self.line, partial(self.draft.shown, kind=LENGTH)
        first, last = line.stations[0], line.stations[-1]
        where = f"{shown(self.model.fixed_value(POSITION.of(name)))} from {first}" if self._is_fixed(name) else "always"
        end = f", which is {shown(self.model.fixed_value(POSITION.of(last)))} long" if self._is_fixed(last) else ""
        beyond = "before the start" if self.can_lie(name, first) == {BEFORE} else "past the end"
        problem = f"{name} is {where}, {beyond} of the shaft line {line.name}{end}.".replace("always,", "always")
        return InputError(line.places[name].field, f"{problem} Move it, or lengthen the shaft.")

    def _gaps(self, groups: Groups) -> Iterator[Gap]:
        stations, places = self.line.stations, self.line.places
        for group in groups:
            yield from (Gap(group[0], name, "same") for name in group[1:] if len(self.can_lie(name, group[0])) > 1)
        for (first, *_), (second, *_) in pairwise(groups):
            if not places.keys().isdisjoint((first, second)) and (signs := self.can_lie(second, first)) != {AFTER}:
                yield Gap(first, second, "after" if AT in signs else "not before")
        # These come last, since a design that breaks several is told of the last.
        supports = [name for group in groups for name in group if name in self.supports]
        for first, second in combinations(supports, 2):
            if any(name in places and not self.model.is_fixed(DISTANCE.of(name)) for name in (first, second)):
                yield Gap(first, second, "a diameter apart")
        for name in places:
            yield from [Gap(stations[0], name, "on the shaft")] * (BEFORE in self.can_lie(name, stations[0]))
            yield from [Gap(name, stations[-1], "on the shaft")] * (AFTER in self.can_lie(name, stations[-1]))

    def _ranges(self, groups: Groups) -> Iterator[tuple[str, Continuous]]:
        """A descent that starts within its order need not find the way there."""
        fixed = [
            self.model.fixed_value(POSITION.of(group[0])) if self._is_fixed(group[0]) else None for group in groups
        ]
        for index, (name, *_) in enumerate(groups):
            key = DISTANCE.of(name)
            if not isinstance(variable := self.draft.variables.get(key), Continuous):
                continue
            if self.model.depends(POSITION.of(name)) == {key}:
                origin = float(self.model.bind({key: 0.0})(POSITION.of(name)))
                lows = [x - origin for x in fixed[:index] if x is not None]
                highs = [x - origin for x in fixed[index + 1 :] if x is not None]
                low = max([*lows, SAME if variable.low is None else variable.low])
                high = min([*highs, *([] if variable.high is None else [variable.high])], default=None)
                yield key, replace(variable, low=low, high=high)
