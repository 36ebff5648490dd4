"""One calculation at many places: a table of them all, the first worked in full, and of the rest what is new."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from shaftopt.graph import Key
from shaftopt.graph.tracing import Expr
from shaftopt.graph.twins import origin_of
from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.figure_tables import Figures, figures_table
from shaftopt.report.calculation.markup import Content, Html, joined, tag
from shaftopt.report.calculation.steps import Steps
from shaftopt.solving.explain.equations import Step
from shaftopt.solving.explain.symbols import cleared

# Columns run from the section and its loads to its stresses.
_ORDER = (kinds.LENGTH, kinds.SPEED, kinds.TORQUE, kinds.FORCE, kinds.AREA, kinds.SECOND_MOMENT, kinds.VOLUME)
_ORDER += (kinds.NUMBER, kinds.STRESS)


class Case(NamedTuple):
    labels: Sequence[str]
    results: Sequence[Key]
    owners: Collection[str]  # whose values belong in its row
    name: str = ""  # over its steps


class Repeated:
    def __init__(self, steps: Steps, cases: Sequence[Case], with_inputs: bool = True) -> None:
        self.steps, self.workings, self.design = steps, steps.workings, steps.design
        self.cases, self.with_inputs = cases, with_inputs
        self.rows = [self._row(case) for case in cases]
        self._forms: set[object] = set()

    def _row(self, case: Case) -> dict[str, Key]:
        """By symbol. It goes back no further than the values that the report has found already."""
        nodes, row = self.design.model.nodes, dict[str, Key]()
        reached = self.design.model.in_order(case.results, self._is_known)
        for key in (one for name in reached for one in (*nodes[name].inputs, nodes[name].key)):
            node = nodes[key]
            is_own = node.key.owner in case.owners and (self.with_inputs or node.role == "result")
            if is_own and node.quantity.symbol and isinstance(self.design.item(key), float):
                row.setdefault(node.quantity.symbol, node.key)
        return row | {key.quantity.symbol: key for key in case.results}

    def table(self, heads: Sequence[str], marked: Collection[int] = (), leave: Collection[str] = ()) -> Html:
        """`leave` are the symbols that another table has."""
        last = list(dict.fromkeys(key.quantity.symbol for case in self.cases for key in case.results))
        keys = {symbol: key for row in sorted(self.rows, key=len, reverse=True) for symbol, key in row.items()}
        ranks = {kind: rank for rank, kind in enumerate(_ORDER)}
        first = sorted(keys.keys() - {*last, *leave}, key=lambda one: (ranks.get(keys[one].quantity.kind, 99), list(keys).index(one)))
        columns = [self._column(keys[symbol], symbol in last) for symbol in (*first, *last)]
        return figures_table(heads, [case.labels for case in self.cases], columns, marked)

    def _column(self, key: Key, is_result: bool) -> Figures:
        quantity = key.quantity
        own = [row.get(quantity.symbol) for row in self.rows]
        values = [cleared(self.design.value(one), quantity.kind) if one else math.nan for one in own]
        unit = quantity.kind.shown_in(self.steps.units)
        return Figures(quantity.symbol, quantity.meaning, unit, values, is_kept=is_result and any(values))

    def worked(self, index: int, results: Sequence[Key] = (), heading: str = "") -> Html:
        """These results of one case, or all, but for the steps that another case has shown and the table holds."""
        case, tabled = self.cases[index], set(self.rows[index].values())
        new = []
        for step in self._steps_behind(results or case.results):
            form = self._form(step)
            if form not in self._forms:
                new.append(step.key)
            elif step.key in tabled and step.key not in results:
                self.workings.take_as_known([step.key])
        self._forms |= {self._form(self.workings.steps[key]) for key in new}
        steps = self.steps.steps([*new, *results])
        return joined(tag("h3", heading or case.name) if heading or case.name else "", steps) if steps else Html()

    def rest(self) -> Content:
        """Whatever formula no case has shown yet."""
        shown = [self.worked(index) for index in range(len(self.cases))]
        self.workings.take_as_known(key for row in self.rows for key in row.values())
        return shown

    def _is_known(self, key: str) -> bool:
        return key in self.workings._done

    def _steps_behind(self, keys: Sequence[str]) -> list[Step]:
        """Those not yet written, inputs first."""
        found: dict[str, Step] = {}

        def visit(key: str) -> None:
            if (step := self.workings.steps.get(key)) and key not in found and not self._is_known(key):
                for name in step.inputs:
                    visit(name)
                found[key] = step

        for key in (name for root in keys for name in self.workings.expression(root).keys()):  # noqa: SIM118
            visit(key)
        return list(found.values())

    def _form(self, step: Step) -> object:
        """Alike for two steps that differ only in their numbers, or by terms that are zero."""
        node = self.design.model.nodes[step.key]
        how = step.about if step.equation is None else "sum" if node.terms or node.form else _shape(step.equation)
        return origin_of(node.quantity).symbol, how


def _shape(equation: Expr) -> object:
    if equation.op == "number":
        return float(equation.value)
    return "x" if equation.op == "symbol" else (equation.op, *map(_shape, equation.operands))
