"""Sources written against a release, kept in tests/releases, build and run against this tree."""

import hashlib
import os
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, read_summary, vfnav

SOURCES = ROOT / "tests" / "releases" / "0.1.0"


def test_the_sources_are_unedited() -> None:
    content = b"".join(file.name.encode() + file.read_bytes() for file in sorted(SOURCES.iterdir()))
    assert hashlib.sha256(content).hexdigest()[:16] == "eab1aeb3f6cd0cc4"


# One test, so that parallel workers do not each build the project.
@pytest.mark.release_only
def test_each_kind_of_plugin_and_the_embedding_example_behave_as_released(tmp_path: Path) -> None:
    built = tmp_path / "build"
    for command in (
        ["cmake", "-S", SOURCES, "-B", built, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={BUILD}",
         "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"],
        ["cmake", "--build", built, "-j", "1"],
    ):
        result = subprocess.run(list(map(str, command)), capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
    with_plugins = {**os.environ, "VFNAV_PLUGIN_PATH": str(built)}

    # The expected figures are those that release 0.1.0 gives.
    assert subprocess.check_output([built / "embedding"], text=True).split() == (
        "arrived at (20, 4.99612) after 29.32 s".split()
    )

    vfnav("run", SOURCES / "simulated.yaml", "--out", tmp_path / "simulated", env=with_plugins)
    metrics = read_summary(tmp_path / "simulated")["metrics"]
    assert (metrics["time"], metrics["path_length"]) == pytest.approx((79.36, 69.2876), rel=1e-4)

    out = tmp_path / "on_devices"
    vfnav("run", SOURCES / "on_devices.yaml", "--mode", "hardware", "--arm", "--out", out,
          env=with_plugins)
    summary = read_summary(out)
    assert summary["stop_confirmed"]
    assert summary["metrics"]["path_length"] == pytest.approx(4.05, abs=0.1)
