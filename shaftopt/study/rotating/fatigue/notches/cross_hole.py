"""A hole right through the shaft, as for a pin. Its net section counts in the static stresses too."""

from collections.abc import Sequence

from shaftopt.graph import Key, Quantity
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH, VOLUME
from shaftopt.mechanics.elements import cross_holes
from shaftopt.mechanics.fatigue import notches as fits
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.net_section import NET_SHEAR, NetFigures, add_net_stresses
from shaftopt.study.rotating.fatigue.notches.notch import Concentration, Notch, Raiser

NET_FIGURES = NetFigures(cross_holes.net_area, cross_holes.net_bending_modulus, cross_holes.net_torsion_modulus)
_LARGEST = cross_holes.LARGEST_HOLE


class CrossHole(Notch):
    kind, fields, only_for_fatigue = "cross_hole", ("diameter",), False
    diameter = Quantity("diameter", LENGTH, "a", "Diameter of the hole")

    def add_results(self) -> None:
        table, draft = self.table, self.draft
        table.refuse(["radius"], "is not needed: a cross hole's is half its diameter. Remove it.")
        table.value(self.diameter)
        for side in self.sides:
            name = side.shaft.whole.name
            problem = f"a cross hole can be at most half the diameter of {name}. Make it smaller, or {name} larger."
            draft.require_below(self.diameter, side.ring.diameter, table.at("diameter"), problem, _LARGEST)
            point = f"hole in {side.shaft.name}"
            if NET_SHEAR.of(self.station, point=point) in self.model:
                raise InputError(table.at("at"), f"{name} has a cross hole at {self.station} already. Keep one.")
            add_net_stresses(side, point, NET_FIGURES, (*side.ring[:2], self.diameter))
            side.shaft.holes += (self.diameter,)
            text = f"Warning: the hole at {self.station} is over 0.3 of the diameter, where its formulas end. Its "
            text += "strength in torsion may be a tenth too high. Make the hole smaller, or add margin."
            draft.remark(fits.cross_hole_outside_range, side.ring.diameter, self.diameter, text=text)
            if side.shaft.section.bore:
                draft.note("A tube's cross hole goes through both walls. Buckling at the hole is not checked.")
        draft.note(
            "With a cross hole, a shaft's stresses and safety_factor are the worse of the net section at the hole and "
            "the full section elsewhere, with no stress concentration. Twist, stiffness, deflection, buckling and mass "
            "are those of the full section. The pin, and its pressure on the hole, are not checked."
        )

    def add_raisers(self, needed: Sequence[str]) -> list[Raiser]:
        if self.has_factors:
            self.draft.note("A cross hole's stated factors multiply the stresses of the full section.")
        return super().add_raisers(needed)

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        geometry = side.ring.diameter, self.diameter
        edge = self.model.add(self.local(side, "radius", LENGTH, "r", "Notch radius"), lambda a: a / 2, self.diameter)
        both = fits.cross_hole_bending_factor, fits.cross_hole_torsion_factor
        return self.fitted(side, both, *geometry)._replace(radius=edge)

    def plastic_modulus(self, side: Side) -> Key:
        key = self.local(side, "plastic modulus", VOLUME, "Z_p", "Plastic modulus of the net section")
        return self.model.add(key, cross_holes.net_plastic_modulus, *side.ring[:2], self.diameter)
