"""Parking from file to records. Contact is judged from the log, with none of vfnav's code."""

import os
from pathlib import Path

import pytest
import yaml
from contact import least_gap_of_run
from harness import SCENARIOS, read_summary, vfnav

# m: the shortest known for each case of TPCAP, with no margin and with jumps in curvature.
BEST_LENGTHS = {1: 10.49, 2: 19.05, 4: 9.18, 7: 9.63, 9: 38.01, 10: 27.91, 12: 23.15, 13: 13.53,
                16: 15.15, 17: 8.25}
TYPICAL = {"delay": 0.1, "speed_lag": 0.4, "steering_lag": 0.15, "max_steering_rate": 0.7}


@pytest.mark.parametrize("name", ["parallel", "perpendicular", "turn_in_place"])
def test_the_examples_park_without_contact(tmp_path: Path, name: str) -> None:
    vfnav("run", SCENARIOS / "parking" / f"{name}.yaml", "--out", tmp_path)
    assert least_gap_of_run(tmp_path) > 0.04


def tpcap_scenario(case: Path, typical: bool) -> str:
    """Moved so that it starts at the origin."""
    x0, y0, heading, x, y, goal_heading, count, *rest = map(float, case.read_text().split(","))
    sizes, numbers = rest[:int(count)], iter(rest[int(count):])
    polygons = [[[next(numbers) - x0, next(numbers) - y0] for _ in range(int(n))] for n in sizes]
    text: str = yaml.safe_dump({
        "vehicle": {"type": "ackermann", "wheelbase": 2.8, "max_steering_angle": 0.75,
                    "footprint": {"front": 3.76, "rear": 0.929, "width": 1.942},
                    "limits": {"max_speed": 2.5, "max_reverse_speed": 2.5},
                    "response": TYPICAL if typical else {}},
        "field": "route",
        "law": "precise",
        "start": {"x": 0, "y": 0, "heading": heading},
        "mission": {"waypoints": [{"x": x - x0, "y": y - y0, "heading": goal_heading}]},
        "obstacles": [{"polygon": polygon} for polygon in polygons],
        "sim": {"noise": {"position": 0.01, "heading": 0.002}} if typical else {},
    })
    return text


@pytest.mark.release_only
@pytest.mark.parametrize("typical", [False, True])
def test_the_cases_of_tpcap(tmp_path: Path, typical: bool) -> None:
    if not os.environ.get("VFNAV_TEST_DATA"):
        pytest.skip("VFNAV_TEST_DATA is not set")
    lengths = {}
    for number in [*BEST_LENGTHS, 19]:
        scenario, records = tmp_path / f"{number}.yaml", tmp_path / str(number)
        case = Path(os.environ["VFNAV_TEST_DATA"]) / "parking" / f"Case{number}.csv"
        scenario.write_text(tpcap_scenario(case, typical))
        # Case 7 leaves less room than a vehicle with a response is allowed to use.
        refused = typical and number == 7
        vfnav("run", scenario, "--out", records, status=int(refused))
        assert least_gap_of_run(records) > 0, number
        lengths[number] = read_summary(records)["metrics"]["path_length"]
    if not typical:
        assert sum(lengths[number] for number in BEST_LENGTHS) < 1.2 * sum(BEST_LENGTHS.values())
