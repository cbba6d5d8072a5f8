"""The names in a scenario file, in the language of a report."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from projector.language import ENGLISH, chosen_over, current, own, speaking, t
from projector.report.text.labels import label_of, sentence_case, short_label
from projector.report.text.numbers import figure
from projector.report.text.targets import by_year, with_scenario
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.results import Results, findings_of
from projector.results.sweep import SweepResults
from projector.sources.population.un_population import countries
from projector.spec.goals import LEAST_COST, Goal, WordWithLevels
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.schema import ScenarioFile

_QUOTED = re.compile('("|\u00ab\u00a0)([^"]+?)("|\u00a0\u00bb)')


@contextmanager
def speaking_of(file: ScenarioFile, results: Findings | None, language: str) -> Iterator[None]:
    """In this language, with the file's translations of its own words."""
    translations = file.brief.translations.get(language, {})
    with speaking(language, translations):
        names = _default_names(file, results) | translations
    with speaking(language, names):
        yield


def speaking_about(results: object) -> AbstractContextManager[None]:
    """In the language of any results. A table that comes with no scenario file has none of its own."""
    if isinstance(results, Results):
        findings = findings_of(results)
        return speaking_of(findings.file, findings, chosen_over(findings.file.language))
    if isinstance(results, AreaResults | SweepResults):
        return speaking_of(results.file, None, chosen_over(results.file.language))
    return nullcontext()


def warnings_and_notes(results: Findings | AreaResults) -> tuple[list[str], list[str]]:
    """Those that could change a decision, and the rest. A path's name in them is in the current language too."""
    notes = results.notes
    texts = {text: with_own_names(text) for text in results.warnings}
    return [texts[text] for text in texts if text not in notes], [texts[text] for text in texts if text in notes]


def with_own_names(warning: str) -> str:
    return _QUOTED.sub(lambda name: name[1] + own(name[2]) + name[3], warning)


def country_name(code: str) -> str:
    """In the current language. Among each country's names is its code of two letters."""
    country = countries()[code]
    if current().code == ENGLISH:
        return country.name
    from babel import Locale

    local = Locale.parse(current().code).territories
    return next((str(local[name]) for name in country.names if name in local), country.name)


def default_title(place: str | None, first: int, last: int) -> str:
    words = {"country": place, "first": first, "last": last}
    if last <= first:
        return t("{country}: fertility in {first}", **words) if place else t("Fertility in {first}", **words)
    return (
        t("{country}: the plan for {first} to {last}", **words)
        if place
        else t("The plan for {first} to {last}", **words)
    )


def _default_names(file: ScenarioFile, results: Findings | None) -> dict[str, str]:
    """The names that we gave for want of the user's. Each is short enough for a table's row or a chart's legend."""
    names = {}
    if "title" not in file.model_fields_set:
        place = file.population.place or (file.country and country_name(file.country))
        names[file.title] = default_title(place, file.first_plan_year, file.last_year)
    if results is None:
        names["Own target"] = t("Own target")  # of areas whose file has no goal
    for goal in (goal for goal in file.goal if goal.name is None):
        lever = t("least-cost mix") if goal.solve_for == LEAST_COST else label_of(goal.solve_for)
        name = with_scenario(by_year(_target_name(goal, results), goal.year), goal.scenario)
        names[goal.title] = name if goal.solve_for == PREVALENCE else f"{name} ({lever})"
    return names


def _target_name(goal: Goal, results: Findings | None) -> str:
    """Without results, a word such as "likely" has no one level."""
    target, level = goal.target, results.target_of(goal) if results else goal.target_value
    if isinstance(level, WordWithLevels) and target.is_budget:
        level = goal.level
    labels = {
        MODERN: t("modern use"),
        ALL_WOMEN: t("modern use (all women)"),
        "demand_satisfied_pct": t("demand satisfied"),
    }
    label = sentence_case(labels.get(target.key) or short_label(target.key))
    return f"{label} ({t(level)})" if isinstance(level, str) else f"{label} {figure(target.key, level)}"
