"""How near a logged run came to its obstacles, measured with Shapely and none of vfnav's code.

    python3 tests/e2e/contact.py RUN_FOLDER...
"""

import csv
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml
from shapely.geometry import Point, Polygon

Corners = Sequence[Sequence[float]]
Circle = tuple[float, float, float]  # x, y, radius
Pose = tuple[float, float, float]  # x, y, heading


def rectangle(front: float, rear: float, width: float) -> Corners:
    return [[front, -width / 2], [front, width / 2], [-rear, width / 2], [-rear, -width / 2]]


def logged_poses(log: Path) -> list[Pose]:
    with log.open(newline="") as rows:
        return [(float(r["x"]), float(r["y"]), float(r["heading"])) for r in csv.DictReader(rows)]


def halfway(a: Pose, b: Pose) -> Pose:
    """On the arc from one pose to the other: forward, in reverse or turning in place."""
    turn = math.remainder(b[2] - a[2], math.tau)
    dx, dy, bulge = (b[0] - a[0]) / 2, (b[1] - a[1]) / 2, math.tan(turn / 4)
    return a[0] + dx + bulge * dy, a[1] + dy - bulge * dx, a[2] + turn / 2


def least_gap(
    poses: Sequence[Pose],
    footprint: Corners,
    polygons: Sequence[Corners],
    circles: Sequence[Circle] = (),
    precision: float = 5e-4,
) -> float:
    """The least distance in m from the body to an obstacle, between the poses too.

    It is 0 for a contact. Any other result proves that there was none, and is too large by at most
    `precision`.
    """
    x0, y0, _ = poses[0]  # the origin here, since some scenes lie 1e9 m from theirs
    solids = [(Polygon([(x - x0, y - y0) for x, y in corners]), 0.0) for corners in polygons]
    solids += [(Point(x - x0, y - y0), radius) for x, y, radius in circles]
    reach = max(math.hypot(x, y) for x, y in footprint)

    def gap(pose: Pose) -> float:
        x, y, cos, sin = pose[0], pose[1], math.cos(pose[2]), math.sin(pose[2])
        body = Polygon([(x + cos * u - sin * v, y + sin * u + cos * v) for u, v in footprint])
        return max(0.0, min(float(body.distance(solid)) - radius for solid, radius in solids))

    shifted = [(x - x0, y - y0, heading) for x, y, heading in poses]
    samples = [(pose, gap(pose)) for pose in shifted]
    least = min(found for _, found in samples)
    spans = list(zip(samples, samples[1:]))
    while spans and least > 1e-7:
        (a, gap_a), (b, gap_b) = first, last = spans.pop()
        turn = abs(math.remainder(b[2] - a[2], math.tau))
        # No point of the body moves farther than this, so the gap cannot change by more.
        travel = math.hypot(b[0] - a[0], b[1] - a[1]) / math.cos(turn / 4) ** 2 + reach * turn
        if (gap_a + gap_b - travel) / 2 < max(least - precision, least / 2):
            middle = halfway(a, b), gap(halfway(a, b))
            least = min(least, middle[1])
            spans += [(first, middle), (middle, last)]
    return least if least > 1e-7 else 0.0


def least_gap_of_run(folder: Path) -> float:
    """For the records of a run that has `vehicle.footprint` and `obstacles`, and no map."""
    scenario = yaml.safe_load((folder / "scenario.yaml").read_text())
    assert "map" not in scenario, "a map's cells are not measured"

    def corners(written: Any) -> Corners:
        return [(float(corner["x"]), float(corner["y"])) for corner in written]

    circles = [item["circle"] for item in scenario["obstacles"] if "circle" in item]
    return least_gap(
        logged_poses(folder / "log.csv"),
        corners(scenario["vehicle"]["footprint"]),
        [corners(item["polygon"]) for item in scenario["obstacles"] if "polygon" in item],
        [(float(c["x"]), float(c["y"]), float(c["radius"])) for c in circles],
    )


if __name__ == "__main__":
    gaps = {name: least_gap_of_run(Path(name)) for name in sys.argv[1:]}
    for name, least_found in gaps.items():
        print(f"{name}: " + (f"{least_found:.4f} m clear" if least_found > 0 else "contact"))
    sys.exit(0 if all(gaps.values()) else 1)
