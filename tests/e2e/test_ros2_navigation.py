"""Goals, scans, maps and transforms over ROS 2, with a robot on Fast DDS that drives in a room."""

import contextlib
import csv
import math
import os
import signal
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
import yaml
from emulated import emulated, patient, scenario, wait_until
from harness import SCENARIOS, sets, vfnav
from peer import Peer
from test_ros2 import (  # noqa: F401
    assert_latched_stop,
    domain,
    fast_dds,
    pytestmark,
    seen,
    speeds,
    wait_for_motion,
)

EXAMPLE = SCENARIOS / "hardware" / "ros2_navigation.yaml"
BOX = (3.5, 2.1)  # of radius 0.3, and on no map
START = (1.5, 2)
CLEARANCE = 0.25


def navigation() -> dict[str, Any]:
    ros2 = {"type": "ros2", "localhost_only": True}
    fence = [{"x": 0, "y": 0}, {"x": 8, "y": 0}, {"x": 8, "y": 5.6}, {"x": 0, "y": 5.6}]
    return scenario(
        ros2,
        {**ros2, "frame": "map"},
        vehicle={
            "type": "unicycle",
            "clearance": CLEARANCE,
            "turn_in_place": True,
            "limits": {"max_speed": 1.2, "max_yaw_rate": 2.5, "min_turn_radius": 0.4},
            "response": {"delay": 0.02},
        },
        mission={"tolerance": {"position": 0.15, "heading": "8 deg"}},
        hardware={
            "lidar": {**ros2},
            "map": {**ros2},
            "goals": {**ros2},
            "geofence": {"polygon": fence},
        },
    )


@contextlib.contextmanager
def armed(folder: Path, content: dict[str, Any]) -> Iterator[Peer]:
    with fast_dds(folder, clock=500, room=True) as robot:
        robot.start(content)
        assert robot.run.stderr
        shown = b""
        while b"goals are accepted from now on" not in shown:
            more = os.read(robot.run.stderr.fileno(), 4096)
            assert more, shown.decode()
            shown += more
        yield robot


def events(robot: Peer) -> list[dict[str, str]]:
    text = (robot.out / "goals.csv").read_text()
    return list(csv.DictReader(text.split("\n")[:-1]))


def next_event(robot: Peer, order: str | None = None) -> dict[str, str]:
    """The last of those that follow the order."""
    count = len(events(robot))
    if order:
        robot.tell(order)
    wait_until(lambda: len(events(robot)) > count or robot.run.poll() is not None)
    assert robot.run.poll() is None, robot.run.communicate()[1]
    return events(robot)[-1]


def plans(robot: Peer) -> list[list[tuple[float, float]]]:
    return [list(zip(row[::2], row[1::2], strict=True)) for row in seen(robot, "path")]


def assert_arrives(robot: Peer, x: float, y: float, degrees: float) -> None:
    event = next_event(robot)
    assert event["event"] == "arrived", event
    true_x, true_y, heading, speed = seen(robot, "pose")[-1]
    assert math.hypot(true_x - x, true_y - y) < 0.15 and abs(speed) < 0.02
    assert abs(math.remainder(math.degrees(heading) - degrees, 360)) < 8
    wait_until(lambda: plans(robot)[-1] == [])
    assert math.dist(plans(robot)[-2][-1], (x, y)) < 0.05


def assert_replanned_round_the_box(robot: Peer) -> None:
    """The first plan leads through the box's place, and a later one, from on the way, round it."""
    first, *later = [plan for plan in plans(robot) if plan]
    assert math.dist(first[0], START) < 0.1
    assert min(math.dist(point, BOX) for point in first) < 0.3
    [[appeared_at]] = seen(robot, "box")
    assert any(
        appeared_at <= plan[0][0] < BOX[0]
        and min(math.dist(point, BOX) for point in plan) > 0.3 + CLEARANCE - 0.05
        for plan in later
    )


@pytest.mark.release_only
def test_three_goals_are_reached_past_a_new_box_while_odometry_drifts(tmp_path: Path) -> None:
    with armed(tmp_path, navigation()) as robot:
        robot.tell("box_after 1.7")
        assert next_event(robot, "goal map 5.5 2 0")["event"] == "accepted"
        for order, cause in [
            ("goal map 2 5.7 0", "outside the geofence"),
            ("goal map 4 5.3 0", "the goal at (4.00, 5.30) lies inside an obstacle"),
            ("goal map nan 2 0", "NaN"),
            ("goal attic 2 2 0", "no transform leads from 'map' to 'attic'"),
        ]:
            refusal = next_event(robot, order)
            assert refusal["event"] == "refused" and cause in refusal["reason"]
        assert_arrives(robot, 5.5, 2, 0)
        assert_replanned_round_the_box(robot)

        # It stands for longer than the monitors' 1.5 s, while a new map and a correction come.
        robot.tell("stray_goal")
        robot.tell("new_map")
        robot.tell("mislocate 0.3")
        time.sleep(2)
        assert events(robot)[-1]["event"] == "arrived", "it obeys a goal on another topic"
        robot.tell("mislocate 0")
        assert "inside an obstacle" in next_event(robot, "goal map 7.3 0.7 0")["reason"]

        moved = sum(map(bool, speeds(robot)))
        assert next_event(robot, "goal map 7 4.5 1.57")["event"] == "accepted"
        wait_until(lambda: sum(map(bool, speeds(robot))) > moved + 15)
        assert next_event(robot, "goal map 6 4 3.14159")["event"] == "accepted"
        assert_arrives(robot, 6, 4, 180)

        # The dock is at (2, 4), and faces north.
        assert next_event(robot, "goal dock 0 -1 1.5708")["event"] == "accepted"
        assert_arrives(robot, 3, 4, 180)
        robot.run.send_signal(signal.SIGINT)
        summary = robot.finish(130)
        track = seen(robot, "pose")

    assert min(math.dist(pose[:2], BOX) for pose in track) > 0.3 + CLEARANCE
    # By its odometry alone, which started facing north, it would be facing far from south.
    odometry_heading = float((robot.out / "pose.log").read_text().split()[-1])
    assert abs(math.remainder(odometry_heading - math.pi / 2 - track[-1][2], math.tau)) > 0.3
    assert summary["outcome"] == "interrupted" and summary["stop_confirmed"]
    assert [reached["waypoint"] for reached in summary["waypoints"]] == [0, 2, 3]
    assert "9 goals: 3 arrived, 5 refused, 1 replaced" in robot.stdout
    assert events(robot)[0]["x"] == "5.5", "it obeys a goal from before its start"
    assert "goal 3: arrived" in robot.stderr
    for record in ("scans.csv", "plans.csv", "received_map.png", "report.html"):
        assert (robot.out / record).stat().st_size > 200
    report = (robot.out / "report.html").read_text()
    vfnav("report", robot.out)
    assert (robot.out / "report.html").read_text() == report


@pytest.mark.parametrize(
    "mishap, cause",
    [
        ("no_scan", "the lidar's newest scan is 0.5"),
        ("no_localiser", "the transform from 'map' to 'odom' is stale"),
        ("other_laser", "no transform leads from 'base_link' to 'rear_laser'"),
        ("mislocate 2", "the localiser moved the pose by 2.0"),
    ],
)
def test_a_mishap_on_the_way_to_a_goal_latches_a_stop(
    tmp_path: Path, mishap: str, cause: str
) -> None:
    with armed(tmp_path, navigation()) as robot:
        robot.tell("goal map 7 2 0")
        wait_for_motion(robot)
        robot.tell(mishap)
        summary = robot.finish(3)
        assert cause in summary["reason"] and summary["stop_confirmed"]
        assert_latched_stop(robot)
    assert [event["event"] for event in events(robot)] == ["accepted", "fault"]


@pytest.mark.release_only
def test_of_a_burst_of_goals_the_last_one_counts(tmp_path: Path) -> None:
    with armed(tmp_path, navigation()) as robot:
        robot.tell("\n".join(f"goal map {2 + step / 100} 4 0" for step in range(61)))
        wait_until(lambda: any(event["x"] == "2.6" for event in events(robot)))
        assert events(robot)[-1]["event"] == "accepted"


@pytest.mark.release_only
def test_a_goal_whose_path_leaves_the_geofence_is_given_up_without_a_fault(tmp_path: Path) -> None:
    content = navigation()
    content["mission"]["geofence"] = {"keep_out": [{"circle": {"x": 1.5, "y": 3.7, "radius": 0.7}}]}
    content["vehicle"]["limits"]["max_speed"] = 0.5
    del content["hardware"]["lidar"]  # with one, the planner goes round the zone
    with armed(tmp_path, content) as robot:
        robot.tell("goal map 1.5 5 1.57")
        wait_until(lambda: len(events(robot)) == 2)
        robot.run.send_signal(signal.SIGINT)
        robot.finish(130)
    assert events(robot)[1]["event"] == "cancelled"
    assert "the planned path leaves the geofence" in robot.stderr


@pytest.mark.parametrize(
    "mishap, change, cause",
    [
        ("none", {"lidar": {"mount": {"x": 0.3}}}, "x 0.15 y 0.00 heading 90.00°, but lidar.mount"),
        ("late_scan", {}, "old when the next one comes"),
        ("none", {"frame": "odom"}, "is in frame 'map', and no static transform joins that to"),
    ],
)
def test_it_does_not_start_on_what_it_cannot_trust(
    tmp_path: Path, mishap: str, change: dict[str, Any], cause: str
) -> None:
    content = navigation()
    content["hardware"]["startup_timeout"] = 2.5
    (content if "lidar" in change else content["hardware"]["pose"]).update(change)
    with fast_dds(tmp_path, room=True) as robot:
        robot.tell(mishap)
        robot.start(content)
        assert cause in robot.finish(3)["reason"]
        assert speeds(robot) == []


@pytest.mark.release_only
def test_a_dry_run_reports_on_the_sources_and_refuses_goals(tmp_path: Path) -> None:
    content = navigation()
    content["hardware"]["dry_run_time"] = 60
    with fast_dds(tmp_path, room=True) as robot:
        robot.start(content, arm=False)
        log = robot.out / "log.csv"
        wait_until(lambda: log.exists() and log.read_text().count("\n") > 25)
        assert "not armed" in next_event(robot, "goal map 5.5 2 0")["reason"]
        robot.run.send_signal(signal.SIGINT)
        robot.finish(130)
        assert speeds(robot) == []
    assert "360 beams over 359° to 12 m" in robot.stdout
    assert "336 by 256 cells of 0.025 m, in which the vehicle stands clear" in robot.stdout
    assert "by tf in map" in robot.stdout and "x 1.50 y 2.00" in robot.stdout


@pytest.mark.release_only
def test_the_example_is_rehearsed_and_sets_out_against_the_emulator(tmp_path: Path) -> None:
    with emulated(tmp_path, patient_example(), "stale_scan@0.5") as rig:
        summary = rig.run(status=3)
    assert "the lidar's newest scan" in summary["reason"] and summary["stop_confirmed"]
    assert summary["metrics"]["path_length"] > 0.1
    assert "640 by 400 cells" in (rig.out / "map.log").read_text()


def patient_example() -> Any:
    content = patient(EXAMPLE)
    content["map"] = str(EXAMPLE.parent / content["map"])
    return content


@pytest.mark.parametrize(
    "changes, cause",
    [
        (["hardware.lidar=null", "mode=hardware"], "add hardware.lidar"),
        (["mission.waypoints=null"], "add --mode hardware"),
        (["hardware.goals.topic=goal pose"], "not a valid ROS topic name"),
        (["hardware.lidar.type=sick"], "unknown lidar 'sick'"),
    ],
)
def test_a_scenario_that_cannot_work_is_refused(
    tmp_path: Path, changes: list[str], cause: str
) -> None:
    result = vfnav("run", EXAMPLE, "--out", tmp_path / "out", *sets(*changes), status=2)
    assert cause in result.stderr


def test_goals_without_a_geofence_are_warned_of(tmp_path: Path) -> None:
    content = navigation()
    del content["hardware"]["geofence"]
    file = tmp_path / "open.yaml"
    file.write_text(yaml.safe_dump(content))
    assert "anywhere; add hardware.geofence" in vfnav("validate", file).stderr
