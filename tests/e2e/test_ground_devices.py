"""What real chassis, adapters and receivers do, played by the emulators and judged on the wire."""

import math
import struct
from pathlib import Path
from typing import Any

import pytest
from emulated import (HUNTER, NMEA, ODOMETRY, VESC, YUHESEN, Emulated, assert_latched_stop,
                      can_frames, emulated, read_table, scenario, vesc_payloads)
from test_hardware_faults import frame_with, place_of

pytestmark = pytest.mark.real_time

NOVATEL = {"type": "novatel", "device": "/dev/ttyUSB0"}
BEND: dict[str, Any] = {
    "waypoints": [{"x": 2.6, "y": 0.5, "heading": "20 deg"}],
    "tolerance": {"position": 0.15, "heading": "4 deg"},
}

CART_DBC = """BO_ 16 Cmd: 8 A
 SG_ Speed : 0|8@1+ (0.01,0) [0|2.5] "m/sec" A
 SG_ Angle : 8|15@1+ (0.1,0) [0|3276.7] "degrees" A
 SG_ AngleSign : 23|1@1+ (1,0) [0|1] "" A
BO_ 17 State: 8 A
 SG_ Speed : 0|8@1+ (0.01,0) [0|2.5] "m/sec" A
 SG_ Angle : 8|15@1+ (0.1,0) [0|3276.7] "degrees" A
 SG_ AngleSign : 23|1@1+ (1,0) [0|1] "" A
"""
CART_PROFILE = """version: 1
dbc: cart.dbc
bitrate: 500000
period: 0.02
limits: {max_speed: 2, max_steering: 30 deg}
command:
  speed: {signal: Cmd.Speed}
  steering: {signal: Cmd.Angle, sign: Cmd.AngleSign}
feedback:
  speed: {signal: State.Speed}
  steering: {signal: State.Angle, sign: State.AngleSign}
"""


def received(rig: Emulated, identifier: int) -> list[bytes]:
    return [data for i, data in can_frames(rig.tap.stream("chassis", False)) if i == identifier]


def assert_ends_near(rig: Emulated, x: float, y: float) -> None:
    last = rig.truth()[-1]
    assert math.hypot(last["x"] - x, last["y"] - y) < 0.15 and abs(last["speed"]) < 0.01


def test_a_hunters_driver_error_stops_it_while_its_state_is_normal(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, NMEA), "fault_bit@0.4") as rig:
        reason = rig.run("--set", "timeout=3", status=3)["reason"]
    error = frame_with(0x211, lambda data: data[0] == 0 and data[4:6] == b"\x40\x00")
    assert_latched_stop(rig, place_of(rig, "chassis", error))
    assert "motor driver error" in reason and "0x4000" in reason


def test_the_top_bit_of_a_yuhesens_motor_fault_stops_it(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(YUHESEN, NMEA), "fault_bit@0.4") as rig:
        reason = rig.run("--set", "timeout=3", status=3)["reason"]
    error = frame_with(0x18C4EAEF, lambda data: data[:6] == b"\0\0\0\0\0\x08")
    assert_latched_stop(rig, place_of(rig, "chassis", error))
    assert "motor controller" in reason


def test_a_yuhesen_that_rolls_back_in_d_is_stopped(tmp_path: Path) -> None:
    content = scenario(YUHESEN, ODOMETRY, mission={"waypoints": [{"x": 2, "y": 0, "heading": 0}]})
    with emulated(tmp_path, content, "rolling_back@0.4") as rig:
        reason = rig.run(status=3)["reason"]
    assert "moves at -0.50 m/s" in reason
    backwards = frame_with(0x18C4D8EF, lambda data: data[:2] == struct.pack("<h", -500))
    assert_latched_stop(rig, place_of(rig, "chassis", backwards))
    gear_and_speed = int.from_bytes(received(rig, 0x18C4D2EF)[-1], "little") & 0xFFFFF
    assert gear_and_speed == 500 << 4 | 4


def test_an_unreported_emergency_stop_only_holds_the_wheels(tmp_path: Path) -> None:
    content = scenario(HUNTER, NMEA, timeout=1.5)
    with emulated(tmp_path, content, "unreported_estop@0.3", "estop_released@0.8") as rig:
        rig.run(status=1)
    speeds = [struct.unpack(">h", data[:2])[0] for data in received(rig, 0x221)]
    moving = [speed > 0 for speed in speeds]
    assert sum(now and not before for before, now in zip(moving, moving[1:])) == 2
    assert not any(data[0] or any(data[4:6]) for data in received(rig, 0x211))


def test_a_stop_gets_through_an_adapter_that_went_bus_off(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario({**HUNTER, "timeout": 0.8}, NMEA), "bus_off@0.4") as rig:
        summary = rig.run(status=3)
    assert "feedback was lost" in summary["reason"] and summary["stop_confirmed"]
    after_reopening = rig.tap.stream("chassis", True).rsplit(b"O\r", 1)[1]
    speeds = [data[:2] for i, data in can_frames(after_reopening) if i == 0x111]
    assert set(speeds) == {b"\0\0"}


def test_drives_through_an_adapter_that_drops_frames_and_answers_nothing(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, ODOMETRY, mission=BEND), "dropped_frames") as rig:
        rig.run()
        assert_ends_near(rig, 2.6, 0.5)
    counts = [data[7] for data in received(rig, 0x211)]
    assert any(b - a > 1 for a, b in zip(counts, counts[1:]))
    assert b"z" not in rig.tap.stream("chassis", False)


def test_a_vesc_is_at_rest_although_its_estimate_is_not_zero(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(VESC, ODOMETRY, mission=BEND)) as rig:
        assert rig.run("--set", "timeout=8")["stop_confirmed"]
        assert_ends_near(rig, 2.6, 0.5)
    values = [p for p in vesc_payloads(rig.tap.stream("chassis", False)) if p[0] == 4]
    assert max(abs(struct.unpack(">i", p[23:27])[0]) for p in values[-5:]) > 0.01 * 4614


def test_a_cart_with_a_sign_bit_turns_right(tmp_path: Path) -> None:
    (tmp_path / "cart.dbc").write_text(CART_DBC)
    (tmp_path / "cart.yaml").write_text(CART_PROFILE)
    mission = {**BEND, "waypoints": [{"x": 2.6, "y": -0.5, "heading": "-20 deg"}]}
    content = scenario({**HUNTER, "profile": "cart.yaml"}, ODOMETRY, mission=mission)
    with emulated(tmp_path, content) as rig:
        rig.run()
        assert_ends_near(rig, 2.6, -0.5)
    sent = can_frames(rig.tap.stream("chassis", True))
    sharpest = max((int.from_bytes(data[1:3], "little") for _, data in sent), key=0x7FFF.__and__)
    assert sharpest >> 15 == 1 and 50 < sharpest & 0x7FFF <= 300


def test_a_late_heading_stays_with_its_own_position(tmp_path: Path) -> None:
    content = scenario(HUNTER, {**NMEA, "latency": 0.07}, mission=BEND,
                       origin={"latitude": 28, "longitude": 112})
    with emulated(tmp_path, content, "late_heading") as rig:
        rig.start()
        assert rig.process
        rig.process.communicate(timeout=120)
    bursts = rig.tap.stream("pose", False).split(b"$GNGGA")[1:-1]
    assert all(burst.index(b"HDT") > 750 for burst in bursts)
    on_wire = [
        (float(burst.split(b",")[4]) - 11200, float(burst.split(b"HDT,")[1].split(b",")[0]))
        for burst in bursts
    ]
    metres_per_minute = 1639.4  # of longitude, at 28° north on WGS 84
    poses = [row for row in read_table(rig.out / "poses.csv") if 0.2 < float(row["x"]) < 2]
    assert len(poses) >= 5
    for pose in poses:
        _, azimuth = min(on_wire, key=lambda p: abs(p[0] * metres_per_minute - float(pose["x"])))
        assert math.degrees(float(pose["heading"])) == pytest.approx(90 - azimuth, abs=0.01)


@pytest.mark.parametrize("pose, fault, on_wire, shown", [
    (NMEA, "sbas_fix", b",E,9,", "link up, differential,"),
    (NMEA, "coarse_position", b",2813.8000,N,", "rounded to 0.19 m"),
    (NOVATEL, "ppp_basic_fix", b",INS_PPP_BASIC,", "link up, differential,"),
], ids=["sbas", "coarse", "ppp basic"])
def test_a_dry_run_shows_what_kind_of_fix_it_is(
    tmp_path: Path, pose: dict[str, Any], fault: str, on_wire: bytes, shown: str
) -> None:
    content = scenario(HUNTER, {**pose, "min_quality": "differential"},
                       hardware={"dry_run_time": 0, "startup_timeout": 5})
    with emulated(tmp_path, content, fault) as rig:
        rig.run(arm=False)
    assert on_wire in rig.tap.stream("pose", False) and shown in rig.stdout
    assert ("coarser than the tolerance" in rig.stderr) == (fault == "coarse_position")


def test_an_ins_that_drifts_without_satellites_stops_the_vehicle(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, NOVATEL), "gnss_outage@0.4") as rig:
        reason = rig.run("--set", "timeout=3", status=3)["reason"]
    assert_latched_stop(rig, place_of(rig, "pose", lambda stream: b",0.5000,0.5000," in stream))
    assert "the position is uncertain by 0.71 m" in reason
