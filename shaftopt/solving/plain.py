"""One design as a plain study: what was open or swept has the value that the design took."""

from collections.abc import Mapping
from math import isclose
from typing import Any

from shaftopt.graph import Node
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities import Amount, Kind, as_text, parse_quantity
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER, TEXT
from shaftopt.solving.answer import Answer
from shaftopt.solving.design import Design, design_of
from shaftopt.study.document import plain_data, study_text
from shaftopt.study.language.values import Computed, is_list


def study_toml(answer: Answer, row: int) -> str:
    """A study that checks this design, for a person to read and carry on with."""
    if (design := design_of(answer, row)) is None:
        raise InputError("study", f"design {row + 1} does not exist, so it has no study to write. Choose another.")
    return study_text(plain_study(design))


def plain_study(design: Design) -> dict[str, Any]:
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
        self.design, self.units = design, design.study.draft.units
        self.nodes = {node.place: node for node in design.model.nodes.values() if node.place and node.key.is_public}

    def settled(self, raw: Any, place: str) -> Any:
        node = self.nodes.get(place)
        if node and (isinstance(raw, Computed) or node.role in ("open", "swept")):
            return self._chosen(node, raw, place)
        if isinstance(raw, Mapping):
            return {key: self.settled(own, f"{place}.{key}".removeprefix(".")) for key, own in raw.items()}
        if is_list(raw):
            return [self.settled(own, f"{place}[{number}]") for number, own in enumerate(raw, 1)]
        return raw

    def _chosen(self, node: Node, raw: Any, place: str) -> Any:
        if node.kind != TEXT:
            return value_text(self.design.value(node.key), node.kind, self.units)
        return self.design.item(node.key)
