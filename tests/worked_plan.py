"""A made-up plan with money, and its figures worked out without projector.

There are 1,000 women at every age and nobody dies, so the women stay the same and a TFR of 1 gives 1,000 births.
"""

import copy

import projector
from support import projection_file

YEARS = range(2001, 2005)
RATES = [60, 200, 190, 150, 110, 40, 10]  # a TFR of 3.8
_PLAN = {
    "plan_from": 2001,
    "end_year": 2004,
    "population": {"groups": {"Infants": [0, 1], "School": [6, 11]}},
    "baseline": {
        "year": 2000,
        "asfr_per_1000": RATES,
        "in_union_pct": 60,
        "method_use_pct": {"pill": 30, "implant": 5, "withdrawal": 10},
    },
    "scenario": [{"name": "A", "method_use_pct": {"implant": {"2004": 17}}}],
    "programme": {
        "currency": "XOF",
        "inflation_pct": 7,
        "discount_pct": 11,
        "source_mix_pct": {"public": 70, "private": 30},
        "funded_sources": ["public"],
    },
    "methods": {
        "pill": {"effectiveness": 0.9, "cost_per_user": {"public": 8, "private": 13}},
        "implant": {
            "effectiveness": 0.99,
            "cost_per_acceptor": {"public": 21, "private": 34},
            "cost_per_removal": 5,
            "source_mix_pct": {"public": 85, "private": 15},
        },
        "withdrawal": {"effectiveness": 0.7},
    },
    "impact": {"aborted_pct": 30, "unsafe_pct": 60, "needing_care_pct": 45},
    "cost": [
        {"name": "Training", "amount": {"2001": 9000, "2003": 2500}},
        {"name": "Stores", "amount": 4100, "ongoing": True},
        {"name": "Management", "share_of_services_pct": 12, "ongoing": True},
        {"name": "Outreach", "share_of_services_pct": 6.5},
    ],
    "funding": [
        {"name": "State", "amount": 31_000, "domestic": True},
        {"name": "Donor", "amount": {"2001": 70_000, "2002": 52_000, "2004": 11_000}},
        {"name": "Districts", "amount": {"2003": 6000}, "domestic": True},
    ],
    "savings": {"per_birth": 140, "per_post_abortion_case": 95, "per_person": {"Infants": 23, "School": 300}},
}


def plan(write, **changes):
    """A key whose value is None is left out."""
    own = copy.deepcopy(_PLAN)
    own["population"]["spectrum"] = str(write(projection_file(), "made_up.PJNZ"))
    return {key: value for key, value in (own | changes).items() if value is not None}


def _implant_pct(year, rises):
    return 5 + 3 * (year - 2000) * rises


def _implants(year, rises):
    return 21_000 * _implant_pct(year, rises) / 100


def births(year, rises):
    def index(implant):
        return 1 - 1.08 * (30 * 0.9 + implant * 0.99 + 10 * 0.7) / 100

    return 3800 * index(_implant_pct(year, rises)) / index(5)


def finance(year, rises):
    prices, leavers = 1.07 ** (year - 2000), _implants(year - 1, rises) / 2.5
    acceptors = _implants(year, rises) - _implants(year - 1, rises) + leavers
    services = (6300 * 0.7 * 8 + 0.85 * (acceptors * 21 + leavers * 5)) * prices
    other = 4100 * prices + 0.12 * services
    if rises:
        other += {2001: 9000, 2003: 2500}.get(year, 0) * prices + 0.065 * services
    domestic = 31_000 + 6000 * (year == 2003)
    funding = domestic + {2001: 70_000, 2002: 52_000, 2004: 11_000}.get(year, 0)
    return {
        "services_cost": services,
        "other_cost": other,
        "total_cost": services + other,
        "funding": funding,
        "gap": max(services + other - funding, 0),
        "domestic_share_pct": 100 * domestic / (services + other),
    }


def impact():
    averted = {year: births(year, False) - births(year, True) for year in (2000, *YEARS)}
    pregnancies = {year: (_implants(year, True) - 1050) * (0.42 - 0.006) for year in YEARS}
    by_fertility = {year: 140 * averted[year] + 23 * (averted[year] + averted[year - 1]) for year in YEARS}
    by_users = {year: pregnancies[year] * (140 * (1 - 0.13 - 0.3) + 95 * 0.3 * 0.6 * 0.45) for year in YEARS}
    extra = {year: finance(year, True)["total_cost"] - finance(year, False)["total_cost"] for year in YEARS}

    def total(amounts, factor):
        return sum(amount * factor ** (year - 2000) for year, amount in amounts.items())

    savings = [total(account, 1.07) for account in (by_fertility, by_users)]
    returns = [total(account, 1.07 / 1.11) / total(extra, 1 / 1.11) for account in (by_fertility, by_users)]
    return {
        "births_15_19_averted": sum(averted.values()) * 60 / sum(RATES),
        "total_pregnancies_averted_by_use": sum(6300 * (0.42 - 0.055) + _implants(y, True) * 0.414 for y in YEARS),
        "extra_total_cost": sum(extra.values()),
        "savings_by_fertility": savings[0],
        "savings_by_users": savings[1],
        "savings_low": min(savings),
        "savings_high": max(savings),
        "return_low": min(returns),
        "return_high": max(returns),
    }


def run(own):
    return projector.run(projector.load(own))
