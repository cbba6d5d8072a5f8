"""What a goal's solution means for a planner. Every report takes its conclusion from here."""

from dataclasses import dataclass

import numpy as np

from projector.engine.goals.measures import measured
from projector.engine.goals.solve import Solution
from projector.engine.goals.unknowns import Unknown, UnknownLever
from projector.model.arrays import Mask
from projector.spec.goals import TARGETS
from projector.spec.levers import (
    METHOD_MIX,
    METHOD_USE,
    MODERN,
    PREVALENCE,
    TRADITIONAL,
    USE_KEYS,
    USE_TOTALS,
    whole_key,
)

# Births per woman. An assumption: a target that is this low, and still above the TFR, is more often a hoped-for rise
# than a ceiling. It decides only the verdict of a goal with no `aim`, and a warning asks for one either way.
_LIKELY_A_RISE_BELOW = 2.0
_SAME_WITHIN = 1e-9
_ROUNDS_TO_NOTHING = 0.05  # points


@dataclass(frozen=True)
class Verdict:
    """Each array has one entry for each case."""

    already_met: Mask
    is_passed: Mask  # with no change, the figure is beyond the target in the direction that a programme moves it
    needs_less_use: Mask  # only less contraception would meet it, and the file did not ask for that
    passes_demand: Mask  # its prevalence is more than women now say that they want
    holds: str | None  # what the answer keeps as it is


def verdict_on(solution: Solution) -> Verdict:
    unknown, goal = solution.unknown, solution.unknown.goal
    key, excess = goal.target_key, solution.unchanged - solution.target
    is_passed = (excess * TARGETS[key] > _SAME_WITHIN) & (key != "budget")
    already_met = ((np.abs(excess) <= _SAME_WITHIN) | (excess * goal.side > 0)) & (key != "budget")
    if goal.aim is None:
        was_lower = unknown.baseline.values["tfr"].ravel() < solution.target
        already_met |= is_passed & ~(was_lower & (solution.target < _LIKELY_A_RISE_BELOW) & (key == "tfr"))
    takes_use_away = (solution.value < unknown.start - _SAME_WITHIN) | (is_passed & (goal.side != TARGETS[key]))
    passes_demand = np.zeros_like(is_passed)
    if (demand := unknown.baseline.values.get("demand_pct")) is not None:
        passes_demand = measured(unknown, PREVALENCE, solution.value) > demand.ravel() + _ROUNDS_TO_NOTHING
    return Verdict(already_met, is_passed, takes_use_away & (not goal.names_its_lever), passes_demand, _held(unknown))


def _held(unknown: Unknown) -> str | None:
    if not isinstance(unknown, UnknownLever):
        return None
    key, moving = unknown.lever.key, set(map(whole_key, unknown.scenario.plan.trajectories))
    # What each lever leaves alone, and the trajectories of a scenario that would move it after all.
    held, moved_by = {
        PREVALENCE: ("method_mix", {TRADITIONAL, METHOD_USE, METHOD_MIX}),
        MODERN: ("traditional_use", {TRADITIONAL}),
        TRADITIONAL: ("modern_use", {"tfr", *USE_KEYS}),
        METHOD_USE: ("other_methods", {"tfr", *USE_KEYS}),
        METHOD_MIX: ("prevalence", {"tfr", *USE_TOTALS, METHOD_USE}),
    }.get(whole_key(key), ("other_levers", set()))
    if key == MODERN:
        is_modern = dict(
            zip(unknown.baseline.methods, unknown.baseline.values["method_is_modern"].ravel(), strict=True)
        )
        named = [name.partition(".")[2] for name in unknown.scenario.plan.trajectories if whole_key(name) in USE_KEYS]
        held = held if all(is_modern.get(method) for method in named) else "other_levers"
    return held if moving.isdisjoint(moved_by) else "other_levers"
