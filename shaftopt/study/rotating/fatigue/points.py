"""The points at which fatigue is checked: both sides of each notch and station, and the worst of a plain shaft."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS
from shaftopt.mechanics.fatigue import endurance
from shaftopt.mechanics.notation import cited, source_of
from shaftopt.study.language import Table
from shaftopt.study.parts import Member
from shaftopt.study.parts.materials import PROPERTIES
from shaftopt.study.rotating.bending.stresses import SURFACE, Side, Stresses, Surface, add_local_stresses
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR, FATIGUE_STRENGTH
from shaftopt.study.rotating.fatigue.notches.notch import Notch, Raiser

FIRST_CYCLE_FACTOR = Quantity("first_cycle_factor", NUMBER, "n_y", "Factor against yield on the first cycle", "min")
PLAIN_FATIGUE = Working("plain fatigue", NUMBER, "n_f,plain", "Safety factor against fatigue, between the ends")
_ALTERNATING = Working("alternating stress", STRESS, "σ′_a", "Alternating stress")
_MEAN = Working("mean stress", STRESS, "σ′_m", "Mean stress")
_PEAK = Working("peak stress", STRESS, "σ′_max", "Peak stress")
_FATIGUE = Working("fatigue", NUMBER, FATIGUE_FACTOR.symbol, FATIGUE_FACTOR.meaning)
_YIELD = Working("yield", NUMBER, FIRST_CYCLE_FACTOR.symbol, FIRST_CYCLE_FACTOR.meaning)


class Point(NamedTuple):
    """The keys of what acts at one point."""

    side: Side
    name: str
    nominal: Stresses
    factors: tuple[Key, Key]  # in bending and in torsion
    alternating: Key
    mean: Key


class Points:
    """Gathers each point's fatigue and first-cycle factors, by station and by shaft."""

    def __init__(self, study: Table, criterion: str) -> None:
        self.model, self.criterion = study.model, endurance.CRITERIA[criterion]
        self.by_station: dict[str, list[tuple[Key, Key]]] = defaultdict(list)
        self.by_shaft: dict[str, list[tuple[Key, Key]]] = defaultdict(list)
        self.at_ends: list[Point] = []
        self.inside: list[Member] = []  # the shafts whose worst point may lie between their ends

    def add_all(self, notches: Sequence[Notch], needed: Sequence[str], sides: Mapping[str, Sequence[Side]]) -> None:
        for notch in notches:
            for side, raiser in zip(notch.sides, notch.add_raisers(needed), strict=True):
                self._add(side, notch.point(side), raiser)
        one, notched = self.model.number(1), {side[:2] for notch in notches for side in notch.sides}
        for side in (side for here in sides.values() for side in here if side[:2] not in notched):
            self._add(side, f"end of {side.shaft.name}", Raiser(one, one, side.ring.diameter))

    def _add(self, side: Side, point: str, raiser: Raiser) -> None:
        def add(quantity: Quantity, function: Callable[..., Array], *inputs: Key) -> Key:
            return self.model.add(quantity.of(side.station, point=point), function, *inputs)

        nominal, factors = add_local_stresses(side, point, raiser.diameter), raiser[:2]
        alternating = add(_ALTERNATING, endurance.notched_stress, nominal.bending, nominal.alternating_shear, *factors)
        mean = add(_MEAN, endurance.notched_stress, nominal.axial, nominal.steady_shear, *factors)
        peak = add(_PEAK, _peak_stress, *nominal, *factors)
        life = add(_FATIGUE, self.criterion.factor, alternating, mean, *self.strengths(side.shaft))
        first = add(_YIELD, endurance.first_cycle_yield_factor, peak, side.shaft.yield_strength)
        self.at_ends.append(Point(side, point, nominal, factors, alternating, mean))
        self.by_station[side.station].append((life, first))
        self.by_shaft[side.shaft.name].append((life, first))

    def add_inside(self, shaft: Member) -> None:
        factor = self.criterion.factor

        def use(nominal: Stresses, *strengths: Array) -> Array:
            alternating = endurance.notched_stress(nominal.bending, nominal.alternating_shear, 1, 1)
            mean = endurance.notched_stress(nominal.axial, nominal.steady_shear, 1, 1)
            return 1 / factor(alternating, mean, *strengths)

        @cited(source_of(factor))
        def least_factor(surface: Surface, endurance_limit: Array, strength: Array) -> Array:
            """The criterion's factor at the worst point of the plain shaft."""
            return 1 / surface.worst(use, endurance_limit, strength)

        life = PLAIN_FATIGUE.of(shaft)
        self.model.add(life, least_factor, SURFACE.of(shaft), *self.strengths(shaft))
        self.inside.append(shaft)
        self.by_shaft[shaft.name].append((life, shaft.safety_factor))

    def add_factor(self, factor: Key, shaft: Member, station: str) -> None:
        """The fatigue factor of another cycle, at a point that is there already. Inside a shaft, it has no station."""
        for points in (self.by_shaft[shaft.name], *([self.by_station[station]] if station else [])):
            points.append((factor, points[-1][1]))

    def strengths(self, shaft: Member) -> tuple[Key, Key]:
        return FATIGUE_STRENGTH.of(shaft), PROPERTIES[self.criterion.strength].of(shaft)

    def add_results(self, shafts: Sequence[Member]) -> None:
        for index, result in enumerate((FATIGUE_FACTOR, FIRST_CYCLE_FACTOR)):
            for owner, points in (*self.by_shaft.items(), *self.by_station.items()):
                self.model.smallest(result.of(owner), list(dict.fromkeys(point[index] for point in points)))
            self.model.smallest(result.of(), [result.of(shaft) for shaft in shafts])


@cited("Shigley 11e, eq. 7-15")
def _peak_stress(bending: Array, axial: Array, steady_shear: Array, alternating_shear: Array, *factors: Array) -> Array:
    return endurance.notched_stress(bending + axial, steady_shear + alternating_shear, *factors)
