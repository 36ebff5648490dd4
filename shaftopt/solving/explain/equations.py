"""The steps of a calculation, each traced from the very function that the check runs."""

import inspect
import math
from collections import deque
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Key
from shaftopt.graph.tracing import Expr, as_expr, symbol
from shaftopt.graph.twins import Twin, origin_of
from shaftopt.solving.design import Design
from shaftopt.solving.explain.symbols import Symbols, has_own_symbol
from shaftopt.study.language.glossary import ROTATION, TORQUE
from shaftopt.study.parts import Member
from shaftopt.study.rotating.fatigue.damage import DAMAGE, LIFE
from shaftopt.study.rotating.fatigue.endurance import FAMILY, FATIGUE_FACTOR
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR
from shaftopt.study.torsion.statics import REDUNDANTS

_MOST_INLINED = 12  # the size of a working value's equation that is written into the next
_MOST_DESCRIBED = 45  # beyond this size, a function's docstring says more than its equation
_MOST_RIVALS = 4  # of a larger set, only the worst is followed
_AT_MANY_POINTS = (FATIGUE_FACTOR, FIRST_CYCLE_FACTOR, DAMAGE, LIFE)
_OPAQUE = object()


class Step(NamedTuple):
    """Where there is no equation, `about` says how the value follows from `inputs`."""

    key: str
    equation: Expr | None
    about: str
    inputs: list[str]


class Workings:
    """Hands out each step once, so that a later check builds on an earlier one."""

    def __init__(self, design: Design) -> None:
        self.design, self.nodes, self.symbols = design, design.model.nodes, Symbols(design)
        self.steps: dict[str, Step] = {}
        self.givens: dict[str, None] = {}  # the keys that the steps handed out start from
        self._done: set[str] = set()
        self._operands: dict[str, Any] = {}
        self._public = self._public_names()
        self._pieces = {member.name for member in design.study.driveline.members if member.cut_from}
        factors = [(load, key) for load in design.study.loads for key in (load.gear_ratio, load.efficiency)]
        self._neutral = {key for load, key in factors if key.quantity.word not in load.table}

    def expression(self, key: str) -> Expr:
        """A value as it stands in an equation: its symbol, or a short formula."""
        for name in self.design.model.in_order([key], self._operands.__contains__):
            self._operands[name] = self._operand(self.nodes[name].key)
        return as_expr(self._operands[key])

    def take_as_known(self, keys: Iterable[str]) -> None:
        """These values stand in a table, so later steps start from them."""
        self._done.update(name for key in keys for name in self.expression(key).keys())  # noqa: SIM118

    def steps_to(self, keys: Iterable[str], most: int) -> tuple[list[Step], list[str]]:
        """The nearest steps not yet handed out, inputs first; and the keys that they use but do not derive."""
        waiting = deque(name for key in keys for name in self.expression(key).keys())  # noqa: SIM118
        roots, chosen, skipped = list(waiting), dict[str, None](), dict[str, None]()
        while waiting:
            key = waiting.popleft()
            if key not in self.steps:
                self.givens[key] = None
            elif key not in self._done and key not in chosen:
                skipped[key] = None
                if len(chosen) < most:
                    chosen[key] = None
                    waiting.extend(self._followed(self.steps[key]))
        ordered: list[Step] = []
        for key in roots:
            self._hand_out(key, chosen, ordered)
        return ordered, [key for key in skipped if key not in self._done]

    def _hand_out(self, key: str, chosen: dict[str, None], ordered: list[Step]) -> None:
        if key in chosen and key not in self._done:
            self._done.add(key)
            for name in self.steps[key].inputs:
                self._hand_out(name, chosen, ordered)
            step = self.steps[key]
            followed = self._followed(step)
            if any(name not in followed and name not in self._done for name in step.inputs):
                step = step._replace(about="Only the worst is worked out; the others follow in the same way.")
            ordered.append(step)

    def _followed(self, step: Step) -> list[str]:
        equation = step.equation
        node = self.nodes[step.key]
        own = origin_of(node.quantity)
        of_cases = all(isinstance(key.quantity, Twin) and key.owner == node.key.owner for key in node.inputs)
        of_cases = of_cases and all(origin_of(key.quantity) == own for key in node.inputs)
        of_pieces = all(key.owner in self._pieces for key in node.inputs)
        most = 1 if own in _AT_MANY_POINTS or of_cases or of_pieces else _MOST_RIVALS
        if equation is None or equation.op not in ("max", "min") or len(equation.operands) <= most:
            return step.inputs
        worst = (max if equation.op == "max" else min)(equation.operands, key=lambda one: one.value)
        return worst.keys() + [key for key in step.inputs if key not in self.steps]

    def _public_names(self) -> dict[str, Key]:
        """For each working value that a result merely repeats, the first such result."""
        names: dict[str, Key] = {}
        for node in self.nodes.values():
            same = [(term.coefficient, term.factors) for term in node.terms] == [(1, ())]
            if node.key.is_public and (same or (node.form in ("largest", "smallest") and len(node.inputs) == 1)):
                source = node.inputs[0]
                if not source.is_public and self.nodes[source].form != "magnitude":
                    names.setdefault(source, node.key)
        return names

    def _operand(self, key: Key) -> Any:
        node, value = self.nodes[key], self.design.item(key)
        if isinstance(value, np.integer | np.bool_ | int | str):
            return value  # an index or a name
        if not isinstance(value, float):
            return self._traced(key)  # a working object, such as a taper, made of symbols
        if key in self._neutral or self._is_plain_number(key, value):
            return value
        if not node.inputs or node.function is None or node.role in ("open", "swept"):
            return symbol(key, value)
        traced = self._traced(key)
        if not isinstance(traced, Expr) and node.role != "result" and not node.typed.startswith("="):
            return symbol(key, value)  # looked up in a catalog
        if self._is_sound(traced, value) and (traced.size <= _MOST_DESCRIBED or not self._about(key)):
            return self._settled(key, traced, value)
        if value == 0 and isinstance(traced, Expr) and traced.is_number(0) and not key.is_public:
            return value  # the stress of a load that is not there
        bare = not self._sources(key)
        if (value == 0 and (bare or not self._about(key))) or (bare and not has_own_symbol(key)):
            return value
        name = self._public.get(key, key)
        self.steps[name] = Step(name, None, self._about(key), self._sources(key))
        return symbol(name, value)

    def _is_sound(self, traced: Any, value: float) -> bool:
        """Whether it is an equation, and gives the value that the check used."""
        if not isinstance(traced, Expr) or not traced.keys():
            return False
        terms = [abs(float(one.value)) for one in traced.operands if math.isfinite(one.value)]
        return math.isclose(traced.value, value, abs_tol=1e-12 * max(terms, default=0))

    def _is_plain_number(self, key: Key, value: float) -> bool:
        """A constant of the model, a code for a kind of material, or the bore of a solid bar."""
        node = self.nodes[key]
        if key.quantity in (Member.bore, Member.end_bore):
            return value == 0 and not node.typed
        return key.quantity == FAMILY or (not node.inputs and node.function is not None and not has_own_symbol(key))

    def _traced(self, key: str) -> Any:
        node = self.nodes[key]
        operands = [self._operands[name] for name in node.inputs]
        if node.function is None or any(one is _OPAQUE for one in operands):
            return _OPAQUE
        try:
            with np.errstate(all="ignore"):
                return node.function(*operands)
        except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError):
            return _OPAQUE

    def _settled(self, key: Key, equation: Expr, value: float) -> Expr:
        """The equation itself where it is trivial; otherwise the symbol of a new step."""
        name = self._public.get(key, key)
        if equation.key == name:
            return equation
        bare = equation.operands[0] if equation.op == "abs" else equation
        # In an assembly, which torque a part carries is worth a line.
        carried = len(self.design.study.driveline.members) > 1 and key.owner and key.quantity in (TORQUE, ROTATION)
        if not bare.operands and not carried and (bare is equation or self.nodes[key].form):
            return equation
        # Compatibility is far easier to read in compliances than in their parts.
        compared = key.quantity == Member.compliance and REDUNDANTS.of() in self.nodes
        if not has_own_symbol(name) and equation.size <= _MOST_INLINED and not compared:
            return equation
        self.steps[name] = Step(name, equation, "", equation.keys())
        return symbol(name, value)

    def _sources(self, key: str) -> list[str]:
        """The symbols behind a value, seen through any working objects."""
        found: list[str] = []
        for name in self.nodes[key].inputs:
            operand = self._operands[name]
            found += operand.keys() if isinstance(operand, Expr) else self._sources(name) if _is_object(operand) else []
        return list(dict.fromkeys(found))

    def _about(self, key: str) -> str:
        """The first line of the function's docstring; where it only picks from an object, of what made that."""
        node = self.nodes[key]
        text = inspect.getdoc(getattr(node.function, "func", node.function))
        if text and inspect.isfunction(getattr(node.function, "func", node.function)):
            return text.splitlines()[0]
        inner = [name for name in node.inputs if _is_object(self._operands[name])]
        return next(filter(None, map(self._about, inner[::-1])), "")


def _is_object(operand: Any) -> bool:
    return not isinstance(operand, Expr | float | int | str | np.generic)
