"""Goals beside each other, and beside a later survey."""

from dataclasses import dataclass, replace

from projector.spec.targets import Target
from projector.spec.verdicts import AgreementVerdict, PaceGrade, TrackingVerdict, Verdict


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
    chance_met: float | None  # by experience elsewhere, of the TFR target if the one for use is met
    is_unlikely: bool | None  # though the arithmetic says that this use is enough
    tfr_at_use_target_now: float | None
    use_for_tfr_target_now: float | None
    tfr_shortfall_now: float | None
    verdict_now: AgreementVerdict | None
    chance_met_now: float | None
    is_unlikely_now: bool | None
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
            chance_met=self.chance_met_now,
            is_unlikely=self.is_unlikely_now,
        )


@dataclass(frozen=True)
class UseAgreement:
    """Two targets on use. The first is taken as met, and the other is judged by what that gives."""

    year: int
    use_goal: str
    other_goal: str
    use: Target
    other: Target
    use_target: float
    other_target: float
    other_at_use_target: float
    use_for_other_target: float | None
    other_shortfall: float
    use_shortfall: float | None
    verdict: AgreementVerdict
    other_at_use_target_now: float | None
    use_for_other_target_now: float | None
    other_shortfall_now: float | None
    verdict_now: AgreementVerdict | None
    year_now: int | None

    @property
    def from_later_survey(self) -> "UseAgreement | None":
        if self.verdict_now is None or self.other_at_use_target_now is None or self.other_shortfall_now is None:
            return None
        return replace(
            self,
            other_at_use_target=self.other_at_use_target_now,
            use_for_other_target=self.use_for_other_target_now,
            other_shortfall=self.other_shortfall_now,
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
    judged_year: float  # the survey's, unless the goal's own lies between that survey and the one before
    judged_value: float
    judged_use: float | None
    survey_before: float | None
    is_worked_out: bool

    @property
    def only_use_is_behind(self) -> bool:
        return self.use_verdict is TrackingVerdict.BEHIND and self.verdict is not TrackingVerdict.BEHIND
