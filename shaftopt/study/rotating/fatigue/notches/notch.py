"""What all notches share: a station, and fatigue notch factors on each shaft that meets it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.mechanics.fatigue import notches as fits
from shaftopt.mechanics.notation import cited, note
from shaftopt.study.language import Item, Rule, Table
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.endurance import FAMILY, FATIGUE_FACTOR, STEEL

FACTORS = (
    Quantity("bending_factor", NUMBER, "K_f", "Notch factor in bending", source="Given in the study"),
    Quantity("torsion_factor", NUMBER, "K_fs", "Notch factor in torsion", source="Given in the study"),
)
FACTOR_KEYS = tuple(factor.word for factor in FACTORS)
RADIUS = Quantity("radius", LENGTH, "r", "Notch radius")
_ONE_OR_MORE = Rule("1 or more", 1)
_FULLY_SENSITIVE = (
    "Notches take their full stress concentration, except in a plain or alloy steel of known ultimate strength."
)
_NO_STEEL = "Full sensitivity: Neuber's fit holds only for plain and alloy steels."
_DEFAULT_RADIUS = 0.02  # of the diameter: Shigley's sharp fillet, and his end-milled keyseat


class Raiser(NamedTuple):
    """A notch's fatigue factors on one side, and the diameter that carries the nominal stress."""

    bending: Key
    torsion: Key
    diameter: Key


class Concentration(NamedTuple):
    """The elastic stress concentration factors, and the root radius if it is known."""

    bending: Key
    torsion: Key
    radius: Key | None


class Notch(Item):
    """As it stands, a notch that is given by its factors. A kind of notch finds them in `concentration`."""

    kind: ClassVar[str] = ""
    fields: ClassVar[tuple[str, ...]] = ()  # that go only with this kind
    din743_fields: ClassVar[tuple[str, ...]] = ()  # those of them that only DIN 743 uses
    only_for_fatigue = True

    def __init__(self, table: Table, meeting: Sequence[Side]) -> None:
        """`meeting` are all the round shafts at its station."""
        super().__init__(table)
        self.meeting, self.station = meeting, meeting[0].station
        self.has_factors = any(key in table for key in FACTOR_KEYS)
        if self.has_factors:
            table.refuse(["radius"], "has no effect beside bending_factor and torsion_factor. Keep one or the other.")
            table.refuse(self.din743_fields, "has no effect beside bending_factor and torsion_factor. Remove it.")
        else:
            self.check_place()
        self.sides, here = list(meeting), [side.shaft.whole.name for side in meeting]  # those that it is checked on
        if "on" in table:
            if (name := table.label("on")) not in here:
                problem = f"no round shaft {quoted(name)} meets {self.station}. {suggestion(name, here)}"
                raise InputError(table.at("on"), problem)
            self.sides = [side for side in meeting if side.shaft.whole.name == name]

    def check_place(self) -> None:
        """Refuses a station where this kind cannot be."""

    def add_results(self) -> None:
        """Those that it has besides fatigue."""

    @classmethod
    def add_totals(cls, notches: "Sequence[Notch]") -> None:
        """The results of the whole study, from all its notches of this kind."""

    def net_diameter(self, side: Side) -> Key:
        return side.ring.diameter

    def plastic_modulus(self, side: Side) -> Key | None:
        """Of what it leaves of the section, where that lowers the breaking torque."""
        return None

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        raise NotImplementedError

    def point(self, side: Side) -> str:
        return f"{self.name} on {side.shaft.name}"

    def local(self, side: Side, word: str, kind: Kind, symbol: str, meaning: str) -> Key:
        """The key of one of its working values on one side."""
        return Working(word, kind, symbol, meaning).of(self.station, point=self.point(side))

    def default_radius(self, side: Side) -> Key:
        key = self.local(side, RADIUS.word, LENGTH, RADIUS.symbol, RADIUS.meaning)
        return self.model.add(key, _default_radius, side.ring.diameter)

    def fitted(self, side: Side, both: Sequence[Callable[..., Array]], *geometry: Key) -> Concentration:
        """From the fits for bending and for torsion, whose last argument is the radius."""
        return Concentration(*self._add_both(side, both, *geometry), geometry[-1])

    def estimated(self, side: Side, estimate: fits.NotchEstimate, radius: Key | None) -> Concentration:
        return Concentration(*self._add_both(side, [partial(estimate.factor, one) for one in (False, True)]), radius)

    def _add_both(self, side: Side, both: Sequence[Callable[..., Array]], *geometry: Key) -> tuple[Key, Key]:
        bending = self.local(side, "bending concentration", NUMBER, "K_t", "Stress concentration in bending")
        torsion = self.local(side, "torsion concentration", NUMBER, "K_ts", "Stress concentration in torsion")
        return self.model.add(bending, both[0], *geometry), self.model.add(torsion, both[1], *geometry)

    def remark(self, side: Side, condition: Callable[..., Array], *keys: Key, text: str) -> None:
        """A remark that is made only where the shaft's fatigue factor is found."""
        self.draft.remark(lambda *values: condition(*values[:-1]), *keys, FATIGUE_FACTOR.of(side.shaft), text=text)

    def read_radius(self) -> Key | None:
        return self.table.value(RADIUS) if "radius" in self.table else None

    def read_factors(self, needed: Sequence[str]) -> tuple[Key, Key]:
        """Those that the study states. `needed` names the factors whose stresses the study has."""
        table = self.table
        for key in needed:
            if key not in table:
                raise InputError(table.at(key), f"{key} is missing. Give it too; 1 means no notch effect.")
        given = [table.value(one, _ONE_OR_MORE) if one.word in table else self.model.number(1) for one in FACTORS]
        return given[0], given[1]

    def add_raisers(self, needed: Sequence[str]) -> list[Raiser]:
        """One for each side."""
        diameters = [self.net_diameter(side) for side in self.sides]
        self.table.refuse(self.din743_fields, 'has an effect only with fatigue = "din743". Remove it.')
        if self.has_factors:
            given = self.read_factors(needed)
            return [Raiser(*given, diameter) for diameter in diameters]
        radius, raisers = self.read_radius(), []
        for side, diameter in zip(self.sides, diameters, strict=True):
            elastic = self.concentration(side, radius)
            bending = self._add_factor(side, "bending", elastic.bending, elastic.radius)
            torsion = self._add_factor(side, "torsion", elastic.torsion, elastic.radius)
            raisers.append(Raiser(bending, torsion, diameter))
            self.warn_if_hollow(side, bending, torsion)
        return raisers

    def warn_if_hollow(self, side: Side, *factors: Key) -> None:
        if side.shaft.section.bore:
            text = f"Warning: {side.shaft.whole.name} is hollow, and its notch factors are those of a solid shaft."
            values = side.ring.bore, *factors
            self.remark(side, lambda bore, *factors: (bore > 0) & (np.maximum(*factors) > 1), *values, text=text)

    def _add_factor(self, side: Side, load: str, concentration: Key, radius: Key | None) -> Key:
        if not radius:
            return concentration
        family, strength = FAMILY.of(side.shaft), side.shaft.ultimate_strength
        if strength not in self.model:
            self.remark(side, lambda factor: factor > 1, concentration, text=_FULLY_SENSITIVE)
            return concentration
        self.remark(side, lambda k, family: (k > 1) & (family != STEEL), concentration, family, text=_FULLY_SENSITIVE)
        self.remark(
            side,
            lambda k, family, strength: (k > 1) & (family == STEEL) & fits.sensitivity_outside_range(strength),
            *(concentration, family, strength),
            text=f"Warning: the strength of {side.shaft.whole.name} is outside 345 to 1517 MPa, the range of the notch "
            "sensitivity fits. A weaker steel takes the value at 345 MPa, and a stronger one full sensitivity.",
        )
        fit, q, k = (_bending_sensitivity, "q", "K_f") if load == "bending" else (_torsion_sensitivity, "q_s", "K_fs")
        sensitivity = self.local(side, f"{load} sensitivity", NUMBER, q, f"Notch sensitivity in {load}")
        factor = self.local(side, f"{load} factor", NUMBER, k, f"Notch factor in {load}")
        self.model.add(sensitivity, fit, strength, radius, family)
        return self.model.add(factor, fits.fatigue_notch_factor, concentration, sensitivity)


@cited("Shigley 11e, table 7-1")
def _default_radius(diameter: Array) -> Array:
    return _DEFAULT_RADIUS * diameter


def _bending_sensitivity(ultimate_strength: Array, radius: Array, family: Array) -> Array:
    note(_NO_STEEL, lambda: family != STEEL)
    return np.where(family == STEEL, fits.bending_sensitivity(ultimate_strength, radius), 1.0)


def _torsion_sensitivity(ultimate_strength: Array, radius: Array, family: Array) -> Array:
    note(_NO_STEEL, lambda: family != STEEL)
    return np.where(family == STEEL, fits.torsion_sensitivity(ultimate_strength, radius), 1.0)
