"""The grid of scenarios: what each sets its levers to, and whether it is on the chart."""

from collections.abc import Iterator
from dataclasses import replace

from projector.analysis.what_if import alternatives_to, levers_that_act
from projector.app import scenario_edits
from projector.app.answer import Answer
from projector.app.forms.fields import Field, Group, grid_field, input_field, places_of
from projector.app.forms.grid import Column, Grid, Row, require_names
from projector.app.open_plan import PlanState
from projector.app.typed import box_text
from projector.language import t
from projector.problems import Location
from projector.report.text.labels import label_of, sentence_case
from projector.spec.levers import LEVERS, MODERN, PREVALENCE
from projector.spec.schema import Scenario

_LEVERS = (PREVALENCE, MODERN, "mean_age_at_marriage", "insusceptibility_months", "breastfeeding_months")


def comparison_groups(answer: Answer) -> Iterator[Group]:
    file, start, year = answer.file, answer.findings.first_row, answer.year
    acting = levers_that_act(answer.findings)
    levers = [key for key in _LEVERS if key in acting and start.figure(key) is not None]
    columns = [Column(t("Scenario"), "text", r"^(name|nom)$")]
    for key in levers:
        words = {"start": box_text(start.level(key), places_of(LEVERS[key])), "first": file.first_year}
        unit = t("{unit}, in {year} ({start} in {first})", unit=t(LEVERS[key].unit), year=year, **words)
        columns.append(Column(sentence_case(label_of(key)), unit=unit))
    columns.append(Column(t("On the chart"), "check", default="yes"))

    def level(scenario: Scenario, key: str) -> object:
        return path.points.get(year) if (path := scenario.trajectories.get(key)) else None

    def apply(state: PlanState, rows: list[Row]) -> PlanState:
        require_names(rows, t("give this line a name."))
        for row in (row for row in rows if row.changed and not row.is_blank):
            name, position = row.values[0], len(state.at("scenario") or ()) if row.is_new else row.position
            if row.is_new:
                state = state.with_value(("scenario", position), {"name": name})
            elif 0 in row.changed:
                state = scenario_edits.with_renamed_scenario(state, file.scenario[position].name, name)
            if len(columns) - 1 in row.changed:
                state = scenario_edits.with_compared(state, name, bool(row.values[-1]))
            for column in sorted(row.changed - {0, len(columns) - 1}):
                state = _with_level(state, answer, ("scenario", position), levers[column - 1], row.values[column])
        for row in (row for row in rows if row.is_blank and not row.is_new):
            state = scenario_edits.without_scenario(state, file.scenario[row.position].name)
        return state

    def cell_of(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
        match location:
            case ("scenario", int(position), *rest) if position < len(filled):
                return filled[position], 1 + levers.index(str(rest[0])) if rest and rest[0] in levers else 0
        return None

    values = [
        [own.name, *(level(own, key) for key in levers), own.name in file.brief.compare or None]
        for own in file.scenario
    ]
    hints = [["", *(t("moves") if key in own.trajectories else "" for key in levers)] for own in file.scenario]
    help = t(
        'Give each idea a row, such as "More contraception", "Later marriage" and "Both". A lever that is left empty '
        "stays where it is."
    )
    grid = Grid(columns, values, apply, cell_of, hints=hints)
    if inputs := _lever_inputs(answer):
        note = t("A lever gets its column below once you enter its figure from the survey.")
        is_wanted = not file.scenario and not all(own.text for own in inputs)
        yield Group("lever inputs", t("Add a lever"), inputs, note, is_collapsed=True, starts_open=is_wanted)
    field = grid_field("scenarios", t("Scenarios"), grid, help)
    yield Group("scenarios", t("Scenarios"), [field], is_collapsed=True, starts_open=True)


def _lever_inputs(answer: Answer) -> list[Field]:
    usable, start, stated = (
        answer.findings.start.model.published.keys,
        answer.findings.first_row,
        answer.file.baseline.stated,
    )
    keys = [key for key in _LEVERS[2:4] if key in usable and (key in stated or start.figure(key) is None)]
    return [replace(input_field(answer, key), help="") for key in keys]


def _with_level(state: PlanState, answer: Answer, at: Location, key: str, value: object) -> PlanState:
    written, year = state.at(*at, key), str(answer.year)
    if value is None:
        return state.without(*at, key, year)
    if written is None:  # the lever that was set last decides
        for other in alternatives_to(answer.findings, key, state.at(*at).keys() & LEVERS.keys()):
            state = state.without(*at, other)
    if isinstance(written, dict) and "change_per_year" not in written:
        return state.with_value((*at, key, year), value)
    return state.with_value((*at, key), {year: value})
