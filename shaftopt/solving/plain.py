"""One design as a plain study: what was open or swept has the value that the design took."""

from collections.abc import Mapping
from math import isclose
from typing import Any

from shaftopt.graph import Node
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities import Amount, Kind, as_text, parse_quantity
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, TEXT
from shaftopt.solving.design import Design
from shaftopt.study.document import plain_data
from shaftopt.study.language.stock import are_items
from shaftopt.study.language.values import Computed, is_list
from shaftopt.study.parts.coupling import Coupling
from shaftopt.study.parts.materials import MATERIAL


def plain_study(design: Design) -> dict[str, Any]:
    """A study that checks this design, for a person to read and carry on with."""
    raw = {key: value for key, value in design.study.raw.items() if key != "goal"}
    return plain_data(_Settler(design).settled(raw, ""), design.row)


def value_text(value: float, kind: Kind, units: str) -> Any:
    """As it would be typed: in the units of display, or in the other system's where it is a round figure only there."""
    if kind == NUMBER:
        return int(value) if value == round(value) else value
    shown = [kind.shown_in(system) for system in ((units, "SI", "US") if kind == LENGTH else (units,))]
    for digits in (7, 13):
        for unit in shown:
            text = f"{value / unit.factor:.{digits}g} {unit.label}".strip()
            try:
                if isclose(parse_quantity(text, kind, ""), value, rel_tol=1e-12):
                    return text
            except InputError:
                continue
    return as_text(Amount(value, kind, ""))


class _Settler:
    def __init__(self, design: Design) -> None:
        self.design, self.draft = design, design.study.draft
        self.nodes = {node.place: node for node in reversed(design.model.nodes.values()) if node.key.is_public}

    def settled(self, raw: Any, place: str) -> Any:
        node = self.nodes.get(place) if place else None
        if node and (isinstance(raw, Computed) or node.role in ("open", "swept")):
            return self._chosen(node, raw, place)
        if is_list(raw):
            return [self.settled(own, f"{place}[{number}]") for number, own in enumerate(raw, 1)]
        if not isinstance(raw, Mapping):
            return raw
        fields: dict[str, Any] = {}
        for key, own in raw.items():
            inner = f"{place}.{key}".removeprefix(".")
            fields |= self._from_stock(raw, key, inner) or self._of_type(key, inner) or {key: self.settled(own, inner)}
        return fields

    def _chosen(self, node: Node, raw: Any, place: str) -> Any:
        if node.kind != TEXT:
            return value_text(self.design.value(node.key), node.kind, self.draft.units)
        name, raw = self.design.item(node.key), raw if isinstance(raw, Mapping) else {}
        if node.quantity == MATERIAL and "choices" in raw:
            index = int(self.design.item(node.inputs[0]))
            return self.settled(raw["choices"][index], f"{place}.choices[{index + 1}]")
        is_built_in = str(raw.get("catalog", "materials")).strip().lower() in ("materials", "bearings")
        is_own_name = name in self.design.study.materials.named
        return name if is_built_in and not is_own_name else {"catalog": raw.get("catalog", "materials"), "name": name}

    def _of_type(self, field: str, place: str) -> dict[str, Any]:
        """The figures of a coupling's type, in its stead."""
        if field != "type" or not (node := self.nodes.get(place)):
            return {}
        keys = [key for one in Coupling.figures if (key := one.of(node.key.owner)) in self.design.model]
        keys = [key for key in keys if self.design.model.nodes[key].place == place]
        return {x.quantity.word: value_text(self.design.value(x), x.quantity.kind, self.draft.units) for x in keys}

    def _from_stock(self, table: Mapping[str, Any], field: str, place: str) -> dict[str, Any]:
        """For a section from a catalog. Only its row has a box's corners, or a supplier's grade and price."""
        node = self.nodes.get(place)
        if not node or not (offers := self.draft.offers.get(node.key)) or field not in ("section", "diameter"):
            return {}
        stock = offers.rows[int(self.design.item(offers.choice))][0]
        is_bare = field == "section" or table.keys().isdisjoint(("bore", "bore_ratio", "wall", "end_diameter"))
        if place.startswith("shaft") and is_bare and (not stock.diameter or are_items([stock])):
            row = {"name": stock.name} | ({"material": stock.material} if stock.material else {})
            return {"section": {"catalog": table[field]["catalog"], **row}}
        sizes = {"diameter": stock.diameter, "wall": stock.wall}
        fields = {word: value_text(size, LENGTH, self.draft.units) for word, size in sizes.items() if size}
        is_listed = stock.material and "material" not in table and "material" not in self.design.study.raw
        return fields | ({"material": stock.material} if is_listed and place.startswith("shaft") else {})
