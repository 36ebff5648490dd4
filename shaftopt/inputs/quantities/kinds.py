"""The kinds of value that a study holds, with their dimensions and the units they are shown in."""

from dataclasses import dataclass
from math import pi
from typing import NamedTuple

INCH = 0.0254
POUND = 0.45359237
POUND_FORCE = POUND * 9.80665
FOOT = 12 * INCH
PSI = POUND_FORCE / INCH**2


class Dimension(NamedTuple):
    """Exponents of the base units. `angle` only tells like kinds apart, such as a torque and a stiffness."""

    length: float = 0
    mass: float = 0
    time: float = 0
    angle: float = 0


class Unit(NamedTuple):
    label: str
    factor: float  # SI value of one such unit


@dataclass(frozen=True)
class Kind:
    name: str
    dimension: Dimension
    si_unit: str  # as written in JSON
    metric: Unit
    customary: Unit

    def shown_in(self, system: str) -> Unit:
        """The unit for people to read, in the "SI" or the "US" system."""
        return self.customary if system == "US" else self.metric


class Amount(NamedTuple):
    """A quantity that has been read already."""

    value: float  # SI
    kind: Kind
    text: str  # as it was typed, with its unit


KINDS: list[Kind] = []


def _kind(
    name: str, dimension: Dimension, si_unit: str, metric: tuple[str, float], us: tuple[str, float] | None = None
) -> Kind:
    KINDS.append(Kind(name, dimension, si_unit, Unit(*metric), Unit(*(us or metric))))
    return KINDS[-1]


NUMBER = _kind("plain number", Dimension(), "", ("", 1))
LENGTH = _kind("length", Dimension(1), "m", ("mm", 1e-3), ("in", INCH))
AREA = _kind("area", Dimension(2), "m^2", ("mm²", 1e-6), ("in²", INCH**2))
VOLUME = _kind("volume", Dimension(3), "m^3", ("cm³", 1e-6), ("in³", INCH**3))
SECOND_MOMENT = _kind("second moment of area", Dimension(4), "m^4", ("mm⁴", 1e-12), ("in⁴", INCH**4))
MASS = _kind("mass", Dimension(0, 1), "kg", ("kg", 1), ("lb", POUND))
MASS_PER_LENGTH = _kind("mass per length", Dimension(-1, 1), "kg/m", ("kg/m", 1), ("lb/ft", POUND / FOOT))
DENSITY = _kind("density", Dimension(-3, 1), "kg/m^3", ("kg/m³", 1), ("lb/in³", POUND / INCH**3))
INERTIA = _kind("moment of inertia", Dimension(2, 1), "kg*m^2", ("kg·m²", 1), ("lb·in²", POUND * INCH**2))
FORCE = _kind("force", Dimension(1, 1, -2), "N", ("N", 1), ("lbf", POUND_FORCE))
TORQUE = _kind("torque", Dimension(2, 1, -2), "N*m", ("N·m", 1), ("lbf·ft", POUND_FORCE * FOOT))
TORQUE_PER_LENGTH = _kind("torque per length", Dimension(1, 1, -2), "N*m/m", ("N·m/m", 1), ("lbf·in/in", POUND_FORCE))
STRESS = _kind("stress", Dimension(-1, 1, -2), "Pa", ("MPa", 1e6), ("ksi", 1e3 * PSI))
MODULUS = _kind("modulus", Dimension(-1, 1, -2), "Pa", ("GPa", 1e9), ("ksi", 1e3 * PSI))
POWER = _kind("power", Dimension(2, 1, -3), "W", ("kW", 1e3), ("hp", 550 * POUND_FORCE * FOOT))
ANGLE = _kind("angle", Dimension(angle=1), "rad", ("deg", pi / 180))
TWIST_RATE = _kind(
    "angle per length", Dimension(-1, angle=1), "rad/m", ("deg/m", pi / 180), ("deg/ft", pi / 180 / FOOT)
)
SPEED = _kind("rotational speed", Dimension(time=-1, angle=1), "rad/s", ("rpm", pi / 30))
FREQUENCY = _kind("frequency", Dimension(time=-1), "Hz", ("Hz", 1))
STIFFNESS = _kind(
    "torsional stiffness", Dimension(2, 1, -2, -1), "N*m/rad", ("N·m/rad", 1), ("lbf·ft/rad", POUND_FORCE * FOOT)
)
SPRING_RATE = _kind("spring rate", Dimension(0, 1, -2), "N/m", ("N/mm", 1e3), ("lbf/in", POUND_FORCE / INCH))
# Money has no unit: a cost is in whatever currency the prices were given in.
PRICE = _kind("price per mass", Dimension(0, -1), "1/kg", ("/kg", 1), ("/lb", 1 / POUND))

# Only a field reads these. They stay out of KINDS, so a variable of "100 cc/rev" is a volume per radian.
DISPLACEMENT = Kind("volume per turn", Dimension(3), "m^3/rev", Unit("cm³/rev", 1e-6), Unit("in³/rev", INCH**3))
TIME = Kind("time", Dimension(time=1), "s", Unit("s", 1), Unit("s", 1))
LIFE = Kind("service time", Dimension(time=1), "s", Unit("h", 3600), Unit("h", 3600))

# These are never typed, so a unit is never matched against them.
COMPLIANCE = Kind(
    "rotation per torque",
    Dimension(-2, -1, 2, 1),
    "rad/(N*m)",
    Unit("rad/(N·m)", 1),
    Unit("rad/(lbf·in)", 1 / (POUND_FORCE * INCH)),
)
TRAVEL = Kind("travel per force", Dimension(0, -1, 2), "m/N", Unit("mm/N", 1e-3), Unit("in/lbf", INCH / POUND_FORCE))
TEXT = Kind("name", Dimension(), "", Unit("", 1), Unit("", 1))


def kind_with(dimension: Dimension) -> Kind:
    """The usual kind of this dimension, or one made up in SI base units."""
    for wanted in (dimension, dimension._replace(angle=0)):
        for kind in KINDS:
            if kind.dimension == wanted:
                return kind
    powers = zip(("m", "kg", "s"), dimension[:3], strict=True)
    unit = "*".join(base if power == 1 else f"{base}^{power:g}" for base, power in powers if power)
    return Kind(f"quantity in {unit}", dimension._replace(angle=0), unit, Unit(unit, 1), Unit(unit, 1))
