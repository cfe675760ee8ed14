"""Between a user's class and binding/prototypes.cpp, which sees only tuples and floats."""

from __future__ import annotations

import inspect
import math
import os
import re
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from ._dual import Dual
from ._plugins import Field, Law, Parameter, Plugin, Signal
from ._values import (Command, Context, FieldSample, Goal, Leg, Limits, Obstacles, Situation,
                      State)

Pair = tuple[float, float]
Row = tuple[Any, ...]
Kind = TypeVar("Kind", bound=Plugin)


class Prototype:
    """What a class declares."""

    def __init__(self, plugin: type[Plugin]) -> None:
        self.plugin = plugin
        self.kind = _kind_of(plugin)
        words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", plugin.__name__).strip("_")
        self.name: str = vars(plugin).get("name", words.lower())
        self.file = os.fsencode(_source_of(plugin))
        members = {key: value for base in reversed(plugin.__mro__)
                   for key, value in vars(base).items()}
        self.parameters = {key: item for key, item in members.items()
                           if isinstance(item, Parameter)}
        self.signals = {key: item.unit for key, item in members.items() if isinstance(item, Signal)}

    def create(self, values: list[Any], context: Row) -> FieldAdapter | LawAdapter:
        instance = self.plugin()
        for (key, declared), value in zip(self.parameters.items(), values):
            if vars(instance).get(key, value) is not value:
                raise TypeError(f"{self.plugin.__name__}.__init__ sets the parameter '{key}', "
                                "which the scenario would replace; change its default instead")
            if declared.is_array:
                value = np.reshape(value, (-1, 2) if declared.holds_points else -1)
            setattr(instance, key, value)
        for key in self.signals:
            setattr(instance, key, math.nan)
        period, limits, obstacles, *body = context
        instance.configure(
            Context(period, Limits(*limits), obstacles and Obstacles(obstacles), *body))
        if isinstance(instance, Field):
            return FieldAdapter(instance, list(self.signals))
        assert isinstance(instance, Law)
        return LawAdapter(instance, list(self.signals))


def _overrides(plugin: type[Plugin], base: type[Plugin], method: str) -> bool:
    return getattr(plugin, method) is not getattr(base, method)


def _kind_of(plugin: type[Plugin]) -> str:
    if issubclass(plugin, Field):
        if _overrides(plugin, Field, "vector") or _overrides(plugin, Field, "vector_at"):
            return "field"
        raise TypeError(f"the field {plugin.__name__} has no direction; define vector(self, x, y)")
    if issubclass(plugin, Law):
        if _overrides(plugin, Law, "command"):
            return "law"
        raise TypeError(f"the law {plugin.__name__} gives no command; define command(self, now)")
    raise TypeError(f"{plugin.__name__} is no plugin; derive it from vfnav.Field or vfnav.Law")


def _source_of(plugin: type[Plugin]) -> str:
    try:
        return inspect.getfile(plugin)
    except (OSError, TypeError):  # it was typed at a prompt or in a notebook
        return f"class {plugin.__name__}"


class Adapter(Generic[Kind]):
    def __init__(self, plugin: Kind, signals: list[str]) -> None:
        self.plugin = plugin
        self.signals = signals

    def derived(self, key: str) -> float | None:
        value = getattr(self.plugin, key)
        return None if value is None else float(value)

    def signal_values(self) -> list[float]:
        return [Dual.of(getattr(self.plugin, key)).value for key in self.signals]

    def pair(self, result: Any, method: str, meaning: str) -> tuple[Dual, Dual]:
        try:
            first, second = result
            return Dual.of(first), Dual.of(second)
        except (TypeError, ValueError):
            raise TypeError(f"{type(self.plugin).__name__}.{method} returned {result!r}; return "
                            f"two real numbers, {meaning}") from None


class Traits(NamedTuple):
    gamma: float | None
    needs_goal: bool
    depends_on_time: bool
    error_name: str


class FieldAdapter(Adapter[Field]):
    def __init__(self, plugin: Field, signals: list[str]) -> None:
        super().__init__(plugin, signals)
        self.depends_on_time = _overrides(type(plugin), Field, "vector_at")
        self.step = plugin.difference_step
        if self.step is None:
            return
        if not 0 < self.step < math.inf:
            raise ValueError(f"{type(plugin).__name__}.difference_step is {self.step}; give a "
                             "length above 0, such as 1e-3")
        # A power of two adds to a large coordinate with no rounding.
        self.step = 2.0 ** round(math.log2(self.step))

    def traits(self) -> Traits:
        field = self.plugin
        return Traits(self.derived("gamma"), bool(field.needs_goal), self.depends_on_time,
                      str(field.error_name) if _overrides(type(field), Field, "error") else "")

    def begin(self, start: Row, goal: Row, limits: Row) -> None:
        self.plugin.begin(Leg(State(*start), Goal(*goal), Limits(*limits)))

    def error(self, x: float, y: float, time: float) -> float:
        return float(self.plugin.error(x, y, time))

    def jet(self, x: float, y: float, time: float) -> tuple[Pair, Pair, Pair, Pair]:
        """The vector, and its derivatives by x, y and time."""
        if self.step is None:
            u, v = self._vector(Dual(x, 1.0), Dual(y, 0.0, 1.0), Dual(time, 0.0, 0.0, 1.0))
            return (u.value, v.value), (u.dx, v.dx), (u.dy, v.dy), (u.dt, v.dt)
        by_x = _difference(lambda shift: self._vector(x + shift, y, time), self.step)
        by_y = _difference(lambda shift: self._vector(x, y + shift, time), self.step)
        by_time = 0.0, 0.0
        if self.depends_on_time:
            by_time = _difference(lambda shift: self._vector(x, y, time + shift), self.step)
        u, v = self._vector(x, y, time)  # last, so that the signals are those of this position
        return (u.value, v.value), by_x, by_y, by_time

    def _vector(self, x: Any, y: Any, time: Any) -> tuple[Dual, Dual]:
        method = "vector_at" if self.depends_on_time else "vector"
        return self.pair(self.plugin.vector_at(x, y, time), method, "the vector's x and y")


def _difference(vector: Callable[[float], tuple[Dual, Dual]], step: float) -> Pair:
    """The central difference of fourth order."""
    u, v = ((8 * (near.value - back.value) - (far.value - far_back.value)) / (12 * step)
            for far_back, back, near, far in zip(*(vector(n * step) for n in (-2, -1, 1, 2))))
    return u, v


class LawAdapter(Adapter[Law]):
    def command(self, state: Row, field: Row, goal: Row, limits: Row, heading_error: float,
                time_under_way: float, previous: Pair) -> Pair:
        now = Situation(State(*state), FieldSample(*field), Goal(*goal), Limits(*limits),
                        heading_error, time_under_way, Command(*previous))
        speed, curvature = self.pair(self.plugin.command(now), "command", "speed and curvature")
        return speed.value, curvature.value
