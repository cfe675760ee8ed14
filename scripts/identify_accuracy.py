#!/usr/bin/python3
"""Measures `vfnav identify` on seeded cars, and prints a table of docs/measurements/identify.md.

    scripts/identify_accuracy.py accuracy|detection [CARS [SEED]]
"""

import itertools
import json
import math
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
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
# `identify` prints these only if it finds them.
EFFECTS = ("understeer", "side_slip", "steering_backlash", "dead_band", "max_acceleration")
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


def identify(sim: dict[str, object], seed: int, folder: str, speed: float = 2.5) -> str:
    changes = (f"sim={json.dumps(sim)}", f"seed={seed}", f"vehicle.limits.max_speed={speed}")
    flags = [word for change in changes for word in ("--set", change)]
    scenario = ROOT / "scenarios" / "response" / "calibrate.yaml"
    subprocess.run([VFNAV, "run", scenario, "--out", folder, "--overwrite", *flags],
                   capture_output=True, check=False)
    return subprocess.run([VFNAV, "identify", folder], capture_output=True, text=True,
                          check=False).stdout


def accuracy(cars: int = 30, seed: int = 2) -> None:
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


def detection(cars: int = 30, seed: int = 3) -> None:
    """Counts the effects that are printed for cars that have none of them, or only understeer."""
    chance = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        for speed, understeers in itertools.product((1.2, 2.5), (False, True)):
            printed: Counter[str] = Counter()
            for _ in range(cars):
                _, sim = draw_car("kinematic", chance)
                del sim["steering_backlash"], sim["dead_band"]
                if not understeers:
                    del sim["understeer"]
                block = identify(sim, chance.randrange(10**6), folder, speed)
                printed.update(key for key, _, _ in STATED.findall(block))
            cells = " | ".join(str(printed[key]) for key in EFFECTS)
            print(f"| {speed} | {'1 to 5' if understeers else 'none'} | {cells} |")


if __name__ == "__main__":
    tables = {"accuracy": accuracy, "detection": detection}
    if len(sys.argv) < 2 or sys.argv[1] not in tables:
        sys.exit(__doc__)
    tables[sys.argv[1]](*map(int, sys.argv[2:]))
