"""Missions through each chassis and pose source, dry runs, and the records that they leave."""

import math
import os
import re
import resource
import signal
import subprocess
import tty
from pathlib import Path
from typing import Any

import canmatrix.formats
import pytest
import yaml
from can.interfaces.slcan import slcanBus
from can.io.canutils import CanutilsLogReader
from emulated import (HUNTER, NMEA, ODOMETRY, VESC, YUHESEN, emulated, read_table,
                      scenario, vesc_payloads, wait_until, with_shipped_timeouts)
from harness import ROOT, SCENARIOS, read_log, sets, vfnav

pytestmark = pytest.mark.real_time

NOVATEL = {"type": "novatel", "device": "/dev/ttyUSB0"}
BEND: dict[str, Any] = {
    "waypoints": [{"x": 2.6, "y": 0.5, "heading": "20 deg"}],
    "tolerance": {"position": 0.15, "heading": "4 deg"},
}
MISSIONS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "hunter2 nmea": (HUNTER, {**NMEA, "antenna": {"x": 0.5, "y": -0.2, "heading": "90 deg"}}),
    "hunter_se odometry": ({**HUNTER, "profile": "hunter_se"}, ODOMETRY),
    "yuhesen_fr novatel tcp": (YUHESEN, {**NOVATEL, "device": "tcp://127.0.0.1:3001"}),
    "vesc novatel binary": (VESC, {**NOVATEL, "emulated_format": "binary"}),
}


def assert_truly_at(truth: dict[str, float], x: float, y: float, degrees: float) -> None:
    assert math.hypot(truth["x"] - x, truth["y"] - y) < 0.15
    assert abs(math.degrees(truth["heading"]) - degrees) < 4
    assert abs(truth["speed"]) < 0.01


@pytest.mark.parametrize("name", MISSIONS)
def test_completes_a_mission_with_the_shipped_timeouts(tmp_path: Path, name: str) -> None:
    mission = {**BEND, "waypoints": [*BEND["waypoints"], {"x": 3.54, "y": 0.84, "heading": 0.35}]}
    content = with_shipped_timeouts(scenario(*MISSIONS[name], mission=mission))
    with emulated(tmp_path, content) as rig:
        summary = rig.run()
        assert_truly_at(rig.truth()[-1], 3.54, 0.84, 20)
    assert (summary["outcome"], len(summary["waypoints"])) == ("arrived", 2)
    assert summary["stop_confirmed"] and summary["errors_from"] == "estimate"
    assert 0 < summary["loop"]["lateness"]["p50"] <= summary["loop"]["lateness"]["max"]
    assert (rig.out / "report.html").exists()


def test_starts_from_the_measured_pose_through_line_noise(tmp_path: Path) -> None:
    content = scenario(
        HUNTER, NMEA, origin={"latitude": -33.9, "longitude": -70.7},
        start={"x": 100, "y": 50, "heading": "90 deg"},
        mission={**BEND, "waypoints": [{"x": 99.5, "y": 52.6, "heading": "110 deg"}]},
    )
    with emulated(tmp_path, content, "line_noise") as rig:
        rig.run(*sets("start={x: 0, y: 0, heading: 0}"))
        assert_truly_at(rig.truth()[-1], 99.5, 52.6, 110)
    first = read_log(rig.out)[0]
    assert (first["t"], first["x"], first["y"]) == pytest.approx((0, 100, 50), abs=0.001)


def test_without_an_origin_the_first_pose_is_the_start(tmp_path: Path) -> None:
    content = scenario(HUNTER, NMEA, start={"x": 7, "y": 7, "heading": "90 deg"}, mission=BEND)
    with emulated(tmp_path, content) as rig:
        rig.run(*sets("start={x: 0, y: 0, heading: 0}"))
        assert_truly_at(rig.truth()[-1], 6.5, 9.6, 110)


def test_commands_go_out_before_the_first_slow_tick(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, NMEA, rate=1, timeout=2)) as rig:
        assert rig.run(status=1)["outcome"] == "timeout"
    assert any(rig.speeds())


def test_a_heavy_biased_vehicle_counts_as_obeying(tmp_path: Path) -> None:
    heavy = {"delay": 0.2, "speed_lag": 0.6, "steering_lag": 0.25, "max_steering_rate": 0.5}
    content = scenario(
        HUNTER, NMEA, sim={"steering_bias": "2 deg"},
        mission={**BEND, "waypoints": [{"x": 6, "y": 3, "heading": 0}]},
    )
    content["vehicle"]["response"] = heavy
    with emulated(tmp_path, content) as rig:
        assert rig.run()["metrics"]["time"] > 7  # well past the first window


def test_the_emulator_delays_poses_by_their_latency(tmp_path: Path) -> None:
    content = scenario(HUNTER, {**NMEA, "latency": 0.4}, timeout=2)
    with emulated(tmp_path, content) as rig:
        rig.run(status=1)
    moving = next(row["t"] for row in read_log(rig.out) if row["speed"] > 0.1)
    moved = next(row for row in read_table(rig.out / "poses.csv") if float(row["x"]) > 0.01)
    assert float(moved["t"]) > moving - 0.2  # a prompt pose would be dated before the motion


def test_identify_gives_no_bias_from_dead_reckoning(tmp_path: Path) -> None:
    for pose in (ODOMETRY, NMEA):
        with emulated(tmp_path, scenario(HUNTER, pose, timeout=0.5)) as rig:
            rig.run(status=1)
        block = vfnav("identify", rig.out, status=1).stdout
        assert ("cannot be estimated from dead reckoning" in block) == (pose is ODOMETRY)


def read_by_python_can(stream: bytes) -> list[Any]:
    feed, port = os.openpty()
    tty.setraw(port)
    messages = []
    with slcanBus(os.ttyname(port), sleep_after_open=0) as bus:
        for line in stream.split(b"\r"):
            if line[:1] in (b"t", b"T"):
                os.write(feed, line + b"\r")
                messages.append(bus.recv(10))
    os.close(feed)
    os.close(port)
    return messages


@pytest.mark.parametrize("chassis, dbc", [(HUNTER, "hunter"), (YUHESEN, "yuhesen_fr")])
def test_others_read_our_frames(tmp_path: Path, chassis: dict[str, Any], dbc: str) -> None:
    with emulated(tmp_path, scenario(chassis, ODOMETRY, mission=BEND)) as rig:
        rig.run()
    sent = read_by_python_can(rig.tap.stream("chassis", True))
    ours = {message.arbitration_id for message in sent}
    logged = [m for m in CanutilsLogReader(rig.out / "chassis.log") if m.arbitration_id in ours]
    assert [(m.arbitration_id, m.is_extended_id, m.data) for m in sent] == [
        (m.arbitration_id, m.is_extended_id, m.data) for m in logged
    ]

    matrix = canmatrix.formats.loadp_flat(str(ROOT / "share/vfnav/profiles" / f"{dbc}.dbc"))
    frame = matrix.frame_by_name("MotionCommand" if chassis is HUNTER else "Command")
    commands = [
        {name: float(value.phys_value) for name, value in frame.decode(m.data).items()}
        for m in sent if m.arbitration_id == frame.arbitration_id.id
    ]
    log = read_log(rig.out)
    bend = max(row["curvature_cmd"] for row in log)
    assert max(c["Speed"] for c in commands) == pytest.approx(
        max(row["speed_cmd"] for row in log), abs=0.0005
    )
    if chassis is HUNTER:
        inner = math.atan(0.65 * bend / (1 - bend * 0.605 / 2))
        assert max(c["Steering"] for c in commands) == pytest.approx(inner, abs=0.0005)
        assert [(m.arbitration_id, m.data) for m in sent[:2]] == [(0x421, b"\1"), (0x131, b"\0")]
        assert (sent[-1].arbitration_id, sent[-1].data) == (0x131, b"\1")
    else:
        bicycle = math.degrees(math.atan(0.65 * bend))
        assert max(c["Steering"] for c in commands) == pytest.approx(bicycle, abs=0.005)
        assert [c["Counter"] for c in commands] == [n % 16 for n in range(len(commands))]
        assert (commands[-1]["Gear"], commands[-1]["Brake"]) == (1, 100)


@pytest.mark.parametrize("chassis", [HUNTER, VESC], ids=["can", "vesc"])
def test_a_dry_run_shows_the_state_and_sends_no_motion(
    tmp_path: Path, chassis: dict[str, Any]
) -> None:
    content = scenario(
        chassis, NMEA, hardware={"dry_run_time": 0.3},
        start={"heading": "90 deg"}, mission={"waypoints": [{"x": 3, "y": 4, "heading": 0}]},
    )
    with emulated(tmp_path, content, "estop") as rig:
        summary = rig.run(arm=False)
    assert summary["outcome"] == "dry_run"
    assert "pose/nmea" in [plugin["name"] for plugin in summary["provenance"]["plugins"]]
    sent = rig.tap.stream("chassis", True)
    if chassis is HUNTER:
        assert any(each["name"].endswith(".dbc") for each in summary["provenance"]["inputs"])
        assert set(sent.split()) == {b"C", b"S6", b"O"} and sent.endswith(b"O\rC\r")
    else:
        assert set(vesc_payloads(sent)) == {b"\0", b"\4"}
    assert "link up, emergency stop" in rig.stdout and "link up, rtk_fixed" in rig.stdout
    assert "range 5.00 m, bearing 36.9° right of the nose" in rig.stdout
    assert "an armed run would have stopped: the chassis reports emergency stop" in rig.stderr


def test_records_survive_kill_9(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(VESC, NMEA)) as rig:
        process = rig.start()
        wait_until(lambda: sum(speed > 0 for speed in rig.speeds()) >= 100)
        process.kill()
        process.communicate()
        rig.tap.mark()
    log = read_log(rig.out)
    assert sum(speed > 0 for speed in rig.speeds()) - len(log) <= 50  # a second's worth

    inputs = read_table(rig.out / "inputs.csv")
    assert [row["t"] for row in inputs] == [f"{n / 1000:.3f}" for n in range(len(inputs))]
    assert float(inputs[-1]["t"]) > log[-1]["t"] - 0.5
    assert inputs[0]["speed_cmd"] == inputs[0]["cmd_time"] == ""
    for row in inputs[500:]:
        assert float(row["speed_time"]) <= float(row["t"]) >= float(row["cmd_time"])
        assert row["steering"] == row["steering_time"] == row["yaw_rate"] == ""
    assert float(inputs[-1]["speed"]) == pytest.approx(float(inputs[-1]["speed_cmd"]), abs=0.5)

    for wire, direction in (("chassis", "tx"), ("pose", "rx")):
        lines = [line.split() for line in (rig.out / f"{wire}.log").read_text().splitlines()]
        recorded = bytes.fromhex("".join(line[2] for line in lines if line[1] == direction))
        assert len(recorded) > 500 and recorded in rig.tap.stream(wire, direction == "tx")


def test_missed_ticks_are_counted_and_dropped_at_1_khz(tmp_path: Path) -> None:
    with emulated(tmp_path, scenario(HUNTER, ODOMETRY, rate=1000)) as rig:
        process = rig.start()
        rig.wait_for_motion()
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.1)
        process.send_signal(signal.SIGCONT)
        resumed = rig.tap.mark()
        wait_until(lambda: len(rig.speeds(resumed)) >= 10 or process.poll())
        process.terminate()
        loop = rig.finish(128 + signal.SIGTERM)["loop"]
    end = read_log(rig.out)[loop["ticks"] - 1]["t"]
    assert loop["missed_ticks"] >= 50
    assert loop["ticks"] + loop["missed_ticks"] <= end * 1000 + 100
    assert sum(speed > 0 for speed in rig.speeds()) <= end * 50 + 5  # the chassis's own pace


def test_refused_real_time_wishes_only_warn(tmp_path: Path) -> None:
    wishes = {"priority": 10, "cpu": 1023, "lock_memory": False}
    content = scenario(VESC, ODOMETRY, hardware={"dry_run_time": 0, "realtime": wishes})
    with emulated(tmp_path, content) as rig:
        rig.start(arm=False, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_RTPRIO, (0, 0)))
        assert rig.finish(0)["outcome"] == "dry_run"
    assert "warning: continuing without affinity to CPU 1023" in rig.stderr


def test_a_terminal_gets_a_status_line(tmp_path: Path) -> None:
    screen, terminal = os.openpty()
    shown = b""
    with emulated(tmp_path, scenario(HUNTER, NMEA)) as rig:
        process = rig.start(stderr=terminal)
        while shown.count(b"driving to waypoint 0") < 2:
            shown += os.read(screen, 4096)
        process.terminate()
        rig.finish(128 + signal.SIGTERM)
    assert re.search(rb"m away \| x .* rtk_fixed \| engaged, [\d.]+ m/s", shown)
    assert b"\n" not in shown


@pytest.mark.parametrize("name", ["f1tenth", "hunter2", "yuhesen_fr"])
def test_the_examples_resolve_to_themselves(tmp_path: Path, name: str) -> None:
    file = SCENARIOS / "hardware" / f"{name}.yaml"
    resolved = vfnav("validate", file, *sets("mode=hardware")).stdout
    (tmp_path / "resolved.yaml").write_text(resolved)
    assert vfnav("validate", tmp_path / "resolved.yaml").stdout == resolved
    assert yaml.safe_load(resolved)["hardware"]["pose"]["timeout"] == 0.3


def test_a_missing_device_is_a_fault_with_a_remedy(tmp_path: Path) -> None:
    absent = sets(f"hardware.chassis.device={tmp_path}/absent")
    arguments = ["run", SCENARIOS / "hardware/f1tenth.yaml", "--arm", *absent, "--out", tmp_path]
    assert "add --mode hardware" in vfnav(*arguments, status=2).stderr
    errors = vfnav(*arguments, "--mode", "hardware", status=3).stderr
    assert "absent: No such file or directory; plug it in" in errors
    assert "no motion was sent" in errors


def test_the_emulator_names_its_faults() -> None:
    result = vfnav("emulate", SCENARIOS / "hardware/hunter2.yaml", "--fault", "estpo@1", status=2)
    assert "did you mean 'estop'?" in result.stderr
