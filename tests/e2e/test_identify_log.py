"""`vfnav identify` on a user's own CSV log."""

import math
from collections.abc import Callable
from pathlib import Path

import pytest
from harness import identified, vfnav
from logged_car import Car, Row, drive

CAR = Car()
ROWS = drive(CAR)
WHEELBASE = ("--wheelbase", "0.65")
TOLERANCES = {"delay": 0.01, "speed_lag": 0.01, "steering_lag": 0.01, "steering_bias": 0.05,
              "steering_gain": 0.005, "steering_backlash": 0.15, "heading_offset": 0.1,
              "understeer": 0.3, "side_slip": 0.3, "dead_band": 0.02}
Columns = dict[str, Callable[[Row], object]]


def column(name: str, scale: float = 1) -> Callable[[Row], object]:
    return lambda row: scale * row[name]


PLAIN: Columns = {name: column(name) for name in ROWS[0]}
DEGREES = 180 / math.pi


def changed(*left_out: str, **added: Callable[[Row], object]) -> Columns:
    return {name: cell for name, cell in PLAIN.items() if name not in left_out} | added


def table(columns: Columns, rows: list[Row] = ROWS, separator: str = ",") -> str:
    lines = [list(columns), *([str(cell(row)) for cell in columns.values()] for row in rows)]
    return "".join(separator.join(line) + "\n" for line in lines)


def saved(folder: Path, text: str, encoding: str = "utf-8") -> Path:
    (folder / "drive.csv").write_text(text, encoding)
    return folder / "drive.csv"


def assert_is_the_car(found: dict[str, float], *unknown: str) -> None:
    assert set(found) == set(TOLERANCES) - set(unknown)
    for key, value in found.items():
        assert value == pytest.approx(getattr(CAR, key), abs=TOLERANCES[key]), key


def curvature(row: Row) -> float:
    return math.tan(row["steering_cmd"]) / CAR.wheelbase


def every(count: int, name: str) -> Callable[[Row], object]:
    times = {row["time"] for row in ROWS[::count]}
    return lambda row: row[name] if row["time"] in times else ""


FORMS: dict[str, Columns] = {
    "plain": PLAIN,
    "units": {
        "Time [ms]": column("time", 1000),
        "targetSpeed (km/h)": column("speed_cmd", 3.6),
        "cmd_steer_deg": column("steering_cmd", DEGREES),
        "pos_x_cm": column("x", 100),
        "pos_y_cm": column("y", 100),
        "Yaw (°)": column("heading", DEGREES),
        "velocity_mph": column("speed", 1 / 0.44704),
        "steering_angle": lambda row: 0,
    },
    "a ROS bag": {
        "%time": lambda row: round(1e9 * (1.7e9 + row["time"])),
        "/cmd_vel/linear/x": column("speed_cmd"),
        "/cmd_vel/angular/z": lambda row: row["speed_cmd"] * curvature(row),
        "/odom/pose/pose/position/x": column("x"),
        "/odom/pose/pose/position/y": column("y"),
        "/odom/pose/pose/orientation/z": lambda row: math.sin(row["heading"] / 2),
        "/odom/pose/pose/orientation/w": lambda row: math.cos(row["heading"] / 2),
        "/odom/twist/twist/linear/x": column("speed"),
    },
    "a slow pose, a curvature and a clock": changed(
        "steering_cmd",
        curvature_cmd=curvature,
        time=lambda row: f"2024-05-01T12:30:{row['time']:06.3f}Z",
        **{name: every(3, name) for name in ("x", "y", "heading")},
    ),
}


@pytest.mark.release_only
@pytest.mark.parametrize("form", FORMS)
def test_finds_every_value_of_an_independent_car(tmp_path: Path, form: str) -> None:
    assert_is_the_car(identified(saved(tmp_path, table(FORMS[form])), *WHEELBASE))


@pytest.mark.release_only
def test_reads_a_spreadsheets_file_with_names_of_its_own(tmp_path: Path) -> None:
    columns = changed("heading", "speed_cmd", Kurs=column("heading", DEGREES),
                      Soll=PLAIN["speed_cmd"])
    text = "Fahrt 3\n\n" + table(columns, separator=";").replace(".", ",").replace("\n", "\r\n")
    choices = ("--column", "heading=Kurs (deg)", "--column", "speed_cmd=soll")
    assert_is_the_car(identified(saved(tmp_path, text, "utf-16"), *WHEELBASE, *choices))


@pytest.mark.release_only
def test_does_without_positions_and_rides_out_a_gap(tmp_path: Path) -> None:
    rows = [row for row in ROWS if not 20 < row["time"] < 22]
    found = identified(saved(tmp_path, table(changed("x", "y"), rows)), *WHEELBASE)
    assert_is_the_car(found, "heading_offset", "side_slip")


@pytest.mark.release_only
def test_does_not_take_a_sensor_ahead_of_the_axle_for_slip(tmp_path: Path) -> None:
    log = saved(tmp_path, table(PLAIN, drive(Car(sensor_ahead=0.3))))
    assert "0.30 m ahead of the rear axle" in vfnav("identify", log, *WHEELBASE).stderr
    assert_is_the_car(identified(log, *WHEELBASE))


@pytest.mark.release_only
def test_states_the_limit_of_weak_brakes(tmp_path: Path) -> None:
    log = saved(tmp_path, table(PLAIN, drive(Car(max_braking=1.5))))
    assert identified(log, *WHEELBASE)["max_acceleration"] == pytest.approx(1.5, rel=0.03)


@pytest.mark.release_only
def test_says_what_to_drive_for_the_dead_band(tmp_path: Path) -> None:
    log = saved(tmp_path, table(PLAIN, [row for row in ROWS if row["time"] > 6]))
    result = vfnav("identify", log, *WHEELBASE)
    assert "to estimate dead_band; raise the commanded speed from zero" in result.stderr
    assert "# dead_band:" in result.stdout


MISTAKES = {
    "drive.csv:1: no column seems to hold the commanded speed": table(changed("speed_cmd")),
    "drive.csv:1: both 'speed' and 'odom_speed'": table(changed(odom_speed=column("speed"))),
    "drive.csv:1: column 'speed' is in 'kn'": table(PLAIN).replace(",speed\n", ",speed (kn)\n"),
    "drive.csv:2: column 'x' holds 'lost'": table(changed(x=lambda row: "lost")),
    "drive.csv:5: the time goes back": table(PLAIN, ROWS[:3] + ROWS[1:]),
    "'(deg)' to the name 'steering_cmd'": table(changed(steering_cmd=column("steering_cmd", 57))),
    "add '(deg)' to its name": table(changed(heading=column("heading", DEGREES))),
    "give it counter-clockwise": table(changed(heading=lambda row: math.pi / 2 - row["heading"])),
    "opposite direction to 'steering_cmd'": table(changed(steering_cmd=column("steering_cmd", -1))),
    "as in 'time (ms)'": table(changed(time=column("time", 1000))),
    "the log has no header": table(PLAIN).partition("\n")[2],
    "the log needs rows": table(PLAIN, []),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_names_a_mistake_in_the_log(tmp_path: Path, message: str) -> None:
    log = saved(tmp_path, MISTAKES[message])
    assert message in vfnav("identify", log, *WHEELBASE, status=2).stderr


@pytest.mark.parametrize("wheelbase", ["65", "0.065"])
def test_blames_a_wheelbase_that_is_far_off(tmp_path: Path, wheelbase: str) -> None:
    log = saved(tmp_path, table(PLAIN))
    message = vfnav("identify", log, "--wheelbase", wheelbase, status=2).stderr
    assert f"at a wheelbase of {wheelbase} m" in message
    fitting = float(message.partition("and about ")[2].split()[0])
    assert fitting == pytest.approx(float(WHEELBASE[1]), rel=0.25)


def test_names_a_mistake_in_the_flags(tmp_path: Path) -> None:
    log = saved(tmp_path, table(PLAIN))
    for flags, message in (
        ((), "the wheelbase is needed"),
        (("--wheelbase", "650 mm"), "give it in m"),
        ((*WHEELBASE, "--column", "headng=x"), "did you mean 'heading'"),
        ((*WHEELBASE, "--column", "heading=psi"), "there is no column 'psi'"),
    ):
        assert message in vfnav("identify", log, *flags, status=2).stderr
    assert "leave out --wheelbase" in vfnav("identify", tmp_path, *WHEELBASE, status=2).stderr
