"""One load case on the torsion network, as values of the model.

Each value names only what it truly follows. That is how a search sees that a determinate shaft separates.
"""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import Any

from shaftopt.inputs.kinds import ANGLE, NUMBER, TORQUE, Kind
from shaftopt.mechanics import network
from shaftopt.mechanics.network import Forest
from shaftopt.study.layout import Gear, Layout
from shaftopt.study.model import Node, Term


class Statics:
    """Holds the keys of `torques` and `twists` by link, `rotations` by station, and `net_loads` by root.

    `offsets` gives a link's twist when its end carries no torque, from a distributed load or from wind-up.
    """

    def __init__(
        self, layout: Layout, forest: Forest, tag: str, loads: Mapping[str, Sequence[Term]], offsets: Mapping[int, str]
    ) -> None:
        self.layout, self.forest, self.tag, self.offsets = layout, forest, tag, offsets
        self.model = layout.draft.model
        self.zero = self.model.number(0)
        self.rotations = dict.fromkeys(forest.roots.values(), self.zero)
        self.torques, self.net_loads = self._carry(loads)
        if forest.chords:
            self._close_loops()
        self.twists = {link: self._twist(link, torque, "twist") for link, torque in self.torques.items()}
        for station, branch in forest.branches.items():
            gain = layout.gain(branch)
            own = Term(1, self.twists[branch.link]) if branch.forward else Term(-1, self.twists[branch.link], gain)
            carried = Term(1, self.rotations[branch.parent], gain)
            self.rotations[station] = self._sum(station, "rotation", ANGLE, [carried, own])

    def _sum(self, owner: str, what: str, kind: Kind, terms: Sequence[Term]) -> str:
        terms = [term for term in terms if term.key != self.zero]
        if not terms or terms == [Term(1, terms[0].key)]:
            return terms[0].key if terms else self.zero
        return self.model.total(f"{owner}:{self.tag}{what}", kind, terms)

    def _carry(self, loads: Mapping[str, Sequence[Term]]) -> tuple[dict[int, str], dict[str, str]]:
        """Takes the loads inwards to the roots, with every chord cut."""
        waiting = {station: list(loads.get(station, ())) for station in self.forest.roots}
        torques = dict.fromkeys(self.forest.chords, self.zero)
        for station, branch in reversed(self.forest.branches.items()):
            carried = self._sum(station, "load", TORQUE, waiting.pop(station))
            gain = self.layout.gain(branch)
            waiting[branch.parent].insert(0, Term(1, carried, gain))
            as_link = Term(1, carried) if branch.forward else Term(-1, carried, gain)
            torques[branch.link] = self._sum(station, "carried torque", TORQUE, [as_link])
        return torques, {root: self._sum(root, "load", TORQUE, terms) for root, terms in waiting.items()}

    def _twist(self, link: int, torque: str, what: str) -> str:
        joint, elastic = self.layout.joints[link], self.zero
        if not isinstance(joint, Gear):
            elastic = self.model.put(
                f"{joint.name}:{self.tag}elastic {what}",
                Node(ANGLE, lambda t, c: t * c, (torque, f"{joint.name}:compliance"), form="signed as first"),
            )
        return self._sum(joint.name, what, ANGLE, [Term(1, elastic), Term(1, self.offsets.get(link, self.zero))])

    def _close_loops(self) -> None:
        forest, joints, model = self.forest, self.layout.joints, self.model
        carriers = [[chord, *(forest.branches[at].link for at in forest.loop(chord))] for chord in forest.chords]
        looped = sorted({link for links in carriers for link in links})
        elastic = [link for link in looped if not isinstance(joints[link], Gear)]
        loops = self.loops()

        def solve(found: list[network.Loop], *values: Any) -> list[Any]:
            """The redundant torques, from compatibility of rotation round every closed loop."""
            supply = iter(values)
            compliances, gaps = ({link: next(supply) for link in links} for links in (elastic, looped))
            return network.solve_redundants(found, compliances, gaps, {root: next(supply) for root in forest.floating})

        solution = model.add(
            f":{self.tag}redundants",
            NUMBER,
            solve,
            loops,
            *(f"{joints[link].name}:compliance" for link in elastic),
            *(self._twist(link, self.torques[link], "gap") for link in looped),
            *(self.net_loads[root] for root in forest.floating),
        )
        for number, root in enumerate(forest.floating, len(forest.chords)):
            self.rotations[root] = model.add(f"{root}:{self.tag}turn", ANGLE, itemgetter(number), solution)
        for link in looped:

            def torque(cut: Any, found: list[network.Loop], redundants: list[Any], link: int = link) -> Any:
                """From statics, with the redundant torques that compatibility of rotation requires."""
                return cut + sum(
                    one.torques[link] * x for one, x in zip(found, redundants, strict=False) if link in one.torques
                )

            key = f"{joints[link].name}:{self.tag}torque"
            self.torques[link] = model.add(key, TORQUE, torque, self.torques[link], loops, solution)
        for root in self.net_loads.keys() - forest.floating:

            def net_load(cut: Any, found: list[network.Loop], redundants: list[Any], root: str = root) -> Any:
                """From statics, with the redundant torques that compatibility of rotation requires."""
                return cut + sum(one.remainders.get(root, 0) * x for one, x in zip(found, redundants, strict=False))

            key = f"{root}:{self.tag}net load"
            self.net_loads[root] = model.add(key, TORQUE, net_load, self.net_loads[root], loops, solution)

    def loops(self) -> str:
        """The key of the forest's loops, which follow the gear ratios alone."""
        if ":loops" not in self.model.nodes:
            forest = self.forest
            geared = {i: f"{joint.name}:ratio" for i, joint in enumerate(self.layout.joints) if isinstance(joint, Gear)}

            def find(*ratios: Any) -> list[network.Loop]:
                return network.loops(forest, dict(zip(geared, ratios, strict=True)))

            self.model.add(":loops", NUMBER, find, *geared.values())
        return ":loops"
