"""Sentences on whether a target for the TFR and a target for use agree."""

from typing import assert_never

from projector.language import marked, t
from projector.report.text.numbers import figure
from projector.report.text.targets import phrase, with_scenario
from projector.results.findings import Findings
from projector.results.records.comparisons import Agreement
from projector.results.records.goals import GoalResult
from projector.spec.verdicts import AgreementVerdict, Held


def agreement_sentences(results: Findings) -> list[str]:
    return [_as_it_stands(results, pair) for pair in results.agreements]


def _as_it_stands(results: Findings, pair: Agreement) -> str:
    """A later survey outdates the comparison that was made from the baseline."""
    first, now = results.baseline.year, pair.from_later_survey
    if now is None:
        text = _sentence(results, pair)
        is_outdated = results.tracking_of(pair.use_goal) or results.tracking_of(pair.tfr_goal)
        return " ".join([text, t("That is as it looked from {year}.", year=first)]) if is_outdated else text
    words = {"year": pair.year_now, "first": first, "tfr": pair.tfr_at_use_target}
    then = t("That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}.", **words)
    if pair.use_for_tfr_target is not None and pair.verdict is not AgreementVerdict.AGREE:
        then = t(
            "That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}, and the "
            "one for fertility took {needed}.",
            needed=figure(pair.use.key, pair.use_for_tfr_target),
            **words,
        )
    return f"{_sentence(results, now)} {then}"


def _sentence(results: Findings, pair: Agreement) -> str:
    goal = results.goal_named(pair.use_goal)
    assert goal is not None
    use = with_scenario(phrase(results, pair.use, pair.use_target), goal.scenario)
    words = {"use": use, "tfr": pair.tfr_at_use_target, "target": pair.tfr_target, "year": pair.year}
    match pair.verdict:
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


def _use_needed(results: Findings, pair: Agreement, goal: GoalResult) -> str:
    if pair.use_for_tfr_target is None:
        return t("No level of that use gives a TFR of {target:.2f}.", target=pair.tfr_target)
    words = {"target": pair.tfr_target, "needed": phrase(results, pair.use, pair.use_for_tfr_target)}
    if goal.holds is Held.TRADITIONAL_USE:
        return t("With traditional use held, a TFR of {target:.2f} takes {needed}.", **words)
    return t("A TFR of {target:.2f} takes {needed}.", **words)
