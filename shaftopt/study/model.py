"""A study as a graph of named values, each a function of others, evaluated lazily on arrays of designs.

A key with a colon, such as `AB:compliance`, is a working value that users neither see nor name.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import NUMBER, Kind
from shaftopt.search.problem import CASE, Array, Point

Role: TypeAlias = Literal["open", "swept", "input", "result", "property"]  # a property is shown only where it is used


class Term(NamedTuple):
    """coefficient × the product of `factors` × the value of `key`"""

    coefficient: float
    key: str
    factors: tuple[str, ...] = ()


@dataclass
class Node:
    kind: Kind
    function: Callable[..., Any] | None  # None where the value comes from the point
    inputs: tuple[str, ...] = ()
    role: Role = "result"
    place: str = ""
    typed: str = ""  # as the user wrote it
    # What the optimisers may know of the function: that it is a sum of terms, or is one of these forms.
    terms: tuple[Term, ...] = ()
    form: Literal["", "largest", "smallest", "magnitude", "inverse", "signed as first"] = ""


class Model:
    def __init__(self) -> None:
        self.nodes: dict[str, Node] = {CASE: Node(NUMBER, None)}
        self.absent: dict[str, str] = {}  # what a study left out, and how to give it
        self.costly: set[str] = set()  # values that sample or iterate, and are far dearer than a formula
        self._leaves: dict[str, frozenset[str]] = {}

    def put(self, key: str, node: Node) -> str:
        if key in self.nodes:
            place = node.place or self.nodes[key].place
            raise InputError(place, f'the name "{key}" is taken by another value of the study. Choose another name.')
        self.nodes[key] = node
        self._leaves.clear()
        return key

    def replace(self, key: str, node: Node) -> None:
        self.nodes[key] = node
        self._leaves.clear()

    def add(self, key: str, kind: Kind, function: Callable[..., Any], *inputs: str, role: Role = "result") -> str:
        return self.put(key, Node(kind, function, inputs, role))

    def constant(self, key: str, kind: Kind, value: Any, role: Role = "result") -> str:
        value = value if isinstance(value, str) else np.float64(value)
        return self.add(key, kind, lambda: value, role=role)

    def alias(self, key: str, kind: Kind, source: str, role: Role = "result") -> str:
        return self.put(key, Node(kind, _same, (source,), role, terms=(Term(1, source),)))

    def total(self, key: str, kind: Kind, terms: Iterable[Term | str]) -> str:
        """A sum. Zero, if there are no terms."""
        summed = tuple(Term(1, term) if isinstance(term, str) else term for term in terms)
        if not summed:
            return self.constant(key, kind, 0.0)

        def add_up(*values: Array) -> Array:
            supply, result = iter(values), None
            for term in summed:
                product = next(supply)
                for _ in term.factors:
                    product = product * next(supply)
                if result is None:
                    result = product if term.coefficient == 1 else term.coefficient * product
                else:
                    result = result + (product if term.coefficient == 1 else term.coefficient * product)
            return result

        inputs = tuple(name for term in summed for name in (term.key, *term.factors))
        return self.put(key, Node(kind, add_up, inputs, terms=summed))

    def largest(self, key: str, kind: Kind, keys: Sequence[str]) -> str:
        return self.put(key, Node(kind, _largest, tuple(keys), form="largest"))

    def smallest(self, key: str, kind: Kind, keys: Sequence[str]) -> str:
        return self.put(key, Node(kind, _smallest, tuple(keys), form="smallest"))

    def inverse(self, key: str, kind: Kind, source: str) -> str:
        return self.put(key, Node(kind, lambda value: 1 / value, (source,), form="inverse"))

    def magnitude(self, source: str) -> str:
        key = f"{source}:magnitude"
        if key not in self.nodes:
            self.put(key, Node(self.nodes[source].kind, np.abs, (source,), form="magnitude"))
        return key

    def number(self, value: float) -> str:
        """The key of a plain constant."""
        key = f":{value!r}"
        return key if key in self.nodes else self.constant(key, NUMBER, value)

    def first_index(self) -> str:
        """The key of the integer 0, for a table with one option."""
        return ":first" if ":first" in self.nodes else self.add(":first", NUMBER, int)

    def in_order(self, keys: Iterable[str], known: Callable[[str], bool]) -> list[str]:
        """The keys and all that they need, inputs first, stopping at what is known. Loops, since chains run deep."""
        order: dict[str, None] = {}
        for wanted in keys:
            trail = {} if known(wanted) or wanted in order else {wanted: iter(self._inputs(wanted))}
            while trail:
                key = next(reversed(trail))
                needed = next((name for name in trail[key] if name not in order and not known(name)), None)
                if needed is None:
                    order[key] = None
                    del trail[key]
                elif needed in trail:
                    raise self._circular(list(trail)[list(trail).index(needed) :])
                else:
                    trail[needed] = iter(self._inputs(needed))
        return list(order)

    def upstream(self, *keys: str) -> set[str]:
        return set(self.in_order(keys, lambda _: False))

    def costly_among(self, keys: Iterable[str]) -> frozenset[str]:
        return frozenset(key for key in keys if self.costly and not self.costly.isdisjoint(self.upstream(key)))

    def depends(self, key: str) -> frozenset[str]:
        """The variables, and CASE, that a value follows; and any absent value that it needs."""
        leaves = self._leaves
        if key not in leaves:
            for name in self.in_order([key], leaves.__contains__):
                node = self.nodes.get(name)
                if node is None or node.function is None:
                    leaves[name] = frozenset([name])
                else:
                    leaves[name] = frozenset().union(*(leaves[source] for source in node.inputs))
        return leaves[key]

    def lacks(self, key: str) -> list[str]:
        return sorted(name for name in self.depends(key) if name not in self.nodes)

    def has(self, key: str) -> bool:
        return key in self.nodes and not self.lacks(key)

    def is_fixed(self, *keys: str) -> bool:
        return not any(self.depends(key) for key in keys)

    def bind(self, point: Point) -> Callable[[str], Array]:
        """A function from a key to its value at these designs, which computes each value once."""
        known = dict(point)

        def value(key: str) -> Array:
            if key not in known:
                with np.errstate(all="ignore"):
                    for name in self.in_order([key], known.__contains__):
                        node = self.nodes[name]
                        if node.function is None:
                            raise KeyError(name)
                        known[name] = node.function(*[known[source] for source in node.inputs])
            return known[key]

        return value

    def fixed_value(self, key: str) -> float:
        return float(self.bind({})(key))

    def _inputs(self, key: str) -> tuple[str, ...]:
        return self.nodes[key].inputs if key in self.nodes else ()

    def _circular(self, keys: list[str]) -> InputError:
        names = [key for key in keys if ":" not in key] or keys
        place = next((self.nodes[key].place for key in keys if self.nodes[key].typed.startswith("=")), "")
        chain = " → ".join([*names[:8], *(["…"] if len(names) > 8 else []), names[0]])
        return InputError(
            place, f'the formula is circular: {chain}. Leave one value open with "?" and set a target in [limits].'
        )


def _same(value: Array) -> Array:
    return value


def _largest(*values: Array) -> Array:
    return reduce(np.maximum, values)


def _smallest(*values: Array) -> Array:
    return reduce(np.minimum, values)
