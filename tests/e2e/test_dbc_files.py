"""Our DBC reader against canmatrix, on our own files and on all of other people's."""

import math
import os
import random
import subprocess
from collections.abc import Iterator
from operator import attrgetter
from pathlib import Path
from typing import Any

import canmatrix.formats
import pytest
from harness import BUILD, ROOT

DBC_DECODE = BUILD / "tests" / "dbc_decode"
DATA = os.environ.get("VFNAV_TEST_DATA")
OUTSIDE: list[Any] = sorted(Path(DATA).rglob("*.dbc")) if DATA else [
    pytest.param(Path("outside"), marks=pytest.mark.skip("VFNAV_TEST_DATA is unset"))
]
FILES = sorted((ROOT / "share/vfnav/profiles").glob("*.dbc")) + OUTSIDE


def definitions(file: Path) -> Iterator[tuple[object, ...]]:
    """What canmatrix reads, in the form of `dbc_decode --list`."""
    for frame in canmatrix.formats.loadp_flat(str(file)).frames:
        identifier = frame.arbitration_id
        yield ("message", frame.name, identifier.id, int(identifier.extended), frame.size,
               int(frame.attributes.get("GenMsgCycleTime", 0)))
        for signal in frame.signals:
            names = (frame.name, signal.name)
            numbers = (signal.factor, signal.offset, signal.min, signal.max)
            yield ("signal", *names, signal.get_startbit(bit_numbering=1), signal.size,
                   int(not signal.is_little_endian),
                   "f" if signal.is_float else "-" if signal.is_signed else "+",
                   *(f"{float(number):.12g}" for number in numbers), signal.unit,
                   int(signal.is_multiplexer))
            if signal.mux_val is not None:
                for pages in signal.mux_val_grp or [(signal.mux_val, signal.mux_val)]:
                    yield ("page", *names, *pages)
            for raw, name in signal.values.items():
                yield ("value", *names, raw, name)


@pytest.mark.parametrize("file", FILES, ids=attrgetter("stem"))
def test_reads_each_definition_as_canmatrix_does(file: Path) -> None:
    ours = subprocess.check_output([DBC_DECODE, file, "--list"], encoding="latin-1")
    theirs = ["\t".join(map(str, fields)) for fields in definitions(file)]
    if file.stem == "fca_giorgio":  # canmatrix drops a 29-bit identifier that lacks its flag
        theirs.append("message\tCAM_UNKNOWN_6\t506855454\t1\t1\t0")
    assert sorted(ours.splitlines()) == sorted(theirs)


@pytest.mark.parametrize("file", FILES, ids=attrgetter("stem"))
def test_decodes_as_canmatrix_does(file: Path) -> None:
    seeded = random.Random(1)
    lines, expected = [], []
    for frame in canmatrix.formats.loadp_flat(str(file)).frames:
        if frame.size > 8 or any(s.get_startbit() + s.size > 8 * frame.size for s in frame.signals):
            continue
        identifier = frame.arbitration_id
        start = f"T{identifier.id:08X}" if identifier.extended else f"t{identifier.id:03X}"
        for _ in range(200 if frame.is_multiplexed else 5):
            data = seeded.randbytes(frame.size)
            lines.append(f"{start}{frame.size}{data.hex()}\n")
            expected.append({
                key: float(got.raw_value) * float(got.signal.factor) + float(got.signal.offset)
                for key, got in frame.decode(data).items()
            })
    output = subprocess.check_output([DBC_DECODE, file], input="".join(lines), text=True)
    found = [dict(word.split("=") for word in line.split()) for line in output.splitlines()]
    assert len(found) == len(expected)
    assert expected or file.stem == "cp1252"  # which has no message
    for ours, theirs in zip(found, expected):
        # Beside SG_MUL_VAL_ ranges, canmatrix loses this file's seven plain m24 signals.
        lost = 7 if file.stem == "multiplex" and theirs["Multiplexor"] == 24 else 0
        assert len(ours) == len(theirs) + lost
        for key, value in theirs.items():
            assert math.isnan(value) or float(ours[key]) == pytest.approx(value, rel=1e-12)
