"""What all parts share: a material, a mass, a cost and a safety factor."""

from dataclasses import dataclass

from shaftopt.inputs import kinds
from shaftopt.mechanics import sections
from shaftopt.study.materials import Material
from shaftopt.study.tables import Table


@dataclass
class Part:
    """Its values are called NAME.shear_stress, NAME.volume, and so on."""

    table: Table
    kind: str  # the name of its table
    material: Material | None
    envelope: str  # the key of its largest diameter, or ""

    @property
    def name(self) -> str:
        return self.table.name


def add_mass(part: Part) -> None:
    model, name = part.table.draft.model, part.name
    mass = model.add(
        f"{name}.mass", kinds.MASS, lambda density, volume: density * volume, f"{name}.density", f"{name}.volume"
    )
    model.add(f"{name}.cost", kinds.NUMBER, lambda price, mass: price * mass, f"{name}.price", mass)


def add_safety_factor(part: Part) -> None:
    """In pure shear, unless bending has set it already."""
    model, name = part.table.draft.model, part.name
    if f"{name}.safety_factor" not in model.nodes:
        strength, stress = f"{name}.yield_strength", f"{name}.shear_stress"
        model.add(f"{name}.safety_factor", kinds.NUMBER, sections.von_mises_factor, strength, stress)
