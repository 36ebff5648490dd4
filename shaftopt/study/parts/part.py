"""What all parts share: a material, a mass, a cost and a safety factor."""

from collections.abc import Iterable
from typing import ClassVar

import numpy as np

from shaftopt.graph import Array, Key, Working
from shaftopt.inputs.quantities.kinds import STRESS
from shaftopt.mechanics.torsion import sections
from shaftopt.study.language import Table, glossary
from shaftopt.study.parts.materials import Materials
from shaftopt.study.parts.properties import Body

YIELD_IN_SHEAR = Working("yield in shear", STRESS)


class Part(Body):
    """A kind of part names its table and its fields, and defines at least `shear_stress` when it is read."""

    kind: ClassVar[str]  # the name of its table
    fields: ClassVar[tuple[str, ...]]
    envelope: Key | None = None  # its largest diameter
    torque = glossary.TORQUE
    shear_stress = glossary.SHEAR_STRESS
    safety_factor = glossary.SAFETY_FACTOR
    area = glossary.AREA
    volume = glossary.VOLUME
    mass = glossary.MASS
    cost = glossary.COST

    def __init__(self, table: Table, materials: Materials) -> None:
        super().__init__(table)
        self.read(materials)

    def read(self, materials: Materials) -> None:
        raise NotImplementedError

    @property
    def whole(self) -> "Part":
        """The part as the study has it."""
        return self

    def add_mass(self) -> None:
        self.model.add(self.mass, lambda density, volume: density * volume, self.density, self.volume)
        self.model.shared(self.cost, lambda price, mass: price * mass, self.price, self.mass)

    def add_safety_factor(self) -> None:
        """In pure shear, unless bending has set it already."""
        if self.shear_yield_strength not in self.model:
            self.model.shared(self.safety_factor, sections.von_mises_factor, self.yield_strength, self.shear_stress)
        else:
            self.model.shared(self.safety_factor, np.divide, self.yield_in_shear(), self.shear_stress)

    def yield_in_shear(self) -> Key:
        """For a part whose material may have a shear_yield_strength."""
        self.draft.note("A material's shear_yield_strength stands in place of Sy / √3 in the safety factor.")
        key, tensile = YIELD_IN_SHEAR.of(self), self.model.or_number(self.yield_strength, np.nan)
        return self.model.shared(key, _own_or_von_mises, self.shear_yield_strength, tensile)


def names_of(parts: Iterable[Part]) -> list[str]:
    """As the study has them, each once."""
    return list(dict.fromkeys(part.whole.name for part in parts))


def _own_or_von_mises(shear_yield_strength: Array, yield_strength: Array) -> Array:
    return np.where(np.isnan(shear_yield_strength), yield_strength / np.sqrt(3), shear_yield_strength)
