"""Refuses goals that the baseline or the costs cannot answer."""

from collections.abc import Collection, Iterator

from projector.engine.fertility.checks import KeyChecks, lever_behind
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.model import FertilityModel
from projector.engine.fertility.models.shared import MODERN_SHARE, SHARES_BY_AGE
from projector.engine.fertility.scenarios import is_replaced
from projector.engine.goals.least_cost import check_bounds
from projector.engine.notices import Notices
from projector.engine.programme.supply import Supply
from projector.engine.programme.users import NEEDED_FOR_USERS, can_count_users
from projector.language import marked, t
from projector.model.arrays import by_method
from projector.problems import Location, Problem, listed
from projector.spec.goals import LEAST_COST, Goal
from projector.spec.inheritance import Plan, plans
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS
from projector.spec.schema import BASELINE_NAME, ScenarioFile
from projector.spec.targets import MODERN_USE, TFR, WANTED, Needs


def goal_key_problems(file: ScenarioFile, keys: KeyChecks, has_population: bool) -> Iterator[Problem]:
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        plan = by_name.get(goal.scenario or BASELINE_NAME, by_name[BASELINE_NAME])
        if goal.targets and (goal.turns_a_lever or goal.scenario in by_name):
            if goal.solve_for == LEAST_COST:
                kept = [key for key in plan.trajectories if not is_replaced(key, USE_KEYS)]
                for lever in (PREVALENCE, METHOD_MIX):
                    yield from keys.of_lever(lever, kept, ("goal", position, "solve_for"))
            yield from _problems(file, goal, keys, plan.trajectories, has_population, ("goal", position))


def _lacking_for_all_women(keys: KeyChecks, has_population: bool, file: ScenarioFile) -> str | None:
    known = keys.equations.known
    if ALL_WOMEN not in known and "prevalence_not_in_union_pct" not in file.programme.model_fields_set:
        return t("add all_women_modern_prevalence_pct to [baseline], as the figure to start from.")
    if known.isdisjoint({"in_union_pct", "marriage_index"}) or not known >= {MODERN, MODERN_SHARE}:
        return t("this target needs modern_prevalence_pct and in_union_pct in [baseline].")
    if SHARES_BY_AGE in known and not has_population:
        return t(
            'the shares in union are by age, so this target needs a population. Add country = "..."; an area needs a '
            "population or country too."
        )
    return None


def _problems(
    file: ScenarioFile, goal: Goal, keys: KeyChecks, others: Collection[str], has_population: bool, location: Location
) -> Iterator[Problem]:
    at_lever = (*location, "solve_for")
    kept = [other for other in others if not is_replaced(other, [goal.solve_for])]
    problems = [*keys.of_lever(goal.solve_for, kept, at_lever)] if goal.turns_a_lever else []
    yield from problems
    if goal.growth == "modern" and MODERN not in keys.equations.known:
        yield Problem(_lacking_in_baseline(MODERN, keys), (*location, "growth"))

    key = goal.target.key
    if goal.target is MODERN_USE and goal.solve_for == TRADITIONAL and not {PREVALENCE, METHOD_MIX, "tfr"} & set(kept):
        yield Problem(t("{key} does not move with {levers}.", key=key, levers=TRADITIONAL), at_lever)
    elif lacking := _lacking_for_target(file, goal, keys, has_population):
        yield Problem(lacking, (*location, key))
    elif goal.target.needs is Needs.BASELINE and goal.target is not TFR and goal.solve_for != LEAST_COST:
        levers = [lever_behind(lever) for lever in ([goal.solve_for] if goal.turns_a_lever else others)]
        if not problems and not any(key in keys.equations.moved_by(lever) for lever in levers):
            moving = listed(levers or [t("this scenario")], "or")
            yield Problem(t("{key} does not move with {levers}.", key=key, levers=moving), at_lever)


def _lacking_in_baseline(key: str, keys: KeyChecks) -> str:
    return t("add {keys} to [baseline].", keys=keys.equations.published.keys_for(key))


def _lacking_for_target(file: ScenarioFile, goal: Goal, keys: KeyChecks, has_population: bool) -> str | None:
    needs, known = goal.target.needs, keys.equations.known
    if needs is Needs.BASELINE:
        needed = "wanted_tfr" if goal.target_value == WANTED else goal.target.key
        return None if needed == "tfr" or needed in known else _lacking_in_baseline(needed, keys)
    if needs is Needs.ALL_WOMEN:
        return _lacking_for_all_women(keys, has_population, file)
    if not has_population:
        return t('this target needs a population. Add country = "..."; an area needs a population or country too.')
    if needs is Needs.USERS and not can_count_users(known):
        return t("to count users, the baseline needs {keys}.", keys=t(NEEDED_FOR_USERS))
    return None


def check_costs(
    file: ScenarioFile, model: FertilityModel, supply: Supply, baseline: Baseline, notices: Notices
) -> None:
    """Refuse goals that need a cost which is not given, or whose bounds cannot be met."""
    if METHOD_MIX not in baseline.values or PREVALENCE not in baseline.values:
        return
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        if goal.solve_for == LEAST_COST:
            check_bounds(goal, supply, baseline, ("goal", position), notices)
        if not goal.target.is_budget:
            continue
        plan, location = by_name.get(goal.scenario or "", by_name[BASELINE_NAME]), ("goal", position, goal.target.key)
        used = _methods_used(goal, plan, model, baseline)
        if unpriced := [name for name in used if name in supply.unpriced_in_plan]:
            template = marked("a budget needs the cost of every method. Under [methods.NAME], add one for {names}.")
            notices.refuse(True, location, template, names=listed(unpriced))
        else:
            template = marked("a budget needs the cost of every method. Under [methods.NAME], add one for each.")
            notices.refuse(not supply.has_prices, location, template)


def _methods_used(goal: Goal, plan: Plan, model: FertilityModel, baseline: Baseline) -> list[str]:
    """In any year of the goal's path."""
    named = [key.partition(".")[2] for key in plan.trajectories]
    mixes = [baseline.values[METHOD_MIX], by_method([name in named for name in model.methods])]
    if goal.growing == "modern" or MODERN in plan.trajectories:
        mixes.append(baseline.values["within_groups"] * baseline.values["method_is_modern"])
    if moving := plan.trajectories.get(METHOD_MIX):
        mixes += [model.array(mix) for mix in [*moving.points.values(), moving.change_per_year] if mix]
    return [name for n, name in enumerate(model.methods) if any(mix[:, :, n].any() for mix in mixes)]
