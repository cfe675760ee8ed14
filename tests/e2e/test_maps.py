"""Maps from file to report, judged against the image's own pixels."""

import csv
import math
import os
import shutil
import struct
import zlib
from pathlib import Path

import pytest
import yaml
from browser import count, open_page, text
from emulated import HUNTER, NMEA, emulated, scenario
from harness import SCENARIOS, read_log, read_summary, sets, vfnav

MAPS = SCENARIOS / "maps"
DELIVER = MAPS / "deliver.yaml"
HEADER = "resolution: 1\norigin: [-2, -2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196"


def least_distance(header: Path, log: list[dict[str, float]], reach: float) -> float:
    """From the logged positions to the pixels of a binary PGM that are not free, up to `reach`."""
    keys = yaml.safe_load(header.read_text())
    content = (header.parent / keys["image"]).read_bytes()
    words = b" ".join(line for line in content[:200].split(b"\n") if not line.startswith(b"#"))
    width, height = map(int, words.split()[1:3])
    pixels = content[-width * height:]
    darkest_free = math.floor(255 * (1 - keys["free_thresh"])) + 1
    side = keys["resolution"]
    span = int(reach / side) + 1
    least = reach / side
    for row in log:
        x, y = (row["x"] - keys["origin"][0]) / side, (row["y"] - keys["origin"][1]) / side
        least = min(least, x, y, width - x, height - y)
        left, right = max(int(x) - span, 0), min(int(x) + span + 1, width)
        for j in range(max(int(y) - span, 0), min(int(y) + span + 1, height)):
            first = (height - 1 - j) * width
            strip = pixels[first + left:first + right]
            for i, grey in enumerate(strip if min(strip) < darkest_free else b"", left):
                if grey < darkest_free:
                    gap = math.hypot(max(i - x, x - i - 1, 0), max(j - y, y - j - 1, 0))
                    least = min(least, gap)
    return float(least * side)


def png(width: int, depth: int, colour: int, row: bytes, **chunks: bytes) -> bytes:
    header = struct.pack(">IIBBBBB", width, 4, depth, colour, 0, 0, 0)
    parts = {"IHDR": header, **chunks, "IDAT": zlib.compress(4 * (b"\0" + row)), "IEND": b""}
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + name.encode() + data
        + struct.pack(">I", zlib.crc32(name.encode() + data))
        for name, data in parts.items()
    )


@pytest.mark.parametrize("variant", ["ideal", "typical"])
@pytest.mark.parametrize("name", ["depot", "warehouse"])
def test_logs_stay_clear_of_the_pixels(tmp_path: Path, name: str, variant: str) -> None:
    if "VFNAV_TEST_DATA" not in os.environ:
        pytest.skip("VFNAV_TEST_DATA is not set")
    header = Path(os.environ["VFNAV_TEST_DATA"]) / "maps" / f"{name}.yaml"
    vfnav("study", MAPS / "pose_pairs.yaml", *sets(f"scenario.map={header}"),
          "--replay", 3, "--variant", variant, "--out", tmp_path)
    least = least_distance(header, read_log(tmp_path), 1)
    assert 0.45 < least < 1
    assert read_summary(tmp_path)["metrics"]["min_clearance"] == pytest.approx(least, abs=2e-3)


@pytest.mark.parametrize(
    "image",
    [
        png(6, 8, 0, bytes([254] * 5 + [205]), gAMA=struct.pack(">I", 100000)),
        png(6, 16, 0, b"\xff\xff" * 5 + b"\xcd\xcd"),
        png(6, 1, 0, b"\xf8"),
        png(6, 8, 2, b"\xff\xff\xff" * 5 + b"\xff\xff\x00"),
        png(6, 8, 6, b"\xff\xff\xff\xff" * 5 + b"\xff\xff\xff\x80"),
        png(6, 8, 4, b"\xff\xff" * 5 + b"\xff\x00"),
        png(6, 4, 3, b"\x11\x11\x10", PLTE=b"\xff" * 6, tRNS=b"\x00"),
    ],
    ids=["gamma", "16 bits", "1 bit", "colour", "alpha", "grey and alpha", "palette"],
)
def test_each_kind_of_png_puts_its_wall_in_the_same_place(tmp_path: Path, image: bytes) -> None:
    (tmp_path / "wall.png").write_bytes(image)
    (tmp_path / "wall.yaml").write_text(f"image: wall.png\n{HEADER}")
    settings = sets(f"map={tmp_path / 'wall.yaml'}", "start={x: 2.7, y: 0}")
    result = vfnav("run", DELIVER, *settings, "--out", tmp_path / "out", status=1)
    assert "the start at (2.70, 0.00) is 0.300 m from an obstacle" in result.stderr
    assert read_summary(tmp_path / "out")["outcome"] == "unreachable"


def test_too_large_a_png_is_refused_from_its_header(tmp_path: Path) -> None:
    (tmp_path / "wide.png").write_bytes(png(2_000_000_000, 8, 6, b""))
    (tmp_path / "wide.yaml").write_text(f"image: wide.png\n{HEADER}")
    result = vfnav("validate", DELIVER, *sets(f"map={tmp_path / 'wide.yaml'}"), status=2)
    assert "more than the limit of 50 million" in result.stderr


def test_moved_records_replay_and_draw_without_the_original_map(tmp_path: Path) -> None:
    shutil.copytree(MAPS, tmp_path / "maps")
    assert "clearance" in vfnav("run", "maps/deliver.yaml", "--out", "first", cwd=tmp_path).stdout
    shutil.rmtree(tmp_path / "maps")
    moved = (tmp_path / "first").rename(tmp_path / "moved")
    (moved / "report.html").unlink()
    vfnav("report", moved)
    with open_page(moved / "report.html") as page:
        assert count(page, "#obstacles .occupancy") == count(page, "#closest") == 1
        assert count(page, "#obstacles .obstacle") == 2
        assert count(page, "#clearance .series") == 1
        assert "min clearance" in text(page, "body")

    log = (moved / "log.csv").read_bytes()
    vfnav("run", moved / "scenario.yaml", "--out", moved, "--overwrite")
    assert (moved / "log.csv").read_bytes() == log


def test_a_field_that_ignores_the_map_collides(tmp_path: Path) -> None:
    vfnav("run", DELIVER, *sets("field=ft_c2vf"), "--out", tmp_path, status=1)
    assert read_summary(tmp_path)["outcome"] == "collision"
    assert read_log(tmp_path)[-1]["clearance"] < 0.45


def test_a_study_draws_free_poses_the_same_on_any_threads(tmp_path: Path) -> None:
    for threads in ("1", "2"):
        vfnav("study", MAPS / "pose_pairs.yaml", *sets("trials=6"), "--threads", threads,
              "--out", tmp_path / threads)
    table = (tmp_path / "1" / "trials.csv").read_text()
    assert table == (tmp_path / "2" / "trials.csv").read_text()
    rows = list(csv.DictReader(table.splitlines()))
    assert len({row["start.x"] for row in rows}) == 6
    assert all(row["outcome"] == "arrived" and float(row["min_clearance"]) > 0.45 for row in rows)
    with open_page(tmp_path / "1" / "report.html") as page:
        assert count(page, ".occupancy") == 2

    vfnav("study", MAPS / "pose_pairs.yaml", "--replay", 5, "--variant", "ideal",
          "--out", tmp_path / "replay")
    assert read_log(tmp_path / "replay")[0]["clearance"] >= 1.6
    crowded = sets("sample.start={free_pose: {distance: 9}}", "trials=1")
    assert "no place 9 m" in vfnav("validate", MAPS / "pose_pairs.yaml", *crowded, status=2).stderr


@pytest.mark.real_time
def test_on_hardware_the_guard_stops_short_of_a_wall(tmp_path: Path) -> None:
    wall = {"polygon": [[3.5, -30], [3.6, -30], [3.6, 30], [3.5, 30]]}
    content = scenario(HUNTER, NMEA, field="ft_c2vf", obstacles=[wall])
    content["vehicle"] |= {"clearance": 1, "response": {"delay": 0.1, "speed_lag": 0.4}}
    with emulated(tmp_path, content) as rig:
        summary = rig.run(status=3)
        furthest = max(row["x"] for row in rig.truth())
    assert "an obstacle blocks the vehicle" in summary["reason"]
    assert 2.2 < furthest < 2.5
