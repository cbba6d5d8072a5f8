"""Whether a target for use agrees with another of the same year, for the TFR or for another measure of use."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from projector.engine.goals.measures import measured_target
from projector.engine.goals.solve import Solution, solve
from projector.engine.goals.unknowns import UnknownUse
from projector.engine.goals.verdicts import Judgement
from projector.model.arrays import Array, Mask
from projector.spec.goals import YEAR, Goal
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import POINTS_TOLERANCE, TARGETS, TFR, Subject
from projector.spec.verdicts import AgreementVerdict

AGREE_WITHIN = 0.05  # births per woman. An assumption: targets for the TFR are stated to one decimal.
# Points. An assumption: unmet need answers so little to use that two close levels of it can take very different plans.
_MOST_USE_APART = 2 * POINTS_TOLERANCE
_MOST_COMPARED = 5  # of either kind for each goal on use, so that the work does not grow as the square of the goals
# Of two targets on use, the earlier here is taken as met. Modern use leads, because its path holds traditional use.
_USE_TARGETS = sorted(
    (target for target in TARGETS.values() if target.subject is Subject.USE),
    key=lambda target: (target.is_count, target.growth != "modern"),
)


@dataclass(frozen=True)
class TargetPair:
    """Each array has one entry for each case."""

    on_use: Solution
    other: Solution
    at_use_target: Solution  # the other target, on the path that meets the one for use
    other_at_use_target: Array
    use_for_other: Array  # in the unit of the use target, growing as its goal does; nan if out of reach
    applies: Mask  # both goals ask for something, and the one on use can be met

    @property
    def titles(self) -> tuple[str, str]:
        return self.other.goal.title, self.on_use.goal.title

    @property
    def is_on_tfr(self) -> bool:
        return self.other.goal.target is TFR

    @property
    def shortfall(self) -> Array:
        """In the unit of the other target."""
        return (self.other.target - self.other_at_use_target) * self.other.goal.target.direction

    @property
    def use_shortfall(self) -> Array:
        return (self.use_for_other - self.on_use.target) * self.on_use.goal.target.direction

    @property
    def verdict(self) -> NDArray[np.str_]:
        """Two targets on use agree if a survey could not tell them apart. A count is judged by the use it takes."""
        gap = self.use_shortfall if self.other.goal.target.is_count else self.shortfall
        agrees = np.abs(gap) <= (AGREE_WITHIN if self.is_on_tfr else POINTS_TOLERANCE)
        if not self.is_on_tfr:
            agrees &= np.abs(self.use_shortfall) <= _MOST_USE_APART
        side = np.where(self.shortfall > 0, AgreementVerdict.FALLS_SHORT, AgreementVerdict.GOES_BEYOND)
        return np.where(agrees, AgreementVerdict.AGREE, side)


def agreements(answers: Sequence[tuple[Solution, Judgement]]) -> list[TargetPair]:
    found = []
    for on_use, use_judgement in answers:
        goal = on_use.goal
        if goal.target.subject is not Subject.USE or not isinstance(on_use.unknown, UnknownUse):
            continue
        for targets in ([TFR], _USE_TARGETS[_USE_TARGETS.index(goal.target) + 1 :]):
            others: dict[object, tuple[Solution, Judgement]] = {}
            for answer in answers:
                if (other := answer[0].goal).target in targets and _is_comparable(goal, other):
                    others.setdefault((other.target, other.target_value), answer)
            for solution, judgement in list(others.values())[:_MOST_COMPARED]:
                found.append(_pair(on_use, solution, on_use.solved & ~use_judgement.is_passed & ~judgement.is_passed))
    return found


def _is_comparable(goal: Goal, other: Goal) -> bool:
    is_alike = other.year == goal.year and other.scenario in (None, BASELINE_NAME, goal.scenario)
    is_a_level = other.solve_for != YEAR and not other.meets_stated_need
    return is_alike and is_a_level and other.side * other.target.direction >= 0


def _pair(on_use: Solution, other: Solution, applies: Mask) -> TargetPair:
    goal, target, programme = on_use.goal, other.goal.target, on_use.programme
    # It takes the other's name, under which an area's own target is kept.
    changes = {"name": other.goal.title, goal.target.key: None, target.key: other.goal.target_value}
    turned = goal.model_copy(update=changes | {"growth": goal.growing, "aim": None, "limit": None})
    for_other = solve(turned, on_use.unknown.scenario, programme)
    level = measured_target(for_other.unknown, programme, goal.target, for_other.value)
    needed = np.where(for_other.solved, level, np.nan)
    at_use_target = replace(for_other, value=on_use.value)
    return TargetPair(on_use, other, at_use_target, at_use_target.attained, needed, applies)
