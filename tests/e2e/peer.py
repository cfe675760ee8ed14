"""A run against a device that someone else's protocol stack plays, in a process of its own."""

import contextlib
import signal
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from harness import VFNAV, read_summary


class Peer:
    """It prints what it sees, a line at a time, and takes orders on its input."""

    def __init__(self, folder: Path, command: list[str], stack: contextlib.ExitStack) -> None:
        self.folder = folder
        self.out = folder / "out"
        self.stdout = self.stderr = ""
        self._stack = stack
        output = stack.enter_context((folder / "peer.txt").open("w"))
        self._peer = self._spawn(command, stdin=subprocess.PIPE, stdout=output)

    def _spawn(self, command: list[str], **options: Any) -> "subprocess.Popen[str]":
        process = self._stack.enter_context(subprocess.Popen(command, text=True, **options))
        self._stack.callback(process.kill)
        return process

    def lines(self) -> list[str]:
        assert self._peer.poll() is None, "the peer has ended"
        return (self.folder / "peer.txt").read_text().split("\n")[:-1]

    def tell(self, line: str) -> None:
        assert self._peer.stdin
        print(line, file=self._peer.stdin, flush=True)

    def freeze(self) -> None:
        self._peer.send_signal(signal.SIGSTOP)

    def start(self, scenario: dict[str, Any], arm: bool = True, **options: Any) -> None:
        file = self.folder / "scenario.yaml"
        file.write_text(yaml.safe_dump(scenario))
        command = [str(VFNAV), "run", str(file), "--mode", "hardware", "--out", str(self.out)]
        self.run = self._spawn(
            [*command, "--overwrite"] + ["--arm"] * arm,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options,
        )

    def finish(self, status: int) -> Any:
        self.stdout, self.stderr = self.run.communicate(timeout=120)
        assert self.run.returncode == status, self.stderr
        return read_summary(self.out)


@contextlib.contextmanager
def peer(folder: Path, *command: object) -> Iterator[Peer]:
    with contextlib.ExitStack() as stack:
        yield Peer(folder, [str(word) for word in command], stack)
