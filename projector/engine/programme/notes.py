"""Warnings and notes on the programme's figures."""

import numpy as np

from projector.engine.fertility.forward import Baseline
from projector.engine.notices import Notices
from projector.engine.programme.all_women import counts_all_women
from projector.engine.programme.finance import Finance, Money, shortfall
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.programme.path import ProgrammePath
from projector.engine.programme.users import NEEDED_FOR_USERS, Users, can_count_users
from projector.language import marked, t
from projector.model.arrays import Array
from projector.problems import listed
from projector.spec.goals import Goal
from projector.spec.levers import ALL_WOMEN


def note_shrinking(programme: ProgrammeInputs, users: Users, years: Array, notices: Notices) -> None:
    staying = users.before_flows * (1 - programme.supply.leaving_rate_in(years))
    too_fast = (users.after_flows < staying - 1e-6) & (programme.supply.of_methods("is_long_acting") == 1)
    for position, (name, method) in enumerate(programme.methods.items()):
        if method.removable:
            template = marked(
                "in {year:.0f}, {method} shrinks faster than its users leave, so it has no acceptors and needs early "
                "removals."
            )
        else:
            template = marked(
                "in {year:.0f}, {method} shrinks faster than its users leave, so it has no acceptors; no programme "
                "could bring that about."
            )
        notices.warn_from_year(too_fast[:, :, position : position + 1], years, template, method=name)


def note_programme_assumptions(
    programme: ProgrammeInputs, baseline: Baseline, paths: list[ProgrammePath], last_year: int, notices: Notices
) -> None:
    """The first path is the one on which nothing changes."""
    known, supply, people = baseline.equations.known, programme.supply, paths[0].people
    if programme.demography is None or people is None:
        template = marked('There is no population, so there is no programme. Add country = "...".')
        notices.warn(programme.expects_population, template)
        return
    last_covered = programme.demography.last_year
    template = marked("Death and migration rates are held after {year}.")
    notices.note(last_year > last_covered, template, year=last_covered)
    template = marked("Net migration passes 1% of the population a year, so the counts of people are rough.")
    notices.note(np.abs(people.net_migrants / people.population) > 0.01, template)
    if not can_count_users(known):
        notices.note(True, marked("To count users and supplies, the baseline needs {keys}."), keys=t(NEEDED_FOR_USERS))
        return
    template = marked("With no in_union_pct, users are counted from marriage_index, which is rough.")
    notices.note("in_union_pct" not in known, template)
    template = marked(
        "Users, supplies and costs count only women in union. To count all women, add {key} to [baseline]."
    )
    notices.note(not counts_all_women(programme, known), template, key=ALL_WOMEN)
    counts = [path.users.by_method for path in paths if path.users]
    used = [name for n, name in enumerate(programme.methods) if any(users[:, :, n].any() for users in counts)]
    if guessed := [name for name in used if supply.has_guessed_failure(name)]:
        template = marked(
            "With no failure_pct for {methods}, what its effectiveness leaves is used. That may be far too high."
        )
        notices.warn(True, template, methods=listed(guessed))
    if not supply.has_prices:
        notices.note(True, marked("Costs are left out. Add cost_per_user or cost_per_acceptor under [methods.NAME]."))
    elif unpriced := [name for name in used if name in supply.unpriced]:
        template = marked("The cost at all sources is left out, because {methods} has no cost. The plan's is known.")
        if not set(unpriced).isdisjoint(supply.unpriced_in_plan):
            template = marked("Total costs are left out, because {methods} has no cost.")
        notices.warn(True, template, methods=listed(unpriced))
    template = marked("With no prices for the methods, the plan's total cost and its return are unknown.")
    notices.warn(bool(programme.money.costs or programme.money.has_savings) and not supply.has_prices, template)


def note_short_years(goal: Goal, money: Money, finance: Finance, years: Array, notices: Notices) -> None:
    """Only a note, since every report names those years itself."""
    if not money.funding or goal.year is None:
        return
    is_paid_for = np.isin(years, goal.budget_years(money.years.start))
    by_plan_year = np.broadcast_arrays(finance.total_cost, finance.funding, finance.gap)  # funding has only one case
    cost, funding, gap = (own[is_paid_for] for own in by_plan_year)
    if gap.any() and shortfall(cost.sum(), funding.sum()) == 0:
        template = marked(
            "the funding covers the total, but it falls short in {years} unless money can move between years."
        )
        notices.note(True, template, years=listed(f"{year:.0f}" for year in years[is_paid_for][gap > 0]))
