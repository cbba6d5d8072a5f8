"""What the headline path takes each year, with the years across the page."""

from collections.abc import Iterator, Mapping, Sequence

from projector.language import t
from projector.report.brief import cells
from projector.report.brief.document import Cell, Section, Table, note
from projector.report.text.costs import cost_header, dips_at_the_end, last_year_sentence, modern_users_header
from projector.report.text.finance import with_currency
from projector.report.text.labels import sentence_case, short_label
from projector.report.text.numbers import percent_places
from projector.results.findings import Findings
from projector.results.records.comparisons import Tracking
from projector.results.records.goals import GoalResult
from projector.results.records.years import PathYear
from projector.spec.levers import MODERN, PREVALENCE, QUANTITIES
from projector.spec.schema import BASELINE_NAME

MOST_YEARS_ACROSS = 10

_Line = tuple[str, Mapping[float, float], int]  # a label, the figures by year, and their decimal places


def each_year(results: Findings) -> Section | None:
    goal, name = results.headline_goal, results.headline_path
    rows = [row for row in results.path(name) if row.year <= results.headline_row.year]
    if len(rows) == 1 or name == BASELINE_NAME or (goal and goal.is_met):
        return None
    heading = t("What it takes each year")
    if goal and (tracked := results.headline_tracking):
        if needed := dict(results.catching_up(goal)):
            return Section(heading, [_from_the_survey(goal, tracked, needed, rows)])
        heading = t("The plan as it was made")
    elif goal and goal.is_missed:
        heading = t("The closest path, which misses the target")
    table = _across(t("Year"), list(_lines(results, goal, rows)), rows)
    dips = not results.now and dips_at_the_end([row.cost or 0 for row in rows])
    return Section(heading, [table, *note(last_year_sentence(rows[-1].year) if dips else None)])


def people_each_year(results: Findings) -> Section | None:
    """For a brief with no plan."""
    if not results.spans_years or not results.demography:
        return None
    rows = results.path(BASELINE_NAME)
    lines = [
        *_scaled(t("Population"), {row.year: row.population for row in rows}),
        *_scaled(t("Women aged 15-49"), {row.year: row.women_15_49 for row in rows}),
        *_scaled(t("Births"), {row.year: row.births for row in rows}),
    ]
    return Section(t("If nothing changes"), [_across(t("Year"), lines, rows)])


def _from_the_survey(goal: GoalResult, tracked: Tracking, needed: dict[float, float], rows: list[PathYear]) -> Table:
    """The target and its lever, each at an even pace from the latest survey, beside the plan."""
    rows = [row for row in rows if row.year >= tracked.year]
    label, planned, places = _line(goal.target.key, rows)
    lines: list[_Line] = [(t("Needed from the last survey"), needed, places), (t("As planned"), planned, places)]
    key = goal.solve_for
    if key in (PREVALENCE, MODERN) and key != goal.target.key and goal.shape == "linear":
        start, end, pace = tracked.level_now or 0, tracked.required_now or 0, tracked.change_per_year_now or 0
        levels = {year: max(end - pace * (goal.due_year - year), start) for year in needed}
        lines.append((t("Needed: {lever} (%)", lever=short_label(key)), levels, percent_places(key)))
    return _across(label, lines, rows)


def _across(corner: str, lines: list[_Line], rows: Sequence[PathYear]) -> Table:
    years = [row.year for row in rows]
    years = [years[n] for n in cells.years_shown(years, years[-1], MOST_YEARS_ACROSS)]
    body = [
        [Cell(label), *(cells.decimal(values.get(year), places) for year in years)] for label, values, places in lines
    ]
    return Table(t("Each year"), [corner, *map(str, years)], body)


def _lines(results: Findings, goal: GoalResult | None, rows: Sequence[PathYear]) -> Iterator[_Line]:
    own_keys = [goal.target.key] if goal and not goal.target.is_count else []
    if goal and goal.solve_for in QUANTITIES:  # a year or a package has no level in each year
        own_keys.append(goal.solve_for)
    for key in dict.fromkeys([*own_keys, "tfr", PREVALENCE, MODERN]):
        values = [row.figure(key) for row in rows]
        if None not in values and (key in own_keys or values[0] != values[-1]):
            yield _line(key, rows)
    if results.leaves_use_alone(rows[-1]):
        yield from _scaled(t("Births"), {row.year: row.births for row in rows})
    else:
        yield from _scaled(modern_users_header(results), {row.year: row.modern_users for row in rows})
    if plan := results.finance_on(rows[0].scenario):
        years = plan.within(last=rows[-1].year).years
        label = with_currency(t("Total cost"), plan.money) if results.file.has_finance else cost_header(results)
        costs: dict[float, float | None] = {row.year: row.total_cost for row in years}
        yield from _scaled(label, costs)
        largest = max(filter(None, [1, *costs.values()]))
        yield from _scaled(t("Funding gap"), {row.year: row.gap for row in years}, largest)


def _line(key: str, rows: Sequence[PathYear]) -> _Line:
    quantity, label = QUANTITIES[key], sentence_case(short_label(key))
    levels: dict[float, float] = {row.year: row.level(key) for row in rows}
    if quantity.is_percent:
        return f"{label} (%)", levels, percent_places(key)
    if key.endswith(("_months", "_marriage")):
        return f"{label} ({t(quantity.unit)})", levels, 1
    return label, levels, 3 if quantity.high == 1 else 2


def _scaled(label: str, counts: Mapping[float, float | None], largest: float = 0) -> Iterator[_Line]:
    """To three figures, in a unit that leaves room for many years. There is no line unless every year is known.

    `largest` gives it the unit of another line.
    """
    known = {year: count for year, count in counts.items() if count is not None}
    if len(known) < max(len(counts), 1):
        return
    largest = largest or max(known.values())
    scales = {1e9: t("{label}, billions", label=label), 1e6: t("{label}, millions", label=label)}
    scales |= {1e3: t("{label}, thousands", label=label), 1: label}
    scale = next((scale for scale in scales if largest >= scale), 1)
    places = 0 if scale == 1 else max(3 - len(str(int(largest / scale))), 0)
    yield scales[scale], {year: count / scale for year, count in known.items()}, places
