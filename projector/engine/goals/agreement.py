"""Whether a target for the TFR and a target for use, set for the same year, agree."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from projector.engine.goals.measures import measured, measured_target
from projector.engine.goals.solve import Solution, solve
from projector.engine.goals.unknowns import UnknownUse
from projector.engine.goals.verdicts import Verdict
from projector.model.arrays import Array, Mask
from projector.spec.goals import USE_TARGETS, YEAR, Goal
from projector.spec.schema import BASELINE_NAME

AGREE_WITHIN = 0.05  # births per woman. An assumption: targets for the TFR are stated to one decimal.
_MOST_TFR_TARGETS = 5  # for each goal on use, so that the work does not grow as the square of the goals


@dataclass(frozen=True)
class Agreement:
    """Each array has one entry for each case."""

    on_tfr: Solution
    on_use: Solution
    tfr_at_use_target: Array
    use_for_tfr_target: Array  # in the unit of the use target, growing as its goal does; nan if out of reach
    applies: Mask  # both goals ask for something, and the one on use can be met


def agreements(answers: Sequence[tuple[Solution, Verdict]]) -> list[Agreement]:
    found = []
    for on_use, use_verdict in answers:
        goal = on_use.unknown.goal
        if goal.target_key not in USE_TARGETS or not isinstance(on_use.unknown, UnknownUse):
            continue
        rivals: dict[object, tuple[Solution, Verdict]] = {}
        for answer in answers:
            other = answer[0].unknown.goal
            is_comparable = other.year == goal.year and other.scenario in (None, BASELINE_NAME, goal.scenario)
            if other.tfr is not None and other.side <= 0 and other.solve_for != YEAR and is_comparable:
                rivals.setdefault(other.tfr, answer)
        for on_tfr, tfr_verdict in list(rivals.values())[:_MOST_TFR_TARGETS]:
            applies = on_use.solved & ~use_verdict.is_passed & ~tfr_verdict.is_passed
            tfr = measured(on_use.unknown, "tfr", on_use.value)
            found.append(Agreement(on_tfr, on_use, tfr, _use_for(on_tfr.unknown.goal, on_use), applies))
    return found


def _use_for(on_tfr: Goal, on_use: Solution) -> Array:
    goal = on_use.unknown.goal
    changes = {goal.target_key: None, "tfr": on_tfr.tfr, "growth": goal.growing, "aim": None, "limit": None}
    solution = solve(goal.model_copy(update=changes), on_use.unknown.scenario, on_use.programme)
    level = measured_target(solution.unknown, on_use.programme, solution.value, key=goal.target_key)
    return np.where(solution.solved, level, np.nan)
