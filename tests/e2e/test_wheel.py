"""pip packs the package with its own library and plugins. It reuses the present build."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import BUILD, ROOT, vfnav

USE = """
import pathlib, vfnav
package = pathlib.Path(vfnav.__file__).parent
run = vfnav.run(package / "tree/share/vfnav/scenarios/paper/seven_waypoints.yaml")
libraries = [line.split(maxsplit=5)[-1] for line in open("/proc/self/maps") if "vfnav" in line]
assert libraries and all(name.startswith(str(package)) for name in libraries), libraries
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
print(run.outcome, len(run.summary["waypoints"]))
"""


@pytest.mark.release_only
def test_the_package_that_pip_installs_needs_no_other_tree(tmp_path: Path) -> None:
    # setuptools writes beside the sources, so it gets a copy.
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "python" / "vfnav", source / "python" / "vfnav")
    for name in "pyproject.toml", "setup.py", "CMakeLists.txt":
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip", "--isolated", "install", "--no-index", "--no-deps",
           "--no-build-isolation", "--no-cache-dir", "--target", str(site), str(source)]
    installed = subprocess.run(pip, capture_output=True, text=True,
                               env={**os.environ, "VFNAV_BUILD": str(BUILD)})
    assert installed.returncode == 0, installed.stdout + installed.stderr
    assert (site / f"vfnav-{vfnav('--version').stdout.split()[1]}.dist-info").is_dir()

    used = subprocess.run([sys.executable, "-B", "-c", USE], capture_output=True, text=True,
                          cwd=tmp_path, env={"PYTHONPATH": str(site)})
    assert used.stdout == "arrived 28\n", used.stderr
