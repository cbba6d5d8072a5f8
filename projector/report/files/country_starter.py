"""A starter file for a country, with the UN's fertility and a place for each figure that a DHS report prints."""

import json

from projector.model.constants import REPLACEMENT_TFR
from projector.sources.population.un_population import countries, un_asfr_per_1000, un_tfr
from projector.spec.levers import MODERN

_GOAL_YEARS = 10
_GOAL_POINTS = 5
_PLAN_YEARS = 5


def plan_from_line(year: int | None, example: int) -> str:
    """With no year it is a comment, so that the plan starts from the survey."""
    meaning = "the plan's first year: it then starts from an estimate for the year before"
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
    return f"""\
# A start for {name}. It runs as it is, but can project nothing until you add the use of contraception.
# Take the figures from the latest Demographic and Health Survey (DHS), and remove the # before each that you fill in.
# Chapters and tables are named as in recent reports; their numbers vary.
format = 1
title = {json.dumps(f"{name}: fertility to {last}", ensure_ascii=False)}
country = {json.dumps(name, ensure_ascii=False)}
{plan_from_line(plan_from, year + 1)}
end_year = {last}

[baseline]
year = {year}  # make this the survey's year when you add its figures
source = "UN World Population Prospects 2022: its TFR is a projection, not a survey's figure"  # or your survey

# Replace these two with the survey's own: chapter Fertility, table "Current fertility".
tfr = {tfr}  # {origin}
asfr_per_1000 = {un_asfr_per_1000(code, year)}  # the UN's age pattern, 15-19 to 45-49

# ADD: chapter Family Planning, table "Current use of contraception by age", the total for currently married women.
# prevalence_pct = ?          # any method
# modern_prevalence_pct = ?   # any modern method
# method_use_pct = {{ implant = ?, injectable = ?, pill = ?, iud = ?, condom = ?, female_sterilization = ? }}
# all_women_modern_prevalence_pct = ?   # the same table's total for all women

# ADD: chapter Family Planning, table "Need and demand for family planning among currently married women".
# unmet_need_pct = ?

# ADD, to count users: chapter Marriage and Sexual Activity, table "Current marital status", women currently in union.
# in_union_pct = [?, ?, ?, ?, ?, ?, ?]   # 15-19 to 45-49

# ADD, if you will change it: chapter Fertility, table "Postpartum amenorrhea, abstinence, and insusceptibility".
# insusceptibility_months = ?   # the mean, not the median

# ADD each earlier survey for a better trend: chapter Family Planning, table "Trends in current use of contraception".
# [[survey]]
# year = ?
# modern_prevalence_pct = ?

# With prevalence added, a goal finds what a target takes.
# [[goal]]
# tfr = ?
# aim = "at_most"
# year = {last}
"""
