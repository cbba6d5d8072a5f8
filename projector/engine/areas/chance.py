"""The chance of a target that areas share. The record is of whole countries, so the total is taken as one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from projector.engine.areas.people import people_by_the_un
from projector.engine.areas.total import Part, as_surveyed, total_of
from projector.engine.credibility.track_record import history_band, why_no_chance
from projector.engine.fertility.forward import Baseline, Surveyed
from projector.engine.fertility.model import SUB_SAHARAN, country_constants
from projector.engine.fertility.path import FertilityPath
from projector.model import history, trend
from projector.model.arrays import Array, by_case, by_year
from projector.sources.bundled import fitted_history, fitted_trend
from projector.spec.goals import Goal
from projector.spec.levers import INDICES, MODERN
from projector.spec.targets import MODERN_USE, TFR
from projector.spec.verdicts import NoChance

# Of the UN's count of a country's people. An assumption: a census and the UN can differ by a tenth or so.
_WHOLE_WITHIN = 0.15
_IN_THE_RECORD = (INDICES["marriage"], INDICES["contraception"])


@dataclass(frozen=True)
class TotalChance:
    """The first three are for a TFR, as `Chances` are for one place. The next two are for modern use."""

    if_delivered: float | None = None
    if_unchanged: float | None = None
    why_none: NoChance | None = None
    on_trend: float | None = None
    why_none_on_trend: NoChance | None = None
    tfr_history: float | None = None  # for any target but the TFR


def total_chance(
    goal: Goal, planned: Sequence[Part], unchanged: Sequence[Part], countries: Collection[str | None]
) -> TotalChance:
    """The parts and the countries are those of the areas that are counted."""
    year, country = goal.year or 0, next(iter(countries))
    elapsed = year - unchanged[0].fertility.baseline.last_measured.year
    reason = _why_not_one_country(unchanged, countries)
    if reason or country is None or elapsed > history.LONGEST_SPAN:
        reason = reason or NoChance.TOO_FAR_AHEAD
        return TotalChance(
            why_none=reason if goal.target is TFR else None,
            why_none_on_trend=reason if goal.target is MODERN_USE else None,
        )

    def expected(parts: Sequence[Part]) -> Array:
        return history_band(_as_one_country(parts, country, year)).centre

    def chance(parts: Sequence[Part]) -> float:
        tfr = history.TfrDistribution(expected(parts), fitted_history().response.spread(by_year(elapsed)))
        below = tfr.chance_at_most(goal.level).item()
        return 1 - below if goal.side > 0 else below

    is_uncovered = any(_moves_beyond_the_record(part, year) for part in planned)
    if goal.target is not TFR:
        of_use = _on_trend(goal, unchanged, country, elapsed) if goal.target is MODERN_USE else TotalChance()
        return replace(of_use, tfr_history=None if is_uncovered else expected(planned).item())
    if is_uncovered:
        return TotalChance(None, chance(unchanged), NoChance.LEVER_NOT_COVERED)
    return TotalChance(chance(planned), chance(unchanged))


def _why_not_one_country(parts: Sequence[Part], countries: Collection[str | None]) -> NoChance | None:
    first, (country, *others) = parts[0].fertility.baseline.year, countries
    if others or country is None:
        return NoChance.NOT_A_COUNTRY
    if len({part.fertility.baseline.last_measured.year for part in parts}) > 1:
        return NoChance.DIFFERENT_YEARS
    share = total_of(parts, first)["population"][0] / people_by_the_un(country, first)
    return NoChance.NOT_A_COUNTRY if abs(share - 1) > _WHOLE_WITHIN else None


def _on_trend(goal: Goal, parts: Sequence[Part], country: str, elapsed: int) -> TotalChance:
    """The areas have one survey each, so the trend is that of similar countries."""
    if elapsed > trend.LONGEST_SPAN:
        return TotalChance(why_none_on_trend=NoChance.TOO_FAR_AHEAD)
    surveyed, level = parts[0].fertility.baseline.last_measured.year, by_case(as_surveyed(parts)[MODERN][0])
    standing = trend.Standing.of(np.array([float(surveyed)]), level[None], country_constants([country])[SUB_SAHARAN])
    below = fitted_trend().band(standing, by_year(surveyed + elapsed)).chance_at_most(goal.level).item()
    return TotalChance(on_trend=below if goal.side < 0 else 1 - below)


def _moves_beyond_the_record(part: Part, year: int) -> bool:
    path = part.fertility.first_years(year - part.fertility.baseline.year + 1)
    when_due = replace(path, years=by_year(year), moved={key: values[:, -1:] for key, values in path.moved.items()})
    return bool(((why_no_chance(when_due) == NoChance.LEVER_NOT_COVERED) & part.is_counted).any())


def _as_one_country(parts: Sequence[Part], country: str, year: int) -> FertilityPath:
    """The total's path to one year, with only the figures that the track record reads."""
    baseline = parts[0].fertility.baseline
    total = total_of(parts, baseline.year, also=_IN_THE_RECORD)
    moved = {key: by_case(total[key][year - baseline.year]) for key in _IN_THE_RECORD if key in total}
    whole = _whole(baseline, total, country)
    if baseline.surveyed:
        with_tfr = _whole(baseline.last_measured, as_surveyed(parts, also=_IN_THE_RECORD), country)
        whole = replace(whole, surveyed=Surveyed(with_tfr.year, {}, with_tfr))
    return FertilityPath(whole, by_year(year), {}, moved)


def _whole(like: Baseline, total: Mapping[str, Array], country: str) -> Baseline:
    first = {key: by_case(total[key][0]) for key in ("tfr", "unmet_need_pct", *_IN_THE_RECORD) if key in total}
    return replace(like, cases=1, values=first | country_constants([country]), surveyed=None)
