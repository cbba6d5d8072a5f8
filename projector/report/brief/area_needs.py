"""The tables of what each area needs: for the headline goal, and for its share of a target."""

from dataclasses import replace

import polars as pl

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Cell, Paragraph, Section, Table
from projector.report.text.finance import with_currency
from projector.report.text.labels import label_of, path_label, short_label
from projector.report.text.tables import pace_needed, requirement
from projector.results.areas import AreaGap, AreaGoal, AreaResults, area_goals
from projector.results.rows import records_of
from projector.spec.goals import PACKAGE, YEAR, Goal
from projector.spec.targets import MODERN_USE, TARGETS, Subject, Target
from projector.spec.verdicts import Verdict

MOST_AREAS, MOST_NAMED = 50, 24  # in a table; in a plot or a sentence
_MOST_SHARED = 2  # targets, each with its table


def ranking(results: AreaResults) -> Section:
    goal, unmeasured = results.headline_goal, results.unmeasured
    rows, notes = results.needs(goal) if goal else results.gaps(), []
    if goal and goal.target.subject is Subject.USE:  # what an area needs then does not rest on its TFR
        rows, unmeasured = _without_borrowed_tfr(results, rows), frozenset()
    rows = rows.filter(~pl.col("place").is_in(list(unmeasured)))
    if unmeasured:
        notes.append(t("Areas left out for want of a TFR of their own: {count:,}.", count=len(unmeasured)))
    if not len(rows):
        return Section(t("Areas"), [Paragraph(notes[0])])
    if borrowed := [label_of(key) for key, places in results.inherited().items() if places - unmeasured]:
        notes.append(t("Where an area has no value of its own, the file's is used: {keys}.", keys=", ".join(borrowed)))
    if names := results.without_own_target:
        notes.append(t("With no target of their own, these take the plan's: {names}.", names=some_names(names)))
    if results.file.plan_from:
        notes.append(t("The baseline is the estimate for {year}.", year=results.file.first_year))
    if goal:
        notes.append(t("The pace is graded by how often surveys of whole countries have shown such a rise."))
        rows = rows.sort(~pl.col("place").is_in(results.counted_places), maintain_order=True)
        return _section(t("What each area needs"), _needs_table(results, goal, rows), notes)
    columns: list[cells.Column[AreaGap]] = [
        (t("Area"), lambda area: Cell(area.place)),
        (t("Baseline TFR"), lambda area: cells.decimal(area.tfr_now, 2)),
        (t("Gap to replacement (births)"), lambda area: cells.decimal(area.gap, 2)),
    ]
    return _section(t("Areas"), cells.table(t("Areas"), columns, records_of(AreaGap, rows)), notes)


def _without_borrowed_tfr(results: AreaResults, rows: pl.DataFrame) -> pl.DataFrame:
    is_measured = ~pl.col("place").is_in(list(results.unmeasured))
    return rows.with_columns(pl.when(is_measured).then(pl.col("^(tfr_now|tfr|tfr_history)$")))


def _section(heading: str, table: Table, notes: list[str]) -> Section:
    """The page shows the first areas, and the workbook has them all."""
    if len(table.rows) > MOST_AREAS:
        notes = [*notes, more_in_workbook(len(table.rows) - MOST_AREAS)]
    shown = replace(table, rows=table.rows[:MOST_AREAS])
    return Section(heading, [shown, Paragraph(" ".join(notes), "note")] if notes else [shown])


def _needs_table(results: AreaResults, goal: Goal, rows: pl.DataFrame) -> Table:
    # A column for each kind of target, so that modern use never passes for prevalence.
    targets = [TARGETS[key] for key in rows["target"].unique(maintain_order=True) if key != goal.solve_for]
    header = {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}.get(goal.solve_for)
    counted = set(results.counted_places)

    def name(area: AreaGoal) -> Cell:
        return Cell(area.place if area.place in counted else t("{name} (not in the total)", name=area.place))

    needed = [(header, _needed)] if header else [_now_column(goal), _needed_column(goal)]
    is_its_target = goal.across_areas and results.is_told_in_modern_use(goal)  # so prevalence would only repeat it
    columns: list[cells.Column[AreaGoal]] = [
        (t("Area"), name),
        (t("Baseline TFR"), lambda area: cells.decimal(area.tfr_now, 2)),
        *([_modern_use_now()] if MODERN_USE in targets or is_its_target else []),
        *map(_target_column, [MODERN_USE] if is_its_target else targets),
        *([] if goal.across_areas else [(t("Year"), lambda area: cells.decimal(area.goal.year, 0))]),
        *([] if is_its_target else needed),
        (t("Pace"), lambda area: cells.words(pace_needed(area.goal))),
        (
            t("Chance, if delivered"),
            lambda area: cells.in_ten(None if area.goal.is_missed else area.goal.chance_if_delivered),
        ),
    ]
    if goal.across_areas:
        rows = _without_borrowed_tfr(results, results.with_experience(rows, goal))
        columns += _tfr_columns(goal)
        if results.summed:  # other costs belong to the total
            span = {"first": results.summed.money.years[0], "last": goal.year}
            label = with_currency(t("Services paid for, {first} to {last}", **span), results.summed.money)
            columns.append((label, lambda area: cells.people(area.goal.plan_cost)))
    return cells.table(t("Areas"), columns, area_goals(rows))


def shares(results: AreaResults) -> list[Section]:
    """What each later shared target asks of each area, and the TFR that it leaves there."""
    return [_share(results, goal) for goal in results.later_shared_goals[:_MOST_SHARED]]


def _share(results: AreaResults, goal: Goal) -> Section:
    rows = results.with_experience(results.needs(goal).filter(pl.col("place").is_in(results.counted_places)), goal)
    rows = _without_borrowed_tfr(results, rows)
    columns: list[cells.Column[AreaGoal]] = [
        (t("Area"), lambda area: Cell(area.place)),
        _now_column(goal),
        (t("Needed"), lambda area: cells.with_unit(goal.solve_for, area.needed)),
        (t("Pace"), lambda area: cells.words(pace_needed(area.goal))),
        (t("Baseline TFR"), lambda area: cells.decimal(area.tfr_now, 2)),
        *_tfr_columns(goal),
    ]
    number = "" if goal is results.later_shared_goals[0] else f" {results.file.goal.index(goal) + 1}"
    table = cells.table(t("Shares") + number, columns, area_goals(rows))
    return _section(t('Each area\'s share of "{name}"', name=path_label(goal.title)), table, [])


def _now_column(goal: Goal) -> cells.Column[AreaGoal]:
    header = t("Baseline: {lever}", lever=label_of(goal.solve_for))
    return header, lambda area: cells.with_unit(goal.solve_for, area.goal.baseline_value)


def _needed_column(goal: Goal) -> cells.Column[AreaGoal]:
    return t("Needed: {lever}", lever=short_label(goal.solve_for)), _needed


def _modern_use_now() -> cells.Column[AreaGoal]:
    def cell(area: AreaGoal) -> Cell:
        is_known = area.goal.target is MODERN_USE and not area.goal.has_scenario
        return cells.with_unit(MODERN_USE.key, area.goal.unchanged_value) if is_known else cells.words(None)

    return t("Baseline: {lever}", lever=label_of(MODERN_USE.key)), cell


def _tfr_columns(goal: Goal) -> list[cells.Column[AreaGoal]]:
    return [
        (t("TFR in {year}", year=goal.year), lambda area: cells.decimal(area.goal.tfr, 2)),
        (t("TFR by experience"), lambda area: cells.decimal(area.tfr_history, 2)),
    ]


def _target_column(target: Target) -> cells.Column[AreaGoal]:
    def cell(area: AreaGoal) -> Cell:
        return cells.with_unit(target.key, area.goal.target_value) if area.goal.target is target else cells.words(None)

    return t("Target: {label}", label=label_of(target.key)), cell


def _needed(area: AreaGoal) -> Cell:
    is_level = area.goal.verdict is Verdict.NEEDS_CHANGE and area.goal.is_plan
    return cells.with_unit(area.goal.solve_for, area.needed) if is_level else Cell(requirement(area.goal))


def some_names(names: list[str]) -> str:
    return t("; ").join([*names[:MOST_NAMED], "\u2026"] if len(names) > MOST_NAMED else names)
