"""The mavlink adapters against vfnav's own emulator, and against npm's node-mavlink."""

import math
import signal
import socket
from pathlib import Path
from typing import Any

import pytest
from emulated import emulated, wait_until, with_shipped_timeouts
from harness import read_log
from mavlink_peer import (
    CHANGE_ALTITUDE, CHANGE_SPEED, FAR, FBWA, GUIDED, LOITER, NEAR, REPOSITION, SET_INTERVAL,
    SET_MODE, assert_handed_back, autopilot, banks, change, commands, flight, heard, orders,
    steering_after, under_way,
)

pytestmark = pytest.mark.real_time


@pytest.mark.release_only
def test_a_mission_is_flown_against_the_emulator_over_udp_in_wind(tmp_path: Path) -> None:
    goals: list[dict[str, Any]] = [{"x": 200, "y": -35, "altitude": 110}, {"x": 270, "y": -47}]
    scenario = flight("udpin://127.0.0.1:14550", *goals)
    scenario["vehicle"]["response"] = {"roll_lag": 0.5}
    scenario["sim"] = {"wind": {"east": 2, "north": -4}}
    with emulated(tmp_path, scenario) as rig:
        assert any("=udpout://127.0.0.1:" in word for word in rig.command)
        summary = rig.run()
        truth = rig.truth()
    assert summary["outcome"] == "arrived" and summary["stop_confirmed"]
    for goal in goals:
        assert min(math.hypot(row["x"] - goal["x"], row["y"] - goal["y"]) for row in truth) < 4
    assert read_log(rig.out)[-1]["altitude"] == pytest.approx(110, abs=1)


@pytest.mark.parametrize(
    "device, fault, cause",
    [
        ("/dev/ttyACM0", "remote", "the mode was changed to FBWA"),
        ("tcp://127.0.0.1:5760", "invalid_pose", "no GPS fix"),
        ("/dev/ttyACM0", "unplugged", "holds the last bank for 3 s"),
        ("udpin://127.0.0.1:14550", "fence_breach", "its fence is breached"),
        ("udpin://127.0.0.1:14550", "fly_to_here", "a new destination"),
    ],
)
def test_the_emulators_faults_over_noisy_links(
    tmp_path: Path, device: str, fault: str, cause: str
) -> None:
    with emulated(tmp_path, flight(device, FAR), "line_noise", f"{fault}@0.5") as rig:
        summary = rig.run(status=3)
    assert cause in summary["reason"] and summary["loop"]["ticks"] > 0


@pytest.mark.release_only
def test_node_mavlink_flies_a_mission_by_our_bytes(tmp_path: Path) -> None:
    with autopilot(tmp_path, windNorth=-3) as (plane, device):
        plane.start(with_shipped_timeouts(flight(device, NEAR)))
        summary = plane.finish(0)
        end = change(plane)["state"]
        messages = [message for message in heard(plane) if message["name"] != "CHANGE"]
    assert summary["stop_confirmed"] and end["customMode"] == LOITER and end["airspeed"] == 18
    assert {tuple(message["sender"]) for message in messages} == {(1, 191)}
    assert {m["command"] for m in messages if "command" in m} == {
        SET_INTERVAL, CHANGE_SPEED, CHANGE_ALTITUDE, REPOSITION, SET_MODE
    }
    assert {m["_param2"] for m in commands(messages, SET_MODE)} == {LOITER}
    assert {(m["typeMask"], m["targetSystem"]) for m in banks(messages)} == {(0xFE, 1)}
    assert read_log(plane.out)[-1]["t"] < 15  # without a loop
    rolls = [math.degrees(2 * math.asin(message["q"][1])) for message in banks(messages)]
    assert min(rolls) < -5 and max(abs(roll) for roll in rolls) <= 35.001  # a left turn
    heights = [m["_param7"] for m in commands(messages, CHANGE_ALTITUDE) if m["frame"] == 3]
    assert heights == sorted(heights) and heights[0] < 101 and heights[-1] > 105
    where = commands(messages, REPOSITION)[0]
    east, north = (where["_param6"] / 1e7 + 10) * 78846.8, (where["_param5"] / 1e7 - 45) * 111131.8
    assert math.hypot(east - 150, north - 25) < 8 and where["_param2"] == 0


@pytest.mark.parametrize("framing", ["v1", "signed"])
def test_a_dry_run_listens_reads_node_mavlinks_values_and_orders_nothing(
    tmp_path: Path, framing: str
) -> None:
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    old_names = {"LIM_ROLL_CD": 4500, "ARSPD_FBW_MIN": 12, "ARSPD_FBW_MAX": 25}
    state = {"north": -200, "yaw": math.pi / 2, "windNorth": 17, "parameters": old_names}
    with autopilot(tmp_path, call=port, framing=framing, **state) as (plane, _):
        plane.start(flight(f"udpin://127.0.0.1:{port}", FAR), arm=False)
        assert plane.finish(0)["outcome"] == "dry_run"
        change(plane)
        assert heard(plane)[:-1] and not orders(heard(plane))
    assert "ArduPlane in GUIDED" in plane.stdout
    row = read_log(plane.out)[-1]
    assert (row["speed"], row["altitude"]) == (17, 100)
    assert row["heading"] == pytest.approx(math.pi / 4, abs=1e-3)  # the course, not the nose
    assert row["y"] + 200 == pytest.approx(row["x"], abs=0.1)


@pytest.mark.parametrize(
    "state, cause",
    [
        ({"autopilot": 12}, "the autopilot is PX4"),
        ({"type": 2}, "the autopilot is ArduCopter"),
        ({"baseMode": 1}, "disarmed"),
        ({"systemStatus": 3}, "not flying"),
        ({"customMode": FBWA}, "in FBWA, and the pilot must select GUIDED"),
        (
            {"parameters": {"LIM_ROLL_CD": 3000, "AIRSPEED_MIN": 12, "AIRSPEED_MAX": 25}},
            "roll limit is 30°",
        ),
        (
            {"parameters": {"ROLL_LIMIT_DEG": 45, "AIRSPEED_MIN": 20, "AIRSPEED_MAX": 25}},
            "flies at 20 to 25 m/s",
        ),
    ],
)
def test_an_aircraft_that_is_not_fit_gets_no_order(
    tmp_path: Path, state: dict[str, Any], cause: str
) -> None:
    with autopilot(tmp_path, **state) as (plane, device):
        scenario = flight(device, FAR)
        if "parameters" not in state:
            scenario["hardware"]["startup_timeout"] = 3
        plane.start(scenario)
        assert cause in plane.finish(3)["reason"]
        change(plane)
        assert not orders(heard(plane))


@pytest.mark.parametrize(
    "state, cause",
    [
        ({"fixType": 1}, "the pose is invalid: no GPS fix"),
        ({"north": -80}, "the pose jumped"),
        ({"systemStatus": 5}, "in a failsafe"),
        ({"baseMode": 1}, "disarmed"),
        ({"mute": ["GLOBAL_POSITION_INT"]}, "the pose is stale"),
        ({"mute": ["VFR_HUD"]}, "feedback was lost"),
        ({"knowsAirspeed": False}, "without an airspeed"),
        ({"type": 2}, "the autopilot is ArduCopter"),
        ({"refuse": [CHANGE_ALTITUDE]}, "lacks GUIDED_CHANGE_ALTITUDE"),
    ],
)
def test_a_fault_hands_the_aircraft_back_to_loiter(
    tmp_path: Path, state: dict[str, Any], cause: str
) -> None:
    with under_way(tmp_path) as plane:
        moment = change(plane, **state)
        summary = plane.finish(3)
        assert cause in summary["reason"] and summary["stop_confirmed"]
        assert_handed_back(plane)
        if "mute" not in state and "refuse" not in state:
            assert len(steering_after(heard(plane), moment)) <= 2


def test_a_signal_hands_the_aircraft_back_to_loiter(tmp_path: Path) -> None:
    with under_way(tmp_path) as plane:
        plane.run.send_signal(signal.SIGINT)
        assert plane.finish(130)["stop_confirmed"]
        assert_handed_back(plane)


def test_a_refusal_ahead_of_the_heartbeat_does_not_hide_the_pilot(tmp_path: Path) -> None:
    with under_way(tmp_path, timeout=4) as plane:
        change(plane, customMode=FBWA, mute=["HEARTBEAT"])
        sent = len(commands(heard(plane), CHANGE_SPEED))
        wait_until(lambda: len(commands(heard(plane), CHANGE_SPEED)) > sent)
        change(plane, mute=[])
        assert "the mode was changed to FBWA" in plane.finish(3)["reason"]


def test_the_pilots_mode_is_never_undone_even_if_guided_returns(tmp_path: Path) -> None:
    with under_way(tmp_path) as plane:
        moment = change(plane, customMode=FBWA)
        change(plane, customMode=GUIDED)
        assert "the mode was changed to FBWA" in plane.finish(3)["reason"]
        change(plane)
        messages = heard(plane)
    assert len(steering_after(messages, moment)) <= 2
    assert not commands(messages, SET_MODE) and not commands(messages, REPOSITION)


@pytest.mark.release_only
def test_an_autopilot_that_is_not_heard_is_not_told_its_mode(tmp_path: Path) -> None:
    with under_way(tmp_path, timeout=1) as plane:
        change(plane, mute=["HEARTBEAT", "ATTITUDE"])
        summary = plane.finish(3)
        change(plane)
        messages = heard(plane)
    assert "NOT confirmed" in summary["reason"] and summary["stop_confirmed"] is False
    assert commands(messages, REPOSITION) and not commands(messages, SET_MODE)
