"""Seeded families of manoeuvres in simulation, and the records that one leaves."""

import csv
import itertools
import subprocess
from pathlib import Path
from typing import Any

import pytest
import yaml
from harness import SCENARIOS, VFNAV, WITH_TEST_PLUGINS, read_log, read_summary, sets, vfnav

RESPONSE = {"delay": 0.1, "speed_lag": 0.4, "steering_lag": 0.15}
CAR = {
    "type": "ackermann",
    "wheelbase": 0.66,
    "limits": {"max_speed": 2, "max_reverse_speed": 1, "min_turn_radius": 1.3},
    "response": {**RESPONSE, "max_steering_rate": 0.7},
}
ROBOT = {
    "type": "unicycle",
    "track": 0.5,
    "turn_in_place": True,
    "limits": {"max_speed": 1, "max_reverse_speed": 0.5, "max_yaw_rate": 2},
    "response": RESPONSE,
}
NOISY: dict[str, Any] = {"sim.noise": {"position": 0.01, "heading": 0.002}}


def pose_pairs(folder: Path, scenario: Path, count: int, changes: dict[str, Any]) -> list[Any]:
    """The trials from seeded starts within 3 m of the origin, which is the goal."""
    near = {"uniform": [-3, 3]}
    sample = {"start.x": near, "start.y": near, "start.heading": {"uniform": [-3.14, 3.14]}}
    study = {"version": 1, "scenario": str(scenario), "trials": count, "sample": sample,
             "variants": {"only": changes}}
    (folder / "study.yaml").write_text(yaml.safe_dump(study))
    vfnav("study", folder / "study.yaml", "--out", folder / "out", "--threads", 1)
    with (folder / "out" / "trials.csv").open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("changes", [
    {"vehicle": CAR, **NOISY},
    {"vehicle": CAR, **NOISY, "sim.dead_band": 0.1},
    {"vehicle": CAR, **NOISY, "law": "saturation_free"},
    {"vehicle": ROBOT, **NOISY},
], ids=["car", "unstated dead band", "the paper's law", "turning in place"])
def test_a_lagging_vehicle_manoeuvres_without_stalls(tmp_path: Path, changes: Any) -> None:
    trials = pose_pairs(tmp_path, SCENARIOS / "response" / "park.yaml", 20, changes)
    assert {trial["outcome"] for trial in trials} == {"arrived"}
    # The paper's law does not slow down for the steering, so it backs up more often.
    assert sum(trial["approaches"] == "1" for trial in trials) >= (15 if "law" in changes else 18)
    assert max(float(trial["time"]) for trial in trials) < 35
    assert "planning_time_max" not in trials[0]


@pytest.mark.release_only
def test_a_car_parks_in_reverse_on_mujoco(tmp_path: Path) -> None:
    car = SCENARIOS / "physics" / "car.yaml"
    if b"libmujoco-dev" in subprocess.run([VFNAV, "validate", car], capture_output=True).stderr:
        pytest.skip("MuJoCo is not installed")
    changes = {"vehicle.limits.max_reverse_speed": 0.8}
    trials = pose_pairs(tmp_path, car, 5, changes)
    assert {(trial["outcome"], trial["approaches"]) for trial in trials} == {("arrived", "1")}
    assert sum(int(trial["direction_changes"]) for trial in trials) >= 3


def test_the_records_show_reverse(tmp_path: Path) -> None:
    vfnav("run", SCENARIOS / "parking" / "parallel.yaml", "--out", tmp_path, "--overwrite")
    log, metrics = read_log(tmp_path), read_summary(tmp_path)["metrics"]
    signs = [sign for sign, _ in itertools.groupby(r["speed"] > 0 for r in log if r["speed"])]
    assert metrics["direction_changes"] == len(signs) - 1 > 0
    assert -1 <= min(row["speed_cmd"] for row in log) < -0.5
    for before, after in itertools.pairwise(log):
        assert after["yaw_rate"] == pytest.approx(before["yaw_rate_cmd"], abs=1e-9)
    assert metrics["shortest_length"] < metrics["path_length"]
    assert 0 < metrics["planning_time_max"] < 60


@pytest.mark.parametrize("ability, message", [
    ("vehicle.limits.max_reverse_speed=0.5", "this chassis cannot reverse"),
    ("vehicle.turn_in_place=true", "this chassis cannot turn in place"),
])
def test_an_ability_that_the_chassis_lacks_is_refused(ability: str, message: str) -> None:
    devices = "hardware={chassis: misbehaving, pose: {type: nmea, device: /dev/ttyUSB0}}"
    command = ["validate", SCENARIOS / "hardware" / "ros2_robot.yaml", *sets(devices, ability)]
    refused = vfnav(*command, *sets("mode=hardware"), status=2, env=WITH_TEST_PLUGINS)
    assert message in refused.stderr
    assert f"on hardware, {message}" in vfnav(*command, env=WITH_TEST_PLUGINS).stderr
