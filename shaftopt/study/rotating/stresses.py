"""Nominal stresses of a round shaft under bending, thrust and torque together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shaftopt.inputs.kinds import NUMBER, STRESS, TORQUE
from shaftopt.mechanics import bending, sections
from shaftopt.mechanics.bending import Span
from shaftopt.mechanics.members import Loading
from shaftopt.mechanics.sampling import FRACTIONS, along, in_blocks, peak
from shaftopt.search.problem import Array
from shaftopt.study.members import Member
from shaftopt.study.model import Model
from shaftopt.study.parts import Part
from shaftopt.study.rotating.lines import PLANES, Line


class Stresses(NamedTuple):
    """Magnitudes at the surface, or their keys."""

    bending: Array
    axial: Array
    steady_shear: Array
    alternating_shear: Array

    def at_peak(self, combine: Callable[[Array, Array], Array]) -> Array:
        return combine(self.bending + self.axial, self.steady_shear + self.alternating_shear)


@dataclass(frozen=True)
class Surface:
    """A shaft with all that it carries, for one whose worst point may lie between its ends."""

    span_y: Span
    span_z: Span
    loading: Loading
    alternating_torque: Array
    axial_force: Array

    def stresses(self) -> Stresses:
        """Sampled along the shaft."""
        section = self.span_y.segment.diameters(), self.span_y.segment.bores()
        torques = Loading(*map(along, vars(self.loading).values())).torque_at(FRACTIONS)
        return Stresses(
            bending.bending_stress(np.hypot(self.span_y.moments(), self.span_z.moments()), *section),
            bending.axial_stress(along(self.axial_force), *section),
            _shear_stress(torques, *section),
            _shear_stress(along(self.alternating_torque), *section),
        )

    def worst(self, measure: Callable[..., Array], *values: Array) -> Array:
        """The largest along the shaft of a function of its stresses and of these values."""
        return in_blocks(lambda own, *rest: peak(measure(own.stresses(), *map(along, rest))), self, *values)


class Side(NamedTuple):
    """One end of a round shaft."""

    shaft: Member
    station: str

    def dimension(self, name: str) -> str:
        at_far_end = self.shaft.section.tapered and self.station == self.shaft.end
        return f"{self.shaft.name}.{'end_' if at_far_end else ''}{name}"

    @property
    def torque(self) -> str:
        """The key of the steady torque here."""
        model, name = self.shaft.table.draft.model, self.shaft.name
        if self.shaft.rates is None:
            return f"{name}.torque"
        key, position = f"{name}:torque at {self.station}", model.number(int(self.station == self.shaft.end))
        return key if key in model.nodes else model.add(key, TORQUE, Loading.torque_at, f"{name}:loading", position)


def or_zero(model: Model, key: str) -> str:
    return key if key in model.nodes else model.number(0)


def varies_inside(shaft: Member, line: Line | None) -> bool:
    """Whether its worst point may lie between its ends."""
    return line is not None and (shaft.section.tapered or shaft.rates is not None or line.weighed)


def add_stresses(shaft: Member, line: Line) -> None:
    model, name = shaft.table.draft.model, shaft.name
    thrust, section = or_zero(model, f"{name}.axial_force"), (f"{name}.diameter", f"{name}.bore")
    if shaft.rates is None:
        model.add(f"{name}:loading", NUMBER, Loading, f"{name}.length", f"{name}.torque")
    spans = (f"{name}:span {plane}" for plane in PLANES)
    alternating = or_zero(model, f"{name}.alternating_torque")
    surface = model.add(f"{name}:surface", NUMBER, Surface, *spans, f"{name}:loading", alternating, thrust)
    if varies_inside(shaft, line):
        stress = model.add(f"{name}.von_mises_stress", STRESS, _largest_von_mises, surface)
        model.add(f"{name}.combined_shear_stress", STRESS, _largest_shear, surface)
    else:
        moment = or_zero(model, f"{name}.bending_moment")
        normal = model.add(f"{name}:bending stress", STRESS, bending.bending_stress, moment, *section)
        if line.forces["x"]:
            axial = model.add(f"{name}:axial stress", STRESS, bending.axial_stress, thrust, *section)
            normal = model.total(f"{name}:normal stress", STRESS, [normal, axial])
        stress = _add_combined(model, name, normal)
    model.add(f"{name}.safety_factor", NUMBER, _safety_factor, f"{name}.yield_strength", stress)


def add_pure_shear(part: Part) -> None:
    """A limit on the whole study's von Mises stress must hold for the parts that do not bend, too."""
    model = part.table.draft.model
    _add_combined(model, part.name, model.number(0))


def add_local_stresses(side: Side, prefix: str, diameter: str) -> Stresses:
    """The keys of the stresses at one end of a shaft, on this diameter."""
    model, name = side.shaft.table.draft.model, side.shaft.name
    sources = (
        ("bending", bending.bending_stress, f"{side.station}.bending_moment"),
        ("axial", bending.axial_stress, f"{name}.axial_force"),
        ("steady shear", _shear_stress, side.torque),
        ("alternating shear", _shear_stress, f"{name}.alternating_torque"),
    )
    return Stresses(
        *(
            model.add(f"{prefix} {word} stress", STRESS, function, load, diameter, side.dimension("bore"))
            if load in model.nodes
            else model.number(0)
            for word, function, load in sources
        )
    )


def _add_combined(model: Model, name: str, normal: str) -> str:
    model.add(f"{name}.combined_shear_stress", STRESS, bending.combined_shear_stress, normal, f"{name}.shear_stress")
    return model.add(f"{name}.von_mises_stress", STRESS, bending.von_mises_stress, normal, f"{name}.shear_stress")


def _shear_stress(torque: Array, diameter: Array, bore: Array) -> Array:
    return np.abs(torque) / sections.round_modulus(sections.round_torsion_constant(diameter, bore), diameter)


def _safety_factor(yield_strength: Array, von_mises_stress: Array) -> Array:
    return yield_strength / von_mises_stress


def _largest_von_mises(surface: Surface) -> Array:
    """The largest √(σ² + 3 τ²) along the part."""
    return surface.worst(lambda stresses: stresses.at_peak(bending.von_mises_stress))


def _largest_shear(surface: Surface) -> Array:
    """The largest √(σ²/4 + τ²) along the part."""
    return surface.worst(lambda stresses: stresses.at_peak(bending.combined_shear_stress))
