"""What `./dev paper` gives, against the paper's formulas as they are written out here."""

import json
import math
import subprocess
import sys
from pathlib import Path

import pytest
from harness import ROOT, VFNAV, read_log, read_summary, vfnav

pytestmark = pytest.mark.release_only

RADIUS = 4
PI, D = math.pi, 2 * math.sqrt(2)
# From the paper's Table I: the start, the goal and the speed there.
ROBOTS = {
    2: ((1e-4, 1e-4, 1e-4), (0, 4, PI), 0),
    5: ((0.8, 0.7, -5 * PI / 6), (-D, D, -3 * PI / 4), 0),
    6: ((-0.5, 0.7, -PI / 5), (-D, -D, -PI / 4), 0),
    7: ((-1.2, -0.9, PI / 4), (D, -D, PI / 4), 0),
    8: ((0.4, -0.7, 5 * PI / 8), (D, D, 3 * PI / 4), 0),
    9: ((4.9, 4.8, -3 * PI / 5), (-4, 0, -PI / 2), 0.2),
    10: ((-3.9, 3.8, 2 * PI / 3), (0, -4, 0), 0.4),
    11: ((-4.2, -4.5, -2 * PI / 5), (4, 0, PI / 2), 0.6),
    12: ((5.4, -4.2, -PI / 2), (0, 4, PI), 0.8),
}


def profile(eta: float, gamma: float) -> tuple[float, float, float]:
    """The tangential gain, the normal gain and the curvature."""
    if eta <= 1:
        along = 1 - (1 - eta) ** (1 + gamma)
        bend = (1 - (1 - eta) ** gamma) / eta + (2 + gamma) * (1 - eta) ** gamma
    else:
        along = 1 - (1 - 1 / eta) ** (1 + gamma)
        bend = (1 - (1 + gamma / eta) * (1 - 1 / eta) ** gamma) / eta
    return along, math.copysign(math.sqrt(1 - along**2), 1 - eta), bend / RADIUS


def law(x: float, y: float, heading: float, goal: tuple[float, ...],
        least: float) -> tuple[float, float, float, float]:
    """The speed, the curvature, the heading error and η."""
    eta = math.hypot(x, y) / RADIUS
    along, outward, bend = profile(eta, 0.5)
    error = math.remainder(heading - math.atan2(y, x) - math.atan2(along, outward), 2 * PI)
    curvature = bend - (1 - bend) * math.copysign(abs(math.sin(error)) ** 0.6, error)
    room, turn_room = 1 - least, 1 - least * abs(curvature)
    top = least + room * turn_room / (turn_room + room * abs(curvature))
    far = math.hypot(x - goal[0], y - goal[1]) ** 2 + 4 * (1 - math.cos(error))
    return least + (top - least) * -math.expm1(-(far**0.4)), curvature, error, eta


def settling_times(robot: int) -> list[float]:
    """T_c, T_b and T_d, with each command held for 0.01 s."""
    (x, y, heading), goal, least = ROBOTS[robot]
    time = aligned = on_circle = 0.0
    while (math.hypot(x - goal[0], y - goal[1]) > 0.1
           or abs(math.remainder(heading - goal[2], 2 * PI)) > 0.05):
        pace, curvature, error, eta = law(x, y, heading, goal, least)
        turn = 0.01 * pace * curvature
        x += 0.01 * pace * math.cos(heading + turn / 2)
        y += 0.01 * pace * math.sin(heading + turn / 2)
        heading += turn
        time += 0.01
        aligned = time if abs(error) > 0.01 else aligned
        on_circle = time if abs(eta - 1) > 0.01 else on_circle
    return [aligned, on_circle, time]


def period(least: float) -> float:
    """The integral of ds / v around the circle."""
    angles = [2 * PI * (step + 0.5) / 2000 for step in range(2000)]
    paces = [law(RADIUS * math.cos(angle), RADIUS * math.sin(angle), angle + PI / 2,
                 (RADIUS, 0), least)[0] for angle in angles]
    return sum(2 * PI * RADIUS / len(paces) / pace for pace in paces)


def test_the_figures_agree_with_the_papers_formulas(tmp_path: Path) -> None:
    printed = subprocess.run([sys.executable, ROOT / "scripts" / "paper.py", VFNAV, tmp_path],
                             capture_output=True, text=True, check=True).stdout
    lines = [[cell.strip() for cell in line.split("|")[1:-1]] for line in printed.splitlines()]
    table_one = {int(cells[0]): cells[1:] for cells in lines if cells and cells[0].isdigit()
                 and len(cells) == 8}
    assert [row[0] for row in table_one.values()] == ["timeout"] + 11 * ["arrived"]
    assert {row[6] for row in table_one.values()} == {"0.00"}
    for robot, (_, _, least) in ROBOTS.items():
        row = table_one[robot]
        assert list(map(float, row[1:4])) == pytest.approx(settling_times(robot), abs=0.04), robot
        if least > 0:
            assert float(row[4]) == pytest.approx(period(least), rel=0.002)
            assert float(row[4]) < float(row[5])
    for tick in read_log(tmp_path / "rob03")[:1000]:
        assert math.hypot(tick["x"], tick["y"]) == pytest.approx(RADIUS * 1.096468502642562)

    for name, label in [("outdoor_ideal", "ideal car"), ("outdoor", "with lags and noise")]:
        arrivals = read_summary(tmp_path / name)["waypoints"]
        assert [each["name"] for each in arrivals] == 4 * [f"WP {n % 7}" for n in range(1, 8)]
        position = sum(each["position_error"] for each in arrivals[7:]) / 21
        heading = math.degrees(sum(each["heading_error"] for each in arrivals[7:]) / 21)
        assert [f"Simulated, {label}", f"{position:.3f}", f"{heading:.2f}"] in [
            cells[:3] for cells in lines]
        assert position < 0.051 and heading < 1  # the paper's tolerance

    for gamma in (0.5, 1, 1.5):
        (report,) = json.loads(vfnav("report", tmp_path / f"gamma{gamma}", "--json").stdout)
        section = report["cross_section"]
        assert section[0][0] < 0.02 and section[-1][0] == pytest.approx(3)
        for eta, *measured in section:
            assert measured == pytest.approx(profile(eta, gamma), abs=1e-3), eta
