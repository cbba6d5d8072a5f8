"""The names in a scenario file, in the language of a report."""

from collections.abc import Iterator
from contextlib import contextmanager

from projector.language import speaking, t
from projector.report.text.targets import goal_name
from projector.results.results import Results
from projector.spec.goals import WANTED
from projector.spec.schema import ScenarioFile


@contextmanager
def speaking_of(file: ScenarioFile, results: Results | None, language: str) -> Iterator[None]:
    """In this language, with the file's translations of its own words."""
    translations = file.brief.translations.get(language, {})
    with speaking(language, translations):
        names = _default_names(file, results) | translations
    with speaking(language, names):
        yield


def _default_names(file: ScenarioFile, results: Results | None) -> dict[str, str]:
    """The names that we gave for want of the user's."""
    names = {file.title: t("Fertility projection")} if "title" not in file.model_fields_set else {}
    for goal in file.goal:
        if results and goal.name is None:
            level = results.baseline["wanted_tfr"] if goal.target == WANTED else goal.target
            row = {key: getattr(goal, key) for key in ("year", "scenario", "solve_for")}
            names[goal.title] = goal_name(results, row | {"target": goal.target_key, "target_value": level})
    return names
