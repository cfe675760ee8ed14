"""The studies of slow cars and of wind, and a slow car against the emulator."""

import math
from pathlib import Path
from typing import Any

import pytest
from emulated import emulated, patient
from harness import SCENARIOS, read_log, read_summary, sets, vfnav

RESPONSE = SCENARIOS / "response"


def study(file: Path, out: Path, trials: int) -> dict[str, Any]:
    vfnav("study", file, "--out", out, *sets(f"trials={trials}"))
    return {group["variant"]: group for group in read_summary(out)["groups"]}


@pytest.mark.release_only
def test_slow_cars_stop_on_the_mark_at_the_first_approach(tmp_path: Path) -> None:
    groups = study(RESPONSE / "stop_on_the_mark.yaml", tmp_path, 100)
    for name in ("light", "typical", "heavy"):
        mean = {key: metric["mean"] for key, metric in groups[name]["metrics"].items()}
        assert groups[name]["first_approach"] >= 99 and groups[name]["touched_limit"] == 0
        assert mean["path_length"] <= 1.30 * mean["shortest_length"]
        assert mean["position_error"] <= 0.015 and mean["heading_error"] <= math.radians(0.25)
    assert groups["typical, ft_c2vf + precise"]["arrived"] >= 95
    assert groups["typical, the paper's pair"]["arrived"] >= 95
    assert groups["typical, the paper's pair, uncompensated"]["failures"] == {"missed": 100}


@pytest.mark.release_only
def test_an_aircraft_crosses_its_goal_in_wind_from_any_side(tmp_path: Path) -> None:
    groups = study(SCENARIOS / "wind" / "any_side.yaml", tmp_path, 50)
    assert groups["route + precise"]["first_approach"] == 50
    assert [group["touched_limit"] for group in groups.values()] == [0, 0]


@pytest.mark.parametrize("trial", [517, 619, 693])
def test_an_aircraft_keeps_its_final_straight_to_a_close_goal(tmp_path: Path, trial: int) -> None:
    result = vfnav("study", SCENARIOS / "wind" / "any_side.yaml", "--replay", str(trial),
                   "--variant", "route + precise", "--out", tmp_path)
    assert result.stdout.startswith("arrived")


def test_a_full_size_car_joins_a_straight_path_without_weaving(tmp_path: Path) -> None:
    vfnav("run", RESPONSE / "full_size.yaml", "--out", tmp_path, *sets("start.speed=8"))
    log = read_log(tmp_path)
    assert min(row["y"] for row in log) > -0.03
    assert max(row["y"] for row in log if row["x"] > 25) < 0.03


@pytest.mark.real_time
def test_the_emulated_car_stops_on_the_mark_with_a_slow_pose(tmp_path: Path) -> None:
    content = patient(RESPONSE / "seven_waypoints.yaml")
    content["mission"]["waypoints"] = [{"x": 6, "y": 1.5, "heading": "20 deg"}]
    with emulated(tmp_path, content) as rig:
        assert rig.run()["waypoints"][0]["approaches"] == 1
        truth = rig.truth()[-1]
    assert math.hypot(truth["x"] - 6, truth["y"] - 1.5) < 0.05
    assert abs(math.degrees(truth["heading"]) - 20) < 1
