"""Flights against the autopilot in tests/peers, and what it heard of them."""

import contextlib
import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from emulated import wait_until
from harness import ROOT
from peer import Peer, peer

Message = dict[str, Any]
SET_MODE, CHANGE_SPEED, REPOSITION, SET_INTERVAL, CHANGE_ALTITUDE = 176, 178, 192, 511, 43001
FBWA, LOITER, GUIDED = 5, 12, 15
NEAR = {"x": 150, "y": 25, "heading": "15 deg", "altitude": 110}
FAR = {"x": 0, "y": 3000, "altitude": 150}


def flight(device: str, *waypoints: dict[str, Any], timeout: float = 2) -> dict[str, Any]:
    """Its timeouts are long, so that a busy machine is not taken for a fault."""
    return {
        "vehicle": {"type": "fixed_wing", "limits": {"min_speed": 18, "max_speed": 18}},
        "field": "route",
        "law": "precise",
        "timeout": 100,
        "origin": {"latitude": 45, "longitude": -10},
        "start": {"altitude": 100},
        "mission": {"waypoints": waypoints, "tolerance": {"position": 4, "heading": "8 deg"}},
        "hardware": {
            "chassis": {"type": "mavlink", "device": device, "timeout": timeout},
            "pose": {"type": "mavlink", "timeout": timeout, "max_jump": 10},
            "tick_timeout": 1,
            "startup_timeout": 20,
            "dry_run_time": 1.5,
        },
    }


@contextlib.contextmanager
def autopilot(folder: Path, **state: Any) -> Iterator[tuple[Peer, str]]:
    """Gives the peer, and the device that reaches it."""
    if not shutil.which("node") or not (ROOT / "node_modules" / "node-mavlink").is_dir():
        pytest.skip("node-mavlink is not installed; ./dev test installs it")
    script = ROOT / "tests" / "peers" / "mavlink_autopilot.mjs"
    with peer(folder, "node", script, json.dumps(state)) as plane:
        wait_until(plane.lines)
        yield plane, f"udpout://127.0.0.1:{json.loads(plane.lines()[0])['port']}"


def heard(plane: Peer) -> list[Message]:
    return [json.loads(line) for line in plane.lines()[1:]]


def orders(messages: list[Message]) -> list[Message]:
    """Those that could move the aircraft."""
    harmless = ("HEARTBEAT", "PARAM_REQUEST_READ", "CHANGE")
    return [m for m in messages if m["name"] not in harmless and m.get("command") != SET_INTERVAL]


def banks(messages: list[Message]) -> list[Message]:
    return [message for message in messages if message["name"] == "SET_ATTITUDE_TARGET"]


def commands(messages: list[Message], number: int) -> list[Message]:
    return [message for message in messages if message.get("command") == number]


def change(plane: Peer, **state: Any) -> Message:
    """Once it is answered, all that vfnav sent before has been heard."""
    def answers() -> list[Message]:
        return [message for message in heard(plane) if message["name"] == "CHANGE"]

    before = len(answers())
    plane.tell(json.dumps(state))
    wait_until(lambda: len(answers()) > before)
    return answers()[-1]


@contextlib.contextmanager
def under_way(folder: Path, timeout: float = 2, **state: Any) -> Iterator[Peer]:
    with autopilot(folder, **state) as (plane, device):
        plane.start(flight(device, FAR, timeout=timeout))
        wait_until(lambda: len(banks(heard(plane))) >= 8)
        yield plane


def steering_after(messages: list[Message], moment: Message) -> list[Message]:
    """By vfnav's own stamps, on the clock that both share, so a busy machine adds none."""
    return [m for m in banks(messages) if m["timeBootMs"] > moment["timeBootMs"] and m["q"][1]]


def assert_handed_back(plane: Peer) -> None:
    assert change(plane)["state"]["customMode"] == LOITER
    sent = orders(heard(plane))
    circle = sent.index(commands(sent, REPOSITION)[0])
    assert sent[circle - 1]["q"] == [1, 0, 0, 0]
    assert sent[-1]["command"] == SET_MODE
    assert {message.get("command") for message in sent[circle:]} <= {None, REPOSITION, SET_MODE}
    assert all(message["q"] == [1, 0, 0, 0] for message in banks(sent[circle:]))
    assert {message["_param2"] for message in commands(sent, CHANGE_SPEED)} == {18}
