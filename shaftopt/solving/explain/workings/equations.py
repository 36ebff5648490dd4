"""The steps of a calculation, handed out in the order in which they are read."""

from collections import deque
from collections.abc import Iterable

from shaftopt.graph.twins import Twin, origin_of
from shaftopt.solving.design import Design
from shaftopt.solving.explain.workings.symbols import Symbols
from shaftopt.solving.explain.workings.tracer import Step, Tracer
from shaftopt.study.rotating.fatigue.damage import DAMAGE, LIFE
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR

_MOST_RIVALS = 4  # of a larger set, only the worst is followed
_AT_MANY_POINTS = (FATIGUE_FACTOR, FIRST_CYCLE_FACTOR, DAMAGE, LIFE)


class Workings(Tracer):
    """Hands out each step once, so that a later check builds on an earlier one."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.symbols = Symbols(design, self.locals)
        self.givens: dict[str, None] = {}  # the keys that the steps handed out start from
        self._done: set[str] = set()
        self._pieces = {member.name for member in design.study.driveline.members if member.cut_from}

    def step_of(self, key: str) -> Step | None:
        """Whether or not it has been handed out. A given value has none, and a repeated one has its original's."""
        return self.steps.get(self.expression(key).key)

    def take_as_known(self, keys: Iterable[str]) -> None:
        """These values stand in a table, so later steps start from them."""
        self._done.update(name for key in keys for name in self.inputs(self.expression(key)))

    def is_known(self, key: str) -> bool:
        """Whether it has been handed out, or stands in a table."""
        return key in self._done

    def behind(self, keys: Iterable[str]) -> list[Step]:
        """The steps that these still need, inputs first, without handing them out."""
        found: dict[str, Step] = {}

        def visit(key: str) -> None:
            if key in self.steps and key not in found and key not in self._done and not self.is_zero(key):
                for name in self.steps[key].inputs:
                    visit(name)
                found[key] = self.steps[key]

        for key in (name for root in keys for name in self.inputs(self.expression(root))):
            visit(key)
        return list(found.values())

    def steps_to(self, keys: Iterable[str], most: int) -> tuple[list[Step], list[str]]:
        """The nearest steps not yet handed out, inputs first; and the keys that they use but do not derive."""
        waiting = deque(name for key in keys for name in self.inputs(self.expression(key)))
        roots, chosen, skipped = list(waiting), dict[str, None](), dict[str, None]()
        while waiting:
            key = waiting.popleft()
            if key not in self.steps:
                self.givens[key] = None
            elif key not in self._done and key not in chosen and not self.is_zero(key):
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
                step = step._replace(about="Only the worst is worked out.")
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
        return self.inputs(worst) + [key for key in step.inputs if key not in self.steps]
