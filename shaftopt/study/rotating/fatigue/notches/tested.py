"""A notch whose fatigue factors come from tests on steels, and follow the ultimate strength alone."""

from collections.abc import Callable
from functools import wraps
from typing import ClassVar

import numpy as np

from shaftopt.graph import Array, Key
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.mechanics.fatigue.din743 import tested_factors
from shaftopt.mechanics.notation import constant, note
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.endurance import FAMILY, STEEL
from shaftopt.study.rotating.fatigue.notches.notch import FACTORS, Concentration, Notch


class TestedNotch(Notch):
    fits: ClassVar[tuple[Callable[[Array], Array], ...]]  # in bending and in torsion
    least_strength: ClassVar[float]  # any other material takes at least the factors of a steel as strong as this
    source: ClassVar[str]  # a note

    def check_place(self) -> None:
        self.table.refuse(["radius"], f"has no effect on a {self.kind}, whose factors come from tests. Remove it.")

    def concentration(self, side: Side, radius: Key | None) -> Concentration:
        shaft, model = side.shaft, self.model
        strength, family = shaft.ultimate_strength, FAMILY.of(shaft)
        if strength not in model:
            problem = f"the factors of a {self.kind} follow the ultimate_strength, and {shaft.whole.name} has none."
            raise InputError(self.table.place, f"{problem} Give it, or give bending_factor and torsion_factor.")
        bending, torsion = (
            model.add(self.local(side, one.word, NUMBER, one.symbol, one.meaning), self._floored(fit), strength, family)
            for one, fit in zip(FACTORS, self.fits, strict=True)
        )
        self.draft.note(self.source)
        least = "{:.2f} and, in torsion, {:.2f}".format(*(fit(self.least_strength) for fit in self.fits))
        text = (
            f"Warning: the factors of a {self.kind} were measured on plain and alloy steels. {shaft.whole.name} is not"
        )
        text += f" known to be one, so it takes at least {least}. Give its own bending_factor and torsion_factor."
        self.remark(side, lambda family: family != STEEL, family, text=text)
        warn_of_strength(self, side, strength)
        return Concentration(bending, torsion, None)

    def _floored(self, fit: Callable[[Array], Array]) -> Callable[[Array, Array], Array]:
        @wraps(fit)
        def factor(strength: Array, family: Array) -> Array:
            is_floored = (family != STEEL) & (strength < self.least_strength)
            note("It is no plain or alloy steel, so it takes the factor of a stronger one.", lambda: is_floored)
            return fit(np.where(is_floored, constant(self.least_strength / 1e6, "MPa"), strength))

        return factor


def warn_of_strength(notch: Notch, side: Side, strength: Key) -> None:
    text = f"Warning: the factors of a {notch.kind} are tabled for tensile strengths of 400 to 1200 MPa."
    text += f" That of {side.shaft.whole.name} is outside this range, so their formula is extended."
    notch.remark(side, tested_factors.strength_outside_range, strength, text=text)
