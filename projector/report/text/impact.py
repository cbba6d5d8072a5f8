"""Sentences on what a path averts. The two accounts are never joined into one chain."""

from collections.abc import Mapping

from projector.language import t
from projector.report.text.numbers import three_figures
from projector.report.text.targets import joined
from projector.results.results import Results, context_of
from projector.results.views import Row


def births_averted(impact: Row | None) -> str | None:
    """For a cell of a table: the range between the two accounts, or else the fertility model's figure."""
    if impact is None:
        return None
    if impact.get("births_averted_low") is None:
        return three_figures(impact["births_averted"])
    low, high = three_figures(impact["births_averted_low"]), three_figures(impact["births_averted_high"])
    return low if low == high else t("{low} to {high}", low=low, high=high)


def births_note(results: Results) -> str:
    """Why births averted are a range, or why they are not."""
    if "births_averted_low" not in results.impact.columns or results.impact["births_averted_low"].count() == 0:
        return t("Births averted come from the fertility model alone.")
    text = t(
        "Births averted are a range because two methods differ: the fertility model scales all births with use, while "
        "the count of users gives each new user {rate:g} pregnancies a year without contraception.",
        rate=context_of(results).file.impact.pregnancy_rate,
    )
    if "abortions_added_by_lever" in results.impact.columns:
        text += " " + t("The model also counts an abortion as less than one birth, since another pregnancy can follow.")
    if results.impact["births_averted_low"].has_nulls():
        text += " " + t("A single figure is the model's, where the count of users does not cover what changes.")
    return text


def account_labels() -> tuple[dict[str, str], dict[str, str]]:
    """What each field counts: in the fertility model's account, and in that of the users."""
    by_fertility = {
        "births_averted": t("births"),
        "maternal_deaths_averted": t("maternal deaths"),
        "child_deaths_averted": t("deaths under five"),
    }
    by_users = {
        "unintended_pregnancies_averted": t("unintended pregnancies"),
        "unintended_births_averted": t("births"),
        "abortions_averted": t("abortions"),
        "miscarriages_averted": t("miscarriages"),
        "unsafe_abortions_averted": t("unsafe abortions"),
        "post_abortion_cases_averted": t("women who need care after an abortion"),
        "maternal_deaths_averted_by_use": t("maternal deaths"),
    }
    return by_fertility, by_users


def account_sentences(impact: Row) -> list[str]:
    """One sentence for each account that has something to say."""
    fertility_labels, labels = account_labels()
    by_fertility, keys = _changes(impact, fertility_labels), list(labels)
    pregnancies, outcomes, health = (
        _changes(impact, {key: labels[key] for key in part}) for part in (keys[:1], keys[1:4], keys[4:])
    )
    by_users = [
        pregnancies and t("Separately, the count of users gives {changes}.", changes=pregnancies),
        impact.get("abortions_averted") is not None and outcomes and _outcomes_sentence(outcomes, bool(pregnancies)),
        health and t("With those come {changes}.", changes=health),
    ]
    sentences = [
        by_fertility and t("The fertility model gives {changes}.", changes=by_fertility),
        " ".join(part for part in by_users if part),
        abortion_sentence(impact),
    ]
    return [sentence for sentence in sentences if sentence]


def _outcomes_sentence(outcomes: str, follows_pregnancies: bool) -> str:
    if follows_pregnancies:
        return t("That is {changes}.", changes=outcomes)
    return t("Separately, a count of how pregnancies end gives {changes}.", changes=outcomes)


def abortion_sentence(impact: Row) -> str | None:
    if abs(added := impact.get("abortions_added_by_lever") or 0) < 0.5:
        return None
    return t(
        "The change in the abortion rate, by itself, means {changes}. Maternal deaths are left out, because a ratio "
        "of deaths to births cannot show the risk of abortion itself.",
        changes=_changes({"averted": -added}, {"averted": t("abortions")}),
    )


def _changes(impact: Row, labels: Mapping[str, str]) -> str:
    parts = [
        t("{count} fewer {what}", count=three_figures(value), what=label)
        if value > 0
        else t("{count} more {what}", count=three_figures(-value), what=label)
        for key, label in labels.items()
        if abs(value := impact.get(key) or 0) >= 0.5
    ]
    return joined(parts) if parts else ""


def impact_inputs_sentence(results: Results) -> str:
    impact = context_of(results).file.impact
    parts = [
        t("{share:g}% of unintended pregnancies miscarry", share=impact.miscarriage_pct),
        impact.aborted_pct is not None and t("{share:g}% end in abortion", share=impact.aborted_pct),
        impact.unsafe_pct is not None and t("{share:g}% of abortions are unsafe", share=impact.unsafe_pct),
        impact.needing_care_pct is not None and t("{share:g}% of those need care", share=impact.needing_care_pct),
        (ratio := impact.maternal_deaths_per_100000) is not None
        and t("{ratio:g} women die for each 100,000 births", ratio=ratio),
    ]
    return t("Assumed: {inputs}.", inputs=t("; ").join(part for part in parts if part))
