"""[[duty]]: a block of service, with its time, its speed and the scale of its loads."""

from collections.abc import Mapping, Sequence

import numpy as np

from shaftopt.graph import Key, Quantity
from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.study.language import ANY, NOT_NEGATIVE, POSITIVE, Item, Table, declare, glossary
from shaftopt.study.language.values import FORM_KEYS
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.log import SERVICE_TIME


class Block(Item):
    fields = ("name", "time", "cycles", "speed", "at", "scale", "starts")
    time = SERVICE_TIME
    cycles = Quantity("cycles", NUMBER, "n", "Turns")
    speed = glossary.SPEED
    scale = Quantity("scale", NUMBER, "s", "Scale of the loads")
    starts = Quantity("starts", NUMBER, "n_0", "Starts from no load")

    def __init__(self, table: Table, loads: Sequence[Load], usual_speed: Key | None) -> None:
        """With no speed at all, it has either no `time` or no `cycles`."""
        super().__init__(table)
        model, given = self.model, table.one_of("time", "cycles")
        if not given:
            raise InputError(table.place, 'the block has no length. Give its time, such as "2000 h", or its cycles.')
        table.value(self.time if given == "time" else self.cycles)
        if "speed" in table:
            table.value(self.speed, NOT_NEGATIVE if given == "time" else POSITIVE)
        elif usual_speed:
            model.alias(self.speed, usual_speed, "input")
            self.draft.note("A block with no speed runs at the highest that the loads give.")
        if self.speed in model and given == "time":
            model.add(self.cycles, turns_in, self.time, self.speed)
        elif self.speed in model:
            model.add(self.time, lambda cycles, speed: 2 * np.pi * cycles / speed, self.cycles, self.speed)
        if "starts" in table:
            table.value(self.starts, NOT_NEGATIVE)
        self.scales = self._read_scales([load.name for load in loads])

    def _read_scales(self, names: Sequence[str]) -> dict[str, Key]:
        """By the name of the load."""
        raw, place = self.table.raw.get("scale"), self.table.at("scale")
        if not isinstance(raw, Mapping) or (set(raw) <= set(FORM_KEYS) and set(raw).isdisjoint(names)):
            return dict.fromkeys(names, self.table.value(self.scale, ANY, default=1))
        scales = dict.fromkeys(names, self.model.number(1))
        for name, value in raw.items():
            if name not in names:
                hint = suggestion(str(name), names)
                raise InputError(place, f"no load is called {quoted(name)}. {hint} A [[load]] takes a name.")
            scale = Quantity(f"scale.{name}", NUMBER, f"s_{name}", f"Scale of {name}").of(self)
            scales[name] = declare(self.draft, scale, value, f"{place}.{name}", ANY)
        if len(raw) < len(names):
            self.draft.note("A load that a block's table of scales leaves out acts in full in that block.")
        return scales


def turns_in(time: np.ndarray, speed: np.ndarray) -> np.ndarray:
    return time * speed / (2 * np.pi)
