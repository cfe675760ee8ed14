"""The ros2 adapters against a robot written on Fast DDS, and against vfnav's own emulator.

Every participant keeps to loopback, without multicast, and each test has a domain of its own.
"""

import contextlib
import fcntl
import math
import os
import signal
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from emulated import emulated, scenario, wait_until
from harness import BUILD, SCENARIOS, sets, vfnav
from peer import Peer, peer

ROBOT = BUILD / "tests" / "fast_dds_robot"
PLUGIN = BUILD / "lib" / "vfnav" / "plugins" / "adapter_ros2.so"
pytestmark = pytest.mark.skipif(not PLUGIN.exists(), reason="built without Cyclone DDS")
GOAL = {"x": 3, "y": 0.5, "heading": "10 deg"}


@pytest.fixture(autouse=True)
def domain(monkeypatch: pytest.MonkeyPatch) -> Iterator[int]:
    """One that no other test holds, and whose ports lie below those that the kernel hands out."""
    for name in list(os.environ):
        if name.startswith(("CYCLONEDDS_", "FASTRTPS_", "FASTDDS_", "ROS_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("ROS_LOCALHOST_ONLY", "1")
    for number in range(60, 100):
        with (Path(tempfile.gettempdir()) / f"vfnav-{os.getuid()}-dds-{number}").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            monkeypatch.setenv("ROS_DOMAIN_ID", str(number))
            yield number
            return
    raise AssertionError("every domain is taken")


def drive(message: str = "twist", goal: dict[str, Any] | None = None) -> dict[str, Any]:
    content = scenario(
        {"type": "ros2", "message": message, "emergency_stop": "/e_stop", "localhost_only": True},
        {"type": "ros2", "max_deviation": 1, "localhost_only": True},
    )
    content["vehicle"]["wheelbase"] = 0.33
    if goal:
        tolerance = {"position": 0.15, "heading": "5 deg"}
        content["mission"] = {"waypoints": [goal], "tolerance": tolerance}
    return content


@contextlib.contextmanager
def fast_dds(folder: Path, message: str = "twist", odometry: str = "reliable") -> Iterator[Peer]:
    if not ROBOT.exists():
        pytest.skip("the Fast DDS robot is not built")
    with peer(folder, ROBOT, os.environ["ROS_DOMAIN_ID"], message, odometry) as robot:
        wait_until(robot.lines)
        yield robot


def seen(robot: Peer, kind: str) -> list[list[float]]:
    rows = (line.split() for line in robot.lines())
    return [[float(word) for word in row[2:]] for row in rows if row[1:2] == [kind]]


def speeds(robot: Peer) -> list[float]:
    """Those from vfnav, and not the robot's own teleoperation's."""
    return [speed for speed, _ in seen(robot, "command") if speed != 0.123]


def wait_for_motion(robot: Peer) -> None:
    wait_until(lambda: sum(speed > 0 for speed in speeds(robot)) >= 15)


def assert_latched_stop(robot: Peer) -> None:
    wait_until(lambda: speeds(robot)[-1] == 0)
    moving = "".join("1" if speed > 0 else "0" for speed in speeds(robot)).lstrip("0")
    assert "01" not in moving and moving.endswith("000")


@pytest.mark.parametrize(
    "message, odometry, keep_frame",
    [
        ("twist", "reliable", False),
        ("twist_stamped", "best_effort", True),
        ("ackermann", "reliable", False),
    ],
)
def test_a_fast_dds_robot_is_driven_to_its_goal(
    tmp_path: Path, message: str, odometry: str, keep_frame: bool
) -> None:
    # Its odometry starts at (100, -50), facing north.
    in_its_frame = {"x": 99.5, "y": -47, "heading": "100 deg"}
    content = drive(message, in_its_frame if keep_frame else GOAL)
    content["hardware"]["pose"]["keep_frame"] = keep_frame
    with fast_dds(tmp_path, message, odometry) as robot:
        robot.start(content)
        summary = robot.finish(0)
        x, y, heading, speed = seen(robot, "pose")[-1]
    assert summary["outcome"] == "arrived" and summary["stop_confirmed"] and speed < 0.01
    assert math.hypot(x - 99.5, y + 47) < 0.15
    assert math.degrees(heading) == pytest.approx(100, abs=5)


@pytest.mark.parametrize(
    "mishap, cause, evidence",
    [
        ("estop", "emergency stop (/e_stop is true)", "rx /e_stop true"),
        ("teleop", "another node drives /cmd_vel", "rx /cmd_vel 0.123"),
        ("jump", "the pose jumped", None),
        ("nan", "the pose is invalid", None),
        ("lost", "past max_deviation", None),
        ("frozen", "the pose is stale", None),
    ],
)
def test_a_mishap_latches_a_stop(
    tmp_path: Path, mishap: str, cause: str, evidence: str | None
) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.tell(mishap)
        summary = robot.finish(3)
        assert cause in summary["reason"] and summary["stop_confirmed"]
        assert_latched_stop(robot)
    if evidence:
        traffic = next(robot.out.glob("chassis*")).read_text().partition(evidence)[2]
        sent = [line.split()[-2] for line in traffic.splitlines() if " tx " in line]
        assert sent and set(sent[2:]) == {"0"}


def test_a_signal_latches_a_stop(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.run.send_signal(signal.SIGTERM)
        assert robot.finish(143)["stop_confirmed"]
        assert_latched_stop(robot)


def test_without_odometry_the_stop_is_sent_but_not_confirmed(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.tell("silent")
        assert "rest was NOT confirmed" in robot.finish(3)["reason"]
        assert_latched_stop(robot)


def test_a_driver_that_stops_listening_ends_the_run(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.tell("deaf")
        assert "no node takes geometry_msgs/msg/Twist from /cmd_vel" in robot.finish(3)["reason"]


def test_a_stop_that_was_latched_before_the_run_is_obeyed(tmp_path: Path) -> None:
    content = drive()
    content["hardware"]["chassis"]["emergency_stop"] = "/locked"
    with fast_dds(tmp_path) as robot:
        robot.start(content)
        assert "emergency stop (/locked is true)" in robot.finish(3)["reason"]
        assert not any(speeds(robot))


def test_a_dry_run_publishes_nothing(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive(), arm=False)
        assert robot.finish(0)["outcome"] == "dry_run"
        assert not seen(robot, "command")
    assert "/cmd_vel is listened to" in robot.stdout


def test_the_domain_comes_from_the_environment(tmp_path: Path, domain: int) -> None:
    """The drives above find their robot by it; with no robot there, the message names it."""
    content = drive()
    content["hardware"]["startup_timeout"] = 0.3
    with peer(tmp_path, "cat") as nobody:
        nobody.start(content)
        assert f"no Odometry on /odom in domain {domain}" in nobody.finish(3)["reason"]
        nobody.out = tmp_path / "second"
        nobody.start(content, env={**os.environ, "ROS_DOMAIN_ID": "12x"})
        assert "ROS_DOMAIN_ID must be a whole number" in nobody.finish(3)["reason"]


def test_the_emulator_plays_a_robot_on_topics_of_its_own(tmp_path: Path) -> None:
    content = drive("twist_stamped", GOAL)
    content["vehicle"] = {"type": "unicycle", "limits": content["vehicle"]["limits"]}
    with emulated(tmp_path, content) as rig:
        assert any(".chassis.topic=/vfnav_emulator_" in word for word in rig.command)
        assert rig.run()["outcome"] == "arrived"
        end = rig.truth()[-1]
    assert math.hypot(end["x"] - 3, end["y"] - 0.5) < 0.15


@pytest.mark.parametrize(
    "setting, cause",
    [
        ("hardware.chassis.topic=/cmd vel", "no ROS topic name"),
        ("hardware.pose.topic=/robot/1/odom", "no ROS topic name"),
        ("vehicle=fixed_wing", "fly an aircraft with mavlink"),
        ("hardware.pose=mavlink", "comes over the chassis's link"),
    ],
)
def test_bad_settings_are_refused(setting: str, cause: str) -> None:
    example = SCENARIOS / "hardware" / "ros2_robot.yaml"
    assert cause in vfnav("validate", example, *sets(setting), status=2).stderr
