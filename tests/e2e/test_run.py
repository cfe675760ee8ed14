"""`vfnav run`: its records, its exit statuses, and how it ends when things go wrong."""

import json
import math
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import SCENARIOS, VFNAV, WITH_TEST_PLUGINS, read_log, read_summary, sets, vfnav

DEMO = SCENARIOS / "paper" / "seven_waypoints.yaml"
PARK = SCENARIOS / "examples" / "park.yaml"
NOISY = sets("sim.noise={position: 0.002, heading: 0.001}", "vehicle.response.speed_lag=0.1")


def test_the_demo_arrives_without_a_warning_or_a_limit_touched(tmp_path: Path) -> None:
    result = vfnav("run", DEMO, "--out", tmp_path, "--json")
    summary = read_summary(tmp_path)
    assert result.stderr == ""
    assert json.loads(result.stdout) == summary
    assert [reached["waypoint"] for reached in summary["waypoints"]] == list(range(7)) * 4
    assert all(reached["position_error"] <= 0.05 for reached in summary["waypoints"])
    assert summary["metrics"]["saturation_time"] == summary["metrics"]["guard_time"] == 0

    log = read_log(tmp_path)
    chords = sum(math.hypot(b["x"] - a["x"], b["y"] - a["y"]) for a, b in zip(log, log[1:]))
    assert summary["metrics"]["path_length"] == pytest.approx(chords, rel=1e-4)
    assert summary["loop"]["ticks"] == len(log)
    for row in log:
        assert math.tan(row["steering_angle_cmd"]) / 0.66 == pytest.approx(row["curvature_cmd"])


@pytest.mark.parametrize("name", ["park", "either_side", "patrol"])
def test_an_example_arrives_in_a_new_folder_each_time(tmp_path: Path, name: str) -> None:
    for _ in range(2):
        printed = vfnav("run", SCENARIOS / "examples" / f"{name}.yaml", cwd=tmp_path).stdout
        assert printed.startswith("arrived") and "never touched" in printed
        assert (tmp_path / printed.split()[-1]).is_file()
    assert len(list((tmp_path / "runs").iterdir())) == 2


def test_the_recorded_scenario_gives_the_same_log_and_another_seed_does_not(tmp_path: Path) -> None:
    vfnav("run", PARK, "--out", tmp_path / "first", *NOISY)
    recorded = tmp_path / "first" / "scenario.yaml"
    vfnav("run", recorded, "--out", tmp_path / "again")
    vfnav("run", recorded, "--out", tmp_path / "other", *sets("seed=2"))
    first, again, other = (
        (tmp_path / name / "log.csv").read_bytes() for name in ("first", "again", "other")
    )
    assert first == again != other
    assert vfnav("validate", recorded).stdout == recorded.read_text()


def test_utm_sized_coordinates_drive_the_same_path(tmp_path: Path) -> None:
    east, north = 684_123.456, 5_334_987.654
    moved = sets(f"start={{x: {east}, y: {north}}}",
                 f"mission.waypoints.0={{x: {east + 20}, y: {north + 5}}}")
    vfnav("run", PARK, "--out", tmp_path / "near")
    vfnav("run", PARK, "--out", tmp_path / "far", *moved)
    near, far = read_log(tmp_path / "near"), read_log(tmp_path / "far")
    assert abs(len(near) - len(far)) <= 2
    for a, b in zip(near, far):
        assert math.hypot(b["x"] - east - a["x"], b["y"] - north - a["y"]) < 1e-3


@pytest.mark.release_only
def test_memory_does_not_grow_with_the_length_of_a_run(tmp_path: Path) -> None:
    def peak_kilobytes(rate: int) -> int:
        arguments = ["run", str(DEMO), "--out", str(tmp_path / str(rate)), *sets(f"rate={rate}")]
        timed = ["/usr/bin/time", "--format=%M", str(VFNAV), *arguments]
        return int(subprocess.run(timed, capture_output=True, check=True).stderr)

    assert peak_kilobytes(1000) < 1.1 * peak_kilobytes(50)


def test_a_faulty_plugin_exits_3_and_the_records_are_kept(tmp_path: Path) -> None:
    result = vfnav("run", PARK, "--out", tmp_path, *sets("law={type: misbehaving, how: nan}"),
                   env=WITH_TEST_PLUGINS, status=3)
    assert "law 'misbehaving' returned a number that is not finite" in result.stderr
    assert read_summary(tmp_path)["outcome"] == "fault"
    assert all(math.isfinite(cell) for row in read_log(tmp_path) for cell in row.values())
    assert (tmp_path / "report.html").is_file()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_readable_records(tmp_path: Path, number: signal.Signals) -> None:
    endless = sets("mission.loops=100000", "timeout=1e9", "rate=1000")
    with subprocess.Popen([VFNAV, "run", DEMO, "--out", tmp_path, *endless]) as process:
        log = tmp_path / "log.csv"
        while process.poll() is None and not (log.exists() and log.stat().st_size):
            time.sleep(0.002)
        process.send_signal(number)
    assert process.returncode == 128 + number
    summary = read_summary(tmp_path)
    assert (summary["outcome"], summary["reason"]) == ("interrupted", f"stopped by {number.name}")
    assert len(read_log(tmp_path)) == summary["loop"]["ticks"]
    assert (tmp_path / "report.html").is_file()


@pytest.mark.parametrize("room", [100, 100_000])
def test_running_out_of_room_is_an_error_and_leaves_whole_rows(tmp_path: Path, room: int) -> None:
    def limit_files() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    result = vfnav("run", PARK, "--out", tmp_path, preexec_fn=limit_files, status=3)
    assert "cannot write" in result.stderr and "arrived" not in result.stdout
    assert all(file.read_text().endswith("\n") for file in tmp_path.rglob("*") if file.is_file())


def test_a_full_standard_output_is_an_error() -> None:
    with open("/dev/full", "w") as full:
        result = subprocess.run([VFNAV, "validate", PARK], stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 3 and b"No space left" in result.stderr


def test_nothing_is_overwritten_unasked(tmp_path: Path) -> None:
    own = tmp_path / "scenario.yaml"
    own.write_text(PARK.read_text())
    (tmp_path / "notes.txt").write_text("mine")
    assert "--overwrite" in vfnav("run", PARK, "--out", tmp_path, status=2).stderr
    assert "would replace" in vfnav("run", own, "--out", tmp_path, "--overwrite", status=2).stderr
    assert own.read_text() == PARK.read_text()
    vfnav("run", PARK, "--out", tmp_path, "--overwrite")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_run_and_a_study_do_not_share_a_folder(tmp_path: Path) -> None:
    study = tmp_path / "one.yaml"
    study.write_text(f"{{scenario: {PARK}, trials: 1}}")
    vfnav("study", study, "--out", tmp_path / "study")
    vfnav("run", PARK, "--out", tmp_path / "run")
    for command, file, other in [("run", PARK, "study"), ("study", study, "run")]:
        refused = vfnav(command, file, "--out", tmp_path / other, "--overwrite", status=2)
        assert f"a {other}'s records are here" in refused.stderr


def test_bad_input_exits_2_and_makes_no_folder(tmp_path: Path) -> None:
    for arguments, message in [
        (["run", "absent.yaml"], "absent.yaml: cannot open"),
        (["run", str(PARK), *sets("rat=5")], "did you mean 'rate'?"),
        (["run", str(PARK), "--fast"], "--fast"),
        (["rnu"], "did you mean 'run'?"),
        (["plugins", "ackerman"], "did you mean 'ackermann'?"),
    ]:
        assert message in vfnav(*arguments, cwd=tmp_path, status=2).stderr
    assert os.listdir(tmp_path) == []


def test_the_reference_explains_each_key_in_words_and_plain_numbers() -> None:
    page = vfnav("schema", "--markdown").stdout
    rows = [line.split(" | ") for line in page.splitlines() if line.startswith("| `")]
    assert len(rows) > 200
    for key, value, _, meaning in rows:
        assert meaning[0].isupper() and len(meaning.split()) > 3, key
        assert "e+" not in value and "e-0" not in value, key
    assert "| `x` | m | required |" in page
    wrapped = [line for line in vfnav("plugins", "route").stdout.splitlines() if line[:3] == "   "]
    assert 60 < max(map(len, wrapped)) <= 80


def test_plugins_lists_names_and_parameters() -> None:
    assert "law/saturation_free" in vfnav("plugins").stdout
    assert "turn (string; left, right or auto; default left)" in vfnav("plugins", "ft_c2vf").stdout
