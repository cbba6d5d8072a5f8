"""The summaries that the commands on tables print."""

from collections.abc import Callable

import polars as pl

from projector.analysis.decompose import Decomposition
from projector.analysis.hindcast import Hindcast
from projector.analysis.indices import IndexAnalysis
from projector.analysis.trend_fit import TrendRecord
from projector.language import own, t
from projector.report.terminal.page import MAX_ROWS, Page
from projector.report.text.credibility import pace_words
from projector.report.text.labels import label_of, path_label
from projector.report.text.names import warnings_and_notes
from projector.report.text.numbers import figure, signed, three_figures
from projector.report.text.tables import (
    HINDCAST_LABELS,
    change_label,
    change_sentence,
    fit_sentence,
    gap_sentence,
    hindcast_sentence,
    requirement,
    survey_label,
    sweep_sentence,
)
from projector.report.text.total import caution_sentences, goal_answers, total_sentences
from projector.results.areas import AreaResults
from projector.results.sweep import SweepResults
from projector.results.views import Row
from projector.spec.levers import INDICES, MODERN, PREVALENCE

_COUNTS = ("population", "modern_users")


def _all_warnings() -> str:
    return t("the output of --json")


def _cell(value: float | None, show: Callable[[float], str]) -> str:
    return "-" if value is None else show(value)


def print_areas(page: Page, results: AreaResults) -> None:
    page.say(own(results.file.title))
    goals = goal_answers(results)
    page.each(goals, "goals.csv", style="bold")
    if not goals or (results.file.goal[0].target_key == "tfr" and not results.file.goal[0].across_areas):
        page.say(gap_sentence(results.gaps()), None if goals else "bold")
    if cautions := caution_sentences(results):
        page.say(" ".join(cautions))
    if results.summed:
        page.say(" ".join(total_sentences(results.summed)))
    page.say()
    _print_each_area(page, results)
    if results.summed and results.total["scenario"].n_unique() > 1:
        _print_total(page, results.total)
    page.main_warnings(*warnings_and_notes(results), _all_warnings())


def _print_each_area(page: Page, results: AreaResults) -> None:
    gaps = results.gaps()
    if not results.file.goal:
        rows = [[row["place"], figure("tfr", row["tfr"]), signed(row["gap"])] for row in gaps.head(MAX_ROWS).to_dicts()]
        page.table([t("Widest gaps first"), t("TFR"), t("Gap")], rows, t("the CSV files"), len(gaps))
        return
    needs = (
        results.needs().head(MAX_ROWS).drop("tfr").join(gaps.select("place", "tfr"), on="place", maintain_order="left")
    )
    rows = [
        [
            row["place"],
            figure("tfr", row["tfr"]),
            _target(row),
            figure(row["solve_for"], row["baseline_value"]),
            requirement(row),
            (pace_words().get(row["pace_grade"]) if row["required"] else None) or "-",
        ]
        for row in needs.to_dicts()
    ]
    headers = [t("Area"), t("TFR"), t("Target"), t("Now"), t("Needs"), t("Pace")]
    notes = [t("Now and Needs: {lever}.", lever=label_of(results.file.goal[0].solve_for))]
    for position in results.later_shared_goals[:1]:
        shares = needs.select("place").join(results.by_goal[position], on="place", maintain_order="left")
        rows = [[*row, requirement(share)] for row, share in zip(rows, shares.to_dicts(), strict=True)]
        headers.append(t("If shared"))
        words = {"name": path_label(shares["name"][0]), "lever": label_of(shares["solve_for"][0])}
        notes.append(t('If shared: the level that "{name}" needs there ({lever}).', **words))
    page.table(headers, rows, t("the CSV files"), len(gaps))
    page.say(" ".join(notes))


def _target(row: Row) -> str:
    target = figure(row["target"], row["target_value"])
    target = t("{level} modern", level=target) if row["target"] == MODERN else target
    return t("{target} by {year}", target=target, year=row["year"]) if row["year"] else target


def _print_total(page: Page, total: pl.DataFrame) -> None:
    final = total.filter(year=total["year"].max())
    headers = {
        "tfr": t("TFR"),
        PREVALENCE: t("Prevalence"),
        MODERN: t("Modern"),
        "population": t("Population"),
        "modern_users": t("Modern users"),
    }
    keys = [key for key in headers if key in final]
    rows = [
        [
            path_label(row["scenario"]),
            *(three_figures(row[key]) if key in _COUNTS else figure(key, row[key]) for key in keys),
        ]
        for row in final.to_dicts()
    ]
    page.say()
    page.table([t("Total in {year}", year=final["year"][0]), *map(headers.__getitem__, keys)], rows, "total.csv")


def print_indices(page: Page, analysis: IndexAnalysis) -> None:
    page.say(fit_sentence(analysis.summary, analysis.model.name), "bold")
    if analysis.summary["count"]:
        page.say(f"Mean implied total fecundity is {analysis.summary['mean_total_fecundity']:.2f}.")
    page.say()
    names = analysis.model.determinants
    rows = [
        [
            survey_label(row),
            *(_cell(row[INDICES[name]], "{:.3f}".format) for name in names),
            *(_cell(row[key], "{:.2f}".format) for key in ("tfr", "tfr_predicted", "total_fecundity_implied")),
            row["phase"] or "-",
        ]
        for row in analysis.rows.head(MAX_ROWS).iter_rows(named=True)
    ]
    headers = ["", *(name.capitalize() for name in names), "TFR", "Predicted", "Fecundity", "Phase"]
    page.table(headers, rows, "indices.csv", len(analysis.rows))
    page.warnings(analysis.warnings, _all_warnings())


def print_decomposition(page: Page, result: Decomposition) -> None:
    page.say(change_sentence(result.changes, result.model.determinants), "bold")
    names = ["change", *result.model.determinants, "residual", "interaction"]

    def percentages(table: pl.DataFrame) -> list[list[str]]:
        values = table.head(MAX_ROWS).select(f"{name}_pct" for name in names).iter_rows()
        return [[_cell(value, lambda part: signed(part, 1)) for value in row] for row in values]

    headers = [name.capitalize() for name in names]
    page.say()
    labels = map(change_label, result.changes.head(MAX_ROWS).iter_rows(named=True))
    rows = [[label, *cells] for label, cells in zip(labels, percentages(result.changes), strict=True)]
    page.table(["% of the earlier TFR", *headers], rows, "changes.csv", len(result.changes))
    if len(result.groups):
        page.say()
        rows = [
            [f"{group['group']} ({group['places']})", *cells, _cell(group["tfr_p_value"], "{:.3f}".format)]
            for group, cells in zip(result.groups.iter_rows(named=True), percentages(result.groups), strict=False)
        ]
        page.table(["Mean of group (places)", *headers, "p (TFR)"], rows, "groups.csv", len(result.groups))
    page.warnings(result.warnings, _all_warnings())


def print_hindcast(page: Page, result: Hindcast) -> None:
    page.say(hindcast_sentence(result), "bold")
    page.say()
    runs = {"shipped": result.scores} | ({"left out": result.leave_one_out} if result.leave_one_out else {})
    rows = [
        [
            label,
            *(
                cell
                for scores in runs.values()
                for cell in (f"{scores[name]['rmse']:.3f}", signed(scores[name]["bias"]))
            ),
        ]
        for name, label in HINDCAST_LABELS.items()
    ]
    page.table(["Births per woman", *(f"{score} ({run})" for run in runs for score in ("Error", "Bias"))], rows, "")
    page.say()
    covered = " and ".join(f"{scores['history']['coverage']:.1%} ({run})" for run, scores in runs.items())
    page.say(f"The fitted response's 80% band holds {covered} of the later surveys.")
    page.say('"Shipped" uses the coefficients in the package, which may have been fitted on these places.')
    if result.leave_one_out:
        page.say('"Left out" refits them on this table without each place in turn.')
    page.warnings(result.warnings, _all_warnings())


def print_sweep(page: Page, results: SweepResults) -> None:
    page.say(sweep_sentence(results), "bold")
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
    page.say(
        f"Modern use 3 to 15 years ahead: {record.refit.pairs:,} pairs of surveys, {record.refit.places} countries.",
        "bold",
    )
    page.say()
    rows = [
        [label, f"{own['rmse']:.2f}", signed(own["bias"]), f"{own['coverage']:.1%}" if "coverage" in own else "-"]
        for name, label in labels.items()
        for own in [record.scores[name]]
    ]
    page.table(["Points", "Error", "Bias", "Within the 80% band"], rows, "")
    page.say("The trend in the package may have been fitted on these countries.")
