"""Twins: the values of a model once more, where some of its inputs differ."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace

from shaftopt.graph.keys import Key, Quantity, Working
from shaftopt.graph.model import Model, Node


@dataclass(frozen=True, eq=False)
class Twin(Working):
    """Another quantity, under other conditions."""

    origin: Quantity | None = None


def origin_of(quantity: Quantity) -> Quantity:
    return quantity.origin if isinstance(quantity, Twin) and quantity.origin else quantity


def twin_key(key: Key, label: str, subscript: str = "") -> Key:
    """`label` words the conditions, as "with weight"."""
    quantity = key.quantity
    word = f"{quantity.word}{',' if isinstance(quantity, Working) else ''} {label}"
    symbol, meaning = quantity.symbol, quantity.meaning and f"{quantity.meaning}, {label}"
    if symbol and subscript:
        symbol += ("," if "_" in symbol else "_") + subscript
    origin = origin_of(quantity)
    twin = Twin(word, quantity.kind, symbol, meaning, quantity.limit, quantity.signed, quantity.inline, origin=origin)
    return twin.of(key.owner, key.number, key.point)


def reading(node: Node, twins: Mapping[str, Key]) -> Node:
    """The node, with each of its inputs that has a twin replaced by that."""

    def own(keys: tuple[Key, ...]) -> tuple[Key, ...]:
        return tuple(twins.get(key, key) for key in keys)

    terms = tuple(term._replace(key=twins.get(term.key, term.key), factors=own(term.factors)) for term in node.terms)
    return replace(node, inputs=own(node.inputs), terms=terms)


def add_twin(model: Model, source: Model, name: str, twins: dict[str, Key], label: str, subscript: str = "") -> Key:
    """Gives `model` a twin of this value of `source`, and enters it in `twins`, which has those of its inputs."""
    node = reading(source.nodes[name], twins)
    twins[name] = model.put(replace(node, key=twin_key(node.key, label, subscript), role="result", typed=""))
    if name in source.costly:
        model.costly.add(twins[name])
    return twins[name]


def redirect(model: Model, moved: Mapping[str, Key], but: Container[str]) -> None:
    """Makes each value that reads one of `moved` read its replacement, except the replacements and those in `but`."""
    replacements = set(moved.values())
    for name, node in list(model.nodes.items()):
        if name not in but and name not in replacements and not moved.keys().isdisjoint(node.inputs):
            model.replace(reading(node, moved))
