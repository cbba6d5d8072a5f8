"""The sections on a table of areas: its first page, its ranking, its total and its supplies."""

from functools import partial

import polars as pl

from projector.language import own, t
from projector.problems import InputError
from projector.report.brief import cells
from projector.report.brief.cells import more_in_workbook
from projector.report.brief.document import Block, Bullets, Cell, KeyFigures, Paragraph, Picture, Section, Table
from projector.report.plots.areas import area_plot, needs_note
from projector.report.text.credibility import pace_words
from projector.report.text.labels import label_of, method_label, path_label
from projector.report.text.tables import requirement
from projector.report.text.total import areas_headline, caution_sentences, goal_answers, total_sentences
from projector.results.areas import AreaResults
from projector.results.costed_plan import summed
from projector.results.total import Total
from projector.results.views import Row
from projector.spec.goals import PACKAGE, YEAR
from projector.spec.levers import MODERN, PREVALENCE, TRADITIONAL
from projector.spec.schema import BASELINE_NAME

_MOST_AREAS, _MOST_NAMED = 50, 24  # in the table; in the plot
_MOST_SHARED = 2  # targets, each with its table
_MOST_SHEET_ROWS = 300_000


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
    if len(gaps) > _MOST_AREAS:
        notes.append(more_in_workbook(len(gaps) - _MOST_AREAS))

    goal = next(iter(results.file.goal), None)
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        cells.tfr_column(t("TFR (births per woman)")),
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
        if goal.across_areas:
            columns.append(cells.tfr_column(t("TFR in {year}", year=goal.year), "tfr_when_due"))
    else:
        columns.append((t("Gap to replacement (births)"), lambda row: cells.decimal(row["gap"], 2)))
    table = cells.table(t("Areas"), columns, gaps.to_dicts(), range(min(len(gaps), _MOST_AREAS)))
    return Section(
        t("What each area needs") if goal else t("Areas"), [table, *[Paragraph(" ".join(notes), "note")] * bool(notes)]
    )


def _pace(row: Row) -> Cell:
    return cells.words(row["required"] and pace_words().get(row["pace_grade"]))


def shares(results: AreaResults) -> list[Section]:
    """What each later shared target asks of each area, and the TFR that it leaves there."""
    return [_share(results, position) for position in results.later_shared_goals[:_MOST_SHARED]]


def _share(results: AreaResults, position: int) -> Section:
    goal = results.file.goal[position]
    needs = results.needs(position).filter(pl.col("place").is_in(results.counted_places))
    rows = needs.join(results.gaps().select("place", tfr_now="tfr"), on="place", maintain_order="left").to_dicts()
    unmeasured = results.inherited().get("tfr", set())
    rows = [row | {"tfr_now": None, "tfr": None} if row["place"] in unmeasured else row for row in rows]
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        (
            t("Now: {lever}", lever=label_of(goal.solve_for)),
            lambda row: cells.with_unit(goal.solve_for, row["baseline_value"]),
        ),
        (t("Needed"), lambda row: cells.with_unit(goal.solve_for, row["needed"])),
        (t("Pace"), _pace),
        cells.tfr_column(t("TFR now"), "tfr_now"),
        cells.tfr_column(t("TFR in {year}", year=goal.year)),
    ]
    blocks: list[Block] = [cells.table(t("Shares"), columns, rows, range(min(len(rows), _MOST_AREAS)))]
    blocks += [Paragraph(more_in_workbook(len(rows) - _MOST_AREAS), "note")] * (len(rows) > _MOST_AREAS)
    return Section(t('Each area\'s share of "{name}"', name=path_label(goal.title)), blocks)


def _target_columns(gaps: pl.DataFrame, lever: str) -> list[cells.Column]:
    """One for each kind of target, so that modern use never passes for prevalence."""

    def cell(key: str, row: Row) -> Cell:
        return cells.with_unit(key, row["target_value"]) if row["target"] == key else cells.words(None)

    keys = gaps["target"].unique(maintain_order=True)
    return [(t("Target: {label}", label=label_of(key)), partial(cell, key)) for key in keys if key != lever]


def areas_page(results: AreaResults) -> list[Section]:
    answers, total = goal_answers(results), results.summed
    blocks: list[Block] = [Paragraph(areas_headline(results), "answer")]
    if total:
        blocks.append(KeyFigures(_key_figures(results, total)))
    if text := " ".join([*caution_sentences(results), *(total_sentences(total) if total else [])]):
        blocks.append(Paragraph(text))
    if results.surveys.has_doubtful_total:
        blocks.append(
            Paragraph(
                t("Check the total before using it: a place may be missing, counted twice, or in the wrong unit.")
            )
        )
    unmeasured = results.inherited().get("tfr", set())
    names = results.gaps().filter(~pl.col("place").is_in(list(unmeasured)))["place"].head(_MOST_AREAS)
    if not unmeasured:  # an area with the file's TFR would pass for a measured one
        caption = needs_note() if answers and results.file.goal[0].turns_a_lever else ""
        blocks.append(
            Picture(
                lambda: area_plot(results, _MOST_NAMED),
                t("The areas, in order: {names}.", names="; ".join(names)),
                caption,
            )
        )
    return [Section("", blocks + [Bullets(answers[1:7])] * (len(answers) > 1))]


def _shown_path(results: AreaResults) -> str:
    file = results.file
    return next(
        iter([*(goal.title for goal in file.goal), *(scenario.name for scenario in file.scenario)]), BASELINE_NAME
    )


def _key_figures(results: AreaResults, total: Total) -> list[tuple[Cell, str]]:
    path = total.projection.filter(scenario=_shown_path(results))
    last = total.goals[0]["year"] if total.goals else path["year"][-1]
    rows = path.filter(pl.col("year").is_in([path["year"][0], last])).to_dicts()
    figures = [(cells.with_unit("tfr", row["tfr"]), t("TFR in {year}", year=row["year"])) for row in rows]
    for row in rows if PREVALENCE in path else ():
        figures.append((cells.with_unit(PREVALENCE, row[PREVALENCE]), t("Prevalence in {year}", year=row["year"])))
    return [*figures, (cells.with_unit("population", rows[-1]["population"]), t("Population in {year}", year=last))]


def total_by_year(results: AreaResults) -> Section | None:
    if not results.summed:
        return None
    name, currency = _shown_path(results), results.file.programme.currency
    rows = results.total.filter(scenario=name).to_dicts()
    columns: list[cells.Column] = [
        (t("Year"), lambda row: cells.decimal(row["year"], 0)),
        cells.tfr_column(t("TFR (births per woman)")),
        cells.percent_column(t("Prevalence (%)"), PREVALENCE),
        cells.percent_column(t("Modern methods (%)"), MODERN),
        cells.people_column(t("Births"), "births"),
        cells.people_column(
            t("Modern users (all women)") if results.counts_all_women else t("Modern users (in union)"), "modern_users"
        ),
        cells.people_column(t("Cost ({currency})", currency=own(currency)) if currency else t("Cost"), "cost"),
    ]
    shown = cells.years_shown([row["year"] for row in rows], rows[-1]["year"])
    opening = Paragraph(t('On the path "{name}":', name=path_label(name)))
    return Section(t("All the areas together"), [opening, cells.table(t("Total"), columns, rows, shown)])


def _some(names: list[str]) -> str:
    return t("; ").join(names[:_MOST_NAMED] + ["\u2026"] * (len(names) > _MOST_NAMED))


def area_caveats(results: AreaResults) -> Section:
    labels, total = results.surveys.labels, results.total
    beyond = results.goals.filter("passes_demand", "is_plan")["place"].unique(maintain_order=True).to_list()
    is_modern_only = TRADITIONAL in total and total[TRADITIONAL][0] < 1e-6
    apart = labels["place"].filter(~labels["place"].is_in(results.counted_places)).to_list()
    points = [
        t("These areas need more use than their women now say that they want: {names}.", names=_some(beyond))
        * bool(beyond),
        t("These rows hold other areas, or lie within one, and are not in the total: {names}.", names=_some(apart))
        * bool(apart),
        t("Traditional use is not given, so prevalence here is modern use alone.") * is_modern_only,
        t("The projection is arithmetic: it holds if the stated changes happen and nothing else does."),
        t("A survey measures an area less exactly than a country, so small differences between areas may be chance."),
        t("Every area takes its country's death and migration rates, so moves between areas are left out.")
        * bool(results.summed),
        t("Areas with only the nation's age structure: {count:,}.", count=count)
        + " "
        + t("That can put an area's women, users and births a quarter too high or too low.")
        if (count := (labels["has_total"] & ~labels["has_ages"] & ~labels["is_whole"]).sum())
        else "",
        t("These figures are for planning voluntary services. They are not quotas for providers or for women."),
    ]
    sources = [own(results.file.baseline.source), results.surveys.path.name, results.file.population.table]
    note = t("Source: {source}.", source="; ".join(filter(None, sources)))
    return Section(
        t("Assumptions for the areas"), [Bullets([point for point in points if point]), Paragraph(note, "note")]
    )


def supplies_by_area(results: AreaResults) -> list[Table]:
    """The first goal's path, or else the first scenario's."""
    if not results.has_programme:
        return []
    methods, name = results.parts[0][0].start.setting.methods, _shown_path(results)
    modern = [key for key, method in methods.items() if method.modern]
    pieces = (piece.filter(pl.col("method").is_in(modern), scenario=name) for piece in results.planned_programme())
    table = pl.concat(summed(piece, "place", "method", "year") for piece in pieces).filter(
        pl.col("users").max().over("place", "method") > 0
    )
    if len(table) > _MOST_SHEET_ROWS:
        raise InputError(
            results.surveys.path,
            f"would give a sheet of over {_MOST_SHEET_ROWS:,} rows. Use programme.csv from projector run.",
        )
    columns: list[cells.Column] = [
        (t("Area"), lambda row: Cell(row["place"])),
        (t("Method"), lambda row: Cell(method_label(methods[row["method"]]))),
        (t("Year"), lambda row: cells.decimal(row["year"], 0)),
        cells.people_column(t("Users (all women)") if results.counts_all_women else t("Users (in union)"), "users"),
        cells.people_column(t("Supplies (units)"), "supplies"),
        cells.people_column(t("CYP"), "cyp"),
        cells.people_column(t("Cost"), "cost"),
    ]
    return [cells.table(t("Supplies by area"), columns, table.sort("place", "method", "year").to_dicts())]


def _needed(row: Row) -> Cell:
    if row["verdict"] != "needs_change" or not row["is_plan"]:
        return Cell(requirement(row))
    return cells.with_unit(row["solve_for"], row["required"])
