"""What a reader of a goal's answer must be told."""

from projector.engine.fertility.notes import note_direct_move
from projector.engine.goals.least_cost import UnknownMix
from projector.engine.goals.solve import Solution, stops_at_demand
from projector.engine.goals.verdicts import Verdict
from projector.engine.notices import Notices
from projector.language import marked, t
from projector.problems import listed
from projector.spec.goals import TARGETS
from projector.spec.levers import ALL_WOMEN, MODERN, TRADITIONAL

_MARRIAGE_LEVERS = ("in_union_pct", "mean_age_at_marriage", "exposed_pct", "sexually_active_pct", "marriage_index")


def note_solution(solution: Solution, verdict: Verdict, last_year: int, notices: Notices) -> None:
    unknown, goal = solution.unknown, solution.unknown.goal
    note_direct_move(unknown.baseline, goal.solve_for, notices)
    if unknown.replaced:
        notices.warn(
            True,
            marked('the goal solves for {lever} from the baseline, so it does not follow the {keys} of "{scenario}".'),
            "dropped",
            lever=goal.solve_for, keys=listed(unknown.replaced), scenario=goal.scenario or "",
        )  # fmt: skip
    notices.warn(
        bool(goal.across_areas), marked("across_areas does nothing without --areas, so this is the whole's own answer.")
    )
    _note_direction(solution, verdict, notices)
    if goal.budget is not None:
        _note_budget(solution, goal.budget, notices)
    notices.warn(
        ~solution.solved & ~verdict.is_passed & (goal.target_key == "demand_satisfied_pct") & stops_at_demand(goal),
        marked(
            "use stops at the stated demand. To go further, users must change from traditional methods: give the goal "
            "a scenario that lowers {key}."
        ),
        key=TRADITIONAL,
    )
    if isinstance(unknown, UnknownMix):
        unknown.note_lopsided_growth(solution.value, notices)
    notices.warn(
        goal.target_key == MODERN and solution.programme.supply.has_use_outside_union,
        marked("{key} counts only women in union. If the target is for all women, give it as {other}."),
        key=MODERN, other=ALL_WOMEN,
    )  # fmt: skip
    notices.warn(
        solution.solved & (unknown.when(solution.value).ravel() > last_year),
        marked("the target is reached only after the projection ends. Raise end_year to see it."),
    )


def _note_direction(solution: Solution, verdict: Verdict, notices: Notices) -> None:
    goal, equations = solution.unknown.goal, solution.unknown.baseline.equations
    if goal.target_key not in ("tfr", "nrr"):
        aim = "at_least" if TARGETS[goal.target_key] > 0 else "at_most"
        template = marked('the target is passed with no change. Add aim = "{aim}", or the tables solve for it exactly.')
        notices.warn(verdict.is_passed & (goal.aim is None), template, aim=aim)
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
    notices.warn(verdict.is_passed & (goal.aim is None), template, levers="" if goal.names_its_lever else levers)
    notices.warn(
        verdict.needs_less_use & (goal.aim is not None),
        marked("a rise in fertility is not planned by taking contraception away. Add solve_for = {levers}."),
        levers=levers,
    )


def _note_budget(solution: Solution, budget: float, notices: Notices) -> None:
    unknown, goal, base = solution.unknown, solution.unknown.goal, solution.unknown.baseline
    first = goal.budget_from or base.year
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
        unknown.start_year < first,
        marked(
            "use starts to change after {start}, but the budget pays only from {first}, so earlier growth is free. "
            "Add start_year = {first} if that is not meant."
        ),
        first=first,
        start=unknown.start_year,
    )
    stop = t("the stated demand") if "demand_pct" in base.values else t("the highest prevalence surveyed")
    stop, spent = stop if stops_at_demand(goal) and goal.turns_a_lever else t("its limit"), solution.attained
    notices.warn(
        spent < budget * (1 - 1e-9),
        marked("only {spent:,.0f} of the budget can be spent before {key} meets {stop}; {rest:,.0f} is unspent."),
        spent=spent, rest=budget - spent, key=goal.solve_for, stop=stop,
    )  # fmt: skip
