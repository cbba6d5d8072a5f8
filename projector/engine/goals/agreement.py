"""Whether a target for the TFR and a target for use, set for the same year, agree."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from projector.engine.goals.measures import measured, measured_target
from projector.engine.goals.solve import Solution, solve
from projector.engine.goals.unknowns import UnknownUse
from projector.engine.goals.verdicts import Judgement
from projector.model.arrays import Array, Mask
from projector.spec.goals import YEAR, Goal
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import TFR, Subject
from projector.spec.verdicts import AgreementVerdict

AGREE_WITHIN = 0.05  # births per woman. An assumption: targets for the TFR are stated to one decimal.
_MOST_TFR_TARGETS = 5  # for each goal on use, so that the work does not grow as the square of the goals


@dataclass(frozen=True)
class TargetPair:
    """Each array has one entry for each case."""

    on_tfr: Solution
    on_use: Solution
    tfr_at_use_target: Array
    use_for_tfr_target: Array  # in the unit of the use target, growing as its goal does; nan if out of reach
    applies: Mask  # both goals ask for something, and the one on use can be met

    @property
    def titles(self) -> tuple[str, str]:
        return self.on_tfr.goal.title, self.on_use.goal.title

    @property
    def tfr_shortfall(self) -> Array:
        return self.tfr_at_use_target - self.on_tfr.target

    @property
    def verdict(self) -> NDArray[np.str_]:
        side = np.where(self.tfr_shortfall > 0, AgreementVerdict.FALLS_SHORT, AgreementVerdict.GOES_BEYOND)
        return np.where(np.abs(self.tfr_shortfall) > AGREE_WITHIN, side, AgreementVerdict.AGREE)


def agreements(answers: Sequence[tuple[Solution, Judgement]]) -> list[TargetPair]:
    found = []
    for on_use, use_judgement in answers:
        goal = on_use.goal
        if goal.target.subject is not Subject.USE or not isinstance(on_use.unknown, UnknownUse):
            continue
        rivals: dict[object, tuple[Solution, Judgement]] = {}
        for answer in answers:
            other = answer[0].goal
            is_comparable = other.year == goal.year and other.scenario in (None, BASELINE_NAME, goal.scenario)
            if other.target is TFR and other.side <= 0 and other.solve_for != YEAR and is_comparable:
                rivals.setdefault(other.target_value, answer)
        for on_tfr, tfr_judgement in list(rivals.values())[:_MOST_TFR_TARGETS]:
            applies = on_use.solved & ~use_judgement.is_passed & ~tfr_judgement.is_passed
            tfr = measured(on_use.unknown, "tfr", on_use.value)
            found.append(TargetPair(on_tfr, on_use, tfr, _use_for(on_tfr.goal, on_use), applies))
    return found


def _use_for(on_tfr: Goal, on_use: Solution) -> Array:
    goal = on_use.goal
    changes = {goal.target.key: None, "tfr": on_tfr.target_value, "growth": goal.growing, "aim": None, "limit": None}
    solution = solve(goal.model_copy(update=changes), on_use.unknown.scenario, on_use.programme)
    level = measured_target(solution.unknown, on_use.programme, goal.target, solution.value)
    return np.where(solution.solved, level, np.nan)
