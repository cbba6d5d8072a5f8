"""What changing, adding or removing a goal does to the file."""

import re
from dataclasses import replace
from itertools import count

from projector.app.answer import Answer
from projector.app.desk import Settings
from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.report.files.country_starter import starter_goal
from projector.sources.cells import parse_number
from projector.spec.goals import TARGETS, Goal
from projector.spec.levers import MODERN

_WORD_FOR_REPLACEMENT = re.compile("replac|remplac", re.IGNORECASE)


def with_goal_value(settings: Settings, answer: Answer, key: str, value: object) -> Settings:
    """The goal comes back on show."""
    assert answer.goal
    at, old = ("goal", settings.goal), getattr(answer.goal, key)
    if key in ("year", *TARGETS) and value != old and _quotes(answer.goal.name or "", old):
        settings = _unnamed(settings, answer)
    if key == "year" and isinstance(value, float) and value > (answer.file.end_year or value):
        settings = settings.with_value(("end_year",), value)
    if key == "solve_for":
        settings = _without(settings, "limit", "growth", "floor_pct", "ceiling_pct")
    return replace(settings.with_value((*at, key), value), scenario=None)


def with_target(settings: Settings, answer: Answer, key: str) -> Settings:
    """Another kind of target, at the level that the path on show gives it."""
    assert answer.goal
    at, level = ("goal", settings.goal), target_level(answer, key, answer.year)
    assert level is not None
    settings = settings.with_value((*at, key), float(f"{level:.3g}")).with_value((*at, "year"), answer.year)
    others = ["solve_for", "limit", "growth", "floor_pct", "ceiling_pct", "budget_from", "across_areas"]
    settings = _without(_unnamed(settings, answer), *(old for old in TARGETS if old != key), *others)
    aim = None if key == "budget" else "at_most" if TARGETS[key] < 0 else "at_least"
    return replace(settings.with_value((*at, "aim"), aim), scenario=None)


def target_level(answer: Answer, key: str, year: int) -> float | None:
    """None if the baseline cannot measure it."""
    if key != "budget":
        return answer.row_in(year).get(key)
    costs = [answer.row_in(each).get("cost") for each in range(answer.file.baseline.year, year + 1)]
    return None if None in costs else sum(filter(None, costs))


def with_new_goal(settings: Settings, answer: Answer) -> Settings:
    base, position = answer.results.baseline, len(answer.file.goal)
    goal = starter_goal(base["tfr"], base[MODERN], base["year"])
    if answer.file.last_year > base["year"]:
        goal["year"] = answer.year
    taken = {own.title for own in answer.file.goal}
    if Goal.model_validate(goal).title in taken:
        goal["name"] = next(name for n in count(position + 1) if (name := t("Goal {number}", number=n)) not in taken)
    return replace(settings.with_value(("goal", position), goal), goal=position, scenario=None)


def without_goal(settings: Settings) -> Settings:
    return replace(settings.with_value(("goal", settings.goal), None), goal=0)


def _without(settings: Settings, *keys: str) -> Settings:
    for key in settings.at("goal", settings.goal).keys() & keys:
        settings = settings.with_value(("goal", settings.goal, key), None)
    return settings


def _quotes(name: str, value: object) -> bool:
    """A goal that is called "64% by 2030" must not keep that name when its target is 60."""
    numbers = [parse_number(number) or 0 for number in re.findall(r"\d+(?:[.,]\d+)?", name)]
    is_replacement = value == REPLACEMENT_TFR and bool(_WORD_FOR_REPLACEMENT.search(name))
    return is_replacement or any(value == number * scale for number in numbers for scale in (1, 1e6, 1e9))


def _unnamed(settings: Settings, answer: Answer) -> Settings:
    """The goal is then named after its target."""
    assert answer.goal
    return settings if answer.file.impact.against == answer.goal.title else _without(settings, "name")
