#!/usr/bin/python3
"""The search behind the defaults of `pure_pursuit` and `stanley`; see docs/reference/baselines.md.

    scripts/tune_trackers.py [TRIALS [SEED]]
"""

import csv
import itertools
import json
import math
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[1]
VFNAV = ROOT / "build" / "bin" / "vfnav"
PHYSICS = ROOT / "scenarios" / "physics"
ROWS = ("gain", "backlash", "heading offset", "mild")
Law = dict[str, object]


@dataclass(frozen=True)
class Scales:
    """What the defaults are multiples of."""

    reaction: float  # s: the period, the delay and the steering's lag
    radius: float  # m, of the tightest turn
    wheelbase: float  # m


def scales_of(file: Path) -> Scales:
    printed = subprocess.run([VFNAV, "validate", file], capture_output=True, check=True).stdout
    scenario = yaml.safe_load(printed)
    vehicle = scenario["vehicle"]
    response = vehicle["response"]
    return Scales(1 / scenario["rate"] + response["delay"] + response["steering_lag"],
                  1 / vehicle["limits"]["max_curvature"], vehicle["wheelbase"])


def candidates(size: Scales) -> Iterator[tuple[str, Law]]:
    yield "precise", {"type": "precise"}
    for time, least in itertools.product((1, 1.5, 2, 2.5, 3), (0.15, 0.25, 0.35, 0.5)):
        yield f"pure_pursuit {time} {least}", {
            "type": "pure_pursuit",
            "lookahead_time": time * size.reaction,
            "min_lookahead": least * size.radius,
        }
    for gain, length, axle in itertools.product((0.25, 0.5, 1), (0.1, 0.3), (0.5, 1, 2)):
        yield f"stanley {gain} {length} {axle}", {
            "type": "stanley",
            "gain": gain / size.reaction,
            "softening_speed": gain / size.reaction * length * size.radius,
            "front_axle": axle * size.wheelbase,
        }


def run_study(study: dict[str, object], folder: Path) -> list[dict[str, str]]:
    (folder / "study.yaml").write_text(json.dumps(study))
    subprocess.run([VFNAV, "study", folder / "study.yaml", "--out", folder / "out", "--overwrite",
                    "--threads", "1"], capture_output=True, check=True)
    with (folder / "out" / "trials.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def describe(trials: list[dict[str, str]], *columns: str) -> str:
    def mean(column: str) -> float:
        return statistics.fmean([float(row[column]) for row in trials if row[column]] or [math.nan])

    arrived = sum(row["outcome"] == "arrived" for row in trials)
    return f"{arrived:4}/{len(trials)}" + "".join(f" {mean(column):7.4f}" for column in columns)


def main(trials: int = 10, seed: int = 9001) -> None:
    faults = yaml.safe_load((PHYSICS / "faults.yaml").read_text())
    car, road = PHYSICS / "car.yaml", PHYSICS / "winding_road.yaml"
    measures = ("cross_track_rms", "steering_activity")
    parking = ("position_error", "heading_error", "time", "plan_error_rms", "steering_activity")
    print("law; the car: arrived,", *parking, "; the road: arrived,", *measures)
    with tempfile.TemporaryDirectory() as name:
        for (label, law), (_, road_law) in zip(candidates(scales_of(car)),
                                               candidates(scales_of(road))):
            variants = {row: {**faults["variants"][row], "law": law} for row in ROWS}
            parked = run_study({**faults, "scenario": str(car), "trials": trials, "seed": seed,
                                "variants": variants}, Path(name))
            driven = run_study({"scenario": str(road), "trials": 2, "seed": seed,
                                "variants": {"road": {"law": road_law}}}, Path(name))
            print(f"{label:24}", describe(parked, *parking), describe(driven, *measures))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
