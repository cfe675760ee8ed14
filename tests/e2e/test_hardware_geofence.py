"""The geofence: the rehearsal before moving, and the stop on leaving it. Judged from the wire."""

import math
import re
from pathlib import Path
from typing import Any

import pytest
from emulated import HUNTER, NMEA, can_frames, emulated, scenario, straight_on
from harness import read_log
from mavlink_peer import flight

pytestmark = pytest.mark.real_time


def strip(half_width: float) -> dict[str, Any]:
    corners = [(-8, -half_width), (8, -half_width), (8, half_width), (-8, half_width)]
    return {"polygon": [{"x": x, "y": y} for x, y in corners]}


def fenced(fence: dict[str, Any], goal: tuple[float, float], **changes: Any) -> dict[str, Any]:
    mission = {"waypoints": [{"x": goal[0], "y": 0, "heading": goal[1]}]}
    return scenario(HUNTER, NMEA, mission=mission, hardware={"geofence": fence}, **changes)


@pytest.mark.parametrize("field, law", [("route", "precise"), ("ft_c2vf", "saturation_free")])
def test_a_turn_that_leaves_the_fence_is_refused(tmp_path: Path, field: str, law: str) -> None:
    """Both ends are inside, but turning round needs more than the strip's 2 m."""
    with emulated(tmp_path, fenced(strip(1), (-3, math.pi), field=field, law=law)) as rig:
        reason = rig.run(status=3)["reason"]
    assert not can_frames(rig.tap.stream("chassis", True))
    place = re.match(r"the planned path to waypoint 0 leaves the geofence at .*y (\S+),", reason)
    assert place and 1 <= abs(float(place[1])) < 1.05
    assert "widen the fence" in reason and reason.endswith("no motion was sent")


def test_the_rehearsal_starts_from_the_measured_pose(tmp_path: Path) -> None:
    """The vehicle faces away from its goal, and the scenario says that it faces it."""
    content = fenced(strip(1), (5, 0), start={"heading": "180 deg"},
                     origin={"latitude": 48, "longitude": 11})
    with emulated(tmp_path, content) as rig:
        summary = rig.run("--set", "start.heading=0", "--set", "hardware.dry_run_time=0", arm=False)
    assert summary["outcome"] == "dry_run"
    assert "an armed run would have stopped: the planned path to waypoint 0 leaves" in rig.stderr


def test_a_reference_path_that_leaves_the_fence_is_refused(tmp_path: Path) -> None:
    points = [f"{x / 2},{1 - math.cos(math.pi * x / 16)}" for x in range(33)]
    (tmp_path / "path.csv").write_text("\n".join(["x,y", *points]))
    fence = {"polygon": [{"x": x, "y": y} for x, y in [(-2, -2), (20, -2), (20, 1), (-2, 1)]]}
    content = {**fenced(fence, (0, 0)), "mission": {"path": {"file": "path.csv"}}}
    with emulated(tmp_path, content) as rig:
        assert rig.run(status=3)["reason"].startswith("mission.path leaves the geofence at x 4.")
    assert not can_frames(rig.tap.stream("chassis", True))


@pytest.mark.parametrize("how, cause", [
    ("hang", "a plugin hung while the mission was being rehearsed"),
    ("overflow", "a plugin crashed (SIGSEGV) while the mission was being rehearsed"),
    ("throw", "a rehearsal of the mission failed after 0.3 s: law 'misbehaving' threw"),
])
def test_a_plugin_that_fails_in_the_rehearsal_moves_nothing(
    tmp_path: Path, how: str, cause: str
) -> None:
    hardware = {"geofence": {"radius": 100}, "planning_timeout": 0.5}
    with emulated(tmp_path, straight_on(how, hardware=hardware)) as rig:
        # A frozen thread keeps its memory, and an overflowed stack cannot be searched for pointers.
        rig.start(env_changes={"ASAN_OPTIONS": f"detect_leaks={int(how == 'throw')}"})
        assert rig.finish(3)["reason"].startswith(cause)
    assert not can_frames(rig.tap.stream("chassis", True))


def test_a_mission_too_long_to_rehearse_starts_with_a_warning(tmp_path: Path) -> None:
    hardware = {"geofence": {"radius": 1e6}, "planning_timeout": 0.3}
    with emulated(tmp_path, straight_on(hardware=hardware, timeout=86_400, rate=1000)) as rig:
        process = rig.start()
        rig.wait_for_motion()
        process.terminate()
        rig.finish(143)
    assert re.search(r"warning: only the first \d+ s of the mission were checked", rig.stderr)


def test_endless_loops_are_rehearsed_whole(tmp_path: Path) -> None:
    content = fenced({"radius": 20}, (0, 0), timeout=86_400)
    ends = [{"x": 5, "y": 0, "heading": 0}, {"x": 0, "y": 5, "heading": math.pi}]
    content["mission"] = {"waypoints": ends, "loops": 100_000}
    with emulated(tmp_path, content) as rig:
        rig.run("--set", "hardware.dry_run_time=0", arm=False)
    assert "info: rehearsing" in rig.stderr and "warning" not in rig.stderr


@pytest.mark.parametrize("fence", [strip(0.1), {"radius": 100.1, "x": 2, "y": -100}],
                         ids=["polygon", "circle"])
def test_stops_on_leaving_the_geofence(tmp_path: Path, fence: dict[str, Any]) -> None:
    """A steering bias that the rehearsal cannot know of takes the vehicle out."""
    content = fenced(fence, (4, 0), field="misbehaving", law="misbehaving", timeout=4,
                     sim={"steering_bias": "5 deg"})
    with emulated(tmp_path, content) as rig:
        assert rig.run(status=3)["reason"].startswith("the vehicle left the geofence at x 1.")
    driven = [row for row in read_log(rig.out) if row["speed_cmd"] > 0]
    assert sum(speed > 0 for speed in rig.speeds()) == len(driven) and not any(rig.speeds()[-3:])
    assert 0.05 < driven[-1]["y"] <= 0.1


@pytest.mark.parametrize("wind, leaves", [(0, False), (8, True)])
def test_an_aircraft_is_rehearsed_in_the_wind_that_it_measures(
    tmp_path: Path, wind: float, leaves: bool
) -> None:
    """It turns back with the wind behind it, which widens the turn. The run is not told of it."""
    content = flight("/dev/ttyACM0", {"x": -300, "y": 200, "heading": "180 deg"})
    content["sim"] = {"wind": {"east": wind}}
    corners = [(-2000, -2000), (150, -2000), (150, 2000), (-2000, 2000)]
    content["hardware"].update(dry_run_time=0, geofence={
        "polygon": [{"x": x, "y": y} for x, y in corners]
    })
    with emulated(tmp_path, content) as rig:
        rig.run("--set", "sim=null", arm=False)
    assert ("the planned path to waypoint 0 leaves the geofence at x 15" in rig.stderr) == leaves
