"""Sentences on the estimate from which a plan starts."""

from projector.language import t
from projector.report.text.labels import sentences
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.results.records.years import Now
from projector.spec.levers import ALL_WOMEN, METHOD_USE, MODERN, PREVALENCE, whole_key


def now_sentence(results: Findings) -> str | None:
    if (now := results.now) is None:
        return None
    words = {"year": now.year, "survey": now.last_survey_year}
    tfr = t("The TFR in {year} is about {tfr:.1f} ({tfr_low:.1f} to {tfr_high:.1f}).", **vars(now))
    if figure("tfr", now.tfr_low) == figure("tfr", now.tfr_high):
        if not now.use_is_estimated:
            return t("The plan starts from the figures that are given for {year}.", **words)
        tfr = t("The TFR in {year} is given as {tfr:.1f}.", **vars(now))
    lead = t("The figures for {year} are estimates from the survey of {survey}, with 80% ranges.", **words)
    if now.last_survey_year == now.year:
        lead = t("The figures that are not given for {year} are estimates, with 80% ranges.", **words)
    return sentences(lead, _modern_use(now), tfr)


def starting_figure(results: Findings, key: str, level: float) -> str:
    """A level at the start of the plan, marked if it is one of use that no survey measured."""
    now, is_use = results.now, whole_key(key) in (PREVALENCE, MODERN, ALL_WOMEN, METHOD_USE)
    if now and is_use and now.use_is_estimated:
        return t("an estimated {level}", level=figure(key, level))
    return figure(key, level)


def _modern_use(now: Now) -> str | None:
    words = {"level": now.modern_prevalence_pct, "low": now.modern_prevalence_low, "high": now.modern_prevalence_high}
    words["year"] = now.year
    if now.modern_prevalence_low is None:
        return None if now.prevalence_pct is None else t("Use of contraception is held at its surveyed level.")
    if not now.use_is_estimated:
        return t("Modern use in union in {year} is given as {level:.0f}%.", **words)
    return t("Modern use in union in {year} is about {level:.0f}% ({low:.0f}% to {high:.0f}%).", **words)


def how_now_is_estimated(now: Now) -> str:
    return t(
        "The plan starts from an estimate for {year}. From the latest survey, modern use follows its trend, and the "
        "TFR follows experience elsewhere. Traditional use, marriage, breastfeeding and abortion are held.",
        year=now.year,
    )


def areas_now_sentence(year: int) -> str:
    return t(
        "The figures for {year} are estimates. Each area is carried forward from its own survey, at the pace of "
        "similar countries.",
        year=year,
    )
