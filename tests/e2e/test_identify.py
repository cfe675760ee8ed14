"""`vfnav identify` on the records of simulated and emulated runs."""

import re
from pathlib import Path

import pytest
import yaml
from emulated import emulated, patient
from harness import SCENARIOS, identified, read_log, sets, vfnav

CALIBRATE = SCENARIOS / "response" / "calibrate.yaml"
KEYS = ("delay", "speed_lag", "steering_lag", "max_steering_rate")
RESPONSES = {
    "light": (0.04, 0.2, 0.1, 1.5),
    "typical": (0.1, 0.4, 0.15, 0.7),
    "heavy": (0.2, 0.6, 0.25, 0.5),
}


@pytest.mark.release_only
@pytest.mark.parametrize("name", RESPONSES)
def test_identify_recovers_a_simulated_car(tmp_path: Path, name: str) -> None:
    truth = dict(zip(KEYS, RESPONSES[name]))
    vfnav("run", CALIBRATE, "--out", tmp_path, *sets(f"sim.response={truth}"))
    found = identified(tmp_path)
    assert found["steering_bias"] == pytest.approx(1.5, rel=0.02)
    assert {key: found[key] for key in KEYS} == pytest.approx(truth, rel=0.05)
    absent = {"max_acceleration", "steering_backlash", "understeer", "side_slip", "dead_band"}
    assert not absent & set(found)


@pytest.mark.release_only
@pytest.mark.parametrize("engine", ["kinematic", "{type: single_track, understeer: 0}"])
def test_an_understeer_that_is_not_there_gets_only_a_bound(tmp_path: Path, engine: str) -> None:
    """Noise suggests one on the first engine, and the tyres' lag does on the second."""
    speed = 1.2 if engine == "kinematic" else 2.5
    changes = sets(f"sim.engine={engine}", f"vehicle.limits.max_speed={speed}")
    vfnav("run", CALIBRATE, "--out", tmp_path, *changes)
    block = vfnav("identify", tmp_path).stdout
    bound = re.search(r"# understeer: +# none was detected; it is under (\S+)° per g", block)
    assert bound and float(bound[1]) < 1.5, block


@pytest.mark.release_only
@pytest.mark.parametrize("stated", [False, True], ids=["unstated", "compensated"])
def test_identify_recovers_a_simulated_cars_faults(tmp_path: Path, stated: bool) -> None:
    faults = ("steering_gain=1.04", "steering_backlash=1.5 deg", "heading_offset=-1 deg")
    block = "vehicle.response" if stated else "sim"
    changes = sets(f"compensate={stated}", "sim.dead_band=0.1",
                   *(f"{block}.{fault}" for fault in faults))
    vfnav("run", CALIBRATE, "--out", tmp_path, *changes)
    found = identified(tmp_path)
    assert found["steering_gain"] == pytest.approx(1.04, abs=0.005)
    assert found["steering_backlash"] == pytest.approx(1.5, abs=0.1)
    assert found["heading_offset"] == pytest.approx(-1, abs=0.1)
    if not stated:  # compensation would leap over the dead band
        assert 0.1 <= found["dead_band"] <= 0.125


@pytest.mark.release_only
@pytest.mark.parametrize("truth", [0.35, 0.45])
def test_a_dead_band_above_the_ramp_is_not_guessed(tmp_path: Path, truth: float) -> None:
    changes = sets(f"sim.dead_band={truth}")
    vfnav("run", CALIBRATE, "--out", tmp_path / "low", *changes)
    result = vfnav("identify", tmp_path / "low")
    assert "# dead_band:" in result.stdout
    assert "so raise ramp_speed" in result.stderr
    higher = sets("law={type: calibration, ramp_speed: 0.6, ramp_time: 12}")
    vfnav("run", CALIBRATE, "--out", tmp_path / "high", *changes, *higher)
    assert truth <= identified(tmp_path / "high")["dead_band"] <= truth + 0.04


@pytest.mark.release_only
def test_identify_reads_a_run_that_reverses(tmp_path: Path) -> None:
    there_and_back = "[{x: 7, y: 3, heading: 0}, {x: 0, y: 0, heading: 0}]"
    changes = sets("vehicle.limits.max_reverse_speed=1.2", f"mission.waypoints={there_and_back}",
                   "sim.steering_gain=0.95", "sim.heading_offset=1 deg")
    vfnav("run", CALIBRATE, "--out", tmp_path, *changes)
    assert sum(row["speed"] < -0.3 for row in read_log(tmp_path)) > 250
    found = identified(tmp_path)
    assert [found[key] for key in KEYS] == pytest.approx(RESPONSES["typical"], rel=0.05)
    assert found["steering_gain"] == pytest.approx(0.95, abs=0.005)
    assert found["heading_offset"] == pytest.approx(1, abs=0.1)


@pytest.mark.release_only
def test_identify_recovers_the_slip_of_tyres(tmp_path: Path) -> None:
    engine = "sim.engine={type: single_track, understeer: 3 deg, rear_slip: 4 deg}"
    vfnav("run", CALIBRATE, "--out", tmp_path, *sets(engine, "vehicle.limits.max_speed=2.5"))
    found = identified(tmp_path)
    assert [found["understeer"], found["side_slip"]] == pytest.approx([3, 4], rel=0.25)


def test_the_block_can_be_pasted_as_it_is_printed(tmp_path: Path) -> None:
    vfnav("run", CALIBRATE, "--out", tmp_path / "drive", *sets("sim.response.max_acceleration=1"))
    block = vfnav("identify", tmp_path / "drive").stdout
    (tmp_path / "car.yaml").write_text(
        "field: route\nlaw: precise\nmission: {waypoints: [{x: 6, y: 2, heading: 0}]}\n"
        f"vehicle:\n  type: ackermann\n{block}"
    )
    resolved = yaml.safe_load(vfnav("validate", tmp_path / "car.yaml").stdout)
    assert resolved["vehicle"]["response"]["max_acceleration"] == pytest.approx(1, rel=0.02)
    assert resolved["sim"]["steering_bias"] == resolved["vehicle"]["response"]["steering_bias"] != 0
    vfnav("run", tmp_path / "car.yaml", "--out", tmp_path / "parked")


def test_identify_recovers_an_aircraft_in_wind(tmp_path: Path) -> None:
    changes = sets("sim.response={delay: 0.3, roll_lag: 0.8}", "sim.steering_bias=-2 deg",
                   "vehicle.response=null", "field={type: route, transition: 1}",
                   "mission={loops: 3, tolerance: {position: 60, heading: 60 deg}}")
    vfnav("run", SCENARIOS / "wind" / "crossing.yaml", "--out", tmp_path, *changes)
    found = identified(tmp_path)
    assert found.pop("steering_bias") == pytest.approx(-2, abs=0.1)
    assert found == pytest.approx({"delay": 0.3, "roll_lag": 0.8, "steering_gain": 1}, rel=0.1)


def test_identify_says_what_a_tame_drive_does_not_tell(tmp_path: Path) -> None:
    straight = ("mission.waypoints=[{x: 14, y: 0, heading: 0}]", "sim.steering_bias=0",
                "sim.noise=null", "law.weave=0")
    vfnav("run", CALIBRATE, "--out", tmp_path, *sets(*straight))
    result = vfnav("identify", tmp_path, status=1)
    assert "excitation" in result.stderr and "steering_lag" in result.stderr
    told = set(identified(tmp_path, status=1))
    assert told == {"delay", "speed_lag", "steering_bias", "heading_offset"}

    log = tmp_path / "log.csv"
    log.write_text(log.read_text().splitlines()[0] + "\n")
    assert identified(tmp_path, status=1) == {}
    log.unlink()
    assert "log.csv" in vfnav("identify", tmp_path, status=2).stderr


def test_identify_notices_a_wrong_wheelbase(tmp_path: Path) -> None:
    vfnav("run", CALIBRATE, "--out", tmp_path)
    file = tmp_path / "scenario.yaml"
    file.write_text(file.read_text().replace("wheelbase: 0.66", "wheelbase: 0.5"))
    log = tmp_path / "log.csv"
    header, *rows = (line.split(",") for line in log.read_text().splitlines())
    column = header.index("curvature_cmd")
    for row in rows:  # the same steering angles, as the shorter car would have logged them
        row[column] = str(float(row[column]) * 0.66 / 0.5)
    log.write_text("".join(",".join(row) + "\n" for row in [header, *rows]))
    assert re.search("the steering reaches 7[5-8]% of", vfnav("identify", tmp_path).stderr)


@pytest.mark.real_time
@pytest.mark.release_only
def test_identify_recovers_the_emulators_hidden_values(tmp_path: Path) -> None:
    content = patient(CALIBRATE)
    del content["mission"]["waypoints"][3:]  # to save time
    with emulated(tmp_path, content) as rig:
        rig.run()
    found = identified(rig.out)
    assert found["steering_bias"] == pytest.approx(1.5, rel=0.08)
    assert [found[key] for key in KEYS] == pytest.approx(RESPONSES["typical"], rel=0.08)
