"""Nominal stresses of a shaft under bending, thrust and torque together."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Working
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS, TORQUE
from shaftopt.mechanics.bending import beam
from shaftopt.mechanics.bending.beam import Span
from shaftopt.mechanics.notation import cited
from shaftopt.mechanics.sampling import FRACTIONS, along, in_blocks, peak
from shaftopt.mechanics.torsion import sections
from shaftopt.mechanics.torsion.members import Loading
from shaftopt.study.language.glossary import COMBINED_SHEAR_STRESS, VON_MISES, VON_MISES_STRESS
from shaftopt.study.parts import Member, Part
from shaftopt.study.parts.bending_figures import bending_figures
from shaftopt.study.parts.member import Ring
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT
from shaftopt.study.rotating.bending.moments import SPAN, moment_at
from shaftopt.study.rotating.lines import Line

SURFACE = Working("surface", NUMBER)
_BENDING = Working("bending stress", STRESS, "σ_b", "Bending stress")
_AXIAL = Working("axial stress", STRESS, "σ_x", "Axial stress")
_STEADY_SHEAR = Working("steady shear stress", STRESS, "τ_m", "Steady shear stress")
_ALTERNATING_SHEAR = Working("alternating shear stress", STRESS, "τ_a", "Alternating shear stress")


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
        segment, moments = self.span_y.segment, np.hypot(self.span_y.moments(), self.span_z.moments())
        torques = Loading(*map(along, vars(self.loading).values())).torque_at(FRACTIONS)
        if figures := segment.figures:
            return Stresses(
                _stress(moments, along(figures.section_modulus)),
                along(_stress(self.axial_force, figures.area)),
                _stress(torques, along(figures.torsion_modulus)),
                along(_stress(self.alternating_torque, figures.torsion_modulus)),
            )
        section = segment.diameters(), segment.bores()
        return Stresses(
            beam.bending_stress(moments, *section),
            beam.axial_stress(along(self.axial_force), *section),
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
    along: bool = False  # it takes the largest moment along the shaft, as a keyseat that runs its length does

    @property
    def moment(self) -> Key:
        return BENDING_MOMENT.of(self.shaft) if self.along else moment_at(self.shaft, self.station)

    @property
    def ring(self) -> Ring:
        return self.shaft.ring(self.shaft.section.tapered and self.station == self.shaft.end)

    @property
    def torque(self) -> Key:
        """The steady torque here."""
        shaft, model = self.shaft, self.shaft.model
        if shaft.rates is None:
            return shaft.torque
        key, position = shaft.working(f"torque at {self.station}", TORQUE), model.number(int(self.station == shaft.end))
        return model.shared(key, Loading.torque_at, shaft.loading, position)


def varies_inside(shaft: Member, line: Line | None) -> bool:
    """Whether its worst point may lie between its ends."""
    return line is not None and (shaft.section.tapered or shaft.rates is not None or line.is_loaded_along(shaft))


def add_stresses(shaft: Member, line: Line) -> None:
    model, thrust = shaft.model, shaft.model.or_number(AXIAL_FORCE.of(shaft))
    model.shared(shaft.loading, Loading, shaft.length, shaft.torque)
    spans, alternating = (span.of(shaft) for span in SPAN.values()), model.or_number(shaft.alternating_torque)
    surface = model.add(SURFACE.of(shaft), Surface, *spans, shaft.loading, alternating, thrust)
    if shaft.section.shape != "round":
        _warn_of_fatigue(shaft, line)
    if varies_inside(shaft, line):
        model.add(VON_MISES_STRESS.of(shaft), _largest_von_mises, surface)
        model.add(COMBINED_SHEAR_STRESS.of(shaft), _largest_shear, surface)
    else:
        normal = _add_normal_stress(shaft, thrust if line.forces["x"] else None)
        add_combined(shaft, normal)
    if shaft.shear_yield_strength not in model:
        model.add(shaft.safety_factor, np.divide, shaft.yield_strength, VON_MISES_STRESS.of(shaft))
        return
    if varies_inside(shaft, line):
        model.add(shaft.safety_factor, _least_factor, surface, *_strengths(shaft))
    else:
        add_yield_factor(shaft.safety_factor, shaft, normal, shaft.shear_stress)


def _add_normal_stress(shaft: Member, thrust: Key | None) -> Key:
    model, moment = shaft.model, shaft.model.or_number(BENDING_MOMENT.of(shaft))
    if shaft.section.shape == "round":
        bending = model.add(_BENDING.of(shaft), beam.bending_stress, moment, shaft.diameter, shaft.bore)
        axial = thrust and model.add(_AXIAL.of(shaft), beam.axial_stress, thrust, shaft.diameter, shaft.bore)
    else:
        bending = model.add(_BENDING.of(shaft), _stress, moment, bending_figures(shaft)[1])
        axial = thrust and model.add(_AXIAL.of(shaft), _stress, thrust, shaft.area)
    return model.total(shaft.working("normal stress", STRESS), [bending, axial]) if axial else bending


def _warn_of_fatigue(shaft: Member, line: Line) -> None:
    """For a shaft that is not round."""
    if not line.planes and not line.stated_moments:
        return
    rounds = [one for one in line.shafts if one.section.shape == "round"]
    if not rounds:  # otherwise the fatigue check names what it leaves out
        shaft.draft.note(
            "Warning: bending reverses at every turn, and fatigue is not checked on a shaft that is not round. Keep "
            "its von_mises_stress well below the fatigue strength."
        )
    for station in (shaft.start, shaft.end):
        if any(station in (one.start, one.end) for one in rounds):
            shaft.draft.note(
                f"Warning: at {station} a round shaft meets one that is not, and that step counts in fatigue only as "
                "a [notch] with its bending_factor and torsion_factor."
            )


def add_yield_factor(key: Key, shaft: Member, normal: Key, shear: Key) -> Key:
    """The safety factor against two stresses at one point."""
    if shaft.shear_yield_strength in shaft.model:
        return shaft.model.add(key, lambda *values: 1 / _yield_use(*values), normal, shear, *_strengths(shaft))
    inputs = shaft.yield_strength, normal, shear
    return shaft.model.add(key, lambda s_y, sigma, tau: s_y / beam.von_mises_stress(sigma, tau), *inputs)


def _strengths(shaft: Member) -> tuple[Key, Key]:
    if shaft.yield_strength not in shaft.model:
        shaft.draft.note("With no yield_strength, that against bending and thrust is √3 times the one in shear.")
    return shaft.model.or_number(shaft.yield_strength, np.nan), shaft.yield_in_shear()


@cited(VON_MISES)
def _yield_use(normal: Array, shear: Array, tensile_strength: Array, shear_strength: Array) -> Array:
    """The ellipse through both yield strengths, which is von Mises's where they stand as √3 to 1."""
    tensile_strength = np.where(np.isnan(tensile_strength), np.sqrt(3) * shear_strength, tensile_strength)
    return np.hypot(normal / tensile_strength, shear / shear_strength)


@cited(VON_MISES)
def _least_factor(surface: Surface, *strengths: Array) -> Array:
    """The least 1 / √((σ / Sy)² + (τ / Ssy)²) along the part."""
    return 1 / surface.worst(lambda stresses, *own: stresses.at_peak(lambda s, t: _yield_use(s, t, *own)), *strengths)


def add_combined(part: Part, normal_stress: Key) -> None:
    part.model.add(COMBINED_SHEAR_STRESS.of(part), beam.combined_shear_stress, normal_stress, part.shear_stress)
    part.model.add(VON_MISES_STRESS.of(part), beam.von_mises_stress, normal_stress, part.shear_stress)


def add_local_stresses(side: Side, point: str, diameter: Key) -> Stresses:
    """The keys of the stresses at one end of a shaft, on this diameter."""
    model = side.shaft.model

    def add(stress: Working, function: Callable[..., Array], load: Key) -> Key:
        if load not in model:
            return model.number(0)
        return model.add(stress.of(side.station, point=point), function, load, diameter, side.ring.bore)

    return Stresses(
        add(_BENDING, beam.bending_stress, side.moment),
        add(_AXIAL, beam.axial_stress, AXIAL_FORCE.of(side.shaft)),
        add(_STEADY_SHEAR, _shear_stress, side.torque),
        add(_ALTERNATING_SHEAR, _shear_stress, side.shaft.alternating_torque),
    )


def _stress(load: Array, figure: Array) -> Array:
    return np.abs(load) / figure


@cited("Shigley 11e, ch. 3")
def _shear_stress(torque: Array, diameter: Array, bore: Array) -> Array:
    return np.abs(torque) / sections.round_modulus(sections.round_torsion_constant(diameter, bore), diameter)


def _largest_von_mises(surface: Surface) -> Array:
    """The largest √(σ² + 3 τ²) along the part."""
    return surface.worst(lambda stresses: stresses.at_peak(beam.von_mises_stress))


def _largest_shear(surface: Surface) -> Array:
    """The largest √(σ²/4 + τ²) along the part."""
    return surface.worst(lambda stresses: stresses.at_peak(beam.combined_shear_stress))
