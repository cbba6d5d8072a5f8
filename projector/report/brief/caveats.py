"""How sure we are, and what was assumed."""

from projector.language import marked, t
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Paragraph, Section, bullets, note
from projector.report.text.changes import changes_sentence
from projector.report.text.credibility import uncertainty_sentence, unlike_start_sentence
from projector.report.text.labels import label_of, model_label, population_credit, source_sentences
from projector.report.text.now import how_now_is_estimated
from projector.report.text.numbers import figure
from projector.results.findings import Findings
from projector.sources.bundled import fitted_history
from projector.spec.levers import INPUTS

_MOST_SCENARIOS = 8


def certainty(results: Findings) -> Section | None:
    goal, row, fit = results.headline_goal, results.headline_row, fitted_history()
    if not results.spans_years:
        return None
    points = [
        t("The projection is arithmetic: it holds if the stated changes happen and nothing else does."),
        t(
            "Experience elsewhere shows what happened after similar changes, between {pairs} pairs of surveys in "
            "{places} countries. It shows association, not cause, and its range is the better guide to how far off we "
            "may be.",
            pairs=fit.pairs,
            places=fit.places,
        ),
    ]
    if goal and (text := uncertainty_sentence(goal)):
        points.append(text)
    if row.tfr_low is not None:
        template = marked("Error in the inputs alone puts the TFR in {year} at {low:.2f} to {high:.2f} (80% range).")
        points.append(t(template, year=row.year, low=row.tfr_low, high=row.tfr_high))
    caveats = {
        "suspect": t("An input looks like a proportion typed for a percentage. Check it before using these figures."),
        "fecundity": t(
            "The measured brakes do not fully explain the baseline's fertility. The gap is assumed to persist."
        ),
        "history": t("Some paths go beyond anything in those surveys, so that experience is a weaker guide to them."),
        "unlike": unlike_start_sentence(),
        "trend": t("The trend in modern use goes beyond the surveys that it was fitted to."),
        "prevalence": t("A path takes prevalence above the highest in those surveys."),
        "demand": t("A path needs more use than women said that they wanted."),
        "bound": t("A value meets the edge of its range on some path, and stops there."),
        "overtaken": t("A later survey has already found more use than a goal's answer reaches."),
        "stale": t("The estimate for the start of the plan rests on an old survey, so it may be far off."),
        "held": t("Use of contraception has no trend here, so it is held from the survey to the start of the plan."),
        "dropped": t("A goal sets a lever itself, in place of the path that its scenario gives it."),
        "lopsided": t("The cheapest mix puts more growth on one method than is plausible. Set a ceiling for it."),
        "direct": t("A path moves fertility without saying what use it takes, so its users and costs leave that out."),
    }
    points += [text for kind, text in caveats.items() if kind in results.caveats]
    return Section(t("How sure we are"), bullets(points))


def assumptions(results: Findings) -> Section:
    base, inputs, points = results.typed_baseline, results.resolved_inputs, []
    if stated := [key for key in INPUTS if isinstance(inputs["baseline"].get(key), float)]:
        values = [t("{label}: {value}", label=label_of(key), value=figure(key, base.figure(key))) for key in stated]
        points.append(t("The baseline is {year}, with {values}.", year=base.year, values=t("; ").join(values)))
    if results.now:
        points.append(how_now_is_estimated(results.now))
    points += filter(None, (changes_sentence(results, each["name"]) for each in inputs["scenario"][:_MOST_SCENARIOS]))
    if more := more_in_workbook(len(inputs["scenario"]) - _MOST_SCENARIOS):
        points.append(more)
    if base.unmet_need_pct is not None and results.file.demand == "fixed":
        points.append(t("Demand is held: each new user is assumed to be a woman who had an unmet need."))
    elif base.unmet_need_pct is not None:
        points.append(t("Demand grows with use: unmet need stays the same share of the women who use no method."))
    notes = {
        "no_abortion": t("Abortion is not measured, and is assumed not to change."),
        "no_tfr": t("The baseline's TFR is predicted by the model, not measured."),
    }
    points += [text for kind, text in notes.items() if kind in results.caveats]

    sources = source_sentences(results.file.baseline.source)
    if demography := results.demography:
        sources.append(population_credit(demography))
    method = t("Method: the proximate determinants of fertility ({model}).", model=model_label(results.file.model))
    voluntary = t("These figures are for planning voluntary services. They are not quotas for providers or for women.")
    return Section(t("Assumptions and sources"), [Paragraph(voluntary), *bullets(points), *note(*sources, method)])
