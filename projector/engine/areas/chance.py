"""The chance of a TFR that areas share. The track record is of whole countries, so the total is taken as one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from projector.engine.areas.people import people_by_the_un
from projector.engine.areas.total import Part, total_of
from projector.engine.credibility.track_record import history_band, why_no_chance
from projector.engine.fertility.forward import Baseline, Surveyed
from projector.engine.fertility.model import country_constants
from projector.engine.fertility.path import FertilityPath
from projector.model import history
from projector.model.arrays import Array, by_case, by_year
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
    first = unchanged[0].fertility.baseline.year
    surveyed, *other_years = {part.fertility.baseline.last_measured.year for part in unchanged}
    country, *other_countries = countries
    year = goal.year or 0
    if other_countries or country is None:
        return TotalChance(why_none=NoChance.NOT_A_COUNTRY)
    if other_years:
        return TotalChance(why_none=NoChance.DIFFERENT_YEARS)
    if abs(total_of(unchanged, first)["population"][0] / people_by_the_un(country, first) - 1) > _WHOLE_WITHIN:
        return TotalChance(why_none=NoChance.NOT_A_COUNTRY)
    if year - surveyed > history.LONGEST_SPAN:
        return TotalChance(why_none=NoChance.TOO_FAR_AHEAD)

    def chance(parts: Sequence[Part]) -> float:
        centre = history_band(_as_one_country(parts, country, year)).centre
        tfr = history.TfrDistribution(centre, fitted_history().response.spread(by_year(year - surveyed)))
        below = tfr.chance_at_most(goal.level).item()
        return 1 - below if goal.side > 0 else below

    if any(_moves_beyond_the_record(part, year) for part in planned):
        return TotalChance(None, chance(unchanged), NoChance.LEVER_NOT_COVERED)
    return TotalChance(chance(planned), chance(unchanged))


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
    if baseline.surveyed:  # the areas as they were surveyed, weighted by their women now
        then = (FertilityPath.of(part.fertility.baseline.last_measured, {}, part.fertility.years) for part in parts)
        as_surveyed = [replace(part, fertility=path) for part, path in zip(parts, then, strict=True)]
        with_tfr = _whole(baseline.last_measured, total_of(as_surveyed, baseline.year, also=_IN_THE_RECORD), country)
        whole = replace(whole, surveyed=Surveyed(with_tfr.year, {}, with_tfr))
    return FertilityPath(whole, by_year(year), {}, moved)


def _whole(like: Baseline, total: Mapping[str, Array], country: str) -> Baseline:
    first = {key: by_case(total[key][0]) for key in ("tfr", "unmet_need_pct", *_IN_THE_RECORD) if key in total}
    return replace(like, cases=1, values=first | country_constants([country]), surveyed=None)
