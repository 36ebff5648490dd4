"""The damage that a torque log does at one point, and the fatigue factor of its largest cycle."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Model, Quantity, Working
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS, TIME
from shaftopt.mechanics.fatigue import damage, histories
from shaftopt.mechanics.fatigue.endurance import Criterion
from shaftopt.mechanics.fatigue.histories import Swing
from shaftopt.mechanics.sampling import along, in_blocks
from shaftopt.study.duty.service import Service
from shaftopt.study.loads.log import LogLoad
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE
from shaftopt.study.rotating.bending.stresses import SURFACE, Surface
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR
from shaftopt.study.rotating.fatigue.points import Point, Points

MINER = "Miner's rule; Shigley 11e, ch. 6"
CYCLES = replace(NUMBER, name="count of cycles")  # a report takes a huge plain number for infinite


_CLASSES_A_SEGMENT = 16  # so that a block of designs stays in the cache


class _Rules(NamedTuple):
    log: LogLoad
    criterion: Criterion
    miner: str

    def life(self, endurance_limit: Array, strength: Array, ultimate: Array, exponent: Array) -> histories.Life:
        def life(alternating: Array, mean: Array) -> Array:
            stress = self.criterion.reversed_stress(alternating, mean, along(strength))
            return damage.cycles_to_failure(
                stress, along(endurance_limit), along(ultimate), along(exponent), self.miner
            )

        return life


class Logged:
    def __init__(self, service: Service, points: Points, rule: str) -> None:
        assert service.log
        self.service, self.points, self.log = service, points, service.log
        self.rules = _Rules(service.log, points.criterion, rule)
        self.model, period = service.model, self.log.working("period", TIME, "t_p", "Length of the log")
        self.model.constant(period, self.log.counted.period)
        key = self.log.working("periods", NUMBER, "n_p", "Repeats of the log")
        self.periods = self.model.add(key, np.divide, service.need_time(), period)
        self._sums: dict[Hashable, Key] = {}  # by all that a sum follows, since the ends of a shaft are often alike

    def add(
        self, at: Callable[[Quantity], Key], shaft: Member, point: Point | None, turns: Key | None, line: Sequence[Key]
    ) -> dict[str, Key]:
        """`line` is the endurance limit, the criterion's strength, the ultimate strength and the exponent."""
        model, criterion = self.model, self.points.criterion
        swing = self._add_swing(at, shaft, point)
        steps = {}
        for word, stress in (("alternating", _largest_alternating), ("mean", _largest_mean)):
            key = at(Working(f"largest cycle's {word}", STRESS, f"σ′_{word[0]},1", f"Largest cycle's {word} stress"))
            steps[word] = model.add(key, stress, swing)
        key = at(Working("largest cycle's stress", STRESS, "σ_ar,1", "Largest cycle's equivalent reversed stress"))
        steps["stress"] = model.add(key, criterion.reversed_stress, steps["alternating"], steps["mean"], line[1])
        key = at(Working("largest cycle's life", CYCLES, "N_1", "Cycles to failure at the largest cycle"))
        steps["largest borne"] = model.add(
            key, partial(damage.cycles_to_failure, rule=self.rules.miner), steps["stress"], line[0], *line[2:]
        )
        key = at(Working("largest cycle's fatigue", NUMBER, FATIGUE_FACTOR.symbol, FATIGUE_FACTOR.meaning))
        factor = model.add(key, criterion.factor, steps["alternating"], steps["mean"], *line[:2])
        self.points.add_factor(factor, shaft, point.side.station if point else "")

        inputs = swing, self.periods, turns or model.number(0), *line
        parts = [("cycles", "U_c", _of_cycles), *([("turns", "U_t", _of_turns)] if turns else [])]
        follows = (*(model.nodes[key].inputs for key in point.nominal), point.factors) if point else None
        for word, symbol, function in parts:
            key = at(
                Working(f"damage of the log's {word}", NUMBER, symbol, f"Damage of the log's {word}", source=MINER)
            )
            if (first := self._sums.setdefault((word, shaft, follows), key)) == key:
                model.costly.add(model.add(key, partial(function, self.rules), *inputs))
            steps[word] = first
        steps["classes"] = model.add(at(Working("classes", NUMBER)), partial(_by_class, self.rules), *inputs)
        steps["damage"] = model.total(at(Working("damage of the log", NUMBER)), [steps[word] for word, *_ in parts])
        return steps

    def _add_swing(self, at: Callable[[Quantity], Key], shaft: Member, point: Point | None) -> Key:
        model, levels, cases = self.model, self.service.levels, self.service.by_level
        assert cases
        if point:
            nominal, factors, torque = list(point.nominal), point.factors, point.side.torque
        else:
            words = "bending", "axial", "shear", "alternating shear"
            keys = [at(Working(f"largest {word} stress", STRESS)) for word in words]
            nominal = [model.add(key, partial(_largest, i), SURFACE.of(shaft)) for i, key in enumerate(keys)]
            factors, torque = (model.number(1),) * 2, shaft.torque
        stresses = [
            model.add(
                at(Working(f"notched {word}", STRESS, symbol, f"{word.capitalize()} at the notch")), _notched, *own
            )
            for word, symbol, *own in (
                ("bending stress", "σ_bn", factors[0], nominal[0]),
                ("axial stress", "σ_xn", factors[0], nominal[1], model.or_number(AXIAL_FORCE.of(shaft))),
                ("shear stress", "τ_n", factors[1], nominal[2], torque),
                ("alternating shear stress", "τ_an", factors[1], nominal[3]),
            )
        ]

        def swing(*values: Any) -> Swing:
            return Swing(list(levels), list(values[0::4]), list(values[1::4]), list(values[2::4]), values[3])

        def join(model: Model, key: Key, by_level: list[tuple[Key, ...]]) -> None:
            model.add(key, swing, *sum(by_level, ()))

        return cases.gathered(at(Working("swing", NUMBER)), join, *stresses)

    def add_notes(self, used: Key, turning: bool) -> None:
        """Comes once it is known whether the log is taken in classes."""
        draft, cycles = self.service.draft, self.log.counted.cycles
        count = cycles.counts.sum()
        draft.note(
            f"The log is rainflow counted (ASTM E1049), and holds {count:,.0f} cycle{'s' * bool(count != 1)}. It "
            "repeats from its last row straight to its first, so no half cycle is left. fatigue_factor is for its "
            "largest cycle, or for running at its lowest or highest torque if that is worse.",
            used,
        )
        if turning:
            draft.note(
                "The turns are shared among the log's torques by their time, and a wheel's force follows the torque. "
                "The log's largest cycles, as many as there are turns, each add the largest stress of a turn.",
                used,
            )
        elif not count:
            draft.note("Warning: the torque of the log never changes and nothing else cycles, so damage is zero.")
        if not cycles.is_exact or (turning and not np.array_equal(*self.log.counted.levels.bounds)):
            draft.note(
                "The log is taken in classes, each at its worst, so damage errs on the safe side. A study with nothing "
                "open or swept sums every cycle.",
                used,
            )


def _of_cycles(rules: _Rules, *values: Any) -> Array:
    """Σ n / N over the rainflow cycles of every repeat of the log, as tabled above."""
    cycles = rules.log.counted.cycles

    def in_block(swing: Swing, periods: Array, turns: Array, *line: Array) -> Array:
        return histories.swing_damages(_against_classes(swing), cycles, periods, turns, rules.life(*line)).sum(-1)

    return in_blocks(in_block, *values, segments=1 + len(cycles.counts) // _CLASSES_A_SEGMENT)


def _of_turns(rules: _Rules, *values: Any) -> Array:
    """Σ n / N over the torques of the log, which share the turns by their time."""
    levels = rules.log.counted.levels

    def in_block(swing: Swing, _: Array, turns: Array, *line: Array) -> Array:
        return histories.turn_damage(_against_classes(swing), levels, turns, rules.life(*line))

    return in_blocks(in_block, *values, segments=1 + len(levels.shares) // _CLASSES_A_SEGMENT)


def _by_class(rules: _Rules, swing: Swing, periods: Array, turns: Array, *line: Array) -> list[Array]:
    """For a report: each class's count, its alternating, mean and reversed stress, its N and its damage."""
    cycles, swing, life = rules.log.counted.cycles, _against_classes(swing), rules.life(*line)
    stresses = histories.swing_stresses(swing, cycles.amplitudes[1], list(cycles.means), turning=True)
    reversed_stress = rules.criterion.reversed_stress(*stresses, along(line[1]))
    damages = histories.swing_damages(swing, cycles, periods, turns, life)
    return [
        np.ravel(one) for one in (along(periods) * cycles.counts, *stresses, reversed_stress, life(*stresses), damages)
    ]


def _against_classes(swing: Swing) -> Swing:
    lists = ([along(one) for one in values] for values in (swing.levels, swing.bending, swing.axial, swing.shear))
    return Swing(*lists, ripple=along(swing.ripple))  # type: ignore[misc]


def _largest_alternating(swing: Swing) -> Array:
    """√((max σ_bn + Δ σ_xn / 2)² + 3 (Δ τ_n / 2 + τ_an)²), where Δ is the log's range at the stress's steepest rate."""
    return _of_largest_cycle(swing)[0]


def _largest_mean(swing: Swing) -> Array:
    """√((max σ_xn)² + 3 τ_n²), with τ_n halfway between the log's lowest torque and its highest."""
    return _of_largest_cycle(swing)[1]


def _of_largest_cycle(swing: Swing) -> tuple[Array, Array]:
    """Of the swing from the log's lowest torque to its highest, with one turn's stress on top."""
    low, high = swing.levels[0], swing.levels[-1]
    return histories.swing_stresses(swing, (high - low) / 2, [(high + low) / 2], turning=True)


def _largest(index: int, surface: Surface) -> Array:
    """The largest along the plain shaft."""
    return surface.worst(lambda stresses: stresses[index])


def _notched(factor: Array, nominal: Array, load: Array = 1.0) -> Array:
    return np.where(load < 0, -factor * nominal, factor * nominal)
