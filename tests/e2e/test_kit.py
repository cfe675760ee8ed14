"""`vfnav new`, shell completion and vfnav-bench."""

import json
import subprocess
from pathlib import Path
from typing import Any

import pytest
from harness import BUILD, ROOT, SCENARIOS, VFNAV, WITH_TEST_PLUGINS, vfnav


@pytest.mark.parametrize("kind", ["field", "law", "vehicle", "engine"])
def test_new_writes_three_files_with_nothing_left_to_fill_in(tmp_path: Path, kind: str) -> None:
    vfnav("new", kind, "my-own_2", cwd=tmp_path)
    files = {file.name: file.read_text() for file in (tmp_path / "my-own_2").iterdir()}
    assert sorted(files) == ["CMakeLists.txt", "my-own_2.cpp", "scenario.yaml"]
    assert not any(mark in "".join(files.values()) for mark in ("@NAME", "@KIND", "@CLA", "@PRE"))
    assert 'plugin<MyOwn2Plugin>("my-own_2"' in files["my-own_2.cpp"]


@pytest.mark.parametrize("name", ["", "2d", "a b", "../up", 'a"b', "é", "null", "x" * 65, "route"])
def test_new_refuses_a_name_that_would_not_work(tmp_path: Path, name: str) -> None:
    assert "name" in vfnav("new", "field", name, cwd=tmp_path, status=2).stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("template", "mark"), [("orbit", "lyapunov"), ("path", "line_share")])
def test_new_has_more_templates_for_a_field(tmp_path: Path, template: str, mark: str) -> None:
    vfnav("new", "field", "mine", "--template", template, cwd=tmp_path)
    assert mark in (tmp_path / "mine" / "mine.cpp").read_text()
    refusal = vfnav("new", "law", "other", "--template", template, cwd=tmp_path, status=2)
    assert "only a field" in refusal.stderr


def test_new_overwrites_nothing(tmp_path: Path) -> None:
    vfnav("new", "field", "mine", cwd=tmp_path)
    (tmp_path / "mine" / "mine.cpp").write_text("a day's work")
    assert "already exists" in vfnav("new", "law", "mine", cwd=tmp_path, status=2).stderr
    assert (tmp_path / "mine" / "mine.cpp").read_text() == "a day's work"


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        (["s"], ["study", "schema"]),
        (["--v"], ["--version"]),
        (["run", "a.yaml", "--o"], ["--out", "--overwrite"]),
        (["run", "--mode", ""], ["sim", "hardware"]),
        (["new", "v"], ["vehicle"]),
        (["check", "ft_c"], ["ft_c2vf"]),
        (["plugins", "law/sat"], ["law/saturation_free"]),
        (["run", ""], []),
    ],
)
def test_completion(typed: list[str], offered: list[str]) -> None:
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _vfnav; echo ${COMPREPLY[@]}'
    file = ROOT / "share" / "bash-completion" / "completions" / "vfnav"
    output = subprocess.check_output(["bash", "-c", script, file, VFNAV, *typed], text=True)
    assert sorted(output.split()) == sorted(offered)


def bench(*arguments: object, status: int = 0, **options: Any) -> dict[str, Any]:
    """Each row by its name. The times themselves are never judged."""
    result = subprocess.run(
        [BUILD / "bin" / "vfnav-bench", "--benchmark_format=json", "--benchmark_min_time=0.001",
         *map(str, arguments)],
        capture_output=True, text=True, timeout=300, **options,
    )
    assert result.returncode == status, result.stdout + result.stderr
    assert "built as DEBUG" not in result.stderr
    assert "info:" not in result.stderr, "the hardware loop's log belongs in no benchmark"
    return {row["name"]: row for row in json.loads(result.stdout or "{}").get("benchmarks", [])}


@pytest.mark.release_only
def test_bench_gives_percentiles_for_every_plugin_and_codec() -> None:
    rows = bench("--benchmark_filter=^(timer$|codec/|(field|law|step|tick)/[a-z0-9_]+$)")
    plugins = [line.split()[0] for line in vfnav("plugins").stdout.splitlines()]
    wanted = {name for name in plugins if name.startswith(("field/", "law/"))}
    wanted |= {"timer", "step/inlined", "step/graceful", "tick/ft_c2vf", "codec/nmea/decode"}
    assert wanted <= set(rows)
    for row in rows.values():
        assert 0 < row["p50_ns"] <= row["p99_ns"] <= row["p99.9_ns"] <= row["max_ns"], row


def test_bench_times_a_scenario_and_a_strangers_plugin() -> None:
    rows = bench(SCENARIOS / "examples" / "park.yaml")
    assert {"scenario/park/step", "scenario/park/tick", "step/inlined"} <= set(rows)
    assert "law/misbehaving" in bench("--benchmark_filter=^law/misb", env=WITH_TEST_PLUGINS)


def test_bench_names_a_projects_rows_after_its_folder_and_plugins(tmp_path: Path) -> None:
    project = tmp_path / "spiral"
    project.mkdir()
    (project / "scenario.yaml").write_text(
        "{vehicle: ackermann, field: gvf, law: saturation_free,\n"
        " mission: {waypoints: [{x: 20, y: 5, heading: 0}]}}\n"
    )
    rows = bench("scenario.yaml", "--benchmark_filter=^scenario/.*/(field|tick)", cwd=project)
    assert {name: row["label"] for name, row in rows.items()} == {
        "scenario/spiral/field": "field/gvf",
        "scenario/spiral/tick": "field/gvf law/saturation_free vehicle/ackermann",
    }


def test_bench_refuses_bad_input() -> None:
    assert bench("absent.yaml", status=2) == bench("--benchmark_filtre=step", status=2) == {}


@pytest.mark.release_only
def test_at_1_khz_ticks_run_and_missed_add_up_to_the_elapsed_time() -> None:
    (row,) = bench("--benchmark_filter=wake_up/ordinary").values()
    # The clock is read on waking, so the first and the last tick's lateness are in it.
    slack = 1 + 2 * row["max_ns"] / 1e6
    assert row["ticks_run"] + row["ticks_missed"] == pytest.approx(row["elapsed_ms"], abs=slack)
    assert row["elapsed_ms"] >= 5000
