"""Refuses goals that the baseline or the costs cannot answer."""

from collections.abc import Collection, Iterator

from projector.engine.fertility.checks import KeyChecks, lever_behind
from projector.engine.fertility.forward import Baseline
from projector.engine.fertility.setting import Setting
from projector.engine.goals.least_cost import check_bounds
from projector.engine.notices import Notices
from projector.engine.programme.supply import Supply
from projector.engine.programme.users import NEEDED_FOR_USERS, can_count_users
from projector.problems import Location, Problem, listed
from projector.spec.goals import LEAST_COST, POPULATION_TARGETS, WANTED, Goal
from projector.spec.inheritance import plans
from projector.spec.schema import BASELINE_NAME, ScenarioFile


def goal_key_problems(file: ScenarioFile, keys: KeyChecks, has_population: bool) -> Iterator[Problem]:
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        plan = by_name.get(goal.scenario or BASELINE_NAME, by_name[BASELINE_NAME])
        if goal.targets and (goal.turns_a_lever or goal.scenario in by_name):
            yield from _problems(goal, keys, plan.trajectories, has_population, ("goal", position))


def _problems(
    goal: Goal, keys: KeyChecks, others: Collection[str], has_population: bool, location: Location
) -> Iterator[Problem]:
    key, wiring, at_lever = goal.target_key, keys.wiring, (*location, "solve_for")
    if goal.solve_for == LEAST_COST:
        kept = [other for other in others if other not in ("tfr", "prevalence_pct", "method_mix_pct")]
        for lever in ("prevalence_pct", "method_mix_pct"):
            yield from keys.of_lever(lever, kept, at_lever)
    levers = [goal.lever] if goal.turns_a_lever else [lever_behind(other) for other in others]
    kept = [other for other in others if other != "tfr" or goal.lever != "prevalence_pct"]
    problems = [*keys.of_lever(goal.lever, kept, at_lever)] if goal.turns_a_lever else []
    yield from problems
    needed = "wanted_tfr" if goal.target == WANTED else key
    if key in POPULATION_TARGETS:
        if not has_population:
            message = 'this target needs a population. Add country = "..."; an area needs a population or country too.'
            yield Problem(message, (*location, key))
        elif key != "nrr" and not can_count_users(wiring.known):
            yield Problem(f"to count users, the baseline needs {NEEDED_FOR_USERS}.", (*location, key))
    elif needed != "tfr" and needed not in wiring.known:
        yield Problem(f"add {wiring.model.how_to_give.get(needed, needed)} to [baseline].", (*location, key))
    elif (
        key != "tfr"
        and goal.solve_for != LEAST_COST
        and not problems
        and not any(key in wiring.moved_by(lever) for lever in levers)
    ):
        yield Problem(f"{key} does not move with {listed(levers or ['this scenario'], 'or')}.", at_lever)


def check_costs(file: ScenarioFile, setting: Setting, supply: Supply, baseline: Baseline, notices: Notices) -> None:
    """Refuse goals that need a cost which is not given, or whose bounds cannot be met."""
    if "method_mix_pct" not in baseline.values or "prevalence_pct" not in baseline.values:
        return
    by_name = plans(file)
    for position, goal in enumerate(file.goal):
        if goal.solve_for == LEAST_COST:
            check_bounds(goal, supply, baseline, ("goal", position), notices)
        if goal.budget is not None:
            mixes = [baseline.values["method_mix_pct"]]
            if moving := by_name.get(goal.scenario or "", by_name[BASELINE_NAME]).trajectories.get("method_mix_pct"):
                mixes += [setting.array(mix) for mix in [*moving.points.values(), moving.change_per_year] if mix]
            used = [name for n, name in enumerate(setting.methods) if any(mix[:, :, n].any() for mix in mixes)]
            unpriced = [name for name in used if name in supply.unpriced]
            notices.refuse(
                bool(unpriced) or not supply.has_prices,
                ("goal", position, "budget"),
                "a budget needs the cost of every method. Under [methods.NAME], add one for {names}.",
                names=listed(unpriced or ["each"]),
            )
