"""One calculation at many places: a table of them all, the first worked in full, and of the rest what is new."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from shaftopt.graph import Key
from shaftopt.graph.tracing import Expr
from shaftopt.graph.twins import origin_of
from shaftopt.inputs.quantities import kinds
from shaftopt.report.calculation.writing.figure_tables import Figures, figures_table
from shaftopt.report.calculation.writing.markup import Content, Html, joined, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving.explain.workings.recording import spread
from shaftopt.solving.explain.workings.symbols import cleared, sole_source
from shaftopt.solving.explain.workings.tracer import Step
from shaftopt.study.language.glossary import SPEED, VOLUME
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member

# Columns run from the section and its loads to its stresses.
_ORDER = (
    *(kinds.LENGTH, kinds.SPEED, kinds.TORQUE, kinds.FORCE, kinds.AREA, kinds.SECOND_MOMENT, kinds.VOLUME),
    *(kinds.NUMBER, kinds.STRESS),
)
_IDLE = (Member.wall, Member.end_wall, Member.compliance, VOLUME, SPEED, Load.design_torque)  # they stand elsewhere


class Case(NamedTuple):
    labels: Sequence[str]
    results: Sequence[Key]
    owners: Collection[str]  # whose values belong in its row
    name: str = ""  # over its steps
    subjects: Sequence[str] = ()  # the owners that the name speaks of, which then need no subscript
    besides: Sequence[Key] = ()  # values that its row is to have, however the results are found


class Repeated:
    """A row goes back from its results as far as `is_found`: by default, the values that the report has already."""

    def __init__(
        self,
        steps: Steps,
        cases: Sequence[Case],
        with_inputs: bool = True,
        is_found: Callable[[str], bool] | None = None,
        without: Collection[str] = (),
    ) -> None:
        self.steps, self.workings, self.design = steps, steps.workings, steps.design
        self.cases, self.with_inputs, self._is_found = cases, with_inputs, is_found or self.workings.is_known
        self.rows = [{one: key for one, key in self._row(case).items() if one not in without} for case in cases]
        self._shown: dict[object, tuple[int, set[float]]] = {}  # by function: its most inputs, and its constants
        self._bare: set[tuple[str, str]] = set()

    def _row(self, case: Case) -> dict[str, Key]:
        """By symbol. It has no value of another load case than that of its results."""
        nodes, row = self.design.model.nodes, dict[str, Key]()
        reached = self.design.model.in_order(case.results, self._is_found)
        load_cases = {"", *map(_load_case, case.results)}
        for key in (one for name in reached for one in (*nodes[name].inputs, nodes[name].key)):
            node = nodes[key]
            is_own = node.key.owner in case.owners and (self.with_inputs or node.role == "result")
            quantity = origin_of(node.quantity)
            is_figure = quantity.symbol and quantity not in _IDLE and _load_case(node.key) in load_cases
            if is_own and is_figure and isinstance(self.design.item(key), float):
                row[quantity.symbol] = node.key  # of two with one symbol, the later is nearer to the result
        return row | {origin_of(key.quantity).symbol: key for key in (*case.besides, *case.results)}

    def table(self, heads: Sequence[str], marked: Collection[int] = (), only: Collection[str] = ()) -> Html:
        """Of all the symbols, or `only` of these."""
        last = list(dict.fromkeys(origin_of(key.quantity).symbol for case in self.cases for key in case.results))
        keys = {symbol: key for row in sorted(self.rows, key=len, reverse=True) for symbol, key in row.items()}
        ranks = {kind: rank for rank, kind in enumerate(_ORDER)}
        first = sorted(
            keys.keys() - {*last},
            key=lambda one: (ranks.get(keys[one].quantity.kind, 99), list(keys).index(one)),
        )
        columns = [
            self._column(keys[symbol], symbol in last) for symbol in (*first, *last) if not only or symbol in only
        ]
        return figures_table(heads, [case.labels for case in self.cases], columns, marked)

    def _column(self, key: Key, is_result: bool) -> Figures:
        quantity = origin_of(key.quantity)
        own = [row.get(quantity.symbol) for row in self.rows]
        values = [cleared(self.design.value(one), quantity.kind) if one else math.nan for one in own]
        unit = quantity.kind.shown_in(self.steps.units)
        return Figures(quantity.symbol, quantity.meaning, unit, values, is_kept=is_result and any(values))

    def worked(self, index: int, results: Sequence[Key] = (), heading: str | None = None) -> Html:
        """These results of one case, and of its other steps those whose formula the report has not shown."""
        case, tabled = self.cases[index], set(self.rows[index].values())
        new = []
        for step in self.workings.behind([*results, *case.results] if self._shown else results or case.results):
            self.workings.givens |= dict.fromkeys(key for key in step.inputs if key not in self.workings.steps)
            if self._is_new(step) and not (step.key in tabled and self._says_nothing(step)):
                new.append(step.key)
            elif step.key in tabled and step.key not in results:
                self.workings.take_as_known([step.key])
        steps = self.steps.steps([*new, *results], case.subjects)
        heading = case.name if heading is None else heading
        return joined(tag("h3", heading) if heading else "", steps) if steps else Html()

    def rest(self, may_differ: bool = True) -> Content:
        """Whatever formula no case has shown yet."""
        shown = [self.worked(index) for index in range(len(self.cases) * may_differ)]
        self.workings.take_as_known(key for row in self.rows for key in row.values())
        return shown

    def _says_nothing(self, step: Step) -> bool:
        """Beyond its table: it has no formula, and is infinite, or a bare figure like one that has been shown."""
        if step.equation is not None:
            return False
        symbol = self.design.model.nodes[step.key].quantity.symbol
        is_like = not step.inputs and not step.about and (symbol, step.source) in self._bare
        self._bare.add((symbol, step.source))
        return is_like or math.isinf(self.design.value(step.key))

    def _is_new(self, step: Step) -> bool:
        """A function shows more of itself where it takes another branch, or where fewer of its terms are zero."""
        node = sole_source(self.design, self.design.model.nodes[step.key])
        function = node.bare_function
        name = origin_of(node.quantity).symbol, getattr(function, "__code__", function), step.source
        size, constants = 0, set[float]()
        if step.equation is not None and not node.terms and not node.form:
            named = self.workings.locals
            parts = [named[key].equation for key in spread(step.equation, named) if key in named]
            size, constants = len(step.inputs), {one for part in (step.equation, *parts) for one in _constants(part)}
        most, seen = self._shown.get(name, (-1, set()))
        self._shown[name] = max(most, size), seen | constants
        return size > most or not constants <= seen


def _load_case(key: Key) -> str:
    """What its twin adds to a quantity's word, as "in block jam"."""
    return key.quantity.word.removeprefix(origin_of(key.quantity).word).lstrip(", ")


def _constants(equation: Expr | None) -> set[float]:
    if equation is None:
        return set()
    if equation.op == "number":
        return {abs(float(equation.value))}
    return {number for one in equation.operands for number in _constants(one)}
