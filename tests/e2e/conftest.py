"""A test in real time gets another try if it fails while the machine is seen to stall."""

import inspect
import warnings

import pytest
from emulated import STALLS


def pytest_pyfunc_call(pyfuncitem: pytest.Function) -> bool | None:
    if not pyfuncitem.get_closest_marker("real_time"):
        return None
    test = pyfuncitem.function
    arguments = {name: pyfuncitem.funcargs[name] for name in inspect.signature(test).parameters}
    for _ in range(2):
        STALLS.clear()
        try:
            test(**arguments)
            return True
        except Exception:
            if not STALLS:
                raise
            warnings.warn(f"trying again: the wire stood still for {max(STALLS):.2f} s")
    return None  # the last try is pytest's own
