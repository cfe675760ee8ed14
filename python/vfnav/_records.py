"""Where a run or a study leaves its records, and reading them back as arrays."""

from __future__ import annotations

import csv
import json
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._request import PathLike

TEXT_COLUMNS = "variant", "outcome", "reason"
WHOLE_COLUMNS = "trial", "point", "seed"
LOG_WORD = "U16"  # of a column such as `activity`
# The file has an apostrophe before any text that a spreadsheet would take for a formula.
FORMULA_GUARD = re.compile(r"^'(?= *[-+=@])")


@dataclass(frozen=True)
class Records:
    folder: bytes
    kept: bool
    report: bool
    overwrite: bool
    resume: bool

    @property
    def path(self) -> Path:
        return Path(os.fsdecode(self.folder))

    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = json.loads((self.path / "summary.json").read_bytes())
        return summary

    def log(self) -> dict[str, NDArray[Any]]:
        """The file has digits enough to give back every bit. The first row shows the types."""
        file = self.path / "log.csv"
        with file.open(encoding="utf-8", newline="") as stream:
            first = next(csv.DictReader(stream))
        types = [(name, float if _is_number(cell) else LOG_WORD) for name, cell in first.items()]
        with file.open(encoding="utf-8") as stream:
            rows = np.loadtxt(stream, np.dtype(types), delimiter=",", skiprows=1, ndmin=1)
        return {name: rows[name].copy() for name in first}

    def trials(self) -> dict[str, NDArray[Any]]:
        file = self.path / "trials.csv"
        with file.open(encoding="utf-8", errors="replace", newline="") as stream:
            return {name: _column(name, cells) for name, *cells in zip(*csv.reader(stream))}


@contextmanager
def records_in(out: PathLike | None, report: bool, overwrite: bool,
               resume: bool = False) -> Iterator[Records]:
    """In `out`, or else in a folder that is removed afterwards."""
    if resume and (out is None or overwrite):
        raise InputError("resume carries on with the records in a folder; give that folder as "
                         "'out', and leave out overwrite")
    if out is not None:
        yield Records(os.fsencode(Path(out)), True, bool(report), bool(overwrite), bool(resume))
        return
    with tempfile.TemporaryDirectory(prefix="vfnav-") as folder:
        yield Records(os.fsencode(folder), False, False, False, False)


def _is_number(cell: str) -> bool:
    try:
        float(cell)
    except ValueError:
        return False
    return True


def _column(name: str, cells: Sequence[str]) -> NDArray[Any]:
    """Numbers if every cell holds one. An empty cell is then NaN."""
    if name in WHOLE_COLUMNS and all(cell.isdecimal() for cell in cells):
        return np.array(list(map(int, cells)))
    if name not in TEXT_COLUMNS:
        try:
            return np.array([float(cell) if cell else np.nan for cell in cells])
        except ValueError:
            pass
    return np.array([FORMULA_GUARD.sub("", cell) for cell in cells], str)
