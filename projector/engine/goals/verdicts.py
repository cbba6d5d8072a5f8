"""Whether a goal is met, and what else its solution means for a planner."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from projector.engine.goals.measures import measured
from projector.engine.goals.solve import Solution
from projector.engine.goals.unknowns import Unknown, UnknownLever
from projector.model.arrays import Mask
from projector.spec import levers
from projector.spec.levers import METHOD_MIX, METHOD_USE, MODERN, PREVALENCE, TRADITIONAL, USE_KEYS, whole_key
from projector.spec.targets import TFR
from projector.spec.verdicts import Held, Verdict

# Births per woman. An assumption: a target that is this low, and still above the TFR, is more often a hoped-for rise
# than a ceiling. It decides only the verdict of a goal with no `aim`, and a warning asks for one either way.
_LIKELY_A_RISE_BELOW = 2.0
_SAME_WITHIN = 1e-9
_ROUNDS_TO_NOTHING = 0.05  # points


@dataclass(frozen=True)
class Judgement:
    """Each array has one entry for each case."""

    verdict: NDArray[np.str_]
    is_passed: Mask  # with no change, the figure is beyond the target in the direction that a programme moves it
    needs_less_use: Mask  # only less contraception would meet it, and the file did not ask for that
    passes_demand: Mask  # its prevalence is more than women now say that they want
    holds: Held | None


def verdict_of(is_met: Mask | bool, can_be_reached: Mask | bool) -> NDArray[np.str_]:
    return np.where(is_met, Verdict.ALREADY_MET, np.where(can_be_reached, Verdict.NEEDS_CHANGE, Verdict.OUT_OF_REACH))


def worst_of(verdicts: Collection[str]) -> Verdict:
    return next(verdict for verdict in Verdict if verdict in verdicts)


def judged(solution: Solution) -> Judgement:
    unknown, goal, target = solution.unknown, solution.goal, solution.goal.target
    excess = solution.unchanged - solution.target
    is_passed = excess * target.direction > _SAME_WITHIN
    is_met = (np.abs(excess) <= _SAME_WITHIN) | (excess * goal.side > 0)
    if target.is_budget:  # it is there to be spent, not met
        is_passed = is_met = np.zeros_like(is_met)
    elif goal.aim is None:
        was_lower = unknown.baseline.values["tfr"].ravel() < solution.target
        is_met |= is_passed & ~(was_lower & (solution.target < _LIKELY_A_RISE_BELOW) & (target is TFR))
    takes_use_away = (solution.value < unknown.start - _SAME_WITHIN) | (is_passed & (goal.side != target.direction))
    passes_demand = np.zeros_like(is_passed)
    if (demand := unknown.baseline.values.get("demand_pct")) is not None:
        passes_demand = measured(unknown, PREVALENCE, solution.value) > demand.ravel() + _ROUNDS_TO_NOTHING
    needs_less_use = takes_use_away & (not goal.names_its_lever)
    return Judgement(verdict_of(is_met, solution.solved), is_passed, needs_less_use, passes_demand, _held(unknown))


def _held(unknown: Unknown) -> Held | None:
    if not isinstance(unknown, UnknownLever):
        return None
    key, trajectories, baseline = unknown.lever.key, unknown.scenario.plan.trajectories, unknown.baseline
    # What each lever leaves alone, and the trajectories of a scenario that would move it after all.
    held, moved_by = {
        PREVALENCE: (Held.METHOD_MIX, {TRADITIONAL, METHOD_USE, METHOD_MIX}),
        MODERN: (Held.TRADITIONAL_USE, {TRADITIONAL}),
        TRADITIONAL: (Held.MODERN_USE, {"tfr", *USE_KEYS}),
        METHOD_USE: (Held.OTHER_METHODS, {"tfr", *USE_KEYS}),
        METHOD_MIX: (Held.PREVALENCE, {"tfr", *levers.USE_TOTALS, METHOD_USE}),
    }.get(whole_key(key), (Held.OTHER_LEVERS, set()))
    if key == MODERN:
        is_modern = dict(zip(baseline.methods, baseline.values["method_is_modern"].ravel(), strict=True))
        if not all(is_modern.get(name.partition(".")[2]) for name in trajectories if whole_key(name) in USE_KEYS):
            return Held.OTHER_LEVERS
    return held if moved_by.isdisjoint(map(whole_key, trajectories)) else Held.OTHER_LEVERS
