"""What ArduPlane, ground stations and radio links do in the field, judged on the wire."""

import contextlib
import math
import os
import select
import signal
import socket
import termios
import threading
import tty
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from emulated import emulated, wait_until, with_shipped_timeouts
from mavlink_peer import (
    FAR, GUIDED, LOITER, NEAR, REPOSITION, SET_INTERVAL, SET_MODE, Message, assert_handed_back,
    autopilot, banks, change, commands, flight, heard, orders, steering_after, under_way,
)
from peer import Peer

pytestmark = pytest.mark.real_time
ATTITUDE, POSITION, VFR_HUD, FENCE_STATUS = 30, 33, 74, 162
INSIDE = {"breachStatus": 0, "breachCount": 2}  # it was breached earlier in the flight
OUTSIDE = {"breachStatus": 1, "breachCount": 3, "breachType": 3}
LIMITS = {"ROLL_LIMIT_DEG": 60, "AIRSPEED_MIN": 12, "AIRSPEED_MAX": 25}


def after_the_last_change(plane: Peer) -> list[Message]:
    messages = heard(plane)
    names = [message["name"] for message in messages]
    return messages[len(names) - names[::-1].index("CHANGE"):]


def rates_asked(messages: list[Message], stream: int) -> list[float]:
    return [1e6 / m["_param2"] for m in commands(messages, SET_INTERVAL) if m["_param1"] == stream]


@pytest.mark.parametrize(
    "state, cause",
    [
        ({"fence": OUTSIDE}, "its fence is breached"),
        ({"fence": {**INSIDE, "breachCount": 3}}, "its fence is breached"),  # between two reports
        ({"destination": {"north": -300, "east": 0}}, "a new destination"),
    ],
)
def test_an_autopilot_that_takes_over_in_guided_gets_no_more_orders(
    tmp_path: Path, state: dict[str, Any], cause: str
) -> None:
    with under_way(tmp_path, fence=INSIDE) as plane:
        moment = change(plane, **state)
        wait_until(lambda: plane.run.poll() is not None or len(banks(heard(plane))) > 100)
        assert len(steering_after(heard(plane), moment)) <= 2
        summary = plane.finish(3)
        assert change(plane)["state"]["customMode"] == GUIDED
        messages = heard(plane)
    assert summary["outcome"] == "fault" and cause in summary["reason"]
    assert not commands(messages, SET_MODE) and not commands(messages, REPOSITION)
    assert banks(messages)[-1]["q"][1] != 0  # not even wings level


def test_a_breach_during_the_hand_back_ends_the_requests_for_loiter(tmp_path: Path) -> None:
    with under_way(tmp_path, timeout=4, fence=INSIDE) as plane:
        change(plane, mute=["HEARTBEAT"])
        plane.run.send_signal(signal.SIGINT)
        wait_until(lambda: commands(heard(plane), REPOSITION))
        change(plane, fence=OUTSIDE)
        change(plane, mute=[])
        plane.finish(130)
        assert change(plane)["state"]["customMode"] == GUIDED


def assert_refused(folder: Path, scenario: dict[str, Any], cause: str, **state: Any) -> None:
    """`scenario` is given the peer as its device."""
    with autopilot(folder, **state) as (plane, device):
        scenario["hardware"]["chassis"]["device"] = device
        plane.start(scenario)
        wait_until(lambda: plane.run.poll() is not None or orders(heard(plane)))
        change(plane)
        assert not orders(heard(plane))
        assert cause in plane.finish(3)["reason"]


@pytest.mark.parametrize(
    "state, cause",
    [
        ({"fence": OUTSIDE}, "its fence is breached"),
        ({"parameters": {**LIMITS, "Q_ENABLE": 1}, "lose": ["Q_ENABLE"] * 2}, "a QuadPlane"),
    ],
)
def test_an_aircraft_that_only_seems_fit_gets_no_order(
    tmp_path: Path, state: dict[str, Any], cause: str
) -> None:
    assert_refused(tmp_path, flight("", FAR), cause, **state)


def steep_flight(device: str, min_speed: float, max_speed: float) -> dict[str, Any]:
    scenario = flight(device, {"x": -300, "y": 300})
    scenario["vehicle"]["max_bank"] = "45 deg"
    scenario["vehicle"]["limits"] = {"min_speed": min_speed, "max_speed": max_speed}
    return scenario


@pytest.mark.parametrize(
    "speeds, parameters, cause",
    [
        ((12, 12), {}, "at 12 m/s stall prevention limits the bank to 25°"),
        ((14, 14), {"AIRSPEED_STALL": 0}, "to 42.7°"),  # acos((12 / 14)²)
        ((12, 12), {"AIRSPEED_STALL": 11}, "to 32.8°"),  # acos((11 / 12)²)
        ((12, 18), {}, "to 25°, and turns need 33.7°"),  # atan(12 / 18 × tan 45°)
    ],
)
def test_a_bank_that_stall_prevention_would_cut_is_refused(
    tmp_path: Path, speeds: tuple[float, float], parameters: dict[str, float], cause: str
) -> None:
    scenario = steep_flight("", *speeds)
    assert_refused(tmp_path, scenario, cause, parameters={**LIMITS, **parameters})


@pytest.mark.parametrize(
    "speed, parameters",
    [(14.3, {"Q_ENABLE": 0}), (12, {"AIRSPEED_STALL": 10}), (12, {"STALL_PREVENTION": 0})],
)
def test_a_bank_that_is_stall_prevention_allows_is_flown(
    tmp_path: Path, speed: float, parameters: dict[str, float]
) -> None:
    parameters = {**LIMITS, **parameters}
    with autopilot(tmp_path, airspeed=speed, parameters=parameters) as (plane, device):
        plane.start(steep_flight(device, speed, speed))
        wait_until(lambda: plane.run.poll() is not None or banks(heard(plane)))
        assert plane.run.poll() is None
        wait_until(lambda: abs(change(plane)["state"]["roll"]) > math.radians(33))


@pytest.mark.release_only
@pytest.mark.parametrize("rate", [4, 2])  # as MAVProxy and Mission Planner ask
def test_rates_that_a_ground_station_lowers_are_restored_before_the_pose_is_stale(
    tmp_path: Path, rate: int
) -> None:
    def flies_on(plane: Peer, count: int) -> bool:
        assert plane.run.poll() is None, "the run has ended"
        return len(banks(after_the_last_change(plane))) >= count

    with autopilot(tmp_path, fence=INSIDE) as (plane, device):
        change(plane)
        plane.start(with_shipped_timeouts(flight(device, FAR)))
        wait_until(lambda: flies_on(plane, 8))
        for _ in range(2):
            change(plane, streamRate=rate)
            wait_until(lambda: flies_on(plane, 15))
            # The banks are vfnav's own clock: the sixth is sent 0.2 to 0.24 s after the change.
            since = after_the_last_change(plane)
            in_time = since[:since.index(banks(since)[5])]
            for stream in (POSITION, ATTITUDE, VFR_HUD):
                assert 25 in rates_asked(in_time, stream)
            assert rates_asked(since, FENCE_STATUS)


def test_a_rate_that_the_autopilot_denies_is_lowered_with_a_warning(tmp_path: Path) -> None:
    with autopilot(tmp_path) as (plane, device):
        scenario = flight(device, NEAR)
        scenario["hardware"]["chassis"]["rate"] = 50
        plane.start(scenario, arm=False)
        plane.finish(0)
        assert set(rates_asked(heard(plane), POSITION)) == {50, 40}
    assert "telemetry at 40 Hz, as it denies 50 Hz" in plane.stdout
    assert "SCHED_LOOP_RATE" in plane.stderr


def test_the_emulator_denies_fast_rates_and_plays_a_ground_station(tmp_path: Path) -> None:
    scenario = flight("udpin://127.0.0.1:14550", FAR)
    scenario["hardware"]["chassis"]["rate"] = 50
    with emulated(tmp_path, scenario, "ground_station@0.3", "remote@1.3") as rig:
        assert "the mode was changed" in rig.run(status=3)["reason"]
    # The floats 33 and 25000 ask for the position at 40 Hz: at the start, and after the reset.
    assert (rig.out / "chassis.log").read_text().upper().count("000004420050C346") >= 2


def test_the_emulator_plays_a_quadplane(tmp_path: Path) -> None:
    with emulated(tmp_path, flight("udpin://127.0.0.1:14550", FAR), "quadplane") as rig:
        assert "a QuadPlane" in rig.run(status=3)["reason"]


def test_a_hand_back_outlasts_an_outage_of_the_link(tmp_path: Path) -> None:
    """The closed port makes reads and writes fail. Afterwards only the uplink is back."""
    with under_way(tmp_path) as plane:
        change(plane, outage=300, mute=["HEARTBEAT"])
        wait_until(lambda: plane.run.poll() is not None or commands(heard(plane), REPOSITION))
        assert commands(heard(plane), REPOSITION) and change(plane)["state"]["roll"] == 0
        change(plane, mute=[])
        summary = plane.finish(3)
        assert "Connection refused" in summary["reason"] and summary["stop_confirmed"]
        assert change(plane)["state"]["customMode"] == LOITER


def test_a_hand_back_that_is_lost_on_the_way_is_sent_again(tmp_path: Path) -> None:
    with under_way(tmp_path, timeout=4) as plane:
        change(plane, lose=[REPOSITION, SET_MODE], mute=["HEARTBEAT"])
        plane.run.send_signal(signal.SIGINT)
        wait_until(lambda: plane.run.poll() is not None or commands(heard(plane), REPOSITION))
        assert commands(heard(plane), REPOSITION)
        change(plane, mute=[])
        assert plane.finish(130)["stop_confirmed"]
        assert_handed_back(plane)


@contextlib.contextmanager
def serial_port_to(device: str) -> Iterator[int]:
    """Gives vfnav's end of a terminal whose bytes go to and from the peer."""
    far_end, near_end = os.openpty()
    tty.setraw(near_end)
    os.set_blocking(far_end, False)
    done = threading.Event()

    def relay(radio: socket.socket) -> None:
        while not done.is_set():
            ready = select.select([far_end, radio.fileno()], [], [], 0.05)[0]
            with contextlib.suppress(BlockingIOError):
                if far_end in ready:
                    radio.send(os.read(far_end, 4096))
                if radio.fileno() in ready:
                    os.write(far_end, radio.recv(4096))

    with socket.socket(type=socket.SOCK_DGRAM) as radio:
        radio.connect(("127.0.0.1", int(device.rpartition(":")[2])))
        thread = threading.Thread(target=relay, args=[radio])
        thread.start()
        try:
            yield near_end
        finally:
            done.set()
            thread.join()
            os.close(near_end)
            os.close(far_end)


def test_a_hand_back_replaces_the_banks_that_wait_behind_a_blocked_port(tmp_path: Path) -> None:
    with autopilot(tmp_path) as (plane, device), serial_port_to(device) as port:
        plane.start(flight(os.ttyname(port), FAR))
        wait_until(lambda: len(banks(heard(plane))) >= 8)
        termios.tcflow(port, termios.TCOOFF)
        moment = change(plane, mute=["HEARTBEAT"])
        assert plane.run.stderr
        assert any("more slowly than it is sent" in line for line in plane.run.stderr)
        termios.tcflow(port, termios.TCOON)
        wait_until(lambda: plane.run.poll() is not None or commands(heard(plane), REPOSITION))
        change(plane, mute=[])
        assert plane.finish(3)["stop_confirmed"]
        assert_handed_back(plane)
        assert len(steering_after(heard(plane), moment)) <= 1


def flight_above_sea(folder: Path, home_elevation: float, frame: int = 0) -> dict[str, Any]:
    """To a waypoint 684 m above sea level, or with frame 3 as much above home."""
    file = folder / "survey.waypoints"
    file.write_text(
        "QGC WPL 110\n"
        f"0 1 0 16 0 0 0 0 45 -10 {home_elevation} 1\n"
        f"1 0 {frame} 16 0 0 0 0 45.1 -10 684 1\n"
    )
    scenario = flight("")
    scenario["mission"]["waypoints"] = {"file": str(file)}
    return scenario


@pytest.mark.parametrize("in_file", [0, 596])
def test_a_file_whose_home_is_at_another_elevation_is_refused(tmp_path: Path, in_file: int) -> None:
    cause = f"home is 584 m above sea level, not {in_file} m"
    assert_refused(tmp_path, flight_above_sea(tmp_path, in_file), cause, homeElevation=584)


@pytest.mark.parametrize("in_file, frame", [(577, 0), (0, 3)])
def test_a_home_that_is_near_or_not_used_is_accepted(
    tmp_path: Path, in_file: int, frame: int
) -> None:
    scenario = flight_above_sea(tmp_path, in_file, frame)
    with autopilot(tmp_path, homeElevation=584) as (plane, device):
        scenario["hardware"]["chassis"]["device"] = device
        plane.start(scenario)
        wait_until(lambda: plane.run.poll() is not None or banks(heard(plane)))
        assert banks(heard(plane))


@pytest.mark.parametrize("faults, is_refused", [([], False), (["wrong_home"], True)])
def test_the_emulators_home_is_the_files_unless_told_otherwise(
    tmp_path: Path, faults: list[str], is_refused: bool
) -> None:
    scenario = flight_above_sea(tmp_path, 584)
    scenario["hardware"]["chassis"]["device"] = "udpin://127.0.0.1:14550"
    with emulated(tmp_path, scenario, *faults) as rig:
        assert ("above sea level" in rig.run(arm=False)["reason"]) == is_refused
