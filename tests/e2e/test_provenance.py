"""The records say what they were made of, keep a copy of it, and name what has changed since."""

import hashlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, VFNAV, mpirun, read_summary, sets, vfnav
from test_report import page_data

SCENARIO = """
vehicle: {type: unicycle, clearance: 0.2}
field: flawed
law: saturation_free
map: site/data.yaml
timeout: 3
mission: {waypoints: {file: mission/data.yaml}}
"""
MAP = """
image: {}
resolution: 5
origin: [-10, -10, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
"""
FILES = {
    "run.yaml": SCENARIO,
    "site/data.yaml": MAP.format("../floor.pgm"),
    "floor.pgm": "P2 4 4 255\n" + 16 * "254 ",
    "mission/data.yaml": "- {x: 6, y: 2, heading: 0}\n",
    "starts.csv": "start.x\n0\n1\n2\n",
    "study.yaml": "scenario: run.yaml\ncases: starts.csv\ntrials: 2\n",
}


def sha256(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@pytest.fixture
def work(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """The inputs are in `own`, where two have one name, and the user's plugin is in `plugins`."""
    for name, content in FILES.items():
        (tmp_path / "own" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "own" / name).write_text(content)
    (tmp_path / "plugins").mkdir()
    shutil.copy(BUILD / "tests" / "flawed" / "flawed.so", tmp_path / "plugins")
    monkeypatch.setenv("VFNAV_PLUGIN_PATH", str(tmp_path / "plugins"))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def rebuild_plugin(work: Path) -> None:
    """As a linker does, it makes a new file."""
    library = work / "plugins" / "flawed.so"
    content = library.read_bytes()
    library.unlink()
    library.write_bytes(content + b"\0")


def assert_inputs(folder: Path, originals: list[Path]) -> None:
    inputs = read_summary(folder)["provenance"]["inputs"]
    assert {each["name"]: each["sha256"] for each in inputs} == {
        str(file): sha256(file) for file in originals}
    assert all(sha256(folder / each["copy"]) == each["sha256"] for each in inputs)


def test_a_run_lists_and_keeps_its_inputs_and_outlives_them(work: Path) -> None:
    vfnav("run", "own/run.yaml", "--out", "first", status=1)
    provenance = read_summary(work / "first")["provenance"]
    assert f"vfnav {provenance['vfnav_version']}" == vfnav("--version").stdout.strip()
    plugins = {each["name"]: each for each in provenance["plugins"]}
    assert plugins.pop("engine/kinematic")["sha256"] is None
    assert list(plugins) == ["field/flawed", "law/saturation_free", "vehicle/unicycle"]
    assert all(sha256(Path(each["library"])) == each["sha256"] for each in plugins.values())
    assert_inputs(work / "first", [work / "own" / name for name in list(FILES)[:4]])

    shutil.rmtree("own")
    os.rename("first", "moved")
    assert vfnav("report", "moved").stderr == ""
    vfnav("run", "moved/scenario.yaml", "--out", "again", status=1)
    assert sha256(work / "again" / "log.csv") == sha256(work / "moved" / "log.csv")

    vfnav("run", "again/scenario.yaml", "--out", "moved", "--overwrite", status=1)
    kept = {file for file in (work / "moved" / "recorded_inputs").rglob("*") if file.is_file()}
    assert kept == {work / "moved" / each["copy"]
                    for each in read_summary(work / "moved")["provenance"]["inputs"]}


def test_a_report_names_a_rebuilt_plugin_and_an_edited_record(work: Path) -> None:
    vfnav("run", "own/run.yaml", "--out", "run", status=1)
    assert page_data(work / "run")["changes"] == []
    rebuild_plugin(work)
    with open("run/recorded_map.yaml", "a") as header:
        header.write("# edited\n")
    for killed in (False, True):
        if killed:
            os.remove("run/summary.json")
        warnings = vfnav("report", "run").stderr.splitlines()
        for said in (warnings, page_data(work / "run")["changes"]):
            plugin, record = said
            assert "the plugin field/flawed in flawed.so has changed" in plugin
            assert "the record recorded_map.yaml has changed" in record


def test_the_hashes_are_of_what_was_loaded(work: Path) -> None:
    """vfnav loads its plugins and its map, and then waits for its mission file, which is a pipe."""
    mission, image = work / "own" / "mission" / "data.yaml", work / "own" / "floor.pgm"
    loaded = {sha256(work / "plugins" / "flawed.so"), sha256(image)}
    mission.unlink()
    os.mkfifo(mission)
    with subprocess.Popen([VFNAV, "run", "own/run.yaml", "--out", "run"]) as process:
        with mission.open("w") as pipe:
            rebuild_plugin(work)
            image.write_text("changed")
            pipe.write(FILES["mission/data.yaml"])
        assert process.wait(timeout=60) == 1
    provenance = read_summary(work / "run")["provenance"]
    assert loaded < {each["sha256"] for each in provenance["plugins"] + provenance["inputs"]}


@pytest.mark.parametrize("absolute", [False, True])
def test_a_moved_study_resumes_without_its_originals(work: Path, absolute: bool) -> None:
    if absolute:
        (work / "own" / "site" / "data.yaml").write_text(MAP.format(work / "own" / "floor.pgm"))
    vfnav("study", "own/study.yaml", "--out", "whole", *sets("trials=3"))
    vfnav("study", "own/study.yaml", "--out", "first")
    assert_inputs(work / "first", [work / "own" / name for name in FILES])
    shutil.rmtree("own")
    os.rename("first", "moved")
    resumed = vfnav("study", "moved/study.yaml", "--out", "moved", "--resume", *sets("trials=3"))
    assert "changed" not in resumed.stderr
    assert sha256(work / "moved" / "trials.csv") == sha256(work / "whole" / "trials.csv")


def test_resuming_names_what_changed_and_the_report_remembers(work: Path) -> None:
    vfnav("study", "own/study.yaml", "--out", "study")
    rebuild_plugin(work)
    assert "field/flawed in flawed.so has changed" in vfnav("report", "study").stderr
    assert len(page_data(work / "study")["changes"]) == 1

    (work / "own" / "floor.pgm").write_text(FILES["floor.pgm"].replace("254", "255"))
    (work / "own" / "study.yaml").write_text(FILES["study.yaml"].replace("2", "3"))
    resumed = vfnav("study", "own/study.yaml", "--out", "study", "--resume")
    warnings = [line for line in resumed.stderr.splitlines() if "changed" in line]
    assert "changed" not in vfnav("report", "study").stderr
    for said in (warnings, page_data(work / "study")["changesWithin"]):
        plugin, image = said
        assert "field/flawed" in plugin and f"{work}/own/floor.pgm has changed" in image


@pytest.mark.release_only
def test_what_another_rank_has_loaded_is_compared_and_kept(work: Path) -> None:
    """Trial 1 is rank 1's, and only it names the second mission."""
    shutil.copytree("plugins", "plugins_of_rank_0")
    rebuild_plugin(work)
    # One path that holds a different image for each rank, as it might on two machines.
    (work / "own" / "site" / "data.yaml").write_text(MAP.format("/proc/self/cwd/floor.pgm"))
    (work / "floor.pgm").write_text(FILES["floor.pgm"].replace("254", "255"))
    second = work / "own" / "second.yaml"
    second.write_text("- {x: 5, y: 1, heading: 0}\n")
    (work / "own" / "starts.csv").write_text(
        f"mission.waypoints.file\n{work}/own/mission/data.yaml\n{second}\n")
    study = [str(VFNAV), "study", f"{work}/own/study.yaml", "--out", "study"]
    result = subprocess.run(
        [*mpirun(ranks=1), "env", f"VFNAV_PLUGIN_PATH={work}/plugins_of_rank_0", *study,
         ":", "-n", "1", "-wdir", f"{work}/own", *study],
        capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr
    provenance = read_summary(work / "study")["provenance"]
    plugin, image = provenance["changes"]
    assert plugin.startswith("the plugin field/flawed differs on rank 1")
    assert f"begins {sha256(work / 'plugins' / 'flawed.so')[:8]} there" in plugin
    assert "floor.pgm differs on rank 1" in image
    assert result.stderr.count(plugin) == result.stderr.count(image) == 1
    assert page_data(work / "study")["changesWithin"] == [plugin, image]
    copies = {file["name"]: file["copy"] for file in provenance["inputs"]}
    assert sha256(work / "study" / copies[str(second)]) == sha256(second)


def test_a_chassis_profile_and_its_dbc_go_with_the_records(tmp_path: Path) -> None:
    own = Path(shutil.copytree(ROOT / "tests" / "formats" / "1" / "profile", tmp_path / "own"))
    vfnav("run", own / "scenario.yaml", "--out", tmp_path / "first", *sets("timeout=1"), status=1)
    assert_inputs(tmp_path / "first", list(own.iterdir()))
    shutil.rmtree(own)
    moved = (tmp_path / "first").rename(tmp_path / "moved")
    assert "changed" not in vfnav("report", moved).stderr
    too_fast = sets("mode=hardware", "vehicle.limits.max_speed=2")
    assert "1.5" in vfnav("validate", moved / "scenario.yaml", *too_fast, status=2).stderr
