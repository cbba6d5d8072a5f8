"""One row of each table of the results. Each field is a column; docs/results.md says what they mean."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from projector.spec.goals import YEAR
from projector.spec.schema import BASELINE_NAME
from projector.spec.targets import Target
from projector.spec.verdicts import AgreementVerdict, Held, PaceGrade, Status, TrackingVerdict, Verdict


@dataclass(frozen=True, kw_only=True)
class Levels:
    """What the baseline, a year of a path and a year of the areas' total have in common."""

    year: int
    tfr: float
    prevalence_pct: float | None = None
    modern_prevalence_pct: float | None = None
    traditional_prevalence_pct: float | None = None
    all_women_modern_prevalence_pct: float | None = None
    unmet_need_pct: float | None = None
    figures: Mapping[str, Any] = field(repr=False)  # every column, for a lever, a target or a group that a file names

    def figure(self, key: str) -> float | None:
        return self.figures.get(key)

    def level(self, key: str) -> float:
        """A figure that is known to be there."""
        return float(self.figures[key])


@dataclass(frozen=True, kw_only=True)
class BaselineResult(Levels):
    method_mix_pct: dict[str, float] | None = None
    wanted_tfr: float | None = None
    contraception_index: float | None
    total_fecundity: float
    total_fecundity_implied: float | None
    tfr_predicted: float | None
    chain: dict[str, float | None]
    phase: str


@dataclass(frozen=True, kw_only=True)
class CountedYear(Levels):
    """A year of one path, with the people and the programme if there is a population."""

    scenario: str
    population: float | None = None
    women_15_49: float | None = None
    births: float | None = None
    modern_users: float | None = None
    additional_modern_users: float | None = None
    cost: float | None = None
    pregnancies_averted_by_use: float | None = None


@dataclass(frozen=True, kw_only=True)
class PathYear(CountedYear):
    tfr_history: float
    tfr_history_low: float
    tfr_history_high: float
    tfr_low: float | None = None
    tfr_high: float | None = None
    tfr_change: float
    tfr_change_from_marriage: float | None
    tfr_change_from_contraception: float | None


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


@dataclass(frozen=True)
class Pace:
    scenario: str
    from_year: int
    to_year: int
    change_per_year: float
    pace_share: float
    pace_grade: PaceGrade


@dataclass(frozen=True)
class Agreement:
    year: int
    tfr_goal: str
    use_goal: str
    use: Target
    tfr_target: float
    use_target: float
    tfr_at_use_target: float
    use_for_tfr_target: float | None
    tfr_shortfall: float
    use_shortfall: float | None
    verdict: AgreementVerdict
    tfr_at_use_target_now: float | None
    use_for_tfr_target_now: float | None
    tfr_shortfall_now: float | None
    verdict_now: AgreementVerdict | None
    year_now: int | None

    @property
    def from_later_survey(self) -> "Agreement | None":
        if self.verdict_now is None or self.tfr_at_use_target_now is None or self.tfr_shortfall_now is None:
            return None
        return replace(
            self,
            tfr_at_use_target=self.tfr_at_use_target_now,
            use_for_tfr_target=self.use_for_tfr_target_now,
            tfr_shortfall=self.tfr_shortfall_now,
            verdict=self.verdict_now,
        )


@dataclass(frozen=True)
class Tracking:
    goal: str
    year: float
    source: str
    target: Target
    planned: float
    observed: float
    tolerance: float
    verdict: TrackingVerdict
    solve_for: str
    verdict_now: Verdict | None
    level_now: float | None
    required_now: float | None
    change_per_year_now: float | None
    change_per_year_so_far: float | None
    pace_share: float | None
    use_planned: float | None
    use_verdict: TrackingVerdict | None
    pace_grade: PaceGrade | None

    @property
    def only_use_is_behind(self) -> bool:
        return self.use_verdict is TrackingVerdict.BEHIND and self.verdict is not TrackingVerdict.BEHIND


@dataclass(frozen=True)
class TrendYear:
    year: int
    modern_prevalence_pct: float
    modern_prevalence_low: float
    modern_prevalence_high: float


@dataclass(frozen=True)
class Impact:
    scenario: str
    against: str
    births_averted: float
    child_deaths_averted: float
    maternal_deaths_averted: float | None = None
    unintended_pregnancies_averted: float | None = None
    unintended_births_averted: float | None = None
    abortions_averted: float | None = None
    miscarriages_averted: float | None = None
    unsafe_abortions_averted: float | None = None
    post_abortion_cases_averted: float | None = None
    maternal_deaths_averted_by_use: float | None = None
    abortions_added_by_lever: float | None = None
    births_averted_low: float | None = None
    births_averted_high: float | None = None
    extra_cost: float | None = None
    cost_per_birth_averted: float | None = None
    women_counted: str | None = None
