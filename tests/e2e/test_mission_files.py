"""Missions that other programs planned, from the file to the records."""

import cmath
import json
import math
import os
import random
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
AIRCRAFT = """
vehicle:
  type: fixed_wing
  max_bank: 35 deg
  limits: {min_speed: 15, max_speed: 15}
  response: {roll_lag: 0.5}
field: route
law: precise
rate: 20
"""
Point = tuple[float, float]
needs_data = pytest.mark.skipif(
    not os.environ.get("VFNAV_TEST_DATA"), reason="VFNAV_TEST_DATA is not set"
)


def run_mission(
    folder: Path, vehicle: str, file: Path, *assignments: str
) -> list[dict[str, float]]:
    """Runs `file` into the folder `out`, and gives the log."""
    scenario = folder / "mission.yaml"
    scenario.write_text(vehicle + f"mission: {{waypoints: {{file: '{file.resolve()}'}}}}")
    vfnav("run", scenario, "--out", folder / "out", *sets(*assignments))
    return read_log(folder / "out")


def write_wpl(folder: Path, items: list[tuple[str, float, float, float]]) -> Path:
    """Each item is a command with four parameters, then metres east, north and up from home."""
    rows = ["QGC WPL 110", "0 1 0 16 0 0 0 0 45 10 100 1"]
    for index, (command, east, north, up) in enumerate(items, 1):
        rows.append(f"{index} 0 3 {command} {45 + north / 111_131.8} {10 + east / 78_846.8} {up} 1")
    (folder / "m.waypoints").write_text("\n".join(rows))
    return folder / "m.waypoints"


def track_of(log: list[dict[str, float]]) -> list[Point]:
    return [(row["x"], row["y"]) for row in log]


def length_of(points: list[Point]) -> float:
    return sum(map(math.dist, points, points[1:]))


def assert_replays(first: Path) -> None:
    again = first.with_name("again")
    vfnav("run", first / "scenario.yaml", "--out", again)
    assert (again / "log.csv").read_bytes() == (first / "log.csv").read_bytes()


def metres_between(one: list[float], other: list[float]) -> float:
    """Of two GeoJSON positions that are close together."""
    east = ((one[0] - other[0] + 180) % 360 - 180) * math.cos(math.radians(one[1]))
    return 111_000 * math.hypot(east, one[1] - other[1])


def test_a_flight_leaves_its_track_and_records_that_stand_alone(tmp_path: Path) -> None:
    for name in (FLIGHT.name, "survey_flight.waypoints"):
        shutil.copy(FLIGHT.with_name(name), tmp_path)
    first = tmp_path / "first"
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
    assert_replays(first)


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


@pytest.mark.parametrize(("use", "fourth", "message"), [
    ("path", 'lat="95" lon="10">', "'95' for lat"),
    ("path", 'lat="45" lon="10.0003"><ele>high</ele>', "'high' for ele"),
    ("path", 'lat="10" lon="45">', "km from the origin"),
    ("path", 'lat="45.0003" lon="10.0003">', "near ("),
    ("waypoints", 'lat="10" lon="45">', "km from the origin"),
])
def test_a_gpx_file_on_one_line_names_the_point(tmp_path: Path, use: str, fourth: str,
                                                message: str) -> None:
    points = [f'lat="45" lon="10.000{step}">' for step in range(7)]
    points[3] = fourth
    track = "".join(f"<trkpt {point}</trkpt>" for point in points)
    (tmp_path / "lap.gpx").write_text(f"<gpx><trk><trkseg>{track}</trkseg></trk></gpx>")
    strict = ", max_deviation: 0.01" if use == "path" else ""
    (tmp_path / "car.yaml").write_text(CAR + f"mission: {{{use}: {{file: lap.gpx{strict}}}}}")
    stderr = vfnav("validate", tmp_path / "car.yaml", status=2).stderr
    assert "lap.gpx:1: point 4 of 7: " in stderr and message in stderr


def test_a_paths_points_on_one_line_are_numbered_too(tmp_path: Path) -> None:
    line = "mission: {path: {points: [[0, 0], [20, 0], [20, 20]], max_deviation: 0.01}}"
    (tmp_path / "car.yaml").write_text(f"{line}\n{CAR}")
    stderr = vfnav("validate", tmp_path / "car.yaml", status=2).stderr
    assert f"car.yaml:1:{line.index('[20, 0]') + 1}: point 2 of 3: near (20.00, 0.00)" in stderr


@pytest.mark.parametrize("seed", range(4))
def test_a_loiter_is_flown_on_its_circle_in_its_direction(tmp_path: Path, seed: int) -> None:
    draw = random.Random(seed)
    radius, clockwise = draw.uniform(45, 120), (-1) ** seed
    items = [
        ("16 0 0 0 0", 300.0, 0.0, 50.0),
        (f"18 2 0 {clockwise * radius} 0", 700, 0, draw.uniform(50, 150)),
        ("16 0 0 0 0", draw.uniform(400, 1000), 400, 100),
        ("177 1 -1 0 0", 0, 0, 0),
    ]
    log = run_mission(tmp_path, AIRCRAFT, write_wpl(tmp_path, items))
    offsets = [complex(x - 700, y) for x, y in track_of(log)]
    near = [index for index, offset in enumerate(offsets) if abs(offset) < radius + 1]
    first, last = near[0], near[-1]
    circling = offsets[first:last]
    assert max(abs(abs(offset) - radius) for offset in circling) < 0.05 * radius
    turned = sum(cmath.phase(after / before) for before, after in zip(circling, circling[1:]))
    assert 2 <= -clockwise * turned / math.tau < 3.2
    assert_replays(tmp_path / "out")


def test_a_car_keeps_to_the_speed_commands(tmp_path: Path) -> None:
    items: list[tuple[str, float, float, float]] = []
    speeds = [2.0, 4.0, 1.0, 3.0]
    for leg, speed in enumerate(speeds, 1):
        items += [(f"178 1 {speed} -1 0", 0, 0, 0), ("16 0 0 0 0", 40 * leg, 0, 0)]
    log = run_mission(tmp_path, CAR, write_wpl(tmp_path, items))
    for leg, speed in enumerate(speeds):
        driven = [row["speed"] for row in log if 8 < row["x"] - 40 * leg < 32]
        assert max(driven) == pytest.approx(speed, rel=0.01)
    assert min(row["speed"] for row in log if 5 < row["x"] < 150) > 0.95


def test_the_most_waypoints_with_every_key_load_again_once_resolved(tmp_path: Path) -> None:
    draw = random.Random(1)
    rows = ["x,y,heading,altitude,speed,max_speed,radius"]
    for _ in range(40_000):
        tiny = [-1e-5 * draw.random() for _ in range(3)]  # these are written with the most digits
        rest = [low + draw.random() for low in (50, 16, 17, 0.01)]
        rows.append(",".join(map(repr, tiny + rest)))
    (tmp_path / "w.csv").write_text("\n".join(rows))
    scenario, resolved = tmp_path / "plane.yaml", tmp_path / "resolved.yaml"
    scenario.write_text(AIRCRAFT + "mission: {waypoints: {file: w.csv}}")
    resolved.write_text(vfnav("validate", scenario, *sets("vehicle.limits.max_speed=20")).stdout)
    assert resolved.read_text().count("radius:") >= 40_000
    is_same = vfnav("validate", resolved).stdout == resolved.read_text()
    assert is_same  # apart, so that pytest does not compare megabytes line by line


@needs_data
@pytest.mark.parametrize("direction", ["cw", "ccw"])
@pytest.mark.parametrize("laps", [1, 3])
def test_a_real_circuit_is_flown_as_drawn(tmp_path: Path, direction: str, laps: int) -> None:
    file = DATA / f"missions/cmac-foamy-mission-{direction}.txt"
    log = run_mission(tmp_path, AIRCRAFT, file, f"mission.loops={laps}")
    rows = [line.split() for line in file.read_text().splitlines()[1:]]
    home, _, *corners = [[float(row[9]), float(row[8])] for row in rows[:6]]
    drawn = [home, *corners * laps]
    assert len(read_summary(tmp_path / "out")["waypoints"]) == 4 * laps
    assert 0.8 < length_of(track_of(log)) / sum(map(metres_between, drawn, drawn[1:])) < 1.2
    assert min(row["altitude"] for row in log) >= 60 - 5


@needs_data
@pytest.mark.parametrize(
    "name, count",
    [
        ("missions/qgroundcontrol_sample_with_survey.plan", 8),
        ("missions/mpmission.txt", 5),
        ("missions/demo_waypoints.yaml", 4),
    ],
)
def test_a_car_drives_other_programs_missions(tmp_path: Path, name: str, count: int) -> None:
    run_mission(tmp_path, CAR, DATA / name)
    assert len(read_summary(tmp_path / "out")["waypoints"]) == count
