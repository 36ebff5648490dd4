"""An operand that records the arithmetic done on it, so that a function gives up its own equation.

It also carries its value for one design. Comparisons use that, so the equation is that of the branch taken.
"""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

MOST_SIZE = 90  # operators and operands; a longer equation is no help to a reader
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: reduce(np.add, terms),
    "*": lambda *factors: reduce(np.multiply, factors),
    "max": lambda *values: reduce(np.maximum, values),
    "min": lambda *values: reduce(np.minimum, values),
    **{"/": np.divide, "^": np.power, "-": np.negative, "abs": np.abs, "sqrt": np.sqrt, "ln": np.log},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "tanh", "cosh", "exp", "log10", "arctan")},
}
_COMPARISONS = ("greater", "greater_equal", "less", "less_equal", "equal", "not_equal", "isfinite", "isnan", "isinf")


class Untraceable(TypeError):
    """The function does more than arithmetic, or too much of it."""


class Expr:
    """`op` is "symbol", "number", or a key of _ARITHMETIC; "-" negates."""

    def __init__(self, op: str, *operands: "Expr", value: float = np.nan, key: str = "") -> None:
        self.op, self.operands, self.key = op, operands, key
        self.size: int = 1 + sum(one.size for one in operands)
        # A plain list of symbols wraps well at any length.
        if self.size > MOST_SIZE and any(one.size > 6 for one in operands):
            raise Untraceable
        self.value: np.float64 = np.float64(_ARITHMETIC[op](*(one.value for one in operands)) if operands else value)

    def __repr__(self) -> str:
        return f"{self.op}{list(self.operands)}" if self.operands else self.key or repr(float(self.value))

    def __format__(self, style: str) -> str:
        return format(self.value, style)

    def keys(self) -> list[str]:
        return [self.key] if self.key else list(dict.fromkeys(key for one in self.operands for key in one.keys()))  # noqa: SIM118

    def evaluate(self, values: Mapping[str, float]) -> float:
        if not self.operands:
            return values[self.key] if self.key else float(self.value)
        with np.errstate(all="ignore"):
            return float(_ARITHMETIC[self.op](*(one.evaluate(values) for one in self.operands)))

    def is_number(self, value: float) -> bool:
        return self.op == "number" and self.value == value

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name, operands = ufunc.__name__, [as_expr(one) for one in inputs]
        if method != "__call__" or options:
            raise Untraceable
        if name in _COMPARISONS:
            return ufunc(*(one.value for one in operands))
        if name in _UFUNCS:
            return _UFUNCS[name](*operands)
        if name not in _ARITHMETIC:
            raise Untraceable
        return Expr(name, *operands)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function is np.where and np.size(arguments[0]) == 1:
            return arguments[1] if arguments[0] else arguments[2]
        if function is np.round and len(arguments) == 2 and arguments[1] >= 12:
            return arguments[0]  # it only clears round-off
        if function is np.clip and len(arguments) == 3:
            value, low, high = arguments
            return low if value < low else high if value > high else value
        raise Untraceable

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise Untraceable

    def __bool__(self) -> bool:
        return bool(self.value)


def _add_operators() -> None:
    """Python's operators go the same way as NumPy's functions."""
    binary = {"add": np.add, "sub": np.subtract, "mul": np.multiply, "truediv": np.divide, "pow": np.power}
    for name, ufunc in binary.items():
        setattr(Expr, f"__{name}__", lambda one, other, ufunc=ufunc: ufunc(one, other))
        setattr(Expr, f"__r{name}__", lambda one, other, ufunc=ufunc: ufunc(other, one))
    for name, sign in {"neg": np.negative, "pos": np.positive, "abs": np.abs}.items():
        setattr(Expr, f"__{name}__", lambda one, sign=sign: sign(one))
    for name in ("lt", "le", "gt", "ge", "eq", "ne"):
        compare = getattr(operator, name)
        setattr(Expr, f"__{name}__", lambda one, other, compare=compare: compare(one.value, as_expr(other).value))


def symbol(key: str, value: float) -> Expr:
    return Expr("symbol", value=value, key=key)


def as_expr(value: Any) -> Expr:
    if isinstance(value, Expr):
        return value
    if not isinstance(value, int | float | np.number | np.bool_ | np.ndarray) or np.size(value) != 1:
        raise Untraceable
    number = float(np.ravel(value)[0])
    return Expr("-", Expr("number", value=-number)) if number < 0 else Expr("number", value=number)


def _flat(op: str, operands: tuple[Expr, ...]) -> list[Expr]:
    return [inner for one in operands for inner in (one.operands if one.op == op else (one,))]


def _sum(*operands: Expr) -> Expr:
    terms: list[Expr] = []
    for term in _flat("+", operands):
        # By position, since == compares values.
        cancelled = [at for at, one in enumerate(terms) if _cancels(one, term)]
        if cancelled:
            del terms[cancelled[0]]
        elif not term.is_number(0):
            terms.append(term)
    if all(not term.keys() for term in terms):
        return as_expr(sum(term.value for term in terms))
    return terms[0] if len(terms) == 1 else Expr("+", *terms)


def _cancels(one: Expr, other: Expr) -> bool:
    return one.size + other.size == 3 and repr(one) == repr(_negative(other))


def _negative(one: Expr) -> Expr:
    return one.operands[0] if one.op == "-" else one if one.is_number(0) else Expr("-", one)


def _fraction(above: list[Expr], below: list[Expr]) -> Expr:
    """As a textbook writes it: one sign, one bar, numbers first, and no factor of 1."""
    sides: tuple[list[Expr], list[Expr]] = [], []
    waiting, negative = [(one, 0) for one in above] + [(one, 1) for one in below], False
    while waiting:
        one, side = waiting.pop(0)
        if one.op in ("-", "*", "/"):
            negative ^= one.op == "-"
            waiting[:0] = [(inner, side ^ (one.op == "/" and index == 1)) for index, inner in enumerate(one.operands)]
        elif one.is_number(0) and not side:
            return one
        elif not one.is_number(1):
            sides[side].append(one)
    top, bottom = (_product(factors) for factors in _reduced(*sides))
    whole = top if bottom.is_number(1) else Expr("/", top, bottom)
    return _negative(whole) if negative else whole


def _reduced(above: list[Expr], below: list[Expr]) -> tuple[list[Expr], list[Expr]]:
    """With like factors gathered into powers, and whole numbers cancelled."""
    wholes, bases, powers = [1, 1], dict[object, Expr](), dict[object, float]()
    for side, factors in enumerate((above, below)):
        for one in factors:
            raised = one.op == "^" and one.operands[1].op == "number"
            base, power = (one.operands[0], float(one.operands[1].value)) if raised else (one, 1.0)
            if one.op == "number" and one.value.is_integer() and 0 < one.value < 1000:
                wholes[side] *= int(one.value)
                continue
            name = base.key or (float(base.value) if base.op == "number" else ("part", id(base)))
            bases[name], powers[name] = base, powers.get(name, 0) + (-power if side else power)
    above, below = (
        [as_expr(number) for number in [whole // math.gcd(*wholes)] if number != 1]
        + [_raised(bases[name], sign * power) for name, power in powers.items() if sign * power > 0]
        for whole, sign in zip(wholes, (1, -1), strict=True)
    )
    return above, below


def _raised(base: Expr, power: float) -> Expr:
    return base if power == 1 else Expr("^", base, as_expr(power))


def _product(factors: list[Expr]) -> Expr:
    factors = sorted(
        factors, key=lambda one: (bool(one.keys()), one.op != "number", one.op == "number" and one.value % 1 != 0)
    )
    return Expr("*", *factors) if len(factors) > 1 else factors[0] if factors else as_expr(1)


def _power(base: Expr, exponent: Expr) -> Expr:
    if base.op == "number" and not exponent.keys():
        return as_expr(base.value**exponent.value)
    if base.op == "-" and exponent.is_number(2):
        base = base.operands[0]
    return base if exponent.is_number(1) else Expr("^", base, exponent)


def _magnitude(one: Expr) -> Expr:
    one = one.operands[0] if one.op == "-" else one
    return one if one.value >= 0 else Expr("abs", one)


def _root(one: Expr) -> Expr:
    if one.is_number(0) or one.is_number(1):
        return one
    return _magnitude(one.operands[0]) if one.op == "^" and one.operands[1].is_number(2) else Expr("sqrt", one)


def _extreme(op: str, *operands: Expr) -> Expr:
    distinct = list({one.key or id(one): one for one in _flat(op, operands)}.values())
    return distinct[0] if len(distinct) == 1 else Expr(op, *distinct)


def _hypotenuse(*sides: Expr) -> Expr:
    return _root(_sum(*(_power(one, as_expr(2)) for one in sides)))


_UFUNCS: dict[str, Callable[..., Expr]] = {
    "add": _sum,
    "subtract": lambda one, other: _sum(one, _negative(other)),
    "multiply": lambda one, other: _fraction([one, other], []),
    "divide": lambda one, other: _fraction([one], [other]),
    "power": _power,
    "square": lambda one: _power(one, as_expr(2)),
    "negative": _negative,
    "positive": lambda one: one,
    "absolute": _magnitude,
    "maximum": lambda one, other: _extreme("max", one, other),
    "minimum": lambda one, other: _extreme("min", one, other),
    "sqrt": _root,
    "hypot": _hypotenuse,
    "log": lambda one: Expr("ln", one),
}
_add_operators()
