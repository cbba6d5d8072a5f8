"""What a reader of a goal's answer must be told."""

from projector.engine.fertility.notes import note_direct_move
from projector.engine.goals.least_cost import UnknownMix
from projector.engine.goals.solve import Solution, stops_at_demand
from projector.engine.goals.verdicts import Judgement
from projector.engine.notices import Notices
from projector.language import marked
from projector.problems import listed
from projector.spec.levers import ALL_WOMEN, MODERN, TRADITIONAL
from projector.spec.targets import MODERN_USE, Subject

_MARRIAGE_LEVERS = ("in_union_pct", "mean_age_at_marriage", "exposed_pct", "sexually_active_pct", "marriage_index")


def note_solution(solution: Solution, judgement: Judgement, last_year: int, notices: Notices) -> None:
    unknown, goal = solution.unknown, solution.goal
    note_direct_move(unknown.baseline, goal.solve_for, notices)
    if unknown.replaced:
        notices.warn(
            True,
            marked('the goal solves for {lever} from the baseline, so it does not follow the {keys} of "{scenario}".'),
            "dropped",
            lever=goal.solve_for, keys=listed(unknown.replaced), scenario=goal.scenario or "",
        )  # fmt: skip
    notices.warn(
        bool(goal.across_areas),
        marked("across_areas does nothing without a table of areas, so this is the whole's own answer."),
    )
    _note_direction(solution, judgement, notices)
    if goal.target.is_budget:
        _note_budget(solution, goal.level, notices)
    notices.warn(
        ~solution.solved & ~judgement.is_passed & (stops_at_demand(unknown) and not goal.target.is_budget),
        marked(
            "use stops at the stated demand. To go further, users must change from traditional methods: give the goal "
            "a scenario that lowers {key}."
        ),
        key=TRADITIONAL,
    )
    if isinstance(unknown, UnknownMix):
        unknown.note_lopsided_growth(solution.value, notices)
    notices.warn(
        goal.target is MODERN_USE and solution.programme.supply.has_use_outside_union,
        marked("{key} counts only women in union. If the target is for all women, give it as {other}."),
        key=MODERN, other=ALL_WOMEN,
    )  # fmt: skip
    notices.warn(
        solution.solved & (unknown.when(solution.value).ravel() > last_year),
        marked("the target is reached only after the projection ends. Raise end_year to see it."),
    )


def _note_direction(solution: Solution, judgement: Judgement, notices: Notices) -> None:
    goal, equations = solution.goal, solution.unknown.baseline.equations
    if goal.target.subject is not Subject.FERTILITY:
        template = marked('the target is passed with no change. Add aim = "{aim}", or the tables solve for it exactly.')
        notices.warn(judgement.is_passed & (goal.aim is None), template, aim=goal.target.aim)
        return
    acting = [key for key in _MARRIAGE_LEVERS if key in equations.known and "tfr" in equations.moved_by(key)]
    levers = listed((f'"{key}"' for key in acting[:2] or _MARRIAGE_LEVERS[:2]), "or")
    if goal.names_its_lever:
        template = marked(
            'fertility is below the target with no change. If that will do, add aim = "at_most". Is a rise meant? '
            'Then add aim = "at_least".'
        )
    else:
        template = marked(
            'fertility is below the target with no change. If that will do, add aim = "at_most". Is a rise meant? '
            'Then add aim = "at_least" and solve_for = {levers}.'
        )
    notices.warn(judgement.is_passed & (goal.aim is None), template, levers="" if goal.names_its_lever else levers)
    notices.warn(
        judgement.needs_less_use & (goal.aim is not None),
        marked("a rise in fertility is not planned by taking contraception away. Add solve_for = {levers}."),
        levers=levers,
    )


def _note_budget(solution: Solution, budget: float, notices: Notices) -> None:
    unknown, goal, base = solution.unknown, solution.goal, solution.unknown.baseline
    first = goal.budget_from or solution.programme.first_plan_year
    notices.warn(
        unknown.start_year > first and goal.budget_from is None,
        marked(
            "the budget pays for every year from {first}, though nothing changes until after {start}. "
            "If it begins later, add budget_from = {start}."
        ),
        first=first,
        start=unknown.start_year,
    )
    notices.warn(
        unknown.start_year + solution.programme.starts_from_now < first,
        marked(
            "use starts to change after {start}, but the budget pays only from {first}, so earlier growth is free. "
            "Add start_year = {first} if that is not meant."
        ),
        first=first,
        start=unknown.start_year,
    )
    if not (stops_at_demand(unknown) and goal.turns_a_lever):
        template = marked(
            "only {spent:,.0f} of the budget can be spent before {key} meets its limit; {rest:,.0f} is unspent."
        )
    elif "demand_pct" in base.values:
        template = marked(
            "only {spent:,.0f} of the budget can be spent before {key} meets the stated demand; {rest:,.0f} is unspent."
        )
    else:
        template = marked(
            "only {spent:,.0f} of the budget can be spent before {key} meets the highest prevalence surveyed; "
            "{rest:,.0f} is unspent."
        )
    spent = solution.attained
    notices.warn(spent < budget * (1 - 1e-9), template, spent=spent, rest=budget - spent, key=goal.solve_for)
