#!/usr/bin/python3
"""Measures `vfnav identify` on seeded cars, and prints the table of docs/measurements/identify.md.

    scripts/identify_accuracy.py [CARS [SEED]]
"""

import json
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VFNAV = ROOT / "build" / "bin" / "vfnav"
ENGINES = ("kinematic", "single_track", "mujoco")
# Angles are in degrees.
RANGES = {
    "delay": (0.03, 0.2),
    "speed_lag": (0.15, 0.6),
    "steering_lag": (0.08, 0.25),
    "steering_bias": (-2, 2),
    "steering_gain": (0.9, 1.1),
    "steering_backlash": (0.5, 2),
    "heading_offset": (-2, 2),
    "understeer": (1, 5),
    "side_slip": (1, 5),
    "dead_band": (0.05, 0.2),
}
STATED = re.compile(r"^ +(\w+): (\S+).*?# (?:± ([\d.]+))?", re.MULTILINE)


def draw_car(engine: str, chance: random.Random) -> tuple[dict[str, float], dict[str, object]]:
    """The true values, as far as they are known, and the `sim` block that has them."""
    car = {key: chance.uniform(*bounds) for key, bounds in RANGES.items()}
    sim: dict[str, object] = {
        "engine": engine,
        "response": {key: car[key] for key in ("delay", "speed_lag", "steering_lag")},
        "steering_gain": car["steering_gain"],
        "dead_band": car["dead_band"],
        "pose_rate": 20,
    }
    for key in ("steering_bias", "steering_backlash", "heading_offset"):
        sim[key] = f"{car[key]} deg"
    understeer = f"{car['understeer']} deg"
    if engine == "kinematic":
        sim["understeer"] = understeer
        del car["side_slip"]
    elif engine == "single_track":
        slip = f"{car['side_slip']} deg"
        sim["engine"] = {"type": engine, "understeer": understeer, "rear_slip": slip}
    else:
        del car["understeer"], car["side_slip"]
    return car, sim


def identify(sim: dict[str, object], seed: int, folder: str) -> str:
    changes = (f"sim={json.dumps(sim)}", f"seed={seed}", "vehicle.limits.max_speed=2.5")
    flags = [word for change in changes for word in ("--set", change)]
    scenario = ROOT / "scenarios" / "response" / "calibrate.yaml"
    subprocess.run([VFNAV, "run", scenario, "--out", folder, "--overwrite", *flags],
                   capture_output=True, check=False)
    return subprocess.run([VFNAV, "identify", folder], capture_output=True, text=True,
                          check=False).stdout


def main(cars: int = 30, seed: int = 2) -> None:
    chance = random.Random(seed)
    errors: dict[tuple[str, str], list[float]] = defaultdict(list)
    covered: dict[str, list[bool]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for engine in ENGINES:
            for _ in range(cars):
                car, sim = draw_car(engine, chance)
                block = identify(sim, chance.randrange(10**6), folder)
                for key, value, sigma in STATED.findall(block):
                    if key not in car:
                        continue
                    errors[key, engine].append(float(value) - car[key])
                    if sigma:
                        covered[engine].append(abs(float(value) - car[key]) <= 3 * float(sigma))

    def cell(found: list[float]) -> str:
        if not found:
            return ""
        rms = math.sqrt(statistics.fmean(error**2 for error in found))
        return f"{rms:.2g}" + (f" ({len(found)})" if len(found) < cars else "")

    for key, (low, high) in RANGES.items():
        cells = " | ".join(cell(errors[key, engine]) for engine in ENGINES)
        print(f"| `{key}` | {low} to {high} | {cells} |")
    shares = " | ".join(f"{statistics.fmean(covered[engine]):.0%}" for engine in ENGINES)
    print(f"| Within 3 stated errors | | {shares} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
