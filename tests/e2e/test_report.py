"""report.html, in a real browser."""

import json
import re
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from browser import count, open_page, text
from harness import SCENARIOS, read_log, sets, vfnav

DEMO = SCENARIOS / "paper" / "seven_waypoints.yaml"


def page_data(folder: Path) -> Any:
    page = (folder / "report.html").read_text()
    found = re.search(r'type="application/json">(.*?)</script>', page)
    assert found
    return json.loads(found.group(1))


def slide_to(page: Any, seconds: float) -> None:
    page.execute_script(
        "const slider = document.querySelector('.playback input');"
        "slider.value = arguments[0]; slider.dispatchEvent(new Event('input'));",
        seconds,
    )


@pytest.mark.release_only
def test_draws_every_part_and_plays_back_offline(tmp_path: Path) -> None:
    vfnav("run", DEMO, "--out", tmp_path, *sets("mission.loops=1"))
    row = read_log(tmp_path)[1500]
    with open_page(tmp_path / "report.html") as page:
        assert page.execute_script("return performance.getEntriesByType('resource')") == []
        assert text(page, "#outcome") == "arrived"
        assert count(page, "#streamlines path") > 40
        assert count(page, "#path path") > 20
        assert count(page, ".goal") == 7
        for chart, limits in [("speed", 2), ("yaw-rate", 2), ("curvature", 2),
                              ("position-error", 1), ("heading-error", 1), ("phase-plane", 0)]:
            assert count(page, f"#{chart} .series") > 0
            assert count(page, f"#{chart} .limit") == limits

        assert text(page, "#phase-plane .legend").startswith("to WP 1to WP 2")

        streamlines = page.find_element("id", "streamlines")
        first_leg = streamlines.get_attribute("innerHTML")
        slide_to(page, row["t"])
        assert streamlines.get_attribute("innerHTML") != first_leg
        shown = re.findall(r"-?\d+\.\d+", text(page, "output"))
        logged = [row["t"], row["x"], row["y"]]
        assert list(map(float, shown[:3])) == pytest.approx(logged, abs=0.02)

        page.find_element("css selector", ".playback button").click()
        deadline = time.monotonic() + 30
        while float(text(page, "output").split()[1]) <= row["t"]:
            assert time.monotonic() < deadline, "playback does not advance"

        saved = page.execute_script("return standalone(document.querySelector('#map svg'))")
        assert ElementTree.fromstring(saved).tag == "{http://www.w3.org/2000/svg}svg"
        assert 'id="vehicle"' not in saved


@pytest.mark.release_only
def test_stays_small_for_an_hour_and_keeps_the_peaks(tmp_path: Path) -> None:
    vfnav("run", DEMO, "--out", tmp_path, *sets("mission.loops=40", "timeout=3600"), status=1)
    assert (tmp_path / "report.html").stat().st_size < 1_000_000
    peak = max(row["yaw_rate"] for row in read_log(tmp_path))
    with open_page(tmp_path / "report.html") as page:
        drawn = page.execute_script("return unpackSeries(pageData().packed).yaw_rate")
        assert max(value for _, value in drawn) == pytest.approx(peak, rel=1e-4)
        assert count(page, "#loop-speed .band") == 2
        averages = page.execute_script(
            "const loops = {start: 0, arrivals: [[[1]], [[3]], [[7]]]};"
            "return loopAverage([[0, 1], [1, 2], [3, 6]], loopMoments(loops)).at(500)")
        assert averages == pytest.approx([7 / 6, 3, 7**0.5])
        slide_to(page, 3590)
        assert count(page, "#streamlines path") > 40
        assert page.execute_script("return document.querySelectorAll('*').length") < 4000


@pytest.mark.release_only
def test_users_text_stays_text_even_without_a_summary(tmp_path: Path) -> None:
    folder = tmp_path / "<img src=x onerror=alert(1)>"
    vfnav("run", DEMO, "--out", folder, *sets("timeout=5"), status=1)
    with (folder / "scenario.yaml").open("a") as scenario:
        scenario.write("# </script><img src=x> <!--\n")
    with (folder / "log.csv").open("a") as log:
        log.write("5.02,1.")
    (folder / "summary.json").unlink()
    vfnav("report", folder)
    with open_page(folder / "report.html") as page:
        assert count(page, "img") == 0
        assert text(page, "h1") == folder.name + "incomplete"
        assert "</script><img src=x>" in text(page, "pre")
        assert count(page, "#path path") > 0


def test_is_drawn_again_the_same_from_the_records(tmp_path: Path) -> None:
    vfnav("run", DEMO, "--out", tmp_path, *sets("timeout=30"), status=1)
    first = (tmp_path / "report.html").read_bytes()
    (tmp_path / "report.html").unlink()
    vfnav("report", tmp_path)
    assert (tmp_path / "report.html").read_bytes() == first


@pytest.mark.parametrize("name, content, message", [
    ("log.csv", "t,x\n0,1\n", "log.csv:1: there is no column"),
    ("summary.json", "{", "summary.json: parse error at line 1"),
    ("summary.json", '{"version": 99}', "upgrade vfnav"),
    ("summary.json", "[" * 1000, "nesting"),
], ids=["columns", "syntax", "version", "depth"])
def test_damaged_records_are_named(tmp_path: Path, name: str, content: str, message: str) -> None:
    vfnav("run", DEMO, "--out", tmp_path, *sets("timeout=1"), status=1)
    (tmp_path / name).write_text(content)
    assert message in vfnav("report", tmp_path, status=2).stderr


@pytest.mark.release_only
def test_a_place_is_drawn_without_a_heading(tmp_path: Path) -> None:
    places = "mission.waypoints=[{x: 9, y: 0, speed: 1}, {x: 18, y: 5}]"
    vfnav("run", SCENARIOS / "examples" / "short_way.yaml", "--out", tmp_path,
          *sets("field=route", "law=precise", places))
    with open_page(tmp_path / "report.html") as page:
        assert (count(page, ".goal"), count(page, ".goal path")) == (2, 0)
        assert (count(page, "#position-error"), count(page, "#heading-error")) == (1, 0)


def test_a_long_scenario_is_cut_at_a_line_and_says_so(tmp_path: Path) -> None:
    waypoints = [{"x": 10 * number, "y": 0, "heading": 0} for number in range(1, 600)]
    vfnav("run", SCENARIOS / "examples" / "park.yaml", "--out", tmp_path,
          *sets(f"mission.waypoints={waypoints}", "timeout=0.1"), status=1)
    shown, note = page_data(tmp_path)["scenario"].rsplit("# ", 1)
    assert shown.endswith("\n") and (tmp_path / "scenario.yaml").read_text().startswith(shown)
    assert note.startswith("The rest is left out")
