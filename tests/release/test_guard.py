"""Nothing that a release gave its users may disappear or change, unless corrected.toml says why it was wrong."""

import json
import re
import tomllib
from ast import literal_eval
from fnmatch import fnmatchcase
from functools import cache
from unittest.mock import patch

import numpy as np
import pytest

import projector
from projector.cli import main
from projector.results.areas import AreaResults
from projector.sources.population import un_population
from release import surface
from support import ROOT

OLDEST_FIRST = ("768fc5c", "0b72867")
RELEASES = {name: json.loads((surface.HERE / f"{name}.json").read_text(encoding="ascii")) for name in OLDEST_FIRST}
CORRECTIONS = tomllib.loads((surface.HERE / "corrected.toml").read_text(encoding="utf-8")).get("correction", [])
RELEASED_TIMING = {code: own for each in CORRECTIONS for code, own in each.get("released_timing", {}).items()}


@cache
def observe(case, changes):
    """With the released timing of migration, so that every count of people is still held to its old figure."""
    present = un_population.snapshots

    def released(codes):
        known = present(codes)
        for row, code in enumerate(codes):
            known.timing[row, 2024 - un_population.FIRST_YEAR :][:6] = np.float32(RELEASED_TIMING[code])
        return known

    with patch.object(un_population, "snapshots", released):
        return surface.observe(case, changes)


def matches(name, pattern):
    if choice := re.search(r"\{(.*?)\}", pattern):
        return any(matches(name, pattern.replace(choice[0], part, 1)) for part in choice[1].split(","))
    return fnmatchcase(name, pattern)


def needs(lines):
    return {
        found[1]: set(literal_eval(found[2])) for line in lines if (found := re.fullmatch(r"(.+) needs (.+)", line))
    }


def lost(released, present):
    """To need fewer arguments breaks no program."""
    then, now = needs(released), needs(present)
    eased = {name for name in then.keys() & now.keys() if now[name] <= then[name]}
    return sorted(line for line in set(released) - set(present) if line.partition(" needs ")[0] not in eased - {line})


def test_an_argument_may_become_optional_but_not_required():
    assert lost(["f needs ['a', 'b']"], ["f needs ['a']"]) == []
    assert lost(["f needs ['a']"], ["f needs ['a', 'b']"]) == lost(["f needs ['a']"], []) == ["f needs ['a']"]


def changed(release, case, changes=()):
    now = observe(case, changes)["figures"]
    return {
        f"{case}/{name}": (value, now.get(name))
        for name, value in RELEASES[release]["cases"][case]["figures"].items()
        if now.get(name) != (pytest.approx(value, rel=1e-7, abs=1e-7) if isinstance(value, float) else value)
    }


def corrections_since(release):
    """A release is held to the corrections that it already had."""
    return [c for c in CORRECTIONS if OLDEST_FIRST.index(c["release"]) >= OLDEST_FIRST.index(release)]


def unexplained(release, case, corrections, changes=()):
    exempt = [pattern for correction in corrections for pattern in correction["figures"]]
    differences = changed(release, case, changes).items()
    return {name: pair for name, pair in differences if not any(matches(name, pattern) for pattern in exempt)}


def test_every_record_is_guarded():
    assert {path.stem for path in surface.HERE.glob("*.json")} == set(OLDEST_FIRST)


@pytest.mark.parametrize("release", RELEASES)
def test_commands_names_and_keys_remain(release):
    assert lost(RELEASES[release]["interface"], surface.interface()) == []


@pytest.mark.parametrize(("release", "case"), [(name, case) for name in RELEASES for case in RELEASES[name]["cases"]])
def test_fields_and_figures_remain(release, case):
    assert lost(RELEASES[release]["cases"][case]["fields"], observe(case, ())["fields"]) == []
    assert unexplained(release, case, corrections_since(release)) == {}


def test_each_exemption_is_needed_and_explained_to_users():
    page = (ROOT / "docs/reference/upgrading.md").read_text(encoding="utf-8")
    for correction in CORRECTIONS:
        release = correction["release"]
        names = [name for case in RELEASES[release]["cases"] for name in changed(release, case)]
        assert correction["reason"]
        assert f"### {correction['heading']}\n" in page
        assert [p for p in correction["figures"] if not any(matches(name, p) for name in names)] == []


@pytest.mark.parametrize(
    ("release", "case"), sorted({(c["release"], case) for c in CORRECTIONS for case in c.get("restored_by", ())})
)
def test_the_documented_keys_give_the_old_figures(release, case):
    since = corrections_since(release)
    settings = tuple(setting for correction in since for setting in correction.get("restored_by", {}).get(case, ()))
    assert unexplained(release, case, [c for c in since if "restored_by" not in c], settings) == {}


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


def test_the_guard_notices_a_lost_field_of_the_total(monkeypatch):
    whole = AreaResults.to_dict

    def without_shared_level(results):
        found = whole(results)
        for goal in found["total"]["goals"]:
            del goal["shared_level"]
        return found

    monkeypatch.setattr(AreaResults, "to_dict", without_shared_level)
    released = RELEASES["0b72867"]["cases"]["shared_targets"]["fields"]
    assert lost(released, surface.observe("shared_targets")["fields"]) == ["--json.total.goals[].shared_level: float"]


def test_a_later_survey_that_differs_changes_the_guarded_trend_and_tracking():
    later = '{ year = "2023-24", source = "DHS 2023-24", tfr = 4.8, modern_prevalence_pct = 15.4 }'
    names = changed("0b72867", "nigeria_2030", (f"survey=[{later}]",))
    assert {"trend", "tracking", "agreement"} <= {name.split("/")[1] for name in names}


def test_a_correction_does_not_excuse_the_release_that_made_it():
    """Sterilizations were corrected in 0b72867, so going back is excused for 768fc5c alone."""
    back = ("methods.female_sterilization.years_of_use=11",)
    assert unexplained("768fc5c", "kenya_2030", corrections_since("768fc5c"), back) == {}
    assert "kenya_2030/scenarios/baseline/cost" in unexplained(
        "0b72867", "kenya_2030", corrections_since("0b72867"), back
    )
