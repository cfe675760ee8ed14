"""vfnav study: its records, failures, interruption, replay, threads and ranks."""

import csv
import json
import os
import pty
import signal
import statistics
import subprocess
import time
from pathlib import Path

import pytest
from harness import SCENARIOS, VFNAV, WITH_TEST_PLUGINS, mpirun, read_summary, sets, vfnav

STUDY = f"""
scenario: {SCENARIOS / "paper" / "comparison.yaml"}
trials: 12
sample:
  start.x: {{uniform: [-11, 11]}}
  sim.noise.position: {{uniform: [0, 0.002]}}
variants:
  ours: &ours {{timeout: 100, mission.arrival: rest}}
  "=gvf, <b>": {{<<: *ours, field: gvf, law: gvf}}
sweep:
  rate: [10, 20]
"""
RECORDS = ("trials.csv", "paths.csv", "summary.json")


@pytest.fixture
def study(tmp_path: Path) -> Path:
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path / "study.yaml"


def read_trials(folder: Path) -> list[dict[str, str]]:
    with (folder / "trials.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def records_of(folder: Path) -> list[bytes]:
    return [(folder / name).read_bytes() for name in RECORDS]


def records_after(study: Path, name: str, *options: object) -> list[bytes]:
    vfnav("study", study, "--out", study.parent / name, *options)
    return records_of(study.parent / name)


def test_the_summary_and_the_table_agree_with_the_trials(study: Path, tmp_path: Path) -> None:
    table = vfnav("study", study, "--out", tmp_path / "out").stdout
    rows = read_trials(tmp_path / "out")
    assert [(row["variant"], row["rate"], row["trial"]) for row in rows] == [
        (variant, rate, str(trial))
        for variant in ("ours", "'=gvf, <b>")
        for rate in ("10", "20")
        for trial in range(12)
    ]
    group = read_summary(tmp_path / "out")["groups"][3]
    assert (group["variant"], group["sweep"]) == ("=gvf, <b>", {"rate": 20})
    for name in ("time", "shortest_length", "guard_time", "position_error", "approaches"):
        values = [float(row[name]) for row in rows[36:] if row["outcome"] == "arrived"]
        assert group["arrived"] == len(values)
        assert group["metrics"][name]["mean"] == pytest.approx(statistics.mean(values))
        assert group["metrics"][name]["median"] == pytest.approx(statistics.median(values))
    assert f"{group['arrived']}/12  {group['metrics']['time']['mean']:.2f}" in table

    printed = vfnav("study", study, "--json", cwd=tmp_path).stdout
    assert json.loads(printed) == read_summary(tmp_path / "out")


def test_the_records_do_not_depend_on_the_threads(study: Path) -> None:
    assert records_after(study, "one", "--threads", 1) == records_after(study, "5", "--threads", 5)


def test_the_records_do_not_depend_on_the_ranks(study: Path, tmp_path: Path) -> None:
    launcher = mpirun()
    vfnav("study", study, "--out", tmp_path / "two", *sets("trials=3"))
    result = subprocess.run(
        [*launcher, str(VFNAV), "study", str(study), "--out", "two", "--resume", "--json"],
        cwd=tmp_path, capture_output=True, text=True, timeout=300,
    )
    assert result.returncode == 0, result.stderr
    assert json.loads(result.stdout)["finished_runs"] == 48
    assert records_of(tmp_path / "two") == records_after(study, "one")


def test_a_trial_replays_from_the_records_alone(study: Path, tmp_path: Path) -> None:
    vfnav("study", study, "--out", tmp_path / "out")
    study.unlink()
    replay = ["study", tmp_path / "out" / "study.yaml", "--replay", 5, "--out", tmp_path / "run"]
    assert "name the variant" in vfnav(*replay, status=2).stderr
    assert "from 0 to 1" in vfnav(*replay, "--variant", "ours", status=2).stderr
    vfnav(*replay, "--variant", "ours", "--point", 1)

    row = read_trials(tmp_path / "out")[17]
    metrics = read_summary(tmp_path / "run")["metrics"]
    for name in ("time", "path_length", "yaw_rate_variation"):
        assert metrics[name] == float(row[name])
    assert (tmp_path / "run" / "report.html").exists()


def test_failing_trials_are_counted_and_do_not_end_the_study(study: Path, tmp_path: Path) -> None:
    changes = sets(
        "variants.broken={law: {type: misbehaving, how: throw}}",
        "sample.start.x={uniform: [2, 3]}",
        "sample.sim.noise.position={choice: [0, -1]}",
    )
    table = vfnav("study", study, "--out", tmp_path / "o", *changes, env=WITH_TEST_PLUGINS).stdout
    groups = read_summary(tmp_path / "o")["groups"]
    refused = sum(row["sim.noise.position"] == "-1" for row in read_trials(tmp_path / "o")[:12])
    assert 0 < refused < 12
    assert (groups[0]["arrived"], groups[0]["failures"]) == (12 - refused, {"fault": refused})
    assert "out of range" in groups[0]["first_failures"][0]["reason"]
    assert (groups[4]["failures"], groups[4]["metrics"]) == ({"fault": 12}, {})
    assert "broken, 10: 12 fault" in table
    assert "broken on purpose" in (tmp_path / "o" / "trials.csv").read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_study_keeps_its_trials_and_resumes(study: Path, stop: signal.Signals) -> None:
    out = study.parent / "out"
    trials = out / "trials.csv"
    endless = [str(VFNAV), "study", str(study), "--out", str(out), *sets("trials=1000000")]
    with subprocess.Popen(endless, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        while process.poll() is None and not (trials.exists() and trials.stat().st_size > 4000):
            time.sleep(0.002)
        process.send_signal(stop)
        errors = process.communicate(timeout=60)[1].decode()
    if stop == signal.SIGINT:
        assert process.returncode == 130
        assert "--resume" in errors
        assert read_summary(out)["outcome"] == "interrupted"
    kept = read_trials(out)
    assert len(kept) > 5
    with trials.open("a") as file:
        file.write("ours,3,1,20,0.12")  # as if cut off in the middle of a row

    more = sets(f"trials={max(int(row['trial']) for row in kept) + 3}")
    assert records_after(study, "out", "--resume", *more) == records_after(study, "whole", *more)


def test_resuming_runs_nothing_twice_and_mixes_no_studies(study: Path, tmp_path: Path) -> None:
    out = tmp_path / "out"
    vfnav("study", study, "--out", out)
    trials = out / "trials.csv"
    trials.write_text(trials.read_text().replace(",\n", ",marked\n", 1))
    before = records_of(out)
    assert records_after(study, "out", "--resume") == before

    refusals: list[tuple[list[str], str]] = [
        ([], "pass --resume"),
        (["--resume", *sets("seed=2")], "do not match the study"),
        (["--resume", *sets("scenario.field.gamma=0.4")], "do not match the study"),
        (["--resume", *sets("trials=5")], "more than 5 trials"),
        (["--replay", "0", "--variant", "ours", "--point", "0", "--overwrite"], "another --out"),
    ]
    for options, message in refusals:
        assert message in vfnav("study", study, "--out", out, *options, status=2).stderr
    assert records_of(out) == before
    assert records_after(study, "out", "--overwrite") != before


def test_cases_as_a_spreadsheet_saves_them(study: Path, tmp_path: Path) -> None:
    lines = (SCENARIOS / "paper" / "paper_starts.csv").read_text().splitlines()[:13]
    (tmp_path / "clean.csv").write_text("\n".join(lines))
    rows = [line.replace(",", ";").replace(".", ",") for line in lines[1:]]
    saved = ["Départs, essai 2;;", ";;", lines[0].replace(",", ";"), *rows[:4], "", *rows[4:], ";;"]
    (tmp_path / "saved.csv").write_bytes("\r\n".join(saved).encode("utf-8-sig"))
    clean, as_saved = (
        records_after(study, name, *sets("sample=null", f"cases={tmp_path / name}.csv"))
        for name in ("clean", "saved")
    )
    assert as_saved[:2] == clean[:2]
    assert as_saved[2].split(b'"provenance"')[0] == clean[2].split(b'"provenance"')[0]
    assert b"-6.174396031608" in clean[0]


def test_a_terminal_shows_progress(study: Path, tmp_path: Path) -> None:
    assert vfnav("study", study, cwd=tmp_path).stderr == ""
    screen, terminal = pty.openpty()
    command = [str(VFNAV), "study", str(study), *sets("trials=2")]
    subprocess.run(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    assert b"] 1 of 8 runs" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)


def test_validate_fills_in_a_study(study: Path) -> None:
    assert "seed: 1\nscenario:\n" in vfnav("validate", study).stdout
    scenario = SCENARIOS / "paper" / "comparison.yaml"
    assert "vfnav run" in vfnav("study", scenario, status=2).stderr
    assert "vfnav study" in vfnav("run", study, status=2).stderr


def test_a_missed_trial_counts_its_approaches(study: Path, tmp_path: Path) -> None:
    hopeless = "scenario.mission={approaches: 2, tolerance: {position: 1e-9}}"
    vfnav("study", study, "--out", tmp_path / "o", *sets("trials=1", hopeless))
    row = read_trials(tmp_path / "o")[0]
    assert (row["outcome"], row["approaches"]) == ("missed", "2")
