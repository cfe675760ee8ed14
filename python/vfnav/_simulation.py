"""Runs, studies and samples of a field. Each releases the GIL, and stops for Ctrl-C."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputError
from ._records import records_in
from ._request import Overrides, PathLike, Plugins, Request, Source

Floats = NDArray[np.float64]

MAX_THREADS = 256
MAX_GRID_POINTS = 10_000_000


@dataclass(frozen=True, eq=False)
class Run:
    """The result of `run`."""

    outcome: str
    """Such as "arrived", "timeout" or "fault"."""
    reason: str
    """Why the run failed, or else empty."""
    summary: dict[str, Any] = field(repr=False)
    """As in summary.json."""
    log: dict[str, NDArray[Any]] = field(repr=False)
    """Each column of log.csv, with a value for each tick. `activity` holds words."""
    folder: Path | None
    """Of the records, if they were kept."""


@dataclass(frozen=True, eq=False)
class Study:
    """The result of `study`."""

    trials: dict[str, NDArray[Any]] = field(repr=False)
    """Each column of trials.csv, with a value for each run. A missing number is NaN."""
    summary: dict[str, Any] = field(repr=False)
    """As in summary.json."""
    table: str = field(repr=False)
    """What the command line prints."""
    folder: Path | None
    """Of the records, if they were kept."""


@dataclass(frozen=True, eq=False, repr=False)
class FieldGrid:
    """The result of `sample_field`. The arrays have one shape, and NaN at a singular point."""

    x: Floats
    y: Floats
    u: Floats
    """The x of the field's direction, which is a unit vector."""
    v: Floats
    """Its y."""
    along: Floats
    """In 1/m: the direction's turn per metre along the field."""
    across: Floats
    """In 1/m: its turn per metre to the field's left."""
    turn_rate: Floats
    """In rad/s: its turn at a fixed position, in a field of time."""
    singular: NDArray[np.bool_]


def run(scenario: Source, *, set: Overrides = (), plugins: Plugins = (),
        out: PathLike | None = None, report: bool = True, overwrite: bool = False) -> Run:
    """Simulates a scenario, which is a file or a dict. It never drives hardware.

    `set` changes keys, as {"mission.waypoints.0.x": 12} or ["mission.waypoints.0.x=12"].
    `plugins` are folders of compiled plugins, and classes that the scenario gives by name.
    The records are kept only if `out` names a folder, and `report` then adds report.html.
    Raises InputError, and whatever a Python field or law raises.
    """
    request = Request(scenario, set, plugins)
    with request.rewording_errors(), records_in(out, report, overwrite) as records:
        _native.run(request, records)
        summary = records.summary()
        return Run(summary["outcome"], summary["reason"], summary, records.log(),
                   records.path if records.kept else None)


def study(study: Source, *, set: Overrides = (), plugins: Plugins = (), threads: int | None = None,
          out: PathLike | None = None, report: bool = True, overwrite: bool = False,
          resume: bool = False) -> Study:
    """Compares variants of a scenario over many trials. The arguments are as for `run`.

    By default it uses every core, or one if a plugin is written in Python. `resume` does only the
    runs that `out` lacks.
    """
    request = Request(study, set, plugins, name="study")
    if threads is not None and threads not in range(1, MAX_THREADS + 1):
        raise InputError(f"threads is {threads!r}; give a whole number from 1 to {MAX_THREADS}")
    # Only one thread at a time can run Python, and passing the GIL at every tick is slow.
    count = int(threads or (1 if request.prototypes else 0))
    with request.rewording_errors(), records_in(out, report, overwrite, resume) as records:
        table = _native.study(request, records, count)
        trials = records.trials()
        trials["reason"] = np.array([text and request.reworded(text) for text in trials["reason"]])
        return Study(trials, records.summary(), request.reworded(table),
                     records.path if records.kept else None)


def sample_field(scenario: Source, x: ArrayLike, y: ArrayLike, *, time: float = 0.0,
                 set: Overrides = (), plugins: Plugins = ()) -> FieldGrid:
    """Samples the field that the scenario's vehicle follows `time` s into its run.

    If `x` and `y` both have one dimension, they are the axes of a grid with a row for each y, as
    matplotlib expects. Otherwise they are broadcast against each other.
    """
    request = Request(scenario, set, plugins)
    xs, ys = np.asarray(x, float), np.asarray(y, float)
    if xs.ndim == ys.ndim == 1:
        ys = ys[:, np.newaxis]
    xs, ys = np.broadcast_arrays(xs, ys)
    if xs.size > MAX_GRID_POINTS:
        raise InputError(f"the grid has {xs.size} points, and the limit is {MAX_GRID_POINTS}; "
                         "use fewer")
    if not (np.isfinite(xs).all() and np.isfinite(ys).all() and 0 <= time < math.inf):
        raise InputError("x, y and time must be finite, and time must not be negative")
    positions = np.ascontiguousarray(np.stack([xs, ys], axis=-1))
    with request.rewording_errors():
        rows = np.frombuffer(_native.field_rows(request, positions.data, float(time)))
    *values, flags = rows.reshape(-1, 6).T.reshape(6, *xs.shape)
    singular = flags != 0
    u, v, along, across, turn_rate = (np.where(singular, np.nan, value) for value in values)
    return FieldGrid(xs.copy(), ys.copy(), u, v, along, across, turn_rate, singular)
