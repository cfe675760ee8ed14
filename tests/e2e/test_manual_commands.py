"""The tutorial's and the README's commands, run as a reader would type them."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, VFNAV, read_summary

pytestmark = pytest.mark.release_only

SAVED_FILE = re.compile(r"[Ss]ave this as\s+`([^`]+)`:\n\n```\w+\n(.*?)```", re.DOTALL)
STEP = re.compile(SAVED_FILE.pattern + r"|```sh\n(.*?)```", re.DOTALL)


def script_of(page: Path) -> str:
    """Without `./dev`, which is running this test, and the emulator, which needs two terminals."""
    lines = ["set -euo pipefail"]
    for name, content, commands in STEP.findall(page.read_text()):
        if name:
            lines.append(f"printf %s {shlex.quote(content)} >{name}")
        lines += [line for line in commands.splitlines()
                  if not line.startswith(("./dev", "vfnav emulate"))]
    return "\n".join(lines)


def run_in_checkout(script: str, folder: Path) -> str:
    """`folder` stands in for the checkout and for the home folder. Gives the warnings."""
    (folder / "build").symlink_to(BUILD)
    for name in ("scenarios", "examples"):
        (folder / name).symlink_to(ROOT / name)
    result = subprocess.run(["bash", "-c", script], cwd=folder, capture_output=True, text=True,
                            env={**os.environ, "HOME": str(folder)}, timeout=900)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stderr


def test_the_tutorial_arrives_everywhere_without_a_warning(tmp_path: Path) -> None:
    assert "warning" not in run_in_checkout(script_of(ROOT / "docs" / "tutorial.md"), tmp_path)
    work = tmp_path / "vfnav-tutorial"
    summaries = {name: read_summary(work / name)
                 for name in ("first", "paper", "park", "track", "lidar", "spiral/run")}
    assert {summary["outcome"] for summary in summaries.values()} == {"arrived"}
    assert summaries["park"]["metrics"]["direction_changes"] >= 1
    assert summaries["lidar"]["metrics"]["replans"] >= 1
    assert summaries["lidar"]["metrics"]["waiting_time"] == 0
    assert (work / "both.html").exists()


def drive_the_emulator(command: str, folder: Path) -> None:
    words = [str(VFNAV), *shlex.split(command)[1:]]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as emulator:
        try:
            assert emulator.stdout is not None
            run = subprocess.run(emulator.stdout.readline(), shell=True, cwd=folder,
                                 capture_output=True, text=True, timeout=120)
        finally:
            emulator.terminate()
    assert run.returncode == 0 and "arrived" in run.stdout, run.stdout + run.stderr


@pytest.mark.real_time
@pytest.mark.parametrize("page", ["docs/tutorial.md", "README.md"])
def test_the_command_that_the_emulator_prints_drives_it(tmp_path: Path, page: str) -> None:
    text = (ROOT / page).read_text()
    for name, content in SAVED_FILE.findall(text):
        (tmp_path / name).write_text(content)
    if not (tmp_path / "scenarios").exists():
        (tmp_path / "scenarios").symlink_to(ROOT / "scenarios")
    [command] = re.findall(r"vfnav emulate [^`\n]+", text)
    drive_the_emulator(command, tmp_path)


def test_the_readme_s_commands_succeed(tmp_path: Path) -> None:
    readme = ROOT / "README.md"
    in_table = re.findall(r"^\|[^|]+\| `(vfnav(?! emulate)[^`]+)`", readme.read_text(), re.M)
    assert len(in_table) >= 8
    run_in_checkout("\n".join([script_of(readme), *in_table]), tmp_path)
