"""Runs the paper's Table I, outdoor experiment and field profiles, and prints their figures.

Usage: paper.py VFNAV FOLDER. Everything is done with `vfnav run` and `vfnav report`.
"""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

SCENARIOS = Path(__file__).resolve().parents[1] / "scenarios" / "paper"
RADIUS = 4  # m, of the circle in Table I and in profiles.yaml
PASSING_SPEEDS = {9: 0.2, 10: 0.4, 11: 0.6, 12: 0.8}  # m/s, by robot
GAMMAS = (0.5, 1, 1.5)
# The paper gives no figures for its car's lags or its sensor's noise. These are our assumption.
DISTURBANCES = (
    "sim.response={delay: 0.04, speed_lag: 0.2, steering_lag: 0.1}",
    "sim.noise={position: 0.005, heading: 0.002}",
)


class Paper:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def vfnav(self, *arguments: object, statuses: tuple[int, ...] = (0,)) -> Any:
        command = [self.program, *map(str, arguments), "--json"]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode not in statuses:
            sys.exit(f"{' '.join(command)} exited with {result.returncode}:\n{result.stderr}")
        return json.loads(result.stdout)

    def run(self, name: str, scenario: str, *settings: str) -> Any:
        """Gives the summary. A run that does not arrive is a result too."""
        changes = [word for setting in settings for word in ("--set", setting)]
        return self.vfnav("run", SCENARIOS / scenario, "--out", self.folder / name, "--overwrite",
                          *changes, statuses=(0, 1))

    def overlay(self, page: str, labels: dict[str, str]) -> Any:
        """`labels` are by the runs' names. Gives each run's figures."""
        flags = [word for label in labels.values() for word in ("--label", label)]
        folders = [self.folder / name for name in labels]
        return self.vfnav("report", *folders, *flags, "--out", self.folder / page)

    def table_one(self) -> str:
        rows = []
        for group in (1, 2, 3):
            robots = range(4 * group - 3, 4 * group + 1)
            summaries = [self.run(f"rob{robot:02}", f"rob{robot:02}.yaml") for robot in robots]
            labels = {f"rob{robot:02}": f"Rob. {robot}" for robot in robots}
            reports = self.overlay(f"group{group}.html", labels)
            for robot, summary, report in zip(robots, summaries, reports):
                figures, arrivals = report["figures"], summary["waypoints"]
                speed = PASSING_SPEEDS.get(robot)
                times = (
                    figures.get("heading_settling_time"), figures.get("level_settling_time"),
                    arrivals[0]["time"] if arrivals else None, figures.get("loop_period"),
                    2 * math.pi * RADIUS / speed if speed else None, limited_time(summary),
                )
                rows.append([str(robot), summary["outcome"], *(fixed(time, 2) for time in times)])
        return table(["Rob.", "Outcome", "T_c, s", "T_b, s", "T_d, s", "ΔT, s",
                      "Paper's bound on ΔT, s", "At a limit, s"], rows)

    def outdoor(self) -> str:
        labels = {"outdoor_ideal": "ideal car", "outdoor": "with lags and noise"}
        summaries = [self.run("outdoor_ideal", "seven_waypoints.yaml"),
                     self.run("outdoor", "seven_waypoints.yaml", *DISTURBANCES)]
        reports = self.overlay("outdoor.html", labels)
        rows = [["The paper's car", "0.039", "0.35", "nearly 5", "0", "not given"]]
        for (name, label), summary, report in zip(labels.items(), summaries, reports):
            figures = report["figures"]
            with (self.folder / name / "log.csv").open(newline="") as log:
                top_speed = max(float(row["speed"]) for row in csv.DictReader(log))
            rows.append([
                f"Simulated, {label}", fixed(figures["loop_position_error"], 3),
                fixed(math.degrees(figures["loop_heading_error"]), 2), fixed(top_speed, 2),
                fixed(limited_time(summary), 2), fixed(figures["loop_period"], 1),
            ])
        return table(["", "Mean error, m", "Mean error, °", "Top speed, m/s", "At a limit, s",
                      "Loop, s"], rows)

    def profiles(self) -> str:
        labels = {f"gamma{gamma}": f"γ = {gamma}" for gamma in GAMMAS}
        for name, gamma in zip(labels, GAMMAS):
            self.run(name, "profiles.yaml", f"field.gamma={gamma}")
        rows = []
        for gamma, report in zip(GAMMAS, self.overlay("profiles.html", labels)):
            section = report["cross_section"]
            on_circle = next(row for row in section if row[0] >= 1)
            rows.append([
                str(gamma), f"{section[0][3]:.3f} at η = {section[0][0]:.3f}",
                fixed(2 * (1 + gamma) / RADIUS, 3), fixed(on_circle[3], 3), fixed(1 / RADIUS, 3),
            ])
        return table(["γ", "κ_χ near the centre, 1/m", "Paper's limit at η = 0, 1/m",
                      "κ_χ on the circle, 1/m", "Paper's 1/r, 1/m"], rows)


def limited_time(summary: Any) -> float:
    return float(max(summary["metrics"]["saturation_time"], summary["metrics"]["guard_time"]))


def fixed(value: float | None, decimals: int) -> str:
    return "–" if value is None else f"{value:.{decimals}f}"


def table(headings: list[str], rows: list[list[str]]) -> str:
    """In Markdown, with the columns aligned for a terminal."""
    widths = [max(3, *map(len, column)) for column in zip(headings, *rows)]
    lines = [headings, ["-" * width for width in widths], *rows]
    return "\n".join(
        f"| {' | '.join(cell.ljust(width) for cell, width in zip(line, widths))} |"
        for line in lines
    )


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    paper = Paper(sys.argv[1], Path(sys.argv[2]))
    parts = (
        ("Table I", paper.table_one(), ("group1.html", "group2.html", "group3.html")),
        ("The outdoor experiment, over loops 2 to 4", paper.outdoor(),
         ("outdoor/report.html", "outdoor.html")),
        ("The field's profiles", paper.profiles(), ("profiles.html",)),
    )
    text = "\n".join(
        f"## {title}\n\n{figures}\n\n" + "".join(f"- {paper.folder / page}\n" for page in pages)
        for title, figures, pages in parts
    )
    (paper.folder / "figures.md").write_text(text, encoding="utf-8")
    print(text, end="")


if __name__ == "__main__":
    main()
