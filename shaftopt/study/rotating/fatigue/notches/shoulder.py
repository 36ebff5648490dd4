"""The filleted step between two shafts in line."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH
from shaftopt.mechanics.fatigue import notches as fits
from shaftopt.study.language.values import Computed
from shaftopt.study.rotating.bending.forces import BENDING_MOMENT
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.notch import Concentration, Notch


class Shoulder(Notch):
    """Its table is empty for a step that the study says nothing of."""

    kind = "shoulder"

    def check_place(self) -> None:
        self.table.refuse(["on"], "is not needed: a shoulder's fillet lies on the thinner shaft. Remove it.")
        if not is_joint(self.meeting):
            problem = f"a shoulder is the step between two round shafts in line, and {self.station} does not join two."
            raise InputError(self.table.at("at"), f"{problem} Add the next shaft, or give the notch's factors.")

    def step(self, side: Side, radius: Key | None) -> tuple[Key, Key]:
        """The larger diameter, which on the thicker side is its own, and the radius of the fillet."""
        own, other = side.ring.diameter, next(one for one in self.sides if one is not side).ring.diameter
        if not radius:
            radius = self.default_radius(side)
            text = "A step in diameter with no radius given takes a sharp fillet, of 0.02 of the smaller diameter."
            self.remark(side, np.greater, other, own, text=text)
        if self.table.raw and not isinstance(self.table.raw.get("radius"), Computed):
            text = f"Warning: the shafts at {self.station} have the same diameter, so {self.name} is no shoulder."
            self.draft.remark(np.equal, own, other, text=text)
        large = self.local(side, "large diameter", LENGTH, "D_L", "Larger diameter of the step")
        return self.model.largest(large, [own, other]), radius

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        large, radius = self.step(side, radius)
        geometry = large, side.ring.diameter, radius  # with no step, the fits give 1
        for word, load, outside, reach in (
            ("bending", BENDING_MOMENT.of(self.station), fits.shoulder_bending_outside_range, "0.1 to 20"),
            ("torsion", side.shaft.shear_stress, fits.shoulder_torsion_outside_range, "0.25 to 4"),
        ):
            text = f"The step at {self.station} is outside the {word} fit's range, {reach} fillet radii high"
            text += ", so its factor is a cautious extension."
            self.remark(side, lambda load, *sizes, out=outside: (load != 0) & out(*sizes), load, *geometry, text=text)
        return self.fitted(side, (fits.shoulder_bending_factor, fits.shoulder_torsion_factor), *geometry)


def is_joint(sides: Sequence[Side]) -> bool:
    """Whether two shafts meet end to end here, and not as a core and its sleeve."""
    return len(sides) == 2 and len({end for side in sides for end in (side.shaft.start, side.shaft.end)}) == 3
