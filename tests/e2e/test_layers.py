"""A module can include only the headers of the modules that it is allowed to use."""

import json
import shlex
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT


def can_include(module: str, header: str) -> bool:
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    entry = next(e for e in commands if f"/vfnav_{module}.dir/" in e["command"])
    folders = [word for word in shlex.split(entry["command"]) if word.startswith("-I")]
    probe = f'#if !__has_include("{header}")\n#error\n#endif\n'
    result = subprocess.run(
        ["c++", "-E", "-x", "c++", "-", *folders], input=probe, capture_output=True, text=True
    )
    return result.returncode == 0


@pytest.mark.parametrize(
    "header", ["sim/dynamics.hpp", "metrics/summary.hpp", "config/yaml.hpp", "plugins/choice.hpp"]
)
def test_control_cannot_see_what_the_simulator_can(header: str) -> None:
    assert can_include("sim", header)
    assert not can_include("control", header)


def test_cmake_refuses_a_module_from_a_later_layer(tmp_path: Path) -> None:
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(probe NONE)\n"
        f'include("{ROOT}/cmake/modules.cmake")\nvfnav_module(control PRIVATE sim)\n'
    )
    result = subprocess.run(
        ["cmake", "-S", tmp_path, "-B", tmp_path / "build"], capture_output=True, text=True
    )
    assert result.returncode != 0
    assert "Module 'control' may not use 'sim'" in result.stderr
