"""How sure we are, and what was assumed."""

from projector.language import t
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Bullets, Paragraph, Section
from projector.report.text.changes import changes_sentence
from projector.report.text.credibility import uncertainty_sentence, unlike_start_sentence
from projector.report.text.labels import label_of, model_label, population_credit, source_sentences
from projector.report.text.numbers import figure
from projector.results.results import Results, context_of
from projector.results.views import headline_goal, headline_row
from projector.sources.bundled import fitted_history
from projector.spec.levers import INPUTS

_MOST_SCENARIOS = 8


def certainty(results: Results) -> Section | None:
    goal, row, context, fit = headline_goal(results), headline_row(results), context_of(results), fitted_history()
    if results.projection["year"].n_unique() == 1:
        return None
    points = [
        t("The projection is arithmetic: it holds if the stated changes happen and nothing else does."),
        t(
            "Experience elsewhere is what followed like changes between {pairs} pairs of surveys in {places} "
            "countries. It shows association, not cause, and its range is the better guide to how far off we may be.",
            pairs=fit.pairs,
            places=fit.places,
        ),
    ]
    if goal and goal["is_plan"] and goal.get("unreachable_share") is not None:
        points.append(uncertainty_sentence(goal))
    if "tfr_low" in row:
        ends = {"year": row["year"], "low": row["tfr_low"], "high": row["tfr_high"]}
        points.append(
            t("Error in the inputs alone puts the TFR in {year} at {low:.2f} to {high:.2f} (80% range).", **ends)
        )
    caveats = {
        "suspect": t("An input looks like a proportion typed for a percentage. Check it before using these figures."),
        "fecundity": t("The measured brakes do not fully explain today's fertility. The gap is assumed to persist."),
        "history": t("Some paths go beyond anything in those surveys, so that experience is a weaker guide to them."),
        "unlike": unlike_start_sentence(),
        "trend": t("The trend in modern use goes beyond the surveys that it was fitted to."),
        "prevalence": t("A path takes prevalence above the highest in those surveys."),
        "demand": t("A path needs more use than women now say that they want."),
        "bound": t("A value meets the edge of its range on some path, and stops there."),
        "dropped": t("A goal sets a lever itself, in place of the path that its scenario gives it."),
        "lopsided": t("The cheapest mix puts more growth on one method than is plausible. Set a ceiling for it."),
        "direct": t("A path moves fertility without saying what use it takes, so its users and costs leave that out."),
    }
    return Section(
        t("How sure we are"), [Bullets(points + [text for kind, text in caveats.items() if kind in context.caveats])]
    )


def assumptions(results: Results) -> Section:
    context, base = context_of(results), results.baseline
    inputs = context.resolved_inputs
    stated = [key for key in INPUTS if isinstance(inputs["baseline"].get(key), float)]
    values = [t("{label}: {value}", label=label_of(key), value=figure(key, base[key])) for key in stated]
    points = [t("The baseline is {year}, with {values}.", year=base["year"], values=t("; ").join(values))] * bool(
        values
    )
    points += filter(None, (changes_sentence(results, each["name"]) for each in inputs["scenario"][:_MOST_SCENARIOS]))
    if len(inputs["scenario"]) > _MOST_SCENARIOS:
        points.append(more_in_workbook(len(inputs["scenario"]) - _MOST_SCENARIOS))
    if base["unmet_need_pct"] is not None:
        points.append(t("Each new user is assumed to be a woman who now has an unmet need for contraception."))
    notes = {
        "no_abortion": t("Abortion is not measured, and is assumed not to change."),
        "no_tfr": t("The baseline's TFR is predicted by the model, not measured."),
    }
    points += [text for kind, text in notes.items() if kind in context.caveats]

    sources = source_sentences(context.source)
    if demography := context.demography:
        sources.append(population_credit(demography))
    sources.append(t("Method: the proximate determinants of fertility ({model}).", model=model_label(results.model)))
    voluntary = t("These figures are for planning voluntary services. They are not quotas for providers or for women.")
    return Section(
        t("Assumptions and sources"),
        [Paragraph(voluntary), *[Bullets(points)] * bool(points), Paragraph(" ".join(sources), "note")],
    )
