"""Sentences on the costs that a path avoids, and on its return."""

from collections.abc import Callable, Iterator, Mapping

from projector.language import marked, numeral, own, t
from projector.problems import listed, quoted
from projector.report.text.finance import in_currency, period
from projector.report.text.impact import reference_label
from projector.report.text.labels import sentences
from projector.report.text.numbers import price, three_figures
from projector.results.records.finance import Savings
from projector.results.records.impact import Impact
from projector.spec import programme
from projector.spec.finance import MoneyTerms
from projector.spec.schema import BASELINE_NAME


def _range(low: float, high: float, shown: Callable[[float], str]) -> str:
    return shown(low) if shown(low) == shown(high) else t("{low} to {high}", low=shown(low), high=shown(high))


def _ratio(value: float) -> str:
    return numeral(value, ",.2f" if abs(value) < 10 else ",.0f")


def savings_sentences(savings: Savings | None, money: MoneyTerms) -> str | None:
    if savings is None or (low := savings.savings_low) is None or (high := savings.savings_high) is None:
        return None
    template = marked('Against "{name}", it avoids costs of {amount} {period}.')
    if high <= -0.5:
        template, low, high = marked('Against "{name}", it adds costs of care of {amount} {period}.'), -high, -low
    amount, currency = _range(low, high, three_figures), own(money.settings.currency or "")
    amount = t("{count} {currency}", count=amount, currency=currency) if currency else amount
    text = t(template, name=reference_label(savings), amount=amount, period=period(money.years[0], money.years[-1]))
    not_cash = t("These are costs avoided within the plan's years, not cash.")
    return sentences(text, _return_sentence(savings, money), not_cash, _every_source_sentence(money))


def _return_sentence(savings: Savings, money: MoneyTerms) -> str | None:
    if savings.extra_total_cost is None:
        return t("Its extra cost is unknown, so it has no return.")
    if savings.return_low is None or savings.return_high is None:
        return t("It does not cost more, so it has no return.")
    extra, ratio = in_currency(savings.extra_total_cost, money), _range(savings.return_low, savings.return_high, _ratio)
    if savings.return_high < 0.005:
        return t("It costs {extra} more, and saves nothing in return.", extra=extra)
    text = t("It costs {extra} more. Each extra unit of money that is spent saves {ratio}.", extra=extra, ratio=ratio)
    return sentences(text, _beyond_trend_sentence(savings))


def _beyond_trend_sentence(savings: Savings) -> str | None:
    """Use may rise without the plan, so a return against no change can flatter it."""
    if not isinstance(savings, Impact) or savings.against != BASELINE_NAME:
        return None
    if (low := savings.return_low_beyond_trend) is None or (high := savings.return_high_beyond_trend) is None:
        return None
    if high < 0.005:
        return t("Against the trend in modern use, it saves nothing.")
    return t("Against the trend in modern use, each extra unit saves {ratio}.", ratio=_range(low, high, _ratio))


def counted_sentences(savings: Savings, money: MoneyTerms, impact: programme.Impact) -> Iterator[str]:
    """One for each account."""
    prices = money.savings
    births = [] if prices.per_birth is None else [price(prices.per_birth)]
    if savings.savings_by_fertility is not None:
        items = [t("{price} for each birth averted", price=each) for each in births]
        for name, yearly in (prices.per_person or {}).items():
            items.append(t('{price} a year for each person fewer in "{name}"', price=price(yearly), name=own(name)))
        amount = three_figures(savings.savings_by_fertility)
        yield t("The fertility model gives {amount}. It counts {items}.", amount=amount, items=listed(items))
    if savings.savings_by_users is not None:
        items = [t("{price} for each unintended birth averted", price=each) for each in births]
        if prices.per_post_abortion_case is not None and None not in (impact.unsafe_pct, impact.needing_care_pct):
            per_case = price(prices.per_post_abortion_case)
            items.append(t("{price} for each case of post-abortion care averted", price=per_case))
        amount = three_figures(savings.savings_by_users)
        yield t("The count of users gives {amount}. It counts {items}.", amount=amount, items=listed(items))


def limits_of_savings(savings: Savings, money: MoneyTerms, groups: Mapping[str, list[int]], is_only_use: bool) -> str:
    texts = [t("The savings come only if the plan is delivered. Elsewhere, births have often fallen less than this.")]
    if savings.against == BASELINE_NAME:
        template = marked("The comparison holds use at its level of {year}, though it may rise without the plan.")
        texts.append(t(template, year=money.price_year))
    if savings.savings_by_fertility is not None and savings.savings_by_users is not None:
        texts.append(t("The two accounts are alternatives, and must not be added."))
    else:
        texts.append(t("Only one of the two accounts could be used, so there is no range. The other may be far lower."))
    if savings.savings_by_fertility is not None and not is_only_use:
        texts.append(t("The fertility model counts every change on this path, and not only family planning."))
    if late := [quoted(own(name)) for name in money.savings.per_person or () if groups[name][0] >= len(money.years)]:
        template = marked("Nothing is saved yet in {groups}, since children born during the plan are too young.")
        texts.append(t(template, groups=listed(late)))
    if money.settings.inflation_pct:
        texts.append(t("These prices are those of {year}, and rise with inflation.", year=money.price_year))
    if money.settings.discount_pct and savings.return_low is not None:
        template = marked("For the return, the savings and the extra cost are both discounted by {rate:g}% a year.")
        texts.append(t(template, rate=money.settings.discount_pct))
    return sentences(*texts)


def _every_source_sentence(money: MoneyTerms) -> str | None:
    if not money.settings.funded_sources:
        return None
    return t("The savings count users at every source, including any that the plan does not pay for.")
