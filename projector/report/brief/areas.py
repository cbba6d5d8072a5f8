"""The sections on a table of areas: its first page, its total, its assumptions and its supplies."""

import polars as pl

from projector.language import marked, own, t
from projector.problems import InputError
from projector.report.brief import cells
from projector.report.brief.area_needs import MOST_AREAS, MOST_NAMED, some_names
from projector.report.brief.document import (
    Block,
    Bullets,
    Cell,
    Paragraph,
    Picture,
    Section,
    Table,
    bullets,
)
from projector.report.brief.first_page import chart_inches, decision_page
from projector.report.brief.key_figures import KeyFigure, chance_figures, cost_figures
from projector.report.charts.area_map import area_map
from projector.report.plots.area_map import map_plot
from projector.report.plots.areas import area_plot, needs_note
from projector.report.plots.tables import MAX_NAMED_ROWS
from projector.report.text.area_answers import five_area_answers
from projector.report.text.finance import with_currency
from projector.report.text.labels import method_label, path_label, sentence_case, sentences, short_label
from projector.report.text.total import goal_answer, shared_terms, total_sentences
from projector.results.areas import AreaResults
from projector.results.costed_plan import summed
from projector.results.records.years import CountedYear
from projector.spec.levers import MODERN, PREVALENCE, TRADITIONAL
from projector.spec.schema import BASELINE_NAME

_MOST_SHEET_ROWS = 300_000
_MAP_INCHES = 4.5
_MOST_OTHER_GOALS = _MOST_FIGURES = 6


def areas_page(results: AreaResults) -> list[Section]:
    answers = five_area_answers(results)
    picture = _map(results, chart_inches(answers) + 0.4) or _needs(results, MOST_NAMED)
    return decision_page(area_figures(results), answers, picture)


def areas_in_detail(results: AreaResults, has_map: bool) -> Section | None:
    """Without a map, the chart of needs is on page one."""
    total, goal = results.summed, results.headline_goal
    texts = total and total_sentences(total, results.file.baseline.year), shared_terms(results, goal)
    blocks: list[Block] = [Paragraph(text) for text in texts if text]
    blocks += bullets(
        [goal_answer(results, other) for other in results.file.goal if other is not goal][:_MOST_OTHER_GOALS]
    )
    blocks += filter(None, [_needs(results, MAX_NAMED_ROWS) if has_map else None])
    return Section(t("The areas in more detail"), blocks) if blocks else None


def _needs(results: AreaResults, most_named: int) -> Picture | None:
    if results.unmeasured:  # an area with the file's TFR would pass for a measured one
        return None
    goal, names = results.headline_goal, "; ".join(results.gaps()["place"].head(MOST_AREAS))
    caption = needs_note() if goal and goal.turns_a_lever else ""
    return Picture(lambda: area_plot(results, most_named), t("The areas, in order: {names}.", names=names), caption)


def map_section(results: AreaResults) -> Section | None:
    return Section(t("The areas on a map"), [picture]) if (picture := _map(results, _MAP_INCHES)) else None


def _map(results: AreaResults, inches: float) -> Picture | None:
    if (chart := area_map(results)) is None:
        return None
    description = t("A map of the areas: {now}; {change}.", now=chart.now.title, change=chart.change.title)
    return Picture(lambda: map_plot(results, chart, inches=inches), description, chart.note)


def area_figures(results: AreaResults, with_chance: bool = True) -> list[KeyFigure]:
    """In the order of the five questions."""
    if (total := results.summed) is None:
        return []
    path, goal = total.years(scenario=results.headline_path), total.goals.get(results.headline_path)
    last = goal.year if goal else path[-1].year
    rows = [row for row in path if row.year in (path[0].year, last)]
    own_key = goal.target.key if goal and goal.target and not goal.target.is_count else PREVALENCE
    keys = [own_key, PREVALENCE] if own_key == "tfr" else [own_key] if goal else ["tfr", PREVALENCE]

    def level(key: str, row: CountedYear) -> KeyFigure:
        label = t("{label} in {year}", label=sentence_case(short_label(key)), year=row.year)
        if row is rows[0] or row.scenario == BASELINE_NAME:
            return cells.with_unit(key, row.level(key)), t("{label}, the areas together", label=label)
        return cells.with_unit(key, row.level(key)), t("{label}, if the plan is delivered", label=label)

    figures = [level(key, row) for key in keys for row in rows if row.figure(key) is not None]
    money = list(cost_figures(results.headline_finance, results.file.has_finance))
    last_ones = [*chance_figures(goal.chance if goal and with_chance else None), *money]
    people = cells.with_unit("population", rows[-1].level("population")), t("Population in {year}", year=last)
    return [*figures[: _MOST_FIGURES - len(last_ones)], *last_ones, *([] if money else [people])]


def total_by_year(results: AreaResults) -> Section | None:
    if not results.summed:
        return None
    name, money = results.headline_path, results.summed.money
    rows = results.summed.years(scenario=name)
    users = t("Modern users (all women)") if results.counts_all_women else t("Modern users (in union)")

    def cost(row: CountedYear) -> Cell:
        return cells.people(row.cost if row.year >= (results.file.plan_from or 0) else None)

    columns: list[cells.Column[CountedYear]] = [
        (t("Year"), lambda row: cells.decimal(row.year, 0)),
        *map(cells.level_column, ("tfr", PREVALENCE, MODERN)),
        (t("Births"), lambda row: cells.people(row.births)),
        (users, lambda row: cells.people(row.modern_users)),
        (with_currency(t("Cost of all services") if results.file.has_finance else t("Cost"), money), cost),
    ]
    shown = cells.years_shown([row.year for row in rows], rows[-1].year)
    opening = Paragraph(t('On the path "{name}":', name=path_label(name)))
    basis = Paragraph(t("The TFR and the births are the model's arithmetic."), "note")
    return Section(t("All the areas together"), [opening, cells.table(t("Total"), columns, rows, shown), basis])


def area_caveats(results: AreaResults) -> Section:
    labels, total, points = results.surveys.labels, results.total, []
    if beyond := results.goals.filter("passes_demand", "is_plan")["place"].unique(maintain_order=True).to_list():
        template = marked(
            "On at least one goal, these areas need more use than their women said that they wanted: {names}."
        )
        points.append(t(template, names=some_names(beyond)))
    if apart := labels["place"].filter(~labels["place"].is_in(results.counted_places)).to_list():
        points.append(
            t("So that nobody is counted twice, these are not in the total: {names}.", names=some_names(apart))
        )
    if lacking := labels["place"].gather(results.rows_without_all_women).to_list():
        template = marked(
            "Use among all women is not given for {names}, so the total and any shared budget count only women in "
            "union. Other areas' own users and costs count all women, so the areas add up to more than the total."
        )
        points.append(t(template, names=some_names(lacking)))
    if results.file.survey:
        points.append(t("The country's other surveys are not used for the areas, so a national plan may differ."))
    if TRADITIONAL in total and total[TRADITIONAL][0] < 1e-6:
        points.append(t("Traditional use is not given, so prevalence here is modern use alone."))
    points += [
        t("The projection is arithmetic: it holds if the stated changes happen and nothing else does."),
        t("A survey measures an area less exactly than a country, so small differences between areas may be chance."),
    ]
    if results.summed:
        points.append(
            t("Every area takes its country's death and migration rates, so moves between areas are left out.")
        )
    if count := (labels["has_total"] & ~labels["has_ages"] & ~labels["is_whole"]).sum():
        effect = t("That can put an area's women, users and births a quarter too high or too low.")
        points.append(sentences(t("Areas with only the nation's age structure: {count:,}.", count=count), effect))
    points.append(
        t("These figures are for planning voluntary services. They are not quotas for providers or for women.")
    )
    sources = [own(results.file.baseline.source), results.surveys.path.name, results.file.population.table]
    note = t("Source: {source}.", source="; ".join(filter(None, sources)))
    return Section(t("Assumptions for the areas"), [Bullets(points), Paragraph(note, "note")])


def supplies_by_area(results: AreaResults) -> list[Table]:
    """On the headline path."""
    if not results.has_programme:
        return []
    methods, name = results.parts[0][0].start.model.methods, results.headline_path
    modern = [key for key, method in methods.items() if method.modern]
    pieces = (piece.filter(pl.col("method").is_in(modern), scenario=name) for piece in results.planned_programme())
    table = pl.concat(summed(piece, "place", "method", "year", "women_counted") for piece in pieces)
    table = table.filter(pl.col("year") >= (results.file.plan_from or 0))
    table = table.filter(pl.col("users").max().over("place", "method") > 0).sort("place", "method", "year")
    if len(table) > _MOST_SHEET_ROWS:
        message = f"would give a sheet of over {_MOST_SHEET_ROWS:,} rows. Use programme.csv from projector run."
        raise InputError(results.surveys.path, message)
    users = {"all": t("Users (all women)"), "in_union": t("Users (in union)")}
    kinds = {"all": t("All women"), "in_union": t("Women in union")}
    counted = table["women_counted"].unique()
    columns: list[cells.Column[cells.FrameRow]] = [
        (t("Area"), lambda row: Cell(row["place"])),
        (t("Method"), lambda row: Cell(method_label(methods[row["method"]]))),
        (t("Year"), lambda row: cells.decimal(row["year"], 0)),
        cells.people_column(users[counted[0]] if len(counted) == 1 else t("Users"), "users"),
        cells.people_column(t("Supplies (units)"), "supplies"),
        cells.people_column(t("CYP"), "cyp"),
        cells.people_column(t("Cost"), "cost"),
    ]
    if len(counted) > 1:
        columns.append((t("Women counted"), lambda row: Cell(kinds[row["women_counted"]])))
    return [cells.table(t("Supplies by area"), columns, table.to_dicts())]
