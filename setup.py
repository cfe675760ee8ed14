"""Builds the Python package's wheel with CMake.

The wheel holds the part of an installed tree that Python needs, in the package's folder `tree`.
VFNAV_BUILD may name a finished CMake build, which is then packed without compiling anything.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
VERSION = re.findall(r"project\(vfnav VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]


def cmake(*arguments: object) -> None:
    subprocess.run(["cmake", *map(str, arguments)], check=True)


def compile_project() -> Path:
    build = ROOT / "build-wheel"
    cmake("-S", ROOT, "-B", build, "-DVFNAV_MPI=OFF", f"-DPython_EXECUTABLE={sys.executable}")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1
    cmake("--build", build, "--parallel", jobs)
    return build


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if self.editable_mode:
            sys.exit("vfnav cannot be installed as editable; leave out -e, or run ./dev build and "
                     "put build/lib/python3/dist-packages on PYTHONPATH")
        build = os.environ.get("VFNAV_BUILD") or compile_project()
        module = Path(self.get_ext_fullpath(extension.name))
        with tempfile.TemporaryDirectory() as folder:
            cmake("--install", build, "--prefix", folder, "--strip")
            prefix, tree = Path(folder), module.parent / "tree"
            built_module = prefix / "lib/python3/dist-packages/vfnav" / module.name
            if not built_module.exists():
                sys.exit(f"{build} has no {module.name}; install pybind11's headers and those of "
                         f"{sys.executable} (pybind11-dev and python3-dev), and build again")
            shutil.rmtree(tree, ignore_errors=True)
            for part in "lib/vfnav", "share/vfnav":
                shutil.copytree(prefix / part, tree / part)
            # A wheel cannot hold links, so the library goes in under the name that is loaded.
            shutil.copy(prefix / f"lib/libvfnav.so.{VERSION.split('.')[0]}", tree / "lib")
            shutil.copy(built_module, module)


setup(version=VERSION, ext_modules=[Extension("vfnav._native", sources=[])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-wheel/setuptools"}})
