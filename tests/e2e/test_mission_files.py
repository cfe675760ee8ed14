"""Missions that other programs planned, from the file to the records."""

import json
import math
import os
import shutil
from pathlib import Path

import pytest

from harness import SCENARIOS, read_log, read_summary, sets, vfnav

FLIGHT = SCENARIOS / "examples" / "survey_flight.yaml"
DATA = Path(os.environ.get("VFNAV_TEST_DATA", ""))
CAR = """
vehicle: {type: ackermann, limits: {max_speed: 5}}
field: route
law: precise
rate: 20
timeout: 3000
"""


def metres_between(one: list[float], other: list[float]) -> float:
    """Of two GeoJSON positions that are close together."""
    east = ((one[0] - other[0] + 180) % 360 - 180) * math.cos(math.radians(one[1]))
    return 111_000 * math.hypot(east, one[1] - other[1])


def test_a_flight_leaves_its_track_and_records_that_stand_alone(tmp_path: Path) -> None:
    for name in (FLIGHT.name, "survey_flight.waypoints"):
        shutil.copy(FLIGHT.with_name(name), tmp_path)
    first, again = tmp_path / "first", tmp_path / "again"
    vfnav("run", tmp_path / FLIGHT.name, "--out", first)

    altitudes = [row["altitude"] for row in read_log(first)]
    assert (altitudes[0], max(altitudes), altitudes[-1]) == (80, 110, 90)
    assert [reached["altitude_error"] for reached in read_summary(first)["waypoints"]] == [0, 0, 0]

    track, *waypoints = json.loads((first / "track.geojson").read_text())["features"]
    places = [waypoint["geometry"]["coordinates"] for waypoint in waypoints]
    assert places == [[112.874, 28.23], [112.874, 28.232], [112.87, 28.232]]
    line = track["geometry"]["coordinates"]
    assert track["geometry"]["type"] == "LineString" and line[0] == [112.87, 28.23]
    assert all(min(metres_between(place, point) for point in line) < 5.1 for place in places)

    (tmp_path / "survey_flight.waypoints").unlink()
    vfnav("run", first / "scenario.yaml", "--out", again)
    assert (again / "log.csv").read_bytes() == (first / "log.csv").read_bytes()


def test_a_track_is_cut_at_the_180th_meridian_and_needs_an_origin(tmp_path: Path) -> None:
    scenario = tmp_path / "car.yaml"
    scenario.write_text(CAR + "mission: {waypoints: [{x: 20, y: 0}]}")
    out = tmp_path / "out"
    vfnav("run", scenario, "--out", out, *sets("origin={latitude: -17, longitude: 179.9999}"))
    track = json.loads((out / "track.geojson").read_text())["features"][0]["geometry"]
    assert track["type"] == "MultiLineString"
    assert [{point[0] > 0 for point in line} for line in track["coordinates"]] == [{True}, {False}]

    vfnav("run", scenario, "--out", out, "--overwrite")
    assert not (out / "track.geojson").exists()


def test_a_gpx_track_is_followed_as_a_path(tmp_path: Path) -> None:
    places = [[10 + step * 1e-4, 45 + 1e-4 * math.sin(step / 2)] for step in range(10)]
    points = "".join(f'<trkpt lat="{north}" lon="{east}"/>' for east, north in places)
    (tmp_path / "lap.gpx").write_text(f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>")
    (tmp_path / "car.yaml").write_text(CAR + "mission: {path: {file: lap.gpx}}")
    vfnav("run", tmp_path / "car.yaml", "--out", tmp_path / "out")
    track = json.loads((tmp_path / "out" / "track.geojson").read_text())["features"][0]
    line = track["geometry"]["coordinates"]
    assert all(min(metres_between(place, point) for point in line) < 1 for place in places)


@pytest.mark.skipif(not os.environ.get("VFNAV_TEST_DATA"), reason="VFNAV_TEST_DATA is not set")
@pytest.mark.parametrize(
    "name, count",
    [
        ("missions/qgroundcontrol_sample_with_survey.plan", 8),
        ("missions/mpmission.txt", 5),
        ("missions/demo_waypoints.yaml", 4),
    ],
)
def test_a_car_drives_other_programs_missions(tmp_path: Path, name: str, count: int) -> None:
    scenario = tmp_path / "car.yaml"
    scenario.write_text(CAR + f"mission: {{waypoints: {{file: '{DATA.resolve() / name}'}}}}")
    vfnav("run", scenario, "--out", tmp_path / "out")
    assert len(read_summary(tmp_path / "out")["waypoints"]) == count
