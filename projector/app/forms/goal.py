"""Which path is on show, and the goal."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from projector.analysis.what_if import levers_that_act
from projector.app import goal_edits
from projector.app.answer import Answer
from projector.app.forms.fields import Field, Group, Reader, key_field, slider_for
from projector.app.open_plan import PlanState
from projector.app.typed import amount_in, box_text, number_in
from projector.language import own, t
from projector.report.text.labels import currency_of, label_of, path_label, sentence_case
from projector.report.text.numbers import figure
from projector.results.records.goals import GoalResult
from projector.spec.goals import AIMS, LEAST_COST, PACKAGE, YEAR, Goal
from projector.spec.levers import LEVERS, PREVALENCE
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import CHANCES, DOWN, FUNDING, TARGETS


def goal_groups(answer: Answer) -> Iterator[Group]:
    yield Group("shown", "", [_shown(answer)])
    add = Field("add goal", "button", t("Add a goal"), edit=lambda old, _: goal_edits.with_new_goal(old, answer))
    if (goal := answer.goal) is None:
        last = key_field(("end_year",), t("Last year"), answer.file.last_year)
        yield Group("goal", t("Goal"), [last, add] if PREVALENCE in levers_that_act(answer.findings) else [last])
        return
    year = _goal_field(answer, "year", t("By the year"), goal.year)
    by_word = *_by_chance(answer, goal), *_from_funding(answer, goal)
    yield Group("goal", t("Goal"), [_target_kind(answer, goal), year, _target(answer, goal), *by_word])
    remove = Field("remove goal", "button", t("Remove this goal"), edit=lambda old, _: goal_edits.without_goal(old))
    yield Group("more on the goal", t("More on the goal"), [*_options(answer, goal), add, remove], is_collapsed=True)


def _shown(answer: Answer) -> Field:
    file, state = answer.file, answer.state
    options = {f"goal {n}": t("Goal: {name}", name=own(goal.title)) for n, goal in enumerate(file.goal)}
    options |= {f"scenario {each.name}": t("Scenario: {name}", name=own(each.name)) for each in file.scenario}
    options[f"scenario {BASELINE_NAME}"] = path_label(BASELINE_NAME)

    def show(old: PlanState, chosen: str) -> PlanState:
        kind, _, which = chosen.partition(" ")
        return replace(old, goal=int(which), scenario=None) if kind == "goal" else replace(old, scenario=which)

    chosen = f"scenario {state.scenario}" if state.scenario else f"goal {state.goal}"
    return Field("shown", "select", t("Show"), chosen, show, options=options)


def _goal_field(answer: Answer, key: str, label: str, value: object, read: Reader = number_in) -> Field:
    def edit(state: PlanState, typed: str) -> PlanState:
        return goal_edits.with_goal_value(state, answer, key, read(typed))

    return Field(f"goal.{key}", "number", label, box_text(value), edit, location=("goal", answer.state.goal, key))


def _choice(answer: Answer, key: str, label: str, chosen: str | None, options: Mapping[str, str]) -> Field:
    return replace(_goal_field(answer, key, label, chosen, lambda typed: typed or None), kind="select", options=options)


def _target_kind(answer: Answer, goal: Goal) -> Field:
    known = [key for key, target in TARGETS.items() if goal_edits.target_level(answer, target) is not None]
    options = {key: sentence_case(label_of(key)) for key in dict.fromkeys([*known, goal.target.key])}

    def edit(state: PlanState, chosen: str) -> PlanState:
        return state if chosen == goal.target.key else goal_edits.with_target(state, answer, TARGETS[chosen])

    return Field("goal.kind", "select", t("Measure"), goal.target.key, edit, options=options)


def _target(answer: Answer, goal: Goal) -> Field:
    result, target, first_row = answer.goal_result, goal.target, answer.findings.first_row
    assert result
    start = result.unchanged_value if target.is_budget else first_row.figure(target.key) or 0
    ends: tuple[float, ...] = target.usual_range(start, first_row.women_15_49 or 0) if target.usual_range else ()
    if marks := list(levels_by_chance(result).values()):  # near enough to tell them apart
        room, near = max(marks) - min(marks), [*marks, start]
        ends = max(min(near) - room / 2, target.quantity.low), min(max(near) + room / 2, target.quantity.high)
        ends = (ends[0] - room, ends[1]) if target.direction == DOWN and ends[0] - room > 1 else ends
    currency = currency_of(answer.findings) if target.is_budget else None
    level = goal_edits.rounded_level(result.target_value) if goal.is_set_by_chance else result.target_value
    return replace(
        _goal_field(answer, target.key, t("Target"), level, amount_in if target.is_count else number_in),
        id="goal.target",
        unit=currency or sentence_case(t(target.quantity.unit)),
        help=t(target.quantity.help),
        slider=replace(slider_for(target.quantity, result.target_value, *ends), marks=marks),
    )


def levels_by_chance(result: GoalResult) -> dict[str, float]:
    levels = {word: getattr(result, f"target_{word}") for word in CHANCES}
    return {} if None in levels.values() else levels


def chance_choices(result: GoalResult) -> dict[str, str]:
    """Each is a level, and under it the chance."""
    words = {
        "likely": t("Likely: 8 in 10"),
        "even": t("Even: 5 in 10"),
        "ambitious": t("Ambitious: 1 in 4"),
        "stretch": t("A stretch: 1 in 10"),
    }
    return {word: f"{figure(result.target.key, own)}\n{words[word]}" for word, own in levels_by_chance(result).items()}


def _by_chance(answer: Answer, goal: Goal) -> Iterator[Field]:
    if (result := answer.goal_result) is None or not (options := chance_choices(result)):
        return

    # In the file, a word counts from the plan's start. These levels count from the latest survey, which may be later.
    first, levels = answer.file.plan_from, levels_by_chance(result)
    takes_a_word = not (goal.across_areas or (first and any(survey.year >= first for survey in answer.file.survey)))

    def edit(state: PlanState, word: str) -> PlanState:
        level = word if takes_a_word else goal_edits.rounded_level(levels[word])
        state = state.with_value(("goal", state.goal, "aim"), goal.target.aim)
        return goal_edits.with_goal_value(state, answer, goal.target.key, level)

    shown = figure(goal.target.key, result.target_value)
    chosen = next((word for word, level in levels.items() if figure(goal.target.key, level) == shown), "")
    yield Field("goal.chance", "choice", t("Targets, by their chance on the trend"), chosen, edit, options=options)


def _from_funding(answer: Answer, goal: Goal) -> Iterator[Field]:
    if not (goal.target.is_budget and answer.file.funding and (result := answer.goal_result)):
        return

    def edit(state: PlanState, ticked: str) -> PlanState:
        return goal_edits.with_goal_value(state, answer, goal.target.key, FUNDING if ticked else result.target_value)

    yield Field("goal.funding", "check", t("Spend the funding"), "yes" if goal.target_value == FUNDING else "", edit)


def _options(answer: Answer, goal: Goal) -> Iterator[Field]:
    levers = [key for key in levers_that_act(answer.findings) if not LEVERS[key].is_by_method]
    unknowns = {key: sentence_case(label_of(key)) for key in dict.fromkeys([*levers, goal.solve_for])}
    if goal.scenario not in (None, BASELINE_NAME):
        unknowns |= {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}
    if goal.solve_for == LEAST_COST or answer.row_in(answer.year).cost is not None:
        unknowns[LEAST_COST] = sentence_case(t("least-cost mix"))
    yield _choice(answer, "solve_for", t("Solve for"), goal.solve_for, unknowns)
    scenarios = {"": t("No other change")} | {each.name: own(each.name) for each in answer.file.scenario}
    chosen = goal.scenario if goal.scenario in scenarios else None
    yield _choice(answer, "scenario", t("Together with"), chosen, scenarios)
    if not goal.target.is_budget:
        aims = {aim: sentence_case(t(aim.replace("_", " "))) for aim in AIMS}
        by_default = goal.target.aim if goal.is_set_by_chance else "exactly"
        yield _choice(answer, "aim", t("Aim"), goal.aim or by_default, aims)
    else:
        yield _goal_field(answer, "budget_from", t("First year of the budget"), goal.budget_from)
    if goal.growing:
        methods = {"all": t("All methods"), "modern": t("Modern methods only")}
        yield _choice(answer, "growth", t("Methods that grow"), goal.growing, methods)
    yield replace(_goal_field(answer, "limit", t("Limit"), goal.limit), unit=t("The furthest that the lever may go"))
    yield replace(_goal_field(answer, "name", t("Name"), goal.name, lambda typed: typed.strip() or None), kind="text")
