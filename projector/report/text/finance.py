"""Sentences on what a plan costs in all, and on its funding."""

from projector.language import marked, own, t
from projector.problems import listed
from projector.report.text.labels import sentences
from projector.report.text.numbers import money, three_figures
from projector.results.findings import Findings
from projector.results.records.finance import PlanFinance
from projector.spec.finance import MoneyTerms
from projector.spec.schema import BASELINE_NAME

_MOST_YEARS_NAMED = 8


def in_currency(amount: float | None, of: MoneyTerms) -> str:
    return t("unknown") if amount is None else money(amount, own(of.settings.currency or ""))


def with_currency(label: str, of: MoneyTerms) -> str:
    return f"{label} ({own(of.settings.currency)})" if of.settings.currency else label


def period(first: int, last: int) -> str:
    if first == last:
        return t("in {year}", year=first)
    return t("from {first} to {last}", first=first, last=last)


def funded_sources(of: MoneyTerms) -> str:
    return listed(map(own, dict.fromkeys(names))) if (names := of.settings.funded_sources) else ""


def cost_sentence(plan: PlanFinance) -> str:
    total, when = plan.total, period(**plan.span)
    if total.total_cost is None:
        return t("The plan's total cost is unknown, because a method has no price.")
    words = {"total": in_currency(total.total_cost, plan.money), "period": when}
    if plan.scenario == BASELINE_NAME:
        return t("With no change, the programme costs {total} {period}.", **words)
    return t("The plan costs {total} {period}.", **words)


def parts_sentences(plan: PlanFinance) -> str:
    """What the cost covers, and what it leaves out."""
    total, texts = plan.total, []
    if total.other_cost and total.services_cost is not None:
        words = {"services": three_figures(total.services_cost), "other": three_figures(total.other_cost)}
        texts.append(t("Of that, {services} is for services and {other} is for other costs.", **words))
    if sources := funded_sources(plan.money):
        texts.append(t("The plan pays only for the services at these sources: {sources}.", sources=sources))
    if len(plan.costs) < len(plan.money.costs):
        texts.append(t("Costs that come only with a scenario or a goal are left out."))
    if not plan.counts_all_women:
        texts.append(t("The cost is for women in union only."))
    return sentences(*texts)


def gap_sentences(plan: PlanFinance) -> str | None:
    total = plan.total
    if total.funding is None:
        return None
    funding = in_currency(total.funding, plan.money)
    if total.gap is None:
        return t("Funding is {funding}, and the gap is unknown.", funding=funding)
    if not total.gap:
        return t("The funding of {funding} covers the cost in every year.", funding=funding)
    if covered := covered_but_short_sentence(plan):
        return sentences(t("Funding is {funding}.", funding=funding), covered)
    words = {"funding": funding, "gap": in_currency(total.gap, plan.money), "years": _short_years(plan)}
    text = t("Funding is {funding}, which leaves a gap of {gap}: {years}.", **words)
    if (surplus := total.gap - (plan.lacking_overall or 0)) < 0.005 * total.gap:
        return text
    return sentences(
        text, t("A surplus of {amount} in other years is not carried over.", amount=three_figures(surplus))
    )


def cost_and_gap_sentences(plan: PlanFinance) -> str:
    return sentences(cost_sentence(plan), gap_sentences(plan))


def later_gap_sentence(results: Findings) -> str | None:
    """A goal's figures end in its year, but the projection may go on."""
    plan, due = results.finance_on(results.headline_path), results.headline_row.year
    if plan is None or not (later := plan.within(first=due + 1)).short_years:
        return None
    gap = in_currency(later.total.gap, plan.money)
    return t("After the goal's year, there is a further gap of {gap} {period}.", gap=gap, period=period(**later.span))


def covered_but_short_sentence(plan: PlanFinance | None) -> str | None:
    if plan is None or plan.lacking_overall != 0 or not plan.short_years:
        return None
    template = marked("The funding covers the total, but unless money can move between years it is short by {years}.")
    return t(template, years=_short_years(plan))


def _short_years(plan: PlanFinance) -> str:
    rows = plan.short_years
    parts = [t("{amount} in {year}", amount=three_figures(row.gap or 0), year=row.year) for row in rows]
    if (more := len(parts) - _MOST_YEARS_NAMED) > 1:
        parts[_MOST_YEARS_NAMED:] = [t("more in {count} later years", count=more)]
    return listed(parts)


def domestic_sentence(plan: PlanFinance) -> str | None:
    if (share := plan.total.domestic_share_pct) is None:
        return None
    if not any(line.is_domestic for line in plan.funding):
        return t("None of the funding is marked as domestic.")
    return t("Domestic funding is {share:.0f}% of the cost.", share=share)


def prices_sentence(of: MoneyTerms) -> str:
    rate, year = of.settings.inflation_pct, of.price_year
    if not rate:
        return t("Costs are in the prices of {year}, with no inflation.", year=year)
    return t("Costs are in each year's prices, with inflation of {rate:g}% a year from {year}.", rate=rate, year=year)
