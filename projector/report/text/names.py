"""The names in a scenario file, in the language of a report."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from projector.language import chosen_over, numeral, own, speaking, t
from projector.report.text.labels import label_of, sentence_case
from projector.report.text.targets import by_year, phrase, with_scenario
from projector.results.areas import AreaResults
from projector.results.findings import Findings
from projector.results.results import Results, findings_of
from projector.results.sweep import SweepResults
from projector.spec.goals import LEAST_COST, Goal, WordWithLevels
from projector.spec.levers import PREVALENCE
from projector.spec.schema import ScenarioFile
from projector.spec.targets import TFR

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
    texts = {text: _QUOTED.sub(lambda name: name[1] + own(name[2]) + name[3], text) for text in results.warnings}
    return [texts[text] for text in texts if text not in notes], [texts[text] for text in texts if text in notes]


def _default_names(file: ScenarioFile, results: Findings | None) -> dict[str, str]:
    """The names that we gave for want of the user's."""
    names = {file.title: t("Fertility projection")} if "title" not in file.model_fields_set else {}
    if results is None:
        names["Own target"] = t("Own target")  # of areas whose file has no goal
    for goal in file.goal:
        if goal.name is None and (name := _goal_name(goal, results)):
            lever = t("least-cost mix") if goal.solve_for == LEAST_COST else label_of(goal.solve_for)
            name = with_scenario(by_year(name, goal.year), goal.scenario)
            names[goal.title] = name if goal.solve_for == PREVALENCE else f"{name} ({lever})"
    return names


def _goal_name(goal: Goal, results: Findings | None) -> str | None:
    """The target alone. Without results it is only a label and a figure, and a word such as "wanted" has none."""
    target, level = goal.target, goal.target_value
    if results:
        return sentence_case(phrase(results, target, results.target_of(goal)))
    if isinstance(level, WordWithLevels) and target.is_budget:
        level = round(goal.level)
    if isinstance(level, str):
        return None
    label = t("TFR") if target is TFR else sentence_case(label_of(target.key))
    value = t("{change}%", change=numeral(level, "g")) if target.quantity.is_percent else numeral(level, ",.12g")
    return f"{label} {value}"
