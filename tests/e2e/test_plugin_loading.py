"""A library that cannot be used is named, with the cause and the remedy, and harms no other."""

import os
import shutil
from pathlib import Path

import pytest
from harness import BUILD, vfnav

FLAWED = BUILD / "tests" / "flawed" / "flawed.so"


def with_path(*folders: Path) -> dict[str, str]:
    return {**os.environ, "VFNAV_PLUGIN_PATH": ":".join(map(str, folders))}


def only_complaint(folder: Path) -> str:
    """Lists the plugins with a good library after the bad one."""
    shutil.copy(FLAWED, folder / "z_good.so")
    result = vfnav("plugins", env=with_path(folder))
    assert "field/flawed" in result.stdout and "field/ft_c2vf" in result.stdout
    (complaint,) = result.stderr.splitlines()
    return complaint


@pytest.mark.parametrize(
    ("library", "cause", "remedy"),
    [
        ("other_version", "interface version 999", "rebuild it"),
        ("missing_dependency", "it needs libabsent.so, which is missing", "LD_LIBRARY_PATH"),
        ("undefined_symbol", "it uses helper(), which nothing defines", "target_link_libraries"),
        ("no_entry_point", "no entry point", "add VFNAV_EXPORT"),
        ("throws", "its entry point threw", "fix its VFNAV_EXPORT"),
    ],
)
def test_a_faulty_library(tmp_path: Path, library: str, cause: str, remedy: str) -> None:
    file = shutil.copy(BUILD / "tests" / "unloadable" / f"{library}.so", tmp_path)
    complaint = only_complaint(tmp_path)
    assert f"{file}: " in complaint and cause in complaint and remedy in complaint


@pytest.mark.parametrize(
    ("size", "cause"), [(0, "not a shared library"), (20_000, "truncated; build or copy it again")]
)
def test_a_library_cut_short(tmp_path: Path, size: int, cause: str) -> None:
    (tmp_path / "half.so").write_bytes(FLAWED.read_bytes()[:size])
    complaint = only_complaint(tmp_path)
    assert "half.so: " in complaint and cause in complaint


def test_a_library_for_another_processor(tmp_path: Path) -> None:
    content = bytearray(FLAWED.read_bytes())
    content[18:20] = (8).to_bytes(2, "little")  # e_machine: MIPS
    (tmp_path / "mips.so").write_bytes(content)
    assert "mips.so: this system cannot load it" in only_complaint(tmp_path)


def test_a_name_already_taken_names_both_files(tmp_path: Path) -> None:
    first = BUILD / "lib" / "vfnav" / "plugins" / "field_ft_c2vf.so"
    second = shutil.copy(first, tmp_path)
    assert only_complaint(tmp_path).endswith(
        f"{second}: the name field/ft_c2vf is already taken by {first.resolve()}; "
        "rename this plugin, or remove one"
    )


def test_one_library_reached_twice_is_no_clash(tmp_path: Path) -> None:
    (tmp_path / "link.so").symlink_to(FLAWED)
    assert vfnav("plugins", env=with_path(FLAWED.parent, FLAWED.parent, tmp_path)).stderr == ""


def test_a_folder_that_is_missing_or_not_yet_built(tmp_path: Path) -> None:
    complaints = vfnav("plugins", env=with_path(tmp_path, tmp_path / "absent")).stderr
    assert f"{tmp_path}: this plugin folder has no .so file" in complaints
    assert f"{tmp_path}/absent: cannot read this plugin folder" in complaints


def test_an_exception_outlives_the_registry_that_loaded_its_library() -> None:
    result = vfnav("plugins", "stillborn", env=with_path(FLAWED.parent), status=3)
    assert "an exception whose code lies in this library" in result.stderr
