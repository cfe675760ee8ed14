"""Whatever happens inside the process, a stop is tried. Each is judged from the wire."""

import contextlib
import os
import signal
from pathlib import Path
from typing import Any

import pytest
from emulated import (HUNTER, NMEA, Emulated, assert_latched_stop, emulated, misbehaving_chassis,
                      scenario, straight_on, wait_until)

pytestmark = pytest.mark.real_time


def assert_moved_then_only_stops(rig: Emulated, most_moves: int) -> None:
    speeds = rig.speeds()
    moves = [index for index, speed in enumerate(speeds) if speed > 0]
    assert 0 < len(moves) <= most_moves
    assert moves == list(range(moves[0], moves[-1] + 1))
    assert len(speeds) - moves[-1] > 3


def seconds_from_last_move_to_stop(rig: Emulated) -> float:
    sent = [c for c in rig.tap.chunks if c.from_host and b"t1118" in c.data]
    last_move = max(index for index, chunk in enumerate(sent) if b"t11180000" not in chunk.data)
    return sent[last_move + 1].time - sent[last_move].time


@pytest.mark.parametrize("how, cause", [
    ("overflow", "law 'misbehaving' crashed (SIGSEGV)"),
    ("exit", "law 'misbehaving' called exit()"),
    ("quick_exit", "law 'misbehaving' called quick_exit()"),
    ("terminate", "law 'misbehaving' called std::terminate"),
    ("thread_crash", "a background thread crashed (SIGSEGV)"),
    ("thread_throw", "a background thread called std::terminate"),
    ("thread_exit", "a background thread called exit()"),
])
def test_stops_when_a_plugin_would_end_the_process(tmp_path: Path, how: str, cause: str) -> None:
    with emulated(tmp_path, straight_on(how)) as rig:
        assert rig.run(status=3)["reason"] == f"{cause}; rest was confirmed"
    assert_moved_then_only_stops(rig, 25)  # it fails after 0.3 m, which takes 15 commands


@pytest.mark.parametrize("how, cause", [
    ("overflow", "crashed (SIGSEGV)"),
    ("exit", "called exit()"),
])
def test_stops_when_planning_would_end_the_process(tmp_path: Path, how: str, cause: str) -> None:
    content = straight_on()
    content["field"] = {"type": "misbehaving", "how": f"{how}_in_begin"}
    with emulated(tmp_path, content) as rig:
        reason = rig.run(status=3)["reason"]
    assert reason == f"field 'misbehaving' {cause} while planning; rest was confirmed"
    assert len(rig.speeds()) > 3 and not any(rig.speeds())


@pytest.mark.release_only
def test_stops_when_no_memory_is_left(tmp_path: Path) -> None:
    with emulated(tmp_path, straight_on("no_memory")) as rig:
        rig.start(env_changes={"MALLOC_ARENA_MAX": "1"}).communicate(timeout=60)
        rig.tap.mark()
    assert_moved_then_only_stops(rig, 25)


@pytest.mark.parametrize("how, where, cause, reopens", [
    ("hang", "drive", "hung", False),
    ("nap", "drive", "hung", False),  # it would go on to send its command, after the stop
    ("overflow", "drive", "crashed (SIGSEGV)", False),
    ("crash", "receive", "crashed (SIGSEGV)", False),
    ("hang", "drive_with_lock", "hung", True),
])
def test_stops_when_the_chassis_plugin_fails(
    tmp_path: Path, how: str, where: str, cause: str, reopens: bool
) -> None:
    with emulated(tmp_path, straight_on(hardware={"tick_timeout": 0.1})) as rig:
        summary = rig.run(*misbehaving_chassis(rig, how=how, where=where), status=3)
    assert_moved_then_only_stops(rig, 25)
    assert seconds_from_last_move_to_stop(rig) < (1 if reopens else 0.5)
    assert rig.tap.stream("chassis", True).count(b"O\r") == 1 + reopens
    assert summary["reason"].startswith(f"chassis 'misbehaving' {cause}; rest was NOT confirmed")
    assert summary["stop_confirmed"] is False and "press the emergency stop now" in rig.stderr


def test_a_spare_chassis_stops_when_the_stop_itself_crashes(tmp_path: Path) -> None:
    with emulated(tmp_path, straight_on(timeout=0.7)) as rig:
        summary = rig.run(*misbehaving_chassis(rig, how="crash", where="make_safe"), status=3)
    assert_moved_then_only_stops(rig, 40)
    assert "the chassis plugin has failed" in summary["reason"]
    assert "chassis 'misbehaving' crashed (SIGSEGV)" in rig.stderr


def test_a_slow_pose_source_does_not_hold_up_the_checks(tmp_path: Path) -> None:
    """It takes 0.05 s over each fix, and always has another."""
    pose: dict[str, Any] = {"type": "misbehaving", "how": "dawdle", "timeout": 0.1}
    with emulated(tmp_path, straight_on(hardware={"pose": pose, "tick_timeout": 0.2})) as rig:
        rig.run(status=3)
    assert seconds_from_last_move_to_stop(rig) < 0.5


@pytest.mark.parametrize("name", ["SIGUSR1", "SIGXCPU", "SIGABRT", "SIGRTMAX"])
def test_stops_for_any_signal_that_can_be_caught(tmp_path: Path, name: str) -> None:
    number = signal.Signals[name]
    with emulated(tmp_path, straight_on()) as rig:
        process = rig.start()
        rig.wait_for_motion()
        process.send_signal(number)
        sent = rig.tap.mark()
        assert rig.finish(128 + number)["stop_confirmed"]
    assert_latched_stop(rig, sent, 5)


def test_stops_while_the_terminal_is_blocked(tmp_path: Path) -> None:
    screen, terminal = os.pipe()
    os.set_blocking(terminal, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(terminal, b".")
    os.set_blocking(terminal, True)
    with emulated(tmp_path, scenario(HUNTER, NMEA), "invalid_pose@0.4") as rig:
        rig.start(stderr=terminal)
        wait_until(lambda: any(rig.speeds()) and not any(rig.speeds()[-5:]))
        os.read(screen, 1 << 20)
        assert rig.finish(3)["stop_confirmed"]
    os.close(screen)
    os.close(terminal)
