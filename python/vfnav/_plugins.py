"""The classes that a field or a law in Python derives from. They are for simulation only."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, cast, overload

import numpy as np

from ._dual import Scalar
from ._values import Context, Leg, Situation

Default = TypeVar("Default")


@dataclass(frozen=True)
class Parameter:
    default: Any
    unit: str
    help: str
    low: float
    high: float
    includes_low: bool
    includes_high: bool
    choices: list[str]
    holds_points: bool
    is_array: bool


@dataclass(frozen=True)
class Signal:
    unit: str


@overload
def parameter(default: None, unit: str = ..., *, help: str = ..., above: float = ...,
              at_least: float = ..., below: float = ..., at_most: float = ...) -> Any: ...


@overload
def parameter(default: Default, unit: str = ..., *, help: str = ..., above: float = ...,
              at_least: float = ..., below: float = ..., at_most: float = ...,
              choices: Sequence[str] = ...) -> Default: ...


def parameter(default: Any, unit: str = "", *, help: str = "", above: float = -math.inf,
              at_least: float = -math.inf, below: float = math.inf, at_most: float = math.inf,
              choices: Sequence[str] = ()) -> Any:
    """Declares a class attribute as a key that scenarios and studies can set.

    The default gives the type: a float, an int, a bool, a str, a list of numbers or a list of
    points. None stands for a float that `configure` derives unless it is set. `unit` is SI, and
    "rad" and "rad/s" also accept degrees.
    """
    is_array = isinstance(default, np.ndarray)
    shape: tuple[int, ...] = ()
    if isinstance(default, (list, tuple, np.ndarray)):
        array = np.array(default, float)
        default, shape = array.tolist(), array.shape
    elif isinstance(default, np.generic):
        default = default.item()
    if shape[1:] not in ((), (2,)) or not isinstance(default, (float, int, str, list, type(None))):
        raise TypeError(f"{default!r} cannot be a parameter's default; give a number, a bool, a "
                        "str, None, a list of numbers or a list of points")
    return Parameter(default, unit, help, max(above, at_least), min(below, at_most),
                     includes_low=at_least >= above, includes_high=at_most <= below,
                     choices=list(choices), holds_points=len(shape) == 2, is_array=is_array)


def signal(unit: str = "") -> float:
    """Declares a class attribute as a column of the log. Assign to it at each tick."""
    return cast(float, Signal(unit))


class Plugin:
    """vfnav makes the instances, with no arguments. It sets their parameters, then configures."""

    name: ClassVar[str]
    """The name in scenarios. By default it is the class's, so `MyField` is `my_field`."""

    def configure(self, context: Context) -> None:
        """Derives defaults, and checks the parameters against each other. Raises Refusal."""


class Field(Plugin):
    """Says which way to go from anywhere. Define `vector`, or `vector_at` for a field of time."""

    difference_step: float | None = None
    """In m and s. With it, `vector` gets floats, and is differentiated by finite differences."""

    gamma: float | None = None
    """γ, if the field meets its target curve at an angle that goes like distance^((1+γ)/2)."""

    needs_goal: bool = False
    """It makes no sense without `Leg.goal`, so a mission that has only a duration is refused."""

    error_name: str = "error"
    """What `error` measures, if it is defined."""

    def begin(self, leg: Leg) -> None:
        """Plans for a leg. Legs alternate between two instances, so use `leg` alone."""

    def vector(self, x: Scalar, y: Scalar) -> Any:
        """The direction at a position, as two numbers. Any length will do."""
        raise NotImplementedError

    def vector_at(self, x: Scalar, y: Scalar, time: Scalar) -> Any:
        """In place of `vector`. `time` is in s since the mission began."""
        return self.vector(x, y)

    def error(self, x: float, y: float, time: float) -> float:
        """How far a position is from the target curve. It scores a mission that has no goal."""
        return 0.0


class Law(Plugin):
    """Turns the field's direction into a speed and a curvature. Define `command`."""

    def command(self, now: Situation) -> tuple[float, float]:
        """The speed in m/s and the curvature in 1/m. The guard holds them within the limits."""
        raise NotImplementedError
