"""Sentences on whether a target for use agrees with one for the TFR, or with another for use."""

from typing import assert_never

from projector.language import marked, t
from projector.report.text.credibility import odds
from projector.report.text.labels import sentences
from projector.report.text.numbers import figure
from projector.report.text.targets import phrase, with_scenario
from projector.results.findings import Findings
from projector.results.records.comparisons import Agreement, UseAgreement
from projector.results.records.goals import GoalResult
from projector.spec.verdicts import AgreementVerdict, Held


def agreement_sentences(results: Findings) -> list[str]:
    return [*tfr_agreement_sentences(results), *use_agreement_sentences(results)]


def tfr_agreement_sentences(results: Findings) -> list[str]:
    return [_as_it_stands(results, pair) for pair in results.agreements]


def use_agreement_sentences(results: Findings) -> list[str]:
    texts = []
    for pair in sorted(results.use_agreements, key=_is_reassuring):  # a summary has room only for the first
        if now := pair.from_later_survey:
            when: str | None = t("That is from the survey of {year}.", year=pair.year_now)
        else:
            when = _as_it_looked(results, pair.use_goal, pair.other_goal)
        texts.append(sentences(_use_sentence(results, now or pair), when))
    return texts


def _is_reassuring(pair: UseAgreement) -> bool:
    return (pair.from_later_survey or pair).verdict is not AgreementVerdict.FALLS_SHORT


def _as_it_looked(results: Findings, *goals: str) -> str | None:
    is_outdated = any(map(results.tracking_of, goals))
    return t("That is as it looked from {year}.", year=results.baseline.year) if is_outdated else None


def _as_it_stands(results: Findings, pair: Agreement) -> str:
    """A later survey outdates the comparison that was made from the baseline."""
    first, now = results.baseline.year, pair.from_later_survey
    if now is None:
        when = _as_it_looked(results, pair.use_goal, pair.tfr_goal)
        return sentences(_sentence(results, pair), _by_experience(pair), when)
    words = {"year": pair.year_now, "first": first, "tfr": pair.tfr_at_use_target}
    then = t("That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}.", **words)
    if pair.use_for_tfr_target is not None and pair.verdict is not AgreementVerdict.AGREE:
        then = t(
            "That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}, and the "
            "one for fertility took {needed}.",
            needed=figure(pair.use.key, pair.use_for_tfr_target),
            **words,
        )
    return sentences(_sentence(results, now), _by_experience(now), then)


def _sentence(results: Findings, pair: Agreement) -> str:
    goal = results.goal_named(pair.use_goal)
    assert goal is not None
    use = with_scenario(phrase(results, pair.use, pair.use_target), goal.scenario)
    words = {"use": use, "tfr": pair.tfr_at_use_target, "target": pair.tfr_target, "year": pair.year}
    match pair.verdict:
        case AgreementVerdict.AGREE if pair.is_unlikely:
            return t(
                "The targets for {year} agree in the arithmetic: {use} gives a TFR of {tfr:.2f}, against {target:.2f}.",
                **words,
            )
        case AgreementVerdict.AGREE:
            return t("The targets for {year} agree: {use} gives a TFR of {tfr:.2f}, against {target:.2f}.", **words)
        case AgreementVerdict.FALLS_SHORT:
            template = marked(
                "The targets for {year} do not agree: {use} gives a TFR of {tfr:.2f}, "
                "which falls short of {target:.2f} by {gap:.2f} births."
            )
        case AgreementVerdict.GOES_BEYOND:
            template = marked(
                "The target for use in {year} goes further than the one for fertility: {use} gives a TFR of {tfr:.2f}, "
                "which is {gap:.2f} births below {target:.2f}."
            )
        case _:
            assert_never(pair.verdict)
    return f"{t(template, gap=abs(pair.tfr_shortfall), **words)} {_use_needed(results, pair, goal)}"


def _by_experience(pair: Agreement) -> str | None:
    if not pair.is_unlikely or pair.chance_met is None:
        return None
    return t(
        "But by experience elsewhere, a TFR of {target:.2f} is unlikely even with that use: the chance is {odds}.",
        target=pair.tfr_target,
        odds=odds(pair.chance_met),
    )


def _use_sentence(results: Findings, pair: UseAgreement) -> str:
    goal = results.goal_named(pair.use_goal)
    assert goal is not None
    words = {
        "year": pair.year,
        "use": with_scenario(phrase(results, pair.use, pair.use_target), goal.scenario),
        "other": phrase(results, pair.other, pair.other_at_use_target),
        "target": figure(pair.other.key, pair.other_target),
    }
    match pair.verdict:
        case AgreementVerdict.AGREE:
            return t(
                "The two targets for use in {year} agree, within survey error: {use} gives {other}, against a target "
                "of {target}.",
                **words,
            )
        case AgreementVerdict.FALLS_SHORT:
            template = marked(
                "The two targets for use in {year} do not agree: {use} gives {other}, which falls short of the target "
                "of {target}."
            )
        case AgreementVerdict.GOES_BEYOND:
            template = marked(
                "One target for use in {year} goes further than the other: {use} gives {other}, which passes the "
                "target of {target}."
            )
        case _:
            assert_never(pair.verdict)
    if pair.use_for_other_target is None:
        return t(template, **words)
    needed = t("That second target takes {needed}.", needed=phrase(results, pair.use, pair.use_for_other_target))
    return sentences(t(template, **words), needed)


def _use_needed(results: Findings, pair: Agreement, goal: GoalResult) -> str:
    if pair.use_for_tfr_target is None:
        return t("No level of that use gives a TFR of {target:.2f}.", target=pair.tfr_target)
    words = {"target": pair.tfr_target, "needed": phrase(results, pair.use, pair.use_for_tfr_target)}
    if goal.holds is Held.TRADITIONAL_USE:
        return t("With traditional use held, a TFR of {target:.2f} takes {needed}.", **words)
    return t("A TFR of {target:.2f} takes {needed}.", **words)
