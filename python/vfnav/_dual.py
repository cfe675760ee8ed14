"""Forward-mode automatic differentiation, for fields that are written in Python."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias

import numpy as np

Scalar: TypeAlias = Any  # a float or a Dual

_PLAIN = float, int, np.floating, np.integer, np.bool_


class Dual:
    """A number that carries its partial derivatives by x, y and time.

    It works with the operators and with NumPy's functions. As in C++, a division by zero or a
    value outside a function's domain gives infinity or NaN, and raises nothing.
    """

    __slots__ = "value", "dx", "dy", "dt"

    def __init__(self, value: float, dx: float = 0.0, dy: float = 0.0, dt: float = 0.0) -> None:
        self.value = value
        self.dx = dx
        self.dy = dy
        self.dt = dt

    @staticmethod
    def of(number: Scalar) -> Dual:
        """`number` itself, or else a constant."""
        if isinstance(number, np.ndarray):  # np.where gives arrays of no dimension
            number = number.item()
        return number if isinstance(number, Dual) else Dual(float(number))

    def chained(self, value: float, slope: float) -> Dual:
        """The result of a function of this number, from its value and its derivative."""
        return Dual(value, slope * self.dx, slope * self.dy, slope * self.dt)

    def joined(self, other: Dual, value: float, by_self: float, by_other: float) -> Dual:
        """Likewise for a function of this number and `other`."""
        return Dual(value, by_self * self.dx + by_other * other.dx,
                    by_self * self.dy + by_other * other.dy,
                    by_self * self.dt + by_other * other.dt)

    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, Dual):
            return Dual(self.value + other.value, self.dx + other.dx, self.dy + other.dy,
                        self.dt + other.dt)
        if isinstance(other, _PLAIN):
            return Dual(self.value + float(other), self.dx, self.dy, self.dt)
        return NotImplemented

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, Dual):
            return self.joined(other, self.value * other.value, other.value, self.value)
        if isinstance(other, _PLAIN):
            return self.chained(self.value * float(other), float(other))
        return NotImplemented

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Dual:
        return Dual(-self.value, -self.dx, -self.dy, -self.dt)

    def __pos__(self) -> Dual:
        return self

    def __abs__(self) -> Dual:
        return -self if self.value < 0 else self

    def __sub__(self, other: Scalar) -> Scalar:
        # The negative of an unsigned NumPy number would wrap around.
        return self + -(float(other) if isinstance(other, _PLAIN) else other)

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar) -> Scalar:
        return _apply(np.divide, self, other)

    def __rtruediv__(self, other: Scalar) -> Scalar:
        return _apply(np.divide, other, self)

    def __pow__(self, other: Scalar) -> Scalar:
        return _apply(np.power, self, other)

    def __rpow__(self, other: Scalar) -> Scalar:
        return _apply(np.power, other, self)

    def __mod__(self, other: Scalar) -> Scalar:
        return _apply(np.remainder, self, other)

    def __rmod__(self, other: Scalar) -> Scalar:
        return _apply(np.remainder, other, self)

    def __floordiv__(self, other: Scalar) -> Scalar:
        return _apply(np.floor_divide, self, other)

    def __lt__(self, other: Scalar) -> Any:
        return self.value < _value_of(other)

    def __le__(self, other: Scalar) -> Any:
        return self.value <= _value_of(other)

    def __gt__(self, other: Scalar) -> Any:
        return self.value > _value_of(other)

    def __ge__(self, other: Scalar) -> Any:
        return self.value >= _value_of(other)

    def __eq__(self, other: Scalar) -> Any:
        return self.value == _value_of(other)

    def __bool__(self) -> bool:
        return self.value != 0

    def __int__(self) -> int:
        return int(self.value)

    def __floor__(self) -> int:
        return math.floor(self.value)

    def __ceil__(self) -> int:
        return math.ceil(self.value)

    def __float__(self) -> NoReturn:
        raise TypeError(
            "a float would lose the derivatives that give the field's curvatures; use NumPy's "
            "functions, such as np.sin for math.sin, or set 'difference_step = 1e-3' in the class "
            "to get floats and finite differences")

    def __repr__(self) -> str:
        return f"Dual({self.value!r}, {self.dx!r}, {self.dy!r}, {self.dt!r})"

    def __format__(self, specification: str) -> str:
        return format(self.value, specification)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method == "__call__" and not options and (ufunc in _RULES or ufunc in _STEPS):
            return _apply(ufunc, *inputs)
        if ufunc in _OPERATORS and not options and not any(map(np.ndim, inputs)):
            return _OPERATORS[ufunc](*map(Dual.of, inputs))
        # NumPy's loops over objects use the operators, and methods with its functions' names.
        boxed = [np.array(item, object) if isinstance(item, Dual) else item for item in inputs]
        return getattr(ufunc, method)(*boxed, **options)

    def conjugate(self) -> Dual:
        """For np.linalg.norm."""
        return self


def _value_of(number: Scalar) -> Any:
    return number.value if isinstance(number, Dual) else number


def _apply(ufunc: np.ufunc, *inputs: Any) -> Any:
    """One of `_RULES` or `_STEPS`, on numbers or on arrays of them."""
    if not all(isinstance(item, (Dual, _PLAIN)) for item in inputs):
        each = np.frompyfunc(lambda *items: _apply(ufunc, *map(Dual.of, items)), len(inputs), 1)
        return each(*(np.array(item, object) for item in inputs))
    duals = [item if isinstance(item, Dual) else Dual(float(item)) for item in inputs]
    values = [dual.value for dual in duals]
    if ufunc in _STEPS:
        return ufunc(*values).item()
    function, *slopes = _RULES[ufunc]
    try:
        value = function(*values)
    except (ArithmeticError, ValueError):
        with np.errstate(all="ignore"):
            value = float(ufunc(*values))
    result = Dual(value)
    for dual, slope_at in zip(duals, slopes):
        if not (dual.dx or dual.dy or dual.dt):
            continue  # so x ** 2 has a derivative for a negative x, which has no logarithm
        try:
            slope = slope_at(*values, value)
        except (ArithmeticError, ValueError):
            slope = math.nan
        result.dx += slope * dual.dx
        result.dy += slope * dual.dy
        result.dt += slope * dual.dt
    return result


# Each function of floats, then its derivative by each argument, from the arguments and the result.
_RULES: dict[np.ufunc, tuple[Callable[..., Any], ...]] = {
    np.sqrt: (math.sqrt, lambda a, f: 0.5 / f),
    np.cbrt: (lambda a: float(np.cbrt(a)), lambda a, f: 1 / (3 * f * f)),
    np.exp: (math.exp, lambda a, f: f),
    np.exp2: (lambda a: math.pow(2, a), lambda a, f: f * math.log(2)),
    np.expm1: (math.expm1, lambda a, f: math.exp(a)),
    np.log: (math.log, lambda a, f: 1 / a),
    np.log2: (math.log2, lambda a, f: 1 / (a * math.log(2))),
    np.log10: (math.log10, lambda a, f: 1 / (a * math.log(10))),
    np.log1p: (math.log1p, lambda a, f: 1 / (1 + a)),
    np.sin: (math.sin, lambda a, f: math.cos(a)),
    np.cos: (math.cos, lambda a, f: -math.sin(a)),
    np.tan: (math.tan, lambda a, f: 1 + f * f),
    np.arcsin: (math.asin, lambda a, f: 1 / math.sqrt(1 - a * a)),
    np.arccos: (math.acos, lambda a, f: -1 / math.sqrt(1 - a * a)),
    np.arctan: (math.atan, lambda a, f: 1 / (1 + a * a)),
    np.sinh: (math.sinh, lambda a, f: math.cosh(a)),
    np.cosh: (math.cosh, lambda a, f: math.sinh(a)),
    np.tanh: (math.tanh, lambda a, f: 1 - f * f),
    np.arcsinh: (math.asinh, lambda a, f: 1 / math.hypot(a, 1)),
    np.arccosh: (math.acosh, lambda a, f: 1 / math.sqrt(a * a - 1)),
    np.arctanh: (math.atanh, lambda a, f: 1 / (1 - a * a)),
    np.fabs: (abs, lambda a, f: math.copysign(1, a)),
    np.radians: (math.radians, lambda a, f: math.pi / 180),
    np.deg2rad: (math.radians, lambda a, f: math.pi / 180),
    np.degrees: (math.degrees, lambda a, f: 180 / math.pi),
    np.rad2deg: (math.degrees, lambda a, f: 180 / math.pi),
    np.divide: (operator.truediv, lambda a, b, f: 1 / b, lambda a, b, f: -f / b),
    np.power: (math.pow, lambda a, b, f: b * math.pow(a, b - 1) if b else 0.0,
               lambda a, b, f: f * math.log(a) if f else 0.0),
    np.remainder: (operator.mod, lambda a, b, f: 1.0, lambda a, b, f: -(a // b)),
    np.fmod: (math.fmod, lambda a, b, f: 1.0, lambda a, b, f: -math.trunc(a / b)),
    np.hypot: (math.hypot, lambda a, b, f: a / f, lambda a, b, f: b / f),
    np.arctan2: (math.atan2, lambda a, b, f: b / (a * a + b * b),
                 lambda a, b, f: -a / (a * a + b * b)),
    np.copysign: (math.copysign, lambda a, b, f: math.copysign(1, a) * math.copysign(1, b),
                  lambda a, b, f: 0.0),
    # NumPy's loop over objects would let a NaN pass unnoticed.
    np.minimum: (lambda a, b: a if a <= b or a != a else b, lambda a, b, f: float(a <= b),
                 lambda a, b, f: float(a > b)),
    np.maximum: (lambda a, b: a if a >= b or a != a else b, lambda a, b, f: float(a >= b),
                 lambda a, b, f: float(a < b)),
}

# These are constant between their steps, so they give plain values.
_STEPS = {np.sign, np.floor, np.ceil, np.trunc, np.rint, np.floor_divide, np.heaviside, np.signbit,
          np.isnan, np.isinf, np.isfinite}

# A short cut for NumPy's own scalars, as in np.float64(2) * x.
_OPERATORS: dict[np.ufunc, Callable[..., Any]] = {
    np.add: operator.add, np.subtract: operator.sub, np.multiply: operator.mul}


def _method_for(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda *inputs: _apply(ufunc, *inputs)


for _ufunc in *_RULES, np.rint:
    setattr(Dual, _ufunc.__name__, _method_for(_ufunc))
