"""Nothing that a release gave its users may disappear or change, unless corrected.toml says why it was wrong."""

import json
import re
import tomllib
from fnmatch import fnmatchcase
from functools import cache

import pytest

import projector
from projector.cli import main
from release import surface
from support import ROOT

RELEASES = {path.stem: json.loads(path.read_text(encoding="ascii")) for path in surface.HERE.glob("*.json")}
CORRECTIONS = tomllib.loads((surface.HERE / "corrected.toml").read_text(encoding="utf-8")).get("correction", [])
observe = cache(surface.observe)


def matches(name, pattern):
    if choice := re.search(r"\{(.*?)\}", pattern):
        return any(matches(name, pattern.replace(choice[0], part, 1)) for part in choice[1].split(","))
    return fnmatchcase(name, pattern)


def lost(released, present):
    return sorted(set(released) - set(present))


def changed(release, case, changes=()):
    now = observe(case, changes)["figures"]
    return {
        f"{case}/{name}": (value, now.get(name))
        for name, value in RELEASES[release]["cases"][case]["figures"].items()
        if now.get(name) != (pytest.approx(value, rel=1e-7, abs=1e-7) if isinstance(value, float) else value)
    }


@pytest.mark.parametrize("release", RELEASES)
def test_commands_names_and_keys_remain(release):
    assert lost(RELEASES[release]["interface"], surface.interface()) == []


@pytest.mark.parametrize(("release", "case"), [(name, case) for name in RELEASES for case in RELEASES[name]["cases"]])
def test_fields_and_figures_remain(release, case):
    assert lost(RELEASES[release]["cases"][case]["fields"], observe(case, ())["fields"]) == []
    exempt = [pattern for correction in CORRECTIONS for pattern in correction["figures"]]
    differences = changed(release, case).items()
    assert {name: pair for name, pair in differences if not any(matches(name, p) for p in exempt)} == {}


def test_each_exemption_is_needed_and_explained_to_users():
    page = (ROOT / "docs/upgrading.md").read_text(encoding="utf-8")
    names = [
        name for release, record in RELEASES.items() for case in record["cases"] for name in changed(release, case)
    ]
    assert "## Corrected figures" in page
    for correction in CORRECTIONS:
        assert correction["reason"]
        assert f"### {correction['heading']}\n" in page
        assert [p for p in correction["figures"] if not any(matches(name, p) for name in names)] == []


@pytest.mark.parametrize(
    ("release", "case"), sorted({(c["release"], case) for c in CORRECTIONS for case in c.get("restored_by", ())})
)
def test_the_documented_keys_give_the_old_figures(release, case):
    settings = tuple(
        setting for correction in CORRECTIONS for setting in correction.get("restored_by", {}).get(case, ())
    )
    refitted = [
        pattern for correction in CORRECTIONS if correction.get("is_refit") for pattern in correction["figures"]
    ]
    assert [name for name in changed(release, case, settings) if not any(matches(name, p) for p in refitted)] == []


def test_the_guard_notices_a_lost_flag(monkeypatch):
    command = main.commands["run"]
    monkeypatch.setattr(command, "params", [p for p in command.params if "--no-plots" not in p.opts])
    assert lost(RELEASES["768fc5c"]["interface"], surface.interface()) == ["projector run --no-plots: flag, one"]


def test_the_guard_notices_a_lost_field(monkeypatch):
    whole = projector.Results.to_dict

    def without_best(results):
        found = whole(results)
        del found["goals"][0]["best"]
        return found

    monkeypatch.setattr(projector.Results, "to_dict", without_best)
    released = RELEASES["768fc5c"]["cases"]["four_figures"]["fields"]
    assert lost(released, surface.observe("four_figures")["fields"]) == ["--json.goals[].best"]
