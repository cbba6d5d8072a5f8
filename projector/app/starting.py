"""The ways to start a plan: an example, a saved plan, or a country's survey, whether typed, fetched or dropped."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import tomli

from projector.app.attachments import held_copy
from projector.app.open_plan import OpenPlan, PlanState
from projector.app.saving import opened, unsaved
from projector.language import marked, speaking, t
from projector.problems import Location, RunError
from projector.report.files import imported
from projector.report.text.names import default_title
from projector.sources.dhs.selection import Request, select
from projector.sources.examples import EXAMPLES, example_names, find_file
from projector.sources.packed_plan import holds_a_plan, is_packed
from projector.sources.plan_folder import PlanFolder
from projector.sources.population.un_population import countries, un_tfr
from projector.sources.text import decode, plain_words
from projector.sources.toml_file import read_plan, value_at

_MOST_LISTED = 12
# What each example shows, in the order of the cards.
_EXAMPLES = {
    "ghana_2030.toml": marked("A plan from today, with its cost and its funding gap."),
    "kenya_2030.toml": marked("Do the targets for use and for fertility agree?"),
    "nigeria_2030.toml": marked("A new survey, set against the plan."),
    "bangladesh_2020.toml": marked("More contraception, better methods or later marriage."),
    "bangladesh_2020_tracked.toml": marked("An old plan, beside what later surveys found."),
    "bangladesh_2020_printed.toml": marked("A published study, worked again."),
    "colombia_2010.toml": marked("The model that works by age."),
}


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    about: str


@dataclass(frozen=True)
class FoundSurvey:
    """A survey that was fetched or dropped, as a scenario file with no goal."""

    code: str | None  # its country's
    title: str
    state: PlanState
    notes: list[str]


def examples(language: str) -> list[Example]:
    found = []
    for name in dict.fromkeys([*_EXAMPLES, *example_names(".toml")]):
        document = tomli.loads((EXAMPLES / name).read_text(encoding="utf-8"))
        title = value_at(document, ("brief", "translations", language, document["title"])) or document["title"]
        found.append(Example(name, title, t(_EXAMPLES.get(name, ""))))
    return found


def from_example(name: str) -> OpenPlan:
    return unsaved(name, (EXAMPLES / name).read_text(encoding="utf-8"), is_a_copy=True)


def from_argument(name: Path) -> OpenPlan:
    """As `run` finds it. A shipped example is opened as a copy, so that Save never changes it."""
    path = find_file(name, ".toml")
    return from_example(path.name) if path.parent == EXAMPLES and not name.is_absolute() else opened(path)


def files_here() -> list[Path]:
    """The plans in the folder where the page was started, newest first."""
    paths = [path for path in Path().glob("*.toml") if path.is_file() and path.name != "pyproject.toml"]
    paths += [path for path in Path().glob("*.zip") if path.is_file() and holds_a_plan(path)]
    return sorted(paths, key=lambda path: -path.stat().st_mtime)[:_MOST_LISTED]


def from_upload(paths: Sequence[Path]) -> OpenPlan:
    """One plan, and any files that came with it."""
    plans = [path for path in paths if is_packed(path) or path.suffix.lower() == ".toml"]
    if len(plans) != 1:
        raise RunError(t("Choose one plan, whose name ends in .toml or .zip, and any files that came with it."))
    content, folder = read_plan(plans[0])
    folder = folder if is_packed(plans[0]) else PlanFolder()
    for path in (path for path in paths if path not in plans):
        folder = folder.holding(held_copy(path))
    return unsaved(plans[0].name, decode(content, plans[0]), is_a_copy=True, folder=folder)


def find_survey(paths: Sequence[Path], address: str | None, country: str, year: str, language: str) -> FoundSurvey:
    """In files, or at the DHS API. It runs in a process of its own, from which only the survey's totals return."""
    with speaking(language):
        extracts = select(Request(paths, country or None, [year] if year else [], None, None, address, False))
        text = re.sub(r"(?m)^# plan_from = .*\n", "", imported.figures_text(extracts[0]))
        return FoundSurvey(extracts[0].iso_code, extracts[0].title, PlanState(text), extracts[0].notes)


def from_country(
    code: str | None,
    name: str,
    years: range,
    year: int,
    figures: Mapping[str, object],
    found: FoundSurvey | None = None,
) -> OpenPlan:
    """`figures` are the survey's, and None where there is none. Without its TFR, the UN's stands in."""
    state = found.state if found else PlanState("format = 1\n")
    source = state.at("baseline", "source") or t("Figures entered for {year}", year=year)
    if code and figures.get("tfr") is None:
        figures = {**figures, "tfr": un_tfr(code, year)[0]}
        source = t("TFR from the UN's World Population Prospects 2022, not from a survey")
    values: dict[Location, object] = {
        ("title",): None if code else default_title(name, years[0], years[-1]),  # a default title follows the language
        ("country",): code and countries()[code].name,
        ("plan_from",): years[0],
        ("end_year",): years[-1],
        **{("baseline", key): value for key, value in {"year": year, "source": source, **figures}.items()},
    }
    for location, value in values.items():
        if value != state.at(*location):
            state = state.with_key(location, value)
            state = state.without("uncertainty", "sd", location[-1])  # it was the error of another figure
    if not state.at("uncertainty", "sd"):
        state = state.without("uncertainty")
    words = plain_words(title := countries()[code].name if code else name)
    # Plain words have no vowel signs, which many scripts need.
    return unsaved("_".join(words if all(map(str.isascii, words)) else re.split(r"[\s.,:/]+", title)), state.text)


def with_goal(plan: OpenPlan, key: str, target: str, year: int) -> OpenPlan:
    return replace(plan, state=plan.state.with_value(("goal", 0), {key: target, "year": year}))
