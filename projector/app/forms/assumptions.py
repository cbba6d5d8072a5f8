"""The baseline's figures, in total and by age, and how far each may be wrong."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import replace

from projector.app.answer import Answer
from projector.app.forms.fields import Field, Group, grid_field, input_field, key_field, setting_field
from projector.app.forms.grid import Column, Grid, Row, refuse
from projector.app.open_plan import PlanState
from projector.language import t
from projector.model.arrays import AGES, age_label
from projector.problems import Location
from projector.report.text.labels import label_of, sentence_case
from projector.spec.levers import ALL_WOMEN, INPUTS, Form

_BY_AGE = {"asfr_per_1000": r"asfr|fertility|fecondite", "in_union_pct": r"union|marri|marie"}


def baseline_groups(answer: Answer) -> Iterator[Group]:
    file, findings = answer.file, answer.findings
    stated, usable = file.baseline.stated, {*findings.start.model.published.keys, ALL_WOMEN}
    keys = [key for key, quantity in INPUTS.items() if (key in stated or key in usable) and not quantity.is_by_method]
    by_age = [key for key in keys if INPUTS[key].may_be_by_age and (key in stated or key in _BY_AGE)]
    boxed = [key for key in keys if key not in by_age or INPUTS[key].form is not Form.BY_AGE]
    first = [key for key in boxed if key in stated or INPUTS[key].is_common]
    help = t("The plan then starts from an estimate for the year before. Leave it empty to start from the survey.")
    about = [
        setting_field(answer, "country", kind="text"),
        setting_field(answer, "plan_from", help=help),
        setting_field(answer, "end_year"),
        key_field(("baseline", "year"), t("Year of the survey"), file.baseline.year),
        setting_field(answer, "baseline", "source", kind="text"),
    ]
    yield Group("baseline", t("Baseline"), [*about, *(input_field(answer, key) for key in first)])
    yield Group("ages", t("By age"), [grid_field("ages", t("By age"), _ages_grid(answer, by_age))], is_collapsed=True)
    rare = [input_field(answer, key) for key in boxed if key not in first]
    yield Group("rare inputs", t("Other inputs"), rare, is_collapsed=True)
    note = t("Enter the standard error of any figure, from the survey's report. The answer then gets a range.")
    errors = [_error_field(answer, key) for key in keys if key in stated]
    yield Group("uncertainty", t("Uncertainty"), errors, note, is_collapsed=True)


def _error_field(answer: Answer, key: str) -> Field:
    location, label = ("uncertainty", "sd", key), t("Standard error: {label}", label=label_of(key))
    kind = "list" if INPUTS[key].may_be_by_age else "number"
    field = key_field(location, label, answer.state.at(*location), sentence_case(t(INPUTS[key].unit)), kind=kind)

    def edit(state: PlanState, typed: str) -> PlanState:
        state = field.edit(state, typed)
        return state if state.at("uncertainty", "sd") else state.without("uncertainty")

    return replace(field, edit=edit)


def _first_age(typed: str) -> Hashable:
    ages = re.fullmatch(r"\D*(\d\d)\D+(\d\d)\D*", typed)
    return int(ages[1]) if ages and int(ages[2]) == int(ages[1]) + 4 else None


def _ages_grid(answer: Answer, keys: list[str]) -> Grid:
    stated = [own if isinstance(own := answer.file.baseline.stated.get(key), list) else None for key in keys]
    columns = [Column(t("Ages"), "text", r"^(age|ages|age group|groupe d ages?)$")]
    columns += [
        Column(sentence_case(label_of(key)), "number", _BY_AGE.get(key, ""), t(INPUTS[key].unit)) for key in keys
    ]

    def apply(state: PlanState, rows: list[Row]) -> PlanState:
        ages, beyond = rows[: len(AGES)], rows[len(AGES) :]
        problems = [
            row.problem(0, t("the ages run from 15-19 to 45-49. Remove this row."))
            for row in beyond
            if not row.is_blank
        ]
        for column in sorted({column for row in ages for column in row.changed} - {0}):
            values = [row.values[column] for row in ages]
            if None in values and any(value is not None for value in values):
                problems += [
                    row.problem(column, t("fill in all seven ages.")) for row in ages if row.values[column] is None
                ]
            else:
                state = state.with_key(("baseline", keys[column - 1]), None if None in values else values)
        refuse(problems)
        return state

    def cell_of(filled: list[int], location: Location) -> tuple[int | None, int | None] | None:
        match location:
            case ("baseline", str(key), *age) if key in keys:
                return int(age[0]) if age else None, 1 + keys.index(key)
        return None

    values = [[age_label(age), *(own and own[age] for own in stated)] for age in range(len(AGES))]
    return Grid(columns, values, apply, cell_of, can_grow=False, key_of=_first_age, may_be_across=True)
