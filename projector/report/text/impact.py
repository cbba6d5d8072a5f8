"""Sentences on what a path averts. The two accounts are never joined into one chain."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from projector.language import marked, t
from projector.problems import listed
from projector.report.text.labels import sentences
from projector.report.text.numbers import three_figures
from projector.results.findings import Findings
from projector.results.records.impact import Impact


def births_averted(impact: Impact | None) -> str | None:
    """For a cell of a table: the range between the two accounts, or else the fertility model's figure."""
    if impact is None:
        return None
    if impact.births_averted_low is None or impact.births_averted_high is None:
        return three_figures(impact.births_averted)
    low, high = three_figures(impact.births_averted_low), three_figures(impact.births_averted_high)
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
    Averted(marked("deaths under five"), lambda impact: impact.child_deaths_averted),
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
    return [text for text in (by_fertility, sentences(*_by_users(impact)), abortion_sentence(impact)) if text]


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
