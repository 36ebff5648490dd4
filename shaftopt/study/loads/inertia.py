"""An inertia that is run up to speed, or that winds the shaft up when the far end jams."""

from collections.abc import Callable

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import INERTIA, NUMBER, STIFFNESS, TIME
from shaftopt.mechanics.elements import drives
from shaftopt.study.loads.load import Load, Train
from shaftopt.study.parts import Materials


class Inertia(Load):
    """Its size and its sense rest on the rest of its train, so its torque is defined in `join`."""

    source, companions = "inertia", ("run_up_time", "sudden_stop")
    summary, is_driven = "inertia with run_up_time or sudden_stop", True
    inertia = Quantity("inertia", INERTIA, "I", "Moment of inertia")
    run_up_time = Quantity("run_up_time", TIME, "t", "Run-up time")
    stiffness = Working("stiffness", STIFFNESS, "k_s", "Torsional stiffness at the inertia")

    @property
    def stops(self) -> bool:
        return self.table.flag("sudden_stop", False)

    def add_torque(self, materials: Materials) -> None:
        table = self.table
        table.value(self.inertia)
        if self.speed not in self.model:
            raise InputError(table.at("speed"), "an inertia gives a torque only with a speed. Add speed.")
        if self.stops:
            self.has_power = False
            table.refuse(
                ["run_up_time"], "does not go with sudden_stop. Keep one, and check the other in its own study."
            )
            table.refuse(("efficiency", "driven"), "does not go with sudden_stop, which loses no energy. Remove it.")
        elif "run_up_time" in table:
            table.value(self.run_up_time)
        else:
            problem = "an inertia gives a torque only as its speed changes. Add run_up_time, or sudden_stop = true."
            raise InputError(table.place, f"{problem} For vibration, put it in a [disk].")

    def join(self, train: Train) -> None:
        others = [load for load in train.loads if not isinstance(load, Inertia) and not train.floats]
        # Positive where another load drives the train, and negative where it takes off.
        senses = [self.sense * train.sense(self, load) for load in others]
        torques = [load.torque for load in others]
        function: Callable[..., Array]
        if self.stops:
            self._check_stop(train, senses, torques)
            function, inputs = _stopping_torque, [self.inertia, self.speed, self._stiffness(train), self.gear_ratio]
        else:
            function, inputs = drives.run_up_torque, [self.inertia, self.speed, self.run_up_time]
            self.draft.note(
                "A run-up is from rest at an even rate, and counts only the load's own inertia. A motor's starting "
                "torque or a clutch's grab may be far higher."
            )

        def torque(*values: Array) -> Array:
            size = self.sense * function(*values[: len(inputs)])
            takes_off = np.bool_(train.floats)
            for sense, other in zip(senses, values[len(inputs) :], strict=True):
                takes_off = takes_off | (sense * other < 0)
            return np.where(takes_off, -size, size)

        self.model.add(self.torque, torque, *inputs, *torques)
        if (others or train.floats) and not self.stops:
            rule = "it is a take-off" if train.floats else "it is a take-off if one of them is, and else adds to them"
            self.draft.note(f"The run-up of {self.name} acts together with the other loads: {rule}.")

    def _stiffness(self, train: Train) -> Key:
        model, compliance = self.model, train.compliance(self)
        if compliance is None:
            problem = f"no shaft lies between {self.station} and a fixed station, so the torque has no bound."
            raise InputError(self.table.at("sudden_stop"), f"{problem} Put the inertia at the shaft's free end.")
        for key in model.lacks(compliance):
            if key in model.absent:
                problem = f"the torque of a sudden stop rests on stiffness, and {model.absent[key]}"
                raise InputError(self.table.at("sudden_stop"), problem)
        return model.inverse(self.stiffness, compliance)

    def _check_stop(self, train: Train, senses: list[int], torques: list[Key]) -> None:
        """It swings both ways, so one load case covers it only where it adds to the steady torque in every part."""
        place, apart = self.table.at("sudden_stop"), "Check the stop in a study of its own."
        others = [load for load in train.loads if load is not self]
        if train.floats:
            problem = "a sudden stop needs the station that jams, away from the inertia."
            raise InputError(place, f'{problem} Name it at the top of the study, as fixed = ["…"].')
        for load in others:
            if isinstance(load, Inertia):
                problem = f"a sudden stop is found for one inertia, and {load.name} is another on the same train."
                raise InputError(place, f"{problem} Lump them into one, or check each in a study of its own.")
        if train.wound or (train.looped and any(load.station != self.station or load.member for load in others)):
            problem = "in a statically indeterminate train, a sudden stop adds only to loads at its own station."
            raise InputError(place, f"{problem} {apart}")
        if len(others) > 1:

            def opposed(*values: Array) -> Array:
                signed = np.broadcast_arrays(*(sense * one for sense, one in zip(senses, values, strict=True)))
                return 1.0 * ((np.min(signed, axis=0) < 0) & (np.max(signed, axis=0) > 0))

            key = self.model.add(self.working("opposed", NUMBER), opposed, *torques)
            problem = f"the other loads turn both ways, so a sudden stop cannot be added to them all. {apart}"
            self.draft.require(key, "max", 0.5, place, problem)
        self.draft.note(
            f"In the sudden stop, {' and '.join(train.held)} stops dead and all the energy of {self.name} winds the "
            "shaft up, so a stiffer shaft takes more torque. Damping, backlash, unstated couplings, and the inertia of "
            "shafts and disks are left out." + " The other loads stay on, and the stop adds to them." * bool(others)
        )


def _stopping_torque(inertia: Array, speed: Array, stiffness: Array, gear_ratio: Array) -> Array:
    """At the source, which feels the shaft's stiffness over the square of the ratio."""
    return drives.stopping_torque(inertia, speed, stiffness) / gear_ratio
