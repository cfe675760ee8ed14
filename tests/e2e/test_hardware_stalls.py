"""A vehicle that is told to move or to turn, and does not, is stopped. Judged from the wire."""

import time
from pathlib import Path
from typing import Any

import pytest
from emulated import (HUNTER, NMEA, VESC, Emulated, emulated, misbehaving_chassis, scenario,
                      wait_until)

pytestmark = pytest.mark.real_time

# The emulated vehicle has these, and the run is not told.
HELD = {"response": {"max_acceleration": 1e-4}}
JAMMED = {"response": {"max_steering_rate": 1e-4}}
BEND = {"waypoints": [{"x": 4, "y": 8, "heading": "90 deg"}]}


def assert_latched_within(rig: Emulated, seconds: float) -> None:
    speeds = rig.speeds()
    moves = [index for index, speed in enumerate(speeds) if speed > 0]
    assert 1.4 < len(moves) / 50 < seconds
    assert moves[-1] - moves[0] < len(moves) < len(speeds) - moves[0] - 2


@pytest.mark.parametrize("chassis", [HUNTER, VESC], ids=["can", "vesc"])
def test_releasing_an_unreported_emergency_stop_starts_nothing(
    tmp_path: Path, chassis: dict[str, Any]
) -> None:
    faults = ("unreported_estop@0.3", "estop_released@2.8")
    with emulated(tmp_path, scenario(chassis, NMEA, timeout=5), *faults) as rig:
        rig.start().wait(60)
        wait_until(lambda: "injected estop_released" in (tmp_path / "emulator.txt").read_text())
        time.sleep(0.3)
        rig.tap.mark()
        assert_latched_within(rig, 0.3 + 2.3)
        assert rig.truth()[-1]["x"] < 0.3
        assert rig.finish(3)["reason"].startswith("the vehicle stands still")


def test_stops_a_held_vehicle_that_reports_no_speed(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, NMEA, sim=HELD, timeout=5)) as rig:
        rig.start(*misbehaving_chassis(rig, reports_speed=False, timeout=2)).wait(60)
        rig.tap.mark()
        assert_latched_within(rig, 2.3)
        assert rig.finish(3)["reason"].startswith("the vehicle stands still")


@pytest.mark.parametrize("chassis, cause", [
    (HUNTER, "the chassis does not obey: it steers at 0.0°"),
    (VESC, "the vehicle does not turn"),
], ids=["reported", "not reported"])
def test_stops_when_the_steering_is_jammed(
    tmp_path: Path, chassis: dict[str, Any], cause: str
) -> None:
    with emulated(tmp_path, scenario(chassis, NMEA, sim=JAMMED, mission=BEND, timeout=5)) as rig:
        reason = rig.run(status=3)["reason"]
    assert_latched_within(rig, 2.8)
    assert reason.startswith(cause)


def test_a_stated_slow_start_is_no_stall(tmp_path: Path) -> None:
    content = scenario(HUNTER, NMEA, timeout=2.2)
    content["vehicle"]["response"] = {"delay": 1.8, "speed_lag": 0.2, "max_acceleration": 1}
    with emulated(tmp_path, content) as rig:
        assert rig.run(status=1)["outcome"] == "timeout"
