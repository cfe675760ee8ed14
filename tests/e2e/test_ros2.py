"""The ros2 adapters against a robot written on Fast DDS, and against vfnav's own emulator.

Every participant keeps to loopback, without multicast, and each test has a domain of its own.
"""

import contextlib
import fcntl
import math
import os
import signal
import socket
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from emulated import emulated, scenario, wait_until, with_shipped_timeouts
from harness import BUILD, SCENARIOS, sets, vfnav
from peer import Peer, peer
from test_reverse_parking import assert_parked, directions, long_test, parking

ROBOT = BUILD / "tests" / "fast_dds_robot"
PLUGIN = BUILD / "lib" / "vfnav" / "plugins" / "adapter_ros2.so"
pytestmark = [
    pytest.mark.skipif(not PLUGIN.exists(), reason="built without Cyclone DDS"),
    pytest.mark.real_time,
]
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
def fast_dds(
    folder: Path,
    message: str = "twist",
    qos: str = "reliable",
    clock: float | None = None,
    frame: str = "odom",
    room: bool = False,
) -> Iterator[Peer]:
    if not ROBOT.exists():
        pytest.skip("the Fast DDS robot is not built")
    clock = time.time() if clock is None else clock
    settings = [message, qos, clock, frame] + ["room"] * room
    with peer(folder, ROBOT, os.environ["ROS_DOMAIN_ID"], *settings) as robot:
        wait_until(robot.lines)
        yield robot


def seen(robot: Peer, kind: str) -> list[list[float]]:
    rows = (line.split() for line in robot.lines())
    return [[float(word) for word in row[2:]] for row in rows if row[1:2] == [kind]]


def speeds(robot: Peer) -> list[float]:
    """Those from vfnav, and not the robot's own teleoperation's."""
    return [speed for speed, *_ in seen(robot, "command") if speed != 0.123]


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
        robot.start(with_shipped_timeouts(content))
        summary = robot.finish(0)
        x, y, heading, speed = seen(robot, "pose")[-1]
    assert summary["outcome"] == "arrived" and summary["stop_confirmed"] and speed < 0.01
    assert math.hypot(x - 99.5, y + 47) < 0.15
    assert math.degrees(heading) == pytest.approx(100, abs=5)


@pytest.mark.release_only
def test_a_fast_dds_robot_turns_in_place_and_reverses(tmp_path: Path) -> None:
    content = drive("twist", {"x": 0, "y": -0.5, "heading": "90 deg"})
    limits = {"max_speed": 1, "max_reverse_speed": 1, "max_yaw_rate": 2, "min_turn_radius": 0.5}
    content["vehicle"] = {"type": "unicycle", "turn_in_place": True, "limits": limits}
    with fast_dds(tmp_path) as robot:
        robot.start(content)
        assert robot.finish(0)["stop_confirmed"]
        x, y, heading, _ = seen(robot, "pose")[-1]
        commands = seen(robot, "command")
    # Its odometry starts at (100, -50), facing north.
    assert math.hypot(x - 100.5, y + 50) < 0.15
    assert math.degrees(heading) == pytest.approx(180, abs=2)
    assert 1 < max(abs(turn) for speed, turn, _ in commands if speed == 0) <= 2
    assert directions([speed for speed, *_ in commands]) == [-1]


@long_test
def test_an_emulated_car_parks_in_reverse(tmp_path: Path) -> None:
    devices = drive("ackermann")["hardware"]
    with emulated(tmp_path, parking(devices["chassis"], devices["pose"])) as rig:
        driven = assert_parked(rig, rig.run())
    sent = [line.split() for line in (rig.out / "chassis.log").read_text().splitlines()]
    assert directions([float(words[3]) for words in sent if words[1] == "tx"]) == driven


@pytest.mark.parametrize(
    "mishap, cause, evidence",
    [
        ("estop", "emergency stop (/e_stop is true)", "rx /e_stop true"),
        ("teleop", "another node publishes on /cmd_vel", "rx /cmd_vel 0.123"),
        ("lost_estop", "emergency stop (/e_stop is true)", "rx /e_stop true"),
        ("jump", "the pose jumped", None),
        ("other_child", "its child_frame_id has changed", None),
        ("held", "the vehicle stands still", None),
        ("nan", "the pose is invalid", None),
        ("lost", "exceeds max_deviation", None),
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
        wait_until(lambda: robot.run.poll() is not None or len(speeds(robot)) > 400)
        assert robot.run.poll() is not None, "it drives on"
        summary = robot.finish(3)
        assert cause in summary["reason"] and summary["stop_confirmed"]
        assert_latched_stop(robot)
    if evidence:
        traffic = next(robot.out.glob("chassis*")).read_text().partition(evidence)[2]
        sent = [line.split()[-2] for line in traffic.splitlines() if " tx " in line]
        assert sent and set(sent[2:]) == {"0"}


def test_a_joystick_that_only_strafes_has_taken_over(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.tell("strafe")
        wait_until(lambda: robot.run.poll() is not None or len(speeds(robot)) > 400)
        assert speeds(robot)[-3:] == [0, 0, 0]
        assert "another node publishes on /cmd_vel" in robot.finish(3)["reason"]


@pytest.mark.parametrize("skew", [None, 3600])  # a simulator's clock, and one that is ahead of ours
def test_stamps_follow_the_robots_clock_so_its_timeout_works(
    tmp_path: Path, skew: float | None
) -> None:
    with fast_dds(tmp_path, "twist_stamped", clock=time.time() + skew if skew else 12) as robot:
        robot.start(drive("twist_stamped"))
        wait_until(lambda: len(seen(robot, "pose")) > 300 or sum(map(bool, speeds(robot))) >= 15)
        assert any(speeds(robot)), "every command was dropped as too old"
        robot.run.kill()
        robot.run.wait()
        poses = len(seen(robot, "pose"))
        wait_until(lambda: len(seen(robot, "pose")) > poses + 40)  # 0.8 s or more
        assert seen(robot, "pose")[-1][3] == 0, "the driver's timeout never came"
        assert min(age for _, _, age in seen(robot, "command")) > -0.1


@pytest.mark.parametrize(
    "pose, obstacles, frame, cause",
    [
        ({"keep_frame": True}, True, "odom", "no transform leads from 'map' to 'odom'"),
        ({"keep_frame": True}, True, "robot_1/map", None),
        ({"keep_frame": True, "frame": "odom"}, True, "/odom", None),
        ({"frame": "world"}, False, "map", "no transform leads from 'world' to 'map'"),
    ],
)
def test_odom_is_not_taken_for_the_map(
    tmp_path: Path, pose: dict[str, Any], obstacles: bool, frame: str, cause: str | None
) -> None:
    content = drive(goal={"x": 100, "y": -30, "heading": "90 deg"})
    content["hardware"]["pose"] |= pose
    if cause:
        content["hardware"]["startup_timeout"] = 3
    if obstacles:
        content["obstacles"] = [{"circle": {"x": 110, "y": -40, "radius": 1}}]
        content["vehicle"]["clearance"] = 0.3
    with fast_dds(tmp_path, frame=frame) as robot:
        robot.start(content)
        wait_until(lambda: robot.run.poll() is not None or any(speeds(robot)))
        assert any(speeds(robot)) == (cause is None)
        if cause:
            assert cause in robot.finish(3)["reason"]


def test_a_frame_that_nothing_checks_is_warned_of() -> None:
    example = SCENARIOS / "hardware" / "ros2_robot.yaml"
    keep = "hardware.pose.keep_frame=true"
    assert "'frame: map' or 'frame: odom'" in vfnav("validate", example, *sets(keep)).stderr
    assert not vfnav("validate", example, *sets(keep, "hardware.pose.frame=odom")).stderr


def test_a_robot_that_still_turns_is_not_at_rest(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.tell("spinning")
        wait_until(lambda: any("spinning" in line for line in robot.lines()))
        robot.run.send_signal(signal.SIGTERM)
        wait_until(lambda: robot.run.poll() is not None or speeds(robot)[-30:] == [0] * 30)
        assert robot.run.poll() is None
        robot.tell("none")
        assert robot.finish(143)["stop_confirmed"]


def test_a_subscriber_that_has_frozen_does_not_hold_up_the_stop(tmp_path: Path) -> None:
    """Such as a recorder on a laptop that has left the network. It acknowledges nothing more."""
    (tmp_path / "recorder").mkdir(exist_ok=True)
    with fast_dds(tmp_path) as robot, fast_dds(tmp_path / "recorder") as recorder:
        recorder.tell("silent")
        wait_until(lambda: any("silent" in line for line in recorder.lines()))
        robot.start(drive())
        wait_for_motion(recorder)
        recorder.freeze()
        sent = len(speeds(robot))
        wait_until(lambda: len(speeds(robot)) > sent + 50)  # five times what the writer keeps
        robot.run.send_signal(signal.SIGTERM)
        assert robot.finish(143)["stop_confirmed"]
        assert_latched_stop(robot)


def test_a_signal_latches_a_stop(tmp_path: Path) -> None:
    with fast_dds(tmp_path) as robot:
        robot.start(drive())
        wait_for_motion(robot)
        robot.run.send_signal(signal.SIGTERM)
        assert robot.finish(143)["stop_confirmed"]
        assert_latched_stop(robot)


def test_without_odometry_the_stop_is_sent_but_not_confirmed(tmp_path: Path) -> None:
    with fast_dds(tmp_path, "twist_stamped", clock=12) as robot:
        robot.start(drive("twist_stamped"))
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
    last_sent = (robot.out / "chassis.log").read_text().rpartition(" tx ")[2]
    assert last_sent.startswith("/cmd_vel 0 0")  # with no subscriber left, the stop is still tried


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
    assert "/cmd_vel has a subscriber" in robot.stdout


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


# Whatever the range, this keeps Cyclone DDS on loopback.
LOOPBACK = """<General><AllowMulticast>false</AllowMulticast>
<Interfaces><NetworkInterface address="127.0.0.1" multicast="false"/></Interfaces></General>"""


def in_ros_environment(**variables: str) -> dict[str, str]:
    return {**os.environ, "ROS_LOCALHOST_ONLY": "0", "CYCLONEDDS_URI": LOOPBACK, **variables}


@pytest.mark.parametrize(
    "reach, localhost_only, is_called",
    [
        ("LOCALHOST", False, True),
        ("SUBNET", False, True),
        ("SYSTEM_DEFAULT", False, False),
        ("SUBNET", True, False),
    ],
)
def test_static_peers_are_called_as_a_ros_node_would(
    tmp_path: Path, domain: int, reach: str, localhost_only: bool, is_called: bool
) -> None:
    content = drive()
    content["hardware"]["startup_timeout"] = 0.5
    for device in ("chassis", "pose"):
        content["hardware"][device]["localhost_only"] = localhost_only
    environment = in_ros_environment(
        ROS_AUTOMATIC_DISCOVERY_RANGE=reach, ROS_STATIC_PEERS="127.0.0.1; 127.0.0.2;"
    )
    with socket.socket(type=socket.SOCK_DGRAM) as other_computer, peer(tmp_path, "cat") as nobody:
        other_computer.bind(("127.0.0.2", 7410 + 250 * domain + 2 * 5))  # its participant number 5
        other_computer.setblocking(False)
        nobody.start(content, env=environment)
        assert "no Odometry" in nobody.finish(3)["reason"]
        announcement = b""
        with contextlib.suppress(BlockingIOError):
            announcement = other_computer.recv(4096)
    assert announcement.startswith(b"RTPS") == is_called


@pytest.mark.parametrize(
    "variables, cause",
    [
        ({"ROS_AUTOMATIC_DISCOVERY_RANGE": "OFF"}, "is OFF, which hides every other process"),
        ({"ROS_AUTOMATIC_DISCOVERY_RANGE": "localhost"}, "is 'localhost'; set it to LOCALHOST"),
        ({"ROS_STATIC_PEERS": "127.0.0.1,127.0.0.2"}, "with semicolons between them"),
    ],
)
def test_an_environment_that_isolates_or_is_wrong_drives_nothing(
    tmp_path: Path, variables: dict[str, str], cause: str
) -> None:
    content = drive()
    for device in ("chassis", "pose"):
        del content["hardware"][device]["localhost_only"]
    with fast_dds(tmp_path) as robot:
        robot.start(content, env=in_ros_environment(**variables))
        wait_until(lambda: robot.run.poll() is not None or speeds(robot))
        assert not speeds(robot)
        assert cause in robot.finish(3)["reason"]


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
        ("hardware.chassis.topic=/cmd vel", "not a valid ROS topic name"),
        ("hardware.pose.topic=/robot/1/odom", "not a valid ROS topic name"),
        ("vehicle=fixed_wing", "fly an aircraft with mavlink"),
        ("hardware.pose=mavlink", "comes over the chassis's link"),
    ],
)
def test_bad_settings_are_refused(setting: str, cause: str) -> None:
    example = SCENARIOS / "hardware" / "ros2_robot.yaml"
    assert cause in vfnav("validate", example, *sets(setting), status=2).stderr
