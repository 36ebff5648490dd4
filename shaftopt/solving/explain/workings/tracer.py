"""Finds the step of each value, by calling the very function that the check runs with symbols."""

import inspect
import math
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Key, UserValue
from shaftopt.graph.tracing import Expr, as_expr, symbol
from shaftopt.graph.twins import origin_of
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS
from shaftopt.mechanics.notation import source_of
from shaftopt.solving.design import Design
from shaftopt.solving.explain.workings.recording import OPAQUE, Local, Recording, spread
from shaftopt.solving.explain.workings.symbols import cleared, has_own_symbol, sole_source
from shaftopt.study.language.glossary import TORQUE
from shaftopt.study.parts import Member
from shaftopt.study.parts.part import YIELD_IN_SHEAR
from shaftopt.study.rotating.fatigue.endurance import FAMILY
from shaftopt.study.torsion.statics import REDUNDANTS

_MOST_INLINED = 12  # the size of a working value's equation that is written into the next
_MOST_DESCRIBED = 45  # beyond this size, a function's docstring says more than its equation, unless that has a source


class Step(NamedTuple):
    """Where there is no equation, `about` says how the value follows from `inputs`."""

    key: str
    equation: Expr | None
    about: str
    inputs: list[str]
    source: str = ""


class Tracer:
    def __init__(self, design: Design) -> None:
        self.design, self.nodes = design, design.model.nodes
        self.steps: dict[str, Step] = {}
        self.locals: dict[str, Local] = {}
        self._operands: dict[str, Any] = {}
        self._zeros: dict[str, Expr] = {}  # the symbols of the steps that come to nothing
        self._public = self._public_names()
        factors = [(load, key) for load in design.study.loads for key in (load.gear_ratio, load.efficiency)]
        self._neutral = {key for load, key in factors if key.quantity.word not in load.table}

    def expression(self, key: str) -> Expr:
        """A value as it stands in an equation: its symbol, or a short formula."""
        for name in self.design.model.in_order([key], self._operands.__contains__):
            self._operands[name] = self._operand(self.nodes[name].key)
        return as_expr(self._zeros.get(key, self._operands[key]))

    def inputs(self, equation: Expr) -> list[str]:
        """The values of the model that it uses, in its named parts too."""
        return [key for key in spread(equation, self.locals) if key not in self.locals]

    def is_zero(self, key: str) -> bool:
        """And so needs no step. A formula of the study's own is worked out all the same."""
        node = self.nodes[key]
        return not node.typed.startswith("=") and cleared(self.design.value(key), node.kind) == 0

    def name_of(self, key: str) -> str:
        """The key of its own step: a working value goes by the result that merely repeats it."""
        return self._public.get(key, key)

    def _public_names(self) -> dict[str, Key]:
        """For each working value that a result merely repeats, the first such result."""
        names: dict[str, Key] = {}
        for node in self.nodes.values():
            if (source := sole_source(self.design, node)) is not node:
                names.setdefault(source.key, node.key)
        return names

    def _operand(self, key: Key) -> Any:
        node, value = self.nodes[key], self.design.item(key)
        if isinstance(value, np.integer | np.bool_ | int | str):
            return value  # an index or a name
        if not isinstance(value, float):
            return self._record(key).result  # a working object, such as a taper, made of symbols
        if key in self._neutral or self._is_plain_number(key, value):
            return value
        if not node.inputs or node.function is None or node.role in ("open", "swept"):
            return self._given(key, value)
        recording = self._record(key)
        traced = recording.result
        if not isinstance(traced, Expr) and node.role != "result" and not node.typed.startswith("="):
            return self._given(key, value)  # looked up in a catalog
        if node.typed and has_own_symbol(key) and self._is_variable(traced):
            return self._given(key, value)  # a diameter reads better as D than by its variable's name
        operand = self._derived(key, recording, value)
        if isinstance(operand, Expr) and operand.key in self.steps and self.is_zero(key):
            self._zeros[key] = operand
            return np.float64(0)
        return operand

    def _given(self, key: Key, value: float) -> Expr:
        """It has a step only where it has a source to name."""
        cites = source_of(self.nodes[key].bare_function)
        if source := cites or key.quantity.source:
            notes = self._record(key).notes if cites else {}
            self.steps[key] = Step(key, None, " ".join(notes), [], source)
        return symbol(key, value)

    def _derived(self, key: Key, recording: Recording, value: float) -> Any:
        traced, name, notes = recording.result, self._public.get(key, key), " ".join(recording.notes)
        function = self.nodes[key].bare_function
        source = source_of(function) or "; ".join(recording.sources) or self._source_of_quantity(key, traced)
        if self._is_sound(traced, value) and (traced.size <= _MOST_DESCRIBED or source or not self._about(key)):
            if not notes and self._is_written_in(key, traced):
                return traced
            self.steps[name] = Step(name, traced, notes, self.inputs(traced), source)
            return symbol(name, value)
        inputs = self._sources(key)
        if not has_own_symbol(key) and not inputs:
            return value
        if value == 0 and not source and not (inputs and self._about(key)):
            return value  # the stress of a load that is not there
        self.steps[name] = Step(name, None, notes or self._about(key), inputs, source)
        return symbol(name, value)

    def _source_of_quantity(self, key: Key, traced: Any) -> str:
        """The worst of several has none: each of those names its own."""
        if self.nodes[key].inputs[:1] == (YIELD_IN_SHEAR.of(key.owner),) and self.nodes[key].function is np.divide:
            return "Against the yield strength in shear"  # which is given, so that no criterion is used
        is_choice = self.nodes[key].form and isinstance(traced, Expr) and traced.size <= len(traced.operands) + 1
        return (
            "" if is_choice else origin_of(key.quantity).source or origin_of(self._public.get(key, key).quantity).source
        )

    def _is_variable(self, traced: Any) -> bool:
        node = self.nodes.get(traced.key) if isinstance(traced, Expr) else None
        return node is not None and isinstance(node.quantity, UserValue) and node.key not in self.steps

    def _is_sound(self, traced: Any, value: float) -> bool:
        """Whether it is an equation, and gives the value that the check used."""
        if not isinstance(traced, Expr) or not (self.inputs(traced) or (traced.operands and traced.keys())):
            return False
        terms = [abs(float(one.value)) for one in traced.operands if math.isfinite(one.value)]
        return math.isclose(traced.value, value, abs_tol=1e-12 * max(terms, default=0))

    def _is_plain_number(self, key: Key, value: float) -> bool:
        """A constant of the model, a code for a kind of material, or the bore of a solid bar."""
        node = self.nodes[key]
        if key.quantity in (Member.bore, Member.end_bore):
            return value == 0 and not node.typed
        return key.quantity == FAMILY or (not node.inputs and node.function is not None and not has_own_symbol(key))

    def _record(self, key: str) -> Recording:
        node, recording = self.nodes[key], Recording(self.locals)
        # A zero drops out of an equation, except a stress from a criterion, which is to read as it does in its source.
        kept = [name for name in node.inputs if node.kind == NUMBER and name.quantity.kind == STRESS]
        operands = [(self._zeros if name in kept else {}).get(name, self._operands[name]) for name in node.inputs]
        if node.form in ("largest", "smallest"):
            operands = list({self._likeness(one): one for one in operands[::-1]}.values())[::-1]
        if node.function is not None and not any(one is OPAQUE for one in operands):
            recording.run(node.function, operands)
        return recording

    def _likeness(self, operand: Any) -> object:
        """Given values of one quantity and one size need stand only once among rivals."""
        is_given = isinstance(operand, Expr) and operand.key in self.nodes and operand.key not in self.steps
        return (self.nodes[operand.key].quantity, float(operand.value)) if is_given else id(operand)

    def _is_written_in(self, key: Key, equation: Expr) -> bool:
        """Whether the equation is so slight that it stands in those that use it, and has no step."""
        name, bare = self._public.get(key, key), equation.operands[0] if equation.op == "abs" else equation
        # In an assembly, which torque a part carries is a finding of equilibrium.
        carried = len(self.design.study.driveline.members) > 1 and key.owner and key.quantity == TORQUE
        is_repeat = not bare.operands and (bare is equation or self.nodes[key].form)
        if equation.key == name or (is_repeat and not carried):
            return True
        # Compatibility is far easier to read in compliances than in their parts.
        compared = key.quantity == Member.compliance and REDUNDANTS.of() in self.nodes
        return not has_own_symbol(name) and equation.size <= _MOST_INLINED and not compared

    def _sources(self, key: str) -> list[str]:
        """The symbols behind a value, seen through any working objects."""
        found: list[str] = []
        for name in self.nodes[key].inputs:
            one = self._operands[name]
            found += self.inputs(one) if isinstance(one, Expr) else self._sources(name) if _is_object(one) else []
        return list(dict.fromkeys(found))

    def _about(self, key: str) -> str:
        """The first line of the function's docstring; where it only picks from an object, of what made that."""
        node = self.nodes[key]
        function = node.bare_function
        if (text := inspect.getdoc(function)) and inspect.isfunction(function):
            return text.splitlines()[0]
        inner = [name for name in node.inputs if _is_object(self._operands[name])]
        return next(filter(None, map(self._about, inner[::-1])), "")


def _is_object(operand: Any) -> bool:
    return not isinstance(operand, Expr | float | int | str | np.generic)
