"""[variables] and [outputs], and the check of every formula's names and dimensions."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import Any

import numpy as np

from shaftopt.graph import Key, Model, Node, Term, UserValue
from shaftopt.graph.formulas import FUNCTIONS, NAME, Expression, Mismatch, agree, dimension_of
from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.quantities import Kind, kinds, possible_kinds
from shaftopt.inputs.quantities.kinds import KINDS, Dimension, kind_with
from shaftopt.study.language.draft import Draft
from shaftopt.study.language.tables import Table
from shaftopt.study.language.values import (
    ANY,
    FORM_KEYS,
    PerCase,
    check_keys,
    choices_of,
    declare,
    declare_formula,
    is_formula,
)

_UNKNOWN = Kind("unknown", Dimension(), "", kinds.Unit("", 1), kinds.Unit("", 1))
_MOST_TRIES = 2000
SYNONYMS = {"weight": "mass"}


def resolve_name(draft: Draft, name: str, place: str) -> Key:
    """The key of a value that a user names, or an error that says why there is none."""
    model, (owner, dot, word) = draft.model, name.rpartition(".")
    key = name if name in model else owner + dot + SYNONYMS.get(word, word)
    if key not in model or not model.nodes[key].key.is_public:
        public = [node.key for node in model.nodes.values() if node.key.is_public]
        is_owned = word not in model and (not owner or any(one.owner == owner for one in public))
        needs = draft.needs_of(word) if is_owned else ""
        if needs or key in model.absent:
            raise InputError(place, f"{name} cannot be found: {model.absent.get(word if needs else key, needs)}")
        hint = suggestion(name, sorted(public, key=lambda known: bool(known.owner)))
        raise InputError(place, f"nothing in this study is called {quoted(name)}. {hint}")
    if not model.has(key):
        raise InputError(place, f"{name} cannot be found: {model.why_missing(key)}")
    if model.nodes[key].kind == kinds.TEXT:
        raise InputError(place, f"{name} is a name, not a number.")
    return model.nodes[key].key


def add_variables(draft: Draft, study: Table) -> None:
    """A variable's kind may rest on its use, so this comes after every part."""
    model = draft.model
    waiting: dict[str, Any] = {}
    for group in ("variables", "outputs"):
        for name, raw in _entries(study, group):
            place = f"{group}.{name}"
            if name in model or name in model.absent or name in waiting or name in SYNONYMS:
                raise InputError(place, f'"{name}" is already the name of a result or a variable. Choose another.')
            if is_formula(raw):
                declare_formula(draft, UserValue(name, _UNKNOWN).of(), raw, place)
                model.nodes[name].role = "result" if group == "outputs" else "input"
            elif group == "outputs":
                raise InputError(place, 'an output is a formula, such as "=2 * twist". Constants go in [variables].')
            else:
                waiting[name] = raw
                model.put(Node(UserValue(name, _UNKNOWN).of(), None, place=place))
    _check_names(draft, list(draft.formulas))
    for name, kind in _Kinds(draft, waiting).infer().items():
        del model.nodes[name]
        declare(draft, UserValue(name, kind).of(), waiting[name], f"variables.{name}", ANY)
    check_formulas(draft, list(draft.formulas))


def _entries(study: Table, group: str) -> Iterator[tuple[str, Any]]:
    raw = study.raw.get(group, {})
    if not isinstance(raw, Mapping):
        raise InputError(group, f"write [{group}], and under it one name = value on each line.")
    for name, value in raw.items():
        if not isinstance(name, str) or not re.fullmatch(NAME, name) or name in ("pi", *FUNCTIONS):
            raise InputError(group, f"{quoted(name)} cannot be a name. Use letters, digits and _, from a letter on.")
        yield name, value


def _check_names(draft: Draft, keys: list[str]) -> None:
    model = draft.model
    for key in keys:
        node = model.nodes[key]
        node.inputs = tuple(resolve_name(draft, name, node.place) for name in draft.formulas[key].names())
        model.replace(node)
    model.upstream(*keys)  # finds circles


def check_formulas(draft: Draft, keys: list[str]) -> None:
    """Checks names and dimensions, settles the kind of each output, and refuses a fixed formula with no value."""
    model = draft.model
    _check_names(draft, keys)
    wanted = set(keys)
    fixed = model.bind({})
    for key in model.in_order(keys, lambda _: False):
        if key not in wanted:
            continue
        node = model.nodes[key]
        try:
            dimension = _dimension(draft, key, {})
        except Mismatch as mismatch:
            problem = f"in {quoted(node.typed)} {mismatch}. Declare constants with units in [variables]."
            raise InputError(node.place, problem) from None
        if node.kind is _UNKNOWN:
            node.key = UserValue(key, _kind_of_result(model, node, dimension)).of()
        elif not agree(dimension, node.kind.dimension) and draft.formulas[key] != Expression("number"):
            gives = kind_with(dimension).name
            problem = f"{quoted(node.typed)} gives the wrong kind of value: {gives}, not {node.kind.name}."
            raise InputError(node.place, problem)
        if model.is_fixed(key) and not np.isfinite(fixed(key)):
            problem = "has no finite value: it overflows, divides by zero or takes the root of a negative number"
            raise InputError(node.place, f"the formula {quoted(node.typed)} {problem}.")
        expression = draft.formulas[key]
        node.terms = _linear_terms(expression, dict(zip(expression.names(), node.inputs, strict=True)))
        if any(model.nodes[name].kind in (kinds.SPEED, kinds.FREQUENCY) for name in node.inputs):
            draft.note("In formulas a rotational speed is in rad/s, and a frequency is in cycles per second.")


def _kind_of_result(model: Model, node: Node, dimension: Dimension) -> Kind:
    alike = {model.nodes[name].kind for name in node.inputs if model.nodes[name].kind.dimension == dimension}
    return alike.pop() if len(alike) == 1 else kind_with(dimension)


def _linear_terms(expression: Expression, keys: dict[str, Key]) -> tuple[Term, ...]:
    """The formula as a weighted sum of names, if it is one; that lets a search split it."""
    operator, operands = expression.operator, expression.operands
    if operator == "name":
        return (Term(1, keys[expression.name]),)
    if operator == "+":
        parts = [_linear_terms(operand, keys) for operand in operands]
        return tuple(term for part in parts for term in part) if all(parts) else ()
    named = [operand for operand in operands if operand.names()]
    if operator not in ("-", "*") or len(named) != 1:
        return ()
    one = Expression("number", number=1)
    with np.errstate(all="ignore"):
        scale = Expression(operator, tuple(one if part is named[0] else part for part in operands)).evaluate({})
    return tuple(Term(float(scale) * term.coefficient, term.key) for term in _linear_terms(named[0], keys))


def _dimension(draft: Draft, key: str, assumed: Mapping[str, Dimension]) -> Dimension:
    model = draft.model
    keys = dict(zip(draft.formulas[key].names(), model.nodes[key].inputs, strict=True))

    def of_name(name: str) -> Dimension:
        return assumed.get(keys[name], model.nodes[keys[name]].kind.dimension)

    def constant(exponent: Expression) -> float | None:
        if not model.is_fixed(*(keys[name] for name in exponent.names())):
            return None
        with np.errstate(all="ignore"):
            return float(exponent.evaluate({name: model.fixed_value(keys[name]) for name in exponent.names()}))

    return dimension_of(draft.formulas[key], of_name, constant)


class _Kinds:
    """Finds the kind of each variable: "5 lb" may be a force or a mass, and "?" anything, until a formula uses it."""

    def __init__(self, draft: Draft, waiting: Mapping[str, Any]) -> None:
        self.draft = draft
        self.options = {name: _kinds_of(raw, f"variables.{name}") for name, raw in waiting.items()}

    def infer(self) -> dict[str, Kind]:
        nodes = self.draft.model.nodes
        chains = {key: self._chain(key) for key in self.draft.formulas}
        # Fields come first, since they say what kind they want; then those with the fewest unknowns.
        for key in sorted(chains, key=lambda key: (nodes[key].kind is _UNKNOWN, len(self._undecided(chains[key])))):
            self._narrow(key, chains[key])
        for name, options in self.options.items():
            if len(options) == len(KINDS):
                raise InputError(
                    f"variables.{name}",
                    f'nothing shows what kind of value {name} is. Use it in a part, as "={name}", or give min and max.',
                )
        return {name: options[0] for name, options in self.options.items()}

    def _chain(self, key: str) -> list[str]:
        nodes = self.draft.model.nodes
        return self.draft.model.in_order([key], lambda name: name != key and nodes[name].kind is not _UNKNOWN)

    def _undecided(self, chain: list[str]) -> list[str]:
        return [name for name in chain if len(self.options.get(name, ())) > 1]

    def _narrow(self, key: str, chain: list[str]) -> None:
        wanted = self.draft.model.nodes[key].kind
        undecided = self._undecided(chain)
        if not undecided or (wanted is _UNKNOWN and any(len(self.options[n]) == len(KINDS) for n in undecided)):
            return
        # The wanted kind is tried first only for "?": a unit that was typed keeps its most natural reading.
        ranked = [
            sorted(self.options[name], key=lambda kind: kind != wanted)
            if len(self.options[name]) == len(KINDS)
            else self.options[name]
            for name in undecided
        ]
        for trial in islice(product(*ranked), _MOST_TRIES):
            assumed = {name: self.options[name][0].dimension for name in chain if name in self.options}
            assumed.update({name: kind.dimension for name, kind in zip(undecided, trial, strict=True)})
            try:
                for name in chain:
                    if name in self.draft.formulas:
                        assumed[name] = _dimension(self.draft, name, assumed)
            except Mismatch:
                continue
            if wanted is _UNKNOWN or agree(assumed[key], wanted.dimension):
                self.options.update({name: [kind] for name, kind in zip(undecided, trial, strict=True)})
                return


def _kinds_of(raw: object, place: str) -> list[Kind]:
    samples = [raw.amounts[0] if isinstance(raw, PerCase) else raw]
    if isinstance(raw, Mapping):
        check_keys(raw, FORM_KEYS, place)
        if "catalog" in raw:
            return [kinds.LENGTH]
        samples = choices_of(raw, place)[:20] if "choices" in raw else [raw[k] for k in ("min", "max") if k in raw]
    elif type(raw) in (list, tuple):  # an Amount is a tuple too
        return [kinds.NUMBER]  # refused, with the fix, when it is declared
    elif isinstance(raw, str) and raw.strip() == "?":
        samples = []
    options = list(KINDS)
    for sample in samples[::-1]:
        found = possible_kinds(sample, place)
        options = [kind for kind in found if kind in options] or found
    return options
