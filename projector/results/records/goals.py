"""A goal's answer, and the pace of a path."""

import math
from dataclasses import dataclass

from projector.spec.goals import YEAR
from projector.spec.levers import MODERN, PREVALENCE
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import ALL_WOMEN_USE, MODERN_USE, Target
from projector.spec.verdicts import PACE_GRADES, Held, NoChance, PaceGrade, Status, Verdict

# Of the change that the model asks for. An assumption: a plan that falls short by more would mislead as a headline.
_MUCH_MORE = 0.25


@dataclass(frozen=True)
class GoalResult:
    name: str
    status: Status
    verdict: Verdict
    is_plan: bool
    solve_for: str
    required: float | None
    best: float | None
    best_at: float | None
    baseline_value: float
    change_per_year: float | None
    target: Target
    target_value: float
    start_year: int
    year: int | None
    scenario: str | None
    shape: str
    limit: float | None
    pace_share: float | None
    pace_grade: PaceGrade | None
    tfr: float
    chance_met: float | None
    chance_met_unchanged: float | None
    prevalence_pct: float | None
    modern_prevalence_pct: float | None
    all_women_modern_prevalence_pct: float | None
    unchanged_value: float
    aim: str | None
    growth: str | None
    holds: Held | None
    replaces: str | None
    passes_demand: bool
    budget_from: int | None
    unspent: float | None
    chance_on_trend: float | None
    why_no_chance_met: NoChance | None
    why_no_chance_on_trend: NoChance | None
    target_likely: float | None
    target_even: float | None
    target_ambitious: float | None
    target_stretch: float | None
    required_for_even_chance: float | None
    plan_cost: float | None
    required_low: float | None = None
    required_high: float | None = None
    unreachable_share: float | None = None

    @property
    def is_met(self) -> bool:
        return self.verdict is Verdict.ALREADY_MET

    @property
    def is_missed(self) -> bool:
        return self.status is Status.UNREACHABLE

    @property
    def has_scenario(self) -> bool:
        return self.scenario not in (None, BASELINE_NAME)

    @property
    def level(self) -> float:
        """Of what it solves for: the level required, or else the one that comes closest."""
        return next(level for level in (self.required, self.best_at) if level is not None)

    @property
    def moves_its_lever(self) -> bool:
        return not math.isclose(self.level, self.baseline_value, abs_tol=1e-9)

    @property
    def is_told_in_its_target(self) -> bool:
        """A rise to a target for modern use needs no other measure of use to explain it."""
        is_a_rise = self.verdict is Verdict.NEEDS_CHANGE and self.level > self.baseline_value
        return is_a_rise and self.target in (MODERN_USE, ALL_WOMEN_USE) and self.solve_for in (PREVALENCE, MODERN)

    @property
    def due_year(self) -> float:
        return self.level if self.solve_for == YEAR or self.year is None else float(self.year)

    @property
    def path(self) -> str:
        """The name of the path that a report shows for it."""
        return self.name if self.is_plan else self.scenario or BASELINE_NAME

    @property
    def chance_if_delivered(self) -> float | None:
        """None where there is no plan to deliver."""
        return self.chance_met if self.is_plan and not self.is_met else None

    @property
    def is_far_from_even_chance(self) -> bool:
        """Whether experience asks for much more than the model's answer to a target for the TFR."""
        if self.required is None or (chance := self.chance_if_delivered) is None or chance >= 0.5:
            return False
        if self.required_for_even_chance is None:
            return True
        shortfall = abs(self.required_for_even_chance - self.required)
        return shortfall > _MUCH_MORE * abs(self.required - self.baseline_value)


@dataclass(frozen=True)
class Pace:
    scenario: str
    from_year: int
    to_year: int
    change_per_year: float
    pace_share: float
    pace_grade: PaceGrade

    @property
    def is_graded_by_trend(self) -> bool:
        """Whether the country's own trend overrules what its share of other countries' periods would give."""
        return self.pace_grade is not next(
            (grade for grade, cut in PACE_GRADES.items() if self.pace_share > cut), PaceGrade.UNPRECEDENTED
        )
