"""The chance of a TFR that areas share. The track record is of whole countries, so the total is taken as one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from projector.engine.areas.people import people_by_the_un
from projector.engine.areas.total import Part, total_of
from projector.engine.credibility.track_record import history_band, moves_what_was_not_fitted
from projector.engine.fertility.model import country_constants
from projector.engine.fertility.path import FertilityPath
from projector.model import history
from projector.model.arrays import by_case, by_year
from projector.sources.bundled import fitted_history
from projector.spec.goals import Goal
from projector.spec.levers import INDICES
from projector.spec.verdicts import NoChance

# Of the UN's count of a country's people. An assumption: a census and the UN can differ by a tenth or so.
_WHOLE_WITHIN = 0.15
_IN_THE_RECORD = (INDICES["marriage"], INDICES["contraception"])


@dataclass(frozen=True)
class TotalChance:
    """As `Chances` are for one place."""

    if_delivered: float | None = None
    if_unchanged: float | None = None
    why_none: NoChance | None = None


def total_chance(
    goal: Goal, planned: Sequence[Part], unchanged: Sequence[Part], countries: Collection[str | None]
) -> TotalChance:
    """The parts and the countries are those of the areas that are counted."""
    first, *other_years = {part.fertility.baseline.year for part in unchanged}
    country, *other_countries = countries
    year = goal.year or 0
    if other_countries or country is None:
        return TotalChance(why_none=NoChance.NOT_A_COUNTRY)
    if other_years:
        return TotalChance(why_none=NoChance.DIFFERENT_YEARS)
    if abs(total_of(unchanged, first)["population"][0] / people_by_the_un(country, first) - 1) > _WHOLE_WITHIN:
        return TotalChance(why_none=NoChance.NOT_A_COUNTRY)
    if year - first > history.LONGEST_SPAN:
        return TotalChance(why_none=NoChance.TOO_FAR_AHEAD)

    def chance(parts: Sequence[Part]) -> float:
        centre = history_band(_as_one_country(parts, country, year)).centre
        tfr = history.TfrDistribution(centre, fitted_history().response.spread(by_year(year - first)))
        below = tfr.chance_at_most(float(goal.target_value)).item()
        return 1 - below if goal.side > 0 else below

    if any(_moves_beyond_the_record(part, year) for part in planned):
        return TotalChance(None, chance(unchanged), NoChance.LEVER_NOT_COVERED)
    return TotalChance(chance(planned), chance(unchanged))


def _moves_beyond_the_record(part: Part, year: int) -> bool:
    path = part.fertility.first_years(year - part.fertility.baseline.year + 1)
    when_due = replace(path, moved={key: values[:, -1:] for key, values in path.moved.items()})
    return bool((moves_what_was_not_fitted(when_due) & part.is_counted).any())


def _as_one_country(parts: Sequence[Part], country: str, year: int) -> FertilityPath:
    """The total's path to one year, with only the figures that the track record reads."""
    baseline = parts[0].fertility.baseline
    total = total_of(parts, baseline.year, also=_IN_THE_RECORD)
    start = {key: by_case(total[key][0]) for key in ("tfr", "unmet_need_pct", *_IN_THE_RECORD) if key in total}
    moved = {key: by_case(total[key][year - baseline.year]) for key in _IN_THE_RECORD if key in total}
    whole = replace(baseline, cases=1, values=start | country_constants([country]))
    return FertilityPath(whole, by_year(year), {}, moved)
