"""What the headline path takes each year, with the years across the page."""

from collections.abc import Iterator, Mapping, Sequence

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Cell, Paragraph, Section, Table
from projector.report.text.costs import cost_header, dips_at_the_end, last_year_sentence, modern_users_header
from projector.report.text.labels import sentence_case, short_label
from projector.results.results import Results
from projector.results.views import (
    Row,
    catching_up,
    headline_goal,
    headline_path,
    headline_row,
    headline_tracking,
    leaves_use_alone,
)
from projector.spec.levers import MODERN, PREVALENCE, QUANTITIES
from projector.spec.schema import BASELINE_NAME

MOST_YEARS_ACROSS = 10

_Line = tuple[str, Mapping[float, float], int]  # a label, the figures by year, and their decimal places


def each_year(results: Results) -> Section | None:
    goal, name = headline_goal(results), headline_path(results)
    rows = [
        row
        for row in results.projection.filter(scenario=name).to_dicts()
        if row["year"] <= headline_row(results)["year"]
    ]
    if len(rows) == 1 or name == BASELINE_NAME or (goal and goal["verdict"] == "already_met"):
        return None
    lines, heading = list(_lines(results, goal, rows)), t("What it takes each year")
    if goal and goal["status"] == "unreachable":
        heading = t("The closest path, which misses the target")
    if goal and headline_tracking(results):
        heading = t("The plan as it was made")
        if points := catching_up(results, goal):
            heading, rows = t("What it takes each year"), [row for row in rows if row["year"] >= points[0][0]]
            label, planned, places = _line(goal["target"], rows)
            lines = [(t("Needed from the last survey"), dict(points), places), (t("As planned"), planned, places)]
            return Section(heading, [_across(label, [*lines, *_lever_from_survey(results, goal, points)], rows)])
    dips = dips_at_the_end([row.get("cost") or 0 for row in rows])
    notes = [Paragraph(last_year_sentence(rows[-1]["year"]), "note")] * dips
    return Section(heading, [_across(t("Year"), lines, rows), *notes])


def people_each_year(results: Results) -> Section | None:
    """For a brief with no plan."""
    rows = results.projection.filter(scenario=BASELINE_NAME).to_dicts()
    if len(rows) == 1 or "population" not in results.projection:
        return None
    labels = {"population": t("Population"), "women_15_49": t("Women aged 15-49"), "births": t("Births")}
    lines = [_scaled(label, {row["year"]: row[key] for row in rows}) for key, label in labels.items()]
    return Section(t("If nothing changes"), [_across(t("Year"), lines, rows)])


def _lever_from_survey(results: Results, goal: Row, points: list[tuple[float, float]]) -> Iterator[_Line]:
    """At an even pace, like the target beside it."""
    tracked, key = results.tracking.filter(goal=goal["name"]).row(0, named=True), goal["solve_for"]
    if key in (PREVALENCE, MODERN) and key != goal["target"] and goal["shape"] == "linear":
        pace, last = tracked["change_per_year_now"], goal["year"]
        levels = {year: max(tracked["required_now"] - pace * (last - year), tracked["level_now"]) for year, _ in points}
        yield t("Needed: {lever} (%)", lever=short_label(key)), levels, 1


def _across(corner: str, lines: list[_Line], rows: Sequence[Row]) -> Table:
    years = [row["year"] for row in rows]
    years = [years[n] for n in cells.years_shown(years, years[-1], MOST_YEARS_ACROSS)]
    body = [
        [Cell(label), *(cells.decimal(values.get(year), places) for year in years)] for label, values, places in lines
    ]
    return Table(t("Each year"), [corner, *map(str, years)], body)


def _lines(results: Results, goal: Row | None, rows: Sequence[Row]) -> Iterator[_Line]:
    own_keys = [goal["target"], goal["solve_for"]] if goal else []
    for key in dict.fromkeys([*own_keys, "tfr", PREVALENCE, MODERN]):
        values = [row.get(key) for row in rows]
        if None not in values and key != "additional_modern_users" and (key in own_keys or values[0] != values[-1]):
            yield _line(key, rows)
    people = (
        ("births", t("Births"))
        if leaves_use_alone(results, rows[-1])
        else ("modern_users", modern_users_header(results))
    )
    for key, label in (people, ("cost", cost_header(results))):
        if all(row.get(key) is not None for row in rows):
            yield _scaled(label, {row["year"]: row[key] for row in rows})


def _line(key: str, rows: Sequence[Row]) -> _Line:
    quantity, label = QUANTITIES[key], sentence_case(short_label(key))
    unit = "%" if quantity.is_percent else t(quantity.unit) if key.endswith(("_months", "_marriage")) else ""
    places = 1 if unit else 3 if quantity.high == 1 else 2
    return f"{label} ({unit})" if unit else label, {row["year"]: row[key] for row in rows}, places


def _scaled(label: str, values: dict[float, float]) -> _Line:
    """To three figures, in a unit that leaves room for many years."""
    largest = max(values.values())
    scales = {1e9: t("{label}, billions", label=label), 1e6: t("{label}, millions", label=label)}
    scales |= {1e3: t("{label}, thousands", label=label), 1: label}
    scale = next((scale for scale in scales if largest >= scale), 1)
    places = 0 if scale == 1 else max(3 - len(str(int(largest / scale))), 0)
    return scales[scale], {year: value / scale for year, value in values.items()}, places
