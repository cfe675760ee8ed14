"""Navigator from Python, driving a vehicle that these tests simulate themselves."""

import math
from typing import Any

import numpy as np
import pytest
from harness import SCENARIOS

import vfnav

CAR: dict[str, Any] = {"wheelbase": 0.25, "max_speed": 2, "min_turn_radius": 1, "rate": 25}


class Drive:
    def __init__(self, navigator: vfnav.Navigator) -> None:
        self.navigator = navigator
        self.time = self.speed = 0.0
        self.poses = [(0.0, 0.0, 0.0)]

    def tick(self) -> vfnav.Output:
        x, y, heading = self.poses[-1]
        out = self.navigator.update(self.time, self.poses[-1], self.speed)
        period = self.navigator.period
        turn = out.yaw_rate * period
        chord = out.speed * period * float(np.sinc(turn / 2 / math.pi))
        self.poses.append((x + chord * math.cos(heading + turn / 2),
                           y + chord * math.sin(heading + turn / 2), heading + turn))
        self.time, self.speed = self.time + period, out.speed
        return out

    def run(self, seconds: float = 60) -> vfnav.Output:
        for _ in range(round(seconds / self.navigator.period)):
            if (out := self.tick()).outcome:
                break
        return out


def test_it_commands_what_a_run_commands() -> None:
    file = SCENARIOS / "examples/park.yaml"
    log = vfnav.run(file).log
    navigator = vfnav.Navigator(file)
    outputs = [navigator.update(time, pose, speed) for time, speed, *pose
               in zip(log["t"], log["speed"], log["x"], log["y"], log["heading"])]
    for member, column in [("speed", "speed_cmd"), ("curvature", "curvature_cmd"),
                           ("steering", "steering_angle_cmd"), ("actuator_speed", "speed_cmd")]:
        assert [getattr(out, member) for out in outputs] == pytest.approx(log[column], abs=1e-9)
    assert (outputs[0].status, outputs[-1].status) == ("driving", "arrived")
    estimate = navigator.estimate()
    assert estimate.state[:3] == pytest.approx((20, 5, math.pi / 2), abs=0.05)
    assert estimate.calibration.steering_gain == pytest.approx(1, abs=0.01)


def test_it_takes_one_mission_after_another() -> None:
    navigator = vfnav.Navigator(vfnav.Settings(**CAR), plan_separately=True)
    drive = Drive(navigator)
    assert (drive.tick().status, navigator.planned_path().shape) == ("idle", (0, 3))
    assert (navigator.period, navigator.limits.max_speed) == (1 / 25, 2)
    navigator.set_goal(np.array([6, 2, 0]))
    assert drive.run(0.2).status == "planning"
    navigator.plan()
    assert drive.run().outcome == "arrived"
    assert drive.poses[-1] == pytest.approx((6, 2, 0), abs=0.05)

    drive.navigator = navigator = vfnav.Navigator(vfnav.Settings(**CAR))
    navigator.set_waypoints([vfnav.Waypoint(10, 2, speed=1), {"x": 14, "y": 3, "speed": 1},
                             (18, 3, 0)])
    drive.run(0.2)
    assert navigator.planned_path()[-1] == pytest.approx((18, 3, 0), abs=1e-3)
    assert drive.run()[5:8] == ("arrived", "arrived", 2)
    navigator.set_path(np.array([[19, 3], [22, 3], [25, 3]]), speeds=[0.5, 0.5, 0.5])
    assert drive.run(6).speed == pytest.approx(0.5, abs=0.01)
    assert drive.run().outcome == "arrived"
    assert drive.poses[-1] == pytest.approx((25, 3, 0), abs=0.05)


def test_it_slows_pauses_and_cancels() -> None:
    navigator = vfnav.Navigator(vfnav.Settings(**CAR))
    drive = Drive(navigator)
    navigator.set_goal((50, 0, 0))
    navigator.set_speed_limit(0.7)
    assert drive.run(3).speed == pytest.approx(0.7)
    navigator.pause()
    assert (drive.run(3).status, drive.speed) == ("paused", 0)
    navigator.set_speed_limit(math.inf)
    navigator.resume()
    assert drive.run(4).speed > 1.5
    navigator.cancel()
    assert drive.run().outcome == "cancelled"


def test_it_plans_around_a_grid_and_a_scan() -> None:
    """Both hold a wall at x = 5 that leaves a way only on the left."""
    mapped = vfnav.Navigator(vfnav.Settings(**CAR, clearance=0.3), takes_maps=True)
    cells = np.zeros((100, 140), bool, order="F")
    cells[:60, 70:72] = True
    mapped.set_map(cells, resolution=0.1, origin=(-2, -5, 0))

    seeing = vfnav.Navigator(vfnav.Settings(**CAR, clearance=0.3, lidar_range=10))
    seeing.update(0, (0, 0, 0), 0)
    angles = np.linspace(-0.8, 0.2, 200)
    seeing.add_scan(0, 4 / np.cos(angles), first_angle=angles[0], angle_step=angles[1] - angles[0],
                    max_range=10, mount=(1, 0, 0))

    for navigator in mapped, seeing:
        navigator.set_goal((10, 0, 0))
        for tick in range(1, 4):
            navigator.update(tick * navigator.period, (0, 0, 0), 0)
        x, y, _ = navigator.planned_path().T
        assert 1.1 < y[np.argmin(abs(x - 5))] < 3


def test_what_it_refuses_is_named() -> None:
    class Mine(vfnav.Field):
        def vector(self, x: float, y: float) -> tuple[float, float]:
            return 1, 0

    navigator = vfnav.Navigator(vfnav.Settings(**CAR))
    refusals: list[Any] = [
        (lambda: navigator.set_goal((math.nan, 0, 0)), "finite"),
        (lambda: navigator.set_goal((1, 2)), "give x, y and heading"),
        (lambda: navigator.set_map([[0]], resolution=1), "takes_maps"),
        (lambda: navigator.set_map([[256]], resolution=1), "from 0 to 100"),
        (lambda: navigator.set_path([1, 2, 3]), r"a row \(x, y\)"),
        (lambda: vfnav.Navigator({"vehicle": "ackerman"}), "^vehicle: unknown vehicle"),
        (lambda: vfnav.Navigator({"field": Mine}), "for simulation only"),
    ]
    for refused, message in refusals:
        with pytest.raises(vfnav.InputError, match=message):
            refused()
    with pytest.raises(TypeError, match="heading cannot be '90 deg'"):
        navigator.set_waypoints([(1, 2, "90 deg")])  # type: ignore[list-item]
    assert navigator.update(0, (0, 0, 0), 0).status == "idle"
    assert navigator.update(-1, (0, 0, 0), 0).outcome == "fault"
    assert "the time went back" in navigator.reason
