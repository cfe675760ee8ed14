"""The Python package gives what the command line gives, and is a good guest in its process."""

import ast
import csv
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import harness
import numpy as np
import pytest
import yaml
from harness import PYTHON_PACKAGES, ROOT, SCENARIOS, read_summary, sets

import vfnav

PARK = SCENARIOS / "examples/park.yaml"
COMPARISON = SCENARIOS / "paper/variable_speed.yaml"
# It would take days to simulate, but for the timeout, and minutes with it.
ENDLESS = {"rate": 1000, "timeout": 86_400, "mission.waypoints.0.x": 90_000,
           "vehicle.limits.max_speed": 0.1}


def park() -> Any:
    return yaml.safe_load(PARK.read_text())


def read_rows(table: Path) -> list[dict[str, str]]:
    with table.open(newline="") as file:
        return list(csv.DictReader(file))


def python(*arguments: object, cwd: Path) -> str:
    result = subprocess.run([sys.executable, "-B", *map(str, arguments)], capture_output=True,
                            text=True, env={**os.environ, "PYTHONPATH": str(PYTHON_PACKAGES)},
                            timeout=300, cwd=cwd)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.filterwarnings("ignore::vfnav.ScenarioWarning")
@pytest.mark.parametrize("name", [
    "examples/park", "examples/figure_of_eight", "maps/deliver", "parking/parallel",
    "response/park", "wind/crossing", "live/box_in_aisle"])
def test_the_log_is_the_command_lines_bit_for_bit(name: str, tmp_path: Path,
                                                  monkeypatch: pytest.MonkeyPatch) -> None:
    file = SCENARIOS / f"{name}.yaml"
    harness.vfnav("run", file, "--out", tmp_path, *sets("seed=7"))
    rows = read_rows(tmp_path / "log.csv")
    monkeypatch.chdir(file.parent)  # a dict's paths are relative to the working directory
    for source in file, yaml.safe_load(file.read_text()):
        run = vfnav.run(source, set={"seed": 7})
        assert list(run.log) == list(rows[0])
        for column, values in run.log.items():
            cells = [row[column] for row in rows]
            if column == "activity":
                assert values.tolist() == cells
            else:
                assert values.tobytes() == np.array(list(map(float, cells))).tobytes(), column
        assert run.outcome == "arrived"
        assert run.summary["waypoints"] == read_summary(tmp_path)["waypoints"]


def test_records_are_kept_only_on_request(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert vfnav.run(PARK).folder is None
    assert os.listdir() == []

    harness.vfnav("run", PARK, "--out", "command")
    assert vfnav.run(PARK, out="python").folder == Path("python")
    assert sorted(os.listdir("python")) == sorted(os.listdir("command"))
    for record in "log.csv", "scenario.yaml":
        assert Path("python", record).read_bytes() == Path("command", record).read_bytes()
    with pytest.raises(vfnav.InputError, match="not empty.*pass overwrite=True"):
        vfnav.run(PARK, out="python")
    vfnav.run(PARK, out="python", overwrite=True, report=False)
    assert not Path("python/report.html").exists()


def test_a_dict_takes_numpy_values_and_paths(tmp_path: Path) -> None:
    points = np.column_stack([np.linspace(0, 9, 10), np.linspace(0, 3, 10) ** 2 / 7])
    file = tmp_path / 'a "path": #é 🚗.csv'
    file.write_text("x,y\n" + "".join(f"{x!r},{y!r}\n" for x, y in points.tolist()))
    base = {**park(), "field": np.str_("route"), "law": "precise", "rate": np.int16(40),
            "compensate": np.bool_(True), "start": {"heading": np.float32(0.25)}}
    inline = vfnav.run({**base, "mission": {"path": {"points": points}}})
    named = vfnav.run({**base, "mission": {"path": {"file": file}}})
    assert (inline.log["t"][1], inline.log["heading"][0]) == (1 / 40, 0.25)
    assert inline.log["x"][-1] == pytest.approx(9, abs=0.05)
    assert np.array_equal(inline.log["y"], named.log["y"])


@pytest.mark.parametrize("change, message", [
    ({"mission": {"waypoints": [{"x": 1, "y": 2}, {"x": np.nan, "y": 2}]}},
     r"^mission\.waypoints\.1\.x: 'nan' for x is not a finite number"),
    ({"vehicle": {"type": "ackermann", "whelbase": 1}},
     r"^vehicle\.whelbase: unknown key 'whelbase'.*did you mean 'wheelbase'"),
    ({"law": None}, r"^law: law is missing; add"),
    ({"rate": {50}}, r"^rate: a value of type set has no meaning here"),
    ({"scenario": "park.yaml"}, r"this is a study; give it to vfnav\.study"),
])
def test_an_error_in_a_dict_names_its_key(change: dict[str, Any], message: str) -> None:
    with pytest.raises(vfnav.InputError, match=message):
        vfnav.run({**park(), **change})


def test_an_error_in_a_file_is_the_command_lines(tmp_path: Path) -> None:
    file = tmp_path / "wrong.yaml"
    file.write_text(PARK.read_text().replace("max_speed", "max_sped"))
    with pytest.raises(vfnav.InputError, match=r"wrong\.yaml:2:\d+: unknown key") as caught:
        vfnav.run(file)
    assert harness.vfnav("run", file, status=2).stderr == f"error: {caught.value}\n"
    with pytest.raises(vfnav.InputError, match=r"^set 'rate=-1': .*out of range"):
        vfnav.run(PARK, set=["rate=-1"])


def test_warnings_point_at_the_caller(capfd: pytest.CaptureFixture[str]) -> None:
    with pytest.warns(vfnav.ScenarioWarning) as heard:
        run = vfnav.run({**park(), "start": {"heading": 90}, "timeout": 1})
    assert [warning.filename for warning in heard] == [__file__] * 2
    assert str(heard[0].message).startswith("start.heading: a bare angle is in radians")
    assert (run.outcome, run.reason) == ("timeout", str(heard[1].message))
    assert capfd.readouterr() == ("", "")


@pytest.mark.filterwarnings("error")
def test_a_warning_that_is_made_an_error_comes_before_the_run(tmp_path: Path) -> None:
    with pytest.raises(vfnav.ScenarioWarning, match="a bare angle"):
        vfnav.run(PARK, set={"start.heading": 90}, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_rebuilt_plugin_is_not_ignored_in_silence(tmp_path: Path) -> None:
    library = shutil.copy(harness.BUILD / "tests/flawed/flawed.so", tmp_path)
    vfnav.run(PARK, plugins=[tmp_path])
    os.utime(library, (0, 0))
    with pytest.warns(vfnav.ScenarioWarning, match="has changed.*restart Python"):
        vfnav.run(PARK, plugins=[tmp_path])


def test_hardware_mode_is_refused() -> None:
    with pytest.raises(vfnav.InputError, match="Python only simulates"):
        vfnav.run(SCENARIOS / "hardware/hunter2.yaml", set={"mode": "hardware"})


def test_a_study_gives_the_command_lines_trials(tmp_path: Path) -> None:
    changes = ["trials=4", "variants.avf=null", "variants.graceful=null", "sweep.rate=[20, 40]"]
    printed = harness.vfnav("study", COMPARISON, "--out", tmp_path / "command", *sets(*changes))
    study = vfnav.study(COMPARISON, set=changes)
    rows = read_rows(tmp_path / "command/trials.csv")
    assert list(study.trials) == list(rows[0])
    for name, kind in ("variant", str), ("seed", int), ("rate", float), ("time", float):
        assert study.trials[name].tolist() == [kind(row[name]) for row in rows]
    assert np.isnan(study.trials["min_clearance"]).all()
    assert study.summary == read_summary(tmp_path / "command")
    assert printed.stdout.startswith(study.table)

    out = tmp_path / "python"
    vfnav.study(COMPARISON, set=[*changes, "trials=2"], out=out, threads=1)
    with pytest.raises(vfnav.InputError, match="pass resume=True"):
        vfnav.study(COMPARISON, set=changes, out=out)
    vfnav.study(COMPARISON, set=changes, out=out, resume=True)
    assert sorted(os.listdir(out)) == sorted(os.listdir(tmp_path / "command"))
    assert (out / "trials.csv").read_bytes() == (tmp_path / "command/trials.csv").read_bytes()


@pytest.mark.parametrize("threads", [None, 1, 2])
def test_ctrl_c_stops_the_work_and_keeps_its_records(threads: int | None, tmp_path: Path) -> None:
    """The signal comes from a Python thread, which can run only if the GIL has been released."""
    record = tmp_path / ("log.csv" if threads is None else "trials.csv")

    def interrupt() -> None:
        while not record.exists():
            time.sleep(0.005)
        os.kill(os.getpid(), signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        if threads is None:
            vfnav.run(PARK, set=ENDLESS, out=tmp_path)
        else:
            vfnav.study({"scenario": PARK, "trials": 1000, "variants": {"long": ENDLESS}},
                        out=tmp_path, threads=threads)
    signal.signal(signal.SIGINT, previous)
    assert read_summary(tmp_path)["outcome"] == "interrupted"
    assert vfnav.run(PARK).outcome == "arrived"


def test_the_process_keeps_its_signal_handlers_and_its_locale(tmp_path: Path) -> None:
    python("-c", f"""
import locale, logging, numpy
def state():
    # The C library takes two real-time signals for itself when the first thread starts.
    masks = [line.split() for line in open("/proc/self/status") if line[:6] in ("SigCgt", "SigIgn")]
    return ([int(mask, 16) & 0x7FFFFFFF for _, mask in masks], locale.setlocale(locale.LC_ALL),
            list(logging.root.handlers))
before = state()
import vfnav
vfnav.run({str(PARK)!r}, out="run")
vfnav.study({{"scenario": {str(PARK)!r}}}, out="study")
assert state() == before, (state(), before)
""", cwd=tmp_path)


def test_the_stubs_list_what_the_module_has() -> None:
    def check(body: list[ast.stmt], owner: object) -> None:
        stubs = {node.name: node for node in body
                 if isinstance(node, (ast.FunctionDef, ast.ClassDef))}
        assert set(stubs) == {name for name in vars(owner) if name[0] != "_"} - {"version"}
        for name, node in stubs.items():
            member = getattr(owner, name)
            if isinstance(node, ast.ClassDef):
                check(node.body, member)
                continue
            # pybind11 writes the signature into the docstring.
            types = re.findall(r"(?:self|arg\d+): (.+?)(?=, arg\d|\) ->)", member.__doc__)
            assert len(types) == len(node.args.posonlyargs), name
            for stated, actual in zip(node.args.posonlyargs, types):
                text = ast.unparse(stated.annotation) if stated.annotation else ""
                if text in ("float", "int", "bool"):
                    assert text in actual.lower(), (name, stated.arg)

    check(ast.parse((PYTHON_PACKAGES / "vfnav/_native.pyi").read_text()).body, vfnav._native)
    assert harness.vfnav("--version").stdout == f"vfnav {vfnav.__version__}\n"


def test_the_examples_are_short_and_work(tmp_path: Path) -> None:
    from PIL import Image

    examples = ROOT / "examples/python"
    assert all(len(file.read_text().splitlines()) < 40 for file in examples.glob("*.py"))
    printed = python(examples / "compare_field.py", cwd=tmp_path)
    assert re.findall(r"^(\w+) +10 */ *10", printed, re.MULTILINE) == ["ft_c2vf", "spiral"]
    python(examples / "plot_field.py", cwd=tmp_path)
    pixels = np.asarray(Image.open(tmp_path / "field.png").convert("RGB"))
    crimson = 220, 20, 60
    assert (pixels == crimson).all(axis=-1).sum() > 1000


DAEMON = f"""
import atexit, sys, threading
atexit.register(lambda: print(vfnav.run("{PARK}").outcome))  # it runs after vfnav's own
import vfnav
begun = threading.Event()

class East(vfnav.Field):
    def vector(self, x, y):
        begun.set()
        return 1, 0

def plan():
    navigator = vfnav.Navigator(vfnav.Settings(), plan_separately=True)
    while True:
        navigator.plan()
        begun.set()

def run():
    vfnav.run("{PARK}", set={{**{ENDLESS}, "field": East, "law": "gvf"}})

threading.Thread(target=globals()[sys.argv[1]], daemon=True).start()
assert begun.wait(100)
"""


@pytest.mark.parametrize("work", ["plan", "run"])
def test_python_exits_cleanly_while_a_daemon_thread_works(work: str, tmp_path: Path) -> None:
    assert python("-c", DAEMON, work, cwd=tmp_path) == "arrived\n"


def test_a_variants_name_comes_back_as_it_was_given() -> None:
    names = ["+10%", "-a", "=b, c", "'d'"]
    study = vfnav.study({"scenario": PARK, "trials": 1, "variants": {name: {} for name in names}})
    assert study.trials["variant"].tolist() == names
