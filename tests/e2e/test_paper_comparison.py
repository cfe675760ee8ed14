"""The shipped studies against the paper's Table III and its sweep over tolerance."""

from pathlib import Path
from typing import Any

import pytest
from harness import SCENARIOS, read_summary, sets, vfnav

pytestmark = pytest.mark.release_only

COLUMNS = (
    "time", "saturation_time", "control_energy", "yaw_rate_variation",
    "mean_curvature", "path_length", "max_reference_curvature", "max_curvature",
)
ROUNDING = 0.005  # the paper prints two decimals
# None marks a figure that docs/measurements/paper.md explains instead.
PAPER: dict[str, dict[str, tuple[float | None, ...]]] = {
    "variable_speed": {
        "ft_c2vf": (35.00, 0, 20.41, 0.03, 0.27, 24.90, 0.28, 0.84),
        "cvf": (51.84, None, 49.58, 0.04, 0.19, 48.14, 0.65, 0.90),
        "avf": (54.31, 5.08, 51.51, 0.07, 0.26, 49.69, 0.21, 0.85),
    },
    "constant_speed": {
        "ft_c2vf": (24.94, 0, 27.28, None, 0.24, 24.94, 0.28, 0.85),
        "gvf": (20.37, 1.02, 22.83, 0.10, 0.29, 20.38, 0.47, 0.88),
        "ft_gvf": (20.03, 1.08, 22.55, None, 0.29, 20.04, None, 0.90),
    },
}


def groups_of(study: str, out: Path, *changes: str) -> Any:
    vfnav("study", SCENARIOS / "paper" / f"{study}.yaml", "--out", out, *sets(*changes))
    return read_summary(out)["groups"]


@pytest.mark.parametrize("study", PAPER)
def test_the_table_is_reproduced(study: str, tmp_path: Path) -> None:
    papers_only = ["variants.graceful=null"] if study == "variable_speed" else []
    groups = {group["variant"]: group for group in groups_of(study, tmp_path, *papers_only)}
    assert groups["ft_c2vf"]["touched_limit"] == 0
    for variant, printed in PAPER[study].items():
        assert groups[variant]["arrived"] == (999 if variant == "avf" else 1000)
        for column, figure in zip(COLUMNS, printed):
            mean = groups[variant]["metrics"][column]["mean"]
            if column in ("time", "control_energy", "path_length"):
                assert figure is not None
                assert abs(mean - figure) <= 0.02 * figure + ROUNDING, (variant, column)
            elif figure is not None:
                assert mean == pytest.approx(figure, rel=0.05, abs=0.01), (variant, column)


def test_only_the_finite_time_methods_level_off(tmp_path: Path) -> None:
    def times(name: str, tolerances: str, *changes: str) -> dict[str, list[float]]:
        found: dict[str, list[float]] = {}
        sweep = f"sweep.mission.tolerance.position={tolerances}"
        for group in groups_of("tolerance_sweep", tmp_path / name, sweep, *changes):
            assert group["arrived"] == group["trials"]
            found.setdefault(group["variant"], []).append(group["metrics"]["time"]["mean"])
        return found

    loose, tight, tighter = times("loose", "[0.1, 0.03, 0.01]", "trials=5")["cvf"]
    assert tighter > 2 * tight > 4 * loose
    fine = times("fine", "[0.001, 0.0001]", "variants.cvf=null", "variants.avf=null")
    growth = {variant: last / first for variant, (first, last) in fine.items()}
    assert max(growth["ft_c2vf"], growth["ft_c2vf at 1 m/s"], growth["ft_gvf"]) < 1.02
    assert growth["gvf"] > 1.1
