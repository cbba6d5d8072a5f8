"""Pydantic's errors in a planner's words, placed on the lines of the file."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from pydantic_core import ErrorDetails

from projector.language import t
from projector.model.arrays import age_label
from projector.problems import InputError, Location, Problem, listed, shorten
from projector.sources.toml_file import TomlFile
from projector.sources.toml_lines import key_lines
from projector.spec.areas import Areas
from projector.spec.finance import Cost, Funding, Savings
from projector.spec.goals import Goal
from projector.spec.levers import ALL_WOMEN
from projector.spec.observations import OBSERVED, Observation
from projector.spec.places import LISTS, item_named, item_numbered
from projector.spec.programme import Impact, MethodSettings, Population, Programme
from projector.spec.schema import Baseline, Brief, Deviations, Scenario, ScenarioFile, Survey, Uncertainty
from projector.spec.synonyms import key_advice
from projector.spec.trajectory import FORM_TAGS
from projector.spec.values import Table, as_typed

_TABLES: dict[object, type[Table]] = {
    "baseline": Baseline,
    "scenario": Scenario,
    "goal": Goal,
    "survey": Observation,
    "methods": MethodSettings,
    "uncertainty": Uncertainty,
    "population": Population,
    "programme": Programme,
    "impact": Impact,
    "brief": Brief,
    "areas": Areas,
    "cost": Cost,
    "funding": Funding,
    "savings": Savings,
}


def location_of(error: ErrorDetails) -> Location:
    return tuple(part for part in error["loc"] if part not in ("[key]", *FORM_TAGS))


def allowed_keys(location: Location) -> list[str]:
    """The keys that may stand beside the one at this location."""
    if location[:2] == ("baseline", "earlier_survey") and len(location) > 2:
        return list(Survey.model_fields)
    if location[:2] == ("uncertainty", "sd") and len(location) > 2:
        return list(Deviations.model_fields)
    return list((_TABLES[location[0]] if len(location) > 1 else ScenarioFile).model_fields)


def explain(error: ErrorDetails) -> Problem:
    location = location_of(error)
    key, given = str(location[-1]), as_typed(error["input"])
    match error["type"]:
        case "value_error":
            message = str(error["ctx"]["error"])
        case "extra_forbidden":
            message = _unknown_key(location)
        case "missing" if key == "baseline":
            message = t("the file needs a [baseline] table.")
        case "missing":
            message = t("this key is missing; add it.")
        case "list_type":
            message = t("write each one under its own [[{key}]], with double brackets.", key=key)
        case "model_type" | "dict_type":
            message = t(
                "{given} is not a table; write one table of keys under a heading in single brackets.", given=given
            )
        case "bool_type":
            message = t("{given} must be true or false, without quotes.", given=given)
        case _:
            message = t("{given} cannot be used: {cause}.", given=given, cause=error["msg"])
    return Problem(message, location)


def _unknown_key(location: Location) -> str:
    key = str(location[-1])
    if key == "cost" and location[0] == "methods":
        return t("give cost_per_user for a year of use, or cost_per_acceptor for each woman who starts.")
    if key in ("cost", "funding") and location[0] in ("cost", "funding"):
        return t("the key for the money is amount.")
    if key in ScenarioFile.model_fields:
        return t("this key belongs at the top of the file, above the first [table].")
    if key in Baseline.model_fields and location[0] == "survey" and len(location) > 1:
        return t("a [[survey]] has only {names}.", names=listed(OBSERVED))
    if key == ALL_WOMEN and location[0] == "scenario":
        return t(
            "a scenario moves modern_prevalence_pct, and this follows. To set its level in a year, use a [[goal]]."
        )
    if key in Baseline.model_fields and location[0] == "scenario":
        return t("a scenario cannot move this; it belongs in [baseline].")
    if key in Baseline.model_fields and (len(location) == 1 or location[0] in ("programme", "impact", "population")):
        return t("this key belongs under [baseline].")
    if key == "funded_sources":
        return t("this key belongs under [programme].")
    if location[0] == "scenario" and key in MethodSettings.model_fields:
        return t(
            "this key belongs under [methods.NAME], and holds for every path. To compare values, run each in turn."
        )
    return t("unknown key. {hint}", hint=key_advice(key, allowed_keys(location)))


def raise_problems(problems: list[Problem], source: TomlFile) -> None:
    if problems or source.problems:
        raise InputError(source.name, placed(problems, source))


def placed(problems: Iterable[Problem], source: TomlFile) -> list[Problem]:
    """The problems with their lines and places, among the syntax errors, in the order of the file."""
    lines = key_lines(source.text)
    unreadable = {problem.line for problem in source.problems if problem.line}
    found = [problem for problem in source.problems if not problem.location]
    for problem in dict.fromkeys([*(problem for problem in source.problems if problem.location), *problems]):
        location = problem.location
        line = next((lines[location[:n]] for n in range(len(location), 0, -1) if location[:n] in lines), None)
        if any(location[: len(changed)] == changed for changed in source.changed):
            line = None
        if line not in unreadable:
            found.append(replace(problem, line=line, place=_place(location, source.document)))
    return sorted(found, key=lambda problem: problem.line or 0)


def _place(location: Location, document: dict[str, Any]) -> str:
    match location:
        case (str(kind), int(position), *rest) if kind in LISTS:
            item = next(iter(document[kind][position:]), None)
            name = item.get("name") if isinstance(item, dict) else None
            owner = item_named(kind, shorten(name)) if isinstance(name, str) else item_numbered(kind, position)
            return f"{owner}, {_key_path(rest)}" if rest else owner
    if location[:2] in (("brief", "paragraphs"), ("brief", "compare")):
        return _key_path(location[:2])
    return _key_path(location)


def _key_path(parts: Iterable[str | int]) -> str:
    path: list[str] = []
    details = []
    for part in parts:
        if isinstance(part, int):
            details.append(t("at ages {ages}", ages=age_label(part)))
        elif part.isdigit() and path:
            details.append(t("in {year}", year=shorten(part)))
        else:
            path.append(shorten(part))
    return " ".join([".".join(path), *details])
