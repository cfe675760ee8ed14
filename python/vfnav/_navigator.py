"""vfnav inside your own program: one `update` each tick."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._navigator_values import Calibration, Estimate, Output, Settings, Waypoint
from ._request import Overrides, PathLike, Request, Source
from ._values import Limits, State

Pose = Sequence[float] | NDArray[np.floating[Any]]  # x, y and heading


class Navigator:
    """Drives missions with a scenario's vehicle, field and law. Any thread may call any method.

    It starts no thread, keeps no clock and opens no device. Whatever it refuses raises InputError,
    and changes nothing.
    """

    def __init__(self, scenario: Source | Settings, *, set: Overrides = (),
                 plugins: Iterable[PathLike] = (), plan_separately: bool = False,
                 starts_idle: bool = False, takes_maps: bool = False) -> None:
        """`scenario` is a file, a dict or Settings, and `plugins` are folders of compiled plugins.

        With `plan_separately`, legs are planned only in your calls of `plan`. With `starts_idle` or
        Settings, it waits for a mission. `takes_maps` allows `set_map`.
        """
        settings = scenario if isinstance(scenario, Settings) else None
        self._request = Request("" if isinstance(scenario, Settings) else scenario, set, plugins)
        if self._request.prototypes:
            raise InputError(f"{self._request.prototypes[0].name} is written in Python, which is "
                             "for simulation only; a Navigator needs it as a compiled plugin")
        with self._request.rewording_errors():
            self._native = _native.create_navigator(self._request, settings, plan_separately,
                                                    starts_idle, takes_maps)
        # The GIL is released in every call, so it does not keep two threads apart.
        self._ticking = threading.Lock()
        for message in self._native.warnings():
            self._request.warn(message)

    def update(self, time: float, pose: Pose, speed: float, *, pose_time: float | None = None,
               ground_speed: float | None = None, nose_heading: float | None = None,
               altitude: float | None = None) -> Output:
        """Call it every `period`, with the measured pose and speed.

        `time` is on any clock that never goes back. `pose_time` is when the pose was measured, if
        that was earlier. The other arguments are for aircraft.
        """
        position, heading = _split(pose, "pose")
        with self._ticking:
            return Output(*self._native.update(time, position, heading, speed, pose_time,
                                               ground_speed, nose_heading, altitude))

    def plan(self) -> None:
        """With `plan_separately`: does any planning that is due."""
        self._native.plan()

    def set_goal(self, goal: Pose) -> None:
        """Replaces the mission from the next update on, as the next two methods do."""
        for message in self._native.set_goal(*_split(goal, "goal")):
            self._request.warn(message)

    def set_waypoints(self, waypoints: Iterable[Waypoint | Mapping[str, float] | Pose], *,
                      loops: int = 1) -> None:
        """Each is a Waypoint, a dict of its members, (x, y) or (x, y, heading)."""
        items = [Waypoint(**item) if isinstance(item, Mapping) else Waypoint(*item)
                 for item in list[Any](waypoints)]
        for message in self._native.set_waypoints(items, loops):
            self._request.warn(message)

    def set_path(self, points: ArrayLike, *, speeds: ArrayLike = (), closed: bool = False,
                 join_nearest: bool | None = None, max_deviation: float | None = None,
                 end_speed: float | None = None, loops: int = 1) -> None:
        """As `mission.path`. `speeds` has the highest speed from each point to the next."""
        rows = np.asarray(points, float)
        if rows.shape[1:] != (2,):
            raise InputError(f"points has the shape {rows.shape}; give a row (x, y) for each point")
        for message in self._native.set_path(rows.tolist(), np.ravel(speeds).tolist(), closed,
                                             join_nearest, max_deviation, end_speed, loops):
            self._request.warn(message)

    def cancel(self) -> None:
        """Gives up the mission. The vehicle brakes along its path."""
        self._native.cancel()

    def pause(self) -> None:
        """The vehicle brakes along its path, and stands until `resume`. An aircraft refuses."""
        self._native.pause()

    def resume(self) -> None:
        self._native.resume()

    def set_speed_limit(self, speed: float) -> None:
        """In m/s, forward and in reverse. math.inf lifts it, and 0 pauses a ground vehicle."""
        self._native.set_speed_limit(speed)

    def add_scan(self, time: float, ranges: ArrayLike, *, first_angle: float, angle_step: float,
                 max_range: float, min_range: float = 0.0, mount: Pose = (0, 0, 0)) -> None:
        """One sweep of the scenario's lidar, with the conventions of ROS's LaserScan."""
        beams = np.ascontiguousarray(ranges, np.float32)
        if beams.ndim != 1:
            raise InputError(f"ranges has the shape {beams.shape}; give one number for each beam")
        self._native.add_scan(time, *_split(mount, "mount"), first_angle, angle_step, min_range,
                              max_range, beams.data)

    def set_map(self, cells: ArrayLike, *, resolution: float, origin: Pose = (0, 0, 0)) -> None:
        """In place of the scenario's map, with the conventions of ROS's OccupancyGrid.

        `cells[row, column]` is the chance that a cell is occupied, from 0 to 100, or -1 if it is
        unknown. True and False stand for 100 and 0. The first row is the one at `origin`.
        """
        grid = np.asarray(cells)
        if grid.ndim != 2:
            raise InputError(f"cells has the shape {grid.shape}; reshape it to (height, width)")
        if grid.dtype == bool:
            grid = grid * np.int8(100)
        if not ((grid >= -1) & (grid <= 100) & (grid == np.round(grid))).all():
            raise InputError("cells must hold whole numbers from 0 to 100, or -1 for unknown; "
                             "scale a probability by 100, and round it")
        height, width = grid.shape
        self._native.set_map(resolution, *_split(origin, "origin"), width, height,
                             np.ascontiguousarray(grid, np.int8).data)

    def planned_path(self) -> NDArray[np.float64]:
        """A row (x, y, heading) for each pose along the plan that is being followed, if any."""
        return np.frombuffer(self._native.planned_path()).reshape(-1, 3)

    def estimate(self) -> Estimate:
        with self._ticking:
            state, position_sigma, heading_sigma, calibration, slowest = self._native.estimate()
        return Estimate(State(*state), position_sigma, heading_sigma, Calibration(*calibration),
                        slowest)

    @property
    def period(self) -> float:
        """In s: 1 / the scenario's rate."""
        return self._native.period()

    @property
    def limits(self) -> Limits:
        return Limits(*self._native.limits())

    @property
    def reason(self) -> str:
        """Why the mission failed, or else empty."""
        with self._ticking:
            return self._native.reason()


def _split(pose: Pose, name: str) -> tuple[tuple[float, float], float]:
    if len(pose) != 3:
        raise InputError(f"{name} has {len(pose)} numbers; give x, y and heading")
    return (pose[0], pose[1]), pose[2]
