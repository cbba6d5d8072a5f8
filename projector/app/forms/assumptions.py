"""The baseline's figures, and the prices."""

from collections.abc import Iterator

from projector.app.answer import Answer
from projector.app.forms.fields import Field, Group, key_field, unit_and_range
from projector.language import t
from projector.report.text.labels import label_of, method_label, sentence_case
from projector.spec.levers import ALL_WOMEN, INPUTS, METHOD_MIX, METHOD_USE


def baseline_groups(answer: Answer) -> Iterator[Group]:
    file, findings = answer.file, answer.findings
    stated, usable = file.baseline.stated, {*findings.start.model.published.keys, ALL_WOMEN}
    keys = [key for key, quantity in INPUTS.items() if (key in stated or key in usable) and not quantity.is_by_method]
    first = [key for key in keys if key in stated or INPUTS[key].is_common]
    about = [
        key_field(("title",), t("Title"), answer.state.at("title"), kind="text"),
        key_field(("country",), t("Country"), answer.state.at("country"), kind="text"),
        key_field(("baseline", "source"), t("Source"), file.baseline.source, kind="text"),
        key_field(("baseline", "year"), t("Year of the survey"), file.baseline.year),
        key_field(("plan_from",), t("First year of the plan"), file.plan_from, help=_plan_from_help()),
    ]
    yield Group("baseline", t("Baseline"), [*about, *(_input(key, stated.get(key)) for key in first)])

    whole = METHOD_MIX if METHOD_MIX in stated else METHOD_USE
    levels = given if isinstance(given := stated.get(whole), dict) else {}
    methods = findings.methods.items()
    by_method = [key_field(("baseline", whole, name), method_label(each), levels.get(name)) for name, each in methods]
    yield Group("methods", sentence_case(label_of(whole)), by_method, unit_and_range(INPUTS[whole]), is_collapsed=True)
    rare = [_input(key, None) for key in keys if key not in first]
    yield Group("rare inputs", t("Other inputs"), rare, is_collapsed=True)


def _plan_from_help() -> str:
    return t("The plan then starts from an estimate for the year before. Leave it empty to start from the survey.")


def _input(key: str, value: object) -> Field:
    quantity = INPUTS[key]
    label, unit, kind = sentence_case(label_of(key)), unit_and_range(quantity), "number"
    if quantity.may_be_by_age:
        unit, kind = t("{unit}. By age: seven figures, from 15-19 to 45-49", unit=unit), "list"
    return key_field(("baseline", key), label, value, sentence_case(unit), t(quantity.help), kind)


def price_groups(answer: Answer) -> Iterator[Group]:
    file, used = answer.file, set(answer.shown.costed_plan_on(answer.shown.headline_path)["method"])
    if not used:
        return
    fields = [
        key_field(("programme", "currency"), t("Currency"), file.programme.currency, kind="text"),
        key_field(("programme", "inflation_pct"), t("Inflation"), file.programme.inflation_pct, t("% a year")),
    ]
    units = {"cost_per_user": t("For a year of use"), "cost_per_acceptor": t("To start")}
    for name, method in answer.findings.methods.items():
        given = {key: price for key in units if (price := getattr(file.methods.get(name), key, None)) is not None}
        prices = given or {"cost_per_acceptor" if method.years_of_use else "cost_per_user": None}
        for key, price in prices.items():
            if name in used and not isinstance(price, dict):  # a price for each source is edited in the file
                fields.append(key_field(("methods", name, key), method_label(method), price, units[key], kind="amount"))
    yield Group("prices", t("Prices"), fields, t("The cost appears once every method has a price."), is_collapsed=True)
