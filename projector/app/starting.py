"""The ways to start a plan: an example, a file, surveys to import, or a country and three figures."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import cast

import tomli

from projector.app.open_plan import OpenPlan
from projector.app.saving import opened, unsaved
from projector.language import numeral, speaking, t
from projector.problems import Location
from projector.report.files import imported
from projector.report.files.country_starter import starter_goal
from projector.sources.dhs.selection import Request, select
from projector.sources.examples import EXAMPLES, example_names, find_file
from projector.sources.population.un_population import countries, un_tfr
from projector.sources.text import decode, plain_words, read_bytes
from projector.sources.toml_editing import value_at, with_value
from projector.sources.toml_file import MAX_MEGABYTES
from projector.spec.levers import MODERN

_MOST_LISTED = 12


def examples(language: str) -> dict[str, str]:
    """Each shipped example's title, by the name of its file."""
    titles = {}
    for name in example_names(".toml"):
        document = tomli.loads((EXAMPLES / name).read_text(encoding="utf-8"))
        titles[name] = value_at(document, ("brief", "translations", language, document["title"])) or document["title"]
    return titles


def from_example(name: str) -> OpenPlan:
    return unsaved(name, (EXAMPLES / name).read_text(encoding="utf-8"), is_a_copy=True)


def from_argument(name: Path) -> OpenPlan:
    """As `run` finds it. A shipped example is opened as a copy, so that Save never changes it."""
    path = find_file(name, ".toml")
    return from_example(path.name) if path.parent == EXAMPLES and not name.is_absolute() else opened(path)


def files_here() -> list[Path]:
    """The scenario files in the folder where the page was started, newest first."""
    paths = [path for path in Path().glob("*.toml") if path.is_file() and path.name != "pyproject.toml"]
    return sorted(paths, key=lambda path: -path.stat().st_mtime)[:_MOST_LISTED]


def from_upload(path: Path) -> OpenPlan:
    return unsaved(path.name, decode(read_bytes(path, MAX_MEGABYTES), path), is_a_copy=True)


def from_surveys(paths: Sequence[Path], country: str, survey: str, language: str) -> tuple[OpenPlan, list[str]]:
    """With the import's notes. It runs in a process of its own, from which only the survey's totals return."""
    with speaking(language):
        extracts = select(Request(paths, country or None, [survey] if survey else [], None, None, None, False))
        words = plain_words(title := extracts[0].title)
        # Plain words have no vowel signs, which many scripts need.
        name = "_".join(words if all(map(str.isascii, words)) else re.split(r"[\s.,:/]+", title))
        return unsaved(name, imported.scenario_text(extracts[0])), imported.import_notes(extracts)


def from_country(code: str, name: str, year: int, figures: Mapping[str, object]) -> OpenPlan:
    """`figures` are a survey's, and any may be missing. Without its TFR, the UN's stands in."""
    un_figure, modern = un_tfr(code, year)[0], figures.get(MODERN)
    tfr = figures.get("tfr", un_figure)
    source = t("Figures entered for {year}", year=year)
    if "tfr" not in figures:
        source = t("TFR from the UN's World Population Prospects 2022, not from a survey")
    values: dict[Location, object] = {
        ("title",): t("{country}: fertility from {year}", country=name, year=year),
        ("country",): countries()[code].name,
        **{("baseline", key): value for key, value in {"year": year, "source": source, "tfr": tfr, **figures}.items()},
    }
    if isinstance(tfr, float) and isinstance(modern, float):
        goal = starter_goal(tfr, modern, max(year, date.today().year - 5))
        target = numeral(cast(float, goal.get("tfr") or goal[MODERN]), "g")
        values["goal", 0] = {"name": t("An example: {target} by {year}", target=target, year=goal["year"]), **goal}
    else:
        values[("end_year",)] = max(year, date.today().year) + 10
    text = "format = 1\n"
    for location, value in values.items():
        text = with_value(text, location, value)
    return unsaved("_".join(plain_words(countries()[code].name)), text)
