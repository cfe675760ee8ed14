"""What a field or a law is told. Units are SI; x is east, y is north, and left is positive.

binding/conversions.hpp fills these in by position.
"""

from __future__ import annotations

from typing import NamedTuple

from . import _native
from ._dual import Dual, Scalar


class Limits(NamedTuple):
    """The admissible commands. A limit that the vehicle does not have is infinite."""

    min_speed: float
    max_speed: float
    max_yaw_rate: float
    max_curvature: float
    max_acceleration: float
    max_lateral_acceleration: float
    max_reverse_speed: float
    turn_in_place: bool


class State(NamedTuple):
    """The controller's estimate of the vehicle. An aircraft's speed is its airspeed."""

    x: float
    y: float
    heading: float
    speed: float
    curvature: float
    wind: tuple[float, float]


class Goal(NamedTuple):
    """`speed` is the speed at the goal, so 0 stops there. `max_speed` holds on the way to it."""

    x: float
    y: float
    heading: float
    speed: float
    position_tolerance: float
    heading_tolerance: float
    max_speed: float


class Leg(NamedTuple):
    """The way from where the vehicle is to one waypoint."""

    start: State
    goal: Goal
    limits: Limits


class FieldSample(NamedTuple):
    """The field at one position."""

    direction: tuple[float, float]  # a unit vector
    along: float  # 1/m: the direction's turn per metre along the field
    across: float  # 1/m: its turn per metre to the field's left
    turn_rate: float  # rad/s: its turn at this fixed position, in a field of time
    singular: bool  # the field has no direction here, and `direction` is a way out
    remaining: float  # m still to go, from a field that plans a path
    offset: float  # m from that path to the position


class Command(NamedTuple):
    """The yaw rate is speed × curvature."""

    speed: float
    curvature: float


class Situation(NamedTuple):
    """All that a law knows at one tick."""

    state: State
    field: FieldSample  # at the vehicle's position
    goal: Goal
    limits: Limits
    heading_error: float  # rad: the vehicle's heading minus the field's direction
    time_under_way: float  # s since the mission began or the vehicle last left a stop
    previous: Command  # sent at the last tick


class Obstacles:
    """The scenario's map and obstacles, as one distance function."""

    def __init__(self, native: _native.Obstacles) -> None:
        self._native = native

    def distance(self, x: Scalar, y: Scalar) -> Scalar:
        """In m to the nearest obstacle, and zero or less inside one. It accepts dual numbers."""
        if not isinstance(x, Dual) and not isinstance(y, Dual):
            return self._native.distance((x, y))
        x, y = Dual.of(x), Dual.of(y)
        position = x.value, y.value
        return x.joined(y, self._native.distance(position), *self._native.gradient(position))

    def gradient(self, x: float, y: float) -> tuple[float, float]:
        """Of `distance`. Its own derivatives are unknown, so it does not accept dual numbers."""
        return self._native.gradient((float(x), float(y)))


class Context(NamedTuple):
    """The scenario around a field or a law."""

    period: float  # s between ticks
    limits: Limits
    obstacles: Obstacles | None
    clearance: float  # m: the radius about the pose that must stay free of obstacles
    footprint: list[tuple[float, float]]  # the body's outline; empty if the body is that disc
