"""The numbers to put into an equation, such that a calculator gives the printed result from them."""

from collections.abc import Iterator
from math import isfinite
from typing import NamedTuple

from shaftopt.inputs import kinds
from shaftopt.inputs.kinds import INCH, POUND_FORCE, PSI, Kind, Unit
from shaftopt.report.figures import DIGITS
from shaftopt.study.symbols import Symbols
from shaftopt.study.tracing import Expr

_MOST_DIGITS = 12
_RADIANS = {kinds.ANGLE: Unit("rad", 1), kinds.SPEED: Unit("rad/s", 1)}
# Units that need no conversion factors among them; what is not listed is as displayed.
_COHERENT = {
    "SI": {
        **_RADIANS,
        kinds.TORQUE: Unit("N·mm", 1e-3),
        kinds.TORQUE_PER_LENGTH: Unit("N·mm/mm", 1),
        kinds.VOLUME: Unit("mm³", 1e-9),
        kinds.MODULUS: Unit("MPa", 1e6),
        kinds.TWIST_RATE: Unit("rad/mm", 1e3),
        kinds.STIFFNESS: Unit("N·mm/rad", 1e-3),
    },
    "US": {
        **_RADIANS,
        kinds.TORQUE: Unit("lbf·in", POUND_FORCE * INCH),
        kinds.STRESS: Unit("psi", PSI),
        kinds.MODULUS: Unit("psi", PSI),
        kinds.POWER: Unit("lbf·in/s", POUND_FORCE * INCH),
        kinds.TWIST_RATE: Unit("rad/in", 1 / INCH),
        kinds.STIFFNESS: Unit("lbf·in/rad", POUND_FORCE * INCH),
    },
}
_US_DYNAMIC = {
    kinds.MASS: Unit("lbf·s²/in", POUND_FORCE / INCH),
    kinds.DENSITY: Unit("lbf·s²/in⁴", POUND_FORCE / INCH**4),
}
_TYPESET = (("*", "·"), ("^2", "²"), ("^3", "³"), ("^4", "⁴"))


class Reading(NamedTuple):
    """A number, as rounded for print, and its unit."""

    number: float
    unit: Unit


class Substitution(NamedTuple):
    inputs: dict[str, Reading]
    result: Reading


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{digits}g}")


def displayed(value: float, kind: Kind, units: str) -> Reading:
    unit = kind.shown_in(units)
    return Reading(rounded(value / unit.factor), unit)


def substitute(key: str, equation: Expr, symbols: Symbols, units: str) -> Substitution:
    """In the most familiar units that need no conversion, and to the fewest digits that give the result."""
    names = equation.keys()
    used = {symbols[name].kind for name in (key, *names)}
    value = symbols[key].value
    like = [abs(symbols[name].value) for name in names if symbols[name].kind == symbols[key].kind]
    noise = 1e-12 * max(like, default=0) if equation.op == "+" else 0
    for system in _systems(used, units):
        unit = system[symbols[key].kind]
        result = Reading(rounded(value / unit.factor) if abs(value) > noise or not isfinite(value) else 0, unit)
        for digits in range(DIGITS, _MOST_DIGITS + 1):
            inputs = {
                name: Reading(rounded(symbols[name].value / its.factor, digits), its)
                for name in names
                for its in [system[symbols[name].kind]]
            }
            found = equation.evaluate({name: reading.number for name, reading in inputs.items()})
            # The slack admits a result that lies just between two roundings.
            near = {rounded(found * (1 + slack)) for slack in (-1e-10, 1e-10)}
            if result.number in near or (result.number == 0 and abs(found) * unit.factor <= noise):
                return Substitution(inputs, result)
    return Substitution(inputs, result)


def _systems(used: set[Kind], units: str) -> Iterator[dict[Kind, Unit]]:
    shown = {kind: kind.shown_in(units) for kind in used}
    yield shown
    yield shown | _RADIANS
    yield shown | _COHERENT[units]
    if units == "US":
        yield shown | _COHERENT[units] | _US_DYNAMIC
    yield {kind: _base_unit(kind) for kind in used}


def _base_unit(kind: Kind) -> Unit:
    label = kind.si_unit
    for plain, typeset in _TYPESET:
        label = label.replace(plain, typeset)
    return Unit(label, 1)
