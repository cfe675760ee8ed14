"""Each fault stops the vehicle, judged from the bytes on the wire.

Time is counted in the commands that the host itself sends, one a period, so a busy machine cannot
make a prompt stop look late.
"""

import resource
import signal
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest
from emulated import (HUNTER, NMEA, ODOMETRY, VESC, YUHESEN, Emulated, assert_latched_stop,
                      can_frames, emulated, scenario, straight_on, vesc_payloads, wait_until,
                      with_shipped_timeouts)
from harness import ROOT, read_log

pytestmark = pytest.mark.real_time

Evidence = Callable[[bytes], bool]


def frame_with(identifier: int, test: Evidence) -> Evidence:
    return lambda stream: any(i == identifier and test(data) for i, data in can_frames(stream))


def values_with(test: Evidence) -> Evidence:
    return lambda stream: any(p[0] == 4 and test(p) for p in vesc_payloads(stream))


def latitude_jumps(stream: bytes) -> bool:
    whole = stream[:stream.rfind(b"\n")].split(b"\n")
    minutes = [float(line.split(b",")[2]) for line in whole if line.startswith(b"$GNGGA")]
    return any(abs(b - a) * 1852 > 2 for a, b in zip(minutes, minutes[1:]))


def place_of(rig: Emulated, wire: str, evidence: Evidence) -> int:
    """Just after the chunk with which the device's bytes first show the evidence."""
    chunks = rig.tap.chunks
    for index, chunk in enumerate(chunks, 1):
        if (chunk.wire, chunk.from_host) == (wire, False):
            if not chunk.data or evidence(rig.tap.stream(wire, False, 0, index)):
                return index
    raise AssertionError("the fault never showed on the wire")


SEEN_FAULTS: dict[str, tuple[dict[str, Any], str, Evidence, str]] = {
    "estop hunter": (HUNTER, "chassis", frame_with(0x211, lambda d: d[0] == 1), "emergency stop"),
    "chassis_fault hunter": (HUNTER, "chassis", frame_with(0x211, lambda d: d[0] == 2), "fault"),
    "remote hunter": (HUNTER, "chassis", frame_with(0x211, lambda d: d[1] == 2), "remote control"),
    "estop yuhesen": (
        YUHESEN, "chassis", frame_with(0x18C4EAEF, lambda d: d[5] & 0x20 > 0), "emergency stop"
    ),
    "remote yuhesen": (
        YUHESEN, "chassis", frame_with(0x18C4D2EF, lambda d: d[5] >> 4 & 3 == 1), "remote control"
    ),
    "chassis_fault vesc": (VESC, "chassis", values_with(lambda p: p[53] > 0), "motor too hot"),
    "estop vesc": (VESC, "chassis", values_with(lambda p: p[73] & 2 > 0), "kill switch"),
    "invalid_pose hunter": (HUNTER, "pose", lambda s: b",,,,,0," in s, "the pose is invalid"),
    "pose_jump hunter": (HUNTER, "pose", latitude_jumps, "the pose jumped by"),
    "pose_unplugged vesc": (VESC, "pose", lambda s: False, "the pose link failed"),
}


@pytest.mark.parametrize("case", SEEN_FAULTS)
def test_stops_within_two_periods_of_a_fault(tmp_path: Path, case: str) -> None:
    chassis, wire, evidence, cause = SEEN_FAULTS[case]
    with emulated(tmp_path, scenario(chassis, NMEA), f"{case.split()[0]}@0.4") as rig:
        summary = rig.run(status=3)
    assert_latched_stop(rig, place_of(rig, wire, evidence))
    assert cause in summary["reason"] and summary["reason"].endswith("; rest was confirmed")
    assert summary["outcome"] == "fault" and summary["reason"] in rig.stderr


def last_news(rig: Emulated, wire: str, separator: bytes, is_news: Evidence) -> int:
    """Just after the last chunk that brought a message not seen before."""
    place = 0
    seen: set[bytes] = set()
    for index, chunk in enumerate(rig.tap.chunks, 1):
        if (chunk.wire, chunk.from_host) == (wire, False):
            if news := set(filter(is_news, chunk.data.split(separator))) - seen:
                place, seen = index, seen | news
    return place


@pytest.mark.parametrize("fault", ["stale_pose", "frozen_pose"])
def test_stops_when_the_pose_is_older_than_its_timeout(tmp_path: Path, fault: str) -> None:
    content = scenario(HUNTER, {**NMEA, "emulated_rate": 50, "timeout": 1})
    with emulated(tmp_path, content, f"{fault}@0.4") as rig:
        reason = rig.run(status=3)["reason"]
    assert_latched_stop(rig, last_news(rig, "pose", b"\n", lambda line: b"GGA" in line), 50 + 2)
    assert reason.startswith("the pose is stale") and reason.endswith("rest was confirmed")


@pytest.mark.parametrize("fault, wire, separator, news, cause", [
    ("stale_pose", "pose", b"\n", b"GGA", "the pose is stale"),
    ("lost_feedback", "chassis", b"\r", b"t211", "the chassis's feedback was lost"),
], ids=["pose", "feedback"])
def test_the_shipped_timeouts_stop_it_after_a_silence_of_300_ms(
    tmp_path: Path, fault: str, wire: str, separator: bytes, news: bytes, cause: str
) -> None:
    with emulated(tmp_path, with_shipped_timeouts(scenario(HUNTER, NMEA)), f"{fault}@0.6") as rig:
        assert rig.run(status=3)["reason"].startswith(cause)
    silent_from = last_news(rig, wire, separator, lambda message: news in message)
    assert_latched_stop(rig, silent_from, 15 + 2)
    assert rig.speeds(silent_from).index(0) >= 8  # and not before its time


def test_the_shipped_tick_timeout_stops_a_hung_plugin(tmp_path: Path) -> None:
    with emulated(tmp_path, with_shipped_timeouts(straight_on("hang"))) as rig:
        assert rig.run(status=3)["reason"] == "law 'misbehaving' hung; rest was confirmed"
    times = [chunk.time for chunk in rig.tap.chunks if chunk.from_host and b"t111" in chunk.data]
    assert 0.09 < max(b - a for a, b in zip(times, times[1:])) < 0.3


def test_without_feedback_the_stop_is_repeated_for_5_s(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario({**HUNTER, "timeout": 1}, NMEA), "lost_feedback@0.4") as rig:
        summary = rig.run(status=3)
        assert rig.truth()[-1]["speed"] == 0
    assert_latched_stop(rig, last_news(rig, "chassis", b"\r", lambda f: b"t211" in f), 50 + 2)
    log = read_log(rig.out)
    assert 4.9 < log[-1]["t"] - summary["metrics"]["time"] < 6
    assert summary["stop_confirmed"] is False
    assert "feedback was lost" in summary["reason"] and "NOT confirmed within 5 s" in rig.stderr


def test_an_unplugged_vesc_is_said_to_coast(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(VESC, ODOMETRY), "unplugged@0.6") as rig:
        reason = rig.run(status=3)["reason"]
        speeds = [row["speed"] for row in rig.truth()]
    assert reason.startswith("the chassis link failed") and "unplugged" in reason
    assert "rest was NOT confirmed: with the link gone, only the VESC's own timeout" in reason
    assert reason.endswith("the car coasts")
    assert max(speeds) > 0.1 and speeds[-1] == 0


def test_an_unplugged_adapter_leaves_the_stop_to_the_chassis(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, NMEA), "unplugged@0.4") as rig:
        summary = rig.run(status=3)
        assert rig.truth()[-1]["speed"] == 0
    assert summary["stop_confirmed"] is False
    assert "with the link gone, only the chassis's own timeout stops it, after 0.5 s" in rig.stderr


def test_rest_is_not_confirmed_while_the_vehicle_moves(tmp_path: Path) -> None:
    content = scenario(HUNTER, NMEA, timeout=1)
    with emulated(tmp_path, content, "stuck_throttle@0.4") as rig:
        summary = rig.run(status=3)
    assert "timeout" in summary["reason"] and "rest was NOT confirmed" in summary["reason"]
    assert "press the emergency stop now" in rig.stderr
    assert (0x131, b"\1") not in can_frames(rig.tap.stream("chassis", True))  # no parking brake


def test_stops_when_the_chassis_ignores_its_commands(tmp_path: Path) -> None:
    mission = {"waypoints": [{"x": 2.5, "y": 0, "heading": 0}]}
    with emulated(tmp_path, scenario(HUNTER, NMEA, mission=mission), "stuck_throttle@1") as rig:
        assert rig.run(status=3)["reason"].startswith("the chassis does not obey")


@pytest.mark.parametrize("reversed_signals, cause", [
    (["MotionCommand"], "it steers at"),
    (["MotionCommand", "Motion"], "it turns at"),
], ids=["command", "command and feedback"])
def test_stops_when_the_steering_is_reversed(
    tmp_path: Path, reversed_signals: list[str], cause: str
) -> None:
    shipped = ROOT / "share/vfnav/profiles"
    profile = (shipped / "hunter2.yaml").read_text().replace("dbc: ", f"dbc: {shipped}/")
    for message in reversed_signals:
        profile = profile.replace(f"{message}.Steering", f"{message}.Steering, scale: -1")
    (tmp_path / "reversed.yaml").write_text(profile)
    content = scenario(HUNTER, NMEA)
    content["vehicle"]["limits"]["max_speed"] = 0.4  # so that the steering shows before the turn
    with emulated(tmp_path, content) as rig:
        summary = rig.run("--set", f"hardware.chassis.profile={tmp_path}/reversed.yaml", status=3)
    assert summary["reason"].startswith(f"the chassis does not obey: {cause}")
    assert summary["stop_confirmed"]


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGTSTP"])
def test_stops_within_two_periods_of_a_signal(tmp_path: Path, name: str) -> None:
    number = signal.Signals[name]
    content = scenario(YUHESEN, ODOMETRY, sim={"response": {"speed_lag": 0.1}})
    with emulated(tmp_path, content) as rig:
        process = rig.start()
        wait_until(lambda: max(rig.speeds(), default=0) > 0.3)
        process.send_signal(number)
        # The kernel picks the thread for the handler, which may then have to wait for a CPU.
        status = Path(f"/proc/{process.pid}/status")
        wait_until(lambda: "ShdPnd:\t0000000000000000" in status.read_text())
        sent = rig.tap.mark()
        process.send_signal(number)  # an impatient second one must not cut the stop short
        summary = rig.finish(128 + number)
        assert abs(rig.truth()[-1]["speed"]) < 0.01
    after = rig.speeds(sent)
    assert not any(after[2:]) and len(after) > 2
    assert summary["outcome"] == "interrupted"
    assert summary["reason"] == f"stopped by {name}; rest was confirmed"


def assert_stop_at_the_last_tick(rig: Emulated) -> list[dict[str, float]]:
    """No command to move went out but those of the logged ticks, which it gives."""
    driven = [row for row in read_log(rig.out) if row["speed_cmd"] > 0]
    speeds = rig.speeds()
    set_off = speeds.index(1)
    assert speeds[set_off:set_off + len(driven)] == [1] * len(driven)
    stops = speeds[set_off + len(driven):]
    assert len(stops) >= 3 and not any(stops)
    return driven


@pytest.mark.parametrize("how, cause", [
    ("throw", "threw: broken on purpose"),
    ("nan", "returned a number that is not finite"),
    ("hang", "hung"),
    ("nap", "hung"),
    ("crash", "crashed (SIGSEGV)"),
])
def test_stops_for_a_failing_plugin(tmp_path: Path, how: str, cause: str) -> None:
    with emulated(tmp_path, straight_on(how, hardware={"tick_timeout": 0.2})) as rig:
        rig.start(*(["--set", "vehicle.response.delay=1"] if how == "nap" else []))
        reason = rig.finish(3)["reason"]
    assert reason == f"law 'misbehaving' {cause}; rest was confirmed"
    assert_stop_at_the_last_tick(rig)


@pytest.mark.parametrize("how, cause", [
    ("hang", "pose 'misbehaving' hung"),
    ("nan", "the pose is invalid: a number is not finite"),
])
def test_stops_for_a_failing_pose_source(tmp_path: Path, how: str, cause: str) -> None:
    pose = {"type": "misbehaving", "how": how, "timeout": 2}
    with emulated(tmp_path, straight_on(hardware={"pose": pose, "tick_timeout": 0.2})) as rig:
        assert rig.run(status=3)["reason"] == f"{cause}; rest was confirmed"
    assert_stop_at_the_last_tick(rig)


@pytest.mark.parametrize("how, cause", [
    ("crash", "lidar 'misbehaving' crashed (SIGSEGV)"),
    ("throw", "lidar 'misbehaving' failed: broken on purpose"),
    ("hang", "lidar 'misbehaving' hung|newest scan is 0.5"),
    ("nan", "first angle or angle step is not finite"),
])
def test_stops_for_a_failing_lidar(tmp_path: Path, how: str, cause: str) -> None:
    content = scenario(HUNTER, ODOMETRY, hardware={"lidar": {"type": "misbehaving", "how": how}})
    content["vehicle"]["clearance"] = 1
    with emulated(tmp_path, content) as rig:
        summary = rig.run(status=3)
        assert max(rig.speeds()) > 0 and rig.speeds()[-1] == 0
    assert any(text in summary["reason"] for text in cause.split("|"))
    assert summary["stop_confirmed"]


def test_stops_when_the_antennas_are_swapped(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, {**NMEA, "emulated_rate": 50})) as rig:
        reason = rig.run("--set", "hardware.pose.antenna.heading=180 deg", status=3)["reason"]
        assert rig.truth()[-1]["x"] < 4
    assert "180° to its heading" in reason and "check hardware.pose.antenna.heading" in reason


def test_a_field_that_hangs_while_planning_is_a_fault(tmp_path: Path) -> None:
    content = straight_on(hardware={"planning_timeout": 0.3})
    content["field"] = {"type": "misbehaving", "how": "hang_in_begin"}
    with emulated(tmp_path, content) as rig:
        reason = rig.run(status=3)["reason"]
    assert reason == "field 'misbehaving' hung while planning; rest was confirmed"
    assert len(rig.speeds()) > 3 and not any(rig.speeds())


def test_does_not_drive_on_after_being_suspended(tmp_path: Path) -> None:
    """A Hunter resumes by itself once commands return."""
    with emulated(tmp_path, scenario({**HUNTER, "timeout": 1}, NMEA)) as rig:
        process = rig.start()
        rig.wait_for_motion()
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1.2)
        resumed = rig.tap.mark()
        process.send_signal(signal.SIGCONT)
        reason = rig.finish(3)["reason"]
    assert_latched_stop(rig, resumed, 1)
    assert reason.startswith("the control loop stalled for")


def test_stops_when_the_disk_is_full(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, ODOMETRY)) as rig:
        rig.start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000)))
        reason = rig.finish(3)["reason"]
    assert "cannot write" in reason and reason.endswith("rest was confirmed")
    assert any(rig.speeds()) and not any(rig.speeds()[-3:])


@pytest.mark.parametrize("fault, changes, cause", [
    ("estop", {}, "the chassis reports emergency stop"),
    ("remote", {}, "the chassis reports remote control"),
    ("invalid_pose", {"startup_timeout": 1}, "the pose is invalid"),
    ("stale_pose", {"startup_timeout": 1}, "is silent; check the cable"),
    ("lost_feedback", {"startup_timeout": 0.3}, "no feedback from the chassis: the bus is silent"),
    ("line_noise", {"geofence": {"radius": 5}}, "waypoint 0 lies outside the geofence"),
])
def test_does_not_start(tmp_path: Path, fault: str, changes: dict[str, Any], cause: str) -> None:
    with emulated(tmp_path, scenario(HUNTER, NMEA, hardware=changes), fault) as rig:
        reason = rig.run(status=3)["reason"]
    assert cause in reason and reason.endswith("no motion was sent")
    assert not can_frames(rig.tap.stream("chassis", True))
