#!/usr/bin/python3
"""The figures of docs/measurements/live.md. Contact is judged from log.csv alone.

    scripts/live_figures.py barn FOLDER      the BARN worlds: cylinders.csv, reference_lengths.csv
    scripts/live_figures.py clutter COUNT    seeded worlds of the same kind
    scripts/live_figures.py walkers COUNT    a car among people who cross its way
"""

import argparse
import collections
import csv
import heapq
import json
import math
import random
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

VFNAV = Path(__file__).resolve().parents[1] / "build" / "bin" / "vfnav"
POST, CELL = 0.075, 0.15  # m: a post's radius, and the grid that the posts stand on
START, GOAL = (-2.25, 3.0), (-2.25, 13.0)
Cell = tuple[int, int]


@dataclass(frozen=True)
class Case:
    name: str
    scenario: dict[str, Any]
    reference_length: float = 0  # m


@dataclass(frozen=True)
class Result:
    case: Case
    summary: dict[str, Any]
    least_gap: float  # m between the body and any obstacle
    contact: str  # empty if there was none
    crossing_time: float  # s until within 1 m of the goal


def barn_case(name: str, posts: list[tuple[float, float]], reference_length: float) -> Case:
    return Case(name, {
        "vehicle": {
            "type": "unicycle", "track": 0.376, "turn_in_place": True,
            "footprint": {"front": 0.254, "rear": 0.254, "width": 0.43},
            "limits": {"max_speed": 2, "max_yaw_rate": 2, "max_acceleration": 2},
            "response": {"delay": 0.04, "speed_lag": 0.1, "steering_lag": 0.1,
                         "max_acceleration": 2}},
        "field": "route", "law": "precise", "timeout": 100,
        "lidar": {"range": 10, "field_of_view": "270 deg", "beams": 720, "rate": 10},
        "start": {"x": START[0], "y": START[1], "heading": "90 deg"},
        "mission": {"waypoints": [{"x": GOAL[0], "y": GOAL[1]}]},
        "sim": {"obstacles": [{"circle": {"x": x, "y": y, "radius": POST}} for x, y in posts]},
    }, reference_length)


def barn_cases(folder: Path) -> Iterator[Case]:
    posts = collections.defaultdict(list)
    with (folder / "cylinders.csv").open(newline="") as rows:
        for row in csv.DictReader(rows):
            posts[row["world"]].append((float(row["x"]), float(row["y"])))
    with (folder / "reference_lengths.csv").open(newline="") as rows:
        for row in csv.DictReader(rows):
            yield barn_case(row["world"], posts[row["world"]], float(row["length"]))


def around(cell: Cell, reach: int) -> Iterator[Cell]:
    steps = range(-reach, reach + 1)
    return ((cell[0] + i, cell[1] + j) for i in steps for j in steps)


def grid_length(filled: set[Cell]) -> float | None:
    """m from the start to the goal for a square of five cells, as BARN plans its reference."""
    blocked = {near for cell in filled for near in around(cell, 2)}
    costs: dict[Cell, float] = {}
    frontier = [(0.0, (14, 20))]
    while frontier:
        cost, cell = heapq.heappop(frontier)
        if cell == (14, 86):
            return cost * CELL
        if cell not in costs and cell not in blocked and 0 <= cell[0] < 30 and cell[1] < 90:
            costs[cell] = cost
            for near in around(cell, 1):
                heapq.heappush(frontier, (cost + math.dist(cell, near), near))
    return None


def clutter_case(seed: int) -> Case:
    """Random cells, smoothed by a cellular automaton, in BARN's corridor."""
    chance = random.Random(seed)
    area = [(i, j) for i in range(1, 29) for j in range(34, 64)]
    walls = {(i, j) for i in (0, 29) for j in range(64)} | {(i, 0) for i in range(30)}
    while True:
        share = chance.uniform(0.22, 0.42)
        filled = {cell for cell in area if chance.random() < share}
        for _ in range(chance.randint(2, 4)):
            solid = filled | walls
            counts = {cell: sum(near in solid for near in around(cell, 1)) for cell in area}
            filled = {cell for cell in area if counts[cell] >= (3 if cell in filled else 5)}
        if length := grid_length(filled | walls):
            posts = [(round(CELL * i - 4.425, 3), round(CELL * j + POST, 3))
                     for i, j in sorted(filled | walls)]
            return barn_case(str(seed), posts, length)


def walkers_case(seed: int) -> Case:
    """Each walker crosses within 4 s of when the car would pass, and never looks or stops."""
    chance = random.Random(seed)
    top_speed = chance.uniform(2, 4)
    walkers = []
    for _ in range(chance.randint(2, 5)):
        x, speed = chance.uniform(12, 42), chance.uniform(0.5, 1.5)
        time = max(2.0, 1 + (x - 2) / top_speed + chance.uniform(-4, 4))
        course = chance.choice((-1, 1)) * math.radians(chance.uniform(70, 110))
        vx, vy = speed * math.cos(course), speed * math.sin(course)
        circle = {"x": x - vx * time, "y": -vy * time, "radius": chance.uniform(0.2, 0.35)}
        walkers.append({"circle": circle, "velocity": {"x": vx, "y": vy}})
    return Case(str(seed), {
        "vehicle": {
            "type": "ackermann", "wheelbase": 2.7, "max_steering_angle": "35 deg",
            "footprint": {"front": 3.6, "rear": 0.9, "width": 1.8},
            "limits": {"max_speed": top_speed, "max_acceleration": 2},
            "response": {"delay": 0.1, "speed_lag": 0.3, "steering_lag": 0.15,
                         "max_acceleration": 2}},
        "field": "route", "law": "precise", "seed": seed,
        "lidar": {"range": 15, "mount": {"x": 3.6, "y": 0, "heading": 0}},
        "mission": {"waypoints": [{"x": 50, "y": 0, "heading": 0}]},
        "sim": {"obstacles": walkers}})


def judge(case: Case, folder: Path) -> Result:
    log: Any = np.genfromtxt(folder / "log.csv", delimiter=",", names=True,
                             usecols=range(7))  # t to speed_cmd
    body = case.scenario["vehicle"]["footprint"]
    x, y, radius, vx, vy = np.array([
        [*item["circle"].values(), *item.get("velocity", {"x": 0, "y": 0}).values()]
        for item in case.scenario["sim"]["obstacles"]]).T
    # Rows are ticks and columns are obstacles, in the body's frame.
    dx = x + np.outer(log["t"], vx) - log["x"][:, None]
    dy = y + np.outer(log["t"], vy) - log["y"][:, None]
    cos, sin = np.cos(log["heading"])[:, None], np.sin(log["heading"])[:, None]
    ahead, aside = cos * dx + sin * dy, cos * dy - sin * dx
    gaps = np.hypot(ahead - np.clip(ahead, -body["rear"], body["front"]),
                    np.maximum(0, np.abs(aside) - body["width"] / 2)) - radius
    summary = json.loads((folder / "summary.json").read_text())
    contact = ""
    if gaps.min() <= 0 or summary["outcome"] == "collision":
        tick, obstacle = np.unravel_index(gaps.argmin(), gaps.shape)
        row = log[tick]
        if abs(row["speed"]) < 0.02:
            contact = "hit while standing"
        elif ahead[tick, obstacle] > body["front"] or vx[obstacle] == vy[obstacle] == 0:
            contact = "drove into it"
        else:
            contact = "hit in the side while " + (
                "braking" if row["speed_cmd"] < row["speed"] - 0.05 else "passing")
    near = log["t"][np.hypot(log["x"] - GOAL[0], log["y"] - GOAL[1]) <= 1]
    return Result(case, summary, float(gaps.min()), contact, min(near, default=math.inf))


def drive(case: Case, records: Path, settings: list[str]) -> Result:
    file = records / f"{case.name}.yaml"
    file.write_text(json.dumps(case.scenario))
    run = subprocess.run([VFNAV, "run", file, "--out", records / case.name, "--overwrite",
                          *(f"--set={setting}" for setting in settings)], capture_output=True)
    if run.returncode not in (0, 1, 3):
        raise RuntimeError(run.stderr.decode())
    return judge(case, records / case.name)


def barn_score(result: Result) -> float:
    if result.contact or result.crossing_time > 100:
        return 0
    best = result.case.reference_length / 2  # s at 2 m/s
    return best / min(max(result.crossing_time, 2 * best), 8 * best)


def print_figures(results: list[Result]) -> None:
    for result in results:
        slow = result.case.reference_length > 0 and barn_score(result) < 0.4
        if slow or result.summary["outcome"] != "arrived":
            print(f"{result.case.name}: {result.summary['outcome']} after "
                  f"{result.summary['metrics']['time']:.1f} s",
                  result.contact, result.summary.get("reason") or "")
    print("outcomes", dict(collections.Counter(r.summary["outcome"] for r in results)))
    print("contacts", dict(collections.Counter(r.contact for r in results if r.contact)))
    print(f"least gap without contact {min(r.least_gap for r in results if not r.contact):.3f} m")
    print("median duration "
          f"{statistics.median(r.summary['metrics']['time'] for r in results):.1f} s")
    if results[0].case.reference_length > 0:
        scores = [barn_score(result) for result in results]
        print(f"crossed {sum(score > 0 for score in scores)} of {len(scores)}, "
              f"mean score {statistics.fmean(scores):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("family", choices=("barn", "clutter", "walkers"))
    parser.add_argument("source", help="the folder, or the count")
    parser.add_argument("--seed", type=int, default=1, help="of the first case")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--out", type=Path, help="a folder in which to keep the records")
    arguments = parser.parse_args()
    if arguments.family == "barn":
        cases = list(barn_cases(Path(arguments.source)))
    else:
        make = clutter_case if arguments.family == "clutter" else walkers_case
        cases = [make(arguments.seed + index) for index in range(int(arguments.source))]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        records = arguments.out or Path(scratch)
        records.mkdir(parents=True, exist_ok=True)
        print_figures(list(pool.map(lambda case: drive(case, records, arguments.set), cases)))


if __name__ == "__main__":
    main()
