"""Fields and laws that are written in Python, and sampling a field on a grid."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import yaml

import vfnav
from vfnav._dual import _RULES

GOAL = {"x": 4, "y": 0, "heading": math.pi / 2}  # on a circle about the origin
SCENARIO: dict[str, Any] = {
    "vehicle": {"type": "ackermann", "limits": {"max_speed": 1, "max_curvature": 1}},
    "field": "ft_c2vf", "law": "saturation_free", "rate": 20,
    "start": {"x": 0, "y": -5}, "mission": {"waypoints": [GOAL]},
}
AXIS = np.linspace(-6.05, 6.2, 8)


class Spiral(vfnav.Field):
    gain = vfnav.parameter(2.0, above=0)
    radius = vfnav.parameter(None, "m")
    outside = vfnav.signal()

    def configure(self, context: vfnav.Context) -> None:
        self.radius = self.radius or 4 / context.limits.max_curvature
        if self.radius < 1:
            raise vfnav.Refusal("radius", "that is tighter than the vehicle can turn")

    def vector(self, x: float, y: float) -> tuple[float, float]:
        self.outside = self.gain * (np.hypot(x, y) / self.radius - 1)
        return -y - self.outside * x, x - self.outside * y


class SpiralOfFloats(Spiral):
    difference_step = 1e-3

    def vector(self, x: float, y: float) -> tuple[float, float]:
        return super().vector(math.fsum([x]), math.fsum([y]))


class SpiralOfArrays(Spiral):
    def vector(self, x: float, y: float) -> Any:
        position = np.array([x, y])
        outside = np.float64(self.gain) * (np.linalg.norm(position) / self.radius - 1)
        return np.array([[0, -1], [1, 0]]) @ position - outside * position


def field_of(function: Any, **members: Any) -> type[vfnav.Field]:
    return type("Mine", (vfnav.Field,), {"vector": staticmethod(function), **members})


@pytest.mark.parametrize("field, tolerance", [
    (Spiral, 1e-14), (SpiralOfArrays, 1e-14), (SpiralOfFloats, 1e-10)])
def test_the_curvatures_match_the_closed_form(field: type[Spiral], tolerance: float) -> None:
    grid = vfnav.sample_field(SCENARIO, AXIS, AXIS[:5], set={"field": field, "field.gain": 3})
    assert grid.u.shape == (5, 8)
    # The direction is the bearing, plus 90°, plus atan(outside).
    distance, outside = np.hypot(grid.x, grid.y), 3 * (np.hypot(grid.x, grid.y) / 4 - 1)
    direction = np.arctan2(grid.y, grid.x) + np.pi / 2 + np.arctan(outside)
    radial, tangential, length = 3 / 4 / (1 + outside**2), 1 / distance, np.hypot(1, outside)
    for actual, expected in [(grid.u, np.cos(direction)), (grid.v, np.sin(direction)),
                             (grid.along, (tangential - outside * radial) / length),
                             (grid.across, (-radial - outside * tangential) / length)]:
        assert np.abs(actual - expected).max() < tolerance


def test_each_derivative_matches_differences_of_numpys_function() -> None:
    functions: list[Any] = [
        *_RULES, np.abs, np.square, np.negative, np.reciprocal, np.sign, np.floor, np.subtract,
        lambda a: np.clip(a, -0.5, 0.5), lambda a: np.where(a > 0, a * a, 3 - a),
        lambda a: a**3 + 2**a + 1 / a + a % 0.3 - max(a, 0), lambda a: np.hypot(2, a)]
    points = np.random.default_rng(1).uniform(-2, 2, (20, 2))
    for function in functions:
        count, compared = getattr(function, "nin", 1), 0
        for point in points:
            x, y = point.tolist()
            dual = vfnav.Dual.of(function(*[vfnav.Dual(x, 1), vfnav.Dual(y, 0, 1)][:count]))
            with np.errstate(all="ignore"):
                value = function(*point[:count])
                slopes = [(function(*(point + step)[:count]) - function(*(point - step)[:count]))
                          / 2e-6 for step in 1e-6 * np.eye(2)]
            assert dual.value == pytest.approx(value, rel=1e-14, nan_ok=True), function
            if np.isfinite(value):
                assert [dual.dx, dual.dy] == pytest.approx(slopes, rel=1e-6, abs=1e-8), function
                compared += 1
        assert compared > 0, function


def test_a_compiled_field_is_sampled_as_the_run_follows_it() -> None:
    # Past the hairpin, a path field gives the way back only if it is told its place on the path.
    hairpin = [[0, -5], [6, -5], [8, -4], [9, -2], [8, 0], [6, 1], [-3, 1]]
    for scenario in SCENARIO, {**SCENARIO, "field": "route", "law": "precise",
                               "mission": {"path": {"points": hairpin}}}:
        log = {name: values[::25] for name, values in vfnav.run(scenario).log.items()}
        grid = vfnav.sample_field(scenario, [log["x"]], [log["y"]])
        errors = np.angle(np.exp(1j * log["heading"]) / (grid.u + 1j * grid.v))
        assert errors[0, :-1] == pytest.approx(log["field_error"][:-1], abs=0.02)


def test_the_time_chooses_the_leg_that_is_sampled() -> None:
    scenario = {**SCENARIO, "mission": {"waypoints": [GOAL, {"x": 9, "y": 9, "heading": 0}]}}
    first = vfnav.sample_field(scenario, GOAL["x"], GOAL["y"])
    last = vfnav.sample_field(scenario, 9, 9, time=1000)
    assert [first.u, first.v, last.u, last.v] == pytest.approx([0, 1, 1, 0], abs=1e-6)


def test_a_field_drives_and_is_recorded(tmp_path: Path) -> None:
    file = tmp_path / "spiral.yaml"
    file.write_text(yaml.dump({**SCENARIO, "field": {"type": "spiral", "gain": 3}}))
    run = vfnav.run(file, plugins=[Spiral], out=tmp_path / "out", report=False)
    assert run.outcome == "arrived"
    assert run.log["field_curvature"][-1] == pytest.approx(1 / 4, abs=0.02)
    recorded = yaml.safe_load((tmp_path / "out/scenario.yaml").read_text())
    assert recorded["field"] == {"type": "spiral", "gain": 3, "radius": 4}
    copies = {file["name"]: file["copy"] for file in run.summary["provenance"]["inputs"]}
    assert (tmp_path / "out" / copies[__file__]).read_text() == Path(__file__).read_text()
    outside = 3 * (np.hypot(run.log["x"], run.log["y"]) / 4 - 1)
    assert run.log["outside"][:100] == pytest.approx(outside[:100], abs=0.02)


@pytest.mark.parametrize("field, error, message", [
    ({"type": Spiral, "gain": 0}, vfnav.InputError, r"^field\.gain: .*must be above 0"),
    ({"type": Spiral, "gian": 1}, vfnav.InputError, "did you mean 'gain'"),
    ({"type": Spiral, "radius": 0.5}, vfnav.InputError, r"^field\.radius: that is tighter"),
    (type("Steer", (vfnav.Law,), {"command": print}), vfnav.InputError, "^field: Steer is a law"),
    (Spiral(), vfnav.InputError, "give the class"),
    (field_of(lambda x, y: (1, 0), name="route"), vfnav.InputError, "already taken"),
    (field_of(lambda x, y: None), TypeError, r"Mine\.vector returned None; return two"),
    (field_of(lambda x, y: (math.sin(x), y)), TypeError, r"such as np\.sin for math\.sin"),
    (type("Empty", (vfnav.Field,), {}), TypeError, r"define vector\(self, x, y\)"),
])
def test_a_mistake_is_named(field: object, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        vfnav.run({**SCENARIO, "field": field})


@pytest.mark.parametrize("method", ["__init__", "configure", "begin", "vector"])
@pytest.mark.parametrize("threads", [None, 1, 2])
def test_an_exception_arrives_with_its_traceback(method: str, threads: int | None) -> None:
    def fail(*_: object) -> None:
        raise LookupError("mine")

    scenario = {**SCENARIO, "field": type("Failing", (Spiral,), {method: fail})}
    with pytest.raises(LookupError, match="^mine$") as caught:
        if threads is None:
            vfnav.run(scenario)
        else:
            vfnav.study({"scenario": scenario, "trials": 1000}, threads=threads)
    assert caught.traceback[-1].name == "fail"


def test_nan_is_a_fault_that_names_the_plugin() -> None:
    class Broken(vfnav.Law):
        def command(self, now: vfnav.Situation) -> tuple[float, float]:
            return 1, math.nan

    for key, plugin, reason in [("law", Broken, "law 'broken' .*not finite"),
                                ("field", field_of(lambda x, y: (1, y**0.5)), "field 'mine' .*-5")]:
        with pytest.warns(vfnav.ScenarioWarning, match=reason):
            assert vfnav.run(SCENARIO, set={key: plugin}).outcome == "fault"


def test_a_law_is_told_the_situation_and_is_obeyed() -> None:
    seen: list[vfnav.Situation] = []

    class Proportional(vfnav.Law):
        def command(self, now: vfnav.Situation) -> tuple[float, float]:
            seen.append(now)
            return 0.5, np.clip(now.field.along - 4 * now.heading_error, -0.7, 0.7)

    limits: dict[str, Any] = {"max_speed": 2, "max_yaw_rate": 3, "max_curvature": 0.8,
                              "max_acceleration": 70, "max_lateral_acceleration": 5}
    mission = {"waypoints": [GOAL], "arrival": "entry",
               "tolerance": {"position": 0.2, "heading": 0.1}}
    run = vfnav.run({**SCENARIO, "law": Proportional, "mission": mission, "compensate": False},
                    set={"vehicle.limits": limits})
    assert run.outcome == "arrived"
    now, row = seen[30], {name: values[30] for name, values in run.log.items()}
    assert now.limits._asdict() == {**limits, "min_speed": 0, "max_reverse_speed": 0,
                                    "turn_in_place": False}
    assert now.goal._asdict() == {**GOAL, "speed": 0, "max_speed": math.inf,
                                  "position_tolerance": 0.2, "heading_tolerance": 0.1}
    assert [now.state.x, now.state.y, now.state.heading, now.state.speed, now.heading_error,
            now.field.along, now.time_under_way, 0.5] == pytest.approx([row[name] for name in (
                "x", "y", "heading", "speed", "field_error", "field_curvature", "t", "speed_cmd")])
    assert seen[31].previous == (row["speed_cmd"], row["curvature_cmd"])


def test_every_type_of_parameter_arrives_with_the_obstacles() -> None:
    heard: dict[str, Any] = {}

    class Outward(vfnav.Field):
        count = vfnav.parameter(1)
        flag = vfnav.parameter(False)
        side = vfnav.parameter("left", choices=["left", "right"])
        angle = vfnav.parameter(0.0, "rad")
        weights = vfnav.parameter([1.0])
        centres = vfnav.parameter(np.empty((0, 2)), "m")

        def configure(self, context: vfnav.Context) -> None:
            heard.update(vars(self), centres=self.centres.tolist())
            assert context.obstacles is not None
            self.obstacles = context.obstacles

        def vector(self, x: float, y: float) -> tuple[float, float]:
            distance = self.obstacles.distance(x, y)
            return np.cos(distance), np.sin(distance)

    given: dict[str, Any] = {"count": 3, "flag": True, "side": "right", "weights": [2, 3],
                             "centres": [[1, 2]]}
    grid = vfnav.sample_field(SCENARIO, 22, 0, set={
        "field": {"type": Outward, "angle": "180 deg", **given}, "vehicle.clearance": 1,
        "obstacles": [{"circle": {"x": 20, "y": 0, "radius": 1}}]})
    assert heard == {**given, "angle": math.pi}
    assert [grid.u, grid.along, grid.across] == pytest.approx(
        [math.cos(1), math.cos(1), -math.sin(1)], abs=1e-6)


@pytest.mark.parametrize("step", [None, 1e-3])
def test_a_field_of_time_orbits_a_moving_target(step: float | None) -> None:
    class Orbit(Spiral):
        difference_step = step

        def vector_at(self, x: float, y: float, time: float) -> tuple[float, float]:
            return self.vector(x - 0.02 * time, y)

        def error(self, x: float, y: float, time: float) -> float:
            return math.hypot(x - 0.02 * time, y) - 4

    scenario = {**SCENARIO, "field": Orbit, "mission": {"duration": 20}}
    run = vfnav.run(scenario)
    assert run.outcome == "completed"
    off_orbit = np.hypot(run.log["x"] - 0.02 * run.log["t"], run.log["y"]) - 4
    assert abs(off_orbit[-1]) < 0.1
    assert run.log["tracking_error"] == pytest.approx(off_orbit, abs=1e-9)
    grid = vfnav.sample_field(scenario, AXIS, AXIS, time=0.5)
    turn_by_x = grid.along * grid.u - grid.across * grid.v
    assert grid.turn_rate == pytest.approx(-0.02 * turn_by_x, abs=1e-10)


def test_an_exception_that_names_a_file_in_another_encoding_is_raised() -> None:
    class Unreadable(vfnav.Field):
        def vector(self, x: Any, y: Any) -> Any:
            raise OSError("caf\udce9.csv")

    with pytest.raises(OSError, match="caf"):
        vfnav.run({**SCENARIO, "field": Unreadable})


def test_an_unsigned_number_is_subtracted_from_a_dual_one() -> None:
    assert (vfnav.Dual(5.0, 1.0) - np.uint8(3)).value == 2
