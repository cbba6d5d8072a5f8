"""Sentences on what a path averts. The two accounts are never joined into one chain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from projector.language import marked, t
from projector.problems import listed
from projector.report.text.labels import currency_of, path_label, sentences
from projector.report.text.numbers import money, three_figures
from projector.results.findings import Findings
from projector.results.records.finance import Savings
from projector.results.records.impact import Impact
from projector.spec.schema import BASELINE_NAME


def reference_label(impact: Savings) -> str:
    return t("The trend") if impact.is_against_trend else path_label(impact.against)


def reference_note(results: Findings, impact: Impact) -> str | None:
    """What the reference stands for, unless it is one of the file's own paths."""
    if impact.is_against_trend:
        return sentences(_what_the_trend_is(), _surveyed_years_note(results))
    if impact.against == BASELINE_NAME and impact.also_beyond_trend is not None:
        return t("That comparison holds use at its level of {year}.", year=results.baseline.year)
    return None


def _what_the_trend_is() -> str:
    return t("On the trend, modern use moves as past surveys suggest, and nothing else changes. It is a rough guide.")


def _surveyed_years_note(results: Findings) -> str | None:
    if (latest := results.trend.first()) is None or latest.year <= results.baseline.year:
        return None
    return t(
        "Up to {year} the trend follows the surveys, so that part compares the plan with what has already happened.",
        year=min(latest.year, results.last_year),
    )


def beyond_trend_sentences(results: Findings, impact: Impact, is_only_use: bool) -> str | None:
    if (births := impact.also_beyond_trend) is None:
        return None
    count = three_figures(abs(births))
    if abs(births) < 0.5:
        lead = t("Beyond the trend, this path averts no births.")
    elif births < 0:
        lead = t(
            "Over these years together, this path falls short of the trend: the fertility model gives it {count} more "
            "births.",
            count=count,
        )
    else:
        lead = t("Beyond the trend, the fertility model gives {count} fewer births.", count=count)
    claim = surveyed = _surveyed_years_note(results)
    if births >= 0.5 and not is_only_use:
        claim = sentences(t("That counts every change on this path, and not only family planning."), surveyed)
    elif births >= 0.5 and not surveyed:
        claim = t("That is the most that a programme can claim. Elsewhere, births have usually fallen less.")
    return sentences(lead, claim, _cost_beyond_trend(results, impact), _what_the_trend_is())


def _cost_beyond_trend(results: Findings, impact: Impact) -> str | None:
    if abs(cost := impact.extra_cost_beyond_trend or 0) < 1:
        return None
    amount = money(abs(cost), currency_of(results))
    if cost > 0:
        return t("Services cost {amount} more than on the trend.", amount=amount)
    return t("Services cost {amount} less than on the trend.", amount=amount)


def shows_beyond_trend(results: Findings) -> bool:
    """In a table of paths. The trend is no yardstick where they all leave contraception alone."""
    names = {impact.scenario for impact in results.impact if impact.also_beyond_trend is not None}
    return any(row.scenario in names and not results.leaves_use_alone(row) for row in results.final_rows)


def births_beyond_trend(impact: Impact | None) -> str | None:
    """For a cell of a table."""
    if impact is None or (births := impact.also_beyond_trend) is None:
        return None
    return _births_cell(births, births)


def births_reference_note(results: Findings) -> str | None:
    """Under a table of paths: what its births averted are counted against."""
    if not (impact := results.impact.first()):
        return None
    against = t('Births averted are against "{name}".', name=reference_label(impact))
    return sentences(against, reference_note(results, impact) if impact.is_against_trend else None)


def beyond_trend_note(results: Findings) -> str | None:
    if not shows_beyond_trend(results):
        return None
    text = t("Births averted beyond the trend are by the fertility model, and count every change on a path.")
    return sentences(text, _what_the_trend_is(), _surveyed_years_note(results))


def total_pregnancies_sentence(results: Findings) -> str | None:
    impact, years = results.impact_on(results.headline_path), results.money.years
    if impact is None or not impact.total_pregnancies_averted_by_use or len(years) < 2:
        return None
    template = marked("From {first} to {last}, all modern use in union averts {count} unintended pregnancies.")
    if results.counts_all_women:
        template = marked("From {first} to {last}, all modern use averts {count} unintended pregnancies.")
    return t(template, first=years[0], last=years[-1], count=three_figures(impact.total_pregnancies_averted_by_use))


def child_deaths_header() -> str:
    return t("Fewer child deaths (children not born)")


def child_deaths_note() -> str:
    return t(
        "Deaths under five change only because the number of births does. They are not lives saved or lost: "
        "each child's risk stays the same."
    )


def births_averted(impact: Impact | None) -> str | None:
    """For a cell of a table: the range between the two accounts, or else the fertility model's figure."""
    if impact is None:
        return None
    if impact.births_averted_low is None or impact.births_averted_high is None:
        return _births_cell(impact.births_averted, impact.births_averted)
    return _births_cell(impact.births_averted_low, impact.births_averted_high)


def _births_cell(least: float, most: float) -> str:
    """A negative number averted is easily misread, so births that are added are said to be."""
    if most <= -0.5:
        return t("{count} more births", count=_births_cell(-most, -least))
    low, high = three_figures(least), three_figures(most)
    return low if low == high else t("{low} to {high}", low=low, high=high)


def births_note(results: Findings) -> str:
    """Why births averted are a range, or why they are not."""
    has_range = [impact.births_averted_low is not None for impact in results.impact]
    if not any(has_range):
        return t("Births averted come from the fertility model alone.")
    text = t(
        "Births averted are a range because two methods differ: the fertility model scales all births with use, while "
        "the count of users gives each new user {rate:g} pregnancies a year without contraception.",
        rate=results.file.impact.pregnancy_rate,
    )
    if "abortions_added_by_lever" in results.impact.schema:
        text += " " + t("The model also counts an abortion as less than one birth, since another pregnancy can follow.")
    if not all(has_range):
        text += " " + t("A single figure is the model's, where the count of users does not cover what changes.")
    return text


@dataclass(frozen=True)
class Averted:
    """Something that an account counts."""

    label: str  # in English
    count: Callable[[Impact], float | None]


FERTILITY_ACCOUNT = (
    Averted(marked("births"), lambda impact: impact.births_averted),
    Averted(marked("maternal deaths"), lambda impact: impact.maternal_deaths_averted),
)
_PREGNANCIES = Averted(marked("unintended pregnancies"), lambda impact: impact.unintended_pregnancies_averted)
_OUTCOMES = (
    Averted(marked("births"), lambda impact: impact.unintended_births_averted),
    Averted(marked("abortions"), lambda impact: impact.abortions_averted),
    Averted(marked("miscarriages"), lambda impact: impact.miscarriages_averted),
)
_HEALTH = (
    Averted(marked("unsafe abortions"), lambda impact: impact.unsafe_abortions_averted),
    Averted(marked("women who need care after an abortion"), lambda impact: impact.post_abortion_cases_averted),
    Averted(marked("maternal deaths"), lambda impact: impact.maternal_deaths_averted_by_use),
)
USERS_ACCOUNT = (_PREGNANCIES, *_OUTCOMES, *_HEALTH)


def account_sentences(impact: Impact) -> list[str]:
    """One paragraph for each account that has something to say."""
    changes = _changes(impact, *FERTILITY_ACCOUNT)
    by_fertility = t("The fertility model gives {changes}.", changes=changes) if changes else None
    accounts = sentences(by_fertility, _child_deaths(impact)), sentences(*_by_users(impact)), abortion_sentence(impact)
    return [text for text in accounts if text]


def _child_deaths(impact: Impact) -> str | None:
    if abs(deaths := impact.child_deaths_averted) < 0.5:
        return None
    if deaths > 0:
        template = marked(
            "There are also {count} fewer deaths under five, because those children are not born. "
            "They are not lives saved."
        )
    else:
        template = marked(
            "There are also {count} more deaths under five, because more children are born. "
            "Each child's risk stays the same."
        )
    return t(template, count=three_figures(abs(deaths)))


def _by_users(impact: Impact) -> Iterator[str]:
    if pregnancies := _changes(impact, _PREGNANCIES):
        yield t("Separately, the count of users gives {changes}.", changes=pregnancies)
    if impact.abortions_averted is not None and (outcomes := _changes(impact, *_OUTCOMES)):
        if pregnancies:
            yield t("That is {changes}.", changes=outcomes)
        else:
            yield t("Separately, a count of how pregnancies end gives {changes}.", changes=outcomes)
    if health := _changes(impact, *_HEALTH):
        yield t("With those come {changes}.", changes=health)


def abortion_sentence(impact: Impact) -> str | None:
    if abs(added := impact.abortions_added_by_lever or 0) < 0.5:
        return None
    return t(
        "The change in the abortion rate, by itself, means {changes}. Maternal deaths are left out, because a ratio "
        "of deaths to births cannot show the risk of abortion itself.",
        changes=_change(-added, t("abortions")),
    )


def _changes(impact: Impact, *kinds: Averted) -> str:
    parts = [_change(count, t(kind.label)) for kind in kinds if abs(count := kind.count(impact) or 0) >= 0.5]
    return listed(parts) if parts else ""


def _change(averted: float, what: str) -> str:
    words = {"count": three_figures(abs(averted)), "what": what}
    return t("{count} fewer {what}", **words) if averted > 0 else t("{count} more {what}", **words)


def impact_inputs_sentence(results: Findings) -> str:
    impact = results.file.impact
    inputs = {
        marked("{share:g}% of unintended pregnancies miscarry"): impact.miscarriage_pct,
        marked("{share:g}% end in abortion"): impact.aborted_pct,
        marked("{share:g}% of abortions are unsafe"): impact.unsafe_pct,
        marked("{share:g}% of those need care"): impact.needing_care_pct,
        marked("{ratio:g} women die for each 100,000 births"): impact.maternal_deaths_per_100000,
    }
    parts = [t(template, share=value, ratio=value) for template, value in inputs.items() if value is not None]
    return t("Assumed: {inputs}.", inputs=t("; ").join(parts))
