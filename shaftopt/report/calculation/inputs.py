"""What a calculation starts from: the inputs, as typed and as understood."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

from shaftopt.graph import Node
from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.writing.figure_tables import written
from shaftopt.report.calculation.writing.markup import Content, Html, joined, separated, table, tag
from shaftopt.report.calculation.writing.maths import letter
from shaftopt.report.figures import as_understood, cell
from shaftopt.solving.explain.workings.equations import Workings
from shaftopt.study.language import Table
from shaftopt.study.language.values import typed_text
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member
from shaftopt.study.parts.materials import PROPERTIES
from shaftopt.study.parts.springs import Spring
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE
from shaftopt.study.rotating.bending.teeth import PRESSURE_ANGLE

_DEFAULTS = (Load.service_factor, Load.gear_ratio, Load.efficiency, Spring.inactive_coils, PRESSURE_ANGLE)
_NUDGED = "A value chosen from a range is shown rounded to the safe side. The calculation uses the unrounded optimum."
_ACROSS = 9  # fields in one table
_UNSHOWN = ("name", "at", "from", "to")
_SPELT_OUT = ("between", "diameters", "speed_range", "orders")  # lists, each of whose values has a column
_SWITCHES = ("fixed", "thrust_bearing", "self_weight", "shear_deformation", "heat_treated", "cautions", "fatigue")


class Inputs:
    """`is_typed` is false for a study that a task wrote."""

    def __init__(self, workings: Workings, is_typed: bool = True) -> None:
        self.workings, self.design, self.is_typed = workings, workings.design, is_typed
        model, study = self.design.model, self.design.study
        of_parts = {quantity.of(part) for part in study.parts for quantity in PROPERTIES.values()}
        thrusts = set(map(AXIAL_FORCE.of, study.parts))  # where none acts it is a constant, and yet no input
        items = (*study.loads, *study.parts)
        self.defaults = {one.of(item) for item in items for one in _DEFAULTS if one.word not in item.table}
        self.nodes: dict[str, Node] = {
            key: node
            for key, node in model.nodes.items()
            if model.has(key)
            and (
                (key in workings.givens and key not in of_parts and key not in thrusts)
                or ((node.typed or node.role in ("open", "swept")) and node.key.is_public and key not in self.defaults)
            )
        }
        self._choices: list[str] = []

    def tables(self, by_kind: bool) -> Html:
        """`by_kind` gives the shafts, the loads and so on a table each, and leaves the limits to the verdict."""
        columns = self.design.answer.columns
        nudged = any(
            columns[key].safe_side() for key, one in self.nodes.items() if key in columns and one.role == "open"
        )
        body = self._by_kind() if by_kind else self._listed()
        return joined(body, tag("p.aside", _NUDGED) if nudged else "")

    def _listed(self) -> Html:
        rows = []
        for key, node in self.nodes.items():
            symbol = tag("span.maths", letter(self.workings.symbols[key])) if key in self.workings.symbols.given else ""
            typed = tag("code", self._typed(node)) if self._typed(node) else ""
            rows.append([self._name(node), symbol, typed, self._understood(node), self._remark(node)])
        rows += [[name, "", tag("code", text), text, ""] for name, text in self._switches()]
        return table(["Input", "Symbol", "As typed", "As understood", ""], rows, style="inputs")

    def _by_kind(self) -> Content:
        study, line = self.design.study, self.design.study.driveline
        placed = [(one.table, f"{one.start}–{one.end}") for one in line.wholes]
        placed += [(one.table, f"{one.start}–{one.end}") for one in line.gears]
        placed += [(one.table, "") for one in study.parts if not isinstance(one, Member)]
        stations = {one.place: station for one, station in line.located}
        placed += [(one.table, stations.get(one.table.place, "")) for one in study.loads]
        placed += [(one, at) for one, at in line.located if _kind(one) not in ("load", "bearings")]
        order = list(dict.fromkeys(_kind(one) for one, _ in placed))
        placed = sorted(
            {one.place: (one, at) for one, at in placed}.values(), key=lambda pair: order.index(_kind(pair[0]))
        )
        names = Counter(one.name for one, _ in placed)
        tables = [self._of_kind(kind, list(own), names) for kind, own in groupby(placed, lambda pair: _kind(pair[0]))]
        rest = [node for node in self.nodes.values() if not self._is_told_elsewhere(node)]
        others: list[Content] = [[tag("b", self._name(node)), " = ", self._cell(node)] for node in rest]
        others += [[tag("b", "bearings"), " at ", ", ".join(line.bearings)]] * ("bearings" in study.raw)
        others += [[tag("b", name), " = ", text] for name, text in self._switches()]
        chosen = [[f"[{number}] ", tag("code", text), ". "] for number, text in enumerate(self._choices, 1)]
        legend: list[Content] = ["Chosen by the search from ", chosen] if chosen else []
        legend += ["What was typed follows its value, where the two differ. "] * self.is_typed
        return [
            tables,
            tag("p", separated(others, "; "), ".") if others else "",
            tag("p.legend", legend, "A value in italics was not given: it is a default, or a catalog's."),
        ]

    def _switches(self) -> list[tuple[str, str]]:
        """What the study sets by a word or a flag, and so is no value of the model."""
        raw, found = self.design.study.raw, dict[str, object]()
        for word in (word for word in _SWITCHES if word in raw and (self.is_typed or word != "fixed")):
            own = raw[word]
            found |= {f"{word}.{one}": own[one] for one in own} if isinstance(own, Mapping) else {word: own}
        places = {node.place for node in self.design.model.nodes.values() if node.typed and node.key.is_public}
        return [(name, typed_text(one)) for name, one in found.items() if name not in places]

    def _is_told_elsewhere(self, node: Node) -> bool:
        """A limit is in the verdict and an output among the steps, unless its reading could be in doubt."""
        plain = _plainly(self._typed(node)) in ("", _plainly(self._understood(node)))
        return node.place.startswith("outputs") or (node.place.startswith("limits") and plain)

    def _of_kind(self, kind: str, placed: Sequence[tuple[Table, str]], names: Counter[str]) -> Content:
        rows = [self._fields(one, at if kind == "support" else one.name, names[one.name] == 1) for one, at in placed]
        words = list(dict.fromkeys(word for row in rows for word in row))
        symbols = {word: symbol for row in rows for word, (symbol, _) in row.items()}
        tables = []
        for start in range(0, max(len(words), 1), _ACROSS):
            own = words[start : start + _ACROSS]
            headers = [[word.replace("_", " "), [" ", written(symbols[word])] if symbols[word] else ""] for word in own]
            lines = [
                [one.name or at, self._place(one, at), *(row[word][1] if word in row else "" for word in own)]
                for (one, at), row in zip(placed, rows, strict=True)
                if not start or not row.keys().isdisjoint(own)
            ]
            tables.append(table([kind.capitalize(), "At", *headers], lines, style="compact.fields"))
        return tables

    def _place(self, owner: Table, at: str) -> Content:
        """A place that was given as a distance has no letter, so the distance must be seen."""
        typed = typed_text(owner.raw.get("at", at))
        return at if typed == at or not self.is_typed else [at, " ", tag("code", typed)]

    def _fields(self, owner: Table, name: str, is_sole: bool) -> dict[str, tuple[str, Content]]:
        """The symbol and the cell of each field that is given, and of each that the calculation takes besides."""
        fields: dict[str, tuple[str, Content]] = {}
        for word, raw in owner.raw.items():
            if word not in (*_UNSHOWN, *_SPELT_OUT):
                fields[word] = "", typed_text(raw)
        for key, node in list(self.nodes.items()):
            word = node.quantity.word + node.key.number
            # A layout gives a wheel's load and its keyseat one name, so a default may be of either.
            is_own = (
                node.place.startswith((f"{owner.place}.", "material"))
                if node.place
                else is_sole or (key in self.defaults) == (_kind(owner) != "notch")
            )
            if node.key.owner == name and not node.key.point and is_own:
                del self.nodes[key]
                symbol, number = node.quantity.symbol, node.key.number
                symbol += ("," if "_" in symbol else "_") + number if symbol and number else ""
                fields |= {} if word in _UNSHOWN else {word: (symbol, self._cell(node))}
        return fields

    def _cell(self, node: Node) -> Content:
        understood, typed, remark = self._understood(node, briefly=True), self._typed(node), self._remark(node)
        if node.role in ("open", "swept"):
            self._choices += [typed] * (bool(typed) and typed not in self._choices)
            return [tag("b", understood), f"\u00a0[{self._choices.index(typed) + 1}]" if typed else ""]
        if remark:
            return [tag("i", understood), f" ({remark})" * (remark not in ("default", "assumed", "from the catalog"))]
        is_same = not typed or _plainly(typed) == _plainly(understood)
        return understood if is_same else [understood, " ", tag("code", typed)]

    def _name(self, node: Node) -> str:
        return self.workings.symbols[node.key].meaning if node.key.point else node.key.replace(":", " ")

    def _typed(self, node: Node) -> str:
        return "" if node.key in self.defaults or not self.is_typed else node.typed

    def _remark(self, node: Node) -> str:
        key, study = node.key, self.design.study
        if any(load.curve and key == load.torque for load in study.loads):
            return "the curve's peak"
        if any(load.source == "log" and key == load.torque for load in study.loads):
            return "the log's peak"
        if node.role in ("open", "swept") or key in self.defaults:
            return {"open": "chosen", "swept": "this row"}.get(node.role, "default")
        if node.typed:
            return ""
        if study.service and study.service.log and key.owner == study.service.log.name:
            return "from the log"
        return "from the catalog" if node.inputs else "from the curve" if node.kind == kinds.SPEED else "assumed"

    def _understood(self, node: Node, briefly: bool = False) -> str:
        design, key, kind = self.design, node.key, node.kind
        if kind == kinds.TEXT:
            return str(design.item(key))
        if node.role == "open" and key in design.answer.columns:
            return cell(design.answer.columns[key], design.row, design.answer.units, with_unit=True)
        return as_understood(
            design.value(key), kind, design.answer.units, kind in (kinds.ANGLE, kinds.SPEED) and not briefly
        )


def _kind(owner: Table) -> str:
    return owner.place.partition("[")[0]


def _plainly(text: str) -> str:
    return text.replace(" ", "").replace("*", "·").replace("^2", "²").replace("^3", "³")
