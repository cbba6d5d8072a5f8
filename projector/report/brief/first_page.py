"""Page one: the answer, the key figures, the plot, and whether the pace has been seen before."""

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Block, Cell, KeyFigures, Paragraph, Picture, Section
from projector.report.charts.paths import tfr_chart
from projector.report.plots.lines import line_plot
from projector.report.text.agreement import agreement_sentences
from projector.report.text.credibility import goal_history_sentence, history_sentence, pace_sentence
from projector.report.text.goals import headline
from projector.report.text.labels import label_of, path_label
from projector.report.text.numbers import figure
from projector.report.text.paths import mix_sentence
from projector.report.text.terms import terms_of_the_answer
from projector.report.text.tracking import tracking_sentences, trend_sentence
from projector.results.results import Results, context_of
from projector.results.views import Row, final_rows, headline_goal, headline_row, pace_on
from projector.spec.goals import LEAST_COST, PACKAGE, YEAR
from projector.spec.levers import ALL_WOMEN, MODERN


def first_page(results: Results) -> list[Section]:
    goal, row = headline_goal(results), headline_row(results)
    terms = t(
        "The total fertility rate (TFR) is the number of children that a woman would have at one year's birth rates."
    )
    if results.baseline["prevalence_pct"] is not None:
        terms += " " + t("Prevalence is the share of women in a marriage or union who use contraception.")
    if not goal["is_plan"] if goal else results.projection["scenario"].n_unique() > 2:
        terms = t('The figures on this page are for "{name}".', name=path_label(row["scenario"])) + f" {terms}"
    blocks: list[Block] = [
        Paragraph(headline(results), "answer"),
        KeyFigures(_key_figures(results, goal, row)[:5]),
    ]
    if goal and goal["solve_for"] == LEAST_COST:
        blocks.insert(1, Paragraph(mix_sentence(results, row)))
    if goal and (answer_terms := terms_of_the_answer(results, goal)):
        blocks.insert(1, Paragraph(answer_terms))
    blocks += [Paragraph(text) for text in agreement_sentences(results)[:1]]
    if tracked := next(iter(results.tracking.to_dicts()), None):
        lead, detail = tracking_sentences(results, tracked)
        as_made = t(
            "The plan as it was made, from {year}: {answer}", year=results.baseline["year"], answer=headline(results)
        )
        blocks[:1] = [Paragraph(lead, "answer"), Paragraph(detail), Paragraph(as_made)]
    blocks.append(Paragraph(terms, "note"))
    if results.projection["year"].n_unique() == 1:
        return [Section("", blocks)]

    ends = [f"{path_label(end['scenario'])} {figure('tfr', end['tfr'])}" for end in final_rows(results)]
    description = t(
        "The TFR on each path from {first} to {last}. It ends at: {ends}.",
        first=results.baseline["year"],
        last=results.projection["year"][-1],
        ends="; ".join(ends[:13]),
    )
    blocks.append(
        Picture(lambda: line_plot(results, tfr_chart(results)), description, " ".join(tfr_chart(results).notes))
    )

    if tracked:  # the plan's own pace and chances date from before that survey
        trend = trend_sentence(results, row["year"], goal)
        return [
            Section("", blocks),
            *[Section(t("Where is modern use heading?"), [Paragraph(trend or "")])] * bool(trend),
        ]

    pace = pace_on(results, row["scenario"])
    record = [pace_sentence(pace), _verdict(pace["pace_grade"])] if pace else []
    if record and goal and goal["is_plan"] and goal["status"] == "unreachable":
        record = [t("This is the pace of the closest path, which by itself misses the target."), record[0]]
    if row["year"] > results.baseline["year"]:
        record.append(goal_history_sentence(results, goal) if goal else history_sentence(row))
    record += filter(None, [trend_sentence(results, row["year"], goal)])
    heading = t("Has this pace been achieved elsewhere?") if pace else t("What has happened elsewhere?")
    return [Section("", blocks), *[Section(heading, [Paragraph(" ".join(record))])] * bool(record)]


def _verdict(grade: str) -> str:
    return {
        "usual": t("Many countries have done as much from a like starting point."),
        "ambitious": t("It has been done from a like starting point, but it is ambitious."),
        "rare": t("Few countries have done as much from a like starting point."),
        "unprecedented": t("The surveys give no reason to think that it can be done."),
    }[grade]


def _key_figures(results: Results, goal: Row | None, row: Row) -> list[tuple[Cell, str]]:
    if goal and not goal["is_plan"]:  # later figures would pass for the goal's
        goal, row = None, results.projection.row(0, named=True)
    base, year = results.baseline, row["year"]
    later = year > base["year"]
    figures = [(cells.with_unit("tfr", base["tfr"]), t("TFR in {year}", year=base["year"]))]
    if later:
        label = t("TFR in {year}", year=year)
        if goal and goal["status"] == "unreachable":
            label = t("TFR in {year}, with the target missed", year=year)
        figures.append(
            (cells.with_unit("tfr", row["tfr"]), label if goal else f"{label} ({path_label(row['scenario'])})")
        )
    if goal and goal["required"] is not None and (key := goal["solve_for"]) != "prevalence_pct" and key != LEAST_COST:
        labels = {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}
        figures.append(
            (cells.with_unit(key, goal["required"]), labels.get(key) or t("Needed: {lever}", lever=label_of(key)))
        )
    if goal and goal["target"] in (MODERN, ALL_WOMEN) and goal["solve_for"] != goal["target"]:
        label = t("Modern use among all women in {year}", year=year)
        label = t("Modern use among women in union in {year}", year=year) if goal["target"] == MODERN else label
        figures.append((cells.with_unit(MODERN, row[goal["target"]]), label))
    if base["prevalence_pct"] is not None:
        figures.append(
            (cells.with_unit("prevalence_pct", base["prevalence_pct"]), t("Prevalence in {year}", year=base["year"]))
        )
        if later:
            figures.append(
                (cells.with_unit("prevalence_pct", row["prevalence_pct"]), t("Prevalence in {year}", year=year))
            )
    more_users = t("More modern users in {year} than in {first}", year=year, first=base["year"])
    if not context_of(results).counts_all_women:
        more_users = t("More modern users in union in {year} than in {first}", year=year, first=base["year"])
    for key, label in (
        ("additional_modern_users", more_users),
        ("population", t("Population in {year}", year=year)),
    ):
        if (row.get(key) or 0) > 0:
            figures.append((cells.with_unit(key, row[key]), label))
    if later and results.tracking.is_empty():
        figures.append(
            (cells.with_unit("tfr", row["tfr_history"]), t("TFR that history points to in {year}", year=year))
        )
    return figures
