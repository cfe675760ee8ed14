"""A setting that cannot have its effect is refused or warned of, and is never silently ignored."""

from pathlib import Path

import pytest
from harness import read_log, sets, vfnav

CAR = """\
vehicle:
  type: ackermann
  wheelbase: 0.65
  limits: {max_speed: 1}
  response: {dead_band: 0.2}
field: route
law: precise
mission: {waypoints: [{x: 3, y: 0, heading: 0}]}
"""
PAPER = ("field=ft_c2vf", "law=saturation_free", "vehicle.response.dead_band=0")
VESC = "hardware={chassis: {type: vesc, device: /dev/null}, pose: odometry}"


def run(folder: Path, *changes: str, status: int = 0) -> str:
    (folder / "car.yaml").write_text(CAR)
    result = vfnav("run", "car.yaml", "--out", "out", *sets(*changes), status=status, cwd=folder)
    return result.stderr


def assert_reopens_quietly(folder: Path) -> None:
    assert vfnav("run", folder / "out" / "scenario.yaml", "--out", folder / "again").stderr == ""


REFUSED = [
    (["vehicle.response.dead_band=1.5"], "car.yaml:4:23: max_speed is 1 m/s, but with its dead"),
    (["vehicle.limits.max_reverse_speed=0.1"], "so slowly; raise it to 0.21 m/s or more"),
    (["vehicle.limits.max_reverse_speed=0.2"], "so slowly; raise it to 0.21 m/s or more"),
    (["mission.waypoints.0.max_speed=0.15"], "max_speed is 0.15 m/s, but with its dead band"),
    (["vehicle.response=null", VESC, "mission.waypoints.0.max_speed=0.1"], "band of 0.195 m/s"),
    (["sim.heading_offset=2"], "add 'deg' for degrees"),
    (["sim.wander.heading=0.5"], "add 'deg' for degrees"),
    (["sim.slope=0.1"], "'slope' in sim; it belongs in sim.engine (type mujoco)"),
    (["sim.response.dead_band=0.1"], "in sim.response; it belongs in sim\n"),
    (["vehicle.max_reverse_speed=1"], "in vehicle; it belongs in vehicle.limits\n"),
    (["vehicle.limits.turn_in_place=true"], "in vehicle.limits; it belongs in vehicle\n"),
    (["vehicle.track=1"], "'track' in vehicle; it is a key of the type unicycle"),
    (["mission.timeout=5"], "(a key of this name belongs at the top level"),
]


@pytest.mark.parametrize(("changes", "message"), REFUSED, ids=[row[0][-1] for row in REFUSED])
def test_refuses(tmp_path: Path, changes: list[str], message: str) -> None:
    assert message in run(tmp_path, *changes, status=2)


WARNED = [
    ([*PAPER, "vehicle.limits.max_reverse_speed=1"], "will not reverse; use the field route"),
    ([*PAPER, "vehicle={type: unicycle, turn_in_place: true, limits: {max_speed: 1, "
      "max_curvature: 1}}"], "will not turn in place"),
    (["sim.jumps.period=2"], "without jumps.radius"),
    (["sim.wander.time_constant=2"], "without wander.position"),
    (["sim.noise.heading=2"], "115° of noise"),
    (["mission.waypoints.0.speed=0.1"], "it is driven at 0.21 m/s"),
]


@pytest.mark.parametrize(("changes", "message"), WARNED, ids=[row[1] for row in WARNED])
def test_warns(tmp_path: Path, changes: list[str], message: str) -> None:
    assert message in run(tmp_path, *changes, "timeout=0.1", status=1)


def test_the_advised_speed_limit_holds(tmp_path: Path) -> None:
    run(tmp_path, "vehicle.limits.max_reverse_speed=0.21", "mission.waypoints.0.x=-1")
    assert min(row["speed_cmd"] for row in read_log(tmp_path / "out")) == pytest.approx(-0.21)
    assert_reopens_quietly(tmp_path)


def test_a_slow_path_is_driven_above_the_dead_band(tmp_path: Path) -> None:
    (tmp_path / "path.csv").write_text("x,y,speed\n0,0,0.1\n1,0,0.1\n2,0,0.1\n")
    warnings = run(tmp_path, "mission={waypoints: null, path: {file: path.csv}}")
    assert "path.csv:2: the speed here, 0.1 m/s" in warnings
    assert warnings.count("it is driven at 0.21 m/s") == 1
    assert max(row["speed_cmd"] for row in read_log(tmp_path / "out")) == pytest.approx(0.21)


def test_a_slow_mission_file_is_driven_above_the_dead_band(tmp_path: Path) -> None:
    (tmp_path / "slow.waypoints").write_text(
        "QGC WPL 110\n"
        "0 1 0 16 0 0 0 0 47 8 0 1\n"
        "1 0 3 178 1 0.1 -1 0 0 0 0 1\n"
        "2 0 3 16 0 0 0 0 47 8.00004 0 1\n")
    assert "it is driven at 0.21 m/s" in run(tmp_path, "mission.waypoints={file: slow.waypoints}")
    assert max(row["speed_cmd"] for row in read_log(tmp_path / "out")) == pytest.approx(0.21)
    assert_reopens_quietly(tmp_path)
