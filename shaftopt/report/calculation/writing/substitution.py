"""The numbers to put into an equation, such that a calculator gives the printed result from them."""

from collections.abc import Iterator
from math import floor, isclose, isfinite, log10
from operator import mul
from typing import NamedTuple

from shaftopt.graph.tracing import Expr
from shaftopt.inputs.quantities import Kind, kinds
from shaftopt.inputs.quantities.kinds import INCH, POUND_FORCE, PSI, Unit
from shaftopt.report.figures import DIGITS
from shaftopt.solving.explain.workings.symbols import Symbols

_MOST_DIGITS = 12
_ANY: tuple[float, ...] = ()  # the dimension of zero
_RADIANS = {kinds.ANGLE: Unit("rad", 1), kinds.SPEED: Unit("rad/s", 1)}
# Units that need no conversion factors among them; what is not listed is as displayed.
_COHERENT = {
    "SI": {
        **_RADIANS,
        kinds.TORQUE: Unit("N·mm", 1e-3),
        kinds.TORQUE_PER_LENGTH: Unit("N·mm/mm", 1),
        kinds.VOLUME: Unit("mm³", 1e-9),
        kinds.DISPLACEMENT: Unit("mm³/rev", 1e-9),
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
    kinds.INERTIA: Unit("lbf·in·s²", POUND_FORCE * INCH),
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
    empirical: bool  # its constants hold only in SI base units


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{_digits(value, digits)}g}")


def _digits(value: float, least: int) -> int:
    """As the tables show it: all before the point, and one more where that makes it exact."""
    if not isfinite(value) or not value:
        return least
    least = max(least, floor(log10(abs(value))) + 1) if abs(value) < 1e6 else least
    return least + isclose(value, float(f"{value:.{least + 1}g}"), rel_tol=1e-11)


def displayed(value: float, kind: Kind, units: str) -> Reading:
    return _reading(value, kind.shown_in(units), DIGITS)


def substitute(key: str, equation: Expr, symbols: Symbols, units: str) -> Substitution:
    """In the most familiar units that need no conversion, and to the fewest digits that give the result."""
    names = equation.keys()
    angles = {name for name in set(names) - _beyond_trigonometry(equation) if symbols[name].kind == kinds.ANGLE}
    used = {symbols[name].kind for name in (key, *names)}
    empirical = _dimension(equation, symbols) not in (symbols[key].kind.dimension[:3], _ANY)
    for system in list(_systems(used, units))[-1 if empirical else 0 :]:
        exact = symbols[key].value / system[symbols[key].kind].factor
        result = Reading(rounded(exact), system[symbols[key].kind])
        for digits in range(DIGITS, _MOST_DIGITS + 1):
            inputs = {name: _reading(symbols[name].value, system[symbols[name].kind], digits) for name in names}
            # A calculator takes degrees, and no digits of a right angle in radians give a cosine of zero.
            inputs |= {name: _reading(symbols[name].value, kinds.ANGLE.shown_in(units), digits) for name in angles}
            numbers = {name: one.number * (one.unit.factor if name in angles else 1) for name, one in inputs.items()}
            if _agrees(equation.evaluate(numbers), exact, max(map(abs, numbers.values()), default=0)):
                return Substitution(inputs, result, empirical)
    return Substitution(inputs, result, empirical)


def _beyond_trigonometry(part: Expr) -> set[str]:
    """The keys that stand anywhere but in a sine, cosine or tangent of one angle, or of a share of one."""
    if part.op in ("sin", "cos", "tan") and (part.operands[0].key or _is_share(part.operands[0])):
        return set()
    return {part.key} if part.key else set().union(*map(_beyond_trigonometry, part.operands))


def _is_share(part: Expr) -> bool:
    return part.op == "/" and bool(part.operands[0].key) and part.operands[1].op == "number"


def _reading(value: float, unit: Unit, digits: int) -> Reading:
    return Reading(rounded(value / unit.factor, digits), unit)


def _agrees(found: float, exact: float, scale: float) -> bool:
    """Whether both round to the same figure. The slack admits one that lies just between two."""
    if exact == 0:
        return abs(found) <= 1e-12 * min(scale, 1e3)
    shown = (float(f"{found * (1 + slack):.{_digits(exact, DIGITS)}g}") for slack in (-1e-10, 1e-10))
    return rounded(exact) in shown


def _dimension(part: Expr, symbols: Symbols) -> tuple[float, ...] | None:
    """Exponents of length, mass and time; None where the parts disagree."""
    if not part.operands:
        return symbols[part.key].kind.dimension[:3] if part.key else _ANY if part.value == 0 else (0, 0, 0)
    found = [one for operand in part.operands if (one := _dimension(operand, symbols)) != _ANY]
    known = [one for one in found if one is not None]
    if len(known) < len(found) or not known:
        return None if found else _ANY
    powers: dict[str, list[float]] = {
        "*": [1.0] * len(known),
        "/": [1, -1],
        "sqrt": [0.5],
        "^": [float(part.operands[-1].value), 0],
    }
    if part.op in powers:
        return tuple(round(sum(map(mul, powers[part.op], axis)), 6) for axis in zip(*known, strict=True))
    alike = part.op in ("+", "-", "abs", "max", "min") or not any(known[0])
    return known[0] if alike and len(set(known)) == 1 else None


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
