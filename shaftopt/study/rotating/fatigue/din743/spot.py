"""A cross-section that is checked, and what a notch does there."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from shaftopt.graph import Array, Key, Quantity
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.net_section import NetFigures

LOADS = ("bending", "torsion")  # those that alternate; thrust is steady
_WORDS = {"axial": ("σ", "zd", "tension"), "bending": ("σ", "b", "bending"), "torsion": ("τ", "t", "torsion")}


class Effect(NamedTuple):
    factors: Sequence[Key]  # β, for each of LOADS
    raising: Sequence[Key] = ()  # γF, in tension and in bending
    rough: bool = True  # False where β includes the surface
    specimen_roughness: float | None = None  # where β includes a surface of this Rz
    net: tuple[NetFigures, Key] | None = None  # of a cross hole, with its diameter
    step: Key | None = None  # the height of a shoulder, which is zero on its thicker side


class Spot:
    def __init__(self, side: Side, point: str, diameter: Key) -> None:
        """`diameter` carries the nominal stress."""
        self.side, self.point, self.diameter = side, point, diameter
        self.shaft, self.model = side.shaft, side.shaft.model

    def key(self, quantity: Quantity) -> Key:
        return quantity.of(self.side.station, point=self.point)

    def add(self, quantity: Quantity, function: Callable[..., Array], *inputs: Key) -> Key:
        return self.model.add(self.key(quantity), function, *inputs)

    def add_for(self, load: str, quantity: Quantity, function: Callable[..., Array], *inputs: Key) -> Key:
        """A value that each kind of load has."""
        stress, letter, noun = _WORDS[load]
        symbol, meaning = quantity.symbol.format(letter).replace("σ", stress), f"{quantity.meaning} in {noun}"
        own = replace(quantity, word=f"{load} {quantity.word}", symbol=symbol, meaning=meaning)
        return self.add(own, function, *inputs)
