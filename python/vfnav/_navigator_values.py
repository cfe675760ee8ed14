"""What a Navigator takes and gives, as in vfnav/navigator.hpp. Units are SI."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ._values import State

Status: TypeAlias = Literal[
    "idle", "planning", "driving", "waiting", "paused",
    "arrived", "completed", "cancelled", "blocked", "missed", "unreachable", "timeout", "fault"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A scenario's common keys. None leaves a key at its default, and `set` gives the others."""

    vehicle: str = "ackermann"
    wheelbase: float | None = None
    min_speed: float | None = None
    max_speed: float | None = None
    max_reverse_speed: float | None = None  # a magnitude
    max_yaw_rate: float | None = None
    min_turn_radius: float | None = None
    max_acceleration: float | None = None
    turn_in_place: bool = False
    clearance: float | None = None  # the radius of a disc that encloses the body
    footprint: Sequence[tuple[float, float]] = ()  # in place of it: x forward, y left
    delay: float | None = None
    speed_lag: float | None = None
    steering_lag: float | None = None
    field: str = "route"
    law: str = "precise"
    rate: float | None = None
    position_tolerance: float | None = None
    heading_tolerance: float | None = None
    lidar_range: float | None = None  # with it, scans must come


class Waypoint(NamedTuple):
    """As an item of `mission.waypoints`."""

    x: float
    y: float
    heading: float | None = None  # without it, `route` arrives from any direction
    speed: float | None = None  # at which it is passed; by default the lowest
    pause: float = 0.0
    altitude: float | None = None  # above home
    radius: float | None = None  # within which it counts
    max_speed: float | None = None  # on the leg to it


class Output(NamedTuple):
    """One tick's command, which is within the vehicle's limits, and the state of the mission."""

    speed: float  # negative in reverse
    curvature: float
    spin_rate: float  # of a turn in place
    actuator_speed: float  # an aircraft's is its airspeed
    steering: float  # the steering angle or the bank angle
    status: Status
    outcome: str  # empty until the mission ends, and then the same as `status`
    waypoint: int  # the index of the one being driven to, or paused at
    approaches: int  # made to that waypoint, the one under way included
    altitude: float | None  # above home to fly at, if waypoints have altitudes

    @property
    def yaw_rate(self) -> float:
        """For a robot that takes a speed and a yaw rate. It includes a turn in place."""
        return self.speed * self.curvature + self.spin_rate


class Calibration(NamedTuple):
    """How the vehicle differs from its model, as vfnav/calibration.hpp defines it."""

    steering_bias: float
    steering_gain: float
    understeer: float
    heading_offset: float
    side_slip: float
    speed_scale: float


class Estimate(NamedTuple):
    """What the navigator believes, as of the last update."""

    state: State
    position_sigma: float  # the standard deviation, on each axis
    heading_sigma: float
    calibration: Calibration
    slowest_speed: float  # the least that it asks for, to stay out of the dead band
