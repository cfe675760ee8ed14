"""Files that a release wrote or read, kept in tests/formats, open whole in this one."""

import shutil
from pathlib import Path
from typing import Any

import pytest
import yaml
from harness import ROOT, read_summary, vfnav

VERSIONS = sorted(folder.name for folder in (ROOT / "tests" / "formats").iterdir())


@pytest.fixture(params=VERSIONS)
def stored(request: pytest.FixtureRequest, tmp_path: Path) -> Path:
    shutil.copytree(ROOT / "tests" / "formats" / request.param, tmp_path / "stored")
    return tmp_path / "stored"


def assert_kept(old: Any, new: Any) -> None:
    """A later release may add keys, and may not lose or change one."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_kept(value, new[key])
    elif isinstance(old, list):
        for value, counterpart in zip(old, new, strict=True):
            assert_kept(value, counterpart)
    else:
        assert old == new


def test_a_scenario_keeps_every_value_and_still_arrives(stored: Path) -> None:
    scenario = stored / "run" / "scenario.yaml"
    resolved = vfnav("validate", scenario).stdout
    assert_kept(yaml.safe_load(scenario.read_text()), yaml.safe_load(resolved))
    vfnav("run", scenario, "--out", stored / "again")


@pytest.mark.parametrize("records", ["run", "study"])
def test_records_give_their_report(stored: Path, records: str) -> None:
    vfnav("report", stored / records)
    outcome = read_summary(stored / records)["outcome"]
    assert f'"outcome":"{outcome}"' in (stored / records / "report.html").read_text()


def test_a_study_runs_again(stored: Path) -> None:
    vfnav("study", stored / "study" / "study.yaml", "--out", stored / "again")
    old, new = (read_summary(stored / name)["groups"] for name in ("study", "again"))
    assert [group["arrived"] for group in new] == [group["arrived"] for group in old]


def test_a_chassis_profile_still_sets_its_limits(stored: Path) -> None:
    scenario = stored / "profile" / "scenario.yaml"
    vfnav("validate", scenario, "--set", "mode=hardware")
    too_fast = ["--set", "mode=hardware", "--set", "vehicle.limits.max_speed=2"]
    assert "1.5" in vfnav("validate", scenario, *too_fast, status=2).stderr
