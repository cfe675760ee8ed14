"""Runs the built program as a user would, and reads what it leaves behind."""

import csv
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

import yaml

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VFNAV_BUILD", ROOT / "build"))
VFNAV = BUILD / "bin" / "vfnav"
PYTHON_PACKAGES = BUILD / "lib" / "python3" / "dist-packages"
SCENARIOS = ROOT / "scenarios"
WITH_TEST_PLUGINS = {**os.environ, "VFNAV_PLUGIN_PATH": str(BUILD / "tests" / "plugins")}


def vfnav(*arguments: object, status: int = 0, **options: Any) -> subprocess.CompletedProcess[str]:
    """Runs vfnav to its end, and checks the exit status."""
    result = subprocess.run(
        [str(VFNAV), *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )
    assert result.returncode == status, result.stdout + result.stderr
    return result


def mpirun(ranks: int = 2) -> list[str]:
    """The command that starts the ranks. It skips the test where there is no MPI."""
    if not shutil.which("mpirun") or b"MPI_Init_thread" not in VFNAV.read_bytes():
        pytest.skip("built without MPI")
    # Shared memory and loopback only. Open MPI does not free all that it allocates.
    command = ["mpirun", "-n", str(ranks), "--oversubscribe", "--bind-to", "none"]
    command += ["--allow-run-as-root", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
    command += ["--mca", "oob_tcp_if_include", "lo", "-x", "ASAN_OPTIONS=detect_leaks=0"]
    return command


def sets(*assignments: str) -> list[str]:
    return [word for assignment in assignments for word in ("--set", assignment)]


def read_summary(folder: Path) -> Any:
    return json.loads((folder / "summary.json").read_text())


def read_log(folder: Path) -> list[dict[str, float]]:
    """Every column but `activity`, which is text."""
    with (folder / "log.csv").open(newline="") as file:
        return [{key: float(cell) for key, cell in row.items() if key != "activity"}
                for row in csv.DictReader(file)]


def identified(drive: Path, *flags: str, status: int = 0) -> dict[str, float]:
    """What `vfnav identify` states, with angles in degrees."""
    block = yaml.safe_load(vfnav("identify", drive, *flags, status=status).stdout)["response"] or {}
    return {key: float(str(value).removesuffix(" deg")) for key, value in block.items()}
