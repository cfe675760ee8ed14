"""A scenario, however people write and save it, gives the clean file's result."""

import codecs
import json
from pathlib import Path

import pytest
import yaml
from harness import vfnav

CLEAN = """\
rate: 50
vehicle: ackermann
field: ft_c2vf
law: saturation_free
mission:
  waypoints:
    - {x: -1, y: 2, heading: 90 deg, pause: 1}
    - {x: 5, y: 2, heading: 90 deg, pause: 1}
"""
DEGREES = CLEAN.replace(" deg", "°")
MERGED = CLEAN[: CLEAN.index("    - {x: -1")] + """\
    - &stop {x: -1, y: 2, heading: 90 deg, pause: 1}
    - {x: 5, <<: *stop}
"""

FORMS = {
    "decimal point": CLEAN.replace("50", "50.0").encode(),
    "stated unit": CLEAN.replace("50", "50 Hz").encode(),
    "typeset minus": CLEAN.replace("-1", "−1").encode(),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "merge": MERGED.encode(),
    "document marks": f"---\n{CLEAN}...\n".encode(),
    "json": json.dumps(yaml.safe_load(CLEAN), indent="\t").encode(),
    "compact json": json.dumps(yaml.safe_load(DEGREES), separators=(",", ":")).encode(),
    "byte-order mark": DEGREES.encode("utf-8-sig"),
    "utf-16": DEGREES.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + DEGREES.encode("utf-16-be"),
    "utf-16 unmarked": DEGREES.encode("utf-16-le"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "latin-1": f"# café\n{DEGREES}".encode("latin-1"),
    "latin-1 comment in utf-8": "# café\n".encode("latin-1") + DEGREES.encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_as_the_clean_file_does(tmp_path: Path, form: str) -> None:
    (tmp_path / "clean.yaml").write_text(CLEAN)
    (tmp_path / "saved.yaml").write_bytes(FORMS[form])
    resolved = vfnav("validate", tmp_path / "saved.yaml").stdout
    assert resolved == vfnav("validate", tmp_path / "clean.yaml").stdout
    assert yaml.safe_load(resolved)["mission"]["waypoints"][1]["heading"] == 1.5707963267948966
