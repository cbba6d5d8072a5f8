"""The baseline for the year before a plan starts, estimated from the surveys, the trend and experience."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from projector.engine.credibility.latest import moved_to
from projector.engine.credibility.track_record import history_band
from projector.engine.fertility.forward import Baseline, Surveyed, Values
from projector.engine.fertility.method_use import knows_only_modern_use
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import modern_use_on_trend, surveyed_modern_use
from projector.engine.notices import Notices
from projector.language import marked
from projector.model.arrays import Array, by_case, by_year
from projector.model.trend import LONGEST_SPAN
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE
from projector.spec.observations import Observation

_STALE_AFTER_YEARS = 10  # An assumption: two rounds of the DHS.
_PLAN_FROM = ("plan_from",)


def surveys_up_to(year: int, surveys: Sequence[Observation]) -> list[Observation]:
    """In order. A later one tracks the plan, and never changes it."""
    return sorted((survey for survey in surveys if survey.year < year + 1), key=lambda survey: survey.year)


def model_as_of(year: int, model: FertilityModel) -> FertilityModel:
    known = {date: level for date, level in model.surveyed_modern_pct.items() if date < year + 1}
    return replace(model, surveyed_modern_pct=known)


def estimated_baseline(
    year: int, model: FertilityModel, typed: Baseline, surveys: Sequence[Observation], notices: Notices
) -> Baseline:
    """Use among all women is left out, since it depends on the people."""
    model = model_as_of(year, model)
    latest = replace(typed, surveyed=Surveyed(typed.year, surveyed_modern_use(model, typed), typed))
    for survey in surveys_up_to(year, surveys):
        if survey.year > typed.year:
            latest = _with_survey(survey, model, latest, notices)
    assert latest.surveyed is not None
    _check_age(year, latest.surveyed, MODERN in latest.values, notices)
    _note_what_is_held(year, latest, notices)
    levers = _on_trend(year, model, latest)
    path = FertilityPath.of(latest, levers, by_year(year))
    estimates = {"tfr": history_band(path).centre}
    if (rates := path.asfr_per_1000) is not None:
        estimates["asfr_per_1000"] = rates * estimates["tfr"] / path.values["tfr"]
    return replace(_moved(year, estimates, model, latest, levers, notices), surveyed=latest.surveyed)


def _on_trend(year: float, model: FertilityModel, baseline: Baseline) -> Values:
    if MODERN not in baseline.values or PREVALENCE not in baseline.values:
        return {}
    return {MODERN: modern_use_on_trend(model, baseline, by_year(year))}


def _with_survey(survey: Observation, model: FertilityModel, before: Baseline, notices: Notices) -> Baseline:
    assert before.surveyed is not None
    observed = {key: by_case(value) for key, value in survey.figures.items() if key != ALL_WOMEN}
    levers = _on_trend(survey.year, model, before)
    if PREVALENCE in observed and knows_only_modern_use(before.stated):
        observed.setdefault(MODERN, np.minimum(levers[MODERN], observed[PREVALENCE]))
    if PREVALENCE in observed and PREVALENCE in before.values:  # so that use by age follows it
        levers = {key: observed[key] for key in (PREVALENCE, MODERN) if key in observed and key in before.values}
    moved = _moved(survey.year, observed, model, before, levers, notices)
    modern: dict[float, Array] = dict(before.surveyed.modern_pct)
    if PREVALENCE in observed and MODERN in moved.values:  # at the same modern share, if the survey lacks its own
        modern[survey.year] = moved.values[MODERN]
    with_tfr = moved if "tfr" in observed else before.surveyed.with_tfr
    return replace(moved, surveyed=Surveyed(survey.year, modern, with_tfr))


def _moved(
    year: float, figures: Values, model: FertilityModel, before: Baseline, levers: Values, notices: Notices
) -> Baseline:
    found = Notices()
    moved = moved_to(year, figures, model, before, levers, found)
    template = marked("the figures for {year:g} do not fit with the baseline, so now cannot be estimated: {cause}")
    for refusal in found.refusals[:1]:
        cause = refusal.text(int(refusal.cases.argmax()))
        notices.refuse(refusal.cases, _PLAN_FROM, template, year=year, cause=f"{refusal.location[-1]}: {cause}")
    return moved


def _check_age(year: int, surveyed: Surveyed, has_trend: bool, notices: Notices) -> None:
    of_use = int(max(surveyed.modern_pct) if has_trend else surveyed.last_year)
    oldest = min(of_use, surveyed.with_tfr.year)
    template = marked(
        "the year before the plan, {year}, is {span} years after the survey of {survey}, and the trend was fitted to "
        "at most {most}. Add a later [[survey]], which may be your own estimate."
    )
    words = {"year": year, "span": year - of_use, "survey": of_use, "most": LONGEST_SPAN}
    notices.refuse(year - of_use > LONGEST_SPAN, _PLAN_FROM, template, **words)
    template = marked(
        "The estimate for {year} rests on a survey of {survey}, which is {span} years older, so it may be far off. "
        "Add a later [[survey]] if there is one."
    )
    notices.warn(year - oldest > _STALE_AFTER_YEARS, template, "stale", year=year, span=year - oldest, survey=oldest)


def _note_what_is_held(year: int, latest: Baseline, notices: Notices) -> None:
    template = marked(
        "The trend needs modern_prevalence_pct, with prevalence_pct. Without them, use is held at its level of "
        "{survey} up to {year}."
    )
    is_held = not {MODERN, PREVALENCE} <= latest.values.keys() and year > latest.year
    notices.warn(is_held, template, "held", survey=latest.year, year=year)
