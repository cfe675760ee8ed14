"""A reference path in the records: the cross-track error, the replay, studies and the report."""

import csv
import math
import shutil
from pathlib import Path
from typing import Any

import pytest
import yaml
from browser import count, open_page, text
from emulated import HUNTER, ODOMETRY, emulated, scenario
from harness import ROOT, read_log, read_summary, sets, vfnav

CAR: dict[str, Any] = {
    "vehicle": {"type": "ackermann", "limits": {"max_speed": 2, "min_turn_radius": 1.3}},
    "field": "route",
    "law": "precise",
}
ROUGH = {"noise": {"position": 0.03}, "steering_bias": "2 deg", "response": {"steering_lag": 0.3}}


def write_scenario(folder: Path, mission: dict[str, Any], **more: Any) -> Path:
    (folder / "car.yaml").write_text(yaml.safe_dump({**CAR, "mission": mission, **more}))
    return folder / "car.yaml"


def eight(turn: float) -> complex:
    return complex(72 * math.sin(turn), 30 * math.sin(2 * turn))


def errors_from_the_eight(log: list[dict[str, float]]) -> list[float]:
    """From the formula of the curve, by sliding along it to the foot of each position."""
    turn, errors = 0.0, []
    for row in log:
        for _ in range(8):
            velocity = complex(72 * math.cos(turn), 60 * math.cos(2 * turn))
            offset = (complex(row["x"], row["y"]) - eight(turn)) / velocity
            turn += offset.real
        errors.append(offset.imag * abs(velocity))
    return errors


@pytest.fixture(scope="module")
def two_laps(tmp_path_factory: pytest.TempPathFactory) -> tuple[Path, str]:
    folder = tmp_path_factory.mktemp("eight")
    points = [[eight(k * math.pi / 150).real, eight(k * math.pi / 150).imag] for k in range(300)]
    mission = {"path": {"points": points, "closed": True}, "loops": 2,
               "tolerance": {"position": 0.3, "heading": 0.2}}
    file = write_scenario(folder, mission, start={"heading": math.atan2(60, 72)}, rate=10,
                          sim={"noise": {"position": 0.1, "heading": 0.05}})
    return folder / "out", vfnav("run", file, "--out", folder / "out").stdout


def test_the_column_and_the_metrics_agree_with_the_curves_formula(
    two_laps: tuple[Path, str]
) -> None:
    out, printed = two_laps
    log, metrics = read_log(out), read_summary(out)["metrics"]
    expected = errors_from_the_eight(log)
    largest = max(abs(error) for error in expected)
    assert largest > 0.05
    # Smoothing moves the path by up to a millimetre from the curve.
    assert [row["cross_track_error"] for row in log] == pytest.approx(expected, abs=2e-3)
    assert metrics["cross_track_max"] == pytest.approx(largest, abs=2e-3)
    rms = math.sqrt(sum(error**2 for error in expected) / len(expected))
    assert metrics["cross_track_rms"] == pytest.approx(rms, rel=0.02)
    assert f"cross-track  {metrics['cross_track_rms']:.4f} m RMS" in printed


@pytest.mark.release_only
def test_the_report_draws_the_reference_path_and_the_error(two_laps: tuple[Path, str]) -> None:
    with open_page(two_laps[0] / "report.html") as page:
        boxes = [page.execute_script(f"return document.querySelector('{name}').getBBox()")
                 for name in ("#reference-path", "#path")]
        for side in ("x", "y", "width", "height"):
            assert boxes[0][side] == pytest.approx(boxes[1][side], abs=3)
        assert count(page, "#cross-track-error .series") == 1
        assert "cross track rms" in text(page, "table")


@pytest.mark.parametrize("rows", [40, 2500])
def test_a_run_replays_exactly_without_the_users_file(tmp_path: Path, rows: int) -> None:
    cells = [f"{48 + 3e-4 * k / rows},{11 + 1e-4 * (k / rows) ** 2},{'' if k % 7 else 3 + k % 4}"
             for k in range(rows)]
    (tmp_path / "track.csv").write_text("\n".join(["lat,lon,speed (km/h)", *cells]))
    file = write_scenario(tmp_path, {"path": {"file": "track.csv"}})
    vfnav("run", file, "--out", tmp_path / "first")
    (tmp_path / "track.csv").unlink()
    moved = (tmp_path / "first").rename(tmp_path / "moved")
    resolved = yaml.safe_load((moved / "scenario.yaml").read_text())["mission"]["path"]
    assert not {"max_deviation", "smoothing"} & set(resolved)
    assert ("points" in resolved) == (rows == 40)
    vfnav("run", moved / "scenario.yaml", "--out", tmp_path / "again")
    for name in ("log.csv", "scenario.yaml"):
        assert (tmp_path / "again" / name).read_bytes() == (moved / name).read_bytes()


def test_a_study_scores_the_variants_that_have_a_path(tmp_path: Path) -> None:
    variants = {"path": {"mission.path": {"points": [[0, 0], [20, 0]]}},
                "goal": {"mission.waypoints": [{"x": 20, "y": 0}]}}
    base = {**CAR, "mission": {"tolerance": {"position": 0.3, "heading": 0.2}}, "sim": ROUGH}
    study, out = tmp_path / "study.yaml", tmp_path / "out"
    study.write_text(yaml.safe_dump({"scenario": base, "trials": 3, "variants": variants}))
    assert "e_rms" in vfnav("study", study, "--out", out).stdout
    with (out / "trials.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["cross_track_max"] for row in rows if row["variant"] == "goal"} == {""}
    values = [float(row["cross_track_max"]) for row in rows if row["variant"] == "path"]
    groups = {group["variant"]: group["metrics"] for group in read_summary(out)["groups"]}
    assert groups["path"]["cross_track_max"]["max"] == max(values) > 0
    assert "cross_track_max" not in groups["goal"] and "min_clearance" not in groups["path"]
    assert '{"name":"cross_track_rms"' in (out / "report.html").read_text()
    vfnav("study", study, "--replay", 1, "--variant", "path", "--out", tmp_path / "one")
    assert read_summary(tmp_path / "one")["metrics"]["cross_track_max"] == values[1]


def test_a_study_recorded_without_the_cross_track_columns_resumes(tmp_path: Path) -> None:
    out = Path(shutil.copytree(ROOT / "tests" / "formats" / "1" / "study", tmp_path / "study"))
    trials = out / "trials.csv"
    trials.write_text(trials.read_text().replace(",\n", ',"a ""quoted"", reason"\n', 1))
    old = list(csv.DictReader(trials.read_text().splitlines()))
    more = read_summary(out)["trials"] + 1
    vfnav("study", out / "study.yaml", "--out", out, "--resume", *sets(f"trials={more}"))
    new = list(csv.DictReader(trials.read_text().splitlines()))
    assert len(new) > len(old)
    assert "cross_track_rms" in new[0].keys() - old[0].keys()
    assert all({**dict.fromkeys(new[0], ""), **row} in new for row in old)


@pytest.mark.real_time
def test_hardware_mode_measures_the_error_from_its_poses(tmp_path: Path) -> None:
    mission = {"path": {"points": [[0, -0.03], [3, -0.03]]},
               "tolerance": {"position": 0.15, "heading": "4 deg"}}
    with emulated(tmp_path, scenario(HUNTER, ODOMETRY, mission=mission)) as rig:
        summary = rig.run()
    log = read_log(rig.out)
    assert [row["cross_track_error"] for row in log] == pytest.approx(
        [row["y"] + 0.03 for row in log], abs=1e-6
    )
    assert summary["metrics"]["cross_track_max"] == pytest.approx(0.03, abs=0.005)


def test_a_table_warns_of_a_total_and_of_a_speed_column_that_is_not_read(tmp_path: Path) -> None:
    (tmp_path / "track.csv").write_text("name,x,y,target_speed\na,0,0,1\nb,10,0,1\nTotal,10,30,2\n")
    file = write_scenario(tmp_path, {"path": {"file": "track.csv"}})
    warnings = vfnav("run", file, "--out", tmp_path / "out").stderr
    assert "track.csv:1: the column 'target_speed' is not used" in warnings
    assert "track.csv:4: the row 'Total' is skipped" in warnings
    assert read_summary(tmp_path / "out")["metrics"]["path_length"] == pytest.approx(10, abs=0.1)


@pytest.mark.parametrize("later_speed", [19, 21])
def test_an_aircraft_in_wind_holds_the_lowest_speed_of_its_path(
    tmp_path: Path, later_speed: int
) -> None:
    file = write_scenario(
        tmp_path, {"path": {"points": [[0, 0, 19], [500, 0, later_speed], [1000, 0]]}},
        vehicle={"type": "fixed_wing", "limits": {"min_speed": 15, "max_speed": 22}},
        sim={"wind": {"east": -3}})
    warnings = vfnav("run", file, "--out", tmp_path / "out").stderr
    assert {row["speed_cmd"] for row in read_log(tmp_path / "out") if 200 < row["x"] < 900} == {19}
    assert ("flies no faster than 19 m/s" in warnings) == (later_speed > 19)


def test_a_run_into_a_keep_out_zone_says_so(tmp_path: Path) -> None:
    fence = {"keep_out": [{"circle": {"x": 10, "y": 0, "radius": 2}}]}
    file = write_scenario(tmp_path, {"waypoints": [{"x": 20, "y": 0}], "geofence": fence})
    error = vfnav("run", file, "--out", tmp_path / "out", status=3).stderr
    assert "entered a keep-out zone of the geofence at x 8.0" in error
