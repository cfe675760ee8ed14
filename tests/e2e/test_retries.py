"""The harness's own rule for trying a real-time test again, run on small tests that fail."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
FAILS_ONCE = '''
import os, pathlib, signal, time, pytest
tries = []

@pytest.mark.real_time
def test_fails_once(tmp_path):
    (tmp_path / "records").mkdir()  # each try starts without those of the one before
    tries.append(1)
    if len(tries) > 1:
        return
    sleepers = pathlib.Path(f"/proc/self/task/{{os.getpid()}}/children").read_text().split()
    for number in (signal.SIGSTOP, signal.SIGCONT) if {stalls} else ():
        os.kill(int(sleepers[0]), number)
        time.sleep(0.3)
    assert False
'''


@pytest.mark.real_time
@pytest.mark.parametrize("stalls", [False, True])
def test_only_a_stall_of_the_independent_clock_earns_a_retry(tmp_path: Path, stalls: bool) -> None:
    for name in ("conftest.py", "harness.py", "stall_clock.py"):
        shutil.copy(HERE / name, tmp_path)
    (tmp_path / "test_sample.py").write_text(FAILS_ONCE.format(stalls=stalls))
    result = subprocess.run([sys.executable, "-B", "-m", "pytest", "-q"], cwd=tmp_path,
                            capture_output=True, text=True, timeout=60)
    assert f"retries after a stall of the machine: {int(stalls)}" in result.stdout
    assert (result.returncode == 0) == stalls
