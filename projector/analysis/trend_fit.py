"""Fits the trend in modern use to Track20's DHS and MICS surveys, and scores it on countries left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from projector.analysis.history_fit import MIN_PLACES, fit_spread, forecast_scores
from projector.language import marked, t
from projector.model import trend
from projector.model.arrays import Array, Mask
from projector.model.trend import Standing, Trend, TrendBand, TrendFit
from projector.problems import InputError
from projector.sources.bundled import fitted_trend
from projector.sources.dhs.compilations import HEADERS, compiled_in
from projector.sources.table import read_rows

_POOLED = ("growth", "growth_by_level")
_BLENDED = (*_POOLED, "own_pace", "return_to_line")
# The forms that compete, from the simplest.
_WITHOUT_REGION = (_POOLED, _BLENDED, (*_BLENDED, "growth_by_era"))
_WITH_REGION = (*_WITHOUT_REGION, *((*form, "growth_in_africa") for form in _WITHOUT_REGION))
_MOST_SURVEYS = 100  # of one country
_STEPS, _SETTLED = 12, 1e-3  # a fit stops after so many steps, or when no coefficient would move by more than this


@dataclass(frozen=True)
class Pairs:
    """One entry for each two surveys of a country, with all that was known at the first."""

    place: Array
    elapsed: Array
    observed_pct: Array
    last_pace: Array  # points a year between the first survey and the one before it; 0 if there is none
    standing: Standing

    def where(self, keep: Mask) -> "Pairs":
        standing = Standing(*(values[keep] for values in vars(self.standing).values()))
        return Pairs(self.place[keep], self.elapsed[keep], self.observed_pct[keep], self.last_pace[keep], standing)

    def folds(self) -> list[Mask]:
        return [self.place == place for place in np.unique(self.place)]


@dataclass(frozen=True)
class TrendRecord:
    scores: dict[str, dict[str, float]]  # errors in points, and the share of outcomes within the band
    refit: Trend


def score_trend(path: Path) -> TrendRecord:
    pairs, surveys = read_pairs(path)
    level, fits = pairs.standing.level_pct, {"with_region": _WITH_REGION, "without_region": _WITHOUT_REGION}
    scores = {
        "no_change": forecast_scores(level, pairs.observed_pct),
        "last_pace": forecast_scores(np.clip(level + pairs.last_pace * pairs.elapsed, 0, 100), pairs.observed_pct),
        "shipped": _scored_band(pairs, fitted_trend().band(pairs.standing, pairs.standing.year + pairs.elapsed)),
    } | {name: _scored_band(pairs, _held_out(pairs, forms)) for name, forms in fits.items()}
    return TrendRecord(scores, fit_trend(pairs, surveys))


def fit_trend(pairs: Pairs, surveys: int) -> Trend:
    level, fits = pairs.standing.level_pct, (_fit(pairs, forms) for forms in (_WITH_REGION, _WITHOUT_REGION))
    return Trend(surveys, len(pairs.folds()), len(level), [level.min(), level.max()], *fits)


def read_pairs(path: Path) -> tuple[Pairs, int]:
    """With the count of surveys."""
    if (compiled := compiled_in(read_rows(path, HEADERS, None), path)) is None:
        raise InputError(path, t("is neither Track20's database of surveys nor the UN's World Contraceptive Use."))
    usable = [
        s for s in compiled if s.series in ("DHS", "MICS") and not s.partial and "modern_prevalence_pct" in s.figures
    ]
    rows = []
    for country, own in groupby(sorted(usable, key=lambda s: s.country.number), lambda s: s.country):
        by_year = {(survey.start + survey.end) / 2: survey.figures["modern_prevalence_pct"] for survey in own}
        years, levels = np.array(sorted(by_year.items())[-_MOST_SURVEYS:]).T
        for first in range(len(years)):
            known = Standing.of(years[: first + 1], levels[: first + 1], np.array(float(country.is_sub_saharan)))
            pace = (levels[first] - levels[first - 1]) / max(years[first] - years[first - 1], 1) if first else 0
            rows += [
                (country.number, year - years[first], level, pace, *vars(known).values())
                for year, level in zip(years, levels, strict=True)
                if trend.SHORTEST_SPAN <= year - years[first] <= trend.LONGEST_SPAN
            ]
    if len({row[0] for row in rows}) < MIN_PLACES:
        template = marked("needs {min_places} countries with two DHS or MICS surveys 3 to 15 years apart.")
        raise InputError(path, t(template, min_places=MIN_PLACES))
    place, elapsed, observed, paces, *standing = np.array(rows, dtype=float).T
    return Pairs(place, elapsed, observed, paces, Standing(*standing)), len(usable)


def _errors_left_out(pairs: Pairs, names: Sequence[str]) -> tuple[Array, Array]:
    """The coefficients, and each pair's error under a fit to the other countries."""
    terms = trend.terms(pairs.standing, pairs.elapsed)
    design, change = np.column_stack([terms[name] for name in names]), pairs.observed_pct - pairs.standing.level_pct
    out = np.array([*pairs.folds(), np.zeros(len(change), bool)])  # the last fit leaves nothing out
    fitted, forecasts = _floored_least_squares(design, np.isin(names, trend.POOLED_TERMS), change, ~out)
    return fitted[-1], (forecasts * out).sum(axis=0) - change


def _floored_least_squares(design: Array, is_pooled: Mask, change: Array, kept: Mask) -> tuple[Array, Array]:
    """Coefficients and forecasts for each row of `kept`, with the pooled columns' sum held at or above 0.

    Gauss-Newton: each step refits without the pooled terms of the pairs that are at the floor. A pair can swing across
    the floor, so a step that does not lower the error is halved.
    """
    width, own = design.shape[1], design * ~is_pooled
    free, floored = ((x[:, :, None] * np.c_[x, change][:, None, :]).reshape(len(x), -1) for x in (design, own))
    all_floored, is_free, step = kept @ floored, np.ones(kept.shape, bool), np.ones((len(kept), 1))
    best, forecasts, least = np.zeros((len(kept), width)), np.zeros(kept.shape), np.full(len(kept), np.inf)
    for _ in range(_STEPS):
        sums = (all_floored + (kept & is_free) @ (free - floored)).reshape(-1, width, width + 1)
        aim = (np.linalg.pinv(sums[..., :-1], hermitian=True) @ sums[..., -1:])[..., 0]
        if np.allclose(tried := best + step * (aim - best), best, rtol=0, atol=_SETTLED):
            break
        pooled = tried @ (design - own).T
        found = np.maximum(pooled, 0) + tried @ own.T
        loss = (kept * (found - change) ** 2).sum(axis=1)
        better = loss < least
        best[better], forecasts[better], least[better] = tried[better], found[better], loss[better]
        is_free[better], step[~better] = pooled[better] > 0, step[~better] / 2
    return best, forecasts


def _fit(pairs: Pairs, forms: Sequence[Sequence[str]]) -> TrendFit:
    """The form with the least error on countries left out, and a spread that fits those same errors."""
    fits = [(names, *_errors_left_out(pairs, names)) for names in forms]
    names, coefficients, errors = min(fits, key=lambda fit: float(np.mean(fit[2] ** 2)))
    spread = fit_spread(errors / trend.spread_shape(pairs.standing.level_pct), pairs.elapsed)
    return TrendFit(dict(zip(names, coefficients.tolist(), strict=True)), *spread)


def _held_out(pairs: Pairs, forms: Sequence[Sequence[str]]) -> TrendBand:
    """Each country's forecasts when the form, the coefficients and the band are all chosen without it."""
    centre, spread = np.zeros((2, len(pairs.place)))
    for out in pairs.folds():
        fit, own = _fit(pairs.where(~out), forms), pairs.where(out)
        centre[out], spread[out] = fit.centre(own.standing, own.elapsed), fit.spread(own.standing, own.elapsed)
    return TrendBand(centre, spread)


def _scored_band(pairs: Pairs, band: TrendBand) -> dict[str, float]:
    return forecast_scores(band.centre, pairs.observed_pct, (band.low, band.high))
