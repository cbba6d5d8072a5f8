"""The grid of surveys, whose first row is the baseline."""

from collections.abc import Hashable, Iterator
from functools import partial
from typing import Any

from projector.app import goal_edits
from projector.app.answer import Answer
from projector.app.forms.fields import Group, grid_field
from projector.app.forms.grid import Column, Grid, Row, require_names, with_list
from projector.app.open_plan import PlanState
from projector.language import t
from projector.problems import Location
from projector.report.text.labels import label_of, sentence_case
from projector.sources.cells import parse_number, read_year
from projector.spec.levers import ALL_WOMEN, MODERN, PREVALENCE, QUANTITIES

_ALL_WOMEN = r"all women|all wra|\baw\b|toutes les femmes"
_MODERN = r"\bmcpr\b|\btpcm\b|modern"
_FIGURES = {
    "tfr": r"^(tfr|isf)\b|^total fertility|^indice synthetique",
    PREVALENCE: rf"^(?!.*({_MODERN}|{_ALL_WOMEN}|tradition))(.*(\bcpr\b|\btpc\b|prevalence|any method|toute methode))",
    MODERN: rf"^(?!.*({_ALL_WOMEN}|demand|need|besoin))(.*({_MODERN}))",
    "unmet_need_pct": rf"^(?!.*({_ALL_WOMEN}|spac|limit|espac|modern))(.*(unmet|non satisfait))",
    ALL_WOMEN: rf"^(?=.*({_MODERN}))(?!.*(demand|need|besoin)).*({_ALL_WOMEN})",
}
_KEYS = ("year", *_FIGURES, "source")


def survey_groups(answer: Answer) -> Iterator[Group]:
    file = answer.file
    columns = [Column(t("Year"), "text", r"\b(year|annee|date)\b")]
    columns += [
        Column(sentence_case(label_of(key)), "number", pattern, t(QUANTITIES[key].unit))
        for key, pattern in _FIGURES.items()
    ]
    columns.append(Column(t("Source"), "text", r"^(survey|enquete)( name| type)?$"))
    values = [
        [None if (value := getattr(own, key)) == "" else value for key in _KEYS]
        for own in (file.baseline, *file.survey)
    ]
    grid = Grid(columns, values, partial(_apply, answer), _cell_of, key_of=_date)
    help = t("The first row is the survey that the plan starts from. Add a new survey in the empty row.")
    if answer.goal and answer.goal.is_set_by_chance:
        help += " " + t("This target is set by its chance. An earlier survey moves it, but a newer one does not.")
    yield Group("surveys", "", [grid_field("surveys", t("Surveys"), grid, help)])


def _date(typed: str) -> Hashable:
    return read_year(typed)


def _changed_keys(row: Row) -> dict[str, Any]:
    keys = {_KEYS[column]: row.values[column] for column in sorted(row.changed)}
    return keys | {"year": parse_number(keys["year"]) or keys["year"]} if keys.get("year") else keys


def _apply(answer: Answer, state: PlanState, rows: list[Row]) -> PlanState:
    require_names(rows, t("enter the year of this survey."))
    for key, value in _changed_keys(rows[0]).items():
        state = state.with_key(("baseline", key), value)
    latest = max([answer.file.baseline.year, *(survey.year for survey in answer.file.survey)])
    if any(row.is_new and (read_year(row.values[0] or "") or 0) > latest for row in rows):
        state = goal_edits.with_fixed_targets(state, answer)  # or bad news would only lower them
    return with_list(state, "survey", rows[1:], _changed_keys)


def _cell_of(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
    match location:
        case ("baseline", key) if key in _KEYS:
            return 0, _KEYS.index(str(key))
        case ("survey", int(position), *rest) if position < len(later := [row for row in filled if row]):
            return later[position], _KEYS.index(str(rest[0])) if rest and rest[0] in _KEYS else None
    return None
