"""The studies of slow cars and of wind, `vfnav identify`, and both against the emulator."""

import math
import re
from pathlib import Path
from typing import Any

import pytest
import yaml
from emulated import emulated
from harness import SCENARIOS, read_log, read_summary, sets, vfnav

RESPONSE = SCENARIOS / "response"
CALIBRATE = RESPONSE / "calibrate.yaml"
KEYS = ("delay", "speed_lag", "steering_lag", "max_steering_rate")
RESPONSES = {
    "light": (0.04, 0.2, 0.1, 1.5),
    "typical": (0.1, 0.4, 0.15, 0.7),
    "heavy": (0.2, 0.6, 0.25, 0.5),
}


def study(file: Path, out: Path, trials: int) -> dict[str, Any]:
    vfnav("study", file, "--out", out, *sets(f"trials={trials}"))
    return {group["variant"]: group for group in read_summary(out)["groups"]}


def identified(folder: Path, status: int = 0) -> dict[str, Any]:
    return yaml.safe_load(vfnav("identify", folder, status=status).stdout)["response"] or {}


def degrees(text: str) -> float:
    return float(text.removesuffix(" deg"))


def patient(file: Path) -> Any:
    """With timeouts so long that a busy machine is not taken for a fault."""
    content = yaml.safe_load(file.read_text())
    content["hardware"].update(tick_timeout=1, startup_timeout=20)
    content["hardware"]["chassis"]["timeout"] = 2
    content["hardware"]["pose"].update(timeout=2, max_jump=3)
    return content


@pytest.mark.release_only
def test_slow_cars_stop_on_the_mark_at_the_first_approach(tmp_path: Path) -> None:
    groups = study(RESPONSE / "stop_on_the_mark.yaml", tmp_path, 100)
    for name in RESPONSES:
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
    assert min(row["y"] for row in log) > -0.02
    assert max(row["y"] for row in log if row["x"] > 25) < 0.03


@pytest.mark.parametrize("name", RESPONSES)
def test_identify_recovers_a_simulated_car(tmp_path: Path, name: str) -> None:
    truth = dict(zip(KEYS, RESPONSES[name]))
    vfnav("run", CALIBRATE, "--out", tmp_path, *sets(f"sim.response={truth}"))
    found = identified(tmp_path)
    assert degrees(found.pop("steering_bias")) == pytest.approx(1.5, rel=0.02)
    assert found == pytest.approx(truth, rel=0.02)


def test_the_block_can_be_pasted_as_it_is_printed(tmp_path: Path) -> None:
    vfnav("run", CALIBRATE, "--out", tmp_path / "drive", *sets("sim.response.max_acceleration=1"))
    block = vfnav("identify", tmp_path / "drive").stdout
    (tmp_path / "car.yaml").write_text(
        "field: route\nlaw: precise\nmission: {waypoints: [{x: 6, y: 2, heading: 0}]}\n"
        f"vehicle:\n  type: ackermann\n{block}"
    )
    resolved = yaml.safe_load(vfnav("validate", tmp_path / "car.yaml").stdout)
    assert resolved["vehicle"]["response"]["max_acceleration"] == pytest.approx(1, rel=0.02)
    assert resolved["sim"]["steering_bias"] == resolved["vehicle"]["response"]["steering_bias"] != 0
    vfnav("run", tmp_path / "car.yaml", "--out", tmp_path / "parked")


def test_identify_recovers_an_aircraft_in_wind(tmp_path: Path) -> None:
    changes = sets("sim.response={delay: 0.3, roll_lag: 0.8}", "sim.steering_bias=-2 deg",
                   "vehicle.response=null", "field={type: route, transition: 1}",
                   "mission={loops: 3, tolerance: {position: 60, heading: 60 deg}}")
    vfnav("run", SCENARIOS / "wind" / "crossing.yaml", "--out", tmp_path, *changes)
    found = identified(tmp_path)
    assert degrees(found.pop("steering_bias")) == pytest.approx(-2, abs=0.1)
    assert found == pytest.approx({"delay": 0.3, "roll_lag": 0.8}, rel=0.1)


def test_identify_says_what_a_tame_drive_does_not_tell(tmp_path: Path) -> None:
    straight = ("mission.waypoints=[{x: 14, y: 0, heading: 0}]", "sim.steering_bias=0",
                "sim.noise=null")
    vfnav("run", CALIBRATE, "--out", tmp_path, *sets(*straight))
    result = vfnav("identify", tmp_path, status=1)
    assert "too tame" in result.stderr and "steering_lag" in result.stderr
    assert set(identified(tmp_path, 1)) == {"delay", "speed_lag", "steering_bias"}

    log = tmp_path / "log.csv"
    log.write_text(log.read_text().splitlines()[0] + "\n")
    assert identified(tmp_path, 1) == {}
    log.unlink()
    assert "log.csv" in vfnav("identify", tmp_path, status=2).stderr


def test_identify_notices_a_wrong_wheelbase(tmp_path: Path) -> None:
    vfnav("run", CALIBRATE, "--out", tmp_path)
    file = tmp_path / "scenario.yaml"
    file.write_text(file.read_text().replace("wheelbase: 0.66", "wheelbase: 0.5"))
    log = tmp_path / "log.csv"
    header, *rows = (line.split(",") for line in log.read_text().splitlines())
    column = header.index("curvature_cmd")
    for row in rows:  # the same steering angles, as the shorter car would have logged them
        row[column] = str(float(row[column]) * 0.66 / 0.5)
    log.write_text("".join(",".join(row) + "\n" for row in [header, *rows]))
    assert re.search("the steering reaches 7[5-8]% of", vfnav("identify", tmp_path).stderr)


@pytest.mark.real_time
@pytest.mark.release_only
def test_identify_recovers_the_emulators_hidden_values(tmp_path: Path) -> None:
    with emulated(tmp_path, patient(CALIBRATE)) as rig:
        rig.run()
    found = identified(rig.out)
    assert degrees(found["steering_bias"]) == pytest.approx(1.5, rel=0.08)
    assert [found[key] for key in KEYS] == pytest.approx(RESPONSES["typical"], rel=0.08)


@pytest.mark.real_time
def test_the_emulated_car_stops_on_the_mark_with_a_slow_pose(tmp_path: Path) -> None:
    content = patient(RESPONSE / "seven_waypoints.yaml")
    content["mission"]["waypoints"] = [{"x": 6, "y": 1.5, "heading": "20 deg"}]
    with emulated(tmp_path, content) as rig:
        assert rig.run()["waypoints"][0]["approaches"] == 1
        truth = rig.truth()[-1]
    assert math.hypot(truth["x"] - 6, truth["y"] - 1.5) < 0.05
    assert abs(math.degrees(truth["heading"]) - 20) < 1
