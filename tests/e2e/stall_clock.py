"""Measures how long the machine itself stood still, in a process that does little but sleep.

It shares no code, lock or wire with vfnav, so a pause that vfnav causes does not show here.
After each nap it passes a byte through a pseudo-terminal of its own. The kernel delivers those on a
worker thread, which a loaded machine can starve for 0.4 s while it wakes every sleeper on time.
"""

import contextlib
import os
import select
import subprocess
import sys
import time
import tty
from collections.abc import Iterator
from dataclasses import dataclass

NAP = 0.01  # s
MOST_CPUS = 4


@dataclass
class Stall:
    longest: float = 0  # s; known once the measurement has ended


@contextlib.contextmanager
def measure_stalls() -> Iterator[Stall]:
    """One sleeper keeps to each CPU, because a virtual machine's host can stop just one."""
    sleepers = [
        subprocess.Popen([sys.executable, "-IS", __file__, str(cpu)],
                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        for cpu in sorted(os.sched_getaffinity(0))[:MOST_CPUS]
    ]
    stall = Stall()
    try:
        for sleeper in sleepers:  # a stall before its first nap would go unseen
            assert sleeper.stdout and sleeper.stdout.readline() == b"measuring\n"
        yield stall
    finally:
        stall.longest = max(float(sleeper.communicate(b"end")[0]) for sleeper in sleepers)


def sleep_until_told(cpu: int) -> float:
    os.sched_setaffinity(0, {cpu})
    near, far = os.openpty()
    tty.setraw(far)
    longest, told = 0.0, False
    before = time.monotonic()
    print("measuring", flush=True)
    while not told:
        told = bool(select.select([sys.stdin], [], [], NAP)[0])
        os.write(near, b".")
        os.read(far, 1)
        now = time.monotonic()
        longest, before = max(longest, now - before - NAP), now
    return longest


if __name__ == "__main__":
    print(sleep_until_told(int(sys.argv[1])))
