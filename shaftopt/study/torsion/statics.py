"""One load case on the torsion network, as values of the model.

Each value names only what it truly follows. That is how a search sees that a determinate shaft separates.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, TypeVar

from shaftopt.graph import Key, Model, Node, Term, Working
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import ANGLE, COMPLIANCE, NUMBER, TORQUE
from shaftopt.mechanics.torsion import network
from shaftopt.mechanics.torsion.network import Forest
from shaftopt.study.driveline import Driveline, Gear
from shaftopt.study.parts import Member

STEADY, CYCLIC, UNIT = "", "cyclic ", "unit "  # the load cases, as they start the words of their values
REDUNDANTS = Working("redundants", NUMBER)
_LOOPS = Working("loops", NUMBER)
_PER_TORQUE = {TORQUE: NUMBER, ANGLE: COMPLIANCE}
_SYMBOLS = {  # of those values that a calculation writes out, and whether a short one goes inline
    "twist": ("θ", "Twist", False),
    "rotation": ("φ", "Rotation", False),
    "torque": ("T", "Torque", False),
    "load": ("T", "Torque gathered at the station", True),
    "net load": ("T_net", "Torque gathered at the support", True),
    "unit rotation": ("c", "Rotation per torque", True),
    "unit torque": ("u", "Share of the torque", True),
}

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Compatibility:
    """The redundant torques, from compatibility of rotation round every closed loop."""

    elastic: Sequence[int]
    looped: Sequence[int]
    floating: Sequence[str]

    def __call__(self, found: list[network.Loop], *values: Any) -> list[Any]:
        return network.solve_redundants(found, *self.by_link(values))

    def by_link(self, values: Iterable[_Value]) -> tuple[dict[int, _Value], dict[int, _Value], dict[str, _Value]]:
        """The inputs after the loops, as compliances, gaps and the net loads of the floating roots."""
        supply = iter(values)
        compliances, gaps = ({link: next(supply) for link in links} for links in (self.elastic, self.looped))
        return compliances, gaps, {root: next(supply) for root in self.floating}


def compatibilities(model: Model) -> list[Node]:
    """The values that solve for redundant torques."""
    return [node for node in model.nodes.values() if isinstance(node.function, Compatibility)]


class Statics:
    """Holds the keys of `torques` and `twists` by link, `rotations` by station, and `net_loads` by root.

    `offsets` gives a link's twist when its end carries no torque, from a distributed load or from wind-up.
    """

    def __init__(
        self,
        driveline: Driveline,
        forest: Forest,
        case: str,
        loads: Mapping[str, Sequence[Term]],
        offsets: Mapping[int, Key],
        label: str = "",
    ) -> None:
        self.label = label  # tells apart two of one case
        self.driveline, self.model, self.forest, self.case, self.offsets = (
            driveline,
            driveline.model,
            forest,
            case,
            offsets,
        )
        self.zero = self.model.number(0)
        self.rotations = dict.fromkeys(forest.roots.values(), self.zero)
        self.torques, self.net_loads = self._carry(loads)
        if forest.chords:
            self._close_loops()
        self.twists = {link: self._twist(link, torque, "twist") for link, torque in self.torques.items()}
        for station, branch in forest.branches.items():
            gain = driveline.gain(branch)
            own = Term(1, self.twists[branch.link]) if branch.forward else Term(-1, self.twists[branch.link], gain)
            carried = Term(1, self.rotations[branch.parent], gain)
            self.rotations[station] = self._sum(station, "rotation", ANGLE, [carried, own])

    def _key(self, owner: str, word: str, kind: Kind) -> Key:
        symbol, meaning, inline = _SYMBOLS.get(self.case + word, ("", "", False))
        kind = _PER_TORQUE.get(kind, kind) if self.case == UNIT else kind
        return Working(self.label + self.case + word, kind, symbol, meaning, inline=inline).of(owner)

    def _sum(self, owner: str, word: str, kind: Kind, terms: Sequence[Term]) -> Key:
        terms = [term for term in terms if term.key != self.zero]
        if not terms or terms == [Term(1, terms[0].key)]:
            return terms[0].key if terms else self.zero
        return self.model.total(self._key(owner, word, kind), terms)

    def _carry(self, loads: Mapping[str, Sequence[Term]]) -> tuple[dict[int, Key], dict[str, Key]]:
        """Takes the loads inwards to the roots, with every chord cut."""
        waiting = {station: list(loads.get(station, ())) for station in self.forest.roots}
        torques = dict.fromkeys(self.forest.chords, self.zero)
        for station, branch in reversed(self.forest.branches.items()):
            carried = self._sum(station, "load", TORQUE, waiting.pop(station))
            gain = self.driveline.gain(branch)
            waiting[branch.parent].insert(0, Term(1, carried, gain))
            as_link = Term(1, carried) if branch.forward else Term(-1, carried, gain)
            torques[branch.link] = self._sum(station, "carried torque", TORQUE, [as_link])
        return torques, {root: self._sum(root, "load", TORQUE, terms) for root, terms in waiting.items()}

    def _twist(self, link: int, torque: Key, word: str) -> Key:
        joint, elastic = self.driveline.joints[link], self.zero
        if not isinstance(joint, Gear):
            elastic = self._key(joint.name, f"elastic {word}", ANGLE)
            self.model.put(Node(elastic, lambda t, c: t * c, (torque, joint.compliance), form="signed as first"))
        return self._sum(joint.name, word, ANGLE, [Term(1, elastic), Term(1, self.offsets.get(link, self.zero))])

    def _close_loops(self) -> None:
        forest, joints, model = self.forest, self.driveline.joints, self.model
        carriers = [[chord, *(forest.branches[at].link for at in forest.loop(chord))] for chord in forest.chords]
        looped = sorted({link for links in carriers for link in links})
        elastic = [link for link in looped if not isinstance(joints[link], Gear)]
        loops = self.loops()

        inputs = [Member.compliance.of(joints[link]) for link in elastic]
        inputs += [self._twist(link, self.torques[link], "gap") for link in looped]
        inputs += [self.net_loads[root] for root in forest.floating]
        solve = Compatibility(elastic, looped, forest.floating)
        solution = model.add(self._key("", REDUNDANTS.word, NUMBER), solve, loops, *inputs)
        for number, root in enumerate(forest.floating, len(forest.chords)):
            turn = Node(self._key(root, "turn", ANGLE), itemgetter(number), (solution,), form="linear in last")
            self.rotations[root] = model.put(turn)
        for link in looped:

            def torque(cut: Any, found: list[network.Loop], redundants: list[Any], link: int = link) -> Any:
                """From statics, with the redundant torques that compatibility of rotation requires."""
                pairs = zip(found, redundants, strict=False)
                return cut + sum(one.torques[link] * x for one, x in pairs if link in one.torques)

            key = self._key(joints[link].name, "torque", TORQUE)
            self.torques[link] = model.put(
                Node(key, torque, (self.torques[link], loops, solution), form="linear in last")
            )
        for root in self.net_loads.keys() - forest.floating:

            def net_load(cut: Any, found: list[network.Loop], redundants: list[Any], root: str = root) -> Any:
                """From statics, with the redundant torques that compatibility of rotation requires."""
                return cut + sum(one.remainders.get(root, 0) * x for one, x in zip(found, redundants, strict=False))

            key = self._key(root, "net load", TORQUE)
            self.net_loads[root] = model.put(
                Node(key, net_load, (self.net_loads[root], loops, solution), form="linear in last")
            )

    def loops(self) -> Key:
        """The forest's loops, which follow the gear ratios alone."""
        forest = self.forest
        gains = {link: joint.gain for link, joint in enumerate(self.driveline.joints) if isinstance(joint, Gear)}

        def find(*values: Any) -> list[network.Loop]:
            return network.loops(forest, dict(zip(gains, values, strict=True)))

        return self.model.shared(_LOOPS.of(), find, *gains.values())
