"""Sentences on where a scenario or a goal's path leads."""

from projector.language import marked, plural, t
from projector.report.text.labels import method_label, path_label, sentences
from projector.report.text.numbers import figure, signed, span
from projector.results.findings import Findings
from projector.results.records.years import PathYear
from projector.spec.levers import METHOD_MIX, PREVALENCE


def outlook_sentence(results: Findings) -> str:
    """Where the scenarios take the TFR."""
    rows = results.ranked_scenarios
    words = {"start": figure("tfr", results.baseline.tfr), "first": results.baseline.year}
    if not rows:
        return t("The TFR is {start} in {first}, and the model keeps it there if nothing changes.", **words)
    words |= {"end": span("tfr", (row.tfr for row in rows)), "last": rows[0].year}
    if len(rows) == 1:
        return scenario_sentence(results, rows[0])
    return plural(
        "Across the {count} scenario, the TFR goes from {start} in {first} to {end} in {last}.",
        "Across the {count} scenarios, the TFR goes from {start} in {first} to {end} in {last}.",
        len(rows),
        count=len(rows),
        **words,
    )


def scenarios_headline(results: Findings) -> str:
    """With no goal: the scenario that was chosen, or else the one that does most."""
    ranked, end, start = results.ranked_scenarios, results.headline_row, results.baseline.tfr
    if ranked and results.leading:
        return scenario_sentence(results, end)
    levels = [figure("tfr", row.tfr) for row in ranked]
    if len(ranked) < 2 or levels[0] in (levels[1], figure("tfr", start)):
        return outlook_sentence(results)
    words = {"count": len(ranked), "name": path_label(end.scenario), "end": levels[0], "last": end.year}
    words |= {"start": figure("tfr", start), "first": results.baseline.year}
    if end.tfr < start:
        template = marked(
            'Of {count} scenarios, "{name}" lowers the TFR most: from {start} in {first} to {end} in {last}.'
        )
    elif end.tfr > ranked[1].tfr:
        template = marked(
            'Of {count} scenarios, "{name}" raises the TFR most: from {start} in {first} to {end} in {last}.'
        )
    else:
        return outlook_sentence(results)
    caution = t("That is the model's arithmetic; experience elsewhere points to {tfr:.2f}.", tfr=end.tfr_history)
    return sentences(t(template, **words), caution if end.outruns_experience else None)


def worth_note() -> str:
    return t("A scenario's worth is the change in prevalence that would, by itself, give the same TFR.")


def scenario_sentence(results: Findings, end: PathYear) -> str:
    if end.outruns_experience:
        return t(
            'With "{name}", experience elsewhere points to a TFR of {expected:.2f} in {last}, from {start:.2f} in '
            "{first}. The model's arithmetic alone gives {end:.2f}.",
            name=path_label(end.scenario),
            expected=end.tfr_history,
            start=results.baseline.tfr,
            first=results.baseline.year,
            end=end.tfr,
            last=end.year,
        )
    if (level := figure("tfr", end.tfr)) == figure("tfr", results.baseline.tfr):
        words = {"name": path_label(end.scenario), "level": level, "last": end.year}
        return t('With "{name}", the TFR is still {level} in {last}.', **words)
    return t(
        'With "{name}", the TFR goes from {start} in {first} to {end} in {last}.',
        name=path_label(end.scenario),
        start=figure("tfr", results.baseline.tfr),
        first=results.baseline.year,
        end=figure("tfr", end.tfr),
        last=end.year,
    )


def mix_sentence(results: Findings, row: PathYear) -> str:
    """The methods whose use changes on a path, in points of women in union."""
    methods, (before, after) = results.methods, (own.level(PREVALENCE) for own in (results.baseline, row))
    changes = {
        name: (after * row.level(f"{METHOD_MIX}_{name}") - before * share) / 100
        for name, share in (results.baseline.method_mix_pct or {}).items()
    }
    parts = [
        f"{method_label(methods[name])} {signed(change, 1)}" for name, change in changes.items() if abs(change) >= 0.05
    ]
    return t(
        "Change in use, in points: {changes}. Starting long-acting methods can make its early years cost more.",
        changes=t("; ").join(parts) or t("none"),
    )


def demand_sentence(results: Findings, row: PathYear) -> str | None:
    before, after = results.baseline.unmet_need_pct, row.unmet_need_pct
    if before is None or after is None or before - after < 0.05:
        return None
    words = {"before": before, "after": after}
    if results.file.demand == "fixed":
        return t("If total demand stays the same, unmet need falls from {before:.1f}% to {after:.1f}%.", **words)
    return t("Demand grows with use, so unmet need falls only from {before:.1f}% to {after:.1f}%.", **words)
