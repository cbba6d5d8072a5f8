"""A slider for each lever that can act."""

from collections.abc import Iterator

from projector.analysis.what_if import levers_that_act
from projector.app import scenario_edits
from projector.app.answer import Answer
from projector.app.forms.fields import RESET, Field, Group, places_of, slider_for
from projector.app.open_plan import PlanState
from projector.app.typed import box_text, number_in
from projector.language import t
from projector.model.arrays import age_label
from projector.report.text.labels import label_of, method_label, path_label, sentence_case, sentences
from projector.spec.levers import LEVERS, METHOD_MIX, METHOD_USE, Form, quantity_of
from projector.spec.schema import BASELINE_NAME


def lever_groups(answer: Answer) -> Iterator[Group]:
    common: list[Field] = []
    rare: list[Field] = []
    collapsed: list[Group] = []
    for key in levers_that_act(answer.findings):
        lever, title = LEVERS[key], sentence_case(label_of(key))
        if key in (METHOD_USE, METHOD_MIX):
            methods = answer.findings.methods
            fields = [_field(answer, f"{key}.{name}", method_label(method)) for name, method in methods.items()]
        elif (
            lever.form is Form.METHOD_SHARES_BY_AGE
            or (level := scenario_edits.level_of(answer, key, answer.year)) is None
        ):
            continue
        elif isinstance(level, list):
            fields = [_field(answer, key, t("Ages {ages}", ages=age_label(age)), age) for age in range(len(level))]
        else:
            (common if lever.is_common or scenario_edits.is_set_by_scenario(answer, key) else rare).append(
                _field(answer, key, title)
            )
            continue
        collapsed.append(Group(key, title, fields, t(lever.help), is_collapsed=True))
    note, is_the_question = (
        _note(answer, bool(common or collapsed)),
        answer.scenario != BASELINE_NAME or not answer.goal,
    )
    yield Group("levers", t("Levers"), common, note, is_collapsed=True, starts_open=is_the_question)
    yield from collapsed
    if rare:
        yield Group("rare levers", t("Other levers"), rare, is_collapsed=True)


def _note(answer: Answer, has_levers: bool) -> str:
    if not has_levers:
        return t("No lever can act yet. Enter the survey's contraceptive prevalence under Assumptions.")
    whose = t('They change the scenario "{name}".', name=path_label(answer.scenario))
    more = t("For a lever on the age at marriage, enter that age in the tab Compare.")
    has_marriage = answer.findings.baseline.figure("mean_age_at_marriage") is not None
    return sentences(None if answer.scenario == BASELINE_NAME else whose, None if has_marriage else more)


def _field(answer: Answer, key: str, label: str, age: int | None = None) -> Field:
    lever, year, first = quantity_of(key), scenario_edits.year_of(answer, key), answer.file.first_year
    level, start = (scenario_edits.level_of(answer, key, when) for when in (year, first))
    level, start = (level, start) if age is None else (level[age], start[age])

    def edit(state: PlanState, typed: str) -> PlanState:
        value = None if typed == RESET else number_in(typed)
        if value is not None:
            return scenario_edits.with_lever(state, answer, key, value, age)
        if age is not None and typed != RESET:
            return scenario_edits.with_lever(state, answer, key, round(start, places), age)
        return scenario_edits.without_lever(state, key) if scenario_edits.is_set_by_scenario(answer, key) else state

    places, is_alone = places_of(lever), "." not in key and age is None
    words = {"unit": sentence_case(t(lever.unit)), "year": year, "start": box_text(start, places), "first": first}
    goal = answer.shown_goal
    return Field(
        id=f"lever.{key}" if age is None else f"lever.{key}.{age}",
        kind="number",
        label=label,
        text=box_text(level, places),
        edit=edit,
        unit=t("{unit}, in {year} ({start} in {first})", **words),
        help=t(lever.help) if is_alone else "",
        slider=slider_for(lever, level, high=None if lever.is_percent or lever.high <= 60 else 3 * start + 30),
        tag=t("solved for") if goal and goal.solve_for == key and scenario_edits.is_set_by_goal(answer, key) else "",
        can_reset=scenario_edits.is_set_by_scenario(answer, key) and not age,
    )
