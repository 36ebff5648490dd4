"""Miner's sum over a service, at every point where fatigue is checked; and the life that follows from it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from shaftopt.graph import Array, Key, Model, Quantity, Working
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS
from shaftopt.mechanics.fatigue import damage, endurance
from shaftopt.study.duty.service import Service
from shaftopt.study.language import Table
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.stresses import SURFACE, Stresses, Surface
from shaftopt.study.rotating.fatigue.damage_notes import note_method, warn_of_low_cycles
from shaftopt.study.rotating.fatigue.logged import CYCLES, MINER, Logged
from shaftopt.study.rotating.fatigue.points import Point, Points
from shaftopt.study.rotating.rotor import Rotor
from shaftopt.study.torsion.alternating import ORDER

DAMAGE = Quantity("damage", NUMBER, "U_f", "Damage by Miner's sum", "max", source=MINER)
LIFE = Quantity("life", kinds.LIFE, "L_f", "Fatigue life", "min", source=MINER)
SUM = Working("damage", NUMBER, DAMAGE.symbol, DAMAGE.meaning, "max", source=MINER)  # at one point
SHARE = Working("damage of the block", NUMBER, "U_f", "Damage", "max", source=MINER)
_LIFE = Working("life", LIFE.kind, LIFE.symbol, LIFE.meaning, "min", source=MINER)
_EXPONENT = Working("S–N exponent", NUMBER, "k", "Exponent of the S–N line")


class Damage:
    """`turning` says that each turn is a cycle: of bending, or of an alternating torque."""

    def __init__(self, rotor: Rotor, service: Service, points: Points, settings: Table, turning: bool) -> None:
        self.service, self.points, self.turning = service, points, turning
        self.draft, self.model, self.rotor = service.draft, service.model, rotor
        self.rule = settings.option("miner", damage.RULES, "haibach")
        self.logged = Logged(service, points, self.rule) if service.log else None
        self._stresses: dict[Member, list[Key]] = defaultdict(list)  # fully reversed
        by_owner: dict[str, list[Key]] = defaultdict(list)
        for shaft in rotor.shafts:
            self._add_line(shaft)
        for point in points.at_ends:
            total = self._add_point(point.side.shaft, point)
            by_owner[point.side.shaft.name].append(total)
            by_owner[point.side.station].append(total)
        for shaft in points.inside:
            by_owner[shaft.name].append(self._add_point(shaft, None))
        self._add_results(by_owner)
        used = self.draft.whole(DAMAGE)
        note_method(service, used, self.rule, turning, bool(points.inside))
        for shaft, stresses in self._stresses.items():
            warn_of_low_cycles(shaft, stresses)
        if self.logged:
            self.draft.later.append(partial(self.logged.add_notes, used, turning))

    def _add_line(self, shaft: Member) -> None:
        model, strengths = self.model, (self.points.strengths(shaft)[0], shaft.ultimate_strength)
        model.add(_EXPONENT.of(shaft), damage.line_exponent, *strengths)
        share = model.add(shaft.working("endurance share", NUMBER), _share_or_zero, *strengths)
        problem = "the S–N line needs an endurance_limit below 0.9 of the ultimate_strength. Check the two."
        place = shaft.material.place if shaft.material else shaft.table.place

        def require() -> None:
            if model.has(share):
                self.draft.require(share, "max", 0.999 * damage.SHARE_AT_1000, place, problem, "endurance_limit")

        self.draft.later.append(require)

    def _add_point(self, shaft: Member, point: Point | None) -> Key:
        """With no point, the worst of the plain shaft."""
        service, model = self.service, self.model
        owner, name = (point.side.station, point.name) if point else (shaft.name, "plain length")
        at: Callable[[Quantity], Key] = partial(Quantity.of, owner=owner, point=name)
        line = *self.points.strengths(shaft), shaft.ultimate_strength, _EXPONENT.of(shaft)
        turns = self._cycles_of_turning(shaft) if self.turning else None
        steps: dict[str, Key] = {}
        if self.logged:
            steps = self.logged.add(at, shaft, point, turns, line)
            self._stresses[shaft].append(steps["stress"])
        elif turns:
            steps = self._add_cycles(at, shaft, point, turns, line, starting=False)
        shares = [steps["damage"]] if steps else []
        if service.starts:
            of_starts = self._add_cycles(at, shaft, point, service.starts, line, starting=True)["damage"]
            if service.by_level:  # a start may rise to either end of the log
                of_starts = service.by_level.joined(of_starts.derived("worst"), Model.largest, of_starts)
            shares.append(of_starts)
            steps["damage of starts"] = of_starts
        steps["share"] = model.total(at(SHARE), shares)
        steps["sum"] = service.sum(at(SUM), steps["share"])
        service.points.append(steps)
        return steps["sum"]

    def _cycles_of_turning(self, shaft: Member) -> Key:
        """One a turn; or with an engine's orders, as many as the highest order has."""
        service, model, trains = self.service, self.model, self.rotor.driveline.trains()
        counts = [service.need_turns(shaft.start, "each turn is one cycle of stress")]
        for load in (one for one in service.loads if trains[one.station] == trains[shaft.start]):
            orders = load.table.raw.get("orders", ())
            for number in range(1, 2 if isinstance(orders, Mapping) else len(orders) + 1):
                count = load.working(f"cycles of order {number}", NUMBER)
                inputs = ORDER.of(load, number), load.gear_ratio, service.turns[load.station]
                counts.append(model.shared(count, lambda order, ratio, turns: order * ratio * turns, *inputs))
        key = shaft.working("cycles", NUMBER, "n", "Cycles, at the highest order")
        return counts[0] if len(counts) == 1 else key if key in model else model.largest(key, counts)

    def _add_cycles(
        self,
        at: Callable[[Quantity], Key],
        shaft: Member,
        point: Point | None,
        count: Key,
        line: Sequence[Key],
        starting: bool,
    ) -> dict[str, Key]:
        """The damage of so many turns, or of so many starts."""
        model, reversed_stress, rule = self.model, self.points.criterion.reversed_stress, self.rule
        mark, which = ("0", " of a start") if starting else ("", "")
        endurance_limit, strength, ultimate, exponent = line

        def key(word: str, kind: kinds.Kind, symbol: str) -> Key:
            joint = "" if not mark or "_" in symbol else "_"
            return at(Working(word + which, kind, symbol + joint + mark, word.capitalize() + which))

        def worst_stress(surface: Surface, strength: Array) -> Array:
            """The largest fully reversed stress along the plain shaft."""
            return surface.worst(lambda own, s: reversed_stress(*_cycle(starting, *own, 1, 1), s), strength)

        steps, stress = {"count": count}, key("equivalent reversed stress", STRESS, "σ_ar")
        if point is None:
            model.add(stress, worst_stress, SURFACE.of(shaft), strength)
        else:
            steps |= {"alternating": point.alternating, "mean": point.mean}
            for index, word in enumerate(("alternating", "mean") if starting else ()):
                own = key(f"{word} stress", STRESS, f"σ′_{word[0]}")
                steps[word] = model.add(own, lambda *v, i=index: _cycle(True, *v)[i], *point.nominal, *point.factors)
            model.add(stress, reversed_stress, steps["alternating"], steps["mean"], strength)
        self._stresses[shaft].append(stress)
        borne = key("cycles to failure", CYCLES, "N")
        model.add(borne, partial(damage.cycles_to_failure, rule=rule), stress, endurance_limit, ultimate, exponent)
        share = at(Working(f"damage of {'starts' if starting else 'turns'}", NUMBER, source=MINER))
        return steps | {"stress": stress, "borne": borne, "damage": model.add(share, np.divide, count, borne)}

    def _add_results(self, by_owner: dict[str, list[Key]]) -> None:
        model, service, shafts = self.model, self.service, self.rotor.shafts
        whole_damage, whole_life = self.draft.whole(DAMAGE), self.draft.whole(LIFE)
        for owner, sums in by_owner.items():
            model.largest(DAMAGE.of(owner), sums)
            if service.whole_time:
                lives = [_LIFE.of(one.owner, point=one.point) for one in sums]
                for life, one in zip(lives, sums, strict=True):
                    model.shared(life, np.divide, service.whole_time, one)
                model.smallest(LIFE.of(owner), lives)
        model.largest(whole_damage, [DAMAGE.of(shaft) for shaft in shafts])
        if service.whole_time:
            model.smallest(whole_life, [LIFE.of(shaft) for shaft in shafts])
        else:
            model.absent[whole_life] = "a block with cycles and no speed has no time. Give it a speed, or limit damage."
        shares = [steps["share"] for steps in service.points]
        for index, block in enumerate(service.blocks):
            assert service.by_block
            service.by_block.gathered(DAMAGE.of(block), partial(_largest_in, index), *shares)


def _cycle(starting: bool, *values: Array) -> tuple[Array, Array]:
    """The alternating and the mean stress of a turn or of a start, from nominal stresses and then notch factors."""
    (bending, axial, steady, alternating), factors = Stresses(*values[:-2])[:4], values[-2:]
    if starting:
        bending, axial, steady, alternating = bending + axial / 2, axial / 2, steady / 2, alternating + steady / 2
    return endurance.notched_stress(bending, alternating, *factors), endurance.notched_stress(axial, steady, *factors)


def _largest_in(block: int, model: Model, key: Key, by_block: list[tuple[Key, ...]]) -> None:
    model.largest(key, by_block[block])


def _share_or_zero(endurance_limit: Array, ultimate_strength: Array) -> Array:
    return np.fmax(endurance_limit / ultimate_strength, 0)
