"""The SI size of each unit in `unit_names`, since pint takes longer to start than most studies take to solve.

Each is the float that pint gives, to the last bit, and a test holds them so. pint is asked about any other name.
"""

from math import pi

from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.kinds import Dimension

_BY_KIND = {
    kinds.LENGTH: {
        "meter": 1,
        "millimeter": 1e-3,
        "centimeter": 1e-2,
        "decimeter": 0.1,
        "kilometer": 1e3,
        "micrometer": 1e-6,
        "inch": 0.0254,
        "foot": 0.3048,
        "yard": 0.9144,
        "microinch": 2.54e-8,
        "thou": 2.54e-5,
    },
    kinds.VOLUME: {"liter": 1e-3, "cubic_centimeter": 1e-6},
    kinds.MASS: {
        "kilogram": 1,
        "gram": 1e-3,
        "metric_ton": 1e3,
        "pound": 0.45359237,
        "ounce": 0.028349523125,
        "slug": 14.59390293720637,
    },
    kinds.FORCE: {
        "newton": 1,
        "millinewton": 1e-3,
        "micronewton": 1e-6,
        "centinewton": 1e-2,
        "decinewton": 0.1,
        "decanewton": 10,
        "kilonewton": 1e3,
        "meganewton": 1e6,
        "giganewton": 1e9,
        "force_kilogram": 9.80665,
        "force_gram": 9.80665e-3,
        "force_metric_ton": 9806.65,
        "force_pound": 4.4482216152605005,
        "force_ounce": 0.2780138509537813,
        "kip": 4448.2216152605015,
    },
    kinds.STRESS: {
        "pascal": 1,
        "kilopascal": 1e3,
        "megapascal": 1e6,
        "gigapascal": 1e9,
        "bar": 1e5,
        "psi": 6894.7572931683635,
        "ksi": 6894757.293168364,
        "megapsi": 6894757293.168363,
    },
    kinds.POWER: {
        "watt": 1,
        "milliwatt": 1e-3,
        "kilowatt": 1e3,
        "megawatt": 1e6,
        "horsepower": 745.6998715822701,
        "metric_horsepower": 735.49875,
    },
    kinds.TIME: {"second": 1, "minute": 60, "hour": 3600, "day": 86400, "week": 7 * 86400, "year": 365.25 * 86400},
    kinds.ANGLE: {
        "radian": 1,
        "milliradian": 1e-3,
        "degree": pi / 180,
        "arcminute": 0.00029088820866572163,
        "arcsecond": 4.84813681109536e-06,
        "turn": 2 * pi,
    },
    kinds.SPEED: {
        "revolutions_per_minute": pi / 30,
        "kilorevolutions_per_minute": 104.71975511965977,
        "revolutions_per_second": 2 * pi,
    },
    kinds.FREQUENCY: {"hertz": 1, "kilohertz": 1e3},
    kinds.NUMBER: {"percent": 0.01},
}

SIZES: dict[str, tuple[float, Dimension]] = {
    name: (float(size), kind.dimension) for kind, sizes in _BY_KIND.items() for name, size in sizes.items()
}
