"""One segment of a shaft line, as the beam and vibration solvers take it."""

from dataclasses import dataclass

import numpy as np

from shaftopt.mechanics.arrays import Real
from shaftopt.mechanics.sampling import FRACTIONS, along, between
from shaftopt.mechanics.torsion.sections import round_area


def second_moment(diameter: Real, bore: Real) -> Real:
    """Second moment of area of a round bar or tube about a diameter.

    I = π (d⁴ − b⁴) / 64.

    >>> round(second_moment(2.0, 0.0), 5)  # π / 4
    0.7854
    """
    return np.pi * (diameter**4 - bore**4) / 64


def round_shear_coefficient(bore_ratio: Real, poisson_ratio: Real) -> Real:
    """Timoshenko's κ of a bar or tube. Source: Cowper, J. Appl. Mech. 33 (1966).

    >>> round(round_shear_coefficient(0.0, 0.3), 3)
    0.886
    """
    hollow, nu = (1 + bore_ratio**2) ** 2, poisson_ratio
    return 6 * (1 + nu) * hollow / ((7 + 6 * nu) * hollow + (20 + 12 * nu) * bore_ratio**2)


@dataclass(frozen=True)
class Figures:
    """Of a uniform section that is not round, each at its worst orientation."""

    area: Real
    second_moment: Real
    section_modulus: Real
    torsion_modulus: Real
    shear_area: Real | None = None  # κA, where shear deformation counts


@dataclass(frozen=True)
class Segment:
    """A round bar or tube between two stations, tapering linearly where an end value is given; or one `by_figures`.

    A sleeve names the segment inside it as its ``core``; the two bend together.
    """

    length: Real
    diameter: Real
    youngs_modulus: Real
    bore: Real = 0.0
    density: Real = 0.0
    end_diameter: Real | None = None
    end_bore: Real | None = None
    core: "Segment | None" = None
    shear_modulus: Real | None = None  # given only where shear deformation counts
    figures: Figures | None = None  # in place of the diameter and the bore

    @staticmethod
    def by_figures(
        length: Real, figures: Figures, youngs_modulus: Real, density: Real = 0.0, shear_modulus: Real | None = None
    ) -> "Segment":
        return Segment(length, np.nan, youngs_modulus, density=density, shear_modulus=shear_modulus, figures=figures)

    @property
    def is_tapered(self) -> bool:
        return self.end_diameter is not None or self.end_bore is not None

    def diameters(self, fractions: Real = FRACTIONS) -> Real:
        """Sample the outside diameter. Where it is constant the last axis has one entry."""
        return _profile(self.diameter, self.end_diameter, fractions)

    def bores(self, fractions: Real = FRACTIONS) -> Real:
        """Sample the bore. Where it is constant the last axis has one entry."""
        return _profile(self.bore, self.end_bore, fractions)

    def rigidities(self) -> Real:
        """Sample EI, the core's included."""
        if self.figures:
            return along(self.youngs_modulus * self.figures.second_moment)
        own = along(self.youngs_modulus) * second_moment(self.diameters(), self.bores())
        return own if self.core is None else own + self.core.rigidities()

    def shear_rigidities(self) -> Real:
        """Sample κGA, with Cowper's κ. It is infinite where shear deformation is left out."""
        if self.shear_modulus is None:
            return along(np.inf)
        if self.figures:
            return along(self.shear_modulus * self.figures.shear_area)
        poisson_ratio = along(self.youngs_modulus / (2 * self.shear_modulus) - 1)
        kappa = round_shear_coefficient(self.bores() / self.diameters(), poisson_ratio)
        return kappa * along(self.shear_modulus) * round_area(self.diameters(), self.bores())

    def areas(self) -> Real:
        """Sample its own area, without the core's."""
        return along(self.figures.area) if self.figures else round_area(self.diameters(), self.bores())

    def masses_per_length(self) -> Real:
        """Sample ρA, the core's included."""
        own = along(self.density) * self.areas()
        return own if self.core is None else own + self.core.masses_per_length()


def _profile(start: Real, end: Real | None, fractions: Real) -> Real:
    return along(start) if end is None else between(start, end, fractions)
