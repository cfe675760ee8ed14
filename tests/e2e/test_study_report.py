"""A study's report.html, in a real browser."""

import json
import re
from pathlib import Path

import pytest
from browser import count, open_page, text
from harness import SCENARIOS, read_summary, sets, vfnav
from selenium.webdriver.support.select import Select

STUDY = SCENARIOS / "paper" / "constant_speed.yaml"
NAME = "=</script><img src=x>"


@pytest.mark.release_only
def test_draws_the_table_boxes_paths_and_curves(tmp_path: Path) -> None:
    changes = sets(
        "trials=110", "variants.ft_gvf=null", f'variants={{"{NAME}": {{timeout: 1}}}}',
        "sweep.rate=[10, 20]", "sweep.mission.arrival=[entry]",
    )
    vfnav("study", STUDY, "--out", tmp_path, *changes)
    groups = read_summary(tmp_path)["groups"]
    with open_page(tmp_path / "report.html") as page:
        assert count(page, "img") == 0
        assert text(page, "#outcome") == "finished"
        assert count(page, "#results tbody tr") == 6
        assert f"{groups[0]['metrics']['time']['mean']:.2f}" in text(page, "#results tbody tr")
        assert text(page, "#results tbody tr:last-child").startswith(NAME + ", 20, entry0/110")
        assert f"--replay 0 --variant '{NAME}' --point 1" in text(page, "#failures")
        assert count(page, "#paths-1 .arrived") == 100
        assert count(page, "#paths-2 .timeout") == 100
        assert count(page, "#box-time .box") == 2

        # The dots of the two variants' means stand in the order of the means.
        dots = page.find_elements("css selector", "#box-time circle")
        assert float(dots[0].get_attribute("cx")) > float(dots[1].get_attribute("cx"))
        assert groups[0]["metrics"]["time"]["mean"] > groups[2]["metrics"]["time"]["mean"]

        assert count(page, "#sweep circle") == 4
        assert count(page, "#sweep-arrivals circle") == 6
        Select(page.find_elements("css selector", "select")[1]).select_by_index(5)
        assert "mean path length" in text(page, "#sweep svg")
        Select(page.find_elements("css selector", "select")[0]).select_by_index(1)
        assert "entry" in text(page, "#sweep-0 svg")


@pytest.mark.release_only
@pytest.mark.parametrize("word", ["completed", "succeeded"])
def test_trials_without_a_goal_are_not_said_to_arrive(tmp_path: Path, word: str) -> None:
    variants = {"timed": {"mission.duration": 5, "mission.path.closed": True}}
    if word == "succeeded":
        variants["to_the_end"] = {}
    path = {"points": [[0, 0], [10, 0], [20, 10], [10, 20], [0, 20], [-10, 10]]}
    scenario = {"vehicle": "unicycle", "field": "route", "law": "precise",
                "mission": {"path": path}}
    (tmp_path / "s.yaml").write_text(json.dumps(
        {"scenario": scenario, "trials": 2, "variants": variants, "sweep": {"rate": [20, 25]}}))
    table = vfnav("study", tmp_path / "s.yaml", "--out", tmp_path / "out").stdout
    assert word in table and "arriv" not in table.split("records")[0]
    for group in read_summary(tmp_path / "out")["groups"]:
        assert (group["arrived"], group["completed"]) == (2, 2 * (group["variant"] == "timed"))
    with open_page(tmp_path / "out" / "report.html") as page:
        assert word in text(page, "#results thead")
        assert f"share that {word}" in text(page, "#sweep-arrivals")
        assert "arriv" not in page.find_element("css selector", "body").text.lower()


@pytest.mark.release_only
def test_sweep_axes_have_units_and_nothing_shows_rounding_noise(tmp_path: Path) -> None:
    sweeps = sets("trials=7", "variants.gvf=null", "variants.ft_gvf=null",
                  "sweep.mission.tolerance.heading=[1 deg, 3 deg, 10 deg]",
                  "sweep.field.radius=[4, 5]")
    printed = vfnav("study", STUDY, "--out", tmp_path, *sweeps).stdout
    assert "ft_c2vf, 3 deg, 5" in printed
    noise = re.compile(r"\de[-−][1-9]\d")
    assert not noise.search(printed)
    with open_page(tmp_path / "report.html") as page:
        axis = page.find_elements("css selector", "#sweep g > text[text-anchor=middle]")
        assert axis[0].text == "mission.tolerance.heading (°), log scale"
        assert [tick.text for tick in axis[2:]] == ["1", "3", "10"]
        assert text(page, "#sweep .legend") == "ft_c2vf, 4 mft_c2vf, 5 m"
        assert "field.radius (m)" in text(page, "#results th")
        assert not noise.search(page.find_element("tag name", "body").text)


def test_is_drawn_again_the_same_from_the_records(tmp_path: Path) -> None:
    vfnav("study", STUDY, "--out", tmp_path, *sets("trials=2"))
    first = (tmp_path / "report.html").read_bytes()
    (tmp_path / "report.html").unlink()
    vfnav("report", tmp_path)
    assert (tmp_path / "report.html").read_bytes() == first

    (tmp_path / "summary.json").write_text("[]")
    assert "not a study's summary" in vfnav("report", tmp_path, status=2).stderr
    (tmp_path / "summary.json").unlink()
    assert "--resume" in vfnav("report", tmp_path, status=2).stderr
    vfnav("study", "study.yaml", "--out", ".", "--resume", cwd=tmp_path)
    assert (tmp_path / "report.html").read_bytes() == first
