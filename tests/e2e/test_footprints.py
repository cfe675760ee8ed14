"""A footprint from the scenario to the report, judged by Shapely."""

import csv
import math
import random
import subprocess
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any

import pytest
import yaml
from browser import count, open_page
from contact import least_gap, least_gap_of_run, rectangle
from harness import SCENARIOS, VFNAV, read_log, read_summary, vfnav
from shapely.geometry import LineString, Polygon
from test_report import page_data, slide_to

# A tractor with a mower on its left side: concave, and not symmetric.
TRACTOR = [[1.6, -0.4], [1.6, 0.4], [0.4, 0.4], [0.4, 1.1], [-0.3, 1.1], [-0.3, -0.4]]


def carry_out(command: str, content: Any, out: Path) -> Path:
    """Runs a scenario or a study, whatever its outcome."""
    file = out.with_suffix(".yaml")
    file.write_text(yaml.safe_dump(content))
    result = subprocess.run([VFNAV, command, file, "--out", out], capture_output=True, timeout=300)
    assert result.returncode in (0, 1), result.stderr
    return out


def blind_drive(obstacles: list[Any], heading: float = 0) -> dict[str, Any]:
    """The field knows nothing of the obstacles."""
    limits = {"max_speed": 3, "min_turn_radius": 2}
    return {
        "vehicle": {"type": "ackermann", "wheelbase": 1.2, "footprint": TRACTOR, "limits": limits},
        "field": "ft_c2vf",
        "law": "precise",
        "start": {"x": 0, "y": 0, "heading": heading},
        "mission": {"waypoints": [{"x": 14, "y": 0, "heading": 0}]},
        "obstacles": obstacles,
    }


def test_the_independent_check_sees_between_rows() -> None:
    body, post = rectangle(2, 0.5, 1), [(0.0, 1.9, 0.05)]
    spin = [(0.0, 0.0, 0.0), (0.0, 0.0, 3.0)]
    assert least_gap(spin, body, [], post) == 0
    assert least_gap([(0, 0, 0), (0, 0, -3)], body, [], post) == pytest.approx(
        1.85 - math.hypot(0.5, 0.5), abs=5e-4
    )
    wall = [[[-5, 0.52], [-4.99, 0.52], [-4.99, 9]]]
    assert least_gap([(0, 0, 0), (-10, 0, 0)], body, wall) == pytest.approx(0.02, abs=5e-4)


def test_collisions_and_clearances_agree_with_shapely(tmp_path: Path) -> None:
    chance = random.Random(3)
    outcomes = []
    for trial in range(10):
        x, y = chance.uniform(4, 10), chance.uniform(-6, 6)
        hook = [[x + u, y + v] for u, v in [(0, 0), (1, 0), (1, 0.2), (0.2, 0.2), (0.2, 1), (0, 1)]]
        post = {"x": chance.uniform(4, 10), "y": chance.uniform(-6, 6), "radius": 0.2}
        content = blind_drive([{"polygon": hook}, {"circle": post}], chance.uniform(-2, 2))
        out = carry_out("run", content, tmp_path / str(trial))
        summary, gap = read_summary(out), least_gap_of_run(out)
        assert summary["outcome"] == ("arrived" if gap > 0 else "collision")
        assert summary["metrics"]["min_clearance"] == pytest.approx(gap, abs=6e-4)
        outcomes.append(summary["outcome"])
    assert set(outcomes) == {"arrived", "collision"}


def test_free_poses_keep_their_distance_from_the_footprint(tmp_path: Path) -> None:
    walls = [[[0, y], [20, y], [20, y + 1], [0, y + 1]] for y in (-2, 1)]
    study = {
        "scenario": blind_drive([{"polygon": wall} for wall in walls]) | {"timeout": 0.1},
        "trials": 20,
        "sample": {"start": {"free_pose": {"distance": 0.1, "min_x": 3, "max_x": 17}}},
    }
    table = carry_out("study", study, tmp_path / "out") / "trials.csv"
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert len(rows) == 20
    for row in rows:
        pose = float(row["start.x"]), float(row["start.y"]), float(row["start.heading"])
        assert least_gap([pose], TRACTOR, walls) >= 0.1 - 1e-6


def test_no_streamline_crosses_a_wall(tmp_path: Path) -> None:
    wall = [[4, 3], [12, 3.5], [12, 3.51], [4, 3.01]]
    content = blind_drive([{"polygon": wall}, {"polygon": [[2, -3], [9, -3], [6, -6]]}])
    data = page_data(carry_out("run", content, tmp_path / "out"))
    step, (left, bottom) = data["field"]["step"], data["corner"]
    assert len(data["field"]["layouts"][0]) > 10
    for moves in data["field"]["layouts"][0]:
        xs, ys = accumulate(moves[::2]), accumulate(moves[1::2])
        line = LineString([(left + step * x, bottom + step * y) for x, y in zip(xs, ys)])
        assert not any(line.intersects(Polygon(item["polygon"])) for item in content["obstacles"])


@pytest.mark.release_only
@pytest.mark.parametrize(
    "name, mark, other",
    [("parallel", ".reverse", ".turn-in-place"), ("turn_in_place", ".turn-in-place", ".reverse")],
)
def test_the_report_draws_the_body_and_its_gears(
    tmp_path: Path, name: str, mark: str, other: str
) -> None:
    vfnav("run", SCENARIOS / "parking" / f"{name}.yaml", "--out", tmp_path)
    log = [row for row in read_log(tmp_path) if row["speed_cmd"] or row["yaw_rate_cmd"]]
    signs = [(row["speed_cmd"] > 0) - (row["speed_cmd"] < 0) for row in log]
    gears = [gear for gear, _ in groupby(signs)]
    with open_page(tmp_path / "report.html") as page:
        assert count(page, mark) == len(gears) - gears.count(1) > 0
        assert count(page, other) == count(page, "#streamlines path") == 0
        assert count(page, "#outlines path") > count(page, "#outlines .stop") + 2
        assert count(page, "#outlines .stop") == len(gears) + 1
        assert count(page, "#speed .gear") == 1

        slide_to(page, 1e6)
        last = page.find_elements("css selector", "#outlines .stop")[-1]
        assert page.find_element("id", "body").get_attribute("d") == last.get_attribute("d")
