"""Moves the start of a run to the year before its plan, with the people of that year."""

from dataclasses import dataclass, replace

import numpy as np

from projector.engine.credibility.chances import with_named_levels
from projector.engine.credibility.now import estimated_baseline, model_as_of, surveys_up_to
from projector.engine.credibility.on_trend import tfr_along
from projector.engine.credibility.track_record import history_band
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.models.shared import MODERN_SHARE
from projector.engine.fertility.path import FertilityPath
from projector.engine.fertility.trend import modern_use_on_trend, standing_of
from projector.engine.notices import Notices
from projector.engine.programme.all_women import shifted_outside_union, women_at_start
from projector.engine.programme.demography import counted_year
from projector.engine.programme.finance import with_funding_as_budget
from projector.engine.start import Start
from projector.language import marked
from projector.model.arrays import Array, by_case, by_year
from projector.model.history import BAND
from projector.model.use import use_among_all_women
from projector.sources.bundled import fitted_trend
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE


def ready_to_plan(start: Start, notices: Notices) -> Start:
    """From now, if the file has `plan_from`; and with a level for each target that is named by a word."""
    if start.file.plan_from:
        start = _from_now(start, notices)
    goals = with_funding_as_budget(with_named_levels(start, notices), start.programme.money)
    return replace(start, file=start.file.model_copy(update={"goal": goals}))


def _from_now(then: Start, notices: Notices) -> Start:
    file, year = then.file, then.file.first_year
    baseline = estimated_baseline(year, then.model, then.baseline, file.survey, notices)
    mean_tfr = (then.baseline.values["tfr"] + baseline.values["tfr"]).ravel() / 2
    programme = then.programme.after(year - counted_year(file), mean_tfr)
    template = marked("The census is carried forward to {year}, at the TFR that is estimated for those years.")
    notices.note(programme is not then.programme and programme.own_people is not None, template, year=year)
    own_targets = {key: then.baseline.values[key] for key in _own_target_keys(then)}
    baseline = replace(baseline, values={**baseline.values, **own_targets})
    now = replace(then, programme=programme, baseline=baseline)
    if (level := _all_women_now(then, now)) is None:
        return now
    return replace(now, baseline=_stating(baseline, ALL_WOMEN, level))


def _own_target_keys(start: Start) -> set[str]:
    """Areas keep their own targets among the baseline's values."""
    return {goal.own_target_key for goal in start.file.goal} & start.baseline.values.keys()


def _stating(baseline: Baseline, key: str, value: Array) -> Baseline:
    """With a figure that no equation of the model reads."""
    equations = replace(baseline.equations, known=baseline.equations.known | {key})
    return replace(
        baseline, equations=equations, stated=baseline.stated | {key}, values={**baseline.values, key: value}
    )


def _all_women_now(then: Start, now: Start) -> Array | None:
    """From its latest survey, with use outside union moving as on any path. It is held if that cannot be worked out."""
    first, year, values = then.baseline.year, now.baseline.year, now.baseline.values
    known = {float(first): then.baseline.values.get(ALL_WOMEN)}
    for survey in surveys_up_to(year, now.file.survey):
        if survey.year > first and ALL_WOMEN in survey.figures:
            known[survey.year] = by_case(survey.figures[ALL_WOMEN])
    date, level = max(known), known[max(known)]
    if level is None or now.programme.supply.has_use_outside_union:
        return None
    before, after = women_at_start(then.programme, then.baseline), women_at_start(now.programme, now.baseline)
    if before is None or after is None or not {MODERN, MODERN_SHARE} <= values.keys() or date >= year:
        return level
    share = before.share_in_union + (after.share_in_union - before.share_in_union) * (date - first) / (year - first)
    in_union = modern_use_on_trend(model_as_of(year, now.model), now.baseline, by_year(date))
    outside = shifted_outside_union(level, in_union, share, values[MODERN])
    return use_among_all_women(values[MODERN], outside, after.share_in_union)


@dataclass(frozen=True)
class NowRanges:
    """The 80% ranges of the estimate for now. That of modern use is nan where it has no trend."""

    modern_prevalence_low: Array
    modern_prevalence_high: Array
    tfr_low: Array
    tfr_high: Array


def now_ranges(start: Start) -> NowRanges | None:
    baseline, year = start.baseline, by_year(start.baseline.year)
    if baseline.surveyed is None:
        return None
    held = history_band(FertilityPath.of(baseline, {}, year))
    standing = standing_of(model_as_of(baseline.year, start.model), baseline)
    if standing is None or not {MODERN, PREVALENCE} <= baseline.values.keys():
        return NowRanges(by_case(np.nan), by_case(np.nan), held.low, held.high)
    band = fitted_trend().band(standing, year)
    if baseline.last_measured.year == baseline.year:
        return NowRanges(band.low, band.high, held.low, held.high)
    return NowRanges(band.low, band.high, *map(tfr_along(band, baseline, baseline.year).quantile, BAND))
