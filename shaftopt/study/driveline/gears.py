"""Gears, belts and linked levers: rigid meshes between two stations."""

import numpy as np

from shaftopt.graph import Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import ANGLE, NUMBER, TORQUE
from shaftopt.study.language import ANY, COUNT, POSITIVE, Item, Table, declare, glossary

TOOTH_KEYS = ("pressure_angle", "helix_angle", "hand", "cone_angle", "thrust")
BELT_KEYS = ("tension_ratio", "wrap_angle", "pull_factor")
WHEEL_KEYS = ("direction", "wheel", *TOOTH_KEYS, *BELT_KEYS)
MESH_KEYS = (*WHEEL_KEYS, "module", "shaft_angle")  # those that bend the shafts
TEETH = Quantity("teeth", NUMBER, "z", "Teeth")  # numbered by wheel, as the diameter is
OFFSET = Working("offset", ANGLE, "θ_0", "Angular offset")  # a link's twist when its end carries no torque
_WIND_UP = Quantity("offset", ANGLE, "θ_0", "Angular offset")


class Gear(Item):
    fields = ("name", "between", "diameters", "teeth", "offset", "reverses", *MESH_KEYS)
    ratio = Quantity("ratio", NUMBER, "i", "Ratio")  # the second wheel's size over the first's
    gain = Working("ratio", NUMBER, "i", "Ratio", inline=True)  # the second wheel's signed turn for one of the first
    inverse_gain = Working("inverse", NUMBER)
    mesh_torque = Working("mesh torque", TORQUE)  # on the second wheel
    force = glossary.FORCE

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        model, stations = self.model, table.labels("between")
        if len(stations) != 2 or stations[0] == stations[1]:
            raise InputError(table.at("between"), 'give two different stations, such as ["B", "C"].')
        self.start, self.end = stations
        measure = table.one_of("diameters", "teeth")
        sizes = table.raw.get(measure)
        if not isinstance(sizes, list | tuple) or len(sizes) != 2:
            raise InputError(table.at(measure or "diameters"), "give two diameters, or two teeth counts, as a list.")
        quantity, rule = (TEETH, COUNT) if measure == "teeth" else (glossary.DIAMETER, POSITIVE)
        wheels = [
            declare(self.draft, quantity.of(self, number), size, f"{table.at(measure)}[{number}]", rule)
            for number, size in enumerate(sizes, 1)
        ]
        self.reverses = table.flag("reverses", True)
        model.add(self.ratio, lambda first, second: second / first, *wheels)
        model.add(self.inverse_gain, np.negative if self.reverses else np.positive, self.ratio)
        model.add(self.gain, lambda inverse: 1 / inverse, self.inverse_gain)
        self.offset: Key | None = None
        if "offset" in table:
            wound = table.value(_WIND_UP, ANY)
            self.offset = model.add(OFFSET.of(self), lambda gain, wound: -gain * wound, self.gain, wound)
        self.draft.note("Gears, belts and levers are rigid, with no backlash or loss.")

    def diameter(self, wheel: int) -> Key:
        return glossary.DIAMETER.of(self, wheel)

    def add_response(self, torque: Key) -> None:
        self.model.alias(self.mesh_torque, torque)
        if self.diameter(2) in self.model:
            self.model.add(self.force, lambda torque, d: 2 * np.abs(torque) / d, self.mesh_torque, self.diameter(2))
