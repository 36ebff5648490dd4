"""Load cases: a few inputs that take other values in each, and a twin of every value that follows them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from shaftopt.graph import Key, Model, Node, Working
from shaftopt.graph.twins import add_twin
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.study.language import Draft

Join: TypeAlias = Callable[[Model, Key, list[tuple[Key, ...]]], Any]  # defines a key from its inputs in each case
_FREE_FORMULAS = ("variables.", "outputs.", "limits.")


class Case(NamedTuple):
    label: str  # as in "in block start"
    subscript: str
    twins: dict[str, Key]


@dataclass(frozen=True)
class _Gathered:
    """Stands for the function of a value over all the cases, until they are laid out."""

    noun: str  # of the cases; by name, since the weight caution copies values from another reading of the study
    join: Join

    def __call__(self, *_: Any) -> Any:
        raise AssertionError("the load cases are not laid out yet")


@dataclass(eq=False)
class LoadCases:
    draft: Draft
    noun: str  # what tells the cases apart, as in "from block to block"
    cases: list[Case]
    originals: dict[str, Node] = field(default_factory=dict)  # each value that differs, as it is within one case
    _inputs: list[Key] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.model = self.draft.model
        # While it is there, what follows the case is not fixed, so no check takes one case for all.
        self._open = self.model.put(Node(Working(f"case {self.noun}", NUMBER).of(), None))

    def varying(self, key: Key, values: Sequence[Key]) -> Key:
        """Defines an input that has these values, one in each case."""
        for case, value in zip(self.cases, values, strict=True):
            case.twins[key] = value
        self._inputs.append(key)
        return self.model.add(key, lambda *_: None, self._open, *values)

    def gathered(self, key: Key, join: Join, *inputs: Key) -> Key:
        """Defines a value of all the cases together."""
        return self.model.add(key, _Gathered(self.noun, join), *inputs)

    def joined(self, key: Key, form: Callable[[Model, Key, Sequence[Key]], Key], source: Key) -> Key:
        """Defines the sum or an extreme of one value over the cases. `form` is that method of `Model`."""
        return self.gathered(key, lambda model, key, each: form(model, key, sum(each, ())), source)

    def lay_out(self) -> None:
        """Comes once the whole study is read. Until `worst` has its say, each value is that of the first case."""
        draft, model = self.draft, self.model
        for key in self._inputs:
            del model.nodes[key]
            self.originals[key] = model.nodes[model.alias(key, self.cases[0].twins[key])]
        del model.nodes[self._open]
        for name in model.in_order(list(model.nodes), lambda _: False):
            node = model.nodes.get(name)
            if node is None or name in self.originals:
                continue
            if isinstance(node.function, _Gathered) and node.function.noun == self.noun:
                del model.nodes[name]
                node.function.join(model, node.key, [self.keys_in(case, node.inputs) for case in self.cases])
            elif not self.originals.keys().isdisjoint(node.inputs):
                self._add_twins(node)
        lines = [
            line.renamed({name: model.nodes[name].key for name in line.sites if name in model} | case.twins)
            for line in draft.bent
            for case in (self.cases if self.differ(*line.sites) else self.cases[:1])
        ]
        draft.bent[:] = lines

    def _add_twins(self, node: Node) -> None:
        formulas = self.draft.formulas
        if node.key in formulas and node.place and node.typed and not node.place.startswith(_FREE_FORMULAS):
            name = next(key for key in node.inputs if key in self.originals)
            problem = f"the formula names {name}, which differs {self.noun}. Name a value that does not"
            raise InputError(node.place, f"{problem}, such as a load's own torque, or set a limit instead.")
        self.originals[node.key] = node
        for case in self.cases:
            twin = add_twin(self.model, self.model, node.key, case.twins, case.label, case.subscript)
            if node.key in formulas:  # so that no cut takes it to grow with the moment
                formulas[twin] = formulas[node.key]

    def differ(self, *keys: str) -> bool:
        return not self.originals.keys().isdisjoint(keys)

    @staticmethod
    def keys_in(case: Case, keys: Sequence[Key]) -> tuple[Key, ...]:
        return tuple(case.twins.get(key, key) for key in keys)

    def within(self, model: Model, case: Case) -> Model:
        """A copy of the model in which every value is that of this case."""
        view = model.copy()
        for name, node in self.originals.items():
            view.replace(node)
            if name in self._inputs:
                view.replace(replace(node, inputs=(case.twins[name],), terms=()))
        return view
