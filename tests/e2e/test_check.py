"""`vfnav check`: every bundled plugin passes, and a plugin broken in each way fails."""

import os
import re
import shlex
from pathlib import Path

import pytest
from harness import BUILD, vfnav

WITH_FLAWED = {**os.environ, "VFNAV_PLUGIN_PATH": str(BUILD / "tests" / "flawed")}


def check_flawed(kind: str, flaw: str, *flags: str) -> str:
    return vfnav(
        "check", f"{kind}/flawed", "--set", f"{kind}.flaw={flaw}", "--set", "timeout=100",
        "--starts", 3, *flags, env=WITH_FLAWED, status=0 if flaw == "none" else 1,
    ).stdout


def failures(output: str) -> dict[str, tuple[str, str]]:
    """Each failed clause, with its finding and the input that shows it."""
    found = re.findall(r"  FAIL  (\w+) +(.*)\n +shown by +(.*)", output)
    assert len(found) == output.count("  FAIL  "), output
    return {clause: (finding, shown_by) for clause, finding, shown_by in found}


@pytest.mark.release_only
def test_every_bundled_plugin_passes() -> None:
    names = [line.split()[0] for line in vfnav("plugins").stdout.splitlines()]
    assert {"field/ft_c2vf", "law/graceful", "vehicle/fixed_wing"} <= set(names)
    outputs = {name: vfnav("check", name).stdout for name in names}
    assert all(output.endswith(f"{name} passed\n") for name, output in outputs.items())
    # Nav2's law does not bound its curvature, and is told so.
    warned = {name for name, output in outputs.items() if "  warn  arrival" in output}
    assert warned == {"field/graceful", "law/graceful"}


def test_a_bare_name_checks_every_kind_and_sound_plugins_pass() -> None:
    output = vfnav("check", "flawed", "--starts", 3, env=WITH_FLAWED).stdout
    assert re.findall(r"(\w+)/flawed passed", output) == ["field", "law", "vehicle"]
    assert output.count("  ok    allocation") == 3


@pytest.mark.parametrize(
    ("kind", "flaw", "clause", "finding", "shown_by"),
    [
        ("field", "nan", "finite", "along is nan", "position ("),
        ("field", "singular", "finite", "nan", "4.321); start"),
        ("field", "throws", "finite", "it threw: broken on purpose", "position ("),
        ("field", "crashes", "finite", "it crashed: Aborted", "position ("),
        ("field", "along", "curvatures", "along is", "position ("),
        ("field", "across", "curvatures", "across is", "position ("),
        ("field", "capped", "curvatures", "capped or singular", "position ("),
        ("field", "length", "bounds", "length is 1.01", "position ("),
        ("field", "bound", "bounds", "beyond the max_curvature of 0.2", "position ("),
        ("field", "gamma", "bounds", "claims gamma 0.5, but", "position ("),
        ("field", "drifts", "repeatable", "the first time", "position ("),
        ("field", "remembers", "repeatable", "the first time", "position ("),
        ("field", "news", "allocation", "allocates", "position ("),
        ("field", "mallocs", "allocation", "allocates", "position ("),
        ("field", "misses", "arrival", "timeout from start 1", "vfnav run"),
        ("law", "nan", "finite", "curvature is nan", "heading"),
        ("law", "singular", "finite", "speed is", "position (0, 0)"),
        ("law", "bound", "bounds", "claims to keep within the limits", "heading"),
        ("law", "drifts", "repeatable", "the first time", "heading"),
        ("law", "news", "allocation", "allocates", "heading"),
        ("law", "misses", "arrival", "from start 1", "vfnav run"),
        ("law", "spins", "arrival", "from start 1", "vfnav run"),
        ("vehicle", "nan", "finite", "steering is nan", "curvature 0.95"),
        ("vehicle", "singular", "finite", "steering is", "speed 0,"),
        ("vehicle", "mirrored", "curvatures", "where the command means", "speed 0.05"),
        ("vehicle", "mirrored", "arrival", "from start 1", "vfnav run"),
        ("vehicle", "bound", "bounds", "replaces a stated max_speed", "max_speed=0.5"),
        ("vehicle", "drifts", "repeatable", "the first time", "curvature 0.95"),
        ("vehicle", "news", "allocation", "allocates", "curvature 0.95"),
    ],
)
def test_each_flaw_fails_its_clause_with_an_input(
    kind: str, flaw: str, clause: str, finding: str, shown_by: str
) -> None:
    found = failures(check_flawed(kind, flaw))
    assert finding in found[clause][0]
    assert shown_by in found[clause][1]
    if clause in ("repeatable", "allocation"):
        assert list(found) == [clause]


def test_a_plugin_that_hangs_fails() -> None:
    found = failures(check_flawed("vehicle", "hangs", "--patience", "1"))
    assert found["finite"] == ("it did not return within 1 s", "speed 0, curvature 0.95")


def test_the_command_shown_for_a_failed_arrival_repeats_it(tmp_path: Path) -> None:
    command = shlex.split(failures(check_flawed("field", "misses"))["arrival"][1])
    result = vfnav(*command[1:], env=WITH_FLAWED, cwd=tmp_path, status=1)
    assert result.stdout.startswith("timeout")


def test_a_default_outside_its_own_range_fails() -> None:
    output = vfnav("check", "bad_default", env=WITH_FLAWED, status=1).stdout
    assert "out of range" in failures(output)["parameters"][0]


def test_a_wrong_name_or_setting_is_bad_input() -> None:
    assert "did you mean 'ft_c2vf'" in vfnav("check", "ft_cv2f", status=2).stderr
    assert "did you mean 'gamma'" in vfnav(
        "check", "ft_c2vf", "--set", "field.gama=1", status=2
    ).stderr
