"""A plugin that crashes in a simulation or a study is named, and the records are kept."""

import csv
import json
import subprocess
from pathlib import Path

import pytest
from harness import VFNAV, WITH_TEST_PLUGINS, mpirun, read_log, read_summary, sets, vfnav

# The misbehaving plugins drive east at 1 m/s, and fail once they have passed x = 1.
SCENARIO = """
vehicle: {type: misbehaving}
field: {type: misbehaving}
law: {type: misbehaving}
compensate: false
timeout: 3
mission: {waypoints: [{x: 50, y: 0}]}
"""
# Only trial 5 comes as far as that.
STUDY = """
scenario: east.yaml
cases: starts.csv
variants:
  sound: {}
  broken: {law.how: %s}
"""
STARTS = "start.x\n" + "".join(f"{0 if trial == 5 else -10 - trial}\n" for trial in range(8))


@pytest.fixture
def scenario(tmp_path: Path) -> Path:
    (tmp_path / "east.yaml").write_text(SCENARIO)
    return tmp_path / "east.yaml"


def write_study(scenario: Path, how: str) -> Path:
    (scenario.parent / "starts.csv").write_text(STARTS)
    (scenario.parent / "study.yaml").write_text(STUDY % how)
    return scenario.parent / "study.yaml"


def crash(*arguments: object) -> subprocess.CompletedProcess[str]:
    return vfnav(*arguments, status=3, env=WITH_TEST_PLUGINS)


def provenance_file(folder: Path) -> object:
    file = folder / "provenance.json"
    return json.loads(file.read_text()) if file.exists() else None


def finished_runs(folder: Path) -> list[tuple[str, int]]:
    with (folder / "trials.csv").open(newline="") as file:
        return [(row["variant"], int(row["trial"])) for row in csv.DictReader(file)]


@pytest.mark.parametrize(
    ("kind", "how", "what"),
    [
        ("field", "crash_in_tick", "crashed (SIGSEGV)"),
        ("field", "overflow_in_tick", "crashed (SIGSEGV)"),
        ("law", "abort", "crashed (SIGABRT)"),
        ("law", "exit", "called exit()"),
        ("law", "quick_exit", "called quick_exit()"),
        ("vehicle", "terminate", "called std::terminate"),
    ],
)
def test_a_crash_in_the_tick_keeps_the_log(scenario: Path, kind: str, how: str, what: str) -> None:
    out = scenario.parent / "out"
    result = crash("run", scenario, "--out", out, "--json", *sets(f"{kind}.how={how}"))
    summary = read_summary(out)
    assert json.loads(result.stdout) == summary
    assert summary["outcome"] == "fault"
    assert summary["reason"].startswith(f"{kind} 'misbehaving' {what} at 1.0")
    assert summary["reason"] in result.stderr
    assert read_log(out)[-1]["x"] == pytest.approx(1, abs=0.021)
    assert summary["metrics"]["path_length"] == pytest.approx(1, abs=0.021)
    assert summary["provenance"] == provenance_file(out)


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("law.how=abort_in_configure", "law 'misbehaving' crashed (SIGABRT) while it was being"),
        ("field.how=exit_in_begin", "field 'misbehaving' called exit() while planning at 0.00 s"),
        ("vehicle.how=crash_in_motion", "vehicle 'misbehaving' crashed (SIGSEGV) at 0.0"),
        ("field.how=thread_crash_in_begin", "a thread that a plugin started crashed (SIGSEGV)"),
    ],
)
def test_a_crash_outside_the_tick_is_a_fault_too(scenario: Path, setting: str, reason: str) -> None:
    out = scenario.parent / "out"
    endless = sets("timeout=1e9", "mission.waypoints.0.x=1e8")
    assert reason in crash("run", scenario, "--out", out, *endless, *sets(setting)).stderr
    assert read_summary(out)["outcome"] == "fault"
    assert reason in read_summary(out)["reason"]
    assert read_summary(out).get("provenance") == provenance_file(out)


def test_a_crash_while_loading_leaves_no_provenance_of_an_earlier_run(scenario: Path) -> None:
    out = scenario.parent / "out"
    crash("run", scenario, "--out", out, *sets("law.how=abort"))
    crash("run", scenario, "--out", out, "--overwrite", *sets("law.how=abort_in_configure"))
    assert "provenance" not in read_summary(out) and provenance_file(out) is None


@pytest.mark.parametrize(("how", "threads"), [("crash", 1), ("overflow", 4), ("exit", 4)])
def test_a_study_names_the_trial_and_keeps_the_others(
    scenario: Path, how: str, threads: int
) -> None:
    out = scenario.parent / "out"
    study = ["study", write_study(scenario, how), "--out", out, "--threads", threads]
    stderr = crash(*study).stderr
    assert "law 'misbehaving' c" in stderr
    assert "in trial 5 of variant 'broken'" in stderr
    kept = finished_runs(out)
    assert ("broken", 5) not in kept
    assert read_summary(out)["finished_runs"] == len(kept)
    assert read_summary(out)["provenance"] == provenance_file(out)
    if threads == 1:
        assert {("broken", trial) for trial in range(5)} <= set(kept)

    # The plugin is still broken, so the same trial is tried again.
    assert "in trial 5 of variant 'broken'" in crash(*study, "--resume").stderr
    assert set(kept) <= set(finished_runs(out))


def test_a_study_resumes_to_the_records_of_an_unbroken_one(scenario: Path) -> None:
    study = write_study(scenario, "as_the_environment_says")
    out, whole = scenario.parent / "out", scenario.parent / "whole"
    broken = {**WITH_TEST_PLUGINS, "VFNAV_TEST_MISBEHAVIOUR": "abort"}
    vfnav("study", study, "--out", out, status=3, env=broken)
    vfnav("study", study, "--out", out, "--resume", env=WITH_TEST_PLUGINS)
    vfnav("study", study, "--out", whole, env=WITH_TEST_PLUGINS)
    assert len(finished_runs(out)) == 16
    assert (out / "trials.csv").read_bytes() == (whole / "trials.csv").read_bytes()


def test_a_replay_and_a_check_of_the_file_name_the_trial_too(scenario: Path) -> None:
    out = scenario.parent / "out"
    study = write_study(scenario, "crash")
    crash("study", study, "--replay", 5, "--variant", "broken", "--out", out)
    assert read_summary(out)["reason"].endswith("in trial 5 of variant 'broken'")
    stderr = crash("validate", write_study(scenario, "crash_in_configure")).stderr
    assert "while it was being set up, in trial 0 of variant 'broken'" in stderr


@pytest.mark.release_only
def test_a_crash_on_another_rank_ends_the_study_with_its_records(scenario: Path) -> None:
    out = scenario.parent / "out"
    study = write_study(scenario, "crash")
    result = subprocess.run(
        [*mpirun(), str(VFNAV), "study", str(study), "--out", str(out)],
        capture_output=True, text=True, timeout=300, env=WITH_TEST_PLUGINS,
    )
    assert result.returncode == 3, result.stderr
    assert "in trial 5 of variant 'broken'" in result.stderr
    assert ("broken", 5) not in finished_runs(out)
