"""Solves the forward model backward, for the position of a goal's dial that meets its target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from projector.engine.fertility.forward import Baseline, pick
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.dials import Dial, LeverDial, PackageDial, YearDial, lever_dial
from projector.engine.goals.least_cost import LeastCostDial
from projector.engine.goals.measures import measured, measured_target
from projector.engine.notices import Notices
from projector.engine.programme.setting import ProgrammeSetting
from projector.engine.roots import first_root
from projector.language import marked
from projector.model.arrays import Array, Mask, Positions, by_case
from projector.sources.bundled import fitted_history
from projector.spec.goals import LEAST_COST, OWN, PACKAGE, TARGETS, WANTED, YEAR, Goal
from projector.spec.levers import METHOD_USE, MODERN, PREVALENCE


@dataclass(frozen=True)
class Solution:
    """The answer to a goal. Each array has one entry for each case."""

    dial: Dial
    programme: ProgrammeSetting
    target: Array
    unchanged: Array  # what the target's quantity comes to if the goal moves nothing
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
    held_in = {WANTED: "wanted_tfr", OWN: goal.own_target_key}.get(str(goal.target))
    target = base[held_in].ravel() if held_in else np.array([goal.target], dtype=float)

    scale = max(float(target.max()) / 100, 1.0)  # the solver's tolerance suits figures up to 100

    def gap(position: Array, cases: Positions) -> Array:
        return (measured_target(dial, programme, position, cases) - pick(target, cases)) / scale

    unchanged = measured_target(dial, programme, start)
    is_progress = np.sign(target - unchanged) * TARGETS[goal.target_key]
    is_met = (np.sign(unchanged - target) == goal.side) & bool(goal.side)
    stops = (np.where(is_met, start, stop) for stop in dial.stops(gap, is_progress))
    if goal.side and not goal.names_its_lever:  # contraception is taken away only if the file asks for that
        stops = (np.maximum(stop, start) for stop in stops)
    position, solved = first_root(gap, start, _within_demand(dial, list(stops)) if stops_at_demand(goal) else stops)
    solved |= is_met
    if goal.target_key == "budget" or goal.solve_for == LEAST_COST:  # to spend less, or fall further, will do
        solved |= measured_target(dial, programme, position) <= target
    if goal.solve_for in (YEAR, PACKAGE) and goal.budget is None and not goal.side:  # neither can go back
        solved |= (position == start) & (is_progress < 0)
    if notices and goal.limit is not None and isinstance(dial, LeverDial):
        notices.warn(
            ~solved & (position == start) & (dial.shown(start) != goal.limit),
            marked(
                "{key} stays at {start:g}: moving it would not help, or would go further past the limit of {limit:g}."
            ),
            key=goal.solve_for,
            start=dial.shown(start),
            limit=goal.limit,
        )
    return Solution(dial, programme, np.broadcast_to(target, start.shape), unchanged, solved, position)


def stops_at_demand(goal: Goal) -> bool:
    """Money would otherwise buy any amount of use, and a share of demand would be met by making the demand larger."""
    is_share = goal.target_key == "demand_satisfied_pct" and goal.lever in (PREVALENCE, MODERN, METHOD_USE)
    return goal.limit is None and (goal.budget is not None or is_share)


def _most_use_wanted(baseline: Baseline) -> Array:
    """The stated demand, or else the highest prevalence that was surveyed."""
    return baseline.values.get("demand_pct", by_case(fitted_history().pace.highest_prevalence_pct)).ravel()


def _within_demand(dial: Dial, stops: list[Array]) -> list[Array]:
    most = _most_use_wanted(dial.baseline)

    def gap(position: Array, cases: Positions) -> Array:
        return measured(dial, PREVALENCE, position, cases) - pick(most, cases)

    passes = gap(stops[-1], np.arange(dial.baseline.cases)) > 0
    furthest = np.where(passes, first_root(gap, dial.start, stops[-1:])[0], np.inf)
    return [np.minimum(stop, furthest) for stop in stops]
