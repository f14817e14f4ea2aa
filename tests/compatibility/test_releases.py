"""What a release accepted, wrote or named still works. Each folder here is one release."""

import tomllib
from pathlib import Path

import pytest
from compatibility.record import commands, interface
from support import result, run

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/record.toml"))
RUNS = [
    pytest.param(release, name, id=f"{release.name}/{name}")
    for release in RELEASES
    for name in commands(release)
]


def read(path):
    return tomllib.loads(path.read_text("utf-8"))


def shape(value, path=""):
    """The path and the type of each value, whatever its place in a list."""
    if isinstance(value, dict):
        return {item for key, inner in value.items() for item in shape(inner, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}[]"} | {item for inner in value for item in shape(inner, f"{path}[]")}
    return {f"{path}: {type(value).__name__}"}


def names(table, path=""):
    if isinstance(table, str):
        return {f"{path} {name}" for name in table.split()}
    return {item for key, inner in table.items() for item in (key, *names(inner, f"{path} {key}"))}


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_no_name_is_lost(release):
    assert names(read(release / "record.toml")["interface"]) - names(interface()) == set()


@pytest.mark.parametrize(("release", "name"), RUNS)
def test_a_command_keeps_its_status_and_its_keys(release, name, monkeypatch):
    monkeypatch.chdir(release)
    outcome, then = run(f"{commands(release)[name]} --toml"), read(release / f"outputs/{name}.toml")
    assert outcome.status == read(release / "record.toml")["statuses"][name]
    assert shape(then) - shape(outcome.toml) == set()


@pytest.mark.parametrize(
    ("release", "name"), [r for r in RUNS if "/parts" not in r.id and "/bom" not in r.id]
)
def test_an_output_opens_whole(release, name, monkeypatch):
    monkeypatch.chdir(release)
    path = f"outputs/{name}.toml"
    assert result("check", path)["design"] == read(release / path)["design"]


@pytest.mark.parametrize(("release", "name"), [r for r in RUNS if "/file-" in r.id])
def test_a_design_file_means_what_it_did(release, name, monkeypatch):
    monkeypatch.chdir(release)
    assert (
        result(commands(release)[name])["design"]
        == read(release / f"outputs/{name}.toml")["design"]
    )


@pytest.mark.parametrize(("release", "name"), [r for r in RUNS if "/parts-file-" in r.id])
def test_a_part_file_keeps_every_figure(release, name, monkeypatch):
    def figures(document):
        (part,) = document["parts"]
        return {(f["key"], f.get("min"), f.get("typ"), f.get("max")) for f in part["figures"]}

    monkeypatch.chdir(release)
    then = figures(read(release / f"outputs/{name}.toml"))
    assert then - figures(result(commands(release)[name])) == set()
