"""`vfnav schema`, judged by an independent validator."""

import json
import re
from pathlib import Path
from typing import Any

import jsonschema
import pytest
import yaml
from harness import ROOT, SCENARIOS, WITH_TEST_PLUGINS, sets, vfnav

FILES = [
    file
    for file in sorted([*SCENARIOS.rglob("*.yaml"), ROOT / "share" / "vfnav" / "reference.yaml"])
    if "image" not in yaml.safe_load(file.read_text())  # an occupancy map
]
CAR = SCENARIOS / "hardware" / "hunter2.yaml"


@pytest.fixture(scope="module")
def schema() -> Any:
    return json.loads(vfnav("schema").stdout)


def complaints(schema: Any, document: Any) -> list[str]:
    errors = jsonschema.Draft7Validator(schema).iter_errors(document)
    return [f"{list(error.absolute_path)}: {error.message}" for error in errors]


def test_it_is_a_valid_schema(schema: Any) -> None:
    jsonschema.Draft7Validator.check_schema(schema)


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_each_shipped_file_passes_as_written_and_as_resolved(schema: Any, file: Path) -> None:
    assert complaints(schema, yaml.safe_load(file.read_text())) == []
    assert complaints(schema, yaml.safe_load(vfnav("validate", file).stdout)) == []


@pytest.mark.parametrize(
    ("change", "valid"),
    [
        ("vehicle: {type: fixed_wing, max_bank: 30°, response: {roll_lag: 5e-1}}", True),
        ("mission: {waypoints: [{latitude: 28.2, longitude: 112.8}]}", True),
        ("sim:", True),
        ("rate: 0", False),
        ("rate: fast", False),
        ("rate: 50 m", False),
        ("mode: real", False),
        ("raet: 50", False),
        ("compensate: maybe", False),
        ("field: nothing", False),
        ("field: {gamma: 0.5}", False),
        ("field: {type: ft_c2vf, gamma: 0}", False),
        ("field: {type: ft_c2vf, k_phi: 2}", False),
        ("field: {type: ft_c2vf, turn: up}", False),
        ("vehicle: {type: ackermann, limits: {min_turn_raduis: 1}}", False),
        ("mission: {waypoints: [{x: 1, y: 2, hedding: 0}]}", False),
        ("mission: {waypoints: [{x: 1, y: 2}], loops: 1.5}", False),
        ("origin: {latitude: 28}", False),
        ("hardware: {chassis: {type: vesc}, pose: odometry}", False),
        ("law:", False),
    ],
)
def test_it_agrees_with_the_reader(schema: Any, tmp_path: Path, change: str, valid: bool) -> None:
    document = yaml.safe_load(CAR.read_text())
    del document["hardware"]
    document |= yaml.safe_load(change)
    (tmp_path / "changed.yaml").write_text(yaml.safe_dump(document))
    vfnav("validate", tmp_path / "changed.yaml", status=0 if valid else 2)
    assert (complaints(schema, document) == []) == valid


@pytest.mark.parametrize("block", ["", "mission", "sim", "start", "hardware", "vehicle.limits"])
def test_it_has_every_key_that_the_reader_offers(schema: Any, block: str) -> None:
    """A block that is added to the reader must be added to the schema's outline too."""
    refusal = vfnav("validate", CAR, *sets(f"{block}.zzzzzzzz=1".lstrip(".")), status=2).stderr
    node = schema["definitions"]["scenario"]
    for key in filter(None, block.split(".")):
        node = node["properties"][key]
    assert set(re.findall(r"\w+", refusal.split("choose from")[1])) == set(node["properties"])


def test_it_includes_other_peoples_plugins(schema: Any) -> None:
    document = yaml.safe_load(CAR.read_text()) | {"law": {"type": "misbehaving", "how": "nan"}}
    assert complaints(schema, document) != []
    assert complaints(json.loads(vfnav("schema", env=WITH_TEST_PLUGINS).stdout), document) == []


def test_a_study_is_judged_as_one(schema: Any) -> None:
    study = {"scenario": "base.yaml", "sample": {"start.x": {"uniform": [0, 1]}}}
    assert complaints(schema, study) == []
    assert complaints(schema, study | {"sample": {"start.x": {"unifrom": [0, 1]}}}) != []
    assert complaints(schema, study | {"sweep": {"rate": 50}}) != []
    assert complaints(schema, study | {"scenario": {"raet": 50}}) != []


@pytest.mark.generated_docs
def test_the_reference_page_is_up_to_date() -> None:
    fresh = vfnav("schema", "--markdown").stdout.split("\n### ")
    page = (ROOT / "docs" / "reference" / "keys.md").read_text().split("\n### ")
    # A build may lack the optional plugins that the page has.
    assert [part for part in fresh if part not in page] == [], "run ./dev reference"
    assert len(page) - len(fresh) == sum(part.split("\n")[0].endswith("/ros2`") for part in page
                                         if part not in fresh), "run ./dev reference"
