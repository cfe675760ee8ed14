"""Simulated runs with a lidar: their contacts, their records and their report."""

import csv
import math
import shutil
from pathlib import Path
from typing import Any

import pytest
import yaml
from browser import count, open_page, text
from contact import least_gap
from harness import SCENARIOS, read_log, read_summary, sets, vfnav
from shapely.geometry import Point, Polygon
from test_report import page_data, slide_to

LIVE = SCENARIOS / "live"
WALKER = LIVE / "crossing_walker.yaml"
NO_MAP = LIVE / "no_map.yaml"


def rows_of(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as table:
        return list(csv.DictReader(table))


def points_of(corners: Any) -> list[tuple[float, float]]:
    return [(float(corner["x"]), float(corner["y"])) for corner in corners]


def gap_to_hidden_obstacles(folder: Path) -> float:
    """From log.csv alone, with Shapely. Each obstacle stands still in a frame of its own."""
    scenario = yaml.safe_load((folder / "scenario.yaml").read_text())
    footprint = points_of(scenario["vehicle"]["footprint"])
    log = read_log(folder)

    def gap(item: Any) -> float:
        east, north = points_of([item.get("velocity", {"x": 0, "y": 0})])[0]
        poses = [(r["x"] - east * r["t"], r["y"] - north * r["t"], r["heading"]) for r in log]
        if "polygon" in item:
            return least_gap(poses, footprint, [points_of(item["polygon"])], precision=2e-3)
        circle = (*points_of([item["circle"]])[0], float(item["circle"]["radius"]))
        return least_gap(poses, footprint, [], [circle], precision=2e-3)

    return min(map(gap, scenario["sim"]["obstacles"]))


@pytest.fixture(scope="module")
def no_map_run(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("no_map")
    vfnav("run", NO_MAP, "--out", folder)
    return folder


@pytest.mark.release_only
@pytest.mark.parametrize("name, outcome", [
    ("box_in_aisle", "arrived"), ("crossing_walker", "arrived"), ("closed_door", "blocked"),
])
def test_an_example_ends_as_it_says_untouched(tmp_path: Path, name: str, outcome: str) -> None:
    vfnav("run", LIVE / f"{name}.yaml", "--out", tmp_path, status=int(outcome != "arrived"))
    summary = read_summary(tmp_path)
    metrics = summary["metrics"]
    assert summary["outcome"] == outcome and "contact" not in summary
    assert 0 < metrics["min_clearance"] <= gap_to_hidden_obstacles(tmp_path) + 1e-4
    waiting = [row for row in rows_of(tmp_path / "log.csv") if row["activity"] == "waiting"]
    assert metrics["waiting_time"] == pytest.approx(0.02 * len(waiting))
    if outcome == "blocked":
        assert metrics["waiting_time"] == pytest.approx(10, abs=0.1)


def test_the_metrics_agree_with_the_records(no_map_run: Path) -> None:
    metrics = read_summary(no_map_run)["metrics"]
    assert metrics["min_clearance"] == pytest.approx(gap_to_hidden_obstacles(no_map_run), abs=3e-3)
    logged = min(row["clearance"] for row in read_log(no_map_run))
    assert logged == pytest.approx(metrics["min_clearance"], abs=3e-3)
    plans = rows_of(no_map_run / "plans.csv")
    assert metrics["replans"] == int(plans[-1]["plan"]) > 0
    assert (float(plans[-1]["x"]), float(plans[-1]["y"])) == pytest.approx((12, 0), abs=0.01)


def test_recorded_scans_end_on_the_obstacles(no_map_run: Path) -> None:
    solids = [
        Polygon(item["polygon"]) if "polygon" in item
        else Point(item["circle"]["x"], item["circle"]["y"]).buffer(item["circle"]["radius"])
        for item in yaml.safe_load(NO_MAP.read_text())["sim"]["obstacles"]
    ]
    scans = [{key: float(cell) for key, cell in row.items()}
             for row in rows_of(no_map_run / "scans.csv")]
    assert [scan["t"] for scan in scans] == pytest.approx([n / 10 for n in range(len(scans))])
    errors = []
    for scan in scans[::10]:
        for beam in range(0, 720, 9):
            angle = scan["heading"] + scan["first_angle"] + beam * scan["angle_step"]
            length = scan[f"range_{beam}"]
            end = Point(scan["x"] + length * math.cos(angle), scan["y"] + length * math.sin(angle))
            if length < scan["max_range"]:
                errors.append(min(solid.exterior.distance(end) for solid in solids))
    assert len(errors) > 100 and max(errors) < 0.05


@pytest.mark.release_only
def test_the_recorded_scenario_repeats_the_run(no_map_run: Path, tmp_path: Path) -> None:
    assert vfnav("run", no_map_run / "scenario.yaml", "--out", tmp_path).stderr == ""
    for name in ("log.csv", "scans.csv", "plans.csv"):
        assert (tmp_path / name).read_bytes() == (no_map_run / name).read_bytes()


@pytest.mark.parametrize("obstacle, changes, kind, reason", [
    ("{circle: {x: 9, y: 0, radius: 0.3}}", [], "moved_into", "moved into sim.obstacles.0"),
    ("{circle: {x: 7, y: 4, radius: 0.3}, velocity: {y: -1}}", [], "hit_while_passing", "passing"),
    ("{circle: {x: 1, y: 4, radius: 0.3}, velocity: {y: -1}}",
     ["mission.waypoints=[{x: 0, y: 0, heading: 0, pause: 9}, {x: 30, y: 0, heading: 0}]"],
     "hit_while_standing", "ran into the standing vehicle"),
])
def test_without_a_lidar_a_hidden_obstacle_is_hit(
    tmp_path: Path, obstacle: str, changes: list[str], kind: str, reason: str
) -> None:
    blind = sets("lidar=null", f"sim.obstacles=[{obstacle}]", *changes)
    result = vfnav("run", WALKER, "--out", tmp_path, *blind, status=1)
    assert "never learns of sim.obstacles" in result.stderr
    summary = read_summary(tmp_path)
    assert (summary["outcome"], summary["contact"]["kind"]) == ("collision", kind)
    assert reason in summary["reason"]
    assert summary["metrics"]["min_clearance"] == gap_to_hidden_obstacles(tmp_path) == 0
    assert read_log(tmp_path)[-2]["clearance"] > 0


def test_a_lidar_that_fails_is_a_fault(tmp_path: Path) -> None:
    vfnav("run", NO_MAP, "--out", tmp_path, *sets("sim.lidar_fails_at=1"), status=3)
    summary = read_summary(tmp_path)
    assert summary["outcome"] == "fault" and "newest scan" in summary["reason"]
    last = read_log(tmp_path)[-1]
    assert (last["t"], last["speed_cmd"]) == (1.42, 0)  # the last scan is of 0.9 s


@pytest.mark.parametrize("damaged, content", [
    ("scans.csv", None), ("scans.csv", b"\0\xff" * 99),
    ("plans.csv", b"plan,t,until,x,y\n0,a,,1,2"),
])
def test_a_report_does_without_a_damaged_record(
    no_map_run: Path, tmp_path: Path, damaged: str, content: bytes | None
) -> None:
    folder = Path(shutil.copytree(no_map_run, tmp_path / "copy"))
    (folder / damaged).unlink()
    if content:
        (folder / damaged).write_bytes(content)
    assert f"drawn without {damaged}" in vfnav("report", folder).stderr
    live = page_data(folder)["live"]
    assert [name for name in ("scans", "plans") if not live[name]] == [damaged[:-4]]


@pytest.mark.release_only
def test_a_study_samples_clear_of_hidden_obstacles_and_counts_replans(tmp_path: Path) -> None:
    study = tmp_path / "study.yaml"
    study.write_text(f"scenario: {NO_MAP}\ntrials: 3\n"
                     "sample: {start: {free_pose: {distance: 0.4}}}\n")
    vfnav("study", study, "--out", tmp_path / "out")
    trials = rows_of(tmp_path / "out" / "trials.csv")
    assert [trial["outcome"] for trial in trials] == ["arrived"] * 3
    assert all(float(trial["replans"]) >= 0 and trial["waiting_time"] for trial in trials)
    assert len(page_data(tmp_path / "out")["obstacles"]["pictures"][0]["shapes"]) == 5


@pytest.mark.release_only
def test_the_report_plays_back_what_was_seen(no_map_run: Path, tmp_path: Path) -> None:
    def drawn(page: Any, layer: str) -> str:
        return str(page.find_element("id", layer).get_attribute("d"))

    replans = read_summary(no_map_run)["metrics"]["replans"]
    with open_page(no_map_run / "report.html") as page:
        assert count(page, "#streamlines path") == 0
        assert count(page, "#time-line .replan") == replans
        slide_to(page, 1)
        early = {layer: drawn(page, layer) for layer in ("scan", "seen", "plan", "earlier-plans")}
        slide_to(page, 12)
        assert all(drawn(page, layer) not in (before, "") for layer, before in early.items())
        assert drawn(page, "seen").count("M") > 2 * early["seen"].count("M") > 0
        saved = page.execute_script("return standalone(document.querySelector('#map svg'))")
        assert all(f'id="{layer}"' in saved for layer in ("scan", "plan", "hidden", "vehicle"))

        door = "{polygon: [[18, 3.1], [18.2, 3.1], [18.2, 6.5], [18, 6.5]]}"
        walker = "{circle: {x: 10, y: 0.8, radius: 0.2}, velocity: {x: -1}}"
        changes = sets("mission.blocked_timeout=3", f"sim.obstacles=[{door}, {walker}]")
        vfnav("run", LIVE / "closed_door.yaml", "--out", tmp_path, *changes, status=1)
        page.get((tmp_path / "report.html").as_uri())
        assert count(page, "#speed .hold") > 0 and "waiting" in text(page, "#speed svg")
        at_the_start = drawn(page, "hidden")
        slide_to(page, 2)
        assert drawn(page, "hidden") != at_the_start


@pytest.mark.release_only
def test_a_walker_leaves_no_trail_of_seen_cells(tmp_path: Path) -> None:
    vfnav("run", WALKER, "--out", tmp_path)
    data = page_data(tmp_path)
    side, cells = data["live"]["seen"]["side"], data["live"]["seen"]["cells"]
    north = [data["corner"][1] + (row + 0.5) * side
             for _, row, since, until in cells if since <= 5 < (until or math.inf)]
    assert north and north == pytest.approx([6 - 1.1 * 5] * len(north), abs=0.9)
