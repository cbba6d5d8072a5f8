"""The trend in modern use from the latest survey, and where it takes the TFR and use among all women."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from projector.engine.credibility.latest import baseline_at, later_surveys
from projector.engine.credibility.track_record import history_band
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import modern_use_on_trend, standing_of
from projector.engine.notices import Notices
from projector.engine.programme.all_women import Women, modern_use_among_all_women
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.people import project_people
from projector.engine.roots import first_root
from projector.language import marked
from projector.model import history, trend
from projector.model.arrays import Array, Positions, by_case, by_year
from projector.model.history import TfrDistribution
from projector.model.trend import TrendBand
from projector.sources.bundled import fitted_history, fitted_trend
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.observations import Observation
from projector.spec.verdicts import NoChance


@dataclass(frozen=True)
class YearlyTrend:
    years: Array
    band: TrendBand


def yearly_trend(model: FertilityModel, baseline: Baseline, last_year: int, notices: Notices) -> YearlyTrend | None:
    if (standing := standing_of(model, baseline)) is None:
        return None
    first = int(np.min(standing.year))
    years, (low, high) = by_year(np.arange(first, max(first, last_year) + 1)), fitted_trend().levels_pct
    template = marked(
        "No fitted survey has a modern use outside {low:g} to {high:g}%, so the trend in modern use is outside its "
        "data."
    )
    is_outside = (standing.level_pct < low) | (standing.level_pct > high)
    notices.warn(is_outside & (last_year > first), template, "trend", low=low, high=high)
    last_covered = first + trend.LONGEST_SPAN
    template = marked("After {year}, the trend in modern use is outside its data.")
    notices.note(last_year > last_covered, template, "trend", year=last_covered)
    return YearlyTrend(years, fitted_trend().band(standing, years))


def why_no_chance_on_trend(model: FertilityModel, baseline: Baseline, year: int) -> NoChance | None:
    if (standing := standing_of(model, baseline)) is None:
        return NoChance.USE_UNKNOWN
    if year <= standing.year:
        return NoChance.YEAR_SURVEYED
    return NoChance.TOO_FAR_AHEAD if year - int(standing.year) > trend.LONGEST_SPAN else None


def modern_use_band(model: FertilityModel, baseline: Baseline, year: int) -> TrendBand | None:
    """None where the trend gives no chance."""
    standing = standing_of(model, baseline)
    if standing is None or why_no_chance_on_trend(model, baseline, year):
        return None
    return fitted_trend().band(standing, by_year(year))


def tfr_on_trend(
    model: FertilityModel, baseline: Baseline, surveys: Sequence[Observation], year: int
) -> TfrDistribution | None:
    """From the latest survey with a TFR. None where the trend gives no chance, and if use cannot move the TFR."""
    band = modern_use_band(model, baseline, year)
    if band is None or MODERN not in baseline.values or "tfr" not in baseline.equations.moved_by(PREVALENCE):
        return None
    start: Baseline | None = baseline
    if latest := next((survey for survey in later_surveys(surveys, baseline) if survey.tfr), None):
        start = baseline_at(
            latest, model, baseline, {MODERN: modern_use_on_trend(model, baseline, by_year(latest.year))}
        )
    if start is None or not 0 < year - start.last_measured.year <= history.LONGEST_SPAN:
        return None
    return tfr_along(band, start, year)


def tfr_along(band: TrendBand, start: Baseline, year: int) -> TfrDistribution:
    """By experience elsewhere. The trend's error is added to the TFR's own."""
    centre, most, least = (
        history_band(FertilityPath.of(start, {MODERN: level}, by_year(year))).centre
        for level in (band.centre, band.low, band.high)
    )
    from_trend = np.log(np.maximum(most, 1e-9) / np.maximum(least, 1e-9)) / (2 * history.BAND_DEVIATIONS)
    own = fitted_history().response.spread(by_year(year - start.last_measured.year))
    return TfrDistribution(centre, np.hypot(own, from_trend))


@dataclass(frozen=True)
class AllWomenBand:
    """The trend's band among all women, with marriage held."""

    in_union: TrendBand
    among_all: Callable[[Array], Array]  # from modern use in union, for each case

    def quantile(self, p: float) -> Array:
        return self.among_all(self.in_union.quantile(p))

    def chance_at_most(self, level: Array) -> Array:
        levels = np.broadcast_to(level, self.among_all(self.in_union.centre).shape).ravel()

        def gap(in_union: Array, cases: Positions) -> Array:
            every = np.zeros(len(levels))
            every[cases] = in_union
            return np.asarray(self.among_all(by_case(every)).ravel() - levels)[cases]

        return self.in_union.chance_at_most(by_case(first_root(gap, 0 * levels, [0 * levels + 100])[0]))


def all_women_on_trend(
    model: FertilityModel, programme: ProgrammeInputs, baseline: Baseline, year: int
) -> AllWomenBand | None:
    if (band := modern_use_band(model, baseline, year)) is None:
        return None
    unchanged = FertilityPath.of(baseline, {}, by_year(np.arange(baseline.year, year + 1)))
    # Within the trend's span no new birth reaches age 15, so every path has these women.
    women = Women.of(unchanged, project_people(programme, unchanged)[1][:, [0, -1]] if programme.demography else None)

    def among_all(in_union: Array) -> Array:
        path = FertilityPath.of(baseline, {MODERN: in_union}, by_year(year))
        levels = modern_use_among_all_women(programme, women, path)
        assert levels is not None  # the checks see to it
        return levels[:, -1:]

    return AllWomenBand(band, among_all)
