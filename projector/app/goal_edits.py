"""What changing, adding or removing a goal does to the file."""

import re
from dataclasses import replace
from itertools import count

from projector.analysis.what_if import target_of
from projector.app.answer import Answer
from projector.app.open_plan import PlanState
from projector.language import t
from projector.model.constants import REPLACEMENT_TFR
from projector.model.trend import LONGEST_SPAN
from projector.report.files.country_starter import starter_goal
from projector.sources.cells import parse_number
from projector.spec.goals import Goal
from projector.spec.levers import MODERN
from projector.spec.targets import TARGETS, Target

_LEVER_OPTIONS = ("limit", "growth", "floor_pct", "ceiling_pct")  # they go with what a goal solves for
_WORD_FOR_REPLACEMENT = re.compile("replac|remplac", re.IGNORECASE)


def with_goal_value(state: PlanState, answer: Answer, key: str, value: object) -> PlanState:
    """Sets one key of the goal, and shows the goal in place of any scenario."""
    assert answer.goal
    at, old = ("goal", state.goal), getattr(answer.goal, key)
    if key in ("year", *TARGETS) and value != old and _quotes(answer.goal.name or "", old):
        state = _unnamed(state, answer)
    if key == "year" and isinstance(value, float) and value > (answer.file.end_year or value):
        state = state.with_value(("end_year",), value)
    if key == "solve_for":
        state = _without(state, *_LEVER_OPTIONS)
    return replace(state.with_value((*at, key), value), scenario=None)


def rounded_level(level: float) -> float:
    return float(f"{level:.3g}")


def with_sharing(state: PlanState, answer: Answer, rule: str | None) -> PlanState:
    """A target that areas share must be a number, so a word for a chance gives way to its level."""
    if rule and answer.goal:
        state = _with_fixed_target(state, answer, answer.state.goal)
    return with_goal_value(state, answer, "across_areas", rule)


def with_fixed_targets(state: PlanState, answer: Answer) -> PlanState:
    """Each word for a chance gives way to the level that it stands for now."""
    for position in range(len(answer.file.goal)):
        state = _with_fixed_target(state, answer, position)
    return state


def _with_fixed_target(state: PlanState, answer: Answer, position: int) -> PlanState:
    if not (goal := answer.file.goal[position]).is_set_by_chance:
        return state
    level = rounded_level(target_of(answer.study, goal))
    state = state.with_value(("goal", position, goal.target.key), level)
    return state.with_value(("goal", position, "aim"), goal.aim or goal.target.aim)


def with_target(state: PlanState, answer: Answer, target: Target) -> PlanState:
    """Another kind of target, at the level that the path on show gives it."""
    at, level = ("goal", state.goal), target_level(answer, target)
    assert level is not None
    state = state.with_value((*at, target.key), rounded_level(level)).with_value((*at, "year"), answer.year)
    outdated = [*(TARGETS.keys() - {target.key}), "solve_for", *_LEVER_OPTIONS, "budget_from", "across_areas"]
    state = _without(_unnamed(state, answer), *outdated)
    return replace(state.with_value((*at, "aim"), None if target.is_budget else target.aim), scenario=None)


def target_level(answer: Answer, target: Target) -> float | None:
    """On the path on show, in the goal's year. None if the baseline cannot measure it."""
    if not target.is_budget:
        return answer.row_in(answer.year).figure(target.key)
    plan = answer.findings.finance_on(answer.shown.headline_path)
    return plan.within(last=answer.year).total.total_cost if plan else None


def with_new_goal(state: PlanState, answer: Answer) -> PlanState:
    base, position = answer.findings.baseline, len(answer.file.goal)
    goal = starter_goal(base.tfr, base.modern_prevalence_pct, base.year)
    if answer.file.last_year > base.year:
        goal["year"] = answer.year
    if any(row.year == answer.year > base.year for row in answer.findings.trend.records[1 : LONGEST_SPAN + 1]):
        goal = {MODERN: "even", "year": answer.year}
    taken = {own.title for own in answer.file.goal}
    if Goal.model_validate(goal).title in taken:
        goal["name"] = next(name for n in count(position + 1) if (name := t("Goal {number}", number=n)) not in taken)
    return replace(state.with_value(("goal", position), goal), goal=position, scenario=None)


def without_goal(state: PlanState) -> PlanState:
    return replace(state.with_value(("goal", state.goal), None), goal=0)


def _without(state: PlanState, *keys: str) -> PlanState:
    for key in state.at("goal", state.goal).keys() & keys:
        state = state.with_value(("goal", state.goal, key), None)
    return state


def _quotes(name: str, value: object) -> bool:
    """A goal that is called "64% by 2030" must not keep that name when its target is 60."""
    numbers = [parse_number(number) or 0 for number in re.findall(r"\d+(?:[.,]\d+)?", name)]
    is_replacement = value == REPLACEMENT_TFR and bool(_WORD_FOR_REPLACEMENT.search(name))
    return is_replacement or any(value == number * scale for number in numbers for scale in (1, -1, 1e6, 1e9))


def _unnamed(state: PlanState, answer: Answer) -> PlanState:
    """The goal is then named after its target."""
    assert answer.goal
    return state if answer.file.impact.against == answer.goal.title else _without(state, "name")
