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
from projector.spec.goals import LEAST_COST, POPULATION_TARGETS, WANTED, Goal
from projector.spec.inheritance import plans
from projector.spec.levers import ALL_WOMEN, METHOD_MIX, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS
from projector.spec.schema import BASELINE_NAME, ScenarioFile

_NEEDS_PEOPLE = marked(
    'this target needs a population. Add country = "..."; an area needs a population or country too.'
)


def goal_key_problems(file: ScenarioFile, keys: KeyChecks, has_population: bool) -> Iterator[Problem]:
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        plan = by_name.get(goal.scenario or BASELINE_NAME, by_name[BASELINE_NAME])
        if goal.targets and (goal.turns_a_lever or goal.scenario in by_name):
            yield from _problems(file, goal, keys, plan.trajectories, has_population, ("goal", position))


def _lacking_for_all_women(keys: KeyChecks, has_population: bool, file: ScenarioFile) -> str | None:
    known = keys.equations.known
    if ALL_WOMEN not in known and "prevalence_not_in_union_pct" not in file.programme.model_fields_set:
        return t("add all_women_modern_prevalence_pct to [baseline], as the figure to start from.")
    if known.isdisjoint({"in_union_pct", "marriage_index"}) or not known >= {MODERN, MODERN_SHARE}:
        return t("this target needs modern_prevalence_pct and in_union_pct in [baseline].")
    if SHARES_BY_AGE in known and not has_population:
        return t("the shares in union are by age, so {need}", need=t(_NEEDS_PEOPLE))
    return None


def _problems(
    file: ScenarioFile, goal: Goal, keys: KeyChecks, others: Collection[str], has_population: bool, location: Location
) -> Iterator[Problem]:
    key, equations, at_lever = goal.target_key, keys.equations, (*location, "solve_for")
    if goal.solve_for == LEAST_COST:
        kept = [other for other in others if not is_replaced(other, USE_KEYS)]
        for lever in ("prevalence_pct", "method_mix_pct"):
            yield from keys.of_lever(lever, kept, at_lever)
    levers = [lever_behind(goal.solve_for)] if goal.turns_a_lever else [lever_behind(other) for other in others]
    kept = [other for other in others if not is_replaced(other, [goal.solve_for])]
    problems = [*keys.of_lever(goal.solve_for, kept, at_lever)] if goal.turns_a_lever else []
    yield from problems
    if goal.growth == "modern" and MODERN not in equations.known:
        yield Problem(t("add {keys} to [baseline].", keys=equations.published.keys_for(MODERN)), (*location, "growth"))
    needed = "wanted_tfr" if goal.target == WANTED else key
    if key in POPULATION_TARGETS:
        if not has_population:
            yield Problem(t(_NEEDS_PEOPLE), (*location, key))
        elif key != "nrr" and not can_count_users(equations.known):
            yield Problem(t("to count users, the baseline needs {keys}.", keys=t(NEEDED_FOR_USERS)), (*location, key))
    elif key == ALL_WOMEN:
        if lacking := _lacking_for_all_women(keys, has_population, file):
            yield Problem(lacking, (*location, key))
    elif key == MODERN and goal.solve_for == TRADITIONAL and not {PREVALENCE, METHOD_MIX, "tfr"} & set(kept):
        yield Problem(t("{key} does not move with {levers}.", key=key, levers=TRADITIONAL), at_lever)
    elif needed != "tfr" and needed not in equations.known:
        yield Problem(t("add {keys} to [baseline].", keys=equations.published.keys_for(needed)), (*location, key))
    elif (
        key != "tfr"
        and goal.solve_for != LEAST_COST
        and not problems
        and not any(key in equations.moved_by(lever) for lever in levers)
    ):
        moving = listed(levers or [t("this scenario")], "or")
        yield Problem(t("{key} does not move with {levers}.", key=key, levers=moving), at_lever)


def check_costs(
    file: ScenarioFile, model: FertilityModel, supply: Supply, baseline: Baseline, notices: Notices
) -> None:
    """Refuse goals that need a cost which is not given, or whose bounds cannot be met."""
    if "method_mix_pct" not in baseline.values or "prevalence_pct" not in baseline.values:
        return
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        if goal.solve_for == LEAST_COST:
            check_bounds(goal, supply, baseline, ("goal", position), notices)
        if goal.budget is not None:
            mixes = [baseline.values["method_mix_pct"]]
            trajectories = by_name.get(goal.scenario or "", by_name[BASELINE_NAME]).trajectories
            named = [key.partition(".")[2] for key in trajectories]
            mixes.append(by_method([name in named for name in model.methods]))
            if goal.growing == "modern" or MODERN in trajectories:
                mixes.append(baseline.values["within_groups"] * baseline.values["method_is_modern"])
            if moving := trajectories.get("method_mix_pct"):
                mixes += [model.array(mix) for mix in [*moving.points.values(), moving.change_per_year] if mix]
            used = [name for n, name in enumerate(model.methods) if any(mix[:, :, n].any() for mix in mixes)]
            unpriced = [name for name in used if name in supply.unpriced]
            notices.refuse(
                bool(unpriced) or not supply.has_prices,
                ("goal", position, "budget"),
                marked("a budget needs the cost of every method. Under [methods.NAME], add one for {names}.")
                if unpriced
                else marked("a budget needs the cost of every method. Under [methods.NAME], add one for each."),
                names=listed(unpriced or [""]),
            )
