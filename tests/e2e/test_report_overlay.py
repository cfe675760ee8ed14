"""`vfnav report A B`, and the zoom that its charts share with a run's own report."""

from pathlib import Path
from typing import Any

import pytest
from browser import count, open_page, text
from harness import SCENARIOS, read_log, read_summary, sets, vfnav
from selenium.webdriver import ActionChains, Keys

ROBOT = SCENARIOS / "paper" / "rob05.yaml"
MARKUP = "</script><img src=x>"


def span(page: Any) -> list[float]:
    slider = page.find_element("css selector", ".playback input")
    return [float(slider.get_attribute(end)) for end in ("min", "max")]


def ticks(page: Any, chart: str) -> list[str]:
    """Those of the time axis, which follow the two axes' names."""
    labels = page.find_elements("css selector", f"#{chart} g > text[text-anchor=middle]")
    return [label.text for label in labels[2:]]


def stretch_length(page: Any) -> float:
    return float(page.execute_script("return document.querySelector('.stretch').getTotalLength()"))


def drag(page: Any, chart: str, start: int, distance: int, shift: bool = False) -> None:
    """In pixels, from the middle of the chart."""
    picture = page.find_element("css selector", f"#{chart} svg")
    page.execute_script("arguments[0].scrollIntoView({block: 'center'})", picture)
    actions = ActionChains(page, duration=0).move_to_element_with_offset(picture, start, 0)
    if shift:
        actions.key_down(Keys.SHIFT)
    actions.click_and_hold().move_by_offset(distance, 0).release()
    if shift:
        actions.key_up(Keys.SHIFT)
    actions.perform()


@pytest.mark.release_only
def test_the_charts_the_slider_and_the_map_zoom_together(tmp_path: Path) -> None:
    vfnav("run", ROBOT, "--out", tmp_path)
    log = read_log(tmp_path)
    with open_page(tmp_path / "report.html") as page:
        whole, whole_ticks = span(page), ticks(page, "speed")
        assert whole == pytest.approx([0, log[-1]["t"]]) and stretch_length(page) == 0

        drag(page, "speed", -100, 50)
        first, last = span(page)
        frame = page.execute_script(
            "return document.querySelector('#speed svg > rect:last-of-type')"
            ".getBoundingClientRect().width")
        assert (last - first) / whole[1] == pytest.approx(50 / frame, rel=0.03)
        assert ticks(page, "speed") == ticks(page, "level") != whole_ticks
        assert all(first <= float(tick) <= last for tick in ticks(page, "curvature"))
        assert float(text(page, "output").split()[1]) == pytest.approx(first, abs=0.006)
        assert stretch_length(page) > 10

        drag(page, "yaw-rate", 0, -100, shift=True)
        moved = (last - first) * 100 / frame
        assert span(page) == pytest.approx([first + moved, last + moved], abs=0.02)

        drag(page, "curvature", 40, 0)
        cursors = page.find_elements("css selector", ".cursor")
        assert len({cursor.get_attribute("d") for cursor in cursors}) == 1
        assert span(page)[0] + 0.5 < float(text(page, "output").split()[1]) < span(page)[1]

        page.find_element("id", "zoom-in").click()
        first, last = span(page)
        line = page.find_elements("css selector", "#speed .series")[-1].get_attribute("d")
        assert line.count("L") == pytest.approx(100 * (last - first) + 1, abs=1)  # every tick

        page.find_element("id", "reset-zoom").click()
        assert (span(page), ticks(page, "level"), stretch_length(page)) == (whole, whole_ticks, 0)

        drawn = page.execute_script("return unpackSeries(pageData().packed).yaw_rate")
        assert [time for time, _ in drawn] == pytest.approx([row["t"] for row in log])
        assert [value for _, value in drawn] == pytest.approx(
            [row["yaw_rate"] for row in log], rel=1e-4, abs=1e-8)


@pytest.mark.release_only
def test_overlays_runs_and_tells_them_apart(tmp_path: Path) -> None:
    runs = [tmp_path / "<img src=x>" / "run", tmp_path / "b" / "run"]
    for run, gamma in zip(runs, (0.5, 0.45)):
        vfnav("run", ROBOT, "--out", run,
              *sets(f"field.gamma={gamma}", f"mission.waypoints.0.name={MARKUP}"))
    own_report = (runs[0] / "report.html").read_bytes()
    assert vfnav("report", *runs, cwd=tmp_path).stdout == "comparison.html\n"
    assert (runs[0] / "report.html").read_bytes() == own_report
    with open_page(tmp_path / "comparison.html") as page:
        assert count(page, "img") == 0 and MARKUP in text(page, "#map")
        assert [count(page, selector) for selector in (
            ".run-path", ".vehicle", "#speed .series", "#level .series", "#phase-plane .series",
            "#section-curvature .series")] == 6 * [2]
        labels = "<img src=x>/run (field.gamma=0.5)b/run (field.gamma=0.45)"
        assert text(page, "#map .legend") == text(page, "#phase-plane .legend") == labels
        lengths = [f"{read_summary(run)['metrics']['path_length']:.2f}" for run in runs]
        assert f"path lengthLm{''.join(lengths)}" in text(page, "#metrics")
        assert text(page, "#settings tbody") == "field.gamma0.50.45"
        drag(page, "speed", -100, 50)
        assert count(page, ".stretch[d^=M]") == 2


def test_refuses_what_cannot_share_a_page(tmp_path: Path) -> None:
    for name, latitude in (("a", 47), ("b", 47), ("far", 48)):
        vfnav("run", ROBOT, "--out", name, cwd=tmp_path, status=1,
              *sets("timeout=1", f"origin={{latitude: {latitude}, longitude: 8}}"))
    study = SCENARIOS.parent / "tests" / "formats" / "1" / "study"
    for arguments, message in [
        (["a", "far"], "origin is 48, 8 and that of a is 47, 8"),
        (["a", str(study)], "this is a study, and only runs can be overlaid"),
        (["a", "./a/"], "named twice"),
        (["a", "absent"], "absent: this is not a folder"),
        (["a", "b", "--label", "one"], "one label for each of the 2 runs"),
        (["a", "b", "--out", "a/log.csv"], "ends in .html"),
    ]:
        assert message in vfnav("report", *arguments, cwd=tmp_path, status=2).stderr
    assert not (tmp_path / "comparison.html").exists()
    vfnav("report", "--label", "old", "--label", "new", "a", "b", "--out", "x/y.html", cwd=tmp_path)
    assert '"name":"new"' in (tmp_path / "x" / "y.html").read_text()


def test_a_waypoint_is_called_by_its_name(tmp_path: Path) -> None:
    named = sets("mission.waypoints.0.name='dock: 1'")
    result = vfnav("run", ROBOT, "--out", tmp_path, *named, *sets("timeout=1"), status=1)
    assert "waypoint 'dock: 1' was not reached" in result.stderr
    again = vfnav("run", tmp_path / "scenario.yaml", "--out", tmp_path / "again", status=1)
    assert again.stderr == result.stderr
    too_long = sets("mission.waypoints.0.name=" + 81 * "x")
    assert "at most 80 bytes" in vfnav("validate", ROBOT, *too_long, status=2).stderr
