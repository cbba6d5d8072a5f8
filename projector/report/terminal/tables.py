"""The summaries that the commands on tables print."""

import polars as pl

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.analysis.trend_fit import TrendRecord
from projector.language import own, t
from projector.report.terminal.page import MAX_ROWS, Page
from projector.report.terminal.paths import print_answers, print_savings
from projector.report.text import tables
from projector.report.text.area_answers import five_area_answers
from projector.report.text.labels import label_of, path_label, sentences
from projector.report.text.names import warnings_and_notes
from projector.report.text.numbers import figure, signed
from projector.report.text.targets import by_year
from projector.report.text.total import goal_answer, shared_terms, total_sentences
from projector.results.areas import AreaGap, AreaResults, area_goals
from projector.results.records.goals import GoalResult
from projector.results.rows import records_of
from projector.results.sweep import SweepResults
from projector.results.total import Total
from projector.spec.goals import Goal
from projector.spec.levers import INDICES, MODERN, PREVALENCE
from projector.spec.targets import MODERN_USE, TFR


def _all_warnings() -> str:
    return t("the output of --json")


def _cell(value: float | None, spec: str) -> str:
    return "-" if value is None else format(value, spec)


def print_areas(page: Page, results: AreaResults) -> None:
    page.say(own(results.file.title))
    goal, total = results.headline_goal, results.summed
    print_answers(page, five_area_answers(results))
    page.each([goal_answer(results, each) for each in results.file.goal[1:]], "goals.csv", style="bold")
    if goal and goal.target is TFR and not goal.across_areas:
        page.say(tables.gap_sentence(results.gaps()))
    if total:
        page.say(sentences(total_sentences(total, results.file.baseline.year), shared_terms(results, goal)))
        print_savings(page, total.savings_on(results.headline_path), total.money)
    page.say()
    if goal:
        _print_needs(page, results, goal)
    else:
        _print_gaps(page, results.gaps())
    if total and total.projection["scenario"].n_unique() > 1:
        _print_total(page, total)
    page.main_warnings(*warnings_and_notes(results), _all_warnings())


def _print_gaps(page: Page, gaps: pl.DataFrame) -> None:
    rows = [
        [area.place, figure("tfr", area.tfr_now), signed(area.gap)] for area in records_of(AreaGap, gaps[:MAX_ROWS])
    ]
    page.table([t("Widest gaps first"), t("TFR"), t("Gap")], rows, t("the CSV files"), len(gaps))


def _print_needs(page: Page, results: AreaResults, goal: Goal) -> None:
    needs = results.needs(goal)
    rows = [[area.place, figure("tfr", area.tfr_now), *_goal_cells(area.goal)] for area in area_goals(needs[:MAX_ROWS])]
    headers = [t("Area"), t("TFR"), t("Target"), t("From"), t("Needs"), t("Pace")]
    notes = [t("From and Needs: {lever}.", lever=label_of(goal.solve_for))]
    for shared in results.later_shared_goals[:1]:
        shares = needs[:MAX_ROWS].select("place").join(results.answers(shared), on="place", maintain_order="left")
        rows = [[*row, tables.requirement(share.goal)] for row, share in zip(rows, area_goals(shares), strict=True)]
        headers.append(t("If shared"))
        words = {"name": path_label(shared.title), "lever": label_of(shared.solve_for)}
        notes.append(t('If shared: the level that "{name}" needs there ({lever}).', **words))
    page.table(headers, rows, t("the CSV files"), len(needs))
    page.say(" ".join(notes))


def _goal_cells(goal: GoalResult) -> list[str]:
    target = figure(goal.target.key, goal.target_value)
    target = by_year(t("{level} modern", level=target) if goal.target is MODERN_USE else target, goal.year)
    return [
        target,
        figure(goal.solve_for, goal.baseline_value),
        tables.requirement(goal),
        tables.pace_needed(goal) or "-",
    ]


def _print_total(page: Page, total: Total) -> None:
    year = total.projection["year"][-1]
    headers = {
        "tfr": t("TFR"),
        PREVALENCE: t("Prevalence"),
        MODERN: t("Modern"),
        "population": t("Population"),
        "modern_users": t("Modern users") if total.counts_all_women else t("Modern users in union"),
    }
    keys = [key for key in headers if key in total.projection]
    rows = [
        [path_label(row.scenario), *(figure(key, row.figure(key)) for key in keys)] for row in total.years(year=year)
    ]
    page.say()
    page.table([t("Total in {year}", year=year), *map(headers.__getitem__, keys)], rows, "total.csv")


def print_indices(page: Page, analysis: IndexAnalysis) -> None:
    page.say(tables.fit_sentence(analysis), "bold")
    if analysis.summary["count"]:
        page.say(f"Mean implied total fecundity is {analysis.summary['mean_total_fecundity']:.2f}.")
    page.say()
    names, shown = analysis.model.determinants, analysis.rows.head(MAX_ROWS)
    formats = {INDICES[name]: ".3f" for name in names}
    formats |= dict.fromkeys(("tfr", "tfr_predicted", "total_fecundity_implied"), ".2f")
    figures = ([_cell(value, spec) for value in shown[key]] for key, spec in formats.items())
    rows = list(map(list, zip(tables.survey_labels(shown), *figures, shown["phase"].fill_null("-"), strict=True)))
    headers = ["", *(name.capitalize() for name in names), "TFR", "Predicted", "Fecundity", "Phase"]
    page.table(headers, rows, "indices.csv", len(analysis.rows))
    page.warnings(analysis.warnings, _all_warnings())


def print_decomposition(page: Page, result: Decomposition) -> None:
    page.say(tables.change_sentence(result.changes, result.model.determinants), "bold")
    names = ["change", *result.model.determinants, "residual", "interaction"]

    def percentages(table: pl.DataFrame) -> list[list[str]]:
        values = table.head(MAX_ROWS).select(f"{name}_pct" for name in names).iter_rows()
        return [["-" if value is None else signed(value, 1) for value in row] for row in values]

    headers = [name.capitalize() for name in names]
    page.say()
    labels = tables.change_labels(result.changes.head(MAX_ROWS))
    rows = [[label, *cells] for label, cells in zip(labels, percentages(result.changes), strict=True)]
    page.table(["% of the earlier TFR", *headers], rows, "changes.csv", len(result.changes))
    if len(result.groups):
        page.say()
        groups = result.groups["group", "places", "tfr_p_value"].iter_rows()
        rows = [
            [f"{group} ({places})", *cells, _cell(p_value, ".3f")]
            for (group, places, p_value), cells in zip(groups, percentages(result.groups), strict=False)
        ]
        page.table(["Mean of group (places)", *headers, "p (TFR)"], rows, "groups.csv", len(result.groups))
    page.warnings(result.warnings, _all_warnings())


def print_hindcast(page: Page, result: Hindcast) -> None:
    page.say(tables.hindcast_sentence(result), "bold")
    page.say()
    runs = {"shipped": result.scores} | ({"left out": result.leave_one_out} if result.leave_one_out else {})
    rows = [[label] for label in tables.HINDCAST_LABELS.values()]
    for scores in runs.values():
        for row, name in zip(rows, tables.HINDCAST_LABELS, strict=True):
            row += [f"{scores[name]['rmse']:.3f}", signed(scores[name]["bias"])]
    page.table(["Births per woman", *(f"{score} ({run})" for run in runs for score in ("Error", "Bias"))], rows, "")
    page.say()
    covered = " and ".join(f"{scores['history']['coverage']:.1%} ({run})" for run, scores in runs.items())
    page.say(f"The fitted response's 80% band holds {covered} of the later surveys.")
    page.say('"Shipped" uses the coefficients in the package, which may have been fitted on these places.')
    if result.leave_one_out:
        page.say('"Left out" refits them on this table without each place in turn.')
    page.warnings(result.warnings, _all_warnings())


def print_sweep(page: Page, results: SweepResults) -> None:
    page.say(tables.sweep_sentence(results), "bold")
    page.say()
    grid, (x_key, y_key) = results.grid, results.keys
    columns, rows = (sorted({round(step * (len(axis) - 1) / 5) for step in range(6)}) for axis in (grid.x, grid.y))
    page.say(t("TFR by {y} (down) and {x} (across)", y=label_of(y_key), x=label_of(x_key)))
    cells = [[figure(y_key, grid.y[j]), *(figure("tfr", grid.tfr[i, j]) for i in columns)] for j in rows]
    page.table(["", *(figure(x_key, grid.x[i]) for i in columns)], cells, "")
    page.warnings(results.warnings, _all_warnings())


def print_trend_record(page: Page, record: TrendRecord) -> None:
    labels = {
        "no_change": "No change",
        "last_pace": "The last pace goes on",
        "with_region": "The trend, each country left out",
        "without_region": "The same, with no country named",
        "shipped": "The trend in the package",
    }
    fit = record.refit
    page.say(f"Modern use 3 to 15 years ahead: {fit.pairs:,} pairs of surveys, {fit.places} countries.", "bold")
    page.say()
    rows = [
        [label, f"{own['rmse']:.2f}", signed(own["bias"]), _cell(own.get("coverage"), ".1%")]
        for name, label in labels.items()
        for own in [record.scores[name]]
    ]
    page.table(["Points", "Error", "Bias", "Within the 80% band"], rows, "")
    page.say("The trend in the package may have been fitted on these countries.")
