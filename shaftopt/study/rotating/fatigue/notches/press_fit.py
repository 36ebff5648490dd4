"""The edge of a hub that is pressed or shrunk on."""

from shaftopt.mechanics.fatigue.din743 import tested_factors
from shaftopt.study.rotating.fatigue.notches.tested import TestedNotch


class PressFit(TestedNotch):
    kind = "press_fit"
    fits = (tested_factors.press_fit_bending_factor, tested_factors.press_fit_torsion_factor)
    least_strength = 500e6  # it gives 2 in bending, which is Shigley's upper figure
    source = "A press fit's notch factors are those that DIN 743-2 gives for a hub's edge on a 40 mm shaft."

    def add_results(self) -> None:
        self.draft.note("A press fit's grip, its pressure and the stress in its hub are not checked.")
