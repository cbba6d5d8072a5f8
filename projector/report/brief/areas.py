"""The sections on a table of areas: its first page, its total, its assumptions and its supplies."""

import polars as pl

from projector.language import own, t
from projector.problems import InputError
from projector.report.brief import cells
from projector.report.brief.area_needs import MOST_AREAS, MOST_NAMED, some_names
from projector.report.brief.document import Block, Bullets, Cell, KeyFigures, Paragraph, Picture, Section, Table
from projector.report.plots.areas import area_plot, needs_note
from projector.report.text.labels import method_label, path_label
from projector.report.text.total import areas_headline, caution_sentences, goal_answers, total_sentences
from projector.results.areas import AreaResults
from projector.results.costed_plan import summed
from projector.results.total import Total
from projector.results.views import Row
from projector.spec.levers import MODERN, PREVALENCE, TRADITIONAL
from projector.spec.schema import BASELINE_NAME

_MOST_SHEET_ROWS = 300_000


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
    unmeasured = results.unmeasured
    names = results.gaps().filter(~pl.col("place").is_in(list(unmeasured)))["place"].head(MOST_AREAS)
    if not unmeasured:  # an area with the file's TFR would pass for a measured one
        caption = needs_note() if answers and results.file.goal[0].turns_a_lever else ""
        blocks.append(
            Picture(
                lambda: area_plot(results, MOST_NAMED),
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
    figures = [("tfr", row, t("TFR in {year}", year=row["year"])) for row in rows]
    figures += [(PREVALENCE, row, t("Prevalence in {year}", year=row["year"])) for row in rows if PREVALENCE in path]
    figures.append(("population", rows[-1], t("Population in {year}", year=last)))

    def whose(row: Row, label: str) -> str:
        if row is rows[0] or row["scenario"] == BASELINE_NAME:
            return t("{label}, the areas together", label=label)
        return t("{label}, if the plan is delivered", label=label)

    return [(cells.with_unit(key, row[key]), whose(row, label)) for key, row, label in figures]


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


def area_caveats(results: AreaResults) -> Section:
    labels, total = results.surveys.labels, results.total
    beyond = results.goals.filter("passes_demand", "is_plan")["place"].unique(maintain_order=True).to_list()
    is_modern_only = TRADITIONAL in total and total[TRADITIONAL][0] < 1e-6
    apart = labels["place"].filter(~labels["place"].is_in(results.counted_places)).to_list()
    points = [
        t(
            "On at least one goal, these areas need more use than their women now say that they want: {names}.",
            names=some_names(beyond),
        )
        * bool(beyond),
        t("So that nobody is counted twice, these are not in the total: {names}.", names=some_names(apart))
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
    methods, name = results.parts[0][0].start.model.methods, _shown_path(results)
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
