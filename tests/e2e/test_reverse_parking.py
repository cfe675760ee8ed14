"""A reverse park through each ground chassis, judged by the emulator's truth and by the wire."""

import itertools
import math
import os
import struct
from pathlib import Path
from typing import Any

import pytest
from emulated import HUNTER, NMEA, VESC, YUHESEN, Emulated, can_frames, emulated, scenario
from harness import read_log

pytestmark = [pytest.mark.real_time, pytest.mark.release_only]
# Each park takes 9 s of real time, so only the one with a gearbox is always driven.
long_test = pytest.mark.skipif(
    not os.environ.get("VFNAV_LONG_TESTS"), reason="set VFNAV_LONG_TESTS=1 to run it"
)

# Behind the start and a little to its left, so the car needs both gears.
BAY = {"x": -0.6, "y": 0.45, "heading": "-35 deg"}

CART_DBC = """BO_ 16 Cmd: 3 A
 SG_ Speed : 0|8@1+ (0.01,0) [0|2.5] "m/s" A
 SG_ Angle : 8|8@1- (0.25,0) [-32|31] "deg" A
 SG_ Lever : 16|8@1+ (1,0) [0|3] "" A
BO_ 17 State: 2 A
 SG_ Speed : 0|8@1+ (0.01,0) [0|2.5] "m/s" A
 SG_ Lever : 8|8@1+ (1,0) [0|3] "" A
VAL_ 16 Lever 1 "ahead" 3 "astern" ;
"""
CART_PROFILE = """version: 1
dbc: cart.dbc
bitrate: 500000
period: 0.02
limits: {max_speed: 2, max_steering: 30 deg}
command:
  speed: {signal: Cmd.Speed}
  steering: {signal: Cmd.Angle}
  drive: [{signal: Cmd.Lever, value: ahead, echo: State.Lever}]
  reverse: [{signal: Cmd.Lever, value: astern, echo: State.Lever}]
feedback:
  speed: {signal: State.Speed}
  reverse: {signal: State.Lever, is: 3}
"""


def parking(chassis: dict[str, Any], pose: dict[str, Any]) -> dict[str, Any]:
    mission = {"waypoints": [BAY], "tolerance": {"position": 0.08, "heading": "3 deg"}}
    content = scenario(chassis, pose, mission=mission)
    content["vehicle"]["limits"]["max_reverse_speed"] = 0.8
    content["vehicle"]["response"] = {"delay": 0.02, "speed_lag": 0.1, "steering_lag": 0.05}
    return content


def directions(speeds: list[float], least: float = 0) -> list[int]:
    """+1 or -1 for each stretch that is driven in one direction."""
    signs = (1 if speed > 0 else -1 for speed in speeds if abs(speed) > least)
    return [sign for sign, _ in itertools.groupby(signs)]


def assert_parked(rig: Emulated, summary: Any) -> list[int]:
    """Gives the directions that were truly driven."""
    truth = rig.truth()
    last = truth[-1]
    assert math.hypot(last["x"] + 0.6, last["y"] - 0.45) < 0.08 and abs(last["speed"]) < 0.01
    assert math.degrees(last["heading"]) == pytest.approx(-35, abs=3)
    assert summary["stop_confirmed"] and summary["waypoints"][0]["approaches"] == 1
    driven = directions([row["speed"] for row in truth], 0.01)
    assert len(driven) in (2, 3) and summary["metrics"]["direction_changes"] == len(driven) - 1
    log = read_log(rig.out)
    assert directions([row["speed_cmd"] for row in log]) == driven
    assert directions([row["speed"] for row in log], 0.05) == driven
    return driven


@long_test
@pytest.mark.parametrize("chassis", [HUNTER, {**HUNTER, "profile": "hunter_se"}, VESC],
                         ids=["hunter2", "hunter_se", "vesc"])
def test_parks_by_a_signed_speed(tmp_path: Path, chassis: dict[str, Any]) -> None:
    with emulated(tmp_path, parking(chassis, NMEA)) as rig:
        driven = assert_parked(rig, rig.run())
    assert directions(rig.speeds()) == driven


def test_a_yuhesen_is_put_into_r_only_at_rest(tmp_path: Path) -> None:
    with emulated(tmp_path, parking(YUHESEN, NMEA)) as rig:
        driven = assert_parked(rig, rig.run())

    def gears_and_speeds(identifier: int, from_host: bool) -> list[tuple[int, int]]:
        frames = can_frames(rig.tap.stream("chassis", from_host))
        words = (int.from_bytes(data, "little") for i, data in frames if i == identifier)
        return [(word & 15, word >> 4 & 0xFFFF) for word in words]

    sent = gears_and_speeds(0x18C4D2D0, True)
    gears = [gear for gear, _ in itertools.groupby(gear for gear, speed in sent if speed > 0)]
    assert gears == [4 if direction > 0 else 2 for direction in driven]
    for (gear, speed), (next_gear, next_speed) in itertools.pairwise(sent):
        assert gear == next_gear or speed == next_speed == 0
    heard = gears_and_speeds(0x18C4D2EF, False)
    for (gear, speed), (next_gear, _) in itertools.pairwise(heard):
        assert gear == next_gear or speed < 10  # mm/s


@long_test
def test_a_users_cart_parks_by_its_gear_lever(tmp_path: Path) -> None:
    (tmp_path / "cart.dbc").write_text(CART_DBC)
    (tmp_path / "cart.yaml").write_text(CART_PROFILE)
    content = parking({**HUNTER, "profile": str(tmp_path / "cart.yaml")}, NMEA)
    with emulated(tmp_path, content) as rig:
        driven = assert_parked(rig, rig.run())
    frames = can_frames(rig.tap.stream("chassis", True))
    commands = [struct.unpack("BbB", data) for _, data in frames]
    assert directions([speed if lever == 1 else -speed for speed, _, lever in commands]) == driven
