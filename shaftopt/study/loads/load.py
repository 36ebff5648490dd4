"""What all loads share: a station, a speed, and the factors between the source and the shaft."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar, NamedTuple

from shaftopt.graph import Array, Key, Node, Quantity, Term, Working
from shaftopt.inputs.curves.curve import Curve
from shaftopt.inputs.quantities.kinds import NUMBER, POWER, SPEED, TORQUE
from shaftopt.study.driveline import WHEEL_KEYS, Driveline
from shaftopt.study.language import ANY, FRACTION, Item, Table, glossary
from shaftopt.study.parts import Materials, Member

SPREAD_KEYS = ("force_y_per_length", "force_z_per_length")
_ACROSS = ("force_y", "force_z", "moment_y", "moment_z", *SPREAD_KEYS)
OTHER_SOURCES = (*_ACROSS, "axial_force", "bending_moment", "alternating_torque", "orders", "speed_range", "speed")
ROTATING_LOAD_KEYS = (*OTHER_SOURCES[:-1], "pitch_diameter", *WHEEL_KEYS)
AS_GIVEN = "A load with no service_factor is taken as given, with no allowance for shock or starting."


class Train(NamedTuple):
    """Stations that turn together, as the loads on them see it."""

    loads: "Sequence[Load]"  # those with a steady torque
    held: Sequence[str]  # the stations that react it
    looped: bool  # it is statically indeterminate
    wound: bool  # a gear's offset preloads it
    sense: "Callable[[Load, Load], int]"  # -1 where gears make their stations turn opposite ways
    compliance: "Callable[[Load], Key | None]"  # at a load's station; None where that is held rigidly

    @property
    def floats(self) -> bool:
        return not self.held


class Load(Item):
    """As it stands, a load with no steady torque. A kind of load names its `source` and defines its `torque`."""

    source: ClassVar[str] = ""  # the field that selects the kind
    companions: ClassVar[tuple[str, ...]] = ()  # fields that go only with it
    summary: ClassVar[str] = ""  # how a message offers it, if not by its source alone
    is_driven: ClassVar[bool] = False  # where the study does not say
    has_power = True  # its torque acts at its speed
    member: Member | None = None  # that it is spread along
    curve: Curve | None = None
    sense = 1  # -1 where gears make its shaft turn backwards
    peaks: tuple[Key, ...] = ()  # the factor of a universal joint, if there is one

    torque = replace(glossary.TORQUE, symbol="T_s", meaning="Torque at the source")
    power = Quantity("power", POWER, "P", "Power")
    speed = glossary.SPEED
    service_factor = Quantity("service_factor", NUMBER, "K_s", "Service factor")
    gear_ratio = Quantity("gear_ratio", NUMBER, "i", "Gear ratio")
    efficiency = Quantity("efficiency", NUMBER, "η", "Efficiency")
    factor = Working("factor", NUMBER)  # the three together, and the peak
    shaft_speed = Working("shaft speed", SPEED)
    design_torque = Quantity("design_torque", TORQUE, "T_d", "Design torque", signed=True)  # what reaches the shaft

    def __init__(self, table: Table, driveline: Driveline) -> None:
        super().__init__(table)
        self.station = self.locate(driveline)

    def locate(self, driveline: Driveline) -> str:
        table = self.table
        if "on" in table and "at" not in table:  # it has a distributed force
            shafts = driveline.pieces_on(table)
            if len(shafts) < len(driveline.members):
                pointed = [key for key in (self.source, *ROTATING_LOAD_KEYS) if key not in SPREAD_KEYS]
                table.refuse(pointed, "acts at one station, and on names a shaft. Add at, or give it its own [[load]].")
                return shafts[0].start
        return driveline.locate(table, driveline.last_station)

    def add_torque(self, materials: Materials) -> None:
        """Comes after the factors and the speeds."""

    def join(self, train: Train) -> None:
        """Comes once it is known how its train is held, and before the torques are carried through it."""

    def add_response(self, compliance: Key | None) -> None:
        """Comes after the rotations. `compliance` is that at its station, where it is the only point load."""

    def add_factors(self) -> None:
        table = self.table
        table.value(self.service_factor, default=1)
        table.value(self.gear_ratio, default=1)
        table.value(self.efficiency, FRACTION, default=1)
        if "service_factor" in table:
            text = f"Warning: the service_factor of {self.name} is below 1, so it lowers the load."
            self.draft.remark(lambda factor: factor < 1, self.service_factor, text=text)
        elif self.source:
            self.draft.note(AS_GIVEN)

    def set_factor(self) -> None:
        driven = self.table.flag("driven", self.is_driven)

        def factor(k: Array, i: Array, eta: Array, *peak: Array) -> Array:
            steady = k * i / eta if driven else k * i * eta
            return steady * peak[0] if peak else steady

        inputs = self.service_factor, self.gear_ratio, self.efficiency, *self.peaks
        self.model.replace(Node(self.factor, factor, inputs))

    def add_design_torque(self) -> None:
        model, driven = self.model, self.table.flag("driven", self.is_driven)
        self.set_factor()
        model.total(self.design_torque, [Term(1, self.torque, (self.factor,))])
        self.draft.demands.append(model.magnitude(self.design_torque))
        if self.speed in model and self.has_power:
            model.shared(self.power, lambda torque, speed, s=self.sense: s * torque * speed, self.torque, self.speed)
        if "efficiency" in self.table and driven:
            self.draft.note(f"{self.name} is driven, so its efficiency raises the torque on the shaft.")
        elif "efficiency" in self.table:
            effect = "lowers the torque on the shaft; driven = true would raise it"
            self.draft.note(f"{self.name} drives, so its efficiency {effect}.")


class TorqueLoad(Load):
    source = "torque"

    def add_torque(self, materials: Materials) -> None:
        self.table.value(self.torque, ANY)
