"""Sentences on whether a target for the TFR and a target for use agree."""

from projector.language import t
from projector.report.text.labels import path_label
from projector.report.text.numbers import figure
from projector.report.text.targets import phrase
from projector.results.results import Results, context_of
from projector.results.views import Row
from projector.spec.schema import BASELINE_NAME


def agreement_sentences(results: Results) -> list[str]:
    return [_as_it_stands(results, pair) for pair in context_of(results).agreements]


def _as_it_stands(results: Results, pair: Row) -> str:
    """A later survey outdates the comparison that was made from the baseline."""
    if not pair["verdict_now"]:
        text = _sentence(results, pair)
        is_outdated = pair["use_goal"] in results.tracking["goal"] or pair["tfr_goal"] in results.tracking["goal"]
        dated = t("That is as it looked from {year}.", year=results.baseline["year"])
        return f"{text} {dated}" if is_outdated else text
    now = {key.removesuffix("_now"): value for key, value in pair.items() if key.endswith("_now") and key != "year_now"}
    words = {"year": pair["year_now"], "first": results.baseline["year"], "tfr": pair["tfr_at_use_target"]}
    then = t("That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}.", **words)
    if (needed := pair["use_for_tfr_target"]) is not None and pair["verdict"] != "agree":
        then = t(
            "That is from the survey of {year}. As planned from {first}, the target for use gave {tfr:.2f}, and the "
            "one for fertility took {needed}.",
            needed=figure(pair["use"], needed),
            **words,
        )
    return f"{_sentence(results, {**pair, **now})} {then}"


def _sentence(results: Results, pair: Row) -> str:
    key, needed = pair["use"], pair["use_for_tfr_target"]
    goal, use = results.goals.filter(name=pair["use_goal"]).row(0, named=True), phrase(results, key, pair["use_target"])
    if goal["scenario"] not in (None, BASELINE_NAME):
        use = t('{aim} with "{scenario}"', aim=use, scenario=path_label(goal["scenario"]))
    words = {
        "use": use,
        "tfr": pair["tfr_at_use_target"],
        "target": pair["tfr_target"],
        "gap": abs(pair["tfr_shortfall"]),
        "year": pair["year"],
    }
    if pair["verdict"] == "agree":
        return t("The targets for {year} agree: {use} gives a TFR of {tfr:.2f}, against {target:.2f}.", **words)
    if pair["verdict"] == "falls_short":
        text = t(
            "The targets for {year} do not agree: {use} gives a TFR of {tfr:.2f}, "
            "which falls short of {target:.2f} by {gap:.2f} births.",
            **words,
        )
    else:
        text = t(
            "The target for use in {year} goes further than the one for fertility: {use} gives a TFR of {tfr:.2f}, "
            "which is {gap:.2f} births below {target:.2f}.",
            **words,
        )
    if needed is None:
        return text + " " + t("No level of that use gives a TFR of {target:.2f}.", **words)
    words["needed"] = phrase(results, key, needed)
    if goal["holds"] == "traditional_use":
        return text + " " + t("With traditional use held, a TFR of {target:.2f} takes {needed}.", **words)
    return text + " " + t("A TFR of {target:.2f} takes {needed}.", **words)
