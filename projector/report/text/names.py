"""The names in a scenario file, in the language of a report."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from projector.language import chosen_over, numeral, own, speaking, t
from projector.report.text.labels import label_of, sentence_case
from projector.report.text.targets import goal_name
from projector.results.areas import AreaResults
from projector.results.results import Results, context_of
from projector.results.sweep import SweepResults
from projector.spec.goals import WANTED, Goal
from projector.spec.levers import PREVALENCE
from projector.spec.schema import ScenarioFile

_QUOTED = re.compile('("|\u00ab\u00a0)([^"]+?)("|\u00a0\u00bb)')


@contextmanager
def speaking_of(file: ScenarioFile, results: Results | None, language: str) -> Iterator[None]:
    """In this language, with the file's translations of its own words."""
    translations = file.brief.translations.get(language, {})
    with speaking(language, translations):
        names = _default_names(file, results) | translations
    with speaking(language, names):
        yield


def speaking_about(results: object) -> AbstractContextManager[None]:
    """In the language of any results. A table that comes with no scenario file has none of its own."""
    if isinstance(results, Results):
        return speaking_of(file := context_of(results).file, results, chosen_over(file.language))
    if isinstance(results, AreaResults | SweepResults):
        return speaking_of(results.file, None, chosen_over(results.file.language))
    return nullcontext()


def warnings_and_notes(results: Results | AreaResults) -> tuple[list[str], list[str]]:
    """Those that could change a decision, and the rest. A path's name in them is in the current language too."""
    notes = context_of(results).notes if isinstance(results, Results) else results.notes
    texts = {text: _QUOTED.sub(lambda name: name[1] + own(name[2]) + name[3], text) for text in results.warnings}
    return [texts[text] for text in texts if text not in notes], [texts[text] for text in texts if text in notes]


def _default_names(file: ScenarioFile, results: Results | None) -> dict[str, str]:
    """The names that we gave for want of the user's."""
    names = {file.title: t("Fertility projection")} if "title" not in file.model_fields_set else {}
    names |= {} if results else {"Own target": t("Own target")}  # of areas whose file has no goal
    for goal in file.goal:
        if results and goal.name is None:
            level = results.baseline["wanted_tfr"] if goal.target == WANTED else goal.target
            row = {key: getattr(goal, key) for key in ("year", "scenario", "solve_for")}
            names[goal.title] = goal_name(results, row | {"target": goal.target_key, "target_value": level})
        elif goal.name is None and not isinstance(goal.target, str):
            names[goal.title] = _name_without_results(goal, goal.target)
    return names


def _name_without_results(goal: Goal, level: float) -> str:
    label = t("TFR") if goal.target_key == "tfr" else sentence_case(label_of(goal.target_key))
    value = t("{change}%", change=numeral(level, "g")) if "_pct" in goal.target_key else numeral(level, ",.12g")
    name = f"{label} {value}"
    name = t("{target} by {year}", target=name, year=goal.year) if goal.year else name
    name = t('{aim} with "{scenario}"', aim=name, scenario=own(goal.scenario)) if goal.scenario else name
    return name if goal.solve_for == PREVALENCE else f"{name} ({label_of(goal.solve_for)})"
