"""The pull of a belt or a chain, on a load or in a mesh."""

import numpy as np

from shaftopt.graph import Key, Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import ANGLE, FORCE, NUMBER
from shaftopt.mechanics.arrays import resultant
from shaftopt.mechanics.elements import gear_forces
from shaftopt.mechanics.notation import constant
from shaftopt.study.driveline import Gear
from shaftopt.study.language import Item, Rule
from shaftopt.study.rotating.bending.wheel import TANGENTIAL, Forces, Wheel

PULL = Quantity("pull", FORCE, "F_p", "Pull of the belt or chain", "max")
_TENSION_RATIO = Quantity("tension_ratio", NUMBER, "r_T", "Tension ratio")
_WRAP_ANGLE = Quantity("wrap_angle", ANGLE, "α_w", "Angle of wrap")
_PULL_FACTOR = Quantity("pull_factor", NUMBER, "f_b", "Pull factor", source="Given in the study")
_OTHER_WRAP = Working("wrap", ANGLE, "α′_w", "Angle of wrap on the second wheel")
_TENSIONS = Working("tensions", FORCE, "F_Σ", "Sum of the tight and slack tensions")
_TOWARDS = Working("pull towards", FORCE, "F_c", "Pull along the line of centres")
_SIDEWAYS = Working("pull sideways", FORCE, "F_s", "Pull across the line of centres")
_TIGHT_OVER_SLACK = Rule("above 1: the tight side's tension over the slack side's", 1 + 1e-9)
_WRAPS = Rule("above 0 and below 360 deg", 1e-9, 2 * np.pi - 1e-9)
_OVER_TANGENTIAL = Rule("1 or more: the pull over the tangential force", 1)


class Belt:
    """Reads the fields of its owner, a load or a mesh, and gives that its results."""

    def __init__(self, owner: Item, is_chain: bool) -> None:
        self.owner, self.model = owner, owner.model
        table, model, pull, tangential = owner.table, owner.model, PULL.of(owner), TANGENTIAL.of(owner)
        self.towards, self.wrap = pull, None
        if "pull_factor" in table:
            table.refuse(("tension_ratio", "wrap_angle"), "has no effect beside pull_factor. Keep one or the other.")
            factor = table.value(_PULL_FACTOR, _OVER_TANGENTIAL)
            model.add(pull, lambda factor, force: factor * np.abs(force), factor, tangential)
            table.draft.note("A pull_factor times the tangential force is the pull, towards the mating wheel.")
            return
        if not is_chain and "tension_ratio" not in table:
            problem = "a belt needs its tension_ratio, tight side over slack, or a pull_factor. For a chain write "
            raise InputError(table.at("tension_ratio"), f'{problem}wheel = "sprocket".')
        ratio = model.number(np.inf) if is_chain else table.value(_TENSION_RATIO, _TIGHT_OVER_SLACK)
        if "wrap_angle" not in table:
            model.add(pull, gear_forces.strand_tensions, tangential, ratio)
            table.draft.note(
                "The strands of a belt or chain are taken as parallel, and a chain's slack strand carries nothing."
            )
            return
        self.wrap = wrap = table.value(_WRAP_ANGLE, _WRAPS)
        tensions = model.add(_TENSIONS.of(owner), gear_forces.strand_tensions, tangential, ratio)
        self.towards = model.add(_TOWARDS.of(owner), gear_forces.pull_towards_mate, tensions, wrap)
        sideways = model.add(_SIDEWAYS.of(owner), gear_forces.pull_sideways, tangential, wrap)
        model.add(pull, resultant, self.towards, sideways)
        whose = " It is that of the first wheel of a mesh." if isinstance(owner, Gear) else ""
        table.draft.note(f"With a wrap_angle, the pull leans from the line of centres towards the tight strand.{whose}")

    def add_diameter(self, key: Key, module: Key, teeth: Key) -> None:
        self.model.add(key, np.multiply, module, teeth)

    def forces(self, wheel: Wheel) -> Forces:
        model, owner = self.model, self.owner
        radial = model.total(wheel.key(Working("radial force", FORCE)), [Term(-1, self.towards)])
        if self.wrap is None:
            return Forces(model.number(0), radial)
        if not wheel.is_second:
            return Forces(_SIDEWAYS.of(owner), radial)
        wrap = self.wrap
        if isinstance(owner, Gear) and not owner.reverses:  # a crossed belt wraps both alike
            wrap = model.add(wheel.key(_OTHER_WRAP), lambda first: constant(360, "deg") - first, wrap)
        return Forces(model.add(wheel.key(_SIDEWAYS), gear_forces.pull_sideways, wheel.tangential, wrap), radial)
