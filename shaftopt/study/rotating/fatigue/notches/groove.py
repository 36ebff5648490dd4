"""A groove all round the shaft, as for a retaining ring."""

from shaftopt.graph import Key, Quantity
from shaftopt.inputs.quantities.kinds import LENGTH, VOLUME
from shaftopt.mechanics.fatigue import notches as fits
from shaftopt.mechanics.torsion.plastic import round_plastic_modulus
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.notch import Concentration, Notch

_FULL_SECTION = "A groove's stresses are those on its root diameter; safety_factor is that of the full section."


class Groove(Notch):
    kind, fields = "groove", ("depth", "width")
    din743_fields = ("width",)
    width = Quantity("width", LENGTH, "m", "Width of the groove")
    depth = Quantity("depth", LENGTH, "t", "Depth")

    def net_diameter(self, side: Side) -> Key:
        root = self.local(side, "root", LENGTH, "D_r", "Root diameter")
        if root not in self.model:
            self.draft.note(_FULL_SECTION)
            depth = self.depth if self.depth in self.model else self.table.value(self.depth)
            problem = f"the groove cuts through {side.shaft.whole.name}."
            self.draft.require_below(depth, side.ring.wall, self.table.at("depth"), problem)
            self.model.add(root, lambda diameter, depth: diameter - 2 * depth, side.ring.diameter, depth)
        return root

    def plastic_modulus(self, side: Side) -> Key:
        self.only_for_fatigue = False
        key = self.local(side, "plastic modulus", VOLUME, "Z_p", "Plastic modulus at the root")
        return self.model.add(key, round_plastic_modulus, self.net_diameter(side), side.ring.bore)

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        note = self.draft.note
        if not radius:
            note("A groove with no radius is a sharp ring groove, with notch factors of 5 and, in torsion, 3.")
            return self.estimated(side, fits.RING_GROOVE, None)
        geometry = side.ring.diameter, self.net_diameter(side), radius
        text = f"Warning: {self.name} is outside its fit's range, 0.25 to 50 root radii deep, so its factors are a"
        self.remark(side, fits.groove_outside_range, *geometry, text=f"{text} cautious extension.")
        return self.fitted(side, (fits.groove_bending_factor, fits.groove_torsion_factor), *geometry)
