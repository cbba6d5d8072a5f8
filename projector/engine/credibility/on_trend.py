"""The trend in modern use from the latest survey, and each goal's chance of being met on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from projector.engine.credibility.latest import baseline_at, later_surveys
from projector.engine.credibility.track_record import history_band, is_met_from_below
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import modern_use_on_trend, standing_of
from projector.engine.goals.measures import measured
from projector.engine.goals.solve import Solution
from projector.engine.notices import Notices
from projector.language import marked
from projector.model import history, trend
from projector.model.arrays import Array, by_case, by_year
from projector.model.history import TfrDistribution
from projector.model.trend import TrendBand
from projector.sources.bundled import fitted_history, fitted_trend
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.observations import Observation
from projector.spec.targets import ALL_WOMEN_USE, MODERN_USE, TFR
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
    """By experience elsewhere, from the latest survey with a TFR. The trend's error is added to the TFR's own.

    None where the trend gives no chance, and if use cannot move the TFR.
    """
    band = modern_use_band(model, baseline, year)
    if band is None or MODERN not in baseline.values or "tfr" not in baseline.equations.moved_by(PREVALENCE):
        return None
    start: Baseline | None = baseline
    if latest := next((survey for survey in later_surveys(surveys, baseline) if survey.tfr), None):
        start = baseline_at(
            latest, model, baseline, {MODERN: modern_use_on_trend(model, baseline, by_year(latest.year))}
        )
    if start is None or not 0 < year - start.year <= history.LONGEST_SPAN:
        return None
    centre, most, least = (
        history_band(FertilityPath.of(start, {MODERN: level}, by_year(year))).centre
        for level in (band.centre, band.low, band.high)
    )
    from_trend = np.log(np.maximum(most, 1e-9) / np.maximum(least, 1e-9)) / (2 * history.BAND_DEVIATIONS)
    return TfrDistribution(centre, np.hypot(fitted_history().response.spread(by_year(year - start.year)), from_trend))


def chance_on_trend(solution: Solution, model: FertilityModel, surveys: Sequence[Observation]) -> Array:
    """nan for a target on neither the TFR nor modern use, and in a year for which the trend gives no chance."""
    unknown, baseline, goal = solution.unknown, solution.unknown.baseline, solution.goal
    missing = np.full(baseline.cases, np.nan)
    if goal.year is None:
        return missing
    if goal.target is TFR:
        if (tfr := tfr_on_trend(model, baseline, surveys, goal.year)) is None:
            return missing
        below = tfr.chance_at_most(by_case(solution.target)).ravel()
        return np.where(is_met_from_below(solution), 1 - below, below)
    if (band := modern_use_band(model, baseline, goal.year)) is None:
        return missing
    if goal.target is MODERN_USE:
        needed = solution.target
    elif goal.target is ALL_WOMEN_USE and goal.growing and goal.scenario is None:
        # The goal's path gives the use in union that goes with its target, unless it had no need to move.
        needed = np.where(
            solution.solved & (solution.value != unknown.start), measured(unknown, MODERN, solution.value), np.nan
        )
    else:
        return missing
    below = band.chance_at_most(by_case(needed)).ravel()
    return np.broadcast_to(below if goal.side < 0 else 1 - below, missing.shape)
