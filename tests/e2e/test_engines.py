"""The simulator's engines and faults, and the figures that judge a run by its true motion."""

import json
import math
import os
import subprocess
from pathlib import Path
from typing import Any

import jsonschema
import pytest
import yaml
from emulated import HUNTER, NMEA, emulated, read_table, scenario
from harness import BUILD, SCENARIOS, VFNAV, read_log, read_summary, sets, vfnav

CAR = SCENARIOS / "physics" / "car.yaml"
FAULTS = SCENARIOS / "physics" / "faults.yaml"
TRIALS = "out/trials.csv"
ROBOT = SCENARIOS / "hardware" / "hunter2.yaml"


@pytest.fixture(name="with_mujoco")
def skip_without_mujoco() -> None:
    if b"libmujoco-dev" in subprocess.run([VFNAV, "validate", CAR], capture_output=True).stderr:
        pytest.skip("MuJoCo is not installed")


def run_study(folder: Path, study: dict[str, Any], status: int = 0) -> str:
    (folder / "study.yaml").write_text(json.dumps({"scenario": str(CAR), **study}))
    result = vfnav("study", folder / "study.yaml", "--out", folder / "out",
                   *sets("scenario.sim={engine: kinematic, noise: null}"), status=status)
    return result.stdout + result.stderr


@pytest.mark.usefixtures("with_mujoco")
def test_wheels_that_would_overlap_are_refused() -> None:
    result = vfnav("validate", CAR, *sets("sim.engine.wheel_radius=0.4"), status=2)
    assert "give a radius under 0.325 m" in result.stderr


@pytest.mark.usefixtures("with_mujoco")
def test_a_run_on_mujoco_repeats_from_its_record_and_leaves_no_other_file(tmp_path: Path) -> None:
    vfnav("run", CAR, "--out", "first", cwd=tmp_path)
    resolved = yaml.safe_load((tmp_path / "first" / "scenario.yaml").read_text())
    assert resolved["sim"]["engine"]["track"] == pytest.approx(0.52)
    schema = json.loads(vfnav("schema").stdout)
    jsonschema.validate(resolved, schema)
    resolved["sim"]["engine"]["rear_slip"] = 0.1
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(resolved, schema)

    vfnav("run", "first/scenario.yaml", "--out", "again", cwd=tmp_path)
    assert read_log(tmp_path / "again") == read_log(tmp_path / "first")
    assert sorted(os.listdir(tmp_path)) == ["again", "first"]


@pytest.mark.usefixtures("with_mujoco")
def test_the_table_of_faults_is_the_same_on_any_number_of_threads(tmp_path: Path) -> None:
    for threads in ("1", "3"):
        vfnav("study", FAULTS, "--threads", threads, "--out", tmp_path / threads,
              *sets("trials=2", "scenario.timeout=3"))
    rows = read_table(tmp_path / "1" / "trials.csv")
    assert rows == read_table(tmp_path / "3" / "trials.csv")
    assert all(float(row["path_length"]) > 1 for row in rows)


@pytest.mark.usefixtures("with_mujoco")
def test_a_broken_mujoco_is_named_and_stops_nothing_else(tmp_path: Path) -> None:
    plugin = (BUILD / "lib" / "vfnav" / "plugins" / "engine_mujoco.so").read_bytes()
    name = plugin[plugin.index(b"libmujoco.so"):].split(b"\0")[0]
    (tmp_path / name.decode()).write_text("not a library")
    broken = {**os.environ, "LD_LIBRARY_PATH": str(tmp_path)}
    error = vfnav("validate", CAR, env=broken, status=2).stderr
    assert "car.yaml:" in error and "install the package libmujoco-dev" in error
    assert vfnav("validate", CAR, *sets("sim.engine=single_track"), env=broken).stderr == ""
    vfnav("validate", ROBOT, *sets("sim.engine=mujoco", "mode=hardware"), env=broken)


@pytest.mark.parametrize("name", ["kinematic", "single_track", "mujoco"])
def test_each_bundled_engine_keeps_its_contract(name: str, request: pytest.FixtureRequest) -> None:
    if name == "mujoco":
        request.getfixturevalue("with_mujoco")
    assert "ok    motion" in vfnav("check", f"engine/{name}").stdout


@pytest.mark.release_only
def test_a_users_own_engine_builds_from_the_template_and_moves_the_vehicle(tmp_path: Path) -> None:
    vfnav("new", "engine", "mud", cwd=tmp_path)
    for command in (["-S", "mud", "-B", "built", "-G", "Ninja", "-DCMAKE_CXX_FLAGS=-Wall -Werror"],
                    ["--build", "built"]):
        subprocess.run(["cmake", *command], cwd=tmp_path, check=True, capture_output=True)
    own = {"cwd": tmp_path, "env": {**os.environ, "VFNAV_PLUGIN_PATH": "built"}}
    vfnav("run", "mud/scenario.yaml", "--out", "out", status=0, **own)
    assert max(row["speed"] for row in read_log(tmp_path / "out")) == pytest.approx(0.95)
    vfnav("check", "mud", status=0, **own)
    stuck = vfnav("check", "mud", *sets("sim.engine.slip=0.8"), status=1, **own)
    assert "FAIL  motion      the speed is 0.1" in stuck.stdout


def test_a_variant_samples_keys_of_its_own(tmp_path: Path) -> None:
    sample = {"sim.steering_gain": {"choice": [0.99, 1.01]}}
    run_study(tmp_path, {"trials": 8, "variants": {"sound": {}, "off": {"sample": sample}}})
    rows = read_table(tmp_path / TRIALS)
    assert {(row["variant"], row["sim.steering_gain"]) for row in rows} == {
        ("sound", ""), ("off", "0.99"), ("off", "1.01")}
    assert len({row["path_length"] for row in rows}) == 3

    twice = {"sample": sample, "variants": {"off": {"sample": sample}}}
    assert "varied twice" in run_study(tmp_path, twice, status=2)


def test_a_study_counts_the_false_arrivals(tmp_path: Path) -> None:
    # A wander that never changes is an error which no controller can see.
    shifted = {"sim.wander": {"position": 1, "time_constant": 1e15}}
    table = run_study(tmp_path, {"trials": 3, "variants": {"sound": {}, "shifted": shifted}})
    assert "shifted: 3 missed, 3 reported a false arrival" in table
    assert [row["false_arrival"] for row in read_table(tmp_path / TRIALS)] == list("000111")
    assert [group["false_arrivals"] for group in read_summary(tmp_path / "out")["groups"]] == [0, 3]


def test_the_plan_error_and_the_steering_activity_agree_with_the_log(tmp_path: Path) -> None:
    # The plan is the x axis, and the crooked steering takes the car off it.
    vfnav("run", CAR, "--out", tmp_path, *sets(
        "start={x: -10, y: 0, heading: 0}", "mission.tolerance={position: 0.5, heading: 0.3}",
        "sim={engine: kinematic, noise: null, steering_bias: 1 deg}", "compensate=false"))
    log, metrics = read_log(tmp_path), read_summary(tmp_path)["metrics"]
    beside = [row["y"] for row in log if row["speed"] >= 0.01]
    assert metrics["plan_error_rms"] > 1e-3
    assert metrics["plan_error_rms"] == pytest.approx(
        math.sqrt(sum(y * y for y in beside) / len(beside)), rel=0.01)
    angles = [row["steering_angle_cmd"] for row in log[:-1]]
    travel = sum(abs(after - before) for before, after in zip(angles, angles[1:]))
    assert metrics["steering_activity"] == pytest.approx(travel / metrics["time"])


@pytest.mark.parametrize("key", ["sim.pose_rate", "sim.pose_latency"])
def test_the_emulator_refuses_a_timing_that_its_devices_decide(key: str) -> None:
    assert f"--set {key}=null" in vfnav("emulate", ROBOT, *sets(f"{key}=1"), status=2).stderr


@pytest.mark.usefixtures("with_mujoco")
def test_the_emulator_moves_the_vehicle_with_the_engine(tmp_path: Path) -> None:
    on_ice = "sim.engine={type: mujoco, slope: 20 deg, uphill: 90 deg, friction: 0.05}"
    vfnav("emulate", ROBOT, *sets(on_ice, "start={x: 0, y: 0, heading: 0}"),
          "--duration", 0.3, "--truth", tmp_path / "truth.csv")
    last = read_table(tmp_path / "truth.csv")[-1]
    slide = 9.80665 * (math.sin(math.radians(20)) - 0.05 * math.cos(math.radians(20)))
    assert float(last["y"]) == pytest.approx(-slide / 2 * float(last["t"]) ** 2, rel=0.1)


@pytest.mark.real_time
@pytest.mark.release_only
def test_an_emulated_receiver_has_the_faults_of_the_pose(tmp_path: Path) -> None:
    faults = {"heading_offset": 0.1, "jumps": {"radius": 0.05, "period": 0.01}}
    origin = {"latitude": 48, "longitude": 11}  # or the first pose would set the frame
    with emulated(tmp_path, scenario(HUNTER, NMEA, sim=faults, origin=origin)) as rig:
        rig.run("--set", "hardware.dry_run_time=1", arm=False)
    poses = read_table(rig.out / "poses.csv")
    assert all(float(pose["heading"]) == pytest.approx(0.1, abs=1e-3) for pose in poses)
    assert len({pose["x"] for pose in poses}) > 1
