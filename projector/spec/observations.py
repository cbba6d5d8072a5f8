"""The `[[survey]]` table: what was observed before or after the baseline. It never changes a path but the trend."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Annotated

from pydantic import PlainValidator, WithJsonSchema

from projector.language import marked, t
from projector.problems import Problem, listed
from projector.sources.cells import read_year
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, QUANTITIES
from projector.spec.values import FIRST_YEAR, ROUNDING_POINTS, Table, Value, as_typed, checked_as, text_of, value_type

OBSERVED = ("tfr", PREVALENCE, MODERN, ALL_WOMEN, "unmet_need_pct")
_SAME_WITHIN = 0.051  # reports print one decimal


def _date(value: object) -> float:
    year = read_year(value) if isinstance(value, str) else value
    if isinstance(year, bool) or not isinstance(year, int | float) or not year >= FIRST_YEAR:
        raise ValueError(
            t('{typed} is not a survey\'s year; give one such as 2018, 2018.8 or "2023-24".', typed=as_typed(value))
        )
    return float(year)


Fertility = Annotated[float, checked_as(value_type(QUANTITIES["tfr"]))]
Percent = Annotated[float, checked_as(value_type(QUANTITIES[MODERN]))]


class Observation(Table):
    year: Annotated[float, PlainValidator(_date), WithJsonSchema({"type": ["number", "string"]})]
    source: Annotated[str, text_of(1000, may_be_empty=True)] = ""
    tfr: Fertility | None = None
    prevalence_pct: Percent | None = None
    modern_prevalence_pct: Percent | None = None
    all_women_modern_prevalence_pct: Percent | None = None
    unmet_need_pct: Percent | None = None

    @property
    def figures(self) -> dict[str, float]:
        return {key: value for key in OBSERVED if (value := getattr(self, key)) is not None}


def observation_problems(
    surveys: Sequence[tuple[int, Observation]], base_year: int, baseline: Mapping[str, Value], plan_from: int | None
) -> Iterator[Problem]:
    """For the sound surveys, each with its position."""
    firsts: dict[float, int] = {}
    for position, survey in surveys:
        place, figures = ("survey", position), survey.figures
        if survey.year >= max(date.today().year + 1, plan_from or 0):  # an estimate for now may lie ahead
            template = marked("{year:g} is in the future. A survey is what was observed; a target is a [[goal]].")
            yield Problem(t(template, year=survey.year), (*place, "year"))
            continue
        if not figures:
            yield Problem(t("it has no figure; give {names}.", names=listed(OBSERVED, "or")), place)
        if (first := firsts.setdefault(survey.year, position)) != position:
            message = t(
                "survey number {number} has the same date, {date:g}. "
                "Keep one of the two, or date each within its year, as in {year}.3.",
                number=first + 1,
                date=survey.year,
                year=int(survey.year),
            )
            yield Problem(message, (*place, "year"))
        if figures.get(MODERN, 0) > (most := figures.get(PREVALENCE, 100)):
            message = t(
                "{modern:g} is more than prevalence_pct, {prevalence:g}, which counts every method.",
                modern=figures[MODERN],
                prevalence=most,
            )
            yield Problem(message, (*place, MODERN))
        if figures.get(PREVALENCE, 0) + figures.get("unmet_need_pct", 0) > 100 + ROUNDING_POINTS:
            yield Problem(t("with prevalence_pct, it passes 100% of women in union."), (*place, "unmet_need_pct"))
        for key, value in figures.items() if survey.year == base_year else ():
            if isinstance(stated := baseline.get(key), float) and abs(stated - value) > _SAME_WITHIN:
                message = t(
                    "the baseline has the same date, {base_year}, and gives {stated:g}. Keep one of the two.",
                    base_year=base_year,
                    stated=stated,
                )
                yield Problem(message, (*place, key))
