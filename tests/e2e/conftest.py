"""A test in real time is tried again only if it fails while the machine is seen to stall."""

import inspect
import shutil
import sys
from pathlib import Path
from typing import Any

import pytest
from harness import PYTHON_PACKAGES
from stall_clock import measure_stalls

SHORTEST_TIMEOUT = 0.1  # s, of those that are shipped: a shorter stall rightly stops nothing
MOST_RETRIES = 2

sys.path.insert(0, str(PYTHON_PACKAGES))
if not PYTHON_PACKAGES.exists():  # as in a build with a sanitizer
    collect_ignore_glob = ["test_python*.py"]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--one-case", action="store_true",
                     help="run only the first case of each real-time test, except whole missions")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    """The cases of one test run much the same code, and each takes seconds of real time."""
    if not config.getoption("--one-case", default=False):  # unknown if no folder is named
        return
    first_cases: dict[str, pytest.Item] = {}
    for item in items:
        sampled = item.get_closest_marker("real_time") and "missions" not in item.path.name
        first_cases.setdefault(item.nodeid.split("[")[0] if sampled else item.nodeid, item)
    items[:] = first_cases.values()


def remove_all_but(kept: set[Path], folder: Path) -> None:
    for path in set(folder.iterdir()) - kept:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()


def pytest_pyfunc_call(pyfuncitem: pytest.Function) -> bool | None:
    if not pyfuncitem.get_closest_marker("real_time"):
        return None
    test = pyfuncitem.function
    arguments = {name: pyfuncitem.funcargs[name] for name in inspect.signature(test).parameters}
    folder = arguments.get("tmp_path")
    from_fixtures = set(folder.iterdir()) if isinstance(folder, Path) else set()
    for _ in range(MOST_RETRIES):
        try:
            with measure_stalls() as stall:
                test(**arguments)
            return True
        except Exception as error:
            if stall.longest < SHORTEST_TIMEOUT:
                raise
            failure = repr(error)[:100]
            pyfuncitem.user_properties.append(
                ("retry", f"the machine stalled for {stall.longest:.2f} s: {failure}")
            )
        if isinstance(folder, Path):  # or the next try would take these records for its own
            remove_all_but(from_fixtures, folder)
    return None  # the last try is pytest's own


def pytest_terminal_summary(terminalreporter: Any) -> None:
    retries = [
        f"  {report.nodeid}: {text}"
        for outcome in ("passed", "failed") for report in terminalreporter.getreports(outcome)
        for name, text in report.user_properties if name == "retry" and report.when == "call"
    ]
    for line in (f"retries after a stall of the machine: {len(retries)}", *retries):
        terminalreporter.write_line(line)
