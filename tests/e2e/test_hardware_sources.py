"""A source of maps or of goals that hangs. The vehicle stops, and the run ends with its records."""

import json
import signal
import subprocess
from pathlib import Path
from typing import Any

import pytest
from emulated import HUNTER, ODOMETRY, Emulated, emulated, scenario, wait_until
from harness import read_log

pytestmark = [pytest.mark.real_time, pytest.mark.release_only]


def drive(planning_timeout: float) -> dict[str, Any]:
    content = scenario(HUNTER, ODOMETRY, hardware={"planning_timeout": planning_timeout})
    content["vehicle"]["clearance"] = 1
    return content


def misbehave_while_driving(rig: Emulated, kind: str, how: str) -> "subprocess.Popen[str]":
    """Starts a run, and returns once its source has begun to misbehave."""
    trigger = rig.folder / "trigger"
    source = {"type": "misbehaving", "how": how, "trigger": str(trigger)}
    process = rig.start("--set", f"hardware.{kind}={json.dumps(source)}")
    rig.wait_for_motion()
    trigger.touch()
    wait_until(lambda: not trigger.exists())
    return process


def assert_stopped_with_records(rig: Emulated, summary: Any) -> None:
    moving = "".join("1" if speed > 0 else "0" for speed in rig.speeds()).lstrip("0")
    assert "01" not in moving and moving.endswith("000") and summary["stop_confirmed"]
    assert sum(row["speed_cmd"] > 0 for row in read_log(rig.out)) >= 15


@pytest.mark.parametrize("kind", ["map", "goals"])
def test_a_source_that_hangs_stops_the_vehicle(tmp_path: Path, kind: str) -> None:
    with emulated(tmp_path, drive(planning_timeout=1)) as rig:
        misbehave_while_driving(rig, kind, "hang")
        summary = rig.finish(3)
    assert summary["reason"].startswith(f"{kind} 'misbehaving' hung")
    assert_stopped_with_records(rig, summary)


@pytest.mark.parametrize("kind, how", [("map", "hang"), ("goals", "hang_in_close")])
def test_a_signal_ends_the_run_although_a_source_hangs(tmp_path: Path, kind: str, how: str) -> None:
    with emulated(tmp_path, drive(planning_timeout=60)) as rig:
        process = misbehave_while_driving(rig, kind, how)
        process.send_signal(signal.SIGINT)
        process.wait(timeout=30)
        summary = rig.finish(130)
    assert summary["outcome"] == "interrupted"
    assert f"{kind} 'misbehaving' had not returned" in " ".join(summary["warnings"])
    assert_stopped_with_records(rig, summary)
