"""What each path averts against a reference path, over all the years projected.

There are two accounts, made by different methods. Each adds up by itself, and neither is a part of the other.
Both cover the months up to the last count of people.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.path import FertilityPath
from projector.engine.notices import Notices
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.on_trend import Projected, can_follow_trend, last_fitted_year, project_trend
from projector.engine.programme.path import ProgrammePath
from projector.engine.programme.people import over_twelve_months
from projector.engine.programme.savings import (
    Returns,
    Spending,
    YearlySavings,
    returns_on,
    saved_by_fertility,
    saved_by_users,
)
from projector.engine.programme.users import pregnancies_averted_by, users_by_method
from projector.language import marked
from projector.model.arrays import Array, Mask, by_case, sum_methods, sum_years
from projector.model.programme import abortions
from projector.problems import listed
from projector.spec.levers import INDICES
from projector.spec.programme import Impact
from projector.spec.schema import BASELINE_NAME

_INPUTS = ("aborted_pct", "unsafe_pct", "needing_care_pct", "maternal_deaths_per_100000")
_SAME_WITHIN, _ROUNDING_BIRTHS = 1e-9, 1e-4
_NOTABLE_SWITCHING = 0.1  # of the extra modern users. An assumption.
_SLIGHT_SWITCHING = 0.005  # of all users. An assumption.


@dataclass(frozen=True)
class FertilityAccount:
    """From the two paths' populations. A figure whose input is missing is None."""

    births_averted: Array
    births_15_19_averted: Array
    child_deaths_averted: Array  # of children who are not born; no child's risk changes
    maternal_deaths_averted: Array | None


@dataclass(frozen=True)
class UsersAccount:
    """From the count of modern users. The pregnancies are the births, abortions and miscarriages together."""

    unintended_pregnancies_averted: Array | None = None
    unintended_births_averted: Array | None = None
    abortions_averted: Array | None = None
    miscarriages_averted: Array | None = None
    unsafe_abortions_averted: Array | None = None
    post_abortion_cases_averted: Array | None = None
    maternal_deaths_averted_by_use: Array | None = None
    abortions_added_by_lever: Array | None = None  # already in abortions_averted


@dataclass(frozen=True)
class Accounts:
    by_fertility: FertilityAccount
    by_users: UsersAccount
    births_range: tuple[Array, Array] | None  # between the accounts; nan where they do not cover the same causes
    extra_cost: Array | None
    saved: YearlySavings


@dataclass(frozen=True)
class BeyondTrend:
    """By the fertility model, whatever the reference. nan where there is no trend that covers the years."""

    births_averted_beyond_trend: Array
    extra_cost_beyond_trend: Array | None
    extra_services_cost_beyond_trend: Array | None  # at the sources that the plan pays for


@dataclass(frozen=True)
class Averted:
    against: str
    is_against_trend: bool  # and not against a path of that name
    accounts: Accounts
    beyond_trend: BeyondTrend
    total_pregnancies_averted_by_use: Array | None
    reference: Spending
    returns: Returns
    returns_beyond_trend: Returns | None  # only with savings


def impacts(
    programme: ProgrammeInputs, model: FertilityModel, paths: Mapping[str, Projected], notices: Notices
) -> dict[str, Averted]:
    against = programme.impact.against or BASELINE_NAME
    is_against_trend, others = against not in paths, {name: path for name, path in paths.items() if name != against}
    unchanged = paths[BASELINE_NAME][0]
    if programme.demography is None or not others or (len(paths) == 1 and unchanged.years.size == 1):
        return {}
    if lacking := [key for key in _INPUTS if getattr(programme.impact, key) is None]:
        notices.note(True, marked("Some of the impact is left out. Under [impact], add {keys}."), keys=listed(lacking))
    has_trend = _trend_covers(model, unchanged, is_against_trend, notices)
    trend = None
    if has_trend or is_against_trend:
        trend = project_trend(programme, model, unchanged.baseline, unchanged.years)
    reference = trend if trend and is_against_trend else paths[against]
    money, years, found = programme.money, unchanged.years, {}
    theirs = Spending(reference[1].services_cost, is_planned=against != BASELINE_NAME and not is_against_trend)
    for name, (fertility, own) in others.items():
        accounts = _accounts(programme, (fertility, own), reference, notices.about(name))
        spending, beyond = Spending(own.services_cost, name != BASELINE_NAME), None
        if money.has_savings and trend and has_trend:
            saved = _accounts(programme, (fertility, own), trend, Notices()).saved
            beyond = returns_on(money, years, saved, spending, Spending(trend[1].services_cost, is_planned=False))
        found[name] = Averted(
            against,
            is_against_trend,
            accounts,
            _beyond_trend(programme, own, trend[1] if trend and has_trend else None),
            sum_years(own.totals.pregnancies_averted_by_use * money.is_in_plan(years)) if own.totals else None,
            theirs,
            returns_on(money, years, accounts.saved, spending, theirs),
            beyond,
        )
    return found


def _trend_covers(model: FertilityModel, path: FertilityPath, is_reference: bool, notices: Notices) -> bool:
    """Whether there is a trend, and it was fitted to spans as long as the path's."""
    if not can_follow_trend(path.baseline.equations):
        return False
    year = last_fitted_year(model, path.baseline)
    is_beyond = bool(path.years.max() > year)
    template = marked(
        "The trend is outside its data after {year}, so what is averted beyond it is left out. For that figure, end "
        "the projection by {year}."
    )
    notices.note(is_beyond and not is_reference, template, year=year)
    template = marked("The impact is against the trend, which is outside its data after {year}. Do not quote it.")
    notices.warn(is_beyond and is_reference, template, "trend", year=year)
    return not is_beyond


def _beyond_trend(programme: ProgrammeInputs, own: ProgrammePath, trend: ProgrammePath | None) -> BeyondTrend:
    unknown = by_case(np.nan) if own.totals and programme.supply.has_prices else None
    if trend is None:
        return BeyondTrend(by_case(np.nan), unknown, unknown)
    funded = None if unknown is None else sum_years(own.services_cost - trend.services_cost)
    return BeyondTrend(_births_averted(own, trend), _extra_cost(programme, own, trend), funded)


def _births_averted(own: ProgrammePath, other: ProgrammePath) -> Array:
    assert own.people and other.people
    return sum_years(other.people.births - own.people.births)


def _extra_cost(programme: ProgrammeInputs, own: ProgrammePath, other: ProgrammePath) -> Array | None:
    if own.totals and other.totals and programme.supply.has_prices:
        return sum_years(own.totals.cost - other.totals.cost)
    return None


def _as_births(programme: ProgrammeInputs, by_calendar_year: Array) -> Array:
    """Over the same months as the population's births."""
    assert programme.demography is not None
    return over_twelve_months(programme.demography, by_calendar_year)


def _accounts(programme: ProgrammeInputs, path: Projected, reference: Projected, notices: Notices) -> Accounts:
    (fertility, own), (other_fertility, other) = path, reference
    assert own.people and other.people

    def differs(*determinants: str) -> Mask:
        keys = [key for name in determinants if (key := INDICES[name]) in fertility.baseline.values]
        gaps = (np.abs(fertility.values[key] - other_fertility.values[key]) for key in keys)
        return sum_years(sum(gaps, by_case(0))) > _SAME_WITHIN

    abortion_moves = differs("abortion")
    notices.warn(
        abortion_moves & (programme.impact.maternal_deaths_per_100000 is not None),
        marked(
            "abortion changes, so maternal deaths averted are left out. "
            "The ratio counts deaths per birth, and would show more abortion as lives saved, whatever its own risk."
        ),
    )
    ratio = _share(programme.impact.maternal_deaths_per_100000, 100_000)
    deaths_per_birth = None if ratio is None else np.where(abortion_moves, np.nan, ratio)

    births = _births_averted(own, other)
    children = sum_years(other.people.deaths_under_5 - own.people.deaths_under_5)
    to_adolescents = sum_years(other.people.births_15_19 - own.people.births_15_19)
    by_fertility = FertilityAccount(births, to_adolescents, children, _times(births, deaths_per_birth))

    added = None
    if abortion_moves.any():
        rate_added = fertility.abortions_added - other_fertility.abortions_added
        added = _as_births(programme, abortions(rate_added, own.people.women_by_age))
    if own.users:
        # Both sides count this path's women: those who are not born, or not in union, are not users who were lost.
        theirs = users_by_method(programme, own.users.women, other_fertility)
        pregnancies = _as_births(programme, pregnancies_averted_by(programme, own.users.by_method - theirs))
        yearly = _users_account(programme.impact, pregnancies, added, deaths_per_birth)
        _note_switching(programme, own.users.by_method - theirs, sum_years(sum_methods(theirs)), notices)
    else:
        yearly = UsersAccount(abortions_added_by_lever=added)
    by_users = UsersAccount(**{key: sum_years(counts) for key, counts in vars(yearly).items() if counts is not None})
    _note_too_many_abortions(programme, by_users, other_fertility, other.people.women_by_age, notices)

    births_range = None
    if (counted := by_users.unintended_births_averted) is not None:
        is_comparable = ~differs("marriage", "postpartum", "infecundity") & (np.abs(counted) > _SAME_WITHIN)
        counted = np.where(is_comparable, counted, np.nan)
        births_range = np.minimum(births, counted), np.maximum(births, counted)
    saved = YearlySavings(saved_by_fertility(programme, own.people, other.people), _saved_by_users(programme, yearly))
    return Accounts(by_fertility, by_users, births_range, _extra_cost(programme, own, other), saved)


def _saved_by_users(programme: ProgrammeInputs, yearly: UsersAccount) -> Array:
    """The count of users is no account of a path on which it sees nothing change."""
    if (births := yearly.unintended_births_averted) is None:
        return by_case(np.nan)
    saved = saved_by_users(programme.money, births, yearly.post_abortion_cases_averted)
    return np.where(sum_years(np.abs(births)) > _ROUNDING_BIRTHS, saved, np.nan)


def _note_switching(programme: ProgrammeInputs, extra_users: Array, all_users: Array, notices: Notices) -> None:
    modern = sum_years(sum_methods(extra_users * programme.is_modern))
    given_up = modern - sum_years(sum_methods(extra_users))
    notices.warn(
        (modern > 1) & (given_up > _NOTABLE_SWITCHING * modern) & (given_up > _SLIGHT_SWITCHING * all_users),
        marked(
            "some of the new modern use replaces traditional use. The count of users treats those women as if they "
            "had used no method, so it overstates what they avert."
        ),
    )


def _note_too_many_abortions(
    programme: ProgrammeInputs, account: UsersAccount, reference: FertilityPath, women: Array, notices: Notices
) -> None:
    if account.abortions_averted is None or "total_abortion_rate" not in reference.values:
        return
    rate = reference.values["total_abortion_rate"][:, : women.shape[1]]
    there_are = sum_years(_as_births(programme, abortions(rate, women)))
    notices.warn(
        account.abortions_averted > there_are + 1,
        marked(
            "the count of users averts more abortions than the stated rate of abortion gives in all. "
            "Do not quote them. Check aborted_pct, and do not lower the rate for what contraception itself prevents."
        ),
    )


def _users_account(
    impact: Impact, pregnancies: Array, added: Array | None, deaths_per_birth: Array | None
) -> UsersAccount:
    """In each year. An abortion that the lever adds ends a pregnancy that would have been a birth."""
    miscarriages = pregnancies * impact.miscarriage_pct / 100
    ended = _times(pregnancies, _share(impact.aborted_pct))
    if added is not None:
        ended = (np.where(np.abs(pregnancies) > _SAME_WITHIN, np.nan, 0) if ended is None else ended) - added
    births = None if ended is None else pregnancies - miscarriages - ended
    unsafe = _times(ended, _share(impact.unsafe_pct))
    return UsersAccount(
        unintended_pregnancies_averted=pregnancies,
        unintended_births_averted=births,
        abortions_averted=ended,
        miscarriages_averted=miscarriages,
        unsafe_abortions_averted=unsafe,
        post_abortion_cases_averted=_times(unsafe, _share(impact.needing_care_pct)),
        maternal_deaths_averted_by_use=_times(births, deaths_per_birth),
        abortions_added_by_lever=added,
    )


def _share(stated: float | None, out_of: float = 100) -> Array | None:
    return None if stated is None else by_case(stated / out_of)


def _times(count: Array | None, share: Array | None) -> Array | None:
    return None if count is None or share is None else count * share
