"""Our DBC reader against canmatrix, on other people's files."""

import math
import os
import random
import subprocess
from pathlib import Path

import canmatrix.formats
import pytest
from harness import BUILD

NAMES = """motohawk signed padding_bit_order multiplex floating_point j1939 comma_body
toyota_prius_2010_pt tesla_can fca_giorgio""".split()


@pytest.mark.skipif("VFNAV_TEST_DATA" not in os.environ, reason="VFNAV_TEST_DATA is unset")
@pytest.mark.parametrize("name", NAMES)
def test_decodes_as_canmatrix_does(name: str) -> None:
    file = Path(os.environ["VFNAV_TEST_DATA"], "dbc", f"{name}.dbc")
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
    output = subprocess.run(
        [BUILD / "tests" / "dbc_decode", file], input="".join(lines), capture_output=True,
        text=True, check=True,
    ).stdout
    found = [dict(word.split("=") for word in line.split()) for line in output.splitlines()]
    assert len(found) == len(expected) > 0
    for ours, theirs in zip(found, expected):
        # Beside SG_MUL_VAL_ ranges, canmatrix loses this file's seven plain m24 signals.
        lost = 7 if name == "multiplex" and theirs["Multiplexor"] == 24 else 0
        assert len(ours) == len(theirs) + lost
        for key, value in theirs.items():
            assert math.isnan(value) or float(ours[key]) == pytest.approx(value, rel=1e-12)
