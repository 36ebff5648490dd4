"""A graph of named values, each a function of others, evaluated lazily on arrays of designs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import filterfalse
from sys import intern
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from shaftopt.graph.keys import Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.search.problem import CASE, Array, Point

Role: TypeAlias = Literal["open", "swept", "input", "result", "property"]  # a property is shown only where it is used

ROW = Working(CASE.removeprefix(":"), NUMBER).of()  # the search's CASE, as a key
_FIRST = Working("first", NUMBER).of()


class Term(NamedTuple):
    """coefficient × the product of `factors` × the value of `key`"""

    coefficient: float
    key: Key
    factors: tuple[Key, ...] = ()


@dataclass
class Node:
    key: Key
    function: Callable[..., Any] | None  # None where the value comes from the point
    inputs: tuple[Key, ...] = ()
    role: Role = "result"
    place: str = ""
    typed: str = ""  # as the user wrote it
    # What the optimisers may know of the function: that it is a sum of terms, or is one of these forms.
    terms: tuple[Term, ...] = ()
    form: Literal["", "largest", "smallest", "magnitude", "inverse", "signed as first", "linear in last"] = ""

    @property
    def kind(self) -> Kind:
        return self.key.quantity.kind

    @property
    def quantity(self) -> Quantity:
        return self.key.quantity

    @property
    def bare_function(self) -> Any:
        """Its function, without the arguments that a `partial` has bound."""
        return getattr(self.function, "func", self.function)

    @property
    def is_alias(self) -> bool:
        """It only repeats its one input."""
        return len(self.terms) == 1 and self.terms[0].coefficient == 1 and not self.terms[0].factors

    def is_linear_in(self, sources: Sequence[str]) -> bool:
        """Whether it is known to be a constant plus multiples of these inputs, while the others stand still."""
        if self.terms:
            return not any(factor in sources for term in self.terms for factor in term.factors)
        linear = {"signed as first": self.inputs[:1], "linear in last": self.inputs[-1:]}.get(self.form, ())
        return all(source in linear for source in sources)


class Model:
    """Values are added by `Key`, and may be looked up by their plain names."""

    def __init__(self) -> None:
        self.nodes: dict[str, Node] = {CASE: Node(ROW, None)}
        self.absent: dict[str, str] = {}  # what a study left out, and how to give it
        self.costly: set[str] = set()  # values that sample or iterate, and are far slower than a formula
        self._sources: dict[str, tuple[str, ...]] = {}  # inputs as interned text, which is the fastest to look up
        self._leaves: dict[str, frozenset[str]] = {}
        self._fixed: dict[str, Array] = {}

    def __contains__(self, key: str) -> bool:
        """Whether it is defined. `has` also asks for all that it needs."""
        return key in self.nodes

    def copy(self) -> "Model":
        other = Model()
        other.nodes, other._sources = dict(self.nodes), dict(self._sources)
        other.absent, other.costly = dict(self.absent), set(self.costly)
        return other

    def put(self, node: Node) -> Key:
        if node.key in self.nodes:
            problem = f'the name "{node.key}" is taken by another value of the study. Choose another name.'
            raise InputError(node.place or self.nodes[node.key].place, problem)
        return self.replace(node)

    def replace(self, node: Node) -> Key:
        name = intern(str(node.key))
        self.nodes[name], self._sources[name] = node, tuple([intern(str(key)) for key in node.inputs])
        self._leaves.clear()
        self._fixed = {}  # a new one, which an earlier `bind` cannot fill with stale values
        return node.key

    def add(self, key: Key, function: Callable[..., Any], *inputs: Key, role: Role = "result") -> Key:
        return self.put(Node(key, function, inputs, role))

    def shared(self, key: Key, function: Callable[..., Any], *inputs: Key) -> Key:
        """As `add`, for a value that another caller may have added already."""
        return key if key in self.nodes else self.add(key, function, *inputs)

    def constant(self, key: Key, value: float, role: Role = "result") -> Key:
        number = np.float64(value)
        return self.add(key, lambda: number, role=role)

    def alias(self, key: Key, source: Key, role: Role = "result") -> Key:
        return self.put(Node(key, lambda value: value, (source,), role, terms=(Term(1, source),)))

    def total(self, key: Key, terms: Iterable[Term | Key]) -> Key:
        """A sum. Zero, if there are no terms."""
        summed = tuple(Term(1, term) if isinstance(term, Key) else term for term in terms)
        if not summed:
            return self.constant(key, 0.0)

        def add_up(*values: Array) -> Array:
            supply, result = iter(values), None
            for term in summed:
                product = next(supply)
                for _ in term.factors:
                    product = product * next(supply)
                product = product if term.coefficient == 1 else term.coefficient * product
                result = product if result is None else result + product
            return result

        inputs = tuple(name for term in summed for name in (term.key, *term.factors))
        return self.put(Node(key, add_up, inputs, terms=summed))

    def largest(self, key: Key, keys: Sequence[Key]) -> Key:
        return self.put(Node(key, lambda *values: reduce(np.maximum, values), tuple(keys), form="largest"))

    def smallest(self, key: Key, keys: Sequence[Key]) -> Key:
        return self.put(Node(key, lambda *values: reduce(np.minimum, values), tuple(keys), form="smallest"))

    def inverse(self, key: Key, source: Key) -> Key:
        return self.put(Node(key, lambda value: 1 / value, (source,), form="inverse"))

    def magnitude(self, source: Key) -> Key:
        key = self.nodes[source].key.magnitude
        return key if key in self.nodes else self.put(Node(key, np.abs, (source,), form="magnitude"))

    def item(self, key: Key, source: Key, index: int, method: str) -> Key:
        """One entry of a value that is a list. `method` tells a calculation how the list was found."""

        def read(solution: Sequence[Array]) -> Array:
            return solution[index]

        read.__doc__ = method
        return self.add(key, read, source)

    def number(self, value: float) -> Key:
        """The key of a plain constant."""
        key = Working(repr(value), NUMBER).of()
        return key if key in self.nodes else self.constant(key, value)

    def or_number(self, key: Key, missing: float = 0) -> Key:
        """The key if it is defined, and else that of a constant."""
        return key if key in self.nodes else self.number(missing)

    def defined(self, keys: Iterable[Key]) -> list[Key]:
        return [key for key in keys if key in self.nodes]

    def first_index(self) -> Key:
        """The key of the integer 0, for a table with one option."""
        return self.shared(_FIRST, int)

    def in_order(self, keys: Iterable[str], known: Callable[[str], bool]) -> list[str]:
        """The keys and all that they need, inputs first, stopping at what is known. Loops, since chains run deep."""
        order: dict[str, None] = {}
        for wanted in keys:
            trail = {} if known(wanted) or wanted in order else {str(wanted): iter(self._sources.get(wanted, ()))}
            while trail:
                key = next(reversed(trail))
                needed = next(filterfalse(known, filterfalse(order.__contains__, trail[key])), None)
                if needed is None:
                    order[key] = None
                    del trail[key]
                elif needed in trail:
                    raise self._circular(list(trail)[list(trail).index(needed) :])
                else:
                    trail[needed] = iter(self._sources.get(needed, ()))
        return list(order)

    def upstream(self, *keys: str) -> set[str]:
        return set(self.in_order(keys, lambda _: False))

    def costly_among(self, keys: Iterable[str]) -> frozenset[str]:
        keys, found = list(keys), set(self.costly)
        for name in self.in_order(keys if found else (), found.__contains__):
            if not found.isdisjoint(self._sources.get(name, ())):
                found.add(name)
        return frozenset(found.intersection(keys))

    def depends(self, key: str) -> frozenset[str]:
        """The variables, and CASE, that a value follows; and any absent value that it needs."""
        leaves = self._leaves
        if key not in leaves:
            for name in self.in_order([key], leaves.__contains__):
                node = self.nodes.get(name)
                if node is None or node.function is None:
                    leaves[name] = frozenset([name])
                else:
                    leaves[name] = frozenset().union(*map(leaves.__getitem__, self._sources[name]))
        return leaves[key]

    def lacks(self, key: str) -> list[str]:
        return sorted(name for name in self.depends(key) if name not in self.nodes)

    def why_missing(self, key: str) -> str:
        return self.absent.get(self.lacks(key)[0], "data is missing.")

    def has(self, key: str) -> bool:
        return key in self.nodes and not self.lacks(key)

    def is_fixed(self, *keys: str) -> bool:
        return not any(self.depends(key) for key in keys)

    def bind(self, point: Point) -> Callable[[str], Array]:
        """A function from a key to its value at these designs, which computes each value once.

        A value that follows no variable is computed once for all points, unless the point gives another such.
        """
        nodes, sources, leaves, given = self.nodes, self._sources, self._leaves, map(intern, map(str, point))
        shares = all(self.depends(name) for name in point)
        fixed = self._fixed if shares else {}
        known = fixed | dict(zip(given, point.values(), strict=True))

        def value(key: str) -> Array:
            if key in known:
                return known[key]
            self.depends(key)  # it refuses a circle
            waiting = [intern(str(key))]
            with np.errstate(all="ignore"):
                while waiting:
                    if (name := waiting.pop()) in known:
                        continue
                    if missing := [source for source in sources[name] if source not in known]:
                        waiting += name, *missing
                    elif (function := nodes[name].function) is None:
                        raise KeyError(name)
                    else:
                        known[name] = function(*[known[source] for source in sources[name]])
                        if not leaves[name]:
                            fixed[name] = known[name]
            return known[key]

        return value

    def fixed_value(self, key: str) -> float:
        return float(self.bind({})(key))

    def _circular(self, keys: list[str]) -> InputError:
        names = [key for key in keys if self.nodes[key].key.is_public] or keys
        place = next((self.nodes[key].place for key in keys if self.nodes[key].typed.startswith("=")), "")
        chain = " → ".join([*names[:8], *(["…"] if len(names) > 8 else []), names[0]])
        fix = 'Leave one value open with "?" and set a target in [limits].'
        return InputError(place, f"the formula is circular: {chain}. {fix}")
