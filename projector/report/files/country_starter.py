"""A starter file for a country, with the UN's fertility and a place for each figure that a DHS report prints."""

import json

from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.report.text.names import country_name, default_title
from projector.sources.examples import starter_text
from projector.sources.population.un_population import countries, un_asfr_per_1000, un_tfr
from projector.spec.levers import MODERN

_GOAL_YEARS = 10
_GOAL_POINTS = 5
_PLAN_YEARS = 5


def plan_from_line(year: int | None, example: int) -> str:
    """With no year it is a comment, so that the plan starts from the survey."""
    meaning = t("the plan's first year: it then starts from an estimate for the year before")
    return f"plan_from = {year}  # {meaning}" if year else f"# plan_from = {example}  # {meaning}"


def last_plan_year(plan_from: int) -> int:
    return plan_from + _PLAN_YEARS - 1


def starter_year(first: int) -> int:
    return first + _GOAL_YEARS


def starter_goal(tfr: float | None, modern: float | None, year: int) -> dict[str, object]:
    """An example to edit. Where replacement is already met, or the TFR is not a survey's, it is on modern use."""
    if modern is not None and (tfr is None or tfr <= REPLACEMENT_TFR):
        return {MODERN: min(round(modern) + _GOAL_POINTS, 100), "aim": "at_least", "year": starter_year(year)}
    return {"tfr": max(round((tfr or 0) - 1, 1), REPLACEMENT_TFR), "aim": "at_most", "year": starter_year(year)}


def country_starter(code: str, year: int, plan_from: int | None = None) -> str:
    name, (tfr, origin) = countries()[code].name, un_tfr(code, year)
    last = last_plan_year(plan_from) if plan_from else starter_year(year)
    title = default_title(country_name(code), plan_from or year, last)
    texts = {key: json.dumps(text, ensure_ascii=False) for key, text in {"title": title, "country": name}.items()}
    figures = {"year": year, "last": last, "tfr": tfr, "origin": origin, "asfr": un_asfr_per_1000(code, year)}
    template = starter_text("country_starter.txt")
    return template.format(name=country_name(code), plan_from=plan_from_line(plan_from, year + 1), **texts, **figures)
