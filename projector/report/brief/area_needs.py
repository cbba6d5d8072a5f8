"""The tables of what each area needs: for the first goal, and for its share of a target."""

from functools import partial

import polars as pl

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Block, Cell, Paragraph, Section
from projector.report.text.credibility import pace_words
from projector.report.text.labels import label_of, path_label
from projector.report.text.tables import requirement
from projector.results.areas import AreaResults
from projector.results.views import Row
from projector.spec.goals import PACKAGE, YEAR, Goal

MOST_AREAS, MOST_NAMED = 50, 24  # in a table; in a plot or a sentence
_MOST_SHARED = 2  # targets, each with its table


def ranking(results: AreaResults) -> Section:
    inherited = results.inherited()
    unmeasured = inherited.pop("tfr", set())
    gaps = results.gaps()
    if results.file.goal:
        gaps = results.needs().select("place", tfr_when_due="tfr").join(gaps, on="place", maintain_order="left")
    gaps = gaps.filter(~pl.col("place").is_in(list(unmeasured)))
    notes = [t("Areas left out for want of a TFR of their own: {count:,}.", count=len(unmeasured))] * bool(unmeasured)
    if not len(gaps):
        return Section(t("Areas"), [Paragraph(notes[0])])
    if borrowed := [label_of(key) for key, places in inherited.items() if places - unmeasured]:
        notes.append(t("Where an area has no value of its own, the file's is used: {keys}.", keys=", ".join(borrowed)))
    if names := results.without_own_target:
        notes.append(t("With no target of their own, these take the plan's: {names}.", names=some_names(names)))
    if len(gaps) > MOST_AREAS:
        notes.append(more_in_workbook(len(gaps) - MOST_AREAS))

    goal = next(iter(results.file.goal), None)
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        cells.tfr_column(t("TFR now")),
    ]
    if goal:
        key = goal.solve_for
        columns += [
            *_target_columns(gaps, key),
            (t("Year"), lambda row: cells.decimal(row["year"], 0)),
        ]
        now = (t("Now: {lever}", lever=label_of(key)), lambda row: cells.with_unit(key, row["baseline_value"]))
        header = {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}.get(key)
        columns += [(header, _needed)] if header else [now, (t("Needed"), _needed)]
        columns.append((t("Pace"), _pace))
        columns.append((t("Chance, if delivered"), _chance))
        if goal.across_areas:
            gaps = gaps.join(results.by_experience(goal.title, goal.year or 0), "place", "left", maintain_order="left")
            columns += _tfr_columns(goal, "tfr_when_due")
    else:
        columns.append((t("Gap to replacement (births)"), lambda row: cells.decimal(row["gap"], 2)))
    table = cells.table(t("Areas"), columns, gaps.to_dicts(), range(min(len(gaps), MOST_AREAS)))
    return Section(
        t("What each area needs") if goal else t("Areas"), [table, *[Paragraph(" ".join(notes), "note")] * bool(notes)]
    )


def _tfr_columns(goal: Goal, key: str) -> list[cells.Column]:
    return [
        cells.tfr_column(t("TFR in {year}", year=goal.year), key),
        cells.tfr_column(t("TFR by experience"), "tfr_history"),
    ]


def _chance(row: Row) -> Cell:
    return cells.in_ten(row["chance_met"] if row["verdict"] == "needs_change" and row["is_plan"] else None)


def _pace(row: Row) -> Cell:
    return cells.words(row["required"] and pace_words().get(row["pace_grade"]))


def shares(results: AreaResults) -> list[Section]:
    """What each later shared target asks of each area, and the TFR that it leaves there."""
    return [_share(results, position) for position in results.later_shared_goals[:_MOST_SHARED]]


def _share(results: AreaResults, position: int) -> Section:
    goal = results.file.goal[position]
    needs = results.needs(position).filter(pl.col("place").is_in(results.counted_places))
    needs = needs.join(results.by_experience(goal.title, goal.year or 0), "place", "left", maintain_order="left")
    rows = needs.join(results.gaps().select("place", tfr_now="tfr"), on="place", maintain_order="left").to_dicts()
    unmeasured = results.unmeasured
    rows = [
        row | dict.fromkeys(("tfr_now", "tfr", "tfr_history")) if row["place"] in unmeasured else row for row in rows
    ]
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        (
            t("Now: {lever}", lever=label_of(goal.solve_for)),
            lambda row: cells.with_unit(goal.solve_for, row["baseline_value"]),
        ),
        (t("Needed"), lambda row: cells.with_unit(goal.solve_for, row["needed"])),
        (t("Pace"), _pace),
        cells.tfr_column(t("TFR now"), "tfr_now"),
        *_tfr_columns(goal, "tfr"),
    ]
    sheet = t("Shares") + (f" {position + 1}" if position != results.later_shared_goals[0] else "")
    blocks: list[Block] = [cells.table(sheet, columns, rows, range(min(len(rows), MOST_AREAS)))]
    blocks += [Paragraph(more_in_workbook(len(rows) - MOST_AREAS), "note")] * (len(rows) > MOST_AREAS)
    return Section(t('Each area\'s share of "{name}"', name=path_label(goal.title)), blocks)


def _target_columns(gaps: pl.DataFrame, lever: str) -> list[cells.Column]:
    """One for each kind of target, so that modern use never passes for prevalence."""

    def cell(key: str, row: Row) -> Cell:
        return cells.with_unit(key, row["target_value"]) if row["target"] == key else cells.words(None)

    keys = gaps["target"].unique(maintain_order=True)
    return [(t("Target: {label}", label=label_of(key)), partial(cell, key)) for key in keys if key != lever]


def _needed(row: Row) -> Cell:
    if row["verdict"] != "needs_change" or not row["is_plan"]:
        return Cell(requirement(row))
    return cells.with_unit(row["solve_for"], row["required"])


def some_names(names: list[str]) -> str:
    return t("; ").join(names[:MOST_NAMED] + ["\u2026"] * (len(names) > MOST_NAMED))
