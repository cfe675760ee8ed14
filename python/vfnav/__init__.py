"""Vector-field navigation for vehicles that cannot turn on the spot.

    run = vfnav.run("park.yaml", set={"field": "route", "law": "precise"})
    print(run.outcome, run.log["x"][-1])

The manual's page python.md describes the package.
"""

import importlib.util
import sys

if importlib.util.find_spec("._native", __name__) is None:
    raise ImportError(f"vfnav's compiled module for Python {sys.version.split()[0]} is not in "
                      f"{__path__[0]}; use the Python that vfnav was built for, or build it with "
                      f"-DPython_EXECUTABLE={sys.executable}")

from . import _native
from ._dual import Dual, Scalar
from ._errors import InputError, Refusal, ScenarioWarning, Unreachable
from ._navigator import Navigator
from ._navigator_values import Calibration, Estimate, Output, Settings, Status, Waypoint
from ._plugins import Field, Law, parameter, signal
from ._simulation import FieldGrid, Run, Study, run, sample_field, study
from ._values import (Command, Context, FieldSample, Goal, Leg, Limits, Obstacles, Situation,
                      State)

__version__: str = _native.version

__all__ = [
    "run", "Run", "study", "Study", "sample_field", "FieldGrid",
    "Field", "Law", "parameter", "signal", "Dual", "Scalar",
    "Command", "Context", "FieldSample", "Goal", "Leg", "Limits", "Obstacles", "Situation", "State",
    "Navigator", "Calibration", "Estimate", "Output", "Settings", "Status", "Waypoint",
    "InputError", "Refusal", "ScenarioWarning", "Unreachable",
]
