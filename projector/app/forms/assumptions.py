"""The baseline's figures, and the prices."""

from collections.abc import Iterator
from dataclasses import replace

from projector.app.answer import Answer
from projector.app.forms.fields import Field, Group, stored, unit_and_range
from projector.language import t
from projector.report.text.labels import label_of, method_label, sentence_case
from projector.results.results import context_of
from projector.results.views import costed_plan_on, headline_path
from projector.spec.levers import ALL_WOMEN, INPUTS, METHOD_MIX, METHOD_USE


def baseline_groups(answer: Answer) -> Iterator[Group]:
    file, context = answer.file, context_of(answer.results)
    stated, usable = file.baseline.stated, {*context.start.model.published.keys, ALL_WOMEN}
    keys = [key for key, quantity in INPUTS.items() if (key in stated or key in usable) and not quantity.is_by_method]
    first = [key for key in keys if key in stated or INPUTS[key].is_common]
    about = [
        stored(("title",), t("Title"), answer.settings.at("title"), kind="text"),
        stored(("country",), t("Country"), answer.settings.at("country"), kind="text"),
        stored(("baseline", "source"), t("Source"), file.baseline.source, kind="text"),
        stored(("baseline", "year"), t("Year of the survey"), file.baseline.year),
    ]
    yield Group("baseline", t("Baseline"), [*about, *(_input(key, stated.get(key)) for key in first)])

    whole = METHOD_MIX if METHOD_MIX in stated else METHOD_USE
    levels = stated.get(whole)
    by_method = [
        stored(("baseline", whole, name), method_label(method), levels.get(name) if isinstance(levels, dict) else None)
        for name, method in context.methods.items()
    ]
    yield Group("methods", sentence_case(label_of(whole)), by_method, unit_and_range(INPUTS[whole]), is_tucked=True)
    rare = [_input(key, None) for key in keys if key not in first]
    yield Group("rare inputs", t("Other inputs"), rare, is_tucked=True)


def _input(key: str, value: object) -> Field:
    quantity = INPUTS[key]
    unit, kind = unit_and_range(quantity), "list" if quantity.may_be_by_age else "number"
    if quantity.may_be_by_age:
        unit = t("{unit}. By age: seven figures, from 15-19 to 45-49", unit=unit)
    return stored(("baseline", key), sentence_case(label_of(key)), value, sentence_case(unit), t(quantity.help), kind)


def price_groups(answer: Answer) -> Iterator[Group]:
    file, used = answer.file, set(costed_plan_on(answer.shown, headline_path(answer.shown))["method"])
    if not used:
        return
    fields = [
        stored(("programme", "currency"), t("Currency"), file.programme.currency, kind="text"),
        stored(("programme", "inflation_pct"), t("Inflation"), file.programme.inflation_pct, t("% a year")),
    ]
    for name, method in context_of(answer.results).methods.items():
        prices = {"cost_per_user": t("For a year of use"), "cost_per_acceptor": t("To start")}
        given = [key for key in prices if getattr(file.methods.get(name), key, None) is not None]
        for key in (given or ["cost_per_acceptor" if method.years_of_use else "cost_per_user"]) * (name in used):
            price = getattr(file.methods.get(name), key, None)
            if not isinstance(price, dict):  # a price for each source is edited in the file
                fields.append(
                    replace(
                        stored(("methods", name, key), method_label(method), price, kind="amount"), unit=prices[key]
                    )
                )
    yield Group("prices", t("Prices"), fields, t("The cost appears once every method has a price."), is_tucked=True)
