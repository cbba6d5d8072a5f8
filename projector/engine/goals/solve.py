"""Solves the forward model backward, for the value of a goal's unknown that meets its target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from projector.engine.fertility.forward import Baseline, pick
from projector.engine.fertility.models.shared import DEMAND_GROWS
from projector.engine.fertility.scenarios import ScenarioLevers
from projector.engine.goals.least_cost import UnknownMix
from projector.engine.goals.measures import measured, measured_target
from projector.engine.goals.unknowns import Unknown, UnknownLever, UnknownPackage, UnknownYear, unknown_lever
from projector.engine.notices import Notices
from projector.engine.programme.inputs import ProgrammeInputs
from projector.engine.roots import first_root
from projector.language import marked
from projector.model.arrays import Array, Mask, Positions, by_case
from projector.sources.bundled import fitted_history
from projector.spec.goals import LEAST_COST, OWN, PACKAGE, YEAR, Goal, WordWithLevels
from projector.spec.levers import METHOD_USE, MODERN, PREVALENCE
from projector.spec.targets import WANTED


@dataclass(frozen=True)
class Solution:
    """The answer to a goal. Each array has one entry for each case."""

    unknown: Unknown
    programme: ProgrammeInputs
    target: Array
    unchanged: Array  # what the target's quantity comes to if the goal moves nothing
    solved: Mask
    value: Array  # the required one or, where there is none, the one that comes closest

    @property
    def goal(self) -> Goal:
        return self.unknown.goal

    @property
    def attained(self) -> Array:
        return measured_target(self.unknown, self.programme, self.goal.target, self.value)


def solve(goal: Goal, scenario: ScenarioLevers, programme: ProgrammeInputs, notices: Notices | None = None) -> Solution:
    """`scenario` holds what else changes meanwhile."""
    kinds: dict[str, Callable[[Goal, ScenarioLevers], Unknown]] = {
        YEAR: UnknownYear,
        PACKAGE: UnknownPackage,
        LEAST_COST: partial(UnknownMix, supply=programme.supply),
    }
    unknown = kinds.get(goal.solve_for, unknown_lever)(goal, scenario)
    start, target = unknown.start, target_levels(goal, scenario.baseline)
    scale = max(float(target.max()) / 100, 1.0)  # the solver's tolerance suits figures up to 100

    def gap(value: Array, cases: Positions) -> Array:
        return (measured_target(unknown, programme, goal.target, value, cases) - pick(target, cases)) / scale

    unchanged = measured_target(unknown, programme, goal.target, start)
    is_progress = np.sign(target - unchanged) * goal.target.direction
    is_met = (np.sign(unchanged - target) == goal.side) & bool(goal.side)
    stops = (np.where(is_met, start, stop) for stop in unknown.stops(gap, is_progress))
    if goal.side and not goal.names_its_lever:  # contraception is taken away only if the file asks for that
        stops = (np.maximum(stop, start) for stop in stops)
    value, solved = first_root(gap, start, _within_demand(unknown, list(stops)) if stops_at_demand(unknown) else stops)
    solved |= is_met
    if goal.target.is_budget or goal.solve_for == LEAST_COST:  # to spend less, or fall further, will do
        solved |= measured_target(unknown, programme, goal.target, value) <= target
    if goal.solve_for in (YEAR, PACKAGE) and not goal.target.is_budget and not goal.side:  # neither can go back
        solved |= (value == start) & (is_progress < 0)
    if notices and goal.limit is not None and isinstance(unknown, UnknownLever):
        notices.warn(
            ~solved & (value == start) & (unknown.shown(start) != goal.limit),
            marked(
                "{key} stays at {start:g}: moving it would not help, or would go further past the limit of {limit:g}."
            ),
            key=goal.solve_for,
            start=unknown.shown(start),
            limit=goal.limit,
        )
    return Solution(unknown, programme, np.broadcast_to(target, start.shape), unchanged, solved, value)


def target_levels(goal: Goal, baseline: Baseline) -> Array:
    """The number that the goal gives, or that its word stands for: one for each case, or one for all."""
    if isinstance(value := goal.target_value, WordWithLevels):
        return value.levels
    held_in = {WANTED: "wanted_tfr", OWN: goal.own_target_key}.get(str(value))
    return baseline.values[held_in].ravel() if held_in else np.array([value], dtype=float)


def stops_at_demand(unknown: Unknown) -> bool:
    goal, is_fixed = unknown.goal, DEMAND_GROWS not in unknown.baseline.values
    applies = goal.target.is_budget or (is_fixed and goal.lever in (PREVALENCE, MODERN, METHOD_USE))
    return goal.target.stops_at_demand and goal.limit is None and applies


def _most_use_wanted(baseline: Baseline) -> Array:
    """The stated demand, or else the highest prevalence that was surveyed."""
    return baseline.values.get("demand_pct", by_case(fitted_history().pace.highest_prevalence_pct)).ravel()


def _within_demand(unknown: Unknown, stops: list[Array]) -> list[Array]:
    most = _most_use_wanted(unknown.baseline)

    def gap(value: Array, cases: Positions) -> Array:
        return measured(unknown, PREVALENCE, value, cases) - pick(most, cases)

    passes = gap(stops[-1], np.arange(unknown.baseline.cases)) > 0
    furthest = np.where(passes, first_root(gap, unknown.start, stops[-1:])[0], np.inf)
    return [np.minimum(stop, furthest) for stop in stops]
