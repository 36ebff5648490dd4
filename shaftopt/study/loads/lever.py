"""A force on an arm, perhaps through a cable."""

import numpy as np

from shaftopt.graph import Key, Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LENGTH, STRESS, TRAVEL
from shaftopt.study.language import ANY, glossary
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Body, Materials, give_properties

_STRESS = Quantity("stress", STRESS, "σ", "Stress", "max")


class Lever(Load):
    source, companions, summary = "force", ("arm", "cable"), "force with arm"
    force = glossary.FORCE
    arm = Quantity("arm", LENGTH, "a", "Arm")
    deflection = glossary.DEFLECTION  # of its tip along its force, with the stretch of its cable
    spring_rate = glossary.SPRING_RATE
    cable_compliance = Working("cable compliance", TRAVEL)

    def add_torque(self, materials: Materials) -> None:
        table, model = self.table, self.model
        model.add(self.torque, lambda force, arm: force * arm, table.value(self.force, ANY), table.value(self.arm))
        self.draft.note("A lever is rigid and stays square to its force, so its tip travels along an arc.")
        if "cable" not in table:
            return
        cable = Body(table.inner("cable", ("length", "area", "material")))
        length, area = cable.table.value(glossary.LENGTH), cable.table.value(glossary.AREA)
        give_properties(cable, materials.of(cable.table))
        if cable.youngs_modulus not in model:
            raise InputError(cable.table.at("material"), "a cable needs a material with a youngs_modulus.")
        model.add(self.cable_compliance, lambda length, a, e: length / (a * e), length, area, cable.youngs_modulus)
        stress = model.add(_STRESS.of(cable), lambda f, k, a: np.abs(k * f) / a, self.force, self.service_factor, area)
        self.draft.note(f"The cable's weight is left out, and its strength is not checked unless you limit {stress}.")

    def add_response(self, compliance: Key | None) -> None:
        model, cable = self.model, self.model.defined([self.cable_compliance])
        reach = self.arm, self.gear_ratio, *self.peaks
        stretch = [Term(1, key, (self.force, self.service_factor)) for key in cable]
        model.total(self.deflection, [Term(1, glossary.ROTATION.of(self.station), reach), *stretch])
        if compliance:
            travel = self.working("travel per force", TRAVEL, "c_F", "Travel per force", inline=True)
            model.inverse(self.spring_rate, model.total(travel, [Term(1, compliance, reach * 2), *cable]))
