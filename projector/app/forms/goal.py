"""Which path is on show, and the goal."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from projector.analysis.what_if import levers_that_act
from projector.app import goal_edits
from projector.app.answer import Answer
from projector.app.desk import Settings
from projector.app.forms.fields import Field, Group, slider_for, stored
from projector.app.scenario_edits import without_scenario
from projector.app.typed import amount_in, box_text, number_in
from projector.language import own, t
from projector.report.text.labels import currency_of, label_of, path_label, sentence_case
from projector.spec.goals import AIMS, LEAST_COST, PACKAGE, TARGETS, YEAR, Goal
from projector.spec.levers import LEVERS, PREVALENCE, QUANTITIES
from projector.spec.schema import BASELINE_NAME


def goal_groups(answer: Answer) -> Iterator[Group]:
    yield Group("shown", "", [_shown(answer)])
    add = Field("add goal", "button", t("Add a goal"), edit=lambda old, _: goal_edits.with_new_goal(old, answer))
    if (goal := answer.goal) is None:
        last = stored(("end_year",), t("Last year"), answer.file.last_year)
        yield Group("goal", t("Goal"), [last, *[add] * (PREVALENCE in levers_that_act(answer.results))])
        return
    year = _key(answer, "year", t("By the year"), box_text(goal.year), number_in)
    yield Group("goal", t("Goal"), [_target_kind(answer, goal), year, _target(answer, goal)])
    remove = Field("remove goal", "button", t("Remove this goal"), edit=lambda old, _: goal_edits.without_goal(old))
    yield Group("more on the goal", t("More on the goal"), [*_options(answer, goal), add, remove], is_tucked=True)


def _shown(answer: Answer) -> Field:
    file, settings = answer.file, answer.settings
    options = {f"goal {n}": t("Goal: {name}", name=own(goal.title)) for n, goal in enumerate(file.goal)}
    options |= {f"scenario {each.name}": t("Scenario: {name}", name=own(each.name)) for each in file.scenario}
    options[f"scenario {BASELINE_NAME}"] = path_label(BASELINE_NAME)

    def show(old: Settings, chosen: str) -> Settings:
        kind, _, which = chosen.partition(" ")
        return replace(old, goal=int(which), scenario=None) if kind == "goal" else replace(old, scenario=which)

    chosen = f"scenario {settings.scenario}" if settings.scenario else f"goal {settings.goal}"
    return Field("shown", "select", t("Show"), chosen, show, options=options)


def _key(answer: Answer, key: str, label: str, text: str, read: Callable[[str], object]) -> Field:
    def edit(settings: Settings, typed: str) -> Settings:
        return goal_edits.with_goal_value(settings, answer, key, read(typed))

    return Field(f"goal.{key}", "number", label, text, edit, location=("goal", answer.settings.goal, key))


def _choice(answer: Answer, key: str, label: str, chosen: str, options: Mapping[str, str]) -> Field:
    return replace(_key(answer, key, label, chosen, lambda typed: typed or None), kind="select", options=options)


def _target_kind(answer: Answer, goal: Goal) -> Field:
    known = [key for key in TARGETS if goal_edits.target_level(answer, key, answer.year) is not None]
    options = {key: sentence_case(label_of(key)) for key in dict.fromkeys([*known, goal.target_key])}

    def edit(settings: Settings, chosen: str) -> Settings:
        return settings if chosen == goal.target_key else goal_edits.with_target(settings, answer, chosen)

    return Field("goal.kind", "select", t("Measure"), goal.target_key, edit, options=options)


def _target(answer: Answer, goal: Goal) -> Field:
    assert answer.goal_row
    key, level, start = goal.target_key, answer.goal_row["target_value"], answer.results.projection.row(0, named=True)
    quantity, unit = QUANTITIES[key], sentence_case(t(QUANTITIES[key].unit))
    # Counts have no natural end, so a slider's range follows the baseline.
    ends = {
        "tfr": (min(1, start["tfr"] // 1 or 0.5), start["tfr"] // 1 + 1.5),
        "nrr": (0.3, (start.get("nrr") or 0) // 1 + 1),
        "additional_modern_users": (0, (start.get("women_15_49") or 0) / 2),
        "budget": (0, 2.5 * answer.goal_row["unchanged_value"]),
    }
    return replace(
        _key(answer, key, t("Target"), box_text(level), amount_in if quantity.high > 1000 else number_in),
        id="goal.target",
        unit=(key == "budget" and currency_of(answer.results)) or unit,
        help=t(quantity.help),
        slider=slider_for(quantity, level, *ends.get(key, (None, None))),
    )


def _options(answer: Answer, goal: Goal) -> Iterator[Field]:
    levers = [key for key in levers_that_act(answer.results) if not LEVERS[key].is_by_method]
    unknowns = {key: sentence_case(label_of(key)) for key in dict.fromkeys([*levers, goal.solve_for])}
    if goal.scenario not in (None, BASELINE_NAME):
        unknowns |= {YEAR: t("Year reached"), PACKAGE: t("Share of the package needed")}
    if goal.solve_for == LEAST_COST or answer.row_in(answer.year).get("cost") is not None:
        unknowns[LEAST_COST] = sentence_case(t("least-cost mix"))
    yield _choice(answer, "solve_for", t("Solve for"), goal.solve_for, unknowns)
    scenarios = {"": t("No other change")} | {each.name: own(each.name) for each in answer.file.scenario}
    chosen = goal.scenario if goal.scenario in scenarios else ""
    yield _choice(answer, "scenario", t("Together with"), chosen or "", scenarios)
    if goal.budget is None:
        aims = {aim: sentence_case(t(aim.replace("_", " "))) for aim in AIMS}
        yield _choice(answer, "aim", t("Aim"), goal.aim or "exactly", aims)
    else:
        yield _key(answer, "budget_from", t("First year of the budget"), box_text(goal.budget_from), number_in)
    if goal.growing:
        methods = {"all": t("All methods"), "modern": t("Modern methods only")}
        yield _choice(answer, "growth", t("Methods that grow"), goal.growing, methods)
    limit = _key(answer, "limit", t("Limit"), box_text(goal.limit), number_in)
    yield replace(limit, unit=t("The furthest that the lever may go"))
    yield replace(_key(answer, "name", t("Name"), goal.name or "", lambda typed: typed.strip() or None), kind="text")


def sharing_groups(answer: Answer) -> Iterator[Group]:
    if answer.goal and answer.goal.growing:
        rules = {
            "": t("Each area meets it by itself"),
            "unmet_need": t("Shared: each meets the same share of its unmet need"),
            "points": t("Shared: each gains the same points"),
            "floor": t("Shared: each is raised to a common floor"),
        }
        field = _choice(answer, "across_areas", t("The target"), answer.goal.across_areas or "", rules)
        yield Group("sharing", "", [field])


def comparison_groups(answer: Answer) -> Iterator[Group]:
    def box(name: str) -> Field:
        def edit(old: Settings, ticked: str) -> Settings:
            return replace(old, compared=(*(other for other in old.compared if other != name), *[name] * bool(ticked)))

        return Field(f"compare {name}", "check", own(name), "yes" * (name in answer.settings.compared), edit)

    fields = [box(scenario.name) for scenario in answer.file.scenario]
    if (name := answer.scenario) != BASELINE_NAME:
        label = t('Remove "{name}"', name=own(name))
        fields.append(Field("remove scenario", "button", label, edit=lambda old, _: without_scenario(old, name)))
    note = t("Keep as a scenario holds the present settings under a name, so that you can go on and compare.")
    yield Group("compared", t("Scenarios on the chart"), fields, note)
