"""Times a study from Python and from the command line, in turn, and prints the ratios.

    PYTHONPATH=build/lib/python3/dist-packages python3 scripts/python_speed.py build/bin/vfnav
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import vfnav

STUDY = Path(__file__).resolve().parents[1] / "scenarios/paper/variable_speed.yaml"


def clocks() -> list[float]:
    """The processor time of this process and its children, and the wall time, in s."""
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return [sum(usage.ru_utime + usage.ru_stime for usage in usages), time.perf_counter()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the vfnav of the same build")
    parser.add_argument("--study", default=str(STUDY))
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    flags = [f"--set={assignment}" for assignment in options.set]

    def execute(*words: str) -> None:
        subprocess.run(words, check=True, capture_output=True)

    # Each writes the same records, with the report.
    ways: dict[str, Callable[[str], object]] = {
        "vfnav study": lambda out: execute(options.program, "study", options.study, "--out", out,
                                           *flags),
        "vfnav.study": lambda out: vfnav.study(options.study, set=options.set, out=out),
        "with Python's start": lambda out: execute(
            sys.executable, "-c",
            f"import vfnav; vfnav.study({options.study!r}, set={options.set!r}, out={out!r})"),
    }
    seconds = np.zeros((options.rounds, len(ways), 2))
    for round_, index in np.ndindex(*seconds.shape[:2]):
        index = (index + round_) % len(ways)  # so that none always goes first
        with tempfile.TemporaryDirectory() as out:
            began = clocks()
            list(ways.values())[index](out)
            seconds[round_, index] = np.subtract(clocks(), began)

    ratios = np.median(seconds / seconds[:, :1], axis=0)
    print(f"{'medians':20}{'processor':>18}{'wall':>18}")
    for name, times, shares in zip(ways, np.median(seconds, axis=0), ratios):
        print(f"{name:20}" + "".join(f"{taken:9.2f} s {share:5.2f}×"
                                     for taken, share in zip(times, shares)))


if __name__ == "__main__":
    main()
