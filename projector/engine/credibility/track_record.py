"""What happened to the TFR in other countries after similar changes between two surveys."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.links import DETERMINANT_NAMES
from projector.engine.fertility.model import SUB_SAHARAN
from projector.engine.fertility.path import FertilityPath
from projector.engine.goals.solve import Solution
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.model import history
from projector.model.arrays import Array, Mask, by_case
from projector.problems import listed
from projector.sources.bundled import fitted_history
from projector.spec.levers import INDICES
from projector.spec.targets import TFR
from projector.spec.verdicts import NoChance

_FITTED = ("marriage", "contraception")
_BEYOND_THE_SURVEYS = {
    "contraception_change": marked(
        "by {year:.0f}, contraception has changed more than between any two surveys, so the figures from experience "
        "elsewhere are outside their data."
    ),
    "log_marriage": marked(
        "by {year:.0f}, marriage has changed more than between any two surveys, so the figures from experience "
        "elsewhere are outside their data."
    ),
}


@dataclass(frozen=True)
class HistoryBand:
    """The TFR by experience elsewhere, and its 80% range."""

    centre: Array
    low: Array
    high: Array


def history_band(path: FertilityPath, notices: Notices | None = None) -> HistoryBand:
    baseline, moved, years = path.baseline, path.moved, path.years
    fit, base, elapsed = fitted_history(), baseline.last_measured.values, years - baseline.last_measured.year
    ratios = {name: moved[key] / baseline.values[key] for name, key in INDICES.items() if key in moved}
    contraception = base.get("contraception_index", by_case(fit.mean_contraception_index))
    # Between a survey and an estimated baseline, only contraception has moved.
    at_start = baseline.values["contraception_index"] if "contraception_index" in base else contraception
    new_contraception = at_start * ratios.get("contraception", 1.0)
    terms = history.response_terms(
        base["tfr"], elapsed, contraception, new_contraception, ratios.get("marriage", by_case(1))
    )
    terms |= history.context_terms(terms, base[SUB_SAHARAN], base.get("unmet_need_pct", by_case(np.nan)), fit.typical)
    # The surveys say nothing of the other determinants, so those keep their textbook effect.
    others = {name: ratio for name, ratio in ratios.items() if name not in _FITTED}
    centre = base["tfr"] * np.exp(fit.response.log_change(terms)) * math.prod(others.values())
    if notices:
        for term, template in _BEYOND_THE_SURVEYS.items():
            low, high = fit.ranges[term]
            notices.as_notes().warn_from_year((terms[term] < low) | (terms[term] > high), years, template, "history")
        if others:
            template = marked("experience elsewhere has no data on {names}, so it applies the textbook effect.")
            notices.note(True, template, names=listed(t(DETERMINANT_NAMES[name]) for name in others))
    return HistoryBand(*fit.response.band(centre, elapsed).values())


def note_limits_of_history(baseline: Baseline, years: Array, notices: Notices) -> None:
    if years.size == 1:
        return
    low, high = fitted_history().ranges["tfr"]
    tfr, last_covered = baseline.last_measured.values["tfr"], baseline.last_measured.year + history.LONGEST_SPAN
    template = marked(
        "No surveyed period starts from a TFR outside {low:.1f} to {high:.1f}, so the figures from experience "
        "elsewhere are outside their data."
    )
    notices.warn((tfr < low) | (tfr > high), template, "unlike", low=low, high=high)
    template = marked(
        "After {year}, the figures from experience elsewhere are outside their data, and their drift stops."
    )
    notices.note(bool(years.max() > last_covered), template, "history", year=last_covered)
    template = marked(
        "With contraception_index unknown, the figures from experience elsewhere assume the surveys' average."
    )
    notices.note("contraception_index" not in baseline.values, template)


@dataclass(frozen=True)
class Chances:
    """By experience elsewhere, the chance that a TFR target is met; nan for any other target."""

    if_delivered: Array  # on the goal's path
    if_unchanged: Array  # if no lever moves
    why_none: NDArray[np.str_]  # a `NoChance` where a TFR target has none if delivered, and otherwise empty


def is_met_from_below(solution: Solution) -> Mask:
    """Whether any TFR above the target would meet it. With an exact aim, that is so only if the goal raises the TFR."""
    unknown = solution.unknown
    raises = (solution.value != unknown.start) & (solution.target > solution.unchanged)
    is_above = solution.target > unknown.baseline.values["tfr"].ravel()
    return np.full(raises.shape, unknown.goal.side > 0) if unknown.goal.side else raises & is_above


def chances_met(solution: Solution) -> Chances:
    unknown, baseline, goal = solution.unknown, solution.unknown.baseline, solution.goal
    if goal.target is not TFR:
        missing = np.full(baseline.cases, np.nan)
        return Chances(missing, missing, np.full(baseline.cases, ""))
    year, target = unknown.when(unknown.shown(solution.value)), by_case(solution.target)
    spread, from_below = (
        fitted_history().response.spread(year - baseline.last_measured.year),
        is_met_from_below(solution),
    )

    def chance(path: FertilityPath) -> Array:
        below = history.TfrDistribution(history_band(path).centre, spread).chance_at_most(target).ravel()
        return np.where(why_no_chance(path) == "", np.where(from_below, 1 - below, below), np.nan)

    planned = FertilityPath.of(baseline, unknown.levers(solution.value, year), year)
    return Chances(chance(planned), chance(FertilityPath.of(baseline, {}, year)), why_no_chance(planned))


def why_no_chance(path: FertilityPath) -> NDArray[np.str_]:
    """For each case of a path that has one year: a `NoChance`, or nothing where the record covers it."""
    is_uncovered = np.zeros(path.baseline.cases, bool)
    for name, key in INDICES.items():
        if name not in _FITTED and key in path.moved:
            is_uncovered |= ~np.isclose(path.moved[key], path.baseline.values[key], rtol=1e-9, atol=0).ravel()
    is_too_far = (path.years - path.baseline.last_measured.year > history.LONGEST_SPAN).ravel()
    return np.select([is_uncovered, is_too_far], [NoChance.LEVER_NOT_COVERED, NoChance.TOO_FAR_AHEAD], "")
