"""Reads a scenario file as far as it is sound, so that all of its problems can be reported together."""

import copy
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from projector.language import marked, t
from projector.problems import MAX_PROBLEMS_SHOWN, InputError, Location, Problem, nearest
from projector.sources.toml_file import TomlFile
from projector.spec import consistency, messages
from projector.spec.finance_rules import amount_year_problems, finance_problems, line_problems
from projector.spec.goals import goal_problems
from projector.spec.named_files import network_path_problems
from projector.spec.observations import observation_problems
from projector.spec.programme_rules import programme_problems
from projector.spec.schema import FORMAT, MAX_ITEMS, ScenarioFile
from projector.spec.synonyms import key_synonym
from projector.spec.values import FIRST_YEAR, as_typed


@dataclass(frozen=True)
class Draft:
    """The sound parts of a file. It may be run only when there are no problems."""

    file: ScenarioFile
    problems: list[Problem]
    rejected: set[Location]  # what was left out or replaced, and the keys that misspelt ones stand for

    def is_sound(self, *location: str | int) -> bool:
        """Whether nothing at, above or below this location was rejected."""
        return not any(bad[: len(location)] == location[: len(bad)] for bad in self.rejected)

    def without_echoes(self, problems: list[Problem]) -> list[Problem]:
        """The problems that do not merely follow from a rejected value."""
        return [
            problem
            for problem in problems
            if not any(problem.location[:length] in self.rejected for length in range(len(problem.location) + 1))
        ]


def read_draft(source: TomlFile) -> Draft:
    _refuse_early(source)
    document = source.document
    context = own_methods(document)
    problems: list[Problem] = []
    rejected: set[Location] = set()
    while True:
        try:
            file = ScenarioFile.model_validate(document, context=context)
            break
        except ValidationError as error:
            errors = error.errors(include_url=False)
        if document is source.document:
            problems = [messages.explain(error) for error in errors[: MAX_PROBLEMS_SHOWN + 1]]
            if len(errors) > MAX_PROBLEMS_SHOWN:
                messages.raise_problems(problems, source)
            document = copy_tables(document)
        for details in errors:
            rejected |= _prune(document, details)

    draft = Draft(file, problems, rejected)
    joint = [*consistency.name_problems(file), *network_path_problems(document, source.folder)]
    joint += [p for p in consistency.method_problems(file) if draft.is_sound(*p.location)]
    for position, goal in enumerate(file.goal):
        if draft.is_sound("goal", position):
            joint += goal_problems(goal, ("goal", position))
    if draft.is_sound("baseline", "year"):
        joint += consistency.year_problems(file)
        surveys = [(position, own) for position, own in enumerate(file.survey) if draft.is_sound("survey", position)]
        joint += observation_problems(surveys, file.baseline.year, file.baseline.stated, file.plan_from)
    has_sound_tables = all(draft.is_sound(key) for key in ("methods", "programme", "population", "country"))
    if has_sound_tables and draft.is_sound("baseline", "year"):
        joint += [*programme_problems(file), *finance_problems(file)]
    joint += [problem for problem in line_problems(file) if draft.is_sound(*_needed_for(problem))]
    if all(draft.is_sound(key) for key in ("plan_from", "end_year", "baseline", "scenario", "goal")):
        joint += amount_year_problems(file)
    if not rejected:
        joint += [*consistency.span_problems(file), *consistency.uncertainty_problems(file)]
    return Draft(file, problems + draft.without_echoes(joint), rejected)


def _needed_for(problem: Problem) -> Location:
    """A line is judged only if all of it was read; a budget, only if all the funding was."""
    return ("funding",) if problem.location[0] == "goal" else problem.location[:2]


def own_methods(document: dict[str, Any]) -> dict[str, list[str]]:
    """What the validators need to know of the rest of the file: the methods that it defines."""
    methods = document.get("methods")
    return {"methods": list(methods) if isinstance(methods, dict) else []}


def _refuse_early(source: TomlFile) -> None:
    """A newer format has other rules, and a file past the limits is not worth reading."""
    problems = []
    version = source.document.get("format")
    if isinstance(version, int) and version > FORMAT:
        template = marked("format {typed} is newer than this projector, which reads format {format}. Upgrade it.")
        message = t(template, typed=as_typed(version), format=FORMAT)
        problems.append(Problem(message, ("format",)))
    for key, limit in MAX_ITEMS.items():
        items = source.document.get(key)
        if isinstance(items, list | dict) and len(items) > limit:
            message = t("there are {count:,}; the limit is {limit}.", count=len(items), limit=limit)
            problems.append(Problem(message, place=key))
    if problems:
        raise InputError(source.name, messages.placed(problems, source) if problems[0].location else problems)


def copy_tables(value: Any, depth: int = 8) -> Any:
    """A copy that is deep enough to edit; deeper nesting is never valid, and could exhaust the stack."""
    if depth and isinstance(value, dict):
        return {key: copy_tables(item, depth - 1) for key, item in value.items()}
    if depth and isinstance(value, list):
        return [copy_tables(item, depth - 1) for item in value]
    return copy.copy(value)


def _prune(document: dict[str, Any], error: ErrorDetails) -> set[Location]:
    """Remove a bad value, or fill a required one with a stand-in. Returns the locations that are now unreliable."""
    location = messages.location_of(error)
    # A list by age or a table of methods is good or bad as a whole.
    depths = {"baseline": 3 if "earlier_survey" in location else 2, "scenario": 4, "programme": 2, "brief": 2}
    depths |= {"savings": 2, "areas": 2}
    location = location[: depths.get(str(location[0]), 3)]
    parent: Any = document
    for part in location[:-1]:
        if isinstance(parent, dict) and part not in parent:
            return set()
        parent = parent[part]
    key = location[-1]
    if error["type"] == "missing":
        parent[key] = {"name": str(location), "year": FIRST_YEAR}.get(str(key), {})
    elif isinstance(parent, list):
        parent[int(key)] = {}
    else:
        parent.pop(key, None)
    if error["type"] == "extra_forbidden":
        synonym = key_synonym(str(key))
        meant = (synonym and synonym[0]) or nearest(str(key), messages.allowed_keys(location))
        return {location, (*location[:-1], meant)} if meant and meant not in parent else {location}
    return {location}
