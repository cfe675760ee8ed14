"""Fields without a goal, of time and along a path; their signals, lists and mistakes."""

import csv
import json
import math
import os
import re
from pathlib import Path
from typing import Any

import jsonschema
import pytest
import yaml
from browser import count, open_page, text
from emulated import HUNTER, ODOMETRY, emulated, scenario
from harness import BUILD, ROOT, read_log, read_summary, sets, vfnav
from test_report import slide_to

RESEARCH = {**os.environ, "VFNAV_PLUGIN_PATH": str(BUILD / "tests" / "research")}
EXAMPLE = ROOT / "examples" / "moving_orbit"
UNICYCLE = {"type": "unicycle", "limits": {"max_speed": 1, "max_yaw_rate": 1, "max_curvature": 1}}
PLAIN = {"vehicle": UNICYCLE, "field": "my_orbit", "law": "gvf", "mission": {"duration": 60}}


def template(name: str) -> Any:
    text = (ROOT / "share" / "vfnav" / "templates" / name / "scenario.yaml").read_text()
    return yaml.safe_load(text.replace("@NAME@", f"my_{name}"))


def command(name: str, folder: Path, content: Any, *words: object, status: int = 0) -> Any:
    file = folder / "given.yaml"
    file.write_text(yaml.safe_dump(content))
    return vfnav(name, file, *words, env=RESEARCH, status=status)


def run(folder: Path, content: Any, *changes: str, status: int = 0) -> tuple[Any, Any]:
    out = folder / "out"
    command("run", folder, content, "--out", out, "--overwrite", *sets(*changes), status=status)
    return read_summary(out), read_log(out)


def messages(folder: Path, *changes: str, status: int = 2) -> str:
    return str(command("validate", folder, PLAIN, *sets(*changes), status=status).stderr)


@pytest.mark.parametrize(
    ("law", "speed"),
    [("saturation_free", 1 / 1.2), ("gvf", 1), ("avf", 1), ("graceful", 1 / 1.016)]
)
def test_each_law_cruises_round_an_orbit(tmp_path: Path, law: str, speed: float) -> None:
    # It starts on the orbit, so it passes over its start again and again.
    summary, log = run(tmp_path, PLAIN, f"law={law}", "start={x: 5, heading: 100 deg}")
    assert (summary["outcome"], summary["metrics"]["time"]) == ("completed", 60)
    assert (summary["waypoints"], summary["position_error"]) == ([], None)
    assert "warnings" not in summary and log[-1]["speed_cmd"] == 0
    assert min(row["speed"] for row in log[1000:]) == pytest.approx(speed, rel=0.02)
    assert summary["metrics"]["tracking_error_final"] < 0.005


def test_the_error_is_that_of_the_true_motion_and_the_record_repeats(tmp_path: Path) -> None:
    summary, log = run(tmp_path, template("orbit"), "sim.noise.position=0.02",
                       "vehicle.response.delay=0.1")
    errors = [math.hypot(row["x"] - 10, row["y"] - 5) - 5 for row in log]
    assert [row["tracking_error"] for row in log] == pytest.approx(errors, abs=1e-12)
    last_outside = max(index for index, error in enumerate(errors) if abs(error) > 0.05)
    scores = {name: value for name, value in summary["metrics"].items()
              if name.startswith(("tracking", "settling"))}
    assert scores == pytest.approx({
        "tracking_error_rms": math.sqrt(sum(error**2 for error in errors) / len(errors)),
        "tracking_error_max": max(errors), "tracking_error_final": abs(errors[-1]),
        "settling_time": log[last_outside + 1]["t"]})
    vfnav("run", tmp_path / "out" / "scenario.yaml", "--out", tmp_path / "again", env=RESEARCH)
    assert read_log(tmp_path / "again") == log


def test_a_limit_on_acceleration_holds_to_the_end(tmp_path: Path) -> None:
    _, log = run(tmp_path, PLAIN, "vehicle.limits.max_acceleration=0.5", "mission.duration=10")
    speeds = [row["speed_cmd"] for row in log]
    assert (max(speeds), speeds[-1], log[-1]["t"]) == (1, 0, 10)
    assert max(abs(b - a) for a, b in zip(speeds, speeds[1:])) < 0.5 * 0.02 * 1.001


def test_an_aircraft_orbits_in_wind(tmp_path: Path) -> None:
    plane = {"type": "fixed_wing", "limits": {"min_speed": 18, "max_speed": 18}}
    summary, log = run(tmp_path, {**PLAIN, "vehicle": plane}, "field.radius=250", "start.x=400",
                       "law=saturation_free", "sim.wind.north=5", "mission.duration=200")
    assert summary["metrics"]["tracking_error_final"] < 0.5
    assert {row["speed_cmd"] for row in log} == {18}


@pytest.mark.parametrize(("field", "law"), [("my_path", "saturation_free"), ("route", "precise")])
def test_a_closed_path_is_followed_for_the_duration(tmp_path: Path, field: str, law: str) -> None:
    summary, log = run(tmp_path, template("path"), f"field={field}", f"law={law}",
                       "mission.duration=300")
    assert summary["outcome"] == "completed" and summary["metrics"]["path_length"] > 3 * 75
    later = log[2000:]
    assert max(abs(row["cross_track_error"]) for row in later) < 0.02
    assert min(row["speed"] for row in later) > 0.4
    assert min(row["x"] for row in later) < -14 and max(row["x"] for row in later) > 14
    if field == "my_path":
        assert max(abs(row["tracking_error"] - row["cross_track_error"]) for row in later) < 0.001


def test_the_path_template_also_stops_at_the_end(tmp_path: Path) -> None:
    laps, _ = run(tmp_path, template("path"), "mission={duration: null, loops: 2}")
    one_way, _ = run(tmp_path, template("path"), "mission.path.closed=false",
                     "mission.duration=500")
    assert (laps["outcome"], one_way["outcome"]) == ("arrived", "arrived")
    assert laps["metrics"]["path_length"] == pytest.approx(2 * 78, abs=5)
    assert one_way["metrics"]["path_length"] == pytest.approx(72, abs=4)


@pytest.mark.parametrize("field", ["ft_c2vf", "route", "avf", "cvf", "gvf", "ft_gvf", "graceful"])
def test_a_bundled_field_needs_a_goal(tmp_path: Path, field: str) -> None:
    assert re.search(rf"given.yaml:\d+:\d+: the field '{field}' needs a goal",
                     messages(tmp_path, f"field={field}"))


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        ("mission.waypoints=[{x: 1, y: 2}]", 2, "waypoints or a duration, not both"),
        ("mission.duration=0", 2, "out of range"),
        ("timeout=59", 2, "shorter than mission.duration"),
        ("mission.loops=2", 0, "mission.loops has no effect"),
        ("field=dipole", 0, "'dipole' depends on its goal"),
        ("field={type: northward, mistake: trait}", 0, "set depends_on_time"),
        ("field={type: telling, signal: 'a,b'}", 2, "'a,b' of field 'telling' has an unusable"),
        ("field={type: telling, signal: goal_x}", 2, "the name of another signal"),
        ("field={type: telling, angles: 3}", 2, "angles must be a list of numbers"),
        ("field={type: telling, angles: [1, 200]}", 2, "'200' for angles.1 is out of range"),
        ("field={type: telling, angles: [1, 90]}", 0, "did you mean '90 deg'"),
        ("field={type: telling, angles: [[1]]}", 2, "angles.0 must be one number"),
        ("field={type: telling, points: [1, 2]}", 2, "points.0 must be a point"),
        ("field={type: telling, points: [[1, 2, 3]]}", 2, "points.0 must be a point"),
        ("field={type: telling, points: [[1, 2 s]]}", 2, "points.0.y has the wrong unit"),
        pytest.param(f"field={{type: telling, angles: {[0] * 10001}}}", 2, "limit is 10000",
                     id="long"),
    ],
)
def test_says_what_is_wrong(tmp_path: Path, change: str, status: int, message: str) -> None:
    assert message in messages(tmp_path, change, status=status)


def test_a_study_compares_the_errors(tmp_path: Path) -> None:
    study = {"scenario": PLAIN, "trials": 3, "sample": {"start.x": {"uniform": [6, 9]}},
             "variants": {"gentle": {"field.gain": 1}, "firm": {"field.gain": 2}}}
    table = command("study", tmp_path, study, "--out", tmp_path / "out").stdout
    assert "completed" in table and "ε_rms" in table and "e_p" not in table
    with (tmp_path / "out" / "trials.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert {(row["outcome"], row["position_error"]) for row in rows} == {("completed", "")}
    assert '"shortest_length"' not in (tmp_path / "out" / "report.html").read_text()
    times = {(row["variant"], row["trial"]): float(row["settling_time"]) for row in rows}
    assert all(times["firm", trial] < times["gentle", trial] for trial in "012")


@pytest.mark.parametrize("law", ["gvf", "avf", "saturation_free"])
def test_every_law_feeds_the_turn_in_time_forward(tmp_path: Path, law: str) -> None:
    _, log = run(tmp_path, PLAIN, "field=turning", f"law={law}")
    assert abs(math.remainder(log[-1]["heading"] - 0.2 * 60, math.tau)) < 1e-3


def test_without_it_the_heading_lags_by_the_rate_over_the_gain(tmp_path: Path) -> None:
    _, log = run(tmp_path, PLAIN, "field={type: turning, tells_rate: false}", "law.k_delta=2")
    assert math.remainder(log[-1]["heading"] - 0.2 * 60, math.tau) == pytest.approx(-0.2 / 2)


def test_the_time_is_predicted_as_far_as_the_state(tmp_path: Path) -> None:
    # With the present time, the heading would lag by 0.2 rad/s × 0.5 s.
    _, log = run(tmp_path, PLAIN, "field=turning",
                 "vehicle.response={delay: 0.3, steering_lag: 0.2}")
    assert abs(math.remainder(log[-1]["heading"] - 0.2 * 60, math.tau)) < 2e-3


def test_the_example_orbits_its_moving_target(tmp_path: Path) -> None:
    assert len((EXAMPLE / "moving_orbit.cpp").read_text().splitlines()) < 40
    summary, log = run(tmp_path, yaml.safe_load((EXAMPLE / "scenario.yaml").read_text()))
    assert summary["outcome"] == "completed"
    later = [(row["x"] - 0.3 * row["t"], row["y"]) for row in log if row["t"] > 60]
    assert max(abs(math.hypot(*offset) - 5) for offset in later) < 0.005
    assert {(x > 0, y > 0) for x, y in later} == {(a, b) for a in (0, 1) for b in (0, 1)}


def test_signals_are_those_of_the_tick_and_of_the_instance_in_use(tmp_path: Path) -> None:
    goals = [{"x": x, "y": 0, "heading": 0, "speed": 1} for x in (1, 2, 3)]
    content = {**PLAIN, "field": "telling", "law": "counting", "mission": {"waypoints": goals}}
    _, log = run(tmp_path, content)
    assert list(log[0])[-5:] == ["tracking_error", "sampled_x", "goal_x", "total", "calls"]
    for tick, row in enumerate(log[:-1]):
        assert (row["sampled_x"], row["calls"]) == (row["x"], tick + 1)
    assert [log[tick]["goal_x"] for tick in (25, 75, 125)] == [1, 2, 3]
    for column in list(log[0])[:-4]:
        assert "rename it" in messages(tmp_path, "field=telling", f"field.signal={column}")
    clash = messages(tmp_path, "field={type: telling, signal: calls}", "law=counting")
    assert "law 'counting'" in clash


@pytest.mark.release_only
def test_the_report_shows_no_goal_and_says_when_the_field_is_drawn(tmp_path: Path) -> None:
    run(tmp_path, PLAIN, "field=moving_orbit", "law=counting", "mission.duration=24", "start.x=-9")
    with open_page(tmp_path / "out" / "report.html") as page:
        assert count(page, ".goal") == count(page, "#position-error") == 0
        assert count(page, "#tracking-error .series") == count(page, "#calls .series") == 1
        assert text(page, "#field-time") == "field at t = 0 s"
        at_first = page.find_element("id", "streamlines").get_attribute("innerHTML")
        slide_to(page, 12.2)
        assert re.fullmatch(r"field at t = 12(\.0*)? s", text(page, "#field-time"))
        assert page.find_element("id", "streamlines").get_attribute("innerHTML") != at_first


@pytest.mark.real_time
def test_hardware_records_the_signals_and_stops_after_the_duration(tmp_path: Path) -> None:
    changes = sets("field={type: my_orbit, centre: {y: 5}}", "law=saturation_free",
                   "mission={waypoints: null, duration: 1}")
    with emulated(tmp_path, scenario(HUNTER, ODOMETRY)) as rig:
        rig.start(*changes, env_changes={"VFNAV_PLUGIN_PATH": RESEARCH["VFNAV_PLUGIN_PATH"]})
        summary = rig.finish(0)
        assert max(rig.speeds()) > 0.5 and rig.speeds()[-1] == 0
    assert (summary["outcome"], summary["stop_confirmed"]) == ("completed", True)
    assert "waypoint" not in rig.stderr and "stopping:" not in rig.stderr
    driven = [row for row in read_log(rig.out) if row["speed_cmd"] > 0]
    for row in driven:
        assert row["tracking_error"] == pytest.approx(math.hypot(row["x"], row["y"] - 5) - 5)
    assert 0 < max(row["lyapunov"] for row in driven) < 0.01


def test_lists_are_read_changed_recorded_and_described(tmp_path: Path) -> None:
    field: dict[str, Any] = {"type": "telling", "angles": ["180 deg", 1],
                             "points": [[0, "2 m"], {"x": 0, "y": 30}]}
    content: dict[str, Any] = {**PLAIN, "field": field, "mission": {"duration": 1}}
    _, log = run(tmp_path, content, "field.angles.1=400 deg")
    assert log[0]["total"] == pytest.approx(math.radians(580) + 32)
    recorded = yaml.safe_load((tmp_path / "out" / "scenario.yaml").read_text())
    assert recorded["field"]["points"] == [[0, 2], [0, 30]]
    emptied = command("validate", tmp_path, content, *sets("field.angles=[]")).stdout
    assert yaml.safe_load(emptied)["field"]["angles"] == []

    assert re.search(r"angles \(list of numbers in rad; .*; default \[1, 2\]\)",
                     vfnav("plugins", "telling", env=RESEARCH).stdout)
    assert "| list of points in m | [] |" in vfnav("schema", "--markdown", env=RESEARCH).stdout
    schema = jsonschema.Draft7Validator(json.loads(vfnav("schema", env=RESEARCH).stdout))
    assert schema.is_valid(content) and schema.is_valid(recorded)
    bad_lists: list[dict[str, Any]] = [{"angles": 1}, {"angles": [101]}, {"points": [[1]]}]
    for bad in bad_lists:
        assert not schema.is_valid({**content, "field": {**field, **bad}})


def northward(folder: Path, mistake: str, *changes: str, status: int) -> tuple[Any, Any]:
    content = {**PLAIN, "start": {"heading": "90 deg"}, "mission": {"duration": 10}}
    field = f"field={{type: northward, mistake: '{mistake}'}}"
    return run(folder, content, field, *changes, status=status)


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [("pow", "NaN, infinite or zero"), ("zero", "NaN, infinite or zero"),
     ("infinite", "NaN, infinite or zero"), ("null", "returned (0, 0)"),
     ("long", "its length is 1.01")],
)
def test_a_field_without_a_direction_is_a_fault(tmp_path: Path, mistake: str, cause: str) -> None:
    summary, log = northward(tmp_path, mistake, status=3)
    assert re.match(r"field 'northward' .* at \(0.00, 1.0\d\)", summary["reason"])
    assert cause in summary["reason"]
    assert log[-1]["y"] < 1.13 and log[-1]["speed_cmd"] == 0


def test_so_it_is_for_a_vehicle_that_stands(tmp_path: Path) -> None:
    summary, _ = northward(tmp_path, "pow", "field.edge=-1",
                           "law={type: saturation_free, at_singularity: stay}", status=3)
    assert summary["metrics"]["path_length"] == 0 and summary["metrics"]["time"] < 2.1


@pytest.mark.parametrize("harmless", ["point", "line", "float", "way_out"])
def test_what_is_harmless_is_no_fault(tmp_path: Path, harmless: str) -> None:
    # With the delay, the vehicle stays on the isolated point for many ticks.
    _, log = northward(tmp_path, harmless, "vehicle.response.delay=0.4", "compensate=false",
                       status=0)
    assert log[-1]["y"] > 6


def check(name: str, *changes: str, status: int = 0) -> str:
    return vfnav("check", f"field/{name}", "--starts", 2, *sets(*changes), env=RESEARCH,
                 status=status).stdout


@pytest.mark.release_only
def test_check_chooses_a_mission_that_fits_the_field() -> None:
    assert "its error settles" in check("my_orbit")
    assert "its error settles" in check("moving_orbit", "law=gvf")
    assert "ok    arrival     from 2" in check("my_path")
    assert "no error to judge" in check("turning", "mission.duration=5")
    assert "has not settled" in check("my_orbit", "field.gain=1e-3", status=1)


@pytest.mark.release_only
def test_check_finds_the_mistakes_and_blames_no_rounding() -> None:
    assert "ok    bounds" in vfnav("check", "field/dipole", "--starts", 1, *sets("law=avf"),
                                   env=RESEARCH).stdout
    for mistake, finding in [("pow", "defined     its vector is NaN"), ("zero", "defined     its"),
                             ("long", "bounds"), ("trait", "defined     sample_at differs")]:
        output = check("northward", f"field.mistake={mistake}", "timeout=5", status=1)
        assert f"FAIL  {finding}" in output
    assert "turn_rate is 0, but the direction turns by 0.2 per second" in check(
        "turning", "field.tells_rate=false", "mission.duration=5", status=1)
