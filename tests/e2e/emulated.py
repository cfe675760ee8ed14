"""A run against `vfnav emulate`, in separate processes, with a tap on the wires between them."""

import contextlib
import csv
import json
import os
import select
import shlex
import struct
import subprocess
import threading
import time
import tty
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from harness import VFNAV, WITH_TEST_PLUGINS, read_summary

HUNTER = {"type": "can", "profile": "hunter2", "device": "can0"}
YUHESEN = {"type": "can", "profile": "yuhesen_fr", "device": "can0"}
VESC = {"type": "vesc", "device": "/dev/ttyACM0"}
NMEA: dict[str, Any] = {"type": "nmea", "device": "/dev/ttyUSB0"}
ODOMETRY = {"type": "odometry"}


def scenario(chassis: dict[str, Any], pose: dict[str, Any], **changes: Any) -> dict[str, Any]:
    """A short drive. Its timeouts are long, so that a busy machine is not taken for a fault."""
    wheelbase = {"hunter_se": 0.55, None: 0.25}.get(chassis.get("profile"), 0.65)
    return {
        "vehicle": {
            "type": "ackermann",
            "wheelbase": wheelbase,
            "limits": {"max_speed": 1.4, "min_turn_radius": 1.6},
            "response": {"delay": 0},  # as the emulated car's is
        },
        "field": "route",
        "law": "precise",
        "timeout": 60,
        "mission": {"waypoints": [{"x": 40, "y": 6, "heading": 0}]},
        **changes,
        "hardware": {
            "chassis": {"timeout": 2, **chassis},
            "pose": {"timeout": 2, **pose},
            "tick_timeout": 1,
            "startup_timeout": 20,
            **changes.get("hardware", {}),
        },
    }


def straight_on(how: str = "never", **changes: Any) -> dict[str, Any]:
    """Eastwards at 1 m/s whatever the goal, until the law fails at x = 1."""
    law = {"type": "misbehaving", "how": how}
    return scenario(HUNTER, ODOMETRY, field="misbehaving", law=law, start={"x": 0.7}, **changes)


def with_shipped_timeouts(content: dict[str, Any]) -> dict[str, Any]:
    """Takes the long timeouts out of a `scenario`."""
    hardware = content["hardware"]
    del hardware["chassis"]["timeout"], hardware["pose"]["timeout"]
    del hardware["tick_timeout"], hardware["startup_timeout"]
    return content


def patient(file: Path) -> Any:
    """With timeouts so long that a busy machine is not taken for a fault."""
    content = yaml.safe_load(file.read_text())
    content["hardware"].update(tick_timeout=1, startup_timeout=20)
    content["hardware"]["chassis"]["timeout"] = 2
    content["hardware"]["pose"].update(timeout=2, max_jump=3)
    return content


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def read_table(file: Path) -> list[dict[str, str]]:
    with file.open(newline="") as table:
        return list(csv.DictReader(table))


@dataclass
class Chunk:
    wire: str  # "chassis" or "pose"
    from_host: bool
    data: bytes  # empty when the device was unplugged
    time: float


class Wiretap:
    """Stands between the host and the emulator's terminals, and lists what passes, in order."""

    def __init__(self, devices: dict[str, str]) -> None:
        self.chunks: list[Chunk] = []
        self.ports: dict[str, str] = {}
        self._wires: dict[str, tuple[int, int, int]] = {}
        for wire, path in devices.items():
            host, held = os.openpty()
            tty.setraw(held)
            os.set_blocking(host, False)
            self.ports[wire] = os.ttyname(held)
            device = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
            self._wires[wire] = (host, device, held)
        self._done = False
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._relay)
        self._thread.start()

    def close(self) -> None:
        self._done = True
        self._thread.join()

    def mark(self) -> int:
        """The place in `chunks` after all that the host has sent so far."""
        with self._lock:
            self._hear_host()
            return len(self.chunks)

    def _relay(self) -> None:
        while not self._done:
            select.select([end for ends in self._wires.values() for end in ends[:2]], [], [], 0.05)
            with self._lock:
                self._hear_host()
                for wire in list(self._wires):
                    self._hear_device(wire)
        for wire in list(self._wires):
            self._unplug(wire)

    def _hear_host(self) -> None:
        for wire, (host, device, _) in self._wires.items():
            with contextlib.suppress(OSError):
                data = os.read(host, 65536)
                self.chunks.append(Chunk(wire, True, data, time.monotonic()))
                os.write(device, data)

    def _hear_device(self, wire: str) -> None:
        host, device, _ = self._wires[wire]
        try:
            data = os.read(device, 65536)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        if data:
            with contextlib.suppress(BlockingIOError):
                os.write(host, data)
        else:
            self._unplug(wire)
        # Only what the host sends after it could have seen this may be listed after it.
        self._hear_host()
        self.chunks.append(Chunk(wire, False, data, time.monotonic()))

    def _unplug(self, wire: str) -> None:
        for end in self._wires.pop(wire):
            os.close(end)

    def stream(self, wire: str, from_host: bool, start: int = 0, end: int | None = None) -> bytes:
        chosen = self.chunks[start:end]
        return b"".join(c.data for c in chosen if (c.wire, c.from_host) == (wire, from_host))


def can_frames(stream: bytes) -> list[tuple[int, bytes]]:
    frames = []
    for line in stream.split(b"\r")[:-1]:
        line = line.lstrip(b"\a")
        if digits := {b"t": 3, b"T": 8}.get(line[:1]):
            frames.append((int(line[1:digits + 1], 16), bytes.fromhex(line[digits + 2:].decode())))
    return frames


def vesc_payloads(stream: bytes) -> list[bytes]:
    payloads = []
    while len(stream) > 2 and len(stream) >= stream[1] + 5:
        payloads.append(stream[2:stream[1] + 2])
        stream = stream[stream[1] + 5:]
    return payloads


def commanded_speeds(stream: bytes) -> list[float]:
    """In m/s, one for each drive command, by the vendors' layouts. Braking counts as 0."""
    if stream.startswith(b"\x02"):
        motor = [payload for payload in vesc_payloads(stream) if payload[0] in (7, 8)]
        return [struct.unpack(">i", p[1:])[0] / 4614 if p[0] == 8 else 0 for p in motor]
    speeds = []
    for identifier, data in can_frames(stream):
        if identifier == 0x111:
            speeds.append(struct.unpack(">h", data[:2])[0] / 1000)
        elif identifier == 0x18C4D2D0:
            speeds.append((int.from_bytes(data, "little") >> 4 & 0xFFFF) / 1000)
    return speeds


class Emulated:
    """The tap is on every terminal, so not on a pose that comes over TCP."""

    def __init__(self, folder: Path, emulator: "subprocess.Popen[str]") -> None:
        assert emulator.stdout
        self.folder = folder
        self.out = folder / "out"
        self.emulator = emulator
        self.command = shlex.split(emulator.stdout.readline())
        assert self.command, (folder / "emulator.txt").read_text()
        pairs = (word.split("=") for word in self.command if "=/dev/pts/" in word)
        self.tap = Wiretap({key.split(".")[1]: path for key, path in pairs})
        self.process: subprocess.Popen[str] | None = None
        self.stdout = self.stderr = ""

    def start(
        self, *more: str, arm: bool = True, env_changes: dict[str, str] | None = None,
        **options: Any,
    ) -> "subprocess.Popen[str]":
        command = [word for word in self.command if arm or word != "--arm"]
        for wire, port in self.tap.ports.items():
            command += ["--set", f"hardware.{wire}.device={port}"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        self.process = subprocess.Popen(
            [*command, "--out", str(self.out), "--overwrite", *more],
            text=True, env={**WITH_TEST_PLUGINS, **(env_changes or {})}, **options,
        )
        return self.process

    def finish(self, status: int) -> Any:
        assert self.process
        self.stdout, self.stderr = self.process.communicate(timeout=120)
        assert self.process.returncode == status, self.stderr
        self.tap.mark()
        return read_summary(self.out)

    def run(self, *more: str, status: int = 0, arm: bool = True) -> Any:
        self.start(*more, arm=arm)
        return self.finish(status)

    def speeds(self, start: int = 0) -> list[float]:
        """Those commanded from a place in the tap's list on."""
        earlier = len(commanded_speeds(self.tap.stream("chassis", True, 0, start)))
        return commanded_speeds(self.tap.stream("chassis", True))[earlier:]

    def wait_for_motion(self) -> None:
        wait_until(lambda: sum(speed > 0 for speed in self.speeds()) >= 15)

    def close(self) -> None:
        if self.process:
            self.process.kill()
        self.tap.close()

    def truth(self) -> list[dict[str, float]]:
        """Ends the emulator."""
        self.emulator.terminate()
        self.emulator.wait()
        rows = read_table(self.folder / "truth.csv")
        return [{key: float(cell) for key, cell in row.items()} for row in rows]


def assert_latched_stop(rig: Emulated, seen: int, periods: int = 2) -> None:
    """It was moving; within so many periods of `seen` came a stop, and from then on only stops."""
    after = rig.speeds(seen)
    before = rig.speeds()[:-len(after)]
    assert max(before[-3:]) > 0.1
    assert 0 in after[:periods + 1]
    assert len(after) - after.index(0) >= 3 and not any(after[after.index(0):])


def misbehaving_chassis(rig: Emulated, **keys: object) -> list[str]:
    """The arguments that make a run drive an emulated Hunter through the test plugin."""
    chassis: dict[str, object] = {"type": "misbehaving", "device": rig.tap.ports["chassis"]}
    chassis.update(keys)
    return ["--set", "hardware.chassis=null", "--set", f"hardware.chassis={json.dumps(chassis)}"]


@contextlib.contextmanager
def emulated(folder: Path, content: dict[str, Any], *faults: str) -> Iterator[Emulated]:
    file = folder / "scenario.yaml"
    file.write_text(yaml.safe_dump(content))
    command = [str(VFNAV), "emulate", str(file), "--truth", str(folder / "truth.csv")]
    command += [word for fault in faults for word in ("--fault", fault)]
    with contextlib.ExitStack() as stack:
        messages = stack.enter_context((folder / "emulator.txt").open("w"))
        emulator = stack.enter_context(subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=messages, text=True, env=WITH_TEST_PLUGINS
        ))
        stack.callback(emulator.kill)
        rig = Emulated(folder, emulator)
        stack.callback(rig.close)
        yield rig
