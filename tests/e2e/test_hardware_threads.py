"""Runs that use every thread of the hardware loop. `./dev tsan` runs them under ThreadSanitizer,
which turns a race into exit status 66."""

from pathlib import Path

import pytest
from emulated import HUNTER, NMEA, emulated, scenario, straight_on
from harness import BUILD

pytestmark = [pytest.mark.real_time, pytest.mark.threads]


def test_a_rehearsed_mission_of_two_legs(tmp_path: Path) -> None:
    mission = {
        "waypoints": [{"x": 1, "y": 0, "heading": 0}, {"x": 2, "y": 0, "heading": 0}],
        "tolerance": {"position": 0.3, "heading": "10 deg"},
    }
    content = scenario(HUNTER, NMEA, mission=mission, hardware={"geofence": {"radius": 30}})
    with emulated(tmp_path, content) as rig:
        assert len(rig.run()["waypoints"]) == 2


def test_a_signal(tmp_path: Path) -> None:
    with emulated(tmp_path, straight_on()) as rig:
        process = rig.start()
        rig.wait_for_motion()
        process.terminate()
        assert rig.finish(143)["stop_confirmed"]


def test_another_thread_takes_over(tmp_path: Path) -> None:
    pose = {"type": "misbehaving", "how": "hang", "timeout": 2}
    with emulated(tmp_path, straight_on(hardware={"pose": pose, "tick_timeout": 0.3})) as rig:
        assert rig.run(status=3)["stop_confirmed"]


@pytest.mark.skipif(BUILD.name != "build-tsan", reason="only ./dev tsan can see a race")
def test_a_planted_race_is_caught(tmp_path: Path) -> None:
    """The field asks for plan after plan, and its two instances share a plain counter."""
    content = straight_on(timeout=1)
    content["field"] = {"type": "misbehaving", "how": "race"}
    with emulated(tmp_path, content) as rig:
        _, errors = rig.start().communicate(timeout=60)
    assert rig.process and rig.process.returncode == 66
    assert "ThreadSanitizer: data race" in errors
