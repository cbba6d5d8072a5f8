"""Solves the forward model backward, for the position of a goal's dial that meets its target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from projector.engine.fertility.forward import pick
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.fertility.surprises import note_direct_move
from projector.engine.goals.dials import Dial, LeverDial, PackageDial, YearDial, lever_dial
from projector.engine.goals.least_cost import LeastCostDial
from projector.engine.goals.measures import measured_target
from projector.engine.notices import Notices
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.roots import first_root
from projector.model.arrays import Array, Mask, Positions
from projector.spec.goals import LEAST_COST, PACKAGE, TARGETS, WANTED, YEAR, Goal


@dataclass(frozen=True)
class Solution:
    """The answer to a goal. Each array has one entry for each case."""

    dial: Dial
    programme: ProgrammeSetting
    target: Array
    solved: Mask
    position: Array  # the required one or, where there is none, the one that comes closest

    @property
    def attained(self) -> Array:
        return measured_target(self.dial, self.programme, self.position)


def solve(
    goal: Goal, scenario: ScenarioLevers, programme: ProgrammeSetting, notices: Notices | None = None
) -> Solution:
    """`scenario` holds what else changes meanwhile."""
    dials: dict[str, Callable[[Goal, ScenarioLevers], Dial]] = {
        YEAR: YearDial,
        PACKAGE: PackageDial,
        LEAST_COST: partial(LeastCostDial, supply=programme.supply),
    }
    dial, base = dials.get(goal.solve_for, lever_dial)(goal, scenario), scenario.baseline.values
    start = dial.start
    target = base["wanted_tfr"].ravel() if goal.target == WANTED else np.array([goal.target], dtype=float)

    scale = max(float(target.max()) / 100, 1.0)  # the solver's tolerance suits figures up to 100

    def gap(position: Array, cases: Positions) -> Array:
        return (measured_target(dial, programme, position, cases) - pick(target, cases)) / scale

    is_progress = np.sign(target - measured_target(dial, programme, start)) * TARGETS[goal.target_key]
    position, solved = first_root(gap, start, dial.stops(gap, is_progress))
    if goal.target_key == "budget" or goal.solve_for == LEAST_COST:  # to spend less, or fall further, will do
        solved |= measured_target(dial, programme, position) <= target
    if goal.solve_for in (YEAR, PACKAGE) and goal.budget is None:  # neither can go back to a target already passed
        solved |= (position == start) & (is_progress < 0)
    if notices and goal.limit is not None and isinstance(dial, LeverDial):
        notices.warn(
            ~solved & (position == start) & (dial.shown(start) != goal.limit),
            "{key} stays at {start:g}: moving it would not help, or would go further past the limit of {limit:g}.",
            key=goal.solve_for, start=dial.shown(start), limit=goal.limit,
        )  # fmt: skip
    return Solution(dial, programme, np.broadcast_to(target, start.shape), solved, position)


def note_solution(solution: Solution, last_year: int, notices: Notices) -> None:
    dial, goal = solution.dial, solution.dial.goal
    note_direct_move(dial.baseline, goal.solve_for, notices)
    if goal.budget is not None:
        spent = solution.attained
        template = "only {spent:,.0f} of the budget can be spent before {key} meets its limit."
        notices.warn(spent < goal.budget * (1 - 1e-9), template, spent=spent, key=goal.solve_for)
    notices.warn(
        solution.solved & (dial.when(solution.position).ravel() > last_year),
        "the target is reached only after the projection ends. Raise end_year to see it.",
    )
